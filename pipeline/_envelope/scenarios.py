"""Each scenario as the weather and groundwater to be solved: one case, or one for each of its climate models."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from pipeline._envelope.climate_models import model_weather, seasonal
from pipeline._messages.flags import Flag
from pipeline._model.ingest import Inputs, ingest, with_groundwater
from pipeline._site.groundwater import WaterTable
from pipeline._site.scenarios import OBSERVED, ClimateModel, Scenario
from pipeline._site.site import Site, mistake
from pipeline._weather.record import DAY

STORM_STATES = ("typical", "wet")


@dataclass(frozen=True)
class Case:
    """`inputs` has the scenario's weather, and its water table before any rise. `model` names its climate model.

    The flags of `inputs` are the case's own: only `observed` carries those of the record.
    """

    scenario: Scenario
    inputs: Inputs
    model: str | None = None

    @property
    def name(self) -> str:
        return f"{self.scenario.name}, {self.model}" if self.scenario.models else self.scenario.name

    @property
    def states(self) -> list[str]:
        """A name for each of its results: a storm has one for each antecedent state."""
        return [f"{self.name}, on {state} ground" for state in STORM_STATES] if self.scenario.storm else [self.name]

    def inputs_for(self, site: Site) -> Inputs:
        """The inputs of a member, whose `site` may have a water table of its own."""
        table, water = self.inputs.water_table, self.scenario.groundwater or site.groundwater
        if table is None:
            return self.inputs
        depth = water.depth if isinstance(water, WaterTable) and water.depth is not None else table.to_numpy()
        raised = np.maximum(depth - self.scenario.water_table_rise, 0.0)
        return replace(self.inputs, water_table=pd.Series(raised, table.index))


def cases(site: Site) -> list[Case]:
    """The record first, and then every scenario. All the files are read and checked here, before any solving."""
    observed = ingest(site)
    if (days := len(observed.weather.table) * (observed.weather.step / DAY)) < 360:
        problem = f"an envelope is made of annual minima, and the record has only {days:.0f} days"
        raise mistake(site, "climate", problem, "Give at least a year, and if you can thirty")
    months = site.design.months
    if months and not np.isin(pd.DatetimeIndex(observed.weather.table.index).month, months).any():
        raise mistake(site, "design.months", "no row of the weather is in these months", "Give more months or weather")
    found = [Case(Scenario(name=OBSERVED), observed)]
    for index, scenario in enumerate(site.scenarios):
        if scenario.water_table_rise and observed.water_table is None:
            cure = "Give this scenario `groundwater: {depth: ...}` instead"
            raise mistake(site, f"scenarios.{index}.water_table_rise", "the site has no water table to raise", cure)
        names = [model.name or model.file[0].stem for model in scenario.climate_models]
        if len(set(names)) < len(names):
            names = [f"{number} {name}" for number, name in enumerate(names, 1)]
        models = zip(names, scenario.climate_models, strict=True)
        modelled = [Case(scenario, _inputs(site, scenario, model, observed), name) for name, model in models]
        found += modelled or [Case(scenario, _inputs(site, scenario, None, observed))]
    return found


def _inputs(site: Site, scenario: Scenario, model: ClimateModel | None, observed: Inputs) -> Inputs:
    inputs = Inputs(replace(observed.weather, flags=[], notes=[], sources={}), observed.water_table)
    if scenario.groundwater:
        inputs = with_groundwater(site.model_copy(update={"groundwater": scenario.groundwater}), inputs.weather)
    weather, water, flags = inputs.weather, inputs.water_table, list(inputs.flags)
    if model:
        weather = model_weather(site, scenario, model, observed.weather)
        flags += weather.flags
        if water is not None and water.nunique() > 1:
            message = "The measured water table cannot follow a model's weather, so it takes its mean for each month."
            flags.append(Flag("water_table_by_season", message))
        water = None if water is None else seasonal(water, weather.table.index)
    month = pd.DatetimeIndex(weather.table.index).month.to_numpy() - 1
    table = weather.table.assign(
        precipitation=weather.table["precipitation"] * np.resize(scenario.precipitation_factor, 12)[month],
        evaporation=weather.table["evaporation"] * np.resize(scenario.evaporation_factor, 12)[month],
    )
    result = Inputs(replace(weather, table=table), water, flags, inputs.sources | weather.sources)
    return replace(result, flags=flags + _doubts(site, scenario, result))


def _doubts(site: Site, scenario: Scenario, inputs: Inputs) -> list[Flag]:
    options, storm, water = site.hydrology, scenario.storm, inputs.water_table
    factors = {*scenario.precipitation_factor, *scenario.evaporation_factor}
    other_weather = storm or scenario.climate_models or factors != {1.0}
    deaf = options.mode == "hydrostatic" or options.flux is not None
    doubts = {
        "weather_not_felt": (
            other_weather and (deaf or options.surface.cover == "sealed"),
            "The weather does not reach this ground, which is sealed or has a fixed profile, unless by run-on.",
        ),
        "storm_spread": (
            storm and storm.duration < inputs.weather.step / DAY,
            "The storm is shorter than a row of the weather and is spread over one, so too little of it runs off.",
        ),
        "water_table_at_surface": (
            water is not None and water.min() < scenario.water_table_rise,
            "The rise would lift the water table above the ground, so it is held at the surface.",
        ),
    }
    return [Flag(name, message) for name, (holds, message) in doubts.items() if holds]
