"""Where a study's work runs: in this process, on local Dask workers, or on a cluster. Finished batches are kept.

A worker gets all that it needs in messages, reads no file and knows nothing of Prefect. A batch is filed on the
client's disk under a hash of all that its result depends on, so that an interrupted study resumes.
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
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from dataclasses import asdict, dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from capacity.internal import Reason, Weight
from pipeline._envelope.baseline import Baseline
from pipeline._envelope.members import Drawn, Extreme, Outcome, Trials, as_dataset
from pipeline._envelope.scenarios import Case
from pipeline._envelope.study import Study
from pipeline._messages.errors import RunError
from pipeline._model.mechanisms import finding_mechanisms
from pipeline._model.provenance import versions
from pipeline._site.site import Site
from pipeline._system.files import atomic

T = TypeVar("T")
Ticket = TypeVar("Ticket")
Work = Callable[[Baseline, Baseline], T]
"""Is given the baseline of its case, and that of the observed one."""
Progress = Callable[[str, int, int, int], None]
"""Hears what is being counted, how many are done, of how many, and how many of those an earlier run had left."""

FOLDER = ".envelope-members"
_LOOPBACK = "127.0.0.1"
_CONNECT_SECONDS = 15
_PATIENCE_SECONDS = 120  # with no worker at all
_QUEUED = 3  # batches for each thread
_HELD_ROWS = 250_000  # of the baselines that wait for the next round of sizes: some 200 MB
_YOUNG_OBJECTS = 20_000
_SETTINGS: dict[str, Any] = {
    "distributed.worker.profile.enabled": False,
    # Dask has glibc give back every array's pages as it is freed, and a tenth of the time goes on taking them again.
    "distributed.nanny.pre-spawn-environ.MALLOC_TRIM_THRESHOLD_": 2**26,
    "distributed.nanny.pre-spawn-environ.MALLOC_MMAP_THRESHOLD_": 2**25,
}
_RESUME = "Run the same command again to resume."


@dataclass
class Queue:
    """Sends work out in every case of a study: on a Dask `client`, or with none in this process."""

    study: Study
    folder: Path
    client: Any = None
    _baselines: dict[int, Any] = field(default_factory=dict)

    def each_case(self, work: Work[T]) -> list[T]:
        """One piece of work, by case."""
        found = dict(self._run((case, case, work) for case in range(len(self.study.cases))))
        return [found[case] for case in sorted(found)]

    def observed(self, work: Work[T]) -> T:
        """The same, on the record alone."""
        return dict(self._run([(0, 0, work)]))[0]

    def batches(
        self, made: Callable[[], Iterable[Drawn | Trials]], count: Callable[[int, bool], None] | None = None
    ) -> list[Outcome]:
        """By case, the members of all the batches in order. They are `made` again for each, so that few are held.

        `count` hears how many members each finished batch has, and whether an earlier run had left it.
        """
        parts: list[dict[int, Outcome]] = [{} for _ in self.study.cases]

        def file(case: int, order: int, outcome: Outcome, *, resumed: bool) -> None:
            parts[case][order] = outcome
            if count:
                count(outcome.extremes.sizes["member"], resumed)

        def wanted() -> Iterator[tuple[tuple[int, int, Path], int, Work[Outcome]]]:
            for case, digest in enumerate(self._digests):
                for order, batch in enumerate(made()):
                    path = self.folder / FOLDER / f"{_digest(digest, *_batch_texts(batch))}.npz"
                    if kept := _load(path):
                        file(case, order, kept, resumed=True)
                    else:
                        yield (case, order, path), case, batch

        for (case, order, path), outcome in self._run(wanted()):
            _save(path, outcome)
            file(case, order, outcome, resumed=False)
        return [Outcome.joined([each[order] for order in sorted(each)]) for each in parts]

    @cached_property
    def _digests(self) -> list[str]:
        """A scenario starts from the record's mechanisms, so it depends on that too."""
        own = [_digest(*_case_texts(case)) for case in self.study.cases]
        shared = code_digest(), json.dumps(versions()), self.study.stated.model_dump_json(), own[0]
        return [_digest(*shared, each) for each in own]

    def _run(self, works: Iterable[tuple[Ticket, int, Work[T]]]) -> Iterator[tuple[Ticket, T]]:
        """Each ticket with the result of its work in the case with that index, as they finish.

        Dask runs a lost worker's tasks again. Only a few are out at a time, so that memory stays flat. They must come
        in the order of their cases, so that a large study can let a baseline go when its case is done.
        """
        client = self.client
        running: dict[Any, Ticket] = {}
        for ticket, case, work in works:
            observed = self._baseline(0)
            arguments = work, self._baseline(case), observed, code_digest()
            if client is None:
                yield ticket, _work(*arguments)
                continue
            place = {} if isinstance(work, Drawn) else self._home(case)
            running[client.submit(_work, *arguments, pure=False, **place)] = ticket
            while len(running) >= _QUEUED * max(sum(client.nthreads().values()), 1):
                yield from _finished(client, running)
        while running:
            yield from _finished(client, running)

    def _home(self, case: int) -> dict[str, Any]:
        """All the work on a case's stated soil goes to one worker while it lives, which then has its mechanisms."""
        workers = sorted(self.client.nthreads())
        return {"workers": [workers[case % len(workers)]], "allow_other_workers": True} if workers else {}

    def _baseline(self, case: int) -> Any:
        if case not in self._baselines:
            rows = sum(len(self.study.cases[held].weather.table) for held in self._baselines)
            if len(self._baselines) > 1 and rows * len(self.study.cases[0].inputs) > _HELD_ROWS:
                self._baselines.popitem()
            arguments = self.study.cases[case], self.study.stated, code_digest()
            client = self.client
            self._baselines[case] = (
                client.submit(_baseline, *arguments, pure=False) if client else _baseline(*arguments)
            )
        return self._baselines[case]


