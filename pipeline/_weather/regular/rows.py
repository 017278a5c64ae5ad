"""A file's Reading to a Record: one row to a step, in our units, with what is not believable left missing."""

from dataclasses import replace

import numpy as np
import pandas as pd

from capacity.internal import Reason, Weight
from hydrology.internal import wind_at_2m
from pipeline._messages.errors import InputError
from pipeline._site.climate import Climate
from pipeline._tables.cells import words
from pipeline._tables.columns import has
from pipeline._tables.dates import Times
from pipeline._weather.reading import Array, Reading
from pipeline._weather.record import DAY, HOUR, NO_TIME, Record, count_rows, step_name, when
from pipeline._weather.regular.checks import as_it_must_be, drop_impossible, drop_sentinels
from pipeline._weather.regular.counters import increments
from pipeline._weather.regular.steps import is_monthly, place, refuse_sparse
from pipeline._weather.regular.units import assume_unit
from pipeline._weather.variables import AMOUNTS, ESSENTIAL

_DAILY_MEAN = r"(mean|average|avg) daily|daily (mean|average|avg)|per day"


def regularise(reading: Reading, climate: Climate) -> Record:
    """Sort, merge repeated rows, convert and check."""
    values = {name: drop_sentinels(reading, name, series.values) for name, series in reading.series.items()}
    if reading.total is not None and reading.total_rows is not None and "precipitation" in values:
        values |= {"total": reading.total, "total_rows": reading.total_rows}
    times, values = _distinct(reading, values)
    if is_monthly(times):
        times, values = _by_day(reading, times, values)
    index, rows = place(reading.file, times, reading.step)
    step = pd.Timedelta(DAY * index.freq.n if isinstance(index.freq, pd.offsets.Day) else index.freq)
    reading = replace(reading, times=index.to_numpy())
    table, units = {}, {}
    for name, column in values.items():
        table[name] = np.full(len(index), np.nan)
        table[name][rows] = column
    for name, series in reading.series.items():
        column = table.pop(name)
        if np.isnan(column).all():
            reading.notes.append(f"The column {series.name} has no values.")
        elif unit := series.unit or assume_unit(reading, name, column, step / DAY):
            factor = unit.scale * (step / DAY) ** unit.per_step
            table[name], units[name] = _checked(reading, name, column * factor + unit.shift, step, climate), unit.name
            if name == "precipitation" and "total" in table:
                table["total"] = table["total"] * factor
    if "precipitation" in table:
        _keep_totals(reading, table, rows, climate)
    for name in {"precipitation", "evaporation"} & table.keys() if "total" not in table else ():
        refuse_sparse(reading.file, reading.series[name].name, table[name], step)
    return Record(
        pd.DataFrame(table, index=index.rename("time")),
        step,
        reading.format,
        _offset(reading, climate, step),
        {name: reading.series[name].name for name in units},
        units,
        reading.notes,
        reading.flags,
        reading.calendar,
        utc_offset=None if reading.utc_offset is None else pd.Timedelta(seconds=reading.utc_offset),
        latitude=reading.latitude if abs(reading.latitude or 0) <= 90 else None,
        elevation=reading.elevation if -450 <= (reading.elevation or 0) <= 9000 else None,
    )


def _distinct(reading: Reading, values: dict[str, Array]) -> tuple[Times, dict[str, Array]]:
    times = reading.times
    if (times[1:] > times[:-1]).all():
        return times, values
    if (times[1:] < times[:-1]).any():
        reading.notes.append("The rows were out of order, and are sorted by time.")
    order = np.argsort(times, kind="stable")
    distinct, starts = np.unique(times[order], return_index=True)
    merged = {}
    for name, column in values.items():
        low, high = np.fmin.reduceat(column[order], starts), np.fmax.reduceat(column[order], starts)
        if (differ := high > low).any() and name in ESSENTIAL:
            at = int(differ.argmax())
            cure = "Remove the wrong row. If the clocks went back then, add your time zone under `climate:`"
            cure += ", like `timezone: Europe/Amsterdam`"
            problem = f"there are two different values of {name} for this time, {low[at]:g} and {high[at]:g}"
            raise InputError(reading.file, when(distinct[at]), problem, cure)
        merged[name] = np.where(differ, np.nan, low)
    if repeats := len(times) - len(distinct):
        reading.notes.append(f"{repeats} rows repeat a time with the same values, and are counted once.")
    return distinct, merged


