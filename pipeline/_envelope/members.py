"""What a worker does: take some members through a case, and keep only the annual extremes of their checks.

Every quantity that is kept is one whose least value matters: the capacity by each published method, the governing
capacity, and each check's margin, which is one over its utilisation. They are a dataset by `member`, `footing`,
`ground` (a footing's first, second and so on) and `quantity`, with NaN for one that a footing does not have:

    minima       each year's least, by antecedent `state` and `year`
    lowest       the least of every row that counts
    saturated    the value with the water table at the surface
    floor        what no year, however rare, goes below
    pressure     the footing's own [kPa]
    gives_way    the utilisation at which the footing really fails, where a check's limit keeps a margin to that
    of_capacity, moves, potential    whether it shares a capacity's error, has no value on failure, or only could happen
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import chain
from typing import Any, NamedTuple, Self

import numpy as np
import xarray as xr

import capacity
from capacity.internal import (
    Array,
    Behaviour,
    Check,
    Criteria,
    Effort,
    Placed,
    Profile,
    Reason,
    Record,
    Verdict,
    Weight,
    assessment,
    checks_of,
    find_mechanisms,
    group_checks,
)
from pipeline._envelope.baseline import Baseline
from pipeline._envelope.years import Years, likely_rows
from pipeline._messages.errors import RunError
from pipeline._model.clay import unseen_droughts
from pipeline._model.doubts import footing_doubts
from pipeline._model.project import Project
from pipeline._model.verdict import site_verdict
from pipeline._site.grounds import Ground
from pipeline._site.site import Site

GOVERNING, BY_METHOD = "governing capacity", "capacity by "
TRIED = "tried"  # the label of a trial's one footing
AXES = ("member", "footing", "ground", "quantity", "state", "year")
MISSING = {"of_capacity": False, "moves": False, "potential": False}  # where the others have NaN
_UNUSED = 1e-9  # the utilisation of a check that nothing calls on
_FELT = 20  # a year that uses less than one part in so many of what the worst drought does says nothing of rare years


class Extreme(NamedTuple):
    """One quantity of one footing on one ground."""

    minima: Array
    lowest: float
    saturated: float
    floor: float
    pressure: float
    gives_way: float = np.nan
    of_capacity: bool = True
    moves: bool = False
    potential: bool = False


Reduced = Mapping[str, Sequence[Mapping[str, Extreme]]]
"""A member's extremes by footing, ground and quantity."""


@dataclass(frozen=True)
class Outcome:
    """Some members' `extremes`, and the `flags` on them. A judged site has `verdicts`, whose checks keep one row.

    `shown` names the combination of loads that a footing's capacities are for, where it has more than one.
    """

    extremes: xr.Dataset
    flags: list[Reason] = field(default_factory=list)
    verdicts: Mapping[str, Verdict] = field(default_factory=dict)
    shown: Mapping[str, str] = field(default_factory=dict)
    year_start: int = 1

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """The members of several batches of one case, in order."""
        together = xr.concat(aligned([part.extremes for part in parts], "member"), "member")
        flags = {flag.code: flag for part in reversed(parts) for flag in part.flags}
        return cls(together, [flags[code] for code in sorted(flags)])


def aligned(parts: Sequence[xr.Dataset], *apart: str) -> list[xr.Dataset]:
    """With the labels that any of them has, on every axis but those that stay `apart`."""
    return list(xr.align(*parts, join="outer", exclude=apart, fill_value=MISSING, copy=False))


@dataclass(frozen=True)
class Judged:
    """A site on every row, with its verdicts. Only the footings that are `named` are judged, beside the others.

    `doubts` are those that the case cannot see for itself. The flags on the methods cost more, and so are `flagged`
    only where they will be shown. A site that is `drawn` has records of its own, which are not kept.
    """

    site: Site
    named: tuple[str, ...] | None = None
    doubts: tuple[Reason, ...] = ()
    flagged: bool = False
    drawn: bool = False

    def __call__(self, baseline: Baseline, observed: Baseline) -> Outcome:
        project = Project.of(self.site)
        standing = _Standing.of(baseline, observed, project, effort="every day" if self.drawn else None)
        footings = standing.placed(project, self.named)
        find_mechanisms(behaviour for footing in footings for behaviour in footing.grounds.values())
        unseen = unseen_droughts(project, footings, len(baseline.case.weather.table) * baseline.case.own.step_days)
        verdict = site_verdict(project, footings, [*baseline.doubts, *self.doubts, *unseen])
        flags = [doubt for doubt in verdict.doubts if doubt.weight != Weight.REPEATS]
        results: dict[int, capacity.Assessment] = {}
        for footing in footings if self.flagged else ():
            if id(footing.weakest) not in results:
                results[id(footing.weakest)] = assessment(footing.weakest)
            flags += footing_doubts(footing.name, results[id(footing.weakest)], project.grounds[footing.weakest_ground])
        if baseline.case.scenario.storm:  # its rows are no share of any time
            flags = [replace(flag, share=None) for flag in flags]
        verdicts = {
            name: replace(own, checks=[check.rows(np.array([check.row])) for check in own.checks])
            for name, own in verdict.footings.items()
        }
        extremes = _labelled([standing.reduced(footings, project.criteria, held=self.flagged)])
        shown = {each.name: each.weakest.shown.name for each in footings if len(each.weakest.footing.actions) > 1}
        return Outcome(extremes, flags, verdicts, shown, next(iter(baseline.years.values())).start)


