"""Sending alerts through Apprise. An address is a secret: a channel is known by its variable and its place in it."""

import logging
import os
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

from pipeline._messages.errors import InputError, RunError
from pipeline._monitor.ledger import LEVELS, Alert, Channel, Ledger
from pipeline._monitor.store import ALERTS, writing_for_readers
from pipeline._system.proxies import spare_loopback

DEFAULT = "UNDERFOOT_NOTIFY"
_TYPES = ("success", "warning", "failure")
_MOST_LINES = 30
# Apprise also takes a comma or a semicolon as the end of an address, if another follows. One may hold commas itself.
_BETWEEN = re.compile(r"[,;]*\s[\s,;]*|[,;]+(?=[a-z0-9]+://)", re.IGNORECASE)


def deliver(ledger: Ledger, folder: Path, now: datetime) -> list[InputError | RunError]:
    """Commit the ledger, send each channel what it lacks as one message, and give the failures.

    A new channel gets the present levels, not the history. A message is struck off only after it has gone.
    """
    variables = ledger.notify or [DEFAULT]
    addresses = _addresses(variables)
    set_here = {_variable(name) for name in addresses}
    # An update from a shell without the variable must leave its queue for the next one that has it.
    waiting = [name for name in ledger.channels if _variable(name) in set(variables) - set_here]
    ledger.channels = {
        name: ledger.channels.get(name) or Channel(pending=ledger.standing()) for name in (*addresses, *waiting)
    }
    ledger.save(folder)
    failures: list[InputError | RunError] = [
        RunError(f"no alert can be sent to {variable}, as that environment variable is not set.")
        for variable in variables
        if variable not in set_here and (ledger.notify or any(ledger.channels[name].pending for name in waiting))
    ]
    for name, address in addresses.items():
        channel = ledger.channels[name]
        if not channel.pending:
            continue
        if problem := _send(address, *_message(ledger, channel.pending)):
            channel.failing_since = channel.failing_since or now
            failures.append(RunError(f"the alerts were not sent to {name}: {problem}. The next update tries again."))
        else:
            ledger.channels[name] = Channel(pending=[])
        ledger.save(folder)
    with writing_for_readers(folder / ALERTS, failures):
        ledger.copy_log(folder)
    return failures


def send_notice(ledger: Ledger, text: str) -> bool:
    """Send news of the monitor itself, which is no alert and is not queued. False if some address did not get it."""
    addresses = _addresses(ledger.notify or [DEFAULT]).values()
    problems = [_send(address, f"{_name(ledger)}: the monitor has stopped", text, rank=1) for address in addresses]
    return not any(problems)


def _addresses(variables: list[str]) -> dict[str, str]:
    return {
        f"{variable} #{place}": address
        for variable in variables
        for place, address in enumerate(filter(None, _BETWEEN.split(f" {os.environ.get(variable, '')} ")), 1)
    }


def _variable(channel: str) -> str:
    return channel.partition(" ")[0]


def _name(ledger: Ledger) -> str:
    return " ".join(ledger.name.split())


def _message(ledger: Ledger, alerts: list[Alert]) -> tuple[str, str, int]:
    """The title, the text, and the rank of the worst alert."""
    worst = max(alert.rank for alert in alerts)
    # Newest first, since some services cut a long message short.
    lines = [f"{alert.level.upper()}: {alert.text}" for alert in alerts[::-1][:_MOST_LINES]]
    if len(alerts) > _MOST_LINES:
        lines.append(f"{len(alerts) - _MOST_LINES} earlier alerts are in alerts.jsonl.")
    title, present = f"{_name(ledger)}: {LEVELS[worst]}", max(alert.rank for alert in ledger.present.values())
    if present != worst:
        title += f", now {LEVELS[present]}"
    return title, "\n".join(lines), worst


def _send(address: str, title: str, text: str, rank: int) -> str | None:
    """None if it went, or else why not, in words that cannot hold the address."""
    import apprise

    spare_loopback(address)
    with _silence():
        sender = apprise.Apprise()
        try:
            if not sender.add(address):
                return "it is not an address that Apprise knows"
            sent = sender.notify(text, title, apprise.NotifyType(_TYPES[rank]), apprise.NotifyFormat.TEXT)
        except Exception as error:  # a plug-in's own message may quote the address
            return f"Apprise raised {type(error).__name__}"
    return None if sent else "the service refused them or did not answer"


@contextmanager
def _silence() -> Iterator[None]:
    """Apprise and the libraries under it log addresses, and Prefect can be set to collect any logger."""
    before = logging.root.manager.disable
    logging.disable(logging.CRITICAL)
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        logging.disable(before)
