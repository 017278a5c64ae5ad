"""A site's grounds: as the `grounds` section names them, as the model takes them, and which a footing stands on."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from capacity.internal import ACTIVE_DEPTH, SHRINKABLE, layer_name
from hydrology import Retention
from hydrology.internal import wetting_curve
from pipeline._messages.errors import InputError
from pipeline._site.footings import Footing
from pipeline._site.groundwater import WaterTable
from pipeline._site.hydrology import Hydrology
from pipeline._site.platform import DRAIN_DISTANCE, Platform
from pipeline._site.section import Mistake, Section, suggest
from pipeline._site.soil import Layer
from pipeline._site.surface import Surface
from pipeline._site.values import Length

OWN = "site"
"""The name of the site's own ground."""
SECTIONS = ("soil", "groundwater", "hydrology")
_BEYOND_ROOTS = 1.0  # m
_EQUALLY_NEAR = 0.001  # m


def _top_down(soil: tuple[Layer, ...]) -> tuple[Layer, ...]:
    for index, (upper, lower) in enumerate(pairwise(soil), 1):
        if lower.bottom < upper.bottom + 0.001:
            problem = f"{lower.bottom:g} m is not below the layer above, which ends at {upper.bottom:g} m"
            raise Mistake(f"{index}.bottom", problem, "Give each layer's depth, not its thickness, top down")
    return soil


def _water_form(given: Any) -> Any:
    if isinstance(given, str) and given != "free_drainage":
        cure = "Write `{depth: 4}`, `{file: levels.csv}` or `free_drainage`"
        raise Mistake("", f"`{given[:60]}` is not one of its forms", cure)
    return given


Layers = Annotated[tuple[Layer, ...], Field(min_length=1, max_length=100), AfterValidator(_top_down)]
Groundwater = Annotated[WaterTable | Literal["free_drainage"] | None, BeforeValidator(_water_form)]


class NamedGround(Section):
    """A borehole, or a part of the site under another cover. Each section that it gives replaces the site's, whole."""

    x: Length | None = Field(None, ge=-1e8, le=1e8, description="With `y`, its place on plan, in m.")
    y: Length | None = Field(None, ge=-1e8, le=1e8, description="A footing that names no ground takes the nearest.")
    level: Length | None = Field(
        None, ge=-500, le=9000, description="Its surface above datum, in m, for drawings. Depths are from that surface."
    )
    soil: Layers | None = Field(None, description="Its layers.")
    groundwater: Groundwater = Field(None, description="Its water table.")
    hydrology: Hydrology | None = Field(None, description="Its flow and its surface.")

    @model_validator(mode="after")
    def _whole_place(self) -> Self:
        if (self.x is None) != (self.y is None):
            raise Mistake("x" if self.x is None else "y", "a place needs both `x` and `y`", "Add it, in m")
        return self


