"""Which layers lie at a depth, and what they weigh."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Protocol

import numpy as np

from capacity._ground.soil import Soil
from capacity._units import TOUCHING, WATER, Array


class Stratum(Protocol):
    """Anything that ends at a depth [m]."""

    @property
    def bottom(self) -> float: ...


def slices(layers: Sequence[Stratum], top: float, bottom: float) -> Iterator[tuple[int, float, float]]:
    """The index, top and bottom of each layer's part of a range of depth. The last layer has no end."""
    ends = [*(layer.bottom for layer in layers[:-1]), math.inf]
    for index, (start, end) in enumerate(zip([0.0, *ends], ends, strict=False)):
        if min(end, bottom) - max(start, top) > TOUCHING:
            yield index, max(start, top), min(end, bottom)


def layer_under(layers: Sequence[Stratum], depth: float) -> int:
    """The index of the layer that a base at `depth` stands on; on a boundary, the lower one."""
    return next(slices(layers, depth, math.inf))[0]


def weight_between(layers: Sequence[Soil], top: float, bottom: float) -> float:
    """The total vertical stress [kPa] from the soil between two depths."""
    return sum(layers[index].unit_weight * (end - start) for index, start, end in slices(layers, top, bottom))


def overburden(layers: Sequence[Soil], depth: Array) -> Array:
    """The total vertical stress [kPa] of the ground's own weight at each depth [m]."""
    knots = [0.0, *(layer.bottom for layer in layers[:-1]), layers[-1].bottom + float(depth.max(initial=0.0))]
    weights = np.diff(knots) * [layer.unit_weight for layer in layers]
    return np.asarray(np.interp(depth, knots, np.append(0, weights.cumsum())))


def submerged_overburden(layers: Sequence[Soil], depth: Array) -> Array:
    """The same under water, which is the least effective stress that each depth can have."""
    return overburden(layers, depth) - WATER * depth


def merged(layers: Sequence[Soil]) -> tuple[list[Soil], list[int]]:
    """The layers with neighbours of one soil made one, and the place that each began at in the given list."""
    joined, places = [layers[0]], [0]
    for place, layer in enumerate(layers[1:], 1):
        if replace(joined[-1], bottom=layer.bottom, name=layer.name) == layer:
            joined[-1] = replace(joined[-1], bottom=layer.bottom)
        else:
            joined.append(layer)
            places.append(place)
    return joined, places


class Named(Protocol):
    """A layer that may have a name."""

    @property
    def name(self) -> str | None: ...


def layer_name(layers: Sequence[Named], index: int) -> str:
    """What a reader knows a layer by: its own name, or else its place from the top."""
    return layers[index].name or f"layer {index + 1}"
