import math

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from scipy import stats
from studies import (
    FLOODED,
    FLOODED_CAPACITY,
    STILL,
    TILL,
    WHOLE,
    envelope_of,
    flag_names,
    lognormal,
    results_of,
    site_file,
    study,
    uncertain,
)
from support import LOAM, PAD, de_bilt

import hydrology
from pipeline import InputError, load_site, simulate
from pipeline._envelope import members
from pipeline._envelope.baseline import Baseline
from pipeline._envelope.draws import draw
from pipeline._envelope.scenarios import cases
from pipeline._envelope.words import Account
from pipeline._model.project import Project

pytestmark = pytest.mark.slow

STORM = {"depth": "60 mm", "duration": "36 h"}


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    scenarios = [
        {"name": "same", "precipitation_factor": [1] * 12, "water_table_rise": 0},
        {"name": "wetter", "precipitation_factor": 1.3, "evaporation_factor": 0.9},
        {"name": "storm", "storm": STORM},
        {"name": "raised", "water_table_rise": "3 ft"},
    ]
    wanted = uncertain(8, conductivity=lognormal(0.5), undrained_strength=lognormal(0.2))
    return site_file(tmp_path_factory.mktemp("study"), 8, scenarios=scenarios, uncertainty=wanted, **WHOLE)


@pytest.fixture(scope="module")
def results(path):
    return results_of(path)


def test_a_scenario_that_changes_nothing_equals_observed(results):
    by_scenario = results[[name for name in results if "scenario" in results[name].dims]]
    same, observed = (by_scenario.sel(scenario=name, drop=True) for name in ("same", "observed"))
    xr.testing.assert_equal(same, observed)


def test_annual_extremes_are_those_of_a_run(path, results):
    run = simulate(load_site(path)).isel(footing=0)
    start = results["year_start_month"][0].item()
    year = (run["time"].dt.year - (run["time"].dt.month < start)) % 8  # the two part years are one
    found = results.sel(case="observed", footing="F1")
    assert np.sort(found["annual_capacity"]).tolist() == sorted(run["governing_capacity"].groupby(year).min().values)
    settled = np.sort(run["profile_settlement"].groupby(year).max())
    assert np.sort(found["annual_settlement"]) == pytest.approx(settled)
    assert found["saturated_capacity"].values.tolist() == run["saturated_capacity"].values.tolist()


def test_levels_are_ordered(results):
    level, settlement = results["capacity"], results["settlement"]
    assert ((results["capacity_lower"] <= level) & (level <= results["capacity_upper"])).all()
    assert ((results["settlement_lower"] <= settlement) & (settlement <= results["settlement_upper"])).all()
    assert (level >= results["saturated_capacity"]).all() and (settlement <= results["saturated_settlement"]).all()
    assert (results["draw_capacity"] >= results["draw_saturated_capacity"]).all()
    assert (level.diff("return_period") <= 0).all() and (settlement.diff("return_period") >= 0).all()
    assert (level <= level.sel(scenario="observed")).all()
    assert (level.isel(return_period=0).sel(scenario=["wetter", "storm", "raised"]) < level[0, ..., 0]).all()


def test_the_governing_scenario_and_method_have_the_lowest_level(results):
    worst = results.sel(scenario=results["governing_scenario"])
    assert (worst["governing_capacity"] == results["governing_capacity"].min("scenario")).all()
    published = worst["capacity"].sel(capacity_method=results["governing_method"])
    assert (published == worst["capacity"].min("capacity_method")).all()
    assert (worst["governing_capacity"] <= published).all()


def test_a_storm_is_the_record_with_that_rain_added_after_one_day(path, tmp_path):
    site = load_site(path)
    baseline = Baseline.of(cases(site)[3], site)
    wetting, years = baseline.wetting(baseline.project.own), baseline.years["site"]
    for state in (0, 1):
        after, weather = years.onsets[state, 2], de_bilt(8 * 365)
        weather.loc[[after + 1, after + 2], "precipitation_mm"] += [40, 20]
        head = simulate(load_site(site_file(tmp_path, weather=weather)))["pressure_head"].values
        assert wetting.head[years.rows[state, 2, -182:]] == pytest.approx(
            head[after + 1 : after + 183], rel=1e-3, abs=1e-3
        )


