"""Finding the separator, the header and the first row among the opening lines of a file."""

import csv
import re
from collections import Counter
from dataclasses import dataclass

from pipeline._tables.cells import UNIT, WITH_UNIT, Kind, kind
from pipeline._tables.header import over_columns, read_header

SPACES = " "
_SEPARATORS = ("\t", ";", "|", ",", SPACES)
_HEADER_ROWS = 10
_NAME_ROWS = 4  # of those, the nearest to the data, among which the names stand
_GLANCE = 12  # lines


@dataclass(frozen=True)
class Layout:
    """Lines are counted from 0. `key` is the column that every row fills: its date, or else its first number."""

    separator: str
    headings: list[str]
    header: int
    first_row: int
    key: int
    parts: dict[int, tuple[str, ...]]


def split(line: str, separator: str) -> list[str]:
    """The cells of one line, trimmed."""
    line = line[:100_000]
    if separator == SPACES:
        line = line.replace("\t", " ").strip()
    return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])]


def find_layout(lines: list[str], header: re.Pattern[str] | None = None) -> Layout | None:
    """The table in these lines, if any. `header` matches the line of names, where the format is known."""
    start = 0
    if header:
        found = [number for number, line in enumerate(lines) if header.search(line)]
        if not found:
            return None
        start = found[0]
    # Most files show their table at once, and a look at every line would cost more than reading them.
    for count in (_GLANCE, len(lines) + _GLANCE):
        window = lines[start : start + count]
        for separator in _SEPARATORS:
            # Parted at its spaces, a title that holds a date looks like a row.
            if separator not in "".join(window) or (separator == SPACES and count == _GLANCE and not header):
                continue
            layout = _layout(window, separator, start, named=header is not None)
            if layout and (count > _GLANCE or layout.first_row - start <= 3):
                return layout
    return None


def _aligned(lines: list[str]) -> list[list[str]]:
    """Lines parted at their spaces. A row of units that skips some columns has each put under its name."""
    rows = [split(line, SPACES) for line in lines]
    for at in range(1, len(rows)):
        row, names = rows[at], rows[at - 1]
        if 0 < len(row) < len(names) and 2 * sum(bool(UNIT.fullmatch(cell)) for cell in row) > len(row):
            above, below = ([match.span() for match in re.finditer(r"\S+", line)] for line in lines[at - 1 : at + 1])
            under = [
                [n for n, (left, right) in enumerate(above) if left < end and start < right] for start, end in below
            ]
            if all(len(each) == 1 for each in under) and len(placed := {each[0] for each in under}) == len(row):
                units = iter(row)
                rows[at] = [next(units) if n in placed else "" for n in range(len(names))]
    return rows


def _layout(lines: list[str], separator: str, start: int, named: bool) -> Layout | None:
    rows = _aligned(lines) if separator == SPACES else [split(line, separator) for line in lines]
    kinds = [[kind(cell) for cell in row] for row in rows]
    shapes = [_shape(row) for row in kinds]
    if not (counted := Counter(shape for shape in reversed(shapes) if shape)):
        return None
    shape = counted.most_common(1)[0][0]
    width = max(len(row) for row, other in zip(rows, shapes, strict=True) if other == shape)
    blocks: list[tuple[int, int, list[int]]] = []
    above: list[int] = []
    for number, row in enumerate(kinds):
        if row[shape[0] : shape[0] + 1] == [shape[1]] and (shapes[number] or row.count("text") == 0):
            if above:
                near = above[:_NAME_ROWS] if named else above[-_NAME_ROWS:]
                names = max(kinds[line].count("text") + kinds[line].count("number") for line in near)
                above = near if named else above[-_HEADER_ROWS:]
                blocks.append((-min(names, width), number, above))
            above = []
        elif any(rows[number]) and not re.fullmatch(r"[-=:_+|` ]*", "".join(rows[number])):
            above.append(number)
    if not blocks:
        return None
    _, first_row, above = blocks[0] if named else min(blocks)
    # A first row that is damaged must be read, and refused, rather than passed over as a title.
    while len(above) > 1 and _is_damaged_row(rows[above[-1]], kinds[above[-1]], shape[0]):
        if _are_depths(rows[above[-1]], rows[first_row], shape[0]):
            break
        first_row = above.pop()
    if separator == SPACES and not named and (data := [line for line in lines[first_row:][:_GLANCE] if line.strip()]):
        _by_position(lines, rows, above, data, shape[0])
    is_double_spaced = not any(map(any, rows[first_row + 1 : first_row + 4 : 2])) and len(rows) > first_row + 2
    header, headings, parts = read_header(
        [rows[line] for line in above], shape[0], named, [] if is_double_spaced else above
    )
    if sum(map(bool, headings)) < 2 and not (len(headings) > 1 and not headings[0]):
        return None
    if separator == SPACES and headings[0] == "":
        headings, parts = headings[1:], {}
    return Layout(separator, headings, start + above[header], start + first_row, shape[0], parts)


def _shape(kinds: list[Kind]) -> tuple[int, Kind] | None:
    """The key column of a row of data, and what it holds."""
    if len(kinds) > 1 and "date" in kinds and ("number" in kinds or kinds.count("text") <= kinds.count("empty")):
        return kinds.index("date"), "date"
    return (kinds.index("number"), "number") if kinds.count("number") > 1 else None


def _are_depths(row: list[str], data: list[str], key: int) -> bool:
    """A header's last row may be `0.5 m, 1 m`, over numbers that have no unit."""
    has_units = all(WITH_UNIT.fullmatch(cell) for cell in row if cell)
    return not row[key] and has_units and not any(map(WITH_UNIT.fullmatch, data))


def _is_damaged_row(row: list[str], kinds: list[Kind], key: int) -> bool:
    return key < len(row) and (kinds[key] == "date" or ("number" in kinds and (row[key][:1] or "0").isdigit()))


def _by_position(lines: list[str], rows: list[list[str]], above: list[int], data: list[str], key: int) -> None:
    """Part a header of fixed width by its columns, where its spaces would part it wrongly."""
    for line in reversed(above):
        if len(rows[line]) == len(data[0].split()):
            continue
        placed = over_columns(lines[line], data)
        if placed is None or not (all(placed) if line == above[-1] else not any(placed[: key + 1])):
            return
        rows[line] = placed
