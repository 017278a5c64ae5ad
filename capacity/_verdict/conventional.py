"""From the conventional check to the verdict: the steps between them, and whether a pass rests on suction.

The conventional check takes the strengths and moduli as entered, the stated water table, and no suction.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from capacity._ground.governing import Element
from capacity._ground.lookup import heads_by_node
from capacity._ground.properties import stiffening
from capacity._ground.soil import Soil
from capacity._movement.closed_form import elastic_settlement
from capacity._movement.consolidation import SOFT
from capacity._units import Array
from capacity._verdict.behaviour import Behaviour
from capacity._verdict.checks import total_settlement
from capacity._verdict.terms import Reason, Weight
from capacity._working import BLANK

_STIFFENED = 2.0  # times, by the published law: from here it matters whether a modulus was measured saturated
_SOFTENED = 0.95  # of the strength that natural clay would keep: under this it matters whether a clay is fill
_SAMPLING = 0.25  # m


class Step(NamedTuple):
    """A `capacity` [kPa] and a `settlement` [m], with the `cause` of their difference from the step before."""

    cause: str
    capacity: float
    settlement: float


def steps(weakest: Behaviour, softest: Behaviour, *, weather: bool = True) -> list[Step]:
    """From the conventional check to what governs, for a footing on its `weakest` ground and on its `softest`.

    Without `weather` the record is one supposed state, which may be the conventional one itself.
    """
    strong, stiff = weakest.conventional, softest.conventional
    founding = min(float(each.governing[0]) for each in strong.foundations[0].resistance.published.values())
    published = elastic_settlement(stiff.record.layers, stiff.case, stiff.record.profile, BLANK)[0]
    found = [
        Step("The conventional check: values as entered, the stated water table, no suction", founding, published[0]),
        _at_its_worst("With all the layers, the net pressure and any consolidation", strong, stiff),
    ]
    if weakest.record.options.as_entered:
        return found
    if not weather:
        return [*found, _at_its_worst("With the suction that is supposed, and any softening", weakest, softest)]
    moved = softest.movement
    wet = _without_suction(weakest, -weakest.governing)
    soft = _without_suction(softest, moved.elastic + moved.consolidation)
    found.append(_at_its_worst("With the water where the weather takes it", wet, soft))
    last = _at_its_worst("With suction and softening, on the worst day", weakest, softest)
    if np.isfinite(last.settlement) and last.settlement > moved.sunk[-1]:
        swelling = last._replace(cause="With the clay's shrinking and swelling")
        return [*found, last._replace(settlement=float(moved.sunk[-1])), swelling]
    return [*found, last]


def _at_its_worst(cause: str, weakest: Behaviour, softest: Behaviour) -> Step:
    lowest = weakest.governing[_worst_row(weakest, -weakest.governing)]
    return Step(cause, float(lowest), float(total_settlement(softest)[-1]))


def _worst_row(behaviour: Behaviour, badness: Array) -> int:
    """Of those that count, if any does."""
    counted = behaviour.record.counted
    return int(np.argmax(np.where(counted, badness, -np.inf) if counted.any() else badness))


def _without_suction(behaviour: Behaviour, badness: Array) -> Behaviour:
    """The conventional check with the pore pressures of the worst row."""
    record = behaviour.record.without_suction(_worst_row(behaviour, badness))
    return behaviour.conventional if record is behaviour.record.conventional else replace(behaviour, record=record)


def unstated_suction(behaviour: Behaviour) -> Iterator[Reason]:
    """The layers in reach whose strength or modulus looks like one from the field, with nothing to say at what suction.

    Such a value has its suction in it already, and would gain from it twice.
    """
    record = behaviour.record
    for soil, depths in _sampled(behaviour):
        if soil.tested_suction is not None:
            continue
        usual = np.median(record.pore_water.suction_at(depths, record.options.max_suction), axis=0)
        is_firm = (soil.undrained_strength or 0) >= SOFT and usual.any()
        if is_firm or (soil.modulus and stiffening(soil, usual, record.options).max() >= _STIFFENED):
            problem = f"Its pass rests on suction, and the values of {soil.name} may hold that suction already."
            cure = "Give the samples' `tested_suction`, or 0 if they were saturated."
            yield Reason("tested_suction_missing", problem, weight=Weight.ON_SUCTION, cure=cure)


def softens_as_fill(behaviour: Behaviour) -> bool:
    """Whether the layer that fails on the worst day is weaker there than it would be as natural ground."""
    record = behaviour.record
    unknown = [(soil, depths) for soil, depths in _sampled(behaviour) if _may_be_natural(soil)]
    if not unknown or record.options.as_entered:
        return False
    row = _worst_row(behaviour, -behaviour.governing)
    failing = record.layers[behaviour.capacities(lambda each: each.layer)[row]]
    for depths in (depths for soil, depths in unknown if soil is failing):
        head = heads_by_node(record.pore_water.row(row), depths)
        fill, natural = (
            Element.by_node(soil, record.options, record.layers, depths, head).strength
            for soil in (failing, replace(failing, origin="natural"))
        )
        if (fill < _SOFTENED * natural).any():
            return True
    return False


def _may_be_natural(soil: Soil) -> bool:
    return soil.origin is None and bool(soil.tested_suction and soil.undrained_strength)


def _sampled(behaviour: Behaviour) -> Sequence[tuple[Soil, Array]]:
    """Each layer in reach, with depths [m] through the part that is."""
    return [
        (soil, np.linspace(top, bottom, min(int((bottom - top) / _SAMPLING), 20) + 2))
        for soil, top, bottom in behaviour.in_reach
    ]
