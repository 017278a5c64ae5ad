"""How capacity is worked out, what a footing must achieve, and which soil keys those choices need."""

import re
from collections.abc import Callable, Collection
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, WithJsonSchema, model_validator

from capacity.internal import (
    APPROACHES,
    FACTOR_SETS,
    METHODS,
    Averaging,
    Saturation,
)
from pipeline._site.section import Mistake, OneOrMore, Section, spelled, suggest
from pipeline._site.values import Length, Number, Suction, Unit

_MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905
_STEEPEST = 0.1
_APPROACH_NAMES = ("DA1", *APPROACHES)


def _one_of(names: Collection[str]) -> Callable[[str], str]:
    def check(given: str) -> str:
        name: str = spelled(given, names)
        if name not in names:
            raise Mistake("", f"`{name[:60]}` is not one of the choices", suggest(name, names))
        return name

    return check


def _month(given: Any) -> Any:
    """A month's number, from that or its English name."""
    word = str(given).lower()
    return next((number for number, name in enumerate(_MONTHS, 1) if len(word) > 2 and name.startswith(word)), given)


def _slope(given: Any) -> Any:
    """A number, from a slope such as `1/150`, `1 in 150` or `1:150`."""
    match = re.fullmatch(r"(?:1|L) ?(?:/|:|in) ?([1-9]\d*(?:\.\d+)?)", str(given).strip())
    value = 1 / float(match[1]) if match else Unit("dimensionless", "1/150").convert(given)
    if not 0 < value <= _STEEPEST:
        raise Mistake("", f"{str(given)[:60]} is no limit on a slope", "Write it like `1/150`")
    return value


_Slope = Annotated[
    float, BeforeValidator(_slope), WithJsonSchema({"type": ["number", "string"], "examples": ["1/150"]})
]
_Method = Annotated[str, AfterValidator(_one_of(METHODS)), Field(json_schema_extra={"enum": [*METHODS]})]
_Factors = Annotated[str, AfterValidator(_one_of(FACTOR_SETS)), Field(json_schema_extra={"enum": [*FACTOR_SETS]})]
_Approach = Annotated[
    str, AfterValidator(_one_of(_APPROACH_NAMES)), Field(json_schema_extra={"enum": [*_APPROACH_NAMES]})
]


# A single item may stand for a list of one, and an item that is repeated counts once.
_LIST, _ONCE = OneOrMore(), AfterValidator(lambda items: tuple(dict.fromkeys(items)))
_Factor = Annotated[Number, Field(ge=1, le=10)]
_Month = Annotated[int, BeforeValidator(_month), Field(ge=1, le=12)]
_Width = Annotated[Length, Field(ge=0.01, le=200)]
_Years = Annotated[Number, Field(gt=1, le=1e5)]


class Capacity(Section):
    """The methods, and how a suction profile becomes one number."""

    methods: Annotated[tuple[_Method, ...], Field(min_length=1), _LIST, _ONCE] | None = Field(
        None, description="The capacity methods; by default `mesa` and `mtsa`, where the layer has their strengths."
    )
    factors: _Factors = Field("vanapalli", description="The set of bearing capacity and shape factors.")
    friction_factor: Number = Field(
        1.0,
        ge=0.5,
        le=1.2,
        description="A multiplier on the friction angle; 1.1 gives the plane-strain value for sand.",
    )
    local_shear: bool = Field(False, description="Whether to take two thirds of the cohesion and of tan φ′.")
    depth_factors: bool = Field(False, description="Whether to count the strength above the base, by Hansen's factors.")
    averaging: Averaging = Field("mean", description="How the influence zone's suction is made into one value.")
    influence_depth: Number = Field(
        1.5, ge=0.1, le=10, description="The influence zone's thickness, in footing widths."
    )
    profile: bool = Field(
        True, description="Whether the collapse load of the whole profile is found; without it nothing checks a front."
    )
    deep_layers: bool = Field(False, description="This has no effect: every layer always counts.")
    saturation: Saturation = Field(
        "auto", description="The saturation in the laws; `auto` goes from effective to total as plasticity rises to 8."
    )
    max_suction: Suction = Field(1500.0, ge=0, le=1e6, description="Any higher suction counts as this one, in kPa.")
    max_stiffening: Number = Field(10.0, ge=1, description="The most by which suction may multiply the modulus.")
    intermediate_stress: Number = Field(
        0.0, ge=0, le=1, description="The unified strength theory's b, for slip lines alone; 0 is Mohr–Coulomb."
    )


