"""Capacity and settlement of one footing through a record of pressure-head profiles."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from capacity._bearing.case import Flags
from capacity._ground.layers import slices
from capacity._ground.lookup import heads_by_node
from capacity._ground.soil import Soil
from capacity._loads.combinations import combinations
from capacity._loads.footing import Footing
from capacity._movement.closed_form import elastic_settlement
from capacity._options import Options
from capacity._units import TOUCHING, WATER, Array, Mask
from capacity._verdict.behaviour import Behaviour
from capacity._verdict.checks import total_settlement
from capacity._verdict.conventional import softens_as_fill
from capacity._verdict.record import Record
from capacity._verdict.standing import sliding
from capacity._verdict.terms import Criteria
from capacity._working import BLANK

_PLASTIC = 20.0  # the plasticity index from which a clay's shrinking matters
_FULLY_SWOLLEN = 10.0  # kPa


@dataclass(frozen=True)
class Assessment:
    """One footing's results, each array over the record's rows. Stresses in kPa; movements in m, down positive.

    Capacities are gross and characteristic. `capacity` is by published method, `profile_capacity` is the collapse load
    of the whole profile, and the `governing_` values are the lowest of them all. `layer` is the index of the layer that
    sets each. `pressure` acts on the effective area, and the `saturated_` values have the water table at the surface.

    `settlement` is the published elastic one, and `total_settlement` all the movement so far. Each is infinite where
    the footing fails, and otherwise NaN for want of a modulus. `shrink_swell` is shrinkage since the first row, if any
    layer has an index. `design_pressure` over `design_resistance` is the utilisation in each approach's worst
    combination. `flags`, and `method_flags` by method, hold the doubts that arise, with the rows in which they do;
    `FLAGS` has their meanings.

    `uneven_capacity` and `deep_capacity` are the governing capacity, and `deep_settlement` is the elastic settlement
    of the whole profile.
    """

    suction: Array
    pressure: float
    capacity: dict[str, Array]
    saturated_capacity: dict[str, float]
    layer: dict[str, NDArray[np.int16]]
    governing_capacity: Array
    governing_layer: NDArray[np.int16]
    settlement: Array
    saturated_settlement: float
    shrink_swell: Array | None
    design_pressure: dict[str, float]
    design_resistance: dict[str, Array]
    flags: dict[str, Mask]
    method_flags: dict[str, dict[str, Mask]]
    uneven_capacity: Array
    deep_capacity: Array
    deep_settlement: Array
    profile_capacity: Array = field(default_factory=lambda: np.empty(0))
    total_settlement: Array = field(default_factory=lambda: np.empty(0))


def assess(
    layers: Sequence[Soil], footing: Footing, depth: ArrayLike, pressure_head: ArrayLike, options: Options | None = None
) -> Assessment:
    """Assess a footing for each row of `pressure_head` [m; row, depth], which is linear between the nodes `depth` [m].

    `layers` run from the surface down. Collapse on wetting is from the mean of the first 365 rows, unless a layer has a
    `tested_suction`. Raises ValueError if a layer lacks a value that a method needs, or if the profile does not run
    from the surface to the bottom of the influence zone.
    """
    return assessment(Behaviour(Record.of(layers, depth, pressure_head, options or Options()), footing))


def assessment(behaviour: Behaviour) -> Assessment:
    """A footing's behaviour as its results, with every flag."""
    places, rows, names = (
        np.array(behaviour.record.places, np.int16),
        len(behaviour.governing),
        behaviour.foundations[0].methods,
    )
    fails = behaviour.case.pressure >= behaviour.governing
    profile, through = np.full(rows, np.nan), np.full(rows, behaviour.case.layer)
    if behaviour.record.options.profile:
        profile = behaviour.capacities(lambda each: each.collapse and each.collapse.capacity)
        through = behaviour.capacities(lambda each: each.collapse and each.collapse.layer)
    baseline = {
        name: float(each.capacity[0]) for name, each in behaviour.saturated.foundations[0].resistance.methods.items()
    }
    slides = np.any([check.utilisation > 1 for check in sliding(behaviour, Criteria())], axis=0)
    capacity, layer, doubts, averaged = {}, {}, {}, []
    for name in names:
        bearings = [each.resistance.methods[name] for each in behaviour.foundations]
        capacity[name] = np.concatenate([each.capacity for each in bearings])
        averaged.append(np.concatenate([each.governing for each in bearings]))
        raised = _joined([(each.flags, len(each.capacity)) for each in bearings])
        layer[name] = places[np.where(raised.get("lower_layer_governs", False), through, behaviour.case.layer)]
        raised["gain_beyond_tests"] = capacity[name] > 10 * baseline[name]
        doubts[name] = raised | {"slides": slides}
    unsafe = {"average_unsafe": profile < 0.9 * np.min(averaged, axis=0)}
    settlement, flags = _published_settlement(behaviour)
    pressures, resistances = _design_values(behaviour)
    return Assessment(
        suction=behaviour.rows(lambda each: each.case.zone.suction),
        pressure=behaviour.case.pressure,
        capacity=capacity,
        saturated_capacity=baseline,
        layer=layer,
        governing_capacity=behaviour.governing,
        governing_layer=places[behaviour.capacities(lambda each: each.layer)],
        settlement=settlement,
        saturated_settlement=float(_published_settlement(behaviour.saturated)[0][0]),
        shrink_swell=behaviour.movement.shrink_swell,
        design_pressure=pressures,
        design_resistance=resistances,
        flags=_raised(flags | _joined([({"bearing_failure": behaviour.failed, **_footing_flags(behaviour)}, rows)])),
        method_flags={name: _raised(raised | unsafe) for name, raised in doubts.items()},
        uneven_capacity=behaviour.governing,
        deep_capacity=behaviour.governing,
        deep_settlement=np.where(fails, np.inf, behaviour.movement.elastic),
        profile_capacity=profile,
        total_settlement=total_settlement(behaviour),
    )


