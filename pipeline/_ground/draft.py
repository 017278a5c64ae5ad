"""The ground that a hole shows: its layers, its water, and the depth at which a footing would stand."""

import math
from dataclasses import dataclass, replace
from itertools import groupby
from statistics import geometric_mean, median

from pipeline._ground.estimate.band import FOUNDED, THIN
from pipeline._ground.estimate.evidence import Value
from pipeline._ground.estimate.layers import COLUMN, NATURAL, SEEN, bands, natural_top
from pipeline._ground.estimate.neighbours import continued, near, water_nearby
from pipeline._ground.estimate.values import Layer, estimate
from pipeline._ground.log import Hole, Investigation
from pipeline._messages.errors import InputError

_GUESSED_WATER = 1.0  # m
_DEEPEST_WATER = 200.0  # m


@dataclass(frozen=True)
class Draft:
    """A ground in the making. Its layers gain their `tested_suction` once the weather is known."""

    hole: Hole
    water: Value
    layers: list[Layer]

    @property
    def natural_depth(self) -> float | None:
        """1 m, or just into the natural ground; None if the hole does not reach any."""
        for is_natural, run in groupby(
            (layer.band for layer in self.layers), lambda band: band.nature.origin in NATURAL
        ):
            parts = list(run)
            depth = max(math.ceil(10 * parts[0].top + 1 - 1e-6) / 10, FOUNDED)
            if is_natural and parts[-1].bottom >= depth + THIN / 2:
                return depth
        return None

    @property
    def stiffness(self) -> float:
        """The mean modulus [kPa] of the ground that a pad at the usual depth would load."""
        depths = (FOUNDED + step / 2 + 0.25 for step in range(6))
        under = (next(each for each in self.layers if each.band.bottom > depth) for depth in depths)
        return geometric_mean(max(layer.values["modulus"].number, 1.0) for layer in under)


def is_usable(hole: Hole) -> bool:
    """Whether it describes any ground that a footing could load."""
    tops = [top for top, base, *_ in hole.strata if base - top >= 0.01]
    if hole.cone:
        tops.append(max(float(hole.cone.depth[0]), hole.cone.predrilled))
    return hole.depth >= 0.1 and min(tops, default=COLUMN) < min(COLUMN, hole.depth) - 0.05


def draft(found: Investigation, hole: Hole) -> Draft:
    """The layers and the water table that a hole shows, with what the holes near it add."""
    if not is_usable(hole):
        problem = f"{hole.id} has no strata and no cone readings in its top {COLUMN:g} m"
        raise InputError(found.file, None, problem, "Choose a hole that has: `underfoot ground FILE` lists them")
    water = _water_table(found, hole)
    whole, lender = continued(found, hole, natural_top(hole) + SEEN)
    parts = bands(whole, water.number)
    if lender:
        said = f"below {hole.depth:g} m as in {lender}: "
        parts = [replace(band, source=said + band.source) if band.bottom > hole.depth else band for band in parts]
    return Draft(hole, water, estimate(whole, parts, water.number, near(found, hole)))


def _water_table(found: Investigation, hole: Hole) -> Value:
    """The highest water that was seen. A dry hole proves little, since water enters a clay too slowly to show."""
    others = [other.water for other in found.holes.values() if other.water is not None]
    seen, nearby = hole.water, water_nearby(found, hole)
    if seen is not None and nearby and seen > COLUMN > nearby[0]:
        source = f"from {nearby[1].id[:80]}: this hole met water at {seen:g} m, but may have sealed off more"
        return Value(_rounded(nearby[0]), source)
    if seen is not None and seen > COLUMN > median(others):
        source = f"a guess, from the other holes: this one met water at {seen:g} m, but may have sealed off more"
        return Value(round(median(others), 2), source, guessed=True)
    if seen is not None:
        source = "the highest water strike" if seen in hole.strikes else "the highest level at which water stood"
        is_lower = nearby and nearby[0] < seen - 1
        doubt = f"{nearby[1].id} would put it at {nearby[0]:.3g} m" if nearby and is_lower else "winter's may be higher"
        return Value(_rounded(seen), f"{source}; {doubt}")
    if nearby:
        return Value(_rounded(nearby[0]), f"none is recorded here, so the highest nearby, from {nearby[1].id[:80]}")
    depth = min(round(median(others), 2), _GUESSED_WATER) if others else _GUESSED_WATER
    return Value(depth, "a guess: no water is recorded. If you lower it, raise each `tested_suction`", guessed=True)


def _rounded(depth: float) -> float:
    return min(math.floor(100 * depth + 1e-6) / 100, _DEEPEST_WATER)
