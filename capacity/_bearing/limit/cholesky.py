"""LAPACK's banded Cholesky. SciPy's own wrappers hold Python's lock, and would keep threads from solving at once."""

import ctypes
from typing import Any

import numpy as np
from numba.extending import get_cython_function_address
from numpy.typing import ArrayLike

from capacity._units import Array


def _routine(name: str, arguments: int) -> Any:
    address = get_cython_function_address("scipy.linalg.cython_lapack", name)
    return ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * arguments)(address)


_FACTORISE, _SUBSTITUTE = _routine("dpbtrf", 6), _routine("dpbtrs", 9)


def _integers(*values: int) -> list[Any]:
    return [ctypes.byref(ctypes.c_int(value)) for value in values]


def factorise(band: Array) -> bool:
    """Overwrite a contiguous lower `band`, which has a row for each column, with its factor. False if it has none."""
    failed, (count, below, width) = ctypes.c_int(), _integers(len(band), band.shape[1] - 1, band.shape[1])
    _FACTORISE(b"L", count, below, band.ctypes.data, width, ctypes.byref(failed))
    return not failed.value


def substitute(factor: Array, force: ArrayLike) -> Array:
    """The solution for a right-hand side."""
    found = np.array(force, float, order="C")
    count, below, width, one, failed = _integers(len(factor), factor.shape[1] - 1, factor.shape[1], 1, 0)
    _SUBSTITUTE(b"L", count, below, one, factor.ctypes.data, width, found.ctypes.data, count, failed)
    return found
