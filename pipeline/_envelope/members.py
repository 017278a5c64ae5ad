"""One footing through one record, reduced to the annual extremes of its capacities and of its checks.

Every quantity is one whose least value matters: a capacity by each published method, the governing capacity, and then
each check's margin, which is one over its utilisation.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import chain
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

import capacity
from capacity.internal import Array, Behaviour, Check, Criteria, Profile, Record, assessment, checks_of
from pipeline._envelope.baseline import Wetting, Years, aftermaths, likely_rows, wet, wet_with_storms
from pipeline._envelope.scenarios import Case
from pipeline._messages.errors import RunError
from pipeline._messages.flags import Flag
from pipeline._model.assess import pass_saturated, where_suction_counts
from pipeline._model.footings import footing_flags, options, record, soils
from pipeline._model.measured import wetter_than_modelled
from pipeline._model.mechanisms import finding_mechanisms
from pipeline._model.verdicts import criteria, verdicts
from pipeline._site.scenarios import OBSERVED
from pipeline._site.site import Site

_UNUSED = 1e-9  # the utilisation of a check that nothing calls on
_FELT = 20  # a year with less than one part in so many of the worst one's heave says nothing of rare years


class Kind(NamedTuple):
    """Which check it is. One that is `potential` can leave a footing unproven, but cannot fail it.

    A factored check's resistance changes from day to day, so it is kept as a ratio: its `unit` is "1", as is its limit.
    """

    name: str
    approach: str | None
    potential: bool
    unit: str
    limit: float

    @classmethod
    def of(cls, check: Check) -> Self:
        measure = ("1", 1.0) if np.ndim(check.limit) else (check.unit, float(check.limit))
        return cls(check.name, check.approach, check.potential, *measure)

    def at(self, utilisation: float) -> Check:
        """The check, on one row that uses so much of it."""
        value = self.limit * utilisation if self.unit else self.limit / utilisation
        return Check(
            self.name, np.array([value]), self.limit, self.unit, np.ones(1, bool), self.approach, self.potential
        )

    @property
    def label(self) -> str:
        return f"{self.name} {self.approach}" if self.approach else self.name


@dataclass(frozen=True)
class Quantities:
    """The published `methods` and the `checks` that any footing takes, and their places among the quantities."""

    methods: tuple[str, ...]
    checks: tuple[Kind, ...]

    @classmethod
    def of(cls, footings: Sequence[Behaviour], criteria: Criteria) -> Self:
        named = footings[0].record.options.methods
        methods = named or sorted({name for one in footings for name in one.foundations[0].methods})
        checks = chain.from_iterable(checks_of(one, criteria) for one in footings)
        return cls(tuple(methods), tuple(dict.fromkeys(map(Kind.of, checks))))

    def __len__(self) -> int:
        return len(self.methods) + 1 + len(self.checks)

    @property
    def governing(self) -> int:
        return len(self.methods)

    @property
    def margins(self) -> slice:
        return slice(self.governing + 1, None)

    @cached_property
    def places(self) -> dict[str, int]:
        """Of each check, by its label."""
        return {kind.label: place for place, kind in enumerate(self.checks, self.governing + 1)}

    @property
    def bearing(self) -> int:
        return self.places["bearing"]

    @property
    def settlement(self) -> int:
        return self.places["settlement"]

    @cached_property
    def of_capacity(self) -> list[int]:
        """Those that are in proportion to a capacity, and so share its error."""
        checks = (self.places[kind.label] for kind in self.checks if kind.name.endswith("bearing"))
        return [*range(self.governing + 1), *checks]


class Extremes(NamedTuple):
    """Arrays by quantity, NaN for one that the footing does not take. Members and footings stack in front of that.

    `minima` has the further axes state and year. `lowest` is of every row that counts, `saturated` has the water table
    at the surface, and no year however rare goes below `floor`. `pressure` [kPa] has no axis of its own.
    """

    minima: Array
    lowest: Array
    saturated: Array
    floor: Array
    pressure: Array

    @classmethod
    def stacked(cls, parts: Iterable[Self]) -> Self:
        return cls._make(map(np.array, zip(*parts, strict=True)))

    def at(self, *index: int) -> "Extremes":
        return Extremes(*(each[index] for each in self))


def extremes(one: Behaviour, years: Years, criteria: Criteria, quantities: Quantities) -> Extremes:
    """The saturated value is the floor, unless a row was below it, or the quantity is worst in dry ground."""
    minima = np.full((len(quantities), *years.rows.shape[:2]), np.nan)
    lowest, saturated = np.full((2, len(quantities)), np.nan)
    for place, values in _series(one, criteria, quantities).items():
        minima[place], lowest[place] = years.minima(values), values[years.counted].min()
    for place, values in _series(one.saturated, criteria, quantities).items():
        saturated[place] = values[0]
    floor, settles = np.minimum(saturated, lowest), quantities.settlement
    minima[settles] = criteria.settlement / _settlements(one, years).clip(_UNUSED)
    most = max(one.movement.total[-1], one.saturated.movement.total[-1], _UNUSED)
    floor[settles] = min(criteria.settlement / most, minima[settles].min())
    heaving = [quantities.places[kind.label] for kind in quantities.checks if kind.potential]
    minima[heaving] = np.minimum(minima[heaving], _FELT * lowest[heaving, None, None])
    if one.movement.shrink_swell is not None and minima.shape[-1] > 1:
        floor[[settles, *heaving]] = 0
    return Extremes(minima, lowest, saturated, floor, np.array(one.case.pressure))


def _series(one: Behaviour, criteria: Criteria, quantities: Quantities) -> dict[int, Array]:
    blocks = [each.resistance.methods for each in one.foundations]
    found = {
        place: np.concatenate([block[name].capacity for block in blocks])
        for place, name in enumerate(quantities.methods)
        if name in blocks[0]
    }
    checks = (check for check in checks_of(one, criteria) if check.label in quantities.places)
    margins = {quantities.places[check.label]: 1 / check.utilisation.clip(_UNUSED) for check in checks}
    return found | {quantities.governing: one.governing} | margins


def _settlements(one: Behaviour, years: Years) -> Array:
    """The total settlement [m] that each year stands for, by state and year, whether or not the footing fails.

    The total only ever grows, so its own annual maxima are no sample of years. A footing that stands long enough to
    meet the 1-in-N wet year meets the 1-in-N dry one too: so each year's softness is paired with the shrinkage of the
    same rank, from the most swollen day on record. Collapse counts whole. The worst year is then the record's total.
    """
    moved = one.movement
    soft = moved.elastic + moved.consolidation
    total = moved.sunk[-1] - soft[years.counted].max() - years.minima(-soft)
    if moved.shrink_swell is None:
        return np.asarray(total)
    shrunk = -years.minima(-moved.shrink_swell) - moved.shrink_swell[years.counted].min()
    return np.asarray(total + np.take_along_axis(np.sort(shrunk), total.argsort().argsort(), axis=-1))


@dataclass(frozen=True)
class Baseline:
    """A case on the soil as stated. Its years serve every member, and its heads those that differ only in strength.

    The ground lies as in its first `natural` rows before it is wetted.
    """

    case: Case
    years: Years
    wetting: Wetting
    natural: int


@dataclass(frozen=True)
class Batch:
    """Sites to solve in any case. If `hydraulic`, each has its own suctions; if `sparse`, only likely rows count.

    Reasons and flags cost more than checks. Only a batch of one member is `judged`, given the `doubts` on its inputs.
    """

    members: tuple[Site, ...]
    quantities: Quantities
    hydraulic: bool = False
    judged: bool = False
    sparse: bool = False
    doubts: tuple[Flag, ...] = ()


class Judged(NamedTuple):
    """Why a footing is `unproven`, and the checks that it takes `together` with others, with their utilisation."""

    unproven: list[str]
    together: list[tuple[Kind, float]]


class Outcome(NamedTuple):
    """`extremes` are by member and footing, in years that begin in the month `start`.

    A judged batch has each footing's `judged`, and in `probe` the depths and then the heads of its checks' worst rows.
    """

    extremes: Extremes
    start: int
    flags: list[Flag]
    judged: list[Judged]
    probe: Array

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """The members of several batches of one case, in order."""
        arrays = Extremes._make(map(np.concatenate, zip(*(each.extremes for each in parts), strict=True)))
        flags = {(flag.name, flag.footing, flag.method): flag for each in reversed(parts) for flag in each.flags}
        return (
            parts[0] if len(parts) == 1 else parts[0]._replace(extremes=arrays, flags=sorted(flags.values(), key=str))
        )


def solve_baseline(case: Case, site: Site) -> Baseline:
    """Solve the case once."""
    inputs = case.inputs_for(site)
    wetting, times = wet(site, inputs, fully=case.scenario.name == OBSERVED), inputs.weather.table.index
    ground = record(site, wetting.depth, wetting.head, times)
    suctions = [Behaviour(ground, each.build()).rows(lambda f: f.case.zone.suction) for each in site.footings]
    years = Years.of(pd.Series(np.mean(suctions, axis=0), times), ground.counted)
    if storm := case.scenario.storm:
        wetting = wet_with_storms(site, inputs, storm, years.onsets)
        years = years.with_storms(aftermaths(inputs, storm, years.onsets))
    return Baseline(case, years, wetting, len(ground.natural.head))


def solve_batch(baseline: Baseline, batch: Batch) -> Outcome:
    """One member at a time, so that only one's heads are ever in memory."""
    with finding_mechanisms():
        return Outcome.joined([_member(baseline, batch, site) for site in batch.members])


