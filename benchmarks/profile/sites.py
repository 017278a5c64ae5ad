"""Made-up sites under made-up weather, and a day's own solve on a fine mesh at the footing's own width."""

import numpy as np

import capacity
import hydrology
from capacity._bearing.limit.grading import Draft, Strata
from capacity._bearing.limit.mesh import LEAST_SLOPE, halved
from capacity._ground.governing import Element
from capacity._ground.layers import submerged_overburden, weight_between
from capacity._ground.profile import Profile
from capacity._ground.properties import drained_cohesion, is_drained
from capacity._units import WATER

# The retention curve, the conductivity [m/day], the plasticity index, and ranges of c′, φ′ and cu.
KINDS = {
    "gravel": (hydrology.VanGenuchten(0.03, 0.30, 8.0, 2.2), 3.0, 0, (0, 1), (36, 45), None),
    "sand": (hydrology.VanGenuchten(0.04, 0.38, 3.0, 2.0), 1.0, 0, (0, 1), (29, 38), None),
    "silt": (hydrology.VanGenuchten(0.05, 0.42, 0.8, 1.5), 0.1, 5, (0, 6), (25, 33), None),
    "till": (hydrology.VanGenuchten(0.05, 0.36, 0.3, 1.35), 0.05, 12, (2, 10), (24, 32), (20, 80)),
    "clay": (hydrology.VanGenuchten(0.08, 0.45, 0.15, 1.3), 0.01, 25, (2, 12), (18, 26), (12, 90)),
    "soft clay": (hydrology.VanGenuchten(0.08, 0.50, 0.2, 1.3), 0.01, 35, (0, 0), None, (10, 40)),
}


def layer(kind: str, bottom: float, **strength) -> capacity.Soil:
    """A layer of one of the `KINDS`."""
    curve, _, plasticity, *_ = KINDS[kind]
    air_entry, residual = hydrology.suction_limits(curve)
    limits = {"air_entry": air_entry, "residual_suction": residual, "unit_weight": 19.0}
    return capacity.Soil(bottom=bottom, retention=curve, plasticity_index=plasticity, **limits | strength)


def site(chance: np.random.Generator, count: int, days: int = 365):
    """So many layers, a footing, and a record of showers and droughts on them."""
    width = float(np.exp(chance.uniform(np.log(0.6), np.log(3))))
    depth = float(chance.choice([0, 0.3, 0.5, 1.0]))
    shape = str(chance.choice(["square", "strip"]))
    # Many layers are thinner, so that most of them lie within the footing's reach.
    thickness = width * np.exp(chance.uniform(np.log(0.12), np.log(1.8), count)) * min(1, (3 / count) ** 0.7)
    bottoms = depth + np.cumsum(thickness)
    bottoms[-1] += chance.uniform(1, 4)
    layers, strata = [], []
    for bottom, kind in zip(bottoms, chance.choice(list(KINDS), count, replace=count > len(KINDS)), strict=True):
        curve, conductivity, _, *ranges = KINDS[kind]
        c, phi, cu, weight = (each and float(chance.uniform(*each)) for each in (*ranges, (17, 21)))
        strata.append(hydrology.Layer(float(bottom), curve, conductivity))
        strength = {"cohesion": c, "friction_angle": phi, "undrained_strength": cu}
        layers.append(layer(kind, float(bottom), unit_weight=weight, **strength))
    season = np.sin(np.arange(days) / 58.1)
    rain = chance.exponential(0.012, days) * (chance.random(days) < 0.2 + 0.19 * season)
    table = float(chance.uniform(0.4, 1) * bottoms[-1])
    column, forcing = (
        hydrology.Column(tuple(strata)),
        hydrology.Forcing(1.0, rain, 0.003 * (1 - season), np.full(days, table)),
    )
    solution = hydrology.solve_transient(column, forcing, hydrology.initial_state(column, forcing))
    footing = capacity.Footing(shape=shape, width=width, depth=depth, pressure=100)
    return layers, footing, Profile(solution.depth, solution.pressure_head)


def own_solve(layers, footing, depth, head, drained: bool, fineness: float = 1.6) -> float:
    """One day's collapse load [kPa], from its own mechanisms on two meshes, extrapolated to elements of no size."""
    circle, options = footing.shape != "strip", capacity.Options()
    width = np.sqrt(4 * footing.area / np.pi) if circle else footing.width
    ends = np.array([layer.bottom for layer in layers[:-1]])
    interfaces = (ends[(ends > footing.depth) & (ends < 20 * width)] - footing.depth) / width
    edges = np.union1d([0, *np.geomspace(0.002, 24, 300)], interfaces)
    z = footing.depth + width * (edges[1:] + edges[:-1]) / 2

    def heads(at):
        return np.interp(at, depth, head) + np.maximum(at - depth[-1], 0)

    index, suction = np.searchsorted(ends, z), np.clip(-WATER * heads(z), 0, options.max_suction)
    cohesion, slope, weight = np.zeros((3, len(z)))
    for each, soil in enumerate(layers):
        here, frictional = index == each, is_drained(soil, drained)
        if frictional:
            cohesion[here] = drained_cohesion(soil, suction[here], options)
        else:
            cohesion[here] = Element.at(soil, options, submerged_overburden(layers, z[here]), suction[here]).strength
        slope[here], weight[here] = np.tan(np.radians(soil.friction_angle)) if frictional else 0, soil.unit_weight
    overburden = weight_between(layers, 0, footing.depth)
    surcharge = overburden - WATER * max(heads(footing.depth) - max(head[0], 0), 0)
    slices = (weight - WATER * (heads(z) >= 0)) * np.diff(edges) * width
    strength = cohesion + slope * (surcharge + np.cumsum(slices) - slices / 2)
    ground = Strata(edges, strength, slope, circle, True, tuple(interfaces))
    fine, error = Draft.of(ground, fineness).finished()
    # Soil with no friction was solved with a trace of it.
    trace = fine.friction.sum(axis=0) @ np.maximum(LEAST_SLOPE - ground.between(halved(fine.z))[1], 0)
    return (fine.load - trace) * np.exp(-error) + (surcharge if drained else overburden)
