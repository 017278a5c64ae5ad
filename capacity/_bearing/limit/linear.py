"""A circle on clay whose strength is a straight line in depth, for which a few mechanisms serve every line."""

from functools import cache

import numpy as np

from capacity._bearing.limit.pricing import least, shares, summed
from capacity._bearing.limit.solve import Base, Mechanism, Nodes, solve
from capacity._units import Array

_RISES = (-0.65, -0.4, 0, 1.2, 3, 7, 16, 45, 200)  # of the strength in one diameter, over that at the base
_LEVEL = 1.4  # diameters, below which a strength that falls is solved as level


def circle(start: Array, rise: Array, thickness: float, diameter: float, *, rough: bool) -> Array:
    """The net collapse pressure [kPa], for a strength of `start` [kPa] at the base that grows by `rise` [kPa/m].

    A strength that falls levels off at the depth `thickness` [m].
    """
    end, depth = start + rise * thickness, thickness * np.arange(3.0)
    strength = np.array([start, end, np.maximum(end, end + rise * thickness)], np.float32)
    kernels = [(shares(depth, diameter * each.edges) * each.shear[:, None]).sum(axis=0) for each in _mechanisms(rough)]
    return least(summed(np.array(kernels, np.float32), strength), np.ones(len(kernels), np.float32)).astype(float)


@cache
def _mechanisms(rough: bool) -> list[Mechanism]:
    column = Nodes(_LEVEL * np.arange(3.0), np.zeros(3))
    lines = (np.maximum(1 + rise * column.depth, min(1 + rise * _LEVEL, 1)) for rise in _RISES)
    return [solve(column, Base(1.0, True, rough), line) for line in lines]
