"""What a site investigation found, whatever its format. Depths are in m below the ground."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from pathlib import Path
from typing import NamedTuple

import numpy as np

from hydrology.internal import Array
from pipeline._messages.errors import InputError

DEEPEST = 2000.0  # m
SPT_LENGTH = 0.45  # m
_NAMED = 4  # lines in a note
_LISTED = 60  # holes in a message

TESTS = {
    "plasticity_index": (0.0, 500.0, "%"),  # zero for a soil that is not plastic
    "liquid_limit": (5.0, 1500.0, "%"),
    "fines": (0.0, 100.0, "%"),
    "d60": (1e-4, 1000.0, "mm"),
    "triaxial": (0.5, 2000.0, "kPa"),
    "vane": (0.5, 400.0, "kPa"),
    "penetrometer": (0.5, 1000.0, "kPa"),  # by hand, as an undrained strength
    "suction": (0.1, 1e5, "kPa"),
    "collapse": (0.0, 40.0, "%"),
    "passing_425": (2.0, 100.0, "%"),
    "friction_angle": (5.0, 55.0, "°"),
    "unit_weight": (8.0, 28.0, "kN/m³"),
}
"""The tests that give one number: the range that a soil can have, and the unit."""


def plain(text: str) -> str:
    """A file's text on one line, with nothing in it that a terminal or YAML would act on."""
    text = " ".join(text.split())
    return text if text.isprintable() else "".join(letter for letter in text if letter.isprintable()).strip()


class Stratum(NamedTuple):
    """It is `made` if a code says that it is made ground, whatever its description says. `unit` is its geology."""

    top: float
    base: float
    description: str
    made: bool = False
    unit: str = ""


class Result(NamedTuple):
    depth: float
    value: float


class Spt(NamedTuple):
    """`n` is None for a refusal, and `energy` is the hammer's ratio in per cent."""

    depth: float
    n: float | None
    energy: float = 60.0


class Oedometer(NamedTuple):
    """Each step of loading as its first and last stress [kPa] and its mv [m²/MN]."""

    depth: float
    steps: tuple[tuple[float, float, float], ...]


@dataclass(frozen=True)
class Cone:
    """The readings that have a cone resistance, by depth, in kPa. Those above `predrilled` are not of the ground."""

    depth: Array
    qc: Array
    qt: Array
    friction: Array
    predrilled: float = 0.0


@dataclass
class Hole:
    """`levels` are the depths at which water stood, after a strike or in a standpipe, and `seams` the soft beds that
    remarks tell of. `place` is on the file's grid, and `surface` is the ground's height above its datum.
    """

    id: str
    strata: list[Stratum] = field(default_factory=list)
    spt: list[Spt] = field(default_factory=list)
    tests: dict[str, list[Result]] = field(default_factory=lambda: {kind: [] for kind in TESTS})
    oedometers: list[Oedometer] = field(default_factory=list)
    strikes: list[float] = field(default_factory=list)
    levels: list[float] = field(default_factory=list)
    cone: Cone | None = None
    seams: list[Stratum] = field(default_factory=list)
    place: tuple[float, float] | None = None
    surface: float | None = None

    @property
    def depth(self) -> float:
        """How far down the ground is described, by strata or by a cone."""
        return max([stratum.base for stratum in self.strata] + [float(self.cone.depth[-1]) if self.cone else 0.0])

    @property
    def tested_depth(self) -> float:
        """How far down its strength was tested."""
        strengths = (test.depth + 0.1 for kind in ("triaxial", "vane") for test in self.tests[kind])
        return max([0.0, *(test.depth + SPT_LENGTH for test in self.spt), *strengths])

    @property
    def water(self) -> float | None:
        """The highest water that was seen."""
        return min(self.strikes + self.levels, default=None)

    def distance(self, other: "Hole") -> float | None:
        """How far away another hole is [m], if both have a place."""
        return math.dist(self.place, other.place) if self.place and other.place else None

    def doubt(self, depth: float, why: str) -> None:
        """Mark the ground that an SPT tried as perhaps soft, so that no other test proves it."""
        self.seams.append(Stratum(depth, depth + SPT_LENGTH, why))

    def move(self, to: Callable[[float], float]) -> None:
        """Change every depth, as from a length along a raking hole."""
        for beds in (self.strata, self.seams):
            beds[:] = [bed._replace(top=to(bed.top), base=to(bed.base)) for bed in beds]
        self.spt = [test._replace(depth=to(test.depth)) for test in self.spt]
        self.oedometers = [test._replace(depth=to(test.depth)) for test in self.oedometers]
        self.tests = {kind: [Result(to(depth), value) for depth, value in each] for kind, each in self.tests.items()}
        self.strikes, self.levels = list(map(to, self.strikes)), list(map(to, self.levels))
        if self.cone:
            self.cone = replace(self.cone, depth=np.array(list(map(to, self.cone.depth))))


