"""A layer of soil. Units: m, kPa, kN/m³, degrees."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol

from capacity._units import Array

ACTIVE_DEPTH = 2.5  # m, to which the weather cracks a clay under grass


class Retention(Protocol):
    """What is needed of a retention curve; any of `hydrology`'s will do."""

    @property
    def theta_r(self) -> float: ...
    @property
    def theta_s(self) -> float: ...
    def effective_saturation(self, suction: Array, /) -> Array: ...


class Bilinear(NamedTuple):
    """Coefficients of the bilinear envelope (Kassab et al., eq. 8 and 9).

    `plastic_limit_suction` [kPa] divides it. `wet` and `dry` are each (A, b, φb [degrees]).
    """

    plastic_limit_suction: float
    wet: tuple[float, float, float]
    dry: tuple[float, float, float]


@dataclass(frozen=True, kw_only=True)
class Soil:
    """One layer, from the layer above down to `bottom` [m]. Units: m, day, kPa, degrees; plasticity in per cent.

    `cohesion` is the saturated value, and so are `undrained_strength` and `modulus` unless there is a `tested_suction`.
    An empirical parameter left at None follows from the plasticity index. The fields are the site file's layer keys,
    and are described there.
    """

    bottom: float
    unit_weight: float
    retention: Retention
    air_entry: float
    residual_suction: float
    plasticity_index: float
    cohesion: float = 0.0
    friction_angle: float | None = None
    undrained_strength: float | None = None
    modulus: float | None = None
    poisson: float | None = None
    dilation_angle: float | None = None
    shrink_swell_index: float | None = None
    suction_friction_angle: float | None = None
    garakani_factor: float | None = None
    chi: float | None = None
    bilinear: Bilinear | None = None
    bearing_exponent: float | None = None
    strength_exponent: float | None = None
    undrained_exponent: float = 2.0
    undrained_mu: float | None = None
    stiffness_alpha: float | None = None
    stiffness_exponent: float | None = None
    name: str | None = None
    tested_suction: float | None = None
    compressibility: float | None = None
    compression_index: float | None = None
    recompression_index: float | None = None
    void_ratio: float | None = None
    overconsolidation_ratio: float = 1.0
    collapse_potential: float | None = None
    origin: Literal["natural", "fill"] | None = None
    consolidation_coefficient: float | None = None
    conductivity: float | None = None
    index_is_estimated: bool = False  # whether `shrink_swell_index` rests on no test
    active_depth: float = ACTIVE_DEPTH  # to which water from the surface would swell it

    @property
    def has_strength(self) -> bool:
        return self.friction_angle is not None or self.undrained_strength is not None

    @property
    def consolidates(self) -> bool:
        return self.compressibility is not None or self.compression_index is not None

    def require(self, key: str) -> float:
        """The value of an optional field that a calculation cannot do without."""
        value: float | None = getattr(self, key)
        if value is None:
            raise ValueError(f"the layer that ends at {self.bottom:g} m needs `{key}`")
        return value
