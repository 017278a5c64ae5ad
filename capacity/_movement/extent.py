"""The thin slices that a settlement is summed over, and how far down they count.

Soil is far stiffer under a very small added stress than any modulus that is entered, so practice ends the sum. Each
rule here is one of depth and not of layers, so that neither a split layer nor the column's end changes it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from capacity._ground.layers import overburden, submerged_overburden
from capacity._movement.consolidation import compressibility, estimated_share
from capacity._movement.depths import Depths, middles
from capacity._movement.half_space import Stress, reach
from capacity._units import WATER, Array

_FIRM_END, _SOFT_END = 0.2, 0.1  # of the effective overburden (EN 1997-1, 6.6.2; SP 22.13330)
_SOFT_GROUND = (1e-4, 2e-4)  # 1/kPa; the compressibilities between which the second takes over from the first
_CONTRAST = (2.0, 3.0)  # times the compressibility of the ground above, between which buried ground comes to count
_SHELTER = 3.0  # how many times its own thickness a stiff crust is remembered for, below the footing's reach
_LEAST_STRESS = 1e-3  # kPa


@dataclass(frozen=True)
class Slices:
    """The ground under a footing. `within` picks each layer's slices, whose middles are at `depth` [m].

    `counted` is the thickness [m] of each that counts, and `before` its effective stress [kPa] before the load. Both
    are by level of the water table and by slice. Suction is left out of the stress, which is safe.
    """

    within: dict[int, slice]
    depth: Array
    counted: Array
    before: Array

    @classmethod
    def under(cls, stress: Stress, parts: Sequence[Depths], moduli: Sequence[float], levels: Array) -> Self:
        """For the layers' `parts` and `moduli` [kPa], and each of the water table's `levels` [m]."""
        layers, footing = [part.soil for part in parts], stress.footing
        own = {part.index: part.edges(footing) for part in parts if part.endless or part.knots[-1] > footing.depth}
        own = {index: each for index, each in own.items() if len(each) > 1}
        starts = np.cumsum([0, *(len(each) - 1 for each in own.values())])
        within = {index: slice(start, end) for index, start, end in zip(own, starts, starts[1:], strict=False)}
        edges = np.concatenate([*(each[:-1] for each in own.values()), own[max(own)][-1:]])
        depth, thickness = middles(edges), np.diff(edges)

        def effective(depth: Array) -> Array:
            buoyancy = WATER * np.maximum(depth - levels[:, None], 0)
            return np.asarray(np.maximum(overburden(layers, depth) - buoyancy, _LEAST_STRESS))

        added, submerged = stress.centre(depth), np.maximum(submerged_overburden(layers, depth), _LEAST_STRESS)
        softness = np.empty_like(depth)
        for index, here in within.items():
            soil = layers[index]
            share = 1.0 if soil.consolidates else estimated_share(soil)
            slowly = share * compressibility(soil, submerged[here], added[here]) if share else 0.0
            softness[here] = np.maximum(1 / moduli[index], slowly)

        # A wide base that weighs little more than was dug out still strains the ground under it (SP 22.13330).
        least = footing.depth + min(footing.width / 2, 4 + footing.width / 10)
        relative = stress.centre(edges) / effective(edges)
        firm, soft = (
            np.clip((np.maximum(_falls_to(share, relative, edges), least)[:, None] - edges[:-1]) / thickness, 0, 1)
            for share in (_FIRM_END, _SOFT_END)
        )
        shares = firm + (soft - firm) * np.interp(softness, _SOFT_GROUND, (0, 1))
        buried = np.interp(_contrast(softness, added * thickness, edges, reach(footing)), _CONTRAST, (0, 1))
        return cls(within, depth, thickness * np.maximum(shares, buried), effective(depth))


def _falls_to(share: float, relative: Array, edges: Array) -> Array:
    """By level, the depth [m] below which the `relative` stress at the `edges` stays under a `share`."""
    over = relative >= share
    last = np.where(over.any(axis=1), len(edges) - 1 - over[:, ::-1].argmax(axis=1), 0).clip(0, len(edges) - 2)
    upper, lower = (relative[np.arange(len(last)), last + step] for step in (0, 1))
    part = np.clip((upper - share) / np.maximum(upper - lower, 1e-12), 0, 1)
    return np.asarray(edges[last] + part * np.diff(edges)[last])


def _contrast(softness: Array, loading: Array, edges: Array, reached: float) -> Array:
    """Each slice's compressibility over that of the ground above it, whose stiffness is weighted by its `loading`.

    Past the depth that is `reached`, the top of that ground moves down too. So soft ground with no bottom ends by
    being compared with itself, and its sum is finite.
    """
    depth = middles(edges)
    top = edges[0] + np.maximum(depth - reached, 0) / _SHELTER

    def above(amounts: Array) -> Array:
        running = np.append(0, amounts.cumsum())
        return np.asarray(middles(running) - np.interp(top, edges, running))

    return np.asarray(softness * above(loading / softness) / np.maximum(above(loading), 1e-300))
