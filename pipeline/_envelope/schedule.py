"""The search for the least size of every footing that meets each check in each scenario.

1. Each footing is sized by itself, beside its neighbours at the sizes that they last had, until none changes. The
   published methods, which cost little, first rule out the sizes that cannot pass.
2. While a check of a group fails, the footings that move the most are made larger.
3. The finished schedule is judged on every row, as `underfoot run` would. A footing that fails there goes up a size.
4. A footing that is unproven there, as on doubtful suction, goes up to a size that passes, if any does.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import count
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from capacity.internal import Array, Check, Reason, Verdict, Weight
from pipeline._envelope.levels import Levels, Rare, inverse, least, rare_verdicts
from pipeline._envelope.members import Apart, Judged, Supposed, Together, Trial, Trials
from pipeline._envelope.sizes import Ladder, first_passing, sized
from pipeline._envelope.study import Study
from pipeline._envelope.workers import Progress, Queue
from pipeline._model.project import Project
from pipeline._site.footings import Footing
from pipeline._site.site import Site

# The designs that count on no suction, which a schedule of widths is set beside.
REFERENCES = ("saturated", "conventional")
_AROUND = (0.85, 1.1, 1.25, 1.5)  # times the least width: tried too, since an engineer may round it up
_PROBES = (1.3, 2.0)  # times a size that is unproven: where one that passes is looked for
_PASSES = 5  # over footings that have neighbours; two or three are usual
_IN_A_BATCH = 20  # trials
_PATIENCE = 6  # rounds of enlarging that bring no footings nearer level
_NEARER = 0.99


class Use(NamedTuple):
    """The `worst` utilisation of some checks, by return period.

    A size is `hopeless` if it fails one that the capacity has no part in, so that no mechanism need be solved for it.
    """

    worst: Array
    hopeless: bool


class Tried(NamedTuple):
    """A size by the checks that are `binding`, and by those that are `wanted`, with the potential ones that it cures.

    `used` has each check's utilisation by period, in the worst scenario, and `saturated` that in saturated ground.
    """

    binding: Use
    wanted: Use
    used: xr.DataArray
    saturated: xr.DataArray


Evaluate = Callable[[Sequence[Trial], bool], list[Tried]]
"""Tries some sizes: if told that they are quick, by the published methods alone."""


@dataclass(eq=False)
class Search:
    """The search on one ladder, from a place in `starts` for each return period. None under `lowest` is offered.

    It is `strict` until it finds that no size meets the potential checks, which then leave the footing unproven.
    """

    ladder: Ladder
    starts: list[int]
    strict: bool = True
    tried: dict[int, Tried] = field(default_factory=dict)
    lowest: int = 0
    levelled: int | None = None  # the place that it was raised to for the checks of its group

    def use(self, place: int) -> Use:
        return self.tried[place].wanted if self.strict else self.tried[place].binding

    def utilisations(self, period: int = -1) -> dict[int, float]:
        return {place: float(self.use(place).worst[period]) for place in self.tried}

    def offer(self, period: int = -1) -> int | None:
        """The least place that passes, if any."""
        return first_passing(self.utilisations(period), self.lowest)

    def wanted(self) -> list[int]:
        """The places to try next. There are none once the search is over."""
        if self.lowest > self.ladder.last:
            return []
        places = {
            self.ladder.next_trial(self.utilisations(period), start, self.lowest)
            for period, start in enumerate(self.starts)
        }
        if places == {None} and self.strict and self.offer() is None:
            self._relax()
            return self.wanted()
        return sorted(place for place in places if place is not None)

    def _relax(self) -> None:
        """The least depth would read as advice beside a tree, so that which comes nearest to a pass is offered."""
        nearness = self.utilisations()
        self.strict = False
        passing = [place for place, used in self.utilisations().items() if used <= 1 and place >= self.lowest]
        if self.ladder.kind == "depth" and passing:
            self.lowest = min(passing, key=lambda place: (round(nearness[place], 2), place))
        self.starts = self._ends()

    def in_full(self) -> "Search":
        """The search that follows a quick one. It starts where that ended, and keeps the sizes that are hopeless."""
        hopeless = {place: tried for place, tried in self.tried.items() if self.use(place).hopeless}
        return Search(self.ladder, self._ends(), self.strict, hopeless, self.lowest)

    def again(self) -> "Search":
        """The search beside other neighbours."""
        return Search(self.ladder, self._ends())

    def _ends(self) -> list[int]:
        offers = (self.offer(period) for period in range(len(self.starts)))
        return [self.ladder.last if offer is None else offer for offer in offers]


@dataclass(frozen=True)
class Row:
    """One footing of the schedule, and the `check` that sets its size.

    One that no size serves is not `sized`. It is judged, and given as `footing`, at the greatest that was tried.
    """

    search: Search
    sized: bool
    footing: Footing
    platform: float | None
    rare: Rare
    check: Check
    references: Mapping[str, Footing | None]

    def width_on(self, state: str) -> float | None:
        """The least [m] in one of the `REFERENCES`, if it was sought and there is one."""
        footing = self.references.get(state)
        return footing.width if footing else None


@dataclass(frozen=True)
class Schedule:
    """Its `rows` by footing, and the `site` with all the sizes that were found.

    `least` has the least sizes that fail no check. They are smaller only where they would leave a footing unproven.
    """

    site: Site
    rows: dict[str, Row]
    least: dict[str, Row]

    @cached_property
    def project(self) -> Project:
        return Project.of(self.site)

    def grounds(self, footing: str) -> list[str]:
        """That which governs, or else all that the site file gives it: not those that trees and paving add."""
        planned = next(each for each in self.project.footings if each.name == footing)
        written = [name for name in planned.grounds if not self.project.grounds[name].derived]
        return [name for name in written if name == self.rows[footing].check.cause.ground] or written

    def is_raised(self, footing: str) -> bool:
        """Whether a smaller size would fail no check."""
        return self.rows[footing].search.offer() != self.least[footing].search.offer()


def find_schedule(
    study: Study, queue: Queue, doubts: tuple[Reason, ...], on_inputs: Collection[str], sparse: bool, progress: Progress
) -> Schedule:
    """`doubts` are those that a case cannot see for itself, and `on_inputs` the codes of all that are on the inputs.

    If `sparse`, sizes are tried on the likely rows.
    """
    site, by_width = study.stated, study.site.design.size == "width"
    has_neighbours = sum(footing.x is not None for footing in site.footings) > 1 and site.design.size != "platform"
    steps, total = count(), 4 + has_neighbours + (1 + len(REFERENCES) if by_width else 0)

    def step() -> None:
        progress("steps of sizing", next(steps), total, 0)

    evaluate = partial(_through_the_study, study, queue, sparse)
    step()
    searches = _alone([_first_search(study, ladder) for ladder in study.ladders], site, evaluate)
    if has_neighbours:
        step()
        searches = _beside_neighbours(searches, site, evaluate)
    step()
    _level(searches, site, queue, evaluate)
    step()
    verdicts = _verified(study, searches, queue, doubts, evaluate)
    finished, references = _offered(site, searches), dict[str, list[Search]]()
    if by_width:
        step()
        _try([(search, place) for search in searches for place in _around(search)], finished, evaluate, quick=False)
        for state in REFERENCES:
            step()
            starts = [Search(search.ladder, [search.offer() or 0]) for search in searches]
            references[state] = _alone(starts, finished, partial(_in_one_state, queue, state))
    step()
    for search in (each for each in searches if each.offer() is None):
        largest = sized(finished, {search.ladder: max(search.tried)})
        verdicts |= rare_verdicts(study, queue.each_case(Judged(largest, search.ladder.names, doubts)))
    rows = least = _rows(site, [replace(search) for search in searches], verdicts, references)
    if _prove(searches, verdicts, on_inputs, lambda places: _proven(finished, places, queue, doubts)):
        _run(searches, finished, evaluate, quick=False)
        _level(searches, site, queue, evaluate)
        proven = _verified(study, searches, queue, doubts, evaluate)
        if all(proven.get(name) and not proven[name].verdict.failing for name, row in least.items() if row.sized):
            rows, finished = _rows(site, searches, verdicts | proven, references), _offered(site, searches)
    step()
    return Schedule(finished, rows, least)


def _rows(
    site: Site, searches: Sequence[Search], verdicts: Mapping[str, Rare], references: Mapping[str, Sequence[Search]]
) -> dict[str, Row]:
    """In the order of the site's footings."""
    rows = {}
    for index, search in enumerate(searches):
        place = search.offer()
        chosen = sized(site, {search.ladder: max(search.tried) if place is None else place})
        platform = chosen.platform.thickness if chosen.platform else None
        others = {state: _footing(found[index]) for state, found in references.items()}
        for footing in (each for each in chosen.footings if each.name in search.ladder.names):
            rare = verdicts[footing.name]
            check = _setting(site, search, rare)
            rows[footing.name] = Row(search, place is not None, footing, platform, rare, check, others)
    return {footing.name: rows[footing.name] for footing in site.footings}


