"""What a log tells only in words: where the water stood, and soft beds."""

import re
from functools import lru_cache

from pipeline._ground.estimate.description import tells_of_weak_ground
from pipeline._ground.formats.units import FOOT
from pipeline._ground.log import DEEPEST, Hole, Investigation, Stratum, plain

_SEAM = 0.5  # m: the thickness of a bed that is told by its top alone
_WATER = (
    r"\b(?:(?:ground ?)?water|g?wl|swl|gwt?|seepages?|inflow|ingress|rose|rising|risen|rise|standing|overnight"
    r"|wet|saturated)\b"
)
_AMOUNT = r"(\d{1,4}(?:[.,]\d+)?) ?(mm|cm|m(?=bg|a?od|\b)|met(?:re|er)s?|ft|feet|')?"
_DATUM = r" ?(?:a?\.?o\.?d|ahd|nap|am?sl|pd|above)\b"
_TOLD = re.compile(
    rf"({_WATER}[^.;]{{0,40}}?(?:\.\d[^.;]{{0,30}}?)?"
    r"(?:\b(?:at|to|from|below|level|table|depth|strike)\b(?: of)?|[@:=])"
    rf"|\b(?:g?wl|swl|gwt)|\b(?:(?:ground ?)?water|piezo\w+|standpipe)\b"
    r"[a-z :]{0,20}?(?=[\d.,]+ ?(?:c?m|ft)(?:bg[ls])?\b))"
    rf"[ :=]*(?:about |approx\w*\.? |c\.|~)?{_AMOUNT}(?![\d:/]|[.,]\d)({_DATUM})?"
    r"(?! ?(?:min|h(?:ou)?rs?|%|l\b|lit|am\b|pm\b))"
)
_NOT_THE_GROUNDS = re.compile(
    r"\b(?:no|not|nil|none|dry|without|added|adding|flush\w*|pipe|main|sample\w*|content|loss|lost|bowser|time|"
    r"mask\w*|return\w*|install\w*|rose by|tank|drain|service)\b"
)
_ONWARD = re.compile(rf" ?(?:to|-) ?{_AMOUNT}")
_RISEN = re.compile(rf"\b(?:rose|rising|risen|rise)(?: by)? {_AMOUNT} ?(?:in|after|$|\.)")
_AT_THE_SURFACE = re.compile(
    r"(?<!sub-)(?<!sub )(?<!no )(?<!not )(?<!non-)\b(?:artesian|(?:rose|rising|with water) (?:to|above) "
    r"(?:ground|surface|gl\b)"
    r"|water (?:\w+ ){0,2}(?:at|above) (?:the )?(?:ground (?:level|surface)|surface|gl\b)|site (?:is |was )?flooded)"
)
_SOAKED = re.compile(r"(?<!not )(?<!partly )(?<!partially )(?<!non-)\b(?:saturated|water.?logged|water.?bearing)\b")
_FILL = re.compile(r"(?i)\W*(?:(?:possibl[ey]|probabl[ey]|likely|suspected|may be) )?(?:made.?ground|fill)\b(?! with)")
REMAKING = re.compile(r"(?i)remou?ld|re-?compact|reconstitut|\bcompacted|ramm(?:er|ed)|tamp(?:ed|ing)|proctor")
"""Words for a specimen that was made in the laboratory, and so tells nothing of the ground's strength."""
_SIZES = {"mm": 0.001, "cm": 0.01, "ft": FOOT, "feet": FOOT, "'": FOOT}


def add_remark(
    found: Investigation,
    name: str,
    remark: str,
    line: int,
    span: tuple[float, float | None] | None = None,
    unit: float = 1.0,
) -> None:
    """Keep what a remark tells, or else note that it is passed over.

    `span` is the top and base that it speaks of, and `unit` the size [m] of the log's unit of depth.
    """
    if not name or not (remark := plain(remark[:3000])):
        return
    hole = found.hole(name)
    used = add_water(found, hole, remark, line, unit)
    if span and tells_of_weak_ground(remark):
        top, base = span
        hole.seams.append(Stratum(top, base if base and base > top else top + _SEAM, remark))
    elif span and _FILL.match(remark):
        hole.strata[:] = [each._replace(made=each.made or each.top <= span[0] < each.base) for each in hole.strata]
    elif not used:
        found.note("A remark that gives no water level and no soft bed is not read", line, name)


def add_stratum(found: Investigation, hole: Hole, stratum: Stratum, line: int, unit: float = 1.0) -> None:
    """Keep a stratum, and the water that its description tells of."""
    hole.strata.append(stratum)
    text = stratum.description[:3000].lower()
    if _is_watery(text) and not add_water(found, hole, text, line, unit) and _SOAKED.search(text):
        hole.levels.append(stratum.top)
        found.note("Water is taken to stand at the top of a stratum that is logged as saturated", line, hole.id)


@lru_cache(maxsize=4096)
def _is_watery(text: str) -> bool:
    """A quick look, since a large file has many thousand descriptions."""
    return re.search(rf"{_WATER}|water|artesian|piezo|standpipe|flooded", text) is not None


def add_water(found: Investigation, hole: Hole, words: str, line: int, unit: float = 1.0) -> bool:
    """Keep the highest water that some words tell of, and say whether there was any."""
    text = words[:3000].lower()
    levels = [0.0] if _AT_THE_SURFACE.search(text) else []
    for clause in re.split(r"[.;] +|, +(?=no\b)", text):
        start = 0
        while told := _TOLD.search(clause, start):
            start = told.start() + 1
            if _NOT_THE_GROUNDS.search(clause[max(told.start() - 25, 0) : told.end(1)]):
                continue
            onward = None if told[4] else _ONWARD.match(clause, told.end())
            amount = _metres(told[2], told[3], unit)
            amount = min(amount, _metres(onward[1], onward[2], unit)) if onward else amount
            if not told[4] and re.search(r"\b(?:rose|rise|risen|rising) *$", told[1]):
                continue
            if "above" in (told[4] or "") and re.match(r" (?:the )?(?:ground|g\.?l|surface)", clause[told.end() :]):
                levels.append(0.0)
            elif not told[4]:
                levels.append(amount)
            elif hole.surface is not None:
                levels.append(max(hole.surface - amount, 0.0))
    if (risen := _RISEN.search(text)) and (struck := levels or hole.strikes[-1:]):
        levels.append(max(max(struck) - _metres(risen[1], risen[2], unit), 0.0))
    if levels and min(levels) <= DEEPEST:
        hole.levels.append(round(min(levels), 3))
        found.note("A water level is taken from the words of a remark", line, hole.id)
    return bool(levels)


def _metres(number: str, given: str | None, unit: float) -> float:
    return float(number.replace(",", ".")) * (_SIZES.get(given, 1.0) if given else unit)
