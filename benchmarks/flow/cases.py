"""Reference cases for the flow solver, and the site files that stand for them.

The folder that UNDERFOOT_DATA names holds `records/NAME.csv` (date, precipitation_mm, evaporation_mm) and
`reference/CASE/`, with `case.json` (soil, base and start), `forcing.csv` (the first years of a record) and
`reference.csv` (a converged run's mean suction from 0.5 to 2 m, and its cumulative fluxes, for each day).
"""

import json
import os
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd
import xarray as xr
import yaml

import pipeline

Array = npt.NDArray[np.float64]
Case = dict[str, Any]

STRENGTH = {
    "unit_weight": 19,
    "cohesion": 5,
    "friction_angle": 28,
    "undrained_strength": 25,
    "plasticity_index": 12,
    "modulus": "8 MPa",
}


def outside(variable: str, what: str) -> Path:
    """The path in an environment variable. Without it, the benchmark says so and ends."""
    if not os.environ.get(variable):
        print(f"Nothing was measured. Set {variable} to {what}.")
        sys.exit(0)
    return Path(os.environ[variable])


def data_folder() -> Path:
    """The records and references, which we may not redistribute."""
    return outside("UNDERFOOT_DATA", "a folder laid out as benchmarks/flow/cases.py describes")


def read_records(rows: int | None = None) -> dict[str, pd.DataFrame]:
    """The weather records, by name: those that give the evaporation."""
    records = {
        path.stem: pd.read_csv(path, comment="#", nrows=rows) for path in sorted(data_folder().glob("records/*.csv"))
    }
    return {name: record for name, record in records.items() if "evaporation_mm" in record}


def read_cases() -> list[tuple[Case, pd.DataFrame, pd.DataFrame]]:
    """Each case with its forcing and its reference."""
    return [
        (json.loads(path.read_text()), *(pd.read_csv(path.with_name(f)) for f in ("forcing.csv", "reference.csv")))  # type: ignore[misc]
        for path in sorted(data_folder().glob("reference/*/case.json"))
    ]


def write_site(folder: Path, weather: pd.DataFrame, soil: list[Case], **sections: Any) -> Path:
    """A site with a 1 m pad at 0.5 m, whose zone is the references'. `sections` replace top-level keys."""
    weather.to_csv(folder / "weather.csv", index=False)
    site = {
        "name": "Benchmark",
        "climate": {"file": "weather.csv"},
        "soil": [layer | STRENGTH for layer in soil],
        "groundwater": {"depth": 4},
        "hydrology": {"initial": "hydrostatic"},
        "footings": [{"name": "F1", "shape": "square", "width": 1, "depth": 0.5, "pressure": 100}],
    }
    (folder / "site.yaml").write_text(yaml.safe_dump(site | sections))
    return folder / "site.yaml"


def write_case(folder: Path, case: Case, weather: pd.DataFrame, resolution: str = "standard") -> Path:
    """The site file of a reference case."""
    soil = [
        {
            "bottom": layer["bottom_m"],
            "retention": {"model": "van_genuchten", "alpha": f"{layer['alpha_per_m']} 1/m"}
            | {key: layer[key] for key in ("theta_r", "theta_s", "n")},
            "conductivity": f"{layer['ks_m_per_day']} m/day",
        }
        for layer in case["layers"]
    ]
    start = case["initial"]
    hydrology = {
        "initial": start if start == "hydrostatic" else {"suction": -9.81 * start["head_m"]},
        "surface_suction_limit": -9.81 * case["min_surface_head_m"],
        "resolution": resolution,
    }
    groundwater = "free_drainage" if case["water_table_m"] is None else {"depth": case["water_table_m"]}
    return write_site(folder, weather, soil, groundwater=groundwater, hydrology=hydrology)


def timed(site: Path, repeats: int = 3) -> tuple[xr.Dataset, float]:
    """The dataset, and the least wall seconds from site file to dataset."""
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        dataset = pipeline.simulate(pipeline.load_site(site))
        seconds.append(time.perf_counter() - start)
    return dataset, min(seconds)


def zone_suction(depth: Array, heads: Array) -> Array:
    """The mean suction [kPa] from 0.5 to 2 m, for each row of heads."""
    centres = np.linspace(0.5, 2.0, 1201)[1::2]
    return np.array([9.81 * np.interp(centres, depth, -row).clip(0).mean() for row in heads])


def error(suction: Array, reference: Array) -> float:
    """The RMS difference over the reference's mean, in per cent."""
    return float(100 * np.sqrt(np.mean((suction - reference) ** 2)) / np.mean(reference))
