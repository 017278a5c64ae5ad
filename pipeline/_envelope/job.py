"""The order of a study's work. Batches are cut by the site alone, never by the workers."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import xarray as xr

from pipeline._envelope.draws import drawn
from pipeline._envelope.files import write_outputs
from pipeline._envelope.members import Batch, Outcome
from pipeline._envelope.results import envelope_dataset
from pipeline._envelope.schedule import Schedule, size
from pipeline._envelope.study import Study
from pipeline._envelope.workers import Checkpoints, Progress, Queue, runner
from pipeline._messages.flags import Flag
from pipeline._site.site import Site
from pipeline._system.files import make_folder
from pipeline._system.steps import Step

_HYDRAULIC_BATCH, _STRENGTH_BATCH = 25, 50  # members: about a second's work on thirty years
_FEW = 10  # draws, which are not worth a test of their likely rows
_MISSED = 0.005  # of a year's extreme
_TRIALS = 8  # about so many widths are tried for a footing
_WORTH_A_WORKER = 1_500_000  # rows of flow or of checks: the seconds that a worker takes to start


@dataclass(frozen=True)
class Solved:
    """Outcomes by case, of the site as `stated` and of any `draws`. `weakest` has the flags of the weakest draw."""

    stated: list[Outcome]
    draws: list[Outcome]
    weakest: list[Flag]
    schedule: Schedule


def solve(study: Study, out: Path, where: int | str | None, progress: Progress) -> Solved:
    """Solve what `out` does not yet hold. `where` is a number of workers, a scheduler's address, or None to choose."""
    progress(0, study.members * len(study.cases), 0)
    with runner(study.stated, study.cases, _workers(study) if where is None else where) as workers:
        queue = Queue(study, workers, Checkpoints(out), progress)
        whole = Batch((study.stated,), study.quantities, judged=True, doubts=study.doubts)
        stated, draws = queue.solve(lambda: [(0, whole)], counted=True)[0], []
        if study.draws:
            sparse = len(study.draws) > _FEW and _likely_rows_serve(study, stated, queue)
            draws = queue.solve(lambda: _draws(study, sparse), counted=True)[0]
        return Solved(stated, draws, _weakest(study, draws, queue) if draws else [], size(study, stated, queue))


def _likely_rows_serve(study: Study, stated: list[Outcome], queue: Queue) -> bool:
    """Whether they give the site as stated every year's extremes, in every case. If not, draws take all the rows."""
    found = queue.solve(lambda: [(0, Batch((study.stated,), study.quantities, sparse=True))])[0]
    return all(
        np.allclose(few.extremes.minima, whole.extremes.minima, rtol=_MISSED, equal_nan=True)
        for few, whole in zip(found, stated, strict=True)
    )


def _draws(study: Study, sparse: bool) -> Iterator[tuple[int, Batch]]:
    draws = study.draws
    most = _HYDRAULIC_BATCH if draws.hydraulic else _STRENGTH_BATCH
    for first in range(0, len(draws), most):
        sites = tuple(drawn(study.site, draws.keys(member)) for member in range(first, min(first + most, len(draws))))
        yield 0, Batch(sites, study.quantities, draws.hydraulic, sparse=sparse)


def _weakest(study: Study, draws: list[Outcome], queue: Queue) -> list[Flag]:
    margins = np.min([each.extremes.lowest[..., study.quantities.bearing] for each in draws], axis=(0, 2))
    batch = Batch(
        (drawn(study.site, study.draws.keys(int(margins.argmin()))),), study.quantities, study.draws.hydraulic, True
    )
    return [flag for each in queue.solve(lambda: [("weakest", batch)])["weakest"] for flag in each.flags]


def _workers(study: Study) -> int:
    """One for each core, if there is that much to do."""
    draws, footings = len(study.draws), len(study.site.footings)
    passes = footings * (draws + _TRIALS) + draws * study.draws.hydraulic
    rows = passes * sum(len(case.inputs.weather.table) for case in study.cases)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return int(max(1, min(cores, rows // _WORTH_A_WORKER)))


def envelope(site: Site, folder: Path, where: int | str | None, progress: Progress, step: Step) -> xr.Dataset:
    """Design values across the site's scenarios and draws, and the files that hold them."""
    study = step("prepare", Study.of, site)
    make_folder(folder)
    solved = step("solve", solve, study, folder, where, progress)
    results = step("fit", envelope_dataset, study, solved)
    step("write", write_outputs, study, results, folder)
    return results
