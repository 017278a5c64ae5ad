"""The hand check: every term behind one footing's results, for a single profile."""

import math
from dataclasses import dataclass

from capacity._bearing.foundation import Foundation
from capacity._loads import stability
from capacity._loads.approaches import CHARACTERISTIC, EQUILIBRIUM, Partial
from capacity._loads.combinations import combinations
from capacity._movement.closed_form import elastic_settlement
from capacity._verdict.assess import Assessment, assessment
from capacity._verdict.behaviour import Behaviour
from capacity._verdict.checks import uplift
from capacity._verdict.terms import Criteria
from capacity._working import Row, Sheet


@dataclass(frozen=True)
class DesignCheck:
    """One method under one approach's worst combination. Design values, in kPa."""

    approach: str
    resistance: float
    pressure: float
    utilisation: float
    rows: list[Row]


@dataclass(frozen=True)
class MethodCheck:
    """One method. Characteristic values, in kPa; `cohesion` is the founding layer's total cohesion, or its cu."""

    method: str
    capacity: float
    saturated_capacity: float
    cohesion: float
    factor_of_safety: float
    governing_layer: int
    rows: list[Row]
    saturated_rows: list[Row]
    design: list[DesignCheck]


@dataclass(frozen=True)
class Working:
    """A one-row `assessment` with its working.

    `settlement_rows` are the published settlement's, and `movement_rows` those of the whole profile's parts. `others`
    has, by title, the working of the profile's design resistance, of sliding and of overturning.
    """

    assessment: Assessment
    methods: list[MethodCheck]
    profile_rows: list[Row]
    settlement_rows: list[Row]
    movement_rows: list[Row]
    others: dict[str, list[Row]]


def explain(behaviour: Behaviour) -> Working:
    """The working of a footing on a record of one row."""
    result, record = assessment(behaviour), behaviour.record
    published, movement = record.sheet(), record.sheet()
    elastic_settlement(record.layers, behaviour.case, record.profile, published)
    formula = "none: the pressure reaches q_ult" if math.isinf(result.settlement[0]) else "δ = p·B·(1 − ν²)·Iw/E"
    published.note("Settlement", formula, 1000 * result.settlement, "mm")
    saturated = 1000 * result.saturated_settlement
    published.note("Saturated settlement", "δ with the water table at the surface", saturated, "mm")
    record.movement(behaviour.stress, sheet=movement)
    formula = "none: the pressure reaches q_ult" if behaviour.failed[0] else "elastic + consolidation + collapse"
    movement.note("Total settlement", formula, 1000 * result.total_settlement, "mm")
    return Working(
        result,
        [_method(behaviour, result, name) for name in result.capacity],
        _profile(behaviour, behaviour.foundations[0]),
        published.lines,
        movement.lines,
        _others(behaviour),
    )


def _worked(behaviour: Behaviour, foundation: Foundation, name: str) -> Sheet:
    sheet, partial = behaviour.record.sheet(), foundation.case.partial
    foundation.case.write(sheet)
    own, held = foundation.published(name, sheet), foundation.resistance.methods[name].capacity
    formula = "q"
    if foundation.case.load.outside:
        formula = "0, since the load falls outside the base"
    elif held < own.capacity:
        formula = "the whole profile's, which fails through a lower layer"
    if partial == CHARACTERISTIC:
        sheet.note("Ultimate capacity, characteristic", f"q_ult = {formula}", held, "kPa")
    else:
        formula = formula if formula == "q" else f"({formula})"
        sheet.note("Design resistance", f"R_d = {formula}/{partial.resistance:g}", held / partial.resistance, "kPa")
    return sheet


