"""Finding the table in a file of footings: its header, of one to three rows, and its rows of data."""

import csv
import io
import re
from collections.abc import Collection, Iterator
from pathlib import Path

import numpy as np

from pipeline._messages.errors import InputError
from pipeline._site.table_headings import FORCES, declared_case, heading, is_units, with_units
from pipeline._tables.cells import kind
from pipeline._tables.table import Table, table_texts

Row = tuple[int, list[str]]

_OPENING_LINES = 60
_TOTAL = re.compile(r"(?i)(grand |sub-? ?)?totals?\b.*|sum\b.*|[Σ∑].*")
_ALIGNED = " "
_CURE = "Head its columns like `Column, X (m), Y (m), Load case, N (kN)`, or give each load case a column"


def read_rows(path: Path, sheet: str | None, cases: Collection[str]) -> Table:
    """The table in a text file, or in the one sheet of a workbook that has such a header."""
    texts = table_texts(path, sheet, list)
    tables = [table for text in texts if (table := _table(path, text, cases))]
    loaded = [table for table in tables if any(heading(cell, cases).role in FORCES for cell in table.headings)]
    if len(loaded or tables) > 1:
        raise InputError(path, None, "several sheets hold footings", "Name one, with `sheet:` beside `file:`")
    if not tables:
        raise InputError(path, None, "no header was found with a column that names the footings", _CURE)
    return (loaded or tables)[0]


def _split(path: Path, text: str, separator: str) -> Iterator[Row]:
    if separator == _ALIGNED:
        text, separator = re.sub(r"(?m)(?<=\S) {2,}(?=\S)", "\t", text), "\t"
    reader, line = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=separator != "\t"), 1
    try:
        for row in reader:
            cells = [" ".join(cell.split()) for cell in row]
            if re.search(r"[^-=:_+` ]", "".join(cells)):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(path, f"line {line}", "this is not a row of a table", "Check its quotation marks") from None


def _name_column(cells: list[str]) -> int | None:
    """Where a header names the footings, if this is one. A line of a title block has words, but numbers beside them."""
    if sum(map(bool, cells)) < 2 or any(cell.endswith(":") for cell in cells):
        return None
    found = [(each.rank, at) for at, each in enumerate(map(heading, cells[:200])) if each.role.startswith("name")]
    return min(found)[1] if found else None


def _table(path: Path, text: str, cases: Collection[str]) -> Table | None:
    opening = "\n".join(line[:20_000] for line in text.split("\n", _OPENING_LINES)[:_OPENING_LINES])
    headers = [
        (sum(bool(heading(cell, cases).role) for cell in cells[:200]), -line, separator)
        for separator in ("\t", ";", "|", ",", _ALIGNED)
        for line, cells in _split(path, opening, separator)
        if _name_column(cells) is not None
    ]
    if not headers:
        return None
    _, first, separator = max(headers, key=lambda header: header[:2])
    rows = list(_split(path, text, separator))
    at = [line for line, _ in rows].index(-first)
    named = _name_column(rows[at][1]) or 0
    headings, start = _headings(rows, at, named, cases)
    title = "\n".join(" ".join(cells) for _, cells in rows[:at])
    repeated = [cells for _, cells in rows[:start]]
    data, notes = _data(path, [row for row in rows[start:] if row[1] not in repeated], len(headings), named)
    if not data:
        raise InputError(path, None, "the table has no rows", "Export it again")
    if data[-1][0] > text.count("\n") and len(rows[-1][1]) < len(rows[at][1]):
        raise InputError(path, f"line {data[-1][0]}", "the file ends in the middle of this row", "Export it again")
    columns = [np.array(cells, dtype=object) for cells in zip(*(cells for _, cells in data), strict=True)]
    return Table(path, headings, columns, np.array([line for line, _ in data]), separator, title, notes)


def _headings(rows: list[Row], at: int, named: int, cases: Collection[str]) -> tuple[list[str], int]:
    """Each column's heading, with its case and its unit from the rows around it, and the place of the first data."""
    below = rows[at + 1][1] if at + 1 < len(rows) else []
    width = max(len(rows[at][1]), 0 if any(kind(cell) == "number" for cell in below) else len(below))

    def cells_of(index: int) -> list[str]:
        return (rows[index][1] + [""] * width)[:width] if 0 <= index < len(rows) else [""] * width

    def has_forces(cells: list[str]) -> bool:
        return any(heading(cell).role in FORCES for cell in cells if cell)

    def has_cases(cells: list[str]) -> bool:
        return any(declared_case(cell, cases) for cell in cells)

    names, start = cells_of(at), at + 1
    if has_forces(names) and has_cases(cells_of(at - 1)):
        names = _under_cases(cells_of(at - 1), names)
    elif has_cases(names) and has_forces(cells_of(start)) and not cells_of(start)[named]:
        # `N` and `m` may be a force and a moment, or the units of columns that each have a heading.
        is_merged = any(below and not above for above, below in zip(names, cells_of(start), strict=True))
        if is_merged or not is_units(cells_of(start)):
            names, start = _under_cases(names, cells_of(start)), start + 1
    if is_units(cells_of(start)):
        names, start = with_units(names, cells_of(start)), start + 1
    return names, start


def _under_cases(upper: list[str], lower: list[str]) -> list[str]:
    """Two rows of a header as one. A case's name, in a merged cell, stands over the forces to its right as well."""
    joined, case = [], ""
    for above, below in zip(upper, lower, strict=True):
        case = above or case
        joined.append(f"{case} {below}".strip() if heading(below).role in FORCES else below or above)
    return joined


def _data(path: Path, rows: list[Row], width: int, named: int) -> tuple[list[Row], list[str]]:
    """The rows that may be footings, each as wide as the header, and a note of the others."""
    data, left_out = [], []
    for line, cells in rows:
        filled = [cell for cell in cells if cell]
        is_words = len(filled[0].split()) > 2 or filled[0].endswith(":")
        is_remark = is_words and not any(kind(cell) == "number" for cell in filled)
        is_total = any(_TOTAL.fullmatch(cell) for cell in (filled[0], *cells[named : named + 1]))
        if filled[0].startswith("# ") or is_remark or is_total:
            left_out.append(line)
        elif any(cells[width:]):
            problem = f"this row has {len(cells)} cells, and the header {width}"
            raise InputError(path, f"line {line}", problem, "Head every column, and quote a cell that has a comma")
        else:
            data.append((line, (cells + [""] * width)[:width]))
    lines = ", ".join(map(str, left_out[:10]))
    return data, [f"Totals and remarks are left out, on line {lines}."] if left_out else []
