"""The stress that a footing adds, as on an elastic half-space (Boussinesq)."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from capacity._loads.footing import Footing, Shape
from capacity._units import Array

_LONGEST = 10.0  # L/B; on a half-space the settlement of a longer base grows without end
_STRIP = 100.0  # L/B; a strip, as far down as anything settles
_TABULATED = np.geomspace(1e-3, 1e3, 140)  # widths below the base


@dataclass(frozen=True)
class Stress:
    """What is added under a `footing` by its `net` pressure [kPa], and by any footings `beside` it.

    `beside` gives their vertical stress [kPa] on this one's axis. Every depth is in m below the ground.
    """

    footing: Footing
    net: float
    beside: Callable[[Array], Array] = np.zeros_like

    def centre(self, depth: Array) -> Array:
        """The vertical stress [kPa] under the centre."""
        return self.net * stress_share(self.footing, depth - self.footing.depth) + self.beside(depth)

    def mean(self, depth: Array) -> Array:
        """The vertical stress [kPa], averaged under the base. A rigid base settles by the mean, not by the centre."""
        return self.net * self._shares(depth)[0] + self.beside(depth)

    def straining(self, depth: Array) -> Callable[[float], Array]:
        """σz − ν·(σx + σy) [kPa], averaged under the base, as a function of Poisson's ratio: E times the strain.

        For the neighbours it is (1 − ν²)·σz, whose sum over depth is their exact effect on uniform ground.
        """
        (vertical, spread), beside = self._shares(depth), self.beside(depth)
        return lambda poisson: (1 + poisson) * (self.net * (vertical - 2 * poisson * spread) + (1 - poisson) * beside)

    def _shares(self, depth: Array) -> tuple[Array, Array]:
        footing = self.footing
        place = np.log(np.maximum((depth - footing.depth) / footing.width, _TABULATED[0]))
        vertical, spread = _mean_shares(footing.shape == "circle", min(footing.long_side / footing.width, _STRIP))
        known = np.log(_TABULATED)
        return np.exp(np.interp(place, known, vertical)), np.exp(np.interp(place, known, spread))


@lru_cache(maxsize=256)
def _mean_shares(circle: bool, elongation: float) -> tuple[Array, Array]:
    """The logarithms of σz/p, and of the solid angle of the base over 2π, each averaged under a base of unit width.

    As on Newmark's chart, each ring about a point adds its own share, times the part of it that is loaded.
    """
    widest = 1.0 if circle else math.hypot(1, elongation)
    radii = np.union1d(np.geomspace(1e-3, widest, 160), np.linspace(0, 1, 41))
    loaded = _overlap(circle, elongation, (radii[1:] + radii[:-1]) / 2)
    cosine = _TABULATED[:, None] / np.hypot(_TABULATED[:, None], radii)
    vertical, spread = (np.einsum("zr,r->z", -np.diff(each), loaded) for each in (cosine**3, cosine))
    return np.log(vertical), np.log(spread)


def _overlap(circle: bool, length: float, distance: Array) -> Array:
    """The chance that a step of this `distance`, from anywhere on a base of unit width, ends on the base."""
    if circle:
        return np.asarray(2 / np.pi * (np.arccos(distance) - distance * np.sqrt(1 - distance**2)))
    across, along = distance, distance / length

    def integral(angle: Array) -> Array:
        sine = np.sin(angle)
        return np.asarray(angle - across * sine + along * np.cos(angle) + across * along * sine**2 / 2)

    first, last = np.arccos(np.minimum(1 / across, 1)), np.arcsin(np.minimum(1 / along, 1))
    return 2 / np.pi * (integral(last) - integral(first))


def influence_factor(footing: Footing) -> float:
    """Iw of a rigid footing. A rectangle's is the mean settlement of a loaded area, scaled to the square's 0.88."""
    if footing.shape == "circle":
        return 0.79
    return 0.88 * _mean_settlement(min(footing.long_side / footing.width, _LONGEST)) / _mean_settlement(1.0)


def _mean_settlement(m: float) -> float:
    return math.asinh(m) + m * math.asinh(1 / m) + (1 + m**3 - math.hypot(1, m) ** 3) / (3 * m)


def stress_share(footing: Footing, depth: Array) -> Array:
    """The rise in vertical stress under the centre, over the net pressure, at each `depth` [m] below the base."""
    return _stress_share(footing.shape, footing.long_side / footing.width, 2 * depth / footing.width)


def _stress_share(shape: Shape, m: float, n: Array) -> Array:
    if shape == "circle":
        return np.asarray(1 - (n / np.hypot(1, n)) ** 3)
    m = min(m, _STRIP)
    slant = np.sqrt(1 + m**2 + n**2)
    return np.asarray(2 / np.pi * (np.arctan2(m, n * slant) + m * n / slant * (1 / (1 + n**2) + 1 / (m**2 + n**2))))


def reach(footing: Footing) -> float:
    """The depth below the ground [m] at which the stress has fallen to a tenth: 2.1 widths down, 6.3 under a strip."""
    return footing.depth + footing.width * _tenth(footing.shape, footing.long_side / footing.width)


@lru_cache(maxsize=64)
def _tenth(shape: Shape, m: float) -> float:
    n = np.linspace(14, 2, 200)
    return float(np.interp(0.1, _stress_share(shape, m, n), n)) / 2