@dataclass(frozen=True)
class Drawn:
    """Draws of the uncertain keys, which solve mechanisms only where the stated soil's do not serve.

    If `sparse`, only the likely rows count. They are taken one at a time, so that only one's heads are in memory.
    """

    members: tuple[Site, ...]
    sparse: bool

    def __call__(self, baseline: Baseline, observed: Baseline) -> Outcome:
        members, flags = [], list[Reason]()
        stated = _Standing.of(baseline, observed, baseline.project)
        as_stated = stated.placed(baseline.project)
        for project in map(Project.of, self.members):
            bases = [each.footing for each in project.footings] if self.sparse else []
            standing = _Standing.of(baseline, observed, project, bases, "worst day")
            is_same = project.footings == baseline.project.footings and standing.floods_like(stated)
            footings = standing.placed(project)
            members.append(standing.reduced(footings, project.criteria, held=True, like=as_stated if is_same else None))
            flags += standing.flags
        return Outcome.joined([Outcome(_labelled(members), flags)])


class Trial(NamedTuple):
    """A site with a footing at a size that is tried, beside its neighbours. Without a `footing`, all are tried."""

    site: Site
    footing: str | None


@dataclass(frozen=True)
class Trials:
    """Sizes that are tried together, and so share the work on their grounds. If `quick`, by the published methods."""

    members: tuple[Trial, ...]
    sparse: bool
    quick: bool = False

    def __call__(self, baseline: Baseline, observed: Baseline) -> Outcome:
        projects = [Project.of(trial.site) for trial in self.members]
        wanted = [[trial.footing] if trial.footing else None for trial in self.members]
        tried = [_named(project.footings, names) for project, names in zip(projects, wanted, strict=True)]
        bases = [each.footing for planned in tried for each in planned] if self.sparse else []
        shared: dict[Ground, _Stand] = {}
        standings = [
            _Standing.of(baseline, observed, each, bases, quick=self.quick, shared=shared) for each in projects
        ]
        placed = [each.placed(project, names) for each, project, names in zip(standings, projects, wanted, strict=True)]
        find_mechanisms(each for footing in chain(*placed) for each in footing.grounds.values())
        members = []
        for standing, footings, trial in zip(standings, placed, self.members, strict=True):
            reduced = standing.reduced(footings, projects[0].criteria, held=False)
            members.append({TRIED: reduced[trial.footing]} if trial.footing else reduced)
        return Outcome(_labelled(members))


@dataclass(frozen=True)
class Supposed:
    """Each trial's checks, on all its grounds, with no weather: as the record's `saturated` or `conventional` state."""

    members: tuple[Trial, ...]
    state: str
    quick: bool

    def __call__(self, baseline: Baseline, observed: Baseline) -> list[list[Check]]:
        @cache
        def record(ground: Ground) -> Record:
            state: Record = getattr(observed.kept(ground, observed), self.state)
            return published_only(state) if self.quick else state

        placed: list[Placed] = []
        for trial in self.members:
            project = Project.of(trial.site)
            footings = project.placed(project.by_ground(record, stood_on=True))
            placed += [footing for footing in footings if footing.name == trial.footing]
        find_mechanisms((each for footing in placed for each in footing.grounds.values()), saturated=False)
        criteria = observed.project.criteria
        return [
            [check for each in footing.grounds.values() for check in checks_of(each, criteria)] for footing in placed
        ]


class Apart(NamedTuple):
    """A footing's greatest `movement` [m], and the `utilisation` of the worst check that it takes with an `other`."""

    movement: float
    utilisation: float
    other: str | None


