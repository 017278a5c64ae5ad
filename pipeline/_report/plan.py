"""The plan of a site: its footings to scale and coloured by verdict, with its holes and its trees."""

from collections.abc import Mapping
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, Patch, Rectangle

from capacity.internal import WORST_FIRST, Status, Verdict
from pipeline._messages.display import Display
from pipeline._report.plotting import BLACK, GREEN, ORANGE, VERMILION, WIDTH, embed, new_figure
from pipeline._site.footings import Footing
from pipeline._site.site import Site

# Hatching tells the verdicts apart on a page that is printed in grey.
_LOOKS: dict[Status, tuple[str, str]] = {"fail": (VERMILION, "xxxx"), "unproven": (ORANGE, "////"), "pass": (GREEN, "")}
_STRIP = 4.0  # m of a strip are drawn
_MOST_NAMED = 60  # footings: more names would hide the plan


def plan_image(site: Site, verdicts: Mapping[str, Verdict], show: Display) -> str | None:
    """The plan for a page's `parts.plan`, if there is one."""
    figure = plan_figure(site, {name: verdict.status for name, verdict in verdicts.items()}, show)
    return None if figure is None else embed(figure)


def plan_figure(site: Site, statuses: Mapping[str, Status], show: Display) -> Figure | None:
    """The footings that have a place, at the sizes that the `site` gives them. None if no footing has one."""
    places = {each.name: (each.x, each.y) for each in site.footings if each.x is not None and each.y is not None}
    if not places:
        return None
    figure, scale = new_figure(WIDTH), show.value(1.0, "m")
    axes = figure.subplots()
    for footing in (each for each in site.footings if each.name in places):
        x, y = (scale * each for each in places[footing.name])
        outline = _outline(footing, x, y, scale)
        outline.set(**_look(statuses[footing.name]))
        axes.add_patch(outline)
        if len(places) <= _MOST_NAMED:
            axes.annotate(footing.name, (0.5, 1), (0, 2), outline, "offset points", ha="center", va="bottom", size=7)
    shown = {statuses[name] for name in places}
    keys: list[Patch | Line2D] = [Patch(label=status, **_look(status)) for status in WORST_FIRST if status in shown]
    holes = [(name, each.x, each.y) for name, each in site.grounds.items() if each.x is not None and each.y is not None]
    keys += _marked(axes, holes, scale, label="hole", marker="P", color=BLACK)
    trees = [(tree.label, tree.x, tree.y) for tree in site.trees]
    keys += _marked(axes, trees, scale, label="tree", marker="*", color=GREEN)
    axes.set(aspect="equal", adjustable="datalim", xlabel=show.head("x", "m"), ylabel=show.head("y", "m"))
    axes.ticklabel_format(style="plain")
    axes.margins(0.08)
    axes.autoscale_view()
    figure.set_figheight(min(max(1 + WIDTH * axes.dataLim.height / axes.dataLim.width, 2.6), WIDTH))
    figure.legend(handles=keys, loc="outside upper center", ncols=len(keys))
    return figure


def _look(status: Status) -> dict[str, Any]:
    colour, hatch = _LOOKS[status]
    return {"facecolor": colour, "hatch": hatch, "edgecolor": BLACK}


def _outline(footing: Footing, x: float, y: float, scale: float) -> Patch:
    width = scale * footing.width
    if footing.shape == "circle":
        return Circle((x, y), width / 2, linewidth=0.5)
    length = scale * (_STRIP if footing.shape == "strip" else footing.length or footing.width)
    corner = x - width / 2, y - length / 2
    return Rectangle(corner, width, length, angle=footing.direction, rotation_point="center", linewidth=0.5)


def _marked(
    axes: Axes, points: list[tuple[str, float, float]], scale: float, *, label: str, marker: str, color: str
) -> list[Line2D]:
    """Draw named points, and give their key for the legend if there are any."""
    if not points:
        return []
    for name, x, y in points:
        axes.annotate(name, (scale * x, scale * y), (5, -9), textcoords="offset points", size=7, style="italic")
    xs, ys = [scale * x for _, x, _ in points], [scale * y for _, _, y in points]
    return axes.plot(xs, ys, linestyle="", marker=marker, markersize=9, color=color, label=label)
