"""An SPT's blow count, from the many ways in which it, or a refusal, is written."""

import re
from functools import lru_cache

_DRIVE, _SEATING = 300.0, 150.0  # mm
_FEW = 20  # blows, before which nobody gives up a drive
_WEIGHT = r"\bw\.?o\.?[hrp]\b\.?|\b(?:w/?[hr]|[hr]w|p)\b"
_SANK = re.compile(rf"s[aui]nk|self.?w|own w|{_WEIGHT}|weight of|\bpush(?:ed)?\b|\bs\.?w\.?p?\b", re.IGNORECASE)
_REFUSED = re.compile(r">|refus|bounc|\d\+|^r$|^ref\b|\bhb\b|/ ?0$", re.IGNORECASE)
_SHORT = re.compile(r"(?:/|\bfor\b|\bin\b) ?(\d*\.?\d+) ?(?:[mc]m|m|\"|''|in)?\*?\)?$", re.IGNORECASE)
_GIVEN_UP = re.compile(r"/ ?(?:[5-9]\d|100) (?:blows )?for\b")  # after the seating blows: `1,2/50 for 20mm`
_STATED = re.compile(r"(?:N ?= ?)?(\d{1,3})(?: ?\(.*\))?|.*\bN ?= ?(\d{1,3})\)?", re.IGNORECASE)
_INCREMENTS = re.compile(r"[1-4]?\d(?:(?: ?[-/,+;] ?| )[1-4]?\d){2,5}")
_OVER = r"(\d\d?)(?: blows?)? ?(?:/|for|in|per) ?(\d*\.?\d+) ?(mm|cm|m|\"|''|in|ft|')?"
_LIGHT = re.compile(r"(?:N ?= ?)?\d\d? ?\((?:1?\d(?:[/, ]+|(?=\))))+\)", re.IGNORECASE)
_FOUR = re.compile(r"/ ?\d+, ?\d+, ?\d+, ?\d+\)")
_MILLIMETRES = {"mm": 1.0, "cm": 10.0, "m": 1000.0, '"': 25.4, "''": 25.4, "in": 25.4, "ft": 304.8, "'": 304.8}

# A disturbed sample, `D` or `B`, is often the one that the SPT took.
_STANDARD = re.compile(r"(?:[sc]pt\w*|ss|[scdbn]|split|standard|solid|cone|disturbed|bulk)(?:\b|\d)|[-\d]+$")
_CALIFORNIA = re.compile(
    r"\bmod\w*\.? ?cal|\bcal(?:if\w*)?\b|^mcs?\d*\b|\bmcal\b|\bring\b|(?<![\d.])(?:3|2\.5) ?(?:in|\")|dames|\bd ?& ?m\b"
)
_OTHER = re.compile(
    r"\bdp(?:l|m|h|sh)?\b|\bdcp|probe|probing|mackintosh|scala|perth|\but?-? ?(?:100|70|38|4)\b|shelby|becker|texas"
    r"|\btcp\b|dynamic|rammsond|(?<![\d.])(?:\d\d ?lb|[1-5]?\d(?:\.\d+)? ?kg)"
)
_CALIFORNIA_SHARE = 0.5  # the low end of the 0.5 to 0.7 that is used in practice


def sampler_share(sampler: str, context: str = "") -> float | None:
    """The SPT's blows for each of this sampler's, or None if they cannot be converted.

    A remark or a title, as `context`, may name the sampler too.
    """
    sampler, context = sampler.strip().lower(), context.lower()
    if re.search(r"\bspt\b", context) or sampler.startswith("spt"):
        context = ""
    if _CALIFORNIA.search(sampler) or re.search(r"\bmod\w*\.? ?cal|(?:california|ring) sampler", context):
        return _CALIFORNIA_SHARE
    return None if _OTHER.search(f"{sampler} {context}") or (sampler and not _STANDARD.match(sampler)) else 1.0


