"""The schedule's sizes, against closed forms and against `run`."""

import csv
import json

import numpy as np
import pandas as pd
import pytest
import xarray as xr
import yaml
from studies import FLOODED, FLOODED_CAPACITY, STILL, TILL, WHOLE, envelope_of, flag_names, site_file, study
from support import PAD, ROOT

from capacity._verdict import checks
from capacity.internal import Check
from pipeline import InputError, envelope, load_site, simulate
from pipeline._envelope.words import Account, show_envelope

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
        ("settlement", {"permanent_load": 100}, {"compressibility": "0.25 m2/MN"}, {"allowable_settlement": "12 mm"}),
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
    keys = {
        "soil": [DEEP | soil],
        "design": design | {"return_periods": 2},
        "capacity": {"profile": governs == "bearing"},
    }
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
    results, of_run = study(tmp_path, 3, **keys), {each["name"]: each for each in run(tmp_path, **keys)["F1"]["checks"]}
    assert results["annual_settlement"].max() == pytest.approx(of_run["settlement"]["value"])
    assert results["settlement"][..., -1] > of_run["settlement"]["value"]
    assert results["simulated_utilisation"].sel(check="heave") == pytest.approx(of_run["heave"]["utilisation"])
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
    footings = [BASE | {"permanent_load": 100}, BASE | {"name": "F2", "permanent_load": 380}]
    tested = DEEP | {"compressibility": "0.05 m2/MN"}
    keys = FLOODED | {"soil": [tested], "design": {"allowable_differential_settlement": "3 mm"}}
    results = study(tmp_path, 2, footings=footings, **keys)
    assert results["least_width_check"].values.tolist() == ["bearing", "differential_settlement"]
    assert (results["least_width_status"] == "pass").all()
    light, heavy = results["least_width"][:, -1].values.tolist()
    for less, status in ((0, "pass"), (0.05, "fail")):
        found = run(tmp_path, footings=[entered(footings[0], light), entered(footings[1], heavy - less)], **keys)
        assert found["F2"]["status"] == status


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


def test_a_few_widths_that_pass_are_not_stepped_over_and_a_wider_one_that_fails_is_flagged(tmp_path, monkeypatch):
    def narrow_window(behaviour, criteria):
        counted = behaviour.record.counted
        yield Check("window", np.full(len(counted), 0.96 + abs(behaviour.footing.width - 3.3) / 2), 1.0, "m", counted)

    monkeypatch.setattr(checks, "CHECKS", (*checks.CHECKS, narrow_window))
    results = study(tmp_path, 2, **FLOODED, soil=[DEEP])
    assert (results["least_width"] == 3.25).all()  # only 3.22 to 3.38 m pass
    assert "wider_fails" in flag_names(results)


def test_a_base_with_no_backfill_sheds_no_load_as_it_narrows(tmp_path):
    basement = PAD | {"width": 3, "depth": 2, "pressure": 38}
    results = study(tmp_path, 2, **FLOODED, soil=[DEEP], footings=[basement])
    assert (results["least_width"] < 3).all()
    assert results["least_width_load"].values == pytest.approx(9 * 38)


def schedule(folder, years=2, **sections):
    envelope(site_file(folder, years, **sections), folder / "out", workers=1)
    with (folder / "out" / "schedule.csv").open(encoding="utf-8-sig") as file:
        return {row["footing"]: row for row in csv.DictReader(file)}


def test_a_list_of_widths_gives_the_first_that_passes_in_a_table_to_send(tmp_path):
    """1.5·W = 0.9·(G + 24·0.5·B²) makes a ballast 2.09 m, and one under four times the wind 4.2 m."""
    ballast = {"shape": "square", "width": 1.8, "depth": 0.3, "thickness": 0.5}
    found = schedule(
        tmp_path,
        soil=[DEEP],
        hydrology=STILL,
        capacity={"profile": False, "factors": "eurocode7"},
        load_cases={"G": "permanent", "W": "wind"},
        footings=[ballast | {"name": name, "loads": {"G": 1, "W": -lift}} for name, lift in (("=A", 32), ("B", 128))],
        design={"approaches": ["DA1"], "widths": [3, "2000 mm", 2.4]},
    )
    heads = "footing ground width_m length_m depth_m platform_m concrete_m3 check combination utilisation status"
    first, second = found["'=A"], found["B"]
    assert list(first) == heads.split()
    assert list(first.values())[1:8] == ["site", "2.4", "2.4", "0.3", "", "2.88", "pull_out"]
    assert float(first["utilisation"]) == pytest.approx(1.5 * 32 / (0.9 * (1 + 12 * 2.4**2)), abs=0.001)
    assert "W" in first["combination"] and first["status"] == "pass"
    assert [second[head] for head in ("width_m", "concrete_m3", "check", "status")] == ["", "", "pull_out", "fail"]


