"""The undrained strength and the modulus that govern: the published laws, held to what effective stress allows.

The laws come from footings 50 to 150 mm wide, on soil under a kilopascal or so of its own weight, where a little
suction multiplies everything. Each rule here starts from the value as entered, at its `tested_suction`, and limits how
far another suction may take it. A layer's own `undrained_mu` or `stiffness_alpha` is a measurement, and is not limited.
docs/theory/soil.md has the reasons.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from capacity._ground.layers import overburden, submerged_overburden
from capacity._ground.lookup import Lookup, Singles
from capacity._ground.properties import (
    as_tested,
    modulus,
    saturated_strength,
    saturation,
    strength_exponent,
    undrained_mu,
)
from capacity._ground.soil import Soil
from capacity._options import Options
from capacity._units import WATER, Array, Values

STEEPEST = 1.3  # kPa of cu for each kPa of ψ·S²: the slope of the papers' own till
SWELLING = 0.2  # the power of the effective stress that a natural clay's cu follows (Ladd's SHANSEP, with m = 0.8)
NATURAL_RANGE = 2.0  # the most by which wetting divides, or drying multiplies, the modulus of natural ground
_LEAST_STRESS = 1.0  # kPa, so that a ratio of stresses has a value at the surface

Law: TypeAlias = Callable[[Array], Array]
Field: TypeAlias = NDArray[Any]


@dataclass(frozen=True)
class Element:
    """Some `soil` under the `stress` [kPa] of its effective overburden, at the suctions at which `read` takes a law."""

    soil: Soil
    options: Options
    stress: Values
    read: Callable[[Law], Field]

    @classmethod
    def at(cls, soil: Soil, options: Options, stress: Values, suction: Array) -> Self:
        """At each `suction` [kPa]."""
        return cls(soil, options, np.maximum(stress, _LEAST_STRESS), lambda law: law(suction))

    @classmethod
    def by_node(cls, soil: Soil, options: Options, layers: Sequence[Soil], depth: Array, head: Singles) -> Self:
        """At each pressure `head` [m], by `depth` [m] in the `layers` and by row. Laws are read from tables."""
        total, submerged = (
            np.maximum(weight(layers, depth), _LEAST_STRESS).astype(np.float32)[:, None]
            for weight in (overburden, submerged_overburden)
        )
        stress = np.clip(total - np.float32(WATER) * head, submerged, total)
        return cls(soil, options, stress, lambda law: Lookup(law, options.max_suction)(head))

    @property
    def strength(self) -> Field:
        """The undrained strength cu [kPa]."""
        soil = self.soil
        as_fill = self.read(partial(_fill_strength, soil, self.options))
        if soil.origin != "natural" or soil.undrained_mu is not None:
            return as_fill
        entered = soil.require("undrained_strength")
        return _no_further(entered * self._stress_ratio(1.0) ** SWELLING, as_fill, entered)

    @property
    def modulus(self) -> Field:
        """Young's modulus [kPa]."""
        soil, options = self.soil, self.options
        published = partial(modulus, soil, options=options)
        if soil.stiffness_alpha is not None:
            return self.read(published)
        entered = soil.require("modulus")

        def held(law: Field, strengthening: Field) -> Field:
            if soil.origin == "natural":
                strengthening = strengthening.clip(1 / NATURAL_RANGE, NATURAL_RANGE)
            return _no_further(law, entered * strengthening, entered)

        if (strength := soil.undrained_strength) is not None:
            return self.read(
                lambda suction: held(published(suction), _fill_strength(soil, options, suction) / strength)
            )
        # A frictional soil may lose stiffness as it does strength, but gains only as the root of the stress (Janbu).
        ratio = self._stress_ratio(strength_exponent(soil))
        return held(self.read(published), np.minimum(ratio, np.sqrt(ratio)))

    def _stress_ratio(self, exponent: float) -> Field:
        """σ′v + ψ·S^exponent, over the same at the tested suction."""
        tested = _tested_suction_stress(self.soil, self.options, exponent)
        now = self.read(partial(_suction_stress, self.soil, self.options, exponent))
        return np.asarray((self.stress + now) / (self.stress + tested))


def strength_slope(soil: Soil, options: Options) -> float:
    """How fast the cu of fill rises with ψ·S^ν: as published, or else as fast as effective stress allows."""
    published = saturated_strength(soil, options) / undrained_mu(soil)
    return published if soil.undrained_mu is not None else min(published, STEEPEST)


def flooded_strength(soil: Soil, options: Options, stress: float) -> float:
    """The cu [kPa] with no suction, under the `stress` [kPa] of the submerged overburden."""
    return float(Element.at(soil, replace(options, saturation="auto"), stress, np.zeros(1)).strength[0])


def _fill_strength(soil: Soil, options: Options, suction: Array) -> Array:
    exponent = soil.undrained_exponent
    change = _suction_stress(soil, options, exponent, suction) - _tested_suction_stress(soil, options, exponent)
    return soil.require("undrained_strength") + strength_slope(soil, options) * change


def _suction_stress(soil: Soil, options: Options, exponent: float, suction: Array) -> Array:
    return np.asarray(suction * saturation(soil, suction, options) ** exponent)


def _tested_suction_stress(soil: Soil, options: Options, exponent: float) -> float:
    return as_tested(lambda soil, suction, options: _suction_stress(soil, options, exponent, suction), soil, options)


def _no_further(value: Field, limit: Field, start: float) -> Field:
    """The `value`, held between `start` and the `limit`."""
    return np.asarray(np.minimum(np.maximum(value, np.minimum(limit, start)), np.maximum(limit, start)))
