"""Weathered clay is cracked, and its cracks, more than its specimens, set how deep the weather reaches.

The cracked ground conducts K_c(z)·g(ψ), where K_c falls geometrically from the surface to that of intact clay at the
depth of the cracks. A clay that tests as more permeable than K_c owes the rest to fissures, which carry water only
while they are all but full. So its saturated conductivity is never lowered, and matters little once it dries.
"""

from typing import NamedTuple

import numpy as np

from hydrology._column import Column
from hydrology._units import Array

_DAY = 86_400  # s
CRACKED = 1e-6 * _DAY  # m/day at the surface; a round figure for the field tests of Dixon et al. (2019)
INTACT = 1e-9 * _DAY
STORAGE = 0.02  # m of water, in cracks that are wide open
HALF_OPEN = 100.0  # kPa
_FISSURES_DRAIN = 3.0  # kPa
_CORNERS = (0.4, 1500.0)  # kPa, past which g falls as 1/ψ and as 1/ψ²; near Mualem's curve for a plastic clay
_BANDS = 6  # in which the fissures' share is taken as constant, since each share needs a table


class Cracks(NamedTuple):
    """What the cracks make of the ground below each node."""

    own: Array  # the soil's saturated conductivity [m/day]
    conductivity: Array  # the same with the cracks
    lasting: Array  # the share of that which is not the fissures'; 0 where the soil follows its own curve
    volume: Array  # of water, when the cracks are wide open [m]


def cracked_layers(column: Column) -> list[bool]:
    """Which layers conduct as cracked clay. Ground that conducts as freely as any cracks has none.

    Where cracks reach a clay at all, the clay beneath them is among these too, however the layers are split.
    """
    tops = [0.0, *(layer.bottom for layer in column.layers[:-1])]
    clays = [layer.crack_depth > 0 and layer.conductivity < CRACKED for layer in column.layers]
    reached = any(clay and top < layer.crack_depth for clay, top, layer in zip(clays, tops, column.layers, strict=True))
    return [clay and reached for clay in clays]


def cracks_of(column: Column, depth: Array) -> Cracks:
    """The cracks on nodes at these depths [m]."""
    middle = np.append((depth[1:] + depth[:-1]) / 2, depth[-1])
    soil = np.searchsorted([layer.bottom for layer in column.layers[:-1]], middle)
    own, reach = np.array([(layer.conductivity, layer.crack_depth) for layer in column.layers])[soil].T
    clay, reach = np.array(cracked_layers(column))[soil], np.maximum(reach, 1e-9)
    openness = clay * np.maximum(1 - middle / reach, 0.0)
    cracked = openness > 0
    band = np.where(cracked, (np.ceil(openness * _BANDS) - 0.5) / _BANDS, 0.0)
    conductivity = np.where(cracked, np.maximum(own, INTACT * (CRACKED / INTACT) ** openness), own)
    lasting = np.minimum(INTACT * (CRACKED / INTACT) ** band / own, 1.0) * clay
    return Cracks(own, conductivity, lasting, 2 * STORAGE * openness * np.diff(depth, append=depth[-1]) / reach)


def cracked_conductivity(suction: Array, own: Array, lasting: float) -> Array:
    """The relative conductivity at each `suction` [kPa] past the air entry, where the curve's `own` is given."""
    cracks = 1 / ((1 + suction / _CORNERS[0]) * (1 + suction / _CORNERS[1]))
    return np.asarray(lasting * cracks + (1 - lasting) * own * np.exp(-suction / _FISSURES_DRAIN))
