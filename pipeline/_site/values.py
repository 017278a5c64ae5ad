"""The types of a site file's values: quantities with their units, and paths.

Every scalar reaches the models as the text that was typed, so YAML never turns `010` into 8 or `no` into false.
Use `Number`, not `float`, for a pure number, and bound any of these types with `Field(gt=..., le=...)`.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any

from pydantic import (
    AfterValidator,
    GetCoreSchemaHandler,
    GetJsonSchemaHandler,
    PlainSerializer,
    ValidationInfo,
)
from pydantic.fields import FieldInfo
from pydantic_core import CoreSchema, core_schema

from hydrology.internal import WATER_WEIGHT
from pipeline._site.section import Mistake, parts
from pipeline._tables.quantities import factor, split_quantity

GRAVITY = 9.80665e-3  # kN/kg


@dataclass(frozen=True, eq=False)
class Unit:
    """Marks a float as a quantity held in `unit`, which may be typed in any unit of its kind.

    `others` maps a unit of another kind to its worth in `unit`, as a head of water is to a suction.
    With the validation context `{"converted": True}` a bare number is taken even where a unit is `required`.
    """

    unit: str
    example: str
    required: bool = False
    others: Mapping[str, float] = field(default_factory=dict)

    def convert(self, given: Any, converted: bool = False) -> float:
        """The value in `unit` of what was typed."""
        cure = f"Write it like `{self.example}`"
        if isinstance(given, bool) or not isinstance(given, str | int | float):
            raise Mistake("", "this must be a single number", cure)
        try:
            number, unit = split_quantity(str(given))
            scale = self._scale(unit) if unit else 1.0
        except ValueError as error:
            raise Mistake("", str(error), cure) from None
        if self.required and not unit and not converted:
            raise Mistake("", f"{given} has no unit, and a guess could be wrong many times over", cure)
        if not math.isfinite(number * scale):
            raise Mistake("", f"{given} is too large", cure)
        return number * scale

    def _scale(self, unit: str) -> float:
        if re.search(r"\btons?\b", unit) and not re.search(r"\b(ft|foot|feet)", unit):
            raise ValueError("a `ton` may be metric (`t`) or American (2 `kip`), which differ by a tenth")
        for target, worth in {self.unit: 1.0, **self.others}.items():
            if (scale := factor(unit, target)) is not None:
                return scale * worth
        raise ValueError(f"{unit!r} is a unit of the wrong kind")

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.with_info_before_validator_function(
            lambda given, info: self.convert(given, bool(info.context and info.context.get("converted"))),
            handler(source),
            serialization=core_schema.plain_serializer_function_ser_schema(
                lambda value: f"{value!r} {self.unit}" if self.required else value, when_used="json"
            ),
        )

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        return {"type": "string" if self.required else ["number", "string"], "examples": [self.example]}


_PRESSURE = {"kg/m^2": GRAVITY}
SUCTION = Unit("kPa", "100 kPa", others={**_PRESSURE, "m": WATER_WEIGHT})

Number = Annotated[float, Unit("dimensionless", "0.3")]
Percent = Annotated[float, Unit("percent", "12")]
Angle = Annotated[float, Unit("degree", "28")]
Length = Annotated[float, Unit("m", "1.5 m")]
Pressure = Annotated[float, Unit("kPa", "150 kPa", others=_PRESSURE)]
Suction = Annotated[float, SUCTION]
UnitWeight = Annotated[float, Unit("kN/m^3", "19 kN/m3", others={"kg/m^3": GRAVITY})]
Duration = Annotated[float, Unit("day", "7 days")]
Rate = Annotated[float, Unit("m/day", "0.25 m/day", required=True)]
Alpha = Annotated[float, Unit("1/m", "3.6 1/m", required=True, others={"1/kPa": WATER_WEIGHT})]


def _beside_the_site(path: Path, info: ValidationInfo) -> Path:
    if "\0" in str(path):
        raise Mistake("", "this is not a file name", "Give the file's path from the site file's folder")
    folder: Path = (info.context or {}).get("folder", Path())
    path = Path(str(path).replace("\\", "/"))
    return (folder / (path.expanduser() if path.parts[:1] == ("~",) else path)).absolute()


SitePath = Annotated[
    Path, AfterValidator(_beside_the_site), PlainSerializer(lambda path: path.name, str, when_used="json")
]
"""A path relative to the site file. Whether it exists is for its reader to say: not every command needs it.

As JSON it is the file's name alone, so that results neither depend on nor disclose the user's folders.
"""


def unit_of(spec: FieldInfo) -> Unit | None:
    """The unit that a key is held in, if it is a quantity."""
    return next((part for part in parts(spec) if isinstance(part, Unit)), None)
