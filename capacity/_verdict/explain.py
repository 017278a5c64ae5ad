"""The hand check: every term behind one footing's results, for a single profile."""

import math
from dataclasses import dataclass

import numpy as np

from capacity._bearing.foundation import Foundation
from capacity._ground.layers import slices
from capacity._loads.approaches import CHARACTERISTIC, Partial
from capacity._loads.combinations import Combination, Combinations, combinations
from capacity._loads.footing import CONCRETE, WEIGHT
from capacity._movement.closed_form import elastic_settlement
from capacity._movement.tilt import rotation_of
from capacity._verdict import standing
from capacity._verdict.assess import Assessment, assessment
from capacity._verdict.behaviour import Behaviour
from capacity._words import Quantity, Words
from capacity._working import BLANK, Row, Sheet

_TRIALS = {
    "overturning": standing.overturning_trials,
    "uplift": standing.uplift_trials,
    "pull_out": standing.pull_out_trials,
    "eccentricity": standing.eccentricity_trials,
}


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
    has, by title, the loads and their combinations, the profile's design resistance and every other check.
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
    elastic_settlement(record.layers, behaviour.case, record.pore_water, published)
    formula = "none: the pressure reaches q_ult" if math.isinf(result.settlement[0]) else "δ = p·B·(1 − ν²)·Iw/E"
    published.note("Settlement", formula, 1000 * result.settlement, "mm")
    saturated = 1000 * result.saturated_settlement
    published.note("Saturated settlement", "δ with the water table at the surface", saturated, "mm")
    _write_neighbours(behaviour, movement)
    record.movement(behaviour.stress, behaviour.lasting_stress, movement)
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


