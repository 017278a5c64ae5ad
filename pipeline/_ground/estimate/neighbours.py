"""What the other holes say of this one: its strata's tests, the ground below its foot, and its water."""

from collections.abc import Iterator
from dataclasses import replace
from statistics import geometric_mean

from pipeline._ground.estimate.band import DRIVE, FOUNDED, Band
from pipeline._ground.estimate.description import Nature, nature
from pipeline._ground.log import TESTS, Hole, Investigation, Stratum

_FOR_TESTS, _FOR_WATER, _FOR_STRATA = 150.0, 100.0, 50.0  # m, within which a hole is evidence
_LENDERS = 5  # the nearest holes that have a kind of test, or water, are heard
_OVERLAP = 1.5  # m, by which a stratum may lie higher or lower in another hole
_UNPLACED = 100  # holes


def near(found: Investigation, hole: Hole, within: float = _FOR_TESTS) -> list[Hole]:
    """The other holes, from the nearest. In a file that gives no places, all of them count as near."""
    others = [other for other in found.holes.values() if other.id != hole.id]
    if hole.place is None:
        return [] if any(other.place for other in others) else others[:_UNPLACED]
    apart = [(distance, other) for other in others if (distance := hole.distance(other)) is not None]
    return [other for distance, other in sorted(apart, key=lambda each: each[0]) if distance <= within]


def _rise(hole: Hole, other: Hole) -> float:
    """How much higher the other's surface is [m]."""
    return 0.0 if hole.surface is None or other.surface is None else other.surface - hole.surface


def _is_same(ours: Nature, unit: str, stratum: Stratum) -> bool:
    """Whether a stratum is of the same natural soil, geology and firmness, as far as both logs state them."""
    theirs = nature(stratum.description, made=stratum.made)
    kinds = [(each.soil, each.fine, each.origin, each.rock) for each in (ours, theirs)]
    stated = [(ours.state, theirs.state), (unit, stratum.unit)]
    is_natural = ours.origin in ("", "rock", "peat")
    return is_natural and kinds[0] == kinds[1] and all(mine == other for mine, other in stated if mine and other)


def lent(hole: Hole, band: Band, others: list[Hole]) -> Hole:
    """The tests of a band's stratum at about its depth elsewhere, as a hole whose tests all lie in the band."""
    middle = (band.top + band.bottom) / 2
    unit = next((each.unit for each in hole.strata if each.top <= middle < each.base), "")
    pooled, heard = Hole(""), dict.fromkeys([*TESTS, "spt", "oedometers"], 0)
    for other in (hole, *others):
        strata = [each for each in other.strata if _is_same(band.nature, unit, each)]
        if other is hole:  # a stratum that was parted by its own tests must not be joined again
            strata = [each for each in strata if each.base <= band.top or each.top >= band.bottom]
        if not strata:
            continue

        def placed(depth: float, strata: list[Stratum] = strata, rise: float = _rise(hole, other)) -> float | None:
            fits = [each for each in (depth, depth - rise) if band.top - _OVERLAP <= each <= band.bottom + _OVERLAP]
            if fits and any(each.top <= depth < each.base for each in strata):
                return min(max(fits[0], band.top + 0.001), band.bottom - 0.001)
            return None

        def hear(kind: str, count: int) -> bool:
            heard[kind] += bool(count)
            return hole.place is None or heard[kind] <= _LENDERS

        for kind, results in other.tests.items():
            moved = [each._replace(depth=at) for each in results if (at := placed(each.depth)) is not None]
            pooled.tests[kind] += moved if hear(kind, len(moved)) else []
        spts = [each._replace(depth=at - DRIVE) for each in other.spt if (at := placed(each.depth + DRIVE)) is not None]
        pooled.spt += spts if hear("spt", len(spts)) else []
        tests = [each._replace(depth=at) for each in other.oedometers if (at := placed(each.depth)) is not None]
        pooled.oedometers += tests if hear("oedometers", len(tests)) else []
    return pooled


def water_nearby(found: Investigation, hole: Hole) -> tuple[float, Hole] | None:
    """The highest water of the nearest holes that met any, whether it follows the ground or lies level."""
    wet = [other for other in near(found, hole, _FOR_WATER) if other.water is not None]
    depths = [
        (max((other.water or 0.0) - max(_rise(hole, other), 0.0), 0.0), other)
        for other in (wet[:_LENDERS] if hole.place else wet)
    ]
    return min(depths, key=lambda each: each[0], default=None)


def continued(found: Investigation, hole: Hole, needed: float) -> tuple[Hole, str]:
    """A hole that ends above the `needed` depth, carried on by the weakest deeper hole nearby that has the same natural
    soil at its foot; and that hole's name.
    """
    if hole.cone or not hole.strata or max(hole.depth, hole.tested_depth) >= needed:
        return hole, ""
    candidates = list(_continuations(found, hole, needed))
    if not candidates:
        return hole, ""
    return min(candidates[:_LENDERS] if hole.place else candidates, key=lambda each: _firmness(each[0], hole.depth))


def _continuations(found: Investigation, hole: Hole, needed: float) -> Iterator[tuple[Hole, str]]:
    foot, last = hole.depth, max(hole.strata, key=lambda each: each.base)
    ours = replace(nature(last.description, made=last.made), state="")
    for other in near(found, hole, _FOR_STRATA):
        rise = _rise(hole, other)
        below = [each._replace(top=each.top - rise, base=each.base - rise) for each in other.strata]
        below = [each._replace(top=max(each.top, foot)) for each in below if each.base > foot]
        if not below or below[0].top > foot or below[-1].base < needed or not _is_same(ours, last.unit, below[0]):
            continue
        deeper = replace(other, seams=list(other.seams), strata=[], cone=None)
        deeper.move(lambda depth, rise=rise: round(depth - rise, 3))  # type: ignore[misc]
        tests = {
            kind: own + [each for each in deeper.tests[kind] if each.depth >= foot] for kind, own in hole.tests.items()
        }
        joined = replace(
            hole,
            strata=hole.strata + below,
            seams=hole.seams + [each for each in deeper.seams if each.base > foot],
            spt=hole.spt + [each for each in deeper.spt if each.depth >= foot],
            oedometers=hole.oedometers + [each for each in deeper.oedometers if each.depth >= foot],
            tests=tests,
        )
        yield joined, other.id


def _firmness(hole: Hole, foot: float) -> float:
    """The mean N of the next few metres, by the nearest SPT in each stratum or else by its description."""
    counts = []
    for depth in (max(foot, FOUNDED) + step / 2 + 0.25 for step in range(8)):
        for stratum in hole.strata:
            if stratum.top <= depth < stratum.base:
                tests = [each for each in hole.spt if stratum.top <= each.depth + DRIVE < stratum.base]
                test = min(tests, key=lambda each: abs(each.depth - depth), default=None)
                described = nature(stratum.description, made=stratum.made).blows
                counts.append(described if test is None or test.n is None else max(test.n, 0.5))
    return geometric_mean(counts or [1.0])
