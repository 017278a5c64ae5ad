"""One entry's file: its readings, their depths, and an account of all that was not read."""

import re
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from hydrology.internal import WATER_WEIGHT, Array
from pipeline._messages.errors import InputError
from pipeline._sensors import faults
from pipeline._sensors.columns import choose, is_quality, measured_by, suction_unit, units_in, water_content_unit
from pipeline._site.sensors import Measures, Sensor
from pipeline._tables.cells import words
from pipeline._tables.columns import Column, columns_of, has
from pipeline._tables.dates import Times
from pipeline._tables.shapes import widened
from pipeline._tables.stations import station_columns
from pipeline._tables.table import Table, parse_table, table_texts
from pipeline._tables.times import read_times

_METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in|inch|inches": 0.0254, "ft|feet": 0.3048}
_ARTESIAN = 100.0  # kPa over the pressure of water up to the surface; more is a logger's code for a fault


@dataclass
class Understood:
    """`readings` are by time, in kPa or m³/m³, with a column for each instrument that `channel` explains.

    `read_as` and `left_out` are sentences on the columns and on the rows. `unread` are the other headings.
    """

    name: str
    readings: pd.DataFrame = field(default_factory=pd.DataFrame)
    read_as: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)

    def leave_out(self, column: Column, values: Array, rows: faults.Rows, why: str) -> None:
        """Make these rows' values missing, and say so."""
        if len(at := np.flatnonzero(rows & ~np.isnan(values))):
            cells = list(dict.fromkeys(cell.strip() for cell in column.table.columns[column.number][at]))
            which = f"{len(at):,} of the readings ({', '.join(cells[:3])}{' and others' if cells[3:] else ''})"
            place = f"{self.name}, column {column.label}, from line {column.table.lines[at[0]]}"
            self.left_out.append(f"{place}: {which} {'is' if len(at) == 1 else 'are'} left out, as {why}.")
            values[at] = np.nan
        if np.isnan(values).all():
            problem = f"every reading is left out, as {why}" if len(at) else "the column has no values"
            raise column.table.error(0, column.number, problem, "Check the logger, or name another `column`")


def understand(entry: Sensor, path: Path) -> Understood:
    """What the file at `path` holds for this entry."""
    table = widened(parse_table(table_texts(path, entry.sheet, _sensor_sheet)[0], path))
    stamps = read_times(table)
    times = pd.DatetimeIndex(stamps.values, name="time").as_unit("us")
    depths, depth_column = _depths(entry, table)
    free = [column for column in columns_of(table, stamps.columns) if column.number != depth_column]
    result = Understood(path.name)
    result.read_as += [f"{path.name}: {note}" for note in (*table.notes, table.cut_short) if note]
    found: dict[str, pd.Series[float]] = {}
    marks = [column.number for column in free if is_quality(column.heading)]
    used = set()
    for measures, column in choose(entry, table, free).items():
        used.add(column.number)
        messages, is_message = faults.messages_in(column)
        values = np.where(np.isnan(depths), np.nan, table.numbers(column.number, dict.fromkeys(messages, 0.0)))
        result.leave_out(column, values, is_message, "a logger's words in place of a number")
        result.leave_out(column, values, faults.are_codes(values), "a logger's code for a fault")
        result.leave_out(column, values, faults.are_in_the_future(times), "dated in the future")
        if quality := faults.quality_of(column, free):
            used.add(quality.number)
            marked = faults.are_marked_bad(quality, ~np.isnan(values))
            result.leave_out(column, values, marked, f"not marked as good in the column {quality.label}")
        if thermometer := faults.thermometer_of(column, free):
            used.add(thermometer.number)
            why = f"frozen by the column {thermometer.label}"
            result.leave_out(column, values, faults.are_frozen(thermometer), why)
        for remarks in (each for each in free if has("remarks?|comments?|notes?", each.name)):
            result.leave_out(column, values, faults.are_remarked_on(remarks), f"faulty by the column {remarks.label}")
        unit = None if found else entry.unit  # in a file with both quantities, it is the suction's
        values = _converted(result, column, measures, values, unit, depths)
        for depth in np.unique(depths[~np.isnan(values)]).tolist():
            own = (depths == depth) & ~np.isnan(values)
            _refuse_stations(table.where(own), stamps.values[own], [*stamps.columns, column.number, *marks], depth)
            stuck = own.copy()
            stuck[own] = faults.are_stuck_dry(values[own], stamps.values[own], measures)
            result.leave_out(column, values, stuck, "a leap to the driest value, which a fault gives and no soil does")
            # Of two readings at one time, the wetter is kept.
            readings = pd.Series(values[own], times[own]).dropna().groupby(level=0)
            found[f"{measures} {depth}"] = readings.min() if measures == "suction" else readings.max()
    result.readings = pd.DataFrame(found).sort_index()
    result.unread = [column.label for column in free if column.number not in used]
    return result


