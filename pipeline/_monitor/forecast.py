"""The ground in the days ahead. Nothing here is stored."""

from dataclasses import replace
from datetime import datetime

import numpy as np
import pandas as pd
import xarray as xr

from pipeline._messages.errors import InputError, RunError
from pipeline._model.column import forcing
from pipeline._model.ingest import Inputs
from pipeline._model.solve import advance, solve
from pipeline._monitor.flow import Soil
from pipeline._monitor.ledger import Remarks
from pipeline._site.climate import Climate
from pipeline._site.site import Site
from pipeline._weather import Weather, open_meteo, prepare, read_record
from pipeline._weather.record import DAY, when

_LONGEST_BRIDGE = 7 * DAY
_LATELY = 15 * DAY


def look_ahead(
    site: Site,
    inputs: Inputs,
    soil: Soil,
    fetched: pd.DataFrame | None,
    now: datetime,
    remarks: Remarks,
) -> xr.Dataset | None:
    """The rain after the record's end, and the pressure head by `row` of both together. Its failure stops nothing.

    `fetched` is the forecast that came with the record. None says that there is no forecast.
    """
    try:
        forecast = _forecast(site, fetched, now)
        ahead = forecast and _rows_ahead(inputs.weather, forecast, remarks)
        return None if ahead is None else _outlook(site, inputs, ahead, soil)
    except (InputError, RunError) as error:
        remarks.problems.append(error)
        return None


def _forecast(site: Site, fetched: pd.DataFrame | None, now: datetime) -> Weather | None:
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


def _outlook(site: Site, inputs: Inputs, ahead: pd.DataFrame, soil: Soil) -> xr.Dataset:
    table = pd.concat([inputs.weather.table, ahead])
    level = None if inputs.water_table is None else inputs.water_table.reindex(table.index, method="ffill")
    longer = Inputs(replace(inputs.weather, table=table), level)
    ground = solve(site, longer).dataset if soil.state is None else soil.ground.dataset
    head = ground["pressure_head"].to_numpy()
    if soil.state is not None:
        solution = advance(site, forcing(site, longer)[-len(ahead) :], soil.state, ahead.index)
        head = np.vstack([head, solution.pressure_head])
    variables = {
        "pressure_head": (("row", "depth"), head),
        "precipitation": ("time", ahead["precipitation"].to_numpy()),
    }
    return xr.Dataset(variables, {"time": ahead.index, "depth": ground["depth"].to_numpy()})
