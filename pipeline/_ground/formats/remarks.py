"""What a log tells only in words: where the water stood, and soft beds."""

import re
from functools import lru_cache

from pipeline._ground.estimate.description import weak_signs
from pipeline._ground.formats.units import FOOT
from pipeline._ground.log import DEEPEST, Hole, Investigation, Stratum, plain

_SEAM = 0.5  # m: the thickness of a bed that is told by its top alone
_WATER = (
    r"\b(?:(?:ground ?)?water|g?wl|swl|gwt?|seepages?|inflow|ingress|rose|rising|risen|rise|standing|overnight"
    r"|wet|saturated|flooded)\b"
)
_AMOUNT = r"(\d{1,4}(?:[.,]\d+)?) ?(mm|cm|m(?=bg|a?od|\b)|met(?:re|er)s?|ft|feet|')?"
_DATUM = r" ?(?:a?\.?o\.?d|ahd|nap|am?sl|pd|above)\b"
_TOLD = re.compile(
    rf"({_WATER}[^.;]{{0,40}}?(?:\.\d[^.;]{{0,30}}?)?"
    r"(?:\b(?:at|to|from|below|level|table|depth|strike)\b(?: of)?|[@:=])"
    r"|\b(?:g?wl|swl|gwt)|\b(?:(?:ground ?)?water\b(?:[a-z :]{0,20}?| (?:on completion|at (?:the )?time) of \w+:? )"
    r"|gw:? |(?:piezo\w+|standpipe)(?::| (?:read|dip|level|show)[a-z :]{0,15}?) ?)"
    r"(?=[\d.,]+ ?(?:c?m|ft)(?:bg[ls])?\b))"
    rf"[ :=]*(?:about |approx\w*\.? |c\.|~)?{_AMOUNT}(?![\d:/]|[.,]\d)({_DATUM})?"
    r"(?! ?(?:min|h(?:ou)?rs?|%|l\b|lit|am\b|pm\b))"
)
_NOT_THE_GROUNDS = re.compile(
    r"\b(?:no|not|nil|none|dry|without|added|adding|flush\w*|pipe|main|sample\w*|content|loss|lost|bowser|time(?! of)|"
    r"mask\w*|return\w*|install\w*|rose by|tank|drain|service)\b"
)
# Between the water and a depth, these give the depth to something else.
_OF_THE_HOLE = re.compile(r"\b(?:absent|seal\w*|terminat\w*|cased|casing to|weather)\b")
_POURED = re.compile(r"\b(?:soak(?:away|age)|infiltration|(?:falling|constant) head)\b")
_NATURAL = re.compile(r"ground ?water|str[iu]c?k|seep|inflow|ingress")
_PHRASE = re.compile(r", |\b(?:until|then|but)\b")
_AGAIN = re.compile(r"[a-z ]{0,30}? and at (\d{1,3}(?:\.\d+)?) ?(m|ft)(?:bg[ls])?\b(?! ?a?od)")
_DEPTH = r"(\d{1,3}(?:\.\d+)?) ?"
_PLACED = re.compile(
    rf"(?:\b(at|from|between|below) |(?<![\d.])){_DEPTH}(?:(?:m|ft)? ?(?:-|to|and) ?{_DEPTH})?(m|ft)(?:bg[ls])?\b"
    r"(?! ?(?:a?od|thick|wide|long|dia|spac|interval|centre|apart|from|above|in ))"
)
_MORE_IS_TOLD = re.compile(rf"{_WATER}|\b(?:with|and (?!\d)|becoming (?!soft|very|loose))")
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

Span = tuple[float, float | None]


def add_remark(
    found: Investigation,
    name: str,
    remark: str,
    line: int,
    span: Span | None = None,
    unit: float = 1.0,
) -> None:
    """Keep what a remark tells, or else note that it is passed over.

    `span` is the top and base that it speaks of, and `unit` the size [m] of the log's unit of depth.
    """
    if not name or not (remark := plain(remark[:3000])):
        return
    hole = found.hole(name)
    used = add_water(found, hole, remark, line, unit)
    if spans := _weak_spans(remark, span):
        hole.seams += [Stratum(top, base if base and base > top else top + _SEAM, remark) for top, base in spans]
    elif span and _FILL.match(remark):
        hole.strata[:] = [each._replace(made=each.made or each.top <= span[0] < each.base) for each in hole.strata]
    elif not used:
        found.note("A remark that gives no water level and no soft bed is not read", line, name)


def _weak_spans(remark: str, span: Span | None) -> list[Span]:
    """Where a remark calls the ground weak: at the depths that it gives, or else over its row's `span`."""
    if not weak_signs(remark):
        return []
    spans: list[Span | None] = []
    for phrase in filter(weak_signs, re.split(r"[.,] |;", remark.lower())):
        placed = [each for each in _PLACED.finditer(phrase) if each[1] or each[3]]
        for each in placed:
            top, base = sorted(_metres(depth or each[2], each[4], 1.0) for depth in (each[2], each[3]))
            goes_on = span and each[1] in ("from", "below") and not each[3]
            spans.append((top, span[1] if span and goes_on else base))
        # A depth may be another thing's, as in `soft with water at 6 m`.
        if len(placed) != 1 or not placed[0][1] or _MORE_IS_TOLD.search(phrase):
            spans.append(span)
    return [each for each in dict.fromkeys(spans or [span]) if each]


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
    return re.search(rf"{_WATER}|water|artesian|piezo|standpipe", text) is not None


def add_water(found: Investigation, hole: Hole, words: str, line: int, unit: float = 1.0) -> bool:
    """Keep the highest water that some words tell of, and say whether there was any."""
    text = words[:3000].lower()
    levels = [0.0] if _AT_THE_SURFACE.search(text) else []
    for clause in re.split(r"[.;] +|, +(?=no\b)", text):
        start = 0
        while told := _TOLD.search(clause, start):
            start = told.start() + 1
            if not _is_the_grounds(clause[: told.start()], told[1]):
                continue
            onward = None if told[4] else _ONWARD.match(clause, told.end()) or _AGAIN.match(clause, told.end())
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


def _is_the_grounds(before: str, words: str) -> bool:
    """Whether water is the ground's own, and was seen. Another phrase's `no` or `dry` does not deny it."""
    if _OF_THE_HOLE.search(words) or (_POURED.search(before) and not _NATURAL.search(words)):
        return False
    phrase = _PHRASE.split(before)[-1][-25:] + words
    is_listed = re.search(r"\bn?or\b", phrase)  # as in `no strike, seepage or inflow`
    return not _NOT_THE_GROUNDS.search(before[-50:] + words if is_listed else phrase)


def _metres(number: str, given: str | None, unit: float) -> float:
    return float(number.replace(",", ".")) * (_SIZES.get(given, 1.0) if given else unit)
