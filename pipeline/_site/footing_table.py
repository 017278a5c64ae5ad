"""The footings of a structural engineer's table, as the site file would have listed them.

It has a row for each footing and load case, or a row for each footing and columns for each case.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

import numpy as np
from pydantic import Field

from pipeline._messages.errors import InputError
from pipeline._site.footings import Footing, undeclared
from pipeline._site.load_cases import ON_A_PAD, ON_A_STRIP, LoadCases
from pipeline._site.section import Mistake, Section, spelled
from pipeline._site.table_axes import Reaction, loads_on_footings
from pipeline._site.table_headings import FORCES, Heading, declared_case, heading, is_unit_of_load, our_spelling
from pipeline._site.table_rows import read_rows
from pipeline._site.values import SitePath, Unit, unit_of
from pipeline._tables.cells import kind
from pipeline._tables.table import Table

_NONE = ("", "-", "–", "—")
_WITH_UNIT = re.compile(r"([-+−]?[\d.,' ]*\d) ?(?![eE][-+]?\d)([^\W\d_][\w/·*.-]{0,9}|°)")
_OTHER_UNITS = re.compile(r"(?i)\b(kips?|lbf?|lbs|tonf|tonnes?|kgf|MN|ft|feet|mm)\b")
_LOAD_IN_BRACKETS = r"(?i)[(\[](kN|kip)"
_MAY_BE_VERTICAL = {"vertical", "v", "fy", "fz"}
_FAR_APART = 300.0  # m: if no two footings stand nearer, their places are in mm


class FootingTable(Section):
    """A table of footings, in place of their list. Any key of a footing may be added, for rows that lack their own."""

    file: SitePath = Field(description="A text table or a workbook, with loads by load case.")
    sheet: str | None = Field(None, description="The workbook's sheet, if several hold footings.")
    positive: Literal["down", "up"] | None = Field(
        None, description="Which way a positive vertical load acts: `down`, unless the permanent loads say otherwise."
    )


@dataclass
class Listed:
    """One footing's own `keys` in the table, and the `line` on which it first stands."""

    line: int
    keys: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Footings:
    """What a table holds, and `notes` on how it was read. The site file gives the `shared` keys."""

    file: Path
    shared: dict[str, Any]
    rows: list[Listed]
    notes: list[str]
    unused_cases: list[str]


def read_footings(source: FootingTable, shared: Mapping[str, Any], cases: LoadCases, *, in_us_units: bool) -> Footings:
    """`shared` has the keys that the site file gives every row. On a site `in_us_units`, a bare load may be in kips."""
    table = read_rows(source.file, source.sheet, cases)
    table, columns = _columns(table, cases)
    table = _without_combinations(table, columns, cases)
    reader = _Reader(table, columns, shared, cases)
    reader.check_units(in_us_units)
    listed = reader.listed()
    reactions = reader.reactions(listed)
    notes = [*table.notes, *_absences(table.file, listed, reactions, cases)]
    directions = {
        name: _direction(each.keys.get("direction", shared.get("direction"))) for name, each in listed.items()
    }
    loads, y_is_up = loads_on_footings(table.file, reactions, cases, directions, source.positive, notes)
    for name, each in listed.items():
        height = each.keys.pop("z", None)
        if y_is_up and height is not None:
            each.keys["y"] = -height
        if name in loads:
            each.keys["loads"] = _shared_loads(shared) | loads[name]
    reader.check_spacing(listed)
    used = {reaction.case for reaction in reactions} | set(_shared_loads(shared))
    unused = [case for case in cases if case not in used]
    return Footings(table.file, dict(shared), list(listed.values()), notes, unused)


def _shared_loads(shared: Mapping[str, Any]) -> dict[str, Any]:
    loads = shared.get("loads")
    return loads if isinstance(loads, dict) else {}


def _direction(given: Any) -> float:
    try:
        return Unit("degree", "90").convert(given or 0)
    except Mistake:
        return 0.0  # the footing's own check refuses it


