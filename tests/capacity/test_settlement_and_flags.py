"""Settlement, shrink and swell, and the flags on a method's range."""

import numpy as np
import pytest
from ground import WATER, hydrostatic, pad, soil, total_saturation, uniform

import capacity
from hydrology import VanGenuchten


# Rigid rectangles as the textbooks tabulate them.
@pytest.mark.parametrize(
    ("shape", "length", "factor"),
    [
        ("circle", None, 0.79),
        ("square", None, 0.88),
        ("rectangle", 2, 0.88),
        ("rectangle", 3, 1.06),
        ("rectangle", 4, 1.20),
        ("rectangle", 10, 1.70),
        ("rectangle", 20, 2.10),
        ("strip", None, 2.10),
    ],
)
def test_settlement_of_each_shape(shape, length, factor):
    result = uniform(0, [soil(poisson=0.4)], pad(shape=shape, width=2, length=length))
    assert result.saturated_settlement == pytest.approx(100 * 2 * 0.84 * factor / 8000, rel=0.01)


@pytest.mark.parametrize(
    ("keys", "suction", "stiffening"),
    [
        ({}, 60, 1 + 60 * 0.25 / (0.0266 * 144 + 0.1836 * 12 + 0.667)),
        ({"plasticity_index": 0}, 4, 1 + 4 * 0.5 / 0.667),
        ({"plasticity_index": 0}, 60, 10),
        ({"stiffness_alpha": 0.4, "stiffness_exponent": 3}, 60, 4),
    ],
)
def test_suction_stiffens(keys, suction, stiffening):
    result = uniform(suction, [soil(**keys)], saturation=0.5)
    assert result.settlement == pytest.approx([100 * 0.91 * 0.88 / 8000 / stiffening])
    assert ("stiffening_capped" in result.flags) == (stiffening == 10)


def test_layers_take_the_harmonic_mean_each_at_its_own_suction():
    def modulus(saturated, suction):
        return saturated * (1 + suction * total_saturation(suction) ** 2 / 6.7006)

    compliance = (0.5 / modulus(30e3, 2.25 * WATER) + 1.0 / modulus(5e3, 1.5 * WATER)) / 1.5
    result = hydrostatic(3, [soil(bottom=1, modulus=30e3), soil(modulus=5e3)])
    assert result.settlement == pytest.approx([100 * 0.91 * 0.88 * compliance])


def test_a_failed_footing_has_no_finite_settlement():
    result = uniform([0, 100], footing=pad(pressure=5.14 * 1.2 * 25 + 9.5 + 1e-9))
    assert np.isfinite(result.settlement).tolist() == [False, True]
    assert result.flags["bearing_failure"].tolist() == [True, False]
    assert result.saturated_settlement == np.inf


def raised(result):
    return {*result.flags, *(name for flags in result.method_flags.values() for name in flags)}


def test_a_case_within_every_range_has_no_flag():
    assert not raised(uniform(50, [soil(undrained_strength=11)], pad(pressure=50)))


@pytest.mark.parametrize(
    ("flag", "suction", "layer", "footing", "options"),
    [
        ("effective_stress_on_plastic_soil", 50, {}, {}, {"methods": ("mesa",)}),
        *(
            ("past_residual_suction", 50, {"residual_suction": 50}, {}, {"methods": (name,)})
            for name in ("mtsa", "punching", "mesa_2007", "logarithmic", "oloo", "vahedifard", "garakani")
        ),
        ("cohesion_when_dry", 700, {"plasticity_index": 0}, {}, {"saturation": "total"}),
        ("plasticity_out_of_range", 50, {"plasticity_index": 7}, {}, {}),
        ("plasticity_out_of_range", 50, {"plasticity_index": 61}, {}, {}),
        ("punching_not_square", 50, {}, {"shape": "circle"}, {"methods": ("punching",)}),
        ("wetter_than_plastic_limit", 50, {}, {}, {"methods": ("bilinear",)}),
        ("friction_beyond_range", 50, {"friction_angle": 47}, {}, {"friction_factor": 1.1}),
        ("gain_beyond_tests", 590, {"undrained_mu": 3}, {}, {}),
        ("suction_capped", 50, {}, {}, {"max_suction": 40}),
        ("stiffness_extrapolated", 50, {"plasticity_index": 16}, {}, {}),
        ("shrink_swell_not_assessed", 50, {"plasticity_index": 30}, {}, {}),
        ("friction_raised", 50, {}, {}, {"friction_factor": 1.1}),
        ("load_outside_core", 50, {}, {"eccentricity_width": 0.1, "eccentricity_length": 0.1}, {}),
        ("small_footing", 50, {}, {"width": 0.05, "depth": 0}, {}),
        ("not_shallow", 50, {}, {"depth": 4}, {}),
    ],
)
def test_flag(flag, suction, layer, footing, options):
    assert flag in raised(uniform(suction, [soil(**layer)], pad(**footing), **options))


def test_a_dry_sand_has_lost_its_suction_strength():
    sand = soil(retention=VanGenuchten(0.045, 0.43, 14.5, 2.68), air_entry=0.4, residual_suction=2, plasticity_index=0)
    result = uniform([1e-6, 1, 1000], [sand], methods=("mesa",))
    damp, moist, dry = result.capacity["mesa"]
    assert moist > dry == pytest.approx(damp, rel=1e-3) and not raised(result)


def test_oloo_flags_a_wetting_front_and_not_a_straight_profile():
    heads = [[-4, -3, -2.9, -1], [0, 0, -20, -20]]
    result = capacity.assess([soil()], pad(), [0, 1, 1.1, 3], heads, capacity.Options(methods=("oloo",)))
    assert result.method_flags["oloo"]["profile_not_linear"].tolist() == [False, True]