@dataclass
class Investigation:
    """A file's holes, and what was left out of them."""

    file: Path
    format: str
    holes: dict[str, Hole] = field(default_factory=dict)
    _alike: dict[str, Hole] = field(default_factory=dict)
    _remarks: dict[tuple[str, str], list[int]] = field(default_factory=lambda: defaultdict(list))
    _unread: dict[str, dict[str, None]] = field(default_factory=lambda: defaultdict(dict))

    def hole(self, name: str, *, exact: bool = False) -> Hole:
        """The hole of this name, whatever its case and spaces unless it is `exact`. It is added if it is new."""
        if name not in self.holes and (exact or _bare(name) not in self._alike):
            self.holes[name] = Hole(name)
            self._alike.setdefault(_bare(name), self.holes[name])
        return self.holes.get(name) or self._alike[_bare(name)]

    def note(self, text: str, line: int = 0, hole: str = "") -> None:
        """Record what was left out or assumed, of one hole or of the whole file."""
        self._remarks[text, hole].append(line)

    def pass_over(self, what: str, name: str) -> None:
        """Record that one of the file's groups, columns or the like is not read."""
        self._unread[what][plain(name)[:40]] = None

    def notes(self, *holes: Hole | None) -> list[str]:
        """Each remark once, with its lines: all of them, or those that bear on some holes."""
        names = {hole.id for hole in holes if hole}
        found: dict[str, list[int]] = {}
        for (text, name), lines in self._remarks.items():
            if not names or not name or name in names:
                found.setdefault(text, []).extend(filter(None, lines))
        unread = [f"These {what} are not read: {', '.join(names)}." for what, names in self._unread.items()]
        return [f"{text}{_lines(sorted(set(lines)))}." for text, lines in found.items()] + unread

    def add(self, hole: Hole, kind: str, depth: float, value: float | None, line: int) -> None:
        """Keep a test's result, if it has one that a soil can have."""
        low, high, unit = TESTS[kind]
        if value is not None and low <= value <= high:
            hole.tests[kind].append(Result(depth, value))
        elif value is not None:
            what = kind.replace("_", " ")
            self.note(f"A {what} result outside {low:g} to {high:g} {unit} is left out", line, hole.id)

    def add_limits(self, hole: Hole, depth: float, limits: tuple[float | None, ...], line: int) -> None:
        """Keep a specimen's liquid limit, plastic limit and index, of which any may be missing."""
        liquid, plastic, index = limits
        if not index and liquid and plastic:
            index = round(liquid - plastic, 6)
        self.add(hole, "plasticity_index", depth, index, line)
        self.add(hole, "liquid_limit", depth, liquid if index and liquid and liquid > index else None, line)

    def finish(self) -> "Investigation":
        """Put each hole in order of depth, and remark on logs that are not whole."""
        unplaced = [hole for hole in self.holes.values() if hole.place == (0, 0)]
        for hole in unplaced if len(unplaced) > 1 else ():  # programs write zeros for a place that is not known
            hole.place = None
        for hole in self.holes.values():
            hole.strata.sort()
            hole.strikes = sorted(set(hole.strikes))
            hole.spt.sort(key=lambda test: test.depth)
            hole.oedometers.sort()
            for results in hole.tests.values():
                results.sort(key=lambda test: test.depth)
            reached = 0.0
            for top, base, *_ in hole.strata:
                if abs(top - reached) > 0.011 and base > top:
                    how = "has no stratum" if top > reached else "has strata that overlap"
                    self.note(f"{hole.id} {how} from {min(top, reached):g} to {max(top, reached):g} m", hole=hole.id)
                reached = max(reached, base)
            if hole.depth and hole.tested_depth > hole.depth + SPT_LENGTH + 0.1:
                self.note(f"{hole.id} has tests below its log, whose soil is unknown", hole=hole.id)
        if not self.holes:
            raise InputError(self.file, None, "the file has no holes", "Ask for the file that has the borehole logs")
        return self

    def means_all(self, names: Sequence[str]) -> bool:
        """Whether `all` is among some names of holes, and is no hole's own."""
        return any(_bare(name) == "all" and name not in self.holes for name in names)

    def choose(self, name: str | None) -> Hole:
        """The hole that is named, whatever its case and spaces; or else the only one that describes the ground."""
        usable = [hole for hole in self.holes.values() if hole.depth] or list(self.holes.values())
        names = ", ".join(hole.id for hole in usable[:_LISTED]) + (" and more" if usable[_LISTED:] else "")
        if name is None:
            if len(usable) == 1:
                return usable[0]
            cure = (
                "Choose one with --hole, or take them all with --hole all; `underfoot ground FILE` says what each has"
            )
            raise InputError(self.file, None, f"there are {len(usable)} holes: {names}", cure)
        if (name := plain(name)) in self.holes:
            return self.holes[name]
        alike = [hole for key, hole in self.holes.items() if _bare(key) == _bare(name)]
        if len(alike) == 1:
            return alike[0]
        nearest = get_close_matches(name.upper(), [hole.id for hole in usable[:1000]], n=1)
        cure = f"{f'Did you mean {nearest[0]}? ' if nearest else ''}The holes are: {names}"
        raise InputError(self.file, None, f"there is no hole {name[:60]!r}", cure)


def _bare(name: str) -> str:
    return name.replace(" ", "").casefold()


def _lines(lines: list[int]) -> str:
    if not lines:
        return ""
    more = f" and {len(lines) - _NAMED} more" if lines[_NAMED:] else ""
    return f" (line{'s' * (len(lines) > 1)} {', '.join(map(str, lines[:_NAMED]))}{more})"
