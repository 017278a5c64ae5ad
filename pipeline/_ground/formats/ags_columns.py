"""An AGS group's columns, by heading, as text or as numbers in our units."""

import math
import re
from collections.abc import Iterable
from itertools import count

from pipeline._ground.formats.ags_rows import Group
from pipeline._ground.formats.units import scale
from pipeline._ground.log import DEEPEST, Hole, Investigation, plain
from pipeline._messages.errors import InputError

_NO_VALUE = re.compile(r"|-+|n/?a|null|none|nil|n\.?p\.?|non.?plastic|dry|n/?r", re.IGNORECASE)
_NUMBER = re.compile(r"#?([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d\d?)?) ?[#m]?", re.ASCII)
# A strength with a bound, its instrument, its remoulded value or its unit: `<10`, `V18 (2)kPa`, `18/2`, `250+`.
_STRENGTH = re.compile(r"(?:H?V|PP)? ?([<>]?) ?(\d+\.?\d*)\+? ?(?:\([\d.]+\)|/ ?[\d.]+)? ?(kPa)?", re.ASCII)
# A range or a list, of which the least is the weakest ground or the highest water: `1.2-1.5`, `12, 14, 13`.
_SEVERAL = re.compile(r"\d+\.?\d*(?: ?(?:[-,;/&]|to) ?\d+\.?\d*)+ ?(?:m|kPa)?", re.ASCII)
_LEAST_COUNTS = ("WSTG_DPTH", "WSTK_DEP", "WSTD_POST", "WSTK_POST")
# What tells one row from another, and nothing of the ground.
_KEYS = {"SAMP_TOP", "SAMP_REF", "SAMP_TYPE", "SAMP_ID", "SPEC_REF", "SPEC_DPTH", "FILE_FSET"}
_KEYS |= {"LOCA_TYPE", "HOLE_TYPE", "WSTD_NMIN", "WSTK_NMIN", "TRIT_TESN", "TRIT_CELL", "TRIX_TESN", "TRIX_CELL"}

Specimen = tuple[str | float | None, ...]
Row = tuple[int, int, Hole, float]
"""A row's place in its group, its line in the file, and its hole and depth."""


class Columns:
    """Of the headings given to a method, the first that the group has is read."""

    def __init__(self, found: Investigation, group: Group) -> None:
        self.found, self.group, self.name = found, group, group.name
        self.asked: set[str] = set()
        self.depth_unit = ""  # for a length that has none of its own
        if group.lines and not self.has("LOCA_ID", "HOLE_ID"):
            problem = f"{group.name} has no heading for the hole, LOCA_ID or HOLE_ID"
            raise InputError(found.file, f"line {group.line}", problem, "Mend its headings, or ask for the file again")
        names = self.texts("LOCA_ID", "HOLE_ID")
        self.ids = list(map({name: plain(name) for name in set(names)}.__getitem__, names))

    def has(self, *headings: str) -> str | None:
        return next((heading for heading in headings if heading in self.group.headings), None)

    def texts(self, *headings: str) -> list[str]:
        if (heading := self.has(*headings)) is None:
            return [""] * len(self.group.lines)
        self.asked.add(heading)
        return list(map(str.strip, self.group.cells[self.group.headings.index(heading) :: len(self.group.headings)]))

    def numbers(self, *headings: str, unit: str = "", other: str = "note") -> list[float | None]:
        """In `unit`, which is also taken where the file gives none. Text is None, and `other` says what else follows:
        a `note`, an `error` or `nothing`.
        """
        heading, cells = self.has(*headings), self.texts(*headings)
        if heading is None or not any(cells):
            return [None] * len(cells)
        size, values, odd = self._scale(heading, unit), dict[str, float | None](), set()
        for cell in set(cells):
            value = float(match[1].replace(",", ".")) * size if (match := _NUMBER.fullmatch(cell)) else math.nan
            if unit == "kPa" and match is None and (match := _STRENGTH.fullmatch(cell)):
                value = float(match[2]) * (1.0 if match[3] else size)
                value /= 2 if match[1] == "<" else 1  # too weak to measure is the weakest of all
            if match is None and (unit == "kPa" or heading in _LEAST_COUNTS) and _SEVERAL.fullmatch(cell):
                value = min(map(float, re.findall(r"[\d.]+", cell))) * size
            values[cell] = round(value, 6) if math.isfinite(value) else None
            if values[cell] is None and other != "nothing" and not _NO_VALUE.fullmatch(cell):
                odd.add(cell)
        for cell, line, name in zip(cells, self.group.lines, self.ids, strict=True) if odd else ():
            if cell in odd and other == "error":
                place = f"line {line}, {heading}"
                raise InputError(self.found.file, place, f"{cell[:40]!r} is not a number", "Correct it")
            if cell in odd:
                self.found.note(f"A value of {heading} that is not a number is left out", line, name)
        return list(map(values.__getitem__, cells))

    def rows(self, *headings: str, other: str = "error", blank: str = "") -> Iterable[Row]:
        """The rows that have a hole and a depth. With no `headings`, the depth is a specimen's, or its sample's."""
        if self.group.lines and not self.has(*headings or ("SAMP_TOP", "SPEC_DPTH")):
            problem = f"{self.name} has no heading {(*headings, 'SAMP_TOP')[0]}"
            if other == "error":
                raise InputError(self.found.file, f"line {self.group.line}", problem, "Mend its headings")
            return ()
        depths = self.numbers(*headings or ("SAMP_TOP",), unit="m", other=other)
        if not headings and self.has("SPEC_DPTH"):
            own = self.numbers("SPEC_DPTH", unit="m", other="nothing")
            depths = [top if at is None or at < (top or 0) else at for top, at in zip(depths, own, strict=True)]
        rows, holes = [], self.found.holes
        for at, line, name, depth in zip(count(), self.group.lines, self.ids, depths):
            if name and depth is not None and 0 <= depth <= DEEPEST:
                rows.append((at, line, holes.get(name) or self.found.hole(name), depth))
            elif depth is None and blank:
                self.found.note(blank, line, name)
            else:
                self.found.note(f"A row of {self.name} with no hole, or no usable depth, is left out", line, name)
        return rows

    def specimens(self) -> list[Specimen]:
        """What tells one row's specimen from another's, in this group and in its parent."""
        depths = [self.numbers(heading, other="nothing") for heading in ("SAMP_TOP", "SPEC_DPTH")]
        return list(zip(self.ids, *depths, self.texts("SAMP_REF"), self.texts("SPEC_REF"), strict=True))

    def unit(self, heading: str) -> str:
        """As the file gives it."""
        column = self.group.headings.index(heading)
        return plain("".join(self.group.units[column : column + 1])).strip("-")

    def list_unread(self) -> None:
        """Note each column that holds something, and that nothing has asked for."""
        for heading in self.group.headings:
            if heading not in self.asked and heading not in _KEYS and any(self.texts(heading)):
                self.found.pass_over("columns", heading)

    def _scale(self, heading: str, unit: str) -> float:
        given = self.unit(heading) or (self.depth_unit if unit == "m" else "")
        if not unit or not given:
            return 1.0
        if (size := scale(re.sub(r"(?i)^(m|ft) ?(?:a?od|am?sl|ahd|pd)$", r"\1", given), unit)) is None:
            place, problem = f"line {self.group.line}, {heading}", f"the unit {given[:40]!r} cannot be read as {unit}"
            raise InputError(self.found.file, place, problem, f"Correct the row of units in {self.name}")
        return size
