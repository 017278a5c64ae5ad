"""One verdict from end to end in each command, small enough for `make quick`.

The pad stands on flooded clay, so by hand it carries 5.14 × 1.2 × 50 + 19 × 0.5 = 318 kPa. The whole profile takes it
as a circle, with Shield's 6.05, and gives 312 kPa. Under 150 kPa that is a factor of safety of 2.08, where 3 is needed.
"""

import json

import pandas as pd
import pytest
from support import PAD, de_bilt, write_site
from typer.testing import CliRunner

import pipeline
from pipeline._cli.app import app

CLAY = {"bottom": 8, "texture": "clay", "plasticity_index": 15, "unit_weight": 19, "undrained_strength": 50}
CAPACITY = pytest.approx(6.05 * 50 + 9.5, rel=0.015)


@pytest.fixture
def site(tmp_path):
    return write_site(
        tmp_path,
        de_bilt(800),
        soil=[CLAY | {"modulus": "20 MPa", "compressibility": "0.05 m2/MN"}],
        groundwater={"depth": 0},
        hydrology={"mode": "hydrostatic"},
        footings=[PAD | {"pressure": None, "permanent_load": 150}],
    )


def said(*arguments):
    done = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done.stdout


def test_capacity(site):
    (footing,) = json.loads(said("capacity", site, "--json"))["footings"]
    assert footing["status"] == "fail" and footing["governing_capacity_kpa"] == CAPACITY


def test_curve(site):
    (result,) = json.loads(said("curve", site, "--suction", 0, "--json"))["results"]
    assert result["governing_capacity_kpa"] == CAPACITY


def test_run(site, tmp_path):
    assert "F1 fails in bearing" in said("run", site, "--direct", "--out", tmp_path / "out")
    (footing,) = json.loads((tmp_path / "out" / "summary.json").read_text(encoding="utf-8"))["footings"]
    assert footing["status"] == "fail" and footing["lowest_capacity_kpa"] == CAPACITY


def test_envelope(site, tmp_path):
    """With 9.5 kPa of concrete and fill on any area that is added, 3 × (140.5/B² + 9.5) = 312 needs B = 1.22 m."""
    said("envelope", site, "--direct", "--workers", 1, "--out", tmp_path / "out")
    (row,) = pd.read_csv(tmp_path / "out" / "schedule.csv").itertuples()
    assert (row.width_m, row.check, row.status) == (1.25, "bearing", "pass")


def test_monitor(site, tmp_path):
    """The warning is at the design's 3, and the alarm at two thirds of it."""
    assert "F1 is at its warning level" in said("monitor", site, "--direct", "--state", tmp_path / "state")


def test_calibrate(tmp_path):
    """Through 90 winter days a sensor reads 2 kPa, which is wetter than the loam as it was entered."""
    weather = de_bilt(90)
    readings = pd.DataFrame({"date": weather["date"], "depth_m": 1.0, "suction_kpa": [1.9, 2.0, 2.1] * 30})
    readings.to_csv(tmp_path / "measured.csv", index=False)
    keys = {"groundwater": "free_drainage", "sensors": [{"file": "measured.csv"}], "capacity": {"profile": False}}
    given = write_site(tmp_path, weather, **keys)
    said("calibrate", given, "--direct", "--out", tmp_path / "fit")
    before, after = (
        float(pipeline.simulate(pipeline.load_site(path))["suction"].interp(depth=1.0).median())
        for path in (given, tmp_path / "fit" / "site.yaml")
    )
    assert before > 3 and after == pytest.approx(2, rel=0.2)