def _first_search(study: Study, ladder: Ladder) -> Search:
    platform = study.site.platform
    start = ladder.near(platform.thickness) if platform and not ladder.footings else 0
    return Search(ladder, [start] * len(study.periods))


def _offered(site: Site, searches: Iterable[Search]) -> Site:
    return sized(site, {search.ladder: search.offer() for search in searches})


def _footing(search: Search) -> Footing | None:
    place = search.offer()
    return None if place is None else search.ladder.footings[place]


def _alone(searches: list[Search], site: Site, evaluate: Evaluate) -> list[Search]:
    """Every search to its end, with the other footings as the `site` has them.

    The published methods say little of a platform, and each of its trials costs a solve of the flow.
    """
    if site.capacity.profile and site.design.size != "platform":
        _run(searches, site, evaluate, quick=True)
        searches = [search.in_full() for search in searches]
    _run(searches, site, evaluate, quick=False)
    return searches


def _beside_neighbours(searches: list[Search], site: Site, evaluate: Evaluate) -> list[Search]:
    """Again with the sizes that were found, until they are those that were assumed."""
    assumed = site
    for _ in range(_PASSES):
        found = _offered(site, searches)
        if found.footings == assumed.footings:
            break
        assumed, searches = found, _alone([search.again() for search in searches], found, evaluate)
    return searches


