"""The effective-stress methods, which differ in their total cohesion. "Review" is Vanapalli & Oh (2021)."""

from dataclasses import replace

import numpy as np

from capacity._bearing.case import Bearing, Case, Flags
from capacity._bearing.equation import drained_capacity, friction_angle
from capacity._bearing.factors import Factor
from capacity._ground.properties import bearing_exponent, effective_saturation, saturation
from capacity._ground.strength import bilinear_strength, bishop_strength, logarithmic_strength
from capacity._units import ATMOSPHERE, FINE, Array, tan
from capacity._words import Quantity, Words
from capacity._working import Sheet

_SLIGHT = 2.0  # kPa of cohesion
_BRANCHES = ("c′ + ψ·tan φ′", "c′ + (ψb + (ψ − ψb)·S^e)·tan φ′", "c′ + ψ·S^e·tan φ′")


def mesa(case: Case, sheet: Sheet) -> Bearing:
    """Review eq. 17 to 19: the air entry's share of the cohesion is lost at the residual suction."""
    soil = case.soil
    bearing = _branches(case, sheet, soil.residual_suction, {})
    # The third branch is meant to fade, but does not with residual water in S, or on a curve with a long tail.
    kept = bearing.cohesion - soil.cohesion > max(soil.air_entry, _SLIGHT)
    doubtful = (soil.plasticity_index < FINE) & (case.zone.suction >= soil.residual_suction) & kept
    return replace(bearing, flags={**bearing.flags, "cohesion_when_dry": doubtful})


def mesa_2007(case: Case, sheet: Sheet) -> Bearing:
    """Review eq. 18: MESA without its third branch."""
    return _branches(case, sheet, np.inf, _past_residual(case, case.zone.suction))


def _branches(case: Case, sheet: Sheet, residual: float, flags: Flags) -> Bearing:
    soil, zone, phi = case.soil, case.zone, friction_angle(case, sheet)
    entry = sheet.note("Air-entry value", "ψb", soil.air_entry, "kPa")
    if np.isfinite(residual):
        sheet.note("Residual suction", "ψr", residual, "kPa")
    rule = "e" if soil.bearing_exponent is not None else "e = 1 + 0.3988·Ip − 0.003·Ip², at most 3.5; 3.5 for Ip > 8"
    exponent = sheet.note("Exponent", rule, bearing_exponent(soil))

    def stress(suction: Array) -> Array:
        whole = np.where((suction >= residual) & (suction > entry), 0.0, np.minimum(suction, entry))
        return np.asarray(whole + (suction - whole) * saturation(soil, suction, case.options) ** exponent)

    first = zone.suction[0]
    branch = 0 if first <= entry else 1 if first < residual else 2
    formula = zone.averaged("c, by its branch at that depth's ψ" if zone.local else _BRANCHES[branch])
    suction_stress = zone.once(("mesa", residual), lambda: zone.average(stress))
    cohesion = sheet.note("Total cohesion", f"c = {formula}", soil.cohesion + suction_stress * tan(phi), "kPa")
    return drained_capacity(case, sheet, cohesion, phi, flags)


def oloo(case: Case, sheet: Sheet) -> Bearing:
    """Review eq. 5: a constant φb past the air entry, and suction linear in depth from its value at the base."""
    soil, span, phi = case.soil, case.zone.span, friction_angle(case, sheet)
    entry = sheet.note("Air-entry value", "ψb", soil.air_entry, "kPa")
    slope = tan(sheet.note("Suction's friction angle", "φb", soil.require("suction_friction_angle"), "°"))
    top, bottom = span.ends(case.options.max_suction)
    sheet.note("Suction at the base", "ψ0", top, "kPa")
    sheet.note("Suction at the zone's bottom", "ψ1", bottom, "kPa")
    fall = sheet.note(
        "Fall of suction",
        Words("λ = (ψ0 − ψ1)/{thickness}", thickness=Quantity(span.thickness, "m")),
        (top - bottom) / span.thickness,
        "kPa/m",
    )
    cohesion = soil.cohesion + np.minimum(top, entry) * tan(phi) + np.maximum(top - entry, 0) * slope
    formula = "c′ + ψ0·tan φ′" if top[0] <= entry else "c′ + ψb·tan φ′ + (ψ0 − ψb)·tan φb"
    sheet.note("Total cohesion", f"c = {formula}", cohesion, "kPa")
    mean = span.mean(case.options.max_suction)
    # A fall steeper than twice the hydrostatic is a front or a crust, even where its mean happens to lie on the chord.
    bent = (np.abs((top + bottom) / 2 - mean) > 0.1 * mean + 0.1) | (np.abs(fall) > 20)
    flags = {**_past_residual(case, top), "profile_not_linear": bent}
    lightening = Factor(fall * (slope / tan(phi) if phi else 0.0), "λ·tan φb/tan φ′")
    return drained_capacity(case, sheet, cohesion, phi, flags, lightening=lightening)


