"""The compiled parts of one interior-point step, by Gauss point. `cones.py` states the problem and its symbols."""

import math

import numpy as np
from numpy.typing import NDArray

from capacity._compile import compiled, inlined
from capacity._units import Array

Triple = tuple[float, float, float]


@inlined
def _of(values: Array, point: int, cone: int) -> Triple:
    return values[point, 3 * cone], values[point, 3 * cone + 1], values[point, 3 * cone + 2]


@inlined
def _det(v: Triple) -> float:
    return v[0] * v[0] - v[1] * v[1] - v[2] * v[2]


@inlined
def _boost(w: Triple, sign: float, size: float, v: Triple) -> Triple:
    """`size` times the hyperbolic rotation that takes the cone's axis to `w`, or with a `sign` of −1 its inverse."""
    along = sign * (w[1] * v[1] + w[2] * v[2])
    shift = sign * (v[0] + along / (1 + w[0]))
    return size * (w[0] * v[0] + along), size * (v[1] + shift * w[1]), size * (v[2] + shift * w[2])


@inlined
def _crowding(v: Triple, step: Triple) -> float:
    """The inverse of the longest multiple of `step` that keeps `v` in its cone."""
    scale = 1 / math.sqrt(_det(v))
    seen = _boost((v[0] * scale, v[1] * scale, v[2] * scale), -1.0, scale, step)
    return math.sqrt(seen[1] * seen[1] + seen[2] * seen[2]) - seen[0]


@compiled
def condense(s: Array, z: Array, places: NDArray[np.int64], signs: Array, n: int) -> tuple[Array, Array, Array]:
    """Nesterov and Todd's scaling W of each cone, as a direction and a size, and L⁻¹ where L·Lᵀ = Aᵀ·W²·A."""
    points, cones = len(s), len(places) // 3
    direction, size, root = np.empty_like(s), np.empty((points, cones)), np.zeros((points, n, n))
    h = np.empty((n, n))
    for p in range(points):
        h[:] = 0.0
        for c in range(cones):
            a, b = _of(s, p, c), _of(z, p, c)
            na, nb = 1 / math.sqrt(_det(a)), 1 / math.sqrt(_det(b))
            half = 1 / math.sqrt(2 + 2 * na * nb * (a[0] * b[0] + a[1] * b[1] + a[2] * b[2]))
            for i in range(3):
                direction[p, 3 * c + i] = half * (b[i] * nb + (a[i] if i == 0 else -a[i]) * na)
            size[p, c] = math.sqrt(na / nb)
            for i in range(3 * c, 3 * c + 3):
                for j in range(3 * c, 3 * c + 3):
                    metric = 0.0 if i != j else (1.0 if i == 3 * c else -1.0)
                    entry = na / nb * (2 * direction[p, i] * direction[p, j] - metric)
                    for k in range(2):
                        for m in range(2):
                            h[places[i, k], places[j, m]] += signs[i, k] * signs[j, m] * entry
        for i in range(n):
            for j in range(i + 1):
                rest = h[i, j]
                for k in range(j):
                    rest -= h[i, k] * h[j, k]
                h[i, j] = rest * h[j, j] if j < i else 1 / math.sqrt(max(rest, 1e-14 * h[i, i]))
            root[p, i, i] = h[i, i]
            for j in range(i):
                rest = 0.0
                for k in range(j, i):
                    rest -= h[i, k] * root[p, k, j]
                root[p, i, j] = rest * h[i, i]
    return direction, size, root


@compiled
def assemble(root: Array, strain: Array, unknowns: NDArray[np.int64], scaled: Array, band: Array) -> None:
    """Fill `scaled` with L⁻¹·E by point, and `band` with the lower band of the stiffness matrix, stored by column."""
    band[:] = 0.0
    n, stiffness = strain.shape[1], np.empty((16, 16))
    for e in range(len(unknowns)):
        stiffness[:] = 0.0
        for p in range(4 * e, 4 * e + 4):
            for i in range(n):
                for k in range(16):
                    scaled[p, i, k] = 0.0
                for j in range(i + 1):
                    factor = root[p, i, j]
                    for k in range(16):
                        scaled[p, i, k] += factor * strain[p, j, k]
        for i in range(n):
            a, b, c, d = scaled[4 * e, i], scaled[4 * e + 1, i], scaled[4 * e + 2, i], scaled[4 * e + 3, i]
            for j in range(16):
                aj, bj, cj, dj = a[j], b[j], c[j], d[j]
                for k in range(len(a)):
                    stiffness[j, k] += aj * a[k] + bj * b[k] + cj * c[k] + dj * d[k]
        for i in range(16):
            for j in range(i, 16):
                column, row = min(unknowns[e, i], unknowns[e, j]), max(unknowns[e, i], unknowns[e, j])
                if column >= 0:
                    band[column, row - column] += stiffness[i, j]


@compiled
def correct(s: Array, ds: Array, dz: Array, direction: Array, size: Array, target: float) -> Array:
    """What Mehrotra's second-order term and the centring `target` add to the step of z."""
    extra = np.empty_like(s)
    for p in range(len(s)):
        for c in range(size.shape[1]):
            w, scale = _of(direction, p, c), size[p, c]
            v, a = _boost(w, 1.0, scale, _of(s, p, c)), _boost(w, 1.0, scale, _of(ds, p, c))
            b = _boost(w, -1.0, 1 / scale, _of(dz, p, c))
            r = target - a[0] * b[0] - a[1] * b[1] - a[2] * b[2], -a[0] * b[1] - a[1] * b[0], -a[0] * b[2] - a[2] * b[0]
            first = (v[0] * r[0] - v[1] * r[1] - v[2] * r[2]) / _det(v)
            found = _boost(w, 1.0, scale, (first, (r[1] - first * v[1]) / v[0], (r[2] - first * v[2]) / v[0]))
            for i in range(3):
                extra[p, 3 * c + i] = found[i]
    return extra


@compiled
def respond(s: Array, z: Array, ds: Array, wanted: Array, direction: Array, size: Array) -> tuple[Array, float, float]:
    """The step of z, `wanted` − W²·ds, and the inverses of the longest steps that s and z can take."""
    dz, for_s, for_z = np.empty_like(s), 0.0, 0.0
    for p in range(len(s)):
        for c in range(size.shape[1]):
            w, step, square = _of(direction, p, c), _of(ds, p, c), size[p, c] ** 2
            along = 2 * (w[0] * step[0] + w[1] * step[1] + w[2] * step[2])
            for i in range(3):
                dz[p, 3 * c + i] = wanted[p, 3 * c + i] - square * (along * w[i] + (-step[i] if i == 0 else step[i]))
            for_s = max(for_s, _crowding(_of(s, p, c), step))
            for_z = max(for_z, _crowding(_of(z, p, c), _of(dz, p, c)))
    return dz, for_s, for_z
