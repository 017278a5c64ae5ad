"""A layer's properties at a suction [kPa] by the published laws, with its own parameters or those of its plasticity."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from capacity._ground.soil import Soil
from capacity._ground.stiffness import elastic_modulus
from capacity._ground.strength import undrained_strength, vanapalli_strength
from capacity._options import Options
from capacity._units import FINE, Array


def _own(given: float | None, correlated: float) -> float:
    return correlated if given is None else given


def bearing_exponent(soil: Soil) -> float:
    """MESA's exponent e."""
    ip = soil.plasticity_index
    return _own(soil.bearing_exponent, 3.5 if ip > FINE else min(1 + 0.3988 * ip - 0.003 * ip**2, 3.5))


def strength_exponent(soil: Soil) -> float:
    """Vanapalli's κ, held at the parabola's peak."""
    ip = min(soil.plasticity_index, 30.0)
    return _own(soil.strength_exponent, 1 + 0.0975 * ip - 0.0016 * ip**2)


def undrained_mu(soil: Soil) -> float:
    """MTSA's μ (Oh & Vanapalli 2009, eq. 7)."""
    return _own(soil.undrained_mu, max(9.0, 2.1088 * math.exp(0.0903 * soil.plasticity_index)))


def stiffness_alpha(soil: Soil) -> float:
    """The modulus law's α (Oh & Vanapalli 2009, eq. 4)."""
    ip = soil.plasticity_index
    return _own(soil.stiffness_alpha, 1 / (0.0266 * ip**2 + 0.1836 * ip + 0.667))


def stiffness_exponent(soil: Soil) -> float:
    """The modulus law's β."""
    return _own(soil.stiffness_exponent, 2.0 if soil.plasticity_index else 1.0)


def poisson(soil: Soil) -> float:
    """Poisson's ratio, as the closed forms take it."""
    return _own(soil.poisson, 0.3)


def total_share(soil: Soil, options: Options) -> float:
    """How far S lies from the effective saturation (0) towards the total (1)."""
    return {"effective": 0.0, "total": 1.0, "auto": min(soil.plasticity_index / FINE, 1.0)}.get(
        str(options.saturation), 0.0
    )


def effective_saturation(soil: Soil, suction: Array, options: Options) -> Array:
    """Se from the curve, unless a saturation is given."""
    if isinstance(options.saturation, str):
        return soil.retention.effective_saturation(suction)
    return np.full(np.shape(suction), float(options.saturation))


def saturation(soil: Soil, suction: Array, options: Options) -> Array:
    """The S of the strength and stiffness laws."""
    effective = effective_saturation(soil, suction, options)
    return effective + total_share(soil, options) * soil.retention.theta_r / soil.retention.theta_s * (1 - effective)


def is_drained(soil: Soil, drained: bool) -> bool:
    """Whether a layer is Mohr–Coulomb: as the analysis is, unless the layer has only the other kind of strength."""
    return soil.friction_angle is not None and (drained or soil.undrained_strength is None)


def drained_cohesion(soil: Soil, suction: Array, options: Options) -> Array:
    """Total cohesion [kPa] for a Mohr–Coulomb solver: c′ + ψ·S^κ·tan φ′, with the unraised φ′."""
    return vanapalli_strength(
        0.0,
        suction,
        saturation(soil, suction, options),
        cohesion=soil.cohesion,
        friction_angle=soil.require("friction_angle"),
        kappa=strength_exponent(soil),
    )


def _strengthening(soil: Soil, suction: Array, options: Options) -> Array:
    """cu/cu_sat."""
    wetness, mu = saturation(soil, suction, options), undrained_mu(soil)
    return undrained_strength(suction, wetness, saturated=1.0, mu=mu, nu=soil.undrained_exponent)


def tested_suction(soil: Soil, options: Options) -> float:
    """The suction [kPa] at which the layer has its strength and modulus as entered."""
    return 0.0 if options.as_entered else soil.tested_suction or 0.0


def as_tested(law: Callable[[Soil, Array, Options], Array], soil: Soil, options: Options) -> float:
    """A law of suction, for the samples that were tested."""
    from_curve = options if isinstance(options.saturation, str) else replace(options, saturation="auto")
    return float(law(soil, np.array([tested_suction(soil, options)]), from_curve)[0])


def saturated_strength(soil: Soil, options: Options) -> float:
    """The cu_sat [kPa] from which the law gives back the layer's strength at its `tested_suction`."""
    return soil.require("undrained_strength") / as_tested(_strengthening, soil, options)


def saturated_modulus(soil: Soil, options: Options) -> float:
    """The E_sat [kPa] from which the law gives back the layer's modulus at its `tested_suction`."""
    return soil.require("modulus") / min(as_tested(stiffening, soil, options), options.max_stiffening)


def undrained_cohesion(soil: Soil, suction: Array, options: Options) -> Array:
    """The undrained strength cu [kPa]."""
    return saturated_strength(soil, options) * _strengthening(soil, suction, options)


def stiffening(soil: Soil, suction: Array, options: Options) -> Array:
    """E/E_sat, before its cap."""
    alpha, beta = stiffness_alpha(soil), stiffness_exponent(soil)
    return elastic_modulus(suction, saturation(soil, suction, options), saturated=1.0, alpha=alpha, beta=beta)


def modulus(soil: Soil, suction: Array, options: Options) -> Array:
    """Young's modulus [kPa], capped at `max_stiffening` times the saturated one."""
    return saturated_modulus(soil, options) * np.minimum(stiffening(soil, suction, options), options.max_stiffening)
