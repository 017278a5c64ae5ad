"""A footing: its shape, its depth and its loads."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

import capacity
from capacity.internal import Shape, base_area
from pipeline._site.section import Mistake, OneOrMore, Section, spelled
from pipeline._site.values import GRAVITY, Angle, Length, Pressure, Unit

_ON_A_PAD = Unit("kN", "400 kN", others={"kg": GRAVITY}), Unit("kN*m", "200 kNm", others={"kg*m": GRAVITY})
_ON_A_STRIP = Unit("kN/m", "120 kN/m", others={"kg/m": GRAVITY}), Unit("kN", "30 kNm/m", others={"kg": GRAVITY})
_LOADS = ("permanent_load", "variable_load", "horizontal_permanent_load", "horizontal_variable_load")
_MOMENTS = ("permanent_moment", "variable_moment", "permanent_moment_length", "variable_moment_length")


def _either(pad: Unit, strip: Unit) -> Unit:
    return Unit(pad.unit, pad.example, others={strip.unit: 1.0, **pad.others, **strip.others})


_Load = Annotated[float, _either(_ON_A_PAD[0], _ON_A_STRIP[0]), Field(ge=0, le=1e9)]
_Moment = Annotated[float, _either(_ON_A_PAD[1], _ON_A_STRIP[1]), Field(ge=-1e10, le=1e10)]


class Footing(Section):
    """A rigid footing. Give its `pressure`, or else its `permanent_load`; all loads are characteristic."""

    name: str = Field(min_length=1, max_length=100, description="The name that the results carry.")
    x: Length | None = Field(None, ge=-1e8, le=1e8, description="With `y`, the place of its centre on plan, in m.")
    y: Length | None = Field(None, ge=-1e8, le=1e8, description="Footings with a place load the ground under others.")
    direction: Angle = Field(0.0, ge=-360, le=360, description="The angle from x towards y of its width, in degrees.")
    ground: Annotated[tuple[str, ...], OneOrMore()] = Field(
        (), description="Its grounds, of which the worst counts; by default the nearest, or else the site's own."
    )
    edge_distance: Length = Field(0.0, ge=0, description="How far in it stands from the edge of a seal, in m.")
    shape: Shape = Field(description="The shape of the base.")
    width: Length = Field(ge=0.01, le=200, description="The shorter side, or a circle's diameter, in m.")
    length: Length | None = Field(None, gt=0, description="The longer side of a rectangle, in m.")
    depth: Length = Field(ge=0, description="The depth of the base below the ground surface, in m.")
    base: Literal["rough", "smooth"] = Field("rough", description="A smooth base slides sooner, and carries less.")
    pressure: Pressure | None = Field(
        None, gt=0, le=1e6, description="The gross pressure under the base, in kPa; Eurocode 7 takes it as permanent."
    )
    permanent_load: _Load | None = Field(
        None, description="The permanent vertical load, with the footing and its backfill, in kN (kN/m on a strip)."
    )
    variable_load: _Load = Field(0.0, description="The variable vertical load, in kN (kN/m on a strip).")
    horizontal_permanent_load: _Load = Field(0.0, description="The permanent horizontal load, in kN (kN/m on a strip).")
    horizontal_variable_load: _Load = Field(0.0, description="The variable horizontal load, in kN (kN/m on a strip).")
    eccentricity_width: Length = Field(0.0, description="How far off centre the load is, across the width, in m.")
    eccentricity_length: Length = Field(0.0, description="How far off centre the load is, along the length, in m.")
    permanent_moment: _Moment = Field(
        0.0, description="The permanent moment at the base, across the width, in kN·m (kN·m/m on a strip), with a sign."
    )
    variable_moment: _Moment = Field(
        0.0, description="The variable moment at the base, across the width. It includes that of the horizontal load."
    )
    permanent_moment_length: _Moment = Field(0.0, description="The permanent moment at the base, along the length.")
    variable_moment_length: _Moment = Field(0.0, description="The variable moment at the base, along the length.")

    def build(self) -> capacity.Footing:
        """The footing as the `capacity` package takes it."""
        length = self.length if self.shape == "rectangle" else None
        vertical = (self.permanent_load or 0.0) + self.variable_load
        # There, a positive moment acts the way of its eccentricity.
        offsets = [self.eccentricity_length if key.endswith("length") else self.eccentricity_width for key in _MOMENTS]
        return capacity.Footing(
            **{key: getattr(self, key) * (-1 if e < 0 else 1) for key, e in zip(_MOMENTS, offsets, strict=True)},
            **self.model_dump(include={"shape", "width", "depth", "base", *_LOADS[1:]}),
            length=length,
            pressure=self.pressure or vertical / base_area(self.shape, self.width, length),
            eccentricity_width=abs(self.eccentricity_width),
            eccentricity_length=abs(self.eccentricity_length),
        )

    @model_validator(mode="before")
    @classmethod
    def _loads_suit_the_shape(cls, given: Any) -> Any:
        if isinstance(given, dict):
            force, moment = _ON_A_STRIP if spelled(given.get("shape"), ["strip"]) == "strip" else _ON_A_PAD
            for key in (*_LOADS, *_MOMENTS):
                try:
                    (force if key in _LOADS else moment).convert(given.get(key) or 0)
                except Mistake as mistake:
                    raise Mistake(key, mistake.problem, mistake.cure) from None
        return given

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self._check_sides()
        if (self.x is None) != (self.y is None):
            raise Mistake("x" if self.x is None else "y", "a place needs both `x` and `y`", "Add it, in m")
        if self.pressure is None and not self.permanent_load:
            raise Mistake("pressure", "the footing has no load", "Add `pressure:`, or a `permanent_load:` above zero")
        if self.pressure is not None and (self.permanent_load is not None or self.variable_load):
            cure = "Give either `pressure`, or `permanent_load` and `variable_load`"
            raise Mistake("pressure", "the vertical load is given in two ways", cure)
        for key in ("eccentricity_length", *_MOMENTS[2:]):
            if self.shape == "strip" and getattr(self, key):
                other = "eccentricity_width" if key == "eccentricity_length" else key.removesuffix("_length")
                raise Mistake(key, "a strip has no ends", f"Use `{other}`")
        try:
            self.build()
        except ValueError:
            key = "eccentricity_width" if 2 * abs(self.eccentricity_width) >= self.width else "eccentricity_length"
            raise Mistake(key, "this puts the load outside the base", "Give less than half the side, in m") from None
        return self

    def _check_sides(self) -> None:
        if self.shape != "rectangle":
            if self.length is not None and not (self.shape == "square" and math.isclose(self.length, self.width)):
                raise Mistake(
                    "length", f"a {self.shape} has no length of its own", "Remove it, or use `shape: rectangle`"
                )
        elif self.length is None:
            raise Mistake("length", "a rectangle needs its length", "Add `length:`, the longer side")
        elif self.length < self.width:
            raise Mistake("length", "this is less than the width", "Give the shorter side as `width`")
