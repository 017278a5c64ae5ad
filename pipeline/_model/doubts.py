"""The doubts on a project's inputs and on its flow. Each says how much it weighs, and the verdict does the rest."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

import numpy as np
import xarray as xr

import capacity
import hydrology
from capacity.internal import FINE, WEIGHTS, Array, Reason, Weight, layer_name
from pipeline._messages.wording import listed
from pipeline._model.clay import needs_weather
from pipeline._model.estimates import estimate_doubts
from pipeline._model.project import Project
from pipeline._model.trust import suction_doubts
from pipeline._site.grounds import Ground

_THINNEST_ZONE = {"standard": 0.8, "fine": 0.25}  # m; docs/evidence/verification.md has the errors of thinner ones


def of_grounds(project: Project, by_ground: Mapping[str, Iterable[Reason]]) -> list[Reason]:
    """The doubts on the grounds that footings stand on. Each names its ground, unless it holds for them all."""
    names = project.stood_on
    found = {name: list(by_ground.get(name, ())) for name in names}
    shared = [doubt for doubt in found[names[0]] if all(doubt in found[name] for name in names)]
    own = (replace(doubt, ground=name) for name in names for doubt in found[name] if doubt not in shared)
    return [*shared, *own]


def project_doubts(project: Project) -> list[Reason]:
    """Those that need no weather to be seen."""
    described = project.by_ground(lambda ground: [*estimate_doubts(ground), *_curve_doubts(ground)], stood_on=True)
    unfollowed = needs_weather(project, one_state=False)
    return [*project.site._flags, *of_grounds(project, described), *unfollowed, *_method_doubts(project.options)]


def _curve_doubts(ground: Ground) -> Iterator[Reason]:
    named = [(layer_name(ground.soil, index), layer) for index, layer in enumerate(ground.soil)]
    if borrowed := [name for name, layer in named if layer.texture and not layer.retention]:
        problem = (
            f"The retention curve of {listed(borrowed)} is a texture class's: that of a farm soil, whose air entry "
            "is far below a compacted or natural clay's."
        )
        yield Reason("texture_curve", problem, weight=Weight.GRAVE, cure="Measure the site's own.")
    for name, layer in named:
        if layer.residual_suction is None and (layer.air_entry or 0) >= hydrology.suction_limits(layer.curve)[1]:
            problem = (
                f"The air entry of {name} is past its curve's residual suction, so the curve does not describe this "
                "soil, and MESA has no middle branch."
            )
            yield Reason("air_entry_past_residual", problem, cure="Give its own `retention`.")
        if "clay" in (layer.texture or "") and (layer.plasticity_index or 0) < FINE:
            problem = (
                f"The soil of {name} is a {layer.texture} with a plasticity index under {FINE:g}; too low an index "
                "overstates strength and stiffness many times."
            )
            yield Reason("plasticity_low_for_texture", problem, weight=Weight.GRAVE)


def _method_doubts(options: capacity.Options) -> Iterator[Reason]:
    if not options.profile:
        problem = (
            "With `capacity.profile: false` the capacity is by the published methods alone, which can be three times "
            "too high behind a wetting front."
        )
        yield Reason("published_methods_alone", problem, weight=Weight.GRAVE)
    if any(isinstance(each, str) for each in options.approaches) and options.factors != "eurocode7":
        problem = (
            f"The Eurocode 7 design values use the `{options.factors}` factors, not those of its Annex D "
            "(`factors: eurocode7`)."
        )
        yield Reason("design_with_other_factors", problem)


def flow_doubts(project: Project, ground: Ground, flow: xr.Dataset, step: float) -> list[Reason]:
    """Whether the flow, in rows of `step` days, shows the ground that the footings will meet."""
    return [*_unresolved(project, ground, flow["depth"].values), *suction_doubts(ground, flow, step)]


def _unresolved(project: Project, ground: Ground, depth: Array) -> Iterator[Reason]:
    resolution = ground.hydrology.resolution
    if ground.hydrology.mode != "transient":
        return
    problem = "The influence zone is too thin for the grid to follow a wetting front, so single days may be off."
    cure = "Compare with `resolution: fine`." if resolution == "standard" else ""
    for planned in project.footings:
        if ground.name not in planned.grounds:
            continue
        below, zone = depth - planned.footing.depth, project.options.influence_depth * planned.footing.width
        if zone < _THINNEST_ZONE[resolution] or np.count_nonzero((below >= 0) & (below <= zone)) < 3:
            yield Reason("zone_unresolved", problem, planned.name, cure=cure)


def footing_doubts(name: str, result: capacity.Assessment, ground: Ground) -> Iterator[Reason]:
    """Those that one footing's methods raise on a ground, each with its share of the rows."""
    for method, raised in ((None, result.flags), *result.method_flags.items()):
        for code, rows in raised.items():
            problem = capacity.FLAGS[code]
            if method and code == "lower_layer_governs":
                lower = [layer_name(ground.soil, index) for index in np.unique(result.layer[method][rows])]
                problem = f"{problem.rstrip('.')}: {' or '.join(lower)}."
            yield Reason(code, problem, name, method, np.count_nonzero(rows) / len(rows), weight=WEIGHTS[code])
