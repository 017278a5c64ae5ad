"""Each job as a plain function. The flows of the same names call these, and so does `--direct`.

Each imports its own work, so that a run does not load what only a study needs.
"""

from __future__ import annotations

import re
from datetime import UTC, date, datetime
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pipeline._flows.setting import current
from pipeline._messages.errors import InputError

if TYPE_CHECKING:
    import xarray as xr

    from pipeline._site.site import Site

_ADDRESS = re.compile(r"((tcp|tls|wss?)://)?([\w.-]+|\[[\da-fA-F:]+\]):\d{1,5}")


def run(site: str | Path | Site, out: str | Path) -> dict[str, Any]:
    """Do what `underfoot run` does, and give what `summary.json` holds. `site` is a site file, or a loaded one."""
    from pipeline._run import job

    account = job.run(_loaded(site), Path(out), current().step)
    current().keep(account)
    return account.summary


def envelope(
    site: str | Path | Site, out: str | Path, *, workers: int | None = None, scheduler: str | None = None
) -> xr.Dataset:
    """Do what `underfoot envelope` does, and give what `envelope.nc` holds.

    `workers` counts local processes, and `scheduler` is the address of a Dask scheduler to use instead. Workers import
    the script that started them, so call this under `if __name__ == "__main__":`.
    """
    from pipeline._envelope import job

    check_workers(workers, scheduler)
    results = job.envelope(_loaded(site), Path(out), scheduler or workers, current().bar(), current().step)
    current().keep(results)
    return results.dataset


def calibrate(site: str | Path | Site, out: str | Path, until: date | None = None) -> dict[str, Any]:
    """Do what `underfoot calibrate` does, and give what `calibration.json` holds."""
    from pipeline._calibrate import job

    result = job.calibrate(_loaded(site), Path(out), until, current().step, current().tell)
    current().keep(result)
    return result.summary


def monitor(site: str | Path, state: str | Path) -> dict[str, Any]:
    """Do what `underfoot monitor` does for one site file.

    Gives the site's worst `level`, its `present` levels, the new `alerts`, the count of rows `solved`, and the path of
    the status `page`. Alerts that could not be sent raise `RunError`, once all else has been done.
    """
    from pipeline._monitor.sites import conclude, update_site

    site, state = Path(site), Path(state)
    return conclude(update_site(site, state, datetime.now(UTC), current().step, current().show), site, state)


def check_workers(workers: int | None, scheduler: str | None) -> None:
    """Refuse what cannot say where a study is to be solved."""
    if workers is not None and workers < 1:
        raise InputError("--workers", None, f"{workers} is too few", "Give 1 or more, or leave it out")
    if workers and scheduler is not None:
        raise InputError("--workers", None, "a scheduler has workers of its own", "Give one of the two options")
    if scheduler is not None and not _ADDRESS.fullmatch(scheduler):
        cure = "Write it like `tcp://127.0.0.1:8786`"
        raise InputError("--scheduler", None, f"`{scheduler}` is not an address", cure)


def _loaded(site: str | Path | Site) -> Site:
    from pipeline._site.load import load_site

    return load_site(site) if isinstance(site, str | PathLike) else site