def _run(searches: Sequence[Search], site: Site, evaluate: Evaluate, *, quick: bool) -> None:
    """Each round tries a size or two on every ladder that is still being searched."""
    while wanted := [(search, place) for search in searches for place in search.wanted()]:
        _try(wanted, site, evaluate, quick=quick)


def _try(wanted: Sequence[tuple[Search, int]], site: Site, evaluate: Evaluate, *, quick: bool) -> None:
    trials = [_trial(site, search.ladder, place) for search, place in wanted]
    for (search, place), tried in zip(wanted, evaluate(trials, quick) if trials else [], strict=True):
        search.tried[place] = tried


def _trial(site: Site, ladder: Ladder, place: int) -> Trial:
    """A footing with no place has no neighbours."""
    if not ladder.footings:
        return Trial(sized(site, {ladder: place}), None)
    footing = ladder.footings[place]
    others = (each for each in site.footings if None not in (each.x, footing.x) and each.name != footing.name)
    return Trial(site.model_copy(update={"footings": (footing, *others)}), footing.name)


def _around(search: Search) -> list[int]:
    place, ladder = search.offer(), search.ladder
    if place is None:
        return []
    return sorted({ladder.near(share * ladder.sizes[place]) for share in _AROUND} - search.tried.keys())


def _through_the_study(study: Study, queue: Queue, sparse: bool, trials: Sequence[Trial], quick: bool) -> list[Tried]:
    """In every case, and at every return period."""
    runs = [tuple(trials[first : first + _IN_A_BATCH]) for first in range(0, len(trials), _IN_A_BATCH)]
    found: list[Tried] = []
    for part in Levels.of(study, queue.batches(lambda: (Trials(run, sparse, quick) for run in runs))).parts("member"):
        kinds = part.extremes[0].sel(quantity=part.checks)
        used = _most(part.utilisation, "scenario", "footing").transpose("member", "quantity", "return_period")
        saturated = _most(inverse(kinds["saturated"]), "ground", "footing")
        potential, moves, of_capacity = (
            kinds[name].any(("footing", "ground")) for name in ("potential", "moves", "of_capacity")
        )
        binding = _uses(used.where(~potential), of_capacity)
        wanted = _uses(used.where(~potential | _cures(study.site, moves)), of_capacity)
        found += map(Tried, binding, wanted, used, saturated)
    return found


