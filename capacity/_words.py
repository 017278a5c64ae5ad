"""Words whose quantities stay data, so that a reader can have them in other units."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, Self


class Quantity(NamedTuple):
    """A value in an SI `unit`, to be shown to so many `decimals`, or else to four figures."""

    value: float
    unit: str
    decimals: int | None = None

    def __str__(self) -> str:
        decimals = 0 if self.decimals is None and abs(self.value) >= 1000 else self.decimals
        figure = f"{self.value:.4g}" if decimals is None else f"{self.value:.{decimals}f}"
        return f"{figure} {self.unit}".rstrip()


class Words(str):
    """Text in SI that keeps its `template` and its `values`: `Words("It is {depth} down.", depth=Quantity(2, "m"))`.

    Users' text goes in the values, and never in the template. An f-string makes plain text of it; `+` does not.
    """

    template: str
    values: dict[str, Any]

    def __new__(cls, template: str, /, **values: Any) -> Self:
        words = super().__new__(cls, template.format(**values))
        words.template, words.values = template, values
        return words

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        return (self.template,), self.values

    def __add__(self, other: str) -> "Words":
        return Words.joined([self, other], "")

    def __radd__(self, other: str) -> "Words":
        return Words.joined([other, self], "")

    @classmethod
    def joined(cls, parts: Iterable[str], between: str = " ") -> Self:
        """Several texts as one."""
        values = {f"part{place}": part for place, part in enumerate(parts)}
        return cls("{between}".join(f"{{{name}}}" for name in values), between=between, **values)

    @property
    def quantities(self) -> list[Quantity]:
        """All that it holds, in order."""
        found: list[Quantity] = []
        for value in self.values.values():
            if isinstance(value, Words):
                found += value.quantities
            elif isinstance(value, Quantity):
                found.append(value)
        return found

    def shown(self, write: Callable[[float, str, int | None], str]) -> str:
        """The text, with each quantity as `write` gives it from its value, unit and decimals."""
        written = dict(self.values)
        for name, value in self.values.items():
            if isinstance(value, Words):
                written[name] = value.shown(write)
            elif isinstance(value, Quantity):
                written[name] = write(*value)
        return self.template.format(**written)
