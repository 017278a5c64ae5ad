"""The schedule's widths, against closed forms and against `run`."""

import json

import numpy as np
import pandas as pd
import pytest
from studies import FLOODED, FLOODED_CAPACITY, STILL, TILL, envelope_of, flag_names, site_file, study
from support import PAD

from pipeline import load_site, simulate
from pipeline._envelope.words import show_envelope

pytestmark = pytest.mark.slow

DEEP = TILL | {"bottom": 9}
BASE = {"name": "F1", "shape": "square", "width": 1.2, "depth": 0.5}
OVERBURDEN = 19 * 0.5


def rows(results, attribute="schedule"):
    return json.loads(results.attrs[attribute])


def entered(footing, width):
    """With the net load that it was given."""
    return footing | {"width": width, "permanent_load": footing["permanent_load"] + OVERBURDEN * (width**2 - 1.2**2)}


def run(folder, **sections):
    return json.loads(simulate(load_site(site_file(folder, 3, **sections))).attrs["verdicts"])


@pytest.mark.parametrize(
    ("footing", "design", "exact"),
    [
        (PAD, {}, (90.5 / (FLOODED_CAPACITY / 3 - OVERBURDEN)) ** 0.5),
        (PAD | {"shape": "strip", "pressure": 70}, {}, 60.5 / ((5.14 * 25 + OVERBURDEN) / 3 - OVERBURDEN)),
        (PAD, {"allowable_settlement": "5.4 mm"}, 90.5 * 0.91 * 0.88 / 8000 / 0.0054),
    ],
)
def test_the_least_width_holds_the_net_load_and_is_the_next_step_above_the_closed_form(
    tmp_path, footing, design, exact
):
    results = study(tmp_path, 2, **FLOODED, soil=[DEEP], footings=[footing], design=design)
    width = results["saturated_width"].item()
    assert exact <= width < exact + 0.05
    assert (results["least_width"] == width).all() and results["conventional_width"] == width
    area = width if footing["shape"] == "strip" else width**2
    assert results["least_width_load"].values == pytest.approx(footing["pressure"] + OVERBURDEN * (area - 1))


@pytest.mark.parametrize(
    ("governs", "loads", "soil", "design"),
    [
        ("bearing", {"permanent_load": 200, "variable_moment": 40}, {}, {}),
        ("settlement", {"permanent_load": 100}, {"compressibility": "0.25 m2/MN"}, {}),
        (
            "design_bearing",
            {"permanent_load": 500},
            {},
            {"factor_of_safety": 1, "approaches": ["DA2"], "allowable_settlement": 0.2},
        ),
        ("sliding", {"permanent_load": 60, "horizontal_variable_load": 24}, {}, {}),
        ("overturning", {"permanent_load": 25, "variable_moment": 9}, {}, {"factor_of_safety": 1}),
    ],
)
def test_an_offered_width_does_not_fail_when_it_is_run_and_a_narrower_one_does(tmp_path, governs, loads, soil, design):
    keys = {"soil": [DEEP | soil], "design": design | {"return_periods": 2}}
    row = rows(study(tmp_path, 3, footings=[BASE | loads], **keys))["F1"]
    offered = entered(BASE | loads, row["size"]["width"])
    assert row["size"]["permanent_load"] == pytest.approx(offered["permanent_load"])
    found = run(tmp_path, footings=[offered, entered(BASE | loads, offered["width"] - 0.05) | {"name": "less"}], **keys)
    assert row["governing"]["name"] == governs
    assert found["F1"]["status"] == row["status"] != "fail"
    assert governs in [check["name"] for check in found["less"]["checks"] if not check["passes"]]


def test_the_worst_year_settles_as_much_as_a_run_does_with_every_kind_of_movement(tmp_path):
    moves = {"shrink_swell_index": "2 %", "collapse_potential": "2 %", "compressibility": "0.1 m2/MN"}
    keys = {"soil": [DEEP | moves], "design": {"allowable_heave": "0.1 mm", "allowable_settlement": 0.2}}
    results, checks = study(tmp_path, 3, **keys), {each["name"]: each for each in run(tmp_path, **keys)["F1"]["checks"]}
    assert results["annual_settlement"].max() == pytest.approx(checks["settlement"]["value"])
    assert results["settlement"][..., -1] > checks["settlement"]["value"]
    assert results["simulated_utilisation"].sel(check="heave") == pytest.approx(checks["heave"]["utilisation"])
    row = rows(results)["F1"]
    assert row["size"] and row["status"] == "unproven" and "lift the base" in " ".join(row["unproven"])


