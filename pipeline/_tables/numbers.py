"""Cells to numbers, with either decimal mark."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pipeline._tables.cells import MISSING

_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?")
_GROUPED = re.compile(r"\s*[-+]?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*")
_DECIMAL = re.compile(r"\s*[-+−]?(?:\d{1,3}(?:[.,' ]\d{3})+(?=[.,])|\d*)([.,])\d+(?:[eE][-+]?\d+)?\s*")
_OTHER = {".": ",", ",": "."}
_ENDLESS = 1e100  # more is a program's way of writing infinity
_SAMPLE = 2000  # rows of the other columns, searched for the table's decimal mark


class BadCell(ValueError):
    """A cell that cannot be read, by its row. The table adds the file and the line."""

    def __init__(self, row: int, problem: str, cure: str) -> None:
        super().__init__(row, problem, cure)
        self.row, self.problem, self.cure = row, problem, cure


def parse_numbers(
    columns: Sequence[NDArray[np.object_]], column: int, separator: str, marks: Mapping[str, float]
) -> NDArray[np.float64]:
    """One column, NaN where a cell is empty or says that it is missing. `marks` gives the worth of other words."""
    codes, distinct = pd.factorize(columns[column])
    joined, values = "\n".join(distinct), None
    try:
        grouping = None
        if "," in joined or not next(_decimal_marks(distinct), None):
            grouping = _grouping_mark(distinct, columns, separator)
        if grouping != "." and "_" not in joined:  # Python would read 1_0 as ten
            with suppress(ValueError):
                values = distinct.astype(float)
        if values is None:
            values = np.array([_parse(row, cell, grouping, marks) for row, cell in enumerate(distinct)], dtype=float)
    except BadCell as bad:
        raise BadCell(int(np.argmax(codes == bad.row)), bad.problem, bad.cure) from None
    values[np.abs(values) > _ENDLESS] = np.nan
    return np.asarray(values[codes])


def _parse(row: int, cell: str, grouping: str | None, marks: Mapping[str, float]) -> float:
    text = (cell if cell.isascii() else unicodedata.normalize("NFKC", cell).replace("−", "-")).strip().lower()
    if text in marks or text in MISSING:
        return marks.get(text, np.nan)
    if text[-1] in "*#$":  # a footnote's mark, as on the Met Office's estimates
        text = text[:-1]
    if " " in text or "'" in text:
        text = re.sub(r"(?<=\d)[' ](?=\d{3}\b)", "", text.lstrip("'"))
    if (
        grouping
        and (grouped := _GROUPED.match(text))
        and grouped[1] == grouping
        and not text[grouped.end() :][:1].isdigit()
    ):
        text = text.replace(grouping, "")
    if not _PLAIN.fullmatch(text := text.replace(",", ".")):
        problem = f"{cell.strip()[:40]!r} is not a number"
        raise BadCell(row, problem, "Correct it, or leave the cell empty if the value is missing")
    return float(text)


def _decimal_marks(cells: Iterable[str]) -> Iterator[str]:
    """The marks of the numbers that can be read only one way."""
    return (match[1] for cell in cells if (match := _DECIMAL.fullmatch(cell)) and not _GROUPED.fullmatch(cell.strip()))


def _grouping_mark(cells: NDArray[np.object_], columns: Sequence[NDArray[np.object_]], separator: str) -> str | None:
    """The mark that groups thousands, so that 1.500 is read as the rest of its column, or else of its table, shows."""
    if len(own := set(_decimal_marks(cells))) == 1:
        return _OTHER[own.pop()]
    doubtful = ((row, match[1]) for row, cell in enumerate(cells) if (match := _GROUPED.fullmatch(cell.strip())))
    for row, mark in doubtful:
        shown = own or set(_decimal_marks(cell for column in columns for cell in column[:_SAMPLE]))
        if shown == {mark} or (not shown and mark == "." and separator != ";"):
            return _OTHER[mark]
        # A workbook's true numbers have points even where its text has commas, so only semicolons settle that case.
        if shown == {_OTHER[mark]} and (mark == "," or separator == ";"):
            return mark
        problem = f"the mark in {cells[row].strip()!r} may be for decimals or for thousands"
        raise BadCell(row, problem, "Write the column with no thousands separator, and with other than three decimals")
    return None
