"""The widths that a footing may have, and the footing at each. Its depth, its proportions and its net load are held."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

import capacity
from capacity.internal import TOUCHING, Array, Behaviour, Criteria, Record, checks_of, may_float, weight_between
from pipeline._messages.display import INCH
from pipeline._model.footings import soils
from pipeline._site.footings import Footing
from pipeline._site.needs import check_needs
from pipeline._site.site import Site

_STEPS = {  # first, stop and step
    "si": (1.0, ((0.3, 10, 0.05), (10, 30, 0.25), (30, 201, 1))),
    "us": (INCH, ((12, 360, 2), (360, 1200, 12), (1200, 7874, 60))),
}
_REACH = 5  # times the stated width, or m if that is more
_COMPENSATED = 0.95  # of the permanent load: if the soil dug out weighs as much, it cannot have been put back
_BOLDEST = 1.3  # times the last width, while none has passed


@dataclass(frozen=True)
class Widths:
    """`footings` are at the `widths` [m], narrowest first."""

    widths: Array
    footings: list[Footing]

    @classmethod
    def of(cls, site: Site, footing: Footing) -> Self:
        """A width is left out if its zone would pass the column's base, or reach a layer that lacks a key."""
        unit, steps = _STEPS[site.units]
        grid = (unit * np.concatenate([np.arange(a, b - step / 2, step) for a, b, step in steps])).round(6)
        grid = grid[grid <= _REACH * max(footing.width, 1.0)]
        if site.units == "si" or abs(footing.width / INCH - round(footing.width / INCH)) < 1e-6:
            grid = np.union1d(grid[np.abs(grid - footing.width) > TOUCHING], [footing.width])
        built, overburden, found = footing.build(), weight_between(soils(site), 0.0, footing.depth), []
        if may_float(built):
            grid = grid[grid >= footing.width - TOUCHING]  # a base that may float needs weight, and not a smaller plan
        for width in grid.tolist():
            try:
                trial = _resized(footing, built, width, overburden)
                check_needs(site.soil, [trial], site.capacity, settlement=True)
            except ValueError:
                continue
            found.append(trial)
        found = found or [footing]
        return cls(np.array([each.width for each in found]), found)

    def near(self, width: float) -> int:
        """The place of the first that is no narrower, or else of the widest."""
        return min(int(np.searchsorted(self.widths, width - TOUCHING)), len(self.widths) - 1)

    def next_trial(self, tried: Mapping[int, float], start: int) -> int | None:
        """Where to look for the least width, given the utilisation at each place `tried`. None once it is known.

        Those before `start` are known to fail. A wider base may reach wetter or weaker ground, so the search climbs
        from there in short strides, and ends on a width that passes while the next narrower one does not.
        """
        high = least(tried)
        failed = [place for place in tried if place >= start and (high is None or place < high)]
        if not failed:
            return None if start in tried else start
        low = max(failed)
        if low + 1 == (len(self.widths) if high is None else high):
            return None
        if high is None:
            stride = min(max(tried[low] ** 0.5, 1 + 0.03 * len(failed)), _BOLDEST)
            return max(self.near(stride * self.widths[low]), low + 1)
        over, under = np.log(np.clip([tried[low], tried[high]], 0.1, 10))
        share = np.clip(over / (over - under), 0.15, 0.85)
        return min(max(self.near(self.widths[low] ** (1 - share) * self.widths[high] ** share), low + 1), high - 1)

    def least_on(self, ground: Record, wanted: Criteria, start: int) -> int | None:
        """The place of the least that passes on every row of some ground."""
        tried: dict[int, float] = {}
        while (place := self.next_trial(tried, start)) is not None:
            checks = checks_of(Behaviour(ground, self.footings[place].build()), wanted)
            tried[place] = max(check.greatest for check in checks if not check.potential)
        return least(tried)

    def start_on(self, ground: Record, wanted: Criteria) -> int:
        """Where a search may start. The published methods alone cost little, and what they fail does fail."""
        found = self.least_on(replace(ground, options=replace(ground.options, profile=False)), wanted, 0)
        return len(self.widths) - 1 if found is None else found


def least(tried: Mapping[int, float]) -> int | None:
    """The first place whose utilisation passes."""
    return min((place for place, utilisation in tried.items() if utilisation <= 1), default=None)


def _resized(footing: Footing, built: capacity.Footing, width: float, overburden: float) -> Footing:
    """The concrete and backfill over each square metre that is gained or lost weigh as much as the soil dug out."""
    if width == footing.width:
        return footing
    trial = built.resized(width)
    gained = overburden * (trial.area - built.area)
    if overburden * built.area >= _COMPENSATED * built.permanent_load:
        gained = max(gained, 0.0)
    keys = {"width": width, "length": trial.length, "pressure": None, "permanent_load": built.permanent_load + gained}
    return footing.model_copy(update=keys)
