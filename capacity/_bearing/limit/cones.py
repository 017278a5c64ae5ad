"""The second-order cone program of a mesh, and two ways to solve it.

At each Gauss point the strain rates are g = E·u + g0, for the free velocities u. The flow rule is g = Aᵀ·z with z in
one cone (a strip) or three (a circle), and the dissipation is price·g[0]. The dual unknowns y are the stresses, of
which y[0] is the radius of Mohr's circle, and s = A·y lies in the same cones.

Eliminating the stresses point by point leaves a banded stiffness matrix, which a general solver does not see. So
`banded` is many times faster than `general`, which takes over when it stalls and is what the tests hold it to.
"""

from typing import NamedTuple

import clarabel
import numpy as np
import scipy.sparse as sparse
from numpy.typing import NDArray

from capacity._bearing.limit.cholesky import factorise, substitute
from capacity._bearing.limit.newton import assemble, condense, correct, respond
from capacity._units import Array

# A, by the number of stresses. A circle's last two are the in-plane mean and the hoop stress, from Mohr's centre.
_CONES = {
    3: np.eye(3),
    5: np.array([
        [1.0, 0, 0, -1, 0], [0, 1, 0, 0, 0], [0, 0, 1, 0, 0],
        [1, 0, 0, 1, 0], [0, 1, 0, 0, 0], [0, 0, 1, 0, 0],
        [1, 0, 0, 0, 0], [0, 0, 0, 0, 1], [0, 0, 0, 0, 0],
    ]),
}  # fmt: skip
_STEPS = 80
_UNMET = 1e-3  # the most that may be left of the stresses' first want of balance
_SHORT = 0.95  # of the way to a cone's edge


class NoMechanismError(ArithmeticError):
    """Neither solver converged. No load is given in place of the one that was not found."""


class Program(NamedTuple):
    """`strain` is E by element, point, rate and velocity; `unknowns` numbers the velocities, −1 if fixed."""

    strain: Array
    unknowns: NDArray[np.int64]
    pushed: Array
    price: Array
    gain: float  # about the most by which friction raises a stress over its price: where the search starts


def banded(program: Program, tolerance: float) -> tuple[Array, Array]:
    """Each element's velocities and each point's stresses, by Mehrotra's predictor and corrector."""
    strain, unknowns, pushed, price, gain = program
    elements, n = len(strain), strain.shape[2]
    a, flat, count = _CONES[n], strain.reshape(elements, -1, 16), int(unknowns.max()) + 1
    places = np.argsort(a == 0, axis=1, kind="stable")[:, :2].copy()
    signs, slots = np.take_along_axis(a, places, 1), unknowns.ravel() + 1
    width = int((unknowns.max(axis=1) - np.where(unknowns < 0, count, unknowns).min(axis=1)).max()) + 1
    band, velocity = np.empty((count, width)), pushed.copy()
    y, z = np.zeros((len(price), n)), np.zeros((len(price), len(a)))
    geostatic, unmet, scaled = y.copy(), gain, np.empty_like(flat)
    geostatic[:, 0], y[:, 0], z[:, ::3] = price, gain * price, 200 / len(price) / price[:, None]
    before = np.inf, velocity, y
    for _ in range(_STEPS):
        s, rates = y @ a.T, (flat @ velocity[:, :, None]).reshape(-1, n)
        gap, load, misfit = np.vdot(s, z), price @ rates[:, 0], z @ a - rates
        short = max(unmet / _UNMET, (gap + np.abs(misfit * y).sum()) / (tolerance * load)) if load > 0 else np.inf
        if short < 1:
            # Going back to where the tolerance was just met keeps the answer from jumping with the count of steps.
            back = (1 - short) / (before[0] - short)
            return velocity + back * (before[1] - velocity), y + back * (before[2] - y)
        before = short, velocity.copy(), y.copy()
        direction, size, root = condense(s, z, places, signs, n)
        assemble(root, strain.reshape(-1, n, 16), unknowns, scaled.reshape(-1, n, 16), band)
        band[:, 0] *= 1 + 1e-13
        if not np.isfinite(gap) or not factorise(band):
            break
        unbalanced, wanted = (y - geostatic).reshape(elements, 1, -1) @ flat, -z
        for last in (False, True):
            local = np.einsum("pij,pj->pi", root, wanted @ a + misfit).reshape(elements, 1, -1)
            force = np.bincount(slots, (local @ scaled + unbalanced).ravel())[1:]
            du = np.append(substitute(band, force), 0.0)[unknowns]
            dy = np.einsum("pji,pj->pi", root, local.reshape(-1, n) - (scaled @ du[:, :, None]).reshape(-1, n))
            ds = dy @ a.T
            dz, for_s, for_z = respond(s, z, ds, wanted, direction, size)
            if not last:
                left = np.vdot(s + ds / max(for_s, 1), z + dz / max(for_z, 1)) / gap
                wanted = correct(s, ds, dz, direction, size, left**2 * gap / size.size) - z
        y += dy / max(for_s / _SHORT, 1)
        unmet *= 1 - 1 / max(for_s / _SHORT, 1)
        z += dz / max(for_z / _SHORT, 1)
        velocity += du / max(for_z / _SHORT, 1)
    raise ArithmeticError("the interior-point method stalled")


def general(program: Program, tolerance: float) -> tuple[Array, Array]:
    """The same, by Clarabel."""
    strain, unknowns, pushed, price, _ = program
    points, n, count = len(price), strain.shape[2], int(unknowns.max()) + 1
    rows = np.broadcast_to(np.arange(points * n).reshape(*strain.shape[:3], 1), strain.shape)
    columns = np.broadcast_to(unknowns[:, None, None], strain.shape)
    free = (columns >= 0) & (strain != 0)
    rates = sparse.csc_matrix((strain[free], (rows[free], columns[free])), (points * n, count))
    flow = sparse.kron(sparse.identity(points), sparse.csc_matrix(_CONES[n].T), format="csc")
    extra = flow.shape[1]
    matrix = sparse.bmat([[-rates, flow], [None, -sparse.identity(extra)]], format="csc")
    given = np.concatenate([(strain @ pushed[:, None, :, None]).ravel(), np.zeros(extra)])
    cost = np.concatenate([np.zeros(count), np.outer(price, _CONES[n][:, 0]).ravel()])
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads, settings.direct_solve_method = False, 1, "qdldl"
    settings.tol_gap_rel, settings.tol_feas, settings.static_regularization_constant = tolerance / 10, 1e-7, 1e-7
    cones = [clarabel.ZeroConeT(points * n)] + [clarabel.SecondOrderConeT(3)] * (extra // 3)
    found = clarabel.DefaultSolver(sparse.csc_matrix((len(cost),) * 2), cost, matrix, given, cones, settings).solve()
    if str(found.status) not in ("Solved", "AlmostSolved") or not np.isfinite(found.obj_val):
        raise NoMechanismError(
            f"The collapse load of the whole profile could not be found: its solver ended with {found.status}. Please "
            "report this with the site file. `capacity: {profile: false}` gives the published methods alone."
        )
    stress = np.reshape(found.z[: points * n], (points, n)).copy()
    stress[:, 0] += price
    return pushed + np.append(found.x[:count], 0.0)[unknowns], stress
