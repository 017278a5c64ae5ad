"""Quantities and sentences as a site's reader wants them, in their own units.

Everything is worked out, worded and stored in SI. It is converted here, last, for the terminal and the pages.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol, runtime_checkable

from pipeline._messages.wording import number

FOOT, INCH, _KIP = 0.3048, 0.0254, 4.4482216152605  # m, m and kN
# For each SI unit: the US one, how many of that it holds, and the decimals more that it needs.
_US = {
    "m": ("ft", 1 / FOOT, 0),
    "mm": ("in", 1 / 25.4, 2),
    "m²": ("ft²", FOOT**-2, -1),
    "m²/m": ("ft²/ft", 1 / FOOT, 0),
    "m³": ("yd³", (3 * FOOT) ** -3, 0),
    "m³/m": ("yd³/ft", FOOT / (3 * FOOT) ** 3, 1),
    "mm/day": ("in/day", 1 / 25.4, 2),
    "m/day": ("ft/day", 1 / FOOT, 0),
    "kPa": ("ksf", FOOT**2 / _KIP, 2),
    "MPa": ("ksf", 1000 * FOOT**2 / _KIP, -1),
    "kPa/m": ("ksf/ft", FOOT**3 / _KIP, 2),
    "m²/MN": ("ft²/kip", _KIP / FOOT**2 / 1000, 2),
    "kN": ("kip", 1 / _KIP, 1),
    "kN/m": ("kip/ft", FOOT / _KIP, 1),
    "kN·m": ("kip·ft", 1 / _KIP / FOOT, 0),
    "kN·m/m": ("kip·ft/ft", 1 / _KIP, 1),
    "kN/m³": ("pcf", 1000 * FOOT**3 / _KIP, -1),
}


@runtime_checkable
class Worded(Protocol):
    """Text that keeps its quantities as data, as `capacity`'s `Words` does."""

    def shown(self, write: Callable[[float, str, int | None], str]) -> str: ...


@dataclass(frozen=True)
class Display:
    """`footings` are the names of all the site's, so that what holds for every one need not list them."""

    us: bool = False
    footings: tuple[str, ...] = ()

    def unit(self, unit: str) -> str:
        """The unit that is shown in place of an SI one."""
        return _US[unit][0] if self.us and unit in _US else unit

    def value(self, value: Any, unit: str) -> Any:
        """A number or an array, from an SI `unit` to the one that is shown."""
        return value * _US[unit][1] if self.us and unit in _US else value

    def decimals(self, unit: str, decimals: int) -> int:
        """The decimals that show as much as so many would in the SI `unit`."""
        return max(decimals + _US[unit][2], 0) if self.us and unit in _US else decimals

    def figure(self, value: float | None, unit: str, decimals: int | None = None) -> str:
        """The number alone, for a table whose head has the unit. `decimals` are those for SI."""
        return number(value and self.value(value, unit), None if decimals is None else self.decimals(unit, decimals))

    def quantity(self, value: float | None, unit: str, decimals: int | None = None) -> str:
        """The number with its unit."""
        figure = self.figure(value, unit, decimals)
        return f"{figure} {self.unit(unit)}" if unit and value is not None and math.isfinite(value) else figure

    def head(self, words: str, unit: str) -> str:
        """The head of a column, or the label of an axis."""
        return f"{words} ({self.unit(unit)})"

    def words(self, text: str) -> str:
        """Text in the reader's units, if it keeps its quantities as data. Any other is left as it is."""
        return text.shown(self._in_words) if self.us and isinstance(text, Worded) else str(text)

    def _in_words(self, value: float, unit: str, decimals: int | None) -> str:
        if decimals is None or unit in _US:
            return f"{_three_figures(self.value(value, unit))} {self.unit(unit)}".rstrip()
        return self.quantity(value, unit, decimals)


def _three_figures(value: float) -> str:
    return f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"


SI = Display()
