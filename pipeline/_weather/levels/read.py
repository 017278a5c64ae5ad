"""Readings of a water level, however they were taken, as depths below the ground."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from capacity.internal import Quantity, Reason, Weight, Words
from hydrology.internal import Array
from pipeline._messages.errors import InputError
from pipeline._site.groundwater import WaterTable
from pipeline._tables.columns import Column, has, of_station
from pipeline._tables.series import Dated, of_one_station, read_dated
from pipeline._tables.table import listing
from pipeline._tables.workbook import is_workbook
from pipeline._weather.levels import readings
from pipeline._weather.levels.column import choose
from pipeline._weather.levels.kinds import UNNAMED, VAGUE, Kind, is_downward
from pipeline._weather.record import count_rows, when

_KEYS = {
    "ground_level": "`ground_level`, the ground's level above the same datum",
    "sensor_depth": "`sensor_depth`, the sensor's depth below the ground",
    "casing_height": "`casing_height`, the height of the casing's top above the ground",
}
_ANY_KEY = (
    "`casing_height: 0` if they are depths below the ground; or else `ground_level` for levels above a datum, "
    "`sensor_depth` for water above a sensor, or `casing_height` for depths below a casing"
)
_HIGHEST, _DEEPEST = -1, 500  # m


@dataclass(frozen=True)
class Levels:
    """`depth` is below the ground [m], by time. `column` says what was read, and how."""

    depth: "pd.Series[float]"
    column: str
    notes: list[str]
    flags: list[Reason]


def read_levels(path: Path, water: WaterTable) -> Levels:
    """The file at `path`, read as the site's `groundwater` says."""
    dated = of_one_station(read_dated(path, water.sheet), water.station, "groundwater")
    if cut := dated.table.cut_short:
        raise InputError(path, None, cut.removesuffix(" and is left out."), "Finish the line, and end it")
    column, kind, others = choose(dated, water)
    values = readings.values(column) * (-1 if is_downward(column) else 1)
    _check_reference(column, kind, water, values)
    notes = [f"{path.name}: {note}" for note in dated.table.notes]
    flags = _unused_keys(dated, column, water)
    worth = readings.worth(column, kind, water, values, flags)
    depth, how = _below_ground(values * worth, water, notes)
    depth = readings.at_the_surface(column, readings.without_codes(values, depth, notes), notes)
    depth = readings.without_pumping(column, depth, notes)
    flags += _ground_in_feet(column, water, worth, values)
    if kind in (VAGUE, UNNAMED) and water.reference is None:
        message = f"{path.name} does not say what {column.heading} is measured from. Its readings are taken as depths"
        cure = f"Under `groundwater:` add {_ANY_KEY}."
        flags.append(Reason("water_level_assumed", f"{message} below the ground.", weight=Weight.WITHHOLDS, cure=cure))
    if others:
        listed = ", ".join(each.heading for each in others)
        notes.append(f"{path.name}: {column.heading} is used, and not {listed}. `column:` names another.")
    mentioned = {each.number for each in (column, *others)}
    if unread := [each.heading for each in dated.columns if each.number not in mentioned]:
        notes.append(f"In {path.name}, no water level is taken from: {listing(unread)}.")
    _check_range(column, depth, water)
    series = _by_time(dated, depth, notes)
    notes.append(f"The water table was read from {series.min():.2f} to {series.max():.2f} m below the ground.")
    return Levels(series, f"{column.heading}, {how}", notes, flags)


def _ground_in_feet(column: Column, water: WaterTable, worth: float, values: Array) -> list[Reason]:
    """The ground's level or a sensor's depth, copied in feet without its unit, would put the water far down."""
    key, zero = water.reference, water.sensor_depth or water.ground_level
    if zero is None or water.unit or worth != readings.FOOT:
        return []
    depth, meant = np.nanmedian(zero - values * worth), np.nanmedian(zero - values) * worth
    if not _HIGHEST < meant < depth / 3 or depth < 3:
        return []
    message = Words(
        "{heading} is in feet and `{key}` in m, which puts the water {depth} down.",
        heading=column.heading,
        key=key,
        depth=Quantity(float(depth), "m", 0),
    )
    cure = f"If it is in feet too, write `{key}: {zero:g} ft`; if not, add `unit: ft` beside it."
    return [Reason("water_level_assumed", message, weight=Weight.WITHHOLDS, cure=cure)]