def _sensor_sheet(headings: dict[str, list[str]]) -> list[str]:
    """The only sheet with a sensor. A logger's raw counts have the same headings as its readings."""
    sheets = [sheet for sheet, row in headings.items() if any(map(measured_by, row))]
    sheets = [sheet for sheet in sheets if "raw" not in words(sheet).split()] or sheets
    return sheets if len(sheets) == 1 else []


def _converted(
    result: Understood, column: Column, measures: Measures, values: Array, given: float | None, depths: Array
) -> Array:
    if measures == "suction":
        # Under water a sensor reads a pressure, but hardly more than that of water up to the surface.
        flooded = -WATER_WEIGHT * depths - 1
        unit = suction_unit(column, values, given, flooded)
        if abs(unit) == 1:
            result.leave_out(column, values, faults.are_watermark_codes(values), "a logger's code for a fault")
        impossible = (values * unit < flooded - _ARTESIAN) | (np.isin(values, (-99, -99.9)) & (values * unit < flooded))
    else:
        unit = water_content_unit(column, values, given)
        impossible = (values * unit < 0) | (values * unit > 1)
    result.leave_out(column, values, impossible, "impossible")
    worth = f"a suction of {unit:.4g} kPa" if measures == "suction" else f"a water content of {unit:.4g} m³/m³"
    result.read_as.append(f"{result.name}, column {column.label}: a reading of 1 is {worth}.")
    return values * unit


def _refuse_stations(table: Table, times: Times, taken: list[int], depth: float) -> None:
    """A mean of two places would hide the wetter."""
    for column in station_columns(table, times, taken):
        cells = table.texts(column)
        if len(names := [name for name in pd.unique(cells) if name]) > 1:
            problem = f"the readings at {depth:g} m are of more than one station ({', '.join(names[:12])[:200]})"
            cure = "Give each station a file of its own, and list each under `sensors`"
            raise table.error(int(np.argmax(cells == names[1])), column, problem, cure)


def channel(heading: str) -> tuple[Measures, float]:
    """What a column of `Understood.readings` measures, and its depth [m]."""
    measures, depth = heading.split()
    return "suction" if measures == "suction" else "water_content", float(depth)


def _depths(entry: Sensor, table: Table) -> tuple[Array, int | None]:
    """Each row's depth [m], NaN where the row is not this entry's; and the column of depths, if there is one."""
    named = (n for n, heading in enumerate(table.headings) if re.fullmatch(r"(\w+ )?depth( \w+){,2}", words(heading)))
    column = next((n for n in named if not re.search("snow|water|rain|table", words(table.headings[n]))), None)
    if entry.depth is not None and (column is None or len(set(table.texts(column))) == 1):
        return np.full(len(table.lines), entry.depth), column
    if column is None:
        cure = "Add its depth to the sensor, like `depth: 1.0`, or a column `depth_m` to the file"
        raise InputError(table.file, None, "nothing gives the sensor's depth", cure)
    if len(units := units_in(table.headings[column], _METRES)) != 1:
        raise table.error(0, column, "the unit of depth is not clear", "Name the column `depth_m` or `depth_cm`")
    depths = np.abs(table.numbers(column) * units[0]).round(4)
    if entry.depth is None:
        return depths, column
    if not (own := np.abs(depths - entry.depth) < 0.005).any():
        listed = ", ".join(f"{depth:g}" for depth in np.unique(depths[~np.isnan(depths)])[:20])
        raise table.error(0, column, f"no row is at {entry.depth:g} m", f"Give one of its depths: {listed} m")
    return np.where(own, entry.depth, np.nan), column
