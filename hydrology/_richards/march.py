"""Time stepping through the rows of a forcing."""

import math
from typing import NamedTuple

import numpy as np

from hydrology._compile import compiled, inlined
from hydrology._richards.balance import Totals, accept, crack_room, record
from hydrology._richards.fallback import restore_bounds
from hydrology._richards.mesh import Limits, Mesh, base_of
from hydrology._richards.newton import solve_step
from hydrology._richards.physics import Drive, water_at
from hydrology._richards.sides import place_table
from hydrology._richards.terms import linearise
from hydrology._richards.vectors.lanes import extent
from hydrology._richards.vectors.memory import block_at, node_at
from hydrology._units import Array


class Control(NamedTuple):
    """What sets the time steps."""

    step_error: float  # the water that a step may misplace, times how far [m²]
    onset: float  # the water that a change in the weather may bring in its first step [m]
    longest: float  # [days]
    tolerance: float  # of Newton's method, as a share of a node's reach
    iterations: int = 3  # allowed per node, since the edge of saturation may move by one node in each


CONTROLS = {"standard": Control(1.5e-4, 5e-3, 1.0, 0.4), "fine": Control(1e-5, 5e-4, 0.25, 0.2)}


@inlined
def _moved(mesh: Mesh, share: float) -> int:
    """The number of blocks down to the last that is over this share of its reach from its linearisation."""
    for number in range(len(mesh.blocks) - 2, 0, -1):
        block = block_at(mesh.blocks, number)
        if extent(abs(block.change) > share * block.reach):
            return number + 1
    return 1


@inlined
def _restart(mesh: Mesh) -> int:
    """Try the heads of the state again. Returns the number of blocks, all of which need linearising."""
    for number in range(len(mesh.blocks) - 1):
        block = block_at(mesh.blocks, number)
        block.trial = block.head
    return len(mesh.blocks) - 1


@inlined
def _first_step(mesh: Mesh, drive: Drive, control: Control) -> float:
    """The longest step [days] with which a row's weather may set in."""
    top, net = node_at(mesh.blocks, 0, 0), drive.supply - drive.evaporation
    if net <= 0 and top.head <= mesh.limits.driest:
        return math.inf
    return float(control.onset / (mesh.sensitivity * abs(net - top.inflow) * (1.0 if net > 0 else 0.5) + 1e-12))


@inlined
def _cross_row(
    mesh: Mesh, drained: tuple[int, int], drive: Drive, duration: float, control: Control, wanted: float, totals: Totals
) -> float:
    """Step through one row, starting with a step of `wanted` days. Returns the step to try next."""
    mesh = _for_row(mesh, drained)
    left, failures, fall_back, step = duration, 0, False, 0.0
    wanted = min(wanted, _first_step(mesh, drive, control))
    stale = len(mesh.blocks) - 1 if abs(base_of(mesh).head - drive.base_head) > 1e-12 else 0
    while left > 0:
        # The shortest step grows with each failure, which bounds the work that a row can take.
        shortest = duration * min(1e-6 * (1 + failures**2), 0.01)
        if fall_back:
            tolerance, iterations = 0.0, 1
        else:
            tolerance, iterations = control.tolerance, control.iterations * max(mesh.size, 30)
            step = left / np.ceil(left / max(wanted, shortest))
        surface, settled = solve_step(mesh, drive, step, tolerance, iterations, stale)
        if not (settled or fall_back):
            stale = _restart(mesh)
            failures += 1
            wanted, fall_back = (step / 4, False) if wanted > shortest else (wanted, True)
            continue
        error = accept(mesh, drive, step, surface, totals)
        if fall_back:
            spilled, drawn = restore_bounds(mesh)
            stale = _restart(mesh)
            totals.runoff, totals.drainage = totals.runoff + spilled, totals.drainage - drawn
            totals.fallback_days += step
            totals.fallback_water += spilled + drawn
        else:
            ideal = step * math.sqrt(control.step_error / (error + 1e-30))
            wanted = min(max(ideal, 0.3 * step), 4 * max(wanted, step), control.longest)
            stale = _moved(mesh, control.tolerance / 4) if left > step else 0
        left, fall_back = left - step, False
    return wanted


@inlined
def _for_row(mesh: Mesh, drained: tuple[int, int]) -> Mesh:
    """The mesh with this range of blocks that drain, and with the room that its cracks have now."""
    old = mesh.limits
    limits = Limits(mesh.ponding + crack_room(mesh), old.driest, old.anaerobic, old.aerated, old.stressed, old.wilted)
    return Mesh(
        mesh.blocks, mesh.size, mesh.rooted, mesh.cells, limits, mesh.sensitivity,
        mesh.ponding, mesh.cracked, mesh.half_open, mesh.sideways, drained[0], drained[1],
    )  # fmt: skip


@compiled
def fill(mesh: Mesh) -> None:
    """Give each node the water that its head holds."""
    for number in range(len(mesh.blocks) - 1):
        block = block_at(mesh.blocks, number)
        block.water = water_at(mesh, block, block.head)


@compiled
def march(
    mesh: Mesh, drives: Array, duration: float, control: Control, wanted: float, heads: Array, totals: Totals
) -> tuple[int, float]:
    """Fill in `heads` and `totals`, row by row. Returns the number of rows done and the step to try next.

    `heads` has its rows end to end, and a block's room to spare after them, since blocks are written whole.
    """
    _restart(mesh)
    drained = place_table(mesh, drives[0, 3])
    for row in range(len(drives) + 1):
        # This serves both the last row's record and the next row's first step. It takes in every node, so that a row
        # depends on nothing but the state, and a run that is resumed goes on exactly.
        linearise(mesh, len(mesh.blocks) - 1, math.isnan(drives[0, 3]))
        if row:
            record(mesh, heads, (row - 1) * mesh.size, totals[row - 1])
            if not math.isfinite(totals[row - 1].water + totals[row - 1].drainage + wanted):
                return row - 1, wanted
        if row == len(drives):
            break
        drive = Drive(drives[row, 0], drives[row, 1], drives[row, 2], drives[row, 3])
        if row and abs(drive.base_head - drives[row - 1, 3]) > 0:
            drained = place_table(mesh, drive.base_head)
        wanted = _cross_row(mesh, drained, drive, duration, control, wanted, totals[row])
    return len(drives), wanted
