"""One footing's figures in the report of a study. `one` is that footing's part of the results."""

import textwrap
from itertools import cycle
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pipeline._envelope.words import key_name
from pipeline._messages.display import Display
from pipeline._report.check_table import check_name
from pipeline._report.plotting import BLACK, BLUE, COLOURS, GREY, ORANGE, VERMILION, new_figure, plain_log
from pipeline._site.site import Site

_LIMIT: dict[str, Any] = {"color": VERMILION, "linestyle": "--", "linewidth": 1}
_SATURATED: dict[str, Any] = {"color": BLACK, "linestyle": ":", "linewidth": 1.2}
_LOOKS = [(colour, line) for line in ("-", "-.", (0, (5, 1))) for colour in COLOURS if colour != VERMILION]
_MOST_KEYS = 10


def levels_figure(site: Site, one: xr.Dataset, show: Display) -> Figure:
    """Capacity and settlement against return period, with the years that they were fitted to."""
    figure, one = new_figure(3.4), _shown(one, show)
    left, right = figure.subplots(1, 2, sharex=True)
    longest = min(max(2 * one["return_period"].max().item(), 20), one["curve_period"].max().item())
    shown = one.isel(curve_period=slice(int(np.searchsorted(one["curve_period"], longest)) + 1))
    for axes, quantity, sign in ((left, "capacity", 1), (right, "settlement", -1)):
        for name, (colour, line) in zip(one["scenario"].values, cycle(_LOOKS), strict=False):
            periods, (level, lower, upper) = shown["curve_period"], shown[f"curve_{quantity}"].sel(scenario=name).values
            axes.plot(periods, level, color=colour, linestyle=line, label=_short(name) if sign > 0 else None)
            if name == one["scenario"].values[0]:
                axes.fill_between(periods, lower, upper, color=colour, alpha=0.15, linewidth=0)
            years = sign * one[f"annual_{quantity}"].values[one["case_scenario"].values == name]
            if any(each.name == name and each.storm for each in site.scenarios):
                years = years.reshape(-1, 2, years.shape[-1]).min(axis=1)
            worst_first = sign * np.sort(years[~np.isnan(years)])
            gringorten = (len(worst_first) + 0.12) / (np.arange(len(worst_first)) + 0.56)
            axes.plot(gringorten, worst_first, ".", color=colour, markersize=3, alpha=0.7)
        axes.set(xscale="log", xlim=(1, longest), xlabel="Return period (years)")
        plain_log(axes.xaxis)
    left.axhline(one["saturated_governing_capacity"].item(), label="saturated", **_SATURATED)
    left.axhline(site.design.factor_of_safety * one["pressure"].item(), label="design limit", **_LIMIT)
    if np.isfinite(saturated := one["saturated_settlement"].item()):
        right.axhline(saturated, **_SATURATED)
    right.axhline(show.value(1000 * site.design.allowable_settlement, "mm"), **_LIMIT)
    # The band of a very short record would flatten everything else.
    highest = max(one["annual_capacity"].max().item(), site.design.factor_of_safety * one["pressure"].item())
    if left.get_ylim()[1] > 1.5 * highest:
        left.set_ylim(0, 1.5 * highest)
    left.set(ylabel=show.head("Least capacity in a year", "kPa"))
    right.set(ylabel=show.head("Total settlement", "mm"), ylim=(0, None))
    _legend(figure, left)
    return figure


def intervals_figure(site: Site, one: xr.Dataset, show: Display) -> Figure:
    """Each scenario's capacity at the longest return period, and what its doubt comes from."""
    rarest, names = _shown(one, show).isel(return_period=-1), one["scenario"].values
    keys = min(one.sizes.get("parameter", 0), _MOST_KEYS)
    figure = new_figure(min(1.2 + 0.34 * max(len(names), keys, 2), 8))
    panels = figure.subplots(1, 2 if keys else 1, squeeze=False)[0]
    axes, rows = panels[0], np.arange(len(names))
    axes.hlines(rows, rarest["governing_capacity_lower"], rarest["governing_capacity_upper"], BLUE, linewidth=2.5)
    axes.plot(rarest["governing_capacity"], rows, "o", color=BLUE, markerfacecolor="white", label="with 90% interval")
    axes.axvline(rarest["saturated_governing_capacity"].item(), label="saturated", **_SATURATED)
    axes.axvline(site.design.factor_of_safety * rarest["pressure"].item(), label="design limit", **_LIMIT)
    axes.set_yticks(rows, [_short(name) for name in names])
    label = show.head(f"1-in-{rarest['return_period'].item():g}-year capacity", "kPa")
    axes.set(xlabel=label, ylim=(len(names) - 0.5, -0.5))
    if keys:
        shares = 100 * rarest["sensitivity"].sel(scenario=rarest["governing_scenario"].item())
        shares = shares.sortby(shares.max("response"), ascending=False)[:, :keys]
        for shift, colour, label, values in zip(
            (-0.2, 0.2), (BLUE, ORANGE), ("bearing", "settlement"), shares, strict=True
        ):
            panels[1].barh(np.arange(keys) + shift, values, 0.4, color=colour, label=label)
        words = [textwrap.fill(key_name(site, key), 24, max_lines=2) for key in shares["parameter"].values]
        panels[1].set_yticks(np.arange(keys), words)
        panels[1].set(xlabel="Spread explained (%)", xlim=(0, 100), ylim=(keys - 0.5, -0.5))
    _legend(figure, *panels)
    return figure


def widths_figure(site: Site, one: xr.Dataset, show: Display) -> Figure:
    """Each check's utilisation at the widths that were tried."""
    figure, one = new_figure(2.9), _shown(one, show)
    axes, used = figure.subplots(), one["trial_utilisation"].dropna("check", how="all")
    for label, values, (colour, line) in zip(used["check"].values, used.values, cycle(_LOOKS), strict=False):
        words = check_name(dict(zip(("name", "approach"), label.split(" ", 1), strict=False)))
        axes.plot(one["trial_width"], values, color=colour, linestyle=line, marker=".", label=_short(words, 28))
    axes.axhline(1, label="limit", **_LIMIT)
    drawn = next(footing.width for footing in site.footings if footing.name == one["footing"].item())
    axes.axvline(show.value(drawn, "m"), color=GREY, linewidth=0.8, label="as drawn")
    if np.isfinite(least := one["least_width"].values[-1]):
        axes.axvline(least, label="least width", **_SATURATED)
    axes.set(xlabel=show.head("Width", "m"), ylabel="Utilisation", ylim=(0, 1.6))
    _legend(figure, axes, columns=4)
    return figure


def _shown(one: xr.Dataset, show: Display) -> xr.Dataset:
    """In the reader's units."""
    return one.assign({name: show.value(each, each.attrs.get("units", "")) for name, each in one.items()})


def _legend(figure: Figure, *panels: Axes, columns: int = 5) -> None:
    # Artists are listed by hand, since matplotlib would drop a scenario whose name begins with an underscore.
    artists: list[Any] = [each for axes in panels for each in (*axes.lines, *axes.containers)]
    named = [each for each in artists if not str(each.get_label()).startswith("_child")]
    figure.legend(named, [f" {each.get_label()}" for each in named], loc="outside upper center", ncols=columns)


def _short(name: str, most: int = 20) -> str:
    return name if len(name) <= most else name[: most - 1] + "…"
