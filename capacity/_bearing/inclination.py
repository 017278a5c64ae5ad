"""What a horizontal load takes from the whole profile's capacity, which is found for a vertical one."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from capacity._bearing.case import Case
from capacity._bearing.methods import METHODS, default_methods
from capacity._ground.layers import slices
from capacity._ground.soil import Soil
from capacity._units import Array
from capacity._working import BLANK

# Widths below the base. A layer counts whole down to the first and fades out by the second, so nothing jumps.
_REACH = (1.5, 2.5)


def inclination_ratio(case: Case, layers: Sequence[Soil], drained: bool) -> Array:
    """The least closed-form ratio of inclined to vertical capacity among the layers in reach."""
    base, width, ratio = case.footing.depth, case.footing.width, np.ones(len(case.pore_pressure))
    for index, top, _ in slices(layers, base, base + _REACH[1] * width):
        if not (soil := layers[index]).has_strength:
            continue
        names = default_methods(soil)
        method = METHODS[names[0 if drained else -1]]
        on_it = case if index == case.layer else replace(case, zone=case.zone.read_with(soil))
        upright = replace(on_it, load=replace(case.load, horizontal=0.0))
        inclined, vertical = (method.bearing(each, BLANK).governing for each in (on_it, upright))
        own = inclined / np.maximum(vertical, 1e-9)
        if index != case.layer and not method.drained:
            own = np.maximum(own, 0.5)  # the closed form ends at a half, where the base would slide on this clay
        ratio = np.minimum(ratio, 1 - (1 - own) * np.interp((top - base) / width, _REACH, (1, 0)))
    return ratio
