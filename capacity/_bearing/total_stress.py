"""The total-stress methods. "Review" is Vanapalli & Oh (2021)."""

import numpy as np

from capacity._bearing.case import Bearing, Case, Flags
from capacity._ground.governing import STEEPEST, SWELLING, Element, strength_slope
from capacity._ground.properties import (
    as_tested,
    saturated_strength,
    saturation,
    tested_suction,
    undrained_cohesion,
    undrained_mu,
)
from capacity._units import FINE, Array, Values, tan
from capacity._words import Quantity, Words
from capacity._working import BLANK, Sheet


def mtsa(case: Case, sheet: Sheet) -> Bearing:
    """Review eq. 20, with the overburden added for a base below the surface."""
    factor, formula = 5.14 * (1 + 0.2 * case.footing.effective[1]), "5.14·(1 + 0.2·B/L)"
    if case.options.depth_factors:
        factor, formula = factor * (1 + 0.4 * case.embedment), f"{formula}·(1 + 0.4·k)"
    return undrained_capacity(case, sheet, factor, formula, {})


def punching(case: Case, sheet: Sheet) -> Bearing:
    """Review eq. 23: shear on the sides of a block 1.5 widths deep."""
    ratio = case.footing.effective[1]
    flags = {"punching_not_square": case.footing.shape == "circle" or ratio < 1 - 1e-9}
    return undrained_capacity(case, sheet, 3 * (1 + ratio), "2·1.5·(1 + B/L)", flags)


def undrained_capacity(case: Case, sheet: Sheet, factor: Values, formula: str, flags: Flags) -> Bearing:
    """cu·N + σv, for a bearing and shape `factor` N: on the published strength, and on the one that governs."""
    soil, zone = case.soil, case.zone
    cohesion = _published_strength(case, sheet) if sheet else zone.once("cu", lambda: _published_strength(case, BLANK))
    sheet.note("Bearing and shape factor", f"N = {formula}", factor)
    capacity, held = _capacity(case, sheet, cohesion, factor), zone.once("held cu", lambda: _held_strength(case))
    if sheet and not np.allclose(held, cohesion, rtol=1e-4):
        sheet = sheet.under("What governs")
        _write_held(case, sheet, held)
    else:
        sheet = BLANK
    flags = {
        **flags,
        "past_residual_suction": zone.suction >= soil.residual_suction,
        "plasticity_out_of_range": soil.undrained_mu is None and not FINE <= soil.plasticity_index <= 60,
    }
    return Bearing(capacity, cohesion, flags, _capacity(case, sheet, held, factor))


def _published_strength(case: Case, sheet: Sheet) -> Array:
    soil, zone, source = case.soil, case.zone, ""
    if tested := tested_suction(soil, case.options):
        sheet.note("Undrained strength as tested", "cu_t", soil.require("undrained_strength"), "kPa")
        source = Words(" = cu_t/(1 + ψ·S^ν/μ) at the tested {tested}", tested=Quantity(tested, "kPa"))
    sheet.note("Saturated undrained strength", "cu_sat" + source, saturated_strength(soil, case.options), "kPa")
    sheet.note("Exponent", "ν", soil.undrained_exponent)
    rule = "μ" if soil.undrained_mu is not None else "μ = 2.1088·exp(0.0903·Ip), at least 9"
    sheet.note("Plasticity parameter", rule, undrained_mu(soil))
    strength = zone.average(lambda suction: undrained_cohesion(soil, suction, case.options))
    return sheet.note("Undrained strength", f"cu = {zone.averaged('cu_sat·(1 + ψ·S^ν/μ)')}", strength, "kPa")


def _zone_stress(case: Case) -> Array:
    """The effective overburden [kPa] half a width below the base, in the middle of the soil that shears."""
    return case.surcharge + case.weight * case.footing.width / 2


def _held_strength(case: Case) -> Array:
    stress = _zone_stress(case)[:, None] if case.zone.local else _zone_stress(case)
    return case.zone.average(lambda suction: Element.at(case.soil, case.options, stress, suction).strength)


def _write_held(case: Case, sheet: Sheet, strength: Array) -> None:
    soil, options = case.soil, case.options
    sheet.note("Undrained strength as entered", "cu_t", soil.require("undrained_strength"), "kPa")
    sheet.note("Its suction", "ψt", tested_suction(soil, options), "kPa")
    sheet.note("Its saturation", "St", as_tested(saturation, soil, options))
    sheet.note("Slope", f"k = cu_sat/μ, at most {STEEPEST:g}", strength_slope(soil, options))
    formula = "cu_t + k·(ψ·S^ν − ψt·St^ν)"
    if soil.origin == "natural":
        sheet.note("Effective overburden", "σ′v, half a width below the base", _zone_stress(case), "kPa")
        formula = f"the nearer to cu_t of {formula} and cu_t·((σ′v + ψ·S)/(σ′v + ψt·St))^{SWELLING:g}"
    sheet.note("Undrained strength", f"cu = {case.zone.averaged(formula)}", strength, "kPa")


def _capacity(case: Case, sheet: Sheet, strength: Array, factor: Values) -> Array:
    """With the partial factor and the load's inclination."""
    symbol = "cu"
    if (partial := case.partial.undrained) != 1:
        strength, symbol = sheet.note("Reduced strength", f"cu* = cu/{partial:g}", strength / partial, "kPa"), "cu*"
    term, product = factor * strength, f"{symbol}·N"
    if case.horizontal:
        spare = 1 - case.horizontal / (case.footing.effective[2] * strength)
        inclination = np.where(spare < 0, 0.0, 0.5 + 0.5 * np.sqrt(np.abs(spare)))
        sheet.note("Inclination factor", f"ic = ½·(1 + √(1 − H/(A′·{symbol}))), or 0 if it slides", inclination)
        term, product = term * inclination, f"{product}·ic"
    sheet.note("Cohesion term", product, term, "kPa")
    # A base that slides carries nothing, not even its overburden.
    capacity = np.where(term > 0, term + case.overburden, 0.0)
    return sheet.note("Capacity of this layer", f"q = {product} + σv", capacity, "kPa")


def two_layer_capacity(
    lower_capacity: Values,
    upper_capacity: Values,
    adhesion: Values,
    *,
    width: float,
    length: float,
    depth: float,
    thickness: float,
    unit_weight: float,
    friction_angle: float,
    punching_coefficient: float,
) -> Array:
    """Capacity [kPa] of a footing that punches through a strong layer into a weak one (Vanapalli & Oh 2021, eq. 21).

    Stresses in kPa, lengths in m (an infinite `length` for a strip). `thickness` runs from the base to the top of the
    lower layer; `unit_weight` [kN/m³] and `friction_angle` [degrees] are the upper layer's. The adhesion and the
    coefficient Ks come from Meyerhof's charts. The result is at most `upper_capacity`.
    """
    friction = unit_weight * thickness * (thickness + 2 * depth) * punching_coefficient * tan(friction_angle)
    sides = (2 * adhesion * thickness + friction) * (1 + width / length) / width
    return np.asarray(np.minimum(lower_capacity + sides - unit_weight * thickness, upper_capacity))


def block_capacity(
    lower_capacity: Values, adhesion: Values, *, width: float, length: float, thickness: float, overburden: float
) -> Array:
    """Capacity [kPa] of a block held by adhesion alone (Vanapalli & Oh 2021, eq. 22).

    `overburden` [kPa] is that at the base. The other arguments and their units are those of `two_layer_capacity`.
    """
    return np.asarray(lower_capacity + 2 * adhesion * thickness / width * (1 + width / length) + overburden)
