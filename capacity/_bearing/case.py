"""What a capacity method is given, and what it gives back."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Self, TypeVar

import numpy as np

from capacity._ground.layers import layer_under, weight_between
from capacity._ground.profile import Profile
from capacity._ground.soil import Soil
from capacity._ground.zone import Zone
from capacity._loads.approaches import CHARACTERISTIC, Partial
from capacity._loads.combinations import Combination
from capacity._loads.footing import Footing
from capacity._options import Options
from capacity._units import WATER, Array, Mask
from capacity._working import Sheet

Flags = Mapping[str, Mask | bool]
T = TypeVar("T")


@dataclass(frozen=True)
class Bearing:
    """A method's gross ultimate `capacity` and the `cohesion` behind it [kPa], with the rows of each flag.

    Those are as published. A method that takes an undrained strength also has its capacity on the `held` one.
    """

    capacity: Array
    cohesion: Array
    flags: Flags = field(default_factory=dict)
    held: Array | None = None

    @property
    def governing(self) -> Array:
        """The capacity [kPa] on the strength that governs."""
        return self.capacity if self.held is None else self.held


@dataclass(frozen=True)
class Case:
    """One combination of a footing's loads on one layer, over some rows of a record. Stresses in kPa.

    `overburden` is the total at the base, and `pore_pressure` is the positive part there. `bulk_weight` [kN/m³] is the
    mean over one width below the base, of which `submerged` is the share that lies under water.
    """

    layer: int
    load: Combination
    zone: Zone
    overburden: float
    pore_pressure: Array
    bulk_weight: float
    submerged: Array
    partial: Partial = CHARACTERISTIC

    @classmethod
    def of(cls, layers: Sequence[Soil], footing: Footing, profile: Profile, options: Options) -> Self:
        base, width = footing.depth, footing.width
        layer = layer_under(layers, base)
        span = profile.span(base, base + options.influence_depth * width)
        dry = options.influence_depth >= 1 and span.tension.min() > 0
        # Ponded water adds as much to the overburden as to the pore pressure, so it is left out of both.
        head = profile.head_at(base) - np.maximum(profile.head[:, 0], 0)
        return cls(
            layer=layer,
            load=Combination.of(footing),
            zone=Zone(span, layers[layer], options),
            overburden=weight_between(layers, 0.0, base),
            pore_pressure=WATER * np.maximum(head, 0),
            bulk_weight=weight_between(layers, base, base + width) / width,
            submerged=np.zeros(len(head)) if dry else profile.span(base, base + width).submerged_share(),
        )

    @property
    def soil(self) -> Soil:
        return self.zone.soil

    @property
    def options(self) -> Options:
        return self.zone.options

    @property
    def surcharge(self) -> Array:
        """σ′v [kPa], the effective overburden at the base."""
        return np.maximum(self.overburden - self.pore_pressure, 0)

    @property
    def weight(self) -> Array:
        """γ [kN/m³], the unit weight below the base with its buoyancy."""
        return np.maximum(self.bulk_weight - WATER * self.submerged, 0)

    @property
    def footing(self) -> Footing:
        return self.load.footing

    @property
    def vertical(self) -> float:
        return self.load.vertical

    @property
    def horizontal(self) -> float:
        return self.load.horizontal

    @property
    def pressure(self) -> float:
        return self.load.pressure

    @property
    def embedment(self) -> float:
        """The k of Hansen's depth factors."""
        ratio = self.footing.depth / self.footing.width
        return ratio if ratio <= 1 else math.atan(ratio)

    def whatever_the_load(self, name: str, work: Callable[[], T]) -> T:
        """Something of the base and the factored strengths, which all central loads on this zone share.

        An eccentric load has a base of its own, which is not worth keeping.
        """
        footing, partial = self.footing, self.partial
        key = name, footing.shape, footing.length, footing.base, partial.cohesion, partial.friction, partial.undrained
        return work() if footing.eccentric else self.zone.once(key, work)

    def write(self, sheet: Sheet) -> None:
        """Note the footing, its loads and its suction."""
        footing, (width, ratio, area) = self.footing, self.footing.effective
        plain = len(self.load.terms) == 1 and not footing.eccentric and self.partial == CHARACTERISTIC
        if not plain:
            self.load.write_forces(sheet)
            self.load.write_eccentricities(sheet)
        if footing.eccentric:
            sheet.note("Effective width", "B = B′, the lesser side once each has lost twice its e", width, "m")
        else:
            sheet.note("Width", "B", width, "m")
        sheet.note("Width over length", "B/L = B′/L′" if footing.eccentric else "B/L", ratio)
        sheet.note("Depth of the base", "D", footing.depth, "m")
        if self.options.depth_factors:
            sheet.note("Embedment", "k = D over the full width, or its arctangent past 1", self.embedment)
        if not plain:
            sheet.note("Effective area", "A′", area, f"m²{footing.per}")
        sheet.note("Total overburden at the base", "σv = Σ unit weight·thickness", self.overburden, "kPa")
        self.zone.write(sheet)
