"""The profile capacity against exact values, other programs, and what its options must do."""

import numpy as np
import pytest
from ground import WATER, pad, soil

import capacity
from capacity._bearing.limit.collapse import collapse_load
from capacity._bearing.limit.strengths import Strengths
from capacity._ground.profile import Profile
from capacity.internal import Behaviour, Partial, Record, mechanism

WET = Profile.submerged(50.0)
DRY = Profile(np.array([0.0, 99.0]), np.full((1, 2), -1e-5))


def clay(cu, **more):
    return soil(**{"friction_angle": None, "undrained_strength": cu} | more)


def sand(phi, **more):
    return soil(**{"friction_angle": phi, "cohesion": 0.0, "undrained_strength": None} | more)


def load(layers, shape="strip", profile=WET, options=None, factors=None, **footing):
    strengths = Strengths(layers, profile, capacity.Options(**options or {}))
    footing = pad(**{"shape": shape, "depth": 0.0} | footing)
    return collapse_load(strengths, footing, Partial("", **factors or {})).capacity[0]


def prandtl(slope):
    """Nc, for a tan φ."""
    return (np.exp(np.pi * slope) * np.tan(np.pi / 4 + np.arctan(slope) / 2) ** 2 - 1) / slope


@pytest.mark.parametrize(
    ("shape", "base", "nc"),
    [("strip", "rough", 5.142), ("strip", "smooth", 5.142), ("circle", "rough", 6.05), ("circle", "smooth", 5.69)],
)
def test_uniform_clay_has_prandtls_and_shields_factors(shape, base, nc):
    assert load([clay(40)], shape, base=base, depth=1.0) - 19 == pytest.approx(40 * nc, rel=0.02)


@pytest.mark.parametrize(
    ("shape", "rise", "nc"), [("circle", 1, 6.95), ("circle", 3, 8.21), ("circle", 5, 9.23), ("strip", 5, 9.82)]
)
def test_clay_that_strengthens_with_depth_has_the_published_factors(shape, rise, nc):
    layers = [clay(1 + 0.01 * rise * (i + 0.5), bottom=0.01 * (i + 1)) for i in range(100)]
    assert load(layers, shape) == pytest.approx(nc, rel=0.03)


@pytest.mark.parametrize("phi", [5, 11, 17, 22, 27, 30, 35, 38, 42, 45])
def test_a_weightless_strip_is_prandtls_at_and_between_the_stored_angles(phi):
    expected = prandtl(np.tan(np.radians(phi)))
    assert load([sand(phi, cohesion=1.0, unit_weight=WATER)]) == pytest.approx(expected, rel=0.05)


@pytest.mark.parametrize(
    ("shape", "base", "phi", "factor"),
    [
        *(("strip", "rough", *each) for each in {20: 2.839, 30: 14.75, 35: 34.48, 45: 234.2}.items()),
        *(("strip", "smooth", *each) for each in {20: 1.579, 35: 17.58}.items()),
        *(("circle", "rough", *each) for each in {20: 2.4, 30: 15.5, 40: 123.7}.items()),
    ],
)
def test_sand_has_martins_n_gamma_dry_and_submerged(shape, base, phi, factor):
    for profile, weight in ((DRY, 19), (WET, 19 - WATER)):
        assert load([sand(phi)], shape, profile, base=base, width=2.0) == pytest.approx(weight * factor, rel=0.04)


def test_a_buried_circle_has_martins_n_q_on_the_effective_overburden():
    layers = [sand(30, bottom=2.0), sand(30, unit_weight=WATER)]
    assert load(layers, "circle", depth=2.0) == pytest.approx(2 * (19 - WATER) * 37.2, rel=0.03)


def test_a_square_is_the_circle_of_its_area_and_a_rectangle_lies_between():
    layers = [clay(60, bottom=0.7), clay(20)]
    square, strip = load(layers, "square"), load(layers)
    assert square == pytest.approx(load(layers, "circle", width=2 / np.sqrt(np.pi)))
    assert load(layers, "rectangle", length=4.0) == pytest.approx(0.25 * square + 0.75 * strip)


