"""The mechanism of one day's ground under a base of one width."""

from contextlib import AbstractContextManager
from functools import cache, lru_cache
from typing import NamedTuple, cast

import numpy as np
from threadpoolctl import ThreadpoolController

from capacity._bearing.limit.grading import Draft, Strata
from capacity._bearing.limit.mesh import LEAST_SLOPE, Motion, halved
from capacity._bearing.limit.outline import outline
from capacity._bearing.limit.pricing import shares
from capacity._units import Array

_CELLS = np.append(0, np.geomspace(0.002, 24, 200))  # widths below the base; no mechanism goes deeper
_TAIL = 0.002  # the share of a mechanism's work that is taken for the solver's noise, and cut from its deep end
_REMEMBERED = 1024  # mechanisms, so that a record that is built again costs no solves
_WEAKEST = 1e-4  # of the mean strength: the solver needs a little everywhere


class Nodes(NamedTuple):
    """Nodes at a `depth` [m] below a base, with tan φ at each. An interface has two, and the first may lie above."""

    depth: Array
    slope: Array


class Mechanism(NamedTuple):
    """Between `edges` [m below the base], the net collapse pressure for a unit of strength (`shear`).

    It was solved for tan φ = `slope` there. `friction` is the derivative of the pressure's logarithm by that, and
    `widening` its derivative by the logarithm of the width. `outline` draws it, in widths. `day` holds the depths [m]
    of the nodes and the strengths [kPa] that it was solved on.
    """

    edges: Array
    shear: Array
    slope: Array
    friction: Array
    widening: float
    outline: Array
    day: Array

    def change(self, column: Nodes) -> Array:
        """How much more friction a column has than was solved for."""
        return np.asarray((shares(column.depth, self.edges) * column.slope).sum(axis=1) - self.slope)

    def kernel(self, column: Nodes) -> Array:
        """The net collapse pressure for a unit of strength at each of a column's nodes."""
        factor = np.exp((self.friction * self.change(column)).sum())
        return np.asarray(factor * (shares(column.depth, self.edges) * self.shear[:, None]).sum(axis=0))


class Base(NamedTuple):
    """A strip or a circle, and its `width` [m]."""

    width: float
    circle: bool
    rough: bool


def solve(column: Nodes, base: Base, strength: Array) -> Mechanism:
    """The mechanism for a `strength` [kPa] at each node. The latest are remembered, by all that they depend on."""
    return _solve(np.array([*column, strength], float).tobytes(), base)


def probe(column: Nodes, base: Base, strength: Array) -> Mechanism:
    """The same on a coarse mesh, for a third of the cost. It has about the right shape, but too high a load."""
    return _probe(np.array([*column, strength], float).tobytes(), base)


@lru_cache(maxsize=_REMEMBERED)
def _solve(given: bytes, base: Base) -> Mechanism:
    with one_thread():
        draft = _draft(given, base)
        return _reduced(given, base, draft.ground, *draft.finished())


@lru_cache(maxsize=_REMEMBERED)
def _probe(given: bytes, base: Base) -> Mechanism:
    with one_thread():
        draft = _draft(given, base)
        return _reduced(given, base, draft.ground, draft.coarse, 0.0)


@lru_cache(maxsize=16)  # a day that is solved has most often just been probed
def _draft(given: bytes, base: Base) -> Draft:
    depth, slope, strength = np.frombuffer(given).reshape(3, -1)
    return Draft.of(_ground(depth / base.width, slope, strength, base.circle, base.rough))


def _reduced(given: bytes, base: Base, ground: Strata, flow: Motion, error: float) -> Mechanism:
    """A flow summed across, less its mesh's `error` and the trace of friction that clay was solved with."""
    rows = halved(flow.z)
    mean, slope = ground.between(rows)
    shear, friction = flow.shear.sum(axis=0), flow.friction.sum(axis=0) / flow.load
    error += (friction * np.maximum(LEAST_SLOPE - slope, 0)).sum()
    work, bare = (np.cumsum(each[::-1])[::-1] / each.sum() for each in (shear * mean, shear))
    reach = int(np.count_nonzero((work >= _TAIL) | (bare >= 3 * _TAIL)))
    shear = shear[:reach] * flow.load / (shear * mean)[:reach].sum() * np.exp(-error)
    widening, day = -float(flow.stretch.sum() / flow.load), np.frombuffer(given).reshape(3, -1)[::2]
    edges = base.width * rows[: reach + 1]
    return Mechanism(edges, shear, slope[:reach], friction[:reach], widening, outline(flow, base.circle), day)


def _ground(depth: Array, slope: Array, strength: Array, circle: bool, rough: bool) -> Strata:
    """From values at nodes, whose `depth` is in widths, to cells."""
    interfaces = depth[1:][(np.diff(depth) == 0) & (depth[1:] > 0) & (depth[1:] < 0.9 * _CELLS[-1])]
    apart = (np.abs(_CELLS[:, None] - interfaces) > 0.005 * interfaces).all(axis=1)
    edges = np.union1d(_CELLS[apart], interfaces)
    mean = shares(depth, edges) @ strength
    weakest = _WEAKEST * max(float(mean[edges[1:] < 1].mean()), 1e-3)
    slopes = slope[np.searchsorted(depth, edges[:-1], "right") - 1]
    return Strata(edges, np.maximum(mean, weakest), slopes, circle, rough, tuple(interfaces))


_controller = cache(ThreadpoolController)


def one_thread() -> AbstractContextManager[object]:
    """The matrices are small, so a BLAS's own threads only spin.

    Some libraries take a limit only from the thread that first set one, and others keep one for each thread. So it is
    set both by the thread that starts a search and by each that solves.
    """
    return cast(AbstractContextManager[object], _controller().limit(limits=1, user_api="blas"))
