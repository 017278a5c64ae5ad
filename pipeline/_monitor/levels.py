"""The monitor's thresholds on every footing's checks, and the levels that they give: 0 ok, 1 warning, 2 alarm.

A footing is seen three ways: on the model's ground, on that ground as the sensors wet it, and in the days ahead.
Settlement accumulates, so each is judged from the record's first row.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd
import xarray as xr

from capacity.internal import Check, Profile, Record, checks_of, find_mechanisms, group_checks, worst_checks
from pipeline._messages.display import Display
from pipeline._messages.wording import utilisation
from pipeline._model.project import Project
from pipeline._model.simulate import Assessed
from pipeline._monitor.forecast import Forecast
from pipeline._monitor.sensors import Comparison, latch, wetted
from pipeline._report.verdict import cause, is_ratio, limit_text, measure, title
from pipeline._site.grounds import OWN
from pipeline._site.monitor import SAFETY, Monitor

OK, WARNING, ALARM = range(3)
_BEYOND = 1.5  # times a warning's utilisation is an alarm's, unless the footing gives way before that
_DAY = pd.Timedelta(days=1)


@dataclass(frozen=True)
class Gauge:
    """A `check` whose limit is the warning's. It is an alarm beyond the utilisation `alarm`.

    A level holds until the value has cleared it by the dead `band`. One that is `always_told` is in every message.
    """

    check: Check
    alarm: float
    band: float
    always_told: bool = False

    @classmethod
    def of(cls, check: Check, monitor: Monitor) -> Self:
        """With the site's own thresholds on that check, or else a warning where the check fails."""
        gives_way = check.gives_way or math.inf
        if check.name not in monitor.thresholds:
            return cls(check, _alarm(gives_way), monitor.dead_band)

        def used(value: float, limit: float) -> float:
            return limit / value if check.at_least else value / limit

        warning, alarm = monitor.thresholds[check.name]
        if warning is None:  # the design's limit, unless the alarm comes before that
            warning = alarm if alarm and used(alarm, check.worst_limit) < 1 else check.worst_limit
        beyond = used(alarm, warning) if alarm else _alarm(gives_way * used(check.worst_limit, warning))
        return cls(replace(check, limit=warning), beyond, monitor.dead_band, always_told=True)

    def __getitem__(self, rows: np.ndarray | slice) -> Self:
        return replace(self, check=self.check.rows(rows))

    @property
    def label(self) -> str:
        return self.check.label

    @property
    def plotted(self) -> np.ndarray:
        """By row, its value; or its utilisation, where the limit moves too."""
        return self.check.utilisation if is_ratio(self.check) else self.check.value

    def threshold(self, level: int) -> float:
        """The `plotted` value beyond which a level begins."""
        used = self.alarm if level == ALARM else 1.0
        if is_ratio(self.check):
            return used
        return self.check.worst_limit / used if self.check.at_least else self.check.worst_limit * used

    def threshold_text(self, level: int, show: Display) -> str:
        """The same, with its unit."""
        value = self.threshold(level)
        return f"{value:.3g}" if is_ratio(self.check) else limit_text(self.check, value, show)

    @property
    def side(self) -> str:
        """Where the `plotted` value lies once it has passed a threshold."""
        return "under" if self.check.at_least and not is_ratio(self.check) else "over"

    def quantity(self, *value: str) -> str:
        """What the `plotted` value is, in a sentence, with that `value` if it is given."""
        check = self.check
        if is_ratio(check):
            return " ".join(["utilisation", *value, "for", title(check)])
        if check.at_least and not check.unit:
            named = [] if check.name == SAFETY else ["for", title(check)]
            return " ".join(["factor of safety", *value, *named])
        return " ".join([title(check), *value])

    def worst(self) -> Self:
        """Its worst row alone."""
        return self[self.check.row : self.check.row + 1]

    def or_worse(self, other: Self) -> Self:
        """In each row, the worse of the two."""
        return replace(self, check=Check.worst_of([self.check, other.check]))

    def levels(self, before: int = OK) -> np.ndarray:
        """By row, going on from the level `before`."""
        used = self.check.utilisation
        cleared = 1 / (1 + self.band) if self.check.at_least else 1 - self.band
        warned = latch(used > 1, used > cleared, before >= WARNING)
        alarmed = latch(used > self.alarm, used > cleared * self.alarm, before == ALARM)
        return np.where(alarmed, ALARM, warned.astype(int))

    def describe(self, row: int, level: int, show: Display) -> str:
        """The value in that row; and above ok, the threshold that it has passed and what governs."""
        check = self.check.rows(np.array([row]))
        if not check.at_least and not math.isfinite(check.worst_value):
            return f"no finite {title(check)}, as the ground has failed"
        value = utilisation(check.greatest) if is_ratio(check) else measure(check, check.worst_value, show)
        if level == OK:
            return self.quantity(value)
        has_passed = check.greatest > (self.alarm if level == ALARM else 1)
        threshold = f"{self.side if has_passed else 'not yet clear of'} {self.threshold_text(level, show)}"
        governing = f"; worst {cause(check)}" if cause(check) else ""
        return f"{self.quantity(value)} ({threshold}{governing})"


