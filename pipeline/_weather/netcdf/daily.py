"""ERA5 and ERA5-Land by the day. The same names and units head a day's sum, the mean of its hours, and its least."""

from dataclasses import replace

import numpy as np

from capacity.internal import Reason, Weight
from pipeline._messages.errors import InputError
from pipeline._site.climate import Climate
from pipeline._weather.reading import Array, Reading, unit_cure

# No mean of a day's hours is greater, in W/m² and mm as a day's sum would be read.
_MOST_AS_A_MEAN = {"ssrd": 22.0, "pev": 0.8}


def interpret_amounts(reading: Reading, climate: Climate, ends_at_midnight: bool) -> None:
    """`ends_at_midnight` is for ERA5-Land at 00:00, whose running totals are then those of the whole day before."""
    are_means = "/h" in climate.units.get("precipitation", "").replace(" ", "")
    reading.stamps_end = ends_at_midnight and not are_means
    reading.times = reading.times.astype("datetime64[D]").astype("datetime64[s]")
    for variable, series in reading.series.items():
        if not are_means or series.name not in _MOST_AS_A_MEAN or variable in climate.units:
            continue
        if (unit := series.unit) and np.nanmax(series.values, initial=0) * unit.scale <= _MOST_AS_A_MEAN[series.name]:
            hourly = replace(unit, name=f"{unit.name}/h", scale=unit.scale * 24, per_step=unit.per_step + 1)
            reading.series[variable] = replace(series, unit=hourly)
    rain = reading.series.get("precipitation")
    if not rain or not rain.unit or rain.unit.name != "m" or "precipitation" in climate.units:
        return
    depths, cure = rain.values * rain.unit.scale, unit_cure("precipitation", "m", "m/h")
    is_light = len(depths) >= 360 and np.nanmean(depths) < 0.4
    if is_light or (reading.are_means and not ends_at_midnight):
        problem = "the daily values may be sums, or means of the hours, which are 24 times less"
        cure = unit_cure("precipitation", "m/h", "m for sums")
        raise InputError(reading.file, "tp", problem, cure)
    if ends_at_midnight and (reading.are_means or _spills_over(depths)):
        problem = "these seem to be daily means of ERA5-Land's running total, which hold only about half of the rain"
        cure = "Download the values at 00:00, or every hour. If they are sums, add `units: {precipitation: m}`"
        raise InputError(reading.file, "tp", problem, f"{cure} under `climate:`")
    problem = f"{reading.file.name}: the daily values of tp are taken as "
    if ends_at_midnight:
        problem += "the totals of the day before, as at 00:00. Daily means would hold only about half of it."
        cure = "`units: {precipitation: m}` confirms them"
    else:
        problem += "sums, not as means of the hours, which are 24 times less."
    reading.flags.append(Reason("assumed_unit", problem, weight=Weight.GRAVE, cure=f"{cure}."))


def _spills_over(depths: Array) -> bool:
    """A day's mean of the running total includes 00:00, and so a 24th of the day before. No storm ends cleanly."""
    before, storm, after = depths[:-2], depths[1:-1], depths[2:]
    peaks = (storm > 2) & (storm > before)
    return bool(peaks.sum() >= 20 and (after[peaks] >= storm[peaks] / 30).all())


def split_extremes(reading: Reading) -> Reading:
    """Files of each day's least and greatest `t2m`, and perhaps its mean, differ in nothing but their values."""
    times, counts = np.unique(reading.times, return_counts=True)
    if "temperature" not in reading.series or counts[0] not in (2, 3) or (counts != counts[0]).any():
        return reading
    ranked = {name: np.sort(each.values.reshape(len(times), -1)) for name, each in reading.series.items()}
    air, t2m = ranked["temperature"], reading.series["temperature"]
    if (air[:, -1] > air[:, 0]).mean() < 0.9 or "tmin" in ranked or "precipitation" in ranked:
        return reading
    series = {name: replace(reading.series[name], values=np.median(values, axis=1)) for name, values in ranked.items()}
    for variable, end, word in (("tmin", 0, "least"), ("tmax", -1, "greatest")):
        series[variable] = replace(t2m, name=f"{t2m.name}, the {word}", values=air[:, end])
    note = f"Each day has {counts[0]} values of {t2m.name}: the least and greatest are taken as its extremes."
    return replace(reading, times=times, series=series, notes=[*reading.notes, note])
