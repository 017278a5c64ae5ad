"""Shrinking, swelling and heave against integrals, and the codes' figures against their tables."""

from dataclasses import replace

import numpy as np
import pytest
from ground import WATER, hydrostatic, pad, soil, uniform
from scipy.integrate import quad

import capacity
from capacity.internal import (
    Behaviour,
    Criteria,
    Nearby,
    Placed,
    Record,
    as2870_class,
    as2870_movement,
    depth_of_suction_change,
    judge,
    moisture_index,
    nhbc_depth,
)

DEPTH = np.linspace(0, 20, 201)
ROCK = soil(modulus=1e8, undrained_strength=500, compressibility=1e-12)


def clay(bottom=2.5, index=0.03, **more):
    return [replace(ROCK, bottom=bottom, shrink_swell_index=index, **more), ROCK]


def cycles(suction, top=0.5, bottom=2.5):
    """∫log₁₀(1 + ψ/(σv + 100)) dz."""
    return quad(lambda z: np.log10(1 + suction / (19 * z + 100)), top, bottom)[0]


def record(layers, *suctions, counted=None):
    heads = [np.full_like(DEPTH, -each / WATER) if each else DEPTH for each in suctions]
    return Record.of(layers, DEPTH, heads, capacity.Options(), counted)


def moved(layers, *suctions, depth=0.5, **more):
    return Behaviour(record(layers, *suctions, **more), pad(depth=depth)).movement


def test_strain_follows_suction_and_overburden_up_to_the_cap():
    found = uniform([100, 1000, 0, 1e5], clay(), max_suction=1000).shrink_swell
    assert found == pytest.approx([0.03 * (cycles(each) - cycles(100)) for each in (100, 1000, 0, 1000)], rel=1e-3)
    assert uniform(100).shrink_swell is None


def test_shrinkage_as_a_water_table_falls():
    def integral(table):
        return quad(lambda z: np.log10(WATER * (table - z) + 19 * z + 100), 0.5, 2.5)[0]

    assert hydrostatic([4, 9], clay(), nodes=201).shrink_swell[1] == pytest.approx(
        0.03 * (integral(9) - integral(4)), rel=1e-3
    )


@pytest.mark.parametrize("bottom", [5, 15])
def test_heave_is_of_the_active_depth_wherever_the_clay_ends(bottom):
    fading = quad(lambda z: (4 - z) * np.log10(1 + 300 / (19 * z + 100)), 3, 4)[0]
    found = moved(clay(bottom, active_depth=3), 300, 0).potential_heave
    assert found == pytest.approx([0.03 * (cycles(300, 0.5, 3) + fading), 0], rel=2e-3)


def test_heave_is_from_the_samples_where_they_are_drier_and_above_the_water():
    found = moved(clay(tested_suction=300), 50, 900, 0).potential_heave
    assert found == pytest.approx([0.03 * cycles(300), 0.03 * cycles(900), 0], rel=1e-3)


@pytest.mark.parametrize("order", [(100, 1000, 0), (0, 100, 1000), (1000, 0, 100)])
def test_heave_never_cancels_settlement_and_the_first_day_does_not_matter(order):
    assert moved(clay(), *order).total[-1] == pytest.approx(0.03 * cycles(1000), rel=1e-3)


def test_only_the_loaded_days_move_a_footing():
    total = moved(clay(), 0, 100, 0, 1000, counted=np.array([False, True, False, True])).total
    assert total[0] == 0 and total[-1] == pytest.approx(0.03 * (cycles(1000) - cycles(100)), rel=1e-3)


def verdicts(layers, depths, criteria):
    ground = record(layers, 0, 1000)
    return judge([Placed(str(each), {"site": Behaviour(ground, pad(depth=each))}) for each in depths], criteria)