def _member(baseline: Baseline, batch: Batch, site: Site) -> Outcome:
    wetting, years = _own_wetting(baseline, site) if batch.hydraulic else baseline.wetting, baseline.years
    built, wanted, head = [each.build() for each in site.footings], criteria(site), wetting.head
    natural = Profile(wetting.depth, head[: baseline.natural])
    # Collapse follows the wettest moment of every depth, which a few rows would miss.
    if batch.sparse and not any(layer.collapse_potential for layer in site.soil):
        rows, years = likely_rows(wetting.depth, head, years, built)
        head = head[rows]
    ground = Record.of(soils(site), wetting.depth, head, options(site), years.counted, natural)
    # Footings that differ only in name are worked out once. Only a judged member's are all held at once.
    behaviours = {footing: Behaviour(ground, footing) for footing in built if batch.judged}

    @cache
    def reduced(footing: capacity.Footing) -> Extremes:
        return extremes(behaviours.get(footing) or Behaviour(ground, footing), years, wanted, batch.quantities)

    found = Extremes.stacked([Extremes.stacked(map(reduced, built))])
    outcome = Outcome(found, years.start, wetting.flags, [], np.empty((0, 0)))
    return _judge(outcome, site, [behaviours[each] for each in built], baseline, batch) if batch.judged else outcome


