"""A footing: its shape, its depth and its loads."""

import math
import re
from collections.abc import Sequence
from typing import Annotated, Any, Literal, Self

from pydantic import Field, PrivateAttr, field_validator, model_validator

import capacity
from capacity.internal import Action, LoadCase, Shape, base_area, count_combinations
from pipeline._site.load_cases import ON_A_PAD, ON_A_STRIP, LoadCases, Loads, Moment, UnsignedForce
from pipeline._site.section import Mistake, OneOrMore, Section, spelled
from pipeline._site.values import Angle, Length, Pressure

_LOADS = ("permanent_load", "variable_load", "horizontal_permanent_load", "horizontal_variable_load")
_MOMENTS = ("permanent_moment", "variable_moment", "permanent_moment_length", "variable_moment_length")
_MOST_COMBINATIONS = 500_000


class Footing(Section):
    """A rigid footing. Give its `loads`, its `pressure` or its `permanent_load`; all loads are characteristic."""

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
    thickness: Length | None = Field(
        None,
        ge=0,
        le=20,
        description="Of the concrete, in m. With `loads` it gives the weight, and the lever of a push.",
    )
    base: Literal["rough", "smooth"] = Field("rough", description="A smooth base slides sooner, and carries less.")
    loads: Loads = Field({}, description="By the name of a load case, what acts on top. The footing's weight is added.")
    pressure: Pressure | None = Field(
        None, gt=0, le=1e6, description="The gross pressure under the base, in kPa; Eurocode 7 takes it as permanent."
    )
    permanent_load: UnsignedForce | None = Field(
        None, description="The permanent vertical load, with the footing and its backfill, in kN (kN/m on a strip)."
    )
    variable_load: UnsignedForce = Field(0.0, description="The variable vertical load, in kN (kN/m on a strip).")
    horizontal_permanent_load: UnsignedForce = Field(
        0.0, description="The permanent horizontal load, in kN (kN/m on a strip)."
    )
    horizontal_variable_load: UnsignedForce = Field(
        0.0, description="The variable horizontal load, in kN (kN/m on a strip)."
    )
    eccentricity_width: Length = Field(0.0, description="How far off centre the load is, across the width, in m.")
    eccentricity_length: Length = Field(0.0, description="How far off centre the load is, along the length, in m.")
    permanent_moment: Moment = Field(
        0.0, description="The permanent moment at the base, across the width, in kN·m (kN·m/m on a strip), with a sign."
    )
    variable_moment: Moment = Field(
        0.0, description="The variable moment at the base, across the width. It includes that of the horizontal load."
    )
    permanent_moment_length: Moment = Field(0.0, description="The permanent moment at the base, along the length.")
    variable_moment_length: Moment = Field(0.0, description="The variable moment at the base, along the length.")

    _cases: dict[str, LoadCase] = PrivateAttr(default_factory=dict)  # the site's, from `declare_cases`

    @field_validator("permanent_load", "variable_load", mode="before")
    @classmethod
    def _is_not_upward(cls, given: Any) -> Any:
        if re.match(r"[-−][0.]*[1-9]", str(given)):
            cure = "Give an upward load by its case, as in `loads: {G: 60, W: -20}`, with `thickness` and `load_cases`"
            raise Mistake("", "this key takes no upward load", cure)
        return given

    def __hash__(self) -> int:
        return hash((self.name, self.x, self.y, self.width, self.depth, self.pressure, *self.loads.values()))

    def build(self) -> capacity.Footing:
        """The footing as the `capacity` package takes it."""
        length = self.length if self.shape == "rectangle" else None
        sizes = self.model_dump(include={"shape", "width", "depth", "base", "thickness"})
        sizes |= {
            "length": length,
            "eccentricity_width": abs(self.eccentricity_width),
            "eccentricity_length": abs(self.eccentricity_length),
        }
        if self.loads:
            return capacity.Footing(**sizes, loads=self._actions())
        vertical = (self.permanent_load or 0.0) + self.variable_load
        # There, a positive moment acts the way of its eccentricity.
        offsets = [self.eccentricity_length if key.endswith("length") else self.eccentricity_width for key in _MOMENTS]
        return capacity.Footing(
            **{key: getattr(self, key) * (-1 if e < 0 else 1) for key, e in zip(_MOMENTS, offsets, strict=True)},
            **self.model_dump(include={*_LOADS[1:]}),
            **sizes,
            pressure=self.pressure or vertical / base_area(self.shape, self.width, length),
        )

    def _actions(self) -> tuple[Action, ...]:
        """The permanent ones first, and mirrored so that the eccentricities are positive."""
        across, along = (-1 if e < 0 else 1 for e in (self.eccentricity_width, self.eccentricity_length))
        actions = (
            Action(
                case,
                load.vertical,
                across * load.horizontal,
                along * load.horizontal_length,
                across * load.moment,
                along * load.moment_length,
            )
            for name, case in self._cases.items()
            if (load := self.loads.get(name)) is not None
        )
        return tuple(sorted(actions, key=lambda action: not action.case.permanent))

    @model_validator(mode="before")
    @classmethod
    def _loads_suit_the_shape(cls, given: Any) -> Any:
        if isinstance(given, dict):
            force, moment = ON_A_STRIP if spelled(given.get("shape"), ["strip"]) == "strip" else ON_A_PAD
            typed = {key: given.get(key) for key in (*_LOADS, *_MOMENTS)}
            for name, load in given["loads"].items() if isinstance(given.get("loads"), dict) else ():
                parts = load if isinstance(load, dict) else {"": load}
                typed |= {f"loads.{name}.{part}": value for part, value in parts.items()}
            for key, value in typed.items():
                try:
                    if isinstance(value, str):
                        (moment if "moment" in key.rpartition(".")[2] else force).convert(value)
                except Mistake as mistake:
                    raise Mistake(key, mistake.problem, mistake.cure) from None
        return given

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self._check_sides()
        if (self.x is None) != (self.y is None):
            raise Mistake("x" if self.x is None else "y", "a place needs both `x` and `y`", "Add it, in m")
        if self.loads:
            self._check_loads()
        elif self.pressure is None and not self.permanent_load:
            cure = "Add `pressure:`, a `permanent_load:` above zero, or `loads:` by load case"
            raise Mistake("pressure", "the footing has no load", cure)
        if self.pressure is not None and (self.permanent_load is not None or self.variable_load):
            cure = "Give either `pressure`, or `permanent_load` and `variable_load`"
            raise Mistake("pressure", "the vertical load is given in two ways", cure)
        for key in ("eccentricity_length", *_MOMENTS[2:]):
            if self.shape == "strip" and getattr(self, key):
                other = "eccentricity_width" if key == "eccentricity_length" else key.removesuffix("_length")
                raise Mistake(key, "a strip has no ends", f"Use `{other}`")
        try:
            (self.model_copy(update={"loads": {}, "pressure": 1.0}) if self.loads else self).build()
        except ValueError:
            key = "eccentricity_width" if 2 * abs(self.eccentricity_width) >= self.width else "eccentricity_length"
            raise Mistake(key, "this puts the load outside the base", "Give less than half the side, in m") from None
        return self

    def _check_loads(self) -> None:
        for key in ("pressure", *_LOADS, *_MOMENTS):
            if getattr(self, key):
                raise Mistake(
                    key, "the loads are given in two ways", "Put it into a case of `loads`, or remove `loads`"
                )
        if not any(any(vars(load).values()) for load in self.loads.values()):
            raise Mistake("loads", f"{self.name} has no load", "Give its loads, or remove it")
        if self.thickness is None:
            problem = "this key is missing, and `loads` act on top of a footing whose own weight is added"
            raise Mistake("thickness", problem, "Add it, in m: 0 for a track or a mat whose weight is in the loads")
        for name, load in self.loads.items():
            if self.shape == "strip" and load.moment_length:
                raise Mistake(f"loads.{name}.moment_length", "a strip has no ends", "Use `moment`")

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


