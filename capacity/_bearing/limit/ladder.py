"""The collapse pressure at any width, from the rungs on either side of it."""

import math
from typing import NamedTuple

import numpy as np

from capacity._bearing.limit.analysis import Setting, Shape
from capacity._bearing.limit.mechanisms import STEP, Mechanisms, Prices, Rung
from capacity._bearing.limit.pricing import least
from capacity._bearing.limit.strengths import Strengths
from capacity._units import Array

_NARROWEST = 1e-3  # m; a load at the very edge of a base leaves it no width
_SMOOTH = 0.005  # in the logarithm: about the most that a curve with no corner lies from its chord


class Priced(NamedTuple):
    """A shape's `net` pressure [kPa] by row, and the `tables` of its rungs with their weights, the nearer first."""

    shape: Shape
    net: Array
    tables: list[tuple[float, Prices]]


def rungs(setting: Setting, shape: Shape, rough: bool) -> list[tuple[float, Rung]]:
    """The one or two rungs of a shape, the nearer first, with weights that are linear in the width's logarithm."""
    place = round(math.log(max(shape.width, _NARROWEST), STEP), 9)
    below = math.floor(place)
    both = sorted([(below + 1 - place, below), (place - below, below + 1)], reverse=True)
    return [(weight, Rung(setting, shape.circle, rough, step)) for weight, step in both if weight > 0]


def price(mechanisms: Mechanisms, block: Strengths, setting: Setting, shape: Shape, rough: bool) -> Priced:
    """The logarithm of the pressure follows the chord between the rungs, and bends toward their tangents.

    Where one way of failing gives way to another, as when a wider footing punches through a platform, the true curve
    has a corner well above the chord. The tangents meet at that corner. A smooth curve lies halfway to them.
    """
    tables = [(weight, mechanisms.table(rung, block)) for weight, rung in rungs(setting, shape, rough)]
    chord = sum(weight * _logarithm(table, table.rung.width) for weight, table in tables)
    if len(tables) == 2:
        first, second = (_logarithm(table, shape.width) - chord for _, table in tables)
        above, under = np.maximum(np.minimum(first, second), 0), np.minimum(np.maximum(first, second), 0)
        bend = above + under
        chord += bend - np.clip(bend / 2, -_SMOOTH, _SMOOTH)
    return Priced(shape, np.exp(chord, dtype=float), tables)


def _logarithm(table: Prices, width: float) -> Array:
    """Of the least load at a width, with each mechanism carried there along its tangent."""
    factors = np.array([(width / table.rung.width) ** each.widening for each in table.mechanisms], np.float32)
    return np.asarray(np.log(np.maximum(least(table.loads, factors), 1e-30), dtype=float))
