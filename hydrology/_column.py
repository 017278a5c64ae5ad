"""The ground: its layers, and what covers it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from hydrology._retention import Retention
from hydrology._units import OVEN_DRY, require


@dataclass(frozen=True)
class Layer:
    """Soil down to the depth `bottom` [m], with its saturated `conductivity` [m/day].

    A clay may be cracked down to `crack_depth` [m] below the surface. That never lowers its `conductivity`.
    """

    bottom: float
    retention: Retention
    conductivity: float
    crack_depth: float = 0.0

    def __post_init__(self) -> None:
        require(0 < self.bottom < np.inf, "a layer's bottom must be below the surface")
        require(0 < self.conductivity < np.inf, "conductivity must be positive")
        require(0 <= self.crack_depth < np.inf, "crack_depth must not be negative")


@dataclass(frozen=True)
class Vegetation:
    """Plants that catch rain, shade the soil and draw water through their roots.

    Attributes:
        root_depth: Depth of the deepest roots [m].
        root_distribution: Root density is uniform, falls linearly to zero at `root_depth`, or
            falls exponentially to 5% there.
        anaerobic_suction: No uptake in soil wetter than this [kPa] (Feddes's h1).
        aerated_suction: Full uptake from this suction [kPa] (h2) ...
        stress_suction: ... up to this one [kPa] (h3).
        wilting_suction: No uptake in soil drier than this [kPa] (h4).
        leaf_area: Leaf area index in full leaf [m²/m²].
        winter_leaf_area: The same out of season; None for an evergreen.
        leaf_out: Day of the year on which leaves start to grow.
        leaf_fall: Day of the year on which they start to fall.
        leaf_transition: Days that each change takes.
        interception: Water held on the canopy per unit of leaf area index [m].
        extinction: Beer's-law coefficient that splits demand between leaves and soil.
        crop_factor: The cover's demand over the reference evaporation.
    """

    root_depth: float
    root_distribution: Literal["uniform", "linear", "exponential"] = "linear"
    anaerobic_suction: float = 1.0
    aerated_suction: float = 2.5
    stress_suction: float = 40.0
    wilting_suction: float = 800.0
    leaf_area: float = 2.9
    winter_leaf_area: float | None = None
    leaf_out: float = 105.0
    leaf_fall: float = 285.0
    leaf_transition: float = 30.0
    interception: float = 0.0002
    extinction: float = 0.5
    crop_factor: float = 1.0

    def __post_init__(self) -> None:
        require(self.root_depth > 0, "root_depth must be positive")
        require(
            self.root_distribution in ("uniform", "linear", "exponential"),
            "root_distribution must be uniform, linear or exponential",
        )
        require(
            0 <= self.anaerobic_suction <= self.aerated_suction <= self.stress_suction
            and self.stress_suction < self.wilting_suction <= OVEN_DRY / 10,
            "need 0 <= anaerobic <= aerated <= stress < wilting suction <= 100000 kPa",
        )
        amounts = self.leaf_area, self.winter_leaf_area or 0, self.interception, self.crop_factor
        require(min(amounts) >= 0, "leaf areas, interception and crop_factor must not be negative")
        require(min(self.extinction, self.leaf_transition) > 0, "extinction and leaf_transition must be positive")
        require(
            0 <= self.leaf_out <= 366 and 0 <= self.leaf_fall <= 366, "leaf_out and leaf_fall must be days of the year"
        )


GRASS = Vegetation(root_depth=0.5)
"""Evergreen turf with roots to 0.5 m."""

TREES = Vegetation(
    root_depth=2.0,
    root_distribution="exponential",
    anaerobic_suction=0.0,
    aerated_suction=0.2,
    stress_suction=60.0,
    wilting_suction=1500.0,
    leaf_area=5.0,
    winter_leaf_area=0.5,
)
"""Deciduous trees with roots to 2 m, in leaf from mid-April to mid-November."""


@dataclass(frozen=True)
class Surface:
    """What covers the column.

    Attributes:
        vegetation: The plants, or None for bare soil.
        sealed: A slab or paving: rain runs off and nothing evaporates. Run-on still enters.
        ponding: Depth of water that may stand before the rest runs off [m].
        suction_limit: The driest that evaporation can make the surface [kPa].
        snow: Whether precipitation may lie as snow, when the forcing has temperature.
        snow_temperature: At or below this it snows, and above it snow melts [°C].
        melt_factor: Melt per degree-day [m/°C/day].
    """

    vegetation: Vegetation | None = None
    sealed: bool = False
    ponding: float = 0.0
    suction_limit: float = 1500.0
    snow: bool = True
    snow_temperature: float = 0.0
    melt_factor: float = 0.003

    def __post_init__(self) -> None:
        require(0 <= self.ponding < np.inf, "ponding must not be negative")
        require(0 < self.suction_limit <= OVEN_DRY, "suction_limit must be above 0 and at most 1e6 kPa")
        require(self.melt_factor > 0, "melt_factor must be positive")
        require(not (self.sealed and self.vegetation), "a sealed surface cannot have vegetation")


@dataclass(frozen=True)
class Column:
    """Layers from the top down, under a surface. The last layer's bottom is the base.

    Attributes:
        resolution: Sets the grid and the time steps together.
        drain_distance: How far [m] saturated ground drains sideways to an outlet; None if it cannot.
        water_table: How a transient run holds the forcing's water table. `base` only sets the pressure at the base.
            `highest` also lets water out just beneath it. `measured` lets it in there too, in permeable ground.
    """

    layers: Sequence[Layer]
    surface: Surface = field(default_factory=Surface)
    resolution: Literal["standard", "fine"] = "standard"
    drain_distance: float | None = None
    water_table: Literal["base", "highest", "measured"] = "base"

    def __post_init__(self) -> None:
        object.__setattr__(self, "layers", tuple(self.layers))
        bottoms = [layer.bottom for layer in self.layers]
        require(len(bottoms) > 0, "a column needs a layer")
        require(np.diff(bottoms) > 0, "each layer must end below the one above")
        require(self.resolution in ("standard", "fine"), "resolution must be standard or fine")
        require(self.drain_distance is None or self.drain_distance > 0, "drain_distance must be positive")
        require(self.water_table in ("base", "highest", "measured"), "water_table must be base, highest or measured")

    @property
    def depth(self) -> float:
        """Depth of the base [m]."""
        return self.layers[-1].bottom
