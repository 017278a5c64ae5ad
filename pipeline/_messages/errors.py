"""The two ways in which a job can fail without being a bug."""

import re
from pathlib import Path

_CONTROLS = re.compile("[\\x00-\\x08\\x0b-\\x1f\\x7f-\\x9f\\u202a-\\u202e\\u2066-\\u2069]")


def printable(text: str) -> str:
    """With each control character spelled out. In a name from a file, one could rewrite what a terminal shows."""
    return _CONTROLS.sub(lambda found: ascii(found[0])[1:-1], text)


class InputError(Exception):
    """A mistake in something that the user gave. The message names the file, the place and the cure."""

    def __init__(self, file: Path | str, place: str | None, problem: str, cure: str) -> None:
        # All four go to the base class, so that the error survives pickling between processes.
        super().__init__(file, place, problem, cure)
        self.file, self.place, self.problem, self.cure = file, place, problem, cure

    def __str__(self) -> str:
        where = f"{self.file}, {self.place}" if self.place else str(self.file)
        cure = self.cure[:1].upper() + self.cure[1:]
        return f"{where}: {self.problem.rstrip('.')}. {cure}{'' if cure.endswith(('.', '?')) else '.'}"


class RunError(Exception):
    """Valid input that could not be carried through, such as a solver that cannot go on or a service that is down."""


class Unavailable(RunError):
    """A service that did not answer, and may if it is asked again in a while."""
