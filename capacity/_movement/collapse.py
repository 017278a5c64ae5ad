"""Collapse of an open soil as it is wetted under load. The rule is our own, and scales one oedometer test.

The strain is `collapse_potential` × min(σv/200 kPa, 1) × (S − S0)/(1 − S0), and never reverses.
"""

from collections.abc import Sequence
from functools import partial

import numpy as np

from capacity._ground.layers import overburden
from capacity._ground.lookup import Lookup, Singles
from capacity._ground.profile import Profile
from capacity._ground.soil import Soil
from capacity._movement.depths import Depths, middles, summed
from capacity._movement.half_space import Stress
from capacity._units import Array, Mask
from capacity._working import Sheet

_TEST_STRESS = 200.0  # kPa
_ALREADY_WET = 0.9  # soil of a higher natural saturation does not collapse


def _degree(soil: Soil, suction: Array) -> Array:
    residual = soil.retention.theta_r / soil.retention.theta_s
    return residual + (1 - residual) * soil.retention.effective_saturation(suction)


def natural_saturation(part: Depths, natural: Profile) -> Array:
    """S0 at each knot: that of the samples, or else its mean over the `natural` rows. 1 where it cannot collapse."""
    if tested := part.soil.tested_suction:
        start = np.full_like(part.knots, _degree(part.soil, np.array([tested]))[0])
    else:
        start = _degree(part.soil, natural.suction_at(part.knots)).mean(axis=0)
    return np.where(start > _ALREADY_WET, 1.0, start)


def loaded_share(layers: Sequence[Soil], stress: Stress, depth: Array) -> Array:
    """min(σv/200 kPa, 1) at each `depth` [m] below the base."""
    return np.minimum((overburden(layers, depth) + stress.centre(depth)) / _TEST_STRESS, 1)


def loaded_thickness(part: Depths, layers: Sequence[Soil], stress: Stress) -> Array:
    """Each knot's share [m] of ∫min(σv/200 kPa, 1) dz below the base."""
    return part.weights(stress.footing, lambda edges: np.diff(edges) * loaded_share(layers, stress, middles(edges)))


class Wetting:
    """How far each depth has gone from its natural saturation towards 1, at the most so far. All footings share it."""

    def __init__(self, layers: Sequence[Soil], profile: Profile, natural: Profile, counted: Mask) -> None:
        self._layers, self._rows = layers, len(profile.head)
        self._parts: list[tuple[Depths, Array, Singles]] = []
        for part in (
            Depths.of(layers, profile.depth, endless=False) if any(s.collapse_potential for s in layers) else ()
        ):
            if part.soil.collapse_potential:
                start = natural_saturation(part, natural)
                gone = part.read(Lookup(partial(_degree, part.soil), np.inf), profile)
                gone -= start[:, None].astype(np.float32)
                gone /= np.maximum(1 - start, 1e-9)[:, None].astype(np.float32)
                gone *= counted
                self._parts.append((part, start, np.maximum.accumulate(gone, axis=1).clip(0, 1)))

    def collapse(self, stress: Stress, sheet: Sheet) -> tuple[Array, float]:
        """The settlement [m] by row, and what it would be if all the ground were wetted."""
        total, flooded = np.zeros(self._rows), 0.0
        for part, start, gone in self._parts:
            weights, strain = (
                loaded_thickness(part, self._layers, stress) * (start < 1),
                part.soil.require("collapse_potential"),
            )
            own, thickness = strain * summed(gone, weights), float(weights.sum())
            total, flooded = total + own, flooded + strain * thickness
            if sheet and thickness:
                lines = sheet.layer(part.index)
                lines.note("Collapse potential", "CP", 100 * strain, "%")
                lines.note("Loaded thickness", "h = ∫min(σv/200 kPa, 1) dz, where S0 ≤ 0.9", thickness, "m")
                lines.note("Natural saturation", "S0, its mean over h", start @ weights / thickness)
                lines.note("Wetting", "w = (S − S0)/(1 − S0) at the most so far, its mean", own / strain / thickness)
                lines.note("Collapse", "CP·h·w", 1000 * own, "mm")
        if self._parts:
            sheet.note("Collapse on wetting", "the sum over the layers", 1000 * total, "mm")
            sheet.note("Collapse if all were wetted", "Σ CP·h", 1000 * flooded, "mm")
        return total, flooded
