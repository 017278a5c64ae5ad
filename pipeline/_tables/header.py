"""One heading for each column, from the rows that stand above a table's data.

    Date  Rain  Temperature            Date, Rain (mm), Temperature Max, Temperature Min
          (mm)  Max    Min

A row above the names is as often a title or a `Station,De Bilt`, whose words would spoil the headings. So it is
joined to them only where its shape shows that it belongs, or where it tells apart names that are the same.
"""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from pipeline._tables.cells import UNIT, WITH_UNIT, kind, words

Row = list[str]

_KEY_NAME = re.compile(r"\b(date|time|timestamp|day|year|datum|depth|node|joint|footing|column|hole|sample)\b")
_QUALIFIER = re.compile(
    r"((max|min)\w*|mean|avg|average|high|low|total|from|to|top|base|bottom)( deg .| [cfm]| mm| ft)?"
)
_LABEL = re.compile(r"(?P<unit>units?)|(parameter|variable|quantity|measurement)( name)?")
_MOSTLY = 2 / 3


class Header(NamedTuple):
    """`row` is the lowest of names. `parts` has, for a heading of several rows, its own name and those above."""

    row: int
    headings: list[str]
    parts: dict[int, tuple[str, ...]]


def read_header(rows: Sequence[Row], key: int = 0, named: bool = False, lines: Sequence[int] = ()) -> Header:
    """`key` is the column that every row of data fills. `named` says that the first row is known to hold the names.

    `lines` are the rows' numbers, where there may be blank lines between them.
    """
    at = 0 if named else _row_of_names(rows)
    own = [rows[at][0].lstrip("# "), *rows[at][1:]]
    top = at
    while top and _could_head(rows[top - 1], rows[top], key):
        top -= 1
    width = max(len(own), key + 1, *(_reach(row) for row in rows[top : at + 1] if not own[0]))
    own, *upper = (_padded(row, width) for row in (own, *reversed(rows[top:at])))
    names = own
    joined = 0
    for row in upper:
        is_apart = bool(lines) and lines[at] - lines[at - joined - 1] > joined + 1 and bool(names[key])
        if is_apart or not _belongs(row, names, key):
            break
        names = [_join(*pair) for pair in zip(_spread(row, names, key), names, strict=True)]
        joined += 1
    spread = [_spread(row, own, key) for row in upper]
    if at and not joined and _filled(rows[at - 1]) > 1:
        over = _padded(rows[at - 1], width)
        names = [name or (cell if kind(cell) == "text" else "") for name, cell in zip(names, over, strict=True)]
    if at + 1 < len(rows) and (named or _is_units(rows[at + 1])):
        units = [cell.strip("()[] ") for cell in _padded(rows[at + 1], width)]
        names, own = (
            [f"{name} ({unit})" if unit else name for name, unit in zip(row, units, strict=True)]
            for row in (names, own)
        )
    for row in upper[joined:]:
        names = _with_labelled(row, names, key)
    names = _told_apart(names, spread[joined:])
    parts = {
        column: (own[column], *above)
        for column in range(width)
        if column != key and (above := [row[column] for row in spread if row[column]])
    }
    return Header(at, names, parts)


def _row_of_names(rows: Sequence[Row]) -> int:
    at = len(rows) - 1
    while at and (_is_a_remark(rows[at], rows[at - 1]) or (_is_units(rows[at]) and _are_names(rows[at - 1], rows[at]))):
        at -= 1
    return at


def _is_a_remark(row: Row, above: Row) -> bool:
    """A lone cell is one, unless it gives its column a unit, or tells that from the one before."""
    if _filled(row) != 1:
        return False
    column = _reach(row) - 1
    if not (0 < column < len(above) and above[column]):
        return True
    unit = re.fullmatch(r"\w[\w .]{0,20} ?[(\[](.*)[)\]]", row[column])
    return above[column] != above[column - 1] and not (unit and UNIT.fullmatch(unit[1]))


def _filled(row: Row) -> int:
    return sum(map(bool, row))


def _reach(row: Row) -> int:
    return max((column + 1 for column, cell in enumerate(row) if cell), default=0)


def _padded(row: Row, width: int) -> Row:
    return [*row, *[""] * width][:width]


def _is_units(row: Row) -> bool:
    return 2 * sum(bool(UNIT.fullmatch(cell)) for cell in row) >= _filled(row)


def _are_names(row: Row, units: Row) -> bool:
    """Whether a row names the units below it. The date's own name may stand among them."""
    if not row[0] and units[0]:
        row, units = row[1:], units[1:]
        return len(row) >= len(units) and all(name for name, unit in zip(row, units, strict=False) if unit)
    return _filled(row) >= max(_filled(units), 2)


