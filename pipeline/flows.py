"""The Prefect flows that the commands run. Each can be called, served or deployed.

Paths are those of the machine that runs the flow. Importing this module imports Prefect, with its usage reports off.
"""

# ruff: noqa: E402
from pipeline._flows.server import set_defaults

set_defaults()  # before Prefect is imported, which is when it reads them

from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any

import xarray as xr
from prefect import flow, runtime
from prefect.client.schemas.objects import FlowRun, State

from pipeline._flows import artifacts, jobs
from pipeline._flows.setting import current, outcomes
from pipeline._flows.tasks import as_tasks

__all__ = ["calibrate", "envelope", "monitor", "run"]


@flow(name="underfoot-run")
def run(site: Path, out: Path) -> dict[str, Any]:
    """Capacity and settlement through a site's weather. Gives what `summary.json` holds.

    Args:
        site: The site file.
        out: The folder for the results.
    """
    with as_tasks(), outcomes() as kept:
        summary = jobs.run(site, out)
    artifacts.publish_run(kept[-1], out)
    return summary


@flow(name="underfoot-envelope")
def envelope(site: Path, out: Path, workers: int | None = None, scheduler: str | None = None) -> xr.Dataset:
    """Design values across a site's scenarios and uncertain soil. Gives what `envelope.nc` holds.

    Args:
        site: The site file.
        out: The folder for the results. A study that was interrupted goes on from what it holds.
        workers: Local processes. By default one a core, if the study is large.
        scheduler: The address of a running Dask scheduler to use instead.
    """
    with as_tasks(), outcomes() as kept:
        results = jobs.envelope(site, out, workers=workers, scheduler=scheduler)
    artifacts.publish_envelope(kept[-1], out)
    return results


@flow(name="underfoot-calibrate")
def calibrate(site: Path, out: Path, until: date | None = None) -> dict[str, Any]:
    """Fit a site's soil and cover to its sensors. Gives what `calibration.json` holds.

    Args:
        site: The site file.
        out: The folder for the fitted site, its draws and the report.
        until: The last day to fit. Later readings only test the fit.
    """
    with as_tasks():
        summary = jobs.calibrate(site, out, until)
    artifacts.publish_calibration(summary, out)
    return summary


def _mark_status_page(flow: object, flow_run: FlowRun, state: State[Any]) -> None:
    """A worker calls this when an update's process has died."""
    from pipeline._monitor.sites import mark_stopped

    site, folder = (Path(flow_run.parameters[name]) for name in ("site", "state"))
    mark_stopped(site, folder, state.message or "It crashed.", state.timestamp)


@flow(name="underfoot-monitor", on_crashed=[_mark_status_page])
def monitor(site: Path, state: Path) -> dict[str, Any]:
    """Bring a site up to date, and raise its alerts. Gives its levels and new alerts, as `pipeline.monitor` does.

    Args:
        site: The site file.
        state: The site's own state folder.
    """
    from pipeline._monitor.sites import conclude, status_of, update_site

    # A run can start seconds early, and so on the day before the one that it is for. A late one is for now.
    now = datetime.fromtimestamp(max(runtime.flow_run.scheduled_start_time, datetime.now(UTC)).timestamp(), UTC)
    with as_tasks():
        outcome = update_site(site, state, now, current().step, current().show)
    artifacts.publish_update(status_of(outcome, state))
    return conclude(outcome, site, state)
