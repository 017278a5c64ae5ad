"""Made-up burst pipes: how soon the sensors raise the footing's alarm, and whether faulty sensors raise it too.

The true ground is the model's own with a leak on its surface, and the sensors read it with noise. The monitor is not
told of the leak. Its alarm lies halfway between the footing's lowest factor of safety with the leak and without.

python -m benchmarks.monitor.leaks
"""

import tempfile
from collections import defaultdict
from datetime import datetime
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from pipeline import load_site
from pipeline._model.ingest import ingest
from pipeline._model.project import Project
from pipeline._model.simulate import assess
from pipeline._model.solve import solve_grounds
from pipeline._monitor.levels import margins
from pipeline._monitor.sensors import compare
from pipeline._sensors.instruments import Instrument

WEATHER = {"file": str(Path(__file__).parents[2] / "data" / "de-bilt.csv"), "start": "2017-01-01", "end": "2018-12-31"}
SOILS = {  # θr, θs, α [1/m], n, conductivity [m/s]
    "till": (0.05, 0.36, 0.3, 1.35, 1e-6),
    "silt": (0.03, 0.46, 0.5, 1.6, 3e-6),
    "loam": (0.08, 0.43, 1.5, 1.4, 3e-6),
}
LEAKS = list(product(("2017-04-10", "2017-07-01", "2018-02-10", "2018-08-01"), (20, 100)))  # start, mm/day
LAYOUTS = {  # the footing is 1 m wide, and its base is at 0.5 m
    "suction at 0.5, 1 and 1.5 m": ("suction", (0.5, 1.0, 1.5), -np.inf),
    "suction at 0.5 and 1.5 m": ("suction", (0.5, 1.5), -np.inf),
    "suction at 0.5 m": ("suction", (0.5,), -np.inf),
    "suction at 1 m": ("suction", (1.0,), -np.inf),
    "suction at 2 m": ("suction", (2.0,), -np.inf),
    "suction over 10 kPa, at 0.5 and 1 m": ("suction", (0.5, 1.0), 10.0),
    "water content at 0.5 and 1 m": ("water_content", (0.5, 1.0), -np.inf),
}
NOISE = {"suction": 1.0, "water_content": 0.005}
SATURATED = {"suction": 0.0, "water_content": 0.5}
CHANCE = np.random.default_rng(0)


def solved(folder, soil, **surface):
    *curve, conductivity = SOILS[soil]
    retention = dict(zip(("theta_r", "theta_s", "alpha", "n"), curve, strict=True))
    layer = {
        "bottom": 5,
        "retention": retention | {"model": "van_genuchten", "alpha": f"{retention['alpha']} 1/m"},
        "conductivity": f"{conductivity} m/s",
        "modulus": "6 MPa",
    } | {"unit_weight": 19.5, "plasticity_index": 12, "cohesion": 5, "friction_angle": 27, "undrained_strength": 25}
    keys = {
        "latitude": 52.1,
        "climate": WEATHER,
        "soil": [layer],
        "groundwater": {"depth": 5},
        "hydrology": {"surface": {"cover": "grass"} | surface},
        "footings": [{"name": "F1", "shape": "square", "width": 1.0, "depth": 0.5, "pressure": 100}],
    }
    (folder / "site.yaml").write_text(yaml.safe_dump(keys))
    project = Project.of(load_site(folder / "site.yaml"))
    inputs = ingest(project)
    return assess(project, inputs, solve_grounds(project, inputs))


def safety(assessed, instruments=()):
    """The factor of safety that sets the footing's level, by day."""
    sensors = compare(assessed.project, instruments, assessed.flows, datetime(2019, 1, 1))
    (footing,) = margins(assessed, sensors, None)
    return pd.Series(footing.present[0].check.value, footing.times)


def read(assessed, layout, fault=None, faulty=0):
    """The layout's instruments, of which one may have a fault."""
    measures, depths, floor = LAYOUTS[layout]
    ground = assessed.dataset
    true = ground["water_content"] if measures == "water_content" else -9.81 * ground["pressure_head"]
    found = []
    for place, depth in enumerate(depths):
        readings = true.interp(depth=depth).to_series()
        readings += CHANCE.normal(0, NOISE[measures], len(readings))
        if fault and place == faulty:
            readings = fault(readings, NOISE[measures], SATURATED[measures])
        limit = 80 if measures == "suction" and floor < 0 else np.inf
        found.append(Instrument("", f"{depth} m", depth, measures, readings.clip(floor, limit), floor, limit))
    return found


def from_day(day, values):
    return lambda readings, *given: readings.where(readings.index < day, values(readings[:day].iloc[-1], *given))


FAULTS = {
    "none": [None],
    "three times the noise": [lambda readings, noise, _: readings + CHANCE.normal(0, 3 * noise, len(readings))],
    "spikes on 3% of days": [lambda readings, _, wet: readings.mask(CHANCE.random(len(readings)) < 0.03, wet)],
    "stops": [lambda readings, *_: readings[:"2018-02-01"]],
    "sticks": [from_day("2018-02-01", lambda last, *_: last)],
    "dies, and reads as saturated": [from_day(day, lambda _, __, wet: wet) for day in ("2018-01-05", "2018-07-01")],
    "the same, with noise": [
        from_day(day, lambda _, noise, wet: wet + CHANCE.normal(0, noise / 3, 730))
        for day in ("2018-01-05", "2018-07-01")
    ],
}


def main(folder):
    delays, false = defaultdict(list), defaultdict(list)
    for soil in SOILS:
        sound = solved(folder, soil)
        lowest, alarms = safety(sound).min(), []
        for start, rate in LEAKS:
            end = pd.Timestamp(start) + pd.Timedelta(days=90)
            leaking = solved(folder, soil, run_on={"rate": f"{rate} mm/day", "start": start, "end": end.date()})
            true = safety(leaking)
            if true.min() > 0.9 * lowest:  # no worse than a wet winter
                continue
            alarms.append(alarm := (true.min() + lowest) / 2)
            for layout in LAYOUTS:
                under = safety(sound, read(leaking, layout)) < alarm
                delays[layout, soil].append((under.idxmax() - (true < alarm).idxmax()).days if under.any() else np.inf)
        for (name, faults), (layout, (_, depths, _)) in product(FAULTS.items(), LAYOUTS.items()):
            for fault, faulty in product(faults, range(len(depths))):
                raised = safety(sound, read(sound, layout, fault, faulty)).min() < max(alarms, default=0)
                false[name, len(depths) > 1] += [raised] * bool(alarms)

    print("| sensors | leaks | alarm within 3 days | later | never | median days after the crossing | earliest |")
    print("| --- " * 7 + "|")
    for layout in LAYOUTS:
        days = np.concatenate([delays[layout, soil] for soil in SOILS])
        counts = f"{len(days)} | {(days <= 3).sum()} | {((days > 3) & (days < np.inf)).sum()} | {np.isinf(days).sum()}"
        print(f"| {layout} | {counts} | {np.median(days):g} | {days.min():g} |")
    print("\n| one sensor's fault, with no leak | false alarms, with other sensors | with no other |")
    print("| --- " * 3 + "|")
    for name in FAULTS:
        print(f"| {name} | " + " | ".join(f"{sum(false[name, n])} of {len(false[name, n])}" for n in (1, 0)) + " |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