@lru_cache(maxsize=4096)
def blow_count(
    count: float | None, text: str, penetration: float | None = None, steps: tuple[float | None, ...] = ()
) -> float | None:
    """N, or None for a refusal: a main drive of under 300 mm. Raises ValueError if the record tells neither.

    `count` is the N that is given as a number, and `text` the result as it is reported. `penetration` [mm] includes
    the seating drive, and `steps` are the lengths of the six increments, of which the first two are the seating.
    """
    text = re.sub("[”″]", '"', text[:200].strip()).replace("–", "-")
    text = re.sub(r"^\(([^()]*)\)$|^([\d ,/-]{5,}?) ?\(\d+\)$", r"\1\2", text)
    stated = _STATED.fullmatch(text)
    if not (count or any(steps)) and (whole := _whole_drive(text)) is not None:
        return whole
    if count and 0 < count < _FEW / 2 and not _REFUSED.search(text) and _most_blows(text) < _FEW:
        return count
    if _is_short(count, text, penetration, [step or 0.0 for step in steps]):
        if text and not (count or penetration or any(steps) or _REFUSED.search(text)) and _most_blows(text) < _FEW:
            if stated:
                return float(stated[1] or stated[2])
            raise ValueError(text)
        return None
    if count is not None and 0 <= count <= 1000:
        return count
    if stated:
        return float(stated[1] or stated[2])
    if _SANK.search(text):
        return 0.0
    raise ValueError(text)


def _most_blows(text: str) -> float:
    """The greatest number in a record, but for the length at its end."""
    return max(map(float, re.findall(r"\d+", _SHORT.sub("", text))), default=0.0)


def _whole_drive(text: str) -> float | None:
    """N from its increments, or from what is written like a refusal and is none."""
    text = re.sub(r"(?i)^N ?= ?", "", text)
    figures = re.sub(_WEIGHT, "0", text, flags=re.IGNORECASE)
    # A slash among other marks gives a length, as in `1-1/12`, unless it parts the seating from a drive of four.
    has_length = "/" in figures and re.search("[-,+; ]", re.sub(" ?/ ?", "/", figures))
    if _INCREMENTS.fullmatch(figures):
        blows = [float(each) for each in re.findall(r"\d+", figures)]
        if len(blows) == 6 and re.fullmatch(r"(?:\d+/15[ ,;+-]*){3}", figures):  # each with its 15 cm
            return blows[2] + blows[4]
        if (len(blows), figures.count("/")) in ((6, 0), (6, 1), (6, 5), (5, 1)):  # of 75 mm each
            return sum(blows[-4:])
        if not has_length and not re.match(r"0/(?:12|18|24)\b", figures):  # of 150 mm each
            return sum(blows[1:3])
    if _SANK.search(text) and _most_blows(re.sub(r"/ ?\d+", "", text)) < _FEW and not _STATED.fullmatch(text):
        return 0.0
    if re.fullmatch(r"(N ?)?< ?1", text):
        return 0.0
    # Of a drive in parts, such as `1-1/12"`, the softest part is taken.
    parts = [_over_a_length(*part) for part in re.findall(rf"(?<![\d.]){_OVER}", text, re.IGNORECASE)]
    if "(" in text or _REFUSED.search(text) or _GIVEN_UP.search(text) or not parts or None in parts:
        return None
    return min(part for part in parts if part is not None)


def _over_a_length(number: str, size: str, unit: str) -> float | None:
    """N from blows over a length, never more than the blows. A bare length is in the unit that suits a drive."""
    blows, length = float(number), float(size)
    if blows >= 50 or not length:
        return None
    usual = 1000.0 if length < 1 else 25.4 if length <= 24 else 10.0 if length < 75 else 1.0
    if blows >= _FEW and not unit and length != 30 and length != 12:
        usual = 1000.0 if length < 1 else 1.0
    length *= _MILLIMETRES.get(unit.lower(), usual)
    if length < (75 if blows < _FEW else _DRIVE):
        return None
    return blows * min(_DRIVE / length, 1) if abs(length - _DRIVE) > 5 else blows


def _is_short(count: float | None, text: str, penetration: float | None, steps: list[float]) -> bool:
    if any(steps[2:]):
        return sum(steps) - (steps[0] if steps[0] >= _SEATING else sum(steps[:2])) < _DRIVE - 0.5
    if _LIGHT.fullmatch(text):  # the brackets hold the increments' blows, and no length
        return False
    if _FOUR.search(text) and ">" not in text:  # the main drive is whole, though the seating may have been short
        return False
    if short := _SHORT.search(text):
        length = float(short[1])
        return "(" in text or (1000 * length if length < 1 else length) < _DRIVE
    if penetration is not None and (penetration or count is None or count >= 50):
        length = 1000 * penetration if penetration < 1 else penetration
        # Some logs give the main drive alone, and nobody stops a drive at a low count.
        if length < _DRIVE + _SEATING - 0.5 and not (length == _DRIVE and count is not None and 0 < count < 50):
            return not _SANK.search(text)
    return (not count and any(steps) and not _SANK.search(text)) or (not count and bool(_REFUSED.search(text)))
