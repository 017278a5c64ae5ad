"""A site and its inputs in the hydrology's terms."""

from collections.abc import Iterable
from typing import Literal

import numpy as np
import pandas as pd

import hydrology
from pipeline._model.ingest import Inputs
from pipeline._site.grounds import Ground
from pipeline._site.groundwater import WaterTable
from pipeline._site.hydrology import Snow
from pipeline._site.surface import RunOn

_DAY = pd.Timedelta(days=1)
_PLACE = {"name", "bottom"}


def column(ground: Ground) -> hydrology.Column:
    """The site's soil and surface."""
    options = ground.hydrology
    layers: list[hydrology.Layer] = []
    for index, (layer, curve) in enumerate(zip(ground.soil, ground.curves, strict=True)):
        conductivity = layer.saturated_conductivity
        if conductivity is None and options.mode != "hydrostatic":
            cure = "Add it with its unit, like `conductivity: 1e-7 m/s`"
            raise ground.mistake(f"soil.{index}.conductivity", f"a {options.mode} run needs this key", cure)
        # Nothing flows in a hydrostatic column, so any conductivity serves there.
        if index and ground.soil[index - 1].model_dump(exclude=_PLACE) == layer.model_dump(exclude=_PLACE):
            layers.pop()  # one soil typed as two layers gets one grid, and so the same results
        layers.append(hydrology.Layer(layer.bottom, curve, conductivity or 1.0, ground.crack_depths[index]))
    snow = options.snow if isinstance(options.snow, Snow) else Snow()
    surface = hydrology.Surface(
        vegetation=options.surface.vegetation,
        sealed=options.surface.cover == "sealed",
        ponding=options.surface.ponding,
        suction_limit=options.surface_suction_limit,
        snow=options.snow != "none",
        snow_temperature=snow.temperature,
        melt_factor=snow.melt_factor,
    )
    return hydrology.Column(layers, surface, options.resolution, options.drain_distance, _water_table(ground))


def _water_table(ground: Ground) -> Literal["base", "highest", "measured"]:
    """How firmly the water table is held. A guess is no evidence that the water never stands higher."""
    if not isinstance(ground.groundwater, WaterTable) or any("groundwater" in each.guessed for each in ground.soil):
        return "base"
    return "measured" if ground.groundwater.file else "highest"


def forcing(ground: Ground, inputs: Inputs, *, before_record: bool = False) -> hydrology.Forcing:
    """What drives the column. `before_record` is for spin-up, which must not repeat a leak that has yet to start."""
    table, step = inputs.weather.table, inputs.weather.step / _DAY
    times = pd.DatetimeIndex(table.index)
    rain = table["precipitation"].to_numpy() / 1000 / step
    sources = [
        source
        for source in ground.hydrology.surface.run_on
        if not (before_record and source.start and source.start >= times[0].date())
    ]
    return hydrology.Forcing(
        step=step,
        precipitation=rain,
        evaporation=table["evaporation"].to_numpy() / 1000 / step,
        water_table=None if inputs.water_table is None else inputs.water_table.to_numpy(),
        temperature=table["temperature"].to_numpy() if "temperature" in table else None,
        run_on=_run_on(sources, times, rain) if sources else None,
        day_of_year=_season(ground, times) if ground.hydrology.surface.vegetation else None,
    )


def _run_on(sources: Iterable[RunOn], times: pd.DatetimeIndex, rain: np.ndarray) -> np.ndarray:
    total = np.zeros_like(rain)
    for source in sources:
        active = np.ones(len(times), bool)
        if source.start:
            active &= times >= pd.Timestamp(source.start)
        if source.end:
            active &= times < pd.Timestamp(source.end) + _DAY
        total += active * ((source.rate or 0.0) + (source.area_ratio or 0.0) * rain)
    return total


def _season(ground: Ground, times: pd.DatetimeIndex) -> np.ndarray:
    day = np.asarray(times.day_of_year, dtype=float)
    return (day - 182) % 365 + 1 if (ground.latitude or 0) < 0 else day
