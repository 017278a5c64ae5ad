"""Movement that the checks cannot see, for want of a test or of the weather to bring it."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from capacity._ground.layers import slices
from capacity._ground.lookup import heads_by_node
from capacity._ground.soil import Soil
from capacity._movement.collapse import natural_saturation
from capacity._movement.depths import Depths, middles, net_pressure
from capacity._movement.half_space import reach, stress_share
from capacity._units import FINE, WATER
from capacity._verdict.behaviour import Behaviour
from capacity._verdict.terms import Check, Criteria, Reason, Weight
from capacity._words import Quantity, Words

_PLASTIC = 20.0  # the plasticity index from which a clay's shrinking matters
_LIGHT = 17.0  # kN/m³; loess and loose silty fill weigh no more
_SOFT = 1.5e-3  # 1/kPa; the mv of the softest inorganic clays
_FULLY_SWOLLEN = 10.0  # kPa

Checks = Sequence[Check]


def in_reach(behaviour: Behaviour) -> list[tuple[Soil, float, float]]:
    """Each layer's part between the base and the footing's reach."""
    layers = behaviour.record.layers
    return [(layers[index], top, end) for index, top, end in slices(layers, behaviour.footing.depth, behaviour.reach)]


def lacks_an_index(behaviour: Behaviour) -> bool:
    """Whether a plastic clay with no shrink–swell index lies beneath the base, and ever dries."""
    record = behaviour.record
    for index, top, bottom in slices(record.layers, behaviour.footing.depth, record.layers[-1].bottom):
        soil = record.layers[index]
        if soil.plasticity_index >= _PLASTIC and soil.shrink_swell_index is None:
            heads = (heads_by_node(each, np.linspace(top, bottom, 9)) for each in (record.profile, record.natural))
            if any(-WATER * head.min() > _FULLY_SWOLLEN for head in heads):
                return True
    return False


def collapse(behaviour: Behaviour, checks: Checks, criteria: Criteria) -> Iterator[Reason]:
    layers = behaviour.record.layers
    for index, top, bottom in slices(
        layers, behaviour.footing.depth, layers[-1].bottom
    ):  # its own weight is load enough
        soil = layers[index]
        # A sand has all but drained at 30 kPa, and a silt has not.
        silty = soil.plasticity_index < _PLASTIC and (soil.plasticity_index > 0 or soil.residual_suction > 30)
        if silty and soil.unit_weight <= _LIGHT and soil.collapse_potential is None:
            part = Depths(0, soil, np.linspace(top, bottom, 5), endless=False)
            if (natural_saturation(part, behaviour.record.natural) < 1).any():
                problem = (
                    f"The light silt of {soil.name} lies above the water table, and may collapse when it is wetted."
                )
                cure = "An oedometer test flooded under 200 kPa gives its `collapse_potential`."
                yield Reason("collapse_unknown", problem, weight=Weight.WITHHOLDS, cure=cure)
    if behaviour.movement.flooded and behaviour.movement.if_wetted > criteria.settlement:
        problem = Words(
            "A leak or a flood that wetted all the ground would take the settlement to {wetted}, against "
            "{limit} allowed.",
            wetted=Quantity(1000 * behaviour.movement.if_wetted, "mm", 0),
            limit=Quantity(1000 * criteria.settlement, "mm"),
        )
        cure = "Compact or replace the soil, or found below it, and give the new `collapse_potential`."
        yield Reason("collapse_if_flooded", problem, weight=Weight.WITHHOLDS, cure=cure)


def soft_clay(behaviour: Behaviour, checks: Checks, criteria: Criteria) -> Iterator[Reason]:
    layers, footing = behaviour.record.layers, behaviour.footing
    net = net_pressure(layers, footing)
    for index, top, bottom in slices(layers, footing.depth, max(layers[-1].bottom, reach(footing))) if net else ():
        soil = layers[index]
        if soil.plasticity_index < FINE or soil.consolidates:
            continue
        limit = 40.0 if soil.plasticity_index >= 15 else 20.0  # kPa; a lean soil has less to consolidate
        if (soil.undrained_strength or (soil.modulus or math.inf) / 100) >= limit:
            continue
        depths = middles(np.linspace(top, bottom, 21))
        at_most = _SOFT * net * stress_share(footing, depths - footing.depth).mean() * (bottom - top)
        if top < reach(footing) or behaviour.movement.total[-1] + at_most > criteria.settlement:
            problem = f"The soft clay of {soil.name} will consolidate, by an unknown amount."
            cure = "An oedometer test gives its `compressibility`, or its `compression_index`."
            yield Reason("consolidation_unknown", problem, weight=Weight.WITHHOLDS, cure=cure)
