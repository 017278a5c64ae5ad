"""Starting a job from a command. Nothing heavy is imported until the server is on its way."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pipeline._flows import jobs
from pipeline._flows.server import prefect_server
from pipeline._flows.setting import changed, outcomes
from pipeline._messages.console import err, progress, say

if TYPE_CHECKING:
    from pipeline._site.site import Site

# What each job would import on its way, and so can while the server starts.
_WORK = {
    "calibrate": "pipeline._calibrate.job",
    "run": "pipeline._run.job",
    "envelope": "pipeline._envelope.job",
    "monitor": "pipeline._monitor.sites",
}
_LIBRARIES = ("netCDF4", "matplotlib.figure", "matplotlib.backends.backend_agg")
_WITHOUT_DASK = ("run", "monitor")


def launch(name: str, site_file: Path, *arguments: Any, direct: bool, **options: Any) -> tuple["Site", Any]:
    """Do the job called `name`, and give the site and the job's typed outcome, or else its result."""
    with launcher(name, direct=direct) as job, outcomes() as kept:
        from pipeline._site.load import load_site

        site = load_site(site_file)  # a mistake in it need not wait for a server
        result = job(site if direct else site_file, *arguments, **options)
        return site, kept[-1] if kept else result


@contextmanager
def launcher(name: str, *, direct: bool) -> Iterator[Callable[..., Any]]:
    """Gives the flow of that name, with a server to report to; or if `direct`, the plain function."""
    with progress() as tell, changed(tell=tell, show=say, live=err.is_terminal), ExitStack() as stack:
        if not direct:
            tell("start Prefect (--direct skips this)")
            connect = stack.enter_context(prefect_server())
        if "xarray" not in sys.modules:
            # It would import both, only to ask whether our arrays are theirs: a fifth of a run. It remembers the
            # answer, so this is for a command alone, and not for a user's own program. As it writes, it looks again.
            with _hidden("dask", "pint"):
                import_module("xarray").DataArray([0.0]).to_numpy()
            if name in _WITHOUT_DASK:
                stack.enter_context(_hidden("dask"))

        def flow(*arguments: Any, **options: Any) -> Any:
            for module in (_WORK[name], *_LIBRARIES):
                import_module(module)
            whole = getattr(import_module("pipeline.flows"), name)
            connect()
            return whole(*arguments, **options)

        yield getattr(jobs, name) if direct else flow


@contextmanager
def _hidden(*packages: str) -> Iterator[None]:
    """Within the block, those that have not yet been imported seem not to be installed."""
    absent: dict[str, Any] = dict.fromkeys(set(packages) - sys.modules.keys())
    sys.modules.update(absent)
    try:
        yield
    finally:
        for name in absent:
            del sys.modules[name]
