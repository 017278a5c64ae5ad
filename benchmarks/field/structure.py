"""Whether a change to the model's structure predicts the second half of each field record better.

Each change is fitted to the first half, in one more round from the usual fit. `records` says where the data is.
"""

import tempfile
from dataclasses import dataclass, replace
from itertools import pairwise
from unittest.mock import patch

import numpy as np
import pandas as pd

import pipeline
from benchmarks.field.records import modelled, records, scores
from pipeline._calibrate.evidence import gather
from pipeline._calibrate.fit import Misfit, Modelled, Problem, fit
from pipeline._calibrate.parameters import parameters, spelled_site, with_values
from pipeline._model import solve
from pipeline._model.column import column

MACROPORES, DRAINED = 30.0, 0.5  # their conductivity over the soil's, and the suction [kPa] that cuts it by e


@dataclass(frozen=True)
class Cracked:
    """A curve whose conductivity has a second, fast part near saturation."""

    soil: object

    def __getattr__(self, name):
        return getattr(self.soil, name)

    def relative_conductivity(self, suction):
        fast = MACROPORES * np.exp(-np.maximum(suction, 0) / DRAINED)
        return (self.soil.relative_conductivity(suction) + fast) / (1 + MACROPORES)


def cracked_column(ground):
    plain = column(ground)
    layers = [
        replace(each, retention=Cracked(each.retention), conductivity=each.conductivity * (1 + MACROPORES))
        for each in plain.layers
    ]
    return replace(plain, layers=layers)


def fitted(site, evidence, near=None, held="nothing"):
    """The fitted site and its shifts by key. Keys that contain `held` keep their values."""
    instruments, days = evidence.instruments, evidence.fitted
    start = spelled_site(site, instruments)
    free = [each for each in parameters(start, instruments) if held not in each.key]
    problem = Problem(start, free, Modelled(start, evidence.inputs, instruments, days), Misfit(instruments, days))
    first = near and np.array([near[each.key] + 1e-9 * number for number, each in enumerate(free)])
    shifts = fit(problem, lambda news: None, first)
    return problem.site(shifts), {each.key: shift for each, shift in zip(free, shifts, strict=True)}


def split(site, depths, shifts):
    """The site with an interface midway between any two sensors that share a layer, and the shifts of its keys."""
    old = np.array([layer.bottom for layer in site.soil])
    more = [(upper + lower) / 2 for upper, lower in pairwise(depths) if not ((old > upper) & (old < lower)).any()]
    bottoms = sorted([*old, *more])
    parents = old.searchsorted(bottoms)
    soil = tuple(
        site.soil[at].model_copy(update={"bottom": float(end)}) for at, end in zip(parents, bottoms, strict=True)
    )
    moved = {key: shift for key, shift in shifts.items() if not key.startswith("soil.")}
    for index, parent in enumerate(parents):
        own = {key.split(".", 2)[2]: shift for key, shift in shifts.items() if key.startswith(f"soil.{parent}.")}
        moved |= {f"soil.{index}.{name}": shift for name, shift in own.items()}
    return site.model_copy(update={"soil": soil}), moved


def scanned(model, measured):
    """Suction times a ratio that moves between a wetting and a drying curve as the modelled suction turns.

    The ratio is the best for the `measured` days. It does not act back on the flow, so this is a first estimate.
    """
    logs = np.log10(model.clip(1, 1500))
    drying = np.zeros(logs.shape)
    for day, change in enumerate(np.diff(logs, axis=0), 1):
        drying[day] = (drying[day - 1] + change / np.log10(2)).clip(-0.5, 0.5)
    drying = pd.DataFrame(drying, logs.index, logs.columns)
    lacking = np.log10(measured.clip(1, 1500)) - logs
    drying -= drying.where(lacking.notna()).mean()
    slope = np.nansum(lacking * drying) / np.nansum(drying.where(lacking.notna()) ** 2)
    return model * 10 ** (max(slope, 0) * drying)


def trials(site, measured, middle):
    evidence = gather(site, middle)
    usual, shifts = fitted(site, evidence)
    model = modelled(usual, measured)
    yield "usual", model
    yield "plants held", modelled(fitted(site, evidence, shifts, "surface")[0], measured)
    yield "θs held", modelled(fitted(site, evidence, shifts, "theta_s")[0], measured)
    even = with_values(site, {"hydrology.surface.root_distribution": "uniform"})
    yield "even roots", modelled(fitted(even, evidence, shifts)[0], measured)
    with patch("pipeline._calibrate.fit.column", cracked_column), patch.object(solve, "column", cracked_column):
        yield "macropores", modelled(fitted(site, evidence, shifts)[0], measured)
    layered, moved = split(site, measured.columns.get_level_values(1), shifts)
    yield "a layer a sensor", modelled(fitted(layered, evidence, moved)[0], measured)
    if "suction_kpa" in measured:
        yield "scanning", scanned(model, measured[: pd.Timestamp(middle)])


def main():
    with tempfile.TemporaryDirectory() as scratch:
        for name, path, measured, middle in records(scratch):
            later = measured[measured.index > pd.Timestamp(middle)]
            found = trials(pipeline.load_site(path), measured, middle)
            print(f"{name}: RMSE", *(f"{what} {scores(model, later)[0]:.3f};" for what, model in found), flush=True)


if __name__ == "__main__":
    main()
