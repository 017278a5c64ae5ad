"""A hole's slices merged into a few layers, without losing a weak one."""

import math
from dataclasses import replace
from itertools import pairwise

from pipeline._ground.estimate.band import FOUNDED, THIN, Band
from pipeline._ground.estimate.description import is_allowed_for, nature
from pipeline._ground.estimate.slices import slices
from pipeline._ground.log import Hole, Stratum

COLUMN = 15.0  # m: the most that is modelled, unless the natural ground starts deep
NATURAL = ("", "rock", "peat")  # origins
SEEN = 5.0  # m below the natural ground's top, or below a footing, down to which the ground must be known
_DEEPEST_FILL = 25.0  # m
_FEW, _MOST = 5, 12  # layers, before the water table, seams and the ground below the hole add theirs
_SURFACE = 0.5  # m, which is dug away for any footing
_DEEP = 7.0  # m below a footing, where a pad does not feel a thin seam
_STIFFENING = (1.0, 3.0, 7.0)  # m below a footing, at which a thick sand is parted so that it can stiffen with depth
_ALIKE = math.log(1.8)
_FREE = 0.05  # the loss at which layers are merged even if they are few
_SPOILS = 1000.0  # the loss of a merger that gives a whole stratum the values of a worse one
_SOFT = 10.0  # blows: a cu of 40 kPa


def natural_top(hole: Hole) -> float:
    """The depth at which a footing would meet natural ground, by the log's words."""
    tops = (
        top
        for top, base, description, made, _ in hole.strata
        if base > FOUNDED + 0.2 and base - top >= THIN and nature(description, made=made).origin in NATURAL
    )
    return max(top, FOUNDED) if (top := next(tops, math.inf)) <= _DEEPEST_FILL else FOUNDED


def bands(hole: Hole, water: float) -> list[Band]:
    """The layers from the top down, parted at the `water` table, since samples above it are tested with suction."""
    founded = natural_top(hole)
    known = max(hole.depth, hole.tested_depth if hole.strata else 0.0)
    end = min(round(known, 2), max(COLUMN, math.ceil(founded + _DEEP + 1)))
    found = slices(hole, end, water)
    mergers = [_merged(*pair, founded) for pair in pairwise(found)]
    while mergers:
        at = min(range(len(mergers)), key=lambda at: mergers[at][0])
        if len(found) <= _MOST and mergers[at][0] > (_FREE if len(found) <= _FEW else _SPOILS):
            break
        found[at : at + 2] = [mergers.pop(at)[1]]
        for near in range(max(at - 1, 0), min(at + 1, len(mergers))):
            mergers[near] = _merged(found[near], found[near + 1], founded)
    if end < founded + SEEN:
        found = _carried_on(found, math.ceil(founded + _DEEP))
    found = _cut(found, water, 0.5)
    for step in _STIFFENING if hole.cone is None else ():
        if any(band.top < founded + step < band.bottom and _is_sand(band) for band in found):
            found = _cut(found, founded + step, 0.6 + step / 5)
    for seam in hole.seams:
        if seam.base > _SURFACE and seam.top < founded + _DEEP:
            found = _cut(_cut(found, seam.top, 0.2), seam.base, 0.2)
            found = [_seamed(band, seam) for band in found]
    return found


def _is_sand(band: Band) -> bool:
    return not band.nature.fine and band.nature.origin == ""


def _carried_on(found: list[Band], bottom: float) -> list[Band]:
    """Rock is taken to go on. Any other ground below the hole is a guess."""
    last = found[-1]
    if last.nature.origin == "rock" and last.thickness >= 0.5:  # and so is no boulder
        return [*found[:-1], replace(last, bottom=bottom)]
    below = replace(last.nature, origin="ground below the hole", blows=min(last.blows, last.nature.blows, 30))
    source = f"not seen; taken to be like the {last.nature.name}"
    return [*found, Band(last.bottom, bottom, below, below.blows, source, strata=last.strata)]


