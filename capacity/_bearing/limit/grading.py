"""Grids that are fitted to a mechanism: a rough solve shows where the ground shears, and a fine one follows it.

Lengths are in widths.
"""

import math
from typing import NamedTuple, Self

import numpy as np

from capacity._bearing.limit.mesh import Motion, flow, halved
from capacity._units import Array

# The densities below were tuned to give the least load, which is the best, over a spread of grounds at this cost.
_COLUMNS, _ROWS = 13, 8  # of a coarse grid
_CORNER = 0.005  # the elements shrink toward the footing's edge, where the strain is singular, to about this size
_THINNEST = 0.002  # the least that lines on two interfaces lie apart
_SLIP = 0.002  # the thickness of a row in which weak soil can slip along strong
_SEEN, _SHARP = 0.06, 0.4  # the contrast that earns a line, and a row to slip in
_SLIPS = 4
_STILL = 0.003  # the share of the work that lies beyond a mechanism's reach, and is the solver's noise
_TOLERANCE = 4e-3
_EASED = 0.12  # the share of tan φ that more than makes up for a sketch's stiffness
_UNEVEN = 0.1  # the range of tan φ within a mechanism's reach at which it may have a rival
_SHALLOWER = 0.8  # of a mechanism's reach, for a rival to be another mechanism
_ORDER = 1.47  # a mesh's error goes as the size of its elements to this power


class Strata(NamedTuple):
    """The ground under a base: the `strength` c + σ′v·tan φ and `slope` tan φ between `edges`.

    The `interfaces` between soils are among the edges.
    """

    edges: Array
    strength: Array
    slope: Array
    circle: bool
    rough: bool
    interfaces: tuple[float, ...] = ()

    def breaks(self) -> tuple[Array, Array]:
        """The depths of the interfaces and of the three sharpest fronts, and how much stronger it is below each.

        The contrast is a logarithm, and friction counts for more than its own strength, since it confines.
        """
        depth, step = self.edges[1:-1], np.diff(np.log(self.strength))
        chosen = (np.diff(self.slope) != 0) | np.isin(depth, self.interfaces)
        sharpness = np.abs(step) * (depth > 0.015) * ~chosen
        confining = 3 * np.diff(self.slope)
        for at in np.argsort(-sharpness, kind="stable")[:3]:
            chosen[at] |= sharpness[at] > 0.3 and not chosen[max(at - 3, 0) : at + 4].any()
        contrast = np.copysign(np.maximum(np.abs(step + confining), np.abs(confining)), step + confining)
        return depth[chosen], contrast[chosen]

    def between(self, rows: Array) -> tuple[Array, Array]:
        """The mean strength and slope between other edges."""
        strength, slope = (
            np.diff(np.interp(rows, self.edges, np.append(0.0, np.cumsum(each * np.diff(self.edges))))) / np.diff(rows)
            for each in (self.strength, self.slope)
        )
        return strength, slope

    def solve(self, x: Array, z: Array, tolerance: float) -> Motion:
        return flow(x, z, *self.between(halved(z)), circle=self.circle, rough=self.rough, tolerance=tolerance)


