"""Every footing of a site through a record of suction: its results, its verdict and its flags."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
import xarray as xr

from capacity.internal import Array, Behaviour, assessment, checks_of, layer_name, slices
from pipeline._messages.flags import Flag
from pipeline._model.footings import footing_flags, record, site_flags
from pipeline._model.measured import wetter_than_modelled
from pipeline._model.variables import footing_variables
from pipeline._model.verdicts import as_data, criteria, exceeded, verdicts
from pipeline._site.site import Site

_THINNEST_ZONE = {"standard": 0.8, "fine": 0.25}  # m; docs/evidence/verification.md has the errors of thinner ones
_SHED, _PARCHED = 0.3, 100.0  # the share of the rain that runs off, and the kPa that no winter of two years gets under


def assess(site: Site, ground: xr.Dataset, doubts: Sequence[Flag] = ()) -> tuple[xr.Dataset, list[Flag]]:
    """The footing variables for `ground`'s `pressure_head`, with the attribute `verdicts`, and the flags on them.

    `doubts` are the flags on the inputs, some of which bar a pass.
    """
    depth, head = ground["depth"].values, ground["pressure_head"].transpose("time", "depth").values
    times, names = ground.indexes["time"], [each.name for each in site.footings]
    step = (times[1] - times[0]) / pd.Timedelta(days=1) if len(times) > 1 else 1.0
    shared, flags = record(site, depth, head, times), list(site_flags(site))
    footings = [Behaviour(shared, each.build()) for each in site.footings]
    wet = pass_saturated(site, footings)
    if any(flag.name == "short_record" for flag in doubts):
        flags += where_suction_counts(site, wet, _missing_seasons(site, pd.DatetimeIndex(times)))
    flags += where_suction_counts(site, wet, wetter_than_modelled(site, depth, head))
    results, found = [assessment(one) for one in footings], verdicts(site, footings, [*doubts, *flags])
    dataset = footing_variables(names, footings, results, found, ground["time"])
    data = [as_data(each, times, step) | {"passes_saturated": holds} for each, holds in zip(found, wet, strict=True)]
    dataset.attrs["verdicts"] = json.dumps(dict(zip(names, data, strict=True)))
    flags += [flag for name, result in zip(names, results, strict=True) for flag in footing_flags(name, result)]
    return dataset, [
        *flags,
        *ground_flags(site, ground, step),
        *exceeded(site, footings, found),
    ]


def ground_flags(site: Site, ground: xr.Dataset, step: float) -> list[Flag]:
    """The doubts on whether the flow, in rows of `step` days, shows the ground that the footings will meet."""
    return [*_unresolved(site, ground["depth"].values), *_cracking(site, ground, step)]


def pass_saturated(site: Site, footings: Sequence[Behaviour]) -> list[bool]:
    """Whether each footing's own checks all hold with the water table at the surface."""
    return [all(check.passes for check in checks_of(one.saturated, criteria(site))) for one in footings]


def where_suction_counts(site: Site, saturated: Sequence[bool], flags: Iterable[Flag]) -> list[Flag]:
    """Each flag, for every footing that would not pass in saturated ground."""
    names = [footing.name for footing, holds in zip(site.footings, saturated, strict=True) if not holds]
    return [replace(flag, footing=name) for flag in flags for name in names]


def _missing_seasons(site: Site, times: pd.DatetimeIndex) -> Iterator[Flag]:
    if set(site.design.months or range(1, 13)) - set(times.month):
        message = (
            "It relies on suction, and the weather does not cover every month in which it is loaded. Give a longer "
            "record, or the `design.months` of temporary works."
        )
        yield Flag("season_missing", message)


def _cracking(site: Site, ground: xr.Dataset, step: float) -> Iterator[Flag]:
    if "runoff" not in ground or site.hydrology.surface.cover == "sealed" or ground.sizes["time"] * step < 730:
        return
    shed = float(ground["runoff"].values.sum() / max(ground["precipitation"].values.sum(), 1e-9))
    depth, rows = ground["depth"].values, round(730 / step)
    for index, top, bottom in slices(site.soil, 0.0, 2.0) if shed > _SHED else ():
        suction = ground["suction"].values[:, (depth >= top) & (depth <= bottom)]
        wettest = pd.DataFrame(suction).rolling(rows).min().max(axis=None)
        if (site.soil[index].plasticity_index or 0) >= 15 and wettest > _PARCHED:
            message = (
                f"The clay of {layer_name(site.soil, index)} is so tight that {shed:.0%} of the rain runs off, and it "
                "stays dry for years. Real clay cracks and lets that rain in, so the ground may be far wetter and "
                "weaker than shown. Give the `conductivity` of the cracked ground, often 1e-7 m/s or more."
            )
            yield Flag("clay_would_crack", message)
            return


def _unresolved(site: Site, depth: Array) -> Iterator[Flag]:
    if site.hydrology.mode != "transient":
        return
    message = "The influence zone is too thin for the grid to follow a wetting front, so single days may be off."
    if site.hydrology.resolution == "standard":
        message += " Compare with `resolution: fine`."
    for footing in site.footings:
        below, zone = depth - footing.depth, site.capacity.influence_depth * footing.width
        if zone < _THINNEST_ZONE[site.hydrology.resolution] or np.count_nonzero((below >= 0) & (below <= zone)) < 3:
            yield Flag("zone_unresolved", message, footing.name)
