"""Load cases, and the factors with which EN 1990 lets them act together (its equations 6.10, 6.14b and 6.16b)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import Literal, NamedTuple

import numpy as np

from capacity._loads.approaches import CHARACTERISTIC, Partial
from capacity._units import Array

Kind = Literal["permanent", "imposed", "snow", "wind"]

PSI: dict[Kind, tuple[float, float]] = {
    "permanent": (1.0, 1.0),
    "imposed": (0.7, 0.3),
    "snow": (0.5, 0.0),
    "wind": (0.6, 0.0),
}
"""ψ0 and ψ2, as EN 1990's table A1.1 recommends them for homes and offices, and for snow below 1000 m."""


@dataclass(frozen=True)
class LoadCase:
    """A variable case counts `psi0` times beside another, `psi2` of it lasts, and it may act both ways."""

    name: str
    kind: Kind = "permanent"
    psi0: float = 1.0
    psi2: float = 1.0
    reverses: bool = False

    @property
    def permanent(self) -> bool:
        return self.kind == "permanent"

    @property
    def signs(self) -> tuple[float, ...]:
        return (1.0, -1.0) if self.reverses else (1.0,)


class Action(NamedTuple):
    """What one case puts on a footing [kN and kN·m, or each for a metre of a strip]. Downward is positive.

    `horizontal` and `moment` act across the width. A positive moment tips the footing the way a positive force pushes.
    """

    case: LoadCase
    vertical: float = 0.0
    horizontal: float = 0.0
    horizontal_length: float = 0.0
    moment: float = 0.0
    moment_length: float = 0.0

    @property
    def forces(self) -> tuple[float, ...]:
        return self[1:]


@lru_cache(maxsize=64)
def factors(cases: tuple[LoadCase, ...], partial: Partial) -> Array:
    """The factor on each case (column) in every combination (row).

    Each permanent case harms or helps. Each variable one leads in turn, and the others go with it or are absent.
    """
    fixed = [at for at, case in enumerate(cases) if case.permanent]
    choices = dict.fromkeys((partial.permanent, partial.permanent_favourable))
    permanent = np.zeros((len(choices) ** len(fixed), len(cases)))
    permanent[:, fixed] = list(product(choices, repeat=len(fixed)))
    variable = [np.zeros((1, len(cases)))]
    for at, leading in enumerate(cases):
        if leading.permanent:
            continue
        shares = [0.0 if case is leading or case.kind == leading.kind == "wind" else case.psi0 for case in cases]
        others = _present_or_absent(cases, shares)
        variable += [others + sign * np.eye(len(cases))[at] for sign in leading.signs]
    distinct = np.unique(np.concatenate(variable), axis=0)
    return np.asarray((permanent[:, None] + partial.variable * distinct).reshape(-1, len(cases)))


@lru_cache(maxsize=64)
def calm_factors(cases: tuple[LoadCase, ...]) -> Array:
    """The same for the characteristic combinations with no wind, but for any that is said to last."""
    every = factors(cases, CHARACTERISTIC)
    gusts = [case.kind == "wind" and not case.psi2 for case in cases]
    return np.asarray(every[~every[:, gusts].any(axis=1)])


@lru_cache(maxsize=64)
def lasting_factors(cases: tuple[LoadCase, ...]) -> Array:
    """The same for the quasi-permanent combinations."""
    return _present_or_absent(cases, [case.psi2 for case in cases]) + [case.permanent for case in cases]


def _present_or_absent(cases: Sequence[LoadCase], shares: Sequence[float]) -> Array:
    """Every way in which the variable cases can stand at their `shares`, or at nothing. No two winds blow together."""
    nothing, alone = np.zeros(len(cases)), np.diag(shares)
    winds, groups = [nothing], []
    for case, row in zip(cases, alone, strict=True):
        states = [sign * row for sign in case.signs if row.any()]
        if case.kind == "wind":
            winds += states
        elif not case.permanent:
            groups.append([nothing, *states])
    found = np.array(winds)
    for group in groups:
        found = (found[:, None] + np.array(group)).reshape(-1, len(cases))
    return found


def count_combinations(cases: Sequence[LoadCase]) -> int:
    """At most how many rows `factors` has, found without making them."""
    winds = sum(len(case.signs) for case in cases if case.kind == "wind")
    ways = math.prod(1 + len(case.signs) for case in cases if case.kind != "wind")
    leaders = 1 + sum(case.kind in ("imposed", "snow") for case in cases) // 2 + bool(winds)
    return ways * (1 + winds) * leaders
