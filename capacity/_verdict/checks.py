"""The one list of checks. A new one is a function, and a line in `CHECKS` or in `GROUP_CHECKS`.

A function may give one check several times, each `caused_by` another combination or neighbour. The worst then counts.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from capacity._loads.approaches import CHARACTERISTIC
from capacity._movement.tilt import rotation_of
from capacity._movement.total import Movement
from capacity._units import Array
from capacity._verdict import neighbours, standing
from capacity._verdict.behaviour import Behaviour, Placed
from capacity._verdict.terms import SLOPE, Check, Criteria, Potential, Rarity
from capacity._working import BLANK

_OF_CAPACITY = Rarity(of_capacity=True)
_WETTED = Potential(
    "Wetting the clay, as felling a tree or paving a garden does, would lift the base by up to {value}, against "
    "{limit} allowed.",
    "Found it deeper, or design the structure for that and give it as `design.allowable_heave`.",
)
_OEDOMETER = "An oedometer test gives the clay's `compressibility`, or its `compression_index`."
_SHRINKAGE = "Found it deeper, or have a shrink–swell test give the clay's `shrink_swell_index`."


def bearing(behaviour: Behaviour, criteria: Criteria) -> Iterator[Check]:
    """The governing capacity over the gross pressure, in the worst characteristic combination."""
    needed, counted = criteria.factor_of_safety, behaviour.record.counted
    for load, capacity in behaviour.loadings[CHARACTERISTIC]:
        safety = capacity / load.pressure
        check = Check(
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
        yield behaviour.under(check, load.name)


def settlement(behaviour: Behaviour, criteria: Criteria) -> Iterator[Check]:
    """All the movement so far, or that day's under a passing load. It has no finite value where the footing failed."""
    movement = behaviour.movement
    if np.isnan(movement.elastic[0]):
        return
    moved = movement.total if movement.seasons else movement.elastic + movement.consolidation + movement.collapse
    total, limit = 1000 * np.where(behaviour.has_failed, np.inf, moved), 1000 * criteria.settlement
    check = Check("settlement", total, limit, "mm", movement.counted, rarity=_accumulating(behaviour))
    on_estimate = 1 < check.greatest < np.inf and movement.as_tested.total[-1] <= criteria.settlement
    if on_estimate:
        check = replace(check, potential=resting_on_estimates([movement], "it settles by"))
    yield behaviour.when_settled(check)


def resting_on_estimates(movements: Sequence[Movement], result: str) -> Potential:
    """What to say of a check that fails only with what is estimated of these movements."""
    doubted = {}
    if any(np.any(each.estimated) for each in movements):
        doubted["consolidates"] = _OEDOMETER
    if any(each.seasons and each.tested_swing is not None for each in movements):
        doubted["shrinks"] = _SHRINKAGE
    problem = f"With a cautious estimate of how far its clay {' and '.join(doubted)}, {result} "
    return Potential(problem + "{value}, against {limit} allowed.", " ".join(doubted.values()))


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
    if behaviour.movement.shrink_swell is not None and behaviour.movement.seasons:
        rise = 1000 * behaviour.movement.seasons * behaviour.movement.potential_heave
        limit, counted = 1000 * criteria.heave, behaviour.record.counted
        check = Check(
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
        yield behaviour.when_settled(check)


def design_bearing(behaviour: Behaviour, criteria: Criteria) -> Iterator[Check]:
    """The design pressure against the design resistance, in each approach's worst combination."""
    counted = behaviour.record.counted
    for partial in behaviour.record.options.partials:
        for load, resistance in behaviour.loadings[partial]:
            pressure = np.full_like(resistance, load.pressure)
            check = Check(
                "design_bearing",
                pressure,
                resistance,
                "kPa",
                counted,
                partial.name,
                rarity=_OF_CAPACITY,
                title="factored bearing",
            )
            yield behaviour.under(check, load.name)


def tilt(behaviour: Behaviour, criteria: Criteria) -> Iterator[Check]:
    """The elastic rotation under the lasting loads."""
    if found := rotation_of(behaviour.stress, behaviour.record.compression, BLANK):
        rotation, load = found
        if not np.isnan(rotation[0]):
            yield behaviour.under(Check("tilt", rotation, criteria.tilt, SLOPE, behaviour.record.counted), load.name)


CHECKS: tuple[Callable[[Behaviour, Criteria], Iterator[Check]], ...] = (
    bearing,
    settlement,
    heave,
    design_bearing,
    standing.sliding,
    standing.overturning,
    standing.uplift,
    standing.pull_out,
    standing.eccentricity,
    tilt,
)
GROUP_CHECKS: tuple[Callable[[Sequence[Placed], Criteria], Iterator[tuple[str, Check]]], ...] = (
    neighbours.differential_settlement,
    neighbours.angular_distortion,
)
