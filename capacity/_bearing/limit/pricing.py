"""The compiled sweeps over a record. Arrays are by node and then by row, so that neighbouring rows share a vector.

Every row goes through the same operations in the same order, whatever block it is in. A matrix product would not.
"""

import numpy as np

from capacity._compile import compiled
from capacity._ground.lookup import Singles
from capacity._units import WATER, Array

_TILE = 1024  # rows at a time, which stay in the processor's cache


@compiled
def resistance(
    cohesion: Singles, head: Singles, depth: Array, soil: Array, base: float, surcharge: Array, extra: float
) -> Singles:
    """The strength c + σ′v·tan φ at each node. `soil` holds by node the share of c, tan φ, and the unit weight.

    σ′v is `surcharge` at the depth `base`, which lies between the first two nodes. It grows by the unit weight, which
    is buoyant wherever the pore pressure is zero or more, and never passes σv − u. `extra` more surcharges are added.
    """
    nodes, rows = head.shape
    found = np.empty((nodes, rows), np.float32)
    stress, ceiling, added = surcharge.astype(np.float32), surcharge.astype(np.float32), np.empty(rows, np.float32)
    zero, water, part = np.float32(0), np.float32(WATER), np.float32((base - depth[0]) / (depth[1] - depth[0]))
    for row in range(rows):
        ceiling[row] += water * max(head[0, row] + part * (head[1, row] - head[0, row]), zero)
        added[row] = extra * surcharge[row]
    gained = 0.0
    for node in range(nodes):
        share, slope, weight = np.float32(soil[0, node]), np.float32(soil[1, node]), np.float32(soil[2, node])
        # The first node lies above the base, so its stress is carried back from there.
        step = np.float32(depth[node] - (base if node == 0 else depth[node - 1]))
        gained += float(weight * step)
        upper, lower, here = head[max(node - 1, 0)], head[max(node, 1)], head[node]
        c, out, total = cohesion[node], found[node], np.float32(gained)
        for row in range(rows):
            high, low = max(upper[row], lower[row]), min(upper[row], lower[row])
            wet = np.float32(1) if low >= 0 else max(high, zero) / (max(high, zero) - low)
            stress[row] += step * max(weight - water * wet, zero)
            acting = min(stress[row], max(ceiling[row] + total - water * max(here[row], zero), zero))
            out[row] = share * c[row] + slope * (acting + added[row])
    return found


@compiled
def shares(depth: Array, edges: Array) -> Array:
    """By cell and node, the weights that give the mean between `edges` of values that are linear between the nodes.

    The values go on so past the last node.
    """
    found, node, last = np.zeros((len(edges) - 1, len(depth))), 0, len(depth) - 2
    for cell in range(len(edges) - 1):
        top, bottom = edges[cell], edges[cell + 1]
        while True:
            low, high = max(top, depth[node]), bottom if node == last else min(bottom, depth[node + 1])
            if high > low:
                share = (high - low) / (bottom - top)
                part = ((low + high) / 2 - depth[node]) / (depth[node + 1] - depth[node])
                found[cell, node] += share * (1 - part)
                found[cell, node + 1] += share * part
            if node == last or depth[node + 1] >= bottom:
                break
            node += 1
    return found


@compiled
def summed(kernels: Singles, values: Singles) -> Singles:
    """The product of `kernels` by mechanism and node, and `values` by node and row."""
    found = np.zeros((len(kernels), values.shape[1]), np.float32)
    for start in range(0, values.shape[1], _TILE):
        for m in range(len(kernels)):
            out = found[m, start : start + _TILE]
            for node in range(len(values)):
                weight, value = kernels[m, node], values[node, start : start + _TILE]
                if weight != 0:
                    for row in range(len(out)):
                        out[row] += weight * value[row]
    return found


@compiled
def spread(values: Singles, centre: Singles, weights: Singles) -> Singles:
    """By row, the standard deviation over the nodes of `values` less `centre`, for `weights` that sum to one."""
    rows = values.shape[1]
    mean, square = np.zeros(rows, np.float32), np.zeros(rows, np.float32)
    for node in range(len(values)):
        weight, value, middle = weights[node], values[node], centre[node]
        if weight != 0:
            for row in range(rows):
                change = value[row] - middle
                mean[row] += weight * change
                square[row] += weight * change * change
    for row in range(rows):
        square[row] = np.sqrt(max(square[row] - mean[row] * mean[row], np.float32(0)))
    return square


@compiled
def least(loads: Singles, factors: Singles) -> Singles:
    """By row, the least of each mechanism's `loads` times its factor."""
    found = np.full(loads.shape[1], np.inf, np.float32)
    for m in range(len(loads)):
        factor, load = factors[m], loads[m]
        for row in range(len(found)):
            value = factor * load[row]
            found[row] = value if value < found[row] else found[row]
    return found
