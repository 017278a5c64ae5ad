"""A section through the holes: their strata, blow counts, cones and water, side by side along the site's long axis."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from pipeline._ground.draft import is_usable
from pipeline._ground.estimate.description import Nature, nature
from pipeline._ground.estimate.layers import NATURAL
from pipeline._ground.estimate.slices import slices
from pipeline._ground.log import Hole, Investigation
from pipeline._messages.errors import InputError
from pipeline._report.plotting import BLACK, BLUE, GREY, VERMILION, new_figure, save, style
from pipeline._system.files import make_folder

# Each has a hatch as well as a colour, for printing in black.
_LOOKS = {
    "made ground": ("#d9d9d9", "xxx"),
    "topsoil": ("#8fb573", "\\\\\\"),
    "peat": ("#6b4a2f", "|||"),
    "clay": ("#b9a0c9", "---"),
    "silt": ("#bcd8c4", "-.."),
    "sand": ("#f5df8e", "..."),
    "gravel": ("#e8ae68", "oo"),
    "rock": ("#9db7cf", "++"),
    "unknown": ("#ffffff", ""),
}
_IN_A_ROW, _MOST = 14, 140  # holes
_DEEPEST = 25.0  # m, of each hole that is drawn
_COLUMN = 0.3  # of the space that each hole has
_FULL_CONE = 20_000.0  # kPa, at which a cone's trace fills the rest of that space


class _Post(NamedTuple):
    """A hole, how far along the line it is and how far off it [m], and the height of its top."""

    hole: Hole
    along: float | None
    off: float
    top: float


@style()
def save_section(found: Investigation, chosen: Sequence[Hole], path: Path) -> None:
    """Through the `chosen` holes, or else through all. Many are drawn in several rows."""
    holes = [hole for hole in chosen or found.holes.values() if is_usable(hole)]
    if not 0 < len(holes) <= _MOST:
        problem = f"a section takes 1 to {_MOST} holes that describe the ground, and there are {len(holes)}"
        raise InputError(found.file, None, problem, "Name them, with --hole for each")
    if path.suffix.lower() not in (".png", ".pdf", ".svg"):
        raise InputError(path, None, "this is not the name of a picture", "End it with .png, .pdf or .svg")
    by_level = all(hole.surface is not None for hole in holes)
    posts = _in_line(holes, by_level)
    count = math.ceil(len(posts) / _IN_A_ROW)
    size = math.ceil(len(posts) / count)
    figure = new_figure(0.8 + 3.4 * count)
    drawn: set[str] = set()
    for row, axes in enumerate(figure.subplots(count, 1, squeeze=False)[:, 0]):
        drawn |= _row(axes, posts[row * size : (row + 1) * size], by_level)
    figure.suptitle(f"Section through {found.file.name}", x=0.01, ha="left", fontsize=9.5)
    keys: list[Patch | Line2D] = [
        Patch(facecolor=colour, hatch=hatch, edgecolor=GREY, label=name)
        for name, (colour, hatch) in _LOOKS.items()
        if name in drawn
    ]
    keys.append(Line2D([], [], color=BLUE, marker="v", linestyle="", label="highest water"))
    if "made ground" in drawn:
        keys.append(Line2D([], [], color=VERMILION, linestyle="--", label="top of natural ground"))
    if any(hole.cone for hole in holes):
        keys.append(Line2D([], [], color=BLACK, linewidth=0.6, label="qc, to 20 MPa"))
    if any(hole.spt for hole in holes):
        keys.append(Line2D([], [], color=BLACK, marker="_", linestyle="", label="SPT N; R is a refusal"))
    figure.legend(handles=keys, loc="outside lower center", ncols=5, fontsize=7)
    make_folder(path.parent)
    save(figure, path)


def _in_line(holes: Sequence[Hole], by_level: bool) -> list[_Post]:
    """In order along the line that fits their places best. Those with no place follow."""
    placed = [hole for hole in holes if hole.place]
    tops = {hole.id: (hole.surface or 0.0) if by_level else 0.0 for hole in holes}
    posts = []
    if placed:
        points = np.array([hole.place for hole in placed])
        points -= points.mean(axis=0)
        east, north = np.linalg.eigh(points.T @ points)[1][:, -1]
        east, north = (east, north) if (east, north) > (0, 0) else (-east, -north)
        along, off = points @ [east, north], points @ [-north, east]
        posts = [_Post(hole, a - along.min(), b, tops[hole.id]) for hole, a, b in zip(placed, along, off, strict=True)]
        posts.sort(key=lambda post: post.along or 0.0)
    return posts + [_Post(hole, None, 0.0, tops[hole.id]) for hole in holes if not hole.place]


def _row(axes: Axes, posts: Sequence[_Post], by_level: bool) -> set[str]:
    """To scale, unless the holes would then overlap. Gives the kinds of ground that it drew."""
    along = np.array([math.nan if post.along is None else post.along for post in posts])
    space = float(np.diff(along).min()) if len(posts) > 1 else math.nan
    to_scale = space > np.ptp(along) / (_IN_A_ROW + 2)
    places = along if to_scale else np.arange(len(posts), dtype=float)
    space = min(space, np.ptp(along) / 5) if to_scale else 1.0
    drawn, naturals = set[str](), []
    for post, x in zip(posts, places.tolist(), strict=True):
        beds = _beds(post.hole)
        drawn |= {_kind(kind) for *_, kind in beds}
        naturals.append(next((post.top - top for top, _, kind in beds if kind.origin in NATURAL), math.nan))
        _column(axes, post, beds, x, space)
    axes.plot(places, [post.top for post in posts], color=GREY, linewidth=0.8, zorder=1)
    if "made ground" in drawn:
        axes.plot(places, naturals, color=VERMILION, linestyle="--", linewidth=0.9, zorder=1)
    labels = [
        post.hole.id[-14:] + ("" if post.along is None else f"\n{post.along:.0f} ({round(post.off):+d})")
        for post in posts
    ]
    axes.set_xticks(places, labels, fontsize=6.5, rotation=90 if len(posts) > 9 else 0)
    spare = max(6 - len(posts), 0) / 2 * space if not to_scale else 0.0
    axes.set_xlim(places[0] - 0.5 * space - spare, places[-1] + 0.8 * space + spare)
    if np.isfinite(along).any():
        axes.set_xlabel("Distance along the line (and off it), m" + ("" if to_scale else "; holes evenly spaced"))
    axes.set_ylabel("Level, m" if by_level else "Depth, m")
    if not by_level:
        axes.yaxis.set_major_formatter(lambda value, _: f"{abs(value):g}")
    axes.grid(visible=False, axis="x")
    return drawn


def _beds(hole: Hole) -> list[tuple[float, float, Nature]]:
    """As logged, or as the cone shows them."""
    if hole.strata:
        beds = [(each.top, each.base, nature(each.description, made=each.made)) for each in hole.strata]
    else:
        bands = slices(hole, min(hole.depth, _DEEPEST), hole.water or 0.0)
        beds = [(band.top, band.bottom, band.nature) for band in bands]
    joined: list[tuple[float, float, Nature]] = []
    for top, base, kind in beds:
        if top >= _DEEPEST:
            break
        if joined and joined[-1][1] == top and _kind(joined[-1][2]) == _kind(kind):
            top = joined.pop()[0]
        joined.append((top, min(base, _DEEPEST), kind))
    return joined


def _kind(kind: Nature) -> str:
    name = kind.origin or kind.soil
    return name if name in _LOOKS else "unknown"


def _column(axes: Axes, post: _Post, beds: Sequence[tuple[float, float, Nature]], x: float, space: float) -> None:
    hole, width = post.hole, _COLUMN * space
    for top, base, kind in beds:
        colour, hatch = _LOOKS[_kind(kind)]
        axes.bar(x, base - top, width, post.top - base, color=colour, hatch=hatch, edgecolor=GREY, linewidth=0.4)
    axes.use_sticky_edges = False
    last = -math.inf
    for depth, n, _ in hole.spt:
        if last + min(hole.depth, _DEEPEST) / 30 <= depth < _DEEPEST:
            axes.text(x + 0.6 * width, post.top - depth, "R" if n is None else f"{n:.0f}", fontsize=5.5, va="top")
            last = depth
    if cone := hole.cone:
        rows = cone.depth <= _DEEPEST
        trace = width / 2 + (space - 1.2 * width) * np.clip(cone.qc[rows] / _FULL_CONE, 0, 1)
        axes.plot(x + trace, post.top - cone.depth[rows], color=BLACK, linewidth=0.6)
    if hole.water is not None and hole.water <= _DEEPEST:
        axes.plot(x - 0.8 * width, post.top - hole.water, marker="v", color=BLUE, markersize=4)
