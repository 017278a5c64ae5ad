"""The settlement of `init`'s sand beside Burland and Burbidge's, and a cone's strength beside measured ones.

UNDERFOOT_CONES=tc304-clay-cone.csv python -m benchmarks.ground.correlations
"""

import os
import tempfile
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from capacity.internal import cone_undrained_strength
from pipeline import load_site
from pipeline._ground.estimate.evidence import cautious
from pipeline._ground.formats import read_ground
from pipeline._ground.job import example_weather, site_from_holes
from pipeline._ground.site_file import Setting
from pipeline._model.ingest import ingest
from pipeline._model.project import Project
from pipeline._model.solve import solve_grounds
from pipeline._model.verdict import records

WEATHER = Path(__file__).parents[2] / "data" / "de-bilt.csv"
WIDTHS = (0.6, 1.0, 2.0, 4.0, 8.0, 15.0)  # m
CONE_SCATTER = 0.45


def burland_burbidge(n: float, width: float, pressure: float, overburden: float) -> float:
    """In mm, for a square on normally consolidated sand. The pressure and the overburden are effective."""
    return 1.71 * (pressure - 2 / 3 * overburden) * width**0.7 / n**1.4


def sand_ratios(folder: Path, n: int, water: float, depth: float, net: float) -> Iterator[float]:
    """For each width, on a uniform sand."""
    tests = "".join(f",,,{at},{n},\n" for at in range(1, 30))
    (folder / "log.csv").write_text(f"top,base,description,depth,spt,water\n0,30,SAND,,,{water}\n{tests}")
    found = read_ground(folder / "log.csv")
    weather, setting = example_weather(folder / "weather.csv"), Setting("log", "weather.csv")
    site = yaml.safe_load(site_from_holes(found, [found.choose(None)], setting, weather, is_own=True, named=False))
    del site["uncertainty"]
    site["soil"][-1]["bottom"] = 30
    total, buoyancy = site["soil"][0]["unit_weight"] * depth, 9.81 * max(depth - water, 0)
    pad = {"shape": "square", "depth": depth, "pressure": total + net}
    site["footings"] = [pad | {"name": f"{width:g}", "width": width} for width in WIDTHS]
    (folder / "site.yaml").write_text(yaml.safe_dump(site))
    project = Project.of(load_site(folder / "site.yaml"))
    footings = project.placed(records(project, solve_grounds(project, ingest(project))))
    for width, footing in zip(WIDTHS, footings, strict=True):
        ours = 1000 * float(footing.grounds["site"].movement.total[-1])
        yield ours / burland_burbidge(n, width, total + net - buoyancy, total - buoyancy)


def main() -> None:
    print("| N | water (m) | depth (m) | net (kPa) | ours over Burland and Burbidge's, at widths of", *WIDTHS)
    every = []
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "weather.csv").write_text("\n".join(WEATHER.read_text(encoding="utf-8").splitlines()[:732]))
        for case in product((5, 40), (0.5, 4, 12), (0.5, 1, 2), (75, 300)):
            every += (ratios := list(sand_ratios(Path(folder), *case)))
            print("", *case, " ".join(f"{ratio:.2f}" for ratio in ratios), sep=" | ")
    print(f"From {min(every):.2f} to {max(every):.2f}, with a median of {np.median(every):.2f}")
    if path := os.environ.get("UNDERFOOT_CONES"):
        tests = pd.read_csv(path)[["qt_kpa", "total_stress_kpa", "cu_mobilised_kpa"]].dropna()
        qt, stress, measured = tests.to_numpy().T
        ratios = cone_undrained_strength(qt, stress) * cautious(np.ones(1), CONE_SCATTER) / measured
        print(f"Cone: {len(ratios)} tests, median {np.median(ratios):.2f}, too high in {np.mean(ratios > 1):.0%}")


if __name__ == "__main__":
    main()
