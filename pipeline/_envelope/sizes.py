"""What a schedule may choose from: the widths or depths of each footing, or the thicknesses of the platform."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from capacity.internal import TOUCHING, Array, may_float, weight_between
from pipeline._messages.display import INCH
from pipeline._model.project import Project
from pipeline._model.soils import soils
from pipeline._site.footings import Footing
from pipeline._site.needs import check_needs
from pipeline._site.section import Mistake
from pipeline._site.site import Site, mistake

_STEPS = {  # the unit [m], and then in that unit each run's first, stop and step
    "si": (1.0, ((0.05, 10, 0.05), (10, 30, 0.25), (30, 201, 1))),
    "us": (INCH, ((2, 360, 2), (360, 1200, 12), (1200, 7874, 60))),
}
# The least that is tried [m], unless less is drawn: a bucket's width, a base below frost, and BR 470's least.
_LEAST = {"width": 0.3, "depth": 0.45, "platform": 0.3}
_WIDEST = 5  # times the drawn width, or m if that is more
_DEEPER = 5.0  # m more than the drawn depth
_THICKEST = 2.5  # m
_COMPENSATED = 0.95  # of the permanent load: if the soil dug out weighs as much, it cannot have been put back
_NEAR_MISS = 1.5  # a utilisation beside which one that passes is worth looking for
_BOLDEST = 1.3  # times the last size, while none has passed


@dataclass(frozen=True, eq=False)
class Ladder:
    """The `sizes` [m] of one `kind`, least first, for the footings of these `names`. A place is an index into them.

    A width or a depth has the `footings` at those sizes, one of which serves for all that differ only in name. A
    platform has none, and serves every footing.
    """

    kind: str
    names: tuple[str, ...]
    sizes: Array
    footings: tuple[Footing, ...] = ()

    @cached_property
    def last(self) -> int:
        return len(self.sizes) - 1

    def near(self, size: float) -> int:
        """The place of the first that is no smaller, or else of the greatest."""
        return min(int(np.searchsorted(self.sizes, size - TOUCHING)), self.last)

    def next_trial(self, tried: Mapping[int, float], start: int, lowest: int = 0) -> int | None:
        """Where to look for the least size, given the utilisation at each place `tried`. None once it is known.

        A larger base may reach wetter or weaker ground, so the search leaves `start` in short strides. It ends on a
        size that passes while the next one down fails, or is below the place `lowest`.
        """
        start = max(start, lowest)
        if start not in tried:
            return start
        high = first_passing(tried, lowest)
        failed = [place for place in tried if place >= lowest and (high is None or place < high)]
        if high is not None and (not failed or (high == start and high - 1 not in failed)):
            return None if high == lowest else max(high - max(start - high, 1), lowest)
        low = max(failed)
        if low + 1 == high:
            return None
        if low == self.last:
            return _stepped_over({place: tried[place] for place in failed})
        if high is None:
            stride = min(max(tried[low] ** 0.5, 1 + 0.03 * sum(place >= start for place in failed)), _BOLDEST)
            return max(self.near(stride * self.sizes[low]), low + 1)
        over, under = np.log(np.clip([tried[low], tried[high]], 0.1, 10))
        share = np.clip(over / (over - under), 0.15, 0.85)
        between = self.sizes[low] ** (1 - share) * self.sizes[high] ** share
        return min(max(self.near(between), low + 1), high - 1)


def _stepped_over(failed: Mapping[int, float]) -> int | None:
    """Where a few sizes may yet pass, between those that fail for being too small and those that are too large."""
    best, places = min(failed, key=lambda place: failed[place]), sorted(failed)
    gaps = [(high - low, (low + high) // 2) for low, high in pairwise(places) if best in (low, high) and high > low + 1]
    return max(gaps)[1] if gaps and failed[best] < _NEAR_MISS else None


def first_passing(tried: Mapping[int, float], lowest: int = 0) -> int | None:
    """The first place from `lowest` on whose utilisation passes."""
    return min((place for place, utilisation in tried.items() if place >= lowest and utilisation <= 1), default=None)


def sized(site: Site, places: Mapping[Ladder, int | None]) -> Site:
    """The site with the size at each ladder's place. A footing that has none stays as it is drawn."""
    footings, platform = {footing.name: footing for footing in site.footings}, site.platform
    for ladder, place in places.items():
        if place is None:
            continue
        if ladder.footings:
            footings |= {name: ladder.footings[place].model_copy(update={"name": name}) for name in ladder.names}
        elif platform:
            platform = platform.model_copy(update={"thickness": float(ladder.sizes[place])})
    return site.model_copy(update={"footings": tuple(footings.values()), "platform": platform})


