"""From a log to layers: the rules by hand, and the logs on which an average would be unsafe."""

import math

import pytest
from logs import gef, group, layer_at, limits, read, spts, strata, strike, triaxials

from capacity import internal as rules
from hydrology.internal import plastic_soil
from pipeline._ground.draft import draft
from pipeline._ground.estimate.description import nature

SAND, CLAY = "Dense brown SAND", "Stiff grey CLAY"


def test_the_correlations_by_hand():
    assert rules.normalised_blows(10, 64) == pytest.approx(12.5)
    assert rules.spt_friction_angle(20) == pytest.approx(27.1 + 6 - 0.216)
    assert rules.cone_friction_angle(10_000, 100) == pytest.approx(17.6 + 22)
    assert rules.cone_undrained_strength(1200, 100) == pytest.approx(50)
    assert rules.behaviour_index(10_100, 100, 100, 100) == pytest.approx(math.hypot(1.47, 1.22))
    assert rules.clay_friction_angle(10) == pytest.approx(29.5)


def test_zapatas_curve_at_a_weighted_plasticity_of_ten():
    assert plastic_soil(20, 50).retention.effective_saturation(100.0) == pytest.approx(0.76, abs=0.005)


@pytest.mark.parametrize(
    ("description", "name", "fine"),
    [
        ("Firm to stiff sandy gravelly CLAY. Gravel is of sandstone", "firm clay", True),
        ("Brown SAND with pockets of very stiff clay", "sand", False),
        ("Lean clay with sand (CL), stiff, brown", "stiff clay", True),
        ("Very low strength grey CLAY", "very low strength clay", True),
        ("Dense GRAVEL of brick and concrete", "made ground (gravel)", False),
        ("Brown fibrous PEATwith wood", "peat", True),
        ("Weak grey MUDSTONE", "rock (mudstone)", True),
        ("No recovery", "undescribed soil", True),
    ],
)
def test_a_description_is_read(description, name, fine):
    assert (nature(description).name, nature(description).fine) == (name, fine)


def test_a_weaker_vane_beats_an_spt(tmp_path):
    vanes = group("IVAN", "IVAN_DPTH IVAN_IVAN", [2, 15])
    value = layer_at(tmp_path, strata([0, 8, CLAY]) + spts([1.5, 20], [3, 20]) + vanes, 2).values["undrained_strength"]
    assert value.number == pytest.approx(15 * math.exp(-0.25))


def test_a_triaxial_beats_an_spt_and_is_taken_cautiously(tmp_path):
    text = strata([0, 8, CLAY]) + spts([1.5, 25], [3, 25]) + triaxials([1.5, 80], [3, 125])
    value = layer_at(tmp_path, text, 2).values["undrained_strength"]
    assert value.number == pytest.approx(100 * math.exp(-0.5 * math.log(125 / 80) / math.sqrt(2)))
    assert "2 triaxials" in value.source and not value.guessed


def test_an_oedometer_is_read_over_the_footings_range(tmp_path):
    steps = group("CONS", "SAMP_TOP CONS_INCN CONS_INCF CONS_INMV", [2, 1, 10, 0.9], [2, 2, 200, 0.2], [2, 3, 50, 0.02])
    value = layer_at(tmp_path, strata([0, 8, CLAY]) + steps, 2).values["compressibility"]
    assert value.number == pytest.approx(0.2 * math.exp(0.15))


@pytest.mark.parametrize(
    ("text", "depth", "key", "most"),
    [
        (
            strata([0, 1.4, SAND], [1.4, 1.55, "Soft CLAY"], [1.55, 9, SAND]) + spts([2, 35]),
            1.5,
            "undrained_strength",
            20,
        ),
        (strata([0, 9, "SAND"]) + spts([1, 3], [2, 30], [3, 35], [4, 40]), 1.3, "friction_angle", 29),
        (strata([0, 9, "CLAY"]) + triaxials([1, 120], [2, 110], [3, 20], [6, 100]), 3, "undrained_strength", 20),
        (strata([0, 9, "Soft becoming very stiff CLAY"]) + triaxials([7, 200]), 1.5, "undrained_strength", 20),
        (strata([0, 9, "Soft CLAY with cobbles"]) + spts([1.5, 45]), 1.5, "undrained_strength", 40),
        (strata([0, 9, "Loose SAND"]) + spts([1.5, "50/20"]), 1.5, "friction_angle", 29),
        (
            strata([0, 9, "SAND"]) + spts([1.5, 3]) + group("SHBG", "SAMP_TOP SHBG_PHI", [2, 44]),
            2,
            "friction_angle",
            34,
        ),
        (strata([0, 9, "Brown PEAT"]) + triaxials([2, 45]), 2, "modulus", 500),
        (strata([0, 9, "Very stiff SILT (LOESS)"]) + spts([2, 30]), 2, "unit_weight", 17),
        (
            gef((z / 20, *((0.3, 0.012) if 30 <= z < 35 else (15, 0.1))) for z in range(200)),
            1.6,
            "undrained_strength",
            20,
        ),
    ],
    ids=["seam", "loose top", "crust", "far test", "stone", "refusal", "packed", "peat", "loess", "cone's seam"],
)
def test_weak_ground_is_not_averaged_away(tmp_path, text, depth, key, most):
    assert layer_at(tmp_path, text, depth).values[key].number <= most


@pytest.mark.parametrize(
    "log",
    [
        strata([0, 9, "MADE GROUND: dense sand"]),
        group("GEOL", "GEOL_TOP GEOL_BASE GEOL_DESC GEOL_LEG", [0, 9, SAND, 102]),
        strata([0, 9, "Dense SAND with bands of very soft grey clay"]),
        strata([0, 9, "Dense xyzzq, sand"]),
        strata([0, 9, "Overburden with sandstone"]),
    ],
)
def test_no_test_proves_doubtful_ground(tmp_path, log):
    assert layer_at(tmp_path, log + spts([1.5, 35]), 2).values["friction_angle"].guessed


def test_many_strata_become_a_few_layers_and_the_weakest_stays(tmp_path):
    kinds = [SAND, CLAY, "Loose SAND", "Firm SILT"]
    beds = [[at / 2, at / 2 + 0.5, "Very soft CLAY" if at == 9 else kinds[at % 4]] for at in range(24)]
    found = read(tmp_path, strata(*beds) + limits([0.7, 40, 20]) + strike(3.2))
    layers = draft(found, found.choose(None)).layers
    assert len(layers) <= 12 and layers[-1].band.bottom == 12
    assert layer_at(tmp_path, strata(*beds), 4.7).values["undrained_strength"].number < 10
    for top, _, _ in beds[2::4]:
        assert layer_at(tmp_path, strata(*beds), top + 0.2).values["modulus"].number <= 4000
