"""What a verdict is made of: checks and reasons, as data. Every command and page derives its account from these."""

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from enum import IntEnum
from functools import cached_property
from typing import Literal, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from capacity._units import Array, Mask, Values, compact
from capacity._words import Quantity, Words

Status = Literal["pass", "fail", "unproven"]
WORST_FIRST: tuple[Status, ...] = ("fail", "unproven", "pass")
SLOPE = "m/m"  # the unit of a tilt or a distortion, which is shown as one in so many


@dataclass(frozen=True)
class Criteria:
    """What a footing must meet: a least factor of safety, the greatest movements [m], and the steepest slopes."""

    factor_of_safety: float = 3.0
    settlement: float = 0.025
    heave: float = 0.025
    differential: float | None = None
    tilt: float = 1 / 150
    distortion: float = 1 / 500


class Weight(IntEnum):
    """How much a reason matters, the gravest first."""

    WITHHOLDS = 0  # no footing that it applies to can pass
    ON_SUCTION = 1  # the same, but only where the pass rests on suction
    GRAVE = 2  # the result may be unsafe, and the reader can do something about it
    PLAIN = 3
    SLIGHT = 4  # a method was held at the edge of its range, on the safe side
    REPEATS = 5  # the checks say it already, so only the data files carry it


@dataclass(frozen=True)
class Reason:
    """Why a pass is withheld, or a lesser doubt. The data files call each one a flag, and its `code` its name.

    It applies to one `footing`, one `ground`, or the footings that reach one `layer` (its index in that ground), where
    those are given. `share` is the fraction of the time for which it holds, and `method` the capacity method.
    """

    code: str
    problem: str
    footing: str | None = None
    method: str | None = None
    share: float | None = None
    _: KW_ONLY
    weight: Weight = Weight.PLAIN
    cure: str = ""
    ground: str | None = None
    layer: int | None = None

    @property
    def message(self) -> str:
        """The problem and its cure."""
        return Words.joined([self.problem, self.cure]) if self.cure else self.problem

    @property
    def quantities(self) -> list[Quantity]:
        return self.problem.quantities if isinstance(self.problem, Words) else []


def gravest(reasons: Iterable[Reason]) -> list[Reason]:
    """Of reasons that differ only in their figures, as one does from climate to climate, that with the greatest."""
    alike: dict[tuple[object, ...], list[Reason]] = {}
    for reason in reasons:
        words = reason.problem.shown(lambda *_: "") if isinstance(reason.problem, Words) else reason.problem
        alike.setdefault((reason.code, words, reason.footing, reason.ground, reason.layer), []).append(reason)
    return [max(group, key=lambda reason: [each.value for each in reason.quantities]) for group in alike.values()]


class Potential(NamedTuple):
    """What to say when a check of what could happen is over its limit. `problem` may hold {value} and {limit}."""

    problem: str
    cure: str


class Cause(NamedTuple):
    """What governs a check, where there is a choice: a `combination` of loads, a `ground`, the `other` of a pair."""

    combination: str | None = None
    ground: str | None = None
    other: str | None = None


class Rarity(NamedTuple):
    """How a check goes to a return period. By default each year gives its worst row, and saturated ground is the bound.

    One `of_capacity` is in proportion to a bearing capacity, and shares its error. One that is worst in `drought` has
    no bound. A value that only ever grows is no sample of years, so it gives the `parts`, by row, whose worst rows
    add up to its last `total`. It has no finite value in a year in which the ground gives way.
    """

    of_capacity: bool = False
    drought: bool = False
    parts: tuple[Array, ...] = ()
    total: float = 0.0


_BY_WORST_ROW = Rarity()