def test_the_tower_of_the_worked_jobs_is_as_wide_as_its_weight_must_be(tmp_path):
    """1.5·190 = 0.9·(10 + 42·B²) makes the leg 2.702 m. Flooded, 9.81·2 kPa comes off the 42, and makes it 3.70 m."""
    job = yaml.safe_load((ROOT / "configs" / "tower.yaml").read_text(encoding="utf-8"))
    job |= {"climate": {"file": "weather.csv"}, "capacity": job["capacity"] | {"profile": False}}
    account = Account(envelope_of(site_file(tmp_path, 2, **job)))
    assert [row.footing.width for row in account.rows.values()] == [2.75, 2.1]
    assert account.rows["Leg"].width_on("saturated") == 3.75
    # 1 − (2.75² + 2.1²)/(3.75² + 2.45²)
    told = "The schedule takes 40% less concrete than the saturated design, and as much as the conventional one."
    assert account.overall[-1] == told


def test_a_width_that_rests_on_doubtful_suction_is_raised_to_one_that_passes(tmp_path):
    footing, keys = BASE | {"permanent_load": 150}, {"soil": [DEEP], "hydrology": STILL}
    row = schedule(tmp_path, footings=[footing], **keys)["F1"]
    stored, width = xr.load_dataset(tmp_path / "out" / "envelope.nc"), float(row["width_m"])
    assert stored["least_width"].max() < width == stored["conventional_width"].item()
    assert (row["status"], stored["least_width_status"].item()) == ("pass", "unproven")
    statuses = [run(tmp_path, footings=[entered(footing, width - less)], **keys)["F1"]["status"] for less in (0, 0.05)]
    assert statuses == ["pass", "unproven"]


def test_heave_on_wetting_sets_a_depth(tmp_path):
    wall = {"name": "F1", "shape": "strip", "width": 0.9, "thickness": 0.3, "loads": {"G": 10}}
    keys = {
        "soil": [DEEP | {"shrink_swell_index": "3 %", "undrained_strength": 90}],
        "hydrology": STILL,
        "load_cases": {"G": "permanent"},
        "design": {"size": "depth", "allowable_heave": "3 mm"},
    }
    row = schedule(tmp_path, footings=[wall | {"depth": 0.5}], **keys)["F1"]
    depth = float(row["depth_m"])
    assert (row["check"], row["status"], row["width_m"]) == ("heave", "pass", "0.9") and depth > 0.5
    statuses = [run(tmp_path, footings=[wall | {"depth": depth - less}], **keys)["F1"]["status"] for less in (0, 0.05)]
    assert statuses == ["pass", "unproven"]


def test_one_platform_serves_every_footing_and_a_thinner_one_does_not(tmp_path):
    track = {"shape": "strip", "width": 0.9, "depth": 0}
    keys = WHOLE | {
        "soil": [DEEP],
        "groundwater": {"depth": 0},
        "hydrology": STILL,
        "footings": [track | {"name": "light", "pressure": 60}, track | {"name": "heavy", "pressure": 150}],
        "design": {"size": "platform", "factor_of_safety": 1.2, "allowable_settlement": 0.1, "return_periods": 10},
    }
    fill = {"friction_angle": 40, "dilation_angle": 20}
    found = rows(study(tmp_path, 2, platform=fill | {"thickness": 0.8}, **keys))
    light, heavy = (each.get("offered", each)["size"]["platform"] for each in found.values())
    assert light == heavy > 0.3
    after = [run(tmp_path, platform=fill | {"thickness": heavy - less}, **keys)["heavy"] for less in (0, 0.05)]
    assert after[0]["status"] == "pass" != after[1]["status"]


def test_pads_are_sized_beside_their_neighbours(tmp_path):
    """Close pads over a buried clay settle together, and a light one among them must keep up with its neighbours."""
    sand = {"bottom": 3, "texture": "sand", "unit_weight": 19, "friction_angle": 36, "modulus": "25 MPa"}
    clay = DEEP | {"bottom": 15, "undrained_strength": 60, "compressibility": "0.12 m2/MN"}
    pad = {"shape": "square", "width": 2, "depth": 0.8, "thickness": 0.6}
    loads = {"A": 300, "B": 450, "C": 300}
    apart = [pad | {"name": name, "loads": {"G": load}} for name, load in loads.items()]
    close = [each | {"x": 4 * place, "y": 0} for place, each in enumerate(apart)]
    keys = {
        "soil": [sand, clay],
        "hydrology": STILL,
        "load_cases": {"G": "permanent"},
        "design": {"allowable_settlement": "16 mm", "return_periods": 10},
    }
    alone, together = (
        study(tmp_path, 2, footings=each, **keys)["least_width"][:, -1].values for each in (apart, close)
    )
    assert together[1] > alone[1] and together[0] == together[2]

    def failing(widths):
        footings = [each | {"width": float(width)} for each, width in zip(close, widths, strict=True)]
        return [name for name, each in run(tmp_path, footings=footings, **keys).items() if each["status"] == "fail"]

    assert failing(together) == []
    for place, name in enumerate(loads):
        assert name in failing(together - 0.05 * (np.arange(3) == place))


@pytest.mark.parametrize(
    ("design", "message"),
    [
        ({"size": "platform"}, "no platform to size"),
        ({"size": "depth", "widths": [1, 2]}, "keeps its own width"),
        ({"widths": [8]}, "F1 can have none of these"),
    ],
)
def test_a_schedule_that_cannot_be_made_is_explained(tmp_path, design, message):
    with pytest.raises(InputError, match=message):
        study(tmp_path, 1, design=design)
