"""The state folder: its lock, its files of plain arrays, and the history that they hold."""

import json
import sys
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd
from filelock import FileLock, Timeout

from capacity.internal import Record
from pipeline._messages.errors import InputError, RunError
from pipeline._store.formats import check_format
from pipeline._system.files import atomic, make_folder
from pipeline._system.netcdf import open_netcdf

FORMAT_VERSION = 3
LEDGER, HISTORY, SOIL, MECHANISMS = "monitor.json", "history.npz", "soil.npz", "mechanisms.npz"
ALERTS, STATUS, OUTLOOK = "alerts.jsonl", "status.html", "outlook.csv"
SITES = "sites.json"  # beside the folders of several sites

_PATIENCE = 3600  # seconds

Arrays = dict[str, np.ndarray]


class Damaged(InputError):
    """A file of the store that cannot be read. No update leaves one, but a failing disk or an editor can."""

    def __init__(self, file: Path | str, *_: object) -> None:
        super().__init__(file, None, "this file is damaged", "Restore it from a backup, or use a new state folder")


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Wait for any other update of the folder. The system frees the lock of a process that dies."""
    make_folder(folder)
    lock = FileLock(folder / ".lock")
    try:
        lock.acquire(timeout=0)
    except Timeout:
        print(f"waiting for another update of {folder} ...", file=sys.stderr, flush=True)
        try:
            lock.acquire(timeout=_PATIENCE)
        except Timeout:
            raise RunError(f"{folder}: another update has held this folder for an hour. End it first.") from None
    try:
        for scratch in folder.glob(".*.part"):
            with suppress(OSError):  # Windows keeps every name of a file that is open, as in Excel
                scratch.unlink()
        yield
    finally:
        lock.release()


@contextmanager
def writing_for_readers(path: Path, problems: list[InputError | RunError]) -> Iterator[None]:
    """Within this, a failed write joins the `problems` and stops nothing: a reader may have the file open."""
    try:
        yield
    except OSError as error:
        cure = "Its last good state is kept. If a program has it open, close that: the next update writes it again"
        problems.append(RunError(f"{path} was not brought up to date ({str(error).rstrip('.')}). {cure}."))


def refuse_newer(folder: Path) -> None:
    """Before anything is written. What is damaged or absent is for its reader to judge."""
    for name in (HISTORY, SOIL, MECHANISMS):
        with suppress(FileNotFoundError, Damaged):
            load_arrays(folder / name, about_only=True)
    path = folder / "results.nc"
    with suppress(OSError, ValueError, KeyError), open_netcdf(path) as results:
        check_format(path, results.attrs["format_version"])


def save_arrays(path: Path, about: Mapping[str, Any], arrays: Arrays) -> None:
    """Write numbers, and a JSON text about them."""
    contents: dict[str, Any] = {"about": np.array(json.dumps({"format_version": FORMAT_VERSION, **about})), **arrays}
    with atomic(path) as scratch, scratch.open("wb") as file:
        np.savez(file, **contents)


def load_arrays(path: Path, *, about_only: bool = False) -> tuple[dict[str, Any], Arrays]:
    """What `save_arrays` wrote. The archive's checksums find any damage."""
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as stored:
            about = json.loads(stored["about"].item())
            check_format(path, about["format_version"], FORMAT_VERSION)
            return about, {name: stored[name] for name in stored if name != "about" and not about_only}
    except (zipfile.BadZipFile, ValueError, KeyError, EOFError, TypeError, NotImplementedError):
        raise Damaged(path) from None


def load_mechanisms(folder: Path) -> dict[str, bytes]:
    """Each ground's failure mechanisms so far. They only save time, so a file that is lost or damaged gives none."""
    try:
        about, arrays = load_arrays(folder / MECHANISMS)
        return {name: arrays[str(place)].tobytes() for name, place in about["grounds"].items()}
    except (FileNotFoundError, Damaged):
        return {}


