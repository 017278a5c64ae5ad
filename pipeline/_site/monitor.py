"""The `monitor` section: when to raise an alert, and where to send it."""

import re
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from pipeline._site.section import Mistake, OneOrMore, Section
from pipeline._site.sensors import Tensiometer
from pipeline._site.values import Duration, Length, Number, SitePath

SAFETY = "bearing"
"""The check whose factor of safety `warning` and `alarm` are about."""


def _variable(name: str) -> str:
    # The message must not repeat what was typed, which is likely to be the secret itself.
    if not re.fullmatch(r"[A-Za-z_]\w*", name, re.ASCII):
        cure = "Put the address in one, and give its name here: this file is copied into the results"
        raise Mistake("", "this is not the name of an environment variable", cure)
    return name


class Monitor(Section):
    """The alerts of `underfoot monitor`."""

    warning: Number | None = Field(
        None, gt=0, description="A factor of safety below this is a warning; by default `design.factor_of_safety`."
    )
    alarm: Number | None = Field(
        None, gt=0, description="A factor of safety below this is an alarm; by default 2/3 of `warning`, or 1 if more."
    )
    settlement_warning: Length | None = Field(
        None, gt=0, description="A settlement over this, like `25 mm`, is a warning; by default the allowable one."
    )
    settlement_alarm: Length | None = Field(
        None, gt=0, description="A settlement over this, like `40 mm`, is an alarm; by default 1.5 times the warning's."
    )
    dead_band: Number = Field(
        0.05, ge=0, le=0.5, description="A level ends once the value has cleared its limit by this fraction."
    )
    stale_after: Duration = Field(3.0, gt=0, le=36500, description="Weather older than this is a warning [days].")
    forecast: Literal["open-meteo"] | SitePath | None = Field(
        None,
        union_mode="left_to_right",
        description="The days ahead: `open-meteo`, or a weather file. By default the climate's `source`, or none.",
    )
    forecast_days: int = Field(7, ge=0, le=16, description="How far to look ahead [days]; 0 for no forecast.")
    tensiometers: Annotated[tuple[Tensiometer, ...], OneOrMore()] = Field(
        (), description="One tensiometer, or a list of them."
    )
    leak_after: Duration = Field(
        14.0, gt=0, le=365, description="Ground wetter than the weather explains for this long is a warning [days]."
    )
    notify: Annotated[tuple[Annotated[str, AfterValidator(_variable)], ...], OneOrMore()] = Field(
        (), description="Environment variables that hold Apprise addresses; by default `UNDERFOOT_NOTIFY`, if set."
    )

    @property
    def thresholds(self) -> dict[str, tuple[float | None, float | None]]:
        """For each check that has keys here, the warning's and the alarm's value in its own unit, where given."""
        warning, alarm = (metres and 1000 * metres for metres in (self.settlement_warning, self.settlement_alarm))
        return {SAFETY: (self.warning, self.alarm), "settlement": (warning, alarm)}

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.warning and self.alarm and self.alarm > self.warning:
            problem = f"{self.alarm:g} is above the warning's {self.warning:g}"
            raise Mistake("alarm", problem, "Give the alarm the lower factor of safety")
        for key in ("settlement_warning", "settlement_alarm"):
            if (value := getattr(self, key) or 0) >= 1:
                raise Mistake(key, f"a bare number is in m, and {value:g} m is no limit", "Write it like `25 mm`")
        if self.settlement_warning and self.settlement_alarm and self.settlement_alarm < self.settlement_warning:
            raise Mistake("settlement_alarm", "this is below the warning's", "Give the alarm the greater settlement")
        labels = [each.label for each in self.tensiometers]
        for index, each in enumerate(self.tensiometers):
            if each.label in labels[:index]:
                raise Mistake(f"tensiometers.{index}", f"two are called `{each.label}`", "Give each its own `name`")
        return self
