"""The one list of checks. A new one is a function, and a line in `CHECKS` or in `GROUP_CHECKS`.

A function may give one check several times, each `caused_by` another combination or neighbour. The worst then counts.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from capacity._loads import stability
from capacity._loads.approaches import CHARACTERISTIC, EQUILIBRIUM
from capacity._loads.combinations import combinations
from capacity._movement.total import differentials
from capacity._units import Array
from capacity._verdict.behaviour import Behaviour, Placed, worst
from capacity._verdict.terms import Check, Criteria, Potential, Rarity
from capacity._working import BLANK

STABLE = 1.5  # the factor of safety against sliding and overturning, where no design approach is asked for
_OF_CAPACITY = Rarity(of_capacity=True)
_WETTED = Potential(
    "Wetting the clay, as felling a tree or paving a garden does, would lift the base by up to {value}, against "
    "{limit} allowed.",
    "Found it deeper, or design the structure for that and give it as `design.allowable_heave`.",
)
_ESTIMATED = Potential(
    "With a cautious estimate of how far its clay consolidates, it settles by {value}, against {limit} allowed.",
    "An oedometer test gives the clay's `compressibility`, or its `compression_index`.",
)


def bearing(behaviour: Behaviour, criteria: Criteria) -> Iterator[Check]:
    """The governing capacity over the gross pressure, in the worst characteristic combination."""
    pressure, capacity = worst((each.load.pressure, each.resistance) for each in behaviour.loadings[CHARACTERISTIC])
    safety, needed, counted = capacity / pressure, criteria.factor_of_safety, behaviour.record.counted
    yield Check(
        "bearing",
        safety,
        needed,
        "",
        counted,
        at_least=True,
        gives_way=needed,
        rarity=_OF_CAPACITY,
        head="Factor of safety",
    )


def settlement(behaviour: Behaviour, criteria: Criteria) -> Iterator[Check]:
    """All the movement so far. It has no finite value once the footing has failed."""
    movement = behaviour.movement
    if np.isnan(movement.elastic[0]):
        return
    total, limit = 1000 * total_settlement(behaviour), 1000 * criteria.settlement
    check = Check("settlement", total, limit, "mm", movement.counted, rarity=_accumulating(behaviour))
    on_estimate = 1 < check.greatest < np.inf and movement.as_tested.total[-1] <= criteria.settlement
    yield replace(check, potential=_ESTIMATED) if on_estimate else check


def _accumulating(behaviour: Behaviour) -> Rarity:
    """In mm. A footing that stands long enough to meet the rare wet year meets the rare dry one too."""
    movement = behaviour.movement
    parts = [movement.elastic + movement.consolidation]
    if movement.shrink_swell is not None:
        parts.append(movement.seasons * movement.shrink_swell)
    total = 1000 * float(movement.total[-1])
    return Rarity(drought=movement.shrink_swell is not None, parts=tuple(1000 * part for part in parts), total=total)


def total_settlement(behaviour: Behaviour) -> Array:
    """In m, by row."""
    return np.where(np.maximum.accumulate(behaviour.failed), np.inf, behaviour.movement.total)


def heave(behaviour: Behaviour, criteria: Criteria) -> Iterator[Check]:
    """How far the base would rise if the ground were wetted, which the weather alone may never bring."""
    if behaviour.movement.shrink_swell is not None:
        rise = 1000 * behaviour.movement.potential_heave
        limit, counted = 1000 * criteria.heave, behaviour.record.counted
        yield Check(
            "heave",
            rise,
            limit,
            "mm",
            counted,
            potential=_WETTED,
            rarity=Rarity(drought=True),
            title="heave on wetting",
            head="Heave if wetted",
        )


def design_bearing(behaviour: Behaviour, criteria: Criteria) -> Iterator[Check]:
    """The design pressure against the design resistance, in each approach's worst combination."""
    for partial in behaviour.record.options.partials:
        pressure, resistance = worst((each.load.pressure, each.resistance) for each in behaviour.loadings[partial])
        yield Check(
            "design_bearing",
            pressure,
            resistance,
            "kPa",
            behaviour.record.counted,
            partial.name,
            rarity=_OF_CAPACITY,
            title="factored bearing",
        )


