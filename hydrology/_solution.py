"""What the solvers return."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hydrology._column import Column
from hydrology._units import Array, Mask

FLAGS: dict[str, str] = {
    "solver_fallback": "The flow solver had to use its fall-back, which conserves water but is less accurate.",
    "abrupt_drying": (
        "Roots have dried a coarse soil to where a trace of water changes its suction tenfold. "
        "The high suctions on those days are uncertain, and the first rain removes them."
    ),
    "water_table_below_column": (
        "The water table is below the column, whose base is held at the hydrostatic suction. That can overstate "
        "the suction above it, even on the wettest days. Take the last layer down to the table."
    ),
    "water_table_drawn_down": (
        "There is suction below the given water table, which is held only at the column's base. "
        "If the real table does not fall like this, the suction above it and any shrinking are overstated."
    ),
    "base_drained_dry": (
        "The freely draining base is drier than 100 kPa, which needs the water table to be over 10 m below it. "
        "If it is nearer, the suction is overstated: give its depth, and take the last layer down to it."
    ),
    "evaporation_limited": (
        "The soil cannot supply the steady evaporation asked of it, so the surface is at its suction limit."
    ),
    "infiltration_limited": (
        "The soil cannot take the steady infiltration asked of it, so the surface is saturated and the rest runs off."
    ),
}
"""What each of a Solution's flags means, in a sentence."""


class SolverError(RuntimeError):
    """The solver could not get through the forcing's row number `row`, counted from 0."""

    def __init__(self, row: int) -> None:
        super().__init__(row)
        self.row = row

    def __str__(self) -> str:
        return f"the flow solver could not get through row {self.row}"


@dataclass(frozen=True, eq=False)
class State:
    """All that a transient run needs to go on exactly as if it had never stopped.

    Attributes:
        pressure_head: At each node [m].
        water: Held by each node above its residual content, the first including any pond [m].
        flux: Into each node from above [m/day].
        snow: Water lying as snow [m].
        canopy: Water on the leaves [m].
        time_step: The step that the solver will try next [days].
    """

    pressure_head: Array
    water: Array
    flux: Array
    snow: float = 0.0
    canopy: float = 0.0
    time_step: float = 0.01

    def to_arrays(self) -> dict[str, Array]:
        """The state as named arrays, as `numpy.savez` takes them."""
        return {f.name: np.array(getattr(self, f.name), dtype=float) for f in fields(self)}

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, ArrayLike]) -> "State":
        """The state that `to_arrays` gave."""
        values = (np.array(arrays[f.name], float) for f in fields(cls))
        restored: list[Any] = [value if value.ndim else float(value) for value in values]
        return cls(*restored)


@dataclass(frozen=True, eq=False)
class Solution:
    """A column at the end of each row, and the water that moved during it [m per row].

    In a transient run `storage` changes by infiltration - evaporation - transpiration - drainage,
    and precipitation + run-on = interception + runoff + infiltration + the gain in snow and pond.

    Attributes:
        column: The column that was solved.
        depth: Of the nodes [m], from the surface to the base. Interpolate linearly between them.
        pressure_head: By row and node [m]; negative under suction.
        infiltration: Into the soil.
        evaporation: From the soil or a pond on it.
        transpiration: Taken by roots.
        runoff: Shed by the surface.
        drainage: Out of the base and the sides; negative when groundwater rises.
        interception: Caught by leaves, to evaporate from them.
        storage: Water in the soil [m].
        initial_storage: The same before the first row [m].
        ponding: Water standing on the surface or in its cracks [m].
        snow: Water lying as snow [m].
        state: From which a transient run can go on; None in the other modes.
        flags: For each name in FLAGS that was raised, the rows that it applies to.
    """

    column: Column
    depth: Array
    pressure_head: Array
    infiltration: Array
    evaporation: Array
    transpiration: Array
    runoff: Array
    drainage: Array
    interception: Array
    storage: Array
    initial_storage: float
    ponding: Array
    snow: Array
    state: State | None = None
    flags: dict[str, Mask] = field(default_factory=dict)

    @cached_property
    def water_content(self) -> Array:
        """By row and node [m³/m³]. A node on an interface weighs its two soils by volume."""
        return water_content(self.column, self.depth, self.pressure_head)

    @cached_property
    def saturation(self) -> Array:
        """θ/θs, by row and node."""
        porosity = water_content(self.column, self.depth, np.zeros((1, len(self.depth))))
        return np.asarray(self.water_content / porosity)


def node_lengths(depth: Array) -> Array:
    """The thickness of ground [m] that each node stands for."""
    half = np.diff(depth) / 2
    return np.asarray(np.append(half, 0.0) + np.append(0.0, half))


def water_content(column: Column, depth: Array, head: Array) -> Array:
    """Water content from heads by row and node. There must be a node on each interface."""
    from hydrology._richards.contents import add_water_content

    content, lengths, top = np.zeros(head.shape), node_lengths(depth), 0
    for layer in column.layers:
        nodes = slice(top, int(np.searchsorted(depth, layer.bottom)) + 1)
        add_water_content(layer.retention, head, top, node_lengths(depth[nodes]) / lengths[nodes], content)
        top = nodes.stop - 1
    return content
