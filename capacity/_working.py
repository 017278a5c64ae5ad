"""The working of a calculation. It is noted by the code that makes the result, so the two cannot differ."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

import numpy as np

from capacity._units import Values

_Value = TypeVar("_Value", bound=Values)


class Row(NamedTuple):
    """One line of a hand check. `formula` is a symbol, or a symbol and its expression in earlier symbols."""

    label: str
    formula: str
    value: float
    unit: str

    @property
    def figure(self) -> str:
        """The value with enough digits to recompute the next line from it."""
        if not np.isfinite(self.value):
            return "fails"
        return f"{self.value:.1f}" if abs(self.value) >= 100 else f"{round(self.value, 8) + 0.0:.4g}"


@dataclass(frozen=True)
class Sheet:
    """Collects rows for a single profile. With no list of `rows` it keeps nothing. `names` are the layers'."""

    rows: list[Row] | None = None
    prefix: str = ""
    names: Sequence[str] = ()

    def __bool__(self) -> bool:
        return self.rows is not None

    @property
    def lines(self) -> list[Row]:
        """What has been written."""
        return self.rows or []

    def note(self, label: str, formula: str, value: _Value, unit: str = "") -> _Value:
        """Write a line, and hand its value back."""
        if self.rows is not None:
            number = float(np.ravel(value)[0])
            self.rows.append(Row(self.prefix + label, formula, number, unit if np.isfinite(number) else ""))
        return value

    def under(self, heading: str) -> "Sheet":
        """The same sheet, with each label led by a heading."""
        if not self or self.prefix.endswith(f"{heading}: "):
            return self
        return replace(self, prefix=f"{self.prefix}{heading}: ")

    def layer(self, index: int) -> "Sheet":
        """The same, under a layer's name."""
        return self.under(self.names[index] if self.names else f"layer {index + 1}")


BLANK = Sheet()