def sliding(behaviour: Behaviour, criteria: Criteria) -> Iterator[Check]:
    """The horizontal load against the base's grip, in each approach or else by a factor of safety."""
    options, counted = behaviour.record.options, behaviour.record.counted
    for partial in (options.partials or [CHARACTERISTIC]) if behaviour.case.horizontal else ():
        pushed = (load for load in combinations(behaviour.footing, partial) if load.horizontal)
        push, grip = worst(behaviour.sliding(load, partial) for load in pushed)
        if partial == CHARACTERISTIC:
            yield Check("sliding", grip / push, STABLE, "", counted, at_least=True, gives_way=STABLE)
        else:
            yield Check("sliding", push, grip, _per_length("kN", behaviour), counted, partial.name)


def overturning(behaviour: Behaviour, criteria: Criteria) -> Iterator[Check]:
    """The moments about the base's edge, with the factors for equilibrium or else by a factor of safety."""
    factored, counted = bool(behaviour.record.options.approaches), behaviour.record.counted
    if moments := stability.overturning(
        behaviour.footing, behaviour.pore_pressure, EQUILIBRIUM if factored else CHARACTERISTIC, BLANK
    ):
        tips, holds = moments
        if factored:
            yield Check("overturning", tips, holds, _per_length("kN·m", behaviour), counted)
        else:
            yield Check("overturning", holds / tips, STABLE, "", counted, at_least=True, gives_way=STABLE)


def uplift(behaviour: Behaviour, criteria: Criteria) -> Iterator[Check]:
    """The water's pressure under a base that is light enough to float, against what always holds it down."""
    if stability.may_float(behaviour.footing):
        holds = np.full_like(behaviour.pore_pressure, stability.holding_pressure(behaviour.footing))
        afloat = 1 / EQUILIBRIUM.permanent_favourable
        yield Check("uplift", behaviour.pore_pressure, holds, "kPa", behaviour.record.counted, gives_way=afloat)


def _per_length(unit: str, behaviour: Behaviour) -> str:
    """A strip's forces are for a metre of its length."""
    return f"{unit}/m" if behaviour.footing.shape == "strip" else unit


def differential_settlement(footings: Sequence[Placed], criteria: Criteria) -> Iterator[tuple[str, Check]]:
    """Each footing's greatest difference in settlement from any other."""
    behaviours = [behaviour for footing in footings for behaviour in footing.grounds.values()]
    if not criteria.differential or len(footings) < 2 or any(np.isnan(b.movement.elastic[0]) for b in behaviours):
        return
    limit, counted = 1000 * criteria.differential, behaviours[0].record.counted
    for footing, apart in zip(footings, differences(footings), strict=True):
        yield footing.name, Check("differential_settlement", 1000 * apart, limit, "mm", counted, head="Differential")


def differences(footings: Sequence[Placed]) -> list[Array]:
    """Each footing's greatest difference in settlement [m] from any other, by row. Infinite once one has failed."""
    behaviours = [(footing, behaviour) for footing in footings for behaviour in footing.grounds.values()]
    failed = np.maximum.accumulate(np.any([behaviour.failed for _, behaviour in behaviours], axis=0))
    from_any = differentials([behaviour.movement for _, behaviour in behaviours])
    apart = {footing.name: found for (footing, _), found in zip(behaviours, from_any, strict=True)}
    for footing in footings:
        if len(footing.grounds) > 1:  # it is set beside the other footings, and not beside itself on another ground
            others = [behaviour.movement for other, behaviour in behaviours if other is not footing]
            by_ground = [differentials([own.movement, *others])[0] for own in footing.grounds.values()]
            apart[footing.name] = np.max(by_ground, axis=0)
    return [np.where(failed, np.inf, apart[footing.name]) for footing in footings]


CHECKS: tuple[Callable[[Behaviour, Criteria], Iterator[Check]], ...] = (
    bearing,
    settlement,
    heave,
    design_bearing,
    sliding,
    overturning,
    uplift,
)
GROUP_CHECKS: tuple[Callable[[Sequence[Placed], Criteria], Iterator[tuple[str, Check]]], ...] = (
    differential_settlement,
)
