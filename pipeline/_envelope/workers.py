"""Finished batches on the client's disk, so that an interrupted study resumes.

A batch is filed under a hash of all that its result depends on: the weather as solved, the members and the code.
"""

import gc
import hashlib
import json
import logging
import shutil
import signal
import time
import warnings
import zipfile
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, nullcontext
from dataclasses import asdict, dataclass, field, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from pipeline._envelope.members import Baseline, Batch, Extremes, Judged, Kind, Outcome, solve_baseline, solve_batch
from pipeline._envelope.scenarios import Case
from pipeline._envelope.study import Study
from pipeline._messages.errors import RunError
from pipeline._messages.flags import Flag
from pipeline._model.provenance import versions
from pipeline._site.site import Site
from pipeline._system.files import atomic, sha256

FOLDER = ".envelope-members"
Ticket = TypeVar("Ticket")

_LOOPBACK = "127.0.0.1"
_CONNECT_SECONDS = 15
_PATIENCE_SECONDS = 120  # with no worker at all
_QUEUED = 3  # batches for each thread
_HELD_ROWS = 250_000  # of the baselines that wait for the next round of widths: some 200 MB
_YOUNG_OBJECTS = 20_000
_SETTINGS: dict[str, Any] = {
    "distributed.worker.profile.enabled": False,
    # Dask has glibc give back every array's pages as it is freed, and a tenth of the time goes on taking them again.
    "distributed.nanny.pre-spawn-environ.MALLOC_TRIM_THRESHOLD_": 2**26,
    "distributed.nanny.pre-spawn-environ.MALLOC_MMAP_THRESHOLD_": 2**25,
}
_RESUME = "Run the same command again to resume."
Key = TypeVar("Key", bound=Hashable)

Progress = Callable[[int, int, int], None]
"""Hears how many members are done, of how many, and how many of those an earlier run had left."""


@cache
def code_digest() -> str:
    """A hash of the source that solves a member. A release number would miss an edited copy."""
    root = Path(__file__).parents[3]
    folders = ("hydrology", "capacity", "pipeline/_envelope", "pipeline/_model", "pipeline/_seasons", "pipeline/_site")
    files = sorted((path for folder in folders for path in (root / folder).rglob("*.py")), key=Path.as_posix)
    mechanisms = (sha256(path) for path in sorted((root / "capacity").rglob("*.zip")))
    return _digest(*(path.read_text(encoding="utf-8") for path in files), *mechanisms)


def case_digest(case: Case, site: Site) -> str:
    """A hash of what the case's baseline is solved from."""
    inputs = case.inputs_for(site)
    rows = pd.util.hash_pandas_object(inputs.weather.table.assign(water_table=inputs.water_table))
    changes = case.scenario.model_dump_json(include={"storm", "water_table_rise", "groundwater"})
    return _digest(
        code_digest(), json.dumps(versions()), rows.to_numpy().tobytes().hex(), changes, site.model_dump_json()
    )


class Checkpoints:
    """The batches kept in an output folder."""

    def __init__(self, out: Path) -> None:
        self.folder = out / FOLDER

    def path(self, digest: str, batch: Batch) -> Path:
        """Where a batch of the case with this digest is kept."""
        members = (member.model_dump_json() for member in batch.members)
        return self.folder / f"{_digest(digest, repr(replace(batch, members=())), *members)}.npz"

    def load(self, path: Path) -> Outcome | None:
        """None if it is not there, or is damaged."""
        try:
            with path.open("rb") as file, np.load(file) as kept:
                start, flags, judged = json.loads(str(kept["notes"]))
                judged = [Judged(why, [(Kind(*kind), used) for kind, used in together]) for why, together in judged]
                extremes = Extremes._make(kept[name] for name in Extremes._fields)
                return Outcome(extremes, start, [Flag(**f) for f in flags], judged, kept["probe"])
        except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
            return None

    def save(self, path: Path, outcome: Outcome) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        notes = json.dumps([outcome.start, [asdict(flag) for flag in outcome.flags], outcome.judged])
        with atomic(path) as scratch, scratch.open("wb") as file:
            np.savez(file, notes=notes, probe=outcome.probe, **outcome.extremes._asdict())

    def clear(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)


def _digest(*texts: str) -> str:
    return hashlib.sha256("\0".join(texts).encode()).hexdigest()


@dataclass
class Runner:
    """Runs batches on a Dask `client`, or with none in this process."""

    site: Site
    cases: Sequence[Case]
    client: Any = None
    _baselines: dict[int, Any] = field(default_factory=dict)

    def run(self, batches: Iterable[tuple[Ticket, int, Batch]]) -> Iterator[tuple[Ticket, Outcome]]:
        """Each batch's ticket and its outcome in the case with that index, as they finish.

        Dask runs a lost worker's tasks again. Only a few batches are out at a time, so that memory stays flat.
        """
        client = self.client
        running: dict[Any, Ticket] = {}
        for ticket, case, batch in batches:
            if client is None:
                yield ticket, solve_batch(self._baseline(case), batch)
                continue
            running[client.submit(_checked_batch, self._baseline(case), batch, code_digest(), pure=False)] = ticket
            while len(running) >= _QUEUED * max(sum(client.nthreads().values()), 1):
                yield from _finished(client, running)
        while running:
            yield from _finished(client, running)

    def _baseline(self, case: int) -> Any:
        if case not in self._baselines:
            if sum(len(self.cases[held].inputs.weather.table) for held in self._baselines) > _HELD_ROWS:
                self._baselines.popitem()
            if self.client is None:
                self._baselines[case] = solve_baseline(self.cases[case], self.site)
            else:
                work = _checked_baseline, self.cases[case], self.site, code_digest()
                self._baselines[case] = self.client.submit(*work, pure=False)
        return self._baselines[case]


