"""Pressure head that is linear between nodes, and its exact integrals over a range of depth."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from capacity._units import TOUCHING, WATER, Array, Mask

FAR = 2.0**16  # m, below any zone or mesh
_TRACE = 1e-12  # m of head: soil that is above the water, and so not buoyant, and yet has no suction
_DRAWN_DOWN = 1e-3  # m of head, under that of water at rest: more than any rounding
_CELLS = 24  # at least this many, where a function of suction is integrated over a range
_GAUSS = {0.5 - math.sqrt(0.15): 5 / 18, 0.5: 8 / 18, 0.5 + math.sqrt(0.15): 5 / 18}  # place in a cell: weight


@dataclass(frozen=True)
class Profile:
    """`head` [m] by row and by `depth` [m]. Below its last node the water is taken to be at rest."""

    depth: Array
    head: NDArray[Any]

    @classmethod
    def submerged(cls, bottom: float) -> Self:
        """The water table at the ground surface."""
        return cls(np.array([0.0, bottom]), np.array([[0.0, bottom]]))

    @classmethod
    def conventional(cls, water_table: float) -> Self:
        """Water at rest below the depth `water_table` [m], which may be infinite, and no suction above it."""
        level = min(water_table, FAR / 2)
        if level <= 0:
            return cls.submerged(FAR)
        return cls(np.array([0.0, level, FAR]), np.array([[-_TRACE, -_TRACE, FAR - level]]))

    def row(self, row: int) -> "Profile":
        """One of the rows."""
        return Profile(self.depth, self.head[row : row + 1])

    def head_at(self, depth: float) -> Array:
        """The head [m] of each row at one depth."""
        if depth >= self.depth[-1]:
            return np.asarray(self.head[:, -1].astype(float) + (depth - float(self.depth[-1])))
        i = max(int(np.searchsorted(self.depth, depth, side="right")) - 1, 0)
        upper = self.head[:, i].astype(float)
        part = (depth - self.depth[i]) / (self.depth[i + 1] - self.depth[i])
        return np.asarray(upper + part * (self.head[:, i + 1] - upper))

    def suction_at(self, depths: Array, cap: float = math.inf) -> Array:
        """The suction [kPa] by row and depth, held between zero and `cap`."""
        place = np.interp(depths, self.depth, np.arange(len(self.depth)))
        upper = np.minimum(place.astype(int), len(self.depth) - 2)
        head = self.head[:, upper] * (upper + 1 - place) + self.head[:, upper + 1] * (place - upper)
        return np.asarray(np.clip(-WATER * (head + np.maximum(depths - self.depth[-1], 0)), 0, cap))

    def water_table(self, bottom: float) -> Array:
        """The depth [m] at which water at rest on the pressure at a column's `bottom` would stand, by row."""
        return bottom - self.head_at(bottom)

    def filled_to_table(self) -> "Profile":
        """The same, but no drier than water at rest beneath the water table that the pressure at its base implies."""
        level = self.water_table(float(self.depth[-1]))
        first = max(int(np.searchsorted(self.depth, level.min())) - 1, 0)
        at_rest = self.depth[first:].astype(self.head.dtype) - level.astype(self.head.dtype)[:, None]
        drawn = (at_rest >= 0) & (self.head[:, first:] < at_rest - _DRAWN_DOWN)
        if not drawn.any():
            return self
        drawn[:, :-1] |= drawn[:, 1:]  # the node above as well, or its suction would reach down past the table
        head = self.head.copy()
        np.maximum(head[:, first:], at_rest, out=head[:, first:], where=drawn)
        return Profile(self.depth, head)

    def span(self, top: float, bottom: float) -> "Span":
        """The profile between two depths."""
        first, last = np.searchsorted(self.depth, (top + TOUCHING, bottom - TOUCHING))
        last = max(first, last)
        knots = np.concatenate(([top], self.depth[first:last], [bottom]))
        tension = np.empty((len(self.head), len(knots)))
        tension[:, 0], tension[:, -1] = self.head_at(top), self.head_at(bottom)
        tension[:, 1:-1] = self.head[:, first:last]
        tension *= -WATER
        return Span(knots, tension)


