"""The mechanisms of one record, by rung: found when first needed, shared by its footings, and saved as bytes.

A rung's mechanisms depend only on the record and on what it starts from. They never depend on which footing asked
first, on the other rungs, or on the thread that found them.
"""

import contextlib
import json
import os
import threading
import zlib
from collections import OrderedDict
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextvars import ContextVar
from typing import NamedTuple

import numpy as np

from capacity._bearing.limit.analysis import Analysis, Setting
from capacity._bearing.limit.pricing import summed
from capacity._bearing.limit.search import Days, Effort, search
from capacity._bearing.limit.solve import Base, Mechanism, Nodes, one_thread, solve
from capacity._bearing.limit.strengths import Strengths
from capacity._ground.lookup import Singles
from capacity._units import Mask

STEP = 1.25  # from the width of one rung to the next
_FORMAT = 1  # of saved mechanisms; raise it with any change to how one is solved
_ROWS = 16_384  # at most about so many are searched: of a longer record, the weakest of each run
_KEPT = 200  # the latest mechanisms of a rung that are started from, so that updates do not add to them for ever
_TRUSTED = 0.25  # the change of tan φ that a mechanism's derivative is trusted with
_EXACT = 1e-6  # a change of tan φ that is none
_RIVALS = (0.8, 1.2)  # factors on tan φ, between which most draws lie
_TABLES = 32 * 2**20  # bytes of priced rows that a record keeps
_THREADS = 8
_TELL: ContextVar[Callable[[int, int], None] | None] = ContextVar("tell", default=None)


class Rung(NamedTuple):
    """A strip or a circle of one of the ladder's widths."""

    setting: Setting
    circle: bool
    rough: bool
    step: int

    @property
    def width(self) -> float:
        return STEP**self.step


class Prices(NamedTuple):
    """A rung's `mechanisms` on a block: their `kernels` by node, and their net `loads` [kPa] by row."""

    rung: Rung
    mechanisms: list[Mechanism]
    kernels: Singles
    loads: Singles


Found = dict[Rung, list[Mechanism]]


@contextlib.contextmanager
def reporting(tell: Callable[[int, int], None]) -> Iterator[None]:
    """Within this, `tell` hears how many rungs have been searched, and of how many, from none to all."""
    token = _TELL.set(tell)
    try:
        yield
    finally:
        _TELL.reset(token)


class Start(NamedTuple):
    """The `seeds` that a record adds to with some `effort`: another record's mechanisms, or saved ones."""

    seeds: "Mechanisms | bytes" = b""
    effort: Effort = "every day"