def test_a_storm_does_more_on_wet_ground_than_on_typical(results):
    years = results["annual_capacity"].sel(case=["observed", "storm, on typical ground", "storm, on wet ground"])
    assert (years[1:] <= years[0]).all()
    assert years[2].mean() < years[1].mean()


def test_a_storm_wets_a_steady_profile(tmp_path):
    results = study(
        tmp_path,
        3,
        hydrology={"mode": "steady"},
        scenarios=[{"name": "storm", "storm": STORM}],
    )
    assert (results["annual_capacity"][2] < results["annual_capacity"][0]).all()


def test_a_storm_on_a_steady_profile_is_the_record_with_that_rain_though_its_nodes_differ(tmp_path):
    loam = {"soil": [LOAM], "hydrology": {"mode": "steady"}}
    storm = {"name": "storm", "storm": {"depth": "600 mm", "duration": "1 day"}}
    site = load_site(site_file(tmp_path, 2, scenarios=[storm], **loam))
    baseline, weather = Baseline.of(cases(site)[1], site), de_bilt(730)
    wetting, years = baseline.wetting(baseline.project.own), baseline.years["site"]
    after = years.onsets[0].min()
    weather.loc[after + 1, "precipitation_mm"] += 600
    head = simulate(load_site(site_file(tmp_path, weather=weather, **loam)))["pressure_head"][after + 1]
    first_day = wetting.head[years.rows[0, years.onsets[0].argmin(), -181]]
    assert np.interp(head["depth"], wetting.depth, first_day) == pytest.approx(head.values, abs=2e-3)


def test_factors_apply_by_month_and_a_rise_to_the_water_table(tmp_path):
    scenario = {"name": "s", "precipitation_factor": [2] + [1] * 10 + [0], "water_table_rise": 1.5}
    site = load_site(site_file(tmp_path, 1, scenarios=[scenario]))
    observed, changed = (case.inputs_for(Project.of(site).own) for case in cases(site))
    totals = [each.weather.table["precipitation"].resample("MS").sum() for each in (changed, observed)]
    assert (totals[0] / totals[1]).tolist() == pytest.approx([2] + [1] * 10 + [0])
    assert (changed.water_table == 2.5).all()


def test_known_levels_come_back_from_a_water_table_with_known_highs(tmp_path):
    highest = stats.norm(3.2, 0.3)
    days = pd.date_range("1980-01-01", "2019-12-31")
    highs = np.random.default_rng(1).permutation(highest.ppf((np.arange(40) + 0.5) / 40))
    depth = np.where(days.month == 7, highs[days.year - 1980], 6 - np.sin(np.pi * days.day_of_year / 366))
    pd.DataFrame({"date": days, "depth_m": depth}).to_csv(tmp_path / "levels.csv", index=False)
    sections = FLOODED | {"groundwater": {"file": "levels.csv"}, "soil": [TILL | {"undrained_mu": 9}]}
    results = study(tmp_path, 40, **sections)
    head = highest.ppf(1 / np.array([10, 50, 100])) - 1.25
    saturation = (0.05 + 0.31 * (1 + (0.3 * head) ** 1.6) ** (1 / 1.6 - 1)) / 0.36
    expected = 5.14 * 1.2 * 25 * (1 + 9.81 * head * saturation**2 / 9) + 9.5
    assert results["capacity"].values.ravel() == pytest.approx(expected, rel=0.02)
    assert flag_names(results) >= {"return_period_beyond_record"} and "short_record" not in flag_names(results)


def test_uncertain_strength_gives_the_closed_form_interval_and_chance_of_failure(tmp_path):
    wanted = uncertain(400, undrained_strength=lognormal(0.3), friction_angle=lognormal(0.1))
    results = study(tmp_path, 2, **FLOODED, uncertainty=wanted).isel(scenario=0, footing=0, return_period=0)
    strength = stats.lognorm(math.log(1.09) ** 0.5, scale=25 / 1.09**0.5)
    ends = [results[name].item() for name in ("capacity_lower", "capacity", "capacity_upper")]
    assert ends == pytest.approx(6.168 * np.array([strength.ppf(0.05), 25, strength.ppf(0.95)]) + 9.5, rel=0.01)
    chance = strength.cdf((100 - 9.5) / 6.168)
    assert results["failure_probability"] == pytest.approx(chance, abs=1 / 400)
    assert results["failure_probability_error"] == pytest.approx((chance * (1 - chance) / 400) ** 0.5, rel=0.05)
    assert results["sensitivity"].sel(response="factor_of_safety").values == pytest.approx([1, 0], abs=0.06)


