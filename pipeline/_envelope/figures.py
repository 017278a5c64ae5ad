"""One footing's figures in the report of a study. `own` is that footing's part of the results."""

import textwrap
from itertools import cycle
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pipeline._envelope.words import Account, key_name
from pipeline._messages.display import Display
from pipeline._messages.wording import shortened
from pipeline._report.plotting import BLACK, BLUE, COLOURS, GREY, ORANGE, VERMILION, new_figure, plain_log
from pipeline._report.verdict import title
from pipeline._site.site import Site

_LIMIT: dict[str, Any] = {"color": VERMILION, "linestyle": "--", "linewidth": 1}
_SATURATED: dict[str, Any] = {"color": BLACK, "linestyle": ":", "linewidth": 1.2}
_LOOKS = [(colour, line) for line in ("-", "-.", (0, (5, 1))) for colour in COLOURS if colour != VERMILION]
_MOST_KEYS = 10


def levels_figure(site: Site, own: xr.Dataset, show: Display) -> Figure:
    """Capacity and settlement against return period, with the years that they were fitted to."""
    figure, own = new_figure(3.4), _shown(own, show)
    left, right = figure.subplots(1, 2, sharex=True)
    longest = min(max(2 * own["return_period"].max().item(), 20), own["curve_period"].max().item())
    shown = own.isel(curve_period=slice(int(np.searchsorted(own["curve_period"], longest)) + 1))
    for axes, quantity, sign in ((left, "capacity", 1), (right, "settlement", -1)):
        for name, (colour, line) in zip(own["scenario"].values, cycle(_LOOKS), strict=False):
            periods, (level, lower, upper) = shown["curve_period"], shown[f"curve_{quantity}"].sel(scenario=name).values
            axes.plot(periods, level, color=colour, linestyle=line, label=shortened(name, 20) if sign > 0 else None)
            if name == own["scenario"].values[0]:
                axes.fill_between(periods, lower, upper, color=colour, alpha=0.15, linewidth=0)
            years = sign * own[f"annual_{quantity}"].values[own["case_scenario"].values == name]
            if any(each.name == name and each.storm for each in site.scenarios):
                years = years.reshape(-1, 2, years.shape[-1]).min(axis=1)
            worst_first = sign * np.sort(years[~np.isnan(years)])
            gringorten = (len(worst_first) + 0.12) / (np.arange(len(worst_first)) + 0.56)
            axes.plot(gringorten, worst_first, ".", color=colour, markersize=3, alpha=0.7)
        axes.set(xscale="log", xlim=(1, longest), xlabel="Return period (years)")
        plain_log(axes.xaxis)
    left.axhline(own["saturated_governing_capacity"].item(), label="saturated", **_SATURATED)
    left.axhline(site.design.factor_of_safety * own["pressure"].item(), label="design limit", **_LIMIT)
    if np.isfinite(saturated := own["saturated_settlement"].item()):
        right.axhline(saturated, **_SATURATED)
    right.axhline(show.value(1000 * site.design.allowable_settlement, "mm"), **_LIMIT)
    # The band of a very short record would flatten everything else.
    highest = max(own["annual_capacity"].max().item(), site.design.factor_of_safety * own["pressure"].item())
    if left.get_ylim()[1] > 1.5 * highest:
        left.set_ylim(0, 1.5 * highest)
    left.set(ylabel=show.head("Least capacity in a year", "kPa"))
    right.set(ylabel=show.head("Total settlement", "mm"), ylim=(0, None))
    _legend(figure, left)
    return figure


def intervals_figure(site: Site, own: xr.Dataset, show: Display) -> Figure:
    """Each scenario's capacity at the longest return period, and what its doubt comes from."""
    rarest, names = _shown(own, show).isel(return_period=-1), own["scenario"].values
    keys = min(own.sizes.get("parameter", 0), _MOST_KEYS)
    figure = new_figure(min(1.2 + 0.34 * max(len(names), keys, 2), 8))
    panels = figure.subplots(1, 2 if keys else 1, squeeze=False)[0]
    axes, rows = panels[0], np.arange(len(names))
    axes.hlines(rows, rarest["governing_capacity_lower"], rarest["governing_capacity_upper"], BLUE, linewidth=2.5)
    axes.plot(rarest["governing_capacity"], rows, "o", color=BLUE, markerfacecolor="white", label="with 90% interval")
    axes.axvline(rarest["saturated_governing_capacity"].item(), label="saturated", **_SATURATED)
    axes.axvline(site.design.factor_of_safety * rarest["pressure"].item(), label="design limit", **_LIMIT)
    axes.set_yticks(rows, [shortened(name, 20) for name in names])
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


def sizes_figure(account: Account, own: xr.Dataset) -> Figure:
    """Each check's utilisation at the sizes that were tried."""
    site, show, name, kind = account.site, account.show, own["footing"].item(), account.site.design.size
    figure, own = new_figure(2.9), _shown(own, show)
    axes, used = figure.subplots(), own["trial_utilisation"].dropna("check", how="all")
    checks = [*account.as_drawn[name].checks, *account.rows[name].rare.verdict.checks]
    titles = {check.label: title(check) for check in checks}
    for label, values, (colour, line) in zip(used["check"].values, used.values, cycle(_LOOKS), strict=False):
        words = shortened(titles.get(label, label.replace("_", " ")), 28)
        axes.plot(own[f"trial_{kind}"], values, color=colour, linestyle=line, marker=".", label=words)
    axes.axhline(1, label="limit", **_LIMIT)
    footing = next(each for each in site.footings if each.name == name)
    drawn = site.platform.thickness if site.platform and kind == "platform" else getattr(footing, kind)
    axes.axvline(show.value(drawn, "m"), color=GREY, linewidth=0.8, label="as drawn")
    if np.isfinite(least := own[f"least_{kind}"].values[-1]):
        axes.axvline(least, label=f"least {kind}", **_SATURATED)
    axes.set(xlabel=show.head(account.sought.capitalize(), "m"), ylabel="Utilisation", ylim=(0, 1.6))
    _legend(figure, axes, columns=4)
    return figure


def _shown(own: xr.Dataset, show: Display) -> xr.Dataset:
    """In the reader's units."""
    return own.assign({name: show.value(each, each.attrs.get("units", "")) for name, each in own.items()})


def _legend(figure: Figure, *panels: Axes, columns: int = 5) -> None:
    # Artists are listed by hand, since matplotlib would drop a scenario whose name begins with an underscore.
    artists: list[Any] = [each for axes in panels for each in (*axes.lines, *axes.containers)]
    named = [each for each in artists if not str(each.get_label()).startswith("_child")]
    figure.legend(named, [f" {each.get_label()}" for each in named], loc="outside upper center", ncols=columns)
