"""One time step by Newton's method.

The tridiagonal system is eliminated from the base upward. That leaves one equation at the surface, where the
choice between flux and head is made afresh in each iteration. It also lets an iteration start partway up: the
deep nodes, which settle first, keep their linearisation.
"""

import math

from hydrology._compile import inlined
from hydrology._richards.mesh import Blocks, Mesh, base_of
from hydrology._richards.physics import Drive, aeration_factor
from hydrology._richards.sides import misjudged
from hydrology._richards.system import eliminate, surface_equation
from hydrology._richards.terms import linearise
from hydrology._richards.update import aim_at_change, heads_found, search, surface_changes
from hydrology._richards.vectors.lanes import WIDTH, extent, from_above, where
from hydrology._richards.vectors.memory import block_at, node_at

FREE, PONDED, DRY, NO_EVAPORATION = range(4)  # how the surface takes the weather
JUST_UNSATURATED = 4e-6  # m, within a table's first cell


@inlined
def _begin(mesh: Mesh, drive: Drive) -> None:
    """Set what holds throughout the step: the roots' demand, and the head at the base."""
    for number in range(mesh.rooted):
        block = block_at(mesh.blocks, number)
        block.demand = drive.transpiration * block.roots * aeration_factor(mesh.limits, block.head)
    if not math.isnan(drive.base_head):
        base_of(mesh).trial = drive.base_head


@inlined
def _meet_surface(mesh: Mesh, drive: Drive, rate: float) -> tuple[float, int]:
    """The surface node's change, and how it takes the weather."""
    need, pivot = surface_equation(mesh)
    change = (drive.supply - drive.evaporation - need) / pivot
    wettest, driest = surface_changes(mesh, rate)
    if change >= wettest:
        return wettest, PONDED
    if change > driest:
        return change, FREE
    unaided = (drive.supply - need) / pivot  # soil drier than the limit draws nothing from the air
    return (driest, DRY) if unaided > driest else (unaided, NO_EVAPORATION)


@inlined
def _substitute(blocks: Blocks, change: float, tolerance: float) -> int:
    """Pass the surface's change down. Returns the number of blocks down to the last that changed too much to trust."""
    reached = 0
    for number in range(len(blocks) - 1):
        block, last = block_at(blocks, number), node_at(blocks, number, WIDTH - 1)
        changes = from_above(change, block.gain * change + block.shift)
        change = last.gain * change + last.shift
        block.change, block.trial = changes, block.point + changes
        reached = number + 1 if extent(~(abs(changes) <= tolerance * block.reach)) else reached
    return reached


@inlined
def _advance(mesh: Mesh, count: int, ponding: bool, rate: float, tolerance: float, iteration: int) -> int:
    """Set the trial heads where the change is too great to trust. Returns the number of nodes down to the last such."""
    blocks, unsettled, listed = mesh.blocks, 0, 0
    for number in range(count):
        block = block_at(blocks, number)
        change, point, entry = abs(block.change), block.point, block.entry
        far = ~((change <= tolerance * block.reach) | (min(point, block.trial) >= entry))  # saturated soil is linear
        long = (far & (change > block.reach)) | (block.surface * (1.0 if ponding else 0.0) > 0)
        # Saturated soil has no storage to tell how far it will drain, so it first steps just over the edge.
        least = where(far & (point >= entry), entry - JUST_UNSATURATED, -math.inf) if iteration >= 3 else -math.inf
        block.trial, block.least, block.long = max(block.trial, least), least, where(long, 1.0, 0.0)
        node_at(blocks, listed, 0).listed = number
        listed += extent(long) > 0
        unsettled = WIDTH * number + extent(far) if extent(far) else unsettled
    if listed:
        # Nodes can cycle across the edge of saturation. An occasional short update breaks the cycle.
        share = 0.4 if iteration >= 8 and iteration % 3 == 0 else 1.0
        for place in range(listed):
            block = block_at(blocks, node_at(blocks, place, 0).listed)
            aim_at_change(mesh, block, share * block.change, rate)
        search(mesh, listed, mesh.rooted > 0)
        for place in range(listed):
            block = block_at(blocks, node_at(blocks, place, 0).listed)
            block.trial = where(block.long > 0, max(heads_found(mesh, block), block.least), block.trial)
    return unsettled


@inlined
def _update(mesh: Mesh, drive: Drive, rate: float, tolerance: float, iteration: int) -> tuple[int, int]:
    """Solve for new trial heads. Returns the surface's mode, and the number of nodes down to the last unsettled."""
    limits, top = mesh.limits, node_at(mesh.blocks, 0, 0)
    change, surface = _meet_surface(mesh, drive, rate)
    # The linear solution knows nothing of a pond that forms or goes.
    ponds = limits.wettest > 0 and abs(change) > 1e-7
    ponding = ponds and surface == FREE and top.point <= 0 < top.point + change
    count = max(_substitute(mesh.blocks, change, tolerance), int(ponding))
    unsettled = _advance(mesh, count, ponding, rate, tolerance, iteration)
    if surface in (PONDED, DRY):
        top.trial = limits.wettest if surface == PONDED else limits.driest
    return surface, max(unsettled, int(ponds and (top.trial > 0) != (top.point > 0)))


@inlined
def solve_step(
    mesh: Mesh, drive: Drive, step: float, tolerance: float, iterations: int, stale: int
) -> tuple[int, bool]:
    """Iterate until every node's change is within `tolerance` of its reach. Returns the surface's mode, and if so.

    The first `stale` blocks are linearised afresh. The rest begin with the terms that they have.
    """
    rate, surface = 1 / step, FREE
    count = every = len(mesh.blocks) - 1
    _begin(mesh, drive)
    for iteration in range(iterations):
        linearise(mesh, stale, math.isnan(drive.base_head))
        eliminate(mesh, rate, count)
        surface, unsettled = _update(mesh, drive, rate, tolerance, iteration)
        unsettled = max(unsettled, misjudged(mesh, step))
        if unsettled == 0:
            return surface, True
        stale = count = min((unsettled + 1) // WIDTH + 1, every)
    return surface, False
