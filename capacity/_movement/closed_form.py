"""The published elastic settlement, by one modulus for the influence zone."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from capacity._bearing.case import Case
from capacity._ground.layers import slices
from capacity._ground.profile import Profile
from capacity._ground.properties import (
    poisson,
    saturated_modulus,
    stiffening,
    stiffness_alpha,
    stiffness_exponent,
    tested_suction,
)
from capacity._ground.soil import Soil
from capacity._ground.zone import Zone
from capacity._movement.half_space import influence_factor
from capacity._units import Array, Mask
from capacity._words import Quantity, Words
from capacity._working import Sheet


def elastic_settlement(
    layers: Sequence[Soil], case: Case, profile: Profile, sheet: Sheet
) -> tuple[Array, dict[str, Mask]]:
    """The settlement [m] under the footing's mean pressure, whether or not it can carry that, and its flags.

    It is NaN if a layer of the influence zone has no modulus.
    """
    span = case.zone.span
    parts = list(slices(layers, span.knots[0], span.knots[-1]))
    if any(layers[index].modulus is None for index, _, _ in parts):
        return np.full(len(span.tension), np.nan), {"settlement_not_assessed": np.ones(len(span.tension), bool)}
    compliance = np.zeros(len(span.tension))
    flags = {name: np.zeros(len(compliance), bool) for name in ("stiffening_capped", "stiffness_extrapolated")}
    for index, top, bottom in parts:
        soil, alone = layers[index], len(parts) == 1
        zone = case.zone if alone else Zone(profile.span(top, bottom), soil, case.options)
        modulus, capped = _modulus(zone, sheet if alone else sheet.layer(index))
        if not alone:
            sheet.layer(index).note("Thickness in the zone", "h", bottom - top, "m")
        compliance += (bottom - top) / span.thickness / modulus
        flags["stiffening_capped"] |= capped
        if soil.plasticity_index > 15.5 and soil.stiffness_alpha is None:
            flags["stiffness_extrapolated"] |= zone.suction > 0
    if len(parts) > 1:
        sheet.note("Modulus of the zone", "E = Σh/Σ(h/E)", 1 / compliance, "kPa")
    return _times_modulus(case, sheet) * compliance, flags


def _times_modulus(case: Case, sheet: Sheet) -> float:
    """p·B·(1 − ν²)·Iw [kPa·m]."""
    footing = case.footing
    sheet.note("Mean pressure", "p", footing.pressure, "kPa")
    sheet.note("Width", "B", footing.width, "m")
    ratio = sheet.note("Poisson's ratio", "ν", poisson(case.soil))
    shape = sheet.note("Influence factor", f"Iw, for a rigid {footing.shape}", influence_factor(footing))
    return footing.pressure * footing.width * (1 - ratio**2) * shape


def _modulus(zone: Zone, sheet: Sheet) -> tuple[Array, Mask]:
    """E [kPa], and the rows in which its cap acts."""
    soil, cap = zone.soil, zone.options.max_stiffening
    zone.write(sheet)
    tested = tested_suction(soil, zone.options)
    source = Words(" = E_tested/(E/E_sat at {suction})", suction=Quantity(tested, "kPa")) if tested else ""
    saturated = sheet.note("Saturated modulus", "E_sat" + source, saturated_modulus(soil, zone.options), "kPa")
    sheet.note(
        "Stiffness parameter",
        "α" if soil.stiffness_alpha is not None else "α = 1/(0.0266·Ip² + 0.1836·Ip + 0.667)",
        stiffness_alpha(soil),
    )
    sheet.note(
        "Exponent", "β" if soil.stiffness_exponent is not None else "β = 1 for Ip = 0, else 2", stiffness_exponent(soil)
    )
    uncapped = partial(stiffening, soil, options=zone.options)
    formula = f"E_sat·min(1 + α·ψ·S^β, {cap:g})"
    if zone.local:
        ratio = 1 / zone.depth_mean(lambda suction: 1 / np.minimum(uncapped(suction), cap))
        capped = zone.depth_mean(lambda suction: (uncapped(suction) > cap).astype(float)) > 1e-9
        formula = f"harmonic {zone.averaged(formula)}"
    else:
        ratio = uncapped(zone.suction)
        ratio, capped = np.minimum(ratio, cap), ratio > cap
    return sheet.note("Modulus", f"E = {formula}", saturated * ratio, "kPa"), capped