@dataclass(frozen=True, eq=False)
class Check:
    """A `value` for each row of a record, against its `limit`, in any `unit`. Only the `counted` rows are judged.

    The limit is the most that passes, or with `at_least` the least. A limit that is given by row is a resistance, and
    the check is then shown as a utilisation. `gives_way` is the utilisation at which the footing really fails, where
    the limit keeps a margin to that. A `potential` check tells what could happen and not what does, so over its limit
    the footing is unproven. `title` is its name in a sentence and `head` in a table, where `name` will not do.
    """

    name: str
    value: Array
    limit: Values
    unit: str
    counted: Mask
    approach: str | None = None
    _: KW_ONLY
    at_least: bool = False
    potential: Potential | None = None
    gives_way: float | None = None
    rarity: Rarity = _BY_WORST_ROW
    title: str = ""
    head: str = ""
    causes: tuple[Cause, ...] = (Cause(),)
    cause_by_row: NDArray[np.int16] | None = None  # places in `causes`; None where the first governs every row

    @classmethod
    def worst_of(cls, checks: Iterable[Self]) -> Self:
        """One check under several causes as one: in each row, the one that is used the most.

        It is only potential if it is so under every cause that takes it over its limit.
        """
        alike = list(checks)
        worst, *others = alike
        for other in others:
            worse = other.utilisation > worst.utilisation
            if worse.all():
                worst = other
            elif worse.any():
                same_limit = np.ndim(worst.limit) == np.ndim(other.limit) == 0 and worst.limit == other.limit
                worst = replace(
                    worst,
                    value=np.where(worse, other.value, worst.value),
                    limit=worst.limit if same_limit else np.where(worse, other.limit, worst.limit),
                    rarity=other.rarity if other.greatest > worst.greatest else worst.rarity,
                    causes=worst.causes + other.causes,
                    cause_by_row=np.where(worse, other._places + len(worst.causes), worst._places).astype(np.int16),
                )
        if all(check.potential == worst.potential for check in alike):
            return worst
        over = sorted((check for check in alike if not check.passes), key=lambda check: -check.greatest)
        binds = not over or any(check.potential is None for check in over)
        return replace(worst, potential=None if binds else over[0].potential)

    def caused_by(self, **parts: str | None) -> Self:
        """The same, with its `combination`, its `ground` or its `other` footing named."""
        return replace(self, causes=tuple(cause._replace(**parts) for cause in self.causes))

    def rows(self, rows: NDArray[np.intp] | slice) -> Self:
        """The same on some of its rows."""
        limit = self.limit[rows] if isinstance(self.limit, np.ndarray) else self.limit
        by_row = None if self.cause_by_row is None else self.cause_by_row[rows]
        rarity = self.rarity._replace(parts=tuple(part[rows] for part in self.rarity.parts))
        value, counted = self.value[rows], self.counted[rows]
        return replace(self, value=value, limit=limit, counted=counted, rarity=rarity, cause_by_row=by_row)

    def carried_to(self, utilisation: float) -> Self:
        """Its worst row alone, in a rarer year that uses so much of it."""
        value = self.worst_limit / utilisation if self.at_least else self.worst_limit * utilisation
        return replace(self.rows(np.array([self.row])), value=np.array([value]))

    @property
    def label(self) -> str:
        """Its name, with its approach: no two checks of a footing have the same."""
        return f"{self.name} {self.approach}" if self.approach else self.name

    @property
    def utilisation(self) -> Array:
        """By row: at most 1 passes. It is zero in a row that does not count."""
        used, available = (self.limit, self.value) if self.at_least else (self.value, self.limit)
        with np.errstate(divide="ignore", invalid="ignore"):
            ratio = np.asarray(used / available)
        return np.where(self.counted, np.where(np.isnan(ratio), np.inf, ratio), 0.0)

    @cached_property
    def row(self) -> int:
        """The first of the worst rows that count."""
        return int(np.argmax(np.where(self.counted, self.utilisation, -np.inf)))

    @cached_property
    def greatest(self) -> float:
        """The utilisation in that row."""
        return float(self.utilisation[self.row])

    @property
    def worst_value(self) -> float:
        return float(self.value[self.row])

    @property
    def worst_limit(self) -> float:
        """The limit in the worst row."""
        return float(np.broadcast_to(self.limit, self.value.shape)[self.row])

    @property
    def cause(self) -> Cause:
        """What governs in the worst row."""
        return self.causes[0 if self.cause_by_row is None else int(self.cause_by_row[self.row])]

    @property
    def passes(self) -> bool:
        return self.greatest <= 1

    @property
    def _places(self) -> NDArray[np.int16]:
        return np.zeros(len(self.value), np.int16) if self.cause_by_row is None else self.cause_by_row


def worst_checks(checks: Iterable[Check]) -> list[Check]:
    """One check for each label, in the order in which the labels come."""
    by_label: dict[str, list[Check]] = {}
    for check in checks:
        by_label.setdefault(check.label, []).append(check)
    return [_compact(Check.worst_of(alike)) for alike in by_label.values()]


def _compact(check: Check) -> Check:
    if len(check.value) == 1:
        return check
    limit = compact(check.limit) if isinstance(check.limit, np.ndarray) and check.limit.ndim else check.limit
    return replace(check, value=compact(check.value), limit=limit)


def _figures(check: Check) -> dict[str, Quantity | str]:
    """Its worst `value`, as a table has it but clear of its `limit`, and that limit."""
    if check.unit == SLOPE:
        return {"value": f"1/{int(1 / check.worst_value)}", "limit": f"1/{1 / check.worst_limit:.0f}"}
    value = Quantity(max(float(np.ceil(10 * check.worst_value - 1e-9)) / 10, check.worst_limit + 0.1), check.unit)
    return {"value": value, "limit": Quantity(check.worst_limit, check.unit)}


@dataclass(frozen=True)
class Verdict:
    """One footing's `status`, from its `checks` and the `reasons` that stand between those and a signature.

    `passes_saturated` says whether its own checks would hold with the water table at the surface.
    """

    checks: list[Check]
    reasons: list[Reason]
    passes_saturated: bool = False

    @classmethod
    def of(cls, checks: Sequence[Check], reasons: Iterable[Reason], passes_saturated: bool = False) -> Self:
        """With a further reason for each potential check that is over its limit. Each reason is kept once."""
        found = list(reasons)
        for check in checks:
            if check.potential and not check.passes:
                problem = Words(check.potential.problem, **_figures(check))
                cure, ground = check.potential.cure, check.cause.ground
                found.append(Reason(check.name, problem, weight=Weight.WITHHOLDS, cure=cure, ground=ground))
        return cls(list(checks), gravest(found), passes_saturated)

    @property
    def failing(self) -> list[Check]:
        """The checks that fail it, the most used first."""
        return sorted((c for c in self.checks if not (c.passes or c.potential)), key=lambda check: -check.greatest)

    @property
    def governing(self) -> Check:
        """The most used check that can fail it. A value that is infinite only follows from another check's failure."""
        binding = (check for check in self.checks if not check.potential)
        return max(binding, key=lambda check: (check.at_least or np.isfinite(check.worst_value), check.greatest))

    @property
    def status(self) -> Status:
        if self.failing:
            return "fail"
        return "unproven" if self.reasons else "pass"