def _columns(table: Table, cases: LoadCases) -> tuple[Table, dict[int, Heading]]:
    """The columns that are read, by their number. One that may hold a load is never passed over."""
    plain = [heading(cell) for cell in table.headings]
    roles = [each.role for each in plain]
    if "load" in roles:  # the name of the case in some programs, and its size in a table typed by hand
        is_size = {"case", "name and case"} & set(roles) or not set(FORCES) & set(roles)
        plain[roles.index("load")] = Heading("vertical" if is_size else "case")
    by_row = any(each.role.endswith("case") for each in plain)
    found = plain if by_row else [heading(cell, cases) for cell in table.headings]
    best_name = min((each.rank, at) for at, each in enumerate(found) if each.role.startswith("name"))[1]
    columns: dict[int, Heading] = {}
    unread = []
    for at, each in enumerate(found):
        cells, title = table.columns[at], table.headings[at][:60]
        place = f"column {title or at + 1}"
        if not (any(cells) or each.role == "case") or (each.role == "name" and at != best_name):
            continue
        is_numbers = any(kind(cell) == "number" for cell in cells)
        if each.role in FORCES and not (by_row or each.case):
            cure = (
                "Add a column `Load case`, or head this one with a case of `load_cases`, as in `G (kN)` or `Wx Hx (kN)`"
            )
            raise InputError(table.file, place, "nothing says which load case this is", cure)
        may_be_load = re.search(_LOAD_IN_BRACKETS, title) or is_unit_of_load(each.unit) or not (by_row or each.unit)
        if not each.role and is_numbers and title and may_be_load:
            problem, cure = undeclared(re.split(r" ?[(\[]", title)[0], list(cases))
            if by_row:
                problem, cure = "this load is of no known kind", "Head it N, Hx, Hy, Mx or My"
            raise InputError(table.file, place, problem, f"{cure}. Remove the column if it is no load")
        if not each.role:
            unread += [title] if is_numbers and title else []
        elif any((each.role, each.case) == (other.role, other.case) for other in columns.values()):
            raise InputError(table.file, place, "an earlier column gives the same", "Keep one of them")
        else:
            columns[at] = each
    if best_name not in columns:
        raise table.error(0, best_name, "this row names no footing", "Give each footing a name")
    if unread:
        table.notes.append(f"These columns are not read: {', '.join(unread)}.")
    return table, columns


def _without_combinations(table: Table, columns: dict[int, Heading], cases: LoadCases) -> Table:
    """Without the rows that the program marks as its own combinations, unless they are declared as cases."""
    at = {each.role: number for number, each in columns.items()}
    combined = np.zeros(len(table.lines), bool)
    if "case type" in at and "case" in at:
        pairs = zip(table.columns[at["case type"]], table.columns[at["case"]], strict=True)
        combined = np.array(
            [sort.lower().startswith("comb") and not declared_case(case, cases) for sort, case in pairs]
        )
    elif "name and case" in at:
        combined = np.array([cell.endswith("(C)") for cell in table.columns[at["name and case"]]])
    if combined.all():
        problem = "every row is a combination, which has been factored already"
        raise InputError(table.file, f"line {table.lines[0]}", problem, "Export the unfactored load cases")
    if combined.any():
        table.notes.append(f"The program's own combinations, from line {table.lines[combined][0]}, are left out.")
    return table.where(~combined)


