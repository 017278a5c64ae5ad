"""The ground under one base, in effective or in total stress, over a block of rows.

Any mechanism's load is the overburden at the base, plus the sum over depth of its shear times the strength
c + σ′v·tan φ. The work of lifting the soil is in that σ′v, for what shears with friction must dilate.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self, TypeVar

import numpy as np

from capacity._bearing.limit.pricing import resistance
from capacity._bearing.limit.strengths import Strengths
from capacity._ground.layers import layer_under, slices, weight_between
from capacity._ground.lookup import Singles
from capacity._ground.soil import Soil
from capacity._loads.approaches import Partial
from capacity._loads.footing import Footing
from capacity._options import Options
from capacity._units import WATER, Array

_FILM = 0.01  # m

Values = TypeVar("Values", Array, Singles)


class Shape(NamedTuple):
    """A strip or a circle that stands for a `share` of a footing, and its width [m]."""

    share: float
    circle: bool
    width: float


class Setting(NamedTuple):
    """All that the strength under a base at `depth` [m] depends on, but the ground. Footings of any width share it.

    `cohesion`, `friction` and `undrained` are the partial factors. `embedded` is the width [m] that the depth factors
    go by, or zero if there are none. If `alone`, the founding soil goes on for ever in place of any below it.
    """

    depth: float
    drained: bool
    cohesion: float
    friction: float
    undrained: float
    embedded: float
    alone: bool = False

    @classmethod
    def of(cls, footing: Footing, partial: Partial, drained: bool, options: Options) -> Self:
        embedded = footing.width if options.depth_factors and footing.depth else 0.0
        factors = float(partial.cohesion), float(partial.friction), float(partial.undrained)
        return cls(float(footing.depth), bool(drained), *factors, float(embedded))


def shapes(footing: Footing) -> list[Shape]:
    """A pad is the circle of its area, and a rectangle lies between the pad and the strip of its width."""
    width, ratio, area = footing.effective
    both = Shape(ratio, True, math.sqrt(4 * area * ratio / math.pi)), Shape(1 - ratio, False, width)
    return sorted((shape for shape in both if shape.share > 0), reverse=True)


def mobilised(soil: Soil, frictional: bool, options: Options, partial: Partial | Setting) -> tuple[float, float]:
    """The share of a soil's cohesion that counts, and its tan φ."""
    if not frictional:
        return 1 / partial.undrained, 0.0
    phi = math.radians(soil.require("friction_angle"))
    share = 2 / 3 if options.local_shear else 1.0
    if soil.dilation_angle is not None and (psi := math.radians(soil.dilation_angle)) < phi:
        share *= math.cos(psi) * math.cos(phi) / (1 - math.sin(psi) * math.sin(phi))  # Davis, as the elements have it
    return share / partial.cohesion, share / partial.friction * math.tan(options.friction_factor * phi)


@dataclass(frozen=True)
class Analysis:
    """The strength at the nodes from just above a base down."""

    strengths: Strengths
    setting: Setting

    @cached_property
    def last(self) -> int:
        """The soil that goes on for ever."""
        soils = self.strengths.soils
        return layer_under(soils, self.setting.depth) if self.setting.alone else len(soils) - 1

    @cached_property
    def soils(self) -> Array:
        """By soil: the share of its cohesion, its tan φ and its unit weight."""
        ground = self.strengths
        pairs = list(zip(ground.soils, ground.kinds(self.setting.drained), strict=True))[: self.last + 1]
        return np.array([(*mobilised(*pair, ground.options, self.setting), pair[0].unit_weight) for pair in pairs])

    @cached_property
    def overburden(self) -> float:
        """σv [kPa] at the base."""
        return weight_between(self.strengths.soils, 0.0, self.setting.depth)

    @cached_property
    def surcharge(self) -> Array:
        """σ′v [kPa] at the base. Ponded water adds as much to σv as to the pore pressure, and is left out of both."""
        profile = self.strengths.profile
        head = profile.head_at(self.setting.depth) - np.maximum(profile.head[:, 0], 0)
        return np.asarray(np.maximum(self.overburden - WATER * np.maximum(head, 0), 0))

    @cached_property
    def depth_factors(self) -> tuple[float, float]:
        """Hansen's, on the cohesion and on the surcharge; the second is the mean over one width below the base."""
        if not self.setting.embedded:
            return 1.0, 1.0
        base, width = self.setting.depth, self.setting.embedded
        k, gain = base / width if base <= width else math.atan(base / width), 0.0
        for index, top, bottom in slices(self.strengths.soils[: self.last + 1], base, base + width):
            slope = self.soils[index, 1]
            gain += 2 * slope * (1 - slope / math.hypot(1, slope)) ** 2 * (bottom - top) / width
        return 1 + 0.4 * k, 1 + gain * k

    @cached_property
    def base(self) -> Array:
        """The pressure [kPa] that ground with no strength would carry."""
        total = 0.0 if self.setting.drained else self.overburden - self.surcharge
        return np.asarray(self.depth_factors[1] * self.surcharge + total)

    @cached_property
    def nodes(self) -> slice:
        depth = self.strengths.depth
        return slice(min(int(np.searchsorted(depth, self.setting.depth, "right")), len(depth) - 1) - 1, None)

    @cached_property
    def below(self) -> Array:
        """The depth [m] of each node below the base."""
        return np.asarray(self.strengths.depth[self.nodes] - self.setting.depth)

    @cached_property
    def slope(self) -> Array:
        """tan φ at each node."""
        slope: Array = self.soils[np.minimum(self.strengths.owner[self.nodes], self.last), 1]
        return self._faded(slope)

    def _faded(self, values: Values) -> Values:
        """A film of soil fades into the soil below as it thins, or else the load would jump when it vanished."""
        owner = self.strengths.owner[self.nodes]
        thickness = np.diff(np.maximum(self.strengths.tops, self.setting.depth))[: self.last]
        for soil in np.flatnonzero(thickness < _FILM)[::-1]:
            if soil >= owner[0]:
                under, present = values[np.searchsorted(owner, soil + 1)], 1 - (1 - thickness[soil] / _FILM) ** 2
                values[owner == soil] = under + present * (values[owner == soil] - under)
        return values

    def strength(self, rows: slice = slice(None), *, friction: bool = True) -> Singles:
        """c + σ′v·tan φ [kPa] by node and row, or c alone."""
        ground, (for_c, for_q) = self.strengths, self.depth_factors
        soil = self.soils[np.minimum(ground.owner[self.nodes], self.last)] * (for_c, float(friction), 1)
        c, head = (
            np.ascontiguousarray(each[self.nodes, rows])
            for each in (ground.cohesion(self.setting.drained, self.last), ground.head)
        )
        depth, base = ground.depth[self.nodes], self.setting.depth
        return self._faded(resistance(c, head, depth, soil.T.copy(), base, self.surcharge[rows], for_q - 1))
