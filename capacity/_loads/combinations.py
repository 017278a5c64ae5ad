"""The ways in which a footing's loads can act together."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import groupby

import numpy as np

from capacity._loads.approaches import CHARACTERISTIC, Partial
from capacity._loads.cases import Action, calm_factors, factors, lasting_factors
from capacity._loads.footing import Footing
from capacity._loads.screening import may_govern
from capacity._units import Array
from capacity._working import Sheet

_EDGE = 0.99  # of the way to the base's edge: where a resultant that falls outside is put, to keep its terms finite
_NO_LOAD = 1e-9  # kN: on a base that nothing holds down

Term = tuple[float, Action]


@dataclass(frozen=True)
class Combination:
    """One set of factored loads at the base [kN and kN·m], and the `terms` that it is the sum of.

    `footing` has the resultant's eccentricities, so its effective area is this combination's. The `moments` are across
    the width and along the length.
    """

    footing: Footing
    vertical: float
    horizontal: float
    outside: bool
    moments: tuple[float, float]
    terms: tuple[Term, ...]

    @staticmethod
    def of(footing: Footing) -> "Combination":
        """That under which a footing settles: all its loads, or the heaviest of its cases without wind."""
        if not footing.loads:
            return Combinations(footing, np.ones((1, len(footing.actions))))[0]
        return Combinations(footing, calm_factors(footing.cases)).heaviest

    @property
    def name(self) -> str:
        """As an engineer writes it: `1.35·(weight + G) + 1.5·Q − 0.9·Wx`."""
        return written(self.terms)

    @property
    def pressure(self) -> float:
        """The pressure [kPa] that a capacity is set against: the vertical load over the effective area."""
        footing = self.footing
        if not footing.eccentric and math.isclose(self.vertical, footing.pressure * footing.area, rel_tol=1e-14):
            return footing.pressure
        return self.vertical / footing.effective[2]

    def sum_of(self, *forces: str) -> str:
        """The terms that have any of these forces, as a formula."""
        return written(term for term in self.terms if any(getattr(term[1], force) for force in forces))

    def write_forces(self, sheet: Sheet) -> None:
        """Note the vertical load and any horizontal one."""
        unit = f"kN{self.footing.per}"
        sheet.note("Vertical load", f"V = {self.sum_of('vertical')}", self.vertical, unit)
        if self.horizontal:
            formula = self.sum_of("horizontal", "horizontal_length")
            if any(action.horizontal_length for _, action in self.terms):
                formula = f"the resultant of {formula}"
            sheet.note("Horizontal load", f"H = {formula}", self.horizontal, unit)

    def write_eccentricities(self, sheet: Sheet) -> None:
        """Note the moments, and where they put the resultant."""
        footing = self.footing
        offsets = footing.eccentricity_width, footing.eccentricity_length
        ways = ("across the width", "B", "moment"), ("along the length", "L", "moment_length")
        for (way, side, force), moment, offset in zip(ways, self.moments, offsets, strict=True):
            formula = f"e_{side}"
            if moment:
                sheet.note(f"Moment {way}", f"M = {self.sum_of(force)}", moment, f"kN·m{footing.per}")
                formula += " = M/V" if math.isclose(abs(moment), offset * self.vertical) else " = the given one + M/V"
            if self.outside:
                formula = f"e_{side}, held just inside the edge: the resultant falls outside the base"
            if footing.eccentric:
                sheet.note(f"Eccentricity {way}", formula, offset, "m")


def written(terms: Iterable[Term]) -> str:
    """A sum of factored cases. Neighbours that take one factor share it."""
    text = ""
    for factor, group in groupby(terms, key=lambda term: round(term[0], 6)):
        names = [action.case.name for _, action in group]
        sign = "−" if factor < 0 else "+"
        if abs(factor) == 1:
            text += "".join(f" {sign} {name}" for name in names)
        else:
            summed = f"({' + '.join(names)})" if len(names) > 1 else names[0]
            text += f" {sign} {abs(factor):g}·{summed}"
    return f"−{text[3:]}" if text.startswith(" − ") else text[3:] or "0"


@dataclass(frozen=True)
class Combinations:
    """Many combinations of one footing's actions, a row of `factors` each, as arrays. Index it for one of them."""

    footing: Footing
    factors: Array

    @classmethod
    def of(cls, footing: Footing, partial: Partial) -> "Combinations":
        """Every one under these partial factors."""
        return cls(footing, factors(footing.cases, partial))

    @classmethod
    def lasting(cls, footing: Footing) -> "Combinations":
        """Every quasi-permanent one."""
        return cls(footing, lasting_factors(footing.cases))

    @cached_property
    def forces(self) -> Array:
        """By force, in the order of an action's, and by combination."""
        return np.asarray(np.array([action.forces for action in self.footing.actions]).T @ self.factors.T)

    @property
    def vertical(self) -> Array:
        return np.asarray(self.forces[0])

    @cached_property
    def horizontal(self) -> Array:
        return np.asarray(np.hypot(self.forces[1], self.forces[2]))

    @cached_property
    def turning(self) -> Array:
        """The moments about the base's centre, across and along, with those of a fixed eccentricity."""
        base = self.footing.plain
        return np.asarray(
            self.forces[3:] + np.outer([base.eccentricity_width, base.eccentricity_length], self.vertical)
        )

    @cached_property
    def eccentricities(self) -> Array:
        """The resultant's [m], across and along. It may lie outside the base."""
        base = self.footing.plain
        given = np.array([[base.eccentricity_width], [base.eccentricity_length]])
        return np.asarray(np.abs(given + self.forces[3:] / np.maximum(self.vertical, _NO_LOAD)))

    @cached_property
    def effective(self) -> tuple[Array, Array, Array]:
        """B′, B′/L′ and A′, as a footing's, to rank the combinations by."""
        base, (across, along) = self.footing, self.eccentricities
        if base.shape == "circle":
            offset = np.minimum(2 * np.hypot(across, along) / base.width, _EDGE)
            half_chord = np.sqrt(1 - offset**2)
            area = base.width**2 / 2 * (np.arccos(offset) - offset * half_chord)
            return base.width * (1 - offset), (1 - offset) / half_chord, area
        width = np.maximum(base.width - 2 * across, (1 - _EDGE) * base.width)
        if base.shape == "strip":
            return width, np.zeros_like(width), width
        length = np.maximum(base.long_side - 2 * along, (1 - _EDGE) * base.long_side)
        short, long = np.minimum(width, length), np.maximum(width, length)
        return short, short / long, short * long

    @property
    def heaviest(self) -> Combination:
        return self[int(np.argmax(self.vertical))]

    def __getitem__(self, index: int) -> Combination:
        base, outside = self.footing.plain, False
        across, along = self.forces[3:, index].tolist()
        if across or along:
            width, length = self.eccentricities[:, index].tolist()
            offset = base.offset(width, length)
            held = min(1.0, _EDGE / offset) if offset else 1.0
            base = replace(base, eccentricity_width=held * width, eccentricity_length=held * length)
            outside = offset >= _EDGE
        pairs = zip(self.factors[index].tolist(), self.footing.actions, strict=True)
        terms = tuple((factor, action) for factor, action in pairs if factor)
        vertical = max(float(self.vertical[index]), _NO_LOAD)
        return Combination(base, vertical, float(self.horizontal[index]), outside, (across, along), terms)


@lru_cache(maxsize=1024)
def combinations(footing: Footing, partial: Partial = CHARACTERISTIC) -> tuple[Combination, ...]:
    """Those that may be the worst in bearing, the heaviest first.

    One that lifts the footing bears on nothing, and is left to the check of pull-out.
    """
    every = Combinations.of(footing, partial)
    bears = every.vertical >= 0
    if not bears.all():
        # A footing that is always lifted bears only before its load comes, under its own weight.
        own_weight = partial.permanent * np.eye(len(footing.actions))[:1]
        every = Combinations(footing, every.factors[bears] if bears.any() else own_weight)
    vertical = np.maximum(every.vertical, _NO_LOAD)
    return tuple(every[at] for at in may_govern(vertical, every.forces[1:], every.eccentricities, every.effective))
