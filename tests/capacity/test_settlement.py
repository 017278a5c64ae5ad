"""Settlement under load, against closed forms and sums by hand."""

from dataclasses import replace
from math import log10, pi

import numpy as np
import pytest
from ground import WATER, pad, soil
from scipy.integrate import dblquad, quad
from scipy.optimize import brentq

import capacity
from capacity._movement.consolidation import degree
from capacity._movement.half_space import Stress
from capacity.internal import Behaviour, Criteria, Placed, Record, judge

DEPTH = np.linspace(0, 40, 161)
ROCK = soil(modulus=1e8, bottom=40)
PAD = pad(width=2, depth=1, pressure=119)  # a net 100 kPa
POINTS, WEIGHTS = np.polynomial.legendre.leggauss(24)


def clay(**keys):
    """Stiff clay whose modulus suction leaves alone."""
    return soil(**{"undrained_strength": 100, "modulus": 20e3, "stiffness_alpha": 0, "bottom": 40} | keys)


def sand(**keys):
    return clay(**{"undrained_strength": None, "plasticity_index": 0, "modulus": 40e3} | keys)


def record(layers, water=0, **options):
    return Record.of(layers, DEPTH, DEPTH - np.atleast_1d(water)[:, None], capacity.Options(profile=False, **options))


def moved(layers, footing=PAD, water=0, **options):
    return Behaviour(record(layers, water, **options), footing).movement


def corner(b, length, z):
    """Newmark's stress under the corner of a rectangle, for a unit pressure."""
    r = np.sqrt(b * b + length * length + z * z)
    return (
        (np.arctan(b * length / z / r) + b * length * z / r * (1 / (b * b + z * z) + 1 / (length**2 + z * z))) / 2 / pi
    )


def over_the_base(at_corner, b=2.0):
    """The mean over a square, of what the four rectangles that meet at each point give."""
    side = b * (POINTS + 1) / 2
    return float(WEIGHTS @ at_corner(side[:, None], side) @ WEIGHTS)


def stress_sum(top, bottom):
    """∫Δσ dz under `PAD`, between two depths below its base."""
    return 100 * quad(lambda z: over_the_base(lambda x, y: corner(x, y, z)), top, bottom)[0]


def steinbrenner(thickness, nu):
    """E times the mean settlement of `PAD` on a layer of this thickness."""

    def at_corner(b, length):
        m, n = length / b, thickness / b
        a, c = np.hypot(m, 1), np.sqrt(m * m + n * n + 1)
        first = (m * np.log((1 + a) * np.hypot(m, n) / m / (1 + c)) + np.log((m + a) * np.hypot(1, n) / (m + c))) / pi
        return b * ((1 - nu**2) * first + (1 - nu - 2 * nu**2) * n / 2 / pi * np.arctan(m / n / c))

    return 100 * over_the_base(at_corner)


def ends(share, water=0):
    """The depth below the base of `PAD` at which it adds this share of the effective overburden."""
    return brentq(lambda z: 400 * corner(1, 1, z) - share * (19 * (1 + z) - WATER * max(1 + z - water, 0)), 0.1, 30)


@pytest.mark.parametrize(("shape", "factor"), [("circle", 8 / 3 / pi), ("square", 0.946)])
def test_all_the_strain_is_the_mean_settlement_of_a_half_space(shape, factor):
    depth = np.geomspace(1e-4, 2000, 3000)
    strain = Stress(pad(shape=shape, width=2, depth=0), 100).straining(depth)(0.3)
    assert np.trapezoid(strain, depth) == pytest.approx(100 * 2 * 0.91 * factor, rel=3e-3)


@pytest.mark.parametrize("depth", [0.3, 2.0])
def test_the_stress_under_the_centre_is_that_of_boussinesqs_point_loads(depth):
    summed = 4 * dblquad(lambda y, x: 1.5 * depth**3 / pi / (x * x + y * y + depth**2) ** 2.5, 0, 0.5, 0, 1.5)[0]
    assert Stress(pad(shape="rectangle", length=3, depth=0), 1).centre(np.array([depth])) == pytest.approx(summed)


