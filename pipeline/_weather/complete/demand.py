"""Potential evaporation from the rest of the weather, a day at a time."""

from dataclasses import replace

import numpy as np
import pandas as pd

from capacity.internal import Reason
from hydrology import _evaporation as fao
from pipeline._messages.errors import InputError
from pipeline._tables.cells import words
from pipeline._tables.columns import has
from pipeline._weather.complete.physics import (
    against_temperature,
    against_the_seasons,
    against_the_sun,
    is_real_air,
    within_the_sky,
)
from pipeline._weather.reading import Array
from pipeline._weather.record import DAY, Record
from pipeline._weather.regular.merge import with_extreme_humidity
from pipeline._weather.variables import ALFALFA, OPEN_WATER, PAN

_MJ_A_DAY = 0.0864  # in one W/m²
# The customary ratio of reference evaporation to a Class A pan's, and the least of the usual ones to the others.
_OTHER_KINDS = {
    PAN: (0.7, Reason("pan_evaporation", "a pan loses more than the ground can")),
    ALFALFA: (0.74, Reason("alfalfa_evaporation", "alfalfa, the tall reference crop, loses up to 35% more than grass")),
    OPEN_WATER: (0.8, Reason("open_water_evaporation", "open water loses up to 25% more than grass")),
}
_ENOUGH = 0.8  # of a day's rows, for its extremes and means


def can_estimate(table: pd.DataFrame, step: pd.Timedelta) -> bool:
    """Whether each day's range of temperature is known."""
    return ("tmin" in table and "tmax" in table) or ("temperature" in table and step <= DAY / 4)


def of_grass(record: Record, flags: list[Reason]) -> Array:
    """The record's own evaporation, brought to that of grass if its heading shows another kind."""
    given, column = record.table["evaporation"].to_numpy(), record.columns.get("evaporation", "")
    for pattern, (ratio, why) in _OTHER_KINDS.items():
        if has(pattern, words(column)):
            problem = f"The evaporation ({column}) is multiplied by {ratio}, since {why.problem}."
            flags.append(replace(why, problem=problem))
            return np.asarray(given * ratio)
    return np.asarray(given)


def judge(record: Record, evaporation: Array, latitude: float | None) -> list[Reason]:
    """Evaporation in mm per row against the record's temperature, or else against the sun, if the latitude is known."""
    if (latitude := record.latitude if latitude is None else latitude) is None:
        return []
    if not can_estimate(record.table, record.step):
        top = fao.sunlight(latitude, np.arange(1, 366, 7))[0].mean()
        return against_the_sun(evaporation, record.step, top, latitude)
    warmth = record.table[record.table.columns.intersection(["tmin", "tmax", "temperature"])]
    return against_temperature(evaporation, estimate(replace(record, table=warmth), latitude, None, [])[0])


def estimate(record: Record, latitude: float | None, elevation: float | None, flags: list[Reason]) -> tuple[Array, str]:
    """Reference evaporation in mm per row, NaN where the temperature is missing; and how it was found."""
    latitude = record.latitude if latitude is None else latitude
    if latitude is None:
        problem = "evaporation is to be estimated from temperature, which needs the site's latitude"
        raise InputError(record.name, None, problem, "Add a line such as `latitude: 52.1` to the site file")
    elevation = record.elevation if elevation is None else elevation
    days = (record.table.index + record.offset + record.step / 2).normalize()
    daily = record.table.set_axis(days) if record.step >= DAY else _daily(record.table, days, record.step)
    tmin, tmax, day = daily["tmin"].to_numpy(), daily["tmax"].to_numpy(), daily.index.day_of_year.to_numpy()
    result, method = fao.hargreaves(tmin, tmax, latitude, day), "Hargreaves' formula from temperature"
    vapour = _vapour_pressure(daily, tmin, tmax) if "wind" in daily else None
    flags += against_the_seasons(tmin + tmax, fao.sunlight(latitude, day)[0], latitude)
    if (
        vapour is not None
        and (radiation := _radiation(daily, latitude, day, record, flags)) is not None
        and is_real_air(daily["wind"].to_numpy(), vapour / fao.saturation_vapour_pressure((tmin + tmax) / 2), flags)
    ):
        full = fao.penman_monteith(
            tmin, tmax, vapour, radiation, daily["wind"].to_numpy(), latitude, day, elevation or 0.0
        )
        lacking = int((np.isnan(full) & ~np.isnan(result)).sum())
        method = "FAO-56 Penman–Monteith" + (", at sea level as no `elevation` is given" if elevation is None else "")
        method += f", and by Hargreaves' formula on {lacking:,} days that lack its variables" if lacking else ""
        flags += against_temperature(full, result)
        result = np.where(np.isnan(full), result, full)
    if record.step < DAY:
        result = result[daily.index.get_indexer(days)]
    return result * (record.step / DAY), method


def _daily(table: pd.DataFrame, days: pd.DatetimeIndex, step: pd.Timedelta) -> pd.DataFrame:
    if "tmin" not in table or "tmax" not in table:
        table = table.assign(tmin=table["temperature"], tmax=table["temperature"])
    table = with_extreme_humidity(table)
    groups = table.groupby(days)
    daily = groups.mean()
    for name in table.columns.intersection(["tmin", "tmax", "humidity_min", "humidity_max"]):
        daily[name] = groups[name].min() if name.endswith("min") else groups[name].max()
    enough = groups.count() >= _ENOUGH * (DAY / step)
    if len(daily) > 2:
        # The part days at the ends of the record take after their neighbours.
        for end, neighbour in ((0, 1), (-1, -2)):
            if groups.size().iloc[end] < _ENOUGH * (DAY / step):
                daily.iloc[end], enough.iloc[end] = daily.iloc[neighbour], enough.iloc[neighbour]
    return daily.where(enough)


def _radiation(daily: pd.DataFrame, latitude: float, day: Array, record: Record, flags: list[Reason]) -> Array | None:
    choices = []
    if "radiation" in daily:
        measured = np.maximum(daily["radiation"].to_numpy(), 0) * _MJ_A_DAY
        choices.append(within_the_sky(measured, fao.sunlight(latitude, day)[0], record, flags))
    if "sunshine" in daily:
        choices.append(fao.radiation_from_sunshine(daily["sunshine"].to_numpy() * (DAY / record.step), latitude, day))
    return _best(choices)


def _vapour_pressure(daily: pd.DataFrame, tmin: Array, tmax: Array) -> Array | None:
    """FAO-56's equations 14, 17 and 19, in its order of preference."""
    cold, warm = fao.saturation_vapour_pressure(tmin), fao.saturation_vapour_pressure(tmax)
    choices = []
    if "vapour_pressure" in daily:
        choices.append(daily["vapour_pressure"].to_numpy())
    if "dew_point" in daily:
        choices.append(fao.saturation_vapour_pressure(daily["dew_point"].to_numpy()))
    if "humidity_min" in daily and "humidity_max" in daily:
        choices.append((cold * daily["humidity_max"].to_numpy() + warm * daily["humidity_min"].to_numpy()) / 200)
    if "humidity" in daily:
        choices.append((cold + warm) * daily["humidity"].to_numpy() / 200)
    return _best(choices)


def _best(choices: list[Array]) -> Array | None:
    """For each day, the first choice that has a value."""
    best = None
    for choice in reversed(choices):
        best = choice if best is None else np.where(np.isnan(choice), best, choice)
    return best
