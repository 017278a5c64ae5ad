"""Settlement that the checks cannot see, for want of an oedometer: soft clay, peat, and soil that collapses."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from capacity._ground.soil import Soil
from capacity._movement.collapse import loaded_share, natural_saturation
from capacity._movement.consolidation import CONSTRAINED, SOFT, estimated_share
from capacity._movement.depths import Depths
from capacity._units import FINE, WATER, Array, Mask
from capacity._verdict.behaviour import Behaviour
from capacity._verdict.terms import Check, Criteria, Reason, Weight
from capacity._words import Quantity, Words

_SOFTEST_CLAY, _PEAT = 1.5e-3, 3e-3  # 1/kPa; the mv of the softest inorganic clays, and of a soft peat
_ORGANIC = 14.0  # kN/m³; no mineral soil is lighter, but for the driest loess
_LEAN = 15.0  # the plasticity index under which a soil has little to consolidate, unless it is very soft
_CLAYEY = 20.0  # the plasticity index from which a soil swells, and does not collapse
_DRAINED = 30.0  # kPa; a sand has all but drained at this suction, and a silt has not
_LIGHT = 17.0  # kN/m³, in bulk: a silt of no more is open unless it is all but saturated
_OPEN, _MOIST = 15.5, 0.75  # kN/m³ dry, and the saturation up to which so light a silt may collapse
_SAMPLING = 0.05  # m
_FRINGE = 1.5  # m above the water table, to which capillarity keeps a silt wet
_SEVERE = 0.1  # a collapse potential that few soils pass (Jennings & Knight 1975)


def consolidation(behaviour: Behaviour, checks: Sequence[Check], criteria: Criteria) -> Iterator[Reason]:
    """Soft clay or peat with no oedometer, which is in reach of a lasting load or could by itself be too much."""
    record, stress = behaviour.record, behaviour.stress
    is_wet = record.highest_water < behaviour.reach
    at_most = record.compression.supposing(stress, partial(_supposed_compressibility, is_wet=is_wet))
    too_much = behaviour.movement.total[-1] + sum(at_most.values()) > criteria.settlement
    near = [soil for soil, _, _ in behaviour.in_reach] if record.options.load_duration is None else []
    for index, settlement in at_most.items():
        soil = record.layers[index]
        if settlement > 0 and (too_much or (soil in near and _severe_compressibility(soil))):
            kind = "peat, by its weight," if _is_peat(soil) else "soft clay,"
            problem = f"The soil of {soil.name} is {kind} and will consolidate by an unknown amount."
            cure = "An oedometer test gives its `compressibility`, or its `compression_index`."
            yield Reason("consolidation_unknown", problem, weight=Weight.WITHHOLDS, cure=cure)


def _is_peat(soil: Soil) -> bool:
    return soil.unit_weight < _ORGANIC and soil.collapse_potential is None


def _supposed_compressibility(soil: Soil, *, is_wet: bool) -> float | None:
    """The mv [1/kPa] that untested ground may have. It `is_wet` if the water table is in the footing's reach.

    A lean clay of 20 to 40 kPa takes the estimate of a firm one. Fill that lies dry does not, for its strength is that
    of a flooded sample and no sign that it is soft in the ground.
    """
    if severe := _severe_compressibility(soil):
        return severe
    strength = soil.undrained_strength or SOFT
    if soil.consolidates or soil.plasticity_index < FINE or strength >= SOFT:
        return None
    return (1 - estimated_share(soil)) / (CONSTRAINED * strength) if is_wet or soil.origin == "natural" else None


def _severe_compressibility(soil: Soil) -> float | None:
    if soil.consolidates:
        return None
    if _is_peat(soil):
        return _PEAT
    strength = soil.undrained_strength or (soil.modulus or math.inf) / 100
    is_soft = soil.plasticity_index >= FINE and strength < (SOFT if soil.plasticity_index >= _LEAN else SOFT / 2)
    return _SOFTEST_CLAY if is_soft else None


def collapse(behaviour: Behaviour, checks: Sequence[Check], criteria: Criteria) -> Iterator[Reason]:
    """Open silt with no test, at any depth, since its own weight is load enough; and tested ground, if all were wet."""
    movement = behaviour.movement
    thickness = _open_thickness(behaviour)
    if movement.if_wetted + _SEVERE * sum(thickness.values()) > criteria.settlement:
        for name in (name for name in thickness if thickness[name]):
            problem = f"The light silt of {name} lies above the water table, and may collapse when it is wetted."
            cure = "An oedometer test flooded under 200 kPa gives its `collapse_potential`."
            yield Reason("collapse_unknown", problem, weight=Weight.WITHHOLDS, cure=cure)
    if movement.flooded and movement.if_wetted > criteria.settlement:
        problem = Words(
            "A leak or a flood that wetted all the ground would take the settlement to {wetted}, against "
            "{limit} allowed.",
            wetted=Quantity(1000 * movement.if_wetted, "mm", 0),
            limit=Quantity(1000 * criteria.settlement, "mm"),
        )
        cure = "Compact or replace the soil, or found below it, and give the new `collapse_potential`."
        yield Reason("collapse_if_flooded", problem, weight=Weight.WITHHOLDS, cure=cure)


def _open_thickness(behaviour: Behaviour) -> dict[str | None, float]:
    """The loaded thickness [m] of untested open silt below the base, by the layers' names, which may repeat.

    It is sampled at depths that take no notice of the layers, so that no split can change it.
    """
    record, thickness = behaviour.record, dict[str | None, float]()
    if not any(map(_is_untested_silt, record.layers)):
        return thickness
    bottom = min(record.layers[-1].bottom, record.highest_water - _FRINGE if record.on_table else math.inf)
    depth = np.arange(behaviour.footing.depth + _SAMPLING / 2, bottom, _SAMPLING)
    places = np.searchsorted([layer.bottom for layer in record.layers], depth)
    for index, soil in enumerate(record.layers):
        if _is_untested_silt(soil) and (here := depth[places == index]).size:
            is_open = _is_open(soil, natural_saturation(Depths(index, soil, here, endless=False), record.natural))
            loaded = _SAMPLING * loaded_share(record.layers, behaviour.stress, here) @ is_open
            thickness[soil.name] = thickness.get(soil.name, 0.0) + float(loaded)
    return thickness


def _is_untested_silt(soil: Soil) -> bool:
    silty = soil.plasticity_index < _CLAYEY and (soil.plasticity_index > 0 or soil.residual_suction > _DRAINED)
    # Were it any heavier, no water that it can hold would leave it light enough when dry.
    may_be_light = soil.unit_weight <= max(_LIGHT, float(_dry_limit(soil, np.array(_MOIST))))
    is_soft_clay = soil.plasticity_index >= _LEAN and (soil.undrained_strength or SOFT) < SOFT
    return silty and may_be_light and not is_soft_clay and soil.collapse_potential is None


def _is_open(soil: Soil, saturation: Array) -> Mask:
    """Where a silt is light and dry enough to collapse, at its natural `saturation`, which is 1 where it is wet."""
    if soil.unit_weight <= _LIGHT:
        return saturation < 1
    return np.asarray((saturation <= _MOIST) & (soil.unit_weight <= _dry_limit(soil, saturation)))


def _dry_limit(soil: Soil, saturation: Array) -> Array:
    """The bulk weight [kN/m³] at this saturation, of a silt that is only just open."""
    return np.asarray(_OPEN + WATER * soil.retention.theta_s * saturation)
