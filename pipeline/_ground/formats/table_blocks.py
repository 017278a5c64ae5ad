"""The tables in a typed log: each header, the rows under it, and the words above it."""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from pipeline._ground.formats.table_columns import (
    CONE,
    DEPTHS,
    WATERS,
    bare_unit,
    complete_units,
    depth_unit,
    heading,
    is_header,
    joined_header,
)
from pipeline._ground.log import Investigation, plain
from pipeline._messages.errors import InputError
from pipeline._tables.cells import UNIT, words
from pipeline._tables.table import Table

CURE = "Give AGS, GEF, BRO-XML or SGF; or a table with the columns top, base and description, or depth and qc"
_OPENING = 200  # lines, within which the header stands
_MAY_REPEAT = ("remarks", "soil", "sampler", "geology", "elevation", *WATERS)
_OTHER_UNITS = ("-", "kN/m3", "blows", "psf", "ksf", "tsf", "pcf", "ft bgs")
_RANGE = re.compile(r"(\d[\d.,]*) ?(?:[-–]|to) ?(\d[\d.,]*) ?([cm]?m|ft|'|)")

Row = tuple[int, list[str]]


class Block(NamedTuple):
    """`table` has our names for headings, and `header` the file's. `loose` are the lines of text above and among its
    rows, and `length` is the unit that is stated for its depths, if any is.
    """

    table: Table
    header: list[str]
    units: list[str]
    loose: list[tuple[int, str]]
    length: str


def _rows(path: Path, text: str, separator: str) -> Iterator[Row]:
    """A header of two rows comes as one."""
    held: Row | None = None
    for line, row in _lines(path, text, separator):
        if held and (both := joined_header(held[1], row)):
            held = held[0], both
            continue
        if held:
            yield held
        held = line, row
    if held:
        yield held


def _lines(path: Path, text: str, separator: str) -> Iterator[Row]:
    reader, line = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=separator != "\t"), 1
    try:
        for row in reader:
            yield line, [plain(cell) for cell in row]
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(path, f"line {line}", "this is not a row of a table", CURE) from None


def blocks(found: Investigation, text: str) -> Iterator[Block]:
    """Each table that has a header."""
    opening = "\n".join(line[:2000] for line in text.split("\n", _OPENING)[:_OPENING])
    separator = next((s for s in "\t;|," if any(is_header(row) for _, row in _rows(found.file, opening, s))), None)
    if separator is None and re.search(r"(?i)\bq[ct]\b", opening):  # a rig's own listing, in columns of spaces
        text, separator = re.sub(r"(?<=\S) +(?=[^\s(\[])", "\t", re.sub(r"(?m)^ +", "", text)), "\t"
    parts: list[list[Row]] = []
    title: list[tuple[int, str]] = []
    for line, row in _rows(found.file, text, separator or "\t"):
        if separator and not any(cell[:1].isdigit() for cell in row) and is_header(row):
            parts.append([(line, row)])
        elif re.search(r"[^-=:_+ ]", "".join(row)):
            if parts:
                parts[-1].append((line, row))
            else:
                title.append((line, " ".join(filter(None, row))))
    if title and not parts:
        found.pass_over("sheets, which have no known header,", title[0][1])
    for (first, header), *rows in parts:
        if block := _block(found, first, header, rows, title, separator or ","):
            yield block


