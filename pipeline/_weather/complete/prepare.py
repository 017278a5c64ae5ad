"""A Record to the Weather that the model runs on."""

from dataclasses import replace

import numpy as np
import pandas as pd

from capacity.internal import Reason, Weight
from pipeline._messages.errors import InputError
from pipeline._site.climate import Climate
from pipeline._weather.complete.demand import can_estimate, estimate, judge, of_grass
from pipeline._weather.complete.gaps import fill, find_gaps, monthly_means, spread_totals
from pipeline._weather.complete.physics import Drying, implausible
from pipeline._weather.keys import unused_by_a_source
from pipeline._weather.reading import Array
from pipeline._weather.record import DAY, Record, Weather, count_rows, when
from pipeline._weather.regular.checks import crossed_temperatures
from pipeline._weather.variables import ESSENTIAL, VARIABLES, find_units


def prepare(record: Record, climate: Climate, latitude: float | None = None, elevation: float | None = None) -> Weather:
    """Check the record, fill its gaps, and estimate the evaporation that it lacks. Degrees north, and m."""
    if "precipitation" not in record.table:
        problem = f"no precipitation was found, only {', '.join(record.table.columns)}"
        cure = "Add a file with rain, or name its column with `columns: {precipitation: NAME}` under `climate:`"
        raise InputError(record.name, None, problem, cure)
    flags, notes = list(record.flags), list(record.notes)
    rain, shared = spread_totals(record.table)
    used = _rows_to_use(record, rain, climate, flags)
    table, crossed = crossed_temperatures(record.table.iloc[used], record.name)
    record, rain, shared = replace(record, table=table), rain[used], shared[used]
    if shared.any():
        message = (
            f"Rain that was measured over several steps is shared evenly among them, in {count_rows(shared.sum())}."
        )
        flags.append(Reason("shared_total", message, share=float(shared.mean())))
    evaporation, estimated = _evaporation(record, latitude, elevation, flags, notes)
    columns = {}
    for name, values in (("precipitation", rain), ("evaporation", evaporation)):
        columns[name], filled = fill(name, np.maximum(values, 0), record, climate)
        flags += filled
    columns["filled"] = shared | estimated | np.isnan(rain) | np.isnan(evaporation)
    if (temperature := _temperature(record, notes)) is not None:
        columns["temperature"] = temperature
    result = pd.DataFrame(columns, index=(table.index + record.offset).rename("time"))
    flags += crossed + implausible(result, record.step) + unused_by_a_source(climate)
    flags += _too_dry(record, climate, flags)
    return Weather(result, record.step, flags, notes, record.format, record.sources, _columns_used(record))


def _too_dry(record: Record, climate: Climate, flags: list[Reason]) -> list[Reason]:
    """What bars a pass until the site vouches for the unit of a file's column, as that of a real desert will."""
    doubted = {"evaporation" if "evap" in flag.code else "precipitation" for flag in flags if isinstance(flag, Drying)}
    found = []
    for name in sorted(doubted.intersection(record.table.columns) - climate.units.keys()) if climate.file else ():
        problem = "less rain" if name == "precipitation" else "more evaporation"
        message = f"{record.name} has {problem} than is plausible, so the ground may be wetter than shown."
        cure = f"`units: {{{name}: {record.units.get(name) or 'mm'}}}` under `climate:` confirms it as it was read."
        found.append(
            Reason(
                "weather_too_dry",
                message,
                weight=Weight.WITHHOLDS,
                cure=f"Correct the file or its unit; or else {cure}",
            )
        )
    return found


def _columns_used(record: Record) -> dict[str, str]:
    """Humidity, radiation and wind serve only to estimate evaporation."""
    is_estimated = "evaporation" not in record.table or record.table["evaporation"].hasnans
    used = {}
    for name in VARIABLES if is_estimated else (*ESSENTIAL, "temperature"):
        if name in record.columns and name in record.table:
            column, unit = record.columns[name], record.units.get(name, "")
            used[name] = (
                column if unit in ("", *(each.name for each in find_units(name, column))) else f"{column} ({unit})"
            )
    return used


