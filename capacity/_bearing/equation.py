"""The three-term bearing capacity equation, which the effective-stress methods share."""

import numpy as np

from capacity._bearing.case import Bearing, Case, Flags
from capacity._bearing.factors import FACTOR_SETS, STEEPEST, Factor, FactorSet, Three
from capacity._units import WATER, Array, Values, tan
from capacity._words import Quantity, Words
from capacity._working import Sheet

_LEAST_ANGLE = 1e-8  # radians; every factor is at its limit here, and none divides by zero


def friction_angle(case: Case, sheet: Sheet) -> float:
    """The φ′ [degrees] of the whole equation, with `friction_factor`. Notes c′ as well."""
    sheet.note("Effective cohesion", "c′", case.soil.cohesion, "kPa")
    measured, factor = case.soil.require("friction_angle"), case.options.friction_factor
    return sheet.note(
        "Friction angle", "φ′" if factor == 1 else f"φ′ = {factor:g}·{measured:g}°", factor * measured, "°"
    )


def drained_capacity(
    case: Case,
    sheet: Sheet,
    cohesion: Array,
    friction: Values,
    flags: Flags,
    *,
    lightening: Factor | None = None,
    factors: FactorSet | None = None,
) -> Bearing:
    """c·Nc·ξc + σ′v·Nq·ξq + ½·γ·B·Nγ·ξγ, for a total `cohesion` [kPa] and a `friction` angle [degrees].

    Local shear, partial factors, depth and inclination are applied here. `lightening` [kN/m³] comes off γ, and
    `factors` replaces the chosen set.
    """
    width, ratio, _ = case.footing.effective
    strength, phi = mobilised(case, sheet, cohesion, friction)
    factors = factors or FACTOR_SETS[case.options.factors]
    nq, nc, n_gamma = _write(sheet, "Bearing factor", ("Nq", "Nc", "Nγ"), factors.bearing(phi))
    groups = {"ξ": ("Shape factor", factors.shape(phi, ratio, case.footing.shape == "circle", nq, nc))}
    if case.options.depth_factors:
        groups["d"] = ("Depth factor", _depth(case, phi))
    if case.horizontal:
        groups["i"] = ("Inclination factor", _inclination(case, sheet, strength, phi, nc))
    for letter, (label, group) in groups.items():
        for_c, for_q, for_gamma = _write(sheet, label, (f"{letter}c", f"{letter}q", f"{letter}γ"), group)
        nc, nq, n_gamma = nc * for_c, nq * for_q, n_gamma * for_gamma

    sheet.note("Pore pressure at the base", "u, where positive", case.pore_pressure, "kPa")
    surcharge = sheet.note("Effective overburden", "σ′v = σv − u", case.surcharge, "kPa")
    sheet.note("Share under water", "w, to one width below the base", case.submerged)
    bulk, water = Quantity(case.bulk_weight, "kN/m³"), Quantity(WATER, "kN/m³")
    weight, formula = case.weight, Words("γ = {bulk} − w·{water}", bulk=bulk, water=water)
    if lightening:
        weight, formula = weight - lightening.value, formula + " − " + lightening.formula
    sheet.note("Unit weight below the base", formula, weight, "kN/m³")

    c, q, g = ("".join(f"·{letter}{term}" for letter in groups) for term in "cqγ")
    symbol = "c" if strength is cohesion else "c*"
    total = (
        sheet.note("Cohesion term", f"{symbol}·Nc{c}", strength * nc, "kPa")
        + sheet.note("Overburden term", f"σ′v·Nq{q}", surcharge * nq, "kPa")
        + sheet.note("Weight term", f"½·γ·B·Nγ{g}", 0.5 * width * n_gamma * weight, "kPa")
    )
    capacity = sheet.note("Capacity of this layer", "q = the sum of the three terms", np.maximum(total, 0), "kPa")
    return Bearing(capacity, cohesion, {**flags, "friction_beyond_range": np.degrees(phi) > STEEPEST + 1e-9})


def _write(sheet: Sheet, label: str, symbols: tuple[str, str, str], factors: Three) -> list[Values]:
    return [sheet.note(label, f"{s} = {f.formula}", f.value) for s, f in zip(symbols, factors, strict=True)]


def mobilised(case: Case, sheet: Sheet, cohesion: Array, friction: Values) -> tuple[Array, Array]:
    """The cohesion and the angle [radians] that enter the factors."""
    local, slope = case.options.local_shear, tan(friction)
    divisors = case.partial.cohesion, case.partial.friction
    if local or divisors != (1, 1):
        of_c, of_slope = (("·⅔" if local else "") + ("" if each == 1 else f"/{each:g}") for each in divisors)
        share = 2 / 3 if local else 1
        cohesion = sheet.note("Reduced cohesion", f"c* = c{of_c}", share / divisors[0] * cohesion, "kPa")
        slope, formula = share / divisors[1] * slope, f"φ = arctan(tan φ′{of_slope})"
    else:
        formula = "φ = φ′"
    phi = np.arctan(slope)
    sheet.note("Angle in the factors", formula, np.degrees(phi), "°")
    return cohesion, np.maximum(phi, _LEAST_ANGLE)


def _depth(case: Case, phi: Array) -> Three:
    surcharge = 1 + 2 * np.tan(phi) * (1 - np.sin(phi)) ** 2 * case.embedment
    return (
        Factor(1 + 0.4 * case.embedment, "1 + 0.4·k"),
        Factor(surcharge, "1 + 2·tan φ·(1 − sin φ)²·k"),
        Factor(1.0, "1"),
    )


def _inclination(case: Case, sheet: Sheet, cohesion: Array, phi: Array, nc: Values) -> Three:
    _, ratio, area = case.footing.effective
    m = sheet.note("Inclination exponent", "m = (2 + B/L)/(1 + B/L)", (2 + ratio) / (1 + ratio))
    t = np.maximum(1 - case.horizontal / (case.vertical + area * cohesion / np.tan(phi)), 0)
    sheet.note("Inclination", "t = 1 − H/(V + A′·c·cot φ), with the c of the cohesion term", t)
    for_c = np.maximum(t**m - (1 - t**m) / (nc * np.tan(phi)), 0)
    return Factor(for_c, "t^m − (1 − t^m)/(Nc·tan φ)"), Factor(t**m, "t^m"), Factor(t ** (m + 1), "t^(m + 1)")