@pytest.mark.parametrize(("estimated", "status"), [(False, "fail"), (True, "unproven")])
def test_what_fails_only_on_an_estimated_index_is_unproven(estimated, status):
    layers = clay(index_is_estimated=estimated)
    alone = verdicts(layers, [0.5, 2.0], Criteria(heave=1))
    assert (alone["0.5"].status, alone["2.0"].status) == (status, "pass")
    together = verdicts(layers, [0.5, 2.0], Criteria(settlement=1, heave=1, differential=0.01))["2.0"]
    apart = next(check for check in together.checks if check.name == "differential_settlement")
    assert together.status == status and apart.worst_value == pytest.approx(30 * cycles(1000, 0.5, 2), rel=2e-3)
    if estimated:
        assert all("`shrink_swell_index`" in each.reasons[0].cure for each in (alone["0.5"], together))


@pytest.mark.parametrize("order", [1, -1])
def test_an_estimate_on_one_ground_neither_hides_a_failure_on_another_nor_makes_one(order):
    def status(other):
        records = [("estimated", record(clay(index_is_estimated=True), 0, 0, 1000)), ("other", other)][::order]
        placed = Placed("A", {name: Behaviour(each, pad()) for name, each in records})
        return judge([placed], Criteria(heave=1))["A"].status

    assert status(record(clay(), 0, 50, 50)) == "unproven"
    assert status(record(clay(), 0, 500, 500)) == "fail"


def test_two_footings_by_one_tree_lose_it_together():
    grounds = {"site": record(clay(), 0, 100), "tree": record(clay(), 0, 1000)}
    both = {name: Behaviour(each, pad()) for name, each in grounds.items()}
    criteria = Criteria(settlement=1, heave=1, differential=0.001)
    near = [Placed(name, both, rooted=frozenset({"tree"})) for name in "AB"]
    assert judge(near, criteria)["A"].status == "pass"
    assert judge([near[0], Placed("far", {"site": both["site"]})], criteria)["far"].status == "fail"


@pytest.mark.parametrize(
    ("plasticity", "demand", "conifer", "distance", "slope", "intercept"),
    [
        (45, "high", False, 0.3, -0.5, 1.75),
        (40, "moderate", False, 0.4, -0.542, 1.29),
        (20, "high", False, 0.7, -0.5907, 1.7783),
        (39, "low", False, 0.2, -0.8333, 1.25),
        (15, "moderate", False, 0.1, -0.8625, 1.4109),
        (50, "high", True, 0.3, -0.25, 0.85),
        (30, "moderate", True, 0.2, -0.3107, 0.6401),
    ],
)
def test_nhbcs_depths_lie_on_its_lines(plasticity, demand, conifer, distance, slope, intercept):
    trees = [Nearby("low", False, 0.49), Nearby(demand, conifer, distance)]
    assert nhbc_depth(plasticity, trees) == pytest.approx((distance - intercept) / slope, abs=0.02)


def test_nhbcs_least_depths():
    assert [nhbc_depth(each, [Nearby("high", False, 1.3)]) for each in (10, 25, 60)] == [0.75, 0.9, 1.0]


def test_as2870_by_hand():
    # To Hs = 2 m, cracked to 1.5 m: 4%·1.2·(15/16 + 1/16·(2 − (5/3)/5)) m. The top metre holds 0.75 of the first sum.
    assert as2870_movement(clay(8, 0.04), 2.0) == pytest.approx(0.048 * (15 / 16 + 5 / 48), rel=1e-3)
    assert as2870_movement(clay(1, 0.04), 2.0) == pytest.approx(0.048 * 0.75, rel=1e-3)
    assert [as2870_class(mm / 1000) for mm in (20, 21, 59, 70, 76)] == ["S", "M", "H1", "H2", "E"]


def test_thornthwaites_index_by_hand():
    # Six months gain 300 mm and six lose 420. With 100 mm in store, 200 run off and 320 are lacking.
    rain, demand = np.repeat([70.0, 30.0], 6), np.repeat([20.0, 100.0], 6)
    assert moisture_index(rain, demand) == pytest.approx((100 * 200 - 60 * 320) / 720)
    assert [depth_of_suction_change(each) for each in (50, 20, 0, -10, -40)] == [1.5, 1.8, 2.3, 3.0, 4.0]