def _rows_to_use(record: Record, rain: Array, climate: Climate, flags: list[Reason]) -> slice:
    """From the first rain value to the last, within the site's dates."""
    index = record.table.index
    start = index.searchsorted(pd.Timestamp(climate.start)) if climate.start else 0
    stop = index.searchsorted(pd.Timestamp(min(climate.end, index[-1].date())) + DAY) if climate.end else len(index)
    valid = np.flatnonzero(~np.isnan(rain[start:stop])) + start
    if not len(valid):
        problem = f"the record, from {when(index[0])} to {when(index[-1])}, has no precipitation in the period to use"
        raise InputError(record.name, None, problem, "Check the file, and any `start` and `end` under `climate:`")
    if left_out := int(valid[0] - start + stop - 1 - valid[-1]):
        message = f"The precipitation is missing in {count_rows(left_out)} at the ends of the record, which is used"
        message += f" from {when(index[valid[0]])} to {when(index[valid[-1]])}."
        flags.append(Reason("trimmed_record", message, weight=Weight.SLIGHT))
    return slice(valid[0], valid[-1] + 1)


def _evaporation(
    record: Record, latitude: float | None, elevation: float | None, flags: list[Reason], notes: list[str]
) -> tuple[Array, np.ndarray]:
    """The record's own values and otherwise estimates, with the rows where an estimate fills a gap."""
    table = record.table
    given = of_grass(record, flags) if "evaporation" in table else np.full(len(table), np.nan)
    flags += judge(record, given, latitude) if "evaporation" in table else []
    missing, none = np.isnan(given), np.zeros(len(table), dtype=bool)
    if not missing.any():
        return given, none
    is_possible = can_estimate(table, record.step)
    if not missing.all() and not (is_possible and (latitude, record.latitude) != (None, None)):
        return given, none
    if is_possible:
        estimates, method = estimate(record, latitude, elevation, flags)
        if not missing.all():
            if (used := missing & ~np.isnan(estimates)).any():
                message = (
                    f"The evaporation is missing in {count_rows(used.sum())}, from {when(table.index[used.argmax()])}"
                )
                flags.append(
                    Reason("filled_gap", f"{message}, and is estimated by {method}.", share=float(used.mean()))
                )
            return np.where(missing, estimates, given), used
        if not np.isnan(estimates).all():
            notes.append(f"The evaporation is estimated by {method}.")
            return estimates, none
    problem = "there is no evaporation, nor daily minimum and maximum temperatures to estimate it from"
    problem = ". ".join([problem, *(note.rstrip(".") for note in notes if note.startswith("The column"))])
    cure = "Add the column `evaporation_mm`, or `tmin_c` and `tmax_c`, or a second file with them under `climate.file`"
    raise InputError(record.name, None, problem, cure)


def _temperature(record: Record, notes: list[str]) -> Array | None:
    """Mean air temperature, which only tells snow from rain, so that a gap in it never stops a run."""
    table = record.table
    values = table["temperature"].to_numpy() if "temperature" in table else np.full(len(table), np.nan)
    if "tmin" in table and "tmax" in table:
        values = np.where(np.isnan(values), (table["tmin"].to_numpy() + table["tmax"].to_numpy()) / 2, values)
    if (missing := np.isnan(values)).all():
        return None
    if missing.any():
        seasonal, values = monthly_means(values, table.index), values.copy()
        for start, stop in find_gaps(values):
            if (stop - start) * record.step > 7 * DAY:
                values[start:stop] = seasonal[start:stop]
        known = np.flatnonzero(~np.isnan(values))
        values = np.interp(np.arange(len(values)), known, values[known])
        rule = "interpolated for up to a week, and beyond that is the month's mean"
        notes.append(f"The temperature is missing in {count_rows(missing.sum())}: it is {rule}.")
    return values
