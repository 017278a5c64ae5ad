"""Collapse, swelling and the total movement, each against a closed form or a hand calculation."""

import numpy as np
import pytest
from ground import WATER, pad, soil, total_saturation, uniform
from scipy.integrate import quad

import capacity
from capacity.internal import Behaviour, Record, explain

DEPTH = np.linspace(0, 20, 201)
ROCK = soil(modulus=1e8, bottom=20)


def behaving(layers, heads, footing=None, counted=None, natural=365):
    record = Record.of(layers, DEPTH, heads, capacity.Options(profile=False), counted, natural)
    return Behaviour(record, footing or pad())


def at(*suctions):
    return [np.full_like(DEPTH, -each / WATER) if each else DEPTH for each in suctions]


def under_a_circle(z, radius=1.0):
    """Boussinesq's stress on the axis, for a unit pressure."""
    return 1 - (1 + (radius / z) ** 2) ** -1.5


def test_collapse_follows_the_wettest_day_so_far():
    layers, footing = [soil(bottom=3, collapse_potential=0.04), ROCK], pad(shape="circle", width=2, depth=1)
    movement = behaving(layers, at(300, 60, 300, 0, 300), footing, natural=1).movement
    full = 0.04 * quad(lambda z: (19 * (1 + z) + 81 * under_a_circle(z)) / 200, 0, 2)[0]
    part = (total_saturation(60) - total_saturation(300)) / (1 - total_saturation(300))
    assert movement.collapse == pytest.approx(full * np.array([0, part, part, 1, 1]), rel=2e-3, abs=1e-7)
    assert movement.flooded == pytest.approx(full, rel=2e-3)


@pytest.mark.parametrize(("tested", "collapses"), [(None, False), (300, True)])
def test_soil_that_is_already_wet_does_not_collapse(tested, collapses):
    movement = behaving([soil(collapse_potential=0.04, tested_suction=tested)], at(5, 0), natural=1).movement
    assert (movement.collapse[1] > 0) == collapses


def test_a_tested_strength_and_modulus_come_back_at_the_tested_suction():
    result = uniform([200, 0], [soil(undrained_strength=70, tested_suction=200)], methods=("mtsa",))
    saturated = 70 / (1 + 200 * total_saturation(200) ** 2 / 9)
    assert result.capacity["mtsa"] == pytest.approx(5.14 * 1.2 * np.array([70, saturated]) + 9.5)
    held = 70 - 1.3 * 200 * total_saturation(200) ** 2
    assert result.profile_capacity == pytest.approx(6.05 * np.array([70, held]) + 9.5, rel=0.03)
    assert result.settlement[0] == pytest.approx(100 * 0.91 * 0.88 / 8000)


def test_each_part_follows_from_its_printed_terms():
    keys = {"compression_index": 0.3, "void_ratio": 1, "collapse_potential": 0.02, "tested_suction": 300}
    rows = explain(behaving([soil(bottom=4, name="Silt", **keys), ROCK], at(40), pad(pressure=40))).movement_rows
    v = {row.label.removeprefix("Silt: "): float(row.figure) for row in reversed(rows)}
    assert 1000 * v["Stress that strains it"] / v["Modulus"] == pytest.approx(v["Settlement"], rel=2e-3)
    assert 1000 * 0.3 * v["First loading"] / 2 == pytest.approx(v["Consolidation"], rel=2e-3)
    assert 20 * v["Loaded thickness"] * v["Wetting"] == pytest.approx(v["Collapse"], rel=2e-3)
    parts = v["Elastic settlement"] + v["Consolidation"] + v["Collapse"]
    assert parts == pytest.approx(v["Total settlement"], rel=2e-3)
