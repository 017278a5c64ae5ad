"""The list of checks against hand calculations, and the three statuses."""

from itertools import product
from math import atan, exp, pi, radians, sin, tan

import numpy as np
import pytest
from ground import WATER, pad, soil, uniform
from hypothesis import given, settings
from hypothesis import strategies as st

import capacity
from capacity.internal import Behaviour, Criteria, Partial, Placed, Record, assessment, judge

DEPTH = np.linspace(0, 20, 81)
SAND = {"plasticity_index": 0, "cohesion": 0, "undrained_strength": None, "unit_weight": 18, "modulus": 60e3}
DRY = [soil(**SAND, friction_angle=32, residual_suction=10)]
ANNEX_D = {"factors": "eurocode7", "saturation": 0.0, "max_suction": 0.0}
WIND = {"horizontal_variable_load": 50, "variable_moment": 200}


def verdict(layers, footing, table=30, criteria=None, **options):
    record = Record.of(layers, DEPTH, DEPTH - table, capacity.Options(**options))
    return judge([Placed("F1", {"site": Behaviour(record, footing)})], criteria or Criteria())["F1"]


def used(found):
    return {check.label: check.greatest for check in found.checks}


def column(permanent=400, variable=0, **keys):
    return pad(width=1.9, depth=1, pressure=(permanent + variable) / 1.9**2, variable_load=variable, **keys)


def annex_d(vertical, horizontal, moment, friction=1.0):
    """The pressure over the capacity of the 1.9 m pad at 1 m in dry sand."""
    phi, width = atan(tan(radians(32)) / friction), 1.9 - 2 * abs(moment) / vertical
    nq, ratio = exp(pi * tan(phi)) * tan(pi / 4 + phi / 2) ** 2, width / 1.9
    t, m = 1 - horizontal / vertical, (2 + ratio) / (1 + ratio)
    weight = 9 * width * 2 * (nq - 1) * tan(phi) * (1 - 0.3 * ratio) * t ** (m + 1)
    return vertical / (width * 1.9) / (18 * nq * (1 + sin(phi) * ratio) * t**m + weight)


def test_a_wind_moment_on_a_light_pad():
    found = verdict(DRY, column(**WIND), approaches=("DA1-1", "DA1-2", "DA2"), **ANNEX_D)
    assert annex_d(400, 65, 260, 1.25) == pytest.approx(1.57, abs=0.005)
    assert used(found)["design_bearing DA1-2"] == pytest.approx(annex_d(400, 65, 260, 1.25))
    assert used(found)["design_bearing DA2"] == pytest.approx(1.4 * annex_d(400, 75, 300))
    assert used(found)["sliding DA1-2"] == pytest.approx(65 / (400 * tan(radians(32)) / 1.25))
    assert used(found)["sliding DA2"] == pytest.approx(75 / (400 * tan(radians(32)) / 1.1))
    assert used(found)["overturning"] == pytest.approx(1.5 * 200 / (0.9 * 400 * 0.95))
    assert found.status == "fail"


@settings(max_examples=40, deadline=None, derandomize=True, database=None)
@given(
    variable=st.floats(0, 600),
    pushes=st.tuples(st.sampled_from([0, 10, 40]), st.sampled_from([0, 10, 40])),
    moments=st.tuples(st.floats(-80, 80), st.floats(-80, 80)),
)
def test_an_approach_takes_the_worst_of_all_sixteen_combinations(variable, pushes, moments):
    loads = dict(zip(("horizontal_permanent_load", "horizontal_variable_load"), pushes, strict=True))
    footing = column(400, variable, permanent_moment=moments[0], variable_moment=moments[1], **loads)
    own = Partial("LRFD", permanent=1.25, permanent_favourable=0.9, variable=1.75, resistance=2.22)
    factors = list(product((1.25, 0.9), (1.75, 0)))
    worst = max(
        annex_d(np.dot(v, (400, variable)), np.dot(h, pushes), np.dot(h, moments)) for v in factors for h in factors
    )
    found = verdict(DRY, footing, approaches=(own,), profile=False, **ANNEX_D)
    assert used(found)["design_bearing LRFD"] == pytest.approx(2.22 * worst)


def test_the_factor_of_safety_is_that_of_the_worst_characteristic_combination():
    found = verdict(DRY, column(400, 200, **WIND | {"variable_moment": 300}), profile=False, **ANNEX_D)
    assert annex_d(400, 50, 300) > annex_d(600, 50, 300)
    assert used(found)["bearing"] == pytest.approx(3 * annex_d(400, 50, 300))


def test_a_resultant_outside_the_base_fails():
    found = verdict(DRY, column(100, variable_moment=96), **ANNEX_D)
    assert found.status == "fail" and used(found)["bearing"] == np.inf


def test_with_no_approach_sliding_and_overturning_need_one_and_a_half():
    found = used(verdict(DRY, column(base="smooth", **WIND), table=0.4))
    uplift = 0.6 * WATER * 1.9**2
    assert found["sliding"] == pytest.approx(1.5 * 50 / ((400 - uplift) * tan(radians(32 * 2 / 3))))
    assert found["overturning"] == pytest.approx(1.5 * (200 + uplift * 0.95) / (400 * 0.95))


def test_sliding_on_clay_has_no_help_from_suction():
    assert used(verdict([soil()], column(**WIND)))["sliding"] == pytest.approx(1.5 * 50 / (0.9 * 1.9 * 25))