def _published_settlement(behaviour: Behaviour) -> tuple[Array, dict[str, Mask]]:
    blocks = zip(behaviour.foundations, behaviour.record.blocks, strict=True)
    parts = [elastic_settlement(each.layers, each.case, profile, BLANK) for each, (profile, _) in blocks]
    elastic = np.concatenate([values for values, _ in parts])
    flags = _joined([(flags, len(values)) for values, flags in parts])
    return np.where(behaviour.case.pressure >= behaviour.governing, np.inf, elastic), flags


def _design_values(behaviour: Behaviour) -> tuple[dict[str, float], dict[str, Array]]:
    """One pressure for each approach, that of the combination that is worst in saturated ground, and its resistance.

    In a row where another combination is worse, the resistance is scaled down to give that one's utilisation.
    """
    pressures, resistances = {}, {}
    for partial in behaviour.record.options.partials:
        chosen = behaviour.saturated.worst_loading(partial, 0)
        pressures[partial.name] = pressure = chosen.load.pressure
        scaled = [each.resistance * (pressure / each.load.pressure) for each in behaviour.loadings[partial]]
        resistances[partial.name] = np.min(scaled, axis=0)
    return pressures, resistances


def _footing_flags(behaviour: Behaviour) -> Flags:
    footing, layers, options = behaviour.footing, behaviour.record.layers, behaviour.record.options
    return {
        "suction_capped": behaviour.rows(lambda each: each.case.zone.span.exceeds(options.max_suction)),
        "origin_not_given": softens_as_fill(behaviour),
        "friction_raised": options.friction_factor > 1
        and footing.width >= 0.3
        and bool(behaviour.case.soil.friction_angle),
        "shrink_swell_not_assessed": _lacks_an_index(behaviour),
        "deep_layer_not_checked": any(
            not s.has_strength or s.modulus is None for s in layers[behaviour.case.layer + 1 :]
        ),
        "load_outside_core": behaviour.case.footing.lifts
        or (bool(footing.loads) and any(load.footing.lifts for load in combinations(footing))),
        "small_footing": footing.width < 0.3,
        "not_shallow": footing.depth > 3 * footing.width + TOUCHING,
    }


def _lacks_an_index(behaviour: Behaviour) -> bool:
    """Whether a plastic clay with no shrink–swell index lies beneath the base, and ever dries."""
    record = behaviour.record
    for index, top, bottom in slices(record.layers, behaviour.footing.depth, record.layers[-1].bottom):
        soil = record.layers[index]
        if soil.plasticity_index >= _PLASTIC and soil.shrink_swell_index is None:
            heads = (heads_by_node(each, np.linspace(top, bottom, 9)) for each in (record.profile, record.natural))
            if any(-WATER * head.min() > _FULLY_SWOLLEN for head in heads):
                return True
    return False


def _joined(blocks: Sequence[tuple[Flags, int]]) -> dict[str, Mask]:
    """The flags of consecutive blocks, each with its number of rows, as those of the whole record."""
    return {name: np.concatenate([np.full(rows, flags[name]) for flags, rows in blocks]) for name in blocks[0][0]}


def _raised(flags: dict[str, Mask]) -> dict[str, Mask]:
    return {name: rows for name, rows in flags.items() if rows.any()}
