"""A run's answer in the terminal."""

from pathlib import Path

from capacity.internal import CAVEAT
from pipeline._messages.console import say, show_flags, show_table
from pipeline._model.ingest import COLUMNS_USED
from pipeline._report.verdict import unproven_text
from pipeline._run.report.verdict import Account

_EXPLAINED = 2  # footings are all explained, and of more only the worst; the report has the rest


def show_run(account: Account, folder: Path) -> None:
    """The verdict and its table, what decides it, and the doubts."""
    verdict, grid, unproven = account.assessed.verdict, account.table, account.unproven
    say(f"{account.assessed.project.site.name}, under {account.period}\n{account.overall}\n")
    show_table(grid.heads, grid.rows, text=2)
    say(f"{grid.legend}\n" if grid.legend else "")
    names = verdict.worst_first
    for name in names if len(names) <= _EXPLAINED else names[:1]:
        lines = account.findings(name)
        say("\n  ".join([account.headline(name), *lines]) if len(names) > 1 else "\n".join(lines))
    if unproven:
        say(unproven_text(unproven))
    show_flags(verdict.doubts, account.show, list(unproven))
    for note in account.assessed.weather_notes:
        if note.startswith((COLUMNS_USED, "Passed over")):
            say(note)
    say(f"{CAVEAT}\nReport: {folder / 'report.html'}")
