"""Transient flow by Richards' equation."""

import numpy as np

from hydrology._column import Column
from hydrology._forcing import Forcing
from hydrology._grid import make_grid
from hydrology._solution import Solution, SolverError, State
from hydrology._units import OVEN_DRY, WATER_WEIGHT, Array, Mask, require

FREE_DRAINAGE_SUCTION = 10.0  # kPa, about field capacity
TRACE = 0.01  # m³/m³ between stress and wilting, below which roots dry a soil abruptly
EVAPORATION_DEPTH = 0.1  # m; any soil may be dry above this, roots or none
FALLBACK_SHARE = 0.02  # of a row's time; the fall-back is flagged past this or the next
FALLBACK_WATER = 0.001  # m in a row
DRY_BASE = 100.0  # kPa, past which free drainage needs a water table over 10 m further down
TABLE_MARGIN = 0.25  # m by which the water table may lie below the base, or be drawn down, before it is flagged


def initial_state(column: Column, forcing: Forcing, suction: float | None = None) -> State:
    """A column at a uniform `suction` [kPa], or else at rest on the first row's water table.

    With free drainage there is no table to rest on, and the suction defaults to 10 kPa.
    """
    depth = make_grid(column)
    if suction is None and forcing.water_table is not None:
        head = depth - forcing.water_table[0]
        head[0] = min(head[0], column.surface.ponding)
    else:
        suction = FREE_DRAINAGE_SUCTION if suction is None else suction
        require(0 <= suction <= OVEN_DRY, "the initial suction must be from 0 to 1e6 kPa")
        head = np.full_like(depth, -suction / WATER_WEIGHT)
    return state_at(column, head)


def state_at(column: Column, head: Array) -> State:
    """A column with this pressure head [m] at each of its nodes."""
    from hydrology._richards.march import fill
    from hydrology._richards.mesh import make_mesh, read, write

    mesh = make_mesh(column, make_grid(column))
    write(mesh, head=head)
    fill(mesh)
    return State(head, read(mesh, "water"), np.zeros_like(head))


def _abruptly_dry(column: Column, depth: Array, heads: Array) -> Mask:
    """The rows on which roots are under stress in a layer that holds next to no water between stress and wilting."""
    rows, plants, top = np.zeros(len(heads), bool), column.surface.vegetation, EVAPORATION_DEPTH
    if plants is None:
        return rows
    for layer in column.layers:
        stressed, wilted = layer.retention.water_content([plants.stress_suction, plants.wilting_suction])
        first, last = np.searchsorted(depth, [top, min(layer.bottom, plants.root_depth)])
        if stressed - wilted < TRACE:
            rows |= (heads[:, first:last] < -plants.stress_suction / WATER_WEIGHT).any(axis=1)
        top = max(top, layer.bottom)
    return rows


def _base_flags(depth: Array, heads: Array, water_table: Array | None) -> dict[str, Mask]:
    """The rows on which the condition at the base may overstate the suction above it."""
    if water_table is None:
        return {"base_drained_dry": heads[:, -1] < -DRY_BASE / WATER_WEIGHT}
    level, drawn_down = water_table + TABLE_MARGIN, np.zeros(len(heads), bool)
    rows = np.flatnonzero(level < depth[-1])
    beneath = np.searchsorted(depth, level[rows]).clip(1)
    share = (level[rows] - depth[beneath - 1]) / np.diff(depth)[beneath - 1]
    upper, lower = heads[rows, beneath - 1], heads[rows, beneath]
    drawn_down[rows] = upper + share * (lower - upper) < 0
    return {"water_table_below_column": water_table > depth[-1] + TABLE_MARGIN, "water_table_drawn_down": drawn_down}


def solve_transient(column: Column, forcing: Forcing, state: State) -> Solution:
    """Follow a column through the forcing from a state. Raises SolverError rather than return less."""
    from hydrology._richards.balance import TOTALS
    from hydrology._richards.cover import pass_cover
    from hydrology._richards.march import CONTROLS, march
    from hydrology._richards.mesh import make_mesh, read, write
    from hydrology._richards.vectors.lanes import WIDTH

    depth, rows = make_grid(column), len(forcing)
    require(rows > 0, "the forcing has no rows")
    require(np.shape(state.pressure_head) == depth.shape, "the state belongs to another column")
    mesh, cover = make_mesh(column, depth), pass_cover(column, forcing, state)
    control = CONTROLS[column.resolution]
    write(mesh, head=state.pressure_head, water=state.water, inflow=state.flux)
    size = rows * len(depth)
    room, totals = np.empty(size + WIDTH), np.zeros(rows, TOTALS)
    done, step = march(mesh, cover.drives, float(forcing.step), control, float(state.time_step), room, totals)
    if done < rows:
        raise SolverError(done)
    heads = room[:size].reshape(rows, -1)

    thickness = np.diff([layer.bottom for layer in column.layers], prepend=0.0)
    residual = float(thickness @ [layer.retention.theta_r for layer in column.layers])
    pond = max(state.pressure_head[0], 0.0) if mesh.limits.wettest else 0.0
    flags = {
        "solver_fallback": (totals["fallback_days"] > FALLBACK_SHARE * forcing.step)
        | (totals["fallback_water"] > FALLBACK_WATER),
        "abrupt_drying": _abruptly_dry(column, depth, heads),
    } | _base_flags(depth, heads, forcing.water_table)
    head, water, flux = (read(mesh, name) for name in ("head", "water", "inflow"))
    return Solution(
        column=column,
        depth=depth,
        pressure_head=heads,
        infiltration=cover.drives[:, 0] * forcing.step - totals["runoff"] - np.diff(totals["pond"], prepend=pond),
        evaporation=totals["evaporation"],
        transpiration=totals["transpiration"],
        runoff=totals["runoff"] + cover.shed,
        drainage=totals["drainage"],
        interception=cover.intercepted,
        storage=residual + totals["water"],
        initial_storage=float(residual + np.sum(state.water) - pond),
        ponding=totals["pond"],
        snow=cover.snow,
        state=State(head, water, flux, float(cover.snow[-1]), float(cover.canopy[-1]), step),
        flags={name: raised for name, raised in flags.items() if raised.any()},
    )