@contextmanager
def queue_on(where: int | str, study: Study, folder: Path) -> Iterator[Queue]:
    """On so many local workers, of which one is this process, or on the scheduler at an address."""
    with nullcontext() if where == 1 else _client(where) as client:
        yield Queue(study, folder, client)


def clear_batches(folder: Path) -> None:
    """Once the results are written, there is nothing left to resume."""
    shutil.rmtree(folder / FOLDER, ignore_errors=True)


@cache
def code_digest() -> str:
    """A hash of the source that solves a member. A release number would miss an edited copy."""
    root = Path(__file__).parents[2]
    folders = ("hydrology", "capacity", "pipeline/_envelope", "pipeline/_model", "pipeline/_seasons", "pipeline/_site")
    files = sorted((path for folder in folders for path in (root / folder).rglob("*.py")), key=Path.as_posix)
    return _digest(*(path.read_text(encoding="utf-8") for path in files))


def _digest(*texts: str) -> str:
    return hashlib.sha256("\0".join(texts).encode()).hexdigest()


def _case_texts(case: Case) -> Iterator[str]:
    yield case.scenario.model_dump_json(include={"storm", "water_table_rise", "groundwater"})
    for table in (case.weather.table, *(inputs.water_table for inputs in case.inputs.values())):
        yield "" if table is None else pd.util.hash_pandas_object(table).to_numpy().tobytes().hex()


def _batch_texts(batch: Drawn | Trials) -> Iterator[str]:
    yield repr({key: value for key, value in vars(batch).items() if key != "members"})
    for member in batch.members:
        yield (
            member.model_dump_json()
            if isinstance(member, Site)
            else f"{member.footing} {member.site.model_dump_json()}"
        )


def _load(path: Path) -> Outcome | None:
    """None if it is not there, or is damaged."""
    try:
        with path.open("rb") as file, np.load(file) as kept:
            footings, quantities, flags = json.loads(str(kept["labels"]))
            extremes = as_dataset({name: kept[name] for name in Extreme._fields}, footings, quantities)
            return Outcome(extremes, [Reason(**flag | {"weight": Weight(flag["weight"])}) for flag in flags])
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
        return None


def _save(path: Path, outcome: Outcome) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    labels = [outcome.extremes[axis].values.tolist() for axis in ("footing", "quantity")]
    arrays: dict[str, Any] = {name: outcome.extremes[name].values for name in Extreme._fields}
    with atomic(path) as scratch, scratch.open("wb") as file:
        np.savez(file, labels=json.dumps([*labels, [asdict(flag) for flag in outcome.flags]]), **arrays)


def _baseline(case: Case, site: Site, digest: str) -> Baseline:
    _check_code(digest)
    return Baseline.of(case, site)


def _work(work: Work[T], baseline: Baseline, observed: Baseline, digest: str) -> T:
    _check_code(digest)
    with finding_mechanisms():
        return work(baseline, observed)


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


def _finished(client: Any, running: dict[Any, Ticket]) -> Iterator[tuple[Ticket, Any]]:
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
