"""The collapse load of the whole profile, for every row of a record. docs/theory/profile.md has the method."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from capacity._bearing.limit.analysis import Analysis
from capacity._bearing.limit.stock import reporting
from capacity._bearing.limit.strengths import Strengths
from capacity._bearing.limit.terms import write
from capacity._ground.layers import layer_under
from capacity._loads.approaches import CHARACTERISTIC, Partial
from capacity._loads.footing import Footing
from capacity._units import Array, Mask
from capacity._working import BLANK, Sheet

__all__ = ["Collapse", "Strengths", "collapse_load", "reporting"]

_WEAKER = 0.97  # a lower layer is to blame once it takes more off the capacity than the method's own error


class Collapse(NamedTuple):
    """By row, the gross `capacity` [kPa] on the effective area, and how the ground fails.

    `layer` is the founding layer, unless the ground fails through a lower one of a weaker soil. `drained` says that
    the analysis in effective stress governs, and `deepest` is the depth [m] below ground that the mechanism reaches.
    """

    capacity: Array
    layer: NDArray[np.int16]
    drained: Mask
    deepest: Array


def collapse_load(
    strengths: Strengths,
    footing: Footing,
    partial: Partial = CHARACTERISTIC,
    analyses: Sequence[bool] = (True, False),
    sheet: Sheet = BLANK,
) -> Collapse:
    """The lowest of the `analyses`, each drained or not, under a vertical load. No factor on resistance is applied."""
    found: Collapse | None = None
    for drained in _distinct(strengths, analyses):
        analysis = Analysis(strengths, footing, partial, drained, len(strengths.soils) - 1)
        layer, deepest = _failure(analysis)
        this = Collapse(analysis.capacity, layer, np.full(len(layer), drained), deepest)
        if sheet:
            write(analysis, float(deepest[0]), sheet.under("Effective stress" if drained else "Total stress"))
        if found is not None:
            lower = this.capacity < found.capacity
            this = Collapse._make(np.where(lower, *map(np.asarray, pair)) for pair in zip(this, found, strict=True))
        found = this
    if found is None:
        raise ValueError("a collapse load needs at least one analysis")
    return found


def _distinct(strengths: Strengths, analyses: Sequence[bool]) -> list[bool]:
    """Where no soil has both strengths, the analyses differ by the water's pressure on the base alone."""
    both = sorted({bool(each) for each in analyses}, reverse=True)
    if strengths.kinds(True) != strengths.kinds(False):
        return both
    return both[:1] if any(strengths.kinds(True)) else both[-1:]


def _failure(analysis: Analysis) -> tuple[NDArray[np.int16], Array]:
    """The layer to blame and the depth reached, from the mechanism that counts for most in each row."""
    ground, base, (shape, blend, _, winners) = analysis.strengths, analysis.footing.depth, analysis.priced[0]
    founding, (part, mechanism) = layer_under(ground.soils, base), winners[0]
    standing = layer_under(ground.layers, base)
    layer, deepest = np.full(len(part), standing, np.int16), np.empty(len(part))
    for place in blend.corners[0][1]:
        rows, (family, edges, _) = part == place, blend.parts[place]
        depth, chosen = base + shape.width * edges, mechanism[rows]
        deepest[rows] = depth[family.cells[chosen]]
        if lower := ground.first[founding + 1 :]:
            ends = np.array([*ground.tops[founding + 1 :], np.inf])
            inside = np.diff(np.clip((ends - depth[:-1, None]) / np.diff(depth)[:, None], 0, 1))
            sheared = np.einsum("mk,kl->ml", family.shear, inside)
            layer[rows] = np.where(sheared.any(axis=1), np.take(lower, sheared.argmax(axis=1)), standing)[chosen]
    if (layer != standing).any():
        layer[analysis.capacity >= _WEAKER * replace(analysis, last=founding).capacity] = standing
    return layer, deepest