class Mechanisms:
    """For the `blocks` of a record, whose `counted` rows hold the worst day."""

    def __init__(self, blocks: Sequence[Strengths], counted: Mask | None = None, start: Start | None = None) -> None:
        seeds, self._effort = start or Start()
        rows = sum(len(block.profile.head) for block in blocks)
        self._blocks, self._counted = blocks, np.ones(rows, bool) if counted is None else counted
        self._seeds = _restored(seeds) if isinstance(seeds, bytes) else seeds
        self._found: Found = {}
        self._rivals: Found = {}
        self._tables, self._lock = OrderedDict[tuple[Rung, int], Prices](), threading.Lock()

    def __getitem__(self, rung: Rung) -> list[Mechanism]:
        rung = self._shared(rung)
        if rung not in self._found:
            self._found[rung] = self._search(rung)
        return self._found[rung]

    def table(self, rung: Rung, block: Strengths) -> Prices:
        """Every mechanism's load on the rows of one of the blocks."""
        key = rung, self._blocks.index(block)
        with self._lock:
            table = self._tables.pop(key, None)
        if table is None:
            analysis, found = Analysis(block, rung.setting), self[rung]
            kernels = np.array([each.kernel(Nodes(analysis.below, analysis.slope)) for each in found], np.float32)
            table = Prices(rung, found, kernels, summed(kernels, analysis.strength()))
        with self._lock:
            self._tables[key] = table
            while sum(each.loads.nbytes for each in self._tables.values()) > _TABLES:
                self._tables.popitem(last=False)
        return table

    def rivals(self, rung: Rung) -> list[Mechanism]:
        """The weakest day's mechanisms with less friction and with more, on which layers may fail in another way."""
        rung = self._shared(rung)
        if rung not in self._rivals:
            analysis, (_, day) = Analysis(self._blocks[0], rung.setting), self[rung][0].day
            slope, base = analysis.slope, Base(rung.width, rung.circle, rung.rough)
            layered = np.ptp(slope) > 0 and len(day) == len(slope)
            self._rivals[rung] = [
                solve(Nodes(analysis.below, factor * slope), base, day * np.where(slope > 0, factor, 1))
                for factor in (_RIVALS if layered else ())
            ]
        return self._rivals[rung]

    def inherits(self, rung: Rung) -> bool:
        """Whether its parent has the rung already, and at most its worst day will be solved."""
        return self._effort != "every day" and isinstance(self._seeds, Mechanisms) and not self._seeds.missing([rung])

    def missing(self, rungs: Iterable[Rung]) -> list[Rung]:
        """Those that are still to be searched."""
        return [rung for rung in dict.fromkeys(map(self._shared, rungs)) if rung not in self._found]

    def saved(self) -> bytes:
        """All that has been found, and any saved seeds that were not needed, for a record to start from."""
        found = (self._seeds if isinstance(self._seeds, dict) else {}) | self._found
        rungs = [
            [rung, [[np.asarray(part).tolist() for part in each] for each in found[rung]]] for rung in sorted(found)
        ]
        return zlib.compress(json.dumps([_FORMAT, rungs]).encode(), 1)

    def _shared(self, rung: Rung) -> Rung:
        """One rung for all that have the same mechanisms. In clay alone, a factor scales every strength alike."""
        ground, setting = self._blocks[0], rung.setting
        kinds = ground.kinds(setting.drained)
        setting = setting._replace(drained=setting.drained or kinds == ground.kinds(True))
        if not any(kinds):
            setting = setting._replace(cohesion=1.0, friction=1.0, undrained=1.0, embedded=0.0)
        return rung._replace(setting=setting)

    def _search(self, rung: Rung) -> list[Mechanism]:
        analyses = [Analysis(block, rung.setting) for block in self._blocks]
        column = Nodes(analyses[0].below, analyses[0].slope)
        seeds = self._seeds.get(rung, []) if isinstance(self._seeds, dict) else self._seeds[rung]
        trusted = _EXACT if self._effort == "every day" else _TRUSTED
        known = seeds[-_KEPT:] if all(np.abs(each.change(column)).max() < trusted for each in seeds) else []
        if known and isinstance(self._seeds, Mechanisms) and np.abs(known[0].change(column)).max() > _EXACT:
            known = known + [each for each in self._seeds.rivals(rung) if np.abs(each.change(column)).max() < trusted]
        if known and self._effort == "none":
            return known
        strength, counted = self._candidates(analyses, rung.width)
        days = Days(column, Base(rung.width, rung.circle, rung.rough), strength)
        return search(days, counted, known, self._effort if known else "every day")

    def _candidates(self, analyses: list[Analysis], width: float) -> tuple[Singles, Mask]:
        """The strength of the rows to choose from, and which of them count."""
        run, parts, places, start = -(-len(self._counted) // _ROWS), [], [], 0
        for analysis in analyses:
            strength = analysis.strength()
            rows = np.arange(strength.shape[1])
            if run > 1:
                near = strength[: int(np.searchsorted(analysis.below, width / 2)) + 1].sum(axis=0)
                rows = rows[::run] + np.append(near, np.full(-len(rows) % run, np.inf)).reshape(-1, run).argmin(axis=1)
            parts.append(strength.take(rows, axis=1) if run > 1 else strength)
            places.append(start + rows)
            start += strength.shape[1]
        return np.hstack(parts), self._counted[np.concatenate(places)]


def find(wanted: Iterable[tuple[Mechanisms, Rung]]) -> None:
    """Search the rungs that are missing, on all the cores."""
    jobs = list(dict.fromkeys((owner, each) for owner, rung in wanted for each in owner.missing([rung])))
    if all(owner.inherits(rung) for owner, rung in jobs):  # so little is left to do that threads would cost more
        for owner, rung in jobs:
            owner[rung]
        return
    tell = _TELL.get() or (lambda done, total: None)
    tell(0, len(jobs))
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    pool = ThreadPoolExecutor(min(cores, _THREADS))
    with one_thread():
        try:
            searches = [pool.submit(owner.__getitem__, rung) for owner, rung in jobs]
            for done, job in enumerate(as_completed(searches), 1):
                job.result()
                tell(done, len(jobs))
        finally:
            pool.shutdown(cancel_futures=True)


def _restored(saved: bytes) -> Found:
    """Nothing, if the bytes are damaged or of another format: mechanisms can always be found again."""
    try:
        version, rungs = json.loads(zlib.decompress(saved))
    except (zlib.error, ValueError):
        return {}
    if version != _FORMAT:
        return {}
    return {
        Rung(Setting(*setting), *rest): [
            Mechanism._make(np.array(part) if isinstance(part, list) else part for part in each) for each in found
        ]
        for (setting, *rest), found in rungs
    }
