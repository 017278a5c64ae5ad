"""Figures of a run through time."""

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, LinearSegmentedColormap
from matplotlib.figure import Figure

from capacity.internal import Array
from pipeline._messages.display import SI, Display
from pipeline._messages.wording import method_name
from pipeline._report.plotting import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    SKY,
    VERMILION,
    legend_above,
    new_figure,
)
from pipeline._site.grounds import Ground
from pipeline._site.site import Site

_COLUMNS = 1500  # more than the picture has pixels
_METHODS = (GREEN, ORANGE, PURPLE, SKY)
_WET_TO_DRY = LinearSegmentedColormap.from_list("wet to dry", ["#35709f", "#7dafdc", "#ececde", "#f4dea0", "#c9953c"])
_LEVELS = np.array([1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000])


def ground_figure(ground: Ground, results: xr.Dataset, show: Display = SI) -> Figure:
    """Rain, over suction by depth and time."""
    figure = new_figure(4.0)
    rain_axes, axes = figure.subplots(2, sharex=True, height_ratios=(1, 2.3))
    rain = results["precipitation"].to_series().resample("D").sum()
    if (step := results.attrs["step_days"]) > 1:
        rain = (results["precipitation"].to_series() / step).resample("D").mean().ffill()
    # One broken line, since a bar for each of thousands of days is slow to draw.
    bars, width = np.outer(show.value(rain, "mm"), (0, 1, np.nan)).ravel(), np.clip(300 / len(rain), 0.5, 4)
    rain_axes.plot(rain.index.repeat(3), bars, color=BLUE, linewidth=width, solid_capstyle="butt")
    filled = results["weather_filled"].to_series().resample("D").max()
    if filled.any():
        days = filled.index[filled > 0]
        rain_axes.plot(days, np.zeros(len(days)), "|", color=VERMILION, clip_on=False, label="filled gap")
        legend_above(rain_axes)
    rain_axes.set(ylabel=show.head("Rain", "mm/day"), ylim=(0, None))

    times, suction = results.indexes["time"], results["suction"].to_numpy()
    starts = np.arange(0, len(times), -(-len(times) // _COLUMNS))
    wettest = show.value(np.minimum.reduceat(suction, starts), "kPa")
    edges = times[starts].append(times[-1:] + pd.Timedelta(days=results.attrs["step_days"]))
    depth = show.value(results["depth"].to_numpy(), "m")
    steps = _LEVELS / (50 if show.us else 1)
    levels = np.append(0, steps[: max(3, np.searchsorted(steps, np.percentile(wettest, 97)) + 1)])
    mesh = axes.pcolormesh(
        edges,
        np.concatenate([depth[:1], (depth[1:] + depth[:-1]) / 2, depth[-1:]]),
        wettest.T,
        cmap=_WET_TO_DRY,
        norm=BoundaryNorm(levels, 256, extend="max"),
    )
    for layer in ground.soil[:-1]:
        axes.axhline(show.value(layer.bottom, "m"), color=BLACK, linewidth=0.7, linestyle="--")
    axes.set(ylabel=show.head("Depth", "m"), ylim=(depth[-1], 0), xlim=(edges[0], edges[-1]))
    axes.grid(False)
    figure.colorbar(mesh, ax=axes, label=show.head("Suction", "kPa"), ticks=levels, format="{x:g}", pad=0.01)
    return figure


def footing_figure(site: Site, results: xr.Dataset, show: Display) -> Figure:
    """One footing's capacities against its load, over the parts of its movement."""
    figure = new_figure(4.6)
    capacity, movement = figure.subplots(2, sharex=True, height_ratios=(1.6, 1))
    _capacity(capacity, site, results, show)
    _movement(movement, site, results, show)
    movement.margins(x=0)
    return figure


def movement_parts(results: xr.Dataset) -> dict[str, Array]:
    """The parts [mm] that add up to the total settlement in each row. They are NaN once the footing has failed."""
    counted, rows = results["loaded"].to_numpy() > 0, np.arange(results.sizes["time"])
    names = {"elastic": "profile", "consolidation": "consolidation", "collapse on wetting": "collapse"}
    parts = {words: np.where(counted, results[f"{name}_settlement"], 0.0) for words, name in names.items()}
    sunk = np.sum(list(parts.values()), axis=0)
    deepest = np.maximum.accumulate(np.where(sunk >= np.maximum.accumulate(sunk), rows, 0))
    parts = {words: values[deepest] for words, values in parts.items()}
    total = results["total_settlement"].to_numpy()
    standing = np.isfinite(total)
    if "shrink_swell" in results:
        parts["shrinking and swelling"] = (np.where(standing, total, np.nan) - sunk[deepest]).round(6).clip(0)
    return {words: np.where(standing, values, np.nan) for words, values in parts.items() if values[standing].any()}


def _line(axes: Axes, times: pd.Index, values: Array, color: str, label: str) -> None:
    marker = "o" if len(values) < 3 else None
    axes.plot(times, values, color=color, label=label, marker=marker, lw=0.6 if len(values) > 2000 else 1.1)


def _capacity(axes: Axes, site: Site, results: xr.Dataset, show: Display) -> None:
    times = results.indexes["time"]
    methods = results["saturated_capacity"].dropna("capacity_method").indexes["capacity_method"]
    governing = results["governing_capacity"].to_numpy()
    lowest = np.fmin(
        results["bearing_capacity"].min("capacity_method").to_numpy(), results["profile_capacity"].to_numpy()
    )
    held = not np.allclose(governing, lowest, rtol=0.01)
    for index, method in enumerate(methods):
        values = show.value(results["bearing_capacity"].sel(capacity_method=method).to_numpy(), "kPa")
        name = f"{method_name(method)} as published" if held else method_name(method)
        _line(axes, times, values, _METHODS[index % len(_METHODS)], name)
    if site.capacity.profile:
        _line(axes, times, show.value(results["profile_capacity"].to_numpy(), "kPa"), BLUE, method_name("profile"))
    if held:
        _line(axes, times, show.value(governing, "kPa"), BLACK, "what governs")
    pressure, required = show.value(float(results["pressure"]), "kPa"), site.design.factor_of_safety
    saturated = show.value(float(results["saturated_governing_capacity"]), "kPa")
    axes.axhline(saturated, color=GREY, linestyle="--", label="saturated")
    axes.axhline(required * pressure, color=VERMILION, linestyle="-.", label=f"{required:g} × pressure")
    axes.axhline(pressure, color=BLACK, linestyle=":", label="pressure")
    axes.set(ylabel=show.head("Bearing capacity", "kPa"), ylim=(0, None))
    legend_above(axes, 4 if held else 6)


def _movement(axes: Axes, site: Site, results: xr.Dataset, show: Display) -> None:
    times, parts = results.indexes["time"], movement_parts(results)
    shown = np.unique(np.linspace(0, len(times) - 1, _COLUMNS).astype(int))
    if parts:
        stacked = [show.value(values[shown], "mm") for values in parts.values()]
        axes.stackplot(times[shown], stacked, labels=list(parts), colors=(SKY, GREEN, PURPLE, ORANGE))
    if results["potential_heave"].any():
        _line(axes, times, -show.value(results["potential_heave"].to_numpy(), "mm"), GREY, "heave if wetted")
    allowed = show.value(1000 * site.design.allowable_settlement, "mm")
    axes.axhline(allowed, color=VERMILION, linestyle="-.", label="allowable")
    if (failed := np.isinf(results["total_settlement"].to_numpy())).any():
        axes.axvspan(times[failed][0], times[-1], color="#f0c4a4", zorder=0, label="failed")
    low, high = axes.get_ylim()
    axes.set(ylabel=show.head("Settlement", "mm"), ylim=(1.1 * high, low if results["potential_heave"].any() else 0))
    legend_above(axes, 4)
