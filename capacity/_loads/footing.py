"""A footing and its characteristic loads. Units: m, kN, kPa."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, Self

from capacity._loads.cases import Action, LoadCase, calm_factors, lasting_factors

Shape = Literal["square", "rectangle", "circle", "strip"]

CONCRETE = 24.0  # kN/m³
WEIGHT = LoadCase("weight")
"""The footing's own, with the soil on it."""

# The four independent actions of a footing that has no load cases. No ψ0 lowers either beside the other.
_PERMANENT, _PERMANENT_SIDEWAYS = LoadCase("permanent"), LoadCase("permanent sideways")
_VARIABLE, _VARIABLE_SIDEWAYS = LoadCase("variable", "imposed"), LoadCase("variable sideways", "wind", psi2=0.0)
_NO_PRESSURE = 1e-9  # kPa: under a base that is pulled up, so that every ratio stays finite


@dataclass(frozen=True, kw_only=True)
class Footing:
    """A rigid footing with its characteristic loads. Lengths in m; forces in kN, or kN/m for a strip.

    `pressure` [kPa] is gross: all the vertical load over the whole base. `variable_load` is the part of that load
    which is not permanent. A circle's `width` is its diameter, and only a rectangle has a `length`. Moments
    [kN·m] act at the base, and a positive one moves the load the way of its eccentricity.

    With `loads`, by load case, no other load is given. They act on top of a pad of this `thickness`, at the
    eccentricities, and the soil on the pad presses on it with `backfill` [kPa]. `pressure` is then worked out: it is
    the greatest characteristic one without wind.
    """

    shape: Shape
    width: float
    depth: float
    pressure: float = 0.0
    length: float | None = None
    base: Literal["rough", "smooth"] = "rough"
    variable_load: float = 0.0
    horizontal_permanent_load: float = 0.0
    horizontal_variable_load: float = 0.0
    eccentricity_width: float = 0.0
    eccentricity_length: float = 0.0
    permanent_moment: float = 0.0
    variable_moment: float = 0.0
    permanent_moment_length: float = 0.0
    variable_moment_length: float = 0.0
    loads: tuple[Action, ...] = ()
    thickness: float | None = None
    backfill: float = 0.0

    def __post_init__(self) -> None:
        if self.loads and self.width > 0:
            heaviest = float((calm_factors(self.cases) @ [action.vertical for action in self.actions]).max())
            object.__setattr__(self, "pressure", max(heaviest / self.area, _NO_PRESSURE))
        if not (self.width > 0 and self.depth >= 0 and self.pressure > 0):
            raise ValueError("a footing needs a positive width and pressure, and a depth of zero or more")
        if (self.shape == "rectangle") != (self.length is not None) or self.long_side < self.width:
            raise ValueError("a rectangle, and no other shape, has a length, which is at least its width")
        if min(self.eccentricity_width, self.eccentricity_length) < 0 or self._offset >= 1:
            raise ValueError("an eccentricity is zero or more, and must leave the load inside the base")

    @property
    def long_side(self) -> float:
        """L [m]: the diameter of a circle, and infinite for a strip."""
        return math.inf if self.shape == "strip" else self.length or self.width

    @property
    def area(self) -> float:
        """The base's area [m², or m²/m for a strip]."""
        return base_area(self.shape, self.width, self.length)

    @property
    def permanent_load(self) -> float:
        """The vertical load [kN] that is always there."""
        if self.loads:
            return sum(action.vertical for action in self.actions if action.case.permanent)
        return self.pressure * self.area - self.variable_load

    @property
    def concrete(self) -> float | None:
        """Its volume [m³, or m³/m for a strip], if its thickness is known."""
        return None if self.thickness is None else self.area * self.thickness

    @cached_property
    def actions(self) -> tuple[Action, ...]:
        """All that acts on it, by case, as forces and moments at the centre of the base.

        Without `loads`, the eccentricities apply to the whole vertical load, and are not among these moments.
        """
        if not self.loads:
            permanent = self.horizontal_permanent_load, 0.0, self.permanent_moment, self.permanent_moment_length
            variable = self.horizontal_variable_load, 0.0, self.variable_moment, self.variable_moment_length
            others = (
                Action(_VARIABLE, self.variable_load),
                Action(_PERMANENT_SIDEWAYS, 0.0, *permanent),
                Action(_VARIABLE_SIDEWAYS, 0.0, *variable),
            )
            return Action(_PERMANENT, self.permanent_load), *(action for action in others if any(action.forces))
        lever = self.thickness or 0.0
        lever_along = 0.0 if self.shape == "strip" else lever
        at_the_base = (
            load._replace(
                moment=load.moment + load.horizontal * lever + load.vertical * self.eccentricity_width,
                moment_length=(
                    load.moment_length + load.horizontal_length * lever_along + load.vertical * self.eccentricity_length
                ),
            )
            for load in self.loads
            if any(load.forces)
        )
        return Action(WEIGHT, self.area * (CONCRETE * lever + self.backfill)), *at_the_base

    @property
    def cases(self) -> tuple[LoadCase, ...]:
        """Those of its `actions`."""
        return tuple(action.case for action in self.actions)

    @cached_property
    def lasting_pressure(self) -> float:
        """The gross pressure [kPa] in the heaviest quasi-permanent combination, under which a clay consolidates."""
        if not self.loads:
            return self.pressure
        heaviest = (lasting_factors(self.cases) @ [action.vertical for action in self.actions]).max()
        return max(float(heaviest) / self.area, _NO_PRESSURE)

    @cached_property
    def plain(self) -> "Footing":
        """The same base with only its pressure: all that the ground's capacity needs to know, and cheap to copy."""
        if not self.loads:
            return self
        return replace(self, loads=(), eccentricity_width=0.0, eccentricity_length=0.0)

    @property
    def per(self) -> str:
        """What follows the unit of a force or a moment: a strip's are for each metre."""
        return "/m" if self.shape == "strip" else ""

    @property
    def eccentric(self) -> bool:
        """Whether the load is off centre."""
        return bool(self.eccentricity_width or self.eccentricity_length)

    @property
    def lifts(self) -> bool:
        """Whether the load falls outside the core of the base, so that an edge loses contact."""
        if self.shape == "circle":
            return self._offset > 1 / 4
        return self.eccentricity_width / self.width + self.eccentricity_length / self.long_side > 1 / 6 + 1e-12

    @property
    def effective(self) -> tuple[float, float, float]:
        """B′ [m], B′/L′ and A′ [m²] of the part of the base that is centred on the load."""
        if self.shape == "circle":
            # The lens that the circle shares with its mirror image about the load.
            offset = self._offset
            half_chord = math.sqrt(1 - offset**2)
            area = self.width**2 / 2 * (math.acos(offset) - offset * half_chord)
            return self.width * (1 - offset), (1 - offset) / half_chord, area
        short, long = sorted((self.width - 2 * self.eccentricity_width, self.long_side - 2 * self.eccentricity_length))
        return short, short / long, short if self.shape == "strip" else short * long

    def resized(self, width: float) -> Self:
        """The same loads on a base of the same proportions and another width [m]. With `loads`, its weight follows."""
        length = None if self.length is None else max(width, self.length * width / self.width)
        pressure = self.pressure * self.area / base_area(self.shape, width, length)
        return replace(self, width=width, length=length, pressure=pressure)

    def buried(self, overburden: Callable[[float], float]) -> Self:
        """With the soil that lies on it, in ground that has this `overburden` [kPa] at each depth [m]."""
        if not self.loads:
            return self
        backfill = overburden(max(self.depth - (self.thickness or 0.0), 0.0))
        return self if backfill == self.backfill else replace(self, backfill=backfill)

    def offset(self, across: float, along: float) -> float:
        """How far a load with these eccentricities [m] lies from the centre (0) towards the edge (1)."""
        if self.shape == "circle":
            return 2 * math.hypot(across, along) / self.width
        return 2 * max(across / self.width, along / self.long_side)

    @property
    def _offset(self) -> float:
        return self.offset(self.eccentricity_width, self.eccentricity_length)


def base_area(shape: Shape, width: float, length: float | None) -> float:
    """The area [m², or m²/m for a strip] of a base."""
    return width * {"strip": 1.0, "circle": math.pi / 4 * width}.get(shape, length or width)
