"""A column as the compiled solvers see it."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hydrology._column import Column, Vegetation
from hydrology._compile import inlined
from hydrology._cracks import HALF_OPEN, Cracks, cracks_of
from hydrology._retention import Retention
from hydrology._richards.tables import CELL, CELLS, Cells, Soil, tabulate
from hydrology._richards.vectors.lanes import WIDTH
from hydrology._richards.vectors.memory import aligned_zeros, node_at
from hydrology._solution import node_lengths
from hydrology._units import WATER_WEIGHT, Array

# A block is four nodes, each with the face below it. Water is in m above the residual; rates are in m/day.
_FIELDS = (
    # What the column fixes.
    "face_table",  # where the table of the face's soil starts
    "face_entry",  # and the head of its air entry
    "spacing",  # to the node below; 0 at the base
    "length",  # of ground that the node stands for; 0 in the lanes left over beneath the base
    "weight",  # in a step's error, of the face above: its spacing times the soil's sensitivity
    "layered",  # whether any of the block's nodes or faces touches an interface
    # The state at the start of the step.
    "head",
    "water",
    "inflow",
    # The latest head, and the terms linearised at the head `point` (terms.py).
    "trial",
    "point",
    "cell",  # of the face's table, at `point`
    "rest_cell",  # and at the head that would lie below it at rest
    "reach",
    "held",
    "capacity",
    "conductivity",
    "potential",
    "slope",
    "rest_conductivity",
    "rest_potential",
    "flux",
    "rise",  # of the flux with this node's head
    "fall",  # of the flux with the head below
    # Their solution (system.py).
    "need",
    "pivot",
    "need_fall",
    "pivot_fall",
    "need_below",
    "divisor_below",
    "divisor",
    "passed",  # the need, pivot and divisor that the block passes up, in its first three lanes
    "gain",  # the change below = gain·change + shift
    "shift",
    "change",  # from `point`
    # What only some blocks need comes last, so that it stays out of the processor's cache.
    "roots",  # the node's share of the uptake
    "demand",
    "uptake",
    "uptake_slope",
    "surface",  # 1 for the first node, and else 0
    "table",  # the node's own; on an interface, that of the two soils mixed
    "entry",
    "own_boost",  # what cracks multiply its conductivity by in this row
    # A search of that table for a head (update.py).
    "listed",  # the first lane of block i holds the number of the i-th block to be searched
    "long",  # 1 if the node takes the head that is found
    "by_content",
    "by_potential",
    "by_conductivity",
    "by_uptake",
    "by_pond",
    "target",
    "found",
    "least",  # bounds on the head, or in the fall-back on the water
    "most",
    # Cracks and outlets (sides.py): what the column fixes, and then what holds for the row's water table.
    "depth",
    "cracks",  # the factor on the conductivity of the face
    "own_cracks",  # and on that of the node
    "crack_volume",
    "side",  # the flow to the column's outlet, for each metre of head
    "hold",  # the same to the water table, if that is held at this node
    "trapped",  # 1 if far tighter ground lies beneath
    "aquifer",  # 1 if water can also come from there
    "boost",
    "drain",
    "outlet",  # the head above which the node drains
    "supplies",
)
_INTEGERS = ("face_table", "table", "layered", "cell", "rest_cell", "found", "listed")
BLOCK = np.dtype([(name, np.int64 if name in _INTEGERS else float, (WIDTH,)) for name in _FIELDS], align=True)
Block = Any
Blocks = Any
Indices = NDArray[np.intp]

_BLURRED = 0.07  # of its curve's sensitivity counts in cracked clay, where misplaced water soon spreads
_HOLD = 0.01  # m of a node's own soil, through which it drains to a water table that is held
_TIGHTER = 9.99  # water is trapped by ground that is about ten times tighter, or more
_AQUIFER = 1e-6 * 86_400  # m/day, from which ground follows a measured water table up as well as down


class Limits(NamedTuple):
    """Heads [m] that bound the surface, and Feddes's four."""

    wettest: float
    driest: float
    anaerobic: float
    aerated: float
    stressed: float
    wilted: float


class Mesh(NamedTuple):
    """The nodes, the tables of the layers and then of the interfaces end to end, and the limits."""

    blocks: Blocks  # with one to spare beneath the base
    size: int  # the number of nodes
    rooted: int  # the number of blocks that roots reach
    cells: Cells
    limits: Limits
    sensitivity: float  # of the top metre
    ponding: float  # what may stand on the surface, besides what the cracks hold [m]
    cracked: int  # the number of blocks that cracks reach
    half_open: float  # the suction head at which they are so [m]
    sideways: bool  # whether the column has an outlet
    first_drained: int = 0  # the range of blocks that have an outlet in this row
    last_drained: int = 0


