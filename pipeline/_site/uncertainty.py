"""The `uncertainty` section: which keys of the site file are drawn at random, and from what."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, Protocol, Self

from pydantic import BaseModel, Field, model_validator

from pipeline._site.grounds import SECTIONS, NamedGround
from pipeline._site.section import Mistake, Section, suggest
from pipeline._site.soil import Layer
from pipeline._site.surface import Surface
from pipeline._site.values import Number, SitePath, Unit, unit_of

SAMPLED_SECTIONS = ("soil", "groundwater", "hydrology", "grounds", "platform", "footings", "capacity")


class Parameter(Section):
    """A key's distribution. Give `cov` or `std`, or else both ends of a uniform or a triangular one."""

    distribution: Literal["normal", "lognormal", "uniform", "triangular"] = Field(description="Its shape.")
    cov: Number | None = Field(None, ge=0, le=10, description="The standard deviation over the mean.")
    std: float | str | None = Field(None, description="The standard deviation, in the key's unit.")
    mean: float | str | None = Field(
        None, description="The mean (a triangle's peak), in the key's unit; by default the key's own value."
    )
    min: float | str | None = Field(None, description="The least value, in the key's unit.")
    max: float | str | None = Field(None, description="The greatest value, in the key's unit.")

    @model_validator(mode="after")
    def _has_one_spread(self) -> Self:
        spreads = (self.cov is not None) + (self.std is not None)
        if self.distribution in ("uniform", "triangular") and self.min is not None and self.max is not None:
            spreads += 1
            if self.distribution == "uniform" and self.mean is not None:
                raise Mistake("mean", "`min` and `max` already set this", "Remove it")
        if spreads != 1:
            problem = "the spread is given in two ways" if spreads else "this has no spread"
            raise Mistake("", problem, "Give `cov` or `std`, or `min` and `max` for a uniform or a triangular one")
        return self


class Uncertainty(Section):
    """Draws of numeric keys, the same for every scenario, and the error of the capacity itself."""

    samples: int = Field(
        200, ge=1, le=100_000, description="How many draws; with `draws`, by default one for each of its rows."
    )
    seed: int = Field(1, ge=0, description="The same seed gives the same draws.")
    sampler: Literal["latin_hypercube", "sobol"] = Field("latin_hypercube", description="How the draws are spread.")
    parameters: dict[str, Parameter] = Field(
        default_factory=dict,
        description="A distribution for each key, named like `soil.0.modulus` or `grounds.BH02.soil.0.modulus`.",
    )
    draws: SitePath | None = Field(
        None, description="A table with a row for each draw and a column for each key, as `calibrate` writes it."
    )
    method_error: Number = Field(
        0.0, ge=0, le=2, description="The coefficient of variation of the capacity's own error, such as 0.3."
    )


@dataclass(frozen=True)
class Spread:
    """A `Parameter` in its key's `unit`. `stated` is the site's own value; `std` is None if the ends set the spread."""

    distribution: str
    unit: str
    stated: float | None
    mean: float
    std: float | None
    low: float
    high: float


class Uncertain(Protocol):
    """A site, as far as this section needs one."""

    @property
    def uncertainty(self) -> Uncertainty | None: ...

    @property
    def grounds(self) -> Mapping[str, NamedGround]: ...


def spreads(site: Uncertain) -> dict[str, Spread]:
    """Each uncertain key's distribution. Raises `Mistake` for a key or a distribution that cannot be drawn."""
    found = {}
    for key, parameter in site.uncertainty.parameters.items() if site.uncertainty else ():
        try:
            found[key] = _spread(parameter, *look_up(site, key))
        except Mistake as error:
            raise Mistake("uncertainty.parameters", f"for `{key[:80]}`, {error.problem}", error.cure) from None
    return found


