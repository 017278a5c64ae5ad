"""Weather to suction: the hydrology's solvers, chosen and started as the site asks."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd
import xarray as xr

import hydrology
from capacity.internal import Reason
from pipeline._messages.errors import RunError
from pipeline._model.column import column, forcing
from pipeline._model.flow_flags import solution_flags
from pipeline._model.flow_variables import flow_dataset
from pipeline._model.ingest import Inputs
from pipeline._model.project import Project
from pipeline._site.grounds import OWN, Ground
from pipeline._site.hydrology import WINDOW, UniformSuction


@dataclass(frozen=True)
class Flow:
    """The water in one ground through time, and the doubts on it."""

    dataset: xr.Dataset
    flags: list[Reason]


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
    flags = solution_flags(ground, inputs, solution, settled)
    return Flow(flow_dataset(inputs, forcing(ground, inputs), solution, ground.hydrology.mode == "transient"), flags)
