"""The soil's terms at the trial heads: the water in each node and the flux through each face, with their derivatives.

The work is split into short passes over the blocks, so that the processor can overlap one block with the next.
"""

from hydrology._compile import inlined
from hydrology._richards.mesh import Block, Mesh
from hydrology._richards.physics import face_flux, pond, soil_water
from hydrology._richards.tables import cell_at, conduction_in, index_of
from hydrology._richards.vectors.lanes import from_below, lane, where
from hydrology._richards.vectors.memory import block_at, gather

_HELD = 1e100  # the rise of a flux that lets no head change


@inlined
def _locate(block: Block) -> None:
    """Take the trial heads as the point of linearisation, and find their cells."""
    head, table = block.trial, (block.face_table, block.face_entry)
    block.point, block.cell, block.rest_cell = head, index_of(table, head), index_of(table, head + block.spacing)


@inlined
def _read_node(mesh: Mesh, block: Block) -> None:
    """A node conducts as the soil of the face below it, and holds water as the soil all round it."""
    head, cell = block.point, gather(mesh.cells, block.cell)
    (block.conductivity, block.potential), block.slope = conduction_in(cell, head), cell.slope
    if lane(block.layered, 0):
        cell = cell_at(mesh.cells, (block.table, block.entry), head)
    (block.held, block.capacity), block.reach = soil_water(block, cell, head), cell.reach


@inlined
def _read_rest(mesh: Mesh, block: Block) -> None:
    conductivity, potential = conduction_in(gather(mesh.cells, block.rest_cell), block.point + block.spacing)
    block.rest_conductivity, block.rest_potential = conductivity, potential


@inlined
def _add_face(mesh: Mesh, block: Block, following: Block) -> None:
    """The node below has its conduction ready, unless that is in another soil."""
    k, potential = block.conductivity, block.potential
    below = from_below(k, following.conductivity), from_below(potential, following.potential)
    if lane(block.layered, 0):
        beneath = from_below(block.point, following.point)
        below = conduction_in(cell_at(mesh.cells, (block.face_table, block.face_entry), beneath), beneath)
    rest = block.rest_conductivity, block.rest_potential
    block.flux, block.rise, block.fall = face_flux((k, potential), block.slope, rest, below)


@inlined
def _add_base(block: Block, drains: bool) -> None:
    """The base drains under gravity alone, or is held at its head. Nothing beneath it acts on it."""
    inside, rise = block.spacing > 0, block.slope if drains else 0 * block.slope + _HELD
    block.flux, block.fall = where(inside, block.flux, block.conductivity), where(inside, block.fall, 0.0)
    block.rise = where(inside, block.rise, where(block.length > 0, rise, 1.0))


@inlined
def linearise(mesh: Mesh, count: int, drains: bool) -> None:
    """Linearise the first `count` blocks at their trial heads."""
    blocks = mesh.blocks
    for number in range(count):
        _locate(block_at(blocks, number))
    for number in range(count):
        _read_node(mesh, block_at(blocks, number))
    for number in range(count):
        _read_rest(mesh, block_at(blocks, number))
    for number in range(count):
        _add_face(mesh, block_at(blocks, number), block_at(blocks, number + 1))
    if count == len(blocks) - 1:
        _add_base(block_at(blocks, count - 1), drains)
    for number in range(min(count, mesh.cracked)):
        block = block_at(blocks, number)
        block.flux, block.rise, block.fall = (
            block.boost * block.flux,
            block.boost * block.rise,
            block.boost * block.fall,
        )
    if count and mesh.limits.wettest > 0:
        top = block_at(blocks, 0)
        standing, rise = pond(mesh.limits, top.surface, top.point)
        top.held, top.capacity = top.held + standing, top.capacity + rise
