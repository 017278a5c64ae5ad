"""What two codes of practice say of shrinkable clay. We have their figures at second hand, and have seen neither."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from capacity._ground.soil import Soil
from capacity._movement.depths import middles
from capacity._units import Array

SHRINKABLE = 10.0  # the least modified plasticity index that NHBC counts
_POTENTIALS = (20.0, 40.0)  # that index, from which a clay's potential is medium and high
_LEAST_DEPTHS = (0.75, 0.9, 1.0)  # m, for low, medium and high potential


class _Line(NamedTuple):
    zone: float  # how many of its mature heights a tree's influence reaches
    at_trunk: tuple[float, float, float]  # the founding depth [m] there, by potential


_LINES = {  # by water demand, and whether the tree is a conifer
    ("high", False): _Line(1.25, (2.5, 3.0, 3.5)),
    ("moderate", False): _Line(0.75, (1.64, 2.0, 2.38)),
    ("low", False): _Line(0.5, (1.2, 1.5, 1.8)),
    ("high", True): _Line(0.6, (2.5, 3.0, 3.4)),
    ("moderate", True): _Line(0.35, (1.6, 2.06, 2.4)),
    ("low", True): _Line(0.35, (1.2, 1.5, 1.8)),  # NHBC has no such tree, so this joins its two neighbours
}

_STORE = 100.0  # mm of water, in Thornthwaite's soil
_ZONES = ((40.0, 1.5), (10.0, 1.8), (-5.0, 2.3), (-25.0, 3.0), (-np.inf, 4.0))  # the least moisture index, and Hs [m]
_SUCTION_CHANGE = 1.2  # pF at the surface
_CRACKED = 0.75  # of Hs
_CLASSES = ((0.02, "S"), (0.04, "M"), (0.06, "H1"), (0.075, "H2"), (np.inf, "E"))  # each up to a movement [m]


class Nearby(NamedTuple):
    """A tree as a footing sees it: its water `demand`, and its `distance` in its own mature heights."""

    demand: str
    conifer: bool
    distance: float

    @property
    def influence(self) -> float:
        """1 at the trunk, falling to 0 at the edge of NHBC's zone."""
        return max(1 - self.distance / _LINES[self.demand, self.conifer].zone, 0.0)


def nhbc_depth(modified_plasticity: float, trees: Sequence[Nearby]) -> float:
    """The founding depth [m] of NHBC Standards 4.2 in a shrinkable clay, with no allowance for a wetter climate."""
    potential = int(np.searchsorted(_POTENTIALS, modified_plasticity, side="right"))
    least = _LEAST_DEPTHS[potential]
    extra = (tree.influence * (_LINES[tree.demand, tree.conifer].at_trunk[potential] - least) for tree in trees)
    return least + max(extra, default=0.0)


def moisture_index(rain: Array, demand: Array) -> float:
    """Thornthwaite's (1948) index from each month's rain and potential evaporation [mm], over whole years."""
    stored = _STORE
    for _ in range(2):  # the first pass only finds the store with which to start
        surplus = deficit = 0.0
        for gain in rain - demand:
            surplus += max(stored + gain - _STORE, 0.0)
            deficit += max(-stored - gain, 0.0)
            stored = min(max(stored + gain, 0.0), _STORE)
    return (100 * surplus - 60 * deficit) / max(float(demand.sum()), 1e-9)


def depth_of_suction_change(moisture: float) -> float:
    """AS 2870's Hs [m], for a climate of this moisture index."""
    return next(depth for least, depth in _ZONES if moisture >= least)


def as2870_movement(layers: Sequence[Soil], reach: float, below: float = 0.0) -> float:
    """AS 2870's ys [m] of the ground `below` a depth, with no tree: Σ α·I·Δu·Δz. Δu falls to nothing at `reach` [m]."""
    bottoms = [layer.bottom for layer in layers[:-1]]
    edges = np.union1d(np.linspace(0, reach, 201), [bottom for bottom in (*bottoms, below) if bottom < reach])
    edges = edges[edges >= below]
    depth = middles(edges)
    index = np.array([layer.shrink_swell_index or 0.0 for layer in layers])[np.searchsorted(bottoms, depth)]
    confined = np.where(depth < _CRACKED * reach, 1.0, 2 - depth / 5)
    return float(np.sum(confined * index * _SUCTION_CHANGE * (1 - depth / reach) * np.diff(edges)))


def as2870_class(movement: float) -> str:
    """The site's class, for a characteristic surface movement [m]."""
    return next(name for most, name in _CLASSES if movement <= most)
