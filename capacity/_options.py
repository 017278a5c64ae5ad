"""The choices of an assessment."""

from dataclasses import dataclass
from typing import Literal

from capacity._loads.approaches import APPROACHES, Partial

Averaging = Literal["mean", "centroid", "endpoints", "local"]
Saturation = Literal["auto", "total", "effective"]


@dataclass(frozen=True, kw_only=True)
class Options:
    """The site file's `capacity` section, and the Eurocode 7 `approaches` to check. Suction in kPa.

    With no `methods`, a footing takes those that its layer has the strengths for. A number for `saturation` is used
    in place of the retention curve's. `deep_layers` has no effect: every layer always counts. The `load_duration`
    is in days, and None for a load that stays. `as_entered` is for the conventional check, in which no layer softens
    from its `tested_suction`.
    """

    methods: tuple[str, ...] | None = None
    factors: str = "vanapalli"
    friction_factor: float = 1.0
    local_shear: bool = False
    depth_factors: bool = False
    averaging: Averaging = "mean"
    influence_depth: float = 1.5
    saturation: Saturation | float = "auto"
    max_suction: float = 1500.0
    max_stiffening: float = 10.0
    intermediate_stress: float = 0.0
    approaches: tuple[str | Partial, ...] = ()
    deep_layers: bool = False
    profile: bool = True
    load_duration: float | None = None
    as_entered: bool = False

    @property
    def partials(self) -> list[Partial]:
        """The factors of each approach."""
        return [APPROACHES[each] if isinstance(each, str) else each for each in self.approaches]
