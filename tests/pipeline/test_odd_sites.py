"""Valid sites and records that are unlike the example."""

import json

import numpy as np
import pandas as pd
import pytest
from support import LOAM, PAD, assessed, de_bilt, flag_names, underfoot, write_site

from pipeline import InputError, load_site, simulate
from pipeline._fit.points import read_points
from pipeline._run.report.history import ground_figure
from pipeline._run.report.page import run_report
from pipeline._run.report.verdict import Account
from pipeline._seasons.years import seasonal_high, whole_years
from pipeline._store.summary import summarise

pytestmark = pytest.mark.slow

SAND = {"bottom": 1, "texture": "sand", "unit_weight": 18, "friction_angle": 36, "modulus": "20 MPa"}
AT_REST = {"mode": "hydrostatic"}


def run(folder, weather, **sections):
    site = load_site(write_site(folder, weather, **sections))
    done = assessed(site)
    return site, done.dataset, summarise(done)


def report(folder, weather, **sections):
    done = assessed(load_site(write_site(folder, weather, **sections)))
    return run_report(Account(done, summarise(done)))


@pytest.mark.parametrize(("low", "high"), [(20, 700), (500, 700), (700, 600)])
def test_a_low_in_the_first_winter_is_set_against_a_dry_season(low, high):
    capacity = pd.Series(400.0, pd.date_range("2001-01-01", periods=1100))
    capacity.iloc[[200, 565, 930, low]] = 700, 600, 900, 100
    assert seasonal_high(capacity) == high


def test_weekly_rows_keep_every_whole_year():
    weeks = pd.Series(1.0, pd.date_range("2001-01-01", "2011-06-30", freq="7D"))
    assert whole_years(weeks, 1).unique().tolist() == list(range(2001, 2011))


def test_weekly_rows_count_all_their_days_and_are_drawn_per_day(tmp_path):
    weeks = pd.date_range("2001-01-01", periods=10, freq="7D")
    weather = pd.DataFrame({"date": weeks, "precipitation_mm": np.tile([14, 7], 5), "evaporation_mm": 7})
    site, results, summary = run(tmp_path, weather, hydrology=AT_REST, footings=[PAD | {"pressure": 5000}])
    assert summary["footings"][0]["days_under_factor_of_safety"] == 70
    bars = ground_figure(site, results).axes[0].lines[0].get_ydata().reshape(-1, 3)
    assert set(bars[:, 1]) == {1, 2}


def test_the_day_to_check_is_the_one_with_the_wettest_base_and_not_the_least_average(tmp_path):
    site = load_site(write_site(tmp_path, de_bilt(2), hydrology=AT_REST, capacity={"methods": ["mtsa"]}))
    depth = simulate(site)["depth"].values
    head = [np.where(depth < 1, -0.3, -5), np.where(depth < 1, -0.01, -50)]
    (footing,) = summarise(assessed(site, depth, head))["footings"]
    assert (footing["lowest_capacity_time"], footing["lowest_average_unsafe_time"]) == ("1980-01-02", "1980-01-02")
    assert footing["methods"][0]["lowest_capacity_time"] == "1980-01-01"


def test_the_report_works_every_method(tmp_path):
    page = report(tmp_path, de_bilt(5), hydrology=AT_REST)
    assert all(f"F1: {method} on 1980-01-01" in page for method in ("MESA", "MTSA"))


def test_the_verdict_names_a_lower_layer_and_not_the_method_that_it_caps(tmp_path):
    soil = [SAND, LOAM | {"name": "the mud", "undrained_strength": 5, "friction_angle": None, "cohesion": None}]
    assert "gives way in the mud" in report(tmp_path, de_bilt(5), soil=soil, hydrology=AT_REST)


def test_an_active_zone_that_reaches_the_base_is_not_given_a_foot(tmp_path):
    page = report(tmp_path, de_bilt(400), soil=[LOAM | {"bottom": 2}], groundwater="free_drainage")
    assert "all the way to 2.0 m" in page


@pytest.mark.parametrize(("keys", "raised"), [({}, True), ({"flux": "-1 mm/day"}, False)])
def test_a_steady_run_says_that_its_first_window_is_not_full(tmp_path, keys, raised):
    _, results, _ = run(tmp_path, de_bilt(40), hydrology={"mode": "steady"} | keys)
    names = flag_names(results)
    assert ("window_incomplete" in names, "short_record" in names) == (raised, raised)


def test_a_ton_is_refused_unless_feet_tell_which(tmp_path):
    with pytest.raises(InputError, match="metric"):
        load_site(write_site(tmp_path, footings=[PAD | {"pressure": "15 ton/m2"}]))
    site = load_site(write_site(tmp_path, footings=[PAD | {"pressure": "1 ton/ft2"}]))
    assert site.footings[0].pressure == pytest.approx(95.76, abs=0.01)


def test_the_hand_check_needs_no_modulus(tmp_path):
    path = write_site(tmp_path, soil=[LOAM | {"modulus": None}], capacity={"methods": "mtsa"})
    (result,) = json.loads(underfoot("capacity", path, "--suction", 0, "--json").stdout)["results"]
    assert result["capacity_kpa"] == pytest.approx(5.14 * 25 * 1.2 + 19 * 0.5)
    assert (result["settlement_mm"], result["flags"]) == (None, ["settlement_not_assessed"])
    text = underfoot("capacity", path, "--suction", 0).stdout
    assert "so no settlement is given" in text


@pytest.mark.parametrize(
    ("heading", "doubted"), [("water content (%)", True), ("volumetric moisture (%)", False), ("theta", False)]
)
def test_a_moisture_content_that_may_be_by_mass_gets_a_note(tmp_path, heading, doubted):
    path = tmp_path / "points.csv"
    path.write_text(f"suction_kpa,{heading}\n1,30\n10,28\n30,22\n100,15\n1000,9\n")
    assert any("by mass" in note for note in read_points(path).notes) == doubted
