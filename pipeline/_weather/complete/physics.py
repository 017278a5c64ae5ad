"""Whether the weather as a whole could be real. A wrong unit shows here, though each value looked possible."""

import numpy as np
import pandas as pd

from capacity.internal import Quantity, Reason, Weight, Words
from pipeline._messages.errors import InputError
from pipeline._weather.reading import Array
from pipeline._weather.record import DAY, Record, when
from pipeline._weather.regular.counters import looks_cumulative
from pipeline._weather.variables import find_units

_YEARLY = {"precipitation": (20, 5000), "evaporation": (150, 3500)}  # mm
_WET_DAYS = 25  # of 1 mm or more; a real drought seldom skips so many
_TWILIGHT = 1.5  # MJ/m² a day, which a sensor's offset or a month's mean may add where the sun hardly rises
_LATENT_HEAT = 2.45  # MJ/kg
_RADIATION_UNITS = ("W/m2", "MJ/m2", "J/cm2", "kJ/m2", "J/m2", "kWh/m2", "kW/m2", "J/m2/h", "MJ/m2/day")


class Drying(Reason):
    """A doubt about a record which, if it is wrong, leaves the ground drier than it is."""


def _towards(is_drier: bool, doubt: Reason) -> Reason:
    return Drying(**vars(doubt)) if is_drier else doubt


def _mm(depth: float, decimals: int | None = 0) -> Quantity:
    return Quantity(float(depth), "mm", decimals)


def within_the_sky(radiation: Array, top: Array, record: Record, flags: list[Reason]) -> Array:
    """Each day's radiation, without any over that at the `top` of the atmosphere. Both are in MJ/m²."""
    known, over = ~np.isnan(radiation), radiation > top + _TWILIGHT
    clearness = radiation[known].sum() / max(top[known].sum(), 1e-9)
    # No month is brighter than a cloudless one in the mountains, and no year is as dull as the dullest months.
    is_unlike = known.sum() >= 28 and top[known].mean() > 5 and clearness > 0
    is_unlike = is_unlike and not (0.18 if known.sum() >= 300 else 0.1) <= clearness <= 0.84
    column = record.columns.get("radiation", "radiation")
    if is_unlike or over.sum() > max(3, 0.05 * known.sum()):
        problem = f"the radiation comes to {clearness:.0%} of that at the top of the atmosphere"
        problem += f", and exceeds it on {over.sum():,} days" if over.sum() > 1 else ""
        unit = _likely_unit(record, clearness)
        cure = f"`units: {{radiation: {unit}}}`, which fits, or " if unit and not 0.84 < clearness < 1.3 else ""
        cure = f"Check `latitude`. Then add {cure}`columns: {{radiation: none}}` to do without it, under `climate:`"
        raise InputError(record.name, f"column {column}", problem, cure)
    if over.any():
        message = f"{column} is over the radiation at the top of the atmosphere on {over.sum()} days."
        flags.append(Reason("impossible_value", f"{message} It counts as missing there."))
    return np.where(over, np.nan, radiation)


def _likely_unit(record: Record, clearness: float) -> str | None:
    """The unit in which the same numbers would be an ordinary sky's."""

    def worth(name: str) -> float:
        units = find_units("radiation", name)
        return float(units[0].scale * (record.step / DAY) ** units[0].per_step) if units else np.nan

    read = worth(record.units.get("radiation", ""))
    return next((name for name in _RADIATION_UNITS if 0.23 < clearness * worth(name) / read < 0.82), None)


def against_temperature(evaporation: Array, implied: Array) -> list[Reason]:
    """Evaporation far from what the temperature implies. Wind and dry air seldom add more than a half."""
    both = ~np.isnan(evaporation + implied)
    if implied[both].sum() < 150 or 0.5 <= (ratio := evaporation[both].sum() / implied[both].sum()) <= 1.5:
        return []
    message = f"The evaporation is {ratio:.2g} times what the temperature implies by Hargreaves' formula."
    cure = "Check that it is the potential evaporation of grass, and the units of all that it comes from."
    return [_towards(ratio > 1, Reason("implausible_evaporation", message, weight=Weight.GRAVE, cure=cure))]


