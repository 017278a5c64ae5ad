"""A span of ground on its way to being a layer."""

from dataclasses import dataclass

from pipeline._ground.estimate.description import Nature

DRIVE = 0.3  # m from an SPT's depth to the middle of its main drive
FOUNDED = 1.0  # m: footings are seldom shallower
THIN = 0.3  # m
_SOFT = ("peat", "void")  # however thin
_NAMED = ("made ground", "peat", "rock", "void")

Spans = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Band:
    """`blows` is its firmness as an N, and `source` its description.

    Its strength is told by the tests in its `spans`, and its kind by those anywhere in its `strata`. It has `absorbed`
    the bands that are unlike it.
    """

    top: float
    bottom: float
    nature: Nature
    blows: float
    source: str
    spans: Spans = ()
    strata: Spans = ()
    absorbed: tuple["Band", ...] = ()

    @property
    def thickness(self) -> float:
        return round(self.bottom - self.top, 6)

    @property
    def others(self) -> list["Band"]:
        """Those that it absorbed, and that still lie in it."""
        return [each for each in self.absorbed if each.bottom > self.top and each.top < self.bottom]

    @property
    def name(self) -> str:
        origins = {each.nature.origin for each in self.others if each.thickness >= THIN or each.nature.origin in _SOFT}
        named = [origin for origin in _NAMED if origin in origins and origin not in self.nature.name]
        return (self.nature.name + (f", with {' and '.join(named)}" if named else "")).capitalize()