def _unused_keys(dated: Dated, column: Column, water: WaterTable) -> list[Reason]:
    path, is_found = dated.table.file, dated.table.station or of_station([column], water.station)
    unused = {"station": water.station and not is_found, "sheet": water.sheet and not is_workbook(path)}
    return [
        Reason("unused_key", f"`groundwater.{key}` does nothing: {path.name} has no {key} {getattr(water, key)}.")
        for key, holds in unused.items()
        if holds
    ]


def _check_reference(column: Column, kind: Kind, water: WaterTable, values: Array) -> None:
    """The heading and the site must agree on what the readings are measured from."""
    if has("abs|absolute|psia|uncompensated", column.name):
        cure = "Subtract the air's pressure, as the logger's own software does, and give that column"
        raise readings.refusal(column, "an absolute pressure includes that of the air", cure)
    needed = _KEYS[kind.keys[0]] if len(kind.keys) == 1 else _ANY_KEY
    if (key := water.reference) is None:
        if not kind.is_depth:
            raise readings.refusal(column, f"this is {kind.meaning}", f"Under `groundwater:` add {needed}")
    elif kind.is_depth and water.ground_level == 0 and np.nanmedian(values) < 0:
        return  # depths that are counted upward
    elif key not in kind.keys:
        cure = f"Remove `{key}`" if kind.is_depth else f"In place of `{key}` give {needed}"
        problem = f"this is {kind.meaning}, which `{key}` does not apply to"
        raise readings.refusal(
            column, problem, f"{cure}. If the heading is wrong, call the column `level`, with its unit"
        )


def _below_ground(metres: Array, water: WaterTable, notes: list[str]) -> tuple[Array, str]:
    if water.ground_level is not None:
        return water.ground_level - metres, f"as a level, with the ground at {water.ground_level:g} m"
    if water.sensor_depth is not None:
        if dry := (metres < 0).sum():
            notes.append(
                f"The water is below the sensor in {count_rows(dry)}, and is taken to be at it: no deeper is known."
            )
        return water.sensor_depth - np.maximum(metres, 0), f"as water above a sensor {water.sensor_depth:g} m down"
    if water.casing_height:
        return metres - water.casing_height, f"as a depth below a casing {water.casing_height:g} m high"
    return metres, "as a depth below the ground"


def _check_range(column: Column, depth: Array, water: WaterTable) -> None:
    key = water.reference if water.casing_height != 0 else None
    is_upward = key is None and np.nanmedian(depth) < 0
    if (bad := (depth < _HIGHEST) | (depth > _DEEPEST) | ((depth < 0) & is_upward)).any():
        cure = "Correct it, or leave the cell empty. Depths are positive numbers, downward from the surface"
        if key:
            cure = f"Check `{key}`, which is in m unless it says otherwise, and the unit of the readings"
        elif is_upward:
            cure = "Depths are positive. If these are counted upward, add `ground_level: 0` under `groundwater:`"
        problem = f"{depth[bad][0]:g} m is not a depth below the ground"
        raise column.table.error(int(bad.argmax()), column.number, problem, cure)


def _by_time(dated: Dated, depth: Array, notes: list[str]) -> "pd.Series[float]":
    """A day with two dips keeps the higher water. Many such are two wells, or two sensors, in one column."""
    readings = pd.Series(depth, index=dated.index, name="depth").dropna().groupby(level=0)
    low, high = readings.min(), readings.max()
    if (differ := high > low).any():
        time = differ.idxmax()
        if differ.mean() > 0.1:
            problem = f"there are two different depths for this time, {low[time]:g} and {high[time]:g} m"
            raise InputError(dated.table.file, when(time), problem, "Remove the wrong rows")
        notes.append(f"Where one time has two water levels, as {when(time)} has, the higher is used.")
    return low
