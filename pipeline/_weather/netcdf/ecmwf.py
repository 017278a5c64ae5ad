"""ERA5 and ERA5-Land, whose files do not say over what time their amounts are summed.

ERA5's are those of the hour before the stamp. ERA5-Land's run from 00:00 UTC, and the next 00:00 holds the day's total.
"""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from capacity.internal import Reason, Weight
from pipeline._messages.errors import InputError
from pipeline._site.climate import Climate
from pipeline._weather.netcdf import daily
from pipeline._weather.reading import Array, Reading

GLOBAL, LAND, EITHER = "ERA5", "ERA5-Land", "ERA5 or ERA5-Land"
GRIDS = {0.25: GLOBAL, 0.1: LAND}  # by their spacing in degrees
_SUMMED = ("tp", "ssrd", "pev")  # the surest evidence of a running total first
NAMES = (*_SUMMED, "mtpr", "avg_tprate", "t2m", "d2m", "mn2t", "mx2t")
_HOUR, _DAY = 3600, 86_400


def says_mean(path: Path, data: xr.Dataset) -> bool:
    """Whether the file's name, history or cell methods show that its rain was averaged over each day."""
    methods = str(data["tp"].attrs.get("cell_methods", "")) if "tp" in data else ""
    made = f"{path.name} {data.attrs.get('history', '')}"
    return bool(re.search(r"time: mean", methods) or re.search(r"(?i)da(y|ily)[-_ ]?(mean|avg)", made))


def interpret(reading: Reading, climate: Climate) -> Reading:
    """With each row holding its own amounts, and evaporation positive."""
    if reading.format not in (GLOBAL, LAND, EITHER):
        return reading
    summed = {name: variable for name in _SUMMED for variable, each in reading.series.items() if each.name == name}
    if "pev" in summed and _is_downward(reading, summed["pev"]):
        reading.series[summed["pev"]].values[:] *= -1
        reading.notes.append("ECMWF counts evaporation as negative: its sign is changed.")
    seconds = reading.times.view(np.int64)
    apart = np.diff(np.unique(seconds))
    step = int(apart.min()) if len(apart) else _DAY
    reading.stamps_end = step < _DAY
    amounts = [
        variable for variable in summed.values() if (unit := reading.series[variable].unit) and unit.per_step <= 0
    ]
    if not amounts:
        return daily.split_extremes(reading) if step == _DAY else reading
    if step >= 28 * _DAY:
        for variable in amounts:  # monthly means are of daily sums
            series = reading.series[variable]
            if series.unit and variable not in climate.units:
                rate = replace(series.unit, name=f"{series.unit.name}/day", per_step=series.unit.per_step + 1)
                reading.series[variable] = replace(series, unit=rate)
    elif step >= _DAY:
        daily.interpret_amounts(reading, climate, reading.format == LAND and not (seconds % _DAY).any())
    elif _is_running(reading, amounts, seconds) if climate.cumulative is None else climate.cumulative:
        return _by_step(reading, amounts, step)
    elif step > _HOUR and "precipitation" in amounts and "precipitation" not in climate.units:
        problem = f"the file has a value every {step / _HOUR:g} hours, and each of ERA5's is the rain of one hour"
        cure = "Download every hour, or add `units: {precipitation: m}` under `climate:` if you have summed them"
        raise InputError(reading.file, "tp", problem, cure)
    else:
        reading.format = GLOBAL
    return reading


def _is_downward(reading: Reading, variable: str) -> bool:
    """Whether the sign is still ECMWF's. A winter's dew can outweigh its evaporation, but never by much."""
    values = reading.series[variable].values
    return bool(np.nanmax(values, initial=0) < max(-np.nanmin(values, initial=0), 3e-4))


def _days(seconds: np.ndarray) -> np.ndarray:
    return np.asarray((seconds - 1) // _DAY)  # midnight closes the day before


def _is_running(reading: Reading, amounts: list[str], seconds: np.ndarray) -> bool:
    """Whether the amounts rise through each day, and hardly ever fall within one."""
    for variable in amounts:
        change = np.diff(reading.series[variable].values)[np.diff(_days(seconds)) == 0]
        rises, falls = change[change > 0].sum(), -change[change < 0].sum()
        if rises + falls <= 1e-5:
            continue
        if falls < 0.2 * rises and reading.format == GLOBAL and np.ptp(seconds) < 3 * _DAY:
            message = "The amounts rise through the day, but on ERA5's grid they are taken as each hour's own."
            cure = "For running totals, add `cumulative: true`."
            reading.flags.append(Reason("running_total", message, weight=Weight.SLIGHT, cure=cure))
            return False
        return bool(falls < 0.2 * rises)
    return False


def _by_step(reading: Reading, amounts: list[str], step: int) -> Reading:
    seconds = reading.times.view(np.int64)
    distinct = np.r_[True, np.diff(seconds) > 0]
    seconds = seconds[distinct]
    opens = (seconds - step) % _DAY == 0
    follows = np.r_[False, (np.diff(seconds) == step) & (np.diff(_days(seconds)) == 0)]
    first = 0 if opens[0] else 1  # the first stamp's own share of its day is not in the file
    for variable, series in reading.series.items():
        values = series.values[distinct]
        if variable in amounts:
            if variable == "precipitation":
                values = np.where(np.isnan(values), np.nan, _highest_so_far(values, _days(seconds)))
            values = np.where(opens, values, np.where(follows, np.diff(values, prepend=np.nan), np.nan))
        reading.series[variable] = replace(series, values=values[first:])
    reading.notes.append("The amounts are running totals from 00:00 UTC: each row is given its rise.")
    return replace(reading, format=LAND, times=reading.times[distinct][first:], cumulative=None)


def _highest_so_far(values: Array, days: np.ndarray) -> Array:
    """Packing makes a running total dip, which must not count as rain twice."""
    return np.asarray(pd.Series(values).groupby(days).cummax())
