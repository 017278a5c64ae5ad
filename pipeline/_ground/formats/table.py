"""A log typed in a spreadsheet: a row for each stratum, test or cone reading, or for a stratum with its tests."""

import math
import re
from collections import defaultdict
from functools import partial
from pathlib import Path

import numpy as np

from pipeline._ground.estimate.description import nature, weakest
from pipeline._ground.formats.blows import blow_count, sampler_share
from pipeline._ground.formats.cones import add_cone
from pipeline._ground.formats.remarks import REMAKING, add_remark, add_stratum, add_water
from pipeline._ground.formats.table_blocks import CURE, Block, blocks
from pipeline._ground.formats.table_columns import COLUMNS, CONE, DATUM, WATERS, read_numbers
from pipeline._ground.formats.units import scale
from pipeline._ground.log import DEEPEST, TESTS, Hole, Investigation, Oedometer, Spt, Stratum, plain
from pipeline._messages.errors import InputError
from pipeline._tables.cells import MISSING
from pipeline._tables.table import table_texts

_LIMITS = ("liquid_limit", "plastic_limit", "plasticity_index")
_RESULTS = (*TESTS, "plastic_limit", "unconfined", "mv")
_OF_FABRIC = ("triaxial", "unconfined", "friction_angle", "unit_weight", "mv")
_EITHER_SIGN = ("suction", "collapse")  # laboratories differ
_BESIDE_THE_PEAK = re.compile(r"(?i)peak|sensitiv|remou?lded\D{0,20}\d+ ?(?:kpa|$)")
_SURFACE = re.compile(
    r"(?i)\b(?:ground level|surface level|elev(?:ation)?|g\.?l\.?)[ :=(a-z)]{0,12}?([-+]?\d+(?:[.,]\d+)?)"
)
_PREDRILLED = re.compile(r"(?i)\bpre.?(?:drill|bor|excavat)\D{0,20}(\d+(?:[.,]\d+)?)")
_AMERICAN = re.compile(r"(?i)\bgray\b|\b(?:fat|lean) clay\b|\d ?[\"”]|\b[kpt]sf\b|\bpcf\b")
_NO_DEPTH = "Give depths below the ground, not levels"

Numbers = dict[str, float | None]


def read_log_table(path: Path) -> Investigation:
    """The holes of a text table, or of every sheet of a workbook. Tests may be in a second table, below the first."""
    found = Investigation(path, "table")
    parts = [block for text in table_texts(path, None, list) for block in blocks(found, text)]
    if not any({"top", "base", "qc", "qt"} & {*block.table.headings} for block in parts):
        raise InputError(path, "line 1", "this has no log of a kind that is known here", CURE)
    shares: dict[str, float] = {}
    lengths = {block.length for block in parts} - {""}
    for block in sorted(parts, key=lambda block: not {"x", "surface"} & {*block.table.headings}):
        if not block.length and {"top", "base", "depth"} & {*block.table.headings}:
            _refuse_doubtful_depths(block, lengths)
        shares |= _add(found, block)
    for hole in found.holes.values():
        if hole.strata and (water := hole.water or 0) > max(hole.depth, hole.tested_depth) + 0.5:
            problem = f"the water in {hole.id}, at {water:g} m, is below the foot of the hole, at {hole.depth:g} m"
            cure = "Give its depth below the ground, not a level or a water content; or leave it empty"
            raise InputError(path, "column water", problem, cure)
        if (share := shares.get(hole.id, 1.0)) < 0.995:
            hole.move(partial(lambda share, length: round(share * length, 3), share))
            found.note(f"{hole.id} is inclined, so its lengths are turned into depths", hole=hole.id)
    return found


def _refuse_doubtful_depths(block: Block, lengths: set[str]) -> None:
    """Depths with no unit are in metres, unless something says that they may not be."""
    table = block.table
    key = next(key for key in ("base", "depth", "top") if key in table.headings)
    depths = sorted({depth for depth in read_numbers(table, block.units, key) if depth and depth > 0})
    if not depths:
        return
    said = " ".join([*block.header, *(cell for column in table.columns for cell in column[:200])])
    is_cone = bool({*CONE} & {*table.headings})
    steps = np.diff([0.0, *depths])
    if others := lengths - {"m"}:
        other = others.pop()
    elif depths[-1] > 60 and (np.median(steps) >= 0.5 if is_cone else steps.min() >= 10 or steps[0] > 30):
        other = "mm" if depths[-1] > DEEPEST else "cm"
    elif depths[-1] >= 15 and (_AMERICAN.search(said) or _is_sampled_in_feet(block)):
        other = "ft"
    else:
        return
    name = block.header[table.headings.index(key)]
    cure = f"Put the unit in the heading, in brackets: `{name} ({other})` or `{name} (m)`"
    raise InputError(table.file, f"column {name}", "the depths have no unit, and may not be in metres", cure)


def _is_sampled_in_feet(block: Block) -> bool:
    """Whether its tests are 2.5 or 5 apart. Those are the usual steps in feet, and in metres they are 1 or 1.5."""
    steps = np.diff(sorted({depth for depth in read_numbers(block.table, block.units, "depth") if depth}))
    return "spt" in block.table.headings and len(steps) > 1 and bool(np.isin(steps.round(2), (2.5, 5)).all())


