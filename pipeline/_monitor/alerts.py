"""All that is known of a site at the end of an update."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import numpy as np
import pandas as pd
import xarray as xr

from pipeline._monitor.flow import fingerprint
from pipeline._monitor.ledger import LEVELS, Alert, Kind, Ledger, Remarks, watch_key
from pipeline._monitor.levels import Gauge, Margins, describe, levels_of
from pipeline._monitor.sensors import Comparison
from pipeline._site.site import Site
from pipeline._weather.record import when


@dataclass(frozen=True)
class Status:
    """`results` is the whole record, and `outlook` the ground in the days after it."""

    site: Site
    results: xr.Dataset
    outlook: xr.Dataset | None
    sensors: list[Comparison]
    footings: list[Margins]
    ledger: Ledger
    remarks: Remarks


# Bringing the ledger up to date with all that an update has found.

_EVENTS_KEPT = 20


def judge(status: Status, revised_from: int | None, now: datetime) -> None:
    """`revised_from` is the first old row whose weather or water table has changed, if any."""
    site, ledger = status.site, status.ledger
    _drop_removed(status)
    changed = ledger.site != fingerprint(site) and not ledger.migrated
    cause = "With this release's checks, " if ledger.migrated else "With the changed site file, " if changed else ""
    cause = cause or "With revised inputs, " * (revised_from is not None)
    start = min((row for row in (revised_from, *_filled_in(status)) if row is not None), default=None)
    for footing in status.footings:
        judge_footing(ledger, footing, start, changed, cause)
        judge_forecast(ledger, footing, None if status.outlook is None else status.outlook.indexes["time"])

    end = status.results.indexes["time"][-1] + pd.Timedelta(days=status.results.attrs["step_days"])
    ledger.name, ledger.site, ledger.notify = site.name, fingerprint(site), list(site.monitor.notify)
    ledger.record_end, ledger.stale_after = end.round("s").to_pydatetime(), site.monitor.stale_after
    ledger.units, ledger.updated, ledger.failure, ledger.migrated = site.units, now, None, False
    ledger.read_to = {each.name: each.last_reading.to_pydatetime() for each in status.sensors}
    for each in status.sensors:
        judge_leak(ledger, each)
        judge_age(ledger, ledger.read_to[each.name], max(ledger.stale_after, site.monitor.leak_after), now, each.name)
    judge_age(ledger, ledger.record_end, ledger.stale_after, now)
    ledger.events = [*ledger.events, *((now, text) for text in status.remarks.events)][-_EVENTS_KEPT:]


def _filled_in(status: Status) -> list[int]:
    """The rows from which readings have caught up with the weather, or the weather with the readings."""
    ledger = status.ledger
    ends = [end for each in status.sensors if (end := ledger.read_to.get(each.name)) and end < each.last_reading]
    ends += [ledger.record_end] if ledger.read_to and ledger.record_end else []
    return [int(status.footings[0].times.searchsorted(pd.Timestamp(end).normalize())) for end in ends]


def _drop_removed(status: Status) -> None:
    """With no line in the log: an `ok` would clear a footing that nobody has looked at."""
    ledger = status.ledger
    footings, sensors = [each.name for each in status.footings], [each.name for each in status.sensors]
    for watch, alert in list(ledger.present.items()):
        if alert.footing not in (None, *footings) or alert.tensiometer not in (None, *sensors):
            del ledger.present[watch]
            if alert.kind in ("footing", "leak"):
                what = f"Footing {alert.footing}" if alert.footing else f"Sensor {alert.tensiometer}"
                status.remarks.events.append(f"{what} has left the site file. Its last level was {alert.level}.")


# What is news of a footing. Each check has a level of its own, and a line has the worst of them.
#
# So a settlement, which never reverses, cannot hide a later loss of bearing: that is a new line at the same level.


def judge_footing(ledger: Ledger, footing: Margins, revised_from: int | None, reset: bool, cause: str) -> None:
    """Go on from the levels last announced, through the last row judged and the new ones.

    `reset` is for a changed site, whose old levels say nothing of which side of the dead band it is on. `cause` opens
    a line about a row that had been judged before.
    """
    times, gauges, watch = footing.times, footing.present, watch_key("footing", footing.name)
    last, seen, known = ledger.last(watch), ledger.last_row(watch, times), watch in ledger.present
    afresh, rows = levels_of(gauges), np.arange(seen, len(times))
    before = _ranks(last, gauges)
    if reset or not known:
        levels = afresh[:, rows]
    else:
        if revised_from is not None:
            rows = np.r_[_missed(ledger, footing, afresh, before, revised_from, seen), rows].astype(int)
        rows, levels = _going_on(gauges, rows, before)
    if last and last.checks is None:  # a line of format 1, which has only the worst level
        before = levels[:, 0] if levels[:, 0].max() == last.rank else np.full(len(gauges), -1)

    def alert(index: int, was: np.ndarray) -> Alert:
        row, now = int(rows[index]), levels[:, index]
        opening = cause if known and index == 0 and row <= seen and (now != was).any() else ""
        message = f"{opening}{footing.name} on {when(times[row])}: {describe(gauges, row, now.tolist())}."
        message += _hidden_changes(gauges, was, now) + _by_the_model(footing, row)
        return _line("footing", footing.name, times[row], gauges, now, message)

    earlier = np.column_stack([before, levels[:, :-1]])
    changed = (levels != earlier).any(axis=0)
    # A check that has left the site file can take the footing's level with it.
    changed[0] |= levels[:, 0].max() != (last.rank if last else 0)
    changes = [alert(int(index), earlier[:, index]) for index in np.flatnonzero(changed)]
    ledger.follow(changes, alert(len(rows) - 1, levels[:, -1]))


def _ranks(alert: Alert | None, gauges: Sequence[Gauge]) -> np.ndarray:
    return np.array([LEVELS.index(((alert and alert.checks) or {}).get(each.label, "ok")) for each in gauges])


def _by_label(gauges: Sequence[Gauge], levels: np.ndarray) -> Mapping[str, int]:
    return {each.label: int(level) for each, level in zip(gauges, levels, strict=True)}


def _line(kind: Kind, name: str, time: datetime, gauges: Sequence[Gauge], levels: np.ndarray, message: str) -> Alert:
    checks = {label: LEVELS[level] for label, level in _by_label(gauges, levels).items()}
    return Alert(time=time, footing=name, level=LEVELS[levels.max()], message=message, kind=kind, checks=checks)


def _going_on(gauges: Sequence[Gauge], rows: np.ndarray, before: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The rows that count, and their levels. A revision that ends a level is no news if the next row is back at it."""
    levels = levels_of([each[rows] for each in gauges], _by_label(gauges, before))
    if len(rows) > 1 and (ended := levels[:, 0] < before).any() and (levels[:, 0] <= before).all():
        later = levels_of([each[rows[1:]] for each in gauges], _by_label(gauges, before))
        if (later[:, 0] >= before)[ended].all():
            return rows[1:], later
    return rows, levels


