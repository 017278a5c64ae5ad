"""The `sensors` list: instruments in the ground, and the files that hold their readings."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from pipeline._site.grounds import OWN
from pipeline._site.section import Mistake, Section
from pipeline._site.values import SUCTION, Length, SitePath, Suction, Unit

Measures = Literal["suction", "water_content"]
_Reading = Annotated[float, Unit("kPa", "80 kPa", others={**SUCTION.others, "dimensionless": 1.0})]


class Sensor(Section):
    """One instrument, or a file with a column of depths that holds several."""

    file: SitePath = Field(description="A table of dates and readings, such as a logger's own file.")
    depth: Length | None = Field(None, ge=0, description="The depth of its tip [m]; by default from the file.")
    name: str | None = Field(None, description="Its name in alerts and reports; by default its depth.")
    ground: str = Field(OWN, description="The one of the `grounds` that it lies in.")
    column: str | None = Field(None, description="The heading of its column, if the file has several.")
    sheet: str | None = Field(None, description="The sheet to read, if a workbook has several with sensors.")
    measures: Measures | None = Field(
        None, description="`suction`, or `water_content` by volume; by default from the heading, or else suction."
    )
    unit: _Reading | None = Field(
        None, description="What a reading of 1 is, like `1 hPa`, `-1 cm` or `1 %`; by default from the heading."
    )
    floor: _Reading | None = Field(
        None, description="The lowest that it can read [kPa, or m³/m³]. Such a reading means this or less."
    )
    limit: _Reading | None = Field(
        None, gt=0, description="The highest that it can read [kPa, or m³/m³]. Such a reading means this or more."
    )

    @model_validator(mode="after")
    def _has_a_range(self) -> Self:
        if self.unit == 0:
            raise Mistake("unit", "this cannot be zero", "Write it like `1 hPa`")
        if self.floor is not None and self.limit is not None and self.floor >= self.limit:
            raise Mistake(
                "floor", f"this is not below the limit, {self.limit:g}", "Give a higher `limit`, or swap them"
            )
        for key in ("floor", "limit"):
            if self.measures == "water_content" and (getattr(self, key) or 0) > 1:
                raise Mistake(key, "a water content is at most 1", "Write it like `0.45` or `45 %`")
        return self


class Tensiometer(Sensor):
    """Measured suction at one depth, as under `sensors`, but with a tensiometer's limit."""

    depth: Length = Field(ge=0, description="The depth of its tip [m].")
    measures: Literal["suction"] = Field("suction", description="It measures `suction`.")
    limit: Suction = Field(80.0, gt=0, description="The highest suction that it can read [kPa].")

    @property
    def label(self) -> str:
        """Its name, given or not."""
        return self.name or place_of(self.ground, self.depth)


def place_of(ground: str, depth: float) -> str:
    """What a sensor with no name is called."""
    return f"{depth:g} m" if ground == OWN else f"{ground}, {depth:g} m"
