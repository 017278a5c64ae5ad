"""Why an engineer would withhold a signature from a footing that fails no check, and what would settle it."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from capacity._bearing.methods import METHODS, default_methods
from capacity._loads.approaches import CHARACTERISTIC
from capacity._units import FINE
from capacity._verdict.behaviour import Behaviour
from capacity._verdict.terms import Check, Criteria, Reason, Weight
from capacity._verdict.untested import collapse, consolidation
from capacity._working import BLANK

_TESTED_GAIN = 7.0  # the most by which suction multiplied the capacity in the load tests behind the methods
_DENSE = 36.0  # degrees
_WITHOUT_DILATION = 0.8  # of a dense platform's capacity is left at a dilation angle of 10°
_RAISED = 0.5  # of the capacity with a `friction_factor` of 1.1 is measured under real-size footings

Checks = Sequence[Check]


def _bearing(checks: Checks) -> float:
    return max(check.greatest for check in checks if check.name in ("bearing", "design_bearing"))


def _idle(behaviour: Behaviour, checks: Checks, criteria: Criteria) -> Iterator[Reason]:
    if not behaviour.record.counted.any():
        problem = "No day of the weather is in `design.months`."
        yield Reason("never_loaded", problem, weight=Weight.WITHHOLDS, cure="Give more.")


def _undescribed(behaviour: Behaviour, checks: Checks, criteria: Criteria) -> Iterator[Reason]:
    near = behaviour.in_reach
    for soil, _, _ in near:
        if not soil.has_strength:
            problem = f"The load reaches {soil.name}, which has no strength."
            cure = "Give its `friction_angle` or `undrained_strength`."
            yield Reason("strength_missing", problem, weight=Weight.WITHHOLDS, cure=cure)
        elif soil.plasticity_index >= FINE and not soil.undrained_strength:
            problem = (
                f"The plastic soil of {soil.name} is checked in effective stress alone, which has given up to six "
                "times the measured capacity."
            )
            cure = "An undrained triaxial test gives its `undrained_strength`."
            yield Reason("undrained_strength_missing", problem, weight=Weight.WITHHOLDS, cure=cure)
        if soil.modulus is None:
            problem = f"The load reaches {soil.name}, which has no stiffness."
            yield Reason("modulus_missing", problem, weight=Weight.WITHHOLDS, cure="Give its `modulus`.")
    if not behaviour.record.options.profile and len(near) > 1:
        problem = f"The published methods alone do not see {near[1][0].name}."
        yield Reason("layer_unseen", problem, weight=Weight.WITHHOLDS, cure="Remove `capacity.profile: false`.")


def _left_out(behaviour: Behaviour, checks: Checks, criteria: Criteria) -> Iterator[Reason]:
    if _bearing(checks) > 1:
        return
    named = {METHODS[name].drained for name in behaviour.foundations[0].methods}
    for name in (name for name in default_methods(behaviour.case.soil) if METHODS[name].drained not in named):
        capacity = np.concatenate([each.published(name, BLANK).governing for each in behaviour.foundations])
        if (capacity[behaviour.record.counted] < criteria.factor_of_safety * behaviour.case.pressure).any():
            loading = "drained" if METHODS[name].drained else "undrained"
            problem = f"It would fail in {loading} loading, which the chosen methods leave out."
            cure = f"Add `{name}` to `capacity.methods`, or remove that strength if it cannot arise."
            yield Reason("method_left_out", problem, weight=Weight.WITHHOLDS, cure=cure)


def _beyond_the_tests(behaviour: Behaviour, checks: Checks, criteria: Criteria) -> Iterator[Reason]:
    soil, options, used = behaviour.case.soil, behaviour.record.options, _bearing(checks)
    needed = max(
        each.load.pressure
        * (criteria.factor_of_safety if partial == CHARACTERISTIC else 1)
        / max(each.resistance[0], 1e-9)
        for partial, loadings in behaviour.saturated.loadings.items()
        for each in loadings
    )
    if needed > _TESTED_GAIN and used <= 1:
        problem = (
            f"It needs suction to multiply the saturated capacity by over {_TESTED_GAIN:g}, which is beyond every load "
            "test behind the methods."
        )
        cure = "Widen it, or prove it by a plate load test on wetted ground."
        yield Reason("needs_untested_gain", problem, weight=Weight.WITHHOLDS, cure=cure)
    if options.friction_factor > 1 and behaviour.footing.width >= 0.3 and soil.friction_angle and _RAISED < used <= 1:
        problem = "It passes only with a raised friction angle, which suits model footings alone."
        yield Reason("needs_raised_friction", problem, weight=Weight.WITHHOLDS, cure="Remove `friction_factor`.")
    if (soil.friction_angle or 0) >= _DENSE and soil.dilation_angle is None and _WITHOUT_DILATION < used <= 1:
        row = max((check for check in checks if check.name.endswith("bearing")), key=lambda each: each.greatest).row
        if behaviour.capacities(lambda each: each.layer)[row] != behaviour.case.layer:
            problem = (
                f"It passes narrowly by punching through {soil.name}, which may carry a fifth less if it dilates "
                "little."
            )
            cure = "A shear box or a drained triaxial test gives its `dilation_angle`."
            yield Reason("dilation_unknown", problem, weight=Weight.WITHHOLDS, cure=cure)


def _overlapping(behaviour: Behaviour, checks: Checks, criteria: Criteria) -> Iterator[Reason]:
    if behaviour.beside and (others := behaviour.beside.plan.overlapping(behaviour.beside.index)):
        problem = f"Its base overlaps that of {others[0]}, so both count on the same ground."
        cure = "Correct their places, or enter them as one combined footing."
        yield Reason("bases_overlap", problem, weight=Weight.WITHHOLDS, cure=cure)


REASONS: tuple[Callable[[Behaviour, Checks, Criteria], Iterator[Reason]], ...] = (
    _idle,
    _undescribed,
    _left_out,
    collapse,
    consolidation,
    _beyond_the_tests,
    _overlapping,
)
