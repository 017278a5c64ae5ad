"""The `hydrology` section."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from pipeline._site.section import Mistake, Section
from pipeline._site.surface import Surface
from pipeline._site.values import Duration, Length, Number, Rate, Suction, Unit

WINDOW = 30.0  # days, unless the site gives its own


class UniformSuction(Section):
    """A start from one suction at every depth."""

    suction: Suction = Field(ge=0, le=1e5, description="That suction [kPa].")


class Snow(Section):
    """Snow by degree-days, when the record has temperature."""

    temperature: Number = Field(0.0, ge=-10, le=10, description="It snows at or below this, and melts above it [°C].")
    melt_factor: Annotated[float, Unit("m", "3 mm", required=True)] = Field(
        0.003, gt=0, le=0.05, description="Melt for each degree-day, as a depth with its unit."
    )


class Hydrology(Section):
    """How suction is found."""

    mode: Literal["transient", "steady", "hydrostatic"] = Field("transient", description="The kind of flow.")
    window: Duration | None = Field(
        None, gt=0, description="Steady mode: the flux is the mean over this long [days]; 30 if left out."
    )
    flux: Rate | None = Field(None, description="Steady mode: a fixed flux with its unit, negative for infiltration.")
    initial: Literal["spin_up", "hydrostatic"] | UniformSuction = Field(
        "spin_up", description="Transient mode: the state before the first row."
    )
    wetting_ratio: Number = Field(
        1.0,
        ge=1,
        le=10,
        description="The layers' curves are drying ones, and their suctions are divided by this; 2 is usual.",
    )
    surface: Surface = Field(Surface(), description="A cover's name, or a mapping.")
    surface_suction_limit: Suction = Field(
        1500.0, gt=0, le=1e6, description="The driest that evaporation can make the surface [kPa]."
    )
    drain_distance: Length | None = Field(
        None, ge=1, le=1e4, description="Transient mode: how far perched water flows sideways to an outlet [m]."
    )
    snow: Snow | Literal["none"] = Field(Snow(), description="`none` takes all precipitation as rain.")
    resolution: Literal["standard", "fine"] = Field("standard", description="`fine` is more accurate, and slower.")

    @model_validator(mode="after")
    def _keys_suit_the_mode(self) -> Self:
        for key in ("window", "flux"):
            if self.mode != "steady" and getattr(self, key) is not None:
                raise Mistake(
                    key, f"a {self.mode} run would take no notice of this", "Set `mode: steady`, or remove it"
                )
        if self.mode != "transient" and self.drain_distance is not None:
            problem = f"a {self.mode} run would take no notice of this"
            raise Mistake("drain_distance", problem, "Set `mode: transient`, or remove it")
        if self.window is not None and self.flux is not None:
            raise Mistake("window", "a fixed `flux` leaves no use for this", "Keep one of the two")
        return self
