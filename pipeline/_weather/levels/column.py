"""Which column of a table is the water level."""

import re
from dataclasses import replace

import numpy as np

from pipeline._messages.errors import InputError
from pipeline._site.groundwater import WaterTable
from pipeline._tables.cells import words
from pipeline._tables.columns import NOT_MEASURED, Column, has, of_station
from pipeline._tables.series import Dated
from pipeline._weather.levels.kinds import (
    CASING,
    DATUM,
    DEPTH,
    FIXTURE,
    GROUND,
    LEVEL,
    PRESSURE,
    SENSOR,
    UNNAMED,
    VAGUE,
    Kind,
    in_context,
    kind_of,
)

_BEST_FIRST = {
    None: (GROUND, DEPTH, CASING, DATUM, SENSOR, PRESSURE, LEVEL, VAGUE, UNNAMED),
    "ground_level": (DATUM, LEVEL, VAGUE),
    "sensor_depth": (SENSOR, PRESSURE, LEVEL, DEPTH, VAGUE),
    "casing_height": (CASING, DEPTH, GROUND, LEVEL, VAGUE),
}
_OTHER = (
    rf"{NOT_MEASURED}|temp\w*|deg|cond\w*|ec|ph|salinity|batt\w*|volts?|record|baro\w*|atm\w*|air|rain\w*|precip\w*"
    r"|content|vwc|moisture|suction|stick ?up|accuracy|acy|latitude|longitude|easting|northing|remarks?|comments?"
    r"|snow|frost|(bed)?rock|product|[ld]?napl|drawdown|change|difference|ms"
)
# The USGS's names for its fields, and the codes of its parameters.
_USGS = {
    r"lev va|(\d+ )?72019( \d+)?": "depth to water (ft below land surface)",
    r"sl lev va|(\d+ )?6261[01]( \d+)?": "level (ft above a datum)",
    r"(\d+ )?61055( \d+)?": "depth to water (ft below measuring point)",
    r"(\d+ )?30210( \d+)?": "depth to water (m below land surface)",
}


def choose(dated: Dated, water: WaterTable) -> tuple[Column, Kind, list[Column]]:
    """The readings, their kind, and the other columns that could have served."""
    column, others = (_explained(dated.named(water.column)), []) if water.column else _find(dated, water)
    kind = kind_of(column)
    if water.reference:
        return column, kind, others
    # In a file of other readings, a depth that never changes is that of their instrument.
    if not water.column and len(dated.index) > 2 and not _moves(column) and any(map(_moves, dated.columns)):
        kind = VAGUE if _is_bare(column, kind) else kind
    return column, in_context(column, kind), others


def _find(dated: Dated, water: WaterTable) -> tuple[Column, list[Column]]:
    columns = [each for each in map(_explained, dated.columns) if not has(_OTHER, each.name.replace(" m cd", ""))]
    columns = of_station(columns, None if dated.table.station else water.station) or columns
    columns = [each for each in columns if each.has_values] or columns
    columns = [each for each in columns if not has(FIXTURE, each.name) or _is_water(each)] or columns
    kinds = {each.number: kind_of(each) for each in columns}
    # A well's own depth, and the level of its top, stay the same while the water moves.
    if len(dated.index) > 2 and any(kinds[each.number] is not UNNAMED and _moves(each) for each in columns):
        columns = [each for each in columns if _moves(each)]
    order = [GROUND] * (water.casing_height == 0) + [*_BEST_FIRST[water.reference], *_BEST_FIRST[None]]
    best = next(filter(None, ([each for each in columns if kinds[each.number] is kind] for kind in order)), [])
    others = [each for each in columns if kinds[each.number] is not UNNAMED or each.unit or _moves(each)]
    others = [each for each in others if all(each is not one for one in best)]
    if len(best) == 1 and _is_bare(best[0], kinds[best[0].number]):
        best = [each for each in others if _rivals(each, kinds[each.number], best[0])] + best
    if len(best) != 1:
        listed = ", ".join(each.heading[:60] for each in best[:40]) or dated.table.listing()
        cure = f'Add `column: "{best[0].label if best else "NAME"}"` under `groundwater:`, naming the right one'
        raise InputError(dated.table.file, None, f"no single column among {listed} is the water level", cure)
    return best[0], others


def _is_water(column: Column) -> bool:
    return has(r"(ground ?)?water (level|table|depth)|to water", column.name)


def _is_bare(column: Column, kind: Kind) -> bool:
    """Whether it is a depth that does not say of what."""
    text = f"{column.name} {words(column.legend)}"
    return kind in (DEPTH, GROUND) and not has(r"\w*(water|wasser|stand)\w*|level|dtw|gwl?|s?wl|wtd?|dips?", text)


def _rivals(other: Column, kind: Kind, depth: Column) -> bool:
    """A bare depth beside other readings may be the well's, or another well's, unless they only mirror it."""
    if kind is UNNAMED:
        return _moves(other) and (not _moves(depth) or other.unit == depth.unit != "")
    both = ~np.isnan(other.sample + depth.sample)
    if both.sum() < 3 or not np.ptp(other.sample[both]) or not np.ptp(depth.sample[both]):
        return kind in (LEVEL, VAGUE)
    together = np.corrcoef(other.sample[both], depth.sample[both])[0, 1]
    return bool((-together if kind in (DATUM, SENSOR, PRESSURE) else abs(together)) < 0.98)


def _explained(column: Column) -> Column:
    legend = next((text for code, text in _USGS.items() if re.fullmatch(code, column.name)), column.legend)
    return replace(column, legend=legend)


def _moves(column: Column) -> bool:
    return column.has_values and bool(np.nanmax(column.sample) > np.nanmin(column.sample))
