"""The steps of `underfoot envelope`, and the order of its work. Batches are cut by the site, never by the workers.

The members are one step: a Prefect task for each would cost more than they do.
"""

import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from capacity.internal import Reason
from pipeline._envelope.files import write_outputs
from pipeline._envelope.levels import Levels
from pipeline._envelope.members import GOVERNING, Drawn, Judged, Outcome, wettest
from pipeline._envelope.results import Envelope, Solved, results_of
from pipeline._envelope.schedule import find_schedule
from pipeline._envelope.study import Study
from pipeline._envelope.workers import Progress, Queue, queue_on
from pipeline._model.trust import sensor_doubts
from pipeline._site.site import Site
from pipeline._system.files import make_folder
from pipeline._system.steps import Step

_HYDRAULIC_BATCH, _STRENGTH_BATCH = 25, 50  # members of one footing: a few seconds' work on thirty years
_FEW = 10  # draws, which take every row
_MISSED = 0.005  # of a level or of the worst day
_SLIGHT = 0.1  # a utilisation that need not be known closely
_WORTH_A_WORKER = 1_500_000  # rows of flow or of checks: the seconds that a worker takes to start


def envelope(site: Site, folder: Path, where: int | str | None, progress: Progress, step: Step) -> Envelope:
    """Design values and a schedule across the site's scenarios and draws, and the files that hold them."""
    study = step("prepare", Study.of, site)
    make_folder(folder)
    solved = step("solve", solve, study, folder, where, progress)
    results = step("fit", results_of, study, solved)
    step("write", write_outputs, results, folder)
    return results


def solve(study: Study, folder: Path, where: int | str | None, progress: Progress) -> Solved:
    """Solve what `folder` does not yet hold. `where` is a count of workers, a scheduler's address, or None."""
    with queue_on(_workers(study) if where is None else where, study, folder) as queue:
        doubts = tuple(sensor_doubts(study.site, queue.observed(wettest)) if study.site.sensors else ())
        stated = queue.each_case(Judged(study.stated, doubts=doubts, flagged=True))
        sparse = _likely_rows_serve(study, stated, queue)
        draws = _draws(study, queue, sparse and len(study.draws) > _FEW, progress) if study.draws else []
        weakest = _weakest(study, draws, queue) if draws else []
        on_inputs = {flag.code for outcome in stated for flag in outcome.flags}
        return Solved(stated, draws, weakest, find_schedule(study, queue, doubts, on_inputs, sparse, progress))


def _likely_rows_serve(study: Study, stated: list[Outcome], queue: Queue) -> bool:
    """Whether they give the site as stated its levels and worst days. If not, draws and trials take every row."""
    found = queue.each_case(Drawn((study.stated,), sparse=True))
    few, whole = (replace(Levels.of(study, each), periods=study.periods[-1:]) for each in (found, stated))
    for own, other in zip(few.parts("footing"), whole.parts("footing"), strict=True):
        used = (levels.utilisation.clip(_SLIGHT) for levels in (own, other))
        capacities = (levels.estimate.sel(quantity=GOVERNING) for levels in (own, other))
        if not all(np.allclose(a, b, rtol=_MISSED, equal_nan=True) for a, b in (used, capacities)):
            return False
    return True


def _draws(study: Study, queue: Queue, sparse: bool, progress: Progress) -> list[Outcome]:
    most = _HYDRAULIC_BATCH if study.hydraulic else _STRENGTH_BATCH
    most, done, resumed = max(min(most, 2 * _STRENGTH_BATCH // len(study.ladders)), 1), 0, 0

    def batches() -> Iterator[Drawn]:
        for first in range(0, len(study.draws), most):
            yield Drawn(tuple(map(study.member, range(len(study.draws))[first : first + most])), sparse)

    def count(members: int, was_kept: bool) -> None:
        nonlocal done, resumed
        done, resumed = done + members, resumed + (members if was_kept else 0)
        progress("members", done, len(study.draws) * len(study.cases), resumed)

    count(0, was_kept=False)
    return queue.batches(batches, count)


def _weakest(study: Study, draws: list[Outcome], queue: Queue) -> list[Reason]:
    """The flags of the footing and draw that come nearest to a bearing failure. Those of all would cost too much."""
    levels = Levels.of(study, draws)
    checks = [each.sel(quantity=levels.checks) for each in levels.extremes]
    margins = [each["lowest"].where(each["of_capacity"]).min(("ground", "quantity")) for each in checks]
    member, footing = np.unravel_index(np.min(margins, axis=0).argmin(), margins[0].shape)
    name = margins[0]["footing"].values.tolist()[footing]
    outcomes = queue.each_case(Judged(study.member(int(member)), (name,), flagged=True, drawn=True))
    return [flag for outcome in outcomes for flag in outcome.flags]


def _workers(study: Study) -> int:
    """One for each core, if there is that much to do. The search for mechanisms uses every core even without them."""
    passes = len(study.draws) * (len(study.ladders) + study.hydraulic) + len(study.ladders)
    rows = passes * sum(len(case.weather.table) for case in study.cases)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return int(max(1, min(cores, rows // _WORTH_A_WORKER)))
