"""What a column holds, as its heading, its unit and its values show it together."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from pipeline._messages.errors import InputError
from pipeline._tables.cells import UNIT_FIRST, kind, words
from pipeline._tables.table import Table

NOT_MEASURED = (
    r"flags?|indicateur|indicator|quality|qc|source|code|cd|attributes?|status|tmx|tmn|std|sd|anomaly|normal"
    r"|date|time|id"
)
"""Words of a column that only says something about another."""
_SENTINELS = (-99, -99.9, -999, -999.9, -9999, -99999, -6999, -7999, 999, 999.9, 6999, 7999, 9999)


@dataclass(frozen=True)
class Column:
    """`heading` includes a unit from the row below it. `legend` is what the text above the table says of it."""

    table: Table
    number: int
    heading: str
    legend: str = ""

    @property
    def name(self) -> str:
        """The heading in plain words: `tens1 avg kpa`."""
        return words(self.heading)

    @cached_property
    def unit(self) -> str:
        """The unit as it is written in the heading, else in the legend, else in a column of units. May be empty."""
        for text in (self.heading, self.legend):
            pieces = [piece.strip() for piece in re.split(r"[()\[\]]|, | in ", text)[1:]]
            if unit := next((piece for piece in pieces if UNIT_FIRST.match(piece)), None):
                return unit
        if (beside := self._units_column()) is None:
            return ""
        cells = self.table.texts(beside)
        stated = np.flatnonzero((cells != "") & ~np.isnan(self.sample))
        plain = np.array([words(cell) for cell in cells[stated]])
        if (other := plain != plain[:1]).any():
            problem = f"the unit changes from {cells[stated[0]][:20]} to {cells[stated[other][0]][:20]}"
            raise self.table.error(int(stated[other][0]), beside, problem, "Give the whole column in one unit")
        return str(cells[stated[0]]) if len(stated) else ""

    def _units_column(self) -> int | None:
        """The next column if it is one of units, or else the table's only such."""
        names = list(map(words, self.table.headings))
        found = [at for at, name in enumerate(names) if re.fullmatch(r"units?( of measure)?|uom|eenheid|einheit", name)]
        return self.number + 1 if self.number + 1 in found else found[0] if len(found) == 1 else None

    def worths(self, units: Mapping[str, float]) -> list[float]:
        """The worth of each of `units`, by patterns on plain words, that the heading spells, or else that `unit` does.

        More than one is a contradiction. A place, such as the `30 cm` of `suction 30 cm kpa`, is no unit.
        """

        def spelled(text: str) -> list[float]:
            plain = re.sub(r"(?<!\S)[\d.]+ ?(?:[cm]?m|ft)\b(?= )", "", words(text))
            return [worth for pattern, worth in units.items() if re.search(rf"\b(?:{pattern})\b", plain)]

        return spelled(self.heading) or spelled(self.unit)

    def values(self) -> NDArray[np.float64]:
        """The numbers: NaN where missing, or given as a logger's code for that. A cell of other text is refused."""
        values = self.table.numbers(self.number)
        values[np.isin(values, _SENTINELS)] = np.nan
        return values

    @cached_property
    def sample(self) -> NDArray[np.float64]:
        """As `values`, for judging the column: nothing is refused, and a number that cannot be read counts as 0."""
        try:
            return self.values()
        except InputError:
            cells = self.table.texts(self.number)
            numeric = {cell for cell in set(cells) if kind(cell) == "number"}
            return np.array([0.0 if cell in numeric else np.nan for cell in cells])

    @property
    def label(self) -> str:
        """What a site file can call it."""
        return self.table.label(self.number)

    @property
    def has_values(self) -> bool:
        """Whether any cell is a number."""
        return not np.isnan(self.sample).all()


@dataclass(frozen=True)
class Quantity:
    """What a column must be like to hold something. The patterns are on plain words, and match whole ones.

    `names` are ranked, best first. A column with a word of `never` is not it, nor is one whose unit or values fail
    `fits`. A legend speaks only for a heading that no name matches.
    """

    name: str
    names: Sequence[str]
    never: str = ""
    fits: Callable[[Column], bool] = lambda column: True

    def rank(self, text: str) -> int | None:
        """The place of the first name in these plain words."""
        return next((rank for rank, pattern in enumerate(self.names) if has(pattern, text)), None)

    def excludes(self, text: str) -> bool:
        """Whether these plain words say that it is something else."""
        return has(NOT_MEASURED, text) or bool(self.never and has(self.never, text))

    def ranked(self, columns: Iterable[Column], by_legend: bool = False) -> list[list[Column]]:
        """The columns that could hold it, a list for each of its names that any has."""
        ranks: dict[int, list[Column]] = {}
        for column in columns:
            text = words(column.legend) if by_legend else column.name
            rank = self.rank(text)
            if (
                rank is not None
                and not self.excludes(text)
                and not column.table.is_annotation(column.number)
                and self.fits(column)
            ):
                ranks.setdefault(rank, []).append(column)
        return [ranks[rank] for rank in sorted(ranks)]


def columns_of(table: Table, taken: Iterable[int] = ()) -> list[Column]:
    """Every column that has a heading, but for those `taken`."""
    left_out = set(taken)
    return [
        Column(table, number, heading, _legend(table.preamble, heading))
        for number, heading in enumerate(table.headings)
        if heading and number not in left_out
    ]


def of_station(columns: Iterable[Column], station: str | None) -> list[Column]:
    """In a table with a column for each station, those whose headings name this one."""
    name = words(station or "")
    return [column for column in columns if name and f" {name} " in f" {column.name} "]


def has(pattern: str, text: str) -> bool:
    """Whether plain words include one of a pattern's, perhaps numbered, as `rain2` is."""
    return re.search(rf"(?<!\S)(?:{pattern})\d?(?!\S)", text) is not None


def _legend(preamble: str, heading: str) -> str:
    """The rest of a line such as `pe: - Potential evapotranspiration (mm)`."""
    if not preamble:
        return ""
    code = re.escape(heading[:60]).replace("_", "[_ ]{1,20}")  # the USGS lists the parts of a code in columns
    match = re.search(rf'(?im)^[#" ]{{0,20}}{code}(?: ?[:=]| -|\t|  )[-:=\s]{{0,40}}?([^\W\d].{{0,200}})', preamble)
    return match[1].strip(' \t",;') if match and "\n" not in match[0] else ""
