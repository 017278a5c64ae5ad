"""The cells of a column of water levels: their unit, and the codes and words that stand in for a reading."""

import re

import numpy as np

from capacity.internal import Reason, Weight
from hydrology.internal import WATER_WEIGHT, Array
from pipeline._messages.errors import InputError
from pipeline._site.groundwater import WaterTable
from pipeline._tables.cells import words
from pipeline._tables.columns import Column, has
from pipeline._tables.quantities import factor
from pipeline._weather.levels.kinds import GROUND, PRESSURE, Kind
from pipeline._weather.record import count_rows

FOOT = 0.3048
_LENGTHS = {
    "m|met(er|re)s?|m ?h2o|m(b(g[ls]|toc|mp|rp|ct|tc|d)|a?odn?|asl|a?msl|nap|ahd|pd|rl|snm)": 1.0,
    "dm": 0.1,
    "cm|centimet(er|re)s?|cm ?h2o|cmbg[ls]": 0.01,
    "mm|millimet(er|re)s?|mm ?h2o": 0.001,
    "ft|feet|foot|ftb(g[ls]|toc|mp)": FOOT,
    "in$|inch(es)?": 0.0254,
}
_KPA = {"kpa": 1.0, "hpa|mbar": 0.1, "pa": 0.001, "bar": 100.0, "mpa": 1000.0, "psig?": 6.894757, "psf": 0.04788026}
_METRES = _LENGTHS | {unit: worth / WATER_WEIGHT for unit, worth in _KPA.items()}
_CODES = (0, 99, 99.9, 99.99, 88.88, 999.99, -99.99, -999.99, 9999.99, 99999)
_TITLE_UNIT = re.compile(r"(?i)(?:\bunits?\W{1,4}|\b(?:depths|levels|readings|values)\b[^\d\n]*?\bin )(\w+)")
_LEAP = 3.0  # m below every other reading
_PUMPED = r"(well |being |during |recently |after )*(pump(ing|ed)|purg(ing|ed))$"
_FLOODED = r"(?<!not )(flood(ed|ing)?|artesian|(over)?flowing|submerged|under ?water|inundated"
_FLOODED += r"|water (level )?(is |was )?(at|above) (the )?(ground|surface|gl))"


def refusal(column: Column, problem: str, cure: str) -> InputError:
    """An error that names the column."""
    return InputError(column.table.file, f"column {column.heading[:60]}", problem, cure)


def values(column: Column) -> Array:
    """The numbers as written."""
    try:
        numbers = column.values()
    except InputError as error:
        if "not a number" not in error.problem:
            raise
        cure = "Empty the cell if the well was dry or not read. If it was flooded, give the reading at ground level"
        raise InputError(error.file, error.place, error.problem, cure) from None
    if np.isnan(numbers).all():
        raise refusal(column, "the column has no values", "Give the depth of the water table, in m")
    return numbers


def without_codes(written: Array, depth: Array, notes: list[str]) -> Array:
    """A 0 or a 99.99 that puts the water far below every other reading stands for a missing one."""
    is_code = np.isin(written, _CODES)
    rest = depth[~is_code & ~np.isnan(depth)]
    if not len(rest) or not (bad := is_code & (depth > rest.max() + _LEAP)).any():
        return depth
    notes.append(f"A water level of {written[bad][0]:g}, in {count_rows(bad.sum())}, is taken as a missing one.")
    return np.where(bad, np.nan, depth)


def without_pumping(column: Column, depth: Array, notes: list[str]) -> Array:
    """The water in a well that is being pumped lies below that in the ground."""
    pumped = np.zeros(len(depth), dtype=bool)
    for number, heading in enumerate(column.table.headings):
        if has(r"status|remarks?|comments?|notes?", words(heading)):
            cells = column.table.texts(number)
            pumped |= np.isin(cells, [cell for cell in set(cells) if re.match(_PUMPED, words(cell))])
    if not pumped.any() or np.isnan(depth[~pumped]).all():
        return depth
    notes.append(f"The well is noted as pumped in {count_rows(pumped.sum())}, whose readings are left out.")
    return np.where(pumped, np.nan, depth)


def at_the_surface(column: Column, depth: Array, notes: list[str]) -> Array:
    """A well that could not be dipped for flooding is the wettest reading of all, and not a gap."""
    rows = [
        row
        for row in np.flatnonzero(np.isnan(depth))[:5000]
        if has(_FLOODED, words(" ".join(cells[row] for cells in column.table.columns)))
    ]
    if rows:
        depth[rows] = 0
        notes.append(f"The well is noted as flooded in {count_rows(len(rows))} with no reading: the depth is 0 there.")
    return depth


def _from_title(column: Column) -> list[float]:
    """The unit of a line above the table, such as `All depths in feet` or a logger's `UNIT: ft`."""
    stated = _TITLE_UNIT.findall(column.table.preamble[-3000:])
    return list({each for unit, each in _METRES.items() for word in stated if re.fullmatch(unit, word.lower())})


def worth(column: Column, kind: Kind, water: WaterTable, values: Array, flags: list[Reason]) -> float:
    """What a reading of 1 is, in m of water."""
    stated, name = column.worths(_METRES), column.table.file.name
    stated = stated or [each for unit, each in _LENGTHS.items() if has(unit, column.name)]  # `MW-1 ft bgs`
    stated = stated or _from_title(column)
    if water.unit:
        given = _given_unit(column, water)
        if len(stated) == 1 and not np.isclose(given, stated[0], rtol=0.01):
            message = f"{name} gives another unit for {column.heading}. It is read as {water.unit}"
            flags.append(Reason("overridden_unit", f"{message}, since `groundwater.unit` says so."))
        return given
    if len(stated) == 1:
        return stated[0]
    if stated or column.unit or kind is PRESSURE or (water.ground_level is None and np.nanmax(values) > 30):
        cure = "Add `unit: kPa` (or m, or psi)" if kind is PRESSURE else "Add `unit: cm` (or m, or ft)"
        datum = ", and `ground_level` if these are levels above a datum" * (kind is not GROUND and not water.reference)
        raise refusal(column, "the unit is not clear", f"{cure} under `groundwater:`{datum}")
    message = f"{name} gives no unit for {column.heading}. It is taken as m."
    cure = "`unit: m` under `groundwater:` confirms that."
    # In any smaller unit the water would be higher, unless the readings are of the water above a sensor.
    if water.sensor_depth:
        flags.append(Reason("assumed_unit", message, weight=Weight.GRAVE, cure=cure))
    else:
        flags.append(Reason("water_level_assumed", message, weight=Weight.WITHHOLDS, cure=cure))
    return 1.0


def _given_unit(column: Column, water: WaterTable) -> float:
    unit, file = (water.unit or "").strip().removeprefix("1 "), column.table.file
    try:
        length, pressure = factor(unit, "m"), factor(unit, "kPa")
    except ValueError:
        length = pressure = None
    if pressure and water.sensor_depth is None:
        raise InputError(
            file, "groundwater.unit", "this is a pressure", "Add `sensor_depth`, the sensor's depth below the ground"
        )
    if not (given := length or (pressure or 0) / WATER_WEIGHT):
        problem = f"{water.unit!r} is not a length or a pressure"
        raise InputError(file, "groundwater.unit", problem, "Write it like `m`, `cm`, `ft`, `kPa` or `psi`")
    return given
