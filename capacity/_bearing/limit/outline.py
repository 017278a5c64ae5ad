"""The shape of a mechanism, in few enough numbers to keep with it and to draw. Lengths are in widths."""

import numpy as np

from capacity._bearing.limit.mesh import Motion, halved
from capacity._units import Array

MOVING, WEDGE = 14, 6  # points on each line
_STILL, _RIGID = 0.2, 0.2  # of the footing's speed


def outline(flow: Motion, circle: bool) -> Array:
    """Points (x, z) from the axis outward: under the soil that moves, then under the wedge that sinks with the base."""
    x, z = (halved(halved(edges))[1::2] for edges in (flow.x, flow.z))
    # Around a circle the same flow of soil is spread ever more thinly, so its speed is taken per ring.
    speed = np.hypot(flow.outward, flow.downward) * (np.maximum(2 * x, 1)[:, None] if circle else 1)
    floor = np.array([_crossing(z, np.maximum.accumulate(column[::-1])[::-1], _STILL) for column in speed])
    end = min(int(np.flatnonzero(floor).max(initial=0)) + 1, len(x) - 1)
    across, down = np.append(0, x[: end + 1]), np.concatenate([floor[:1], floor[:end], [0]])
    along = np.append(0, np.cumsum(np.hypot(np.diff(across), np.diff(down))))
    moving = [np.interp(np.linspace(0, along[-1], MOVING), along, each) for each in (across, down)]

    lag, under = np.hypot(flow.outward, flow.downward - 1)[x < 0.5], np.linspace(0, 0.5, WEDGE)
    tip = [_crossing(z, -np.maximum.accumulate(column), -_RIGID) for column in lag]
    wedge = [under, np.interp(under, x[x < 0.5], tip, right=0)]
    return np.hstack([moving, wedge]).T


def _crossing(z: Array, falling: Array, level: float) -> float:
    """The depth at which values fall to a `level`, or zero if they start below it."""
    return float(np.interp(-level, -falling, z, left=0))
