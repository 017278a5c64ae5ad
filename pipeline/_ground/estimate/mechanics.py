"""A layer's strength and stiffness: from a test, else from a correlation, else guessed from the description."""

import math
import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from capacity import internal as rules
from hydrology.internal import Array
from pipeline._ground.estimate.band import DRIVE, FOUNDED, Band
from pipeline._ground.estimate.counts import counts
from pipeline._ground.estimate.description import STRENGTH_PER_BLOW, TYPICAL_STRENGTH
from pipeline._ground.estimate.evidence import ELSEWHERE, Evidence, Value, best, guess, listed
from pipeline._ground.log import Hole, Oedometer

_LOAD = 100.0  # kPa above the present effective stress, over which mv is taken
_STEEPEST = 40.0  # degrees, from any correlation
_LEAN_GUESS = 23.0  # degrees at most, for a fine soil of unknown plasticity
_LOOSEST, _LOOSE = 4.0, 7.0  # blows: the low end of a loose sand, and its middle
_GUESSED_SHARE = 0.78  # of a guessed count, which gives the margin that a tested modulus has
_UNSEEN = ("", "ground below the hole")
_PACKED = 5.0  # degrees, by which a sand that is packed in the laboratory may beat its field tests
_PEAT_MODULUS = 500.0  # kPa at most, without an oedometer
_RAISED = 1.25  # the most by which a description, or another hole, raises what a hole's own SPTs give
_LOW_END = 2 / 3  # of a term's typical strength is all that tests in other holes can vouch for
_FIRM, _STIFF = 40.0, 100.0  # kPa
_MOST_COHESION = 5.0  # kPa
_SOFT = 25.0  # kPa: an SPT cannot tell strengths under this apart
_UNTESTED = 2.5  # m: another hole's test says nothing of ground that is further above it

Stresses = Callable[[Array], tuple[Array, Array]]
"""The total and the effective vertical stress [kPa] at some depths."""

Rule = Callable[[Hole], Value | None]


def mechanics(hole: Hole, band: Band, lent: Hole, stresses: Stresses, plasticity: Value) -> dict[str, Value]:
    """In kPa and degrees, and `compressibility` in m²/MN. `lent` has the stratum's tests from other holes."""
    if band.nature.fine:
        return _fine(hole, band, lent, stresses, plasticity)
    return _granular(hole, band, lent, stresses)


def _elsewhere(rule: Rule, band: Band, lent: Hole) -> Value | None:
    """From other holes' tests, if they reach the band's top, and a further quarter of the scatter down."""
    value = rule(lent)
    if value is None or min(value.depths) > max(band.top, FOUNDED) + _UNTESTED:
        return None
    source = re.sub(r"at [-\d.e]+(?: to [\d.]+)? m", ELSEWHERE, value.source)
    return Value(value.number * math.exp(-value.scatter / 4), source, round(1.25 * value.scatter, 2))


def _blows(hole: Hole, band: Band) -> tuple[Array, Array, str]:
    """The depths of the SPTs, their N60, and the words for them."""
    tests = counts(hole, band)
    depths, n60 = np.array([(depth, (n or 0.0) * energy / 60) for depth, n, energy in tests]).reshape(-1, 2).T
    return depths, n60, "{n} SPT{s} {at}"


def _cone(hole: Hole) -> tuple[Array, Array]:
    if hole.cone is None:
        return np.empty(0), np.empty(0)
    rows = hole.cone.depth >= hole.cone.predrilled
    return hole.cone.depth[rows], np.maximum(hole.cone.qt[rows], 10.0)


def _measured_angle(hole: Hole, band: Band) -> Value | None:
    return best(band, [listed(hole.tests["friction_angle"], "{n} shear test{s} {at}; any c′ is left out", 0.06)])


