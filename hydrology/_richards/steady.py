"""Steady profiles: Darcy's law, integrated upward from the water table with the transient solver's flux."""

import math

import numpy as np

from hydrology._compile import compiled, inlined
from hydrology._richards.mesh import Mesh
from hydrology._richards.physics import face_flux, reported
from hydrology._richards.tables import DRIEST, Cells, Table, cell_at, conduction_in
from hydrology._richards.vectors.lanes import WIDTH
from hydrology._richards.vectors.memory import node_at
from hydrology._units import Array

LEAST_FLUX = math.log(1e-70)  # m/day; soil that cannot carry this much is at rest


@inlined
def _head_above(cells: Cells, table: Table, spacing: float, below: float, flux: float, guess: float) -> float:
    """The head that drives a downward flux to the one below: Newton's method, kept within a bracket."""
    rest = below - spacing
    if flux == 0:
        return rest
    low, high = (rest, max(below, 0.0) + spacing * flux / cells[table[0]].conductivity) if flux > 0 else (DRIEST, rest)
    head, conduction = min(max(guess, low), high), conduction_in(cell_at(cells, table, below), below)
    for _ in range(100):
        cell = cell_at(cells, table, head)
        at_rest = conduction_in(cell_at(cells, table, head + spacing), head + spacing)
        found, rise, _ = face_flux(conduction_in(cell, head), cell.slope, at_rest, conduction)
        low, high = (low, head) if found > flux else (head, high)
        newton = head + (flux - found) / rise
        if abs(found - flux) <= 1e-6 * abs(flux) or high - low <= 1e-12 * abs(head):
            return float(min(max(newton, low), high))
        head = newton if low < newton < high else math.sinh((math.asinh(low) + math.asinh(high)) / 2)
    return float(head)


@inlined
def _cross(cells: Cells, table: Table, spacing: float, below: float, flux: float, slope: float) -> float:
    """The head at the top of a cell. Within a spacing of saturation the flux is of first order, so it takes parts."""
    parts = math.ceil(max(min(64.0, spacing / (abs(below) + 1e-12), abs(slope) * spacing / 1e-6), 1.0))
    for _ in range(parts):
        below = _head_above(cells, table, spacing / parts, below, flux, below - slope * spacing / parts)
    return below


@inlined
def _integrate(mesh: Mesh, depth: Array, water_table: float, flux: float, heads: Array) -> float:
    """Fill in the profile under a downward flux. Returns a margin [m], negative if the surface passes its limit.

    Under infiltration the margin is the head to spare. Under evaporation it is the height through which
    the flux could still rise, which varies far more smoothly with the flux than the surface's head does.
    """
    cells, driest = mesh.cells, mesh.limits.driest
    below, level, slope, margin = 0.0, water_table, 1.0, 0.0
    for i in range(len(depth) - 1, -1, -1):
        node = node_at(mesh.blocks, i // WIDTH, i % WIDTH)
        spacing, table = level - depth[i], (node.face_table, node.face_entry)
        if spacing < 1e-9:
            heads[i] = below - spacing
            continue
        heads[i] = head = _cross(cells, table, spacing, below, flux / node.cracks, slope)
        if flux < 0 and (i == 0 or head < driest):
            last, height = (below, level) if head < driest else (head, 0.0)
            spare = conduction_in(cell_at(cells, table, last), last)[1]
            spare -= conduction_in(cell_at(cells, table, driest), driest)[1]
            margin = spare * node.cracks / -flux - height
            if head < driest:
                return float(min(margin, -1e-12))
        below, level, slope = head, depth[i], (below - head) / spacing
    if flux > 0:
        return float(mesh.ponding - heads[0] + 1e-12) if water_table > 0 else -1.0
    return margin


@inlined
def _limit(mesh: Mesh, depth: Array, water_table: float, flux: float, guess: float, heads: Array) -> float:
    """The most of a flux that the soil can carry, and its profile: secants on its logarithm, within a bracket."""
    low, high = LEAST_FLUX, math.log(abs(flux))
    x = math.log(abs(guess)) if 0 < abs(guess) < abs(flux) else high - 1
    last_x = last_margin = math.nan
    for iteration in range(100):
        margin = _integrate(mesh, depth, water_table, math.copysign(math.exp(x), flux), heads)
        low, high = (x, high) if margin >= 0 else (low, x)
        if 0 <= margin < 2e-8 or high - low < 1e-9:
            break
        secant = (
            x - (margin - 1e-8) * (x - last_x) / (margin - last_margin) if iteration else x + 0.01 * np.sign(margin)
        )
        last_x, last_margin = x, margin
        x = secant if low < secant < high and iteration < 30 else max((low + high) / 2, high - 1.0 - iteration)
    carried = math.copysign(math.exp(low), flux) if low > LEAST_FLUX else 0.0
    _integrate(mesh, depth, water_table, carried, heads)
    if flux < 0:
        heads[0] = min(heads[0], mesh.limits.driest)
    return carried


@compiled
def profiles(mesh: Mesh, depth: Array, water_table: Array, flux: Array) -> tuple[Array, Array]:
    """Heads by row and node, and the downward flux that each row carries. The nodes must reach the table."""
    heads, carried = np.empty((len(flux), len(depth))), flux.copy()
    limited = np.full(2, -1)  # the last row that met the limit of evaporation, and of infiltration
    for row in range(len(flux)):
        side = int(flux[row] > 0)
        known = limited[side]
        guess = carried[known] if known >= 0 else 0.0
        if known >= 0 and water_table[known] == water_table[row] and abs(flux[row]) > abs(guess):
            carried[row] = guess
            for i in range(len(depth)):
                heads[row, i] = heads[known, i]
        elif _integrate(mesh, depth, water_table[row], flux[row], heads[row]) < 0:
            carried[row], limited[side] = _limit(mesh, depth, water_table[row], flux[row], guess, heads[row]), row
        for i in range(len(depth)):
            heads[row, i] = reported(heads[row, i])
    return heads, carried
