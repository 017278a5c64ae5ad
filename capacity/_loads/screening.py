"""Which combinations can govern bearing. Ten load cases make thousands, and each that is kept costs a solve."""

import numpy as np
from numpy.typing import NDArray

from capacity._units import Array

_FEW = 8  # so many are all solved, unless one plainly outdoes another
_TOLERANCE = 1e-12

# A capacity [kN] goes as A′^a·B′^b·exp(r·B′/L′). These (a, b, r) run from a weak layer far down, which does not feel
# where on the base the load stands, through cohesion and overburden, to the weight of a sand.
_GROUNDS = np.array(
    [(0, 0, 0), (0.35, 0, 0), (0.7, 0, 0), (1, 0, 0.1), (1, 0, 0.45), (1, 0.35, 0.1), (1, 0.7, -0.1), (1, 1, -0.35)]
)
_ATTRACTIONS = (0.0, 10.0, 30.0, 100.0, 300.0)  # c·cot φ [kPa]
_STEEPER = (0.0, 0.5, 1.0)  # added to the exponent of inclination: none for the overburden term, 1 for the weight's
_UNDRAINED = np.geomspace(8, 512, 13)  # cu [kPa]


def may_govern(
    vertical: Array, sideways: Array, eccentricities: Array, effective: tuple[Array, Array, Array]
) -> list[int]:
    """The places of those to solve, the heaviest first. `sideways` has the two horizontal loads, then the moments."""
    horizontal = np.hypot(sideways[0], sideways[1])
    kept = _heaviest_and_lightest(vertical, sideways)
    harms = np.vstack([vertical, horizontal / vertical, eccentricities])
    if len(kept) > _FEW:
        width, ratio, area = (each[kept] for each in effective)
        kept = kept[_worst_on_some_ground(vertical[kept], horizontal[kept], width, ratio, area)]
    return _not_outdone(kept, harms)


def _heaviest_and_lightest(vertical: Array, sideways: Array) -> NDArray[np.intp]:
    """Of those with the same sideways loads. What ground carries is a convex set, so none between is worse."""
    # Unequal weights make one number of the four, which is the same only where they all are.
    key = np.sqrt([2.0, 3.0, 5.0, 7.0]) @ sideways.round(9)
    order = np.lexsort((vertical, key))
    changes = np.diff(key[order]) != 0
    return np.asarray(order[np.append(True, changes) | np.append(changes, True)])


def _worst_on_some_ground(
    vertical: Array, horizontal: Array, width: Array, ratio: Array, area: Array
) -> NDArray[np.intp]:
    """Those that come out worst in the bearing equation, for some soil of the whole range."""
    upright = np.log(vertical) - _GROUNDS @ np.array([np.log(area), np.log(width), ratio])
    losses = [np.zeros_like(vertical)]
    if horizontal.any():
        exponent = (2 + ratio) / (1 + ratio)
        for attraction in _ATTRACTIONS:
            spare = np.log(np.maximum(1 - horizontal / (vertical + area * attraction), _TOLERANCE))
            losses += [-(exponent + more) * spare for more in _STEEPER]
        shear = horizontal / area
        for strength in _UNDRAINED[shear.max() < _UNDRAINED]:
            losses.append(-np.log(1 + np.sqrt(1 - shear / strength)))
    worst = [np.argmax(upright + loss, axis=1) for loss in losses]
    # These two are the first to lose all their capacity, on clay and on sand.
    first = [np.argmax(horizontal / area), np.argmax(horizontal / vertical)]
    return np.unique(np.append(worst, first))


def _not_outdone(places: NDArray[np.intp], harms: Array) -> list[int]:
    """Without those that are no heavier than another, and lean no more, and lie no further off centre."""
    kept: list[int] = []
    for at in places[np.lexsort(-harms[::-1, places])].tolist():
        if not any((harms[:, other] >= harms[:, at] * (1 - _TOLERANCE)).all() for other in kept):
            kept.append(at)
    return kept
