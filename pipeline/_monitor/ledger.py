"""`monitor.json`: every alert, every present level, and what has yet to be sent.

They change together, in one replacement of one file, so that no alert is lost or logged twice.
`alerts.jsonl` is a copy of its log.
"""

import json
from dataclasses import dataclass, field
from datetime import date, datetime
from pathlib import Path
from typing import Any, Literal, Self

import pandas as pd
from pydantic import BaseModel, ValidationError

from pipeline._messages.errors import InputError, RunError
from pipeline._monitor.store import ALERTS, FORMAT_VERSION, LEDGER, Damaged
from pipeline._store.formats import check_format
from pipeline._system.files import write_text

Level = Literal["ok", "warning", "alarm"]
Kind = Literal["footing", "forecast", "stale", "leak"]
LEVELS: tuple[Level, ...] = ("ok", "warning", "alarm")


class Alert(BaseModel):
    """A level, and since when. `time` is on the record's clock. `tensiometer` names the sensor that it is about.

    A footing's level is the worst of its `checks`. No alert holds the time of the update, so doing an update again
    gives the same lines. The `message` is in SI, and `shown` has it in the site's units if those are others.
    """

    time: datetime
    footing: str | None
    level: Level
    message: str
    kind: Kind
    tensiometer: str | None = None
    checks: dict[str, Level] | None = None
    shown: str | None = None

    @property
    def text(self) -> str:
        """The message for a reader."""
        return self.shown or self.message

    def as_data(self) -> dict[str, Any]:
        """With every key that a line of `alerts.jsonl` can have."""
        return self.model_dump(mode="json", exclude={"shown"})

    @property
    def watch(self) -> str:
        """What is watched: the key of its present level."""
        return watch_key(self.kind, self.footing or self.tensiometer)

    @property
    def rank(self) -> int:
        """0 for ok, to 2 for an alarm."""
        return LEVELS.index(self.level)


def watch_key(kind: Kind, name: str | None) -> str:
    """The key of a present level."""
    return f"{kind}: {name}" if name else kind


class NoGo(BaseModel):
    """The first coming `day` on which some `footings` must not be loaded."""

    day: date
    footings: list[str]


class Channel(BaseModel):
    """What one address has yet to receive. The address itself is never stored."""

    pending: list[Alert]
    failing_since: datetime | None = None


class Ledger(BaseModel):
    """`present` holds each watch's level at the last time judged, and `read_to` each sensor's last reading then.

    The site's name, `record_end`, `stale_after` and `notify` let an update that fails still tell of stale data, and
    `failure` says when and why the last one failed. `site` and `release` are the fingerprints of the site file and the
    code that set the levels. An earlier format has none for its release, and so is known to be of another.
    """

    format_version: int = FORMAT_VERSION
    name: str = ""
    site: str = ""
    release: str = ""
    updated: datetime | None = None
    record_end: datetime | None = None
    stale_after: float = 0.0
    notify: list[str] = []
    present: dict[str, Alert] = {}
    read_to: dict[str, datetime] = {}
    failure: tuple[datetime, str] | None = None
    no_go: NoGo | None = None
    channels: dict[str, Channel] = {}
    events: list[tuple[datetime, str]] = []
    log: list[Alert] = []

    @classmethod
    def load(cls, folder: Path) -> Self:
        """The folder's ledger, which is empty before the first update."""
        path = folder / LEDGER
        if not path.exists():
            if (folder / ALERTS).exists() and (folder / ALERTS).stat().st_size:
                cure = f"Restore it, or move {ALERTS} away to log the whole history again"
                raise InputError(path, None, f"this file is missing, though {ALERTS} is there", cure)
            return cls()
        try:
            stored = json.loads(path.read_bytes())
            check_format(path, stored["format_version"], FORMAT_VERSION)
            return cls.model_validate(_migrated(stored))
        except (ValueError, ValidationError, LookupError, TypeError):
            raise Damaged(path) from None

    def save(self, folder: Path) -> None:
        """Commit."""
        write_text(folder / LEDGER, self.model_dump_json(indent=1) + "\n")

    def copy_log(self, folder: Path) -> None:
        """Bring `alerts.jsonl` into line."""
        lines = "".join(json.dumps(_line(alert)) + "\n" for alert in self.log)
        if not (folder / ALERTS).exists() or (folder / ALERTS).read_bytes() != lines.encode():
            write_text(folder / ALERTS, lines)

    def rank(self, watch: str) -> int:
        """A watch's present level, which is ok until it is first judged."""
        return self.present[watch].rank if watch in self.present else 0

    def last(self, watch: str) -> Alert | None:
        """A watch's present level, or its last line if it was dropped from the site file and has come back."""
        return self.present.get(watch) or next((alert for alert in reversed(self.log) if alert.watch == watch), None)

    def last_row(self, watch: str, times: pd.DatetimeIndex) -> int:
        """The row of `times` at which a watch was last judged, or the first."""
        last = self.last(watch)
        return max(int(times.searchsorted(last.time, "right")) - 1, 0) if last else 0

    def follow(self, changes: list[Alert], latest: Alert) -> None:
        """Log a watch's changes up to its `latest` level. Of the history that a new one brings, only that is sent."""
        is_new, last = latest.watch not in self.present, self.last(latest.watch)
        self.log += changes
        self.present[latest.watch] = latest
        if not is_new:
            self._queue(changes)
        elif latest.rank or (last and last.rank):
            self._queue([latest])

    def standing(self) -> list[Alert]:
        """Each footing's present level, and any other that is not ok."""
        return [alert for alert in self.present.values() if alert.kind == "footing" or alert.rank]

    def announce(self, alerts: list[Alert]) -> None:
        """Log changes of level, and queue them for every channel."""
        self.log += alerts
        self._queue(alerts)

    def _queue(self, alerts: list[Alert]) -> None:
        for channel in self.channels.values():
            channel.pending += alerts


def _line(alert: Alert) -> dict[str, object]:
    return {key: value for key, value in alert.as_data().items() if value or key not in ("tensiometer", "checks")}


def _migrated(stored: dict[str, Any]) -> dict[str, Any]:
    """In the present format. The first kept a footing's two levels, for bearing and settlement, in `causes`."""
    if stored["format_version"] == 1:
        for watch, causes in stored.pop("causes").items():
            if watch in stored["present"]:
                stored["present"][watch]["checks"] = {"bearing": LEVELS[causes[0]], "settlement": LEVELS[causes[1]]}
    return stored | {"format_version": FORMAT_VERSION}


@dataclass
class Remarks:
    """`notes` hold for this update, and `events` are remembered. `problems` did not stop it, but set its status."""

    notes: list[str] = field(default_factory=list)
    events: list[str] = field(default_factory=list)
    problems: list[InputError | RunError] = field(default_factory=list)