def _alarm(gives_way: float) -> float:
    return max(min(_BEYOND, gives_way), 1.0)


def levels_of(gauges: Sequence[Gauge], before: np.ndarray | None = None) -> np.ndarray:
    """By check and row, going on from each check's level `before`."""
    return np.array([gauge.levels(OK if before is None else before[place]) for place, gauge in enumerate(gauges)])


def describe(gauges: Sequence[Gauge], row: int, levels: np.ndarray, show: Display) -> str:
    """The checks that are always told, and any other that is not ok."""
    told = [
        gauge.describe(row, level, show)
        for gauge, level in zip(gauges, levels, strict=True)
        if gauge.check.counted[row] and (level or gauge.always_told)
    ]
    return ", ".join(told) or "not loaded in this month"


@dataclass(frozen=True)
class Margins:
    """One footing. `model` and `sensed` are by `times`, which run past the record's end where the readings do.

    `sensed` is None without a reading in its grounds, and `ahead`, by the forecast's rows, without a forecast.
    """

    name: str
    times: pd.DatetimeIndex
    model: list[Gauge]
    sensed: list[Gauge] | None
    ahead: list[Gauge] | None

    @cached_property
    def present(self) -> list[Gauge]:
        """What sets the level: for each check and row, the worse of the model and the sensors."""
        return self.model if self.sensed is None else _worse(self.model, self.sensed)


Gauges = dict[str, list[Gauge]]  # by footing


def margins(assessed: Assessed, sensors: Sequence[Comparison], forecast: Forecast | None) -> list[Margins]:
    """Each footing's. The model's checks are those of the verdict, and are not made again."""
    project, count = assessed.project, assessed.dataset.sizes["time"]
    monitor, sensors = project.site.monitor, [each for each in sensors if len(each.days)]
    model = {
        name: [Gauge.of(check, monitor) for check in verdict.checks if _is_watched(check, monitor)]
        for name, verdict in assessed.verdict.footings.items()
    }
    own = assessed.records

    ahead = None
    if forecast is not None:
        longer = project.by_ground(lambda ground: _record(project, ground.name, forecast, own), stood_on=True)
        ahead = _judged(project, longer, model)
        wet = _as_sensed(project, longer, sensors, forecast.heads, since=count)
        if wet:
            ahead = {name: _worse(ahead[name], gauges) for name, gauges in _judged(project, wet, model).items()}
        ahead = _rows(ahead, slice(count, None))

    # Readings that are ahead of the weather meet its last profile.
    times = assessed.flows[OWN].dataset.indexes["time"]
    last_day = max((each.days.index[-1] for each in sensors), default=times[-1])
    times = times.append(pd.date_range(times[-1].normalize() + _DAY, last_day).as_unit(times.unit))
    rows = np.arange(len(times)).clip(max=count - 1)
    model = sensed = _rows(model, rows)
    if sensors:
        heads = {name: assessed.flows[name].dataset["pressure_head"][rows].assign_coords(time=times) for name in own}
        wet = _as_sensed(project, own, sensors, heads)
        sensed = _judged(project, wet, model) if wet else model

    watched = {each.ground for each in sensors}
    found = []
    for footing in project.footings:
        name = footing.name
        # A neighbour's wet ground can move a footing that has no sensor of its own.
        is_sensed = bool(watched.intersection(footing.grounds)) or not _are_equal(model[name], sensed[name])
        coming = ahead[name] if ahead else None
        found.append(Margins(name, times, model[name], sensed[name] if is_sensed else None, coming))
    return found


