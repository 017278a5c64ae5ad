"""A case on the soil as stated, which all its members start from: each ground's heads, years and mechanisms."""

import math
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, fields, replace
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import hydrology
from capacity.internal import Array, Profile, Reason, Record
from pipeline._envelope.scenarios import Case
from pipeline._envelope.years import Years
from pipeline._model.column import column, forcing
from pipeline._model.ingest import Inputs
from pipeline._model.project import Project
from pipeline._model.solve import Flow, advance, solution_doubts, solve, starting_state
from pipeline._model.verdict import records, weather_doubts
from pipeline._site.grounds import Ground
from pipeline._site.scenarios import OBSERVED, Storm
from pipeline._site.site import Site
from pipeline._weather.record import DAY

AFTERMATH = 180  # days for which a storm is followed; a wetting front in clay takes months to reach the zone
_THAW = 0.01  # °C over the temperature of snow
_TRIAL_GROUNDS = 3  # are kept beside the stated ones, for the next round of sizes


@dataclass(frozen=True)
class Baseline:
    """`wettings` are by `flow_key`, and `years` by a ground's name. `doubts` are on the weather and the flow."""

    case: Case
    project: Project
    wettings: Mapping[Hashable, "Wetting"]
    years: Mapping[str, Years]
    doubts: list[Reason]

    @classmethod
    def of(cls, case: Case, site: Site) -> Self:
        """Each ground has the years that it would have alone, unless a storm falls on them all at once."""
        project, storm = Project.of(site), case.scenario.storm
        grounds = {flow_key(project.grounds[name]): project.grounds[name] for name in project.stood_on}
        solved = {key: solve(ground, case.inputs_for(ground)) for key, ground in grounds.items()}
        flows = {name: solved[flow_key(project.grounds[name])] for name in project.stood_on}
        doubts = weather_doubts(project, {name: case.inputs_for(project.grounds[name]) for name in flows}, flows)

        calm, times = records(project, flows), case.weather.table.index
        suctions: dict[str, list[Array]] = {name: [] for name in flows}
        for footing in project.placed(calm):
            for name, behaviour in footing.grounds.items():
                suctions[name].append(behaviour.rows(lambda each: each.case.zone.suction))

        def years_of(*names: str) -> Years:
            mean = np.mean([suction for name in names for suction in suctions[name]], axis=0)
            return Years.of(pd.Series(mean, times), calm[names[0]].counted)

        if storm is None:
            wettings = {key: Wetting.of(flow) for key, flow in solved.items()}
            return cls(case, project, wettings, {name: years_of(name) for name in flows}, doubts)
        years = years_of(*flows)
        wettings = {
            key: wet_with_storms(ground, case.inputs_for(ground), storm, years.onsets)
            for key, ground in grounds.items()
        }
        seen = {doubt.code for doubt in doubts}
        doubts += [flag for wetting in wettings.values() for flag in wetting.flags if flag.code not in seen]
        years = years.with_storms(aftermaths(case.own, storm, years.onsets))
        return cls(case, project, wettings, dict.fromkeys(flows, years), doubts)

    def __getstate__(self) -> dict[str, Any]:
        """A worker that is sent this makes its own records."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def years_of(self, ground: Ground) -> Years:
        return self.years.get(ground.name) or next(iter(self.years.values()))

    def wetting(self, ground: Ground) -> "Wetting":
        """The flow is solved again only for a ground in which it differs."""
        if known := self.wettings.get(flow_key(ground)):
            return known
        inputs, storm = self.case.inputs_for(ground), self.case.scenario.storm
        return wet_with_storms(ground, inputs, storm, self.years_of(ground).onsets) if storm else wet(ground, inputs)

    def record(self, project: Project, ground: Ground, wetting: "Wetting") -> Record:
        """A member's ground through the weather, and then through any storms."""
        times = self.case.weather.table.index
        record = project.record(ground, wetting.depth, wetting.head[: len(times)], times)
        if self.case.scenario.storm is None:
            return record
        return record.at(Profile(wetting.depth, wetting.head), self.years_of(ground).counted)

    def kept(self, ground: Ground, observed: "Baseline") -> Record:
        """The record of a ground that is not drawn. It is kept, so that all the sizes on it share its mechanisms.

        The observed one is that of `underfoot run`. A scenario's starts from that one's mechanisms.
        """
        slot = self._slots(ground)
        if not slot:
            record = self.record(self.project, ground, self.wetting(ground))
            if self.case.scenario.name != OBSERVED:
                parent = observed.kept(ground, observed)
                is_same = np.array_equal(record.profile.head, parent.profile.head)
                record = parent if is_same else record.starting_from(parent)
            slot.append(record)
        return slot[0]

    @cached_property
    def _slots(self) -> Callable[[Ground], list[Record]]:
        """An empty list for a ground that has not been asked for lately."""
        return lru_cache(2 * len(self.years) + _TRIAL_GROUNDS)(lambda ground: [])


def flow_key(ground: Ground) -> Hashable:
    """Grounds with one key have one flow: they differ only in strength and stiffness."""
    return column(ground), replace(ground, soil=(), platform=None)


@dataclass(frozen=True)
class Wetting:
    """`head` [m] by row and `depth`. After the record's rows come those of any storms, by antecedent state and year."""

    depth: Array
    head: Array
    flags: list[Reason]

    @classmethod
    def of(cls, flow: Flow) -> Self:
        return cls(flow.dataset["depth"].values, flow.dataset["pressure_head"].values, flow.flags)


