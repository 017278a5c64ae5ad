"""A ground's layers, and a site's choices, as the `capacity` package takes them."""

from dataclasses import replace
from typing import Any

import capacity
import hydrology
from capacity.internal import APPROACHES, Partial
from pipeline._site.grounds import Ground
from pipeline._site.site import Site
from pipeline._site.soil import Layer
from pipeline._site.strength import Bilinear, Strength


def soils(ground: Ground) -> list[capacity.Soil]:
    """The layers, from the top down."""
    ratio = ground.hydrology.wetting_ratio
    return [_soil(layer, curve, ratio) for layer, curve in zip(ground.soil, ground.curves, strict=True)]


def _soil(layer: Layer, curve: hydrology.Retention, wetting_ratio: float) -> capacity.Soil:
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
    return capacity.Soil(name=layer.name, bottom=layer.bottom, retention=curve, **keys)


def _bilinear(given: Bilinear) -> capacity.Bilinear:
    wet, dry = ((side.a, side.b, side.suction_friction_angle) for side in (given.wet, given.dry or given.wet))
    return capacity.Bilinear(given.plastic_limit_suction, wet, dry)


def options(site: Site, saturation: float | None = None) -> capacity.Options:
    """The `capacity` section and the design approaches. A `saturation` is used in place of the curves'."""
    named = site.design.approaches
    if named is None:
        named = tuple(APPROACHES) if site.capacity.factors == "eurocode7" else ()
    words = tuple(each for each in named if isinstance(each, str))
    own = (Partial(**each.model_dump()) for each in named if not isinstance(each, str))
    approaches: tuple[str | Partial, ...] = (*(name for name in APPROACHES if name.startswith(words)), *own)
    chosen = capacity.Options(**dict(site.capacity), approaches=approaches, load_duration=site.design.load_duration)
    return chosen if saturation is None else replace(chosen, saturation=saturation)
