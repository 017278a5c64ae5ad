"""From footings on their grounds to their verdicts. No other place judges a footing."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from capacity._movement.total import Movement
from capacity._verdict import checks as listed
from capacity._verdict.behaviour import Behaviour, Placed, at_one_time
from capacity._verdict.conventional import unstated_suction
from capacity._verdict.terms import Check, Criteria, Reason, Verdict, Weight, worst_checks
from capacity._verdict.unproven import REASONS
from capacity._words import Words


def checks_of(behaviour: Behaviour, criteria: Criteria) -> list[Check]:
    """The checks of a footing by itself, on one ground."""
    return worst_checks(check for make in listed.CHECKS for check in make(behaviour, criteria))


def group_checks(footings: Sequence[Placed], criteria: Criteria) -> dict[str, list[Check]]:
    """By footing, the checks that it takes together with others."""
    found = _together(footings, criteria)
    movements = [behaviour.movement for footing in footings for behaviour in footing.grounds.values()]
    fails = any(not check.passes for checks in found.values() for check in checks)
    if not fails or all(movement.as_tested is movement for movement in movements):
        return found
    tested = [replace(each, grounds={name: on.as_tested for name, on in each.grounds.items()}) for each in footings]
    for name, checks in _together(tested, criteria).items():
        failing = {check.label for check in checks if not check.passes}
        found[name] = [
            check if check.passes or check.label in failing else _on_estimates(check, movements)
            for check in found[name]
        ]
    return found


def _together(footings: Sequence[Placed], criteria: Criteria) -> dict[str, list[Check]]:
    found: dict[str, list[Check]] = {footing.name: [] for footing in footings}
    for state in at_one_time(footings):
        for make in listed.GROUP_CHECKS:
            for name, check in make(state, criteria):
                found[name].append(check)
    return {name: worst_checks(checks) for name, checks in found.items()}


def _on_estimates(check: Check, movements: Sequence[Movement]) -> Check:
    result = f"its {check.title or check.name.replace('_', ' ')} is"
    return replace(check, potential=listed.resting_on_estimates(movements, result))


def judge(footings: Sequence[Placed], criteria: Criteria, doubts: Sequence[Reason] = ()) -> dict[str, Verdict]:
    """The verdicts of footings that stand together. Of the `doubts` on their inputs, the weightiest withhold a pass.

    A footing's worst ground counts, check by check. Grounds are named only where the footings stand on several.
    """
    several = len({ground for footing in footings for ground in footing.grounds}) > 1
    together = group_checks(footings, criteria)
    alone: dict[int, _Alone] = {}  # footings that are alike share a `Behaviour`
    suction_doubted = any(doubt.weight == Weight.ON_SUCTION for doubt in doubts)
    verdicts = {}
    for footing in footings:
        checks, reasons, saturated = list[Check](), list[Reason](), True
        for ground, behaviour in footing.grounds.items():
            if id(behaviour) not in alone:
                alone[id(behaviour)] = _alone(behaviour, criteria, suction_doubted=suction_doubted)
            own_checks, own_reasons, holds, on_suction = alone[id(behaviour)]
            checks += [check.caused_by(ground=ground) for check in own_checks] if several else own_checks
            reasons += _withholding(doubts, footing.name, ground, behaviour, rests_on_suction=on_suction)
            reasons += [replace(reason, ground=ground) for reason in own_reasons]
            saturated = saturated and holds
        reasons = [replace(each, footing=footing.name, ground=each.ground if several else None) for each in reasons]
        verdicts[footing.name] = Verdict.of(worst_checks([*checks, *together[footing.name]]), _once(reasons), saturated)
    return verdicts


def _once(reasons: Iterable[Reason]) -> list[Reason]:
    """Reasons that one cure settles in several layers become one, so that a test is asked for once."""
    alike: dict[tuple[str, str, str | None], list[Reason]] = {}
    for reason in reasons:
        alike.setdefault((reason.code, reason.cure or reason.problem, reason.ground), []).append(reason)
    merged = []
    for group in alike.values():
        if len({reason.layer for reason in group}) > 1:
            problems = list(dict.fromkeys(reason.problem for reason in group))
            group = [replace(group[0], problem=Words.joined(problems))]
        merged += group
    return merged


class _Alone(NamedTuple):
    """A footing's own `checks` and `reasons` on one ground."""

    checks: list[Check]
    reasons: list[Reason]
    passes_saturated: bool
    on_doubtful_suction: bool


def _alone(behaviour: Behaviour, criteria: Criteria, *, suction_doubted: bool) -> _Alone:
    """The conventional check costs solves of its own, so it is made only where there is a doubt for it to decide."""
    checks = checks_of(behaviour, criteria)
    reasons = [reason for find in REASONS for reason in find(behaviour, checks, criteria)]
    saturated = all(check.passes for check in checks_of(behaviour.saturated, criteria))
    unstated = [] if saturated else list(unstated_suction(behaviour))
    on_suction = not saturated and (suction_doubted or bool(unstated)) and _needs_suction(behaviour, checks, criteria)
    return _Alone(checks, [*reasons, *unstated] if on_suction else reasons, saturated, on_suction)


def _needs_suction(behaviour: Behaviour, checks: Sequence[Check], criteria: Criteria) -> bool:
    """Whether a footing that nothing fails holds in some check that it would not in the conventional one."""
    if any(not (check.passes or check.potential) for check in checks):
        return False
    holding = {check.label for check in checks if check.passes}
    return any(check.label in holding and not check.passes for check in checks_of(behaviour.conventional, criteria))


def _withholding(
    doubts: Iterable[Reason], footing: str, ground: str, behaviour: Behaviour, *, rests_on_suction: bool
) -> Iterator[Reason]:
    """The doubts that bar this footing's pass on this ground."""
    for doubt in doubts:
        weighty = doubt.weight == Weight.WITHHOLDS or (doubt.weight == Weight.ON_SUCTION and rests_on_suction)
        applies = doubt.footing in (None, footing) and doubt.ground in (None, ground)
        if weighty and applies and (doubt.layer is None or behaviour.reaches(doubt.layer)):
            yield doubt
