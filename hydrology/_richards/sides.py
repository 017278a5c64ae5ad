"""Water that leaves the column sideways.

With an outlet at a distance L, each saturated node loses 2K·(h - h₀)/L² per metre of ground, where h₀ is the head at
rest on the water table, or zero above it. Summed over a saturated thickness H, that is Dupuit's K·(H² - H₀²)/L².
A water table is held in the same way, by a very near outlet at one node: the first beneath it if tighter ground
lies below, and otherwise one a fixed way further down, so that its mound does not follow the depth of the base.
"""

import math

from hydrology._compile import inlined
from hydrology._richards.mesh import Block, Mesh, base_of
from hydrology._richards.vectors.lanes import WIDTH, Lanes, extent, where
from hydrology._richards.vectors.memory import block_at, node_at

_SEEPAGE = 2.0  # m, that fixed way
_CRUST = 1.0  # m, to which a summer cracks a clay however high its winter water stands (NHBC's least depth)
_HEAD_ERROR = 1e-3  # m by which a node may stand above an outlet that is taken as shut
_WATER_ERROR = 1e-8  # m that a step may draw back through one that is taken as open


@inlined
def _nodes_above(mesh: Mesh, depth: float) -> int:
    nodes = 0
    for number in range(len(mesh.blocks) - 1):
        block = block_at(mesh.blocks, number)
        nodes += extent((block.depth < depth) & (block.length > 0))
    return nodes


@inlined
def place_table(mesh: Mesh, base_head: float) -> tuple[int, int]:
    """Shut the cracks below the water table, the roots and the crust. Set the outlets, and return their blocks."""
    table = math.inf if math.isnan(base_head) else base_of(mesh).depth - base_head - 1e-9
    count = len(mesh.blocks) - 1
    for number in range(count):
        block = block_at(mesh.blocks, number)
        is_open = (block.depth < max(table, _CRUST)) | (block.roots > 0)
        block.boost, block.own_boost = where(is_open, block.cracks, 1.0), where(is_open, block.own_cracks, 1.0)
        block.outlet, block.drain, block.supplies = max(block.depth - table, 0.0), block.side, 0 * block.side
    held = _nodes_above(mesh, table)
    if held < mesh.size and node_at(mesh.blocks, held // WIDTH, held % WIDTH).trapped == 0:
        held = _nodes_above(mesh, table + _SEEPAGE)
    first, last = 0, count if mesh.sideways else 0
    if held < mesh.size and node_at(mesh.blocks, held // WIDTH, held % WIDTH).hold > 0:
        node = node_at(mesh.blocks, held // WIDTH, held % WIDTH)
        node.drain, node.supplies = node.hold, node.aquifer
        if not mesh.sideways:
            first, last = held // WIDTH, held // WIDTH + 1
    return first, last


@inlined
def side_flow(block: Block) -> tuple[Lanes, Lanes]:
    """The flow [m/day] out of each node's side at the point of linearisation, and its derivative."""
    excess = block.point - block.outlet
    slope = where((excess > 0) | (block.supplies > 0), block.drain, 0.0)
    return slope * excess, slope


@inlined
def misjudged(mesh: Mesh, step: float) -> int:
    """The number of nodes down to the last whose change has opened or shut its outlet."""
    nodes = 0
    for number in range(mesh.first_drained, mesh.last_drained):
        block = block_at(mesh.blocks, number)
        excess = block.point + block.change - block.outlet
        opened = (block.point <= block.outlet) & (excess > _HEAD_ERROR)
        shut = (block.point > block.outlet) & (step * block.drain * excess < -_WATER_ERROR)
        wrong = extent((opened | shut) & (block.drain > 0) & (block.supplies == 0))
        nodes = WIDTH * number + wrong if wrong else nodes
    return nodes
