"""A layer's weight, plasticity and grading, from which its retention curve is estimated, and its collapse."""

import re
from dataclasses import replace

import numpy as np

from pipeline._ground.estimate.band import Band
from pipeline._ground.estimate.evidence import ELSEWHERE, Value, guess, nearest, said
from pipeline._ground.log import Hole

_GUESSED_D60 = {"silt": 0.05, "sand": 0.3, "gravel": 5.0}  # mm
_GUESSED_PLASTICITY = {"clay": 25, "peat": 60}
_FAT, _FAT_PLASTICITY = r"\b(?:fat|high(?:ly)? plastic\w*|[CO]H|fissured|slickensided|expansive|organic)\b", 45


def index_tests(hole: Hole, band: Band, lent: Hole) -> dict[str, Value]:
    """In kN/m³, per cent and mm. The tests that are `lent` by other holes serve where this one has none."""

    def typical(kind: str, name: str, usual: float, least: float = 0.0, share: float = 0.5) -> Value:
        for tested, where in ((hole, "{at}"), (lent, ELSEWHERE)):
            results = (each for each in tested.tests[kind] if each.value >= least)
            found = nearest(band, results, f"{{n}} {name}{{s}} {where}")
            if len(found.depths):
                return Value(float(np.quantile(found.numbers, share)), said(found))
        return guess(usual)

    kind = band.nature
    values = {"unit_weight": typical("unit_weight", "density test", _guessed_weight(band))}
    values["unit_weight"] = replace(values["unit_weight"], number=max(values["unit_weight"].number, 10.2))
    if not (collapse := typical("collapse", "flooded oedometer", 0.0, share=1.0)).guessed:
        values["collapse_potential"] = collapse
    if not kind.fine:
        values["plasticity_index"] = Value(0.0, "none, in a granular soil")
        return values | {"d60": typical("d60", "grading", _GUESSED_D60.get(kind.soil, 0.3))}
    # The upper quartile, since a more plastic clay has less friction and moves more.
    usual = _GUESSED_PLASTICITY.get(kind.soil, 15)
    if kind.soil == "clay" and re.search(_FAT, band.source, re.IGNORECASE):
        usual = _FAT_PLASTICITY
    values["plasticity_index"] = typical("plasticity_index", "Atterberg test", usual, 1, 0.75)
    liquid = typical("liquid_limit", "Atterberg test", 0.0, share=0.75)
    if liquid.number > values["plasticity_index"].number + 2:
        values["liquid_limit"] = liquid
    if not (passing := typical("passing_425", "sieving", 0.0, share=0.75)).guessed:
        values["passing_425"] = passing
    return values | {"fines": typical("fines", "grading", 50.0, 2.0)}


def _guessed_weight(band: Band) -> float:
    """A silt is light until it is weighed, however firm: a heavier guess would excuse a loess its collapse test."""
    if band.nature.soil == "peat":
        return 11.0
    if band.nature.soil == "silt" or re.search("loess|brickearth", band.source, re.IGNORECASE):
        return 17.0
    blows = max(band.blows, band.nature.blows) if band.nature.fine else band.blows
    return 17.0 + sum(blows >= least for least in ((5, 15) if band.nature.fine else (10, 30)))