@pytest.mark.parametrize(("modulus", "share"), [(40e3, 0.2), (4e3, 0.1)])
def test_the_sum_ends_at_a_fifth_of_the_overburden_or_a_tenth_in_soft_ground(modulus, share):
    by_hand = [steinbrenner(ends(share, water), 0.3) / modulus for water in (0, 2, 30)]
    assert moved([sand(modulus=modulus)], water=[0, 2, 30]).elastic == pytest.approx(by_hand, rel=5e-3)


def test_a_base_that_weighs_what_was_dug_out_does_not_settle_and_one_a_little_heavier_does():
    assert moved([sand()], pad(width=2, depth=6, pressure=114)).total == [0]
    lightly = moved([sand()], pad(width=2, depth=6, pressure=119)).total
    assert lightly == pytest.approx([0.05 * steinbrenner(1, 0.3) / 40e3], rel=5e-3)


def test_buried_soft_ground_is_summed_to_its_bottom():
    layers = [sand(bottom=9), clay(bottom=14, compressibility=1e-3, undrained_strength=20), sand()]
    assert ends(0.1) < 8
    assert moved(layers).consolidation == pytest.approx([1e-3 * stress_sum(8, 13)], rel=5e-3)


def test_soft_ground_at_the_base_does_not_hide_more_of_it_below():
    soft = {"compressibility": 1e-3, "undrained_strength": 20}
    layers = [clay(bottom=1.8, **soft), sand(bottom=9), clay(bottom=12, **soft), sand()]
    assert moved(layers).consolidation == pytest.approx([1e-3 * (stress_sum(0, 0.8) + stress_sum(8, 11))], rel=5e-3)


@pytest.mark.parametrize(("strength", "adds"), [(100, 0), (45, 0.5), (30, 1)])
def test_the_immediate_part_adds_to_the_oedometers_sum_in_soft_clay_alone(strength, adds):
    movement = moved([clay(bottom=4, compressibility=2e-4, undrained_strength=strength), ROCK])
    immediate = steinbrenner(3, 0.5) / (20e3 * 1.5 / 1.3)
    assert movement.elastic == pytest.approx([immediate], rel=5e-3)
    assert movement.total == pytest.approx([2e-4 * stress_sum(0, 3) + adds * immediate], rel=5e-3)


@pytest.mark.parametrize("ratio", [1, 1.5, 50])
def test_consolidation_each_side_of_the_preconsolidation_stress(ratio):
    def strain(z):
        before = 19 * (1 + z) - WATER * max(z - 1, 0)
        after = before + 100 * over_the_base(lambda x, y: corner(x, y, z))
        return (0.04 * log10(min(after, ratio * before) / before) + 0.3 * log10(max(after / ratio / before, 1))) / 2

    keys = {"compression_index": 0.3, "recompression_index": 0.04, "void_ratio": 1, "overconsolidation_ratio": ratio}
    movement = moved([clay(bottom=4, undrained_strength=30, **keys), ROCK], water=2)
    assert movement.consolidation == pytest.approx([quad(strain, 0, 3)[0]], rel=5e-3)


@pytest.mark.parametrize(
    ("plasticity", "modulus", "weight"), [(15, 20e3, 0), (15, 25e3, 0.5), (15, 40e3, 1), (45, 13e3, 0), (45, 20e3, 1)]
)
def test_a_firm_clay_with_an_undrained_modulus_consolidates_by_an_estimate(plasticity, modulus, weight):
    elastic, estimate = steinbrenner(3, 0.3) / modulus, stress_sum(0, 3) / (100 * 100)
    total = moved([clay(bottom=4, modulus=modulus, plasticity_index=plasticity), ROCK]).total
    assert total == pytest.approx([weight * estimate + (1 - weight) * elastic], rel=5e-3)


@pytest.mark.parametrize(("allowed", "status"), [(0.02, "pass"), (0.01, "unproven"), (0.002, "fail")])
def test_a_footing_that_fails_only_on_the_estimate_is_unproven(allowed, status):
    behaviour = Behaviour(record([clay(modulus=40e3)]), PAD)
    verdicts = judge([Placed("pad", {"site": behaviour})], Criteria(factor_of_safety=1, settlement=allowed))
    assert verdicts["pad"].status == status


