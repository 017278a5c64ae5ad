"""`run` on a building of many placed pads with ten load cases: `python -m benchmarks.commands.building [PADS ...]`.

No two pads have the same loads, so none shares another's work. The weather is the whole 40 years of De Bilt.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

WEATHER = Path(__file__).parents[2] / "data" / "de-bilt.csv"
SITE = """
name: Warehouse
latitude: 52
climate: {{file: "{weather}"}}
soil:
  - {{name: made ground, bottom: 1.2, origin: fill, d60: 0.3 mm, plasticity_index: 0, unit_weight: 18,
     friction_angle: 28, modulus: 5 MPa}}
  - {{name: gravel, bottom: 8.3, d60: 16 mm, plasticity_index: 0, unit_weight: 19, friction_angle: 36, modulus: 45 MPa}}
  - {{name: clay, bottom: 20, origin: natural, liquid_limit: 78, plasticity_index: 51, fines: 99 %, unit_weight: 19.5,
     undrained_strength: 130, friction_angle: 22, cohesion: 5, modulus: 45 MPa, compressibility: 0.05 m2/MN}}
groundwater: {{depth: 3.1}}
hydrology: {{surface: grass}}
load_cases: {{G1: permanent, G2: permanent, Q1: imposed, Q2: imposed, Q3: imposed, S: snow,
  W1: wind, W2: wind, W3: wind, W4: wind}}
footings: {{file: reactions.csv, shape: square, depth: 1.5, thickness: 0.7}}
capacity: {{factors: eurocode7}}
design: {{approaches: [DA1], factor_of_safety: 1}}
"""
# The usual vertical load of each case, and the spread of its horizontal loads and moments [kN and kN·m].
CASES = {"G1": (350, 5), "G2": (100, 2), "Q1": (150, 5), "Q2": (80, 3), "Q3": (40, 2), "S": (25, 1)}
CASES |= {"W1": (60, 20), "W2": (-60, 20), "W3": (40, 20), "W4": (-40, 20)}


def write_site(folder: Path, pads: int) -> Path:
    """Pads of four widths on a grid of 7.5 m by 6 m."""
    random, lines = np.random.default_rng(0), ["Column,X (m),Y (m),Width (m),Load case,N,Hx,Hy,Mx,My"]
    for pad in range(pads):
        row, place = divmod(pad, round(pads**0.5))
        width = random.choice([1.6, 2.0, 2.5, 3.0])
        for case, (vertical, spread) in CASES.items():
            loads = [vertical * width / 2 * random.uniform(0.6, 1.4), *random.uniform(-spread, spread, 4)]
            lines.append(f"P{pad + 1},{7.5 * place},{6 * row},{width},{case}," + ",".join(f"{x:.1f}" for x in loads))
    (folder / "reactions.csv").write_text("\n".join(lines) + "\n")
    (folder / "site.yaml").write_text(SITE.format(weather=WEATHER.as_posix()))
    return folder / "site.yaml"


def measure(pads: int) -> str:
    """A row of the table, from an empty cache."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        command = [sys.executable, "-m", "pipeline", "run", str(write_site(folder, pads)), "--direct"]
        empty = os.environ | {"UNDERFOOT_CACHE": str(folder / "cache")}
        job = subprocess.Popen([*command, "--out", str(folder / "out")], stdout=subprocess.DEVNULL, env=empty)
        _, status, used = os.wait4(job.pid, 0)
        if status:
            sys.exit(f"The run of {pads} pads failed.")
        sizes = [(folder / "out" / file).stat().st_size / 1e6 for file in ("results.nc", "series.csv", "report.html")]
    cells = [pads, used.ru_utime + used.ru_stime, used.ru_maxrss / 1024, *sizes]
    return "| " + " | ".join(f"{cell:.0f}" for cell in cells) + " |"


if __name__ == "__main__":
    print("| pads | CPU (s) | memory (MB) | results.nc (MB) | series.csv (MB) | report.html (MB) |")
    for count in map(int, sys.argv[1:] or (20, 200)):
        print(measure(count), flush=True)
