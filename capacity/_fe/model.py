"""From layers, a footing and a suction profile to the finite-element problem, and back to a gross pressure."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from capacity._bearing.case import Case
from capacity._fe.loading import Deposit, Response, push
from capacity._fe.material import Material
from capacity._fe.mesh import Geometry
from capacity._ground.governing import Element
from capacity._ground.layers import overburden
from capacity._ground.profile import Profile
from capacity._ground.properties import drained_cohesion, is_drained
from capacity._ground.soil import Soil
from capacity._loads.footing import Footing
from capacity._options import Options
from capacity._units import WATER, Array

__all__ = ["Settings", "geometry", "is_drained", "stress_settlement"]

# L/B. Beyond it a circle of equal area is so much wider than the footing that it can double a sand's capacity.
_LONGEST_PAD = 2.0
_MOST_POISSON = 0.499


@dataclass(frozen=True)
class Settings:
    """With `average`, the zone's representative suction acts at every depth. `limit` [m] ends a curve early."""

    average: bool = False
    refinement: float = 1.0
    limit: float = math.inf


def geometry(footing: Footing) -> Geometry:
    """The circle of the footing's effective area, or for a long footing the strip of its effective width."""
    width, ratio, area = footing.effective
    circular = ratio * _LONGEST_PAD > 1 - 1e-9
    return Geometry(
        math.sqrt(4 * area / math.pi) if circular else width, footing.depth, circular, footing.base == "rough"
    )


def stress_settlement(
    layers: Sequence[Soil], footing: Footing, profile: Profile, options: Options, settings: Settings, *, drained: bool
) -> Response:
    """The curve for a profile of one row. Its pressure is gross, from the overburden: effective if `drained`."""
    case = Case.of(layers, footing, profile, options)
    ends = np.array([layer.bottom for layer in layers[:-1]])

    def suction(depth: Array) -> Array:
        if settings.average:
            return np.full_like(depth, case.zone.suction[0])
        return np.clip(-WATER * _head(profile, depth), 0, options.max_suction)

    def material(depth: Array) -> Material:
        index, fields = np.searchsorted(ends, depth), np.empty((5, len(depth)))
        for each in np.unique(index):
            here = depth[index == each]
            stress = _effective_stress(layers, profile, here)
            fields[:, index == each] = _properties(layers[each], suction(here), stress, options, drained)
        return Material(*fields)

    ground = Deposit(material, partial(_effective_stress, layers, profile), ends)
    response = push(geometry(footing), ground, refinement=settings.refinement, limit=settings.limit)
    return replace(response, pressure=response.pressure + (case.surcharge[0] if drained else case.overburden))


def _head(profile: Profile, depth: Array) -> Array:
    head: Array = np.interp(depth, profile.depth, profile.head[0]) + np.maximum(depth - profile.depth[-1], 0)
    return head


def _effective_stress(layers: Sequence[Soil], profile: Profile, depth: Array) -> Array:
    """Vertical [kPa]. Suction acts through the cohesion alone, and Tresca soil is indifferent to the pore pressure."""
    water = WATER * np.maximum(_head(profile, depth) - max(profile.head[0, 0], 0), 0)
    stress: Array = np.maximum(overburden(layers, depth) - water, 0)
    return stress


def _properties(soil: Soil, suction: Array, stress: Array, options: Options, drained: bool) -> Array:
    """The fields of `Material`, in its order."""
    element = Element.at(soil, options, stress, suction)
    if is_drained(soil, drained):
        friction = soil.require("friction_angle")
        dilation = friction if soil.dilation_angle is None else soil.dilation_angle
        cohesion, usual = drained_cohesion(soil, suction, options), np.full_like(suction, 0.3)
    else:
        friction = dilation = 0.0
        cohesion, usual = element.strength, np.where(suction > 0, 0.1, 0.45)
    poisson = usual if soil.poisson is None else min(soil.poisson, _MOST_POISSON)
    fields = element.modulus, poisson, cohesion, np.radians(friction), np.radians(dilation)
    return np.array(np.broadcast_arrays(*fields))
