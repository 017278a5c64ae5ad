"""Push a rigid footing down in growing steps, with Newton's method at each, until its pressure stops rising."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from capacity._fe.material import Material, Plasticity
from capacity._fe.mesh import Geometry, graded_mesh
from capacity._fe.system import System
from capacity._units import Array, Mask

_TOLERANCE = 1e-3  # the out-of-balance force, over the load on the footing
_GROWTH = 0.3  # of the settlement so far, for each step
_FLAT = 0.005  # d(log pressure)/d(log settlement) on a plateau
_ATTEMPT = 50  # iterations before a step is cut
_BUDGET = 1000  # iterations for a curve on the default mesh


@dataclass(frozen=True)
class Deposit:
    """The soil and its effective vertical stress [kPa] as functions of depth, and the depths [m] of its interfaces."""

    material: Callable[[Array], Material]
    overburden: Callable[[Array], Array]
    interfaces: Array


@dataclass(frozen=True)
class Response:
    """The `pressure` [kPa] over the overburden at each `settlement` [m], and the Gauss points' state in the last step.

    `shearing` is the plastic shear strain there for each width of settlement.
    """

    pressure: Array
    settlement: Array
    plateau: bool
    x: Array
    depth: Array
    yielded: Mask
    shearing: Array

    @property
    def mechanism(self) -> Mask:
        """The points that shear fast enough to belong to the collapse, and not merely to lie at yield."""
        return self.shearing > 0.3


def push(footing: Geometry, ground: Deposit, *, refinement: float = 1.0, limit: float = np.inf) -> Response:
    """The curve, to its plateau or to a settlement of `limit` [m], or as far as the iterations allow."""
    mesh = graded_mesh(footing, ground.interfaces, refinement)
    system = System(mesh, footing)
    newton = _Newton(system, ground)
    rate, stiffness = newton.elastic_response()
    # Strength sets the first step, so the steps are the same in number whatever the size and the modulus.
    step = first = min(0.5 * _strength(footing, ground) / stiffness, limit / 10)
    pressure, settlement, plateau = [0.0], [0.0], False
    while not plateau and settlement[-1] < limit * (1 - 1e-9) and newton.iterations < _BUDGET * refinement:
        step = min(step, limit - settlement[-1])
        if (found := newton.advance(rate * step)) is None:
            step /= 4
            continue
        rate = found[0] / step
        pressure.append(found[1])
        settlement.append(settlement[-1] + step)
        # Measured over a whole step's growth, since a cut step gains little on any curve.
        earlier = np.interp(settlement[-1] / (1 + _GROWTH), settlement, pressure)
        plateau = pressure[-1] < earlier * (1 + _GROWTH) ** _FLAT
        step = min(2 * step, max(first, _GROWTH * settlement[-1]))
    shearing = newton.plastic_shear * footing.width / (np.diff(settlement)[-1] if len(settlement) > 1 else 1)
    state = system.x, system.depth, newton.plastic_shear > 0, shearing
    return Response(np.array(pressure), np.array(settlement), bool(plateau), *state)


def _strength(footing: Geometry, ground: Deposit) -> float:
    """The scale [kPa] of the shear strength at rest under the base."""
    depth = footing.depth + footing.width * np.linspace(0.05, 0.5, 10)
    soil = ground.material(depth)
    return float(np.min(soil.cohesion * np.cos(soil.friction) + ground.overburden(depth) * np.sin(soil.friction)))


class _Newton:
    """The stress, and the search for the next one. Each step minimises a convex energy, so a line search is safe."""

    def __init__(self, system: System, ground: Deposit) -> None:
        soil = ground.material(system.depth)
        self._system, self._law = system, Plasticity(soil)
        vertical = -ground.overburden(system.depth)
        # Jaky's K0, unless Davis's reduced strength cannot hold that.
        active = np.tan(np.pi / 4 - soil.associated()[1] / 2) ** 2
        lateral = vertical * np.maximum(1 - np.sin(soil.friction), active)
        self._stress = np.column_stack([lateral, vertical, lateral, np.zeros_like(vertical)])
        self._at_rest = system.force(self._stress)
        # The share of elastic stiffness that is added to the tangent, which is singular where sand has come apart.
        self._damping = 1e-4
        self.iterations = 0
        self.plastic_shear = np.zeros_like(vertical)

    def elastic_response(self) -> tuple[Array, float]:
        """The displacements and the pressure [kPa] for each metre of elastic settlement."""
        system = self._system
        moved = system.push - system.factorise(self._law.elastic)(system.force(self._elastic(system.push)))
        return moved, float(system.force(self._elastic(moved)) @ system.push)

    def advance(self, guess: Array) -> tuple[Array, float] | None:
        """Take the step whose displacements are about `guess`: its true ones and the pressure, or None if it fails."""
        system, law = self._system, self._law
        trial = self._stress + self._elastic(guess)
        for _ in range(_ATTEMPT):
            self.iterations += 1
            stress, tangent = law.respond(trial, tangent=True)
            residual = system.force(stress) - self._at_rest
            pressure = float(residual @ system.push)
            if np.linalg.norm(residual[system.free]) < _TOLERANCE * pressure:
                relief = trial - stress
                self.plastic_shear = np.hypot((relief[:, 0] - relief[:, 1]) / 2, relief[:, 3]) / law.elastic[:, 3, 3]
                self._stress = stress
                return guess, pressure
            direction = -system.factorise(tangent + self._damping * law.elastic)(residual)
            length = self._search(trial, direction, float(residual @ direction))
            change = 0.3 if length > 0.7 else 3.0 if length < 0.3 else 1.0
            self._damping = float(np.clip(self._damping * change, 1e-9, 0.1))
            guess, trial = guess + length * direction, trial + length * self._elastic(direction)
        return None

    def _elastic(self, displacement: Array) -> Array:
        return self._law.elastic_stress(self._system.strain(displacement))

    def _search(self, trial: Array, direction: Array, initial: float) -> float:
        """How far to go along `direction`: to about where the energy's slope, `initial` at the start, is zero."""
        strain = self._system.strain(direction)
        stress, weighted = self._law.elastic_stress(strain), strain * self._system.weight[:, None]
        at_rest = self._at_rest @ direction
        low, high, length = (0.0, initial), (1.0, 0.0), 1.0
        for _ in range(9):
            slope = float(np.vdot(self._law.respond(trial + length * stress)[0], weighted) - at_rest)
            if abs(slope) < 0.3 * abs(initial) or (length == 1 and slope < 0):
                break
            low, high = (low, (length, slope)) if slope > 0 else ((length, slope), high)
            length = low[0] + (high[0] - low[0]) * float(np.clip(low[1] / (low[1] - high[1]), 0.15, 0.85))
        return length