def _cures(site: Site, is_movement: Any) -> Any:
    """Whether a size is sought for a potential check. Any size lessens a settlement, but only depth escapes heave."""
    return is_movement | (site.design.size == "depth")


def _uses(used: xr.DataArray, of_capacity: xr.DataArray) -> list[Use]:
    """By member. An infinite movement only follows from a failure in bearing."""
    hopeless = ((used > 1) & np.isfinite(used) & ~of_capacity).all("return_period").any("quantity")
    return list(map(Use, _most(used, "quantity").values, hopeless.values.tolist()))


def _most(values: xr.DataArray, *axes: str) -> xr.DataArray:
    for axis in axes:
        values = -least(-values, axis)
    return values


def _in_one_state(queue: Queue, state: str, trials: Sequence[Trial], quick: bool) -> list[Tried]:
    found, unlabelled = [], xr.DataArray()  # only the least width is wanted of these
    for checks in queue.observed(Supposed(tuple(trials), state, quick)):
        binding = [check for check in checks if not check.potential]
        wanted = [check for check in checks if not check.potential or check.rarity.parts]
        found.append(Tried(_use(binding), _use(wanted), unlabelled, unlabelled))
    return found


def _use(checks: Sequence[Check]) -> Use:
    hopeless = any(1 < check.greatest < np.inf and not check.rarity.of_capacity for check in checks)
    return Use(np.array([max(check.greatest for check in checks)]), hopeless)


def _level(searches: Sequence[Search], site: Site, queue: Queue, evaluate: Evaluate) -> None:
    """Raise the searches' `lowest` places until the checks of the group hold. If no sizes will do, none is raised."""
    alone = {search: place for search in searches if (place := search.offer()) is not None}
    names = tuple(name for search in alone for name in search.ladder.names)
    if len(names) < 2:
        return

    def apart(strict: bool, places: Mapping[Search, int]) -> dict[str, Apart]:
        together = Together(sized(site, {search.ladder: place for search, place in places.items()}), names, strict)
        return max(queue.each_case(together), key=_worst)

    places = _levelled(alone, partial(apart, True)) or _levelled(alone, partial(apart, False)) or alone
    for search in (each for each in places if places[each] > alone[each]):
        search.lowest = search.levelled = places[search]
    _run(searches, sized(site, {search.ladder: place for search, place in places.items()}), evaluate, quick=False)


def _levelled(
    alone: Mapping[Search, int], apart: Callable[[Mapping[Search, int]], dict[str, Apart]]
) -> dict[Search, int] | None:
    """The least places, from those that each needs `alone`, at which no footings are too far `apart`."""
    places, history = dict(alone), list[float]()
    while _worst(found := apart(places)) > 1:
        history.append(_worst(found))
        larger = _enlarged(places, found)
        if not larger or (len(history) > _PATIENCE and history[-1] > _NEARER * history[-1 - _PATIENCE]):
            return None
        places |= larger
    # A stride may have gone too far, and one footing's may have made another's needless.
    trimmed = True
    while trimmed:
        trimmed = False
        for search in places:
            while places[search] > alone[search] and _worst(apart(places | {search: places[search] - 1})) <= 1:
                places[search] -= 1
                trimmed = True
    return places


def _worst(found: Mapping[str, Apart]) -> float:
    return max(each.utilisation for each in found.values())


def _enlarged(places: Mapping[Search, int], found: Mapping[str, Apart]) -> dict[Search, int]:
    """New places for those that fail beside one that moves less: half as far as a movement of 1/size would ask."""
    failing = {name: each for name, each in found.items() if each.utilisation > 1}
    stillest, most = (end(each.movement for each in failing.values()) for end in (min, max))
    larger: dict[Search, int] = {}
    for search, place in places.items():
        for own in (failing[name] for name in search.ladder.names if name in failing):
            partner = found.get(own.other or "")
            other = partner.movement if partner else stillest
            moves_more = own.movement >= (other if partner else (stillest + most) / 2)
            if moves_more and place < search.ladder.last:
                excess = (1 - other / own.movement) * (1 - 1 / own.utilisation) if own.movement else 0.0
                stride = search.ladder.near(search.ladder.sizes[place] * (1 + excess / 2))
                larger[search] = max(stride, place + 1, larger.get(search, 0))
    return larger


