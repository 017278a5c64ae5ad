"""The grounds that trees and the edges of paving add to those that a site names.

A footing stands on these as well as on its own, since a tree can be felled and paving can leak at its edge.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Literal

import numpy as np

import hydrology
from capacity.internal import SHRINKABLE, Nearby, slices
from hydrology.internal import CRACKED, INTACT
from pipeline._messages.display import Display
from pipeline._site.footings import Footing
from pipeline._site.grounds import Ground
from pipeline._site.groundwater import WaterTable
from pipeline._site.hydrology import Hydrology
from pipeline._site.soil import PLASTIC, Layer
from pipeline._site.surface import Surface
from pipeline._site.trees import Tree

_ROOTS = {"low": 1.9, "moderate": 2.4, "high": 3.0}  # m deep at the trunk; fitted to NHBC's depths
_ROOT_STEP = 0.1  # m; roots are rounded to this, so that footings share a solve
_DROUGHT_ROOTS = 1.0  # m, which is NHBC's least depth in a highly plastic clay
_OUTLET = 10.0  # m
_BLENDED = ("leaf_area", "winter_leaf_area", "stress_suction", "wilting_suction")


def nearby(footing: Footing, trees: Sequence[Tree]) -> list[Nearby]:
    """Each tree as a footing sees it."""
    return [Nearby(each.kind.demand, each.kind.conifer, _distance(footing, each) / each.kind.height) for each in trees]


def _distance(footing: Footing, tree: Tree) -> float:
    """From the trunk to the nearest point of a base [m]. A strip has no length, so it is taken at its place."""
    assert footing.x is not None and footing.y is not None
    east, north, angle = tree.x - footing.x, tree.y - footing.y, math.radians(footing.direction)
    if footing.shape == "strip":
        return math.hypot(east, north)
    if footing.shape == "circle":
        return max(math.hypot(east, north) - footing.width / 2, 0.0)
    across = abs(east * math.cos(angle) + north * math.sin(angle)) - footing.width / 2
    along = abs(north * math.cos(angle) - east * math.sin(angle)) - (footing.length or footing.width) / 2
    return math.hypot(max(across, 0.0), max(along, 0.0))


def root_depth(trees: Sequence[Nearby]) -> float:
    """How deep [m] the roots go at a footing: the grass's, or those of the tree that reaches deepest there."""
    grass = hydrology.GRASS.root_depth
    beyond = max((math.sqrt(tree.influence) * (_ROOTS[tree.demand] - grass) for tree in trees), default=0.0)
    return round(grass + _ROOT_STEP * round(beyond / _ROOT_STEP), 3)


def _through_topsoil(ground: Ground) -> float:
    """How deep [m] grass roots go in a drought where a plastic clay lies under a cover or lens of other soil, or 0.

    The flow's roots do not draw more from the clay once that cover is dry, so it would shelter the clay as none does.
    Bare ground counts too, since it will not stay bare. A working platform will.
    """
    surface = ground.hydrology.surface
    covers = (upper.bottom for upper, lower in pairwise(ground.soil) if lower.cracked_to and not upper.cracked_to)
    top = max((bottom for bottom in covers if bottom < _DROUGHT_ROOTS), default=0.0)
    if surface.cover not in ("grass", "bare") or ground.raised_by or surface.root_depth or not top:
        return 0.0
    return round(min(top + hydrology.GRASS.root_depth, _DROUGHT_ROOTS), 1)


def other_covers(
    footing: Footing, ground: Ground, own: Ground, trees: Sequence[Nearby], show: Display, *, lasting: bool
) -> Iterator[Ground]:
    """The further grounds on which a footing is judged, if it stands on `ground`. `own` is the site's.

    Only a `lasting` load is there when a drought reaches a clay through its cover.
    """
    surface = ground.hydrology.surface
    at_edge = surface.cover == "sealed" and footing.edge_distance <= ground.active_depth
    opened = ground
    if at_edge and ground.hydrology.mode != "hydrostatic":
        beside = own.hydrology.surface
        if beside.cover == "sealed":  # a steady profile has no roots
            beside = Surface(cover="grass" if ground.hydrology.mode == "transient" else "bare")
        opened = _covered(ground, "at its edge", beside)
        yield replace(opened, derived="edge")
    roots = max(root_depth(trees), _through_topsoil(opened) if lasting else 0.0)
    shrinks = any(_shrinks(layer) for layer in ground.soil)
    if shrinks and ground.hydrology.mode == "transient" and roots > max(ground.root_depth, hydrology.GRASS.root_depth):
        rooted = _covered(
            ground, f"with roots to {show.quantity(roots, 'm', 1)}", _under_trees(surface, roots, ground.raised_by)
        )
        soil = tuple(_cracked_by_roots(layer, rooted) for layer in ground.soil)
        yield replace(rooted, derived="trees", soil=soil, hydrology=_drained(rooted), groundwater=_water(rooted))


def _shrinks(layer: Layer) -> bool:
    return bool(layer.shrink_swell_index or layer.modified_plasticity >= SHRINKABLE)


def _water(ground: Ground) -> WaterTable | Literal["free_drainage"] | None:
    """A tree that dries a clay draws its water table down, so the stated one is not counted on to keep it wet."""
    is_tree = ground.root_depth > _DROUGHT_ROOTS + ground.raised_by
    reached = any(_shrinks(ground.soil[index]) for index, _, _ in slices(ground.soil, 0.0, ground.root_cracks))
    return "free_drainage" if ground.groundwater and is_tree and reached else ground.groundwater


def _covered(ground: Ground, words: str, surface: Surface) -> Ground:
    options = ground.hydrology.model_copy(update={"surface": surface})
    return replace(ground, name=f"{ground.name} {words}", hydrology=options)


def _under_trees(surface: Surface, roots: float, fill: float) -> Surface:
    """A cover between grass and trees, by the depth of its `roots` [m] beneath any `fill`. A leak is left out."""
    grass = replace(hydrology.GRASS, winter_leaf_area=hydrology.GRASS.leaf_area)
    span = grass.root_depth, max(_ROOTS.values())
    keys = {
        key: float(np.interp(roots, span, [getattr(grass, key), getattr(hydrology.TREES, key)])) for key in _BLENDED
    }
    ponding = {"ponding": surface.ponding} if "ponding" in surface.model_fields_set else {}
    # They draw evenly, and on saturated soil too. Else a clay under a wet sand would never begin to dry.
    thirsty = {"root_depth": roots + fill, "root_distribution": "uniform", "aerated_suction": 0}
    return Surface.model_validate({"cover": "trees"} | keys | ponding | thirsty)


def _drained(ground: Ground) -> Hydrology:
    """With an outlet for any permeable layer, since water that perched there would be counted on to water the tree."""
    options = ground.hydrology
    if options.drain_distance or all((layer.saturated_conductivity or 0) < CRACKED for layer in ground.soil):
        return options
    return options.model_copy(update={"drain_distance": _OUTLET})


def _cracked_by_roots(layer: Layer, ground: Ground) -> Layer:
    """Roots crack any clay that shrinks, however it lay before they came.

    A plastic clay's fissures are not counted on to bring them groundwater, which would keep it from drying.
    """
    if not (layer.cracked_to or layer.modified_plasticity >= SHRINKABLE):
        return layer
    changes = {"crack_depth": max(layer.cracked_to, ground.root_cracks)}
    if (layer.plasticity_index or 0) >= PLASTIC and (layer.saturated_conductivity or 0) > INTACT:
        changes["conductivity"] = INTACT
    return layer.model_copy(update=changes)