@contextmanager
def runner(site: Site, cases: Sequence[Case], where: int | str) -> Iterator[Runner]:
    """On so many local workers, of which one is this process, or on the scheduler at an address."""
    with nullcontext() if where == 1 else _client(where) as client:
        yield Runner(site, cases, client)


def _checked_baseline(case: Case, site: Site, digest: str) -> Baseline:
    _check_code(digest)
    return solve_baseline(case, site)


def _checked_batch(baseline: Baseline, batch: Batch, digest: str) -> Outcome:
    _check_code(digest)
    return solve_batch(baseline, batch)


def _check_code(digest: str) -> None:
    if digest != code_digest():
        raise RunError(
            "a worker has another version of Underfoot. Install the same one on every worker, and restart it."
        )


def _set_up_local_worker() -> None:
    """Ctrl-C reaches local workers too, and it is for their parent to stop them.

    Loading the solver makes many objects that last, which the collector would go through again and again.
    """
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.freeze()
    gc.set_threshold(_YOUNG_OBJECTS)


def _finished(client: Any, running: dict[Any, Ticket]) -> Iterator[tuple[Ticket, Outcome]]:
    """Wait for at least one batch, and take those that are done out of `running`."""
    from distributed import wait

    staffed = time.monotonic()
    while not (done := [future for future in running if future.done()]):
        try:
            wait(list(running), timeout=2, return_when="FIRST_COMPLETED")
        except TimeoutError:
            if client.nthreads():
                staffed = time.monotonic()
            elif time.monotonic() - staffed > _PATIENCE_SECONDS:
                raise RunError(f"the Dask scheduler has had no worker for two minutes. Start one. {_RESUME}") from None
    for future in done:
        try:
            # A result that died with its worker is being made again: come back for it.
            result = future.result(timeout=2)
        except TimeoutError:
            continue
        yield running.pop(future), result


@contextmanager
def _client(where: int | str) -> Iterator[Any]:
    from concurrent.futures import CancelledError

    import dask
    from distributed import Client, KilledWorker, LocalCluster

    with ExitStack() as stack:
        stack.enter_context(warnings.catch_warnings())
        warnings.filterwarnings("ignore", "Sending large graph")
        stack.enter_context(dask.config.set(_SETTINGS))
        for name in ("distributed", "distributed.client"):  # the errors below say it without a traceback
            logging.getLogger(name).setLevel(logging.CRITICAL)
        address = where
        if isinstance(where, int):
            cluster = LocalCluster(
                n_workers=where,
                threads_per_worker=1,
                host=_LOOPBACK,
                dashboard_address=f"{_LOOPBACK}:0",
                scheduler_kwargs={"dashboard": False},
                memory_limit=0,
                silence_logs=logging.CRITICAL,
            )
            address = stack.enter_context(cluster).scheduler_address
        try:
            client = stack.enter_context(Client(address, timeout=_CONNECT_SECONDS, set_as_default=False))
        except (OSError, ValueError, TypeError, OverflowError):
            raise RunError(f"no Dask scheduler answers at {where}. Start it, or use --workers.") from None
        try:
            if isinstance(where, int):
                client.run(_set_up_local_worker)
            with client.as_current():
                yield client
        except KilledWorker:
            raise RunError(
                f"one batch stopped every worker that took it. Are they short of memory? {_RESUME}"
            ) from None
        except ImportError as error:
            raise RunError(f"the cluster lacks a package ({error}). Install Underfoot on all of it.") from None
        except (CancelledError, OSError, RuntimeError) as error:
            if client.status == "running" and not isinstance(error, CancelledError | OSError):
                raise
            raise RunError(f"the connection to the Dask scheduler was lost. {_RESUME}") from None


@dataclass
class Queue:
    """A footing's whole search for its width counts as one member in each case."""

    study: Study
    runner: Runner
    kept: Checkpoints
    progress: Progress
    done: int = field(default=0, init=False)
    resumed: int = field(default=0, init=False)

    @cached_property
    def _digests(self) -> list[str]:
        return [case_digest(case, self.study.stated) for case in self.study.cases]

    def count(self, members: int) -> None:
        """Tell that so many more are done."""
        self.done += members
        self.progress(self.done, self.study.members * len(self.study.cases), self.resumed)

    def solve(
        self, batches: Callable[[], Iterable[tuple[Key, Batch]]], *, counted: bool = False
    ) -> dict[Key, list[Outcome]]:
        """By key and case, the batches of that key joined in order. `batches` is asked again for each case."""
        parts: dict[Key, dict[int, dict[int, Outcome]]] = {}

        def file(key: Key, case: int, order: int, outcome: Outcome, resumed: bool) -> None:
            parts.setdefault(key, {}).setdefault(case, {})[order] = outcome
            members = len(outcome.extremes.minima)
            if counted:
                self.resumed += members * resumed
                self.count(members)

        def wanted() -> Iterator[tuple[tuple[Key, int, int, Path], int, Batch]]:
            for case, digest in enumerate(self._digests):
                for order, (key, batch) in enumerate(batches()):
                    if (found := self.kept.load(path := self.kept.path(digest, batch))) is None:
                        yield (key, case, order, path), case, batch
                    else:
                        file(key, case, order, found, resumed=True)

        for (key, case, order, path), outcome in self.runner.run(wanted()):
            self.kept.save(path, outcome)
            file(key, case, order, outcome, resumed=False)
        return {
            key: [Outcome.joined([each[order] for order in sorted(each)]) for _, each in sorted(cases.items())]
            for key, cases in parts.items()
        }
