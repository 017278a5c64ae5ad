"""The `platform` section: compacted granular fill, laid on every ground of the site."""

from typing import Self

from pydantic import Field, model_validator

from pipeline._site.section import Mistake, Section
from pipeline._site.soil import Layer
from pipeline._site.values import Angle, Length, Pressure, UnitWeight

DRAIN_DISTANCE = 10.0  # m from the middle of a platform to its edge, unless the site gives its own
_D60 = "20 mm"  # a crushed stone, which drains at once and gains no strength from suction
_THINNEST = 0.01  # m


class Platform(Section):
    """A working platform. Footings' and sensors' depths are from its top; layers and water levels stay as they are."""

    thickness: Length = Field(ge=0, le=5, description="Its thickness once compacted, in m; 0 for none.")
    friction_angle: Angle = Field(ge=25, le=55, description="The fill's friction angle φ′, in degrees.")
    dilation_angle: Angle | None = Field(
        None, ge=0, description="Its dilation angle, in degrees; by default the friction angle, as in the codes."
    )
    unit_weight: UnitWeight = Field(20.0, ge=12, le=30, description="Its bulk unit weight, in kN/m³.")
    modulus: Pressure = Field(60_000.0, le=1e8, description="Its Young's modulus, in kPa.")

    @model_validator(mode="after")
    def _plausible(self) -> Self:
        if 0 < self.thickness < _THINNEST:
            raise Mistake("thickness", f"{self.thickness:g} m is no platform", "Give it in m, like `0.6`, or 0")
        if (self.dilation_angle or 0) > self.friction_angle:
            cure = f"Give at most {self.friction_angle:g}"
            raise Mistake("dilation_angle", "this is above the friction angle", cure)
        if self.modulus < 1000:
            problem = f"{self.modulus:g} kPa is softer than any fill, and a bare number is in kPa"
            raise Mistake("modulus", problem, "Write its unit, like `60 MPa`")
        return self

    @property
    def layer(self) -> Layer:
        """The fill, as the top layer of a ground. Compacted stone does not collapse on wetting."""
        strength = {key: value for key, value in self if key != "thickness"}
        fill = {"name": "the platform", "bottom": self.thickness, "d60": _D60, "collapse_potential": 0}
        return Layer.model_validate(strength | fill)