class _Reader:
    """The cells of a table whose columns are known."""

    def __init__(self, table: Table, columns: dict[int, Heading], shared: Mapping[str, Any], cases: LoadCases) -> None:
        self.table, self.columns, self.shared, self.cases = table, columns, shared, cases
        self.at = {each.role: number for number, each in columns.items() if not each.case}
        self.names, self.case_cells = self._names_and_cases()
        shapes = table.columns[self.at["shape"]] if "shape" in self.at else [""] * len(self.names)
        own = {name: shape for name, shape in zip(self.names, shapes, strict=True) if shape}
        self.strips = [spelled(own.get(name, shared.get("shape")), ["strip"]) == "strip" for name in self.names]

    def _names_and_cases(self) -> tuple[list[str], list[str] | None]:
        """By row. Programs write a footing's name, or a case's, only on the first of its rows."""
        table, column = self.table, self.at.get("name", self.at.get("name and case", 0))
        names, cases = list(table.columns[column]), None
        if "name and case" in self.at:
            parts = [cell.partition("/") for cell in table.columns[self.at["name and case"]]]
            names, cases = [part[0].strip() for part in parts], [part[2].strip() for part in parts]
        if "case" in self.at:
            cases = list(table.columns[self.at["case"]])
        for row, name in enumerate(names):
            if not name and (cases is None or not row):
                raise table.error(row, column, "this row names no footing", "Give its name, or remove the row")
            names[row] = name or names[row - 1]
            if cases and row and not cases[row] and all(table.columns[column]) and names[row] != names[row - 1]:
                cases[row] = cases[row - 1] if self._is_by_case() else ""
        return names, cases

    def _is_by_case(self) -> bool:
        cells = [cell for cell in self.table.columns[self.at.get("case", 0)] if cell]
        return len(cells) == len(set(cells)) < len(self.table.lines) / 2 + 1

    def check_units(self, in_us_units: bool) -> None:
        """Refuse a unit that is given anywhere but with its column, unless it is what a bare number means."""
        bare = [at for at, each in self.columns.items() if each.role in FORCES and not each.unit]
        cure = "Put each unit in its column's heading, as in `N (kip)` and `X (ft)`"
        if "units" in self.at:
            for row, cell in enumerate(self.table.columns[self.at["units"]]):
                if not re.fullmatch(r"(?i)(kn|m|[-·*/,;. ])*", cell):
                    raise self.table.error(row, self.at["units"], "a column of units cannot be read", cure)
        stated = _OTHER_UNITS.search(self.table.preamble)
        others = [each.unit for each in self.columns.values() if each.role in FORCES and each.unit]
        other = stated[0] if stated else next((unit for unit in others if not unit.lower().startswith("kn")), None)
        why = f"the table also speaks of {other}" if other else "on a site with `units: us` it may be in kips or in kN"
        for at in bare if other or in_us_units else ():
            if not any(_WITH_UNIT.fullmatch(cell) for cell in self.table.columns[at]):
                problem = f"this has no unit, and {why}"
                raise InputError(self.table.file, f"column {self.table.headings[at][:60]}", problem, cure)

    def numbers(self, at: int, units: list[Unit]) -> list[float]:
        """A column in each row's unit, NaN where it is left empty. A cell may carry a unit of its own."""
        table, typed = self.table, [self.columns[at].unit] * len(self.names)
        cells = table.columns[at]
        for row, cell in enumerate(cells):
            if match := _WITH_UNIT.fullmatch(cell):
                cells[row], typed[row] = match[1], match[2]
            elif cell.startswith("(") and cell.endswith(")"):  # a spreadsheet's way with a negative number
                cells[row] = f"-{cell[1:-1]}"
            elif cell.startswith(("±", "+/-")):
                cure = "Give it with one sign, and declare its case with `reverses: true`"
                raise table.error(row, at, f"{cell[:40]!r} has two signs", cure)
        values, scales = table.numbers(at).tolist(), {}
        for row, value in enumerate(values):
            if math.isnan(value) and cells[row] not in _NONE:
                raise table.error(row, at, f"{cells[row][:40]!r} is not a number", "Give its value, or 0")
            if (typed[row], units[row]) not in scales:
                try:
                    scales[typed[row], units[row]] = units[row].convert(f"1 {our_spelling(typed[row])}")
                except Mistake as mistake:
                    raise table.error(row, at, mistake.problem, f"Give it like `{units[row].example}`") from None
            values[row] *= scales[typed[row], units[row]]
        return list(values)

    def _load_units(self, role: str) -> list[Unit]:
        is_moment = role.startswith("m") or "moment" in role
        return [(ON_A_STRIP if strip else ON_A_PAD)[is_moment] for strip in self.strips]

    def listed(self) -> dict[str, Listed]:
        """Each footing with the keys that are not loads by case. Its rows must agree on them."""
        listed: dict[str, Listed] = {}
        for name, line in zip(self.names, self.table.lines.tolist(), strict=True):
            listed.setdefault(name, Listed(line, {"name": name}))
        for key, at in self.at.items():
            spec = Footing.model_fields.get("x" if key == "z" else key)
            if spec is None or key == "name":
                continue
            values: list[Any] = [cell or None for cell in self.table.columns[at]]
            if unit := unit_of(spec):
                units = self._load_units(key) if unit.unit.startswith("kN") else [unit] * len(values)
                values = [None if math.isnan(value) else value for value in self.numbers(at, units)]
            elif key == "ground":
                values = [value and re.split(r" ?[,;] ?", value) for value in values]
            for row, (name, value) in enumerate(zip(self.names, values, strict=True)):
                if value is not None and listed[name].keys.setdefault(key, value) != value:
                    problem = f"{name} has another {key} on an earlier line"
                    raise self.table.error(row, at, problem, "Make them agree, or give each footing its own name")
        return listed

    def reactions(self, listed: dict[str, Listed]) -> list[Reaction]:
        """What each case puts on each footing, in the table's own axes."""
        table, found = self.table, dict[tuple[str, str], Reaction]()
        forces = {at: each for at, each in self.columns.items() if each.role in FORCES}
        values = {at: self.numbers(at, self._load_units(each.role)) for at, each in forces.items()}
        for row, (name, line) in enumerate(zip(self.names, table.lines.tolist(), strict=True)):
            given = {at: column[row] for at, column in values.items() if not math.isnan(column[row])}
            case = self._case(row, bool(given))
            earlier = found[name, case].line if (name, case) in found else None
            if self.case_cells is None and line != listed[name].line:
                earlier = listed[name].line
            if earlier:
                problem = f"{name} is given twice{f' in the case {case}' if case else ''}, first on line {earlier}"
                raise InputError(table.file, f"line {line}", problem, "Keep one row, or give each its own name")
            for at, value in given.items():
                own = forces[at].case or case
                found.setdefault((name, own), Reaction(name, own, line, {})).forces[forces[at].role] = value
        return list(found.values())

    def _case(self, row: int, has_loads: bool) -> str:
        """The declared case of a row, in a table with a row for each."""
        if self.case_cells is None:
            return ""
        cell, column = self.case_cells[row], self.at.get("case", self.at.get("name and case", 0))
        if not has_loads:
            problem = f"{self.names[row]} has no load{f' in the case {cell[:60]}' if cell else ''}"
            raise InputError(self.table.file, f"line {self.table.lines[row]}", problem, "Give it, or remove the row")
        if not cell:
            raise self.table.error(row, column, "this row names no load case", "Give one of `load_cases`")
        if (case := declared_case(cell, self.cases)) is None:
            problem, cure = undeclared(cell, list(self.cases))
            raise self.table.error(row, column, problem, f"{cure}. Remove the rows of a combination")
        return case

    def check_spacing(self, listed: dict[str, Listed]) -> None:
        """Refuse places with no unit that can only be in mm: as metres, they would leave no footing a neighbour."""
        if "x" not in self.at or self.columns[self.at["x"]].unit:
            return
        places = np.array(
            [complex(each.keys["x"], each.keys.get("y", 0)) for each in listed.values() if "x" in each.keys]
        )
        apart = np.abs(places[:200, None] - places)
        if apart.any() and apart[apart > 0].min() > _FAR_APART:
            problem = (
                f"the places have no unit, and in metres the nearest footings are {apart[apart > 0].min():g} apart"
            )
            raise InputError(self.table.file, "column x", problem, "Head the columns `X (mm)` and `Y (mm)`, or `(m)`")


