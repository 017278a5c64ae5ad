"""Serving a Prefect deployment for each monitored site."""

import hashlib
import os
import re
import signal
import sys
from contextlib import chdir
from pathlib import Path
from typing import TYPE_CHECKING
from zoneinfo import ZoneInfo

from pipeline._flows.server import prefect_server
from pipeline._messages.console import err
from pipeline._messages.errors import InputError
from pipeline._monitor.sites import start_overview, state_folders
from pipeline._site.load import load_site
from pipeline._system.files import cache_folder

if TYPE_CHECKING:
    from prefect.schedules import Schedule


def serve_schedule(site_files: list[Path], state: Path, cron: str, timezone: str) -> None:
    """Update each site file's state folder on the schedule, one at a time, until Ctrl-C or SIGTERM."""
    folders = state_folders(site_files, state)
    _check_sites(list(folders))
    signal.signal(signal.SIGINT, signal.default_int_handler)  # under any other, asyncio does not wind down in order
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    with prefect_server(scheduling=True) as connect:
        from prefect import serve
        from prefect.types.entrypoint import EntrypointType

        from pipeline._flows.deaths import watching
        from pipeline._flows.monitor import scheduled_update

        schedule, where = _schedule(cron, timezone), "your Prefect server"
        if own := connect():
            own.exit_if_it_dies()
            where = f"a Prefect server of its own at {own.address}"
        sites = {_name(folder): (site.absolute(), folder.absolute()) for site, folder in folders.items()}
        deployments = [
            scheduled_update.to_deployment(
                name,
                schedule=schedule,
                parameters={"site": str(site), "state": str(folder)},
                entrypoint_type=EntrypointType.MODULE_PATH,
            )
            for name, (site, folder) in sites.items()
        ]
        start_overview(folders.values())
        err.print(f'Updating on "{cron}" ({timezone}), by {where}. Ctrl-C stops it.', soft_wrap=True)
        os.environ["UNDERFOOT_CACHE"] = str(cache_folder())
        # Prefect imports a run's flow from the working folder first, and the user's may hold a pipeline.py.
        with chdir(Path(__file__).parents[2]), watching(sites):
            serve(*deployments, limit=1, print_starting_message=False)  # type: ignore[arg-type]


def _schedule(cron: str, timezone: str) -> "Schedule":
    from prefect.schedules import Cron

    try:
        ZoneInfo(timezone)
    except (KeyError, ValueError, OSError):
        raise InputError("--timezone", None, f"{timezone!r} is not one", "Write it like Europe/Amsterdam") from None
    try:
        return Cron(cron, timezone=timezone)
    except ValueError:
        cure = 'Give minute, hour, day, month and weekday, in quotes: "0 6 * * *" is 06:00 every day'
        raise InputError("--cron", None, f"{cron!r} is not a cron expression", cure) from None


def _check_sites(site_files: list[Path]) -> None:
    """A mistake is told now, not at the first run. It stops the schedule only if no site is left."""
    mistakes = []
    for path in site_files:
        try:
            load_site(path)
        except InputError as error:
            mistakes.append(error)
    fatal = mistakes.pop() if len(mistakes) == len(site_files) else None
    for mistake in mistakes:
        err.print(f"error: {mistake}", soft_wrap=True)
    if fatal:
        raise fatal


def _name(folder: Path) -> str:
    """The same at each start, and different for each state folder that shares a server."""
    folder = folder.resolve()
    return f"{re.sub(r'[^A-Za-z0-9]+', '-', folder.name)}-{hashlib.sha256(bytes(folder)).hexdigest()[:8]}"
