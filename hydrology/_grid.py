"""Where the nodes go. The grid depends on the column alone."""

from functools import lru_cache

import numpy as np

from hydrology._column import Column
from hydrology._cracks import cracked_layers
from hydrology._retention import Retention
from hydrology._units import WATER_WEIGHT, Array

# Each spacing is a least value [m] and its growth with distance. The closest of them applies.
AT_SURFACE = (0.0001, 0.35)  # an evaporating surface dries to the suction limit within a millimetre
AT_EDGE = (0.007, 0.3)  # of a layer, or of the roots
IN_LAYER = (0.015, 0.04)  # growing with depth
AMONG_ROOTS = 0.6  # of that, where rain meets soil that roots have dried
IN_CRACKED, ON_CRACKED = 1.5, 0.003  # in place of that share, and of the least at the surface: cracks blur every front
SCALES = {"standard": 1.0, "fine": 0.35}


@lru_cache(maxsize=64)
def _front_scale(curve: Retention) -> float:
    """1 for a loam or finer, down to about 0.3 for soil that drains so abruptly that its fronts are sharp."""
    head = np.geomspace(0.01, 10, 60)
    steepest = np.max(-np.diff(curve.effective_saturation(WATER_WEIGHT * head)) / np.diff(head))
    return float(1 / (0.7 + 0.3 * np.clip(steepest, 1, 10)))


def make_grid(column: Column) -> Array:
    """Depths [m] of the nodes, with one on the surface, on each interface and on the base."""
    return _grid(column, SCALES[column.resolution]).copy()


@lru_cache(maxsize=4)
def _grid(column: Column, scale: float) -> Array:
    nodes, top, plants = [np.zeros(1)], 0.0, column.surface.vegetation
    edges = [layer.bottom for layer in column.layers[:-1]] + ([plants.root_depth] if plants else [])
    for layer, cracked in zip(column.layers, cracked_layers(column), strict=True):
        z = top + (layer.bottom - top) * (1 - np.cos(np.linspace(0, np.pi, 800))) / 2
        spacing = _front_scale(layer.retention) * (IN_LAYER[0] + IN_LAYER[1] * z)
        if cracked:
            spacing *= IN_CRACKED
        elif plants:
            spacing[z < plants.root_depth] *= AMONG_ROOTS
        spacing = np.minimum(spacing, (ON_CRACKED if cracked else AT_SURFACE[0]) + AT_SURFACE[1] * z)
        for edge in edges:
            spacing = np.minimum(spacing, AT_EDGE[0] + AT_EDGE[1] * np.abs(z - edge))
        spacing *= scale
        cells = np.append(0.0, np.cumsum(2 * np.diff(z) / (spacing[1:] + spacing[:-1])))
        inside = np.linspace(0, cells[-1], max(int(np.ceil(cells[-1])), 2) + 1)[1:-1]
        nodes.append(np.append(np.interp(inside, cells, z), layer.bottom))
        top = layer.bottom
    return np.concatenate(nodes)
