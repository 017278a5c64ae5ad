"""The steps of `underfoot run`, and its four files."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from pipeline._model.ingest import ingest
from pipeline._model.project import Project
from pipeline._model.simulate import Assessed, assess
from pipeline._model.solve import solve_grounds
from pipeline._run.report.page import run_report
from pipeline._run.report.verdict import Account
from pipeline._site.grounds import OWN
from pipeline._site.site import Site
from pipeline._store.results import write_netcdf
from pipeline._store.series import write_series
from pipeline._store.summary import summarise
from pipeline._system.files import json_text, make_folder, together
from pipeline._system.steps import Step


def run(site: Site, folder: Path, step: Step) -> Account:
    """Weather to suction to capacity and settlement, and the files that hold them."""
    project = Project.of(site)
    inputs = step("ingest", ingest, project)
    flows = step("solve", solve_grounds, project, inputs)
    assessed = step("assess", assess, project, inputs, flows)
    return step("write", write_outputs, assessed, folder)


def write_outputs(assessed: Assessed, folder: Path) -> Account:
    """Write a run's files. No earlier one is touched until all the new ones are complete."""
    account = Account(assessed, summarise(assessed))
    named = {name: flow.dataset for name, flow in assessed.flows.items() if name != OWN}
    make_folder(folder)
    with (
        together(folder, "results.nc", "series.csv", "summary.json", "report.html") as (netcdf, series, figures, page),
        ThreadPoolExecutor(1) as beside,
    ):
        compressing = beside.submit(write_netcdf, assessed.dataset, netcdf, named)
        page.write_text(run_report(account), encoding="utf-8")
        figures.write_text(json_text(account.summary), encoding="utf-8")
        write_series(assessed.dataset, series)
        compressing.result()
    return account
