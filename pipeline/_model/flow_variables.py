"""The hydrology's solution as the named variables of the results, in the units that users read."""

import numpy as np
import xarray as xr

import hydrology
from hydrology.internal import WATER_WEIGHT
from pipeline._model.ingest import Inputs

_PROFILES = {
    "pressure_head": ("m", "pore-water pressure head, negative under suction"),
    "suction": ("kPa", "matric suction"),
    "saturation": ("1", "degree of saturation"),
    "water_content": ("1", "volumetric water content"),
}
_AMOUNTS = {
    "precipitation": "precipitation in the interval",
    "potential_evaporation": "potential evaporation in the interval",
    "run_on": "water from roofs and leaks in the interval",
    "interception": "precipitation caught by leaves in the interval",
    "runoff": "runoff in the interval",
    "infiltration": "infiltration in the interval",
    "evaporation": "evaporation from the soil in the interval",
    "transpiration": "uptake by roots in the interval",
    "drainage": "drainage out of the base in the interval",
    "storage": "water in the column",
    "ponding": "water standing on the surface",
    "snow": "water lying as snow",
    "mass_balance_error": "gain in stored water less the net inflow, cumulative",
}
_STATES = ("storage", "ponding", "snow", "mass_balance_error")
_GIVEN = ("precipitation", "potential_evaporation", "run_on", "mass_balance_error")


def flow_dataset(
    inputs: Inputs, forcing: hydrology.Forcing, solution: hydrology.Solution, transient: bool
) -> xr.Dataset:
    """Profiles and amounts through time. Only a transient run has a water balance to be in error."""
    table = inputs.weather.table
    suction = solution.pressure_head * -WATER_WEIGHT
    profiles = {
        "pressure_head": solution.pressure_head,
        "suction": np.maximum(suction, 0.0, out=suction),
        "saturation": solution.saturation,
        "water_content": solution.water_content,
    }
    amounts = {name: 1000 * getattr(solution, name) for name in _AMOUNTS if name not in _GIVEN}
    inflow = amounts["infiltration"] - amounts["evaporation"] - amounts["transpiration"] - amounts["drainage"]
    error = amounts["storage"] - 1000 * solution.initial_storage - inflow.cumsum()
    amounts |= {
        "precipitation": table["precipitation"].to_numpy(copy=True),
        "potential_evaporation": table["evaporation"].to_numpy(copy=True),
        "run_on": np.zeros(len(table)) if forcing.run_on is None else 1000 * forcing.step * forcing.run_on,
        "mass_balance_error": error if transient else np.zeros(len(table)),
    }
    variables = {
        name: xr.Variable(("time", "depth"), profiles[name], {"units": units, "long_name": text})
        for name, (units, text) in _PROFILES.items()
    }
    variables |= {
        name: xr.Variable("time", amounts[name], {"units": "mm", "long_name": text}) for name, text in _AMOUNTS.items()
    }
    for name in _AMOUNTS.keys() - _STATES:
        variables[name].attrs["cell_methods"] = "time: sum"
    variables["weather_filled"] = xr.Variable(
        "time",
        table["filled"].to_numpy(np.int8),
        {"units": "1", "long_name": "1 where missing weather was filled", "cell_methods": "time: maximum"},
    )
    time = {"standard_name": "time", "axis": "T", "comment": "the start of the row; states are those at its end"}
    depth = {"standard_name": "depth", "axis": "Z", "units": "m", "positive": "down"}
    return xr.Dataset(variables, {"time": ("time", table.index, time), "depth": ("depth", solution.depth, depth)})