def test_the_degree_of_consolidation_is_terzaghis():
    assert degree(np.array([0.008, 0.071, 0.197, 0.403, 0.848])) == pytest.approx([0.1, 0.3, 0.5, 0.7, 0.9], abs=0.002)


@pytest.mark.parametrize("given", [{"consolidation_coefficient": 0.01}, {"conductivity": 0.01 * 4e-4 * WATER}])
@pytest.mark.parametrize(("bottom", "path"), [(3, 1.0), (9, 2.0)])
def test_under_a_short_load_clay_drains_over_the_lesser_of_the_width_and_half_its_thickness(given, bottom, path):
    soft = clay(compressibility=4e-4, undrained_strength=30, **given)
    layers = [sand(bottom=1), replace(soft, bottom=2, cohesion=1), replace(soft, bottom=bottom), sand()]
    short = moved(layers, load_duration=0.197 * path**2 / 0.01)
    assert short.consolidation == pytest.approx(0.5 * moved(layers).consolidation, rel=5e-3)


def test_a_load_of_a_day_meets_no_season():
    layers, heads = [clay(shrink_swell_index=0.03)], [np.full_like(DEPTH, -10), np.full_like(DEPTH, -100)]
    for days, moves in ((1, False), (365, True)):
        movement = Behaviour(Record.of(layers, DEPTH, heads, capacity.Options(load_duration=days)), PAD).movement
        assert (movement.total[-1] > movement.sunk[-1]) == moves


def test_neighbours_add_their_stress_and_take_the_sum_deeper():
    ground = record([clay(bottom=11, compressibility=1e-4, modulus=1e7), ROCK])
    crowded = Stress(PAD, 100, lambda depth: np.full_like(depth, 30.0))
    assert ground.movement(crowded).total == pytest.approx([1e-4 * (stress_sum(0, 10) + 300)], rel=5e-3)


def test_only_the_lasting_load_consolidates():
    ground = record([clay(bottom=4, compressibility=2e-4), ROCK])
    immediate = steinbrenner(3, 0.5) / (20e3 * 1.5 / 1.3)
    by_hand = immediate + 0.6 * (2e-4 * stress_sum(0, 3) - immediate)
    assert ground.movement(Stress(PAD, 100), Stress(PAD, 60)).total == pytest.approx([by_hand], rel=5e-3)


def test_a_moment_meets_the_modulus_of_uniform_ground():
    assert record([sand()]).compression.turning_compliance(Stress(PAD, 100)) == pytest.approx([0.91 / 40e3], rel=1e-4)


def withheld(layers, water=0, footing=PAD, **options):
    behaviour = Behaviour(record(layers, water, **options), footing)
    verdict = judge([Placed("pad", {"site": behaviour})], Criteria(factor_of_safety=1))["pad"]
    return {reason.code for reason in verdict.reasons} - {"layer_unseen"}


@pytest.mark.parametrize(("bottom", "codes"), [(12.3, set()), (16, {"consolidation_unknown"})])
def test_peat_below_the_reach_withholds_a_pass_only_if_it_could_matter(bottom, codes):
    """At 3 m²/MN, 0.3 m of it settles by 1 mm. Under a base twice as wide, 4 m of it settles by 40 mm."""
    peat = sand(bottom=bottom, unit_weight=11, modulus=9e3)
    wide = pad(width=4 if codes else 2, depth=1, pressure=119)
    assert withheld([sand(bottom=12), peat, sand()], footing=wide) == codes


@pytest.mark.parametrize(("days", "codes"), [(None, {"consolidation_unknown"}), (0.5, set())])
def test_soft_clay_needs_no_oedometer_for_a_passing_load(days, codes):
    soft = clay(undrained_strength=30, plasticity_index=18, friction_angle=None)
    assert withheld([soft], load_duration=days) == codes


@pytest.mark.parametrize(
    ("weight", "water", "codes"), [(17.5, 12, {"collapse_unknown"}), (19, 12, set()), (17.5, 1, set())]
)
def test_loess_is_known_by_its_dry_weight(weight, water, codes):
    """Five metres above the water this soil holds 0.26 by volume, which weighs 2.5 kN/m³."""
    assert withheld([clay(plasticity_index=6, unit_weight=weight)], water) == codes
