"""What a column of rain may be besides each row's own: a running or rolling total, or only a part of what fell."""

import re
from dataclasses import replace

import numpy as np

from capacity.internal import Reason, Weight
from pipeline._messages.errors import InputError
from pipeline._site.climate import Climate
from pipeline._tables.cells import words
from pipeline._tables.columns import NOT_MEASURED, Column, has
from pipeline._tables.table import Table
from pipeline._weather.reading import Reading, Series, choose_unit
from pipeline._weather.regular.counters import looks_cumulative, restarts_daily
from pipeline._weather.tabular import TRACE
from pipeline._weather.unknown.headings import LIQUID, PART, SNOW
from pipeline._weather.variables import find_units

_LYING = r"snow ?(depth|cover|pack|melt)|depth|cover|ground|grnd|lying|melt|days?|\w*hohe|hauteur|%"
_WATER = r"water|equivalent|swe|we|prenei|prsn|solid"
_UNMEASURED = {"missing", "m", "invalid", "bad", "error", "fault", "faulty", "failed", "no data", "offline", "blocked"}


def named_parts(table: Table, climate: Climate) -> list[int]:
    """The columns of a sum that the site names, such as `Day + Night`, if this table has them all."""
    given = climate.columns.get("precipitation", "")
    found = [table.named(name) for name in given.split(" + ")] if " + " in given else []
    return [] if None in found or table.find(given) is not None else [at for at in found if at is not None]


def add_parts(reading: Reading, columns: list[Column], parts: list[int], climate: Climate) -> None:
    """The rest of the site's sum, or else the showers or the night's rain that have a column of their own."""
    rain = reading.series["precipitation"]
    rest = [each for each in columns if each.number in parts[1:]]
    if "precipitation" not in climate.columns:
        if has(PART, words(rain.name)) and not has("total", words(rain.name)):
            cure = f'Add `columns: {{precipitation: "{rain.name} + NAME"}}` under `climate:`, naming the rest of it'
            raise InputError(reading.file, f"column {rain.name}", "this is only a part of the rain", cure)
        is_liquid = has(LIQUID, words(rain.name)) and not has("total", words(rain.name))
        rest = [each for each in columns if is_liquid and re.fullmatch(r"showers( sum)?( \w+)?", each.name)]
    for column in rest:
        unit = choose_unit(reading.file, "precipitation", column.heading, climate)
        if unit != rain.unit:
            problem = f"its unit is not that of {rain.name}, to which it is added"
            raise InputError(reading.file, f"column {column.heading}", problem, "Give both in one unit")
        values = column.table.numbers(column.number, TRACE)
        is_whole = (rain.values >= 0) & (values >= 0) & (np.maximum(values, rain.values) < 999)
        rain = replace(
            rain, name=f"{rain.name} + {column.heading}", values=np.where(is_whole, rain.values + values, np.nan)
        )
    if parts:
        rain = replace(rain, name=climate.columns["precipitation"])
    reading.series["precipitation"] = rain


def blank_unmeasured(reading: Reading, columns: list[Column], number: int) -> None:
    """A zero that the column of quality beside it calls missing is no dry day."""
    for column in columns:
        is_own = column.number == number + 1 or has(f"{LIQUID}|precip\\w*", column.name)
        if is_own and has("flags?|quality|qc|status", column.name):
            cells = column.table.texts(column.number)
            marked = np.isin(cells, [cell for cell in set(cells) if cell.lower() in _UNMEASURED])
            is_zero = reading.series["precipitation"].values == 0
            reading.blank("precipitation", marked & is_zero, f"is zero but marked as unmeasured in {column.heading}")


def add_snow(reading: Reading, columns: list[Column], climate: Climate) -> None:
    """Where the rain is the liquid part alone, the snow that fell is water too."""
    rain = reading.series["precipitation"]
    snow = [each for each in columns if has(SNOW, each.name) and not has(f"{NOT_MEASURED}|{_LYING}", each.name)]
    if not snow or not has(LIQUID, words(rain.name)) or has(SNOW, words(rain.name)):
        return
    column = next((each for each in snow if has(_WATER, each.name)), snow[0])
    values = np.where(np.isnan(column.sample), 0, column.sample).clip(0)
    units = find_units("precipitation", column.heading) or find_units("precipitation", column.unit)
    is_water = has(_WATER, column.name) or not units or not units[0].name.startswith(("cm", "in", "ft"))
    # Snow that lies changes little from one row to the next.
    is_lying = np.abs(np.diff(values)).sum() < 0.3 * values.sum() and not has(r"\w*fall|prenei|prsn", column.name)
    if (
        is_lying
        or (units and not rain.unit)
        or reading.cumulative
        or (not is_water and "precipitation" in climate.columns)
    ):
        message = f"{rain.name} is used alone: the column {column.heading} is not added to it."
        reading.flags.append(Reason("snow_left_out", message, weight=Weight.GRAVE))
        return
    values = np.where(np.isnan(column.sample), 0, column.table.numbers(column.number, TRACE)).clip(0)
    if units and rain.unit:
        step = np.median(np.diff(np.unique(reading.times)).astype(np.int64)) / 86_400 if len(values) > 1 else 1
        values = values * units[0].scale / rain.unit.scale * step ** (units[0].per_step - rain.unit.per_step)
    if not is_water and values.any():
        message = f"{column.heading} is taken as fresh snow, a tenth of which is water, and is added to {rain.name}."
        cure = f'`columns: {{precipitation: "{rain.name}"}}` reads the rain alone.'
        reading.flags.append(Reason("assumed_unit", message, weight=Weight.GRAVE, cure=cure))
    total = np.where(rain.values >= 0, rain.values + values * (1 if is_water else 0.1), rain.values)
    reading.series["precipitation"] = replace(rain, name=f"{rain.name} + {column.heading}", values=total)


def refuse_recounted(reading: Reading, rain: Series, climate: Climate) -> None:
    """A running or rolling total holds the same rain in many rows."""
    order = np.argsort(reading.times)
    times, values = reading.times[order], rain.values[order]
    if looks_cumulative(values) or restarts_daily(times, values):
        cure = "Add `cumulative: true` (or false) under `climate:`"
        raise InputError(reading.file, f"column {rain.name}", "the rain keeps rising, and may be a running total", cure)
    hours = re.search(r"\b(3|6|12|24) ?h(rs?|ours?)?\b", words(rain.name))
    if hours and "precipitation" not in climate.units and not (rain.unit and rain.unit.per_step):
        apart = np.diff(np.unique(times[~np.isnan(values)])).astype(np.int64)
        if len(apart) and np.median(apart) < 3000 * int(hours[1]):
            problem = f"it seems to hold the rain of {hours[1]} hours, and its rows are closer than that"
            key = f"`units: {{precipitation: {rain.unit.name if rain.unit else 'mm'}}}`"
            cure = f"Give each row's own rain or, if this is that, add {key} under `climate:`"
            raise InputError(reading.file, f"column {rain.name}", problem, cure)