class Approach(Section):
    """A design approach by its own factors, for a national annex or LRFD."""

    name: str = Field(min_length=1, max_length=40, description="The name that its checks carry.")
    permanent: _Factor = Field(1.0, description="Multiplies a permanent load that does harm.")
    permanent_favourable: Number = Field(1.0, gt=0, le=1.5, description="Multiplies a permanent load that helps.")
    variable: Number = Field(1.0, gt=0, le=10, description="Multiplies a variable load.")
    friction: _Factor = Field(1.0, description="Divides tan φ′.")
    cohesion: _Factor = Field(1.0, description="Divides c′, and the cohesion from suction.")
    undrained: _Factor = Field(1.0, description="Divides the undrained strength.")
    resistance: _Factor = Field(1.0, description="Divides the bearing resistance: 2.22 for an LRFD factor of 0.45.")
    sliding: _Factor = Field(1.0, description="Divides the resistance to sliding.")

    @model_validator(mode="before")
    @classmethod
    def _divides(cls, given: Any) -> Any:
        for key in ("friction", "cohesion", "undrained", "resistance", "sliding"):
            if isinstance(given, dict) and re.fullmatch(r"0?\.\d*[1-9]\d*", text := str(given.get(key))):
                problem = f"this factor divides, so {text} would add strength"
                raise Mistake(key, problem, f"Give its inverse, {1 / float(text):.3g}")
        return given


class Design(Section):
    """The criteria."""

    factor_of_safety: Number = Field(
        3.0, ge=1, le=100, description="The least capacity over gross pressure that passes."
    )
    allowable_settlement: Length = Field(0.025, gt=0, description="The greatest settlement that passes, like `25 mm`.")
    allowable_differential_settlement: Length | None = Field(
        None, gt=0, description="The greatest difference in settlement between footings that passes, like `20 mm`."
    )
    allowable_heave: Length | None = Field(
        None, gt=0, description="The greatest rise on wetting that passes; by default the allowable settlement."
    )
    allowable_tilt: _Slope = Field(1 / 150, description="The greatest rotation of a footing that passes, like `1/150`.")
    allowable_distortion: _Slope = Field(
        1 / 500, description="The greatest difference in movement between neighbours, over their distance."
    )
    return_periods: Annotated[tuple[_Years, ...], Field(min_length=1), _LIST, _ONCE] = Field(
        (10.0, 50.0, 100.0), description="The return periods of the envelope, in years."
    )
    approaches: Annotated[tuple[_Approach | Approach, ...], _LIST] | None = Field(
        None,
        description="The design approaches to check, by Eurocode 7's names or by their own factors; by default all of "
        "Eurocode 7's with `factors: eurocode7`, else none.",
    )
    months: Annotated[tuple[_Month, ...], Field(min_length=1), _LIST, _ONCE] | None = Field(
        None, description="The months, 1 to 12, in which temporary works are loaded; no other day is judged."
    )
    load_duration: Annotated[float, Unit("day", "1 day", required=True)] | None = Field(
        None, gt=0, description="How long a passing load stands, with its unit; for ever if this is left out."
    )

    size: Literal["width", "depth", "platform"] = Field(
        "width", description="What `envelope` finds the least of: each width, each depth, or the platform's thickness."
    )
    widths: Annotated[tuple[_Width, ...], Field(min_length=1), _LIST, _ONCE] | None = Field(
        None, description="The only widths that `envelope` may choose from, in m."
    )

    @model_validator(mode="after")
    def _plausible(self) -> Self:
        if self.widths and self.size != "width":
            problem = f"with `size: {self.size}` every footing keeps its own width"
            raise Mistake("widths", problem, "Remove this key, or remove `size`")
        names = [each.name for each in self.approaches or () if isinstance(each, Approach)]
        if taken := next((name for name in names if names.count(name) > 1 or name in _APPROACH_NAMES), None):
            raise Mistake("approaches", f"the name `{taken}` is taken", "Give each set of factors a name of its own")
        for key in ("allowable_settlement", "allowable_differential_settlement", "allowable_heave"):
            if (value := getattr(self, key) or 0) >= 1:
                raise Mistake(
                    key, f"a bare number is in m, and {value:g} m is no limit", "Write its unit, like `25 mm`"
                )
        return self
