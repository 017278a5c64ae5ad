"""The search for every footing's least width: through the study, and on saturated and on conventional ground."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from capacity.internal import Array, Check, Profile, Record, Verdict
from pipeline._envelope.levels import Levels, inverse
from pipeline._envelope.members import Batch, Kind, Outcome
from pipeline._envelope.sizes import Widths, least
from pipeline._envelope.study import Study
from pipeline._envelope.workers import Queue
from pipeline._model.explain import conventional_profile, highest_water, one_state, uniform_profile
from pipeline._model.verdicts import as_data, criteria
from pipeline._site.footings import Footing

_AROUND = (0.85, 1.1, 1.25, 1.5, 2.0)  # times the least width: tried too, since an engineer may round it up
_LEVELLINGS = 4  # attempts to meet the differential
_TOGETHER = 6  # trials in a batch, which share the strengths of the ground
_NUMBER = re.compile(r"\d+(?:\.\d+)?")


@dataclass(frozen=True)
class Trial:
    """A width's `utilisation` by check and period, in the worst scenario, and its margins on `saturated` ground.

    `settlement` [mm] is the greatest that was simulated.
    """

    utilisation: Array
    saturated: Array
    settlement: float


@dataclass
class Sizing:
    """One footing's search. The places before `start` fail on the record's worst days, by the published methods.

    It may settle by no more than `level_with` [mm], where that is what keeps it level with the others.
    """

    study: Study
    widths: Widths
    start: int
    references: dict[str, Footing | None]
    tried: dict[int, Trial] = field(default_factory=dict)
    level_with: float = math.inf

    @classmethod
    def of(cls, study: Study, footing: Footing, probe: Record, grounds: dict[str, Record]) -> Self:
        widths, wanted = Widths.of(study.site, footing), criteria(study.site)
        found = {name: widths.least_on(each, wanted, widths.start_on(each, wanted)) for name, each in grounds.items()}
        references = {name: None if place is None else widths.footings[place] for name, place in found.items()}
        return cls(study, widths, widths.start_on(probe, wanted), references)

    def utilisations(self, period: int) -> dict[int, float]:
        """At each place that was tried, the greatest of the checks that can fail a footing."""
        binding = [not kind.potential for kind in self.study.quantities.checks]
        own = {place: float(np.nanmax(each.utilisation[binding, period])) for place, each in self.tried.items()}
        if math.isinf(self.level_with):
            return own
        return {place: max(own[place], each.settlement / self.level_with) for place, each in self.tried.items()}

    @property
    def settlement(self) -> float | None:
        """In mm, at the narrowest that passes, if any."""
        place = least(self.utilisations(-1))
        return None if place is None else self.tried[place].settlement

    @property
    def widened(self) -> bool:
        """Whether it is wider than its own checks ask, to stay level with the others."""
        return self.footing() != replace(self, level_with=math.inf).footing()

    def footing(self, period: int = -1) -> Footing | None:
        """The narrowest that passes, if any."""
        place = least(self.utilisations(period))
        return None if place is None else self.widths.footings[place]

    def wanted(self) -> list[int]:
        """The places to try next. There are none once the search is over."""
        periods = range(len(self.study.periods))
        places = {self.widths.next_trial(self.utilisations(period), self.start) for period in periods} - {None}
        if not places and (found := self.footing()):
            places = {self.widths.near(share * found.width) for share in _AROUND}
        return sorted(place for place in places if place is not None and place not in self.tried)


@dataclass(frozen=True)
class Schedule:
    """Each footing's sizing, and by case the outcome of those that have a width, standing together."""

    sizings: list[Sizing]
    finished: list[Outcome]


