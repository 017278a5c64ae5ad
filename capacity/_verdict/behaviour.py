"""How one footing behaves through a record: all that its checks and its results are made from."""

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property, wraps
from typing import Any, NamedTuple, TypeVar

import numpy as np

from capacity._bearing.case import Case
from capacity._bearing.foundation import Foundation, Resistance
from capacity._ground.layers import slices, weight_between
from capacity._ground.soil import Soil
from capacity._loads.approaches import CHARACTERISTIC, Partial
from capacity._loads.combinations import Combination, combinations
from capacity._loads.footing import Footing
from capacity._movement.beside import Beside, Place
from capacity._movement.half_space import Stress, reach
from capacity._movement.total import Movement, season_share
from capacity._units import TOUCHING, Array, Mask, compact
from capacity._verdict.record import Record
from capacity._verdict.terms import Check

T = TypeVar("T")


class Loading(NamedTuple):
    """A combination of loads, and the governing `resistance` [kPa] to it by row, with all its factors."""

    load: Combination
    resistance: Array


def _whoever_is_beside(work: Callable[["Behaviour"], T]) -> "cached_property[T]":
    """A cached property that no neighbour changes, and so is worked out once for the footing alone."""

    @wraps(work)
    def shared(behaviour: "Behaviour") -> Any:
        return getattr(behaviour._alone, work.__name__) if behaviour._alone else work(behaviour)

    return cached_property(shared)


