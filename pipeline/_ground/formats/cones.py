"""A cone's readings, from any format. A void stays a void: no reading is interpolated."""

from collections.abc import Mapping

import numpy as np

from hydrology.internal import Array
from pipeline._ground.log import DEEPEST, Cone, Hole, Investigation
from pipeline._messages.errors import InputError

AGAIN = "Mend it, or ask for the file again"
_HARDEST = 2e5  # kPa, which no cone reaches
_CODES = (99_900, 99_990, 99_999)  # kPa: a logger's nines in MPa, which would pass for the densest sand
_RAKING = 0.98  # of its length: a push that ends no deeper than this is placed by its corrected depth


def add_cone(
    found: Investigation, hole: Hole, readings: Mapping[str, Array], predrilled: float = 0.0, area: float | None = None
) -> None:
    """Give a hole its cone, or more of it. `area` is the cone's net area ratio.

    `readings` has any of `length` and `depth` [m], `qc`, `qt`, `fs` and `u2` [kPa] and the friction `ratio` [%], with
    NaN for a void.
    """
    void = np.full(max(map(len, readings.values()), default=0), np.nan)
    length, depth, qc, qt, fs, u2, ratio = (
        readings.get(key, void) for key in ("length", "depth", "qc", "qt", "fs", "u2", "ratio")
    )
    length, depth = np.abs(length), np.abs(depth)
    both = np.isfinite(length + depth)
    if both.any() and depth[both].max() < _RAKING * length[both].max() and depth[both].max() > length[both].max() / 2:
        found.note("The cone leaned, so its readings are placed by their corrected depth", hole=hole.id)
    elif np.isfinite(length).any():
        depth = length
    qc = qc if np.isfinite(qc).any() else qt
    kept = (depth <= DEEPEST) & (qc > -900) & (qc < _HARDEST) & ~np.isin(qc.round(), _CODES)
    if not kept.all():
        found.note(f"Rows with no depth or no cone resistance are left out: {np.count_nonzero(~kept)}", hole=hole.id)
    if not kept.any():
        return
    water = np.where(np.abs(u2) < 1e4, u2, 0.0) * (1 - area if area and 0.3 < area <= 1 else 0.0)
    qt = np.where(np.abs(qt - qc) < 1e4, qt, qc + water)
    fs = np.where((fs > -90) & (fs < 1e4), fs, np.where((ratio >= 0) & (ratio < 100), ratio / 100 * qc, np.nan))
    columns = np.array([depth, qc, qt, fs])[:, kept]
    if earlier := hole.cone:
        columns = np.hstack([[earlier.depth, earlier.qc, earlier.qt, earlier.friction], columns])
    depth, qc, qt, fs = columns[:, np.argsort(columns[0], kind="stable")]
    hole.cone = Cone(depth, qc, qt, fs, predrilled)
    if predrilled:
        found.note(f"The top {predrilled:g} m was dug or drilled, so readings there give no soil", hole=hole.id)
    if qc.max() <= 0:
        found.note("No cone resistance is above zero, so the cone was dead and tells nothing", hole=hole.id)


def require_cone(found: Investigation) -> Investigation:
    """The same, unless it has no cone."""
    if not any(hole.cone for hole in found.holes.values()):
        raise InputError(found.file, None, "no row has both a depth and a cone resistance", AGAIN)
    return found
