"""Which days of a record to solve, so that every day is priced well by the mechanism of one like it."""

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np

from capacity._bearing.limit.pricing import shares, spread, summed
from capacity._bearing.limit.solve import Base, Mechanism, Nodes, probe, solve
from capacity._ground.lookup import Singles
from capacity._units import Array, Mask

Effort = Literal["every day", "worst day", "none"]

_TURNS = 160  # days that one search may look at
_IDLE = 3  # days in a row that need no mechanism of their own, after which the search ends
_CLOSE, _LOOSE = 0.012, 0.035  # the excess that is let pass on the worst day, and on days well above it
_STEEP = 0.35  # about the most excess for a unit of unlikeness
_DRAWN = 0.12  # the unlikeness that is let pass on the worst day of a record that gets no more effort than that
_CELLS = np.append(0, np.geomspace(0.02, 2.5, 24))  # widths, in which days are told apart wherever they shear


class Days:
    """The rows of a record, each with its least `load` so far and how `unlike` it is to the nearest day looked at.

    A mechanism is the same for any multiple of the strengths. So unlikeness is the standard deviation over depth of
    the logarithm of their ratio, weighted half by the mechanism's work and half toward the base.
    """

    def __init__(self, column: Nodes, base: Base, strength: Singles) -> None:
        self.column, self.base, self._strength = column, base, strength
        near = np.diff(_CELLS) / (0.1 + _CELLS[1:])
        self._near = (shares(column.depth, base.width * _CELLS) * near[:, None]).sum(axis=0) / near.sum()
        self.typical = summed(self._near[None].astype(np.float32), strength)[0]
        # Sand at the surface has no strength at all, and so no logarithm.
        self._floor = np.float32(0.02 * max(self.typical.min(), 1e-3))
        self._logarithm = np.log(np.maximum(strength, 0) + self._floor)
        self.load, self.unlike = np.full((2, strength.shape[1]), np.inf)
        self._known: list[tuple[Array, Array]] = []

    def __getitem__(self, row: int) -> Array:
        return self._strength[:, row].astype(float)

    def add(self, mechanism: Mechanism) -> None:
        """Price every row by one more mechanism."""
        kernel, (depth, day) = mechanism.kernel(self.column), mechanism.day
        if not np.array_equal(depth, self.column.depth):
            day = np.interp(self.column.depth, depth, day)
        self._known.append((kernel, day))
        self.load = np.minimum(self.load, summed(kernel[None].astype(np.float32), self._strength)[0].clip(1e-9))
        self.seen(kernel, day)

    def seen(self, kernel: Array, day: Array, least: float = 0.0) -> None:
        """Note that a day has been looked at, which leaves those like it at `least` so unlike."""
        day = np.maximum(day, 0) + self._floor
        work = np.abs(kernel) * day
        weights = ((work / work.sum() + self._near) / 2).astype(np.float32)
        apart = spread(self._logarithm, np.log(day).astype(np.float32), weights)
        self.unlike = np.minimum(self.unlike, np.maximum(apart, least))

    def excess(self, row: int, rough: Array) -> float:
        """About the most by which a row's load is too high, as a logarithm, given a `rough` kernel of its own.

        The kernel that prices it is too dear on this day, and its own is too dear on that kernel's day. The sum of
        the two is the same for any multiple of either kernel, so the rough mesh's error drops out.
        """
        day = self[row]
        kernel, other = min(self._known, key=lambda each: (each[0] * day).sum())
        a, b, c, d = (max((k * s).sum(), 1e-9) for k in (kernel, rough) for s in (day, other))
        return abs(math.log(a * d / (b * c)))


def search(days: Days, counted: Mask, known: Sequence[Mechanism], effort: Effort) -> list[Mechanism]:
    """The `known` mechanisms, and those that the days need beside them."""
    found = list(known) or [solve(days.column, days.base, days[int(np.where(counted, days.typical, np.inf).argmin())])]
    for each in found:
        days.add(each)
    idle = 0
    for _ in range(_TURNS):
        worst = int(np.where(counted, days.load, np.inf).argmin())
        allowed = np.where(counted, _CLOSE + np.log(days.load / days.load[worst]), _LOOSE).clip(max=_LOOSE)
        doubt = _STEEP * days.unlike / allowed
        if days.unlike[worst] > _DRAWN or (effort == "every day" and doubt[worst] > 1):
            row = worst
        elif effort == "every day" and idle < _IDLE and doubt.max() > 1:
            row = int(doubt.argmax())
        else:
            break
        rough = probe(days.column, days.base, days[row]).kernel(days.column)
        excess, before = days.excess(row, rough), days.load[row]
        if excess > allowed[row]:
            found.append(solve(days.column, days.base, days[row]))
            days.add(found[-1])
        else:
            days.seen(rough, days[row], 0.99 * excess / _STEEP)
        idle = 0 if math.log(before / days.load[row]) > allowed[row] / 2 else idle + (row != worst)
    return found
