"""The steps of `underfoot calibrate`."""

from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from hydrology.internal import Array
from pipeline._calibrate.evidence import Evidence, gather
from pipeline._calibrate.fit import Misfit, Modelled, Problem, Tell, draw, fit
from pipeline._calibrate.parameters import parameters, spelled_site
from pipeline._calibrate.report import calibration_report
from pipeline._calibrate.result import Calibration, compare
from pipeline._calibrate.site_file import DRAWS, SITE, site_text, typed_keys
from pipeline._site.site import Site, mistake
from pipeline._system.files import json_text, make_folder, together
from pipeline._system.steps import Step

_CLEARLY = 0.95  # of the error with cracks, under which a clay is taken to have none


def calibrate(site: Site, folder: Path, until: date | None, step: Step, tell: Tell = lambda news: None) -> Calibration:
    """Fit the soil and its cover to the readings up to `until`, test the fit on later ones, and write the files."""
    typed = typed_keys(site, folder)
    evidence = step("ingest", gather, site, until)
    days = evidence.days[: evidence.split]
    problem = _problem(spelled_site(site, evidence.instruments), evidence, days)
    make_folder(folder)

    def told(name: str) -> Tell:
        return lambda news: tell(f"{name}, {news}")

    best: Array = step("fit", fit, problem, told("fit"))
    # A clay with no cracks is another model, which no small step from a cracked one reaches.
    if (intact := spelled_site(site, evidence.instruments, cracked=False)) != problem.start:
        other = _problem(intact, evidence, days)
        shifts = step("fit without cracks", fit, other, told("fit without cracks"))
        if _error(other, shifts) < _CLEARLY * _error(problem, best):
            problem, best = other, shifts
    tested = best
    if evidence.refitted:
        problem = _problem(problem.start, evidence, evidence.days)
        best = step("refit", partial(fit, near=tested), problem, told("refit"))
    seed = site.uncertainty.seed if site.uncertainty else 1
    posterior = step("draw", draw, problem, best, seed, told("draw"))
    result = step("compare", compare, site, evidence, problem, tested, best, posterior)
    step("write", write_outputs, result, typed, folder)
    return result


def _error(problem: Problem, shifts: Array) -> float:
    """The geometric mean, over the sensors, of each one's root mean square error on the fitted days."""
    misfit = problem.misfit
    errors, counts = misfit.errors(problem.modelled.exactly(problem.site(shifts))), misfit.read.sum(axis=0)
    squares = (errors**2).sum(axis=0)[counts > 0] / counts[counts > 0]
    return float(np.exp(np.log(squares + 1e-12).mean() / 2))


def _problem(start: Site, evidence: Evidence, days: pd.DatetimeIndex) -> Problem:
    instruments = evidence.instruments
    if not (free := parameters(start, instruments)):
        raise mistake(start, "uncertainty.parameters", "these hold every value fixed", "Give one of them a spread")
    return Problem(start, free, Modelled(start, evidence.inputs, instruments, days), Misfit(instruments, days))


def write_outputs(result: Calibration, typed: dict[str, Any], folder: Path) -> None:
    """Replace the four files together. `typed` is the site file as plain data."""
    warning = "" if result.summary["predicts_better"] else "It predicted unseen readings WORSE than the site as given."
    with together(folder, DRAWS, SITE, "calibration.json", "report.html") as (draws, site, figures, page):
        result.draws.to_csv(draws, index=False, lineterminator="\n")
        site.write_text(site_text(typed, result.fitted, result.values, folder, warning), encoding="utf-8")
        figures.write_text(json_text(result.summary), encoding="utf-8")
        page.write_text(calibration_report(result), encoding="utf-8")
