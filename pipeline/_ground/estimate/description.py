"""What a stratum's description says of it: its origin, its main soil and how firm it is."""

import math
import re
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache

from pipeline._ground.estimate import vocabulary

STRENGTH_PER_BLOW = 4.0  # kPa; it only puts clays and sands on one scale

# The low end of each term's range in British and American practice: cu in kPa, and N.
_CONSISTENCY = {"very soft": 6, "soft": 15, "firm": 30, "medium stiff": 30, "stiff": 55, "very stiff": 100, "hard": 150}
_CONSISTENCY |= {f"{term} strength": cu for term, cu in (("extremely low", 4), ("very low", 8), ("low", 15))}
_CONSISTENCY |= {f"{term} strength": cu for term, cu in (("medium", 35), ("high", 60), ("very high", 120))}
_DENSITY = {"very loose": 2, "loose": 4, "medium dense": 10, "dense": 30, "very dense": 50}
# The high end of each range, as an N.
_MOST = {"very soft": 6, "soft": 12, "firm": 22, "medium stiff": 15, "very loose": 4, "loose": 10, "medium dense": 30}
_MOST |= {"extremely low strength": 3, "very low strength": 6, "low strength": 12, "medium strength": 22}
# The middle of each range, as a cu in kPa.
TYPICAL_STRENGTH = {
    "very soft": 12,
    "soft": 28,
    "firm": 55,
    "medium stiff": 36,
    "stiff": 100,
    "very stiff": 180,
    "hard": 300,
}
TYPICAL_STRENGTH |= {f"{term} strength": cu for term, cu in (("low", 28), ("medium", 55), ("high", 100))}
_BLOWS = {state: cu / STRENGTH_PER_BLOW for state, cu in _CONSISTENCY.items()} | _DENSITY
_STATE = re.compile(rf"\b(?:{'|'.join(sorted(_BLOWS, key=len, reverse=True))})\b")
_UNSTATED = 4.0  # blows: soft, or loose
_BEDS = r"(?:band|layer|bed|lens|lense|seam|horizon)s?"
_BITS = r"(?:pocket|clod|lump|clast|fragment|trace|nodule)s?"
_OF_SOMETHING = r"\b[^.;]{0,30}? of (?:(?!becoming)[^.,;])*"
_SOFT_BITS = (
    rf"\b(?:of|with) soft (?:\w+ )?(?:{vocabulary.ROCK})\b"
    rf"|\bwith (?:\w+ )?(?:very )?(?:soft|loose) (?:(?!with|and)\w+ ){{0,2}}{_BITS}\b"
)
_LESSER = re.compile(rf"\b(?:{_BEDS}|{_BITS}|partings?|laminae){_OF_SOMETHING}|{_SOFT_BITS}")
# A denial reaches only what it names, since `no recovery, very soft` is the worst of signs. `2 no` is a number.
_NAMED = rf"(?:(?:evidence|signs?|{_BEDS}|of|any|obvious|visible|significant|very|old) )*"
_DENIED = re.compile(
    rf"(?i)(?<!\d )\b(?:no|nil|without|free (?:of|from)) (?!recover|return|flush|resist|sampl|spt|core){_NAMED}"
    rf"(?:(?:\w+(?: \w+)?, ){{0,3}}\w+(?: \w+)? n?or {_NAMED})?\w+|\bnot (?:soft(?:ened)?|loose|peaty?|fill|made)\b"
    r"|\b(?:voids?|cavities|peat|soft \w+)(?: (?:was|were))?"
    r"(?: not (?:encountered|seen|observed|found|noted|present)| absent|: none)\b"
)
_MINOR = re.compile(
    r"(?i)(?<=\w)[,;]? +(?:and +)?(?:a )?(?:traces?|some|little|few|minor|rare|scattered|occasional)\b[^,.;]*"
)
_QUALIFIERS = frozenset(vocabulary.QUALIFIERS.split())
_ADJECTIVE = re.compile(r"\w{2,}(?:ish|ly|ed|y|ous|ic)|\w{1,2}")
_UNKNOWN_MOST = 8.0  # blows, whatever is counted in ground whose words are not understood
_WITH_CLAY = r"inter(?:bedded|layered) with (?:(?!stiff|hard|firm)\w+ ){0,3}clay"
_WEAK = re.compile(
    r"\b(?:(?:very )?soft|very loose|(?:(?<=becoming )|(?<=locally ))loose|(?:very |extremely )?low strength|peaty?"
    r"|softened|voids?|cavit(?:y|ies)|(?:mine|old|coal) workings"
    r"|(?:own|self) weight|(?:rods?|tools?) (?:dropped|sank|fell))\b"
)
_NOT_A_BED = re.compile(
    rf"\b{_BITS}{_OF_SOMETHING}|{_SOFT_BITS}|\binfill\w* (?:with|of|by) (?:very )?soft"
    rf"|\b(?:soft|loose|peaty?) (?:(?!with|and)\w+ ){{0,2}}(?:{_BITS}|infill\w*)\b(?! of)"
    r"|\bvoids? ratio|\b(?:air|root|rootlet) voids?|\bcavity (?:wall|expansion)|\bsoft (?:landscap|verge|dig)"
)
_AS_WEAK = {"very soft": 5, "soft": 10, "low strength": 10, "very loose": 4, "loose": 10}  # blows, at most
_SEAMED = re.compile(
    rf"\b(?:{_BEDS}\b[^.;]{{0,30}}? of|inter(?:bedded|layered) with) (?:\w+ ){{0,3}}(?:soft|peat)\b"
    rf"|\b(?:soft (?:\w+ ){{0,3}}|peat ){_BEDS}\b"
)