def _is_watched(check: Check, monitor: Monitor) -> bool:
    """What only could happen, or rests on an estimate, is no alert, unless the site has set its own threshold on it."""
    return not check.potential or any(monitor.thresholds.get(check.name, ()))


def _record(project: Project, name: str, forecast: Forecast, own: Mapping[str, Record]) -> Record:
    """A ground through its record and the forecast."""
    head = forecast.heads[name]
    longer = project.record(project.grounds[name], head["depth"].to_numpy(), head.to_numpy(), head.indexes["time"])
    return longer.starting_from(own[name])


def _as_sensed(
    project: Project,
    records: Mapping[str, Record],
    sensors: Sequence[Comparison],
    heads: Mapping[str, xr.DataArray],
    since: int = 0,
) -> dict[str, Record] | None:
    """The `records` with their `heads` as the sensors wet them, or None if they wet no row `since` that one."""
    wet = {
        name: wetted(project.grounds[name], [each for each in sensors if each.ground == name], heads[name])
        for name in records
    }
    if all(np.array_equal(wet[name][since:], heads[name][since:]) for name in records):
        return None
    found = {}
    for name, record in records.items():
        profile = Profile(heads[name]["depth"].to_numpy(), wet[name])
        if np.array_equal(profile.head, record.profile.head):
            found[name] = record
        else:  # the natural state stays the model's, so that a leak in the first year is not taken for it
            found[name] = record.at(profile, project.counted(heads[name].indexes["time"])).starting_from(record)
    return found


def _judged(project: Project, records: Mapping[str, Record], model: Gauges) -> Gauges:
    """The `model`'s gauges, on other water."""
    footings = project.placed(records)
    find_mechanisms((on for footing in footings for on in footing.grounds.values()), saturated=False)
    together, found = group_checks(footings, project.criteria), {}
    for footing in footings:
        checks = [
            check.caused_by(ground=ground) if len(records) > 1 else check
            for ground, behaviour in footing.grounds.items()
            for check in checks_of(behaviour, project.criteria)
        ]
        by_label = {check.label: check for check in worst_checks([*checks, *together[footing.name]])}
        found[footing.name] = [Gauge.of(by_label[gauge.label], project.site.monitor) for gauge in model[footing.name]]
    return found


def _rows(gauges: Gauges, rows: np.ndarray | slice) -> Gauges:
    return {name: [gauge[rows] for gauge in own] for name, own in gauges.items()}


def _worse(first: Sequence[Gauge], second: Sequence[Gauge]) -> list[Gauge]:
    return [gauge.or_worse(other) for gauge, other in zip(first, second, strict=True)]


def _are_equal(first: Sequence[Gauge], second: Sequence[Gauge]) -> bool:
    return all(np.array_equal(a.check.value, b.check.value) for a, b in zip(first, second, strict=True))


def go_or_no_go(footings: Sequence[Margins], forecast: Forecast | None) -> pd.DataFrame | None:
    """By `date` and `footing`, the least `factor_of_safety`, and `go` if every check is within its warning level.

    Whoever asks means to load the footing, so a day is judged as loaded whether or not it is in the design's months.
    """
    if forecast is None:
        return None
    tables = []
    for footing in footings:
        assert footing.ahead is not None
        loaded = [replace(gauge.check, counted=np.ones(len(forecast.times), bool)) for gauge in footing.ahead]
        safety = next(check.value for check in loaded if check.name == SAFETY)
        within = np.all([check.utilisation <= 1 for check in loaded], axis=0)
        by_row = pd.DataFrame({"factor_of_safety": safety, "go": within}, forecast.times)[forecast.coming]
        by_day = by_row.groupby(pd.DatetimeIndex(by_row.index).date).min()
        tables.append(by_day.assign(footing=footing.name).rename_axis("date").reset_index())
    outlook = pd.concat(tables).sort_values("date", kind="stable", ignore_index=True)
    return outlook[["date", "footing", "factor_of_safety", "go"]]