def _absences(file: Path, listed: dict[str, Listed], reactions: list[Reaction], cases: LoadCases) -> list[str]:
    """Refuse a footing that lacks all load, or the permanent load that others have. Note any other that is missing."""
    given: dict[str, set[str]] = {name: set() for name in listed}
    for reaction in reactions:
        if cases[reaction.case].kind != "permanent" or reaction.forces.keys() & _MAY_BE_VERTICAL:
            given[reaction.footing].add(reaction.case)
    loaded = {reaction.footing for reaction in reactions if any(reaction.forces.values())}
    used, missing = set[str]().union(*given.values()), []
    permanent = [case for case in cases if case in used and cases[case].kind == "permanent"]
    for name, each in listed.items() if reactions else ():
        if {"pressure", "permanent_load"} & set(each.keys):
            continue
        if name not in loaded:
            raise InputError(file, f"line {each.line}", f"{name} has no load", "Give its loads, or remove it")
        if permanent and not given[name] & set(permanent):
            cure = f"Give its load in the case {permanent[0]}, as 0 if it truly has none"
            raise InputError(file, f"line {each.line}", f"{name} has no permanent load", cure)
        missing += [f"{case} on {name}" for case in cases if case in used - given[name]]
    more = f", and {len(missing) - 5} more" if len(missing) > 5 else ""
    return [f"No load is given, so none is taken, for {', '.join(missing[:5])}{more}."] if missing else []