@dataclass(frozen=True)
class Nature:
    """`origin` is empty for a natural soil. A `fine` soil has an undrained strength. `blows` is a guess of its N.

    A count above `most_blows` belies the description, and may be a stone's. A `seamed` soil has soft beds in it.
    An `intact` rock is graded by its logger, and is surely no weaker than the soil that stands in for it.
    """

    soil: str
    fine: bool
    blows: float
    state: str = ""
    origin: str = ""
    rock: str = ""
    most_blows: float = math.inf
    seamed: bool = False
    intact: bool = False

    @property
    def name(self) -> str:
        if self.origin == "rock":
            return "rock" if self.rock.endswith("rock") else f"rock ({self.rock})"
        if self.origin == "made ground" and self.soil != "soil":
            return f"made ground ({self.soil})"
        return self.origin or f"{self.state} {self.soil}".strip()


UNLOGGED = Nature("soil", True, _UNSTATED, origin="unlogged ground", most_blows=_UNKNOWN_MOST)
PEAT = Nature("peat", True, 1.25, origin="peat")


@lru_cache(maxsize=4096)
def nature(description: str, *, made: bool = False) -> Nature:
    """Where the words leave a choice, the weaker reading is taken. Ground may be known to be `made` without them."""
    text = re.sub(r"(?<=[A-Z]{4})(?=[a-z]{2})", " ", description[:1000])
    text = _affirmed(text)
    lower = text.lower().replace("-", " ")
    soil, rock, is_understood = _main(text)
    states = _states(lower, soil)
    state = min(states, key=_BLOWS.__getitem__, default="")
    blows = _BLOWS.get(state, _UNSTATED)
    fine = soil in ("clay", "peat") or (state not in _DENSITY if soil in ("silt", "soil") else state in _CONSISTENCY)
    if re.match(r"\W*(?:void|cavity)\b", lower):
        return Nature("soil", True, 0.5, origin="void")
    made = made or _has(vocabulary.MADE, lower)
    most = max((_MOST.get(each, math.inf) for each in states), default=math.inf)
    if soil == "peat":
        return Nature("peat", True, PEAT.blows, origin="made ground") if made else PEAT
    if made or _has(vocabulary.TOPSOIL, lower):
        return Nature(soil, fine, min(blows, _UNSTATED), state, "made ground" if made else "topsoil", most_blows=most)
    if rock and is_understood:
        rotten, fine = _has(vocabulary.ROTTEN, lower), _has(vocabulary.CLAY_ROCK, rock)
        soil = "clay" if fine else "silt" if rotten else "gravel"
        intact = _has("weak|strong", lower) and not (rotten or _has(vocabulary.HOLLOW, lower))
        return Nature(soil, fine, 5 if rotten else 30, "", "rock", rock, seamed=is_seam(lower), intact=intact)
    is_mixed = not fine and (_has(vocabulary.PEATY, lower) or _has(_WITH_CLAY, lower))
    if not is_understood:
        return Nature(soil, fine, min(blows, _UNSTATED), state, "undescribed soil", most_blows=min(most, _UNKNOWN_MOST))
    return Nature(soil, fine, blows, state, most_blows=most, seamed=is_seam(lower) or is_mixed)


def weakest(*soils: str) -> str:
    """Of some main soils, the one that carries least."""
    return min(soils, key=[*vocabulary.SOILS, "soil"].index)


def is_seam(detail: str) -> bool:
    """Whether a remark on a stratum tells of a soft bed in it."""
    return _SEAMED.search(detail[:1000].lower().replace("-", " ")) is not None


