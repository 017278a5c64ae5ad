"""A line of progress for long work: a bar, a count and the time left."""

import time
from collections.abc import Callable

_LENGTH = 20  # characters
_QUIET = 1.0  # seconds before the first line, so that short work says nothing, and between lines


class Bar:
    """Call it with how many parts are done, and of how many. A count of zero starts its clock again."""

    def __init__(self, tell: Callable[[str], None], name: str, clock: Callable[[], float] = time.monotonic) -> None:
        self._tell, self._name, self._clock = tell, name, clock
        self._started = self._told = clock()

    def __call__(self, done: int, total: int) -> None:
        now = self._clock()
        if not done:
            self._started = self._told = now
        elif now - self._told >= _QUIET and done < total:
            self._told, left = now, (now - self._started) * (total - done) / done
            bar = "#" * (_LENGTH * done // total)
            self._tell(f"{self._name} [{bar:-<{_LENGTH}}] {done}/{total}, {time_left(left)}")


def time_left(seconds: float) -> str:
    """An estimate, in round figures."""
    return f"about {max(seconds, 1):.0f} s left" if seconds < 90 else f"about {seconds / 60:.0f} min left"
