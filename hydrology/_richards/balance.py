"""The water balance of a step and of a row.

A step is accepted with the water that its last linear solution leaves in each node, so that water is conserved
however loosely Newton's method has converged. The little by which that differs from the curve at the accepted
head is carried into the next step, and never accumulates.
"""

from typing import Any

import numpy as np

from hydrology._compile import inlined
from hydrology._richards.mesh import Mesh, base_of
from hydrology._richards.newton import DRY, NO_EVAPORATION, PONDED
from hydrology._richards.physics import Drive, pond, reported
from hydrology._richards.sides import side_flow
from hydrology._richards.system import surface_equation
from hydrology._richards.vectors.lanes import WIDTH, Lanes, from_above, from_below, lane, pack, where
from hydrology._richards.vectors.memory import block_at, node_at, put
from hydrology._units import Array

# What is kept of a row, in metres of water.
TOTALS = np.dtype(
    [
        ("evaporation", float),
        ("transpiration", float),
        ("runoff", float),
        ("drainage", float),
        ("water", float),  # in the soil at its end, above the residual
        ("pond", float),
        ("fallback_days", float),
        ("fallback_water", float),  # that the fall-back had to push out of the column or draw into it
    ],
    align=True,
)
Totals = Any

_HAIRLINE = 1e-4  # m; some room is always left, so that water in the cracks stays on the books as they close


@inlined
def _total(lanes: Lanes) -> float:
    return float((lane(lanes, 0) + lane(lanes, 2)) + (lane(lanes, 1) + lane(lanes, 3)))


@inlined
def accept(mesh: Mesh, drive: Drive, step: float, surface: int, totals: Totals) -> float:
    """Make the step's result the state and add up its fluxes. Returns its error [m²], from how the fluxes changed."""
    blocks, top, base = mesh.blocks, node_at(mesh.blocks, 0, 0), base_of(mesh)
    need, pivot = surface_equation(mesh)
    taken, base_water = need + pivot * top.change, base.water
    totals.evaporation += step * (drive.supply - taken if surface in (DRY, NO_EVAPORATION) else drive.evaporation)
    if surface == PONDED:
        totals.runoff += step * (drive.supply - drive.evaporation - taken)
    error = transpiration = uptake = none = pack(0, 0, 0, 0)
    above = none + taken
    for number in range(len(blocks) - 1):
        block = block_at(blocks, number)
        change, next_change = block.change, block_at(blocks, number + 1).change
        outflow = block.flux + block.rise * change - block.fall * from_below(change, next_change)
        inflow, above = from_above(above, outflow), outflow
        error += abs(inflow - block.inflow) * block.weight
        water, uptake = block.held + block.capacity * change, none
        if number < mesh.rooted:
            linear = block.uptake + block.uptake_slope * change  # which may pass a corner of Feddes's curve
            uptake = min(max(linear, 0.0), block.demand)
            water += step * (linear - uptake)
            transpiration += uptake
        block.head, block.water, block.inflow = block.trial, water, inflow
    for number in range(mesh.first_drained, mesh.last_drained):
        block = block_at(blocks, number)
        flow, slope = side_flow(block)
        totals.drainage += step * _total(flow + slope * block.change)
    totals.transpiration += step * _total(transpiration)
    totals.drainage += step * (base.inflow - lane(uptake, (mesh.size - 1) % WIDTH)) - (base.water - base_water)
    return _total(error) * step


@inlined
def crack_room(mesh: Mesh) -> float:
    """The water [m] that the cracks can hold. They open as the clay dries, and close as it wets."""
    room = pack(0, 0, 0, 0)
    for number in range(mesh.cracked):
        block = block_at(mesh.blocks, number)
        suction = max(0 - block.head, 0.0)
        room += block.crack_volume * suction / (suction + mesh.half_open)
    return max(_total(room), _HAIRLINE) if mesh.cracked else 0.0


@inlined
def record(mesh: Mesh, heads: Array, first: int, totals: Totals) -> None:
    """Write the heads from `first` on, each nudged to hold the water that its node carries, and add up that water."""
    limits, total = mesh.limits, pack(0, 0, 0, 0)
    for number in range(len(mesh.blocks) - 1):
        block = block_at(mesh.blocks, number)
        head, water = block.head, block.water
        held, capacity, most = block.held, block.capacity, 0.1 * block.reach
        if number == 0:
            totals.pond = lane(pond(limits, block.surface, head)[0], 0)
            # A surface at one of its limits stays there.
            most = where((block.surface > 0) & ((head > -0.5 * block.reach) | (head == limits.driest)), 0.0, most)
        nudge = min(max((water - held) / capacity, 0 - most), most)
        total += held + capacity * nudge
        put(heads, first + WIDTH * number, reported(head + nudge))
    totals.water = _total(total) - totals.pond
