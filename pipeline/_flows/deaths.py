"""Watching a schedule's runs from outside, since one that dies cannot tell of it."""

import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import copy_context
from datetime import UTC, datetime
from pathlib import Path
from uuid import UUID

from prefect.client.orchestration import get_client
from prefect.client.schemas import filters
from prefect.client.schemas.objects import FlowRun, StateType
from prefect.client.schemas.sorting import FlowRunSort
from prefect.settings import PREFECT_RUNNER_POLL_FREQUENCY

from pipeline._messages.console import err
from pipeline._monitor.sites import mark_stopped


@contextmanager
def watching(deployments: Mapping[str, tuple[Path, Path]]) -> Iterator[None]:
    """Within the block, report each run that ends badly. `deployments` maps a name to its site file and folder."""
    leaving = threading.Event()
    threading.Thread(target=copy_context().run, args=(_watch, deployments, leaving), daemon=True).start()
    try:
        yield
    finally:
        leaving.set()


def _watch(deployments: Mapping[str, tuple[Path, Path]], leaving: threading.Event) -> None:
    began, blind = datetime.now(UTC), False
    reported: dict[str, UUID] = {}
    while not leaving.wait(PREFECT_RUNNER_POLL_FREQUENCY.value()):
        try:
            for name, run in _last_failures(list(deployments)):
                fresh = run.state and run.state.timestamp >= began and reported.get(name) != run.id
                if fresh and _report(run, *deployments[name]):
                    reported[name] = run.id
        except Exception as error:
            if not (blind or leaving.is_set()):
                err.print(f"error: the schedule's runs cannot be watched ({type(error).__name__}).", soft_wrap=True)
            blind = True
        else:
            blind = False


def _last_failures(names: list[str]) -> Iterator[tuple[str, FlowRun]]:
    endings = filters.FlowRunFilterStateType(any_=[StateType.CRASHED, StateType.FAILED])
    with get_client(sync_client=True) as client:
        for name in names:
            runs = client.read_flow_runs(
                deployment_filter=filters.DeploymentFilter(name=filters.DeploymentFilterName(any_=[name])),
                flow_run_filter=filters.FlowRunFilter(state=filters.FlowRunFilterState(type=endings)),
                sort=FlowRunSort.EXPECTED_START_TIME_DESC,
                limit=1,
            )
            yield from ((name, run) for run in runs)


def _report(run: FlowRun, site_file: Path, folder: Path) -> bool:
    """False if the folder is busy. A run that failed in its own work has said so, and may have marked its page."""
    assert run.state
    reason, ended = (run.state.message or str(run.state.name)).strip(), run.state.timestamp
    died = run.state.is_crashed() or run.state.name == "TimedOut" or run.start_time is None
    try:
        if not mark_stopped(site_file, folder, reason, ended if died or not run.start_time else run.start_time):
            return False
    except Exception as error:
        err.print(f"error: {folder}: the status page cannot be marked ({error}).", soft_wrap=True)
    if died:
        err.print(f"error: {site_file}: the update of {ended:%Y-%m-%d %H:%M} UTC died. {reason}", soft_wrap=True)
    return True