def _granular(hole: Hole, band: Band, lent: Hole, stresses: Stresses) -> dict[str, Value]:
    is_silt = band.nature.soil not in ("sand", "gravel")

    def field_angle(tested: Hole) -> Value | None:
        (at, n60, spts), (depths, qt) = _blows(tested, band), _cone(tested)
        n1 = rules.normalised_blows(n60, stresses(at + DRIVE)[1], at)
        by_cone = rules.cone_friction_angle(qt, stresses(depths)[1])
        ranked = [
            Evidence(depths, by_cone, "the cone {at}, Kulhawy & Mayne", 0.08),
            Evidence(at, rules.spt_friction_angle(n1), f"{spts}, by Peck et al.", 0.08, DRIVE),
        ]
        return best(band, ranked)

    def modulus(tested: Hole) -> Value | None:
        (at, n60, spts), (depths, qt) = _blows(tested, band), _cone(tested)
        by_blows = rules.spt_modulus(n60, middle, silt=is_silt)
        ranked = [
            Evidence(depths, rules.cone_modulus(qt), "the cone {at}, as 2.5 qt", 0.4),
            Evidence(at, by_blows, f"{spts}, after Burland & Burbidge", 0.5, DRIVE),
        ]
        return best(band, ranked)

    described, middle = band.nature.blows, (max(band.top, min(FOUNDED, band.bottom)) + band.bottom) / 2
    in_the_field, measured = field_angle(hole) or _elsewhere(field_angle, band, lent), _measured_angle(hole, band)
    angle = in_the_field or guess(float(rules.spt_friction_angle(described)) - 1, 0.12)
    angle = replace(angle, number=min(angle.number, _STEEPEST))
    # A sand is nearly always packed anew for its test, whether or not the file says so.
    if measured and measured.number > (most := angle.number + _PACKED):
        whose = "field's" if in_the_field else "description's"
        measured = replace(measured, number=most, source=f"{measured.source}; held to {_PACKED:g}° over the {whose}")
    stiffness = modulus(hole) or _elsewhere(modulus, band, lent)
    # The guessed strength withholds the pass, so sand of no stated density need not fail on the worst of guesses too.
    is_unstated = angle.guessed and not (measured or band.nature.state or is_silt) and band.nature.origin in _UNSEEN
    blows = max(described, _LOOSE) if is_unstated and described >= _LOOSEST else _GUESSED_SHARE * described
    return {
        "friction_angle": measured or angle,
        "modulus": stiffness or guess(float(rules.spt_modulus(blows, middle, silt=is_silt)), 0.7),
    }


def _undrained(hole: Hole, band: Band, lent: Hole, stresses: Stresses) -> Value:
    """From the best kind of test, unless a lesser kind is so much weaker that it cannot be passed over."""
    typical = TYPICAL_STRENGTH.get(band.nature.state, math.inf)
    is_peat = band.nature.soil == "peat"  # in whose fibres neither Stroud's rule nor a vane holds

    def measured(tested: Hole) -> Value | None:
        depths, qt = _cone(tested)
        by_cone = np.maximum(rules.cone_undrained_strength(qt, stresses(depths)[0]), 1.0)
        cone = Evidence(depths, by_cone, "the cone {at}, with Nkt = 22", 0.45)
        return best(band, [listed(tested.tests["triaxial"], "{n} triaxial{s} {at}", 0.3), cone])

    def by_blows(tested: Hole) -> Value | None:
        at, n60, spts = _blows(tested, band)
        strengths, how = rules.spt_undrained_strength(n60), "by Stroud"
        if math.isfinite(typical):
            strengths, how = np.minimum(np.sqrt(strengths * typical), _RAISED * strengths), f"{how} and the description"
            strengths = strengths.clip(max=max(typical, _STIFF))
        return None if is_peat else best(band, [Evidence(at, strengths, f"{spts}, {how}", 0.6, DRIVE)])

    def by_hand(tested: Hole) -> Value | None:
        vanes, pressed = (
            listed(((depth, min(cu, math.sqrt(cu * typical))) for depth, cu in tested.tests[kind]), name, 0.5)
            for kind, name in (("vane", "{n} vane test{s} {at}"), ("penetrometer", "{n} penetrometer test{s} {at}"))
        )
        return None if is_peat else _lowest(best(band, [vanes]), best(band, [pressed]))

    strength, blows, vanes = measured(hole), by_blows(hole), by_hand(hole)
    if strength:
        if vanes and vanes.number < strength.number / 2:
            strength = vanes
        if blows and (most := max(3 * blows.number, _SOFT)) < strength.number:
            strength = replace(strength, number=most, source=f"{strength.source}, held down by {blows.source}")
        return strength
    own, others = _lowest(blows, vanes), _elsewhere(measured, band, lent)
    if own and others:
        number = min(math.sqrt(own.number * others.number), (_RAISED if own is blows else 1) * own.number)
        return replace(own, number=number, source=f"{own.source}; and {others.source}")
    if others:
        others = replace(others, number=min(others.number, _LOW_END * typical))
    lesser = _lowest(_elsewhere(by_blows, band, lent), _elsewhere(by_hand, band, lent))
    # A guess withholds the pass, so ground that the log calls firm need not fail as if it were soft.
    described = STRENGTH_PER_BLOW * band.nature.blows
    is_firm = _FIRM < typical < math.inf and described > _SOFT and band.nature.origin in _UNSEEN
    return own or others or lesser or guess(max(described, _FIRM) if is_firm else described, 0.6)