def weak_signs(remark: str) -> list[str]:
    """The words by which a remark calls the ground soft or hollow, and not only a pocket in it."""
    text = _affirmed(remark[:1000]).lower().replace("-", " ")
    signs = _WEAK.findall(_NOT_A_BED.sub(" ", text))
    return [*signs, "a soft bed"] if is_seam(text) else signs


def is_allowed_for(remark: str, kind: Nature, blows: float) -> bool:
    """Whether ground is already as weak as a remark calls it, both by its description and by its tests' `blows`."""
    signs = weak_signs(remark)
    return bool(signs and kind.state) and all(
        blows <= _AS_WEAK.get(sign, 0) and kind.blows <= _BLOWS[sign] and kind.fine != (sign in _DENSITY)
        for sign in signs
    )


def _affirmed(text: str) -> str:
    """With its shorthand spelled out, and without what it denies."""
    for short, whole in vocabulary.SHORTHAND.items():
        text = re.sub(short, whole, text, flags=re.IGNORECASE)
    return _DENIED.sub(" ", text)


def _states(text: str, soil: str) -> list[str]:
    """How firm the main soil is said to be, and not its pockets."""
    own = _LESSER.sub("", text)
    opening = _STATE.findall(re.split(r"\bwith\b|\. ", own)[0])
    foreign = _CONSISTENCY if soil in ("sand", "gravel") else _DENSITY if soil == "clay" else {}
    later = [state for state in _STATE.findall(own) if state not in foreign]
    return opening + later


def _has(pattern: str, text: str) -> bool:
    return re.search(rf"\b(?:{pattern})\b", text) is not None


def _main(text: str) -> tuple[str, str, bool]:
    """The main soil, or else the rock, and whether the words that name it are understood.

    Logs give it in capitals; failing that, it is in the opening clause.
    """
    bare = re.sub(r"\([^)]*\)|\[[^]]*\]", " ", text)
    sentence = re.split(r"\. ", bare)[0]
    clause = re.split(r"(?i)\b(?:with|w/|containing|of|met)(?!\w)|[.;] +(?=[a-z])", bare)[0]
    if _soil(major := _MINOR.sub("", clause)):
        clause, sentence = major, _MINOR.sub("", sentence)
    capitals = [" ".join(re.findall(r"\b[A-Z]{2,}\b", part)) for part in (clause, sentence)]
    if joined := re.search(r"\b(\w+)(?: and | ?[/&] ?)[A-Z]{2}", clause):  # `clay and GRAVEL` has two main soils
        capitals[0] += f" {joined[1]}" if _soil(joined[1]) else ""
    if _soil(clause) and not _has("of", sentence):
        capitals.pop()  # what follows `with` is a lesser part, even in capitals
    for words in (*capitals, clause, bare, text):
        if soil := _soil(words):
            return soil, "", _is_understood(text)
        if rock := re.search(rf"\b(?!stone\b)(?:{vocabulary.ROCK})\b", words.lower()):
            return "soil", rock[0][-20:], words in (*capitals, clause) or _has("weak|strong|weathered", text.lower())
    return "soil", "", False


def _soil(words: str) -> str:
    for text in (re.sub(rf"\b(?:{vocabulary.FORMATIONS}) ?:?(?= +\w)", "", words.lower()), words.lower()):
        if soil := next((name for name, pattern in vocabulary.SOILS.items() if _has(pattern, text)), ""):
            return soil
    return ""


def _is_understood(text: str) -> bool:
    """Whether every word before the first soil is known. An unknown one may be the true soil, or say that it is fill.

    A name directly before the soil, as in `London CLAY`, is let through, and so is a formation's before a colon.
    """
    first = re.search(rf"(?i)\b(?:{'|'.join(vocabulary.SOILS.values())})\b", text)
    before = re.sub(r"\([^)]*\)", " ", text[: first.start()] if first else text)
    if first and not _has(vocabulary.DUTCH_SOILS, first[0].lower()):
        before = re.sub(r"\b[A-Z]\w+ $" if _soil(first[0]) == "clay" else r"(?<=[a-z] )[A-Z]\w+ $", "", before)
    before = re.sub(r"(?i)[\w ]+ (?:formation|member|group|beds|deposits?)\b", "", before)
    return all(map(_is_known, re.findall(r"[^\W\d_]+", before.lower())))


@lru_cache(maxsize=4096)
def _is_known(word: str) -> bool:
    """A slip of the keyboard is forgiven."""
    if word in _QUALIFIERS or _ADJECTIVE.fullmatch(word) or _has(vocabulary.ROCK, word):
        return True
    return bool(get_close_matches(word, _QUALIFIERS, n=1, cutoff=0.85))