def save_mechanisms(folder: Path, records: Mapping[str, Record]) -> None:
    """Those of each ground's record. Equal grounds share one."""
    distinct = list({id(record): record for record in records.values()}.values())
    places = {id(record): place for place, record in enumerate(distinct)}
    arrays = {str(place): np.frombuffer(each.mechanisms.saved(), np.uint8) for place, each in enumerate(distinct)}
    save_arrays(folder / MECHANISMS, {"grounds": {name: places[id(each)] for name, each in records.items()}}, arrays)


# Everything that the site's sources have said, which they may no longer say: weather, levels and suctions.

NOTHING = pd.DataFrame(index=pd.DatetimeIndex([], name="time").as_unit("us"))
_LAYERS = ("firm", "loose")


@dataclass(frozen=True)
class Layered:
    """Values by time, in two layers.

    A `loose` value counts only where there is no `firm` one. It came from a line that may have been half-written,
    or stands in until the provider's archive has the day.
    """

    firm: pd.DataFrame = field(default_factory=NOTHING.copy)
    loose: pd.DataFrame = field(default_factory=NOTHING.copy)

    @property
    def table(self) -> pd.DataFrame:
        """The best value for each time."""
        return _over(self.firm, self.loose)

    def over(self, older: "Layered") -> "Layered":
        """These values, and the older ones wherever these have none."""
        firm, loose = _over(self.firm, older.firm), _over(self.loose, older.loose)
        return Layered(firm, loose.where(firm.reindex_like(loose).isna()).dropna(how="all"))

    def outside(self, first: pd.Timestamp, last: pd.Timestamp) -> "Layered":
        """Without the times from `first` to `last`."""
        return Layered(*(each[(each.index < first) | (each.index > last)] for each in (self.firm, self.loose)))

    def without(self, columns: list[str]) -> "Layered":
        """Without these variables."""
        return Layered(*(each.drop(columns=columns, errors="ignore") for each in (self.firm, self.loose)))


def _over(upper: pd.DataFrame, lower: pd.DataFrame) -> pd.DataFrame:
    index, columns = upper.index.union(lower.index), list(dict.fromkeys([*upper, *lower]))
    upper, lower = (each.reindex(index=index, columns=columns).astype(float) for each in (upper, lower))
    return upper.where(upper.notna(), lower).dropna(how="all")


@dataclass
class History:
    """`series` by name. `weather` is about that series.

    It has the `origin` in the site file, and the record's `columns`, its `step`, `offset` and `utc_offset` [s], and
    any `latitude` and `elevation` of its own.
    """

    series: dict[str, Layered] = field(default_factory=dict)
    weather: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def load(cls, folder: Path) -> Self:
        """The folder's history, which is empty before the first update."""
        if not (folder / HISTORY).exists():
            return cls()
        about, arrays = load_arrays(folder / HISTORY)

        def layer(key: str, columns: list[str]) -> pd.DataFrame:
            return pd.DataFrame(arrays[f"{key}.values"], pd.DatetimeIndex(arrays[f"{key}.time"], name="time"), columns)

        series = {
            name: Layered(*(layer(f"{number}.{each}", columns[each]) for each in _LAYERS))
            for number, (name, columns) in enumerate(about["series"].items())
        }
        return cls(series, about["weather"])

    def save(self, folder: Path) -> None:
        """Replace the folder's history."""
        arrays: Arrays = {}
        columns: dict[str, dict[str, list[str]]] = {name: {} for name in self.series}
        for number, (name, series) in enumerate(self.series.items()):
            for each in _LAYERS:
                table = getattr(series, each)
                columns[name][each] = list(table)
                arrays[f"{number}.{each}.time"] = table.index.to_numpy("datetime64[us]")
                arrays[f"{number}.{each}.values"] = table.to_numpy(float)
        save_arrays(folder / HISTORY, {"series": columns, "weather": self.weather}, arrays)