def _cut(found: list[Band], depth: float, least: float) -> list[Band]:
    """Parted at a depth, unless that would leave a part thinner than `least`."""
    depth = round(depth, 2)
    for at, band in enumerate(found):
        if band.top + least <= depth <= band.bottom - least:
            return [*found[:at], replace(band, bottom=depth), replace(band, top=depth), *found[at + 1 :]]
    return found


def _seamed(band: Band, seam: Stratum) -> Band:
    """Marked, if the seam is in it, and it is not soft already."""
    shared = min(band.bottom, seam.base) - max(band.top, seam.top)
    if shared <= 0 or shared < min(seam.base - seam.top, 0.4) / 2 - 1e-6:
        return band
    if is_allowed_for(seam.description, band.nature, band.blows):
        return band
    return replace(band, nature=replace(band.nature, seamed=True), source=seam.description)


def _is_slight(thin: Band, other: Band, founded: float) -> bool:
    """Whether a band may be given its neighbour's values. A soft seam may not: a footing squeezes it out."""
    if thin.bottom <= _SURFACE:
        return True
    if thin.thickness >= THIN:
        return False
    if thin.thickness < 0.05 or thin.top >= founded + _DEEP:
        return True
    if thin.nature.soil == "peat" or thin.nature.origin == "void":
        return False
    stronger = other.blows / thin.blows * (1 if other.nature.fine else 3)  # the same N lets a sand carry far more
    return not (thin.nature.fine and stronger > (1.8 if thin.blows < _SOFT else 3))


def _merged(upper: Band, lower: Band, founded: float) -> tuple[float, Band]:
    """Two layers as one, and how much that loses. Of unlike ones the finer or the weaker rules, unless it is slight."""
    origins = len({(band.nature.origin, band.nature.seamed, band.nature.intact) for band in (upper, lower)}) > 1
    fines = upper.nature.fine != lower.nature.fine
    peats = (upper.nature.soil == "peat") != (lower.nature.soil == "peat")
    weak = min(upper, lower, key=lambda band: (not band.nature.fine, band.blows))
    contrast = abs(math.log(upper.blows / lower.blows))
    is_alike = contrast < _ALIKE and not (origins or fines or peats)
    thin, thick = sorted((upper, lower), key=lambda band: band.thickness)
    both = replace(weak, top=upper.top, bottom=lower.bottom, absorbed=upper.absorbed + lower.absorbed)
    if is_alike:
        is_stated = upper.nature.state and lower.nature.state
        softer = min(upper, lower, key=lambda band: (band.nature.blows, band.blows)) if is_stated else weak
        ruling, lost = thick if thin.thickness < THIN else softer, thin
        share = thin.thickness / both.thickness
        both = replace(
            both,
            nature=ruling.nature,
            blows=thick.blows ** (1 - share) * thin.blows**share,
            source=ruling.source,
            spans=upper.spans + lower.spans,
            strata=upper.strata + lower.strata,
        )
    else:
        ruling = thick if _is_slight(thin, thick, founded) else weak
        lost = lower if ruling is upper else upper
        both = replace(ruling, top=both.top, bottom=both.bottom, absorbed=(*both.absorbed, replace(lost, absorbed=())))
    unlike = contrast + origins + fines + peats + 0.2 * (upper.nature.soil != lower.nature.soil)
    below = max(lost.top - founded + FOUNDED, 0.0)
    # What lies above a footing's base, or far below it, matters least.
    cost = lost.thickness * unlike * (0.3 if lost.bottom <= founded else 1 / (1 + (below / 4) ** 2))
    if lost.thickness < THIN and _is_slight(lost, ruling, founded):
        return _FREE * cost / (_FREE + cost), both
    # Fill and natural ground are kept apart, and so is any stratum that is thick for its depth.
    is_fill = origins and lost.top <= founded + THIN and both.bottom > founded and lost.bottom > _SURFACE
    is_thick = lost.thickness > (max(0.5, below / 5) if lost.bottom > founded else 1.5)
    spoils = not is_alike and (is_fill or is_thick)
    return cost + (_SPOILS if spoils else 0.0), both