@dataclass(frozen=True)
class Ground:
    """One column of soil under one cover. Two are equal if they would give the same results, whatever their names.

    `written_under` has, for each section that a named ground gives, where that is in the site file at `path`.
    A `platform` is already its top layer, and its depths are from the top of that.
    """

    soil: tuple[Layer, ...]
    groundwater: WaterTable | Literal["free_drainage"] | None
    hydrology: Hydrology
    latitude: float | None = None
    platform: Platform | None = None
    name: str = field(default=OWN, compare=False)
    path: Path = field(default=Path("site file"), compare=False)
    written_under: Mapping[str, str] = field(default_factory=dict, compare=False)
    derived: Literal["trees", "edge"] | None = field(default=None, compare=False)  # why, if the file does not name it

    @cached_property
    def curves(self) -> list[Retention]:
        """Each layer's retention curve, as both the flow and the strength take it."""
        return [wetting_curve(layer.curve, self.hydrology.wetting_ratio) for layer in self.soil]

    @cached_property
    def root_depth(self) -> float:
        """Of its plants [m]; 0 if it has none."""
        plants = self.hydrology.surface.vegetation
        return plants.root_depth if plants else 0.0

    @property
    def has_trees(self) -> bool:
        return self.hydrology.surface.cover == "trees"

    @property
    def root_cracks(self) -> float:
        """The depth [m] to which its roots dry a clay enough to crack it."""
        return self.root_depth + _BEYOND_ROOTS

    @property
    def crack_depths(self) -> list[float]:
        """Each layer's [m]. Where none is given, cracks follow deep roots, and a steady profile is of intact soil.

        They pass through a lean clay to reach a plastic one, which its specimens' conductivity would otherwise seal.
        """
        if self.hydrology.mode != "transient":
            return [layer.crack_depth or 0.0 for layer in self.soil]
        depths: list[float] = []
        for layer in reversed(self.soil):
            depth, beneath = layer.cracked_to, max(depths, default=0.0)
            if layer.crack_depth is None and depth:
                depth = max(depth, self.root_cracks)
            elif layer.crack_depth is None and layer.modified_plasticity >= SHRINKABLE and layer.bottom < beneath:
                depth = beneath
            depths.insert(0, depth)
        return depths

    @cached_property
    def active_depth(self) -> float:
        """How deep [m] wetting or drying from the surface is taken to reach: as far as any cracks or roots."""
        return max(ACTIVE_DEPTH, self.root_depth, *self.crack_depths)

    @property
    def has_table(self) -> bool:
        """Whether a water table is given, as one level or as readings."""
        return isinstance(self.groundwater, WaterTable)

    @property
    def stated_water(self) -> float | None:
        """The depth [m] of a water table that is given as one level. It is infinite with free drainage."""
        if isinstance(self.groundwater, WaterTable):
            return self.groundwater.depth if self.groundwater.file is None else None
        return None if self.groundwater is None else math.inf

    def key(self, key: str) -> str:
        """A key such as `soil.0.modulus`, as the site file has it for this ground."""
        section, *path = key.split(".")
        if self.platform and section == "soil" and path:
            if path[0] == "0":
                return ".".join(["platform", *path[1:]])
            path[0] = str(int(path[0]) - 1)
        return self.written_under.get(section, "") + ".".join([section, *path])

    @property
    def raised_by(self) -> float:
        """How far [m] its top is above the surface from which a file of water levels is measured."""
        return self.platform.thickness if self.platform else 0.0

    def under(self, platform: Platform | None) -> Self:
        """With a platform laid on it, which buries its plants and lets perched water out at its edges."""
        if platform is None or not platform.thickness:
            return self
        soil = tuple(self._lowered(index, platform.thickness) for index in range(len(self.soil)))
        water, options = self.groundwater, self.hydrology
        if isinstance(water, WaterTable) and water.depth is not None:
            water = water.model_copy(update={"depth": water.depth + platform.thickness})
        if options.surface.vegetation:
            stated = options.surface.model_fields_set & {"ponding", "run_on"}
            bare = Surface(**{key: getattr(options.surface, key) for key in stated})
            options = options.model_copy(update={"surface": bare})
        if options.mode == "transient" and options.drain_distance is None:
            options = options.model_copy(update={"drain_distance": DRAIN_DISTANCE})
        return replace(self, soil=(platform.layer, *soil), groundwater=water, hydrology=options, platform=platform)

    def _lowered(self, index: int, by: float) -> Layer:
        """A layer under so much fill [m], with its cracks. It keeps the name that its place in the file gives it."""
        name, cracks = layer_name(self.soil, index), self.crack_depths[index]
        keys = {"name": name, "bottom": self.soil[index].bottom + by, "crack_depth": cracks and cracks + by}
        return self.soil[index].model_copy(update=keys)

    def mistake(self, key: str, problem: str, cure: str) -> InputError:
        """The error for a key that is valid by itself, but wrong or missing for the job in hand."""
        return InputError(self.path, self.key(key), problem, cure)


def grounds_under(footing: Footing, grounds: Mapping[str, NamedGround]) -> tuple[str, ...]:
    """Those that it names; or else the nearest that has a place, or all that are as near; or else the site's own."""
    for name in footing.ground:
        if name != OWN and name not in grounds:
            cure = suggest(name, [*grounds, OWN]) if grounds else "Describe it under `grounds:`, or remove this key"
            raise Mistake("ground", f"{footing.name} stands on `{name[:60]}`, which is not a ground of this site", cure)
    if footing.ground:
        return tuple(dict.fromkeys(footing.ground))
    if footing.x is None or footing.y is None:
        return (OWN,)
    distances = {
        name: math.hypot(ground.x - footing.x, ground.y - footing.y)
        for name, ground in grounds.items()
        if ground.x is not None and ground.y is not None
    }
    least = min(distances.values(), default=0.0)
    return tuple(name for name, distance in distances.items() if distance <= least + _EQUALLY_NEAR) or (OWN,)
