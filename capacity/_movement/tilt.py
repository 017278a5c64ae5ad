"""The rotation of a rigid footing under its lasting loads."""

import math
from dataclasses import replace

import numpy as np

from capacity._loads.combinations import Combination, Combinations
from capacity._movement.half_space import Stress
from capacity._movement.settlement import Compression
from capacity._units import Array
from capacity._working import Sheet


def rotation_of(stress: Stress, ground: Compression, sheet: Sheet) -> tuple[Array, Combination] | None:
    """The rotation [radians] by row, in the quasi-permanent combination that turns the footing most, if any does."""
    footing = stress.footing
    every = Combinations.lasting(footing)
    if not (ways := [way for way in (0, 1) if every.turning[way].any()]):
        return None
    sides, power = (footing.width, footing.long_side), 2 if footing.shape == "strip" else 3
    factors = [rocking_factor(footing.shape, sides[1 - way] / sides[way]) for way in ways]
    turns = np.array(
        [factor * every.turning[way] / sides[way] ** power for way, factor in zip(ways, factors, strict=True)]
    )
    worst = int(np.argmax(np.linalg.norm(turns, axis=0)))
    load, terms = every[worst], []
    for way, factor in zip(ways, factors, strict=True):
        words, side = (("across the width", "B"), ("along the length", "L"))[way]
        sheet.note(
            f"Lasting moment {words}", f"M_{side}, under {load.name}", every.turning[way, worst], f"kN·m{footing.per}"
        )
        sheet.note(f"Influence factor {words}", f"I_{side}", factor)
        terms.append(f"I_{side}·|M_{side}|/{side}{'²' if power == 2 else '³'}")
    centred = replace(footing.plain, eccentricity_width=0.0, eccentricity_length=0.0)
    compliance = ground.turning_compliance(Stress(centred, stress.net))
    sheet.note(
        "Stiffness", "E* = E/(1 − ν²) of the ground that it strains, with any consolidation", 1 / compliance, "kPa"
    )
    rotation = np.linalg.norm(turns[:, worst]) * compliance
    summed = terms[0] if len(terms) == 1 else f"√(({terms[0]})² + ({terms[1]})²)"
    sheet.note("Tilt", f"θ = {summed}/E*", 1000 * rotation, "‰")
    return rotation, load


def rocking_factor(shape: str, axis: float) -> float:
    """Iθ of a base whose `axis` of rotation is so many times as long as the side that turns.

    A circle's is Borowicka's (1943) and a strip's Muskhelishvili's. A rectangle's is from Gazetas (1991).
    """
    if shape in ("circle", "strip"):
        return 6.0 if shape == "circle" else 16 / math.pi
    form = axis**0.25 * (2.4 + 0.5 / axis) if axis >= 1 else 2.9 / axis**0.15
    return float(2 / ((axis / 12) ** 0.75 * form))