def size(study: Study, stated: Sequence[Outcome], queue: Queue) -> Schedule:
    """Footings that differ only in name share one search. The differential is checked on the finished schedule."""
    site, (depth, *heads) = study.site, stated[0].probe
    grounds = {
        "saturated": one_state(site, uniform_profile(0.0)),
        "conventional": one_state(site, conventional_profile(highest_water(site)[0])),
    }
    # Soil that lay saturated cannot collapse, so these few rows can only understate the record's movement.
    probe = replace(one_state(site, Profile(depth, np.array(heads))), natural=uniform_profile(0.0))
    alike = [each.model_copy(update={"name": ""}) for each in study.stated.footings]
    searches = {footing: Sizing.of(study, footing, probe, grounds) for footing in dict.fromkeys(alike)}
    sizings = [searches[footing] for footing in alike]
    alone = _finish(study, sizings, queue)
    queue.count(len(sizings) * len(study.cases))
    finished = alone
    for _ in range(_LEVELLINGS):
        if (excess := _excess(finished)) <= 0 or not _hold_level(sizings, excess):
            break
        finished = _finish(study, sizings, queue)
    if finished is alone or (_excess(finished) <= 0 and finished and len(finished[0].judged) == len(alone[0].judged)):
        return Schedule(sizings, finished)
    # No widths will do it, as where footings at two depths heave apart. The schedule then says that it fails.
    return Schedule([replace(each, level_with=math.inf) for each in sizings], alone)


def _finish(study: Study, sizings: Sequence[Sizing], queue: Queue) -> list[Outcome]:
    """Each round tries a width or two of every footing that is still being sized. Then they stand together."""
    searches = {id(each): each for each in sizings}.values()
    while trials := [(each, place) for each in searches for place in each.wanted()]:
        _try(study, trials, queue)
    offered = [
        found.model_copy(update={"name": footing.name})
        for footing, each in zip(study.site.footings, sizings, strict=True)
        if (found := each.footing())
    ]
    batch = replace(_batch(study, offered), judged=True, doubts=study.doubts)
    return queue.solve(lambda: [(0, batch)])[0] if offered else []


def _excess(finished: Sequence[Outcome]) -> float:
    """By how much [mm] two footings' settlements differ beyond what is allowed."""
    apart = (kind.limit * (used - 1) for each in finished for one in each.judged for kind, used in one.together)
    return max(apart, default=0.0)


def _hold_level(sizings: Sequence[Sizing], excess: float) -> bool:
    """Ask those that settle most to settle so much less. False if they would have to settle less than any does."""
    settlements = [found for each in sizings if (found := each.settlement) is not None]
    if (most := max(settlements) - excess) <= min(settlements):
        return False
    for each in sizings:
        each.level_with = most
    return True


def _batch(study: Study, footings: Iterable[Footing]) -> Batch:
    return Batch((study.stated.model_copy(update={"footings": tuple(footings)}),), study.quantities)


