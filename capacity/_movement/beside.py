"""The vertical stress that the other footings of a building add under one, on an elastic half-space (Boussinesq)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from capacity._loads.footing import Footing
from capacity._units import Array

_TABULATED = np.concatenate([[0.0], np.geomspace(0.02, 1000, 110)])  # widths below the base
_STRIP = 100.0  # L/B; a strip, as far down as anything settles
_ABUTTING = 0.01  # m of overlap, which is only the rounding of their places
_NEAR = 6.0  # times its longer side: further off, a base is as good as a point


class Place(NamedTuple):
    """Where a footing's centre lies [m], and the angle [degrees] from x to its width."""

    x: float
    y: float
    direction: float = 0.0


class Loaded(NamedTuple):
    """A footing in its place, with its net pressures [kPa]: that for settlement, and that which lasts."""

    name: str
    footing: Footing
    place: Place
    net: float
    lasting: float


class Plan:
    """The loaded bases of a building as rectangles, in arrays. A circle is the square of its area."""

    def __init__(self, bases: Sequence[Loaded]) -> None:
        self.bases = bases
        footings = [base.footing for base in bases]
        self.centres = np.array([complex(base.place.x, base.place.y) for base in bases])
        self.turns = np.exp(-1j * np.radians([base.place.direction for base in bases]))
        self.is_strip = np.array([footing.shape == "strip" for footing in footings])
        self.widths = np.array([math.sqrt(f.area) if f.shape == "circle" else f.width for f in footings])
        self.lengths = np.where(self.is_strip, _STRIP * self.widths, [f.area for f in footings] / self.widths)
        self.depths = np.array([footing.depth for footing in footings])
        self.pressures = np.array([(base.net, base.lasting) for base in bases])

    def under(self, index: int, depth: Array) -> Array:
        """What all the others add [kPa] on one's axis at each `depth` [m], under each of the two pressures."""
        offset = (self.centres[index] - self.centres) * self.turns
        across, along = np.abs(offset.real), np.abs(offset.imag)
        # A strip has no ends of its own, but it cannot run on through a footing that stands on its line. It stops half
        # way to a pad, and another strip has counted it already, as a part of itself.
        in_line = self.is_strip & (across < (self.widths + self.widths[index]) / 2)
        counted = ~in_line if self.is_strip[index] else np.ones(len(offset), bool)
        if self.is_strip[index]:
            counted |= np.abs((self.turns * np.conj(self.turns[index])).imag) > 0.5
        counted[index] = False
        ends = np.where(in_line, np.minimum(along, self.lengths), self.lengths) / 2
        below = np.maximum(depth - self.depths[:, None], 0.0)
        shares = np.zeros_like(below)
        near = counted & (np.abs(offset) < _NEAR * self.lengths)
        sides = (across + self.widths / 2, across - self.widths / 2), (along + self.lengths / 2, along - ends)
        for x, x_sign in zip(sides[0], (1, -1), strict=True):
            for y, y_sign in zip(sides[1], (1, -1), strict=True):
                shares[near] += x_sign * y_sign * corner_share(x[near, None], y[near, None], below[near])
        far = counted & ~near
        slant = np.abs(offset[far, None]) ** 2 + below[far] ** 2
        cosine = below[far] / np.sqrt(slant)
        shares[far] = (1.5 / np.pi * self.widths * self.lengths)[far, None] * cosine * cosine * cosine / slant
        return np.asarray(self.pressures.T @ np.where(below > 0, shares, 0.0)).clip(0)

    def overlapping(self, index: int) -> list[str]:
        """The names of the pads whose bases share ground with one's. No side of either then parts the two."""
        offset, turn = self.centres - self.centres[index], self.turns * np.conj(self.turns[index])
        cos, sin = np.abs(turn.real), np.abs(turn.imag)
        own, others = self._within[:, [index]], self._within
        shares = ~(self.is_strip | self.is_strip[index])
        for axes, near, far in ((self.turns[index], own, others), (self.turns, others, own)):
            seen = offset * axes
            shares &= np.abs(seen.real) < (near[0] + far[0] * cos + far[1] * sin) / 2 - _ABUTTING
            shares &= np.abs(seen.imag) < (near[1] + far[0] * sin + far[1] * cos) / 2 - _ABUTTING
        return [self.bases[other].name for other in np.flatnonzero(shares).tolist() if other != index]

    @cached_property
    def _within(self) -> Array:
        """The two sides of a rectangle that lies wholly within each base."""
        is_circle = [base.footing.shape == "circle" for base in self.bases]
        return np.asarray(np.array([self.widths, self.lengths]) * np.where(is_circle, math.sqrt(2 / math.pi), 1.0))


