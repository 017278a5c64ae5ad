"""A hole cut into bands that are each of one soil and one firmness: by its strata and their tests, or by its cone."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from statistics import geometric_mean

import numpy as np

from capacity.internal import behaviour_index, cone_undrained_strength
from hydrology.internal import WATER_WEIGHT
from pipeline._ground.estimate.band import DRIVE, FOUNDED, Band
from pipeline._ground.estimate.counts import counts
from pipeline._ground.estimate.description import PEAT, STRENGTH_PER_BLOW, UNLOGGED, Nature, nature
from pipeline._ground.log import SPT_LENGTH, Cone, Hole, Result, Stratum

_SLICE = 0.25  # m of a cone's readings
_UNLIKE = 2.0  # the ratio of two tests that parts a stratum
_NEAR = 0.75  # m, within which a better test overrules a worse one
_UNTESTED = 2.0  # m: a test says nothing of ground that is further above it
_UNTESTED_IF_UNIFORM = 3.5  # m, where the log gives the whole stratum one firmness
_YIELDING = {"sand": 1000.0, "silt": 2000.0}  # kPa: under this resistance a soil may fail undrained
_WEIGHT = 17.0  # kN/m³, before the soil is known


def slices(hole: Hole, end: float, water: float) -> list[Band]:
    """The ground from the surface to `end`, with no gap."""
    found = [piece for band in _strata(hole, end) for piece in _parted(hole, _classified(hole, band))]
    for at, (above, band, below) in enumerate(zip(found, found[1:], found[2:], strict=False), 1):
        silent = band.thickness <= 1 and not band.nature.state and not _firmness(hole, band)
        kinds = {(each.nature.fine, each.nature.origin) for each in (above, band, below)}
        if silent and kinds == {(False, "")} and _firmness(hole, above) and _firmness(hole, below):
            found[at] = replace(band, blows=min(above.blows, below.blows))
    logged = found[-1].bottom if found else 0.0
    if hole.cone and logged < end:  # by itself, or pushed on from the foot of a pit
        deeper = [band for band in _from_cone(hole.cone, end, water) if band.bottom > logged]
        found += [replace(deeper[0], top=logged), *deeper[1:]]
    return found


def _strata(hole: Hole, end: float) -> Iterator[Band]:
    """Where strata overlap, the weakest is taken."""
    strata = list(hole.strata)
    if strata and hole.depth < hole.tested_depth <= hole.depth + SPT_LENGTH + 0.1:  # a last test, at the foot
        strata[-1] = strata[-1]._replace(base=max(strata[-1].base, hole.tested_depth))
    elif strata and hole.depth < hole.tested_depth:
        strata.append(Stratum(hole.depth, hole.tested_depth, ""))
    strata = [each._replace(top=round(each.top, 2), base=min(round(each.base, 2), end)) for each in strata]
    kinds = [(each, nature(each.description, made=each.made)) for each in strata if each.top < end]
    for top, bottom in pairwise(sorted({0.0, *(depth for each, _ in kinds for depth in (each.top, each.base))})):
        here = [(kind, each.description) for each, kind in kinds if each.top <= top and bottom <= each.base]
        described = [each for each in here if each[1]] or here
        kind, text = min(described, key=lambda each: each[0].blows, default=(UNLOGGED, "no stratum is logged"))
        yield Band(top, bottom, kind, kind.blows, text or "not described", ((top, bottom),), ((top, bottom),))


def _within(hole: Hole, band: Band, kind: str) -> list[Result]:
    return [each for each in hole.tests[kind] if band.top <= each.depth < band.bottom]


def _classified(hole: Hole, band: Band) -> Band:
    """The laboratory has the last word on whether a soil is fine."""
    kind = band.nature
    limits, fines = ([value for _, value in _within(hole, band, name)] for name in ("plasticity_index", "fines"))
    if limits and kind.soil in ("silt", "soil"):
        kind = replace(kind, fine=max(limits) > 0)
    elif kind.origin != "rock" and max(limits, default=0) >= 8:
        kind = replace(kind, fine=True) if (max(fines) >= 35 if fines else "clayey" in band.source.lower()) else kind
    if kind.soil in ("soil", "silt") and any(_within(hole, band, name) for name in ("triaxial", "vane")):
        kind = replace(kind, fine=True)
    return replace(band, nature=kind)


def _cone_blows(qt: float, depth: float, fine: bool) -> float:
    strength = float(cone_undrained_strength(qt, _WEIGHT * depth))
    return max(strength / STRENGTH_PER_BLOW if fine else qt / 400, 0.5)


def _firmness(hole: Hole, band: Band) -> list[tuple[float, float]]:
    """The band's tests by depth, each as an N. Of two that are near each other, the better kind is kept."""
    kind, cone = band.nature, []
    for top in np.arange(band.top, band.bottom, 2 * _SLICE).tolist() if hole.cone else ():
        assert hole.cone
        bottom = min(top + 2 * _SLICE, band.bottom)
        if (rows := (hole.cone.depth >= max(top, hole.cone.predrilled)) & (hole.cone.depth < bottom)).any():
            cone.append(((top + bottom) / 2, _cone_blows(float(np.median(hole.cone.qt[rows])), top, kind.fine)))
    blows = [(depth + DRIVE, n or 0.0) for depth, n, _ in counts(hole, band)]
    triaxials, vanes, penetrometers = (
        [(depth, cu / STRENGTH_PER_BLOW) for depth, cu in hole.tests[name] if kind.fine]
        for name in ("triaxial", "vane", "penetrometer")
    )
    kept: list[tuple[float, float]] = []
    for tests in (triaxials, cone, blows, vanes, penetrometers):
        inside = [(depth, max(n, 0.5)) for depth, n in tests if band.top <= depth < band.bottom]
        kept += [each for each in inside if all(abs(each[0] - depth) > _NEAR for depth, _ in kept)]
    return sorted(kept)


