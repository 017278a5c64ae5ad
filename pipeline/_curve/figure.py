"""Each curve beside the closed form's, and next to it the yielded ground or the net of slip lines."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import LineCollection
from matplotlib.colors import LogNorm
from matplotlib.patches import Patch, Rectangle
from matplotlib.ticker import MaxNLocator
from matplotlib.tri import Triangulation

from capacity.internal import Response, geometry
from pipeline._curve.result import Curve
from pipeline._messages.display import SI, Display
from pipeline._report.plotting import BLACK, BLUE, GREY, SKY, VERMILION, new_figure, save, style

_NAMES = {"elastic": "closed form", "fe": "finite elements", "slipline": "slip lines"}


@style()
def draw(curves: Sequence[Curve], solver: str, path: Path, show: Display = SI) -> None:
    """Write a figure with a row for each curve."""
    figure = new_figure(2.9 * len(curves))
    widths = [1.0] if solver == "elastic" else [1.0, 1.3]
    rows = figure.subplots(len(curves), len(widths), squeeze=False, width_ratios=widths)
    for curve, axes in zip(curves, rows, strict=True):
        _curves(axes[0], curve, _NAMES[solver], show)
        if curve.response:
            _yielded(axes[1], curve, curve.response)
        elif curve.net:
            _net(axes[1], curve)
        _in_units(axes[0].xaxis, "Gross pressure", "kPa", show)
        _in_units(axes[0].yaxis, "Settlement", "mm", show)
        for section in axes[1:]:
            _in_units(section.xaxis, "From the centre", "m", show)
            _in_units(section.yaxis, "Depth", "m", show)
    save(figure, path)


def _in_units(axis: Axis, words: str, unit: str, show: Display) -> None:
    """Label an axis that is drawn in an SI `unit`, with round ticks in the reader's."""
    low, high = sorted(show.value(axis.get_view_interval(), unit))
    ticks = [tick for tick in MaxNLocator(6, steps=[1, 2, 5]).tick_values(low, high) if low <= tick <= high]
    axis.set_ticks(np.divide(ticks, show.value(1.0, unit)), [f"{tick + 0.0:g}" for tick in ticks])
    axis.set_label_text(show.head(words, unit))


def _curves(axes: Axes, curve: Curve, solver: str, show: Display) -> None:
    problem, end = curve.problem, max(curve.settlement[-1], (curve.closed or curve).settlement[-1])
    label = f"{solver}, {show.quantity(curve.capacity, 'kPa', 0)}" + ("" if curve.plateau else " and NO PLATEAU")
    axes.plot(curve.pressure, 1000 * curve.settlement, ".-" if curve.response else "-", ms=3, color=BLUE, label=label)
    if closed := curve.closed:
        pressure, settlement = np.append(closed.pressure, closed.capacity), np.append(closed.settlement, end)
        label = f"closed form, {show.quantity(closed.capacity, 'kPa', 0)}"
        axes.plot(pressure, 1000 * settlement, "--", color=BLACK, label=label)
    load = problem.behaviour.case.pressure
    axes.axvline(load, color=VERMILION, linestyle=":", label=f"load, {show.quantity(load, 'kPa', 0)}")
    axes.set(xlim=(0, None), ylim=(1000 * end or 1, 0))
    axes.set_title(f"{problem.title[:30]}, {curve.method}, {show.words(problem.state.label)}")
    axes.legend(loc="lower left", frameon=True, edgecolor="none")


def _yielded(axes: Axes, curve: Curve, response: Response) -> None:
    shape = geometry(curve.problem.behaviour.case.footing)
    points = Triangulation(response.x, response.depth)
    axes.tricontourf(points, response.yielded.astype(float), [0.5, 1.5], colors=SKY, alpha=0.35)
    levels = np.geomspace(0.1, 100, 10)
    shearing = np.clip(response.shearing, 1e-3, 99)
    shades = axes.tricontourf(points, shearing, levels, norm=LogNorm(0.05, 100), cmap="Oranges")
    bar = axes.figure.colorbar(
        shades, ax=axes, location="bottom", shrink=0.7, aspect=35, ticks=levels[::3], format="{x:g}"
    )
    bar.set_label("Plastic shear strain per width of settlement")
    bar.minorticks_off()
    right = max(1.15 * response.x[response.mechanism].max(initial=0.0), 2 * shape.width)
    bottom = max(
        1.3 * response.depth[response.mechanism].max(initial=0.0), shape.depth + 1.2 * shape.width, right / 2.2
    )
    axes.legend(handles=[Patch(color=SKY, alpha=0.35, label="at yield")], loc="lower right")
    _ground(axes, curve, shape.width, max(right, 1.5 * bottom), bottom)
    axes.set_title("Yielded zone of the " + ("circle" if shape.circular else "strip"))


def _net(axes: Axes, curve: Curve) -> None:
    width, depth = curve.problem.footing.effective[0], curve.problem.footing.depth
    lines = [line * width + (0, depth) for line in curve.net]
    axes.add_collection(LineCollection(lines, colors=BLUE, linewidths=0.5))
    right, bottom = np.vstack(lines).max(axis=0)
    _ground(axes, curve, width, 1.05 * right, max(depth + 1.2 * (bottom - depth), right / 2.5))
    axes.set_title("Slip lines of the strip")


def _ground(axes: Axes, curve: Curve, width: float, right: float, bottom: float) -> None:
    """Half of the footing, the surface and the interfaces."""
    top, depth = -0.08 * bottom, curve.problem.footing.depth
    axes.add_patch(Rectangle((0, top), width / 2, depth - top, color=GREY, linewidth=0, zorder=3))
    axes.axhline(0, color=BLACK, linewidth=0.8)
    for layer in curve.problem.layers[:-1]:
        axes.axhline(layer.bottom, color=BLACK, linewidth=0.6, linestyle="--")
    axes.set(xlim=(0, right), ylim=(bottom, top), aspect="equal")
    axes.grid(visible=False)
