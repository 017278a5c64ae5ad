"""Watching sites: a folder for each, one page for them all, and what is told when an update fails or dies."""

import json
import traceback
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

from filelock import FileLock, Timeout

from pipeline._messages.console import err, say
from pipeline._messages.errors import InputError, RunError
from pipeline._monitor.alerts import follow_age
from pipeline._monitor.delivery import deliver, send_notice
from pipeline._monitor.ledger import LEVELS, Ledger
from pipeline._monitor.report import concerns, failure_page, headline, update_lines
from pipeline._monitor.store import LEDGER, OUTLOOK, SITES, STATUS
from pipeline._monitor.update import Updated, update
from pipeline._report.page import render
from pipeline._site.load import load_site
from pipeline._system.files import make_folder, write_text
from pipeline._system.steps import Step
from pipeline._weather.record import when


def state_folders(site_files: Sequence[Path], state: Path) -> dict[Path, Path]:
    """`state` itself for one site. Each of several gets a folder in it, named as its file, or its folder if `site`."""
    names = {path: path.absolute().parent.name if path.stem == "site" else path.stem for path in site_files}
    if len(names) == 1:
        # A site that was one of several keeps its folder when it is updated alone.
        ((path, name),) = names.items()
        return {path: state / name if (state / name / LEDGER).exists() and not (state / LEDGER).exists() else state}
    if (state / LEDGER).exists():
        cure = "Move its files into a folder named as that site's file, or name another"
        raise InputError(state, None, "this is the state folder of a single site", cure)
    taken = [name.casefold() for name in names.values()]
    for path, name in names.items():
        if taken.count(name.casefold()) > 1:
            raise InputError(path, None, f"another site would share its state folder, `{name}`", "Rename one file")
    return {path: state / name for path, name in names.items()}


def update_sites(folders: Mapping[Path, Path], update_one: Callable[[Path, Path], object]) -> None:
    """Update each site, whatever befalls the others. Afterwards, raise the failure that sets the exit status."""
    failures: list[Exception] = []
    start_overview(folders.values())
    for site_file, folder in folders.items():
        try:
            update_one(site_file, folder)
        except Exception as error:
            failures.append(error)
    if len(folders) > 1:
        say(f"All sites: {folder.parent / STATUS}")
    if failures:
        *others, worst = sorted(failures, key=_gravity)
        for failure in others:
            tell_failure(failure)
        _tell_notes(worst)
        raise worst


def update_site(site_file: Path, folder: Path, now: datetime, step: Step, show: Callable[[str], None]) -> Updated:
    """Update one site, and `show` what happened."""
    try:
        outcome = update(site_file, folder, now, step)
    except (OSError, RunError) as error:
        raise _named(error, site_file, folder) from None
    finally:
        refresh_overview(folder, now)
    show("\n".join(update_lines(outcome.status, outcome.logged, folder)))
    return outcome


def status_of(outcome: Updated, folder: Path) -> dict[str, Any]:
    """An update as plain data. The alerts have the keys of `alerts.jsonl`."""
    standing = outcome.ledger.standing()
    return {
        "site": outcome.ledger.name,
        "level": LEVELS[max((alert.rank for alert in standing), default=0)],
        "present": [alert.as_data() for alert in standing],
        "alerts": [alert.as_data() for alert in outcome.logged],
        "solved": outcome.solved,
        "page": str(folder / STATUS),
    }


def conclude(outcome: Updated, site_file: Path, folder: Path) -> dict[str, Any]:
    """The update's status; or if it got past some problems, raise the gravest, with the others as its notes."""
    if not outcome.remarks.problems:
        return status_of(outcome, folder)
    *others, worst = sorted((_named(each, site_file, folder) for each in outcome.remarks.problems), key=_gravity)
    for other in others:
        worst.add_note(str(other))
    raise worst


def tell_failure(error: Exception) -> None:
    """On standard error: a line if we can explain it, and otherwise its traceback."""
    _tell_notes(error)
    explained = isinstance(error, InputError | RunError)
    err.print(f"error: {error}" if explained else "".join(traceback.format_exception(error)), soft_wrap=True)


def _tell_notes(error: Exception) -> None:
    for note in getattr(error, "__notes__", ()):
        err.print(f"error: {note}", soft_wrap=True)


def _gravity(error: Exception) -> bool:
    return not isinstance(error, InputError)