def _write_neighbours(behaviour: Behaviour, sheet: Sheet) -> None:
    """What they add in the middle of each layer, and what the footing would settle without them."""
    if behaviour.beside is None:
        return
    footing, layers = behaviour.footing, behaviour.record.layers
    for index, top, bottom in slices(layers, footing.depth, layers[-1].bottom):
        middle = (top + bottom) / 2
        formula = Words("Σ Δσz on its axis at {depth}, by Boussinesq; a part of Δσz below", depth=Quantity(middle, "m"))
        sheet.layer(index).note(
            "Stress from its neighbours", formula, behaviour.beside.stress(np.array([middle])), "kPa"
        )
    sheet.note(
        "Settlement alone", "for comparison, with no neighbours", 1000 * behaviour.among(None).movement.sunk, "mm"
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
    elif not np.allclose(own.governing, own.capacity, rtol=1e-4):
        formula = "q on the published strength, which the verdict does not use"
    if partial == CHARACTERISTIC:
        sheet.note("Ultimate capacity, characteristic", f"q_ult = {formula}", held, "kPa")
    else:
        formula = formula if formula == "q" else f"({formula})"
        sheet.note("Design resistance", f"R_d = {formula}/{partial.resistance:g}", held / partial.resistance, "kPa")
    return sheet


def _method(behaviour: Behaviour, result: Assessment, name: str) -> MethodCheck:
    foundation, case = behaviour.foundations[0], behaviour.case
    sheet = _worked(behaviour, foundation, name)
    capacity, saturated = float(result.capacity[name][0]), result.saturated_capacity[name]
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
    if foundation.case.load != behaviour.case.load or behaviour.footing.loads:
        foundation.case.write(sheet)
    collapse = foundation.whole_profile(sheet)
    sheet.note("Capacity of the whole profile", "the lowest of these collapse loads", collapse.capacity, "kPa")
    if partial != CHARACTERISTIC:
        formula = f"R_d = that/{partial.resistance:g}"
        resistance = sheet.note("Design resistance", formula, float(collapse.capacity[0]) / partial.resistance, "kPa")
        _utilisation(sheet, foundation, resistance)
    return sheet.lines


def _others(behaviour: Behaviour) -> dict[str, list[Row]]:
    tables = loads_working(behaviour)
    if behaviour.worst_loading(CHARACTERISTIC, 0).load != behaviour.case.load:
        tables |= check_working(behaviour, "bearing")
    for partial in behaviour.record.options.partials:
        foundation = behaviour.foundations[0].under(behaviour.worst_loading(partial, 0).load, partial)
        tables[f"the whole profile, design values for {partial.name}"] = _profile(behaviour, foundation)
    for partial in standing.approaches(behaviour):
        tables |= check_working(behaviour, "sliding", partial.name)
    for name in (*_TRIALS, "tilt"):
        tables |= check_working(behaviour, name)
    return {title: rows for title, rows in tables.items() if rows}


def loads_working(behaviour: Behaviour) -> dict[str, list[Row]]:
    """On a record of one row, a footing's loads and the combinations of them that were solved, by title."""
    tables = {"its loads": _loads(behaviour), "the combinations that may govern bearing": _tried(behaviour)}
    return {title: rows for title, rows in tables.items() if rows}


def check_working(behaviour: Behaviour, name: str, approach: str | None = None) -> dict[str, list[Row]]:
    """On a record of one row, the working of a check in its worst combination, by title. Movement has its own."""
    partial = next((each for each in behaviour.record.options.partials if each.name == approach), CHARACTERISTIC)
    sheet, title = behaviour.record.sheet(), name.replace("_", "-")
    if name in ("bearing", "design_bearing"):
        return _bearing(behaviour, partial)
    if name == "sliding":
        standing.write_worst(standing.sliding_trials(behaviour, partial), sheet)
    elif name in _TRIALS:
        standing.write_worst(_TRIALS[name](behaviour), sheet)
    elif name == "tilt":
        rotation_of(behaviour.stress, behaviour.record.compression, sheet)
    return {f"{title} for {approach}" if approach else title: sheet.lines} if sheet.lines else {}


def _bearing(behaviour: Behaviour, partial: Partial) -> dict[str, list[Row]]:
    """The worst combination, by whichever of the methods and the whole profile gives the least."""
    load, resistance = behaviour.worst_loading(partial, 0)
    foundation = behaviour.foundations[0].under(load, partial)
    method = min(foundation.methods, key=lambda name: foundation.published(name, BLANK).capacity[0])
    if foundation.published(method, BLANK).capacity[0] > foundation.resistance.governing[0]:
        method, sheet = "the whole profile", Sheet(_profile(behaviour, foundation))
    else:
        sheet = _worked(behaviour, foundation, method)
        if partial != CHARACTERISTIC:
            _utilisation(sheet, foundation, float(resistance[0]))
    if partial != CHARACTERISTIC:
        return {f"{method}, design values for {partial.name}": sheet.lines}
    pressure = sheet.note("Gross pressure, characteristic", "p = V/A′", load.pressure, "kPa")
    sheet.note("Factor of safety, gross", "the capacity over p", resistance / pressure)
    return {f"{method} in the worst combination": sheet.lines}


def _loads(behaviour: Behaviour) -> list[Row]:
    """Each load case at the base, and the two pressures under which the footing settles."""
    footing, sheet = behaviour.footing, behaviour.record.sheet()
    if len(footing.actions) == 1:
        return []
    force, moment = f"kN{footing.per}", f"kN·m{footing.per}"
    lever = ", with the horizontal load times the thickness" if footing.loads else ""
    if footing.loads:
        sheet.note("Thickness", "t", footing.thickness or 0.0, "m")
        sheet.note("Soil on the footing", "σ_top = Σ unit weight·thickness, down to its top", footing.backfill, "kPa")
    for action in footing.actions:
        case, lines = action.case, sheet.under(action.case.name)
        formula = "V, downward"
        if case is WEIGHT:
            formula = Words("V = A·({concrete}·t + σ_top)", concrete=Quantity(CONCRETE, "kN/m³"))
        elif footing.loads and not case.permanent:
            either = ", either way" if case.reverses else ""
            formula += f"; {case.kind}{either}, with ψ0 = {case.psi0:g} and ψ2 = {case.psi2:g}"
        rows = (
            ("Vertical", formula, force),
            ("Horizontal", "H, across the width", force),
            ("Horizontal, along", "H, along the length", force),
            ("Moment", f"M at the base, across the width{lever}", moment),
            ("Moment, along", f"M at the base, along the length{lever}", moment),
        )
        for (label, words, unit), value in zip(rows, action.forces, strict=True):
            if value or (label == "Vertical" and footing.loads):
                lines.note(label, words, value, unit)
    if footing.loads:
        at_once, lasting = Combination.of(footing), Combinations.lasting(footing).heaviest
        sheet.note("Pressure for settlement", f"p = ({at_once.sum_of('vertical')})/A", footing.pressure, "kPa")
        sheet.note("Pressure that lasts", f"({lasting.sum_of('vertical')})/A", footing.lasting_pressure, "kPa")
    return sheet.lines


def _tried(behaviour: Behaviour) -> list[Row]:
    """Each combination that was solved, with its result."""
    if len(behaviour.footing.actions) == 1:
        return []
    sheet = behaviour.record.sheet()
    for partial, loadings in behaviour.loadings.items():
        for load, resistance in loadings:
            if partial == CHARACTERISTIC:
                sheet.note("Factor of safety", load.name, resistance / load.pressure)
            else:
                used = load.pressure / resistance[0] if resistance[0] else math.inf
                sheet.note(f"Utilisation in {partial.name}", load.name, used)
    return sheet.lines
