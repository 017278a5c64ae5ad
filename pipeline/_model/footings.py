"""From a site to what the `capacity` package takes, and from that package's flags to the site's."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

import capacity
import hydrology
from capacity.internal import APPROACHES, FINE, Array, Partial, Record
from pipeline._messages.flags import Flag
from pipeline._messages.wording import listed
from pipeline._model.column import curves
from pipeline._model.estimates import estimate_flags
from pipeline._site.site import Site
from pipeline._site.soil import Layer
from pipeline._site.strength import Bilinear, Strength


def soils(site: Site) -> list[capacity.Soil]:
    """The layers, from the top down."""
    ratio = site.hydrology.wetting_ratio
    return [_soil(layer, curve, ratio) for layer, curve in zip(site.soil, curves(site), strict=True)]


def _soil(layer: Layer, curve: hydrology.Retention, wetting_ratio: float) -> capacity.Soil:
    air_entry, residual = (given and given / wetting_ratio for given in (layer.air_entry, layer.residual_suction))
    if air_entry is None or residual is None:
        own_entry, own_residual = hydrology.suction_limits(curve)
        # A value that the user gives outranks one read from the curve.
        air_entry = min(own_entry, residual or own_entry) if air_entry is None else air_entry
        residual = max(own_residual, air_entry) if residual is None else residual
    keys: dict[str, Any] = {key: getattr(layer, key) for key in Strength.model_fields} | {
        "air_entry": air_entry,
        "conductivity": layer.saturated_conductivity,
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


def record(site: Site, depth: Array, head: Array, times: "pd.Index[pd.Timestamp]") -> Record:
    """The site's ground with the pressure `head` [m] at each of the `times` and each `depth` [m]."""
    months = site.design.months
    counted = None if months is None else np.isin(pd.DatetimeIndex(times).month, months)
    first_year = int(times.searchsorted(times[0] + pd.Timedelta(days=365)))
    return Record.of(soils(site), depth, head, options(site), counted, first_year)


def site_flags(site: Site) -> Iterator[Flag]:
    """The doubts that hold for every footing at every time."""
    yield from site._flags
    yield from estimate_flags(site)
    if borrowed := [f"soil.{index}" for index, layer in enumerate(site.soil) if layer.texture and not layer.retention]:
        yield Flag(
            "texture_curve",
            f"The retention curve of {listed(borrowed)} is a texture class's: that of a farm soil, whose air entry "
            "is far below a compacted or natural clay's. Measure the site's own.",
        )
    for index, layer in enumerate(site.soil):
        if layer.residual_suction is None and (layer.air_entry or 0) >= hydrology.suction_limits(layer.curve)[1]:
            yield Flag(
                "air_entry_past_residual",
                f"The air entry of soil.{index} is past its curve's residual suction, so the curve does not describe "
                "this soil, and MESA has no middle branch. Give its own `retention`.",
            )
        if "clay" in (layer.texture or "") and (layer.plasticity_index or 0) < FINE:
            yield Flag(
                "plasticity_low_for_texture",
                f"soil.{index} is a {layer.texture} with a plasticity index under {FINE:g}; too low an index "
                "overstates strength and stiffness many times.",
            )
    if not site.capacity.profile:
        yield Flag(
            "published_methods_alone",
            "With `capacity.profile: false` the capacity is by the published methods alone, which can be three times "
            "too high behind a wetting front.",
        )
    if any(isinstance(each, str) for each in options(site).approaches) and site.capacity.factors != "eurocode7":
        yield Flag(
            "design_with_other_factors",
            f"The Eurocode 7 design values use the `{site.capacity.factors}` factors, not those of its Annex D "
            "(`factors: eurocode7`).",
        )


def footing_flags(name: str, result: capacity.Assessment) -> Iterator[Flag]:
    """One footing's doubts, each with its share of the rows."""
    for method, raised in ((None, result.flags), *result.method_flags.items()):
        for flag, rows in raised.items():
            message = capacity.FLAGS[flag]
            if method and flag == "lower_layer_governs":
                lower = np.unique(result.layer[method][rows])
                message = f"{message.rstrip('.')}: {' or '.join(f'soil.{index}' for index in lower)}."
            yield Flag(flag, message, name, method, float(np.count_nonzero(rows) / len(rows)))
