"""A ground's layers, and a site's choices, as the `capacity` package takes them."""

from typing import Any

import capacity
import hydrology
from capacity.internal import APPROACHES, SHRINKABLE, Partial, estimated_index
from pipeline._site.grounds import Ground
from pipeline._site.site import Site
from pipeline._site.soil import PLASTIC, Layer
from pipeline._site.strength import Bilinear, Strength


def soils(ground: Ground) -> list[capacity.Soil]:
    """The layers, from the top down."""
    return [_soil(layer, curve, ground) for layer, curve in zip(ground.soil, ground.curves, strict=True)]


def _soil(layer: Layer, curve: hydrology.Retention, ground: Ground) -> capacity.Soil:
    wetting_ratio = ground.hydrology.wetting_ratio
    air_entry, residual = (given and given / wetting_ratio for given in (layer.air_entry, layer.residual_suction))
    if air_entry is None or residual is None:
        own_entry, own_residual = hydrology.suction_limits(curve)
        # A value that the user gives outranks one read from the curve.
        air_entry = min(own_entry, residual or own_entry) if air_entry is None else air_entry
        residual = max(own_residual, air_entry) if residual is None else residual
    keys: dict[str, Any] = {key: getattr(layer, key) for key in Strength.model_fields} | {
        "air_entry": air_entry,
        "conductivity": layer.conductivity,
        "residual_suction": residual,
        "plasticity_index": layer.plasticity_index or 0.0,
        "bilinear": layer.bilinear and _bilinear(layer.bilinear),
    }
    if layer.shrink_swell_index is None and _moves_enough(layer, ground):
        # Beside a tree a lean clay counts as the most plastic of NHBC's lowest class.
        plasticity = max(layer.modified_plasticity, PLASTIC if ground.has_trees else 0.0)
        keys |= {"shrink_swell_index": estimated_index(plasticity), "index_is_estimated": True}
    return capacity.Soil(
        name=layer.name, bottom=layer.bottom, retention=curve, active_depth=ground.active_depth, **keys
    )


def _moves_enough(layer: Layer, ground: Ground) -> bool:
    """A lean clay shrinks enough to matter only where trees dry it."""
    return (layer.plasticity_index or 0) >= PLASTIC or (ground.has_trees and layer.modified_plasticity >= SHRINKABLE)


def _bilinear(given: Bilinear) -> capacity.Bilinear:
    wet, dry = ((side.a, side.b, side.suction_friction_angle) for side in (given.wet, given.dry or given.wet))
    return capacity.Bilinear(given.plastic_limit_suction, wet, dry)


def options(site: Site) -> capacity.Options:
    """The `capacity` section and the design approaches."""
    named = site.design.approaches
    if named is None:
        named = tuple(APPROACHES) if site.capacity.factors == "eurocode7" else ()
    words = tuple(each for each in named if isinstance(each, str))
    own = (Partial(**each.model_dump()) for each in named if not isinstance(each, str))
    approaches: tuple[str | Partial, ...] = (*(name for name in APPROACHES if name.startswith(words)), *own)
    return capacity.Options(**dict(site.capacity), approaches=approaches, load_duration=site.design.load_duration)