def _spread(parameter: Parameter, stated: float | None, unit: Unit) -> Spread:
    mean, std, low, high = (
        None if given is None else unit.convert(given)
        for given in (parameter.mean, parameter.std, parameter.min, parameter.max)
    )
    low, high = -float("inf") if low is None else low, float("inf") if high is None else high
    if low >= high:
        raise Mistake("", "`min` is not below `max`", "Check that the two are not swapped")
    mean = stated if mean is None else mean
    if parameter.cov is None and std is None and (mean is None or parameter.distribution == "uniform"):
        mean = (low + high) / 2
    if mean is None:
        raise Mistake("", "the site states no value to centre the draws on", "State the key, or add `mean`")
    if not low <= mean <= high:
        raise Mistake("", f"the centre, {mean:g}, is not between `min` and `max`", "Widen them, or add `mean`")
    if parameter.distribution == "lognormal" and mean <= 0:
        raise Mistake("", f"a lognormal cannot have a mean of {mean:g}", "Add `mean`, or use another distribution")
    if parameter.cov and not mean:
        raise Mistake("", "a `cov` of a mean of zero is no spread", "Give `std`, or `min` and `max`")
    if std is not None and std < 0:
        raise Mistake("", "`std` is negative", "Give it without the sign")
    std = std if parameter.cov is None else parameter.cov * abs(mean)
    return Spread(parameter.distribution, unit.unit, stated, mean, std, low, high)


def key_parts(site: Uncertain, key: str) -> list[str]:
    """The steps of a dotted key. A ground's name is one step, though it may hold dots."""
    for name in sorted(site.grounds, key=len, reverse=True):
        if key.startswith(f"grounds.{name}."):
            return ["grounds", name, *key.removeprefix(f"grounds.{name}.").split(".")]
    return key.split(".")


def look_up(site: Uncertain, key: str) -> tuple[float | None, Unit]:
    """A dotted key's value, whether it was typed or comes from a texture, a cover or the site, and its unit."""
    parts = key_parts(site, key)
    if parts[0] not in SAMPLED_SECTIONS:
        raise Mistake("", "this is not a key that can be drawn", f"Begin with one of: {', '.join(SAMPLED_SECTIONS)}")
    value: Any = site
    unit = None
    for count, part in enumerate(parts):
        known = _keys_of(value)
        if part not in known:
            cure = suggest(part, known) if known else "Name a number that the site file holds"
            raise Mistake("", f"`{'.'.join(parts[:count])}` has no `{part[:60]}`", cure)
        if isinstance(value, tuple):
            value, unit = value[int(part)], None
        elif isinstance(value, dict):
            value, unit = value[part], None
        elif isinstance(value, NamedGround) and getattr(value, part) is None:
            value, unit = getattr(site, part), None
        else:
            value, unit = _value(value, part), unit_of(type(value).model_fields[part])
    if unit is None or not isinstance(value, float | int | None):
        raise Mistake("", "this key is not a number", "Name one that is, like `soil.0.friction_angle`")
    return value, unit


def _keys_of(value: Any) -> list[str]:
    if isinstance(value, NamedGround):
        return list(SECTIONS)
    if isinstance(value, BaseModel):
        return list(type(value).model_fields)
    if isinstance(value, tuple):
        return [str(index) for index in range(len(value))]
    return list(value) if isinstance(value, dict) else []


def _value(section: BaseModel, name: str) -> Any:
    if isinstance(section, Layer) and name in ("conductivity", "retention"):
        return getattr(spelled_out(section), name)
    if isinstance(section, Surface) and hasattr(section.vegetation, name):
        return getattr(section.vegetation, name)
    return getattr(section, name)


def spelled_out(layer: Layer) -> Layer:
    """The layer with its texture's curve and conductivity as keys of its own."""
    keys = layer.model_dump(exclude_unset=True) | {"conductivity": layer.saturated_conductivity}
    if layer.retention is None:
        keys["retention"] = dict(vars(layer.curve))
    return Layer.model_validate(keys, context={"converted": True})
