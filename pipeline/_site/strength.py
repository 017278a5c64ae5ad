"""A layer's weight, strength and stiffness."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from hydrology.internal import WATER_WEIGHT
from pipeline._site.section import Mistake, Section
from pipeline._site.values import Angle, Number, Percent, Pressure, Suction, Unit, UnitWeight

_Exponent = Annotated[Number, Field(gt=0, le=20)]


class Envelope(Section):
    """One straight part of the bilinear envelope: A·c′ + b·σ·tan φ′ + ψ·tan φb."""

    a: Number = Field(gt=0, le=100, description="The multiplier A on the effective cohesion.")
    b: Number = Field(gt=0, le=1, description="The multiplier b on the tangent of the friction angle.")
    suction_friction_angle: Angle = Field(ge=0, le=50, description="The slope φb against suction, in degrees.")


class Bilinear(Section):
    """The coefficients of the `bilinear` method, from the user's own shear tests."""

    plastic_limit_suction: Suction = Field(gt=0, description="The suction at the plastic limit, in kPa.")
    wet: Envelope = Field(description="The envelope below that suction.")
    dry: Envelope | None = Field(None, description="The envelope at and above that suction; by default the wet one.")


class Strength(Section):
    """The mechanical keys of a layer. Which of the optional ones it needs depends on the footings and the methods."""

    unit_weight: UnitWeight = Field(le=30, description="The bulk unit weight, in kN/m³.")
    plasticity_index: Percent | None = Field(
        None, ge=0, le=500, description="The plasticity index, in per cent; only sand and loamy sand may leave it out."
    )
    origin: Literal["natural", "fill"] | None = Field(
        None, description="Natural ground softens less on wetting than fill, which it is taken for if this is left out."
    )
    cohesion: Pressure = Field(0.0, ge=0, le=1000, description="The effective cohesion c′, in kPa.")
    friction_angle: Angle | None = Field(
        None, ge=0, le=55, description="The effective friction angle φ′, in degrees, for the effective-stress methods."
    )
    undrained_strength: Pressure | None = Field(
        None, gt=0, le=2000, description="The undrained strength, in kPa: saturated, or at `tested_suction`."
    )
    modulus: Pressure | None = Field(
        None, le=1e8, description="Young's modulus, in kPa: saturated, or at `tested_suction`; needed under a footing."
    )
    poisson: Number | None = Field(
        None, ge=0, le=0.5, description="Poisson's ratio; by default 0.3 in the closed form."
    )
    dilation_angle: Angle | None = Field(
        None, ge=0, description="The dilation angle, in degrees; by default the friction angle, as in the codes."
    )
    air_entry: Suction | None = Field(
        None, ge=0, le=1e5, description="The air-entry value ψb, in kPa; by default from the retention curve."
    )
    residual_suction: Suction | None = Field(
        None, gt=0, le=1e6, description="The residual suction ψr, in kPa; by default from the curve, 1500 at most."
    )
    shrink_swell_index: Number | None = Field(
        None, ge=0, description="The vertical strain for a tenfold change of suction, such as `3 %`."
    )
    tested_suction: Suction | None = Field(
        None,
        ge=0,
        le=1e5,
        description="The suction of the samples from which `undrained_strength` and `modulus` come, in kPa; "
        "they count as saturated values if this is left out.",
    )
    compressibility: Annotated[float, Unit("1/kPa", "0.2 m2/MN", required=True)] | None = Field(
        None, gt=0, le=0.02, description="The oedometer's mv, with its unit, over the footings' range of stress."
    )
    compression_index: Number | None = Field(None, gt=0, le=15, description="The oedometer's Cc, in place of mv.")
    recompression_index: Number | None = Field(
        None, ge=0, le=5, description="The oedometer's Cr; needed if the layer is overconsolidated."
    )
    void_ratio: Number | None = Field(None, gt=0, le=25, description="The void ratio e0 in the ground, beside Cc.")
    overconsolidation_ratio: Number = Field(
        1.0, ge=1, le=100, description="The preconsolidation stress over the present effective stress, beside Cc."
    )
    consolidation_coefficient: Annotated[float, Unit("m^2/day", "2 m2/year", required=True)] | None = Field(
        None, gt=0, description="The cv, with its unit, for `load_duration`; by default from the conductivity and mv."
    )
    collapse_potential: Number | None = Field(
        None, ge=0, description="The strain on flooding under 200 kPa, such as `4 %`; 0 if a test showed none."
    )
    suction_friction_angle: Angle | None = Field(None, ge=0, description="The angle φb, in degrees, for `oloo`.")
    garakani_factor: Number | None = Field(None, gt=0, le=10, description="The correction factor Cf, for `garakani`.")
    chi: Number | None = Field(None, ge=0, le=1, description="Bishop's χ for `garakani`; by default the saturation.")
    bilinear: Bilinear | None = Field(None, description="The coefficients for `bilinear`.")
    bearing_exponent: _Exponent | None = Field(None, description="MESA's exponent e; by default from the plasticity.")
    strength_exponent: _Exponent | None = Field(
        None, description="The exponent κ of the whole profile's cohesion; by default from the plasticity."
    )
    undrained_exponent: Number = Field(2.0, gt=0, le=20, description="The exponent ν of the undrained strength.")
    undrained_mu: Number | None = Field(
        None, ge=0.1, description="The parameter μ of the undrained strength; by default from the plasticity."
    )
    stiffness_alpha: Number | None = Field(
        None,
        ge=0,
        le=100,
        description="The parameter α of the modulus, for suction in kPa; by default from the plasticity.",
    )
    stiffness_exponent: _Exponent | None = Field(
        None, description="The exponent β of the modulus; by default 1 with no plasticity, and else 2."
    )

    @model_validator(mode="after")
    def _plausible(self) -> Self:
        if self.unit_weight <= WATER_WEIGHT:
            problem = f"{self.unit_weight:g} kN/m³ is no heavier than water"
            raise Mistake(
                "unit_weight", problem, "Give the bulk weight, as `19`, or a density with its unit, as `1.9 t/m3`"
            )
        if self.modulus is not None and self.modulus < 100:
            problem = f"{self.modulus:g} kPa is softer than any soil, and a bare number is in kPa"
            raise Mistake("modulus", problem, "Write its unit, like `8 MPa`")
        if self.plasticity_index and self.plasticity_index < 1:
            problem = f"{self.plasticity_index:g} looks like a fraction"
            raise Mistake("plasticity_index", problem, "Give it in per cent, like `12`, or 0 for no plasticity")
        if (self.shrink_swell_index or 0) > 0.2:
            problem = f"{self.shrink_swell_index:g} is a strain of over 20% for a tenfold change of suction"
            raise Mistake("shrink_swell_index", problem, "Write it like `3 %` or `0.03`")
        if (self.collapse_potential or 0) > 0.4:
            problem = f"{self.collapse_potential:g} is a strain of over 40%"
            raise Mistake("collapse_potential", problem, "Write it like `4 %` or `0.04`")
        self._check_oedometer()
        for key in ("suction_friction_angle", "dilation_angle"):
            if self.friction_angle is not None and (getattr(self, key) or 0) > self.friction_angle:
                raise Mistake(key, "this is above the friction angle", f"Give at most {self.friction_angle:g}")
        return self

    def _check_oedometer(self) -> None:
        if self.compression_index is None:
            given = {"recompression_index": None, "overconsolidation_ratio": 1.0}
            if key := next((key for key, default in given.items() if getattr(self, key) != default), None):
                raise Mistake(key, "this has no `compression_index` beside it", "Add that, or remove this")
        elif self.compressibility is not None:
            raise Mistake("compressibility", "the oedometer is given in two ways", "Keep this or `compression_index`")
        elif self.void_ratio is None:
            raise Mistake("void_ratio", "`compression_index` needs this key", "Add the void ratio in the ground")
        elif self.recompression_index is None and self.overconsolidation_ratio > 1:
            cure = "Add the slope of the oedometer's reloading line, often a tenth to a fifth of Cc"
            raise Mistake("recompression_index", "an overconsolidated layer needs this key", cure)
        elif (self.recompression_index or 0) > self.compression_index:
            raise Mistake("recompression_index", "this is above `compression_index`", "Check that they are not swapped")
