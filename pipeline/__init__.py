"""A site file and its weather in; suction, bearing capacity and settlement through time out."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pipeline._flows.jobs import calibrate, envelope, monitor, run
    from pipeline._messages.errors import InputError, RunError
    from pipeline._model.simulate import judge, simulate
    from pipeline._site.load import load_site
    from pipeline._site.site import Site
    from pipeline._store.results import open_results

__all__ = [
    "InputError",
    "RunError",
    "Site",
    "calibrate",
    "envelope",
    "judge",
    "load_site",
    "monitor",
    "open_results",
    "run",
    "simulate",
]

# Imported on first use, so that the command answers `--help` without loading numpy.
_HOMES = {
    "InputError": "_messages.errors",
    "RunError": "_messages.errors",
    "Site": "_site.site",
    "calibrate": "_flows.jobs",
    "envelope": "_flows.jobs",
    "judge": "_model.simulate",
    "load_site": "_site.load",
    "monitor": "_flows.jobs",
    "open_results": "_store.results",
    "run": "_flows.jobs",
    "simulate": "_model.simulate",
}


def __getattr__(name: str) -> Any:
    if name == "flows":
        return import_module("pipeline.flows")
    if name not in _HOMES:
        raise AttributeError(f"module 'pipeline' has no attribute {name!r}")
    return getattr(import_module(f"pipeline.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
