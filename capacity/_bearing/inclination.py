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


def inclination_ratios(case: Case, layers: Sequence[Soil], analyses: Sequence[bool]) -> list[Array]:
    """For each analysis, drained or not: the least closed-form ratio of inclined to vertical capacity in reach."""
    base, width = case.footing.depth, case.footing.width
    ratios = [np.ones(len(case.pore_pressure)) for _ in analyses]
    for index, top, _ in slices(layers, base, base + _REACH[1] * width):
        if not (soil := layers[index]).has_strength:
            continue
        names = [default_methods(soil)[0 if drained else -1] for drained in analyses]
        on_it = case if index == case.layer else replace(case, zone=case.zone.read_with(soil))
        share = np.interp((top - base) / width, _REACH, (1, 0))
        lost = {name: 1 - _ratio(on_it, name, is_founding=index == case.layer) for name in dict.fromkeys(names)}
        ratios = [np.minimum(ratio, 1 - lost[name] * share) for ratio, name in zip(ratios, names, strict=True)]
    return ratios


def _ratio(case: Case, name: str, *, is_founding: bool) -> Array:
    method = METHODS[name]

    def upright() -> Array:
        return method.bearing(replace(case, load=replace(case.load, horizontal=0.0)), BLANK).governing

    vertical = case.whatever_the_load(name, upright)
    ratio = np.asarray(method.bearing(case, BLANK).governing / np.maximum(vertical, 1e-9))
    # The closed form ends at a half, where the base would slide on this clay.
    return ratio if is_founding or method.drained else np.maximum(ratio, 0.5)
