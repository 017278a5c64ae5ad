"""The ground in the days ahead. Nothing here is stored."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import numpy as np
import pandas as pd
import xarray as xr

from pipeline._messages.errors import InputError, RunError
from pipeline._model.column import forcing
from pipeline._model.ingest import Inputs
from pipeline._model.project import Project
from pipeline._model.solve import advance, solve
from pipeline._monitor.flow import Continued, Flows
from pipeline._monitor.ledger import Remarks
from pipeline._site.climate import Climate
from pipeline._site.grounds import OWN, Ground
from pipeline._site.site import Site
from pipeline._weather import Weather, open_meteo, prepare, read_record
from pipeline._weather.record import DAY, when

_LONGEST_BRIDGE = 7 * DAY
_LATELY = 15 * DAY


@dataclass(frozen=True)
class Forecast:
    """The `rain` [mm] in each row after the record's end, and each ground's pressure `heads` in those and the record's.

    The `coming` rows are those that are neither past nor only a bridge to the forecast's start.
    """

    rain: "pd.Series[float]"
    heads: dict[str, xr.DataArray]
    coming: np.ndarray

    @property
    def times(self) -> pd.DatetimeIndex:
        return pd.DatetimeIndex(self.rain.index)


def look_ahead(
    project: Project,
    inputs: Mapping[str, Inputs],
    solved: Flows,
    fetched: pd.DataFrame | None,
    now: datetime,
    remarks: Remarks,
) -> Forecast | None:
    """None if there is no forecast, whose failure stops nothing. `fetched` is one that came with the record."""
    past = inputs[OWN].weather
    try:
        weather = _read(project.site, fetched, now)
        ahead = None if weather is None else _rows_ahead(past, weather, remarks)
        if weather is None or ahead is None:
            return None
        heads = project.by_ground(
            lambda ground: _head(ground, inputs[ground.name], ahead, solved.grounds[ground.name]), stood_on=True
        )
    except (InputError, RunError) as error:
        remarks.problems.append(error)
        return None
    forecast = ahead.index + past.step > weather.table.index[0]
    coming = forecast & (ahead.index + past.step > _today(project.site, now))
    return Forecast(ahead["precipitation"], heads, coming if coming.any() else forecast)  # an old record has no today


def _today(site: Site, now: datetime) -> pd.Timestamp:
    """By the sun at the site. With no longitude it is the earliest date anywhere, so that today is never left out."""
    east = -180 if site.longitude is None else (site.longitude + 180) % 360 - 180
    return pd.Timestamp((now + timedelta(hours=east / 15)).date())


def _read(site: Site, fetched: pd.DataFrame | None, now: datetime) -> Weather | None:
    source, days = site.monitor.forecast, site.monitor.forecast_days
    if not days or (source is None and fetched is None):
        return None
    if source == "open-meteo":
        fetched = pd.concat(
            open_meteo.recent(open_meteo.Place(site.latitude, site.longitude, site.elevation), now, days)
        )
    elif source is not None:
        climate = Climate.model_validate({"file": source})
        weather = prepare(read_record(climate, site.latitude, site.longitude), climate, site.latitude, site.elevation)
        today = max(weather.table.index[0], pd.Timestamp(now.date()))
        return replace(weather, table=weather.table[weather.table.index < today + days * DAY])
    assert fetched is not None
    climate = Climate.model_validate({"source": "open-meteo"})
    return prepare(open_meteo.as_record(fetched), climate, site.latitude, site.elevation)


def _rows_ahead(past: Weather, forecast: Weather, remarks: Remarks) -> pd.DataFrame | None:
    """The forecast on the record's own steps, from the record's end."""
    start, given = past.table.index[-1] + past.step, forecast.table
    count, unknown = (given.index[-1] + forecast.step - start) // past.step, given.index[0] - start
    if count < 1 or unknown > _LONGEST_BRIDGE:
        period = f"{when(given.index[0])} to {when(given.index[-1])}"
        remarks.notes.append(f"The forecast, of {period}, is not used: it does not carry on from the record's end.")
        return None
    if unknown > pd.Timedelta(0):
        remarks.notes.append(f"Up to the forecast's start, {when(given.index[0])}, the last 15 days' mean is assumed.")
    index = pd.date_range(start, periods=count, freq=past.step, name="time")
    lately = past.table[past.table.index >= start - _LATELY].mean()
    edges = np.arange(count + 1)
    given_edges = (unknown + np.arange(len(given) + 1) * forecast.step) / past.step

    def summed(values: np.ndarray) -> np.ndarray:
        return np.diff(np.interp(edges, given_edges.astype(float), np.r_[0, np.cumsum(values)])).round(9)

    weight = np.full(len(given), forecast.step / past.step)
    bridged = (1 - summed(weight)).clip(0)
    rows = {name: summed(given[name].to_numpy()) + bridged * lately[name] for name in ("precipitation", "evaporation")}
    if "temperature" in past.table:
        temperature = given["temperature"].to_numpy() if "temperature" in given else lately["temperature"]
        rows["temperature"] = summed(weight * temperature) + bridged * lately["temperature"]
    return pd.DataFrame(rows | {"filled": bridged > 1e-6}, index)


def _head(ground: Ground, inputs: Inputs, ahead: pd.DataFrame, solved: Continued) -> xr.DataArray:
    """The pressure head through the record and the rows `ahead`. The water table stays where it last was."""
    table = pd.concat([inputs.weather.table, ahead])
    level = None if inputs.water_table is None else inputs.water_table.reindex(table.index, method="ffill")
    longer = Inputs(replace(inputs.weather, table=table), level)
    if solved.state is None:
        return solve(ground, longer).dataset["pressure_head"]
    past = solved.flow.dataset["pressure_head"]
    solution = advance(ground, forcing(ground, longer)[-len(ahead) :], solved.state, ahead.index)
    coordinates = {"time": table.index, "depth": past["depth"]}
    return xr.DataArray(np.vstack([past, solution.pressure_head]), coordinates, ("time", "depth"))
