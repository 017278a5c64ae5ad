"""From the cone penetration test. `qt` is the corrected cone resistance, in kPa like the stresses."""

import numpy as np

from capacity._units import Array, Values

_REFERENCE = 100.0  # kPa
_CONE_FACTOR = 22.0  # Nkt


def behaviour_index(qt: Values, friction: Values, stress: Values, effective_stress: Values) -> Array:
    """Ic = √((3.47 − log Qtn)² + (log Fr + 1.22)²) (Robertson & Wride), with Robertson's later stress exponent.

    The soil is a sand below 2.6, and organic above 3.6. The chart spans Qtn of 1 to 1000 and Fr of 0.1 to 10%, and is
    for young, uncemented soil. The effective stress is held to 10 kPa or more, or a topsoil would read as a sand.
    """
    net, effective = np.maximum(qt - stress, 1.0), np.maximum(effective_stress, 10.0) / _REFERENCE
    ratio = np.clip(100 * friction / net, 0.1, 10)
    exponent: Values = 1.0
    for _ in range(8):
        resistance = np.clip(net / _REFERENCE / effective**exponent, 1, 1000)
        index = np.hypot(3.47 - np.log10(resistance), np.log10(ratio) + 1.22)
        exponent = np.minimum(0.381 * index + 0.05 * effective - 0.15, 1.0)
    return np.asarray(index)


def cone_undrained_strength(qt: Values, stress: Values) -> Array:
    """A clay's cu: (qt − σv)/Nkt with Nkt at 22, for the strength that a footing mobilises.

    In 527 tests of TC304's CLAY/10/7490 (Ching & Phoon 2014) Nkt has a median of 20, which is more in stiff clay, and a
    scatter of 0.46 in its logarithm. The usual 14 to 16 give the higher strength of triaxial compression.
    """
    return np.asarray(np.maximum(qt - stress, 0.0) / _CONE_FACTOR)


def cone_friction_angle(qt: Values, effective_stress: Values) -> Array:
    """A sand's peak φ′: 17.6 + 11·log((qt/pa)/√(σ′v/pa)) (Kulhawy & Mayne), with a scatter of about 3°.

    For clean quartz sands. The stress factor is held to 1.7 near the surface, as for the SPT, and the result to 42°.
    """
    factor = np.minimum(np.sqrt(_REFERENCE / np.maximum(effective_stress, 1.0)), 1.7)
    return np.asarray(np.minimum(17.6 + 11 * np.log10(np.maximum(qt / _REFERENCE * factor, 1.0)), 42.0))


def cone_modulus(qt: Values) -> Array:
    """A sand's Young's modulus under a pad: 2.5·qt (Schmertmann). For young sands; an aged one is much stiffer."""
    return np.asarray(2.5 * qt)
