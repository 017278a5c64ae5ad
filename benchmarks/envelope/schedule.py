"""Sizing twenty unlike pads over six layers, by DA1 and forty years of De Bilt: alone, and with 100 draws of friction.

    python -m benchmarks.envelope.schedule [SITE ...]

Site files that are named are timed in place of those two.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import yaml

from benchmarks.commands.run import ROOT, measure

_SAND, _CLAY = {"plasticity_index": 0, "unit_weight": 19}, {"unit_weight": 18.5, "origin": "natural"}
SOIL = [
    _SAND | {"bottom": 0.6, "d60": "0.2 mm", "friction_angle": 29, "modulus": "8 MPa"},
    _SAND | {"bottom": 2.2, "d60": "0.4 mm", "friction_angle": 33, "modulus": "25 MPa"},
    _CLAY
    | {"bottom": 3.4, "liquid_limit": 38, "plasticity_index": 17, "undrained_strength": 85, "friction_angle": 27}
    | {"cohesion": 3, "modulus": "22 MPa", "compressibility": "0.08 m2/MN"},
    _SAND | {"bottom": 5.5, "d60": "0.3 mm", "friction_angle": 34, "modulus": "35 MPa"},
    _CLAY
    | {"bottom": 8, "liquid_limit": 45, "plasticity_index": 22, "undrained_strength": 120, "friction_angle": 25}
    | {"cohesion": 5, "modulus": "40 MPa", "compressibility": "0.05 m2/MN"},
    _SAND | {"bottom": 18, "d60": "8 mm", "friction_angle": 38, "modulus": "70 MPa"},
]
PADS = [
    {"name": f"P{number}", "shape": "square", "width": 2, "depth": (0.9, 1.2)[number % 2], "permanent_load": load}
    | {"variable_load": load / 2, "horizontal_variable_load": load / 25}
    for number, load in enumerate(np.linspace(120, 700, 20).round().tolist(), 1)
]
SITE = {
    "latitude": 52,
    "climate": {"file": str(ROOT / "data" / "de-bilt.csv")},
    "soil": SOIL,
    "groundwater": {"depth": 3},
    "hydrology": {"surface": "grass", "wetting_ratio": 2},
    "footings": PADS,
    "capacity": {"factors": "eurocode7"},
    "design": {"approaches": ["DA1"], "factor_of_safety": 1},
}
FRICTION = {f"soil.{index}.friction_angle": {"distribution": "normal", "cov": 0.08} for index in range(len(SOIL))}
STUDIES = {
    "twenty-pads": SITE,
    "twenty-pads-100-draws": SITE | {"uncertainty": {"samples": 100, "method_error": 0.3, "parameters": FRICTION}},
}


def main() -> None:
    print("| study | seconds | CPU seconds | MB of the largest process |\n" + "| --- " * 4 + "|")
    with tempfile.TemporaryDirectory() as scratch:
        for name, site in STUDIES.items():
            Path(scratch, f"{name}.yaml").write_text(yaml.safe_dump(site), encoding="utf-8")
        for path in [Path(each).resolve() for each in sys.argv[1:]] or [Path(scratch, f"{n}.yaml") for n in STUDIES]:
            seconds, cpu, memory = measure(ROOT, ["envelope", str(path), "--out", scratch, "--direct"])
            print(f"| {path.stem} | {seconds:.0f} | {cpu:.0f} | {memory:.0f} |", flush=True)


if __name__ == "__main__":
    main()