@dataclass(frozen=True)
class Together:
    """The checks that the `named` footings take as a group. They follow the movements, so no mechanism is solved.

    If `strict`, a potential check counts as any other does.
    """

    site: Site
    named: tuple[str, ...]
    strict: bool

    def __call__(self, baseline: Baseline, observed: Baseline) -> dict[str, Apart]:
        project = Project.of(self.site)
        footings = _Standing.of(baseline, observed, project, quick=True).placed(project, self.named)
        together, found = group_checks(footings, project.criteria), {}
        for footing in footings:
            movement = max(float(each.movement.total[-1]) for each in footing.grounds.values())
            binding = (check for check in together[footing.name] if self.strict or not check.potential)
            worst = max(binding, key=lambda check: check.greatest, default=None)
            found[footing.name] = (
                Apart(movement, worst.greatest, worst.cause.other) if worst else Apart(movement, 0, None)
            )
        return found


def wettest(baseline: Baseline, observed: Baseline) -> dict[str, Profile]:
    """Each ground as one row, in which every depth is at its wettest. The sensors are set against that."""
    wettings = baseline.project.by_ground(baseline.wetting)
    return {name: Profile(each.depth, each.head.max(axis=0, keepdims=True)) for name, each in wettings.items()}


class _Stand(NamedTuple):
    """The rows of a ground that are worked on, and their years."""

    record: Record
    years: Years


@dataclass(frozen=True)
class _Standing:
    """A member's grounds by name, and the `flags` on any flow that it had to solve."""

    grounds: Mapping[str, _Stand]
    flags: list[Reason]

    @classmethod
    def of(
        cls,
        baseline: Baseline,
        observed: Baseline,
        project: Project,
        bases: Sequence[capacity.Footing] = (),
        effort: Effort | None = None,
        *,
        quick: bool = False,
        shared: dict[Ground, _Stand] | None = None,
    ) -> Self:
        """With `bases`, on the likely rows under those. Only a draw has an `effort`, and a record that is not kept."""
        known, flags = {} if shared is None else shared, list[Reason]()
        for ground in (project.grounds[name] for name in project.stood_on):
            if ground in known:
                continue
            stated = baseline.project.grounds.get(ground.name, ground) if effort else ground
            record = parent = baseline.kept(stated, observed)
            is_drawn = effort is not None and (ground, project.options) != (stated, parent.options)
            if is_drawn:
                record = _drawn(baseline, project, ground, flags)
            own_effort = effort if effort and is_drawn else "none"
            years = baseline.years_of(ground)
            # Collapse follows the wettest moment of every depth, which a few rows would miss.
            if bases and not any(layer.collapse_potential for layer in record.layers):
                rows, years = likely_rows(record.profile.depth, record.profile.head, years, bases)
                record = record.at(Profile(record.profile.depth, record.profile.head[rows]), years.counted)
            if record is not parent:
                record = record.starting_from(parent, own_effort)
            known[ground] = _Stand(published_only(record) if quick else record, years)
        return cls({name: known[project.grounds[name]] for name in project.stood_on}, flags)

    def placed(self, project: Project, names: Collection[str] | None = None) -> list[Placed]:
        return _named(project.placed({name: stand.record for name, stand in self.grounds.items()}), names)

    def floods_like(self, other: Self) -> bool:
        """Whether it is the same once saturated, as it is if only the way that water moves has been drawn."""
        for name, stand in self.grounds.items():
            records = stand.record, other.grounds[name].record
            # How fast a layer drains tells only under a short load, and how dry it lay only if it can collapse.
            if stand.record.options.load_duration or any(layer.collapse_potential for layer in stand.record.layers):
                return False
            own, others = (
                (each.options, [replace(soil, conductivity=None) for soil in each.layers]) for each in records
            )
            if own != others:
                return False
        return True

    def reduced(
        self, footings: Sequence[Placed], criteria: Criteria, *, held: bool, like: Sequence[Placed] | None = None
    ) -> Reduced:
        """Footings that are alike share a `Behaviour`, and are reduced once. Saturated, they may be `like` others."""
        known: dict[tuple[int, str], dict[str, Extreme]] = {}
        for footing, twin in zip(footings, like or footings, strict=True):
            for name, behaviour in footing.grounds.items():
                if (id(behaviour), name) not in known:
                    flooded, years = twin.grounds[name].saturated, self.grounds[name].years
                    known[id(behaviour), name] = extremes(behaviour, flooded, years, criteria, held=held)
        return {each.name: [known[id(on), name] for name, on in each.grounds.items()] for each in footings}


def published_only(record: Record) -> Record:
    """The same, without the collapse load of the whole profile, which is nearly all of a trial's cost."""
    return replace(record, options=replace(record.options, profile=False))


def _drawn(baseline: Baseline, project: Project, ground: Ground, flags: list[Reason]) -> Record:
    try:
        wetting = baseline.wetting(ground)
    except RunError as error:
        where = f"That was a draw of the uncertain keys, in {baseline.case.name}: narrow them with `min` and `max`."
        raise RunError(f"{error} {where}") from None
    flags += wetting.flags
    return baseline.record(project, ground, wetting)