def against_the_sun(evaporation: Array, step: pd.Timedelta, top: float, latitude: float) -> list[Reason]:
    """Where there is no temperature. `top` is the year's mean radiation above the atmosphere, in MJ/m² a day."""
    per_year = max(round(365 * DAY / step), 1)
    years = evaporation[: len(evaporation) // per_year * per_year]
    known = years[~np.isnan(years)]
    most = np.interp(abs(latitude), (35, 50), (0.65, 0.35)) * top / _LATENT_HEAT  # mm a day, even in a desert
    if len(known) < 0.9 * len(years) or not len(known) or (yearly := known.mean() * per_year) <= 365 * most:
        return []
    if yearly > _YEARLY["evaporation"][1]:
        return []  # `implausible` says so
    message = Words(
        "The evaporation comes to {depth} a year, more than the sun allows at this latitude.", depth=_mm(yearly)
    )
    cure = "Check its unit, and that it is the potential evaporation of grass."
    return [_towards(True, Reason("implausible_evaporation", message, weight=Weight.GRAVE, cure=cure))]


def is_real_air(wind: Array, humidity: Array, flags: list[Reason]) -> bool:
    """Whether a season's wind [m/s at 2 m] and relative `humidity` [a fraction] can be those of any place."""
    doubts = []
    if (known := wind[~np.isnan(wind)]).size >= 90 and known.mean() > 7:
        doubts.append(f"The wind averages {known.mean():.3g} m/s at 2 m")
    if (known := humidity[~np.isnan(humidity)]).size >= 90 and known.mean() < 0.09:
        doubts.append(f"The humidity averages {known.mean():.0%}")
    for doubt in doubts:
        message = f"{doubt}, which suggests a wrong unit. The evaporation is estimated from the temperature alone."
        flags.append(Reason("impossible_value", message))
    return not doubts


def against_the_seasons(warmth: Array, top: Array, latitude: float) -> list[Reason]:
    """A record that is cold when the sun is high belongs to the other hemisphere."""
    known = ~np.isnan(warmth)
    if abs(latitude) < 25 or known.sum() < 360 or not np.ptp(warmth[known]):
        return []
    if not np.corrcoef(warmth[known], top[known])[0, 1] < -0.4:
        return []
    message = f"The record is cold when the sun is high at latitude {latitude:g}."
    return [Reason("implausible_evaporation", message, weight=Weight.GRAVE, cure="South is negative: check its sign.")]


def _too_light(rain: Array, step: pd.Timedelta, yearly: float) -> list[Reason]:
    """It rains as often as in a wet climate, and never much: a desert's rain is rare, and no lighter."""
    if yearly > 200:
        return []
    per_day = max(round(DAY / step), 1)
    days = np.nan_to_num(rain[: len(rain) // per_day * per_day]).reshape(-1, per_day).sum(1)
    if len(days) < 90 or not 3 * days.mean() < days.max() < 10 or (days > 1 / 24).mean() < 0.12:
        return []
    message = Words("It rains on many days, yet only {depth} a year.", depth=_mm(yearly))
    cure = (
        "If the values are means of each day's hours, the rain is 24 times as much, and if they are inches, 25.4 times:"
        " `units:` can say `mm/h` or `in`."
    )
    return [_towards(True, Reason("implausible_precipitation", message, weight=Weight.GRAVE, cure=cure))]


def implausible(table: pd.DataFrame, step: pd.Timedelta) -> list[Reason]:
    """Totals that are possible, but more often come from a wrong unit or from gaps written as zero."""
    flags, days = [], len(table) * (step / DAY)
    for variable, (low, high) in _YEARLY.items():
        if variable not in table or not (valid := (values := table[variable].to_numpy())[~np.isnan(values)]).size:
            continue
        yearly = valid.mean() * (365.25 * DAY / step)
        # A season may run at several times its year's rate, or at none of it.
        if variable == "precipitation" and step <= DAY and (light := _too_light(values, step, yearly)):
            flags += light
        elif (yearly > high or yearly < low) if days >= 360 else (yearly > 4 * high and days >= 28):
            template = "The {variable} comes to {depth} a year, outside the usual {low} to {high}."
            message = Words(template, variable=variable, depth=_mm(yearly), low=_mm(low), high=_mm(high))
            if variable == "precipitation":
                doubt = Reason("implausible_precipitation", message, weight=Weight.GRAVE, cure="Check its unit.")
            else:
                doubt = Reason("implausible_evaporation", message, weight=Weight.GRAVE, cure="Check its unit.")
            flags.append(_towards((yearly < low) == (variable == "precipitation"), doubt))
        elif variable == "precipitation":
            flags += _odd_rain(table.index, values, step, yearly)
        elif valid.max() > 25 * max(step / DAY, 0.2):
            time = when(table.index[np.nanargmax(values)])
            message = Words("The evaporation reaches {depth} at {time}.", depth=_mm(valid.max(), None), time=time)
            flags.append(Reason("implausible_evaporation", message, weight=Weight.GRAVE, cure="Check that row."))
    return flags


def _dry_spell(index: pd.Index, rain: Array, step: pd.Timedelta) -> list[Reason]:
    """Months of zeros in a season that is otherwise wet, as from a blocked gauge or a gap written as zeros."""
    edges = np.flatnonzero(np.diff(rain == 0, prepend=False, append=False)).reshape(-1, 2)
    spells = edges[edges[:, 1] - edges[:, 0] >= 60 * DAY / step]
    if not len(spells):
        return []
    wet = pd.Series(rain).groupby(pd.DatetimeIndex(index).normalize()).max().dropna() >= 1
    usual = wet.groupby(pd.DatetimeIndex(wet.index).month).transform("mean")
    for first, last in zip(index[spells[:, 0]], index[spells[:, 1] - 1], strict=True):
        if (expected := usual[first:last].sum()) >= _WET_DAYS:
            message = f"There is no rain from {when(first)} to {when(last)}, where the record's seasons would give"
            message += f" {expected:.0f} wet days."
            return [Reason("dry_spell", message, weight=Weight.GRAVE, cure="Check for a gap written as zeros.")]
    return []


def _odd_rain(index: pd.Index, rain: Array, step: pd.Timedelta, yearly: float) -> list[Reason]:
    flags, missing, rain = _dry_spell(index, rain, step), np.isnan(rain), np.nan_to_num(rain)
    if rain.max() > 140 * (24 * step / DAY) ** 0.475:  # a third of the world's record
        time = when(index[rain.argmax()])
        message = Words("{depth} of rain at {time} is extreme.", depth=_mm(rain.max(), None), time=time)
        flags.append(Reason("extreme_rain", message, cure="It is used: check it."))
    if looks_cumulative(rain):
        cure = "If it is a running total, add `cumulative: true`."
        flags.append(Reason("running_total", "The rain keeps rising from row to row.", weight=Weight.SLIGHT, cure=cure))
    per_year = max(round(365.25 * DAY / step), 1)
    if len(rain) >= 3 * per_year and yearly > 250:
        totals, lost = np.array([rain, missing])[:, : len(rain) // per_year * per_year].reshape(2, -1, per_year).sum(2)
        whole = lost < 0.2 * per_year
        usual = np.median(totals[whole]) if whole.any() else np.nan
        if len(odd := np.flatnonzero(whole & ((totals > 4 * usual) | (totals < usual / 8)))):
            template, start = (
                "The year from {start} has {depth} of rain, against a usual {usual}.",
                index[odd[0] * per_year],
            )
            message = Words(template, start=when(start), depth=_mm(totals[odd[0]]), usual=_mm(usual))
            cure = "Check for a change of unit, or a gap written as zeros."
            doubt = Reason("implausible_year", message, weight=Weight.GRAVE, cure=cure)
            flags.append(_towards(bool((totals[odd] < usual).any()), doubt))
    return flags
