"""A user's table, from text or a workbook: its headings, and its cells as they were typed.

table = read_table(path)
words(table.headings[0])    # "suction cm", from `Suction (cm)`, from a row of units, or from units in the cells
table.numbers(0)            # floats, with NaN for missing
read_times(table).values    # from `times.py`, where the table has dates
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pipeline._messages.errors import InputError
from pipeline._tables.body import count_footer, is_cut_short, join_broken_cells, split_columns
from pipeline._tables.cells import WITH_UNIT, kind, words
from pipeline._tables.ismn import with_header
from pipeline._tables.layout import find_layout, split
from pipeline._tables.numbers import BadCell, parse_numbers
from pipeline._tables.text import read_text
from pipeline._tables.workbook import Chooser, is_workbook, sheet_texts

MAX_ROWS = 10_000_000
_OPENING_LINES = 400
_LISTED = 40  # headings in a message
TOA5 = re.compile(r'\A\s*(?:.{0,300}\n){0,8}?"?TOA5\b')
_TOA5_HEADER = re.compile(r'(?i)^"?(?:TIMESTAMP|TMSTAMP)\b')
_FIELD_WIDTHS = re.compile(r"\n\d+[sdn](?:\t\d+[sdn])+(?=\n)")  # under the header of the USGS's rdb files


@dataclass(frozen=True)
class Table:
    """`lines` is each row's line in the file, `preamble` the text above the header, `notes` what was left out.

    `cut_short` describes a half-written last line, which is not among the rows. `station` is the one whose rows
    were asked for, and found. `parts` has, for a column under several rows of names, its own and those above it.
    """

    file: Path
    headings: list[str]
    columns: list[NDArray[np.object_]]
    lines: NDArray[np.int64]
    separator: str = ","
    preamble: str = ""
    notes: list[str] = field(default_factory=list)
    cut_short: str | None = None
    station: str | None = None
    parts: Mapping[int, tuple[str, ...]] = field(default_factory=dict)

    def find(self, *names: str) -> int | None:
        """The column with the first of these headings that is there, whatever its case, spacing or bracketed unit."""
        return next((found[0] for name in names if (found := self._headed(name))), None)

    def _headed(self, name: str) -> list[int]:
        own = {column: parts[0] for column, parts in self.parts.items() if parts[0]}
        for headings in (dict(enumerate(self.headings)), own):
            for plain in (words, _bare):
                if found := [column for column, heading in headings.items() if plain(heading) == words(name)]:
                    return found
        return []

    def matching(self, name: str) -> list[int]:
        """The columns that a user may mean: by a heading, by words from its several rows, or as `column 3`."""
        if place := re.fullmatch(r"column ([1-9]\d{0,3})", words(name)):
            return self._headed(name) or [column for column in [int(place[1]) - 1] if column < len(self.headings)]
        terms = _terms(name)
        stacked = [
            column for column, parts in self.parts.items() if terms and terms <= set().union(*map(_terms, parts))
        ]
        return self._headed(name) or stacked

    def named(self, name: str) -> int | None:
        """The column that a user names, if it is there. A name that several bear is refused."""
        if not (found := self.matching(name)):
            return None
        first, *others = found
        # `Rain` means `Rain (mm)` before a later `Rain (flag)`.
        is_first_choice = _bare(self.headings[first]) == words(name) != words(self.headings[first])
        for other in others:
            is_same_name = words(self.headings[other]) == words(self.headings[first])
            if (is_same_name or not is_first_choice) and (self.columns[other] != self.columns[first]).any():
                cure = f"Write one of these in its place: {', '.join(self.label(column) for column in found[:12])}"
                raise InputError(self.file, None, f"{len(found)} columns are called {name!r}", cure)
        return first

    def require(self, name: str) -> int:
        """As `named`, for a column that must be there."""
        if (column := self.named(name)) is None:
            cure = f"The columns are: {self.listing()}"
            raise InputError(self.file, None, f"there is no column {name!r}", cure)
        return column

    def is_annotation(self, column: int) -> bool:
        """Whether a column repeats an earlier heading with more in a row below, as a value's quality or time does."""
        earlier = self.headings[:column] if column in self.parts else []
        return any(heading and self.headings[column].startswith(f"{heading} ") for heading in earlier[-8:])

    def label(self, column: int) -> str:
        """What a site file can call a column: its heading or, if another has that too, its place."""
        heading = self.headings[column]
        is_usable = words(heading) and len(heading) < 100 and not re.search(r'["`\\]', heading)
        return heading if is_usable and self._headed(heading) == [column] else f"column {column + 1}"

    def listing(self) -> str:
        """The headings, for a message."""
        return listing(self.headings)

    def numbers(self, column: int, marks: Mapping[str, float] | None = None) -> NDArray[np.float64]:
        """A column's values, NaN where missing. `marks` gives the worth of lower-case words such as `trace`."""
        try:
            return parse_numbers(self.columns, column, self.separator, marks or {})
        except BadCell as bad:
            raise self.error(bad.row, column, bad.problem, bad.cure) from None

    def texts(self, column: int) -> NDArray[np.object_]:
        """A column's cells, trimmed."""
        codes, distinct = pd.factorize(self.columns[column])
        return np.asarray(np.array([cell.strip() for cell in distinct], dtype=object)[codes])

    def where(self, rows: NDArray[np.bool_]) -> "Table":
        """Only these rows."""
        return replace(self, columns=[column[rows] for column in self.columns], lines=self.lines[rows])

    def error(self, row: int, column: int, problem: str, cure: str) -> InputError:
        """An error that names a cell's line and column."""
        name = self.headings[column][:60] or column + 1
        return InputError(self.file, f"line {self.lines[row]}, column {name}", problem, cure)


