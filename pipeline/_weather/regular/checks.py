"""The named checks on values. What fails becomes missing, never zero, and leaves a flag."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from capacity.internal import Reason, Weight
from pipeline._messages.errors import InputError
from pipeline._weather.reading import Array, Reading, unit_cure
from pipeline._weather.record import count_rows, when
from pipeline._weather.variables import AMOUNTS, ESSENTIAL, VARIABLES

_SENTINELS = (-99, -99.9, -99.99, -999, -999.9, -999.99, -6999, -7999, -8888, -9999, -9999.9, -99999, -32767, -32768)
_HIGH_SENTINELS = (99.99, 999, 999.9, 999.99, 6999, 7999, 8888, 9999, 9999.9, 32767, 99999)
_HOTTEST = 54  # °C, which the air passes on hardly a day anywhere


def drop_sentinels(reading: Reading, variable: str, values: Array) -> Array:
    """Without the numbers that loggers and archives write for a missing value."""
    if not (bad := np.abs(values) >= 99).any():
        return values
    unit = reading.series[variable].unit
    in_tenths = unit is not None and unit.name.startswith("0.")
    codes = list(_SENTINELS[3:] if in_tenths and variable not in AMOUNTS else _SENTINELS)
    if variable in ESSENTIAL or VARIABLES[variable].kind == "temperature":
        codes += _HIGH_SENTINELS[4:] if in_tenths else _HIGH_SENTINELS
    if variable in AMOUNTS and (values[bad] == 99.9).sum() > 1 and not ((values > 99.9) & (values < 999)).any():
        codes.append(99.9)  # a possible amount, but not twice as the record's greatest
    bad[bad] = np.isin(values[bad], codes)
    if not bad.any():
        return values
    problem = _missing(reading, variable, bad, f"a code for a missing value, such as {values[bad][0]:g}")
    _report(reading, variable, Reason("sentinel", problem))
    return np.where(bad, np.nan, values)


def as_it_must_be(reading: Reading, variable: str, values: Array, days: float) -> Array:
    """Two conventions that no heading shows, and that the values leave in no doubt."""
    name, valid = reading.series[variable].name, ~np.isnan(values)
    if VARIABLES[variable].kind == "humidity" and 0 < values.max(initial=0, where=valid) <= 1.5:
        message = f"{reading.file.name}: {name} never reaches 2%, so it is read as a fraction."
        cure = f"`units: {{{variable}: fraction}}` confirms that."
        reading.flags.append(Reason("assumed_unit", message, weight=Weight.GRAVE, cure=cure))
        return values * 100
    lost = -values[values < 0] if variable == "evaporation" else values[:0]
    # More than dew can be, and with hardly any of the other sign.
    if len(lost) > 2 and lost.sum() > max(0.2 * days * valid.sum(), 10 * values[values > 0].sum()):
        reading.notes.append(f"{name} counts evaporation as negative, as ECMWF does: its sign is changed.")
        return -values
    return values


def drop_impossible(reading: Reading, variable: str, values: Array, days: float) -> Array:
    """Without what cannot be real. `values` are in the variable's own unit, in rows of `days`."""
    limits = VARIABLES[variable]
    low, high = limits.low, limits.high * (max(days, 1) if variable in AMOUNTS else 1)
    if variable == "precipitation":
        high = 422 * (24 * days) ** 0.475  # the envelope of the world's record falls, 1,909 mm in a day
    bad = (values < low) | (values > high)
    if variable.startswith("humidity"):
        bad |= values == 0  # no air is so dry, but a dead sensor reads it
    is_fahrenheit = limits.kind == "temperature" and (values > _HOTTEST).sum() > max(3, 0.02 * len(values))
    if is_fahrenheit and len(set(values[values > _HOTTEST])) > 3:
        bad |= values > _HOTTEST
    else:
        is_fahrenheit = False
    if variable == "evaporation" and np.nansum(values) < 0 and (values < 0).sum() > 2:
        bad |= values < 0
    if not bad.any():
        return values
    first = values[bad][0]
    is_common = is_fahrenheit or bad.sum() > max(3, 0.05 * np.isfinite(values).sum())
    if variable in ESSENTIAL and is_common:
        problem = f"{bad.sum()} values of {variable} are negative or impossible, such as {first:g} {limits.unit}"
        cure = f"Check the column's sign, and its unit: `units: {{{variable}: UNIT}}` under `climate:` sets that"
        if is_fahrenheit:
            units = ["degF", "0.1 degC"] if np.nanmax(values) <= 135 else ["0.1 degC", "0.1 degF"]
            cure = unit_cure("temperature", *["K"] * bool(200 < np.nanmin(values) < np.nanmax(values) < 335), *units)
        elif variable == "precipitation" and first < 0 and (values[bad] == first).all():
            cure = (
                "If that is a code for no rain, write 0 in its place, and if for a missing value, leave the cell empty"
            )
        raise InputError(reading.file, when(reading.times[bad][0]), problem, cure)
    if (
        is_common
        and limits.kind in ("radiation", "duration", "pressure", "speed", "temperature")
        and len(set(values[bad])) > 3
    ):
        # Not a stuck sensor but a wrong unit, so the values that look possible are wrong too.
        if variable == "radiation" and first > 0:
            return values  # to be held against the sun, which tells the right unit
        message = f"{reading.file.name}: {reading.series[variable].name} is left out, as {count_rows(bad.sum())} cannot"
        cure = f"`units: {{{variable}: UNIT}}` corrects its unit."
        reading.flags.append(
            Reason("impossible_value", f"{message} be real, such as {first:g} {limits.unit}.", cure=cure)
        )
        return np.full(len(values), np.nan)
    example = f"such as {first:g} {limits.unit}"
    if variable in AMOUNTS and first < 0:
        flag = Reason("negative_amount", _missing(reading, variable, bad, f"negative, {example}"))
    else:
        flag = Reason("impossible_value", _missing(reading, variable, bad, f"impossible, {example}"))
    _report(reading, variable, flag)
    return np.where(bad, np.nan, values)


def _missing(reading: Reading, variable: str, bad: NDArray[np.bool_], what: str) -> str:
    where = f"in {count_rows(bad.sum())} from {when(reading.times[bad].min())}"
    return f"{reading.file.name}: {variable} is {what}, {where}. It counts as missing there."


def _report(reading: Reading, variable: str, flag: Reason) -> None:
    if variable in ESSENTIAL:
        reading.flags.append(flag)
    else:
        reading.notes.append(flag.message)


def crossed_temperatures(table: pd.DataFrame, name: str) -> tuple[pd.DataFrame, list[Reason]]:
    """Without the temperatures of rows whose maximum is below their minimum."""
    if "tmin" not in table or "tmax" not in table or not (bad := table["tmax"] < table["tmin"]).any():
        return table, []
    date = when(bad.idxmax())
    problem = f"the maximum temperature is below the minimum in {count_rows(bad.sum())}"
    if bad.mean() > 0.5:
        raise InputError(name, date, problem, "Check whether the columns are swapped")
    flag = Reason("crossed_temperatures", f"{name}: {problem}, from {date}. Both count as missing there.")
    return table.assign(tmin=table["tmin"].mask(bad), tmax=table["tmax"].mask(bad)), [flag]