def ladders(site: Site) -> list[Ladder]:
    """One for each footing that is unlike the others, or one for the platform."""
    if site.design.size == "platform":
        return [_thicknesses(site)]
    project, alike = Project.of(site), dict[str, list[int]]()
    for index, footing in enumerate(site.footings):
        alike.setdefault(footing.model_dump_json(exclude={"name"}), []).append(index)
    found = []
    for indices in alike.values():
        footings = _resized(project, indices[0])
        sizes = np.array([getattr(footing, site.design.size) for footing in footings])
        found.append(Ladder(site.design.size, tuple(site.footings[index].name for index in indices), sizes, footings))
    return found


def _steps(site: Site, drawn: float, most: float) -> list[float]:
    """The round sizes up to `most`, with the `drawn` one if that could be written in the schedule."""
    unit, runs = _STEPS[site.units]
    steps = (unit * np.concatenate([np.arange(first, stop - step / 2, step) for first, stop, step in runs])).round(6)
    steps = steps[(steps >= _LEAST[site.design.size] - TOUCHING) & (steps <= most + TOUCHING)]
    is_round = site.units == "si" or abs(drawn / INCH - round(drawn / INCH)) < 1e-6
    if is_round:
        steps = np.union1d(steps[np.abs(steps - drawn) > TOUCHING], [drawn])
    return list(steps.tolist())


def _thicknesses(site: Site) -> Ladder:
    if site.platform is None:
        cure = "Add `platform: {thickness: 0.5, friction_angle: 40}`, or remove this key"
        raise mistake(site, "design.size", "the site has no platform to size", cure)
    names, drawn = tuple(footing.name for footing in site.footings), site.platform.thickness
    every = Ladder("platform", names, np.array(_steps(site, drawn, max(_THICKEST, drawn))))
    projects = (Project.of(sized(site, {every: place})) for place in range(len(every.sizes)))
    fits = [all(_fits(project, index, each) for index, each in enumerate(site.footings)) for project in projects]
    return Ladder("platform", names, every.sizes[fits] if any(fits) else np.array([drawn]))


def _resized(project: Project, index: int) -> tuple[Footing, ...]:
    """One footing at every width or depth that its grounds describe."""
    site, footing = project.site, project.site.footings[index]
    trials: list[Footing | None]
    if site.design.size == "depth":
        depths = _steps(site, footing.depth, footing.depth + _DEEPER)
        buried = min(footing.thickness or 0.0, footing.depth)
        trials = [_at_depth(project, index, depth) for depth in depths if depth >= buried - TOUCHING]
    else:
        widths = sorted(site.design.widths or _steps(site, footing.width, _WIDEST * max(footing.width, 1.0)))
        if not footing.loads and may_float(footing.build()):  # it needs weight, and not a smaller plan
            widths = [width for width in widths if width >= footing.width - TOUCHING]
        trials = [_at_width(project, index, width) for width in widths]
    found = tuple(trial for trial in trials if trial and _fits(project, index, trial))
    if site.design.widths and not found:
        problem = f"{footing.name} can have none of these, on the ground that is described and under its loads"
        raise mistake(site, "design.widths", problem, f"Add its drawn width of {footing.width:g} m")
    return found or (footing,)


def _fits(project: Project, index: int, trial: Footing) -> bool:
    """Whether the site file could hold it: its load is on its base, and its zone is in layers that have every key."""
    try:
        trial.build()
        for name in project.footings[index].grounds:
            check_needs(project.grounds[name], trial, project.site.capacity, settlement=True)
    except (Mistake, ValueError):
        return False
    return True


def _overburden(project: Project, index: int, depth: float) -> float:
    """The weight [kPa] of the soil above that depth, in the heaviest of a footing's grounds."""
    return max(weight_between(soils(project.grounds[name]), 0.0, depth) for name in project.footings[index].grounds)


def _at_width(project: Project, index: int, width: float) -> Footing | None:
    """With its proportions and its net load. The concrete and backfill that it gains weigh as the soil dug out did."""
    footing, built = project.site.footings[index], project.footings[index].footing
    if width == footing.width:
        return footing
    try:
        trial = built.resized(width)
    except ValueError:  # its load would be outside it
        return None
    sides = {"width": width, "length": trial.length}
    if footing.loads:  # they act on top of it, and its weight follows by itself
        return footing.model_copy(update=sides)
    overburden = _overburden(project, index, footing.depth)
    gained = overburden * (trial.area - built.area)
    if overburden * built.area >= _COMPENSATED * built.permanent_load:
        gained = max(gained, 0.0)
    return footing.model_copy(update=sides | {"pressure": None, "permanent_load": built.permanent_load + gained})


def _at_depth(project: Project, index: int, depth: float) -> Footing:
    """With its net load, in the same way."""
    footing, built = project.site.footings[index], project.footings[index].footing
    if depth == footing.depth or footing.loads:
        return footing.model_copy(update={"depth": depth})
    overburden = _overburden(project, index, footing.depth)
    gained = (_overburden(project, index, depth) - overburden) * built.area
    if overburden * built.area >= _COMPENSATED * built.permanent_load:
        gained = max(gained, 0.0)
    return footing.model_copy(
        update={"depth": depth, "pressure": None, "permanent_load": built.permanent_load + gained}
    )
