"""Footings that stand together: the stress that each adds under the rest, and the differences in their movement."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from capacity._movement.beside import Beside, Loaded, Place, Plan, adjacent, facing
from capacity._movement.total import difference, differentials
from capacity._units import Array
from capacity._verdict.behaviour import Behaviour, Placed
from capacity._verdict.terms import SLOPE, Check, Criteria


def together(footings: Sequence[Placed]) -> list[Placed]:
    """The same footings, each that has a place among the stresses of the others that have."""
    placed = [(footing, footing.place) for footing in footings if footing.place]
    if len(placed) < 2:
        return list(footings)
    plan, among = Plan([_loaded(footing, place) for footing, place in placed]), {}
    for index, (footing, _) in enumerate(placed):
        beside = Beside(plan, index)
        grounds = {name: behaviour.among(beside) for name, behaviour in footing.grounds.items()}
        among[footing.name] = replace(footing, grounds=grounds)
    return [among.get(footing.name, footing) for footing in footings]


def _loaded(footing: Placed, place: Place) -> Loaded:
    """On that of its grounds to which it adds the most."""
    behaviour = max(footing.grounds.values(), key=lambda each: each.stress.net)
    return Loaded(footing.name, behaviour.footing, place, behaviour.stress.net, behaviour.lasting_net)


class Pair(NamedTuple):
    """Two neighbours, and the `distance` [m] between their centres, or from a pad's to a strip's line."""

    ends: tuple[Placed, Placed]
    distance: float

    @property
    def apart(self) -> Array:
        """The difference in their movement [m] by row, on their worst grounds. Infinite once either has failed."""
        first, second = (list(end.grounds.values()) for end in self.ends)
        found = np.max([difference(a.movement, b.movement) for a, b in product(first, second)], axis=0)
        return np.where(_has_failed([*first, *second]), np.inf, found)


def pairs(footings: Sequence[Placed]) -> list[Pair]:
    """Each pair of footings with a place that have no other between them."""
    placed, places = [f for f in footings if f.place], [f.place for f in footings if f.place]
    distances = {(a, b): math.dist(places[a][:2], places[b][:2]) for a, b in adjacent(places)}
    distances |= facing(places, [next(iter(each.grounds.values())).footing for each in placed])
    return [Pair((placed[a], placed[b]), distance) for (a, b), distance in distances.items()]


def _has_failed(behaviours: Sequence[Behaviour]) -> Array:
    return np.asarray(np.any([behaviour.has_failed for behaviour in behaviours], axis=0))


def _settling(footings: Sequence[Placed]) -> list[Placed]:
    """Those that have the modulus that a settlement needs. One that has none is unproven, and excuses no other."""
    return [each for each in footings if not any(np.isnan(on.movement.elastic[0]) for on in each.grounds.values())]


def _settled(footing: Placed, check: Check) -> Check:
    return footing.softest.when_settled(check)


def angular_distortion(footings: Sequence[Placed], criteria: Criteria) -> Iterator[tuple[str, Check]]:
    """The difference in movement between neighbours, over their distance."""
    worst: dict[str, Check] = {}
    for pair in pairs(_settling([footing for footing in footings if footing.place])):
        counted = pair.ends[0].softest.record.counted
        check = Check(
            "angular_distortion", pair.apart / pair.distance, criteria.distortion, SLOPE, counted, head="Distortion"
        )
        for own, other in (pair.ends, pair.ends[::-1]):
            beside = _settled(own, check).caused_by(other=other.name)
            worst[own.name] = Check.worst_of([worst[own.name], beside]) if own.name in worst else beside
    yield from worst.items()


def differential_settlement(footings: Sequence[Placed], criteria: Criteria) -> Iterator[tuple[str, Check]]:
    """Each footing's greatest difference in settlement from another."""
    if not criteria.differential:
        return
    footings = _settling(footings)
    if len(footings) < 2:
        return
    limit, counted = 1000 * criteria.differential, footings[0].weakest.record.counted
    for footing, apart in zip(footings, differences(footings), strict=True):
        check = Check("differential_settlement", 1000 * apart, limit, "mm", counted, head="Differential")
        yield footing.name, _settled(footing, check)


def differences(footings: Sequence[Placed]) -> list[Array]:
    """Each footing's greatest difference in settlement [m] from another, by row. Infinite once one has failed.

    Of two that both have a place, only neighbours are compared. One with none may stand beside any.
    """
    nowhere = [footing for footing in footings if not footing.place]
    apart = _from_any(footings) if nowhere else {}
    for footing in (footing for footing in footings if footing.place):
        apart[footing.name] = _from(footing, nowhere) if nowhere else np.zeros(len(footing.weakest.record.counted))
    for pair in pairs(footings):
        found = pair.apart
        for end in pair.ends:
            apart[end.name] = np.maximum(apart[end.name], found)
    return [apart[footing.name] for footing in footings]


def _from_any(footings: Sequence[Placed]) -> dict[str, Array]:
    behaviours = [(footing, behaviour) for footing in footings for behaviour in footing.grounds.values()]
    failed = _has_failed([behaviour for _, behaviour in behaviours])
    from_any = differentials([behaviour.movement for _, behaviour in behaviours])
    apart = {footing.name: found for (footing, _), found in zip(behaviours, from_any, strict=True)}
    for footing in footings:
        if len(footing.grounds) > 1:  # it is set beside the other footings, and not beside itself on another ground
            apart[footing.name] = _from(footing, [other for other in footings if other is not footing])
    return {name: np.where(failed, np.inf, found) for name, found in apart.items()}


def _from(footing: Placed, others: Sequence[Placed]) -> Array:
    theirs = [behaviour for other in others for behaviour in other.grounds.values()]
    movements = [behaviour.movement for behaviour in theirs]
    by_ground = [differentials([own.movement, *movements])[0] for own in footing.grounds.values()]
    return np.where(_has_failed([*footing.grounds.values(), *theirs]), np.inf, np.max(by_ground, axis=0))
