"""Sliding, overturning, pull-out, floating and eccentricity. None counts on suction, or on the ground at the sides.

Each takes the water's pressure under the base by row, and finds the combinations that may then be the worst.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from capacity._ground.governing import flooded_strength
from capacity._ground.soil import Soil
from capacity._loads.approaches import EQUILIBRIUM, Partial
from capacity._loads.cases import Action, factors
from capacity._loads.combinations import Combination, Combinations, Term, written
from capacity._loads.footing import Footing
from capacity._options import Options
from capacity._units import WATER, Array
from capacity._working import Sheet

GAP = 0.4  # of the vertical load: all the undrained grip that counts where a gap may open (EN 1997-1, 6.5.3)
# Of the width: how far off centre the resultant may lie (EN 1997-1, 6.5.4). Past it, under half of the base bears.
FURTHEST, FURTHEST_ON_A_CIRCLE = 1 / 3, 0.3

_NOTHING = 1e-9  # kN or kN·m
_LEVELS = 5  # of the water's pressure, from its least to its greatest, at which the worst combination is sought


class Balance(NamedTuple):
    """What acts and what resists it, by row, in one combination."""

    acts: Array
    resists: Array
    combination: str


def _uplifts(footing: Footing, pore_pressure: Array) -> Array:
    return np.unique(footing.area * np.linspace(pore_pressure.min(), pore_pressure.max(), _LEVELS, dtype=float))


def pushing(footing: Footing, pore_pressure: Array, partial: Partial) -> list[Combination]:
    """The combinations that may be the first to slide: by friction, by adhesion, or by the cap on adhesion."""
    every = Combinations.of(footing, partial)
    if not every.horizontal.any():
        return []
    grips = [every.vertical - uplift for uplift in (0.0, *_uplifts(footing, pore_pressure))]
    worst = (int(np.argmax(every.horizontal / np.maximum(grip, _NOTHING))) for grip in (*grips, every.effective[2]))
    return [every[at] for at in dict.fromkeys(worst)]


def sliding(
    load: Combination, soil: Soil, pore_pressure: Array, partial: Partial, options: Options, sheet: Sheet
) -> Balance:
    """The horizontal load and the resistance to it [kN]."""
    footing, unit = load.footing, f"kN{load.footing.per}"
    load.write_forces(sheet)
    resistance = np.full_like(pore_pressure, np.inf)
    if soil.friction_angle is not None:
        rough = footing.base == "rough"
        angle = math.atan(math.tan(math.radians(soil.friction_angle)) / partial.friction) * (1 if rough else 2 / 3)
        uplift = sheet.note("Uplift", "U = u·A", pore_pressure * footing.area, unit)
        formula = f"δ = {'' if rough else '⅔·'}arctan(tan φ′/{partial.friction:g})"
        sheet.note("Friction on the base", formula, math.degrees(angle), "°")
        resistance = np.maximum(load.vertical - uplift, 0) * math.tan(angle) / partial.sliding
        sheet.note("Drained resistance", f"(V − U)·tan δ/{partial.sliding:g}", resistance, unit)
    if soil.undrained_strength is not None:
        area = sheet.note("Effective area", "A′", footing.effective[2], f"m²{footing.per}")
        strength = flooded_strength(soil, options, max(soil.unit_weight - WATER, 0.0) * footing.depth)
        adhesion = (
            area
            * sheet.note("Undrained strength", "cu_sat, with no suction", strength, "kPa")
            / partial.undrained
            / partial.sliding
        )
        sheet.note("Undrained resistance", f"A′·cu_sat/{partial.undrained:g}/{partial.sliding:g}", adhesion, unit)
        cap = sheet.note("Undrained resistance if a gap opens", f"{GAP}·V", GAP * load.vertical, unit)
        resistance = np.minimum(resistance, min(adhesion, cap))
    sheet.note("Resistance", "R = the lowest", resistance, unit)
    return Balance(np.full_like(resistance, load.horizontal), resistance, load.name)


def furthest(footing: Footing) -> float:
    """How far off centre [m] the resultant may lie, across the width."""
    return footing.width * (FURTHEST_ON_A_CIRCLE if footing.shape == "circle" else FURTHEST)


def off_centre(footing: Footing, pore_pressure: Array, partial: Partial) -> list[Combination]:
    """The combinations whose resultant may lie the furthest off centre."""
    every = Combinations.of(footing, partial)
    across, along = every.turning
    moment = np.hypot(across, along * footing.width / footing.long_side)
    if not moment.any():
        return []
    pressing = (np.maximum(every.vertical - uplift, _NOTHING) for uplift in _uplifts(footing, pore_pressure))
    return [every[at] for at in dict.fromkeys(int(np.argmax(moment / each)) for each in pressing)]


def eccentricity(footing: Footing, load: Combination, pore_pressure: Array, sheet: Sheet) -> Balance:
    """How far off centre the ground's own reaction lies, and how far it may [m].

    An offset along the length counts in the ratio of the sides, so that the limit is an ellipse.
    """
    base, unit, moments = footing.plain, f"kN{footing.per}", []
    vertical = sheet.note("Vertical load", f"V = {load.sum_of('vertical')}", load.vertical, unit)
    uplift = sheet.note("Uplift", "U = u·A", pore_pressure * footing.area, unit)
    ways = ("across the width", "M_B", "moment"), ("along the length", "M_L", "moment_length")
    offsets = base.eccentricity_width, base.eccentricity_length
    for (way, symbol, force), moment, given in zip(ways, load.moments, offsets, strict=True):
        parts = [part for part, value in ((load.sum_of(force), moment), ("V·the given e", given)) if value]
        moments.append(moment + vertical * given)
        if parts:
            sheet.note(f"Moment {way}", f"{symbol} = {' + '.join(parts)}", moments[-1], f"kN·m{footing.per}")
    moment = math.hypot(moments[0], moments[1] * footing.width / footing.long_side)
    offset = np.where(vertical - uplift > _NOTHING, moment / np.maximum(vertical - uplift, _NOTHING), np.inf)
    sheet.note("Eccentricity", "e = √(M_B² + (M_L·B/L)²)/(V − U)" if moments[1] else "e = |M_B|/(V − U)", offset, "m")
    limit = sheet.note("Its limit", "0.3·B" if footing.shape == "circle" else "B/3", furthest(footing), "m")
    return Balance(offset, np.full_like(offset, limit), load.name)


class Edge(NamedTuple):
    """The factored moments [kN·m] about one edge, whose `arm` [m] is from the centre, and their terms."""

    tips: float
    holds: float
    arm: float
    tipping: list[Term]
    holding: list[Term]


def edges(footing: Footing, pore_pressure: Array, partial: Partial) -> list[Edge]:
    """Those that it may first tip about. None if it has no moment: a fixed eccentricity only shortens what holds."""
    if not any(action.moment or action.moment_length for action in footing.actions):
        return []
    # A circle can tip any way; a rectangle tips about one of its sides.
    turns = np.linspace(0, 2 * np.pi, {"circle": 120, "strip": 2}.get(footing.shape, 4), endpoint=False)
    ways = zip(np.cos(turns).round(12).tolist(), np.sin(turns).round(12).tolist(), strict=True)
    found = [_about(footing, x, y, partial) for x, y in ways]
    if not any(edge.tips > 0 for edge in found):
        return []
    worst = (
        int(
            np.argmax(
                [(edge.tips + partial.permanent * uplift * edge.arm) / max(edge.holds, _NOTHING) for edge in found]
            )
        )
        for uplift in _uplifts(footing, pore_pressure)
    )
    return [found[at] for at in dict.fromkeys(worst)]


def _about(footing: Footing, x: float, y: float, partial: Partial) -> Edge:
    """The edge that lies `x` across the width and `y` along the length, as a unit vector."""
    base = footing.plain
    arm = (footing.width if x else footing.long_side) / 2
    lever = arm - x * base.eccentricity_width - y * base.eccentricity_length
    parts = [(x * action.moment + y * action.moment_length, -action.vertical * lever) for action in footing.actions]
    tips, holds, tipping, holding = _equilibrium(footing, parts, partial)
    return Edge(tips, holds, arm, tipping, holding)


def _equilibrium(
    footing: Footing, parts: Sequence[tuple[float, ...]], partial: Partial
) -> tuple[float, float, list[Term], list[Term]]:
    """The factored sums of what upsets and of what holds, and their terms, from the `parts` of each action's effect.

    The parts of a permanent action are factored apart, as equilibrium demands. Those of a variable one come together.
    """
    upsets, holds, upsetting, holding = 0.0, 0.0, [], []
    variable: list[tuple[Action, float]] = []
    for action, effects in zip(footing.actions, parts, strict=True):
        if not action.case.permanent:
            variable.append((action, sum(effects)))
            continue
        if max(effects) > 0:
            upsets += partial.permanent * sum(effect for effect in effects if effect > 0)
            upsetting.append((partial.permanent, action))
        if min(effects) < 0:
            holds -= partial.permanent_favourable * sum(effect for effect in effects if effect < 0)
            holding.append((partial.permanent_favourable, action))
    if variable:
        every, effect = factors(tuple(action.case for action, _ in variable), partial), [each for _, each in variable]
        worst = every[np.argmax(every @ effect)]
        upsets += float(worst @ effect)
        upsetting += [
            (share, action) for share, (action, each) in zip(worst.tolist(), variable, strict=True) if share * each
        ]
    return upsets, holds, upsetting, holding


def _named(upsetting: list[Term], holding: list[Term]) -> str:
    return f"{written(upsetting) if upsetting else 'the water'} against {written(holding)}"


def overturning(footing: Footing, edge: Edge, pore_pressure: Array, partial: Partial, sheet: Sheet) -> Balance:
    """The moments [kN·m] that tip and that hold, about one edge."""
    unit = f"kN·m{footing.per}"
    sheet.note("Arm of the edge", "a, from the centre", edge.arm, "m")
    uplift = sheet.note("Uplift", "U = u·A", pore_pressure * footing.area, f"kN{footing.per}")
    tips = edge.tips + partial.permanent * uplift * edge.arm
    formula = f"{partial.permanent:g}·U·a + the moment about the edge, M − V·a, of {written(edge.tipping)}"
    sheet.note("Tipping moment", formula, tips, unit)
    lever = "(a − e)" if footing.plain.eccentric else "a"
    formula = f"V·{lever}, and any M against the tipping, of {written(edge.holding)}"
    sheet.note("Holding moment", formula, edge.holds, unit)
    return Balance(tips, np.full_like(tips, edge.holds), _named(edge.tipping, edge.holding))


def is_pulled(footing: Footing) -> bool:
    """Whether any load acts upward."""
    return any(sign * action.vertical < -_NOTHING for action in footing.actions for sign in action.case.signs)


def pull_out(footing: Footing, pore_pressure: Array, partial: Partial, sheet: Sheet) -> Balance:
    """The upward load, and the buoyant weight that holds it down [kN]."""
    pulls, holds, pulling, holding = _equilibrium(footing, [(-action.vertical,) for action in footing.actions], partial)
    unit = f"kN{footing.per}"
    sheet.note("Upward load", f"that of {written(pulling)}", pulls, unit)
    uplift = sheet.note("Buoyancy", "U = u·A", pore_pressure * footing.area, unit)
    held = np.maximum(holds - partial.permanent_favourable * uplift, 0)
    sheet.note("Holding load", f"{written(holding)} − {partial.permanent_favourable:g}·U", held, unit)
    return Balance(np.full_like(held, pulls), held, _named(pulling, holding))


def floating(footing: Footing, pore_pressure: Array, sheet: Sheet) -> Balance:
    """The water's pressure under the base, and that which holds it down [kPa]."""
    always = written((EQUILIBRIUM.permanent_favourable, a) for a in footing.actions if a.case.permanent and a.vertical)
    sheet.note("Pore pressure at the base", "u", pore_pressure, "kPa")
    holds = sheet.note("Holding pressure", f"{always}/A", holding_pressure(footing), "kPa")
    return Balance(pore_pressure, np.full_like(pore_pressure, holds), always)


def holding_pressure(footing: Footing) -> float:
    """The pressure [kPa] that can be counted on to hold a base down."""
    return max(EQUILIBRIUM.permanent_favourable * footing.permanent_load / footing.area, _NOTHING)


def may_float(footing: Footing) -> bool:
    """Whether water up to the surface would overcome that. One that its loads lift when dry fails in pull-out."""
    is_lifted = footing.permanent_load <= 0 and is_pulled(footing)
    return not is_lifted and holding_pressure(footing) < WATER * footing.depth