def _method(behaviour: Behaviour, result: Assessment, name: str) -> MethodCheck:
    foundation, case = behaviour.foundations[0], behaviour.case
    sheet, capacity, saturated = (
        _worked(behaviour, foundation, name),
        float(result.capacity[name][0]),
        result.saturated_capacity[name],
    )
    sheet.note("Saturated capacity, characteristic", "q_ult with the water table at the surface", saturated, "kPa")
    formula = "p = V/A′" if case.footing.eccentric else "p"
    pressure = sheet.note("Gross pressure, characteristic", formula, case.pressure, "kPa")
    safety = sheet.note("Factor of safety, gross", "q_ult/p", capacity / pressure)
    if pressure > case.overburden:
        net = (capacity - case.overburden) / (pressure - case.overburden)
        sheet.note("Factor of safety, net", "(q_ult − σv)/(p − σv), with σv at the real base", net)
    return MethodCheck(
        name,
        capacity,
        saturated,
        float(foundation.resistance.methods[name].cohesion[0]),
        safety,
        int(result.layer[name][0]),
        sheet.lines,
        _worked(behaviour, behaviour.saturated.foundations[0], name).lines,
        [_design(behaviour, name, partial) for partial in behaviour.record.options.partials],
    )


def _design(behaviour: Behaviour, name: str, partial: Partial) -> DesignCheck:
    cases = [behaviour.foundations[0].under(load, partial) for load in combinations(behaviour.footing, partial)]
    factored = min(cases, key=lambda each: each.resistance.methods[name].capacity[0] / each.case.pressure)
    sheet = _worked(behaviour, factored, name)
    resistance = sheet.lines[-1].value
    utilisation = _utilisation(sheet, factored, resistance)
    return DesignCheck(partial.name, resistance, factored.case.pressure, utilisation, sheet.lines)


def _utilisation(sheet: Sheet, factored: Foundation, resistance: float) -> float:
    pressure = sheet.note("Design pressure", "p_d = V/A′", factored.case.pressure, "kPa")
    return sheet.note("Utilisation", "p_d/R_d, at most 1 to pass", pressure / resistance if resistance else math.inf)


def _profile(behaviour: Behaviour, foundation: Foundation) -> list[Row]:
    if not behaviour.record.options.profile:
        return []
    sheet, partial = behaviour.record.sheet(), foundation.case.partial
    if foundation.case.load != behaviour.case.load:
        foundation.case.write(sheet)
    collapse = foundation.whole_profile(sheet)
    sheet.note("Capacity of the whole profile", "the lowest of these collapse loads", collapse.capacity, "kPa")
    if partial != CHARACTERISTIC:
        formula = f"R_d = that/{partial.resistance:g}"
        resistance = sheet.note("Design resistance", formula, float(collapse.capacity[0]) / partial.resistance, "kPa")
        _utilisation(sheet, foundation, resistance)
    return sheet.lines


def _others(behaviour: Behaviour) -> dict[str, list[Row]]:
    options, tables = behaviour.record.options, {}
    for partial, loadings in behaviour.loadings.items():
        load = min(loadings, key=lambda each: each.resistance[0] / each.load.pressure).load
        foundation, named = behaviour.foundations[0].under(load, partial), f" for {partial.name}" * bool(partial.name)
        if partial != CHARACTERISTIC:
            tables[f"the whole profile, design values{named}"] = _profile(behaviour, foundation)
        elif load != behaviour.case.load:
            for name in foundation.methods:
                tables[f"{name} in the worst combination"] = _worked(behaviour, foundation, name).lines
            tables["the whole profile in the worst combination"] = _profile(behaviour, foundation)
        if behaviour.case.horizontal and bool(partial.name) == bool(options.approaches):
            pushed = (each.load for each in loadings if each.load.horizontal)
            load = min(pushed, key=lambda each: behaviour.sliding(each, partial)[1][0] / each.horizontal)
            behaviour.sliding(load, partial, sheet := behaviour.record.sheet())
            tables[f"sliding{named}"] = sheet.lines
    partial = EQUILIBRIUM if options.approaches else CHARACTERISTIC
    stability.overturning(behaviour.footing, behaviour.pore_pressure, partial, sheet := behaviour.record.sheet())
    tables["overturning"] = sheet.lines
    for check in uplift(behaviour, Criteria()):
        (sheet := behaviour.record.sheet()).note("Pore pressure at the base", "u", check.value, "kPa")
        sheet.note("Holding pressure", "0.9·permanent load/A", check.limit, "kPa")
        tables["uplift"] = sheet.lines
    return {title: rows for title, rows in tables.items() if rows}
