"""What is news: of a footing, of its forecast, of a sensor that is too wet, and of data that has stopped.

Each check has a level of its own, and a footing's line has the worst of them. So a settlement, which never reverses,
cannot hide a later loss of bearing: that is a new line at the same level.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pipeline._messages.display import SI, Display
from pipeline._model.simulate import Assessed
from pipeline._monitor.flow import fingerprint, solver_release
from pipeline._monitor.forecast import Forecast
from pipeline._monitor.ledger import LEVELS, Alert, Kind, Ledger, NoGo, Remarks, watch_key
from pipeline._monitor.levels import ALARM, OK, WARNING, Gauge, Margins, describe, levels_of
from pipeline._monitor.sensors import Comparison
from pipeline._report.verdict import title
from pipeline._site.site import Site, display
from pipeline._weather.record import when

_EVENTS_KEPT = 20
_FRESH_AGAIN = 0.9  # of `stale_after`
_UNKNOWN = -1  # a check's level in a line of format 1, which has only the footing's

Wording = Callable[[Display], str]


@dataclass(frozen=True)
class Status:
    """All that is known of a site at the end of an update. `outlook` is what `go_or_no_go` gives."""

    assessed: Assessed
    forecast: Forecast | None
    sensors: list[Comparison]
    footings: list[Margins]
    outlook: pd.DataFrame | None
    ledger: Ledger
    remarks: Remarks

    @property
    def site(self) -> Site:
        return self.assessed.project.site


class _Change(NamedTuple):
    """What has changed about the rows that were judged before.

    `cause` opens a line about one of them, and `first_row` is the first with other inputs, if any. After a change to
    the `site`, the old levels say nothing of which side of the dead band a footing is on.
    """

    cause: str
    first_row: int | None
    site: bool


def announce(status: Status, revised_from: int | None, now: datetime) -> None:
    """Bring the ledger up to date. `revised_from` is the first old row whose weather or water table has changed."""
    site, ledger = status.site, status.ledger
    change, show = _change(status, revised_from), display(site)
    _drop_removed(status)
    for footing in status.footings:
        _follow_footing(ledger, footing, change, show)
        _follow_forecast(ledger, footing, None if status.forecast is None else status.forecast.times, show)

    dataset = status.assessed.dataset
    end = dataset.indexes["time"][-1] + pd.Timedelta(days=dataset.attrs["step_days"])
    ledger.name, ledger.notify = site.name, list(site.monitor.notify)
    ledger.site, ledger.release = fingerprint(site), solver_release()
    ledger.record_end, ledger.stale_after = end.round("s").to_pydatetime(), site.monitor.stale_after
    ledger.updated, ledger.failure, ledger.no_go = now, None, _first_no_go(status.outlook)
    ledger.read_to = {each.name: each.last_reading.to_pydatetime() for each in status.sensors}
    for sensor in status.sensors:
        _follow_leak(ledger, sensor, show)
        patience = max(ledger.stale_after, site.monitor.leak_after)
        follow_age(ledger, ledger.read_to[sensor.name], patience, now, sensor.name)
    follow_age(ledger, ledger.record_end, ledger.stale_after, now)
    ledger.events = [*ledger.events, *((now, text) for text in status.remarks.events)][-_EVENTS_KEPT:]


def _change(status: Status, revised_from: int | None) -> _Change:
    ledger, times = status.ledger, status.footings[0].times
    # Readings may also have caught up with the weather, or the weather with the readings.
    ends = [ledger.record_end] if ledger.read_to and ledger.record_end else []
    for sensor in status.sensors:
        if sensor.name in ledger.read_to and ledger.read_to[sensor.name] < sensor.last_reading:
            ends.append(ledger.read_to[sensor.name])
    rows = [int(times.searchsorted(pd.Timestamp(end).normalize())) for end in ends]
    first_row = min(rows if revised_from is None else [*rows, revised_from], default=None)
    if ledger.release != solver_release():  # which may also have changed the site's fingerprint
        return _Change("With this release's checks, ", first_row, site=False)
    if ledger.site != fingerprint(status.site):
        return _Change("With the changed site file, ", first_row, site=True)
    return _Change("" if revised_from is None else "With revised inputs, ", first_row, site=False)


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


def _first_no_go(outlook: pd.DataFrame | None) -> NoGo | None:
    if outlook is None or outlook["go"].all():
        return None
    barred = outlook[~outlook["go"]]
    day = barred["date"].min()
    return NoGo(day=day, footings=barred["footing"][barred["date"] == day].tolist())


def _worded(words: Wording, show: Display) -> dict[str, Any]:
    """An alert's `message` in SI, and as it is `shown` to a reader with other units."""
    return {"message": words(SI), "shown": words(show) if show.us else None}