def _could_head(row: Row, below: Row, key: int) -> bool:
    """A lone cell is a title, unless the name under it, such as `Max`, says nothing without it."""
    if any(cell.endswith((":", "=")) for cell in row):
        return False
    if row[0] and len(row) < len(below) - 1 and _filled(row) > _MOSTLY * len(row):
        return False  # it has lost some of its separators, and may stand over the wrong columns
    column = _reach(row) - 1
    return _filled(row) > 1 or (key < column < len(below) and _needs_a_group(below[column], Counter(below)))


def _needs_a_group(name: str, counts: Counter[str]) -> bool:
    is_a_measure = UNIT.fullmatch(name) or WITH_UNIT.fullmatch(name)
    return bool(name and (counts[name] > 1 or is_a_measure or _QUALIFIER.fullmatch(words(name))))


def _belongs(row: Row, below: Row, key: int) -> bool:
    """A header's rows name the key column once between them. A title or a line of facts starts in that column."""
    if any(kind(cell) == "date" for cell in row):
        return False
    if not any(row[: key + 1]):
        return True
    if below[key] and words(below[key]) != words(row[key]):
        return False
    is_a_fact = _reach(row) <= key + 2
    return not is_a_fact or _KEY_NAME.search(words(row[key])) is not None


def _spread(row: Row, below: Row, key: int) -> Row:
    """A merged cell is saved in the first of its columns alone, so it is copied over the others."""
    hangs_from_the_top = bool(row[key]) and not below[key]
    if not hangs_from_the_top and _filled(row) > _MOSTLY * _filled(below):
        return row  # long names that were wrapped, beside short ones that were not
    counts, spread = Counter(below), list(row)
    for column in range(key + 2, len(row)):
        name = below[column]
        needs_a_group = _needs_a_group(name, counts) or len(name) <= 2 or name[0].isdigit()
        if not row[column] and name and below[column - 1] and (hangs_from_the_top or needs_a_group):
            spread[column] = spread[column - 1]
    return spread


def _join(above: str, name: str) -> str:
    if not above or not name or words(above) == words(name):
        return name or above
    is_bare_unit = UNIT.fullmatch(name) and name[0] not in "(["
    return f"{above} ({name})" if is_bare_unit else f"{above} {name}"


def _with_labelled(row: Row, names: Row, key: int) -> Row:
    """A row that fills every column may say in its first what it is: `Parameter,Rain,Wind`, or `Unit,mm,m/s`."""
    label = _LABEL.fullmatch(words(row[key]))
    if not label or _filled(row) < _filled(names):
        return names
    names = list(names)
    for column in range(key + 1, len(names)):
        cell, name = row[column], names[column]
        if cell and not set(words(cell).split()) <= set(words(name).split()):
            names[column] = f"{name} ({cell})" if label["unit"] else f"{cell} {name}"
    return names


def _told_apart(names: Row, upper: Sequence[Row]) -> Row:
    """Names that come twice, each after its cell of the row above that differs most among them."""
    columns: dict[str, list[int]] = {}
    for column, name in enumerate(names):
        columns.setdefault(name, []).append(column)
    names = list(names)
    for name, same in columns.items():
        if name and len(same) > 1 and upper:
            cells = max(([row[column] for column in same] for row in upper), key=lambda cells: len(set(cells)))
            if len(set(cells)) > 1:
                for column, cell in zip(same, cells, strict=True):
                    names[column] = f"{cell} {name}".strip()
    return names


def over_columns(line: str, data: Sequence[str]) -> Row | None:
    """The words of a line, by the columns of fixed width that they stand over. None unless each stands over one."""
    spans = [[match.span() for match in re.finditer(r"\S+", row)] for row in data]
    if len(set(map(len, spans))) != 1 or "\t" in line or not all("  " in row for row in data):
        return None
    edges = [(min(left for left, _ in each), max(right for _, right in each)) for each in zip(*spans, strict=True)]
    found = list(re.finditer(r"\S+", line))
    places: list[int | None] = []
    for word in found:
        under = [at for at, (left, right) in enumerate(edges) if left < word.end() and word.start() < right]
        if len(under) > 1:
            return None
        places.append(under[0] if under else None)
    row = [""] * len(edges)
    for at, word in enumerate(found):
        # A word over no column goes with the one that a single space joins it to, or else with the nearest.
        beside = [
            places[other]
            for other in (at + 1, at - 1)
            if 0 <= other < len(found) and 1 in (found[other].start() - word.end(), word.start() - found[other].end())
        ]
        gaps = [max(left - word.end(), word.start() - right) for left, right in edges]
        nearest = gaps.index(min(gaps)) if min(gaps) <= 1 else None
        place = next((each for each in (places[at], *beside, nearest) if each is not None), None)
        if place is None:
            return None
        row[place] = f"{row[place]} {word[0]}".strip()
    return row
