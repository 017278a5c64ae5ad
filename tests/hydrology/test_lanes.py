"""The solver's vectors against numpy. They rest on numba's private interfaces, so these say if a new numba will do."""

import numba
import numpy as np
import pytest

from hydrology._richards.vectors.lanes import bits, extent, from_above, from_below, fused, lane, pack, pick, where
from hydrology._richards.vectors.memory import aligned_zeros, block_at, gather, node_at, put

pytestmark = pytest.mark.slow

NUMBERS = [0.0, -0.0, 1.0, -2.5, 1e-310, 1e300, np.inf, -np.inf, np.nan]
PAIRS = np.random.default_rng(1).permutation([(a, b) for a in NUMBERS for b in NUMBERS] + [(3, 7)] * 3)


@numba.njit(error_model="numpy")
def calculate(x, y):
    a, b, out = pack(x[0], x[1], x[2], x[3]), pack(y[0], y[1], y[2], y[3]), np.zeros(4 * 19)
    total = a
    total += b
    results = (
        *(a + b, a - b, a * b, a / b, 2 * a - 0.5, total, abs(a), min(a, b), max(a, b)),
        *(where(a < b, a, b), where(a <= b, 1.0, 0.0), where(a == b, 1.0, 0.0), where(a >= b, 1.0, 0.0)),
        *(where((a > b) & (a > 0), 1.0, 0.0), where((a > b) | ~(a > 0), 1.0, 0.0)),
        *(from_below(a, b), from_above(a, b), pick(a, b, 7, 0, 2, 5)),
    )
    for at in range(len(results)):
        put(out, 4 * at, results[at])
    exponents = (bits(abs(a)) >> 52) + 1 - 3
    for at in range(4):
        out[4 * 18 + at] = lane(exponents, at)
    return out.reshape(19, 4), extent(a > b)


@np.errstate(all="ignore")
def test_arithmetic_comparisons_and_shuffles():
    for a, b in PAIRS.reshape(-1, 4, 2).transpose(0, 2, 1).copy():
        both = np.r_[a, b]
        expected = [
            *(a + b, a - b, a * b, a / b, 2 * a - 0.5, a + b, abs(a), np.where(a < b, a, b), np.where(a > b, a, b)),
            *(np.where(a < b, a, b), a <= b, a == b, a >= b, (a > b) & (a > 0), (a > b) | ~(a > 0)),
            *(both[1:5], both[3:7], both[[7, 0, 2, 5]], (abs(a).view(np.int64) >> 52) - 2),
        ]
        found, reach = calculate(a, b)
        np.testing.assert_array_equal(found, expected)
        assert reach == max(np.flatnonzero(a > b) + 1, default=0)


@numba.njit
def through_memory(blocks, table):
    for number in range(len(blocks)):
        block = block_at(blocks, number)
        rows = gather(table, bits(block.head) >> 62)
        block.water = rows.p + block.head * rows.s - rows.q * rows.r
    node = node_at(blocks, 1, 2)
    node.head = fused(node.head, gather(table, 3).q, 1.0)


def test_records_read_and_write_as_lanes():
    blocks = aligned_zeros(2, np.dtype([("head", float, 4), ("water", float, 4)]))
    blocks["head"] = head = np.array([[0.5, 4, -1, -8], [-3, 1, 6, -0.25]])
    table = np.arange(16.0).view([(name, float) for name in "pqrs"])
    rows = table[head.view(np.uint64) >> 62]
    through_memory(blocks, table)
    assert blocks.ctypes.data % 64 == 0
    np.testing.assert_array_equal(blocks["water"], rows["p"] + head * rows["s"] - rows["q"] * rows["r"])
    head[1, 2] = 6 * 13 + 1
    np.testing.assert_array_equal(blocks["head"], head)