def _try(study: Study, trials: Sequence[tuple[Sizing, int]], queue: Queue) -> None:
    footings = [each.widths.footings[place] for each, place in trials]
    batches = [_batch(study, footings[first : first + _TOGETHER]) for first in range(0, len(footings), _TOGETHER)]
    found = queue.solve(lambda: enumerate(batches))
    for number, (sizing, place) in enumerate(trials):
        extremes = [each.extremes.at(0, number % _TOGETHER) for each in found[number // _TOGETHER]]
        levels, which = Levels(study, extremes, study.periods), study.quantities
        settled = inverse(np.array([each.lowest[which.settlement] for each in extremes])).max()
        in_mm = float(1000 * study.site.design.allowable_settlement * settled)
        sizing.tried[place] = Trial(levels.utilisation.max(axis=0), extremes[0].saturated[which.margins], in_mm)


def verdict(study: Study, outcomes: Sequence[Outcome], footing: int) -> dict[str, Any]:
    """The `status`, the `unproven` reasons, the check that is `governing`, and all the `checks`, at the longest period.

    A check has its `utilisation` in its worst `scenario`, and `simulated` says that a day was worse than the level.
    """
    levels = Levels(study, [each.extremes.at(0, footing) for each in outcomes], study.periods[-1:])
    names, on_record = list(study.scenarios), inverse(levels.lowest[:, study.quantities.margins])
    found: dict[Kind, tuple[float, str, bool]] = {}
    for kind, used, seen in zip(study.quantities.checks, levels.utilisation[..., 0].T, on_record.T, strict=True):
        if not math.isnan(used[worst := used.argmax()]):
            found[kind] = float(used[worst]), names[worst], bool(seen[worst] >= used[worst])
    for case, outcome in zip(study.cases, outcomes, strict=True):
        for kind, apart in outcome.judged[footing].together:
            if kind not in found or apart > found[kind][0]:
                found[kind] = apart, case.scenario.name, True
    reasons = _once(reason for each in outcomes for reason in each.judged[footing].unproven)
    if any(kind.potential and found[kind][0] > 1 and not _any_day(outcomes, study, footing, kind) for kind in found):
        reasons.append(
            f"After the 1-in-{study.periods[-1]:g} dry year, wetting the clay would lift the base by more than is "
            "allowed. Found it deeper, or design the structure for that and give it as `design.allowable_heave`."
        )
    checks = [kind.at(used) for kind, (used, *_) in found.items()]
    entries = [
        _entry(check) | {"scenario": scenario, "simulated": simulated}
        for check, (_, scenario, simulated) in zip(checks, found.values(), strict=True)
    ]
    status = Verdict(checks, reasons).status
    return {"status": status, "unproven": reasons, "governing": entries[_governing(checks)], "checks": entries}


def schedule_rows(study: Study, schedule: Schedule) -> Iterator[dict[str, Any]]:
    """For each footing, its verdict at its least width, with its `size` and those of the designs set beside it.

    One for which no width passes has no size, and the check that stops it at the `widest` that was tried.
    """
    place = 0
    for sizing in schedule.sizings:
        against = {name: _size(footing) for name, footing in sizing.references.items()}
        if (footing := sizing.footing()) is None:
            yield _unsized(study, sizing) | {"size": None, **against}
        else:
            found = verdict(study, schedule.finished, place)
            if found["status"] != "fail":  # what sets the width, rather than what is merely the most used
                own = {kind.name for kind in study.quantities.checks}
                setting = [c for c in found["checks"] if (c["name"] in own) != sizing.widened and c["name"] != "heave"]
                found["governing"] = max(setting, key=lambda each: each["utilisation"])
            yield found | {"size": _size(footing), **against}
            place += 1


def _unsized(study: Study, sizing: Sizing) -> dict[str, Any]:
    widest = max(sizing.tried)
    used = zip(study.quantities.checks, sizing.tried[widest].utilisation[:, -1].tolist(), strict=True)
    checks = [kind.at(each) for kind, each in used if not math.isnan(each)]
    entries, width = [*map(_entry, checks)], float(sizing.widths.widths[widest])
    found = {"unproven": [], "governing": entries[_governing(checks)], "checks": entries, "widest": width}
    return {"status": Verdict(checks, []).status, **found}


def _size(footing: Footing | None) -> dict[str, float | None] | None:
    if footing is None:
        return None
    built = footing.build()
    return {"width": built.width, "length": built.length, "area": built.area, "permanent_load": built.permanent_load}


def _governing(checks: Sequence[Check]) -> int:
    """A settlement is infinite only because the ground has failed, which is then what governs."""
    follows = [each.potential or (each.unit == "mm" and math.isinf(each.greatest)) for each in checks]
    return int(np.argmax(np.where(follows, -1, [each.greatest for each in checks])))


def _entry(check: Check) -> dict[str, Any]:
    (entry,) = as_data(Verdict([check], []))["checks"]
    return {key: value for key, value in entry.items() if key != "time"}


def _any_day(outcomes: Sequence[Outcome], study: Study, footing: int, kind: Kind) -> bool:
    return any(each.extremes.lowest[0, footing, study.quantities.places[kind.label]] < 1 for each in outcomes)


def _once(reasons: Iterable[str]) -> list[str]:
    """Cases give one reason with other figures, of which the greatest are kept."""
    alike: dict[str, list[str]] = {}
    for reason in reasons:
        alike.setdefault(re.sub(r"[\d.]+ mm", "", reason), []).append(reason)
    return [max(each, key=lambda reason: [*map(float, _NUMBER.findall(reason))]) for each in alike.values()]
