"""A cone test in GEF: lines of `#KEYWORD= values` down to `#EOH`, and then a row of numbers for each reading."""

import math
import re
from collections import defaultdict
from pathlib import Path

import numpy as np

from hydrology.internal import Array
from pipeline._ground.formats.cones import AGAIN, add_cone, require_cone
from pipeline._ground.formats.units import scale
from pipeline._ground.log import DEEPEST, Hole, Investigation, plain
from pipeline._messages.errors import InputError

# By the standard's number for each quantity: our name and unit, and the standard's unit.
_QUANTITIES = {
    1: ("length", "m", "m"),
    2: ("qc", "kPa", "MPa"),
    3: ("fs", "kPa", "MPa"),
    4: ("ratio", "%", "%"),
    6: ("u2", "kPa", "MPa"),
    11: ("depth", "m", "m"),
    13: ("qt", "kPa", "MPa"),
}
_AREA_RATIO, _PREDRILLED, _GROUNDWATER, _OPEN_WATER = 3, 13, 14, 15  # numbers of #MEASUREMENTVAR
_KEYWORD = re.compile(r"^[ \t]*# ?(\w+)[ \t]*=(.*)$", re.MULTILINE)

Header = dict[str, list[str]]


def read_gef(path: Path, text: str) -> Investigation:
    """The cone test of a GEF file."""
    end = re.search(r"^[ \t]*# ?EOH\b.*\n", text, re.MULTILINE | re.IGNORECASE)
    if end is None:
        raise InputError(path, f"line {text.count(chr(10)) + 1}", "the header does not end with #EOH", AGAIN)
    header: Header = defaultdict(list)
    for keyword, value in _KEYWORD.findall(text, 0, end.start()):
        header[keyword.upper()].append(value.strip())
    codes = " ".join(header["REPORTCODE"] + header["PROCEDURECODE"]).upper()
    for code, kind in (("BORE", "a borehole"), ("DISS", "a dissipation test")):
        if code in codes:
            cure = "Give the cone test, or type the log as a plain table"
            raise InputError(path, None, f"this GEF file is {kind}, not a cone test", cure)
    found = Investigation(path, "GEF")
    hole = found.hole(plain("".join(header["TESTID"][:1])) or plain(path.stem))
    readings = _readings(found, header, text[end.end() :], text.count("\n", 0, end.end()) + 1)
    values = _variables(path, header)
    add_cone(found, hole, readings, abs(values.get(_PREDRILLED, 0.0)), values.get(_AREA_RATIO))
    x, y, surface = (_field(header[key], at) for key, at in (("XYID", 1), ("XYID", 2), ("ZID", 1)))
    hole.place = None if x is None or y is None or x == y == 0 else (x, y)
    hole.surface = surface
    _water(found, hole, values)
    for keyword in ("COMMENT", "MEASUREMENTTEXT", "SPECIMENVAR", "SPECIMENTEXT"):
        if header[keyword]:
            found.pass_over("lines of the header", f"#{keyword}")
    return require_cone(found)


def _field(lines: list[str], at: int) -> float | None:
    """A number among the first line's values."""
    try:
        number = float(lines[0].split(",")[at])
    except (IndexError, ValueError):
        return None
    return number if math.isfinite(number) else None


def _scale(path: Path, keyword: str, given: str, unit: str, usual: str) -> float:
    given = plain(given).split("(")[0].strip()
    if (factor := scale(usual if given in ("", "-") else given, unit)) is None:
        raise InputError(path, f"#{keyword}", f"the unit {given[:40]!r} cannot be read as {usual}", f"Give {usual}")
    return factor


def _variables(path: Path, header: Header) -> dict[int, float]:
    values = {}
    for line in header["MEASUREMENTVAR"]:
        number, value = _field([line], 0), _field([line], 1)
        if number is None or value is None or abs(value) > DEEPEST or abs(value) == 999:
            continue
        if number in (_PREDRILLED, _GROUNDWATER, _OPEN_WATER):
            unit = re.sub(r"(?i)^m\b.*", "m", "".join(line.split(",")[2:3]).strip())
            value *= _scale(path, "MEASUREMENTVAR", unit, "m", "m")
        values[int(number)] = value
    return values


def _readings(found: Investigation, header: Header, body: str, first: int) -> dict[str, Array]:
    infos = [line.split(",") for line in header["COLUMNINFO"]]
    places = [_field([info[0]], 0) or 0 for info in infos]
    if not infos or any(len(info) < 4 for info in infos) or not all(1 <= place < 251 for place in places):
        cure = "Give each column its number, unit, name and quantity"
        raise InputError(found.file, "#COLUMNINFO", "the columns are not described", cure)
    rows = _rows(found.file, header, body, first, int(max(places)))
    voids = {_field([line], 0): _field([line], 1) for line in header["COLUMNVOID"]}
    readings = {}
    for place, info in zip(places, infos, strict=True):
        quantity = int(_field([info[3]], 0) or _field([info[-1]], 0) or 0)
        if quantity not in _QUANTITIES:
            found.pass_over("columns", info[2])
            continue
        name, unit, usual = _QUANTITIES[quantity]
        values = rows[:, int(place) - 1]
        void = abs(voids.get(place) or math.nan)
        missing = (np.abs(values) == void) | ~(np.abs(values) < 1e6)
        readings[name] = np.where(missing, np.nan, values) * _scale(found.file, "COLUMNINFO", info[1], unit, usual)
    return readings


def _rows(path: Path, header: Header, body: str, first: int, count: int) -> Array:
    column, record = ("".join(header[f"{name}SEPARATOR"])[:1] for name in ("COLUMN", "RECORD"))
    rows = []
    for number, line in enumerate(body.split("\n"), first):
        for row in line.split(record) if record else [line]:
            if not (cells := row.replace(column or ";", " ").replace(",", ".").split()):
                continue
            try:
                values = [float(cell) for cell in cells[:count]]
            except ValueError:
                values = []
            if len(values) < count:
                raise InputError(path, f"line {number}", f"this row does not have its {count} numbers", AGAIN)
            rows.append(values)
    return np.array(rows).reshape(-1, count)


def _water(found: Investigation, hole: Hole, values: dict[int, float]) -> None:
    if values.get(_OPEN_WATER, 0) > 0:
        hole.levels.append(0.0)
        found.note(f"The ground lay under {values[_OPEN_WATER]:g} m of water", hole=hole.id)
    if (level := values.get(_GROUNDWATER)) is not None:
        # Files give it as a depth or as a level, and do not say which.
        readings = (level, -1.0 if hole.surface is None else hole.surface - level)
        hole.levels.append(round(min((depth for depth in readings if depth >= 0), default=0.0), 3))
        found.note(f"The header's groundwater level is read as {hole.levels[-1]:g} m below the ground", hole=hole.id)
