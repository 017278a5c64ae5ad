"""The table of capacity methods. A new one is a function of a `Case` and a `Sheet`, and a line here."""

from collections.abc import Callable
from typing import NamedTuple

from capacity._bearing import effective_stress, total_stress
from capacity._bearing.case import Bearing, Case
from capacity._ground.soil import Soil
from capacity._slipline.method import slipline
from capacity._working import Sheet


class Method(NamedTuple):
    """`needs` are the optional keys that the founding layer must have."""

    bearing: Callable[[Case, Sheet], Bearing]
    needs: tuple[str, ...]

    @property
    def drained(self) -> bool:
        return "friction_angle" in self.needs


METHODS = {
    "mesa": Method(effective_stress.mesa, ("friction_angle",)),
    "mesa_2007": Method(effective_stress.mesa_2007, ("friction_angle",)),
    "oloo": Method(effective_stress.oloo, ("friction_angle", "suction_friction_angle")),
    "vahedifard": Method(effective_stress.vahedifard, ("friction_angle",)),
    "garakani": Method(effective_stress.garakani, ("friction_angle", "garakani_factor")),
    "logarithmic": Method(effective_stress.logarithmic, ("friction_angle",)),
    "bilinear": Method(effective_stress.bilinear, ("friction_angle", "bilinear")),
    "slipline": Method(slipline, ("friction_angle",)),
    "mtsa": Method(total_stress.mtsa, ("undrained_strength",)),
    "punching": Method(total_stress.punching, ("undrained_strength",)),
}


def default_methods(soil: Soil) -> tuple[str, ...]:
    """MESA where the layer has a friction angle, and MTSA where it has an undrained strength."""
    names = tuple(name for name in ("mesa", "mtsa") if getattr(soil, METHODS[name].needs[0]) is not None)
    if not names:
        raise ValueError(f"the layer that ends at {soil.bottom:g} m needs `friction_angle` or `undrained_strength`")
    return names