def test_no_failure_in_the_draws_is_not_called_no_chance(tmp_path):
    results = study(tmp_path, 2, **FLOODED, uncertainty=uncertain(30, undrained_strength=lognormal(0.01)))
    assert results["failure_probability"].item() == 0
    assert results["failure_probability_upper"].item() == pytest.approx(0.095, abs=0.001)  # (1 − p)³⁰ = 0.05


def test_draws_that_differ_only_in_strength_share_one_solution_and_widen_the_intervals(tmp_path, monkeypatch):
    rows, solver = [], hydrology.solve_transient
    monkeypatch.setattr(hydrology, "solve_transient", lambda *given: rows.append(len(given[1])) or solver(*given))
    doubted = study(tmp_path, 10, uncertainty=uncertain(20, undrained_strength=lognormal(0.3)))
    assert rows == [3652]
    certain = study(tmp_path, 10)
    xr.testing.assert_equal(doubted["capacity"], certain["capacity"])
    assert (doubted["governing_capacity_lower"] < certain["governing_capacity_lower"]).all()
    assert (doubted["governing_capacity_upper"] > certain["governing_capacity_upper"]).all()


def test_a_draw_gives_what_its_own_site_would(path, results, tmp_path):
    conductivity, strength = draw(load_site(path)).values[5].tolist()
    alone = study(
        tmp_path, 8, soil=[TILL | {"conductivity": f"{conductivity} m/day", "undrained_strength": strength}], **WHOLE
    )
    assert results["draw_capacity"][0, 0, 5] == pytest.approx(alone["governing_capacity"][0, 0, -1].item(), rel=0.02)


def test_a_failed_footing_has_no_finite_settlement(tmp_path):
    results = study(tmp_path, 3, footings=[PAD | {"pressure": 5000}])
    assert np.isinf(results["settlement_lower"]).all() and np.isinf(results["saturated_settlement"]).all()
    assert results["failure_probability"].item() > 0.99
    assert np.isnan(results["least_width"]).all()


def test_a_capacity_below_the_saturated_one_is_shown_and_flagged(tmp_path):
    sides = {
        "wet": {"a": 20, "b": 1, "suction_friction_angle": 0},
        "dry": {"a": 1, "b": 1, "suction_friction_angle": 0},
    }
    soil = [TILL | {"bilinear": {"plastic_limit_suction": 5, **sides}}]
    results = study(tmp_path, 3, soil=soil, hydrology=STILL, capacity={"methods": ["bilinear"]})
    assert (results["capacity"] < 0.5 * results["saturated_capacity"]).all()
    assert "below_saturated" in flag_names(results)


def test_a_method_that_a_footing_does_not_take_is_left_out(tmp_path):
    sand = {key: value for key, value in TILL.items() if key != "undrained_strength"} | {"plasticity_index": 0}
    footings = [PAD, PAD | {"name": "deep", "depth": 1.2, "width": 0.6}]
    wanted = uncertain(4, cohesion=lognormal(0.2))
    results = study(
        tmp_path,
        2,
        soil=[sand | {"bottom": 1}, TILL],
        footings=footings,
        uncertainty=wanted,
    )
    assert np.isnan(results["capacity_lower"][0, :, :, 0]).values.tolist() == [[False, True], [False, False]]
    assert np.isfinite(results["governing_capacity_lower"]).all()


@pytest.mark.parametrize(
    ("sections", "message"),
    [
        ({"years": 0.5}, "only 183 days"),
        ({"scenarios": [{"name": "observed"}]}, "the record's own name"),
        ({"scenarios": [{"name": "a"}, {"name": "a"}]}, "used twice"),
        ({"scenarios": [{"name": "a", "precipitation_factor": [1, 2]}]}, "or twelve"),
        ({"scenarios": [{"name": "a", "evaporation_factor": -1}]}, "evaporation_factor"),
        ({"scenarios": [{"name": "a", "storm": {"depth": 150, "duration": 2}}]}, "like `150 mm`"),
        ({"scenarios": [{"name": "a", "historical": "past.nc"}]}, "no `file` beside it"),
        ({"scenarios": [{"name": "a", "file": "run.nc", "period": [2100, 2071]}]}, "a first and a last year"),
        ({"scenarios": [{"name": "a", "water_table_rise": 1}], "groundwater": "free_drainage"}, "no water table"),
    ],
)
def test_a_mistaken_study_is_explained(tmp_path, sections, message):
    with pytest.raises(InputError, match=message):
        study(tmp_path, **{"years": 1} | sections)


