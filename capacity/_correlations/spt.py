"""From the standard penetration test. `n60` is the blow count at 60% of the hammer's energy."""

import numpy as np

from capacity._units import Array, Values

_ROD_LENGTHS, _ROD_FACTORS = (4.0, 6.0, 10.0), (0.75, 0.85, 0.95, 1.0)
_ABOVE_GROUND = 1.0  # m of rod


def normalised_blows(n60: Values, effective_stress: Values, depth: Values = np.inf) -> Array:
    """(N1)60 = N60·√(100 kPa/σ′v), with the factor held to 1.7 near the surface, and the result to 60.

    Short rods pass on less of the hammer's energy, so a count at a small `depth` [m] is lowered (Skempton).
    """
    rods = np.take(_ROD_FACTORS, np.digitize(depth + _ABOVE_GROUND, _ROD_LENGTHS))
    factor = np.minimum(np.sqrt(100 / np.maximum(effective_stress, 1.0)), 1.7)
    return np.asarray(np.minimum(n60 * rods * factor, 60.0))


def spt_friction_angle(n1_60: Values) -> Array:
    """A sand's φ′: 27.1 + 0.3·N − 0.00054·N² (Wolff's fit to the chart of Peck, Hanson and Thornburn).

    For (N1)60 up to 60. It is among the lowest of such rules: others give up to 7° more.
    """
    return np.asarray(27.1 + 0.3 * n1_60 - 0.00054 * n1_60**2)


def spt_undrained_strength(n60: Values) -> Array:
    """A clay's cu: 4.2·N60, the median of 31 pairs in British files, within Stroud's 3.5 to 6.5.

    For insensitive, overconsolidated clays. N60 is held to 30, since a higher count in a till is mostly its stones'.
    A single test may be out by a factor of three.
    """
    return np.asarray(4.2 * np.minimum(n60, 30.0))


def spt_modulus(n60: Values, depth: float, *, silt: bool = False) -> Array:
    """Young's modulus of a sand or gravel at a `depth` [m], with which footings settle as Burland and Burbidge found.

    Their mm = 1.71·q·B^0.7/N^1.4 is that of a modulus that goes as N^1.4, and rises with depth, since a wider footing
    loads deeper ground. The constants are fitted so that we give 1 to 2 times theirs, which is a mean and scatters
    twofold. N60 has no correction for the overburden, and is held between 1 and 50. A silt has 0.6 of a sand's.
    """
    return np.asarray(210.0 * np.clip(n60, 1.0, 50.0) ** 1.4 * max(depth, 2.5) ** 0.5 * (0.6 if silt else 1.0))