def declare_cases(footings: Sequence[Footing], load_cases: LoadCases) -> None:
    """Tell each footing what its loads' cases are. Raises `Mistake` for one that the site does not declare."""
    cases = {name: case.build(name) for name, case in load_cases.items()}
    for index, footing in enumerate(footings):
        for name in footing.loads:
            if name not in cases:
                raise Mistake(f"footings.{index}.loads.{name}", *undeclared(name, list(cases)))
        footing._cases = {name: case for name, case in cases.items() if name in footing.loads}
        if count_combinations(list(footing._cases.values())) > _MOST_COMBINATIONS:
            problem = f"the {len(footing.loads)} cases on {footing.name} have too many combinations"
            raise Mistake("load_cases", problem, "Add together those that always act together")


def undeclared(name: str, declared: Sequence[str]) -> tuple[str, str]:
    """The problem and the cure, for the name of a case that is not among those `declared`."""
    cure = "Declare it under `load_cases` as `permanent`, `imposed`, `snow` or `wind`"
    if declared:
        cure += f", or use one of: {', '.join(declared)}"
    return f"the load case `{name[:60]}` is not declared", cure


def check_places(footings: Sequence[Footing]) -> None:
    """Raise `Mistake` if two footings stand at one place."""
    taken: dict[tuple[float, float], str] = {}
    for index, footing in enumerate(footings):
        if footing.x is None or footing.y is None:
            continue
        first = taken.setdefault((footing.x, footing.y), footing.name)
        if first != footing.name:
            problem = f"{footing.name} stands at the same place as {first}, and would load the ground under it"
            cure = "Correct its place, or try alternatives in separate site files"
            if footing.shape == "strip":  # moved a little apart, they would fail in distortion over that little
                cure += ". Give walls that meet as rectangles that abut, each at its centre"
            raise Mistake(f"footings.{index}.x", problem, cure)