class Grading(NamedTuple):
    """Densities of lines: `within` and `without` at stations from the footing's edge, and `down` at those in depth.

    `alive` is near one at the depths that the mechanism may reach, and dies away below them.
    """

    inside: Array
    within: Array
    outside: Array
    without: Array
    deep: Array
    down: Array
    alive: Array

    @classmethod
    def blind(cls, ground: Strata) -> Self:
        """One that reaches as far as any mechanism can."""
        most = float(ground.slope.max())
        inside, outside, deep = _stations(0.5), _stations(12 + 50 * most**2), _stations(float(ground.edges[-1]))
        down, alive = (1 + 0.6 * (deep < 3)) / (0.04 + deep), 1 / (1 + (deep / (2 + 2.5 * most)) ** 4)
        return cls(inside, 1 / (0.03 + inside), outside, 1 / (0.03 + outside), deep, down, alive)

    @classmethod
    def following(cls, ground: Strata, known: Motion, floor: float = math.inf) -> Self:
        """One that is fitted to a `known` mechanism, and goes no deeper than a `floor`."""
        rows, columns = halved(known.z), halved(known.x)
        work = _work(ground, known)
        wide, low = (
            min(3 * np.interp(0.99, np.cumsum(work.sum(axis=axis)), edges[1:]) + 0.5, edges[-1])
            for axis, edges in ((1, columns), (0, rows))
        )
        inside, outside, deep = _stations(0.5), _stations(float(wide) - 0.5), _stations(min(float(low), floor))
        both = np.concatenate([0.5 - inside[:0:-1], 0.5 + outside])
        bulk, alive = _following(work.sum(axis=1), columns, both)
        across = 15 * bulk + alive / (_CORNER + np.abs(both - 0.5)) + 0.25 / (0.5 + both)
        bulk, alive = _following(work.sum(axis=0), rows, deep)
        down = 11 * bulk + alive / (_CORNER + deep) + 0.25 / (0.3 + deep)
        return cls(inside, across[: len(inside)][::-1], outside, across[len(inside) - 1 :], deep, down, alive)

    def grid(self, ground: Strata, fineness: float = 1.0, split: int = 1) -> tuple[Array, Array]:
        """Lines across and down. `split` divides every cell of the same grid into so many each way."""
        return self._across(_COLUMNS * fineness, split), self._down(ground, _ROWS * fineness, split)

    def finer(self, ground: Strata, coarse: Motion, fineness: float = 1.0) -> tuple[Array, Array]:
        """The grid of a `coarse` mechanism with its cells split, but for those beyond its reach."""
        work, lines = _work(ground, coarse), []
        for axis, old, new in zip((1, 0), (coarse.x, coarse.z), self.grid(ground, fineness, 2), strict=True):
            beyond = np.cumsum(work.sum(axis=axis)[::-1])[::-1][::2]
            still = int(np.count_nonzero(beyond > _STILL))
            lines.append(np.concatenate([new[new < old[still] - 1e-9], old[still:][:2]]))
        return lines[0], lines[1]

    def _across(self, cells: float, split: int) -> Array:
        counts = _counted(self.inside, self.within), _counted(self.outside, self.without)
        step = (counts[0][-1] + counts[1][-1]) / cells
        left, right = (
            np.interp(np.linspace(0, count[-1], split * max(round(count[-1] / step), 3) + 1), count, at)
            for count, at in zip(counts, (self.inside, self.outside), strict=True)
        )
        return np.concatenate([[0.0], 0.5 - left[-2:0:-1], 0.5 + right])

    def _down(self, ground: Strata, cells: float, split: int) -> Array:
        """Lines at the density, one on each break that matters, and a thin row on the weak side of the sharpest."""
        depth, contrast = ground.breaks()
        weight = np.abs(contrast) * np.interp(0.8 * depth, self.deep, self.alive) * (depth < 0.9 * self.deep[-1])
        sharp = weight >= max(_SHARP, np.sort(weight)[-_SLIPS:].min(initial=np.inf))
        ends, slips, density = [0.0], [], self.down.copy()
        for at, rise, slipping in zip(*(each[weight > _SEEN] for each in (depth, contrast, sharp)), strict=True):
            ends.append(max(at, ends[-1] + _THINNEST))
            if slipping:
                slips.append(ends[-1] - math.copysign(_SLIP / split, rise))
                density += 0.2 / (0.05 * at + np.abs(self.deep - at))
        ends = [*(each for each in ends if each < 0.95 * self.deep[-1]), self.deep[-1]]
        count = _counted(self.deep, density)
        marks, lines = np.interp(ends, self.deep, count), [np.zeros(1)]
        step = _counted(self.deep, self.down)[-1] / cells
        for start, stop, end in zip(marks, marks[1:], ends[1:], strict=False):
            parts = split * max(math.ceil((stop - start) / step - 0.3), 1)
            lines.append(np.append(np.interp(np.linspace(start, stop, parts + 1)[1:-1], count, self.deep), end))
        z = np.concatenate(lines)
        return np.union1d(z, [at for at in slips if at < z[-1] and np.abs(z - at).min() > 0.9 * _SLIP / split])


