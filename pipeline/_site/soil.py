"""A layer of the `soil` list: where it ends, and how it holds and passes water."""

from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

import hydrology
from capacity.internal import ACTIVE_DEPTH
from hydrology.internal import MODELS, Estimate, Texture, granular_soil, plastic_soil
from pipeline._site.retention import Retention
from pipeline._site.section import Mistake, OneOrMore, spelled, suggest
from pipeline._site.strength import Strength
from pipeline._site.values import Length, Percent, Rate, Unit

_LEAST_FINES = 50.0  # per cent, of a fine soil: more would hold more water, and so gain more strength from suction
PLASTIC = 20.0  # the plasticity index from which the weather alone cracks and moves a clay
_CLEAN = 12.0  # per cent of fines, up to which a sand is taken to have no plasticity


class Layer(Strength):
    """One layer of soil."""

    name: str | None = Field(None, min_length=1, max_length=100, description="What the reports call it.")
    bottom: Length = Field(gt=0, le=200, description="Depth of the layer's bottom [m]. The last one ends the column.")
    texture: str | None = Field(
        None,
        description="A USDA class, which gives a farm soil's retention and conductivity.",
        examples=list(hydrology.TEXTURES),
    )
    retention: Retention | None = Field(None, description="The retention curve. It overrides the texture's.")
    conductivity: Rate | None = Field(
        None, ge=1e-9, le=1e5, description="Saturated conductivity, with its unit. It overrides the texture's."
    )

    liquid_limit: Percent | None = Field(
        None, ge=5, le=1500, description="In per cent. With `plasticity_index` and `fines`, it estimates the curve."
    )
    fines: Percent | None = Field(
        None, ge=0, le=100, description="The share finer than 75 µm, in per cent; 50 for a plastic soil if left out."
    )
    passing_425: Percent | None = Field(
        None, gt=0, le=100, description="The share finer than 425 µm, in per cent; all of it if left out."
    )
    crack_depth: Length | None = Field(
        None,
        ge=0,
        le=10,
        description="How far below the surface this clay is cracked [m]; 0 if it is not, or if `conductivity` is "
        "that of the cracked ground. By default 2.5, or 1 below deeper roots, from a plasticity index of 20 "
        "or with a `shrink_swell_index`.",
    )
    d60: Annotated[float, Unit("m", "0.3 mm", required=True)] | None = Field(
        None, gt=0, le=1, description="The size that 60% of a sand passes, with its unit. It estimates the curve."
    )
    guessed: Annotated[tuple[str, ...], OneOrMore()] = Field(
        (), description="The layer's keys that rest on no test, and `groundwater` if that is so. Reports flag them."
    )

    @model_validator(mode="before")
    @classmethod
    def _clean_sand(cls, given: Any) -> Any:
        """A clean sand that is given by its `d60` has no plasticity to state."""
        if not isinstance(given, dict) or given.get("d60") is None:
            return given
        if any(given.get(key) is not None for key in ("plasticity_index", "liquid_limit")):
            return given
        try:
            fines = Unit("percent", "12").convert(given.get("fines") or 0)
            size = Unit("m", "0.3 mm").convert(given["d60"])
        except Mistake:
            return given  # the key's own check says what is wrong
        return given | {"plasticity_index": 0} if fines <= _CLEAN and size > 75e-6 else given

    @field_validator("guessed")
    @classmethod
    def _known_guesses(cls, given: tuple[str, ...]) -> tuple[str, ...]:
        known = [*cls.model_fields, "groundwater"]
        for key in given:
            if key not in known:
                raise Mistake("", f"`{key[:60]}` is not a key of a layer", suggest(key, known))
        return given

    @field_validator("texture")
    @classmethod
    def _known_texture(cls, given: str | None) -> str | None:
        name: str | None = spelled(given, hydrology.TEXTURES)
        if name is not None and name not in hydrology.TEXTURES:
            raise Mistake("", f"`{given}` is not a USDA texture class", suggest(name, hydrology.TEXTURES))
        return name

    @field_validator("retention", mode="before")
    @classmethod
    def _usual_model(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        usual = "fredlund_xing" if "correction_suction" in given else "van_genuchten"
        return given | {"model": spelled(given.get("model", usual), MODELS)}

    @model_validator(mode="after")
    def _has_a_curve(self) -> Self:
        if self.liquid_limit is not None and (self.plasticity_index or 0) >= self.liquid_limit:
            raise Mistake("liquid_limit", "this is not above the plasticity index", "Check that they are not swapped")
        if self.plasticity_index and self.fines is not None and self.fines <= 1:
            raise Mistake("fines", f"{self.fines:g} looks like a fraction", "Give it in per cent, like `80 %`")
        if self.passing_425 is not None and self.passing_425 <= 1:
            problem = f"{self.passing_425:g} looks like a fraction"
            raise Mistake("passing_425", problem, "Give it in per cent, like `90 %`")
        if self.retention or self._stand_in:
            return self
        if self.plasticity_index is None and (self.liquid_limit or self.fines):
            problem = "this key is missing, and the retention curve is estimated from it"
            raise Mistake("plasticity_index", problem, "Add it, in per cent; or 0, with the soil's `d60`")
        cure = (
            "Add `retention:` (`underfoot fit` makes it from laboratory points), a `texture:` such as loam, or index "
            "tests: a plastic soil's `liquid_limit` and `fines`, or else its `d60`"
        )
        raise Mistake("retention", "this layer has no retention curve", cure)

    @property
    def is_estimated(self) -> bool:
        """Whether the curve comes from index tests."""
        return self.retention is None and self.texture is None

    @property
    def cracked_to(self) -> float:
        """The depth [m] below the surface to which the weather has cracked this soil; 0 if it does not crack."""
        if self.crack_depth is not None:
            return self.crack_depth
        return ACTIVE_DEPTH if (self.plasticity_index or 0) >= PLASTIC or self.shrink_swell_index else 0.0

    @property
    def modified_plasticity(self) -> float:
        """The plasticity index of the whole soil, and not only of the part under 425 µm, in per cent."""
        return (self.plasticity_index or 0.0) * (self.passing_425 or 100.0) / 100

    @property
    def _stand_in(self) -> Texture | Estimate | None:
        """The texture class, or else what the index tests give a layer that has no curve of its own."""
        if self.texture:
            return hydrology.TEXTURES[self.texture]
        if self.retention:
            return None
        if self.plasticity_index and (self.fines or self.liquid_limit):
            return plastic_soil(self.plasticity_index, self.fines or _LEAST_FINES, self.liquid_limit)
        return granular_soil(self.d60) if self.d60 else None

    @property
    def curve(self) -> hydrology.Retention:
        """The layer's own retention curve, or else that of its texture or its index tests."""
        if self.retention:
            return self.retention.curve
        assert self._stand_in
        return self._stand_in.retention

    @property
    def saturated_conductivity(self) -> float | None:
        """The layer's own conductivity [m/day], or else that of its texture or its index tests, if it has any."""
        if self.conductivity is None and self._stand_in:
            return self._stand_in.conductivity
        return self.conductivity