@inlined
def base_of(mesh: Mesh) -> Block:
    """The last node."""
    return node_at(mesh.blocks, (mesh.size - 1) // WIDTH, (mesh.size - 1) % WIDTH)


def write(mesh: Mesh, **fields: ArrayLike) -> None:
    """Set fields from arrays by node."""
    for name, values in fields.items():
        mesh.blocks[name].flat[: mesh.size] = values


def read(mesh: Mesh, name: str) -> Array:
    """A copy of a field, by node."""
    return np.array(mesh.blocks[name].flat[: mesh.size])


def _root_shares(plants: Vegetation, depth: Array) -> Array:
    """The integral of the root density over each node. Roots that would pass the base are spread above it."""
    edges = np.concatenate([[0.0], (depth[1:] + depth[:-1]) / 2, depth[-1:]])
    x = np.minimum(edges / plants.root_depth, 1.0)
    above = {"uniform": x, "linear": x * (2 - x), "exponential": 1 - 0.05**x}[plants.root_distribution]
    return np.asarray(np.diff(above) / above[-1])


def _sensitivity(curve: Retention) -> float:
    """How much a little water changes the suction: about 1 in a loam, and more in a sand or a stiff clay."""
    wet, dry = curve.water_content([3.0, 30.0])
    return float(0.15 / (wet - dry + 0.01))


def make_mesh(column: Column, depth: Array) -> Mesh:
    """The mesh on nodes at these depths, which include every interface."""
    mesh = _blank(column, tuple(depth.tolist()))
    blocks = aligned_zeros(len(mesh.blocks), BLOCK)
    blocks.view(np.uint8)[:] = mesh.blocks.view(np.uint8)
    return mesh._replace(blocks=blocks)


@lru_cache(maxsize=1)
def _blank(column: Column, nodes: tuple[float, ...]) -> Mesh:
    """Spin-up and storms ask for the same mesh many times over, and its tables take as long as months of flow."""
    depth = np.array(nodes)
    surface, plants = column.surface, column.surface.vegetation or Vegetation(column.depth)
    length, spacing, cracks = node_lengths(depth), np.append(np.diff(depth), 0.0), cracks_of(column, depth)
    face_layer = np.searchsorted([layer.bottom for layer in column.layers[:-1]], depth, side="right")
    weight = spacing * np.array([_sensitivity(layer.retention) for layer in column.layers])[face_layer]
    weight *= 1 - (1 - _BLURRED) * cracks.lasting
    blocks = aligned_zeros(-(-len(depth) // WIDTH) + 1, BLOCK)
    cells, soil, face_soil = _tables(column, depth, face_layer, cracks.lasting)
    changes = np.flatnonzero(np.diff(face_soil))
    blocks["layered"][np.append(changes, changes + 1) // WIDTH] = 1
    feddes = plants.anaerobic_suction, plants.aerated_suction, plants.stress_suction, plants.wilting_suction
    wettest = float(surface.ponding + cracks.volume.sum())
    roots = _root_shares(plants, depth) if surface.vegetation else np.zeros_like(depth)
    mesh = Mesh(
        blocks=blocks,
        size=len(depth),
        rooted=_blocks_to_last(roots),
        cells=cells,
        limits=Limits(wettest, *(-s / WATER_WEIGHT for s in (surface.suction_limit, *feddes))),
        sensitivity=float(weight[depth < 1].sum() / spacing[depth < 1].sum()),
        ponding=float(surface.ponding),
        cracked=_blocks_to_last(cracks.volume),
        half_open=HALF_OPEN / WATER_WEIGHT,
        sideways=column.drain_distance is not None,
    )
    entries = cells["head"][::CELLS]
    write(mesh, table=CELLS * soil, entry=entries[soil], face_table=CELLS * face_soil, face_entry=entries[face_soil])
    write(mesh, depth=depth, length=length, spacing=spacing, weight=np.append(0.0, weight[:-1]), roots=roots)
    _write_cracks_and_outlets(mesh, column, depth, cracks)
    blocks["surface"][0, 0] = 1.0
    blocks["passed"][-1, 1:3] = 1.0  # any pivot and divisor will do, since nothing acts on the base
    return mesh


def _blocks_to_last(values: Array) -> int:
    """The number of blocks down to the last node whose value is not zero."""
    return int(np.flatnonzero(values)[-1]) // WIDTH + 1 if values.any() else 0


def _tables(column: Column, depth: Array, face_layer: Indices, lasting: Array) -> tuple[Cells, Indices, Indices]:
    """The tables end to end, and the number of each node's and of each face's. An interface mixes its two soils."""
    starts = np.append(True, (np.diff(face_layer) != 0) | (np.diff(lasting) != 0))
    layers = [column.layers[number] for number in face_layer[starts]]
    soils = [
        Soil(each.retention, each.conductivity, share) for each, share in zip(layers, lasting[starts], strict=True)
    ]
    tables, face_soil = [tabulate((1.0, soil)) for soil in soils], np.cumsum(starts) - 1
    node_soil = face_soil.copy()
    for node in np.flatnonzero(np.diff(face_layer)) + 1:
        share, node_soil[node] = (depth[node] - depth[node - 1]) / (depth[node + 1] - depth[node - 1]), len(tables)
        tables.append(tabulate((share, soils[face_soil[node - 1]]), (1 - share, soils[face_soil[node]])))
    cells = aligned_zeros(CELLS * len(tables), CELL)
    cells.view(float)[:] = np.concatenate([table.view(float) for table in tables])
    return cells, node_soil, face_soil


def _write_cracks_and_outlets(mesh: Mesh, column: Column, depth: Array, cracks: Cracks) -> None:
    """What the cracks add to each conductivity, and how freely each node drains sideways."""
    own, half, length = cracks.own, np.diff(depth, append=depth[-1]) / 2, node_lengths(depth)
    intact, whole = (half * each + np.roll(half * each, 1) for each in (own, cracks.conductivity))  # [m²/day]
    for name in ("cracks", "own_cracks", "boost", "own_boost"):
        mesh.blocks[name] = 1.0
    face, node = cracks.conductivity / own, whole / intact
    write(mesh, cracks=face, boost=face, own_cracks=node, own_boost=node, crack_volume=cracks.volume)
    inside = half > 0  # the base has a condition of its own
    if column.drain_distance:
        write(mesh, side=inside * 2 * whole / column.drain_distance**2)
    if column.water_table != "base":
        tightest_below = np.minimum.accumulate(own[::-1])[::-1]
        trapped = np.maximum(own, np.append(0.0, own[:-1])) >= _TIGHTER * tightest_below
        write(mesh, trapped=trapped, hold=inside * intact / length / _HOLD)
    if column.water_table == "measured":
        write(mesh, aquifer=intact / length >= _AQUIFER)