def _by_day(reading: Reading, times: Times, values: dict[str, Array]) -> tuple[Times, dict[str, Array]]:
    months = times.astype("datetime64[M]")
    lengths = ((months + 1).astype("datetime64[D]") - months.astype("datetime64[D]")).astype(np.int64)
    days = np.repeat(months.astype("datetime64[D]") - (np.cumsum(lengths) - lengths), lengths) + np.arange(
        lengths.sum()
    )
    daily = {}
    for name, series in reading.series.items():
        if series.unit and series.unit.name.endswith("/month"):  # each month's own total, whatever its length
            total = replace(series.unit, scale=series.unit.scale * 365.25 / 12, per_step=series.unit.per_step - 1)
            reading.series[name] = series = replace(series, unit=total)
        elif series.unit and not series.unit.per_step and has(_DAILY_MEAN, words(series.name)) and name in AMOUNTS:
            reading.series[name] = series = replace(series, unit=replace(series.unit, per_step=1))
        per_step = series.unit.per_step if series.unit else 0
        is_total = per_step < 0 or (name in AMOUNTS and per_step == 0)
        daily[name] = np.repeat(values[name] / lengths if is_total else values[name], lengths)
    if "precipitation" in daily:
        reading.flags.append(
            Reason(
                "coarse_rain",
                "Monthly rain is spread evenly over its days, which hides every storm.",
                weight=Weight.GRAVE,
            )
        )
    else:
        reading.notes.append(f"The monthly values in {reading.file.name} are spread evenly over their days.")
    reading.step, reading.day_ends, reading.stamps_end = DAY, None, False
    return days.astype("datetime64[s]"), daily


def _is_cumulative(reading: Reading, climate: Climate) -> bool:
    if reading.cumulative is None or climate.cumulative is None:
        return bool(reading.cumulative)
    return climate.cumulative


def _checked(reading: Reading, name: str, values: Array, step: pd.Timedelta, climate: Climate) -> Array:
    if name == "precipitation" and _is_cumulative(reading, climate):
        reading.notes.append("The rain is a running total: each row is given its rise.")
        values, misread, full = increments(reading.times, np.where(values < -0.05, np.nan, values))
        if full:
            reading.notes.append(f"The total is taken to roll over at {full:g} mm, and the rain up to that is counted.")
        if misread:
            where = f"in {count_rows(len(misread))} from {when(reading.times[misread[0]])}"
            message = f"{reading.file.name}: the running total leaps or falls as no reset does, {where}."
            reading.flags.append(
                Reason("running_total", f"{message} That is not counted as rain.", weight=Weight.SLIGHT)
            )
    if name == "wind":
        if not (height := climate.wind_height or reading.wind_height):
            reading.notes.append("The wind is taken as measured at 2 m; `wind_height` gives another height.")
        values = wind_at_2m(values, height) if height else values
    return drop_impossible(reading, name, as_it_must_be(reading, name, values, step / DAY), step / DAY)


def _keep_totals(reading: Reading, table: dict[str, Array], rows: np.ndarray, climate: Climate) -> None:
    """Mark the rain that covers several rows, and refuse a list of the wet days alone."""
    rain = table["precipitation"]
    valid = np.flatnonzero(~np.isnan(rain))
    if (
        _is_cumulative(reading, climate)
        and len(valid) > 1
        and (apart := np.diff(valid, prepend=valid[0] - 1)).max() > 1
    ):
        table["total"], table["total_rows"] = np.full((2, len(rain)), np.nan)
        table["total"][valid[apart > 1]], table["total_rows"][valid[apart > 1]] = (
            rain[valid[apart > 1]],
            apart[apart > 1],
        )
    elif len(rows) >= 10 and len(valid) < 0.8 * len(rain):
        gaps, zeros = (np.diff(valid) > 1).sum(), (rain <= 0).sum()
        if gaps >= 4 and (not zeros or zeros < 0.1 * len(valid) < gaps):
            problem = f"the rain is {'seldom' if zeros else 'never'} zero and often missing"
            cure = "If the rows without a value were dry, write 0 in them"
            raise InputError(reading.file, None, f"{problem}, as if only wet times were listed", cure)


def _offset(reading: Reading, climate: Climate, step: pd.Timedelta) -> pd.Timedelta:
    """From a row's stamp to the start of its interval."""
    first = pd.Timestamp(reading.times[0])
    hour = reading.day_ends if climate.stamps is None else None
    if "precipitation" in reading.series and climate.gauge_hour is not None:
        hour = climate.gauge_hour
    if step == DAY and hour is not None:
        offset = first.normalize() + pd.Timedelta(minutes=round(hour * 60)) - DAY - first
        end = first + offset + DAY
        day = "the next day" if hour >= 24 else "its date"
        if offset != NO_TIME:
            reading.notes.append(f"A row's rain fell in the 24 hours to {end:%H:%M} on {day}.")
        return offset
    if climate.stamps == "end" or (climate.stamps is None and reading.stamps_end):
        reading.notes.append(f"A row's amounts fell in the {step_name(step)} up to its time stamp.")
        return -step
    if step > DAY + HOUR and "precipitation" in reading.series:
        message = f"The rain comes every {step_name(step)} and is spread evenly from each date on, which hides storms."
        reading.flags.append(Reason("coarse_rain", message, weight=Weight.GRAVE))
    return NO_TIME
