"""The report's part on shrinkable clay: each footing's movement beside the others', and how deep the drying reaches."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle

from capacity.internal import WATER, Array, Placed, Quantity, Words, heads_by_node
from pipeline._messages.display import Display
from pipeline._messages.wording import shortened
from pipeline._model.clay import as2870, nhbc, suction_change_depth
from pipeline._model.simulate import Assessed
from pipeline._report.plotting import BLACK, COLOURS, GREEN, GREY, VERMILION, embed, legend_above, new_figure
from pipeline._site.grounds import OWN

_MOST = 6  # footings are drawn
_FELT = 0.001  # m of movement, under which there is nothing to draw
_SAND = "#e8c07d"
_DRIEST = 1500.0  # kPa


def clay_part(assessed: Assessed, show: Display) -> dict[str, Any] | None:
    """The figures and the table, if any footing stands on a clay that moves or that the codes speak of."""
    rows = list(_rows(assessed, show))
    moving = sorted((each for each in assessed.footings.values() if _swing(each) >= _FELT), key=_swing, reverse=True)
    if not (moving or any(_swing(each) or _heave(each) for each in assessed.footings.values())):
        return None
    drawn = moving if len(moving) <= _MOST else [moving[round(at)] for at in np.linspace(0, len(moving) - 1, _MOST)]
    lengths = [show.head(words, "m") for words in ("Founded at", "NHBC's depth")]
    movements = [show.head(words, "mm") for words in ("Shrinks and swells", "Heave if wetted", "AS 2870's ys")]
    soils = [soil for each in assessed.footings.values() for soil in each.softest.record.layers]
    return {
        "heads": ["Footing", *lengths, *movements, "Class"],
        "rows": rows,
        "movement": embed(movement_figure(assessed, drawn, show)) if drawn else None,
        "reach": embed(reach_figure(assessed, drawn, show)) if drawn else None,
        "some": len(drawn) < len(moving),
        "estimated": any(soil.index_is_estimated for soil in soils),
    }


def _swing(footing: Placed) -> float:
    moved = footing.softest.movement.shrink_swell
    return 0.0 if moved is None else float(np.ptp(moved))


def _heave(footing: Placed) -> float:
    return max(float(each.movement.potential_heave.max()) for each in footing.grounds.values())


def _rows(assessed: Assessed, show: Display) -> Iterator[list[str]]:
    project, reach = assessed.project, suction_change_depth(assessed.inputs[OWN].weather.table)
    for planned in project.footings:
        placed, least, code = assessed.footings[planned.name], nhbc(project, planned), as2870(project, planned, reach)
        is_followed = placed.softest.movement.shrink_swell is not None
        if is_followed or least:
            yield [
                planned.name,
                show.figure(planned.footing.depth, "m", 2),
                show.figure(least, "m", 2) if least else "–",
                *(
                    show.figure(1000 * each, "mm", 0) if is_followed else "–"
                    for each in (_swing(placed), _heave(placed))
                ),
                show.figure(1000 * code.movement, "mm", 0) if code else "–",
                code.site_class if code else "–",
            ]


def codes_finding(assessed: Assessed, name: str) -> Iterator[str]:
    """What the codes would say of a footing whose clay moves."""
    project, placed = assessed.project, assessed.footings[name]
    if _swing(placed) < _FELT:
        return
    planned = next(each for each in project.footings if each.name == name)
    if any(soil.index_is_estimated for soil in placed.softest.record.layers):
        yield "The clay's shrink–swell index is an estimate from its plasticity."
    if least := nhbc(project, planned):
        yield Words("NHBC would found it at {depth}.", depth=Quantity(least, "m", 2))
    if code := as2870(project, planned, suction_change_depth(assessed.inputs[OWN].weather.table)):
        words = "By AS 2870 the surface moves {movement} with no tree, which is class {name}."
        yield Words(words, movement=Quantity(1000 * code.movement, "mm", 0), name=code.site_class)


def movement_figure(assessed: Assessed, footings: Sequence[Placed], show: Display) -> Figure:
    """How far each base lies below the highest that it has stood."""
    figure, times = new_figure(2.8), assessed.dataset.indexes["time"]
    axes = figure.subplots()
    every = max(round(1 / assessed.verdict.step_days), 1)
    for footing, colour in zip(footings, COLOURS, strict=False):
        moved = footing.softest.movement.shrink_swell
        assert moved is not None
        sunk = show.value(1000 * (moved - moved.min()), "mm")
        axes.plot(times[::every], sunk[::every], color=colour, label=shortened(footing.name, 18).lstrip("_"))
    axes.set(ylabel=show.head("Shrinkage", "mm"), ylim=(axes.get_ylim()[1], 0))
    axes.margins(x=0)
    legend_above(axes, _MOST)
    return figure


def reach_figure(assessed: Assessed, footings: Sequence[Placed], show: Display) -> Figure:
    """Side by side, each footing in its ground: the range of suction by depth, the roots and NHBC's depth."""
    project, figure = assessed.project, new_figure(3.3)
    planned = {each.name: each for each in project.footings}
    grounds = [project.grounds[footing.softest_ground] for footing in footings]
    deepest = max(*(each.active_depth + 2 for each in grounds), *(each.softest.footing.depth + 1 for each in footings))
    panels, scale = figure.subplots(1, len(footings), sharey=True, squeeze=False)[0], show.value(1.0, "m")
    for axes, footing, ground in zip(panels, footings, grounds, strict=True):
        depths = np.linspace(0, min(deepest, ground.soil[-1].bottom), 80)
        suction = (-WATER * heads_by_node(footing.softest.record.profile, depths)).clip(0, _DRIEST)
        _suctions(axes, scale * depths, show.value(suction, "kPa"), show)
        across = axes.get_yaxis_transform()
        base = scale * footing.softest.footing.depth
        axes.add_patch(
            Rectangle((0.86, 0), 0.1, base, transform=across, facecolor="#bbbbbb", edgecolor=BLACK, zorder=3)
        )
        if ground.root_depth:
            axes.axhline(scale * ground.root_depth, color=GREEN, linewidth=1.5)
        if least := nhbc(project, planned[footing.name]):
            axes.axhline(scale * least, color=VERMILION, linestyle="--")
        axes.set_title(shortened(footing.name, 18))
    panels[0].set(ylabel=show.head("Depth", "m"), ylim=(scale * deepest, 0))
    figure.supxlabel(show.head("Suction", "kPa"), size="medium")
    keys = [
        Patch(color=_SAND, label="wettest to driest"),
        Line2D([], [], color=GREY, label="median"),
        Line2D([], [], color=GREEN, linewidth=1.5, label="deepest roots"),
        Line2D([], [], color=VERMILION, linestyle="--", label="NHBC's depth"),
        Patch(facecolor="#bbbbbb", edgecolor=BLACK, label="the footing"),
    ]
    figure.legend(handles=keys, loc="outside upper center", ncols=len(keys))
    return figure


def _suctions(axes: Axes, depths: Array, suction: Array, show: Display) -> None:
    axes.fill_betweenx(depths, suction.min(axis=1), suction.max(axis=1), color=_SAND, linewidth=0)
    axes.plot(np.median(suction, axis=1), depths, color=GREY)
    axes.set_xlim(0, 1.25 * show.value(_DRIEST, "kPa"))
    axes.locator_params(axis="x", nbins=3)