def vahedifard(case: Case, sheet: Sheet) -> Bearing:
    """Review eq. 7: the suction stress, averaged over depth whatever the chosen averaging."""
    soil, zone, phi = case.soil, case.zone, friction_angle(case, sheet)
    entry = sheet.note("Air-entry value", "ψb", soil.air_entry, "kPa")

    def effective(suction: Array) -> Array:
        return effective_saturation(soil, suction, case.options)

    if sheet:
        sheet.note("Mean effective saturation", "mean(Se), over the zone", zone.depth_mean(effective))
        sheet.note(
            "Mean suction stress", "mean(ψ·Se), over the zone", zone.depth_mean(lambda s: s * effective(s)), "kPa"
        )
    cohesion = soil.cohesion + zone.depth_mean(lambda s: entry + (s - entry) * effective(s)) * tan(phi)
    sheet.note("Total cohesion", "c = c′ + (ψb·(1 − mean(Se)) + mean(ψ·Se))·tan φ′", cohesion, "kPa")
    return drained_capacity(case, sheet, cohesion, phi, _past_residual(case, zone.suction))


def garakani(case: Case, sheet: Sheet) -> Bearing:
    """Review eq. 14: Bishop's cohesion times the user's correction factor."""
    soil, zone, phi = case.soil, case.zone, friction_angle(case, sheet)
    factor = sheet.note("Correction factor", "Cf", soil.require("garakani_factor"))

    def chi(suction: Array) -> Array:
        return saturation(soil, suction, case.options) if soil.chi is None else np.full_like(suction, soil.chi)

    sheet.note("Bishop's parameter", "χ = S" if soil.chi is None else "χ", chi(zone.suction[:1]))
    cohesion = factor * zone.average(
        lambda s: bishop_strength(0.0, s, chi(s), cohesion=soil.cohesion, friction_angle=phi)
    )
    sheet.note("Total cohesion", f"c = {zone.averaged('(c′ + χ·ψ·tan φ′)·Cf')}", cohesion, "kPa")
    return drained_capacity(case, sheet, cohesion, phi, _past_residual(case, zone.suction))


def logarithmic(case: Case, sheet: Sheet) -> Bearing:
    """Taskiran eq. 8, which needs no retention curve."""
    soil, zone, phi = case.soil, case.zone, friction_angle(case, sheet)
    entry = sheet.note("Air-entry value", "ψb", soil.air_entry, "kPa")
    sheet.note("Atmospheric pressure", "Pa", ATMOSPHERE, "kPa")
    cohesion = zone.average(
        lambda s: logarithmic_strength(0.0, s, cohesion=soil.cohesion, friction_angle=phi, air_entry=entry)
    )
    sheet.note("Total cohesion", f"c = {zone.averaged('c′ + tan φ′·(ψb + Pa)·ln((ψ + Pa)/Pa)')}", cohesion, "kPa")
    return drained_capacity(case, sheet, cohesion, phi, _past_residual(case, zone.suction))


def bilinear(case: Case, sheet: Sheet) -> Bearing:
    """Kassab et al. eq. 8 to 10, with the user's coefficients."""
    soil, zone, phi = case.soil, case.zone, friction_angle(case, sheet)
    if (fit := soil.bilinear) is None:
        raise ValueError(f"the layer that ends at {soil.bottom:g} m needs `bilinear`")
    limit = sheet.note("Suction at the plastic limit", "ψPL", fit.plastic_limit_suction, "kPa")
    wet = zone.suction < limit
    side, (a, b, angle) = ("wet", fit.wet) if wet[0] else ("dry", fit.dry)
    sheet.note(f"Cohesion coefficient, {side} side", "A", a)
    sheet.note(f"Friction coefficient, {side} side", "b", b)
    sheet.note(f"Suction's friction angle, {side} side", "φb", angle, "°")
    cohesion = zone.average(
        lambda s: bilinear_strength(0.0, s, cohesion=soil.cohesion, friction_angle=phi, coefficients=fit)
    )
    sheet.note("Total cohesion", f"c = {zone.averaged('A·c′ + ψ·tan φb')}", cohesion, "kPa")
    friction = np.degrees(np.arctan(zone.average(lambda s: np.where(s < limit, fit.wet[1], fit.dry[1])) * tan(phi)))
    sheet.note("Friction of the envelope", f"φ′ becomes arctan({zone.averaged('b')}·tan φ′)", friction, "°")
    return drained_capacity(case, sheet, cohesion, friction, {"wetter_than_plastic_limit": wet})


def _past_residual(case: Case, suction: Array) -> Flags:
    return {"past_residual_suction": suction >= case.soil.residual_suction}