def test_only_the_months_of_work_count(tmp_path):
    days = pd.date_range("1980-01-01", "1983-12-31")
    pd.DataFrame({"date": days, "depth_m": np.where(days.month.isin([12, 1, 2]), 4, 0)}).to_csv(
        tmp_path / "levels.csv", index=False
    )
    keys = FLOODED | {"soil": [DEEP], "groundwater": {"file": "levels.csv"}}
    winter = study(tmp_path, **keys, design={"months": [1, 12]})
    always_dry = study(tmp_path, **keys | {"groundwater": {"depth": 4}})
    assert winter["year_start_month"] == 12 and winter["years"] == 4
    assert winter["governing_capacity"].values == pytest.approx(always_dry["governing_capacity"].values)
    assert (winter["least_width"] == always_dry["least_width"]).all()
    assert (winter["least_width"] < winter["conventional_width"]).all()


def test_a_wetter_scenario_sets_the_width(tmp_path):
    keys = FLOODED | {"soil": [DEEP], "groundwater": {"depth": 4}}
    results = study(tmp_path, 2, **keys, scenarios=[{"name": "flood", "water_table_rise": 4}])
    assert rows(results)["F1"]["governing"]["scenario"] == "flood"
    assert (results["least_width"] == 1.45).all()  # the first closed form above


def test_the_footing_that_settles_most_is_widened_to_meet_the_differential(tmp_path):
    """A net load P settles by 0.91 × 0.88 × P/(8000·B): the first's 90.5 kN by 6.25 mm at 1.45 m."""
    footings, design = [PAD, PAD | {"name": "F2", "width": 2}], {"allowable_differential_settlement": "5 mm"}
    results = study(tmp_path, 2, **FLOODED, soil=[DEEP], footings=footings, design=design)
    exact = 0.91 * 0.88 * 362 / 8 / (6.25 + 5)
    assert results["least_width"][0, -1] == 1.45 and exact <= results["least_width"][1, -1] < exact + 0.05
    assert results["least_width_check"].values.tolist() == ["bearing", "differential_settlement"]
    assert (results["least_width_status"] == "pass").all()


def test_a_schedule_that_no_widths_can_level_fails(tmp_path, capsys):
    footings = [PAD, PAD | {"name": "F2", "depth": 2.5}]
    design = {"allowable_differential_settlement": "1 mm", "allowable_settlement": 0.5, "return_periods": 2}
    path = site_file(tmp_path, 2, soil=[DEEP | {"shrink_swell_index": "5 %"}], footings=footings, design=design)
    typed = envelope_of(path)
    results = typed.dataset
    assert (results["least_width_status"] == "fail").all()
    show_envelope(typed, tmp_path)
    assert "no widths bring them level" in capsys.readouterr().out


def test_us_widths_are_whole_inches_that_can_be_typed_back(tmp_path, capsys):
    path = site_file(tmp_path, 2, **FLOODED, soil=[DEEP], units="us")
    typed = envelope_of(path)
    results = typed.dataset
    show_envelope(typed, tmp_path)
    said = capsys.readouterr().out
    assert "4 ft 8 in" in said and "kip" in said and "kPa" not in said  # 1.417 m is 55.8 in
    typed_back = load_site(site_file(tmp_path, 0.01, soil=[DEEP], footings=[PAD | {"width": "4 ft 8 in"}]))
    assert results["least_width"].values == pytest.approx(typed_back.footings[0].width)


def test_no_width_is_offered_whose_zone_would_leave_the_column(tmp_path):
    results = study(tmp_path, 2, **FLOODED)
    assert rows(results)["F1"]["widest"] == 1.3  # 0.5 + 1.5 × 1.35 would pass the base, at 2.5 m
    assert results["least_width"].isnull().all() and results["least_width_status"] == "fail"


def test_no_width_passes_by_falling_short_of_a_soft_layer(tmp_path):
    def least(modulus):
        soil = [TILL | {"bottom": 3, "undrained_strength": 80}, TILL | {"bottom": 6, "modulus": modulus}]
        return study(tmp_path, 2, **FLOODED, soil=soil)["least_width"]

    assert (least(8000) == 0.8).all()  # the root of 90.5 kN over 503/3 − 9.5 kPa is 0.76 m
    assert least(100).isnull().all()


def test_a_wider_footing_that_reaches_wetter_ground_is_flagged(tmp_path):
    """Under one net load a strip settles alike at any width, but for the suction of its ground."""
    ground = {"soil": [DEEP | {"undrained_strength": 80}], "groundwater": {"depth": 2}, "hydrology": STILL}
    strip = PAD | {"shape": "strip", "width": 0.3, "pressure": 100}
    settles = run(tmp_path, **FLOODED | ground, footings=[strip])["F1"]["checks"][1]["value"]
    results = study(tmp_path, 3, **FLOODED | ground, footings=[strip], design={"allowable_settlement": settles / 990})
    assert (results["least_width"] == 0.3).all()
    assert "wider_fails" in flag_names(results)


def test_a_base_with_no_backfill_sheds_no_load_as_it_narrows(tmp_path):
    basement = PAD | {"width": 3, "depth": 2, "pressure": 38}
    results = study(tmp_path, 2, **FLOODED, soil=[DEEP], footings=[basement])
    assert (results["least_width"] < 3).all()
    assert results["least_width_load"].values == pytest.approx(9 * 38)