def listing(headings: Sequence[str]) -> str:
    """Headings for a message, which counts those that it has no room for."""
    named = [heading[:60] for heading in headings if heading]
    more = f", and {len(named) - _LISTED:,} more" if len(named) > _LISTED else ""
    return ", ".join(named[:_LISTED]) + more


def _bare(heading: str) -> str:
    return words(re.split(r"[(\[（]", heading)[0])


def _terms(text: str) -> set[str]:
    """Its words, with `port 1` as one."""
    return set(re.sub(r"(?<=[a-z]) (?=\d)", "", words(text)).split())


def read_table(path: Path, sheet: str | None = None) -> Table:
    """The table in a text file or workbook, with at least one row."""
    return parse_table(table_texts(path, sheet)[0], path)


def table_texts(path: Path, sheet: str | None = None, choose: Chooser | None = None) -> list[str]:
    """A text file's content, or a workbook's sheets as text: one, unless `choose` takes more."""
    texts = sheet_texts(path, sheet, choose) if is_workbook(path) else [with_header(read_text(path), path)]
    for text in texts:
        if not text or text.isspace():
            raise InputError(path, None, "the file is empty", "Export or download it again")
        if len(text) > MAX_ROWS and text.count("\n") > MAX_ROWS:
            raise InputError(path, None, f"the file is past the limit of {MAX_ROWS:,} rows", "Use a longer time step")
    return texts


def parse_table(text: str, file: Path, header: re.Pattern[str] | None = None) -> Table:
    """The table in `text`. `header` matches the line of names, where the format is known."""
    if header is None and TOA5.match(text):
        header = _TOA5_HEADER
    if _FIELD_WIDTHS.search(text, 0, 30_000 if "\t" in text else 0):
        text = _FIELD_WIDTHS.sub("\n", text)
    lines = text.split("\n")
    if '"' in text:
        join_broken_cells(lines)
    blank = len(text) - len(text.lstrip("\n"))
    layout = find_layout(lines[: blank + _OPENING_LINES], header)
    if layout is None:
        cure = "Give a line of column names, and below it the rows of data"
        raise InputError(file, None, "no table with a header and rows of data was found", cure)
    body, notes = lines[layout.first_row :], []
    is_open = bool(body[-1].strip())
    while len(body) > 1 and not body[-1].strip():
        body.pop()
    if footer := count_footer(body, layout):
        notes.append(f"The text below the table, from line {layout.first_row + len(body) - footer + 1}, is left out.")
        del body[-footer:]
        while len(body) > 1 and not body[-1].strip():
            body.pop()
    cut_short = None
    if not footer and is_cut_short(body, layout.separator, is_open):
        cut_short = f"Line {layout.first_row + len(body)}, {body.pop()[:60]!r}, looks half-written and is left out."
    elif is_open and not footer:
        notes.append("The last line has no line end. If the file was still being written, its last value may be cut.")
    if "#" in text:
        body = ["" if line.startswith("#") else line for line in body]
    columns = split_columns(body, layout, file)
    numbers = np.arange(len(columns[0])) + layout.first_row + 1
    preamble = "\n".join(lines[: layout.header])
    table = Table(
        file, list(layout.headings), columns, numbers, layout.separator, preamble, notes, cut_short, parts=layout.parts
    )
    if text.count("otal") + text.count("OTAL") > len(re.findall("otal|OTAL", "".join(lines[: layout.first_row]))):
        table = _without_subtotals(table, layout.key)
    names = split(lines[layout.header], layout.separator)
    may_repeat = layout.key < len(names) and text.count(names[layout.key].partition('"')[0]) > 1
    return _lift_units(_data_rows(table, layout.key, names if may_repeat else []))


def _without_subtotals(table: Table, key: int) -> Table:
    summed = np.array(["total" in cell.lower() for cell in table.columns[key]])
    if summed.all() or not summed.any():
        return table
    table.notes.append(f"The rows of totals within the table, from line {table.lines[summed][0]}, are left out.")
    return table.where(~summed)


def _data_rows(table: Table, key: int, header: list[str]) -> Table:
    """Without rows that hold no value, nor the header again where files were joined end to end."""
    cells = table.columns[key]
    dropped = cells == ""
    if dropped.any():
        for column in table.columns:
            dropped[dropped] = [kind(cell) in ("empty", "text") for cell in column[dropped]]
    if key < len(header) and header[key]:
        again = cells == header[key]
        for row in np.flatnonzero(again):
            _refuse_other_header(table, int(row), header)
        dropped |= again
    if dropped.all():
        raise InputError(table.file, None, "the table has no rows", "Export or download it again")
    return table.where(~dropped) if dropped.any() else table


def _refuse_other_header(table: Table, row: int, header: list[str]) -> None:
    for column, (cells, name) in enumerate(zip(table.columns, header, strict=False)):
        if words(cells[row]) != words(name):
            problem = f"a second header calls this column {cells[row].strip()[:60]!r}"
            raise table.error(row, column, problem, "Put each table in a file of its own")


def _lift_units(table: Table) -> Table:
    """Move a unit that is typed beside a column's numbers into its heading."""
    for number, column in enumerate(table.columns):
        matches = (WITH_UNIT.fullmatch(cell.strip()) for cell in column[:5])
        if unit := next((match[2] for match in matches if match), None):
            cells = [cell.strip() for cell in column]
            bare = [cell.removesuffix(unit).strip() for cell in cells]
            # Only when every number has it: one stray `2 in` must not set the unit of the rest.
            if all(
                new != old or kind(old) != "number" or not old.strip("0.,")
                for new, old in zip(bare, cells, strict=True)
            ):
                table.columns[number] = np.array(bare, dtype=object)
                table.headings[number] += f" ({unit})"
    return table
