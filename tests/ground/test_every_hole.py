"""The whole investigation: what other holes add to one, a ground for each, and the section."""

import pytest
from logs import gef, group, layer_at, read, spts, strata, strike, triaxials
from PIL import Image
from support import ROOT, de_bilt
from typer.testing import CliRunner

from benchmarks.ground.correlations import sand_ratios
from pipeline import judge, load_site
from pipeline._cli.app import app
from pipeline._ground.draft import draft
from pipeline._site.grounds import grounds_under

EXAMPLE = ROOT / "data" / "example.ags"
HEADER = "hole,x,y,ground level,top,base,description,depth,spt,cu,pi,water\n"


def command(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).stdout


def ground_of_a(folder, rows):
    found = read(folder, HEADER + rows, "log.csv")
    return draft(found, found.choose("A"))


def at(ground, depth):
    return next(each for each in ground.layers if each.band.bottom > depth)


@pytest.mark.parametrize(
    ("ours", "x", "depth", "lent"),
    [("Stiff CLAY", 30, 2, True), ("Soft CLAY", 30, 2, False), ("Stiff CLAY", 900, 2, False), ("CLAY", 30, 7, False)],
    ids=["the same stratum", "a softer one", "far away", "far below"],
)
def test_another_holes_tests_are_evidence_for_the_same_stratum(tmp_path, ours, x, depth, lent):
    rows = f"A,0,0,10,0,8,{ours},,,,,\nB,{x},0,10,0,8,Stiff CLAY,{depth},,120,,\n"
    strength = at(ground_of_a(tmp_path, rows), 1.5).values["undrained_strength"]
    assert strength.guessed != lent and strength.number < 120 * 0.75


def test_a_pit_is_carried_on_by_the_weakest_hole_near_it(tmp_path):
    rows = "A,0,0,10,0,2,Dense SAND,1,35,,,\nB,10,0,10,0,9,Dense SAND,3,35,,,\n"
    assert not at(ground_of_a(tmp_path, rows), 4).values["friction_angle"].guessed
    rows += "C,20,0,10,0,3,Dense SAND,1,35,,,\nC,,,,3,9,Soft CLAY,4,2,,,\n"
    assert at(ground_of_a(tmp_path, rows), 4).values["undrained_strength"].number < 15


def test_a_dry_hole_takes_the_highest_water_near_it(tmp_path):
    water = ground_of_a(
        tmp_path, "A,0,0,50,0,8,SAND,,,,,\nB,30,0,51,0,8,SAND,,,,,3\nC,40,0,45,0,8,SAND,,,,,2.5\n"
    ).water
    assert (water.number, water.guessed) == (2, False)


def test_a_thin_band_does_not_spoil_the_stratum_beside_it(tmp_path):
    beds = [[0, 1, "FILL"], [1, 2, "Loose SAND"], [2, 3, "Firm CLAY"], [3, 4, "Dense SAND"], [4, 4.3, "Soft CLAY"]]
    beds += [[4.3, 6, "Dense GRAVEL"], [6, 6.2, "Firm reworked CLAY"], [6.2, 15, "Stiff CLAY"]]
    layer = layer_at(tmp_path, strata(*beds) + triaxials([7, 137], [11, 150]), 8)
    strength = layer.values["undrained_strength"]
    assert layer.band.name == "Stiff clay" and not strength.guessed and 100 < strength.number < 137


def test_a_seam_spoils_only_its_own_depth(tmp_path):
    text = strata([0, 12, "SAND"]) + spts([1.5, 20]) + group("DETL", "DETL_TOP DETL_DESC", [7, "band of soft clay"])
    assert [layer_at(tmp_path, text, depth).values["friction_angle"].guessed for depth in (2, 7.2)] == [False, True]


def test_refusals_together_are_dense_ground(tmp_path):
    text = strata([0, 4, "GRAVEL"], [4, 9, "Dense GRAVEL"]) + spts([1, "50/90"], [2, "50/80"], [3, "50/60"], [5, 30])
    upper, lower = (layer_at(tmp_path, text, depth).values["friction_angle"].number for depth in (2, 5.3))
    assert upper >= lower


@pytest.mark.parametrize(
    ("words", "cu", "cohesion"), [("Stiff CLAY", 120, 5), ("CLAY", 30, None), ("FILL: clay", 120, None)]
)
def test_only_firm_natural_clay_has_cohesion(tmp_path, words, cu, cohesion):
    value = layer_at(tmp_path, strata([0, 9, words]) + triaxials([2, cu]), 2).values.get("cohesion")
    assert (value and value.number) == cohesion


def test_a_firm_clay_with_fourteen_blows_is_firm(tmp_path):
    values = layer_at(tmp_path, strata([0, 9, "Firm CLAY"]) + spts([1.5, 14], [3, 14]), 2).values
    assert 40 <= values["undrained_strength"].number <= 3.5 * 14 and not values["undrained_strength"].guessed


@pytest.mark.parametrize(
    ("text", "depth", "key", "most"),
    [
        (strata([0, 4, "SAND"]) + spts([1, 18], [4.2, 1], [5, 0]), 5, "undrained_strength", 5),
        (strata([0, 9, "Schlick, sand"]) + spts([1.5, 40]), 2, "friction_angle", 30),
        (strata([0, 9, "Very loose SAND"]) + group("SHBG", "SAMP_TOP SHBG_PHI", [2, 44]), 2, "friction_angle", 32),
        (
            strata([0, 9, "CLAY"]) + triaxials([2, 100]) + group("LVAN", "SAMP_TOP LVAN_VNPK", [2.2, 14]),
            2,
            "undrained_strength",
            14,
        ),
        (gef((z / 10, 0.5, 0.002) for z in range(60)), 1.5, "undrained_strength", 500 / 20),
    ],
    ids=["below the log", "unknown words", "packed sand", "a weak vane", "a soft silt under the cone"],
)
def test_the_files_worse_evidence_counts(tmp_path, text, depth, key, most):
    assert layer_at(tmp_path, text, depth).values[key].number <= most


