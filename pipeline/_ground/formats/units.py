"""The units that logs use."""

from pipeline._tables.quantities import factor

GRAVITY = 9.81
FOOT = 0.3048  # m

_LENGTHS = {"m": 1.0, "mbgl": 1.0, "mbgs": 1.0, "meter": 1.0, "mm": 1e-3, "cm": 0.01, "um": 1e-6}
_LENGTHS |= dict.fromkeys(("ft", "feet", "ftbgl", "ftbgs"), FOOT)
_PRESSURES = {"kpa": 1.0, "kn/m2": 1.0, "mpa": 1e3, "mn/m2": 1e3, "n/mm2": 1e3, "kg/cm2": 98.07, "kgf/cm2": 98.07}
_PRESSURES |= {"bar": 100.0, "mbar": 0.1}
# The usual spellings, which spare loading a library of units.
_USUAL = {
    "m": _LENGTHS,
    "mm": {name: 1e3 * size for name, size in _LENGTHS.items()},
    "kPa": _PRESSURES,
    "MPa": {name: size / 1e3 for name, size in _PRESSURES.items()},
    "Mg/m3": {"mg/m3": 1.0, "g/cm3": 1.0, "t/m3": 1.0, "kg/m3": 1e-3, "kn/m3": 1 / GRAVITY, "pcf": 0.01602},
    "m2/MN": {"m2/mn": 1.0, "m2/kn": 1e3},
    "%": {"%": 1.0, "pct": 1.0, "percent": 1.0, "procent": 1.0},
}


def scale(given: str, unit: str) -> float | None:
    """How many of `unit` make one of the `given` unit; or None if that is unknown, or of another kind."""
    if size := _USUAL[unit].get(given.lower().replace("²", "2").replace("³", "3").replace("^", "").replace(" ", "")):
        return size
    try:
        return factor(given[:40], unit)
    except ValueError:
        return None