def _judge(outcome: Outcome, site: Site, footings: Sequence[Behaviour], baseline: Baseline, batch: Batch) -> Outcome:
    doubts = [*batch.doubts, *baseline.case.inputs.flags]
    if site.sensors and baseline.case.scenario.name == OBSERVED:
        measured = wetter_than_modelled(site, baseline.wetting.depth, baseline.wetting.head)
        doubts += where_suction_counts(site, pass_saturated(site, footings), measured)
    found = verdicts(site, footings, doubts)
    judged = [
        Judged(each.unproven, [(Kind.of(c), c.greatest) for c in each.checks if c.label not in batch.quantities.places])
        for each in found
    ]
    named = zip(site.footings, footings, strict=True)
    flags = [flag for footing, one in named for flag in footing_flags(footing.name, assessment(one))]
    if baseline.case.scenario.storm:  # its rows are no share of any time
        flags = [replace(flag, share=None) for flag in flags]
    profile = footings[0].record.profile
    worst = sorted({check.row for each in found for check in each.checks})
    probe = np.vstack([profile.depth, profile.head[worst]])
    return outcome._replace(flags=[*outcome.flags, *flags], judged=judged, probe=probe)


def _own_wetting(baseline: Baseline, site: Site) -> Wetting:
    inputs, storm = baseline.case.inputs_for(site), baseline.case.scenario.storm
    try:
        return wet_with_storms(site, inputs, storm, baseline.years.onsets) if storm else wet(site, inputs)
    except RunError as error:
        where = f"That was a draw of the uncertain keys, in {baseline.case.name}: narrow them with `min` and `max`."
        raise RunError(f"{error} {where}") from None
