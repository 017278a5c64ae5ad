"""BR 470 beside ours, for a footing on a site's platform."""

from typing import NamedTuple

from capacity.internal import Placed, Quantity, Row, Words, br470
from pipeline._messages.wording import safety_factor
from pipeline._model.project import Project
from pipeline._model.soils import soils

BR470 = "BR 470, for comparison"
"""The title of its working."""


class Br470(NamedTuple):
    """The `resistance` [kPa] against the footing's `pressure`, and its working."""

    resistance: float
    pressure: float
    rows: list[Row]

    @property
    def sentence(self) -> str:
        return Words(
            "BR 470 gives {resistance} on the strengths as entered, which is a factor of safety of {factor}.",
            resistance=Quantity(self.resistance, "kPa", 0),
            factor=safety_factor(self.resistance / self.pressure),
        )


def by_br470(project: Project, footing: Placed) -> Br470 | None:
    """On the footing's weakest ground. None with no platform, or outside the method's range."""
    if project.grounds[footing.weakest_ground].platform is None:
        return None
    behaviour = footing.weakest
    sheet = behaviour.record.sheet()
    resistance = br470(soils(project.grounds[footing.weakest_ground]), behaviour.case.footing, sheet)
    return None if resistance is None else Br470(resistance, behaviour.case.pressure, sheet.lines)