def _line(kind: Kind, footing: Margins, time: datetime, levels: np.ndarray, words: Wording, show: Display) -> Alert:
    checks = {gauge.label: LEVELS[level] for gauge, level in zip(footing.model, levels, strict=True)}
    level = LEVELS[levels.max()]
    return Alert(time=time, footing=footing.name, level=level, kind=kind, checks=checks, **_worded(words, show))


def _levels_in(alert: Alert | None, gauges: Sequence[Gauge]) -> np.ndarray:
    """Each check's level in an alert. One that it does not name is ok."""
    named = alert.checks if alert and alert.checks else {}
    return np.array([LEVELS.index(named.get(gauge.label, "ok")) for gauge in gauges])


def _follow_footing(ledger: Ledger, footing: Margins, change: _Change, show: Display) -> None:
    """Go on from the levels last announced, through the last row judged and the new ones."""
    watch, gauges = watch_key("footing", footing.name), footing.present
    last, seen, is_known = ledger.last(watch), ledger.last_row(watch, footing.times), watch in ledger.present
    before, rows = _levels_in(last, gauges), np.arange(seen, len(footing.times))
    if change.site or not is_known:
        levels = levels_of(gauges)[:, rows]
    elif change.cause or (change.first_row is not None and change.first_row <= seen):
        missed = _missed_row(ledger, footing, before, change.first_row, seen)
        rows, levels = _after_revision(gauges, rows if missed is None else np.r_[missed, rows], before)
    else:
        # Nothing is new about the last row but the mechanisms that price it, and those take no alert back.
        held = np.maximum(before, levels_of([gauge[rows[:1]] for gauge in gauges], before)[:, 0])
        levels = np.column_stack([held, levels_of([gauge[rows[1:]] for gauge in gauges], held)])
    if last and last.checks is None:
        before = levels[:, 0] if levels[:, 0].max() == last.rank else np.full(len(gauges), _UNKNOWN)

    def alert(step: int, was: np.ndarray) -> Alert:
        row, now = int(rows[step]), levels[:, step]
        was_judged = is_known and step == 0 and row <= seen
        opening = change.cause if was_judged and (now != was).any() else ""

        def words(units: Display) -> str:
            values = f"{opening}{footing.name} on {when(footing.times[row])}: {describe(gauges, row, now, units)}."
            return " ".join([values, *_hidden_changes(gauges, was, now), *_by_the_model(footing, row, units)])

        return _line("footing", footing, footing.times[row], now, words, show)

    earlier = np.column_stack([before, levels[:, :-1]])
    is_news = (levels != earlier).any(axis=0)
    # A check that has left the site file can take the footing's level with it.
    is_news[0] |= levels[:, 0].max() != (last.rank if last else OK)
    changes = [alert(int(step), earlier[:, step]) for step in np.flatnonzero(is_news)]
    ledger.follow(changes, alert(len(rows) - 1, levels[:, -1]))


