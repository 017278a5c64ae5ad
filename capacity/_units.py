"""The array types and physical constants of the package."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Values: TypeAlias = NDArray[Any] | float

WATER = 9.81  # kN/m³
ATMOSPHERE = 101.3  # kPa
TOUCHING = 1e-9  # m; depths this close are one depth, whatever unit they were typed in
FINE = 8.0  # the plasticity index from which a soil counts as fine


def compact(rows: Array) -> Array:
    """The same values. If they are all one, as most of a building's checks are, it is stored once, and read-only."""
    if len(rows) > 1 and rows[0] == rows[-1] and (rows == rows[0]).all():
        return np.broadcast_to(rows[0], rows.shape)
    return rows


def tan(degrees: Values) -> Array:
    """The tangent of an angle in degrees."""
    return np.asarray(np.tan(np.radians(degrees)))
