"""Shrinking and swelling of clay. The vertical strain is index·Δlog₁₀(ψ + σv + 100 kPa).

The index is that of AS 2870, for a tenfold change of suction. A clay feels its overburden as well as its suction, so
the same drying moves it less at depth. The constant stands for the salts' suction, which the index's test includes.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from capacity._ground.layers import overburden
from capacity._ground.lookup import Singles, heads_by_node
from capacity._ground.profile import Profile
from capacity._ground.soil import Soil
from capacity._loads.footing import Footing
from capacity._movement.depths import Depths, summed
from capacity._units import WATER, Array
from capacity._words import Quantity, Words
from capacity._working import Sheet

_SALTS = 100.0  # kPa
FADING = 1.0  # m below the active depth, over which wetting from the surface dies away


def estimated_index(modified_plasticity: float) -> float:
    """A cautious shrink–swell index, as a strain: a tenth of the modified plasticity index [per cent].

    The figure is our own, and was chosen so that founding depths come out near NHBC's. It is no test.
    """
    return 0.1 * modified_plasticity / 100


class Swelling(NamedTuple):
    """By row [m]: the shrinkage since the first row, and the heave if the clay were wetted.

    `tested` is the shrinkage without the layers whose index is estimated, if there are any.
    """

    shrunk: Array
    heave: Array
    tested: Array | None


class Dryness:
    """log₁₀ of the stress by depth and row, and the part of it that wetting would undo. All footings share them."""

    def __init__(self, layers: Sequence[Soil], profile: Profile, max_suction: float) -> None:
        self._rows = len(profile.head)
        self._parts: list[tuple[Depths, Singles, Singles]] = []
        indexed = any(layer.shrink_swell_index is not None for layer in layers)
        for part in Depths.of(layers, profile.depth, endless=False) if indexed else ():
            if part.soil.shrink_swell_index is None:
                continue
            wet = (overburden(layers, part.knots) + _SALTS).astype(np.float32)[:, None]
            dried = _cycles(heads_by_node(profile, part.knots) * np.float32(-WATER), wet, max_suction)
            reached = np.clip(1 + (part.soil.active_depth - part.knots) / FADING, 0, 1).astype(np.float32)[:, None]
            driest = dried
            if part.soil.tested_suction:
                above_water = part.knots[:, None] < profile.water_table(layers[-1].bottom)
                sampled = _cycles(np.full_like(wet, part.soil.tested_suction), wet, max_suction)
                driest = np.maximum(dried, sampled * above_water)
            self._parts.append((part, dried, reached * driest))

    def movement(self, footing: Footing, sheet: Sheet) -> Swelling | None:
        """What the clay below the base does. None if none of it has an index."""
        shrunk, estimated, heave, found = np.zeros(self._rows), np.zeros(self._rows), np.zeros(self._rows), False
        for part, dried, undone in self._parts:
            if not (weights := part.weights(footing, np.diff)).any():
                continue
            soil, cycles, found = part.soil, summed(undone, weights), True
            index = soil.require("shrink_swell_index")
            own = index * summed(dried, weights)
            own -= own[0]
            shrunk += own
            heave += index * cycles
            if soil.index_is_estimated:
                estimated += own
            if sheet:
                _note(sheet.layer(part.index), soil, cycles)
        if not found:
            return None
        sheet.note("Potential heave", "Σ I·L", 1000 * heave, "mm")
        return Swelling(shrunk, heave, shrunk - estimated if estimated.any() else None)


def _cycles(suction: Singles, wet: Singles, cap: float) -> Singles:
    """log₁₀ of the stress over that of `wet` ground [kPa], in the place of the `suction` [kPa]."""
    suction.clip(0, cap, out=suction)
    suction /= wet
    suction += 1
    return np.log10(suction, out=suction)


def _note(sheet: Sheet, soil: Soil, cycles: Array) -> None:
    source = "I, estimated from the plasticity" if soil.index_is_estimated else "I"
    sheet.note("Shrink–swell index", source, 100 * soil.require("shrink_swell_index"), "%")
    formula = Words(
        "L = ∫log₁₀[1 + ψ/(σv + {salts})] dz to {depth}, fading over {fading} more{samples}",
        salts=Quantity(_SALTS, "kPa"),
        depth=Quantity(soil.active_depth, "m"),
        fading=Quantity(FADING, "m"),
        samples=", with ψ no less than the samples'" if soil.tested_suction else "",
    )
    sheet.note("Drying that wetting would undo", formula, cycles, "m")
