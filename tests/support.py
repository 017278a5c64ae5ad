"""Small site and weather files, and the command as a user runs it."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pandas as pd
import xarray as xr
import yaml

ROOT = Path(__file__).parents[1]
COMMAND = [sys.executable, "-c", "from pipeline._cli.app import main; main()"]

LOAM = {
    "bottom": 4,
    "retention": {"model": "van_genuchten", "theta_r": 0.078, "theta_s": 0.43, "alpha": "3.6 1/m", "n": 1.56},
    "conductivity": "0.25 m/day",
    "unit_weight": 19,
    "cohesion": 5,
    "friction_angle": 28,
    "undrained_strength": 25,
    "plasticity_index": 12,
    "modulus": "8 MPa",
    "poisson": 0.3,
}
PAD = {"name": "F1", "shape": "square", "width": 1.0, "depth": 0.5, "pressure": 100}


def de_bilt(days):
    """The first days of the example's weather."""
    return pd.read_csv(ROOT / "data" / "de-bilt.csv", nrows=days, comment="#")


def write_site(folder, weather=None, **sections):
    """A site file in `folder`, with its weather (400 real days unless given). `sections` replace top-level keys."""
    (de_bilt(400) if weather is None else weather).to_csv(folder / "weather.csv", index=False)
    site = {
        "name": "Test",
        "climate": {"file": "weather.csv"},
        "soil": [LOAM],
        "groundwater": {"depth": 4},
        "footings": [PAD],
    }
    path = folder / "site.yaml"
    path.write_text(yaml.safe_dump(site | sections, sort_keys=False, allow_unicode=True), encoding="utf-8")
    return path


def assessed(site, depth=None, head=None):
    """A run with no files. Pressure heads [m], a row for each of the weather's first days, stand in for the flow's."""
    from pipeline._model.ingest import ingest
    from pipeline._model.project import Project
    from pipeline._model.simulate import assess
    from pipeline._model.solve import Flow, solve_grounds

    project = Project.of(site)
    inputs = ingest(project)
    flows = solve_grounds(project, inputs)
    if head is not None:
        flow = flows["site"].dataset.isel(time=slice(len(head))).interp(depth=depth)
        flows = {"site": Flow(flow.assign(pressure_head=flow["pressure_head"].copy(data=head)), [])}
    return assess(project, inputs, flows)


def flag_names(results):
    return {flag["name"] for flag in json.loads(results.attrs["flags"])}


def assert_stored(stored, results):
    """What was read from `results.nc` is these results: the profiles to single precision, and the rest exactly."""
    profiles = [name for name, values in results.items() if values.dims == ("time", "depth")]
    rounded = results.assign({name: results[name].astype("float32") for name in profiles})
    xr.testing.assert_equal(stored.drop_vars("time_bounds", errors="ignore"), rounded)


def underfoot(*arguments, env=None, **options):
    """Run the command in a process of its own."""
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, env=os.environ | (env or {}), **options)
