"""How often the draws' 90% interval holds the true lowest capacity, on made-up readings of a known soil.

Each record is two years of De Bilt's weather on grass. The true soil and cover are a texture's, moved at random, and
the fit starts from the texture. Two sensors have an offset, noise, and an error that lasts about three weeks.
An argument gives the number of records.
"""

import sys
import tempfile
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd
import yaml
from scipy.signal import lfilter

import hydrology
import pipeline
from benchmarks.field.records import flow
from capacity.internal import Behaviour
from pipeline._calibrate import fit, job
from pipeline._calibrate.parameters import with_values
from pipeline._model.project import Project

WEATHER = Path(__file__).parents[2] / "data" / "de-bilt.csv"
TEXTURES, DEPTHS, DAYS = ("loam", "silt loam", "sandy loam", "clay loam"), [0.4, 1.0], 730
STRENGTH = {"unit_weight": 19, "plasticity_index": 10, "cohesion": 3, "friction_angle": 29, "modulus": "8 MPa"}
STRENGTH |= {"undrained_strength": 60}
SITE = {
    "climate": {"file": "weather.csv"},
    "groundwater": "free_drainage",
    "footings": [{"name": "F1", "shape": "square", "width": 0.8, "depth": 0.4, "pressure": 75}],
}


def written(folder, layer, surface, **more):
    keys = SITE | {"soil": [{"bottom": 2.5} | STRENGTH | layer], "hydrology": {"surface": surface}} | more
    (folder / "site.yaml").write_text(yaml.safe_dump(keys))
    return pipeline.load_site(folder / "site.yaml")


def true_site(folder, texture, random):
    def moved(value, spread):
        return float(value * np.exp(spread * random.standard_normal()))

    curve, conductivity = hydrology.TEXTURES[texture].retention, hydrology.TEXTURES[texture].conductivity
    retention = {"theta_r": moved(curve.theta_r, 0.2), "theta_s": moved(curve.theta_s, 0.1), "air_entry_head": 0.02}
    retention |= {"alpha": f"{moved(curve.alpha, 0.8)} 1/m", "n": 1 + moved(curve.n - 1, 0.4)}
    surface = {"cover": "grass", "root_depth": moved(0.5, 0.4), "crop_factor": moved(1, 0.15)}
    return written(folder, {"retention": retention, "conductivity": f"{moved(conductivity, 1.3)} m/day"}, surface)


def lowest_capacity(site):
    project, ground = Project.of(site), flow(site)
    whole = project.record(project.own, ground["depth"].values, ground["pressure_head"].values, ground.indexes["time"])
    return Behaviour(whole, project.footings[0].footing).governing.min()


def readings(site, measures, random):
    true = flow(site)[measures].interp(depth=DEPTHS).to_pandas()
    lasting = lfilter([np.sqrt(1 - 0.9**2)], [1, -0.9], random.standard_normal(true.shape), axis=0)
    error = lasting + 0.5 * random.standard_normal(true.shape) + 0.5 * random.standard_normal(len(DEPTHS))
    read = true * np.exp(0.1 * error) if measures == "suction" else true + 0.01 * error
    return read.rename_axis(index="date", columns="depth_m").stack().rename(measures.replace("ion", "ion_kpa"))


def trial(number, folder):
    random = np.random.default_rng(number)
    measures, texture = ("suction", "water_content")[number % 2], TEXTURES[number // 2 % len(TEXTURES)]
    weather = pd.read_csv(WEATHER, comment="#")
    weather[(first := int(365.25 * random.integers(len(weather) // 366 - 2))) : first + DAYS].to_csv(
        folder / "weather.csv", index=False
    )
    true = true_site(folder, texture, random)
    readings(true, measures, random).to_csv(folder / "measured.csv")
    pipeline.calibrate(written(folder, {"texture": texture}, "grass", sensors={"file": "measured.csv"}), folder / "fit")
    fitted, drawn = pipeline.load_site(folder / "fit" / "site.yaml"), pd.read_csv(folder / "fit" / "draws.csv")
    found = np.sort([lowest_capacity(with_values(fitted, keys)) for keys in drawn.to_dict("records")])
    return {"sensors": measures, "true": lowest_capacity(true), "low": found[1], "high": found[-2]}


# One more such draw would lie between the second and the 38th of 39 just nine times in ten.
@patch.object(fit, "DRAWS", 39)
@patch.object(job, "calibration_report", lambda result: "")
def main():
    rows = []
    for number in range(int(sys.argv[1]) if len(sys.argv) > 1 else 48):
        with tempfile.TemporaryDirectory() as scratch:
            rows.append(trial(number, Path(scratch)))
        print(number, *rows[-1].values(), file=sys.stderr)
    print("| sensors | records | truth inside | below (unsafe) | above | median width |\n" + "| --- " * 6 + "|")
    for name, found in pd.DataFrame(rows).groupby("sensors"):
        below, above = (found["true"] < found["low"]).sum(), (found["true"] > found["high"]).sum()
        width = ((found["high"] - found["low"]) / found["true"]).median()
        print(f"| {name} | {len(found)} | {len(found) - below - above} | {below} | {above} | {width:.0%} |")


if __name__ == "__main__":
    main()
