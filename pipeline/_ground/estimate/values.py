"""Each layer's keys, and which of them no test has proved."""

from dataclasses import dataclass, replace

import numpy as np

from hydrology.internal import WATER_WEIGHT, Array
from pipeline._ground.estimate.band import FOUNDED, THIN, Band
from pipeline._ground.estimate.evidence import ELSEWHERE, Value, nearest, said
from pipeline._ground.estimate.index_tests import index_tests
from pipeline._ground.estimate.mechanics import mechanics
from pipeline._ground.estimate.neighbours import lent
from pipeline._ground.log import Hole

_VOUCHED = 3.0  # m: neighbours speak for no thicker bed, unless it is logged as firmer than the one above
_DISTRUSTED = {
    "void": "the hole met a void",
    "peat": "peat creeps and rots",
    "made ground": "made ground varies between tests",
    "undescribed soil": "the log's words are not understood",
    "unlogged ground": "no stratum is logged",
}


@dataclass(frozen=True)
class Layer:
    """Values are in kPa, degrees and per cent, but `d60` is in mm and `compressibility` in m²/MN."""

    band: Band
    values: dict[str, Value]

    @property
    def strength_key(self) -> str:
        return "undrained_strength" if self.band.nature.fine else "friction_angle"

    @property
    def is_proved(self) -> bool:
        """Whether its strength is more than a guess."""
        return not self.values[self.strength_key].guessed


def estimate(hole: Hole, found: list[Band], water: float, others: list[Hole]) -> list[Layer]:
    """The layers' values, with the water table at `water` [m], and the `others` near enough to lend their tests."""
    pools = [lent(hole, band, others) for band in found]
    layers = [Layer(band, index_tests(hole, band, pool)) for band, pool in zip(found, pools, strict=True)]
    edges = [0.0, *(band.bottom for band in found)]
    loads = np.cumsum([0.0, *(each.band.thickness * each.values["unit_weight"].number for each in layers)])

    def stresses(depths: Array) -> tuple[Array, Array]:
        total = np.interp(depths, edges, loads)
        return total, np.maximum(total - WATER_WEIGHT * np.maximum(depths - water, 0), 1.0)

    for layer, pool in zip(layers, pools, strict=True):
        plasticity = layer.values["plasticity_index"]
        values = mechanics(hole, layer.band, pool, stresses, plasticity)
        for other in layer.band.others:
            # A sand that is taken into a clay may be the stronger of the two, and yet the softer.
            if other.nature.soil == "peat" or (not other.nature.fine and other.thickness >= THIN):
                modulus = mechanics(hole, other, lent(hole, other, others), stresses, plasticity)["modulus"]
                if other.bottom > FOUNDED and modulus.number < values["modulus"].number:
                    values["modulus"] = replace(modulus, source=f"of the {other.nature.name}: {modulus.source}")
        if layer.band.nature.intact:
            floor = "no test, but less than any intact rock has"
            values = {
                key: Value(each.number, floor, each.scatter) if each.guessed else each for key, each in values.items()
            }
        if why := _distrusted(layer.band):
            values.pop("cohesion", None)
            for key in {"undrained_strength", "friction_angle"} & values.keys():
                if not (value := values[key]).guessed:
                    values[key] = replace(value, guessed=True, source=f"a guess, as {why}: {value.source}")
        layer.values.update(values)
        _add_measured_suction(layer, hole, pool)
    for at, values in enumerate([_vouched_for(layers, at) for at in range(len(layers))]):
        if values:
            layers[at].values.pop("cohesion", None)  # it goes with the strength that is replaced
        layers[at].values.update(values)
    return layers


def _vouched_for(layers: list[Layer], at: int) -> dict[str, Value]:
    """An untested bed that the log calls no softer than a tested one beside it has at least that one's strength."""
    layer, kind = layers[at], layers[at].band.nature
    key = layer.strength_key
    if layer.is_proved or not kind.state or kind.origin or _distrusted(layer.band):
        return {}
    beside = [
        other
        for other in layers[max(at - 1, 0) : at + 2]
        if (other.band.nature.fine, other.band.nature.origin) == (kind.fine, "")
        and other.is_proved
        and other.band.nature.state
        and other.band.nature.blows <= kind.blows
        and other.band.strata != layer.band.strata
    ]
    is_firmer_below = any(other.band.top < layer.band.top and other.band.nature.blows < kind.blows for other in beside)
    if not beside or (layer.band.thickness > _VOUCHED and not is_firmer_below):
        return {}
    least = min(layer, *beside, key=lambda each: each.values[key].number)
    source = f"no test, but logged as no softer than the tested {beside[0].band.nature.name} beside it"
    if kind.fine:  # its stiffness goes with its strength
        taken = {
            each: least.values[each] for each in (key, "cohesion", "modulus", "compressibility") if each in least.values
        }
    else:
        softest = min((each.values["modulus"] for each in (layer, *beside)), key=lambda value: value.number)
        taken = {key: least.values[key], "modulus": softest}
    return {each: replace(value, source=source, guessed=False, depths=()) for each, value in taken.items()}


def _add_measured_suction(layer: Layer, hole: Hole, pool: Hole) -> None:
    """The highest, since too low a figure would let the strength gain from suction twice."""
    for tested, where in ((hole, "{at}"), (pool, ELSEWHERE)):
        found = nearest(layer.band, tested.tests["suction"], f"{{n}} suction test{{s}} {where}")
        if len(found.depths):
            layer.values["tested_suction"] = Value(float(found.numbers.max()), said(found))
            return


def _distrusted(band: Band) -> str:
    """Why no test at one spot proves this layer's strength, if that is so."""
    within = [each for each in band.others if each.bottom > FOUNDED]
    origins = [
        each.nature.origin for each in within if each.thickness >= THIN or each.nature.origin in ("void", "peat")
    ]
    for origin, why in _DISTRUSTED.items():
        if origin in (band.nature.origin, *origins):
            return why
    return "the log has signs of soft beds in it" if any(each.nature.seamed for each in (band, *within)) else ""
