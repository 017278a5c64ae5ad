"""How the job in hand runs its steps, and who hears of it. A flow's parameters can carry only data."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import Any

from pipeline._messages.bar import time_left
from pipeline._system.steps import Step, T, directly

_BAR = 20  # characters


def _unheard(news: object) -> None:
    pass


@dataclass(frozen=True)
class Setting:
    """`tell` hears of progress, and `show` what an update did. If `live`, each piece of news replaces the last.

    `keep` is given a job's typed outcome, where what the job returns is only its data.
    """

    runner: Step = directly
    tell: Callable[[str], None] = _unheard
    show: Callable[[str], None] = _unheard
    live: bool = False
    keep: Callable[[Any], None] = _unheard

    def step(self, name: str, work: Callable[..., T], /, *arguments: Any) -> T:
        """The `Step` to give a job."""
        from pipeline._model.mechanisms import finding_mechanisms

        self.tell(name)
        with finding_mechanisms(self.tell):
            return self.runner(name, work, *arguments)

    def bar(self) -> Callable[[str, int, int, int], None]:
        """A study's progress bar, which starts again from a count of zero. A log gets a line only when it grows."""
        shown, started = -1, time.monotonic()

        def draw(counted: str, done: int, total: int, resumed: int) -> None:
            nonlocal shown, started
            if not done:
                shown, started = -1, time.monotonic()
            filled = _BAR * done // total
            if self.live or filled > shown:
                shown, line = filled, f"solve [{'#' * filled:-<{_BAR}}] {done}/{total} {counted}"
                if resumed:
                    line += f" ({resumed} resumed)"
                if resumed < done < total:
                    line += f", {time_left((time.monotonic() - started) * (total - done) / (done - resumed))}"
                self.tell(line)

        return draw


_current: ContextVar[Setting] = ContextVar("setting")


def current() -> Setting:
    """Direct and silent, unless a flow or a command has said otherwise."""
    return _current.get(Setting())


@contextmanager
def changed(**parts: Any) -> Iterator[None]:
    """Within the block, jobs have these parts of the setting replaced."""
    token = _current.set(replace(current(), **parts))
    try:
        yield
    finally:
        _current.reset(token)


@contextmanager
def outcomes() -> Iterator[list[Any]]:
    """A list that gets the typed outcome of each job in the block."""
    kept, outer = list[Any](), current().keep

    def keep(outcome: Any) -> None:
        kept.append(outcome)
        outer(outcome)

    with changed(keep=keep):
        yield kept