def test_a_footing_that_passes_under_its_stated_load_alone_is_said_to(tmp_path):
    def level(cov):
        loads = {"samples": 20, "parameters": {"footings.0.pressure": lognormal(cov)}}
        path = site_file(
            tmp_path, 2, **FLOODED, footings=[PAD | {"pressure": FLOODED_CAPACITY / 3.3}], uncertainty=loads
        )
        return Account(envelope_of(path)).level("F1")

    assert (level(0.01), level(0.2)) == ("ok", "warning")


def test_the_methods_error_gives_the_closed_form_interval_and_chance_of_failure(tmp_path):
    results = study(tmp_path, 2, **FLOODED, uncertainty={"method_error": 0.3}).isel(return_period=0).squeeze()
    truth = stats.lognorm(math.log(1.09) ** 0.5, scale=FLOODED_CAPACITY / 1.09**0.5)
    ends = [results[f"governing_capacity{end}"].item() for end in ("_lower", "", "_upper")]
    assert ends == pytest.approx([truth.ppf(0.05), FLOODED_CAPACITY, truth.ppf(0.95)], rel=0.005)
    assert results["failure_probability"] == pytest.approx(truth.cdf(100), rel=0.005)


def test_draws_on_their_likely_rows_alone_give_what_all_the_rows_do(tmp_path, monkeypatch):
    path = site_file(tmp_path, 3, uncertainty=uncertain(12, conductivity=lognormal(1), modulus=lognormal(0.3)))
    sizes, reduce = [], members.extremes

    def counting(behaviour, *rest, **named):
        sizes.append(len(behaviour.governing))
        return reduce(behaviour, *rest, **named)

    monkeypatch.setattr(members, "extremes", counting)
    few = results_of(path)
    assert sum(size > 200 for size in sizes) < 12 < len(sizes)  # only the verdicts take every row
    monkeypatch.setattr("pipeline._envelope.job._likely_rows_serve", lambda *_: False)
    xr.testing.assert_allclose(few, results_of(path), rtol=0.005)


def test_a_sensor_that_has_seen_wetter_ground_withholds_a_pass_on_suction(tmp_path):
    de_bilt(40)[["date"]].assign(depth_m=1.0, suction_kpa=0.5).to_csv(tmp_path / "read.csv", index=False)
    footing = PAD | {"pressure": FLOODED_CAPACITY / 2.8}
    path = site_file(tmp_path, 2, hydrology=STILL, footings=[footing], sensors=[{"file": "read.csv"}])
    assert "wetter_than_modelled" in [reason.code for reason in envelope_of(path).drawn["F1"].verdict.reasons]


def test_a_stiff_till_is_sized_on_the_strength_that_governs_and_not_on_the_published_law(tmp_path):
    """By hand 6.17·120 kPa. Losing 40 kPa of suction costs at most 1.3·40 kPa of it."""
    till = TILL | {"undrained_strength": 120, "tested_suction": 40, "modulus": "40 MPa"}
    found = study(tmp_path, 3, **FLOODED, soil=[till], footings=[PAD])
    assert found["capacity"].max() < 5.14 * 1.2 * (120 - 1.3 * 40) < found["governing_capacity"].min()


def test_one_year_cannot_pass_a_wall_that_a_drought_would_fail(tmp_path):
    """It takes 0.77 of its allowed settlement in this year, and 1.14 within the next two."""
    clay = {"bottom": 8, "liquid_limit": 70, "plasticity_index": 45, "fines": 90, "conductivity": "1e-9 m/s"}
    path = site_file(
        tmp_path,
        weather=de_bilt(400),
        latitude=52,
        soil=[clay | {"unit_weight": 19, "undrained_strength": 120, "modulus": "24 MPa"}],
        groundwater={"depth": 8},
        hydrology={"surface": "grass", "wetting_ratio": 2},
        footings=[{"name": "wall", "shape": "strip", "width": 0.6, "depth": 0.75, "pressure": 55}],
    )
    verdict = envelope_of(path).drawn["wall"].verdict
    assert (verdict.status, [reason.code for reason in verdict.reasons]) == ("unproven", ["swelling_on_short_record"])
