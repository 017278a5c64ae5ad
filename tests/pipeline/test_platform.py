"""A working platform, laid on a site's grounds."""

import json

import pytest
from support import LOAM, de_bilt, write_site
from typer.testing import CliRunner

from pipeline import InputError, judge, load_site, run
from pipeline._cli.app import app
from pipeline._model.ingest import ingest
from pipeline._model.platform import BR470
from pipeline._model.project import Project

PLATFORM = {"thickness": 0.6, "friction_angle": 40}
TRACK = {"name": "track", "shape": "rectangle", "width": 0.9, "length": 2.4, "depth": 0, "pressure": 220}


def project(folder, **sections):
    keys = {"platform": PLATFORM, "footings": [TRACK]} | sections
    return Project.of(load_site(write_site(folder, de_bilt(5), **keys)))


def test_every_ground_and_its_water_lie_under_it(tmp_path):
    (tmp_path / "levels.csv").write_text("date,depth_m\n1980-01-01,1.0\n1980-01-05,2.0\n")
    grounds = {"BH2": {"soil": [LOAM | {"bottom": 1}, LOAM], "groundwater": {"file": "levels.csv"}}}
    laid = project(tmp_path, grounds=grounds, hydrology={"surface": "grass"})
    own, hole = laid.grounds.values()
    assert [(layer.name, layer.bottom) for layer in hole.soil] == [
        ("the platform", 0.6),
        ("layer 1", 1.6),
        ("layer 2", 4.6),
    ]
    assert own.hydrology.surface.vegetation is None and own.hydrology.drain_distance == 10
    levels = {name: inputs.water_table.tolist() for name, inputs in ingest(laid).items()}
    assert levels == {"site": [4.6] * 5, "BH2": pytest.approx([1.6, 1.85, 2.1, 2.35, 2.6])}


def test_no_thickness_is_no_platform(tmp_path):
    assert project(tmp_path, platform=PLATFORM | {"thickness": 0}).own == project(tmp_path, platform=None).own


def test_a_mistake_names_the_layer_as_the_file_has_it(tmp_path):
    with pytest.raises(InputError, match=r"grounds\.BH2\.soil\.0\.modulus"):
        project(tmp_path, grounds={"BH2": {"soil": [LOAM | {"modulus": None}]}}, footings=[TRACK | {"ground": "BH2"}])


CLAY = LOAM | {"bottom": 8, "undrained_strength": 30, "friction_angle": None, "cohesion": 0}


def hand_check(folder, **sections):
    keys = {"platform": PLATFORM, "footings": [TRACK], "soil": [CLAY], "capacity": {"profile": False}} | sections
    done = CliRunner().invoke(app, ["capacity", str(write_site(folder, de_bilt(5), **keys)), "--json"])
    tables = {each["title"]: each["working"] for each in json.loads(done.stdout)["footings"][0]["checks_working"]}
    return tables[BR470][-1]["value"] if BR470 in tables else None


def test_br_470_is_set_beside_ours(tmp_path):
    # 30 × 5.142 × (1 + 0.2 × 0.375) = 165.8 for the clay, and 0.6² × 20 × 5.5 × 1.375 / 0.9 = 60.5 for the platform.
    assert hand_check(tmp_path) == pytest.approx(226.3, abs=0.05)
    summary = run(tmp_path / "site.yaml", tmp_path / "out")
    assert summary["footings"][0]["br470_kpa"] == pytest.approx(226.3, abs=0.05)
    assert "BR 470 gives 226 kPa" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")


def test_br_470_is_held_to_what_the_fill_itself_carries(tmp_path):
    # Its Nγ at 35° is 48: 0.5 × 20 × 0.9 × 48 × (1 − 0.3 × 0.375) = 383, where the clay alone gives 442.
    found = hand_check(tmp_path, platform=PLATFORM | {"friction_angle": 35}, soil=[CLAY | {"undrained_strength": 80}])
    assert found == pytest.approx(383.4, rel=0.002)


@pytest.mark.parametrize(
    "sections",
    [
        {"soil": [CLAY | {"undrained_strength": 15}]},
        {"soil": [CLAY | {"undrained_strength": None, "friction_angle": 30, "plasticity_index": 0}]},
        {"platform": PLATFORM | {"friction_angle": 32}},
        {"platform": PLATFORM | {"thickness": 1.4}},
        {"footings": [TRACK | {"depth": 0.3}]},
    ],
)
def test_br_470_is_left_out_beyond_its_range(tmp_path, sections):
    assert hand_check(tmp_path, **sections) is None


@pytest.mark.parametrize(("duration", "stands_again"), [("1 day", True), (None, False)])
def test_a_flood_that_would_have_sunk_a_passing_rig_does_not_bar_it_later(tmp_path, duration, stands_again):
    # Dry, a 2 m strip on this sand carries about ½ × 19 × 2 × 20 = 380 kPa, and flooded half of that.
    (tmp_path / "levels.csv").write_text("date,depth_m\n1980-01-01,8\n1980-01-02,0\n1980-01-03,8\n")
    sand = {"bottom": 10, "texture": "sand", "unit_weight": 19, "friction_angle": 30, "modulus": "60 MPa"}
    mats = [
        {"name": f"M{x}", "x": x, "y": 0, "shape": "strip", "width": 2, "depth": 0, "pressure": 250} for x in (0, 9)
    ]
    keys = {"soil": [sand], "groundwater": {"file": "levels.csv"}, "hydrology": {"mode": "hydrostatic"}}
    keys |= {"footings": mats, "capacity": {"profile": False}, "design": {"load_duration": duration}}
    verdict = judge(load_site(write_site(tmp_path, de_bilt(3), **keys))).footings["M0"]
    within = {check.name: list(check.utilisation <= 1) for check in verdict.checks}
    assert within["settlement"] == within["angular_distortion"] == [True, False, stands_again]
    assert verdict.status == "fail"