def _missed(ledger: Ledger, footing: Margins, levels: np.ndarray, held: np.ndarray, start: int, seen: int) -> list[int]:
    """The row, if any, where revised inputs take a check above its present level, in a spell that was not logged."""
    times = footing.times
    lines = [alert for alert in ledger.log if alert.watch == watch_key("footing", footing.name)]
    ends = [*(line.time for line in lines[1:]), times[seen]]
    for rank in range(len(LEVELS) - 1, 0, -1):
        for place in np.flatnonzero(held < rank):
            logged = (_ranks(line, footing.present)[place] if line.checks else line.rank for line in lines)
            known = [(line.time, end) for line, end, had in zip(lines, ends, logged, strict=False) if had >= rank]
            edges = np.flatnonzero(np.diff(levels[place, : seen + 1] >= rank, prepend=False, append=False))
            for first, stop in zip(edges[::2], edges[1::2], strict=True):
                if start <= first < seen and not any(a <= times[stop - 1] and times[first] <= b for a, b in known):
                    return [int(first)]
    return []


def _hidden_changes(gauges: Sequence[Gauge], was: np.ndarray, now: np.ndarray) -> str:
    """Which check is the news, if the footing's level does not show it."""
    if was.max() != now.max():
        return ""
    return "".join(
        f" The {each.name} is now {f'at its {LEVELS[new]} level' if new else 'within its limit again'}."
        for each, old, new in zip(gauges, was, now, strict=True)
        if old != new
    )


def _by_the_model(footing: Margins, row: int) -> str:
    """What the model alone gives for each check that the sensors have put beyond a limit."""
    better = [
        model.describe(row, 0)
        for model, present in zip(footing.model, footing.present, strict=True)
        if present[row : row + 1].levels() > model[row : row + 1].levels()
    ]
    return f" This is by the sensors: the weather alone gives {', '.join(better)}." if better else ""