def _named(error: Exception, site_file: Path, folder: Path) -> Exception:
    if isinstance(error, OSError):
        return RunError(f"{folder}: the update stopped ({error}). The last good state is kept, and the next goes on.")
    if isinstance(error, RunError) and str(site_file) not in str(error):
        return RunError(f"{site_file}: {error}")
    return error


# One page for all the sites of a state folder, the worst first. Each site's update writes it again.

# A site that nobody is watching may be in any state, so only a known alarm is worse.
_ORDER = ("alarm", "stopped", "stale", "warning", "ok")


class _Row(NamedTuple):
    level: str
    name: str
    words: str
    link: str | None = None
    updated: datetime | None = None


def start_overview(folders: Collection[Path]) -> None:
    """If there are several, list them in the folder that holds them, so that one that never starts is missed."""
    if len(folders) > 1:
        first = next(iter(folders))
        make_folder(first.parent)
        write_text(first.parent / SITES, json.dumps([each.name for each in folders]) + "\n")
        refresh_overview(first, datetime.now(UTC))


def refresh_overview(folder: Path, now: datetime) -> None:
    """Write the overview again, if a site's `folder` is one of several. It never stops an update."""
    state = folder.absolute().parent
    if (state / LEDGER).exists():  # the page there is a site's own
        return
    with suppress(OSError, ValueError, TypeError):
        names = {*json.loads((state / SITES).read_bytes()), *(path.parent.name for path in state.glob(f"*/{LEDGER}"))}
        with FileLock(state / ".overview.lock", timeout=60):
            rows = sorted((_row(state / name, now) for name in names), key=lambda r: (_ORDER.index(r.level), r.name))
            write_text(state / STATUS, render("overview.html", site={"name": "All sites"}, rows=rows, now=now))


def _row(folder: Path, now: datetime) -> _Row:
    link = f"{quote(folder.name)}/{STATUS}" if (folder / STATUS).exists() else None
    try:
        ledger = Ledger.load(folder)
    except InputError as error:
        return _Row("stopped", folder.name, str(error), link)
    if ledger.record_end is None:
        return _Row(
            "stopped", folder.name, "No update of this site has finished yet, so it is not being watched.", link
        )
    level, words = LEVELS[max((alert.rank for alert in concerns(ledger)), default=0)], headline(ledger)
    if ledger.failure:
        unwatched, why = "stopped", f"Its last update failed: {ledger.failure[1].rstrip('.')}."
    elif now.astimezone(UTC).replace(tzinfo=None) - ledger.record_end > timedelta(days=ledger.stale_after):
        unwatched, why = "stale", f"Its weather ends at {when(ledger.record_end)}."
    else:
        return _Row(level, ledger.name, words, link, ledger.updated)
    words = f"{why} When last seen: {words}"
    return _Row(level if level == "alarm" else unwatched, ledger.name, words, link, ledger.updated)


# An update that died, and so could not mark its own status page.

_MARK = "<!-- stopped -->\n"


def mark_stopped(site_file: Path, folder: Path, reason: str, since: datetime) -> bool:
    """Mark the status page, unless it was written after `since`. False if another update holds the folder.

    The site's addresses get one notice, and no more until an update has written the page again.
    """
    make_folder(folder)
    page, now = folder / STATUS, datetime.now(UTC)
    try:
        with FileLock(folder / ".lock", timeout=0):
            if page.exists() and page.stat().st_mtime >= since.timestamp():
                return True
            told = page.exists() and page.read_text(encoding="utf-8", errors="replace").endswith(_MARK)
            ledger = _ledger(site_file, folder)
            if ledger.record_end is None:
                text = render("stopped.html", site={"name": ledger.name}, time=now, reason=reason)
            else:
                follow_age(ledger, ledger.record_end, ledger.stale_after, now, cause=f"Updates die: {reason}")
                ledger.failure = now, reason
                deliver(ledger, folder, now)
                text = failure_page(ledger)
            told = told or send_notice(ledger, f"The update of {now:%Y-%m-%d %H:%M} UTC did not finish. {reason}")
            write_text(page, text + _MARK if told else text)
            with suppress(OSError):
                (folder / OUTLOOK).unlink()
    except Timeout:
        return False
    refresh_overview(folder, now)
    return True


def _ledger(site_file: Path, folder: Path) -> Ledger:
    """The folder's; or if it has none that can be read, one that holds what the site file says of who is to hear."""
    with suppress(InputError):
        if (ledger := Ledger.load(folder)).record_end is not None:
            return ledger
    with suppress(InputError):
        site = load_site(site_file)
        return Ledger(name=site.name, notify=list(site.monitor.notify))
    return Ledger(name=site_file.name)
