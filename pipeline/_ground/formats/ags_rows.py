"""AGS4 and AGS3 text as groups of rows, with line breaks and bare quotes inside fields as real files have them."""

import csv
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from pipeline._messages.errors import InputError

_ROW = re.compile(r'[ \t]*("?)(GROUP|HEADING|UNIT|TYPE|DATA)\1[ \t]*(?:,|$)')
_AGS4_START = re.compile(r'"(?:GROUP|HEADING|UNIT|TYPE|DATA)",')
_AGS3_START = re.compile(r'"[^",]')
_AGS3_GROUP = re.compile(r'^[ \t]*"?\*\*\??(\w+)"?[, \t]*$', re.MULTILINE)
_AGS4_GROUP = re.compile(r'^[ \t]*"?(?:GROUP|HEADING)"?[ \t]*,', re.MULTILINE)
_AGAIN = "Mend that line, or ask for the file again"


@dataclass
class Group:
    """`cells` has a field for each heading, row after row, and `lines` says where each row starts."""

    name: str
    line: int
    headings: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    cells: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)


def read_groups(path: Path, text: str, wanted: Collection[str]) -> tuple[str, list[Group]]:
    """The format's name, and its groups, of which one may come twice. Only the `wanted` have headings and rows."""
    old, new = _AGS3_GROUP.search(text[:50_000]), _AGS4_GROUP.search(text[:50_000])
    last = text[-100_000:].rstrip().rpartition("\n")[2].strip()
    if last.startswith('"') and last.count('"') % 2 and (last.endswith(',"') or not last.endswith('"')):
        raise InputError(path, f"line {text.rstrip().count(chr(10)) + 1}", "the file is cut short", "Ask for it again")
    if old and (new is None or old.start() < new.start()):
        return "AGS3", _ags3(path, text, wanted)
    return "AGS4", _ags4(path, text, wanted)


class _Records:
    """The rows, with their first lines. A line that `begins` no row belongs to the one above, if that is unfinished."""

    def __init__(self, text: str, begins: re.Pattern[str]) -> None:
        self.text, self.begins, self.at, self.line = text + "\n", begins, 0, 1

    def __iter__(self) -> Iterator[tuple[int, str]]:
        text = self.text
        while (start := self.at) < len(text):
            first, is_open = self.line, False
            while self.at == start or (is_open and self.at < len(text) and not self.begins.match(text, self.at)):
                end = text.index("\n", self.at)
                is_open ^= text.count('"', self.at, end) % 2 == 1
                self.at, self.line = end + 1, self.line + 1
            if (record := text[start : self.at - 1]).strip(", \t"):
                yield first, record

    def take_plain(self, group: Group | None, *, marked: bool) -> None:
        """Add the next rows all at once, as far as they have no quirk, or pass over them if there is no `group`.

        Nearly every row of a large file goes this way. AGS4's are `marked` by the word DATA.
        """
        fields = len(group.headings) + marked if group else 0
        if run := _plain_rows(marked, fields).match(self.text, self.at):
            count = self.text.count("\n", self.at, run.end())
            if group:
                cells = run[0].split('"')[1::2]
                if marked:
                    del cells[::fields]
                group.cells += cells
                group.lines += range(self.line, self.line + count)
            self.at, self.line = run.end(), self.line + count


@lru_cache(maxsize=256)
def _plain_rows(marked: bool, fields: int) -> re.Pattern[str]:
    first = '"DATA"' if marked else r'"(?![ \t*<])[^"\n]++"'
    others = f"{{{fields - 1}}}" if fields else "*+"
    return re.compile(rf'(?:{first}(?:,"[^"\n]*+"){others}\n)++')