@dataclass(frozen=True)
class Span:
    """`tension` [kPa] by row and knot: the suction before any limit, negative where the pore pressure is positive."""

    knots: Array
    tension: Array

    @property
    def thickness(self) -> float:
        return float(self.knots[-1] - self.knots[0])

    @property
    def weights(self) -> Array:
        """The trapezoid rule's, which sum to the thickness."""
        half = np.diff(self.knots) / 2
        return np.asarray(np.append(half, 0) + np.append(0, half))

    def exceeds(self, level: float) -> Mask:
        """The rows in which the suction passes `level` anywhere."""
        rows = np.zeros(len(self.tension), bool)
        rows[np.flatnonzero(self.tension > level + 1e-6) // len(self.knots)] = True
        return rows

    def mean(self, cap: float) -> Array:
        """The mean of the suction, held between zero and `cap`."""
        return self._integral(cap, np.ones_like(self.knots)) / self.thickness

    def centroid(self, cap: float) -> Array:
        """The suction at the depth of the centroid of the suction diagram."""
        area, moment = (self._integral(cap, arm) for arm in (np.ones_like(self.knots), self.knots - self.knots[0]))
        depth = self.knots[0] + np.divide(moment, area, out=np.zeros_like(area), where=area > 0)
        cell = np.clip(np.searchsorted(self.knots, depth) - 1, 0, len(self.knots) - 2)
        rows = np.arange(len(cell))
        upper, lower = self.tension[rows, cell], self.tension[rows, cell + 1]
        part = (depth - self.knots[cell]) / np.diff(self.knots)[cell]
        return np.asarray(np.clip(upper + part * (lower - upper), 0, cap))

    def ends(self, cap: float) -> Array:
        """The suction at the top and at the bottom, as two rows."""
        return np.clip(self.tension[:, [0, -1]].T, 0, cap)

    def endpoints(self, cap: float) -> Array:
        """Half the sum of the suction at the top and at the bottom."""
        return np.asarray(self.ends(cap).mean(axis=0))

    def submerged_share(self) -> Array:
        """The share of the thickness in which the pore pressure is zero or positive."""
        wet = self.tension <= 0
        if not wet.any():
            return np.zeros(len(wet))
        rows, cell, upper, lower = self._crossings(0.0)
        beyond_half = (-np.minimum(upper, lower) / np.abs(upper - lower) - 0.5) * np.diff(self.knots)[cell]
        length = np.einsum("tk,k->t", wet, self.weights) + np.bincount(rows, beyond_half, len(wet))
        return np.asarray(length / self.thickness)

    def samples(self, cap: float) -> tuple[Array, Array]:
        """Suctions, and weights that sum to one in each row, with which to average any function of suction.

        Each cell has three Gauss points in the part of it that lies between zero and the cap. What lies outside goes
        to two last samples, at zero and at the cap, so that neither kink costs any accuracy.
        """
        parts = np.ceil(np.diff(self.knots) * (_CELLS / self.thickness) - 1e-9).astype(int).clip(1)
        cell = np.repeat(np.arange(len(parts)), parts)
        place = np.arange(len(cell)) - np.repeat(np.cumsum(parts) - parts, parts)
        share = (np.diff(self.knots) / parts / self.thickness)[cell]
        rise = (np.diff(self.tension) / parts)[:, cell]
        upper = self.tension[:, cell] + place * rise
        least, spread = np.minimum(upper, upper + rise), np.maximum(np.abs(rise), 1e-12)
        wet, capped = np.clip(-least / spread, 0, 1), np.clip(1 + (least - cap) / spread, 0, 1)
        low, high = np.clip(least, 0, cap), np.clip(least + np.abs(rise), 0, cap)
        between = (1 - wet - capped) * share
        limits = np.broadcast_to([0.0, cap], (len(low), 2))
        outside = np.column_stack([np.einsum("tk,k->t", part, share) for part in (wet, capped)])
        suction = np.hstack([*(low + point * (high - low) for point in _GAUSS), limits])
        return suction, np.hstack([*(weight * between for weight in _GAUSS.values()), outside])

    def _integral(self, cap: float, arm: Array) -> Array:
        """∫ suction · arm dz, for an `arm` that is linear in depth and is given at the knots."""
        size = np.diff(self.knots)
        weights = np.append(size * (2 * arm[:-1] + arm[1:]), 0) + np.append(0, size * (arm[:-1] + 2 * arm[1:]))
        passed = {0.0: -1} if self.tension.min() < 0 else {}
        passed |= {cap: 1} if self.tension.max() > cap else {}
        total: Array = np.einsum("tk,k->t", np.clip(self.tension, 0, cap) if passed else self.tension, weights / 6)
        # Where a cell crosses a limit, the chord between its clipped ends differs from the truth by a triangle.
        for level, sign in passed.items():
            rows, cell, upper, lower = self._crossings(level)
            apex = upper / (upper - lower)
            triangle = size[cell] / 2 * np.abs(apex * lower)
            lever = arm[cell] + np.diff(arm)[cell] * (1 + apex) / 3
            total += sign * np.bincount(rows, triangle * lever, len(total))
        return total

    def _crossings(self, level: float) -> tuple[NDArray[np.intp], NDArray[np.intp], Array, Array]:
        """The row and cell of each crossing of `level`, and the tension above that level at the cell's two ends."""
        flat = self.tension.ravel()
        above = flat > level
        found = np.flatnonzero(above[:-1] != above[1:])
        found = found[(found + 1) % len(self.knots) != 0]
        rows, cell = np.divmod(found, len(self.knots))
        return rows, cell, flat[found] - level, flat[found + 1] - level
