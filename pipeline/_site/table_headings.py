"""What each column of a table of footings holds, under the names that analysis programs and engineers give it."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from pipeline._site.footings import Footing
from pipeline._tables.cells import words

# The patterns are on plain words. Of several columns that could name the footing, the first pattern's counts.
_NAMES = (
    r"(footing|pad|base|foundation)( (id|no|name|number|ref|mark|label))?|name",
    r"col(umn)?( (id|no|name|number|ref|mark|label))?",
    r"(support|joint|node|point|leg)( (id|no|name|number|ref|label))?|label|mark|ref(erence)?|grid( ref)?|location",
    r"unique ?name|id|no",
)
_ROLES = {
    "case": r"(load ?|output ?)?case( (name|no|id|combo))?|l ?c|loading|action|load (pattern|name)",
    "name and case": r"(node|joint) case",
    "case type": r"case ?type",
    "units": r"units?",
    "x": r"(global ?|coord(inate)? )?x( coord(inate)?)?|easting",
    "y": r"(global ?|coord(inate)? )?y( coord(inate)?)?|northing",
    "z": r"(global ?|coord(inate)? )?z( coord(inate)?)?",
}
FORCES = {
    "vertical": r"n|p|nz|fv|(vertical|axial)( (load|force|reaction))?( [npv])?|reaction",
    "v": r"v",  # vertical, unless another column is: then it is the shear
    "horizontal": r"h|fh|(horizontal|shear)( (load|force))?( [hv])?",
    "horizontal_length": r"horizontal length",
    "m": r"m|moment m|bending moment( m)?",  # across the width, with the program's own sign
    "moment": r"moment",
    "moment_length": r"moment length",
    "hx": r"[hv] ?x|(horizontal|shear) x",
    "hy": r"[hv] ?y|(horizontal|shear) y",
    **{f"f{axis}": rf"[frp] ?{axis}|f{number}|(force|reaction) {axis}" for number, axis in enumerate("xyz", 1)},
    **{f"m{axis}": rf"m ?{axis}{axis}?|m{number}|moment (about )?{axis}" for number, axis in enumerate("xyz", 1)},
}
"""By our own name where the heading says which way it acts on the footing, and else by the axis."""

_FORCE_UNIT = r"(?:[kM]?N|kips?|k|lbf?|lbs|tonnes?|tonf?|tf?|kgf?)"
_LENGTH_UNIT = r"(?:[cm]?m|ft|feet|in)"
_UNITS = (
    rf"{_FORCE_UNIT}(?:[-·⋅*._ ]?{_LENGTH_UNIT})?(?:/{_LENGTH_UNIT})?|{_LENGTH_UNIT}(?:-{_FORCE_UNIT})?|[kM]Pa|deg|°"
)
_UNIT = re.compile(rf"[(\[]?({_UNITS})[)\]]?|text|unitless|[-–]|", re.I)
_BRACKETED = re.compile(r"(.*?)\s*[(\[]([^(\[]*)[)\]]\s*")
_SUFFIXED = re.compile(r"(.+?)[ _,]+(?:in )?((?:kN|MN|kips?|tonf)\S{0,5}|[cm]?m|ft|[kM]Pa|deg)")
_WIDE_BRACKETS = str.maketrans("（）［］", "()[]")
_BETWEEN = " _:.,/-"


class Heading(NamedTuple):
    """`role` is a footing's key, one of `FORCES` or of `_ROLES`, or empty. `case` is that of a column for one case."""

    role: str
    unit: str = ""
    case: str | None = None
    rank: int = 0


def heading(cell: str, cases: Collection[str] = ()) -> Heading:
    """What a heading says. It may name one of the `cases`, alone or beside a force: `G`, `Wx Hx (kN)` or `N_G`."""
    text, unit = cell[:200].translate(_WIDE_BRACKETS).strip("# "), ""
    if declared_case(text, cases) is None:
        match = _BRACKETED.fullmatch(text) or _SUFFIXED.fullmatch(text)
        # In `G m`, the m is a moment.
        if match and not (match[2] == "m" and declared_case(match[1], cases) and text[-1] == "m"):
            text, unit = match[1], match[2].strip()
    if (case := declared_case(text, cases)) is not None:
        return Heading("vertical", unit, case)
    if force := _force(text):
        return Heading(force, unit)
    plain = words(text)
    for rank, pattern in enumerate(_NAMES):
        if re.fullmatch(pattern, plain):
            return Heading("name", unit, rank=rank)
    if plain == "load":
        return Heading("vertical" if unit else "load", unit)
    if role := next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, plain)), None):
        return Heading(role, unit)
    if (key := plain.replace(" ", "_")) in Footing.model_fields and key != "loads":
        return Heading(key, unit)
    for cut in (at for at, letter in enumerate(text) if letter in _BETWEEN):
        sides = text[:cut].strip(), text[cut + 1 :].strip()
        for named, rest in (sides, sides[::-1]):
            if (case := declared_case(named, cases)) is not None and (force := _force(rest)):
                return Heading(force, unit, case)
    return Heading("", unit)


def _force(text: str) -> str | None:
    plain = words(text)
    return next((force for force, pattern in FORCES.items() if re.fullmatch(pattern, plain)), None)


def declared_case(text: str, cases: Collection[str]) -> str | None:
    """The case of this name, whatever its capitals and spaces if that leaves only one."""
    if text in cases:
        return text
    alike = [case for case in cases if "".join(case.casefold().split()) == "".join(text.casefold().split())]
    return alike[0] if len(alike) == 1 else None


def is_units(row: Sequence[str]) -> bool:
    """Whether a row holds only the units of the columns."""
    return any(row) and all(_UNIT.fullmatch(cell) for cell in row)


def with_units(names: Sequence[str], units: Sequence[str]) -> list[str]:
    """The headings with the units of the row below them."""
    headings = []
    for name, cell in zip(names, units, strict=True):
        match = _UNIT.fullmatch(cell)
        is_new = name and match and match[1] and heading(name).unit != match[1]
        headings.append(f"{name} ({match[1]})" if match and is_new else name)
    return headings


def is_unit_of_load(unit: str) -> bool:
    """Whether it is that of a force or a moment."""
    return re.match(rf"{_FORCE_UNIT}(?![a-z]*a)", unit, re.I) is not None


def our_spelling(unit: str) -> str:
    """A unit as a site file has it: programs write `KN-m`, `kip.ft` and `Tonf`."""
    unit = re.sub(r"(?i)^k N", "kN", unit)
    unit = re.sub(r"(?<=[A-Za-z])[-·⋅._ ](?=[A-Za-z])", "*", unit)
    unit = re.sub(r"(?i)\bk\b", "kip", re.sub(r"(?i)\b(tonf|tf)\b", "t", unit))
    return re.sub(r"\b([MN]N?|t)(mm|m)\b", r"\1*\2", unit)