def _verified(
    study: Study, searches: Sequence[Search], queue: Queue, doubts: tuple[Reason, ...], evaluate: Evaluate
) -> dict[str, Rare]:
    """The verdicts of all the footings that have a size, none of which fails a check of its own."""
    while offered := {search: place for search in searches if (place := search.offer()) is not None}:
        site, names = _offered(study.stated, searches), tuple(name for each in offered for name in each.ladder.names)
        verdicts = rare_verdicts(study, queue.each_case(Judged(site, names, doubts)))
        short = [
            search
            for search in offered
            if any(not check.passes for name in search.ladder.names for check in _own(site, search, verdicts[name]))
        ]
        if not short:
            return verdicts
        for search in short:
            search.lowest = offered[search] + 1
        _run(short, site, evaluate, quick=False)
        _level(searches, study.stated, queue, evaluate)
    return {}


def _prove(
    searches: Sequence[Search],
    verdicts: Mapping[str, Rare],
    on_inputs: Collection[str],
    proven: Callable[[Mapping[Search, int]], list[Search]],
) -> bool:
    """Raise each unproven footing's `lowest` place to the least at which it is `proven`. False if none was raised.

    A doubt on the inputs holds at any size, unless it bars only a pass that rests on suction.
    """
    low, high = dict[Search, int](), dict[Search, int]()
    for search in searches:
        place = search.offer()
        reasons = [reason for name in search.ladder.names for reason in _apart_from_checks(verdicts[name].verdict)]
        is_curable = all(reason.weight == Weight.ON_SUCTION or reason.code not in on_inputs for reason in reasons)
        if place is not None and reasons and is_curable:
            low[search] = place
    unproven = {search: search.ladder.sizes[place] for search, place in low.items()}

    def narrow(places: Mapping[Search, int]) -> None:
        passing = proven(places) if places else []
        for search, place in places.items():
            (high if search in passing else low)[search] = place

    for share in _PROBES:
        probes = {search: max(search.ladder.near(share * size), low[search] + 1) for search, size in unproven.items()}
        narrow(
            {search: place for search, place in probes.items() if search not in high and place <= search.ladder.last}
        )
    while halves := {search: (low[search] + place) // 2 for search, place in high.items() if place > low[search] + 1}:
        narrow(halves)
    for search, place in high.items():
        search.lowest = place
    return bool(high)


def _proven(site: Site, places: Mapping[Search, int], queue: Queue, doubts: tuple[Reason, ...]) -> list[Search]:
    """Those whose footings, at these places and on the record, have no reason left to be unproven."""
    names = tuple(name for search in places for name in search.ladder.names)
    trial = sized(site, {search.ladder: place for search, place in places.items()})
    verdicts = queue.observed(Judged(trial, names, doubts)).verdicts
    return [search for search in places if not any(_apart_from_checks(verdicts[name]) for name in search.ladder.names)]


def _apart_from_checks(verdict: Verdict) -> list[Reason]:
    """Its reasons but those of its potential checks, which the search has seen to already."""
    return [reason for reason in verdict.reasons if all(reason.code != check.name for check in verdict.checks)]


def _own(site: Site, search: Search, rare: Rare) -> list[Check]:
    """The checks that the search counts."""
    checks = (check for check in rare.verdict.checks if not rare.when[check.label].of_group)
    return [
        check for check in checks if not check.potential or (search.strict and _cures(site, bool(check.rarity.parts)))
    ]


def _setting(site: Site, search: Search, rare: Rare) -> Check:
    """The check that sets the size, which need not be the most used: it is one that the next size down fails."""
    place = search.offer()
    if place is None or rare.verdict.failing:
        return rare.verdict.governing
    checks, smaller = _own(site, search, rare), search.tried.get(place - 1)
    if place == search.levelled:
        checks = [check for check in rare.verdict.checks if rare.when[check.label].of_group] or checks
    elif smaller:
        used = smaller.used.isel(return_period=-1)
        failed = used["quantity"].values[used.values > 1].tolist()
        checks = [check for check in checks if check.label in failed] or checks
    return max(checks, key=lambda check: check.greatest)
