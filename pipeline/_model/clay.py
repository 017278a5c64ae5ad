"""Shrinkable clay under a project's footings: what the codes say of it, and when the weather must be known."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from capacity import Soil
from capacity.internal import (
    FADING,
    SHRINKABLE,
    Placed,
    Quantity,
    Reason,
    Weight,
    Words,
    as2870_class,
    as2870_movement,
    depth_of_suction_change,
    estimated_index,
    moisture_index,
    nhbc_depth,
    season_share,
    slices,
)
from pipeline._model.project import Planned, Project
from pipeline._model.soils import soils
from pipeline._model.trust import TEN_YEARS
from pipeline._site.grounds import Ground
from pipeline._site.groundwater import WaterTable

_MONTHS = 12
_YEAR = 365  # days
_DROUGHT = 2.0  # times the swing of an ordinary year, which is what the driest in ten gives
_TEMPERATE = 2.3  # m, the Hs of AS 2870's temperate zone
_DRY_CLIMATE = -15.0  # Thornthwaite's index; the middle of its dry temperate zone, at whose wet edge London lies


class Reactivity(NamedTuple):
    """By AS 2870: the `movement` [m] of the surface, its `site_class`, and the `depth` [m] of suction change."""

    movement: float
    site_class: str
    depth: float


def nhbc(project: Project, footing: Planned) -> float | None:
    """NHBC's founding depth [m] on the footing's worst ground. None if no shrinkable clay begins above that depth.

    It is None too where the site's own cover is of trees, since they have no distance.
    """
    if any(ground.has_trees for ground in _as_written(project, footing)):
        return None
    depths = (_nhbc_on(ground, footing) for ground in _as_written(project, footing))
    return max(depths) or None


def _as_written(project: Project, footing: Planned) -> list[Ground]:
    return [project.grounds[name] for name in footing.grounds if not project.grounds[name].derived]


def _nhbc_on(ground: Ground, footing: Planned) -> float:
    depths = [0.0]
    for index, top, _ in slices(ground.soil, 0.0, ground.soil[-1].bottom):
        plasticity = ground.soil[index].modified_plasticity
        depth = ground.raised_by + nhbc_depth(plasticity, footing.trees)
        if plasticity >= SHRINKABLE and top < depth:
            depths.append(depth)
    return max(depths)


def suction_change_depth(weather: pd.DataFrame) -> float | None:
    """AS 2870's Hs [m], from the whole years of a table of `precipitation` and `evaporation`. None if it has none."""
    moisture = _moisture(weather)
    return None if moisture is None else depth_of_suction_change(moisture)


def _moisture(weather: pd.DataFrame) -> float | None:
    months = weather[["precipitation", "evaporation"]].resample("MS").sum()
    years = ((weather.index[-1] - weather.index[0]).days + 1) // _YEAR
    rain, demand = months.to_numpy()[: _MONTHS * years].T
    return moisture_index(rain, demand) if years else None


def as2870(project: Project, footing: Planned, depth: float | None) -> Reactivity | None:
    """That of the footing's worst ground, for a `depth` [m] of suction change. None if no clay lies within it."""
    if depth is None:
        return None
    movement = max(as2870_movement(soils(ground), depth) for ground in _as_written(project, footing))
    return Reactivity(movement, as2870_class(movement), depth) if movement else None


def climate_doubts(project: Project, weather: pd.DataFrame) -> Iterator[Reason]:
    """The footings on clay whose drying the run leaves out, and which AS 2870 would move too far in this climate."""
    moisture = _moisture(weather)
    if moisture is None or not season_share(project.options.load_duration):
        return
    depth = depth_of_suction_change(moisture)
    too_shallow = {each.footing for each in needs_weather(project, one_state=False)}
    for footing in project.footings:
        if footing.name not in too_shallow:
            yield from _unfollowed(project, footing, depth)
        if moisture < _DRY_CLIMATE:
            yield from _sheltered(project, footing, depth)


def _unfollowed(project: Project, footing: Planned, depth: float) -> Iterator[Reason]:
    """A lean clay with no test does not move in the run, and no clay dries as it would unless the run is transient."""
    for ground in (project.grounds[name] for name in footing.grounds):
        if ground.hydrology.surface.cover == "sealed" and ground.hydrology.mode != "hydrostatic":
            continue  # its edge is a ground of its own
        transient = ground.hydrology.mode == "transient"
        movement = _movement_beneath(ground, list(_left_out(ground)), footing, depth)
        if movement > project.criteria.heave:
            problem = Words(
                "The run leaves out the shrinking of {clay}. By AS 2870 this climate could move the base {movement}.",
                clay="a lean clay with no test" if transient else f"clay in a {ground.hydrology.mode} profile",
                movement=Quantity(1000 * movement, "mm", 0),
            )
            cure = "Found it deeper, or give the clay's `shrink_swell_index` and use `hydrology.mode: transient`."
            yield Reason("swelling_left_out", problem, footing.name, weight=Weight.WITHHOLDS, cure=cure)
            return


def _left_out(ground: Ground) -> Iterator[Soil]:
    """The layers, each with the index of the movement that the run does not follow."""
    for layer, soil in zip(ground.soil, soils(ground), strict=True):
        if soil.shrink_swell_index is None and layer.modified_plasticity >= SHRINKABLE:
            yield replace(soil, shrink_swell_index=estimated_index(layer.modified_plasticity))
        else:
            yield replace(soil, shrink_swell_index=0.0) if ground.hydrology.mode == "transient" else soil


