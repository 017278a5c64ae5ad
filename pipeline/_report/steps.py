"""The steps from the conventional check to what governs, as a table."""

import math
from collections.abc import Sequence

from capacity.internal import Step
from pipeline._messages.display import Display

TITLE = "from the conventional check to what governs"


def steps_table(steps: Sequence[Step], show: Display) -> tuple[list[str], list[list[str]]]:
    """Its heads, and its rows."""

    def settlement(step: Step) -> str:
        if math.isfinite(step.settlement):
            return show.figure(1000 * step.settlement, "mm", 1)
        return "fails" if math.isinf(step.settlement) else "unknown"

    heads = ["Step", show.head("Capacity", "kPa"), show.head("Settlement", "mm")]
    return heads, [[step.cause, show.figure(step.capacity, "kPa", 0), settlement(step)] for step in steps]
