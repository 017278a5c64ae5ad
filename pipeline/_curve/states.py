"""The ground and the profile of suction to solve for: a uniform suction, or one row of a run's results."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from capacity.internal import TOUCHING, Behaviour, Check, Quantity, Reason, Record, Words, checks_of
from pipeline._messages.errors import InputError
from pipeline._model.explain import one_state, uniform_profile
from pipeline._model.project import Planned, Project
from pipeline._site.grounds import OWN, SECTIONS

if TYPE_CHECKING:
    import pandas as pd

_ISO = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d)?)?")
_OF_THE_FLOW = ("bottom", "texture", "retention", "conductivity", "crack_depth", "liquid_limit", "fines", "d60")


@dataclass(frozen=True)
class Snapshot:
    """The `record` of one row on the `ground` of that name, with its `time` and its `doubts` if it comes from a run."""

    ground: str
    record: Record
    label: str
    time: str | None = None
    doubts: tuple[Reason, ...] = ()


class Uniform:
    """One `suction` [kPa] at every depth; at zero the soil is submerged. A `saturation` replaces the curves'."""

    def __init__(self, project: Project, suction: float, saturation: float | None) -> None:
        profile = uniform_profile(suction)
        self._project = project
        self._records = project.by_ground(lambda ground: one_state(project, ground, profile, saturation), stood_on=True)
        self._label = Words("suction {suction}", suction=Quantity(suction, "kPa")) if suction else "submerged"

    def worst(self, planned: Planned) -> Snapshot:
        """On the footing's ground that is worst in bearing."""
        ground = planned.grounds[0] if len(planned.grounds) == 1 else _worst(self._project, planned, self._records)[0]
        return Snapshot(ground, self._records[ground], self._label)


class Run:
    """The rows of a run's results that are of interest: all of them, or those of one `date`."""

    def __init__(self, project: Project, path: Path, date: str | None) -> None:
        from pipeline._store.results import open_ground, open_results

        dataset = open_results(path)
        if "pressure_head" not in dataset:
            raise InputError(path, None, "this file holds no profiles", "Name the results that `underfoot run` wrote")
        times = dataset.indexes["time"]
        rows = slice(None) if date is None else _rows_of(date, times)
        self._project, self._path, self._times = project, path, times[rows]
        self._daily = bool((times == times.normalize()).all())
        self._records = {}
        for name in project.stood_on:
            head = (dataset if name == OWN else open_ground(path, name))["pressure_head"].transpose("time", "depth")
            depth, values = head["depth"].to_numpy(), head.to_numpy()[rows].astype(float)
            self._records[name] = project.record(project.grounds[name], depth, values, self._times)
        self._doubts = [
            Reason(flag["name"], flag["message"], share=flag["share"], ground=flag.get("ground"))
            for flag in json.loads(dataset.attrs["flags"])
            if flag["footing"] is None and not flag["name"].endswith("_exceeded")
        ]
        if not _is_of(project, json.loads(dataset.attrs["site"])):
            problem = "The results were made with other weather, layers or groundwater than this site has."
            self._doubts.append(Reason("results_of_another_site", problem, cure="Run it again."))

    def worst(self, planned: Planned) -> Snapshot:
        """The ground and the row that are worst in bearing, found afresh in case the design has changed."""
        project = self._project
        reach = planned.footing.depth + project.options.influence_depth * planned.footing.width
        if reach > (base := min(self._records[name].profile.depth[-1] for name in planned.grounds)) + TOUCHING:
            problem = f"these results end at {base:g} m, within the influence zone of {planned.name}"
            raise InputError(self._path, None, problem, "Run this site again")
        ground, bearing = _worst(project, planned, self._records)
        profile, row = self._records[ground].profile, bearing.row
        time = self._times[row].strftime("%Y-%m-%d" if self._daily else "%Y-%m-%dT%H:%M")
        record = one_state(project, project.grounds[ground], profile.row(row))
        doubts = tuple(each for each in self._doubts if each.ground in (None, ground))
        return Snapshot(ground, record, time, time, doubts)


def _worst(project: Project, planned: Planned, records: Mapping[str, Record]) -> tuple[str, Check]:
    """The name of the footing's weakest ground, and its check of bearing there."""
    checks = {}
    for name in planned.grounds:
        record = records[name]
        if not record.counted.any():  # a date outside the design's months
            record = record.at(record.profile)
        checks[name] = checks_of(Behaviour(record, planned.footing), project.criteria)[0]
    return max(checks.items(), key=lambda item: item[1].greatest)


def _rows_of(date: str, times: "pd.DatetimeIndex") -> Any:
    """The rows of a day, or the one of a time."""
    try:
        if not _ISO.fullmatch(date):
            raise ValueError(date)
        asked = np.datetime64(date)
    except ValueError:
        cure = "Write it like 2003-01-31, or 2003-01-31T14:00"
        raise InputError("--date", None, f"`{date[:40]}` is not a date", cure) from None
    rows = np.flatnonzero(times.to_numpy().astype(asked.dtype) == asked)
    if not len(rows):
        cure = f"Give one of their times, from {times[0]:%Y-%m-%d} to {times[-1]:%Y-%m-%d}"
        raise InputError("--date", None, f"the results have no row for {date}", cure)
    return rows


def _is_of(project: Project, stored: dict[str, Any]) -> bool:
    """Whether the site that results were made from has this one's flow. An older release stored fewer defaults."""
    whole, given = (
        _flow_keys(project.site.model_dump(mode="json", exclude_none=True, by_alias=True, exclude_defaults=bare))
        for bare in (False, True)
    )
    return _within(_flow_keys(stored), whole) and _within(given, _flow_keys(stored))


def _flow_keys(site: dict[str, Any]) -> dict[str, Any]:
    """The parts of a site, or of a named ground, on which its suction depends."""
    keys = {key: site[key] for key in ("climate", "trees", *SECTIONS) if key in site}
    if "soil" in site:
        keys["soil"] = [{key: layer[key] for key in _OF_THE_FLOW if key in layer} for layer in site["soil"]]
    if "platform" in site:
        keys["platform"] = site["platform"]["thickness"]
    if site.get("grounds"):
        keys["grounds"] = {name: _flow_keys(ground) for name, ground in site["grounds"].items()}
    return keys


def _within(part: Any, whole: Any) -> bool:
    """Whether every key of a nested mapping has the same value in another."""
    if isinstance(part, list) and isinstance(whole, list):
        return len(part) == len(whole) and all(map(_within, part, whole))
    if isinstance(part, dict) and isinstance(whole, dict):
        return all(key in whole and _within(value, whole[key]) for key, value in part.items())
    return bool(part == whole)
