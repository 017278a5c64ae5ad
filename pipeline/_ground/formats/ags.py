"""AGS4 and AGS3: the holes, their strata, and what was found in the field.

`ags_water` has the water, and `ags_laboratory` the samples.
"""

import math
import re
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from pipeline._ground.formats import ags_laboratory as laboratory
from pipeline._ground.formats import ags_water as water
from pipeline._ground.formats.ags_columns import Columns
from pipeline._ground.formats.ags_rows import read_groups
from pipeline._ground.formats.blows import blow_count, sampler_share
from pipeline._ground.formats.cones import add_cone
from pipeline._ground.formats.remarks import add_remark, add_stratum
from pipeline._ground.log import DEEPEST, Investigation, Spt, Stratum, plain

# The standard legends of made ground, tarmac, concrete and brick, and the usual geological codes.
_MADE = re.compile(r"(?:10[2348]|mgr?|made ?(?:ground)?|fill|reworked|mgrd|wmgr)\b", re.IGNORECASE)
_ABOUT_THE_FILE = ("PROJ", "TRAN", "ABBR", "DICT", "TYPE", "UNIT", "CODE", "FILE")
_FEW_BLOWS = 10
_GRIDS = (("NATE", "NATN"), ("LOCX", "LOCY"))
_FLATTEST = 20.0  # degrees: an inclination under this was measured from the vertical, against the standard


def read_ags(path: Path, text: str) -> Investigation:
    """The holes of an AGS file."""
    wanted = [*_READERS, *water.GROUPS, *laboratory.GROUPS, "HORN"]
    name, groups = read_groups(path, text, wanted)
    found = Investigation(path, name)
    for group in groups:
        if group.name not in (*wanted, *_ABOUT_THE_FILE):
            found.pass_over("groups", group.name)
    tables = [Columns(found, group) for group in groups if group.name in wanted]
    depth_unit = next((table.unit("GEOL_BASE") for table in tables if table.has("GEOL_BASE")), "")
    for table in tables:
        table.depth_unit = depth_unit
    for kind, read in _READERS.items():
        for table in tables:
            if table.name == kind:
                read(table)
    water.read_water(tables)
    laboratory.read_samples(tables)
    for table in tables:
        if table.name in ("LOCA", "HOLE"):
            _note_short_logs(table)
    _straighten(found, tables)
    for table in tables:
        table.list_unread()
    return found


def _holes(table: Columns) -> None:
    def column(*names: str) -> list[float | None]:
        return table.numbers(*(f"{table.name}_{name}" for name in names), unit="m")

    grids = [list(zip(column(x), column(y), strict=True)) for x, y in _GRIDS]
    places = max(grids, key=lambda grid: sum(bool(x or y) for x, y in grid))
    surfaces = max((column("GL"), column("LOCZ")), key=lambda levels: sum(map(bool, levels)))
    flooded, remarks = table.numbers("LOCA_WDEP", other="nothing"), table.texts(f"{table.name}_REM")
    for at, (name, line) in enumerate(zip(table.ids, table.group.lines, strict=True)):
        if not name:
            continue
        hole, (x, y) = table.found.hole(name, exact=True), places[at]
        if x is not None and y is not None:
            hole.place = x, y
        if surfaces[at] is not None and any(surfaces):
            hole.surface = surfaces[at]
        if (flooded[at] or 0) > 0:
            hole.levels.append(0.0)
        add_remark(table.found, name, remarks[at], line)


def _note_short_logs(table: Columns) -> None:
    ends = table.numbers(f"{table.name}_FDEP", unit="m", other="nothing")
    for name, line, end in zip(table.ids, table.group.lines, ends, strict=True):
        if name and end and 0 < table.found.hole(name).depth < end - 0.5:
            table.found.note("A hole's log ends above its final depth", line, name)


def _straighten(found: Investigation, tables: list[Columns]) -> None:
    """Depths are logged along a hole, so a raking one makes every stratum look deeper and thicker than it is."""
    sections: dict[str, dict[float, float]] = defaultdict(dict)
    for table in tables:
        if table.has("HORN_INCL", "HOLE_INCL", "LOCA_INCL"):
            angles, tops = table.numbers("HORN_INCL", "HOLE_INCL", "LOCA_INCL"), table.numbers("HORN_TOP", unit="m")
            for name, angle, top in zip(table.ids, angles, tops, strict=True):
                if name and angle:
                    along = math.cos if abs(angle) < _FLATTEST else math.sin
                    sections[name][top or 0.0] = abs(along(math.radians(angle)))
    for name, shares in sections.items():
        if min(shares.values()) < 0.995:
            starts = sorted(shares)
            lengths = np.array([0.0, *starts[1:], starts[-1] + DEEPEST])
            depths = np.cumsum([0.0, *np.diff(lengths) * [shares[start] for start in starts]])
            found.hole(name).move(partial(_vertical, lengths.tolist(), depths.tolist()))
            found.note(f"{name} is inclined, so its lengths are turned into depths", hole=name)


def _vertical(lengths: list[float], depths: list[float], length: float) -> float:
    return round(float(np.interp(length, lengths, depths)), 3)


def _strata(table: Columns) -> None:
    bases, texts = table.numbers("GEOL_BASE", unit="m", other="error"), table.texts("GEOL_DESC")
    names = ("GEOL", "FORM", "BGS", "GEO2", "LEG")
    codes, remarks = list(zip(*(table.texts(f"GEOL_{name}") for name in names), strict=True)), table.texts("GEOL_REM")
    made = {each for each in set(codes) if any(map(_MADE.match, each))}
    for at, line, hole, top in table.rows("GEOL_TOP"):
        if (base := bases[at]) is None or not top <= base <= DEEPEST:
            table.found.note("A stratum whose base is missing, or above its top, is left out", line, hole.id)
            continue
        unit = plain(next(filter(None, codes[at][:3]), "")).upper()
        add_stratum(table.found, hole, Stratum(top, base, plain(texts[at]), codes[at] in made, unit), line)
        if remarks[at]:
            add_remark(table.found, hole.id, remarks[at], line, (top, base))