def wet(ground: Ground, inputs: Inputs) -> Wetting:
    """The heads that `underfoot run` finds, without the cost of its water balance."""
    if ground.hydrology.mode != "transient":
        return Wetting.of(solve(ground, inputs))
    state, settled = starting_state(ground, inputs)
    solution = advance(ground, forcing(ground, inputs), state, inputs.weather.table.index)
    return Wetting(solution.depth, solution.pressure_head, solution_doubts(ground, inputs, solution, settled))


def wet_with_storms(ground: Ground, inputs: Inputs, storm: Storm, onsets: NDArray[np.intp]) -> Wetting:
    """Each storm branches off from the ground's own state after its row in `onsets`, so none wets another's year."""
    if ground.hydrology.mode != "transient":
        return _without_memory(ground, inputs, storm, onsets)
    drive, times = forcing(ground, inputs), inputs.weather.table.index
    state, settled = starting_state(ground, inputs)
    parts, branches = [], {}
    for first, stop in pairwise(np.unique([0, *(onsets.ravel() + 1), len(drive)]).tolist()):
        parts.append(advance(ground, drive[first:stop], state, times[first:stop]))
        state = parts[-1].state or state
        if stop - 1 in onsets:
            rows = _aftermath(stop, storm, drive.step, len(drive))
            branches[stop - 1] = advance(ground, _stormy(ground, drive, rows, storm), state, times[rows])
    raised = {name: rows for each in (*parts, *branches.values()) for name, rows in each.flags.items()}
    flags = solution_doubts(ground, inputs, replace(parts[0], flags=raised), settled)
    return Wetting(
        parts[0].depth,
        np.concatenate([part.pressure_head for part in (*parts, *(branches[row] for row in onsets.ravel().tolist()))]),
        [replace(flag, share=None) for flag in flags],
    )


def aftermaths(inputs: Inputs, storm: Storm, onsets: NDArray[np.intp]) -> NDArray[np.intp]:
    """By state and year, the rows of the weather through which a storm is followed."""
    step, length = inputs.weather.step / DAY, len(inputs.weather.table)
    return np.array([[_aftermath(row + 1, storm, step, length) for row in rows] for rows in onsets])


def _aftermath(first: int, storm: Storm, step: float, length: int) -> NDArray[np.intp]:
    """The rows from `first` on. Past the record's end, its last year comes again."""
    rows = first + np.arange(math.ceil((storm.duration + AFTERMATH) / step))
    return np.where(rows < length, rows, rows - min(round(365 / step), length))


def _shares(storm: Storm, step: float, rows: int) -> Array:
    """The part of the storm that falls in each row from its first."""
    return np.diff(np.minimum(np.arange(rows + 1) * step / storm.duration, 1.0))


def _stormy(ground: Ground, drive: hydrology.Forcing, rows: NDArray[np.intp], storm: Storm) -> hydrology.Forcing:
    """Those rows with the storm added to their own rain. It is rain in any season, and roofs shed it too."""
    given = {field.name: getattr(drive, field.name) for field in fields(drive)}
    series = {name: values[rows] for name, values in given.items() if isinstance(values, np.ndarray)}
    rain = storm.depth / drive.step * _shares(storm, drive.step, len(rows))
    series["precipitation"] += rain
    if "run_on" in series:
        series["run_on"] += rain * sum(source.area_ratio or 0.0 for source in ground.hydrology.surface.run_on)
    if "temperature" in series and ground.hydrology.snow != "none":
        thaw = np.maximum(series["temperature"], ground.hydrology.snow.temperature + _THAW)
        series["temperature"] = np.where(rain > 0, thaw, series["temperature"])
    return hydrology.Forcing(drive.step, **series)


def _without_memory(ground: Ground, inputs: Inputs, storm: Storm, onsets: NDArray[np.intp]) -> Wetting:
    """A steady or hydrostatic profile has no state to branch from, so one series holds every year's storm."""
    table, step, storms = inputs.weather.table, inputs.weather.step / DAY, []
    calm = wet(ground, inputs)
    for rows in aftermaths(inputs, storm, onsets):
        added = np.tile(1000 * storm.depth * _shares(storm, step, rows.shape[1]), len(rows))
        rain = table["precipitation"] + np.bincount(rows.ravel(), added, len(table))
        weather = replace(inputs.weather, table=table.assign(precipitation=rain))
        stormy = wet(ground, replace(inputs, weather=weather))
        storms.append(replace(stormy, head=stormy.head[rows.ravel()]))
    # A steady profile's nodes follow its weather. Heads are linear between them, so taking all the nodes loses nothing.
    depth = np.unique(np.concatenate([each.depth for each in (calm, *storms)]))
    raised = {flag.code: replace(flag, share=None) for each in (calm, *storms) for flag in each.flags}
    return Wetting(depth, np.vstack([_on(depth, each) for each in (calm, *storms)]), list(raised.values()))


def _on(depth: Array, wetting: Wetting) -> Array:
    """Its heads at other depths."""
    cell = (np.searchsorted(wetting.depth, depth, side="right") - 1).clip(0, len(wetting.depth) - 2)
    part = (depth - wetting.depth[cell]) / np.diff(wetting.depth)[cell]
    return np.asarray(wetting.head[..., cell] * (1 - part) + wetting.head[..., cell + 1] * part)
