"""The table of sub-commands, and the exit status: 0 done, 2 bad input, 1 anything else."""

import gc
import io
import sys
from importlib import import_module
from typing import Annotated

import typer

from pipeline._messages.errors import InputError, RunError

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
    # A terminal or a pipe whose encoding lacks ψ, or a letter of a name, must not cost the result.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        app()
    except (InputError, RunError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
    finally:
        gc.freeze()