@dataclass(frozen=True)
class Behaviour:
    """Each part is worked out when it is first asked for, so a study pays only for what it keeps.

    Any footings `beside` it add to its settlement, and take nothing from its capacity.
    """

    record: Record
    footing: Footing
    beside: Beside | None = None
    _alone: "Behaviour | None" = field(default=None, init=False, repr=False, compare=False)  # has the capacities

    def __post_init__(self) -> None:
        buried = self.footing.buried(lambda depth: weight_between(self.record.layers, 0.0, depth))
        object.__setattr__(self, "footing", buried)

    def among(self, beside: Beside | None) -> "Behaviour":
        """The same with other neighbours. The two share their capacities, whichever works them out."""
        other = Behaviour(self.record, self.footing, beside)
        object.__setattr__(other, "_alone", self._alone or self)
        return other

    @property
    def foundations(self) -> list[Foundation]:
        """Under the `shown` combination, for each block of rows. They are large, so only the latest are kept."""
        return self.record.recent.get(
            self.footing,
            lambda: [each.under(self.shown, CHARACTERISTIC) for each in self.record.foundations(self.footing)],
        )

    @property
    def methods(self) -> tuple[str, ...]:
        """The published methods that its layer takes."""
        return self.saturated.foundations[0].methods

    @_whoever_is_beside
    def shown(self) -> Combination:
        """The characteristic combination whose capacities are charted and stored.

        Of load cases it is the worst in saturated ground, so that no weather changes it. Otherwise it is all the loads.
        """
        if not self.footing.loads:
            return Combination.of(self.footing)
        candidates = combinations(self.footing, CHARACTERISTIC)
        if len(candidates) == 1:
            return candidates[0]
        flooded = self.record.saturated.foundations(self.footing)[0]
        return min(
            candidates, key=lambda load: flooded.under(load, CHARACTERISTIC).resistance.governing[0] / load.pressure
        )

    def under(self, check: Check, combination: str) -> Check:
        """A check with the `combination` that it is made under, unless the footing has only one load."""
        return check.caused_by(combination=combination) if len(self.footing.actions) > 1 else check

    @property
    def under_shown(self) -> str:
        """What to add to words about its capacity, to say which loads that is for. Nothing, if it has only one."""
        return f", under {self.shown.name}" if len(self.footing.actions) > 1 else ""

    def when_settled(self, check: Check) -> Check:
        """A check of movement with the loads that the footing settles under, or gives way under."""
        return self.under(check, self.shown.name if self.failed.any() else self._settling)

    @_whoever_is_beside
    def _settling(self) -> str:
        return Combination.of(self.footing).sum_of("vertical")

    @property
    def case(self) -> Case:
        """For what does not change from row to row."""
        return self.foundations[0].case

    def rows(self, value: Callable[[Foundation], Any]) -> Any:
        """Something of each block of rows, for the whole record."""
        return np.concatenate([value(each) for each in self.foundations])

    def capacities(self, value: Callable[[Resistance], Any]) -> Any:
        """Something of the resistance to the `shown` combination, by row."""
        return self.rows(lambda each: value(each.resistance))

    @_whoever_is_beside
    def governing(self) -> Array:
        """The lowest characteristic capacity [kPa] of the methods and the whole profile."""
        return np.asarray(self.capacities(lambda each: each.governing))

    def governing_method(self, row: int) -> str:
        """What sets that capacity in one row: `profile`, or a method's name."""
        by_method = {
            name: self.capacities(lambda each, name=name: each.published[name].governing)[row]  # type: ignore[misc]
            for name in self.foundations[0].methods
        }
        lowest = min(by_method, key=by_method.__getitem__)
        return "profile" if self.governing[row] < by_method[lowest] else lowest

    @_whoever_is_beside
    def failed(self) -> Mask:
        """The rows in which the loaded footing's pressure reaches its capacity."""
        return (self.shown.pressure >= self.governing) & self.record.counted

    @property
    def has_failed(self) -> Mask:
        """The same, and every later row. But a load that passes within days, as a crane's does, meets fresh ground."""
        stays = season_share(self.record.options.load_duration) > 0
        return np.maximum.accumulate(self.failed) if stays else self.failed

    @_whoever_is_beside
    def reach(self) -> float:
        """The depth [m] to which the ground bears on the verdict: where the load has spread to a tenth, or further
        where the footing fails through a layer that lies deeper.
        """
        deepest = int(self.capacities(lambda each: each.layer).max())
        top = self.record.layers[deepest - 1].bottom if deepest else 0.0
        return max(reach(self.footing), top + 3 * TOUCHING)

    @cached_property
    def in_reach(self) -> list[tuple[Soil, float, float]]:
        """Each layer between the base and that depth, with the top and the bottom [m] of its part there."""
        layers = self.record.layers
        return [(layers[index], top, bottom) for index, top, bottom in slices(layers, self.footing.depth, self.reach)]

    def reaches(self, layer: int) -> bool:
        """Whether a layer, by its index in the site's own list, lies between the base and that depth."""
        top, bottom = self.record.spans[layer]
        return bottom > self.footing.depth + TOUCHING and top < self.reach - TOUCHING

    @_whoever_is_beside
    def pore_pressure(self) -> Array:
        """At the base [kPa], where positive."""
        return compact(self.rows(lambda each: each.case.pore_pressure))

    @cached_property
    def movement(self) -> Movement:
        return self.record.movement(self.stress, self.lasting_stress)

    @property
    def stress(self) -> Stress:
        """What is added to the ground under it."""
        alone = self.record.stress(self.footing)
        return replace(alone, beside=self.beside.stress) if self.beside else alone

    @property
    def lasting_net(self) -> float:
        """The net pressure [kPa] under the loads that last."""
        return max(self.stress.net - self.footing.pressure + self.footing.lasting_pressure, 0.0)

    @cached_property
    def lasting_stress(self) -> Stress | None:
        """The part of the `stress` under which a clay consolidates, if that is less."""
        if self.footing.lasting_pressure == self.footing.pressure and (not self.beside or self.beside.all_lasts):
            return None
        return Stress(self.footing, self.lasting_net, self.beside.lasting if self.beside else np.zeros_like)

    @cached_property
    def as_tested(self) -> "Behaviour":
        """The same, but with no movement that rests on an estimate."""
        tested = copy(self)  # which keeps all that is already worked out
        vars(tested)["movement"] = self.movement.as_tested
        return tested

    @cached_property
    def saturated(self) -> "Behaviour":
        """The same footing with the water table at the surface."""
        if self._alone:
            return self._alone.saturated.among(self.beside)
        flooded = Behaviour(self.record.saturated, self.footing, self.beside)
        vars(flooded)["shown"] = self.shown  # which was chosen on that very ground
        return flooded

    @cached_property
    def conventional(self) -> "Behaviour":
        """The same footing in the conventional check."""
        return self if self.record.options.as_entered else replace(self, record=self.record.conventional)

    def worst_loading(self, partial: Partial, row: int) -> Loading:
        """The combination that uses the most of its resistance in one row."""
        return min(self.loadings[partial], key=lambda each: each.resistance[row] / each.load.pressure)

    @_whoever_is_beside
    def loadings(self) -> dict[Partial, list[Loading]]:
        """The combinations that may be the worst: characteristic, and in each design approach."""
        found: dict[tuple[Any, ...], Array] = {_key(self.shown, CHARACTERISTIC): self.governing}

        def loading(load: Combination, partial: Partial) -> Loading:
            if (key := _key(load, partial)) not in found:
                found[key] = self.rows(lambda each: each.under(load, partial).resistance.governing)
            return Loading(load, found[key] if partial.resistance == 1 else found[key] / partial.resistance)

        partials = (CHARACTERISTIC, *self.record.options.partials)
        solved = {each: [loading(load, each) for load in combinations(self.footing, each)] for each in partials}
        if len(self.record.counted) == 1:
            return solved
        return {partial: _ever_worst(loadings) for partial, loadings in solved.items()}


