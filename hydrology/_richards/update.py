"""Long Newton updates.

Across a front or the edge of saturation, a straight step in head overshoots by orders of magnitude. So a long
update is taken instead in the node's own terms: its storage, its uptake and roughly its share of the two fluxes.
That is a step in water content where storage dominates, in the Kirchhoff potential where diffusion does, and in
conductivity where gravity does, as it does just short of saturation when van Genuchten's n is near 1.
"""

from typing import NamedTuple

from hydrology._compile import inlined
from hydrology._richards.mesh import Block, Mesh
from hydrology._richards.physics import drought_factor, pond
from hydrology._richards.tables import CELLS, Cell, cell_at, conduction_in, content_in
from hydrology._richards.vectors.lanes import Lanes, lane, pack, where
from hydrology._richards.vectors.memory import block_at, gather, node_at


class Weights(NamedTuple):
    """What each quantity counts for in a node's own terms."""

    content: Lanes
    potential: Lanes
    conductivity: Lanes
    uptake: Lanes
    pond: Lanes


@inlined
def _own_weights(node: Block, conductivity: Lanes, rate: float) -> Weights:
    """The weights in a step of 1/rate days. The surface node has one face, and half a spacing for its length."""
    gradient = min(max(node.flux / conductivity, 1e-3 * node.own_boost), 1e4 * node.own_boost)
    potential = node.own_boost * (2 - 1.5 * node.surface) / node.length
    return Weights(rate * node.length, potential, gradient, node.demand, rate * node.surface)


@inlined
def _own_terms(mesh: Mesh, weights: Weights, cell: Cell, head: Lanes) -> tuple[Lanes, Lanes]:
    """Their sum at a head, and its derivative, which is always positive."""
    k, potential = conduction_in(cell, head)
    factor, steepness = drought_factor(mesh.limits, head)
    standing, rise = pond(mesh.limits, weights.pond, head)
    value = weights.content * content_in(cell, head) + weights.potential * potential + weights.conductivity * k
    slope = weights.content * cell.capacity + weights.potential * k + weights.conductivity * cell.slope
    return value + (weights.uptake * factor + standing), slope + (weights.uptake * steepness + rise)


@inlined
def aim(block: Block, weights: Weights, target: Lanes) -> None:
    """Prepare to search for the heads at which the own terms come to the target."""
    block.by_content, block.by_potential, block.by_conductivity, block.by_uptake, block.by_pond = weights
    block.target, block.found = target, block.table


@inlined
def aim_at_change(mesh: Mesh, block: Block, change: Lanes, rate: float) -> None:
    """Prepare to search for the heads that linear changes stand for."""
    cell = cell_at(mesh.cells, (block.table, block.entry), block.point)
    weights = _own_weights(block, conduction_in(cell, block.point)[0], rate)
    value, slope = _own_terms(mesh, weights, cell, block.point)
    aim(block, weights, max(value + slope * change, 0.4 * value))


@inlined
def search(mesh: Mesh, listed: int, rooted: bool) -> None:
    """Bisect the tables for the blocks on the list, all in step, since each halving has to wait for the last."""
    count = CELLS
    while count > 1:
        half = count >> 1
        for place in range(listed):
            block = block_at(mesh.blocks, node_at(mesh.blocks, place, 0).listed)
            cell = gather(mesh.cells, block.found + (half - 1))
            value = block.by_content * cell.content + block.by_potential * cell.potential
            value += block.by_conductivity * cell.conductivity
            if rooted:
                value += block.by_uptake * drought_factor(mesh.limits, cell.head)[0]
            block.found = where(value > block.target, block.found + half, block.found)
        count -= half


@inlined
def heads_found(mesh: Mesh, block: Block) -> Lanes:
    """The heads that the search was for."""
    weights = Weights(block.by_content, block.by_potential, block.by_conductivity, block.by_uptake, block.by_pond)
    cell = gather(mesh.cells, block.found)
    value, slope = _own_terms(mesh, weights, cell, cell.head)
    head = cell.head + max(block.target - value, 0.0) / slope
    return head * slope / (slope + pond(mesh.limits, weights.pond, head)[1])


@inlined
def surface_changes(mesh: Mesh, rate: float) -> tuple[float, float]:
    """The linear changes at the surface that stand for moves to its wettest and its driest head."""
    top, limits = node_at(mesh.blocks, 0, 0), mesh.limits
    heads = pack(top.point, limits.wettest, limits.driest, limits.driest)
    cell = cell_at(mesh.cells, (top.table, top.entry), heads)
    value, slope = _own_terms(mesh, _own_weights(top, top.conductivity, rate), cell, heads)
    changes = (value - lane(value, 0)) / lane(slope, 0)
    return lane(changes, 1), lane(changes, 2)
