"""What the grid and the time steps cost a small footing, in suction and published capacity, bare and under plants.

Each resolution is set beside a run with about seven times the standard nodes, and far shorter steps, for the first
year of each record. A cell gives the median over the soils and records, then the worst, in per cent.
"""

import tempfile
from itertools import product
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
import pandas as pd

import pipeline
from benchmarks.flow.cases import Array, error, read_records, write_site
from hydrology._grid import SCALES
from hydrology._richards.march import CONTROLS, Control

FOOTINGS = [(0.1, 0.0), (0.3, 0.0), (0.5, 0.0), (1.0, 0.0), (0.3, 0.5), (0.6, 0.5), (1.0, 0.5)]  # width, depth
TILL = {"model": "van_genuchten", "theta_r": 0.05, "theta_s": 0.38, "alpha": "0.3 1/m", "n": 1.35}
SOILS: list[dict[str, Any]] = [{"texture": name} for name in ("sand", "sandy loam", "loam", "clay")]
SOILS.append({"retention": TILL, "conductivity": "0.02 m/day"})


def run(folder: Path, weather: pd.DataFrame, soil: dict[str, Any], surface: str, resolution: str) -> Array:
    """Suction and capacity, by footing and day."""
    footings = [
        {"name": f"F{number}", "shape": "square", "width": width, "depth": depth, "pressure": 50}
        for number, (width, depth) in enumerate(FOOTINGS)
    ]
    options = {"initial": "hydrostatic", "surface": surface, "resolution": resolution}
    sections = {"hydrology": options, "footings": footings, "capacity": {"profile": False}}
    site = write_site(folder, weather, [{"bottom": 4, **soil}], **sections)
    dataset = pipeline.simulate(pipeline.load_site(site))
    return np.stack([dataset[name].to_numpy().T for name in ("average_suction", "governing_capacity")], axis=1)


def errors(found: Array, converged: Array) -> list[float]:
    """In the suction (RMS), the lowest capacity, that on the weakest twentieth of the days, and that on any day."""
    (suction, capacity), (true_suction, true_capacity) = found, converged
    off, weakest = 100 * np.abs(capacity / true_capacity - 1), true_capacity <= np.quantile(true_capacity, 0.05)
    lowest = 100 * abs(capacity.min() / true_capacity.min() - 1)
    return [error(suction, true_suction), lowest, off[weakest].max(), off.max()]


def compare(folder: Path, weather: pd.DataFrame, soil: dict[str, Any], surface: str) -> Array:
    """The errors by resolution and footing."""
    with patch.dict(SCALES, fine=0.15), patch.dict(CONTROLS, fine=Control(2e-6, 2e-4, 0.05, 0.2)):
        converged = run(folder, weather, soil, surface, "fine")
    return np.array([list(map(errors, run(folder, weather, soil, surface, each), converged)) for each in SCALES])


def main() -> None:
    records = list(read_records(365).values())
    print("| surface | width, depth (m) | suction, RMS | lowest capacity | weakest 5% of days | any day ", end="")
    print("| fine: suction | fine: any day |\n" + "| --- " * 8 + "|")
    with tempfile.TemporaryDirectory() as folder:
        for surface in ("bare", "grass"):
            found = np.array([compare(Path(folder), *case) for case in product(records, SOILS, [surface])])
            for number, (width, depth) in enumerate(FOOTINGS):
                columns = [*found[:, 0, number].T, *found[:, 1, number, [0, -1]].T]
                cells = " | ".join(f"{np.median(each):.1f}, {each.max():.1f}" for each in columns)
                print(f"| {surface} | {width:g}, {depth:g} | {cells} |")


if __name__ == "__main__":
    main()
