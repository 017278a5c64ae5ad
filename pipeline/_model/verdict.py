"""The verdict on a whole site, from its solved grounds. It stays typed until a store or a page is written."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from capacity.internal import WORST_FIRST, Placed, Reason, Record, Status, Verdict, Weight, judge, travel
from pipeline._model.clay import climate_doubts, unseen_droughts
from pipeline._model.doubts import flow_doubts, of_grounds, project_doubts
from pipeline._model.ingest import Inputs
from pipeline._model.perched import perched_doubts
from pipeline._model.project import Project
from pipeline._model.solve import Flow
from pipeline._site.grounds import Ground

# The released names under which the data files repeat a failing check, with their words.
_EXCEEDED = {
    "settlement": ("settlement_exceeded", "The total settlement is over the allowable {limit:g} mm."),
    "design_bearing": (
        "design_resistance_exceeded",
        "The design pressure is over the design resistance of {approach}.",
    ),
    "differential_settlement": (
        "differential_settlement_exceeded",
        "Two footings' settlements differ by more than the allowable {limit:g} mm.",
    ),
}


@dataclass(frozen=True)
class SiteVerdict:
    """Each of the `footings` by name, with its `status`, `checks` and `reasons`; and the `doubts` on the site.

    A check's rows are the `times`, of which the hand check has none.
    """

    footings: dict[str, Verdict]
    doubts: list[Reason]
    times: pd.DatetimeIndex | None = field(default=None, repr=False)
    step_days: float = 1.0

    @property
    def status(self) -> Status:
        """That of the worst footing."""
        return min((verdict.status for verdict in self.footings.values()), key=WORST_FIRST.index)

    @property
    def worst_first(self) -> list[str]:
        """The footings' names by their status, and then by their most used check."""

        def rank(name: str) -> tuple[int, float]:
            verdict = self.footings[name]
            return WORST_FIRST.index(verdict.status), -max(check.greatest for check in verdict.checks)

        return sorted(self.footings, key=rank)

    def time(self, row: int) -> str | None:
        """A row's ISO date."""
        return None if self.times is None else time_label(self.times[row], self.step_days)


def time_label(time: pd.Timestamp, step_days: float) -> str:
    """An ISO date, with its time if rows are shorter than a day."""
    return f"{time:%Y-%m-%dT%H:%M}" if step_days < 1 else f"{time:%Y-%m-%d}"


def records(project: Project, flows: Mapping[str, Flow], saved: Mapping[str, bytes] | None = None) -> dict[str, Record]:
    """Each ground that a footing stands on, through time. It starts from the mechanisms `saved` for it, if any."""

    def record(ground: Ground) -> Record:
        flow = flows[ground.name]
        found = project.record(ground, flow.profile.depth, flow.profile.head, flow.dataset.indexes["time"])
        return found.starting_from(saved[ground.name]) if saved and ground.name in saved else found

    return project.by_ground(record, stood_on=True)


def weather_doubts(project: Project, inputs: Mapping[str, Inputs], flows: Mapping[str, Flow]) -> list[Reason]:
    """Those on the weather, the water levels and the flow of each ground that a footing stands on."""
    by_ground = {}
    for name in project.stood_on:
        ground, flow = project.grounds[name], flows[name].dataset
        found = [*inputs[name].flags, *flows[name].flags]
        by_ground[name] = found + flow_doubts(project, ground, flow, inputs[name].step_days)
    weather = inputs[project.stood_on[0]].weather.table
    return [*of_grounds(project, by_ground), *climate_doubts(project, weather)]


def site_verdict(
    project: Project,
    footings: Sequence[Placed],
    doubts: Sequence[Reason] = (),
    times: pd.DatetimeIndex | None = None,
    step_days: float = 1.0,
) -> SiteVerdict:
    """Judge the footings, given the `doubts` on their weather. The project's own are added here.

    A doubt that bars only some footings' passes is kept only for those.
    """
    doubts = [*doubts, *project_doubts(project)]
    if times is not None:
        doubts += unseen_droughts(project, footings, len(times) * step_days)
    verdicts = judge(footings, project.criteria, doubts)
    general = [each for each in doubts if each.layer is None and each.weight != Weight.ON_SUCTION]
    partial = {(each.code, each.problem) for each in doubts if each not in general}
    own = [each for verdict in verdicts.values() for each in verdict.reasons if (each.code, each.problem) in partial]
    if times is not None:
        own += [*perched_doubts(project, footings, verdicts), *_exceeded(project, footings, verdicts)]
    return SiteVerdict(verdicts, [*general, *own], times, step_days)


def _exceeded(project: Project, footings: Sequence[Placed], verdicts: Mapping[str, Verdict]) -> Iterator[Reason]:
    """The failing checks again, with the share of the time for which each fails."""
    apart, allowed = [], project.criteria.settlement
    for footing in footings:
        for check in (each for each in verdicts[footing.name].failing if each.name in _EXCEEDED):
            code, words = _EXCEEDED[check.name]
            problem = words.format(limit=check.worst_limit, approach=check.approach)
            reason = Reason(code, problem, share=float(np.mean(check.utilisation > 1)), weight=Weight.REPEATS)
            if code == "differential_settlement_exceeded":
                apart.append(reason)
            else:
                yield replace(reason, footing=footing.name)
        movement = footing.softest.movement
        if movement.shrink_swell is None:
            continue
        over = travel(movement.shrink_swell, movement.counted) > allowed
        if over.any():
            problem = (
                f"Shrinking and swelling alone move the base through more than the allowable {1000 * allowed:g} mm."
            )
            yield Reason("shrink_swell_exceeded", problem, footing.name, share=over.mean(), weight=Weight.REPEATS)
    if apart:
        yield max(apart, key=lambda reason: reason.share or 0)