class Draft(NamedTuple):
    """A `coarse` mechanism, on the `grading` that follows a `sketch`."""

    ground: Strata
    fineness: float
    sketch: Motion
    grading: Grading
    coarse: Motion

    @classmethod
    def of(cls, ground: Strata, fineness: float = 1.0, sketch: Motion | None = None, floor: float = math.inf) -> Self:
        sketch = sketch or _sketch(ground, fineness)
        grading = Grading.following(ground, sketch, floor)
        return cls(ground, fineness, sketch, grading, ground.solve(*grading.grid(ground, fineness), _TOLERANCE))

    def finished(self) -> tuple[Motion, float]:
        """A fine mechanism, and the logarithm of the factor by which its mesh makes its load too high.

        A sketch is too stiff for friction, and would rather punch down to a clay than fail in the sand above it. So
        if one with less friction fails in another way, both ways are solved, and the lower counts.
        """
        ground, drafts = self.ground, [self]
        deep = _reach(self.sketch, ground)
        if np.ptp(ground.slope[ground.edges[:-1] < deep]) > _UNEVEN:
            rival = _sketch(ground._replace(slope=ground.slope * (1 - _EASED)), self.fineness)
            shallow = _reach(rival, ground)
            if shallow < _SHALLOWER * deep:  # its grid stops short, or a coarse solve would punch through after all
                drafts.append(Draft.of(ground, self.fineness, rival, floor=max(1.3 * shallow, 0.55 * deep)))
        return min((each._split() for each in drafts), key=lambda each: math.log(each[0].load) - each[1])

    def _split(self) -> tuple[Motion, float]:
        """The error is Richardson's extrapolation, from the coarse mechanism."""
        fine = self.ground.solve(*self.grading.finer(self.ground, self.coarse, self.fineness), _TOLERANCE)
        return fine, float(min(max(math.log(self.coarse.load / fine.load), 0), 0.25) / (2**_ORDER - 1))


def _sketch(ground: Strata, fineness: float) -> Motion:
    return ground.solve(*Grading.blind(ground).grid(ground, 1.15 * fineness), 3 * _TOLERANCE)


def _reach(known: Motion, ground: Strata) -> float:
    """The depth above which nearly all of a mechanism's work is done."""
    return float(np.interp(0.97, np.cumsum(_work(ground, known).sum(axis=0)), halved(known.z)[1:]))


def _work(ground: Strata, known: Motion) -> Array:
    """Each Gauss point's share of a mechanism's work, with that of its friction."""
    strength, slope = ground.between(halved(known.z))
    work = known.shear * strength + np.maximum(known.friction, 0) * slope
    return np.asarray(work / work.sum())


def _stations(length: float) -> Array:
    return np.asarray(np.sinh(np.linspace(0, np.arcsinh(length / 1e-3), 600)) * 1e-3)


def _following(work: Array, edges: Array, at: Array) -> tuple[Array, Array]:
    """A density of lines that follows the `work` and sums to one, and a weight that dies away beyond the work."""
    dense = (work / np.diff(edges)) ** 0.5
    middle, beyond = (edges[1:] + edges[:-1]) / 2, np.maximum(1 - np.append(0.0, np.cumsum(work)) - 0.003, 0)
    return np.interp(at, middle, dense) / (dense @ np.diff(edges)), np.interp(at / 1.4, edges, beyond) ** 0.3


def _counted(at: Array, density: Array) -> Array:
    return np.append(0.0, np.cumsum(np.diff(at) * (density[1:] + density[:-1]) / 2))
