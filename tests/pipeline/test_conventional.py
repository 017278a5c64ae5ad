"""The conventional check is the user's own, and a pass that it would not give needs suction that can be trusted."""

import json

import numpy as np
import pytest
from support import LOAM, PAD, de_bilt, write_site
from typer.testing import CliRunner

from pipeline import judge, load_site, simulate
from pipeline._cli.app import app

TILL = {"bottom": 6, "liquid_limit": 30, "plasticity_index": 14, "unit_weight": 21, "undrained_strength": 120}
TILL |= {"modulus": "20 MPa", "tested_suction": 40}
TILL_PAD = {"name": "F1", "shape": "square", "width": 2, "depth": 1, "pressure": 140}
BY_HAND = 5.14 * 1.2 * 120 + 21
ALONE = {"capacity": {"profile": False}}
# By hand 6.17·25 + 19 = 173 kPa, so at 62 kPa it stands by the suction of a dry climate.
DRY = {"footings": [PAD | {"depth": 1, "pressure": 62}], "groundwater": {"depth": 8}, **ALONE}
SATURATED = LOAM | {"bottom": 8, "tested_suction": 0}
SATURATED |= {"retention": {"theta_r": 0.05, "theta_s": 0.36, "alpha": "0.3 1/m", "n": 1.35}}


def command(*arguments):
    result = CliRunner().invoke(app, list(map(str, arguments)))
    assert result.exit_code == 0, result.output
    return result.stdout


def dry_years(years):
    weather = de_bilt(round(365.25 * years) + 1)
    return weather.assign(precipitation_mm=0.4 * weather["precipitation_mm"])


def reasons(folder, years=10, layer=SATURATED, **sections):
    found = judge(load_site(write_site(folder, dry_years(years), soil=[layer], **DRY | sections))).footings["F1"]
    assert not found.failing
    return [reason.code for reason in found.reasons]


def test_the_hand_check_takes_a_triaxial_strength_as_it_was_entered(tmp_path):
    path = write_site(tmp_path, soil=[TILL], footings=[TILL_PAD], groundwater={"depth": 5}, **ALONE)
    found = json.loads(command("capacity", path, "--json"))
    (result,), (footing,) = found["results"], found["footings"]
    assert (result["cohesion_kpa"], result["capacity_kpa"]) == pytest.approx((120, BY_HAND))
    assert result["settlement_mm"] == pytest.approx(140 * 2 * 0.91 * 0.88 / 20)
    assert (
        footing["governing_capacity_kpa"] == footing["from_conventional"][0]["capacity_kpa"] == result["capacity_kpa"]
    )
    assert result["saturated_capacity_kpa"] < BY_HAND / 2 and footing["status"] == "pass"
    printed = command("capacity", path, "--suction", 0)
    assert printed.index("F1: from the conventional check") < printed.index("F1: MTSA")


def test_the_steps_run_from_the_hand_check_to_the_verdict(tmp_path):
    path = write_site(tmp_path, soil=[TILL], footings=[TILL_PAD], groundwater={"depth": 5}, **ALONE)
    command("run", path, "--out", tmp_path / "out", "--direct")
    (footing,) = json.loads((tmp_path / "out" / "summary.json").read_text("utf-8"))["footings"]
    first, *_, last = footing["from_conventional"]
    assert first["capacity_kpa"] == pytest.approx(BY_HAND)
    assert last["capacity_kpa"] == footing["lowest_capacity_kpa"] < BY_HAND
    assert last["settlement_mm"] == pytest.approx(footing["greatest_settlement_mm"])
    assert last["cause"] in (tmp_path / "out" / "report.html").read_text("utf-8")


def test_perched_water_is_a_step_of_its_own(tmp_path):
    sand = {"bottom": 1.5, "texture": "sand", "unit_weight": 19, "friction_angle": 34, "modulus": "40 MPa"}
    soil = [sand, TILL | {"conductivity": "1e-10 m/s"}]
    path = write_site(tmp_path, soil=soil, footings=[PAD | {"width": 0.6}], groundwater={"depth": 6}, **ALONE)
    command("run", path, "--out", tmp_path / "out", "--direct")
    (footing,) = json.loads((tmp_path / "out" / "summary.json").read_text("utf-8"))["footings"]
    _, stated, perched, _ = (step["capacity_kpa"] for step in footing["from_conventional"])
    assert perched == pytest.approx(stated * (19 - 9.81) / 19, rel=0.01)


def test_suction_that_can_be_trusted_gives_a_plain_pass(tmp_path):
    assert reasons(tmp_path) == []


def test_nine_years_are_too_few(tmp_path):
    assert reasons(tmp_path, years=9) == ["suction_on_short_record"]


