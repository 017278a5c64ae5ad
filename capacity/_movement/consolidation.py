"""How a layer consolidates: by its oedometer or else by an estimate, and how soon. Parameters are saturated ones."""

import math
from collections.abc import Sequence
from itertools import takewhile

import numpy as np

from capacity._ground.soil import Soil
from capacity._units import FINE, WATER, Array

SOFT = 40.0  # kPa; the undrained strength at which firm clay begins
CONSTRAINED = 100.0  # 1/mv over cu, at the cautious end of what overconsolidated clays give
_DRAINED = ((20.0, 35.0), (200.0, 130.0))  # plasticity indices, and the most that a drained E/cu is (Stroud & Butler)
_UNDRAINED = 1.5  # times that, from which a modulus is surely an undrained one
_INTACT = 1e-6 * 86400  # m/day, over Ip²: 1e-8 m/s at a plasticity index of 10, and 4e-10 m/s at 50


def estimated_share(soil: Soil) -> float:
    """How surely a firm clay with no oedometer has an undrained modulus, which leaves its consolidation out: 0 to 1."""
    strength = soil.undrained_strength
    if soil.consolidates or soil.plasticity_index < FINE or strength is None or soil.modulus is None:
        return 0.0
    drained = strength * float(np.interp(soil.plasticity_index, *_DRAINED))
    return _ramp(soil.modulus / drained, 1, _UNDRAINED) * _ramp(strength, SOFT - 5, SOFT)


def added_share(soil: Soil) -> float:
    """The share of the immediate settlement that adds to the oedometer's sum: 1 in soft clay, and 0 in stiff.

    In overconsolidated clay the sum already holds it (Burland, Broms & de Mello 1977).
    """
    signs = [0.0]
    if soil.undrained_strength is not None:
        signs.append(1 - _ramp(soil.undrained_strength, SOFT, SOFT + 10))
    elif soil.compressibility is not None:
        signs.append(_ramp(soil.compressibility, 2e-4, 3e-4))
    if soil.compression_index is not None:
        signs.append(1 - _ramp(soil.overconsolidation_ratio, 1.5, 2.0))
    return max(signs)


def _ramp(value: float, start: float, end: float) -> float:
    return min(max((value - start) / (end - start), 0.0), 1.0)


def compressibility(soil: Soil, before: Array, added: Array) -> Array:
    """The mv [1/kPa] as the effective stress rises from `before` by `added` [kPa] (Terzaghi's oedometer rules)."""
    if soil.compressibility is not None:
        return np.full_like(before, soil.compressibility)
    if soil.compression_index is None:
        return np.full_like(before, 1 / (CONSTRAINED * soil.require("undrained_strength")))
    added = np.maximum(added, 1e-6)
    reloading, first = cycles(soil, before, added)
    voids = (soil.recompression_index or 0.0) * reloading + soil.compression_index * first
    return np.asarray(voids / (1 + soil.require("void_ratio")) / added)


def cycles(soil: Soil, before: Array, added: Array) -> tuple[Array, Array]:
    """The rise in log₁₀ of the stress up to the preconsolidation stress, and past it."""
    whole = np.log10(1 + added / before)
    reloading = np.minimum(whole, math.log10(soil.overconsolidation_ratio))
    return reloading, whole - reloading


def coefficient(soil: Soil, compressibility: Array) -> Array:
    """The cv [m²/day]: the layer's own, or k/(mv·γw).

    A clay with no measured k takes a high one for intact clay. That of its texture or its index tests is for rain on
    fissured ground, and would consolidate it a hundred times too fast. Any other soil consolidates at once.
    """
    if soil.consolidation_coefficient is not None:
        return np.full_like(compressibility, soil.consolidation_coefficient)
    intact = _INTACT / soil.plasticity_index**2 if soil.plasticity_index >= FINE else math.inf
    return np.asarray((soil.conductivity or intact) / (WATER * np.maximum(compressibility, 1e-12)))


def drainage_path(layers: Sequence[Soil], index: int, width: float) -> float:
    """The lesser [m] of a footing's `width` and half of all the clay that adjoins a layer. The last has no end."""

    def is_clay(place: int) -> bool:
        return place == index or layers[place].plasticity_index >= FINE or layers[place].consolidates

    first = min(takewhile(is_clay, range(index, -1, -1)))
    last = max(takewhile(is_clay, range(index, len(layers))))
    top = layers[first - 1].bottom if first else 0.0
    return width if last == len(layers) - 1 else min(width, (layers[last].bottom - top) / 2)


def degree(time_factor: Array) -> Array:
    """Terzaghi's mean degree of consolidation, to 0.002, from the first terms of its early and its late series."""
    late = 1 - 8 / np.pi**2 * np.exp(-(np.pi**2) / 4 * time_factor)
    return np.asarray(np.minimum(np.sqrt(4 / np.pi * time_factor), late))
