"""The table of sub-commands, and the exit status: 0 done, 2 bad input, 130 Ctrl-C, 1 anything else."""

import errno
import gc
import io
import os
import sys
import tempfile
from importlib import import_module
from typing import Annotated, NoReturn

import typer

from pipeline._cli.interrupts import INTERRUPTED, catch_interrupts, is_interrupt
from pipeline._messages.errors import InputError, RunError, printable
from pipeline._system.files import cache_folder

COMMANDS = (
    "init",
    "ground",
    "run",
    "capacity",
    "climate",
    "sensors",
    "fit",
    "curve",
    "calibrate",
    "envelope",
    "monitor",
)

# The plain help loads in half the time, and does not show a switch as if it took a value.
app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
for name in COMMANDS:
    app.command(name)(import_module(f"pipeline._cli.{name}").command)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"underfoot {version('underfoot')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Bearing capacity and settlement of footings on unsaturated soil, day by day, from a site's weather."""


def main() -> None:
    """Run the command. A failure that we can explain is one line, with no traceback."""
    # The libraries make a million lasting objects. Sweeping them, as they load and again at exit, takes seconds.
    gc.set_threshold(100_000)
    _write_any_letter()
    catch_interrupts()
    try:
        app()
    except BaseException as error:
        if is_interrupt(error) and not (isinstance(error, SystemExit) and not error.code):
            _stop("Interrupted.", INTERRUPTED)
        if isinstance(error, InputError | RunError | OSError | MemoryError):
            _stop(f"error: {_explained(error)}", 2 if isinstance(error, InputError) else 1)
        raise
    finally:
        gc.freeze()


def _stop(message: str, status: int) -> NoReturn:
    print(printable(message), file=sys.stderr)
    sys.exit(status)


def _write_any_letter() -> None:
    """Windows gives a file or a pipe its old code page, which has no ψ. Nor must any other lack cost the result."""
    encoding = "utf-8" if sys.platform == "win32" and "PYTHONIOENCODING" not in os.environ else None
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    if encoding:
        os.environ["PYTHONIOENCODING"] = encoding  # for a schedule's updates, which print through a pipe


def _explained(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "there is not enough memory. Close other programs, or use a shorter record or fewer workers."
    if not isinstance(error, OSError) or not error.strerror:
        return str(error)
    if error.errno == errno.ENOSPC and not error.filename:
        return f"a disk is full. Free some space for the output, in {cache_folder()} and in {tempfile.gettempdir()}."
    return f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror}."
