"""Weather to suction: the hydrology's solvers, chosen and started as the site asks."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import pandas as pd
import xarray as xr

import hydrology
from capacity.internal import Profile, Reason, Weight
from pipeline._messages.errors import RunError
from pipeline._model.column import column, forcing
from pipeline._model.flow_variables import flow_dataset
from pipeline._model.ingest import Inputs
from pipeline._model.project import Project
from pipeline._site.grounds import OWN, Ground
from pipeline._site.hydrology import WINDOW, UniformSuction

_FREEZING = -2.0  # °C, as the mean of a fortnight


@dataclass(frozen=True)
class Flow:
    """The water in one ground through time, and the doubts on it."""

    dataset: xr.Dataset
    flags: list[Reason]

    @property
    def profile(self) -> Profile:
        """Its pressure head by row and depth."""
        return Profile(self.dataset["depth"].values, self.dataset["pressure_head"].transpose("time", "depth").values)


def solve_grounds(project: Project, inputs: Mapping[str, Inputs]) -> dict[str, Flow]:
    """The flow in each ground, by name."""
    return project.by_ground(lambda ground: solve(ground, inputs[ground.name]))


def solve(ground: Ground, inputs: Inputs) -> Flow:
    """Suction, water content and the water balance on every row of the inputs."""
    drive, options = forcing(ground, inputs), ground.hydrology
    settled = True
    if options.mode == "transient":
        state, settled = starting_state(ground, inputs)
        solution = advance(ground, drive, state, inputs.weather.table.index)
    elif drive.water_table is None:
        cure = "Give `groundwater: {depth: ...}`, or use `mode: transient`"
        raise ground.mistake("groundwater", f"a {options.mode} profile hangs from a water table", cure)
    elif options.mode == "steady":
        solution = hydrology.solve_steady(column(ground), drive, window=options.window or WINDOW, flux=options.flux)
    else:
        solution = hydrology.solve_hydrostatic(column(ground), drive)
    return as_flow(ground, inputs, solution, settled)


def starting_state(ground: Ground, inputs: Inputs) -> tuple[hydrology.State, bool]:
    """The state before a transient run's first row, and False if a spin-up did not settle."""
    initial, drive = ground.hydrology.initial, forcing(ground, inputs, before_record=True)
    if isinstance(initial, UniformSuction):
        return hydrology.initial_state(column(ground), drive, initial.suction), True
    if initial == "hydrostatic":
        return hydrology.initial_state(column(ground), drive), True
    try:
        return hydrology.spin_up(column(ground), drive)
    except hydrology.SolverError as error:
        raise _stopped(ground, inputs.weather.table.index[error.row], " during spin-up") from None


def advance(
    ground: Ground, drive: hydrology.Forcing, state: hydrology.State, times: "pd.Index[pd.Timestamp]"
) -> hydrology.Solution:
    """Transient flow from `state` through `drive`, whose rows are labelled by `times`."""
    try:
        return hydrology.solve_transient(column(ground), drive, state)
    except hydrology.SolverError as error:
        raise _stopped(ground, times[error.row]) from None


def _stopped(ground: Ground, time: pd.Timestamp, when: str = "") -> RunError:
    where = when if ground.name == OWN else f"{when} in {ground.name}"
    return RunError(
        f"{ground.path}: the flow solver could not get through {time:%Y-%m-%d %H:%M}{where}, so there is no result. "
        "Check that day's weather and the layers' retention curves."
    )


def as_flow(ground: Ground, inputs: Inputs, solution: hydrology.Solution, settled: bool) -> Flow:
    """A solution of all the inputs' rows as results."""
    flags = solution_doubts(ground, inputs, solution, settled)
    return Flow(flow_dataset(inputs, forcing(ground, inputs), solution, ground.hydrology.mode == "transient"), flags)


def solution_doubts(ground: Ground, inputs: Inputs, solution: hydrology.Solution, settled: bool) -> list[Reason]:
    """The solver's own, and those on how it was used. `settled` is False if a spin-up did not settle."""
    return [*_solver_doubts(solution), *_start_doubts(ground, inputs, settled), *_surface_doubts(ground, inputs)]


def _solver_doubts(solution: hydrology.Solution) -> Iterator[Reason]:
    for code, rows in solution.flags.items():
        weight = Weight.SLIGHT if code == "evaporation_limited" else Weight.PLAIN
        yield Reason(code, hydrology.FLAGS[code], share=float(rows.mean()), weight=weight)


def _follows_a_window(ground: Ground) -> bool:
    """Whether it is a steady profile whose flux is the weather's recent mean."""
    return ground.hydrology.mode == "steady" and ground.hydrology.flux is None


def _start_doubts(ground: Ground, inputs: Inputs, settled: bool) -> Iterator[Reason]:
    options, window = ground.hydrology, ground.hydrology.window or WINDOW
    transient = options.mode == "transient"
    if not settled:
        problem = (
            "The stored water had not settled after 50 repeats of the first year: early results depend on the start."
        )
        yield Reason("spin_up_unsettled", problem)
    if _follows_a_window(ground) and window > inputs.step_days:
        problem = (
            f"In the first {window:g} days the flux is the mean of the days so far, so a low there may come from a "
            "few wet days taken as lasting."
        )
        yield Reason("window_incomplete", problem)
    if (transient or _follows_a_window(ground)) and len(inputs.weather.table) * inputs.step_days < 365:
        problem = (
            "The record is shorter than a year, so it may miss the wet season, and the result depends on the start."
        )
        yield Reason("short_record", problem, weight=Weight.GRAVE)
    if transient and options.initial == "hydrostatic" and inputs.water_table is None:
        problem = "With free drainage there is no hydrostatic state, so the run starts from a suction of 10 kPa."
        yield Reason("start_assumed", problem)


def _surface_doubts(ground: Ground, inputs: Inputs) -> Iterator[Reason]:
    mode, surface, weather = ground.hydrology.mode, ground.hydrology.surface, inputs.weather.table
    plants = surface.vegetation
    if mode != "transient":
        needs_weather = bool(surface.run_on) or surface.cover == "sealed"
        if plants or surface.ponding > 0 or (needs_weather and not _follows_a_window(ground)):
            problem = f"A {mode} profile leaves out some of what this surface does."
            yield Reason("surface_not_modelled", problem, cure="Use the transient mode.")
    elif plants:
        if plants.root_depth > ground.soil[-1].bottom:
            problem = "The roots go deeper than the column, so all their uptake comes from the soil above its base."
            yield Reason("roots_below_column", problem)
        if plants.winter_leaf_area is not None and ground.latitude is None:
            yield Reason("hemisphere_assumed", "The site has no latitude, so the season of leaf is the northern one.")
    if "temperature" in weather:
        cold = weather["temperature"].rolling("14D").mean() < _FREEZING
        if cold.any():
            problem = (
                "A fortnight's mean air temperature is below −2 °C, so the ground may freeze. Frost heave, weakening "
                "on thaw and runoff from frozen ground are not modelled."
            )
            yield Reason("frozen_ground", problem, share=float(cold.mean()), weight=Weight.GRAVE)
