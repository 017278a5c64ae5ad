"""The strength of the ground by depth and by row, which every footing, width and partial factor shares."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial
from operator import attrgetter

import numpy as np

from capacity._ground.governing import Element
from capacity._ground.lookup import Lookup, Singles, heads_by_node
from capacity._ground.profile import Profile
from capacity._ground.properties import drained_cohesion, is_drained
from capacity._ground.soil import Soil
from capacity._options import Options
from capacity._units import Array

# Depths [m] that fill the gaps of a coarse profile, since strength is not linear in suction.
_LADDER = np.concatenate([0.1 * (1.05 ** np.arange(92) - 1), 9 * 1.1 ** np.arange(16), 45 * 1.4 ** np.arange(12)])
_STRENGTH = attrgetter(
    "unit_weight",
    "retention",
    "plasticity_index",
    "cohesion",
    "friction_angle",
    "undrained_strength",
    "dilation_angle",
    "strength_exponent",
    "undrained_exponent",
    "undrained_mu",
    "tested_suction",
    "origin",
)


class Strengths:
    """The ground in a block of rows. Nothing is computed until it is asked for.

    `soils` are the layers, with neighbours of like strength made one, and `first` is each one's first layer. A layer
    with no strength has that of the nearest above it. Each soil has nodes of its own, so an interface has two.
    """

    def __init__(self, layers: Sequence[Soil], profile: Profile, options: Options) -> None:
        self.layers, self.profile, self.options = layers, profile, options
        self.soils: list[Soil] = []
        self.first: list[int] = []
        lender = next((layer for layer in layers if layer.has_strength), layers[0])
        for index, layer in enumerate(layers):
            lender = layer if layer.has_strength else lender
            soil = layer if lender is layer else replace(lender, bottom=layer.bottom, unit_weight=layer.unit_weight)
            if self.soils and _STRENGTH(soil) == _STRENGTH(self.soils[-1]):
                self.soils[-1] = soil
            else:
                self.soils.append(soil)
                self.first.append(index)
        self.tops = [0.0, *(soil.bottom for soil in self.soils[:-1])]
        self._cohesions: dict[tuple[tuple[bool, ...], int], Singles] = {}

    @cached_property
    def _nodes(self) -> list[Array]:
        given = np.asarray(self.profile.depth, float)
        after = np.searchsorted(given, _LADDER).clip(1, len(given) - 1)
        gap = np.minimum(np.abs(given[after] - _LADDER), np.abs(_LADDER - given[after - 1]))
        depth = np.union1d(given, _LADDER[gap > 0.6 * np.gradient(_LADDER)])
        ends = [*self.tops[1:], 2 * max(depth[-1], self.tops[-1])]
        return [
            np.concatenate([[top], depth[(depth > top + 1e-6) & (depth < end - 1e-6)], [end]])
            for top, end in zip(self.tops, ends, strict=True)
        ]

    @cached_property
    def depth(self) -> Array:
        """The depth [m] of each node."""
        return np.concatenate(self._nodes)

    @cached_property
    def owner(self) -> np.typing.NDArray[np.intp]:
        """The index among `soils` of each node."""
        return np.repeat(np.arange(len(self.soils)), [len(nodes) for nodes in self._nodes])

    @cached_property
    def head(self) -> Singles:
        """The pressure head [m] by node and row."""
        return heads_by_node(self.profile, self.depth)

    def kinds(self, drained: bool) -> tuple[bool, ...]:
        """Whether each soil is frictional in an analysis."""
        return tuple(is_drained(soil, drained) for soil in self.soils)

    def cohesion(self, drained: bool, last: int) -> Singles:
        """c′ + ψ·S^κ·tan φ′ or cu [kPa] by node and row, in ground where the soil `last` goes on for ever."""
        key = self.kinds(drained)[: last + 1], last
        if key not in self._cohesions:
            found, ends = np.empty_like(self.head), np.searchsorted(self.owner, [*range(last + 1), math.inf])
            for soil, frictional, top, end in zip(self.soils, key[0], ends, ends[1:], strict=False):
                if frictional:
                    law = partial(drained_cohesion, soil, options=self.options)
                    Lookup(law, self.options.max_suction)(self.head[top:end], found[top:end])
                else:
                    depth, head = self.depth[top:end], self.head[top:end]
                    found[top:end] = Element.by_node(soil, self.options, self.layers, depth, head).strength
            self._cohesions[key] = found
        return self._cohesions[key]
