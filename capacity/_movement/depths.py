"""The depths at which the ground's movement is sampled, and the weights that integrate over them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from capacity._compile import compiled
from capacity._ground.layers import slices, weight_between
from capacity._ground.lookup import Lookup, Singles, heads_by_node
from capacity._ground.profile import Profile
from capacity._ground.soil import Soil
from capacity._loads.footing import Footing
from capacity._units import TOUCHING, Array

_CUTS = np.concatenate([[0.0], np.geomspace(0.02, 1e3, 180)])  # widths below the base
_BELOW = 1.5 ** np.arange(1, 8)  # times the column's depth: where the last layer is sampled as it goes on


@dataclass(frozen=True)
class Depths:
    """One layer's `knots` [m]. A quantity is linear between them, and constant below the last layer's last."""

    index: int
    soil: Soil
    knots: Array
    endless: bool

    @classmethod
    def of(cls, layers: Sequence[Soil], nodes: Array, *, endless: bool) -> Iterator[Self]:
        """The profile's `nodes` in each layer, and more where they are sparse. If `endless`, the last layer goes on."""
        for index, top, bottom in slices(layers, 0.0, layers[-1].bottom):
            knots = np.concatenate([[top], nodes[(nodes > top + TOUCHING) & (nodes < bottom - TOUCHING)], [bottom]])
            # On this scale a step of one is 0.1 m at the surface, and grows by a twentieth of the depth.
            scaled = 20 * np.log1p(knots / 2)
            parts = np.ceil(np.diff(scaled) - 1e-9).clip(1)
            if parts.max() > 1:
                places = np.concatenate([[0], np.cumsum(parts)])
                fine = 2 * np.expm1(np.interp(np.arange(places[-1] + 1), places, scaled) / 20)
                fine[places.astype(int)] = knots
                knots = fine
            goes_on = endless and index == len(layers) - 1
            yield cls(index, layers[index], np.append(knots, bottom * _BELOW) if goes_on else knots, goes_on)

    def read(self, law: Lookup, profile: Profile) -> Singles:
        """A law of suction, by knot and row."""
        head = heads_by_node(profile, self.knots)
        return law(head, head)

    def edges(self, footing: Footing) -> Array:
        """The boundaries [m] of thin slices of the layer below the base. There may be none."""
        cuts = footing.depth + footing.width * _CUTS
        edges = np.union1d(self.knots, cuts)
        bottom = cuts[-1] if self.endless else self.knots[-1]
        return np.asarray(edges[(edges >= max(self.knots[0], footing.depth)) & (edges <= bottom)])

    def weights(self, footing: Footing, amount: Callable[[Array], Array]) -> Array:
        """The knots' weights in ∫ quantity·d(amount) below the base. `amount` gives each slice's from the edges."""
        edges = self.edges(footing)
        if len(edges) < 2:
            return np.zeros_like(self.knots)
        return np.asarray(self.shared_out(middles(edges), amount(edges)[None])[0])

    def shared_out(self, depth: Array, amounts: Array) -> Array:
        """`amounts` by case and `depth` [m], each shared between the knots on either side. It is by case and knot."""
        count = len(self.knots)
        place = np.interp(depth, self.knots, np.arange(count))
        upper = np.minimum(place.astype(int), count - 2)
        lower, size = (place - upper) * amounts, len(amounts) * count
        slots = (upper + count * np.arange(len(amounts))[:, None]).ravel()
        found = np.bincount(slots, (amounts - lower).ravel(), size) + np.bincount(slots + 1, lower.ravel(), size)
        return np.asarray(found, float).reshape(-1, count)


def middles(edges: Array) -> Array:
    return (edges[1:] + edges[:-1]) / 2


def net_pressure(layers: Sequence[Soil], footing: Footing) -> float:
    """The mean pressure [kPa] less the weight of the soil that was dug out, and never under zero."""
    return max(footing.pressure - weight_between(layers, 0.0, footing.depth), 0.0)


@compiled
def summed(values: Singles, weights: Array) -> Array:
    """Each row's weighted sum, of values by knot and row. Not by BLAS, whose last digit depends on the other rows."""
    total = np.zeros(values.shape[1])
    for knot in range(len(weights)):
        if weights[knot]:
            for row in range(len(total)):
                total[row] += weights[knot] * values[knot, row]
    return total
