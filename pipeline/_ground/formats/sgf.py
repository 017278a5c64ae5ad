"""Cone tests in the Swedish Geotechnical Society's format: `$`, a header, `#`, and rows, all of `CODE=value`."""

import math
import re
from pathlib import Path

import numpy as np

from pipeline._ground.formats.cones import AGAIN, add_cone
from pipeline._ground.log import Investigation, plain
from pipeline._messages.errors import InputError

_CONE_METHODS = ("7", "07", "107A", "107B")
# Our name, the codes that makers use for it, and the factor to our unit.
_READ = (("length", ("D",), 1.0), ("qc", ("QC", "Q"), 1000.0), ("fs", ("FS", "F"), 1.0), ("u2", ("U",), 1.0))
_PAIR = re.compile(r"(?:^|,)\s*([A-Z][A-Z0-9]{0,3})=([^,]*)")

Row = tuple[int, dict[str, str]]


def read_sgf(path: Path, text: str) -> Investigation:
    """The cone tests of an SGF file. Its other soundings are listed, and not read."""
    found = Investigation(path, "SGF")
    tests: list[tuple[dict[str, str], list[Row]]] = []
    in_rows = False
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line == "$":
            tests.append(({}, []))
        if line in ("$", "#", "#$"):
            in_rows = line == "#"
        elif tests and (pairs := dict(_PAIR.findall(line))):
            if in_rows:
                tests[-1][1].append((number, pairs))
            else:
                tests[-1][0].update(pairs)
    for header, rows in tests:
        if header.get("HM", "").strip().upper() in _CONE_METHODS:
            _add(found, header, rows)
        else:
            found.pass_over("soundings, which are no cone tests,", f"HM={header.get('HM', '')}")
    if not any(hole.cone for hole in found.holes.values()):
        raise InputError(path, None, "this SGF file has no cone test", "Give a cone test, or type a log as a table")
    return found


def _number(path: Path, line: int, pairs: dict[str, str], codes: tuple[str, ...]) -> float:
    text = next((pairs[code] for code in codes if pairs.get(code, "").strip()), "nan")
    try:
        number = float(text)
    except ValueError:
        place = f"line {line}" if line else "the header"
        raise InputError(path, place, f"{codes[0]}={plain(text)[:40]} is not a number", AGAIN) from None
    return number if abs(number) < 1e8 else math.nan


def _add(found: Investigation, header: dict[str, str], rows: list[Row]) -> None:
    hole, path = found.hole(plain(header.get("HK", "")) or plain(found.file.stem)), found.file
    readings = {
        name: factor * np.array([_number(path, line, pairs, codes) for line, pairs in rows])
        for name, codes, factor in _READ
    }
    predrilled, area, x, y, surface = (
        _number(path, 0, header, codes) for codes in (("HO",), ("IE", "MA"), ("HX",), ("HY",), ("HZ",))
    )
    if predrilled >= np.nanmax(readings["length"], initial=0) - 0.5 > 0:
        found.note(f"A predrilled depth of {predrilled:g} m would leave no readings, and is not believed", hole=hole.id)
        predrilled = 0.0
    add_cone(found, hole, readings, predrilled if predrilled > 0 else 0.0, area)
    hole.place = (y, x) if abs(x) + abs(y) > 0 else None  # Nordic grids have X to the north
    hole.surface = surface if math.isfinite(surface) else None
    known = {code for _, codes, _ in _READ for code in codes}
    for code in sorted({code for _, pairs in rows for code in pairs} - known):
        found.pass_over("columns", code)
    for code in sorted(header.keys() - {"HM", "HK", "HO", "IE", "MA", "HX", "HY", "HZ"}):
        found.pass_over("codes of the header", code)