def _fields(path: Path, number: int, record: str, count: int | None = None) -> list[str]:
    """A row's fields: `count` of them, if that is given."""
    record = record.strip()
    quoted = record.startswith('"') and record.endswith('"')
    loose = record[1:-1].split('","') if quoted else []
    try:
        cells = next(csv.reader([record], skipinitialspace=True, strict=True), [])
    except csv.Error:  # a bare quote, as in 3°2'24.1" or a 6" pipe
        bare = record.rstrip(",")
        if not (bare.startswith('"') and bare.endswith('"')):
            raise InputError(path, f"line {number}", "a quoted field is not closed", _AGAIN) from None
        cells = [cell.replace('""', '"') for cell in re.split(r'",[ \t]*"', bare[1:-1])]
    if count is None:
        return cells
    if len(cells) != count and len(loose) == count:
        return loose
    if len(cells) < count or any(cells[count:]):
        raise InputError(path, f"line {number}", f"this row has {len(cells)} fields, and its heading {count}", _AGAIN)
    return cells[:count]


def _names(cells: list[str]) -> list[str]:
    while cells and not cells[-1].strip():
        cells.pop()
    return [cell.strip().lstrip("*?").upper() for cell in cells]


def _ags4(path: Path, text: str, wanted: Collection[str]) -> list[Group]:
    groups: list[Group] = []
    group: Group | None = None
    begun = False
    for number, record in (records := _Records(text, _AGS4_START)):
        kind = (match := _ROW.match(record)) and match[2]
        if kind == "GROUP":
            name, begun = "".join(_names(_fields(path, number, record))[1:2]), True
            groups.append(Group(name, number))
            group = groups[-1] if name in wanted else None
        elif kind and not begun:
            raise InputError(path, f"line {number}", "this row has no GROUP row above it", _AGAIN)
        elif kind == "HEADING" and group is None:
            if lost := [name for name in wanted if f'"{name}_TOP"' in record]:
                raise InputError(path, f"line {number}", f"these headings have no GROUP row for {lost[0]}", _AGAIN)
        elif group is None:
            records.take_plain(None, marked=True)
        elif kind == "TYPE":
            continue
        elif not kind:
            raise InputError(path, f"line {number}", "this row begins with none of AGS4's words, such as DATA", _AGAIN)
        elif (kind == "HEADING") == bool(group.headings):
            problem = f"{group.name} has {'a second' if group.headings else 'no'} HEADING row"
            raise InputError(path, f"line {number}", problem, _AGAIN)
        elif kind == "HEADING":
            group.headings = _names(_fields(path, number, record))[1:]
        elif kind == "UNIT":
            group.units = _fields(path, number, record)[1:]
        else:
            group.cells += _fields(path, number, record, len(group.headings) + 1)[1:]
            group.lines.append(number)
            records.take_plain(group, marked=True)
    return groups


def _ags3(path: Path, text: str, wanted: Collection[str]) -> list[Group]:
    groups: list[Group] = []
    group: Group | None = None
    in_units = False
    for number, record in (records := _Records(text, _AGS3_START)):
        opening = record.lstrip(' \t"')
        if opening.startswith("**") and (match := _AGS3_GROUP.match(record)):
            groups.append(Group(match[1].upper(), number))
            group, in_units = groups[-1] if groups[-1].name in wanted else None, False
        elif group is None:
            records.take_plain(None, marked=False)
        elif opening.startswith("*") and not group.lines:
            group.headings += _names(_fields(path, number, record))
        elif not group.headings:
            raise InputError(path, f"line {number}", f"{group.name} has no row of headings", _AGAIN)
        elif in_units or opening.startswith("<UNITS>"):
            wraps = record.rstrip().endswith('",')
            group.units += _fields(path, number, record.rstrip()[:-1] if wraps else record)
            group.units[0], in_units = "", wraps and len(group.units) < len(group.headings)
        elif not opening.startswith("<CONT>"):
            group.cells += _fields(path, number, record, len(group.headings))
            group.lines.append(number)
            records.take_plain(group, marked=False)
        elif not group.lines:
            raise InputError(path, f"line {number}", "this <CONT> row has no row above it", _AGAIN)
        else:
            for column, more in enumerate(_fields(path, number, record)[1 : len(group.headings)], 1):
                group.cells[column - len(group.headings)] += more
    return groups