def _named(footings: Sequence[Any], names: Collection[str] | None) -> list[Any]:
    return [footing for footing in footings if names is None or footing.name in names]


def extremes(
    behaviour: Behaviour, flooded: Behaviour, years: Years, criteria: Criteria, *, held: bool
) -> dict[str, Extreme]:
    """By quantity. The saturated value is the floor, unless a row was below it or the quantity is worst in drought.

    A published method is `held` to a lower layer's failure only where it will be shown, since that costs more solves.
    """
    pressure = float(behaviour.case.pressure)
    found, wet = {}, _capacities(flooded, held)
    for quantity, values in _capacities(behaviour, held).items():
        lowest, saturated = float(values[years.counted].min()), float(wet[quantity][0])
        found[quantity] = Extreme(years.minima(values), lowest, saturated, min(lowest, saturated), pressure)
    wet_checks = {check.label: check for check in checks_of(flooded, criteria)}
    for check in checks_of(behaviour, criteria):
        found[check.label] = _of_check(check, wet_checks.get(check.label), years, pressure)
    return found


def _capacities(behaviour: Behaviour, held: bool) -> dict[str, Array]:
    blocks = [each.resistance.methods if held else each.resistance.published for each in behaviour.foundations]
    methods = {BY_METHOD + name: np.concatenate([block[name].capacity for block in blocks]) for name in blocks[0]}
    return methods | {GOVERNING: behaviour.governing}


def _of_check(check: Check, flooded: Check | None, years: Years, pressure: float) -> Extreme:
    rarity, lowest = check.rarity, float(_margin(check.greatest))
    saturated = float(_margin(flooded.greatest)) if flooded else np.nan
    if rarity.parts:
        minima = _margin(_totals(check, years) / check.worst_limit)
        most = max(each.rarity.total for each in (check, flooded) if each)
        floor = min(float(_margin(most / check.worst_limit)), float(minima.min()))
    else:
        minima, floor = years.minima(_margin(check.utilisation)), min(lowest, saturated) if flooded else 0.0
        if rarity.drought:
            minima = np.minimum(minima, _FELT * lowest)
    if rarity.drought and minima.shape[-1] > 1:
        floor = 0.0
    kind = rarity.of_capacity, bool(rarity.parts), check.potential is not None
    return Extreme(minima, lowest, saturated, floor, pressure, check.gives_way or np.nan, *kind)


def _margin(utilisation: Array | float) -> Array:
    return np.asarray(1 / np.maximum(utilisation, _UNUSED))


def _totals(check: Check, years: Years) -> Array:
    """The total that each year stands for, by state and year, whether or not the footing fails.

    Each year's worst of the first part is paired with the same rank of the others. What is in no part counts whole, so
    the worst year has the record's own total.
    """
    first, *others = (years.maxima(part) - part[years.counted].max() for part in check.rarity.parts)
    ranks = first.argsort().argsort()
    paired = sum(np.take_along_axis(np.sort(other), ranks, axis=-1) for other in others)
    return np.asarray(check.rarity.total + first + paired)


def _labelled(members: Sequence[Reduced]) -> xr.Dataset:
    """The members' extremes as one dataset. Grounds may differ by one in their count of years."""
    footings = list(members[0])
    entries = [
        ((member, footing, ground), quantity, extreme)
        for member, reduced in enumerate(members)
        for footing, grounds in enumerate(reduced.values())
        for ground, quantities in enumerate(grounds)
        for quantity, extreme in quantities.items()
    ]
    quantities = {name: place for place, name in enumerate(dict.fromkeys(name for _, name, _ in entries))}
    grounds = 1 + max(place[2] for place, _, _ in entries)
    states, years = np.max([extreme.minima.shape for _, _, extreme in entries], axis=0)
    shape = len(members), len(footings), grounds, len(quantities)
    minima = np.full((*shape, states, years), np.nan)
    others = {name: np.full(shape, MISSING.get(name, np.nan)) for name in Extreme._fields[1:]}
    for place, quantity, extreme in entries:
        at = (*place, quantities[quantity])
        minima[at][:, : extreme.minima.shape[1]] = extreme.minima
        for name, values in others.items():
            values[at] = getattr(extreme, name)
    return as_dataset({"minima": minima, **others}, footings, list(quantities))


def as_dataset(arrays: Mapping[str, Array], footings: Sequence[str], quantities: Sequence[str]) -> xr.Dataset:
    """Extremes from their arrays and their labels."""
    _, _, grounds, _, _, years = arrays["minima"].shape
    labels = {"footing": footings, "quantity": quantities, "ground": range(grounds), "year": range(years)}
    variables = {name: (AXES[: values.ndim], values) for name, values in arrays.items()}
    return xr.Dataset(variables, {axis: list(names) for axis, names in labels.items()})
