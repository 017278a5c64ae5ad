"""Bases that overlap on plan. Each is checked as a footing by itself, so no pass can be shown for either."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from capacity.internal import Array, Reason, Weight
from pipeline._messages.wording import listed
from pipeline._model.project import Planned

_TOUCHING = 0.001  # m


class _Base(NamedTuple):
    """A rectangle with these `half` sides [m] along its two `axes`, grown by a `radius`. A circle has only that."""

    name: str
    centre: Array
    axes: Array
    half: Array
    radius: float

    def extent(self, direction: Array) -> float:
        """How far [m] it reaches from its centre along a unit vector."""
        return float(np.abs(self.axes @ direction) @ self.half + self.radius)


def overlap_doubts(footings: Sequence[Planned]) -> Iterator[Reason]:
    """For each pad that overlaps another. A strip has no ends, so where it runs is not known."""
    bases = list(_bases(footings))
    if len(bases) < 2:
        return
    centres = np.array([base.centre for base in bases])
    reach = np.array([math.hypot(*base.half) + base.radius for base in bases])
    is_near = np.linalg.norm(centres[:, None] - centres, axis=-1) < reach[:, None] + reach
    others: dict[str, list[str]] = {}
    for first, second in np.argwhere(np.triu(is_near, 1)):
        if _overlap(bases[first], bases[second]):
            others.setdefault(bases[first].name, []).append(bases[second].name)
            others.setdefault(bases[second].name, []).append(bases[first].name)
    for name, overlapped in others.items():
        problem = f"Its base overlaps that of {listed(overlapped, most=4)}, so both count on the same ground."
        cure = "Check their places and `direction`, or enter them as one combined footing."
        yield Reason("footings_overlap", problem, name, weight=Weight.WITHHOLDS, cure=cure)


def _bases(footings: Sequence[Planned]) -> Iterator[_Base]:
    for planned in footings:
        footing, place = planned.footing, planned.place
        if place is None or footing.shape == "strip":
            continue
        cos, sin = math.cos(math.radians(place.direction)), math.sin(math.radians(place.direction))
        centre, axes = np.array([place.x, place.y]), np.array([[cos, sin], [-sin, cos]])
        if footing.shape == "circle":
            yield _Base(planned.name, centre, axes, np.zeros(2), footing.width / 2)
        else:
            yield _Base(planned.name, centre, axes, np.array([footing.width, footing.long_side]) / 2, 0.0)


def _overlap(first: _Base, second: _Base) -> bool:
    """Two rectangles overlap unless a side of one parts them. A circle does if its centre is near enough."""
    apart = second.centre - first.centre
    if first.radius or second.radius:
        other = second if first.radius else first
        gap = math.hypot(*(np.abs(other.axes @ apart) - other.half).clip(0))
        return gap < first.radius + second.radius - _TOUCHING
    sides = (*first.axes, *second.axes)
    return all(abs(apart @ side) < first.extent(side) + second.extent(side) - _TOUCHING for side in sides)
