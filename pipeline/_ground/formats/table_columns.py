"""What each column of a typed log holds, and in what unit."""

import math
import re
import unicodedata
from itertools import zip_longest

import numpy as np

from pipeline._ground.formats.units import GRAVITY
from pipeline._site.section import Mistake
from pipeline._site.values import Unit
from pipeline._tables.cells import words
from pipeline._tables.table import Table

_SPT = (
    r"(spt )?(n|n ?value|n ?60|blows?|blow ?counts?)( spt| (per )?(ft|foot|300 ?mm|30 ?cm))?"
    r"|spt( value| result)?|nspt|ispt nval|bpf"
)
# Each column's names, in plain words, and the unit that it has unless its heading gives one.
COLUMNS = {
    "hole": (
        r"(bore ?hole|hole|bh|boring|location|loca|(trial|test) ?pit|exploratory hole|sounding)"
        r"( id| no| name| number| ref)?|id|cpt( id| no| name)",
        "",
    ),
    "x": (r"x|eastings?|east", "m"),
    "y": (r"y|northings?|north", "m"),
    "surface": (r"(ground|surface)( surface)? (level|elev(ation)?)|gl|collar( level| elevation)?", "m"),
    "elevation": (r"(top )?elev(ation)?|(reduced )?level|rl", "m"),
    "inclination": (r"(hole )?(inclination|dip|rake)", "degree"),
    "top": (r"(depth |layer |stratum |geol )?(top|from|start)( ?depth)?|depth to top", "m"),
    "base": (r"(depth |layer |stratum |geol )?(base|bottom|to|end)( ?depth)?|depth to (base|bottom)", "m"),
    "description": (r"((soil|strat(um|a)|material|layer|geol(ogical)?|litholog(y|ical)|visual) )?desc(ription)?", ""),
    "soil": (
        r"soil( type| class\w*| name)?|strat(um|a)|material|lithology|(visual )?classification|uscs( symbol| class)?",
        "",
    ),
    "firmness": (r"consistency( density)?|(relative )?density consistency", ""),
    "geology": (r"geology|geological unit|formation|origin", ""),
    "remarks": (r"remarks?|comments?|notes?|observations?|hammer( type| weight| mass)?", ""),
    "depth": (r"((test|sample|spt|corrected) )?depth|penetration( length| depth)|diepte|tiefe|z|ispt top", "m"),
    "spt": (_SPT, ""),
    "sampler": (r"sampler( type)?|(sample|test|probe) (type|method)|type|test|method|probe", ""),
    "energy": (r"(hammer )?(energy( ratio)?|efficiency)|er", "percent"),
    "qc": (r"q ?c|tip|cone|(cone|tip)( tip)? resistance( qc)?|conusweerstand", "kPa"),
    "qt": (r"q ?t|corrected (cone|tip) resistance( qt)?", "kPa"),
    "fs": (r"f ?s|sleeve|(sleeve|local|side) (friction|resistance)( fs)?", "kPa"),
    "ratio": (r"r ?f|friction ratio( rf)?|wrijvingsgetal", "percent"),
    "liquid_limit": (r"liquid limit|ll|wl", "percent"),
    "plastic_limit": (r"plastic limit|pl|wp", "percent"),
    "plasticity_index": (r"plasticity( index)?|pi|ip", "percent"),
    "passing_425": (r"(% )?passing (425|0.425)( ?(um|μm|mm))?", "percent"),
    "fines": (r"fines( content)?", "percent"),
    "d60": (r"d ?60", "mm"),
    "triaxial": (r"undrained( shear)? strength|[cs] ?u|triaxial( cu)?", "kPa"),
    "unconfined": (r"q ?u|ucs|unconfined( compressive)? strength", "kPa"),
    "vane": (r"((hand|field|lab|shear) )?vane( shear)?( strength| [cs]u)?|[cs]u vane|torvane|hsv", "kPa"),
    "penetrometer": (r"(pocket|hand) pen(etrometer)?|pp", "kPa"),
    "suction": (r"((soil|matric|total) )?suction", "kPa"),
    "collapse": (r"collapse( potential| strain)?", "percent"),
    "friction_angle": (r"friction angle|phi|φ", "degree"),
    "unit_weight": (r"(bulk |total )?(unit weight|density)|gamma|γ", "kN/m^3"),
    "mv": (r"mv|compressibility", "m^2/MN"),
    "water": (r"(ground ?)?water( strikes?| level| table| depth| elev(ation)?)?|strike|gw[lt]|depth to water", "m"),
    "standing": (
        r"(standing|rest) level|rose to|swl|standpipe|piezometer"
        r"|(?!.*(content|added|flush|loss|return|sampl|pressure|date|time|%)).*\b((ground)?water|gwl)\b.*",
        "m",
    ),
}
CONE = ("qc", "qt", "fs", "ratio")
WATERS = ("water", "standing")
DEPTHS = ("top", "base", "depth", *WATERS)
_SUFFIX = re.compile(
    r"(.+?)[ _,]+(?:in )?((?:m|ft)(?: ?(?:bg[ls]|a?od|ahd|nap|am?sl))?|feet|mm|cm|[km]pa|[kpt]sf|psi|pcf|deg|%|pct"
    r"|kn.m3|m2.mn)",
    re.IGNORECASE,
)
_BELOW_GROUND = re.compile(r" ?(?:b\.?g\.?[ls]\.?|below .*)$|^[-–]$", re.IGNORECASE)
DATUM = re.compile(r" ?(?:a?\.?o\.?d\.?|ahd|nap|a?m?sl|pd|rl|navd ?\d*|above .*)$", re.IGNORECASE)
_SPT_UNIT = re.compile(r"(spt|n( ?60| value)?|blows?|per|300 ?mm|0.3 m|ft|foot|bpf|no|field|raw|uncorrected|value| )*")
_TITLE_DEPTHS = re.compile(r"\b(?:depths?|units?|dimensions|measurements)(?: are)?(?: in)? (feet|ft|cm|mm|m|met\w+)\b")
_TITLE_PRESSURES = re.compile(r"\b([kpt]sf|psi)\b")
_NOT_PLASTIC = {"np": 0.0, "n.p.": 0.0, "non-plastic": 0.0, "non plastic": 0.0}
_WITH_UNIT = re.compile(r"([-+]?[\d.,]*\d) ?([^\W\d][\w/]{0,5}|[%°'])")
_FEET_AND_INCHES = re.compile(r"(\d{1,4})['’′][- ]{0,3}(\d\d?)[\"”″]")
# With no unit, a value outside these is likelier to be in the other one.
_BELIEVED = {"triaxial": (0, 400, "psf"), "vane": (0, 400, "psf"), "mv": (0.005, math.inf, "m2/kN")}
_BELIEVED |= dict.fromkeys(("qc", "qt", "fs"), (0, 0, "MPa"))
_BELIEVED |= dict.fromkeys(("unconfined", "penetrometer"), (10, 1000, "tsf"))


