"""Lower layers, real loads and Eurocode 7."""

from math import pi, sqrt

import pytest
from ground import only, pad, soil, uniform

pytestmark = pytest.mark.slow

SAND = {"plasticity_index": 0, "cohesion": 0, "friction_angle": 40, "undrained_strength": None, "unit_weight": 18}
CLAY = soil(friction_angle=None, undrained_strength=15)
EUROCODE = {"methods": ("mesa",), "factors": "eurocode7", "saturation": 0.0}
DRY = [soil(**SAND | {"friction_angle": 30})]


@pytest.mark.parametrize(
    "keys", [{}, {"shape": "strip"}, {"shape": "rectangle", "length": 2}, {"eccentricity_width": 0.1}]
)
def test_soft_clay_under_dense_sand_caps_the_published_method(keys):
    layers = [soil(bottom=1.25, **SAND), CLAY]
    result, alone = (uniform(1e-6, layers, pad(**keys), profile=profile) for profile in (True, False))
    assert 5.14 * 15 + 9 < only(result.capacity) == result.profile_capacity[0] < only(alone.capacity) / 3
    assert result.governing_layer == [1] and result.method_flags["mesa"]["lower_layer_governs"].all()


def test_soft_clay_past_two_widths_governs_a_strip():
    layers, strip = [soil(bottom=3, **SAND), CLAY], pad(shape="strip")
    result = uniform(1e-6, layers, strip)
    assert result.governing_layer == [1] and only(result.capacity) < only(uniform(1e-6, layers[:1], strip).capacity) / 2


def test_naming_an_effective_stress_method_does_not_excuse_the_clay_under_a_sand():
    layers = [soil(bottom=1.25, **SAND), soil(undrained_strength=15)]
    assert uniform(1e-6, layers, methods=("mesa",)).governing_capacity == uniform(1e-6, layers).governing_capacity


def test_a_strong_lower_layer_adds_nothing():
    alone = uniform(30, [CLAY])
    assert (
        uniform(30, [soil(bottom=1, friction_angle=None, undrained_strength=15), soil(**SAND)]).capacity
        == alone.capacity
    )


def test_a_base_on_a_boundary_stands_on_the_lower_layer():
    result = uniform(0, [soil(bottom=0.1 + 0.2, **SAND), CLAY], pad(depth=0.3))
    assert result.capacity["mtsa"] == pytest.approx([5.14 * 1.2 * 15 + 18 * 0.3])


def test_plastic_soil_with_no_total_stress_check_is_flagged_even_below_the_base():
    result = uniform(30, [soil(bottom=2, **SAND), soil(undrained_strength=None, cohesion=50)])
    assert result.governing_layer == [0] and "effective_stress_on_plastic_soil" in result.method_flags["mesa"]


def test_eurocode_design_approaches_on_dry_sand():
    footing = pad(width=2, depth=1, pressure=200, variable_load=300)
    result = uniform(900, DRY, footing, approaches=("DA1-1", "DA1-2", "DA2", "DA3"), **EUROCODE)
    assert only(result.capacity) == pytest.approx(750.0, abs=0.05)
    resistance = {name: values[0] for name, values in result.design_resistance.items()}
    assert resistance == pytest.approx({"DA1-1": 750.0, "DA1-2": 376.2, "DA2": 535.7, "DA3": 376.2}, abs=0.05)
    unfavourable = (1.35 * 500 + 1.5 * 300) / 4
    pressure = {"DA1-1": unfavourable, "DA1-2": (500 + 1.3 * 300) / 4, "DA2": unfavourable, "DA3": unfavourable}
    assert result.design_pressure == pytest.approx(pressure)


def test_suctions_strength_takes_the_partial_factors():
    result = uniform(90, methods=("mtsa",), saturation=0.5, approaches=("DA3",), profile=False)
    assert only(result.design_resistance) == pytest.approx(5.14 * 1.2 * (25 + 1.3 * 90 / 4) / 1.4 + 9.5)
    factored = uniform(6, methods=("mesa",), approaches=("DA3",), profile=False)
    weaker = uniform(6, [soil(cohesion=4, friction_angle=24.791281)], methods=("mesa",))
    assert only(factored.design_resistance) == pytest.approx(only(weaker.capacity))


@pytest.mark.parametrize(
    ("keys", "effective"),
    [
        ({"eccentricity_length": 0.5}, (3, 1, 9)),
        ({"eccentricity_width": 0.5}, (2, 0.5, 8)),
        ({"eccentricity_length": 1.0}, (2, 2 / 3, 6)),
        ({"shape": "strip", "length": None, "eccentricity_width": 0.5}, (2, 0, 2)),
        ({"shape": "circle", "length": None}, (3, 1, pi * 9 / 4)),
        (
            {"shape": "circle", "length": None, "eccentricity_width": 0.75},
            (1.5, 1 / sqrt(3), 4.5 * (pi / 3 - sqrt(3) / 4)),
        ),
    ],
)
def test_effective_base(keys, effective):
    assert pad(**{"shape": "rectangle", "width": 3, "length": 4} | keys).effective == pytest.approx(effective)


def test_an_eccentric_load_presses_on_the_effective_base():
    result = uniform(900, DRY, pad(shape="rectangle", width=3, length=4, depth=1, eccentricity_length=0.5), **EUROCODE)
    assert result.pressure == pytest.approx(100 * 12 / 9)
    assert only(result.capacity) == pytest.approx(18 * 18.401 * 1.5 + 0.5 * 18 * 3 * 20.093 * 0.7, rel=1e-4)


def test_inclined_load():
    footing = pad(width=2, depth=1, pressure=200, horizontal_permanent_load=60, horizontal_variable_load=20)
    result = uniform(900, [soil(unit_weight=18)], footing, **EUROCODE | {"methods": ("mesa", "mtsa")})
    t = 1 - 80 / (800 + 4 * 5 * sqrt(3))
    ic = t**1.5 - (1 - t**1.5) / 17.401
    drained = 5 * 30.140 * (1.5 * 18.401 - 1) / 17.401 * ic + 18 * 18.401 * 1.5 * t**1.5 + 18 * 20.093 * 0.7 * t**2.5
    assert result.capacity["mesa"] == pytest.approx([drained], rel=1e-4)
    assert result.capacity["mtsa"] == pytest.approx([5.14 * 1.2 * 25 * (1 + sqrt(1 - 80 / 100)) / 2 + 18])


def test_a_footing_that_slides_fails():
    result = uniform(0, footing=pad(pressure=5, horizontal_permanent_load=30))
    assert all("slides" in flags for flags in result.method_flags.values())
    assert result.governing_capacity == [0] and "bearing_failure" in result.flags


def test_resizing_keeps_the_load_and_the_proportions():
    wider = pad(shape="rectangle", length=3).resized(2)
    assert (wider.length, wider.pressure) == pytest.approx((6, 25))
    assert pad(shape="strip").resized(2).pressure == pytest.approx(50)
