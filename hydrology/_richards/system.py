"""The linear system of one iteration, and its elimination from the base upward.

A node and all the ground below it need an inflow of (need + pivot·change) / divisor, where `change` is in the node's
head. Taking in one more node above is then a matter of products and sums, so that no node waits for a division, and
no pivot involves a subtraction. The divisions are made afterwards, four at a time.
"""

from hydrology._compile import inlined
from hydrology._richards.mesh import Block, Blocks, Mesh
from hydrology._richards.physics import drought_factor
from hydrology._richards.sides import side_flow
from hydrology._richards.vectors.lanes import WIDTH, fused, pick, where
from hydrology._richards.vectors.memory import block_at, node_at


@inlined
def _balance(mesh: Mesh, block: Block, number: int, rate: float) -> None:
    """Add each node's storage, uptake and side flow to the flux out of it."""
    need, pivot = rate * (block.held - block.water), rate * block.capacity
    if number < mesh.rooted:
        factor, slope = drought_factor(mesh.limits, block.point)
        block.uptake, block.uptake_slope = block.demand * factor, block.demand * slope
        need, pivot = need + block.uptake, pivot + block.uptake_slope
    if mesh.first_drained <= number < mesh.last_drained:
        flow, slope = side_flow(block)
        need, pivot = need + flow, pivot + slope
    block.need, block.need_fall = need + block.flux, need * block.fall
    block.pivot, block.pivot_fall = pivot + block.rise, pivot * block.fall


@inlined
def _take_in(blocks: Blocks, number: int, need: float, pivot: float, divisor: float) -> tuple[float, float, float]:
    """Take in a block's nodes one by one."""
    scale = 1 / divisor  # keeps the three in range, and is ready by the time that it is wanted
    for place in range(WIDTH - 1, -1, -1):
        node = node_at(blocks, number, place)
        node.need_below, node.divisor_below = need, divisor
        need, pivot, divisor = (
            fused(node.fall, need, fused(node.need, pivot, node.need_fall * divisor)),
            fused(node.pivot, pivot, node.pivot_fall * divisor),
            fused(node.fall, divisor, pivot),
        )
        node.divisor = divisor
    passed = need * scale, pivot * scale, divisor * scale
    node_at(blocks, number, 0).passed, node_at(blocks, number, 1).passed, node_at(blocks, number, 2).passed = passed
    return passed


@inlined
def _passed_up(blocks: Blocks, number: int) -> tuple[float, float, float]:
    """The need, pivot and divisor at the top of a block."""
    return node_at(blocks, number, 0).passed, node_at(blocks, number, 1).passed, node_at(blocks, number, 2).passed


@inlined
def _divide(block: Block, last: bool) -> None:
    """Find how the change below each node follows from its own."""
    inverse, divisor = 1 / block.divisor, block.divisor_below
    block.gain, block.shift = block.rise * divisor * inverse, (block.flux * divisor - block.need_below) * inverse
    if last:  # nothing changes beneath the base
        block.gain, block.shift = where(block.spacing > 0, block.gain, 0.0), where(block.spacing > 0, block.shift, 0.0)


@inlined
def _chain(block: Block) -> None:
    """Make it follow from the change at the block's first node instead: within pairs, and then across them."""
    gain, shift = block.gain, block.shift
    gain, shift = gain * pick(gain, 1.0, 4, 0, 4, 2), gain * pick(shift, 0.0, 4, 0, 4, 2) + shift
    block.gain, block.shift = gain * pick(gain, 1.0, 4, 4, 1, 1), gain * pick(shift, 0.0, 4, 4, 1, 1) + shift


@inlined
def eliminate(mesh: Mesh, rate: float, count: int) -> None:
    """Eliminate the first `count` blocks, for a step of 1/rate days.

    Only `_take_in` has to wait for the block below. The other stages run a few blocks ahead of it or behind it, which
    gives the processor work in the meantime, and time to store single numbers before they are read as lanes.
    """
    blocks = mesh.blocks
    need, pivot, divisor = _passed_up(blocks, count)
    for number in range(count, -5, -1):
        if number > 0:
            _balance(mesh, block_at(blocks, number - 1), number - 1, rate)
        if 0 <= number < count:
            need, pivot, divisor = _take_in(blocks, number, need, pivot, divisor)
        if 0 <= number + 2 < count:
            _divide(block_at(blocks, number + 2), number + 2 == len(blocks) - 2)
        if 0 <= number + 4 < count:
            _chain(block_at(blocks, number + 4))


@inlined
def surface_equation(mesh: Mesh) -> tuple[float, float]:
    """The whole column needs an inflow of need + pivot·(the surface's change)."""
    need, pivot, divisor = _passed_up(mesh.blocks, 0)
    return need / divisor, pivot / divisor
