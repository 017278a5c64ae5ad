"""A footing's movement in all its parts, and the differences between footings. In m, down positive but for heave."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from capacity._units import Array, Mask, Values

_SEASON = (7.0, 90.0)  # days: a load that stands for the first meets no shrinking, and for the second all of it


@dataclass(frozen=True)
class Movement:
    """The parts by row. Only the `counted` rows, in which the footing is loaded, add to a total.

    `shrink_swell` is from the first row, and None where no clay has an index. `flooded` is the collapse if all the
    ground were wetted. `estimated` is the part of the consolidation that rests on no test, and `seasons` the share of
    the clay's swing that the load stays to meet. Nothing here knows whether the footing fails.
    """

    elastic: Array
    consolidation: Array
    collapse: Array
    flooded: float
    shrink_swell: Array | None
    potential_heave: Array
    counted: Mask
    estimated: Values = 0.0
    seasons: float = 1.0
    tested_swing: Array | None = None  # `shrink_swell` without the layers whose index is estimated, if there are any

    @cached_property
    def sunk(self) -> Array:
        """The elastic settlement, consolidation and collapse, which never spring back."""
        return np.maximum.accumulate(np.where(self.counted, self.elastic + self.consolidation + self.collapse, 0))

    @cached_property
    def total(self) -> Array:
        """With the range of shrink and swell so far, so that heave never cancels settlement."""
        if self.shrink_swell is None:
            return self.sunk
        return self.sunk + self.seasons * travel(self.shrink_swell, self.counted)

    @cached_property
    def as_tested(self) -> Self:
        """Without what rests on an estimate. A footing that fails only with that is unproven."""
        tested = self if self.tested_swing is None else replace(self, shrink_swell=self.tested_swing, tested_swing=None)
        if not np.any(self.estimated):
            return tested
        return replace(tested, consolidation=self.consolidation - self.estimated, estimated=0.0)

    @property
    def if_wetted(self) -> float:
        """The last total, had all the ground collapsed."""
        return float(self.total[-1] + self.flooded - self.collapse[-1])


def season_share(load_duration: float | None) -> float:
    """The share of a season's shrinking or swelling that a load meets, if it stands for so many days."""
    return 1.0 if load_duration is None else float(np.interp(load_duration, _SEASON, (0, 1)))


def travel(movement: Array, counted: Mask) -> Array:
    """The range of a movement over the counted rows so far."""
    high, low = (np.maximum.accumulate(np.where(counted, sign * movement, -np.inf)) for sign in (1, -1))
    return np.asarray(np.maximum(high + low, 0))


def difference(first: Movement, second: Movement) -> Array:
    """Between two footings by row, with the range so far of their difference in swelling."""
    apart = np.abs(first.sunk - second.sunk)
    one, other = (0.0 if each.shrink_swell is None else each.seasons * each.shrink_swell for each in (first, second))
    swing = np.subtract(one, other)
    return np.asarray(apart + travel(swing, first.counted) if np.ndim(swing) else apart)


def differentials(movements: Sequence[Movement]) -> list[Array]:
    """For each footing, its greatest difference from any other, with the range of their difference in swelling."""
    # Footings at one depth swell alike, so only the extremes of each such group need comparing.
    keys = [b"" if each.shrink_swell is None else (each.seasons * each.shrink_swell).tobytes() for each in movements]
    groups: dict[bytes, list[Movement]] = {}
    for key, each in zip(keys, movements, strict=True):
        groups.setdefault(key, []).append(each)
    swell = {key: np.frombuffer(key) if key else np.zeros(len(movements[0].counted)) for key in groups}
    ends = {key: [end([m.sunk for m in group], axis=0) for end in (np.min, np.max)] for key, group in groups.items()}
    bounds = {}
    for key in groups:
        apart = {other: travel(swell[key] - swell[other], movements[0].counted) for other in groups}
        low = np.min([ends[other][0] - apart[other] for other in groups], axis=0)
        bounds[key] = low, np.max([ends[other][1] + apart[other] for other in groups], axis=0)
    return [
        np.maximum(m.sunk - bounds[key][0], bounds[key][1] - m.sunk) for key, m in zip(keys, movements, strict=True)
    ]
