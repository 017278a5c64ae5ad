"""One update of one site.

The order of the writes matters twice. The history goes first, since its source may not offer it again. The alerts go
before the soil: it is against the stored soil that a revision is found, and no report may hold up an alarm.
"""

from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path

import pandas as pd

from pipeline._messages.errors import InputError, RunError
from pipeline._model.project import Project
from pipeline._model.simulate import Assessed, assess
from pipeline._monitor.alerts import Status, announce, follow_age
from pipeline._monitor.delivery import deliver
from pipeline._monitor.flow import Flows, continue_flows
from pipeline._monitor.forecast import look_ahead
from pipeline._monitor.ledger import Alert, Ledger, Remarks
from pipeline._monitor.levels import go_or_no_go, margins
from pipeline._monitor.report import failure_page, outlook_text, status_page
from pipeline._monitor.sensors import compare
from pipeline._monitor.sources import gather, read_instruments
from pipeline._monitor.store import (
    LEDGER,
    OUTLOOK,
    STATUS,
    History,
    load_mechanisms,
    locked,
    refuse_newer,
    save_mechanisms,
    writing_for_readers,
)
from pipeline._run.job import write_outputs
from pipeline._site.grounds import OWN
from pipeline._site.load import load_site
from pipeline._site.site import Site
from pipeline._system.files import write_text
from pipeline._system.steps import Step, directly
from pipeline._weather.record import when


@dataclass(frozen=True)
class Updated:
    """What an update did. `solved` counts the rows that it solved, and `logged` holds its new alerts."""

    ledger: Ledger
    solved: int
    logged: list[Alert]
    remarks: Remarks
    status: Status


def update(site_file: Path, folder: Path, now: datetime, step: Step = directly) -> Updated:
    """Bring the state folder up to date. If that fails, its results stay as they were, and stale data is still told."""
    if not (folder / LEDGER).exists():
        load_site(site_file)  # a mistyped name must not leave a folder behind
    with locked(folder):
        ledger = Ledger.load(folder)
        refuse_newer(folder)
        try:
            return _update(load_site(site_file), folder, ledger, now, step)
        except Exception as error:
            with suppress(OSError):
                _tell_failure(folder, now, error)
            raise


def _update(site: Site, folder: Path, ledger: Ledger, now: datetime, step: Step) -> Updated:
    project, remarks, history, logged = Project.of(site), Remarks(), History.load(folder), len(ledger.log)
    inputs, fetched = step("ingest", gather, project, history, now, remarks)
    instruments = read_instruments(site, history, remarks)
    history.save(folder)
    solved = step("solve", continue_flows, project, inputs, folder, remarks)
    times = pd.DatetimeIndex(inputs[OWN].weather.table.index)
    remarks.notes += _progress(times, solved, now)
    forecast = step("forecast", look_ahead, project, inputs, solved, fetched, now, remarks)
    sensors = step("compare", compare, project, instruments, solved.flows, now)
    going_on = partial(assess, instruments=instruments, mechanisms=load_mechanisms(folder))
    assessed = step("assess", going_on, project, inputs, solved.flows)
    footings = step("watch", margins, assessed, sensors, forecast)
    status = Status(assessed, forecast, sensors, footings, go_or_no_go(footings, forecast), ledger, remarks)
    step("alert", announce, status, solved.revised_from, now)
    remarks.problems += step("deliver", deliver, ledger, folder, now)
    step("store", _store, solved, assessed, folder)
    step("write", _write, status, folder)
    return Updated(ledger, len(times) - solved.solved_from, ledger.log[logged:], remarks, status)


def _progress(times: pd.DatetimeIndex, solved: Flows, now: datetime) -> list[str]:
    if solved.solved_from == len(times):
        notes = [f"Nothing was new: the record has {len(times):,} rows, to {when(times[-1])}."]
    else:
        count, period = len(times) - solved.solved_from, f"{when(times[solved.solved_from])} to {when(times[-1])}"
        notes = [f"Solved {count:,} of {len(times):,} rows, {period}."]
    if solved.revised_from is not None:
        notes.insert(0, f"The inputs were revised from {when(times[solved.revised_from])}.")
    if times[-1] > pd.Timestamp(now.date()) + pd.Timedelta(days=2):
        notes.append("The record runs past today, and is taken as fact. A forecast belongs in `monitor.forecast`.")
    return notes


def _store(solved: Flows, assessed: Assessed, folder: Path) -> None:
    solved.save(folder)
    save_mechanisms(folder, assessed.records)


def _write(status: Status, folder: Path) -> None:
    with writing_for_readers(folder / OUTLOOK, status.remarks.problems):
        if status.outlook is None:
            (folder / OUTLOOK).unlink(missing_ok=True)  # an old go must not be read as today's
        else:
            write_text(folder / OUTLOOK, outlook_text(status.outlook))
    with writing_for_readers(folder / "results.nc", status.remarks.problems):
        write_outputs(status.assessed, folder)
    write_text(folder / STATUS, status_page(status))


def _tell_failure(folder: Path, now: datetime, error: Exception) -> None:
    """With only the committed ledger: retry deliveries, watch the data's age, and mark the status page."""
    ledger = Ledger.load(folder)
    if ledger.record_end is None:
        return
    reason = str(error) if isinstance(error, InputError | RunError | OSError) else f"a fault ({type(error).__name__})"
    follow_age(ledger, ledger.record_end, ledger.stale_after, now, cause=f"The update fails: {reason}")
    ledger.failure = now, reason
    deliver(ledger, folder, now)
    write_text(folder / STATUS, failure_page(ledger))
    (folder / OUTLOOK).unlink(missing_ok=True)
