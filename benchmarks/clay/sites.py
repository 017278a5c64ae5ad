"""A clay under one of the weather records, and how it moves beneath any depth."""

import json
import tempfile
from pathlib import Path

import numpy as np

import capacity
import pipeline
from benchmarks.flow.cases import data_folder
from capacity.internal import Behaviour
from pipeline._model.ingest import ingest
from pipeline._model.project import Project
from pipeline._model.solve import solve_grounds
from pipeline._model.verdict import records

LATITUDES = {"de-bilt": 52, "heathrow": 51.5, "tunis": 37}
CLAY = {
    "bottom": 10,
    "liquid_limit": 70,
    "plasticity_index": 45,
    "fines": 90,
    "conductivity": "1e-9 m/s",
    "unit_weight": 19,
    "undrained_strength": 120,
    "modulus": "24 MPa",
}
WALL = {"name": "wall", "x": 0, "y": 0, "shape": "strip", "width": 0.6, "depth": 1, "pressure": 50}


def project(weather, clay=None, **sections):
    """`weather` is a record's name, or a file. `clay` changes the layer's keys."""
    file = data_folder() / "records" / f"{weather}.csv" if weather in LATITUDES else weather
    site = {
        "latitude": LATITUDES.get(weather, 47.5),
        "climate": {"file": str(Path(file).resolve())},
        "soil": [CLAY | (clay or {})],
        "groundwater": {"depth": 8},
        "hydrology": {"surface": "grass", "wetting_ratio": 2},
        "footings": [WALL],
    }
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "site.yaml").write_text(json.dumps(site | sections), encoding="utf-8")
        return Project.of(pipeline.load_site(Path(folder, "site.yaml")))


def solved(job):
    """The record of each ground that the wall stands on."""
    return list(records(job, solve_grounds(job, ingest(job))).values())


def movement(record, depth):
    """The shrinkage by row, and the greatest heave on wetting, of a base at this depth [mm]."""
    found = Behaviour(record, capacity.Footing(shape="strip", width=0.6, depth=depth, pressure=1.0)).movement
    if found.shrink_swell is None:
        return np.zeros(len(found.counted)), 0.0
    return 1000 * found.shrink_swell, 1000 * float(found.potential_heave.max())