def _block(
    found: Investigation, first: int, header: list[str], rows: list[Row], title: list[tuple[int, str]], separator: str
) -> Block | None:
    keys, units = map(list, zip(*map(heading, header), strict=True))
    if rows and all(UNIT.fullmatch(cell) or cell in _OTHER_UNITS for cell in rows[0][1] if cell):
        below = rows.pop(0)[1] + [""] * len(header)
        units = [own or cell.strip("()[]") for own, cell in zip(units, below, strict=False)]
    if "description" not in keys and "soil" in keys:
        keys[keys.index("soil")] = "description"
    for at, (key, name) in enumerate(zip(keys, header, strict=True)):
        is_cone = bool({*CONE} & {*keys})
        if is_cone and (key in ("inclination", "elevation") or (key == "depth" and key in keys[:at])):
            key = keys[at] = ""
        if words(name).startswith("z") and key == "depth" and not is_cone:
            key = keys[at] = "surface"
        if key and key not in _MAY_REPEAT and key in keys[:at]:
            raise InputError(found.file, f"line {first}", f"two columns give the {key}", "Keep one of them")
        cells = (cell for _, row in rows for cell in row[at : at + 1])
        if words(name) in ("unit", "units") and any(UNIT.fullmatch(cell) and cell != "m" for cell in cells):
            cure = "Put each unit in its heading, as in `top (ft)`, and remove this column"
            raise InputError(found.file, f"line {first}", "a column of units cannot be read", cure)
        if not key and (name or any(cells)):
            found.pass_over("columns", name or f"number {at + 1}")
    lines, kept, loose = [], list[list[str]](), list(title)
    for line, row in rows:
        filled = [cell for cell in row if cell]
        if kept and len(filled) == 1 and _goes_on(keys, row, kept[-1]):
            kept[-1][keys.index("description")] += f" {filled[0]}"
        elif row[0].startswith("#") or (len(filled) == 1 and not re.fullmatch(r"[\d.,]+", filled[0])):
            loose.append((line, " ".join(filled)))
        elif row[0].lower() in ("total", "totals", "sum", "mean", "average"):
            found.note("A row of totals is left out", line)
        elif any(row[len(header) :]):
            cure = "Put quotes around a description that has a comma"
            raise InputError(found.file, f"line {line}", "this row has more cells than the header", cure)
        else:
            lines.append(line)
            kept.append((row + [""] * len(header))[: len(header)])
    if not kept:
        return None
    if "depth" in keys:
        header, keys, units = _part_ranges(header, keys, units, kept)
    columns = [np.array(column, dtype=object) for column in zip(*kept, strict=True)]
    said = "".join(f" {words(text)}" for _, text in loose)
    length = depth_unit(header, keys, units, said)
    table = Table(found.file, keys, columns, np.array(lines), separator)
    typed = [cell for key, column in zip(keys, columns, strict=True) if key in DEPTHS for cell in column[:20]]
    stated = length or next((bare_unit(unit) for key, unit in zip(keys, units, strict=True) if key in DEPTHS), "")
    stated = stated or ("m" if any(re.fullmatch(r"[\d.,]+ ?[a-z']+", cell) for cell in typed) else "")
    return Block(table, header, complete_units(keys, units, said, length), loose, stated)


def _part_ranges(
    header: list[str], keys: list[str], units: list[str], rows: list[list[str]]
) -> tuple[list[str], list[str], list[str]]:
    """A depth such as `1.5-3` is a stratum's top and base, if no other column gives them, and otherwise a test's top.

    The rows are changed, and may gain two cells.
    """
    at = keys.index("depth")
    ranges = [_RANGE.fullmatch(row[at]) for row in rows]
    is_strata = any(ranges) and "description" in keys and not {"top", "base"} & {*keys}
    for row, span in zip(rows, ranges, strict=True):
        ends = [span[1] + span[3], span[2] + span[3]] if span else ["", ""]
        is_stratum = is_strata and bool(row[keys.index("description")])
        if span:
            row[at] = "" if is_stratum else ends[0]
        if is_strata:
            row += ends if is_stratum else ["", ""]
    if not is_strata:
        return header, keys, units
    return [*header, header[at], header[at]], [*keys, "top", "base"], [*units, units[at], units[at]]


def _goes_on(keys: list[str], row: list[str], above: list[str]) -> bool:
    """Whether a row's only cell is more of the description above it."""
    at = keys.index("description") if "description" in keys else 0
    return 0 < at < len(row) and bool(row[at] and above[at])