def test_a_profile_at_rest_has_seen_no_weather(tmp_path):
    assert reasons(tmp_path, hydrology={"mode": "hydrostatic"}) == ["suction_without_weather"]


@pytest.mark.parametrize(("wet_days", "codes"), [(2, []), (10, ["wetter_than_modelled"])])
def test_a_sensor_that_has_seen_wetter_ground(tmp_path, wet_days, codes):
    readings = de_bilt(40)[["date"]].assign(depth_m=3.0, suction_kpa=np.where(np.arange(40) < wet_days, 0.5, 50))
    readings.to_csv(tmp_path / "read.csv", index=False)
    assert reasons(tmp_path, sensors=[{"file": "read.csv"}]) == codes


def test_values_that_may_hold_their_suction_already(tmp_path):
    layer = {key: value for key, value in SATURATED.items() if key != "tested_suction"}
    assert reasons(tmp_path, layer=layer) == ["tested_suction_missing"]
    path = write_site(tmp_path, soil=[layer], **DRY)
    assert json.loads(command("capacity", path, "--suction", 80, "--json"))["footings"][0]["status"] == "unproven"


@pytest.mark.parametrize(("surface", "codes"), [("bare", ["suction_by_runoff"]), ({"ponding": 0}, []), ("sealed", [])])
def test_ground_that_is_dry_because_the_rain_runs_off(tmp_path, surface, codes):
    keys = {"hydrology": {"surface": surface}, "footings": [DRY["footings"][0] | {"edge_distance": 5}]}
    assert reasons(tmp_path, layer=SATURATED | {"conductivity": "1e-9 m/s"}, **keys) == codes


def test_a_conventional_pass_needs_none_of_this(tmp_path):
    footings = [PAD | {"depth": 1, "pressure": 55}]
    assert reasons(tmp_path, years=1, layer=LOAM | {"conductivity": "1e-9 m/s"}, footings=footings) == []


def test_the_weather_finds_the_same_in_a_split_layer_and_a_deeper_column(tmp_path):
    def used(*soil):
        path = write_site(tmp_path, soil=list(soil), footings=[TILL_PAD], groundwater={"depth": 4}, **ALONE)
        return [check.greatest for check in judge(load_site(path)).footings["F1"].checks]

    whole = used(TILL | {"bottom": 8})
    assert used(TILL | {"bottom": 1.7, "unit_weight": 20.999}, TILL | {"bottom": 8}) == pytest.approx(whole, rel=0.005)
    assert used(TILL | {"bottom": 16}) == pytest.approx(whole, rel=0.03)


@pytest.mark.parametrize("groundwater", [{"depth": 1}, {"file": "dips.csv", "unit": "m"}])
@pytest.mark.parametrize(
    ("strengths", "by_hand"),
    [
        ({"undrained_strength": 20}, 5.14 * 20 + 20),
        ({"undrained_strength": 150, "friction_angle": 24}, 20 * 11.40 + 0.5 * (20 - 9.81) * 0.6 * 7.08),  # Terzaghi
    ],
)
def test_roots_give_no_strength_beneath_the_water_table(tmp_path, groundwater, strengths, by_hand):
    clay = {"bottom": 8, "liquid_limit": 40, "plasticity_index": 18, "unit_weight": 20, "conductivity": "1e-9 m/s"}
    clay |= {"modulus": "8 MPa", "tested_suction": 0, **strengths}
    weather, wall = dry_years(2), PAD | {"shape": "strip", "width": 0.6, "depth": 1}
    weather[["date"]].assign(depth=1.0).to_csv(tmp_path / "dips.csv", index=False)
    keys = {"groundwater": groundwater, "hydrology": {"surface": "grass"}, **ALONE}
    results = simulate(load_site(write_site(tmp_path, weather, soil=[clay], footings=[wall], **keys)))
    assert results["suction"].interp(depth=1.3).min() > 1  # the flow never brings the water back
    assert results["governing_capacity"].values == pytest.approx(by_hand, rel=0.01)


def test_a_held_strength_is_not_credited_to_the_whole_profile(tmp_path):
    """The published law multiplies a saturated cu by more than effective stress allows, and no profile is solved."""
    soil = [TILL | {"undrained_strength": 60, "tested_suction": 0}]
    keys = {"groundwater": {"depth": 6}, "hydrology": {"mode": "hydrostatic"}, **ALONE}
    path = write_site(tmp_path, de_bilt(5), soil=soil, footings=[TILL_PAD], **keys)
    printed = " ".join(command("run", path, "--out", tmp_path / "out", "--direct").split())
    assert "That is by MTSA, in layer 1, whose strength is held" in printed