def _add(found: Investigation, block: Block) -> dict[str, float]:
    """Add a table's rows to their holes. Gives the depth of each inclined hole for a metre of its length."""
    table = block.table
    numbers = {
        key: read_numbers(table, block.units, key) for key, (_, unit) in COLUMNS.items() if unit and key not in WATERS
    }
    waters = {at: read_numbers(table, block.units, key, at) for at, key in enumerate(table.headings) if key in WATERS}
    _check_depths(block, numbers)
    texts = {key: _texts(block, key) for key, (_, unit) in COLUMNS.items() if not unit}
    loose, size = " ; ".join(text for _, text in block.loose), scale(block.length or "m", "m") or 1.0
    name = next(iter(found.holes)) if len(found.holes) == 1 else plain(found.file.stem)
    logged, shares = {hole.id for hole in found.holes.values() if hole.strata}, {}
    rows: dict[str, list[int]] = defaultdict(list)
    for row, line in enumerate(table.lines.tolist()):
        given = {key: values[row] for key, values in numbers.items()}
        said = {key: values[row] for key, values in texts.items()}
        hole = found.hole(name := said["hole"] or name)
        rows[hole.id].append(row)
        _place(hole, given, loose if len(rows[hole.id]) == 1 else "", size)
        if angle := given["inclination"]:  # from the horizontal or the vertical, whichever is the steeper
            shares[hole.id] = max(abs(math.sin(math.radians(angle))), abs(math.cos(math.radians(angle))))
        if given["top"] == 0 and hole.id in logged and "hole" not in table.headings and said["description"]:
            cure = "Add a column `hole` that names each row's hole"
            raise InputError(found.file, f"line {line}", "a second log starts here, with no name", cure)
        for column, values in waters.items():
            if (value := values[row]) is not None:
                is_strike = table.headings[column] == "water"
                (hole.strikes if is_strike else hole.levels).append(_water(found, block, hole, column, value, line))
        _add_row(found, block, hole, given, said, line, size)
    for name, own in rows.items():
        hole = found.holes[name]
        if {"qc", "qt"} & {*table.headings}:
            readings = {key: np.array(numbers[key], float)[own] for key in (*CONE, "depth")}
            dug = _PREDRILLED.search(loose)
            add_cone(found, hole, readings, size * float(dug[1].replace(",", ".")) if dug else 0.0)
        for line, text in block.loose:
            if not add_water(found, hole, text, line, size):
                found.note("A line of text alone gives at most a unit, a sampler or a ground level", line)
    return shares


def _check_depths(block: Block, numbers: dict[str, list[float | None]]) -> None:
    table = block.table
    for key in {"top", "base", "depth"} & {*table.headings}:
        column = table.headings.index(key)
        downward = key == "depth" and {*CONE} & {*table.headings} and not any((each or 0) > 0 for each in numbers[key])
        for row, value in enumerate(numbers[key]):
            if value is not None and DATUM.search(block.units[column]):
                raise table.error(row, column, "this is a level", _NO_DEPTH)
            if value is not None and not 0 <= (-value if downward else value) <= DEEPEST:
                raise table.error(row, column, f"{value:g} m is not a depth", _NO_DEPTH)


def _texts(block: Block, key: str) -> list[str]:
    """The cells of every column that has this name, joined."""
    columns = [block.table.texts(at) for at, name in enumerate(block.table.headings) if name == key]
    return [". ".join(filter(None, cells)) for cells in zip(*columns, strict=True)] or [""] * len(block.table.lines)


def _place(hole: Hole, given: Numbers, title: str, size: float) -> None:
    if given["x"] is not None and given["y"] is not None:
        hole.place = hole.place or (given["x"], given["y"])
    if given["surface"] is not None:
        hole.surface = given["surface"]
    elif hole.surface is None and given["elevation"] is not None and not given["top"]:
        hole.surface = given["elevation"]
    elif hole.surface is None and (stated := _SURFACE.search(title)):
        hole.surface = float(stated[1].replace(",", ".")) * (size if size == scale("ft", "m") else 1.0)