def heading(cell: str) -> tuple[str, str]:
    """The column that a heading names, if any, and the unit that it gives."""
    name, unit = unicodedata.normalize("NFKC", cell[:100]).strip("# "), ""
    if match := re.fullmatch(r"([^(\[]*)[(\[](.*?)[)\]].*", name) or _SUFFIX.fullmatch(name):
        name, unit = match[1], match[2]
    name = re.sub(" bg[ls]$", "", words(name))
    key = next((key for key, (pattern, _) in COLUMNS.items() if re.fullmatch(pattern, name)), "")
    # `Blows (U100)` drove a sampler, and `n (%)` is a porosity.
    is_other = (key == "spt" and not _SPT_UNIT.fullmatch(words(unit))) or (key in WATERS and "%" in unit)
    return "" if is_other else key, unit


def is_header(row: list[str]) -> bool:
    keys = {heading(cell)[0] for cell in row[:100] if cell} - {""}
    return (len(keys) > 1 and bool(keys & {"top", "base", "depth"})) or {"hole", "x", "y"} <= keys


def joined_header(upper: list[str], lower: list[str]) -> list[str] | None:
    """Two rows as one header, as with `Depth (m)` over `From` and `To`; or None, unless that names more columns."""
    if any(cell[:1].isdigit() for cell in lower) or any(cell[:1].isdigit() for cell in upper) or len(upper) > 100:
        return None
    joined, over = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        over = above or (over if below else "")  # a merged cell is written in its first column
        name, bracket, unit = over.partition("(")
        both = f"{name.strip()} {below} {bracket}{unit}".strip()
        known = (each for each in (both, f"{below} {bracket}{unit}".strip(), below) if heading(each)[0])
        joined.append(next(known, f"{above} {below}".strip()))
    together, first, second = (len({heading(cell)[0] for cell in row} - {""}) for row in (joined, upper, lower))
    is_better = together > first and (together > second or (together == second and is_header(upper)))
    return joined if is_better and is_header(joined) else None