def test_an_eccentric_load_has_the_effective_width():
    assert load([sand(32)], width=2.0, eccentricity_width=0.3) == pytest.approx(load([sand(32)], width=1.4))


def test_an_inclined_load_on_clay_has_annex_ds_factor():
    def found(horizontal):
        footing = pad(shape="strip", depth=0.0, horizontal_permanent_load=horizontal)
        return capacity.assess([clay(40)], footing, WET.depth, WET.head).profile_capacity[0]

    assert found(30.0) / found(0.0) == pytest.approx(0.5 + 0.5 * np.sqrt(1 - 30 / 40))


@pytest.mark.parametrize(
    ("changes", "cohesion", "slope"),
    [
        ({"factors": {"cohesion": 1.6}}, 1 / 1.6, np.tan(np.pi / 6)),
        ({"factors": {"friction": 1.25}}, 1, np.tan(np.pi / 6) / 1.25),
        ({"options": {"local_shear": True}}, 2 / 3, np.tan(np.pi / 6) * 2 / 3),
        ({"options": {"friction_factor": 1.1}}, 1, np.tan(np.radians(33))),
    ],
)
def test_each_factor_acts_on_its_own_part_of_the_strength(changes, cohesion, slope):
    found = load([sand(30, cohesion=1.0, unit_weight=WATER)], **changes)
    assert found == pytest.approx(cohesion * prandtl(slope), rel=0.02)


def test_a_soil_that_does_not_dilate_has_davis_strength():
    found = load([sand(30, cohesion=1.0, unit_weight=WATER, dilation_angle=0.0)])
    assert found == pytest.approx(np.cos(np.pi / 6) * prandtl(0.5), rel=0.05)


def test_clay_takes_its_partial_factor_and_hansens_depth_factor():
    found = load([clay(42)], depth=0.5, options={"depth_factors": True}, factors={"undrained": 1.4})
    assert found == pytest.approx(30 * 5.142 * 1.2 + 9.5, rel=0.01)


def test_a_layer_that_was_tested_dry_is_weaker_than_its_twin_above():
    layers = [clay(70, bottom=0.3), clay(70, tested_suction=200.0)]
    assert load(layers) < 0.5 * load([clay(70)])


def test_a_platform_on_clay_has_the_finite_elements_load_and_blames_the_clay():
    layers = [sand(40, cohesion=1.0, unit_weight=20.0, bottom=0.6), clay(40, unit_weight=18.0)]
    found = capacity.assess(layers, pad(width=1.2, depth=0.0), DRY.depth, DRY.head)
    assert found.profile_capacity[0] == pytest.approx(372, rel=0.04)
    assert found.governing_layer[0] == 1


def test_the_drawing_is_prandtls_mechanism_under_the_loaded_part_of_the_base():
    footing = pad(shape="strip", width=2.4, depth=1.0, eccentricity_width=0.2)
    depth, fronts = np.array([0, 1.3, 1.4, 50]), -np.array([[0, 0, 0, 0], [0, 0, 90, 90], [0, 0, 0, 0]])
    index, drawings = mechanism(Behaviour(Record.of([clay(40)], depth, fronts, capacity.Options()), footing))
    assert index[0] == index[2] != index[1]
    moving, wedge = map(np.array, drawings[index[0]])
    assert moving[[0, -1]] == pytest.approx(np.array([[-2.8, 1], [3.2, 1]]), abs=0.5)
    assert moving[:, 1].max() == pytest.approx(1 + np.sqrt(2), abs=0.2)
    assert wedge[[0, 5, -1]] == pytest.approx(np.array([[-0.8, 1], [0.2, 2], [1.2, 1]]), abs=0.2)
    assert np.array(drawings[index[1]].moving)[:, 1].max() < 1.6