def _details(table: Columns) -> None:
    texts, bases = table.texts("DETL_DESC", "DREM_REM"), table.numbers("DETL_BASE", "DREM_BASE", "DREM_BDEP", unit="m")
    for at, line, hole, top in table.rows("DETL_TOP", "DREM_TOP", "DREM_DPTH", other="nothing"):
        add_remark(table.found, hole.id, texts[at], line, (top, bases[at]))


def _remarks(table: Columns) -> None:
    for name, line, remark in zip(table.ids, table.group.lines, table.texts(f"{table.name}_REM"), strict=True):
        add_remark(table.found, name, remark, line)


def _spt(table: Columns) -> None:
    counts, mains = (table.numbers(heading, other="nothing") for heading in ("ISPT_NVAL", "ISPT_MAIN"))
    typed, reports, remarks = (table.texts(heading) for heading in ("ISPT_NVAL", "ISPT_REP", "ISPT_REM"))
    lengths = table.numbers("ISPT_NPEN", unit="mm", other="nothing")
    steps = list(zip(*(table.numbers(f"ISPT_PEN{n}", unit="mm", other="nothing") for n in range(1, 7)), strict=True))
    ratios, samplers = table.numbers("ISPT_ERAT"), table.texts("ISPT_TYPE")
    shares = {each: sampler_share(*each) for each in set(zip(samplers, remarks, strict=True))}
    increments = list(zip(*(table.numbers(f"ISPT_INC{n}", other="nothing") for n in range(3, 7)), strict=True))
    seatings, sunk = (table.numbers(heading, other="nothing") for heading in ("ISPT_SEAT", "ISPT_SWP"))
    corrected = table.numbers("ISPT_N60", other="nothing")
    few = [
        main if main is not None and main + (seating or 0) < _FEW_BLOWS else 0.0 if fall and main is None else None
        for main, seating, fall in zip(mains, seatings, sunk, strict=True)
    ]
    for at, line, hole, depth in table.rows("ISPT_TOP"):
        text = (typed[at] if counts[at] is None else "") or reports[at] or remarks[at]
        if (share := shares[samplers[at], remarks[at]]) is None:
            table.found.note("Blows of another sampler or probe than the SPT's are left out", line, hole.id)
            if (counts[at] or 0) < _FEW_BLOWS:
                hole.doubt(depth, "a few blows of another sampler")
            continue
        try:
            n = blow_count(counts[at] if text or counts[at] is not None else few[at], text, lengths[at], steps[at])
        except ValueError:
            blows = [each for each in increments[at] if each is not None]
            n = sum(blows) if mains[at] is None and blows else mains[at]
            n = corrected[at] if n is None else n
            if n is None or not 0 <= n < 50:
                if typed[at] or reports[at]:
                    hole.doubt(depth, f"an SPT that is not understood: {plain(text)[:40]}")
                table.found.note("An SPT with no blow count, and no sign of a refusal, is left out", line, hole.id)
                continue
        if n is not None and counts[at] is None:
            table.found.note("An SPT with a blank N takes its count from the rest of its row", line, hole.id)
        if (ratio := ratios[at]) and not 30 <= ratio <= 100:
            table.found.note("A hammer's energy ratio outside 30 to 100% is taken as 60%", line, hole.id)
        if share != 1:
            table.found.note("The blows of a California sampler are halved", line, hole.id)
        if remarks[at] and remarks[at] != text:
            add_remark(table.found, hole.id, remarks[at], line)
        hole.spt.append(Spt(depth, n and n * share, ratio if ratio and 30 <= ratio <= 100 else 60.0))


def _strengths(table: Columns) -> None:
    for kind, headings in (("vane", ["IVAN_IVAN"]), ("penetrometer", ["IPEN_IPEN", "IVAN_IPEN"])):
        strengths = table.numbers(*headings, unit="kPa")
        for at, line, hole, depth in table.rows(f"{table.name}_DPTH", other="note"):
            table.found.add(hole, kind, depth, strengths[at], line)


def _cones(table: Columns) -> None:
    # The standard unit of the sleeve's friction changed between the two editions.
    units = {"RES": "MPa", "QT": "MPa", "FRES": "MPa" if table.name == "SCPT" else "kPa", "FRR": ""}
    readings = {
        key: np.array(table.numbers(f"{table.name}_{name}", unit=unit), float) * (1000 if unit == "MPa" else 1)
        for key, (name, unit) in zip(("qc", "qt", "fs", "ratio"), units.items(), strict=True)
    }
    readings["qt"][readings["qt"] == 0] = np.nan
    readings["depth"] = np.full(len(table.ids), np.nan)
    rows: dict[str, list[int]] = defaultdict(list)
    for at, _, hole, depth in table.rows(f"{table.name}_DPTH"):
        readings["depth"][at] = depth
        rows[hole.id].append(at)
    for name, own in rows.items():
        add_cone(table.found, table.found.holes[name], {key: values[own] for key, values in readings.items()})


_READERS: dict[str, Callable[[Columns], None]] = {
    **dict.fromkeys(("LOCA", "HOLE"), _holes),
    "GEOL": _strata,
    **dict.fromkeys(("DETL", "DREM"), _details),
    **dict.fromkeys(("HDPH", "TREM", "PTIM"), _remarks),
    "ISPT": _spt,
    **dict.fromkeys(("IVAN", "IPEN"), _strengths),
    **dict.fromkeys(("SCPT", "STCN"), _cones),
}