@pytest.mark.parametrize(
    ("below", "is_proved"),
    [
        ("Very stiff CLAY", True),
        ("Firm CLAY", False),
        ("Extremely weak SILTSTONE", True),
        ("Extremely weak highly weathered SILTSTONE", False),
    ],
)
def test_ground_that_is_logged_as_firmer_than_the_tested_bed_above_needs_no_test(tmp_path, below, is_proved):
    text = strata([0, 2.5, "Stiff brown CLAY"], [2.5, 9, below]) + triaxials([1.5, 250]) + strike(8)
    assert layer_at(tmp_path, text, 4).is_proved == is_proved


def made(folder, log, *more, days=400):
    (folder / "log").write_text(log, encoding="utf-8")
    de_bilt(days).to_csv(folder / "rain.csv", index=False)
    command("init", folder / "site", "--ground", folder / "log", "--weather", folder / "rain.csv", *more)
    return load_site(folder / "site" / "site.yaml")


def test_every_hole_becomes_a_ground_and_a_footing_takes_the_nearest(tmp_path):
    site = made(tmp_path, EXAMPLE.read_text(encoding="utf-8"), "--hole", "all")
    assert {name: (each.x, each.y, each.level) for name, each in site.grounds.items()} == {
        "BH01": (5, 8, 21.4),
        "BH02": (32, 14, 21.7),
        "BH03": (60, 6, 22),
        "TP01": (45, 18, 21.8),
    }
    (footing,) = site.footings
    assert grounds_under(footing, site.grounds) == ("BH01",) and footing.depth == 1.7  # the softest, below its fill
    assert grounds_under(footing.model_copy(update={"x": 30}), site.grounds) == ("BH02",)
    assert [layer.origin for layer in site.soil if layer.bottom in (1.6, 2.3)] == ["fill", "natural"]


def test_holes_may_be_named_one_by_one(tmp_path):
    rows = "hole,top,base,description,water\n1,0,8,SAND,0\nsite,0,8,SAND,0\n3,0,8,SAND,0\n"
    site = made(tmp_path, rows, "--hole", "1", "--hole", "site")
    assert list(site.grounds) == ["1", "hole site"] and site.footings[0].ground == ("1",)


def test_the_laboratorys_suction_collapse_and_sieving_are_written(tmp_path):
    log = strata([0, 8, "Stiff CLAY"]) + strike(5) + group("SUCT", "SAMP_TOP SUCT_VAL", [1.5, 600])
    log += group("CONG", "SAMP_TOP CONG_SATH", [1.5, -9]) + group("LLPL", "SAMP_TOP LLPL_PI LLPL_425", [1.5, 14, 80])
    layer = made(tmp_path, log).soil[0]
    assert (layer.tested_suction, layer.collapse_potential, layer.passing_425) == pytest.approx((600, 0.09, 80))


def test_water_in_a_sand_gives_no_suction_to_the_clay_above_it(tmp_path):
    site = made(tmp_path, strata([0, 11, "Firm CLAY"], [11, 15, "SAND"]) + triaxials([2, 60]) + strike(13))
    assert site.soil[0].tested_suction < 9.81 * (13 - 2) / 2


@pytest.mark.slow
def test_an_unproven_footing_asks_for_each_test_once(tmp_path):
    site = made(tmp_path, strata([0, 2, "Dense SAND"], [2, 9, "Very dense GRAVEL"]) + strike(3), days=30)
    (reason,) = (each for each in judge(site).footings["F1"].reasons if each.code == "strength_guessed")
    assert reason.cure.startswith("Order SPTs") and "sand" in reason.problem and "gravel" in reason.problem


@pytest.mark.slow
def test_a_light_pad_on_untested_firm_clay_is_unproven_and_does_not_fail(tmp_path):
    site = made(tmp_path, strata([0, 9, "Firm CLAY"]) + strike(1), days=30)
    pad = site.footings[0].model_copy(update={"permanent_load": 150, "variable_load": 0})
    verdict = judge(site.model_copy(update={"footings": (pad,)})).footings["F1"]
    assert verdict.status == "unproven" and verdict.reasons[0].cure.startswith("Order undrained triaxials")


@pytest.mark.slow
@pytest.mark.parametrize(("n", "water"), [(5, 12), (40, 0.5)])
def test_sand_settles_one_to_two_times_burland_and_burbidges(tmp_path, n, water):
    de_bilt(400).to_csv(tmp_path / "weather.csv", index=False)
    assert all(1 <= ratio <= 2 for ratio in sand_ratios(tmp_path, n, water, depth=1, net=150))


def test_the_section_is_drawn(tmp_path):
    command("ground", EXAMPLE, "--section", tmp_path / "section.svg")
    drawn = (tmp_path / "section.svg").read_text(encoding="utf-8")
    assert drawn.index("BH01") < drawn.index("BH02") < drawn.index("TP01") < drawn.index("BH03")
    command("ground", ROOT / "data" / "example.gef", "--section", tmp_path / "cone.png")
    assert Image.open(tmp_path / "cone.png").width > 1000
