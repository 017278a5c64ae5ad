"""A hand check as a reader gets it: its lines, and the steps from the conventional check to what governs."""

import math
from collections.abc import Iterable, Sequence

from capacity.internal import Row, Step
from pipeline._messages.display import Display

STEPS_TITLE = "from the conventional check to what governs"


def shown_rows(rows: Iterable[Row], show: Display) -> list[Row]:
    """In the reader's units."""
    return [
        Row(show.words(label), show.words(formula), show.value(value, unit), show.unit(unit))
        for label, formula, value, unit in rows
    ]


def steps_table(steps: Sequence[Step], show: Display) -> tuple[list[str], list[list[str]]]:
    """Its heads, and its rows."""

    def settlement(step: Step) -> str:
        if math.isfinite(step.settlement):
            return show.figure(1000 * step.settlement, "mm", 1)
        return "fails" if math.isinf(step.settlement) else "unknown"

    heads = ["Step", show.head("Capacity", "kPa"), show.head("Settlement", "mm")]
    return heads, [[step.cause, show.figure(step.capacity, "kPa", 0), settlement(step)] for step in steps]