def _add_row(
    found: Investigation, block: Block, hole: Hole, given: Numbers, said: dict[str, str], line: int, size: float
) -> None:
    top, base, depth, description = given["top"], given["base"], given["depth"], _description(said)
    tested = any(given[key] is not None for key in _RESULTS) or said["spt"].lower() not in MISSING
    if base is not None and (description or "description" not in block.table.headings or not tested):
        top = max((stratum.base for stratum in hole.strata[-1:]), default=0.0) if top is None else top
        if base <= top:
            problem = f"the base, {base:g} m, is not below the top, {top:g} m"
            raise InputError(found.file, f"line {line}", problem, _NO_DEPTH)
        kind = nature(f"{said['soil']}. {said['geology']}")
        stratum = Stratum(top, base, description, kind.origin == "made ground", said["geology"].upper())
        if stratum not in hole.strata[-1:]:
            add_stratum(found, hole, stratum, line, size)
    elif description and depth is None:
        raise InputError(found.file, f"line {line}", "this stratum has no base", "Give the depth of its base")
    elif description and depth is not None:
        add_remark(found, hole.id, description, line, (depth, None), size)
    span = (top, base) if top is not None else None if depth is None else (depth, None)
    add_remark(found, hole.id, said["remarks"], line, span, size)
    if depth is None and top is not None:
        depth = top if base is None else max(round((top + base) / 2 - 0.3, 3), top)
    if tested and depth is None:
        raise InputError(found.file, f"line {line}", "this test has no depth", "Give it in a column `depth`")
    if tested and depth is not None:
        _add_spt(found, block, hole, depth, given, said, line)
        is_remade = REMAKING.search(said["remarks"]) and not _BESIDE_THE_PEAK.search(said["remarks"])
        if is_remade and any(given[key] for key in _OF_FABRIC):
            found.note("The strength, weight and stiffness of a remoulded specimen are left out", line, hole.id)
            given = given | dict.fromkeys(_OF_FABRIC)
        _add_tests(found, hole, depth, given, line)


def _description(said: dict[str, str]) -> str:
    """With the columns for its firmness and its soil, where they add to it."""
    text = said["description"] or said["soil"]
    if text and said["firmness"].lower() not in text.lower():
        text = f"{said['firmness']} {text}"
    if said["soil"] and nature(said["soil"]).soil not in ("soil", nature(text).soil):
        weaker = weakest(nature(said["soil"]).soil, nature(text).soil) != nature(text).soil
        text = f"{said['soil'].upper()}: {text}" if weaker else text
    return text


def _water(found: Investigation, block: Block, hole: Hole, column: int, value: float, line: int) -> float:
    """Its depth. Beside a ground level, a number that may be a depth or a level is read as the higher water."""
    name, place = f"{block.header[column]} {block.units[column]}".lower(), f"line {line}, column {block.header[column]}"
    below = None if hole.surface is None else round(hole.surface - value, 3)
    if DATUM.search(block.units[column]) or "elev" in name:
        if below is None:
            cure = "Give its depth below the ground, or add a column `ground level`"
            raise InputError(found.file, place, "this is a level, and the ground's is not given", cure)
        return max(below, 0.0)
    is_depth = re.search("depth|bg[ls]|below", name)
    if below is not None and not is_depth and (-0.5 <= below < value or value < 0 <= below):
        found.note("Water is read as a level. If it is a depth, head its column `water depth`", line, hole.id)
        return max(below, 0.0)
    if not 0 <= value <= DEEPEST:
        raise InputError(found.file, place, f"{value:g} m is not a depth", _NO_DEPTH)
    return value


def _add_spt(
    found: Investigation, block: Block, hole: Hole, depth: float, given: Numbers, said: dict[str, str], line: int
) -> None:
    if (spt := said["spt"]).lower() in MISSING:
        return
    name = block.header[block.table.headings.index("spt")]
    title = "" if "spt" in name.lower() else " ".join(text for _, text in block.loose)
    if (share := sampler_share(said["sampler"], f"{said['remarks']} {title}")) is None:
        found.note("Blows of another sampler or probe than the SPT's are left out", line, hole.id)
        if re.fullmatch(r"\d", spt):
            hole.doubt(depth, "a few blows of another sampler")
        return
    if share != 1:
        found.note("The blows of a California sampler are halved", line, hole.id)
    try:
        n = blow_count(float(spt.replace(",", ".")) if re.fullmatch(r"\d+([.,]\d\d?)?", spt) else None, spt)
    except ValueError:
        cure = "Write N, or a refusal like `50/120`"
        raise InputError(found.file, f"line {line}", f"{spt[:40]!r} is not a blow count", cure) from None
    energy = given["energy"] if "60" not in name else None
    if energy is not None and not 30 <= energy <= 100:
        raise InputError(
            found.file, f"line {line}", f"{energy:g} is not a hammer's energy ratio", "Give it in per cent"
        )
    hole.spt.append(Spt(depth, n and n * share, energy or 60.0))


def _add_tests(found: Investigation, hole: Hole, depth: float, given: Numbers, line: int) -> None:
    limits = tuple(given[key] for key in _LIMITS)
    if 0 in limits:
        found.add(hole, "plasticity_index", depth, 0.0, line)
    elif any(limits):
        found.add_limits(hole, depth, limits, line)
    for kind in TESTS:
        if kind not in (*_LIMITS, "penetrometer") and (result := given[kind]) is not None:
            found.add(hole, kind, depth, abs(result) if kind in _EITHER_SIGN else result, line)
    # A pocket penetrometer's scale is of the unconfined strength, which is twice cu.
    for key, kind in (("unconfined", "triaxial"), ("penetrometer", "penetrometer")):
        found.add(hole, kind, depth, (value := given[key]) and value / 2, line)
    if (mv := given["mv"]) and 0 < mv < 100:
        hole.oedometers.append(Oedometer(depth, ((0.0, math.inf, mv),)))
    elif mv is not None:
        found.note("An mv outside 0 to 100 m²/MN is left out", line, hole.id)
