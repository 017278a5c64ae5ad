"""The slip-line solution for a suction profile: a straight line through its cohesion, and the strip's exact load."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from capacity._bearing.case import Bearing, Case, Flags
from capacity._bearing.equation import drained_capacity, friction_angle, mobilised
from capacity._bearing.factors import FACTOR_SETS, Factor, Three
from capacity._bearing.limit import linear
from capacity._bearing.limit.analysis import shapes
from capacity._bearing.total_stress import undrained_capacity
from capacity._ground.properties import drained_cohesion, undrained_cohesion
from capacity._ground.soil import Soil
from capacity._options import Options
from capacity._slipline.table import table
from capacity._units import Array, tan
from capacity._working import BLANK, Sheet

_POINTS = (np.arange(32) + 0.5) / 32  # of the zone's thickness
_VESIC = FACTOR_SETS["vesic"]


@dataclass(frozen=True)
class Strip:
    """The solved strip, by row. `cohesion` [kPa] is the uniform one that stands for the line, before `gain`.

    `gain` is the unified strength theory's multiplier on c and tan φ, and `friction` [degrees] includes it. `angle`
    [radians] is the net's, with any reduction too. `group` is F, and `factor` is N for a cohesion with no gradient.
    `line` is the fitted cohesion at the base, and its rise [kPa/m].
    """

    cohesion: Array
    gain: float
    friction: float
    angle: float
    group: Array
    factor: Array
    line: tuple[Array, Array]
    flags: Flags


def slipline(case: Case, sheet: Sheet) -> Bearing:
    """The exact drained strip, with Vesić's shape factors for a pad."""
    strip = solve(case, sheet, drained=True)

    def bearing(phi: Array) -> Three:
        nq, nc, _ = _VESIC.bearing(phi)
        return nq, nc, Factor(2 * strip.factor * np.tan(phi), "2·N0·tan φ")

    flags = {**strip.flags, "past_residual_suction": case.zone.suction >= case.soil.residual_suction}
    factors = _VESIC._replace(bearing=bearing)
    return drained_capacity(case, sheet, strip.gain * strip.cohesion, strip.friction, flags, factors=factors)


def undrained_slipline(case: Case, sheet: Sheet) -> Bearing:
    """The exact undrained strip. A pad is the circle of its area on the same line, and a rectangle lies between.

    No fixed shape factor will do: a circle's mechanism is the shallower, so it gains less from strength at depth.
    """
    strip = solve(case, sheet, drained=False)
    round_base = partial(linear.circle, *strip.line, case.zone.span.thickness, rough=case.footing.base == "rough")
    net = sum(
        share * (round_base(width) if circle else (2 + np.pi) * strip.cohesion)
        for share, circle, width in shapes(case.footing)
    )
    average = case.zone.average(partial(undrained_cohesion, case.soil, options=case.options))
    bearing = undrained_capacity(case, sheet, strip.gain * net / average, "the net collapse pressure/cu", strip.flags)
    return replace(bearing, cohesion=strip.gain * strip.cohesion)


def solve(case: Case, sheet: Sheet, *, drained: bool) -> Strip:
    """Fit the line, and look up the strip of the footing's effective width."""
    measured = friction_angle(case, sheet) if drained else 0.0
    gain, friction = unified(measured, case.options.intermediate_stress)
    angle = float(mobilised(case, BLANK, np.zeros(1), friction)[1]) if drained else 0.0
    known = table(angle, case.footing.base == "rough")
    width, slope = case.footing.effective[0], tan(measured)
    start, gradient, misfit = _line(case, drained_cohesion if drained else undrained_cohesion)

    # F is the same whatever multiplies both c and tan φ, as b, local shear and partial factors do.
    confined, weighted = case.surcharge * slope, case.weight * slope
    top, rise = start + confined, gradient + weighted
    steepest, thickness = known.group[0] / width, case.zone.span.thickness
    steep, bent = rise < steepest * top, misfit > 0.1 * (top + rise * thickness / 3)
    if steep.any():
        # The steepest line that has a net, through the zone's weakest end: it lies below the fit all through the zone.
        top = np.where(steep, (top + rise * thickness) / (1 + steepest * thickness), top)
        rise = np.where(steep, steepest * top, rise)
    group, level = (np.minimum(each * width / np.maximum(top, 1e-12), 1e9) for each in (rise, weighted))

    start = sheet.note("Cohesion at the base", "c0, of the line fitted to c′ + ψ·S^κ·tan φ′", top - confined, "kPa")
    sheet.note("Its rise with depth", "k", rise - weighted, "kPa/m")
    sheet.note("Dimensionless group", "F = (k + γ·tan φ′)·B/(c0 + σ′v·tan φ′), at most 10⁹", group)
    whole = sheet.note("Slip-line factor", f"N, of a {case.footing.base} strip at F", known(group))
    factor = sheet.note("The same with k = 0", "N0", known(level))
    # What the gradient adds goes into the cohesion, so that a pad's shape factors act on the right terms.
    cohesion = np.maximum(start + width * (rise * whole - weighted * factor) / known.nc, 0)
    sheet.note("Total cohesion", "c = c0 + B·((k + γ·tan φ′)·N − γ·tan φ′·N0)/Nc", cohesion, "kPa")
    if gain != 1:
        sheet.note("Intermediate principal stress", "b", case.options.intermediate_stress)
        sheet.note("Unified friction", "φ′ becomes arcsin(2·(1 + b)·sin φ′/(2 + b + b·sin φ′))", friction, "°")
        sheet.note("Unified cohesion", "c rises as tan φ′ does", gain * cohesion, "kPa")
    flags = {"cohesion_falls_steeply": steep, "profile_not_linear": bent}
    return Strip(cohesion, gain, friction, angle, group, factor, (start, rise - weighted), flags)


def unified(friction: float, b: float) -> tuple[float, float]:
    """The multiplier on c and tan φ, and the new φ [degrees], by the unified strength theory in plane strain.

    The intermediate principal stress is the mean of the other two, and b = 0 is Mohr–Coulomb.
    """
    if not b:
        return 1.0, friction
    phi = np.radians(friction)
    scale = 2 * (1 + b) / (2 + b + b * np.sin(phi))
    raised = np.arcsin(scale * np.sin(phi))
    return float(scale * np.cos(phi) / np.cos(raised)), float(np.degrees(raised))


def _line(case: Case, law: Callable[[Soil, Array, Options], Array]) -> tuple[Array, Array, Array]:
    """The least-squares cohesion at the base, its gradient and the RMS misfit, with neither end below zero."""
    span = case.zone.span
    place = np.interp(span.knots[0] + _POINTS * span.thickness, span.knots, np.arange(len(span.knots)))
    cell = place.astype(int)
    tension = span.tension.take(cell, axis=1) + (place - cell) * np.diff(span.tension).take(cell, axis=1)
    cohesion = law(case.soil, np.clip(tension, 0, case.options.max_suction), case.options)
    mean, arm = cohesion.mean(axis=1), _POINTS - 0.5
    change = np.einsum("tk,k->t", cohesion, arm / (arm @ arm)).clip(-2 * mean, 2 * mean)
    misfit = np.sqrt(np.mean((cohesion - mean[:, None] - change[:, None] * arm) ** 2, axis=1))
    return mean - change / 2, change / span.thickness, misfit