def _sheltered(project: Project, footing: Planned, depth: float) -> Iterator[Reason]:
    """The flow keeps a clay moist if a seal or other soil lies over it.

    Whatever grew there before may have left it far drier than that, which only its samples can show.
    """
    grounds = _as_written(project, footing)
    movement = max(_movement_beneath(ground, _unsampled(ground), footing, depth) for ground in grounds)
    if movement > project.criteria.heave and all(_is_sheltered(project.grounds[name]) for name in footing.grounds):
        problem = Words(
            "The clay lies sheltered, but this climate may already have dried it. By AS 2870 the base could then "
            "move {movement}.",
            movement=Quantity(1000 * movement, "mm", 0),
        )
        cure = "Measure the clay's suction, and give it as `tested_suction`."
        yield Reason("sheltered_clay", problem, footing.name, weight=Weight.WITHHOLDS, cure=cure)


def _unsampled(ground: Ground) -> list[Soil]:
    """The layers, with no index where their suction was measured."""
    return [replace(soil, shrink_swell_index=0.0) if soil.tested_suction else soil for soil in soils(ground)]


def _movement_beneath(ground: Ground, layers: Sequence[Soil], footing: Planned, depth: float) -> float:
    """AS 2870's [m] beneath the base and above any water table, for a `depth` [m] of suction change."""
    reach = depth if ground.stated_water is None else min(depth, ground.stated_water)
    return as2870_movement(layers, reach, footing.footing.depth) if footing.footing.depth < reach else 0.0


def _is_sheltered(ground: Ground) -> bool:
    """Whether it is sealed, or its clay lies beneath both the surface and the roots."""
    layers = soils(ground)
    exposed = [layers[0], *(layers[index] for index, _, _ in slices(layers, 0.0, ground.root_depth))]
    return ground.hydrology.surface.cover == "sealed" or not any(soil.shrink_swell_index for soil in exposed)


def unseen_droughts(project: Project, footings: Sequence[Placed], days: float) -> Iterator[Reason]:
    """The footings that a drought could move too far, where a record of so many `days` may hold none."""
    if days >= TEN_YEARS or not season_share(project.options.load_duration):
        return
    planned, allowed = {each.name: each for each in project.footings}, project.criteria.settlement
    for footing in footings:
        for name, behaviour in footing.grounds.items():
            ground, total, sunk = project.grounds[name], behaviour.movement.total[-1], behaviour.movement.sunk[-1]
            no_summer = days < _YEAR and _may_move(ground, planned[footing.name]) and not _is_sheltered(ground)
            too_far = no_summer or sunk + _DROUGHT * (total - sunk) > allowed
            if ground.hydrology.mode == "transient" and too_far and footing.softest.movement.total[-1] <= allowed:
                problem = "Under ten years of weather may miss the drought that shrinks its clay too far."
                cure = "Give ten years or more."
                yield Reason("swelling_on_short_record", problem, footing.name, weight=Weight.WITHHOLDS, cure=cure)
                break


def needs_weather(project: Project, *, one_state: bool) -> Iterator[Reason]:
    """The footings whose clay would move with weather that is not followed: in `one_state`, or in a steady profile.

    A steady profile falls back on NHBC's depth, unless no tree is near and a test shows the clay to move little.
    """
    for footing in project.footings if season_share(project.options.load_duration) else ():
        grounds = [project.grounds[name] for name in footing.grounds]
        if one_state:
            if any(_may_move(ground, footing) for ground in grounds):
                problem = "One state of the ground cannot show how far the clay shrinks and swells."
                yield _needs_weather(problem, footing, "Use `underfoot run` for that.")
            continue
        for ground in (each for each in grounds if each.hydrology.mode != "transient"):
            least, rooted = _nhbc_on(ground, footing), any(tree.influence for tree in footing.trees)
            layers, base = soils(ground), footing.footing.depth
            if base >= least:
                continue
            untested = any(soil.index_is_estimated for soil in layers)
            reactive = as2870_movement(layers, _TEMPERATE, min(base, _TEMPERATE)) > project.criteria.settlement
            if rooted or ((untested or reactive) and _may_move(ground, footing)):
                problem = Words(
                    "A {mode} profile cannot show how far the clay shrinks and swells, and NHBC would found it at "
                    "{least}.",
                    mode=ground.hydrology.mode,
                    least=Quantity(least, "m", 2),
                )
                yield _needs_weather(problem, footing, "Use `hydrology.mode: transient`.")


def _needs_weather(problem: str, footing: Planned, cure: str) -> Reason:
    return Reason("swelling_needs_weather", problem, footing.name, weight=Weight.WITHHOLDS, cure=cure)


def _may_move(ground: Ground, footing: Planned) -> bool:
    """Whether a clay that shrinks lies beneath the base, and in the reach of roots or above the water."""
    water = ground.groundwater.depth if isinstance(ground.groundwater, WaterTable) else None
    dries_to = max(np.inf if water is None else water, ground.root_cracks if ground.has_trees else 0.0)
    layers, reach = soils(ground), min(dries_to, ground.active_depth + FADING)
    base = footing.footing.depth
    return base < reach and any(layers[index].shrink_swell_index for index, _, _ in slices(layers, base, reach))