def judge_forecast(ledger: Ledger, footing: Margins, times: pd.DatetimeIndex | None) -> None:
    """Announce each check that the forecast takes above its present level, and the withdrawal of that if it fails."""
    watch, now = watch_key("forecast", footing.name), ledger.present[watch_key("footing", footing.name)]
    present, told = _ranks(now, footing.present), ledger.present.pop(watch, None)
    expected = _ranks(told, footing.present)
    expected *= expected > present  # the rest has come true
    gauges = footing.ahead
    if told and expected.any():
        ledger.present[watch] = told
        # A forecast that was cut short of the day in question says nothing of it.
        if gauges is None or times is None or (times[-1] < told.time and _falls_short(gauges, expected)):
            if now.time >= told.time:
                _withdraw(ledger, watch, now, now.time, now.message)
            return
    if gauges is None or times is None:
        return
    # Once announced, a level holds until the whole forecast clears the dead band.
    worst = [each.worst() for each in gauges]
    levels = levels_of(worst, _by_label(gauges, np.maximum(present, expected)))[:, 0]
    values = describe(worst, 0, levels.tolist())
    message = f"Forecast for {footing.name} up to {when(times[-1])}, at its worst: {values}."
    coming, time = levels * (levels > present), times[0]
    if coming.any():
        rank = coming.max()
        if (reached := (levels_of(gauges)[coming == rank] >= rank).any(axis=0)).any():
            time = times[reached.argmax()]
            message += f" The {LEVELS[rank]} level would be reached on {when(time)}."
        ledger.present[watch] = alert = _line("forecast", footing.name, time, gauges, coming, message)
        ledger.announce([alert] if (coming != expected).any() else [])
    elif expected.any():
        _withdraw(ledger, watch, now, time, message)


def _falls_short(gauges: Sequence[Gauge], expected: np.ndarray) -> bool:
    levels = levels_of(gauges).max(axis=1)
    return bool((levels < expected).any() and levels.max() <= expected.max())


def _withdraw(ledger: Ledger, watch: str, now: Alert, time: datetime, grounds: str) -> None:
    message = f"{grounds} The {ledger.present.pop(watch).level} is no longer expected."
    ledger.announce([Alert(time=time, footing=now.footing, level=now.level, message=message, kind="forecast")])


# What is news of the data: ground that is wetter than the weather explains, and readings that have stopped.

_FRESH_AGAIN = 0.9  # of `stale_after`


def judge_leak(ledger: Ledger, sensor: Comparison) -> None:
    """Announce when a sensor starts or stops being wetter than the weather explains."""
    days, watch = sensor.days, watch_key("leak", sensor.name)
    if days.empty:
        return
    days = days.iloc[ledger.last_row(watch, pd.DatetimeIndex(days.index)) :]
    levels = (days["leak"] | days["doubted"]).to_numpy(int)

    def alert(index: int) -> Alert:
        day, time = days.iloc[index], days.index[index]
        values = f"{sensor.figure(day['measured'])} on {when(time)}, against {sensor.figure(day['expected'])} expected"
        if day["doubted"]:
            message = f"Sensor {sensor.name} has jumped to {values}, and no other confirms it. It has failed, or it "
            message += "stands in a leak: go and look. The footings' levels do not count it."
        elif day["leak"]:
            message = f"The ground at sensor {sensor.name} has stayed wetter than the weather explains: {values}. "
            message += "Look for a leak."
        else:
            message = f"The ground at sensor {sensor.name} is no wetter than the weather explains: {values}."
        level = LEVELS[levels[index]]
        return Alert(time=time, footing=None, level=level, message=message, kind="leak", tensiometer=sensor.name)

    before = last.rank if (last := ledger.last(watch)) else 0
    ledger.follow([alert(int(index)) for index in np.flatnonzero(np.diff(levels, prepend=before))], alert(-1))


def judge_age(
    ledger: Ledger, end: datetime, days: float, now: datetime, tensiometer: str | None = None, cause: str = ""
) -> None:
    """Announce when data that runs to `end` becomes older than `days`, and when it is fresh again."""
    watch, limit = watch_key("stale", tensiometer), timedelta(days=days)
    was_stale = bool((last := ledger.last(watch)) and last.rank)
    stale = now.astimezone(UTC).replace(tzinfo=None) - end > limit * (_FRESH_AGAIN if was_stale else 1)
    what = f"The data of sensor {tensiometer}" if tensiometer else "The weather data"
    message = f"{what} is stale: it ends at {when(end)}, over {days:g} days ago. {cause}".strip()
    alert = Alert(
        time=end + limit if stale else end,
        footing=None,
        level=LEVELS[stale],
        message=message if stale else f"{what} is up to date again, to {when(end)}.",
        kind="stale",
        tensiometer=tensiometer,
    )
    ledger.announce([alert] if stale != was_stale else [])
    ledger.present[watch] = alert