def corner_share(x: Array, y: Array, depth: Array) -> Array:
    """σz/p at a `depth` under the corner of a rectangle whose sides `x` and `y` may be negative (Holl 1940)."""
    z = np.maximum(depth, 1e-9)
    slant = np.sqrt(x**2 + y**2 + z**2)
    rest = x * y * z / slant * (1 / (x**2 + z**2) + 1 / (y**2 + z**2))
    return np.asarray((np.arctan(x * y / (z * slant)) + rest) / (2 * np.pi))


@dataclass(frozen=True, eq=False)
class Beside:
    """The neighbours of the footing at `index` in a `plan`. Their stress is worked out when it is first asked for."""

    plan: Plan
    index: int

    @cached_property
    def _table(self) -> tuple[Array, Array]:
        footing = self.plan.bases[self.index].footing
        depth = footing.depth + footing.width * _TABULATED
        return depth, self.plan.under(self.index, depth)

    def stress(self, depth: Array) -> Array:
        """In kPa, at each depth [m] below the ground."""
        return np.asarray(np.interp(depth, self._table[0], self._table[1][0], right=0.0))

    def lasting(self, depth: Array) -> Array:
        """The part of that which lasts."""
        return np.asarray(np.interp(depth, self._table[0], self._table[1][1], right=0.0))

    @property
    def all_lasts(self) -> bool:
        return bool(np.array_equal(*self._table[1]))


def adjacent(places: Sequence[Place]) -> list[tuple[int, int]]:
    """The pairs with no third between them: none in or on the circle that has the two at the ends of a diameter.

    On a grid these are the ends of each beam, and not the diagonals (Gabriel's graph).
    """
    centres = np.array([complex(place.x, place.y) for place in places])
    seen: set[tuple[int, int]] = set()
    for index, centre in enumerate(centres):
        others = np.flatnonzero(centres != centre)
        while len(others):
            nearest = others[np.argmin(np.abs(centres[others] - centre))]
            seen.add((index, int(nearest)))
            back = centre - centres[nearest]
            others = others[((centres[others] - centres[nearest]) * np.conj(back)).real > 1e-6 * abs(back) ** 2]
    return sorted(pair for pair in seen if pair[0] < pair[1] and pair[::-1] in seen)


def facing(places: Sequence[Place], footings: Sequence[Footing]) -> dict[tuple[int, int], float]:
    """The distance [m] straight across from each pad to each strip, wherever along it, with no third between them.

    A strip is as long as it is for its stress. It stops short of a pad on its line, and so never faces that.
    """
    centres = np.array([complex(place.x, place.y) for place in places])
    turns = np.exp(1j * np.radians([place.direction for place in places]))
    is_strip, widths = np.array([f.shape == "strip" for f in footings]), np.array([f.width for f in footings])
    found = {}
    for pad in np.flatnonzero(~is_strip).tolist() if is_strip.any() else ():
        offset = centres - centres[pad]
        across, along = (offset / turns).real, (offset / turns).imag
        off_its_line = np.abs(across) >= (widths + widths[pad]) / 2 - _ABUTTING
        passes = is_strip & off_its_line & (np.abs(along) <= _STRIP * widths / 2)
        nearest = np.where(passes, across * turns, offset)
        for strip in np.flatnonzero(passes).tolist():
            # Two strips on one line are equally near, and neither hides the other.
            thirds = nearest[(nearest != 0) & (np.abs(nearest - nearest[strip]) > _ABUTTING)]
            if ((thirds * np.conj(thirds - nearest[strip])).real > 0).all():
                found[min(pad, strip), max(pad, strip)] = float(abs(across[strip]))
    return found