def test_a_moment_along_the_length_tips_about_the_short_edge():
    footing = pad(shape="rectangle", length=3, variable_moment_length=-90, permanent_moment_length=20)
    assert used(verdict(DRY, footing))["overturning"] == pytest.approx(1.5 * 90 / (300 * 1.5 + 20))


STIFF = {"undrained_strength": 60, "modulus": 30e3}


@pytest.mark.parametrize(
    ("layers", "options", "key", "cured"),
    [
        ([STIFF | {"plasticity_index": 6, "unit_weight": 15.7}], {}, "collapse_potential", {"collapse_potential": 0}),
        (
            [STIFF | {"plasticity_index": 16, "undrained_strength": 30}],
            {},
            "compressibility",
            {"compressibility": 1e-4},
        ),
        ([STIFF | {"undrained_strength": None}], {"methods": ("mesa",)}, "undrained_strength", STIFF),
        ([STIFF | {"bottom": 2.55}, {"friction_angle": None, "undrained_strength": None}], {}, "friction_angle", STIFF),
    ],
)
def test_unproven_names_the_key_that_settles_it(layers, options, key, cured):
    found = verdict([soil(**each) for each in layers], pad(pressure=50), 6, **options)
    assert found.status == "unproven" and key in found.reasons[0].message
    mended = [soil(**each) for each in (*layers[:-1], layers[-1] | cured)]
    assert verdict(mended, pad(pressure=50), 6, **options).status == "pass"


def test_a_pass_that_needs_more_from_suction_than_any_load_test_is_unproven():
    layers = [soil(friction_angle=None, undrained_mu=2, modulus=60e3, tested_suction=0)]
    assert verdict(layers, pad(pressure=300), 40).status == "pass"
    assert "beyond every load test" in verdict(layers, pad(pressure=400), 40).reasons[0].message


def test_collapse_that_the_weather_has_not_brought_is_unproven():
    found = verdict([soil(collapse_potential=0.04, **STIFF)], pad(), 30)
    assert found.status == "unproven" and "leak" in found.reasons[0].message


def test_a_narrow_pass_on_a_dense_platform_needs_its_dilation():
    layers = [
        soil(**SAND, bottom=0.6, friction_angle=40),
        soil(friction_angle=None, undrained_strength=40, modulus=20e3),
    ]

    def reasons(pressure):
        footing = pad(width=1.2, depth=0, pressure=pressure)
        return verdict(layers, footing, criteria=Criteria(factor_of_safety=2), max_suction=0).reasons

    allowed = uniform(1, layers, pad(width=1.2, depth=0), max_suction=0).governing_capacity[0] / 2
    assert "dilation_angle" in reasons(0.9 * allowed)[0].cure and not reasons(0.7 * allowed)


@settings(max_examples=12, deadline=None, derandomize=True, database=None)
@given(cut=st.floats(0.05, 3.9), shape=st.sampled_from(["square", "strip"]), table=st.floats(0, 6))
def test_splitting_a_layer_changes_no_result(cut, shape, table):
    keys = {"shrink_swell_index": 0.02, "collapse_potential": 0.01, "compressibility": 1e-4}
    heads, footing = [DEPTH - table, np.where(DEPTH < 1, 0, -20)], pad(shape=shape, horizontal_variable_load=5)
    whole, split = (
        assessment(Behaviour(Record.of([*layers, soil(cohesion=1)], DEPTH, heads, capacity.Options()), footing))
        for layers in ([soil(bottom=4, **keys)], [soil(bottom=cut, name="Upper", **keys), soil(bottom=4, **keys)])
    )
    for name in ("governing_capacity", "profile_capacity", "capacity", "settlement", "total_settlement"):
        np.testing.assert_equal(getattr(split, name), getattr(whole, name))


def test_a_light_base_under_water_floats():
    found = verdict(DRY, pad(width=4, depth=3, pressure=20), table=0)
    assert found.status == "fail" and used(found)["uplift"] == pytest.approx(3 * WATER / (0.9 * 20))


def test_a_base_slides_on_a_weak_layer_just_under_it():
    layers = [soil(bottom=1.05, friction_angle=None, undrained_strength=150), soil(friction_angle=None)]
    found = verdict(layers, pad(width=2, depth=1, horizontal_permanent_load=80), max_suction=0, profile=False)
    assert used(found)["sliding"] == pytest.approx(1.5 * 80 / (4 * 25))


STIFF = {"friction_angle": None, "undrained_strength": 150, "modulus": 60e3}


@pytest.mark.parametrize(
    ("layers", "footing", "keys", "cure"),
    [
        ([soil(**STIFF, shrink_swell_index=0.04, tested_suction=600)], pad(), {"table": 8}, "allowable_heave"),
        ([soil(**STIFF, shrink_swell_index=0.04)], pad(), {"table": 120}, "allowable_heave"),
        ([soil(**STIFF, bottom=4), soil(**STIFF | {"unit_weight": 15})], pad(), {}, "collapse_potential"),
        ([soil(**STIFF, bottom=5.5), soil(**STIFF | {"undrained_strength": 15})], pad(width=2), {}, "compressibility"),
        ([soil(**STIFF | {"friction_angle": 15})], pad(), {"table": 0, "methods": ("mtsa",)}, "`mesa`"),
    ],
    ids=["dry samples", "parched base", "deep loess", "deep soft clay", "drained left out"],
)
def test_what_the_checks_cannot_see_withholds_a_pass(layers, footing, keys, cure):
    found = verdict(layers, footing, **keys)
    assert found.status == "unproven" and [cure in reason.message for reason in found.reasons] == [True]