def bare_unit(unit: str) -> str:
    """Without what it is measured from."""
    return DATUM.sub("", _BELOW_GROUND.sub("", unit)).replace("_", "/").replace("pct", "%").strip()


def depth_unit(header: list[str], keys: list[str], units: list[str], title: str) -> str:
    """The unit of the depths that state none: that of the title, or of the other lengths. Empty if there is none."""
    stated = {bare_unit(unit).lower() for key, unit in zip(keys, units, strict=True) if key in DEPTHS} - {""}
    logged = {bare_unit(unit).lower() for key, unit in zip(keys, units, strict=True) if key in DEPTHS[:3]} - {""}
    if len(stated := logged or stated & {"m", "ft", "feet"}) == 1:
        return stated.pop()
    if match := _TITLE_DEPTHS.search(title):
        return "m" if match[1].startswith("met") else match[1]
    return "ft" if not stated and re.search(r"\b(?:ft|feet)\b", words(" ".join(header)) + title) else ""


def complete_units(keys: list[str], units: list[str], title: str, length: str) -> list[str]:
    """A column with no unit has that of the `title`, and a depth has that of `length`."""
    pressure = match[1] if (match := _TITLE_PRESSURES.search(title)) else ""
    stated = {"m": length if length in ("ft", "feet") else "", "kPa": pressure}
    return [
        unit if bare_unit(unit) or not key else (length if key in DEPTHS else stated.get(COLUMNS[key][1], "")) + unit
        for key, unit in zip(keys, units, strict=True)
    ]


def read_numbers(table: Table, units: list[str], key: str, column: int | None = None) -> list[float | None]:
    """A `column`, or else the first of its kind, in our unit. A cell may carry its own."""
    if key not in table.headings:
        return [None] * len(table.lines)
    column = table.headings.index(key) if column is None else column
    cells, own = table.columns[column], [bare_unit(units[column])] * len(table.lines)
    halved = np.zeros(len(cells), bool)  # too weak to measure is the weakest of all
    for row, cell in enumerate(cells):
        if COLUMNS[key][1] == "kPa" and (bound := re.fullmatch(r"([<>]?) ?([\d.,]+)\+?", cell)):
            cells[row], halved[row] = bound[2], bound[1] == "<"
        if match := _FEET_AND_INCHES.fullmatch(cell):
            cells[row], own[row] = str(12 * int(match[1]) + int(match[2])), "inch"
        elif match := _WITH_UNIT.fullmatch(cell):
            cells[row], own[row] = match[1], bare_unit(match[2].replace("'", "ft"))
    marks = {"dry": math.nan, "gl": 0.0, "ne": math.nan} if COLUMNS[key][1] == "m" else _NOT_PLASTIC
    values, scales = table.numbers(column, marks) / np.where(halved, 2, 1), {}
    for unit in dict.fromkeys(own):
        others = {"unit_weight": {"kg/m^3": GRAVITY / 1000}}.get(key, {"kg/m^2": GRAVITY / 1000})
        ours = Unit(COLUMNS[key][1], "1", others=others)
        try:
            scales[unit] = 1.0 if unit in ("", ours.unit) else ours.convert(f"1 {unit}")
        except Mistake as mistake:
            raise table.error(own.index(unit), column, mistake.problem, f"Give it in {ours.unit}") from None
    scaled = [float(value) * scales[unit] for value, unit in zip(values, own, strict=True)]
    low, high, other = _BELIEVED.get(key, (0, math.inf, ""))
    if COLUMNS[key][1] == "kPa" and any(bare_unit(unit) in ("ft", "feet") for unit in units):
        high, other = 0, "psf" if key == "triaxial" else "tsf"
    for row, value in enumerate(scaled):
        if other and not own[row] and (0 < value < low or value > high):
            usual = COLUMNS[key][1].replace("^", "")
            cure = f"Put the unit in the heading, in brackets: `({other})` or `({usual})`"
            raise table.error(row, column, f"{value:g} has no unit, and may not be in {usual}", cure)
    return [round(value, 6) if math.isfinite(value) else None for value in scaled]
