"""Retention curves as tables, so that the inner loop has no power or logarithm and every curve costs the same.

A table is indexed by the suction head past the air entry. Its cells are 1/128 of an octave wide, so the
leading bits of that number are the cell's index. Water content and conductivity are linear in a cell, and
the Kirchhoff potential is the exact integral of that conductivity. Cell 0 is saturated soil.
"""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from hydrology._compile import inlined
from hydrology._cracks import cracked_conductivity
from hydrology._retention import Retention
from hydrology._richards.vectors.lanes import Lanes, bits, where
from hydrology._richards.vectors.memory import gather
from hydrology._units import WATER_WEIGHT, Array

CELL = np.dtype(
    [
        ("head", float),  # at the cell's dry end, where the values below are taken
        ("slope", float),  # of the conductivity
        ("conductivity", float),
        ("potential", float),  # the integral of conductivity over head, from the driest cell
        ("content", float),  # θ - θr, which keeps its digits in dry soil
        ("capacity", float),  # its slope
        ("reach", float),  # the change of head over which the curves are roughly straight
        ("spare", float),  # so that a cell fills one line of the processor's cache
    ],
    align=True,
)
# numba reads the fields of a record as attributes, which no annotation can express.
Cell = Any
Cells = Any
Table = tuple[Lanes, Lanes]  # where it starts among the cells, and the head of its air entry

_BITS, _FIRST_OCTAVE, _LAST_OCTAVE = 7, -17, 17  # from 8 µm to beyond oven-dry
_OFFSET = ((1023 + _FIRST_OCTAVE) << _BITS) - 2
CELLS = ((_LAST_OCTAVE - _FIRST_OCTAVE) << _BITS) + 2
DRIEST = -(2.0**_LAST_OCTAVE)
KNOTS = np.append(0.0, ((np.arange(2, CELLS + 1) + _OFFSET) << (52 - _BITS)).view(np.float64))
# A suction head that falls in each of these cells.
_IN_CELL_0, _IN_CELL_1, _IN_LAST_CELL = KNOTS[1] * (1 - 1.5 / 2 ** (_BITS + 1)), np.nextafter(KNOTS[1], 0), KNOTS[-2]

# Traces of storage and conductivity give every head an equation, in saturated soil and where a curve underflows.
_STORAGE_TRACE = 1e-10
_CONDUCTIVITY_TRACE = 1e-80


@lru_cache(maxsize=64)
def entry_head(curve: Retention) -> float:
    """The suction head [m] up to which the curve is exactly saturated."""
    if curve.relative_conductivity(WATER_WEIGHT * KNOTS[1]) < 1:
        return 0.0
    heads = KNOTS
    for _ in range(4):
        wet = int(np.count_nonzero(curve.relative_conductivity(WATER_WEIGHT * heads) >= 1))
        heads = np.linspace(heads[wet - 1], heads[min(wet, len(heads) - 1)], 256)
    return float(heads[0])


@lru_cache(maxsize=64)
def _sample(curve: Retention, entry: float) -> tuple[Array, Array]:
    """θ - θr and relative conductivity at the knots."""
    suction = WATER_WEIGHT * (entry + KNOTS)
    content = (curve.theta_s - curve.theta_r) * curve.effective_saturation(suction)
    content += _STORAGE_TRACE * (np.log1p(KNOTS[-1]) - np.log1p(KNOTS))
    conductivity = curve.relative_conductivity(suction) + _CONDUCTIVITY_TRACE / (1 + KNOTS) ** 2
    return content, np.minimum.accumulate(conductivity)


class Soil(NamedTuple):
    """What a table is made from. `lasting` is 0 unless the soil is a cracked clay."""

    curve: Retention
    saturated: float  # the conductivity [m/day]
    lasting: float

    def conductivity(self, entry: float) -> Array:
        """At the knots [m/day]."""
        relative = _sample(self.curve, entry)[1]
        if self.lasting:
            suction = WATER_WEIGHT * np.maximum(entry + KNOTS - entry_head(self.curve), 0.0)
            relative = cracked_conductivity(suction, relative, self.lasting)
        return self.saturated * relative


def tabulate(*parts: tuple[float, Soil]) -> Cells:
    """The table of a soil, or of a mixture of soils in these shares."""
    entry, width = min(entry_head(soil.curve) for _, soil in parts), np.diff(KNOTS)
    content = np.sum([share * _sample(soil.curve, entry)[0] for share, soil in parts], axis=0)
    conductivity = np.sum([share * soil.conductivity(entry) for share, soil in parts], axis=0)
    capacity = np.maximum(np.append(0.0, -np.diff(content) / width), _STORAGE_TRACE / (1 + KNOTS))
    slope = np.append(0.0, -np.diff(conductivity) / width)
    areas = width * (conductivity[1:] + conductivity[:-1]) / 2
    bend = np.append(0.0, np.abs(np.diff(capacity)) / width / (capacity[1:] + 1e-5 * content[1:]))
    table = np.zeros(CELLS, CELL)
    table["head"], table["content"], table["capacity"] = -entry - KNOTS, content, capacity
    table["conductivity"], table["slope"] = conductivity, slope
    table["potential"] = np.append(np.cumsum(areas[::-1])[::-1], 0.0)
    table["reach"] = 1 / (np.maximum(slope / conductivity, bend) + 1 / (KNOTS + KNOTS[1]))
    if len(parts) > 1:
        # The other soil's air entry is a corner in the middle of the table, and no reach may pass far beyond it.
        to_wetter = np.minimum.accumulate(table["reach"] - KNOTS) + KNOTS
        to_drier = np.minimum.accumulate((table["reach"] + KNOTS)[::-1])[::-1] - KNOTS
        table["reach"] = np.minimum(to_wetter, to_drier)
    return table


@inlined
def index_of(table: Table, head: Lanes) -> Lanes:
    """The index of the cell that holds a head. This and what follows take plain numbers as well as lanes."""
    start, entry = table
    past_entry = entry - head
    key = where(past_entry > 0, min(max(past_entry, _IN_CELL_1), _IN_LAST_CELL), _IN_CELL_0)
    return (bits(key) >> (52 - _BITS)) + (start - _OFFSET)


@inlined
def cell_at(cells: Cells, table: Table, head: Lanes) -> Cell:
    """That cell."""
    return gather(cells, index_of(table, head))


@inlined
def content_in(cell: Cell, head: Lanes) -> Lanes:
    """θ - θr."""
    return cell.content + (head - cell.head) * cell.capacity


@inlined
def conduction_in(cell: Cell, head: Lanes) -> tuple[Lanes, Lanes]:
    """Conductivity [m/day] and Kirchhoff potential [m²/day]."""
    offset = head - cell.head
    conductivity = cell.conductivity + offset * cell.slope
    return conductivity, cell.potential + 0.5 * offset * (cell.conductivity + conductivity)
