"""Studies run in this process, and made-up weather for them."""

import json

import numpy as np
import pandas as pd
from support import LOAM, de_bilt, write_site

from pipeline import load_site
from pipeline._envelope import results
from pipeline._envelope.job import solve
from pipeline._envelope.study import Study

TILL = LOAM | {
    "bottom": 2.5,
    "retention": {"theta_r": 0.05, "theta_s": 0.36, "alpha": "0.3 1/m", "n": 1.6},
    "conductivity": "0.1 m/day",
}
WHOLE = {"capacity": {"profile": True}}
STILL = {"mode": "hydrostatic"}
# With the water table at the surface, MTSA gives a square 5.14 × 1.2 × cu + 19 × 0.5, whatever its width.
FLOODED = {"groundwater": {"depth": 0}, "hydrology": STILL, "capacity": {"methods": ["mtsa"], "profile": False}}
FLOODED_CAPACITY = 5.14 * 1.2 * 25 + 9.5


def site_file(folder, years=4, weather=None, **sections):
    """By the published methods, which cost little, unless the `sections` have `WHOLE`."""
    weather = de_bilt(round(365.25 * years)) if weather is None else weather
    usual = {"soil": [TILL], "groundwater": {"depth": 4}, "capacity": {"profile": False}}
    return write_site(folder, weather, **usual | sections)


def study(folder, *arguments, **sections):
    return results_of(site_file(folder, *arguments, **sections))


def envelope_of(path, where=1, progress=lambda *_: None):
    prepared = Study.of(load_site(path))
    return results.results_of(prepared, solve(prepared, path.parent / "out", where, progress))


def results_of(*arguments):
    return envelope_of(*arguments).dataset


def flag_names(dataset):
    return {flag["name"] for flag in json.loads(dataset.attrs["flags"])}


def uncertain(samples, **parameters):
    """The `uncertainty` section for keys of the first layer."""
    return {"samples": samples, "parameters": {f"soil.0.{key}": law for key, law in parameters.items()}}


def lognormal(cov):
    return {"distribution": "lognormal", "cov": cov}


def showers(first, years, seed, wet=0.5, scale=5.0):
    """Daily rain [mm] that falls on a share of the days, in exponential amounts."""
    days, random = pd.date_range(f"{first}-01-01", f"{first + years - 1}-12-31"), np.random.default_rng(seed)
    return pd.Series((random.random(len(days)) < wet) * random.exponential(scale, len(days)), days)
