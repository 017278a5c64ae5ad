"""BR 470's resistance of a granular platform on clay (BRE 2004), to set beside ours. It decides nothing."""

import math
from collections.abc import Sequence

import numpy as np

from capacity._ground.layers import slices
from capacity._ground.soil import Soil
from capacity._loads.footing import Footing
from capacity._working import BLANK, Sheet

_PUNCHING = {35.0: 3.1, 40.0: 5.5, 45.0: 10.0}  # Kp·tan δ by the fill's friction angle: its table A2
_CLAY = (20.0, 80.0)  # kPa: the undrained strengths that it is meant for
_THICKEST = 1.5  # widths, beyond which a track does not punch through


def br470(layers: Sequence[Soil], footing: Footing, sheet: Sheet = BLANK) -> float | None:
    """The resistance [kPa] of a footing on top of `layers`, of which the first is the platform, with no load factor.

    It takes the strengths as entered. None outside its range: a base at the surface, a fill of 35° or more that is no
    thicker than 1.5 widths, and under that a clay of 20 to 80 kPa.
    """
    fill, (width, ratio, _) = layers[0], footing.effective
    thickness, friction = fill.bottom, fill.friction_angle or 0.0
    below = [layers[index].undrained_strength for index, _, _ in slices(layers, thickness, thickness + 2 * width)]
    if footing.depth > 0 or friction < min(_PUNCHING) or thickness > _THICKEST * width or below[0] is None:
        return None
    strength = min(each for each in below if each is not None)
    if not _CLAY[0] <= strength <= _CLAY[1]:
        return None

    sheet.note("Width", "B, of the effective base", width, "m")
    sheet.note("Width over length", "B/L", ratio)
    sheet.note("Thickness of the platform", "D", thickness, "m")
    sheet.note("Its unit weight", "γ", fill.unit_weight, "kN/m³")
    sheet.note("Undrained strength", "cu, the least as entered within 2·B under the platform", strength, "kPa")
    coefficient = math.exp(np.interp(friction, list(_PUNCHING), np.log(list(_PUNCHING.values()))))
    sheet.note("Punching coefficient", "Kp·tan δ, from its table at φ′, log-interpolated", coefficient)
    clay = sheet.note(
        "The clay's term", "cu·(2 + π)·(1 + 0.2·B/L)", strength * (2 + math.pi) * (1 + 0.2 * ratio), "kPa"
    )
    punching = thickness**2 * fill.unit_weight * coefficient * (1 + ratio) / width
    sheet.note("The platform's term", "D²·γ·Kp·tan δ·(1 + B/L)/B", punching, "kPa")

    slope = math.tan(math.radians(friction))
    n_gamma = 2 * slope * (1 + math.exp(math.pi * slope) * math.tan(math.radians(45 + friction / 2)) ** 2)
    sheet.note("Bearing factor", "Nγ = 2·(Nq + 1)·tan φ′", n_gamma)
    alone = fill.unit_weight * width * n_gamma * (1 - 0.3 * ratio) / 2
    sheet.note("The fill by itself", "½·γ·B·Nγ·(1 − 0.3·B/L)", alone, "kPa")
    return sheet.note(
        "Resistance", "R = the two terms, or the fill's if that is less", min(clay + punching, alone), "kPa"
    )
