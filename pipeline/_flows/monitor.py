"""The flow that `monitor --cron` serves: the public one, with a limit on its time and the command's terminal."""

import os
import sys
import threading
from pathlib import Path

from prefect import flow

from pipeline import flows
from pipeline._flows.setting import changed
from pipeline._messages.console import say

_LONGEST = 7200  # seconds: sites take turns, so one that hangs must not hold the rest for ever
_GRACE = 60  # seconds


@flow(name=flows.monitor.name, persist_result=False, timeout_seconds=_LONGEST)
def scheduled_update(site: Path, state: Path) -> None:
    """Bring a monitored site up to date."""
    from pipeline._monitor.sites import tell_failure

    # Prefect's limit stops nothing on Windows, nor anywhere inside compiled code. An update is safe to cut off.
    watchdog = threading.Timer(_LONGEST + _GRACE, _give_up, [site])
    watchdog.daemon = True
    watchdog.start()
    try:
        with changed(show=say):
            flows.monitor.fn(site, state)
    except Exception as error:
        tell_failure(error)
        raise
    finally:
        watchdog.cancel()


def _give_up(site: Path) -> None:
    print(f"error: {site}: the update has hung for {_LONGEST / 3600:g} hours.", file=sys.stderr, flush=True)
    os._exit(1)