def _after_revision(gauges: Sequence[Gauge], rows: np.ndarray, before: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The rows that count, and their levels. A revision that ends a level is no news if the next row is back at it."""
    levels = levels_of([gauge[rows] for gauge in gauges], before)
    ended, begun = levels[:, 0] < before, levels[:, 0] > before
    if len(rows) > 1 and ended.any() and not begun.any():
        later = levels_of([gauge[rows[1:]] for gauge in gauges], before)
        if (later[ended, 0] >= before[ended]).all():
            return rows[1:], later
    return rows, levels


def _missed_row(ledger: Ledger, footing: Margins, held: np.ndarray, first_row: int | None, seen: int) -> int | None:
    """Where revised inputs take a check above the level `held`, in a spell that was never logged: the worst first."""
    if first_row is None:
        return None
    times, levels = footing.times, levels_of(footing.present)[:, : seen + 1]
    lines = [alert for alert in ledger.log if alert.watch == watch_key("footing", footing.name)]
    for level in (ALARM, WARNING):
        for place in np.flatnonzero(held < level):
            logged = list(_logged_spells(lines, footing.present[place], level, times[seen]))
            for first, last in _spells(levels[place] >= level):
                was_logged = any(start <= times[last] and times[first] <= end for start, end in logged)
                if first_row <= first < seen and not was_logged:
                    return first
    return None


def _spells(holds: np.ndarray) -> Iterator[tuple[int, int]]:
    """The first and the last row of each run in which it holds."""
    edges = np.flatnonzero(np.diff(holds, prepend=False, append=False))
    return zip(edges[::2].tolist(), (edges[1::2] - 1).tolist(), strict=True)


def _logged_spells(
    lines: Sequence[Alert], gauge: Gauge, level: int, until: datetime
) -> Iterator[tuple[datetime, datetime]]:
    """From when to when a footing's `lines` have a check at that level or above."""
    ends = [*(line.time for line in lines[1:]), until]
    for line, end in zip(lines, ends, strict=False):
        logged = _levels_in(line, [gauge])[0] if line.checks else line.rank
        if logged >= level:
            yield line.time, end


def _hidden_changes(gauges: Sequence[Gauge], was: np.ndarray, now: np.ndarray) -> Iterator[str]:
    """Which check is the news, if the footing's level does not show it."""
    if was.max() != now.max():
        return
    for gauge, old, new in zip(gauges, was, now, strict=True):
        if old != new:
            state = f"at its {LEVELS[new]} level" if new else "within its limit again"
            yield f"The {title(gauge.check)} is now {state}."


def _by_the_model(footing: Margins, row: int, show: Display) -> Iterator[str]:
    """What the model alone gives for each check that the sensors have put beyond a limit."""
    better = [
        model.describe(row, OK, show)
        for model, present in zip(footing.model, footing.present, strict=True)
        if present[row : row + 1].levels() > model[row : row + 1].levels()
    ]
    if better:
        yield f"This is by the sensors: the weather alone gives {', '.join(better)}."


def _follow_forecast(ledger: Ledger, footing: Margins, times: pd.DatetimeIndex | None, show: Display) -> None:
    """Announce each check that the forecast takes above its present level, and the withdrawal of that if it fails."""
    watch, now = watch_key("forecast", footing.name), ledger.present[watch_key("footing", footing.name)]
    present, told = _levels_in(now, footing.model), ledger.present.get(watch)
    foretold = _levels_in(told, footing.model)
    awaited = np.where(foretold > present, foretold, OK)  # the rest has come true
    if told and not awaited.any():
        del ledger.present[watch]
        told = None

    def withdraw(time: datetime, grounds: Wording) -> None:
        level = ledger.present.pop(watch).level
        texts = _worded(lambda units: f"{grounds(units)} The {level} is no longer expected.", show)
        ledger.announce([Alert(time=time, footing=footing.name, level=now.level, kind="forecast", **texts)])

    gauges = footing.ahead
    # A forecast that is missing, or was cut short of the day in question, says nothing of that day.
    if gauges is None or times is None or (told and times[-1] < told.time and _falls_short(gauges, awaited)):
        if told and now.time >= told.time:
            withdraw(now.time, lambda units: now.text if units.us else now.message)
        return

    # Once announced, a level holds until the whole forecast clears the dead band.
    worst = [gauge.worst() for gauge in gauges]
    levels = levels_of(worst, np.maximum(present, awaited))[:, 0]
    coming = np.where(levels > present, levels, OK)

    def values(units: Display) -> str:
        return (
            f"Forecast for {footing.name} up to {when(times[-1])}, at its worst: {describe(worst, 0, levels, units)}."
        )

    if coming.any():
        level = coming.max()
        reached = (levels_of(gauges)[coming == level] >= level).any(axis=0)
        time = times[reached.argmax()]
        arrival = f" The {LEVELS[level]} level would be reached on {when(time)}." if reached.any() else ""
        ledger.present[watch] = _line("forecast", footing, time, coming, lambda units: values(units) + arrival, show)
        if (coming != awaited).any():
            ledger.announce([ledger.present[watch]])
    elif told:
        withdraw(times[0], values)


def _falls_short(gauges: Sequence[Gauge], awaited: np.ndarray) -> bool:
    levels = levels_of(gauges).max(axis=1)
    return bool((levels < awaited).any() and levels.max() <= awaited.max())


def _follow_leak(ledger: Ledger, sensor: Comparison, show: Display) -> None:
    """Announce when a sensor starts or stops being wetter than the weather explains."""
    days, watch = sensor.days, watch_key("leak", sensor.name)
    if days.empty:
        return
    days = days.iloc[ledger.last_row(watch, pd.DatetimeIndex(days.index)) :]
    levels = (days["leak"] | days["doubted"]).to_numpy(int)

    def alert(row: int) -> Alert:
        day, time = days.iloc[row], days.index[row]

        def words(units: Display) -> str:
            measured, expected = (sensor.figure(day[key], units) for key in ("measured", "expected"))
            values = f"{measured} on {when(time)}, against {expected} expected"
            if day["doubted"]:
                return (
                    f"Sensor {sensor.name} has jumped to {values}, and no other confirms it. It has failed, or it "
                    "stands in a leak: go and look. The footings' levels do not count it."
                )
            ground = f"The ground at sensor {sensor.name}"
            if day["leak"]:
                return f"{ground} has stayed wetter than the weather explains: {values}. Look for a leak."
            return f"{ground} is no wetter than the weather explains: {values}."

        level = LEVELS[levels[row]]
        return Alert(time=time, footing=None, level=level, kind="leak", tensiometer=sensor.name, **_worded(words, show))

    last = ledger.last(watch)
    changes = np.flatnonzero(np.diff(levels, prepend=last.rank if last else OK))
    ledger.follow([alert(int(row)) for row in changes], alert(-1))


def follow_age(
    ledger: Ledger, end: datetime, days: float, now: datetime, sensor: str | None = None, cause: str = ""
) -> None:
    """Announce when data that runs to `end` becomes older than `days`, and when it is fresh again."""
    watch, limit = watch_key("stale", sensor), timedelta(days=days)
    last = ledger.last(watch)
    was_stale = last is not None and last.rank > OK
    is_stale = now.astimezone(UTC).replace(tzinfo=None) - end > limit * (_FRESH_AGAIN if was_stale else 1)
    what = f"The data of sensor {sensor}" if sensor else "The weather data"
    if is_stale:
        time, message = end + limit, f"{what} is stale: it ends at {when(end)}, over {days:g} days ago. {cause}".strip()
    else:
        time, message = end, f"{what} is up to date again, to {when(end)}."
    level = LEVELS[WARNING if is_stale else OK]
    alert = Alert(time=time, footing=None, level=level, message=message, kind="stale", tensiometer=sensor)
    if is_stale != was_stale:
        ledger.announce([alert])
    ledger.present[watch] = alert
