"""Tests weighed into one cautious value for a layer."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from hydrology.internal import Array
from pipeline._ground.estimate.band import Band

ELSEWHERE = "of this stratum nearby"
_MANY = 10  # results
_UPPER = 3.0  # m of a layer, which is what a footing on it loads


@dataclass(frozen=True)
class Value:
    """`scatter` is its rule's coefficient of variation, and `depths` are those of its tests [m]."""

    number: float
    source: str
    scatter: float = 0.0
    guessed: bool = False
    depths: tuple[float, ...] = ()


@dataclass(frozen=True)
class Evidence:
    """One kind of test, as what it gives by depth. `source` has `{n}`, `{s}` and `{at}` for their count and depths.

    `offset` [m] leads from a test's stated depth to the soil that it tries.
    """

    depths: Array
    numbers: Array
    source: str
    scatter: float
    offset: float = 0.0


def guess(number: float, scatter: float = 0.0) -> Value:
    return Value(number, "a guess from the description", scatter, guessed=True)


def cautious(numbers: Array, scatter: float) -> float:
    """Half a standard deviation below the mean, in logarithms. Few tests count as at least the rule's `scatter`."""
    logs = np.log(numbers)
    if len(logs) >= _MANY:  # a cone feels the next layer before it meets it, and those few readings are no scatter
        logs = logs.clip(*np.quantile(logs, (0.15, 0.85)))
    return math.exp(logs.mean() - 0.5 * max(logs.std(ddof=1) if len(logs) > 1 else 0.0, scatter))


def within(band: Band, evidence: Evidence, *, own: bool) -> Evidence:
    """The tests that speak for a layer: its `own` alone, or also those across the water table."""
    depths = evidence.depths + evidence.offset
    rows = np.zeros(len(depths), bool)
    for top, bottom in band.spans:
        rows |= (depths >= top) & (depths < bottom)
    if own:
        rows &= (depths >= band.top) & (depths < band.bottom)
    return replace(evidence, depths=evidence.depths[rows], numbers=evidence.numbers[rows])


def said(evidence: Evidence) -> str:
    """Where a value is from, in words."""
    depths = evidence.depths
    where = f"at {depths[0]:g} m" if depths.min() == depths.max() else f"at {depths.min():.4g} to {depths.max():.4g} m"
    return evidence.source.format(n=len(depths), s="s" * (len(depths) > 1), at=where)


def best(band: Band, ranked: Iterable[Evidence]) -> Value | None:
    """The cautious value from the best kind of test in the layer; or from its upper part, if that is weaker."""
    kinds = list(ranked)

    def first(part: Band, own: bool) -> Value | None:
        for each in (within(part, kind, own=own) for kind in kinds):
            if len(each.depths):
                return Value(cautious(each.numbers, each.scatter), said(each), each.scatter, False, tuple(each.depths))
        return None

    whole = first(band, True) or first(band, False)
    upper = first(replace(band, bottom=min(band.bottom, max(band.top, 1.0) + _UPPER)), True)
    if whole and upper and upper.number < whole.number:
        return replace(upper, source=f"{upper.source}; its top is weaker than the rest")
    return whole


def listed(results: Iterable[tuple[float, float]], source: str, scatter: float = 0.0) -> Evidence:
    """Pairs of a depth and a number, as evidence."""
    depths, numbers = np.array(list(results), dtype=float).reshape(-1, 2).T
    return Evidence(depths, numbers, source, scatter)


def nearest(band: Band, results: Iterable[tuple[float, float]], source: str) -> Evidence:
    """The layer's own results, or else those from the rest of its strata."""
    every, band = listed(results, source), replace(band, spans=band.strata)
    return own if len((own := within(band, every, own=True)).depths) else within(band, every, own=False)
