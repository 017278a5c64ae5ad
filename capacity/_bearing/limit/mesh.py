"""One limit analysis: the best mechanism that a mesh holds under a rigid base. Lengths are in widths.

The mesh is a grid of eight-node quadrilaterals with 2 × 2 Gauss points, over half the ground below the base.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from capacity._bearing.limit.cones import Program, banded, general
from capacity._units import Array

LEAST_SLOPE = 0.004  # tan φ; soil with no friction is solved with this much, and priced without it
_NODES = np.array([(-1, -1), (-1, 0), (-1, 1), (0, -1), (0, 1), (1, -1), (1, 0), (1, 1)])
_POINTS = np.array([(-1, -1), (-1, 1), (1, -1), (1, 1)]) / np.sqrt(3)


class Motion(NamedTuple):
    """A mechanism on the grid `x`, `z`. Each array is by Gauss column and row, which halve the grid's cells.

    The net collapse pressure `load` is the sum of `shear` times the strength. `friction` is its derivative by tan φ
    there, and `stretch` by the logarithm of that row's thickness. The footing sinks at a speed of one.
    """

    x: Array
    z: Array
    load: float
    shear: Array
    friction: Array
    stretch: Array
    outward: Array
    downward: Array


def halved(edges: Array) -> Array:
    """The edges of the Gauss points' shares of a grid."""
    return np.interp(np.arange(2 * len(edges) - 1) / 2, np.arange(len(edges)), edges)


def _shape(s: Array, t: Array) -> Array:
    a, b, s, t = *_NODES.T, s[:, None], t[:, None]
    corner = (1 + a * s) * (1 + b * t) * (a * s + b * t - 1) / 4
    return np.asarray(np.where(a * b, corner, np.where(a, (1 + a * s) * (1 - t * t), (1 - s * s) * (1 + b * t)) / 2))


# Each shape function is quadratic along a line of the grid, so a central difference is exact.
_VALUE = _shape(*_POINTS.T)
_BY_X, _BY_Z = (_shape(*(_POINTS + step).T) - _shape(*(_POINTS - step).T) for step in np.eye(2))


def flow(
    x: Array,
    z: Array,
    strength: Array,
    slope: Array,
    *,
    circle: bool,
    rough: bool,
    tolerance: float = 2e-3,
    solver: Callable[[Program, float], tuple[Array, Array]] = banded,
) -> Motion:
    """The mechanism for a `strength` c + σ′v·tan φ and a `slope` tan φ in each Gauss row."""
    i, j = (each.ravel() for each in np.indices((len(x) - 1, len(z) - 1)))
    across, down = 2 * i[:, None] + 1 + _NODES[:, 0], 2 * j[:, None] + 1 + _NODES[:, 1]
    base = (down == 0) & (halved(x)[across] < 0.5 + 1e-9)
    far = (across == across.max()) | (down == down.max())
    fixed = np.stack([far | (base & rough) | (across == 0), far | base], axis=2).reshape(-1, 16)
    # Numbering the nodes along the grid's shorter side keeps the band narrow.
    node = across * 2 * len(z) + down if len(z) <= len(x) else down * 2 * len(x) + across
    names = (2 * node[:, :, None] + np.arange(2)).reshape(-1, 16)
    unknowns = np.full(names.shape, -1)
    unknowns[~fixed] = np.unique(names[~fixed], return_inverse=True)[1]
    pushed = np.stack([0.0 * base, 1.0 * base], axis=2).reshape(-1, 16)

    dx, dz, row = np.diff(x)[i, None], np.diff(z)[j, None], 2 * j[:, None] + (_POINTS[:, 1] > 0)
    radius = x[i, None] + dx * (1 + _POINTS[:, 0]) / 2
    volume = dx * dz / 4 * (8 * radius if circle else np.full_like(radius, 2))  # for a unit of the base's area
    phi = np.arctan(np.maximum(slope, LEAST_SLOPE))[row]
    sin, cos, unit = np.sin(phi), np.cos(phi), float(strength[halved(z)[:-1] < 0.5].mean())
    # Half of each point's volume goes into its strains and half into its price, which keeps both well scaled.
    root = np.sqrt(volume)
    by_x, by_z, hoop = (root[..., None] * each for each in (_BY_X / dx[..., None], _BY_Z / dz[..., None], _VALUE))
    sideways = _rates(by_x, 0 * by_z, hoop / radius[..., None] * circle, sin, circle)
    strain = sideways + _rates(0 * by_x, by_z, 0 * hoop, sin, circle)
    price = root * cos * strength[row] / unit
    program = Program(strain, unknowns, pushed, price.ravel(), 3 * float(np.exp(7 * slope.max())))
    try:
        velocity, stress = solver(program, tolerance)
    except ArithmeticError:
        velocity, stress = general(program, tolerance)

    rate = np.maximum(np.einsum("epk,ek->ep", strain[:, :, 0], velocity), 0)
    excess = stress.reshape(strain.shape[:3]).copy()
    excess[..., 0] -= price
    friction = unit * rate * cos**2 * (excess[..., 0] * cos / sin - price * sin / cos)
    stretch = -unit * np.einsum("epnk,ek,epn->ep", sideways, velocity, excess, optimize=False)
    fields = (
        each.reshape(len(x) - 1, len(z) - 1, 2, 2).transpose(0, 2, 1, 3).reshape(2 * len(x) - 2, -1)
        for each in (rate * root * cos, friction, stretch, velocity[:, ::2] @ _VALUE.T, velocity[:, 1::2] @ _VALUE.T)
    )
    return Motion(x, z, unit * float(np.vdot(rate, price)), *fields)


def _rates(by_x: Array, by_z: Array, hoop: Array, sin: Array, circle: bool) -> Array:
    """E: the dilation over sin φ, the two shears in the plane, and for a circle the area's and the hoop's rates."""
    rates = [((by_x + hoop) / sin[..., None], by_z / sin[..., None]), (by_x, -by_z), (by_z, by_x)]
    if circle:
        rates += [(by_x, by_z), (hoop, 0 * hoop)]
    strain = np.empty((*sin.shape, len(rates), 16))
    for index, (outward, downward) in enumerate(rates):
        strain[:, :, index, ::2], strain[:, :, index, 1::2] = outward, downward
    return strain
