"""Each scenario as the weather and groundwater to be solved: one case, or one for each of its climate models."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from capacity.internal import Reason
from pipeline._envelope.climate_models import model_weather, seasonal
from pipeline._model.ingest import Inputs, ingest, with_groundwater
from pipeline._model.project import Project
from pipeline._site.grounds import OWN, Ground
from pipeline._site.groundwater import WaterTable
from pipeline._site.scenarios import OBSERVED, ClimateModel, Scenario
from pipeline._site.site import Site, mistake
from pipeline._weather import Weather
from pipeline._weather.record import DAY

STORM_STATES = ("typical", "wet")


@dataclass(frozen=True)
class Case:
    """`inputs` have the scenario's weather and, by ground, its water table before any rise.

    Those are for the `grounds` as stated. `model` names the case's climate model. The flags of `inputs` are the case's
    own: only `observed` carries those of the record.
    """

    scenario: Scenario
    inputs: Mapping[str, Inputs]
    grounds: Mapping[str, Ground]
    model: str | None = None

    @property
    def name(self) -> str:
        return f"{self.scenario.name}, {self.model}" if self.scenario.models else self.scenario.name

    @property
    def states(self) -> list[str]:
        """A name for each of its results: a storm has one for each antecedent state."""
        return [f"{self.name}, on {state} ground" for state in STORM_STATES] if self.scenario.storm else [self.name]

    @property
    def own(self) -> Inputs:
        """Those of the site's own ground."""
        return self.inputs[OWN]

    @property
    def weather(self) -> Weather:
        return self.own.weather

    def inputs_for(self, ground: Ground) -> Inputs:
        """The inputs of a member's ground, which may have a water table or a platform of its own."""
        # Trees can give a footing of another size a ground that was not stated. It has the water of one that was.
        alike = (each for each in self.grounds.values() if each.key("groundwater") == ground.key("groundwater"))
        stated = self.grounds.get(ground.name) or next(alike)
        inputs, water = self.inputs[stated.name], _in_scenario(ground, self.scenario).groundwater
        if inputs.water_table is None or water == "free_drainage":
            return replace(inputs, water_table=None)
        if isinstance(water, WaterTable) and water.depth is not None:
            depth = np.full(len(inputs.water_table), water.depth)
        else:
            depth = inputs.water_table.to_numpy() + (ground.raised_by - stated.raised_by)
        raised = np.maximum(depth - self.scenario.water_table_rise, 0.0)
        return replace(inputs, water_table=pd.Series(raised, inputs.water_table.index))


def cases(site: Site) -> list[Case]:
    """The record first, and then every scenario. All the files are read and checked here, before any solving."""
    project = Project.of(site)
    observed = Case(Scenario(name=OBSERVED), ingest(project), project.grounds)
    times = pd.DatetimeIndex(observed.weather.table.index)
    if (days := len(times) * observed.own.step_days) < 360:
        problem = f"an envelope is made of annual minima, and the record has only {days:.0f} days"
        raise mistake(site, "climate", problem, "Give at least a year, and if you can thirty")
    if project.months and not np.isin(times.month, project.months).any():
        raise mistake(site, "design.months", "no row of the weather is in these months", "Give more months or weather")
    found = [observed]
    for index, scenario in enumerate(site.scenarios):
        if scenario.water_table_rise and all(observed.inputs[name].water_table is None for name in project.stood_on):
            cure = "Give this scenario `groundwater: {depth: ...}` instead"
            raise mistake(site, f"scenarios.{index}.water_table_rise", "the site has no water table to raise", cure)
        names = [model.name or model.file[0].stem for model in scenario.climate_models]
        if len(set(names)) < len(names):
            names = [f"{number} {name}" for number, name in enumerate(names, 1)]
        models = zip(names, scenario.climate_models, strict=True)
        modelled = [replace(_case(project, scenario, model, observed), model=name) for name, model in models]
        found += modelled or [_case(project, scenario, None, observed)]
    return found


def _in_scenario(ground: Ground, scenario: Scenario) -> Ground:
    """With the scenario's water table, if it has one. Like any other, that is measured from under a platform."""
    if ground.derived == "trees" and ground.groundwater == "free_drainage":  # no water table is to water a tree
        return ground
    water = scenario.groundwater
    if water and water.depth is not None:
        water = water.model_copy(update={"depth": water.depth + ground.raised_by})
    return replace(ground, groundwater=water) if water else ground


def _case(project: Project, scenario: Scenario, model: ClimateModel | None, observed: Case) -> Case:
    record = replace(observed.weather, flags=[], notes=[], sources={})
    weather = _scaled(model_weather(project.site, scenario, model, observed.weather) if model else record, scenario)

    def inputs(ground: Ground) -> Inputs:
        levels = Inputs(record, observed.inputs[ground.name].water_table)
        if scenario.groundwater:
            levels = with_groundwater(_in_scenario(ground, scenario), record)
        water, flags = levels.water_table, [*levels.flags, *weather.flags]
        if model and water is not None:
            if water.nunique() > 1:
                problem = "The measured water table cannot follow a model's weather, so it takes each month's mean."
                flags.append(Reason("water_table_by_season", problem))
            water = seasonal(water, weather.table.index)
        found = Inputs(weather, water, flags, levels.sources | weather.sources)
        return replace(found, flags=[*flags, *_doubts(ground, scenario, found)])

    return Case(scenario, project.by_ground(inputs), project.grounds)


def _scaled(weather: Weather, scenario: Scenario) -> Weather:
    month = pd.DatetimeIndex(weather.table.index).month.to_numpy() - 1
    table = weather.table.assign(
        precipitation=weather.table["precipitation"] * np.resize(scenario.precipitation_factor, 12)[month],
        evaporation=weather.table["evaporation"] * np.resize(scenario.evaporation_factor, 12)[month],
    )
    return replace(weather, table=table)


def _doubts(ground: Ground, scenario: Scenario, inputs: Inputs) -> Iterator[Reason]:
    options, storm, water = ground.hydrology, scenario.storm, inputs.water_table
    factors = {*scenario.precipitation_factor, *scenario.evaporation_factor}
    other_weather = storm or scenario.climate_models or factors != {1.0}
    is_fixed = options.mode == "hydrostatic" or options.flux is not None
    if other_weather and (is_fixed or options.surface.cover == "sealed"):
        problem = "The weather does not reach this ground, which is sealed or has a fixed profile, unless by run-on."
        yield Reason("weather_not_felt", problem)
    if storm and storm.duration < inputs.weather.step / DAY:
        problem = "The storm is shorter than a row of the weather and is spread over one, so too little of it runs off."
        yield Reason("storm_spread", problem)
    if water is not None and water.min() < scenario.water_table_rise:
        problem = "The rise would lift the water table above the ground, so it is held at the surface."
        yield Reason("water_table_at_surface", problem)