def _borne_out(strength: Value, band: Band) -> Value:
    """Caution does not make a clay soft where both its log and the mean of its tests call it firm."""
    is_firm = TYPICAL_STRENGTH.get(band.nature.state, 0) > _FIRM and not band.nature.origin and not strength.guessed
    if is_firm and strength.number < _FIRM <= strength.number * math.exp(strength.scatter / 2):
        return replace(strength, number=_FIRM, source=f"{strength.source}; the least that is firm")
    return strength


def _lowest(*values: Value | None) -> Value | None:
    return min(filter(None, values), key=lambda value: value.number, default=None)


def _fine(hole: Hole, band: Band, lent: Hole, stresses: Stresses, plasticity: Value) -> dict[str, Value]:
    def oedometers(tested: Hole) -> Value | None:
        loaded = stresses(np.array([test.depth for test in tested.oedometers]))[1]
        tests = [(test.depth, 1 / _mv(test, stress)) for test, stress in zip(tested.oedometers, loaded, strict=True)]
        return best(band, [listed(tests, "{n} oedometer{s} {at}", 0.3)])

    strength = _borne_out(_undrained(hole, band, lent, stresses), band)
    angle = rules.clay_friction_angle(plasticity.number)
    if plasticity.guessed:
        correlated = Value(min(angle - 2, _LEAN_GUESS), "a guess, from the guessed plasticity", 0.15, guessed=True)
    else:
        correlated = Value(angle, "from the plasticity, by BS 8002", 0.1)
    values = {"undrained_strength": strength, "friction_angle": _measured_angle(hole, band) or correlated}
    if strength.number >= _FIRM and band.nature.soil == "clay" and band.nature.origin in (*_UNSEEN, "rock"):
        # With none, stiff clay that stands wet would carry less than a very loose sand.
        cohesion = min(strength.number / 10, _MOST_COHESION)
        how = f"a tenth of cu, as for overconsolidated clay, and {_MOST_COHESION:g} at most"
        values["cohesion"] = Value(cohesion, how)
    stiffness = oedometers(hole) or _elsewhere(oedometers, band, lent)
    # The settlement estimates a firm clay's consolidation itself, and knows that it is an estimate.
    is_firm = strength.number >= _FIRM and plasticity.number >= rules.FINE and band.nature.soil != "peat"
    drained = stiffness is None and not is_firm
    modulus = rules.clay_modulus(strength.number, drained=drained)
    how = f"{'drained' if drained else 'undrained'}, as {modulus / strength.number:.0f} cu"
    values["modulus"] = replace(
        strength, number=modulus, source=f"a guess: {how}" if strength.guessed else how, scatter=0.6
    )
    if stiffness is None and is_firm:
        # It is told by its ratio to cu, which neither rounding nor a draw of its own may lower.
        values["modulus"] = replace(values["modulus"], number=1000 * math.ceil(modulus / 1000), scatter=0.0)
    if band.nature.soil == "peat" and drained and modulus > _PEAT_MODULUS:
        values["modulus"] = guess(_PEAT_MODULUS, 0.7)
    if stiffness:
        values["compressibility"] = replace(stiffness, number=min(1 / stiffness.number, 19.0))
    return values


def _mv(test: Oedometer, stress: float) -> float:
    """The mean over the footing's range of stress; or that of the nearest step, if the test did not reach it."""
    lows, highs, values = np.array(test.steps).T
    shares = np.minimum(highs, stress + _LOAD) - np.maximum(lows, stress)
    return float(np.average(values, weights=shares.clip(0)) if shares.max() > 0 else values[shares.argmax()])