def _ever_worst(loadings: list[Loading]) -> list[Loading]:
    """Those that govern in some row. The rest would only fill the memory."""
    worst = np.argmin([each.resistance / each.load.pressure for each in loadings], axis=0)
    return [loadings[place] for place in np.flatnonzero(np.bincount(worst))]


@dataclass(frozen=True, eq=False)
class Placed:
    """A footing of a building: its behaviour on each of its `grounds`, by name, and its `place` if it has one."""

    name: str
    grounds: Mapping[str, Behaviour]
    place: Place | None = None
    rooted: frozenset[str] = frozenset()  # the grounds that stand for its trees

    @cached_property
    def weakest_ground(self) -> str:
        """That on which its capacity falls lowest."""

        def lowest(ground: str) -> float:
            behaviour = self.grounds[ground]
            return float(behaviour.governing.min(where=behaviour.record.counted, initial=np.inf))

        return min(self.grounds, key=lowest)

    @cached_property
    def softest_ground(self) -> str:
        """That on which it moves the most, which is one that fails if any does."""
        if self.weakest.failed.any():
            return self.weakest_ground
        return max(self.grounds, key=lambda ground: self.grounds[ground].movement.total[-1])

    @property
    def weakest(self) -> Behaviour:
        return self.grounds[self.weakest_ground]

    @property
    def softest(self) -> Behaviour:
        return self.grounds[self.softest_ground]


def at_one_time(footings: Sequence[Placed]) -> list[Sequence[Placed]]:
    """The footings on grounds that can be so together: with the trees standing, and with them felled."""
    if not any(footing.rooted for footing in footings):
        return [footings]

    def on(footing: Placed, standing: bool) -> Placed:
        rooted = standing and bool(footing.rooted)
        return replace(footing, grounds={n: b for n, b in footing.grounds.items() if (n in footing.rooted) == rooted})

    return [[on(footing, standing) for footing in footings] for standing in (True, False)]


def _key(load: Combination, partial: Partial) -> tuple[Any, ...]:
    """All that a capacity depends on. Approaches that differ only in a central vertical load share theirs."""
    leaning = (load.vertical, load.horizontal) if load.horizontal else ()
    return load.footing, load.outside, leaning, partial.friction, partial.cohesion, partial.undrained