def _parted(hole: Hole, band: Band) -> Iterator[Band]:
    """A stratum, parted where its tests change: a mean would hide a weak top, or soft ground under a crust."""
    tests = _firmness(hole, band)
    if not tests or band.nature.soil == "peat":
        yield band
        return
    runs = [[tests[0]]]
    for depth, n in tests[1:]:
        if depth - runs[-1][-1][0] >= 0.2 and any(abs(math.log(n / m)) > math.log(_UNLIKE) for _, m in runs[-1]):
            runs.append([])
        runs[-1].append((depth, n))
    blows = [geometric_mean(n for _, n in run) for run in runs]
    edges = [band.top]
    for (upper, lower), (first, second) in zip(pairwise(runs), pairwise(blows), strict=True):
        # The stronger test keeps the ground that is near it, and the weaker has the rest.
        margin = min((lower[0][0] - upper[-1][0]) / 2, _NEAR)
        edges.append(round(upper[-1][0] + margin if first > second else lower[0][0] - margin, 2))
    is_uniform = band.nature.state and not re.search("(?i)becoming|with depth", band.source)
    if (
        tests[0][0] > max(band.top, FOUNDED) + (_UNTESTED_IF_UNIFORM if is_uniform else _UNTESTED)
        and band.nature.blows < blows[0]
    ):
        edges.insert(1, round(tests[0][0] - _NEAR, 2))
        blows.insert(0, band.nature.blows)
    for (top, bottom), each in zip(pairwise([*edges, band.bottom]), blows, strict=True):
        yield replace(band, top=top, bottom=bottom, blows=each, spans=((top, bottom),))


def _from_cone(cone: Cone, end: float, water: float) -> Iterator[Band]:
    stress = _WEIGHT * cone.depth
    index = behaviour_index(cone.qt, cone.friction, stress, stress - WATER_WEIGHT * np.maximum(cone.depth - water, 0))
    for top, bottom in pairwise([*np.arange(0, max(end - 0.1, 0.01), _SLICE).tolist(), end]):
        rows = (cone.depth >= max(top, cone.predrilled)) & (cone.depth < bottom)
        if not rows.any() or cone.qc.max() <= 0:
            yield Band(top, bottom, UNLOGGED, UNLOGGED.blows, "the cone has no readings")
            continue
        qt, known = max(float(np.median(cone.qt[rows])), 10.0), rows & np.isfinite(index)
        if known.any():
            ic, ratio = float(np.median(index[known])), 100 * float(np.median(cone.friction[known])) / qt
            soil = "peat" if ic > 3.6 or (ratio > 5 and qt < 1500 and ic > 2.6) else "clay" if ic > 2.6 else "sand"
            soil = "silt" if soil == "sand" and ic > 2.3 else soil
        else:
            soil = "sand" if qt > 5000 else "clay"
        if qt < _YIELDING.get(soil, 0.0):
            soil, fine = "silt", True
        else:
            fine = soil in ("peat", "clay")
        blows = _cone_blows(qt, top, fine)
        kind = PEAT if soil == "peat" else Nature(soil, fine, min(blows, 30))
        source = "by the cone's behaviour index" if known.any() else "by the cone's resistance alone"
        yield Band(top, bottom, kind, blows, source, ((top, bottom),), ((top, bottom),))
