"""The table of solvers. Each gives one footing's curves, a curve for each method."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from capacity import FLAGS
from capacity.internal import (
    WEIGHTS,
    Reason,
    Response,
    closed_form_line,
    geometry,
    is_drained,
    slip_line_collapse,
    stress_settlement,
)
from pipeline._curve.result import Curve, Problem
from pipeline._messages.errors import RunError
from pipeline._site.grounds import Ground

# Doubts about how the closed form reduces the ground to one soil, which finite elements do not do.
_OF_THE_CLOSED_FORM = {
    "lower_layer_governs",
    "friction_beyond_range",
    "slides",
    "not_shallow",
}


def elastic(problem: Problem) -> Iterator[Curve]:
    """The closed forms."""
    return map(problem.closed_form, problem.methods)


def slip_lines(problem: Problem) -> Iterator[Curve]:
    """The closed form's elastic line, up to the collapse load."""
    methods = problem.methods
    for analysis in problem.analyses:
        drained, closed = analysis == "mesa", problem.closed_form(analysis)
        name = "slipline" if drained and "slipline" in methods and "mesa" not in methods else analysis
        result, net = slip_line_collapse(problem.behaviour, drained=drained)
        capacity = float(result.capacity[0])
        flags = [
            flag for flag in closed.flags if flag.method is None or flag.code == "effective_stress_on_plastic_soil"
        ]
        raised = [flag for flag, rows in result.flags.items() if np.any(rows) and flag not in {f.code for f in flags}]
        flags += [Reason(flag, FLAGS[flag], problem.name, name, weight=WEIGHTS[flag]) for flag in raised]
        pressure, settlement = closed_form_line(problem.behaviour, capacity)
        yield Curve(problem, name, capacity, pressure, settlement, flags, closed=closed, net=net)


def finite_elements(problem: Problem) -> Iterator[Curve]:
    """Mohr–Coulomb for `mesa`, and Tresca for `mtsa`."""
    for name in problem.layered_analyses:
        # An analysis that only a lower layer calls for is set beside the founding layer's, which that layer caps.
        drained, closed = name == "mesa", problem.closed_form(name if name in problem.analyses else problem.analyses[0])
        ground = problem.layers, problem.behaviour.case.footing, problem.record.pore_water, problem.record.options
        response = stress_settlement(*ground, problem.settings, drained=drained)
        if len(response.pressure) < 2:
            raise RunError(f"finite elements find no load that the soil under {problem.name} can carry, by `{name}`")
        avoided = _OF_THE_CLOSED_FORM | (set() if problem.settings.average else {"average_unsafe"})
        flags = [flag for flag in closed.flags if flag.code not in avoided and flag.method in (None, name)]
        flags += [replace(each, footing=problem.name, method=name) for each in _doubts(problem, response, drained)]
        curve = Curve(problem, name, float(response.pressure.max()), response.pressure, response.settlement, flags)
        yield replace(curve, plateau=response.plateau, closed=closed, response=response)


def _doubts(problem: Problem, response: Response, drained: bool) -> Iterator[Reason]:
    footing, layers = problem.behaviour.case.footing, problem.layers
    shape, oblong = geometry(footing), 0 < footing.effective[1] < 1 - 1e-9
    at_a_tenth = np.interp(0.1 * footing.width, response.settlement, response.pressure)
    reach = response.depth[response.mechanism].max(initial=0.0)
    reached = [soil for soil, top in zip(layers, [0.0, *(s.bottom for s in layers)], strict=False) if top < reach]
    if not response.plateau:
        words = "The curve has not reached its plateau: the capacity is the most so far, and the true one is higher."
        yield Reason("no_plateau", words)
    if at_a_tenth < 0.9 * response.pressure.max():
        words = (
            "At a settlement of a tenth of the width the pressure is under 90% of the capacity, so movement governs, "
            "and the rest of the curve is beyond small-strain theory."
        )
        yield Reason("large_settlement", words)
    if any(is_drained(soil, drained) and soil.dilation_angle not in (None, soil.friction_angle) for soil in reached):
        words = "The dilation angle is below the friction angle, so the strength is Davis's reduced one."
        yield Reason("reduced_for_dilation", words)
    if oblong and shape.circular:
        words = "The rectangle is solved as a circle of equal area, which overstates its capacity."
        yield Reason("rectangle_as_circle", words)
    elif oblong:
        words = "The rectangle is over twice as long as it is wide, and is solved as a strip of its width."
        yield Reason("rectangle_as_strip", words)
    if footing.eccentric:
        yield Reason("eccentric_as_central", "The load is central on the effective area, so the curve holds no tilt.")
    if problem.behaviour.case.horizontal:
        words = "The footing is pushed straight down: its horizontal load would lower this capacity."
        yield Reason("horizontal_load_ignored", words)
    if drained and problem.record.options.local_shear:
        yield Reason("local_shear_ignored", "Finite elements take the whole strength, whatever `local_shear` says.")
    if response.plateau and reach > layers[-1].bottom:
        words = "The soil shears below the column's base, where the last layer is taken to go on."
        yield Reason("below_the_column", words)


def check_for_finite_elements(ground: Ground) -> None:
    """The mesh holds every layer, those above the base and far below it too."""
    for index, layer in enumerate(ground.soil):
        problem = "this key is missing, and finite elements need it of every layer"
        if layer.modulus is None:
            cure = "Add the saturated Young's modulus, like `modulus: 8 MPa`"
            raise ground.mistake(f"soil.{index}.modulus", problem, cure)
        if layer.friction_angle is None and layer.undrained_strength is None:
            cure = "Add `friction_angle`, `undrained_strength` or both"
            raise ground.mistake(f"soil.{index}.friction_angle", problem, cure)
        if layer.friction_angle == 0 and not layer.cohesion:
            problem = "with no friction and no cohesion this layer has no strength"
            raise ground.mistake(f"soil.{index}.friction_angle", problem, "Give its true angle, or remove the key")


SOLVERS: dict[str, Callable[[Problem], Iterator[Curve]]] = {
    "elastic": elastic,
    "fe": finite_elements,
    "slipline": slip_lines,
}
