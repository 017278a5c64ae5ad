import json

import numpy as np
import pandas as pd
import pytest
from studies import STILL, flag_names, showers, site_file, study

from pipeline import InputError, load_site
from pipeline._envelope.climate_models import map_amounts, map_temperature
from pipeline._envelope.scenarios import cases

pytestmark = pytest.mark.slow

RECORD = showers(1980, 30, seed=1)


def write(folder, name, rain, **columns):
    table = pd.DataFrame({"precipitation_mm": rain, **columns}).round(3)
    table.rename_axis("date").to_csv(folder / name)
    return name


def modelled(folder, **scenario):
    """The weather that a scenario gives on twelve years of De Bilt, the record's, and the scenario's flags."""
    observed, case = cases(load_site(site_file(folder, 12, scenarios=[{"name": "future", **scenario}])))
    return case.own.weather.table, observed.weather.table, {flag.code for flag in case.own.flags}


def test_the_bias_goes_and_the_change_stays():
    drizzle = showers(1980, 30, seed=2, wet=0.9, scale=2.0)
    mapped = map_amounts(RECORD, drizzle, 1.3 * drizzle)
    assert np.quantile(mapped.values, [0.7, 0.9, 0.99]) == pytest.approx(1.3 * RECORD.quantile([0.7, 0.9, 0.99]), 0.03)
    assert (mapped.values > 0.1).mean() == pytest.approx(0.5, abs=0.02)
    assert not mapped.nearly_dry and not mapped.capped


def test_a_change_in_the_extremes_alone_is_kept_there():
    past = showers(1980, 30, seed=2, scale=3.0)
    mapped = map_amounts(RECORD, past, past.where(past < past.quantile(0.95), 1.5 * past)).values
    assert np.quantile(mapped, [0.8, 0.99]) / RECORD.quantile([0.8, 0.99]).to_numpy() == pytest.approx([1, 1.5], 0.04)


@pytest.mark.parametrize("change", [1.0, 1.2])
def test_the_wettest_days_are_the_records_times_the_models_change(change):
    light_tailed = showers(1980, 30, seed=2, wet=0.9) ** 0.6
    mapped = map_amounts(RECORD, light_tailed, change * light_tailed).values
    assert np.sort(mapped)[-10:] == pytest.approx(change * np.sort(RECORD)[-10:], rel=1e-6)


def test_a_model_longer_than_the_record_has_storms_beyond_it():
    model, record = showers(1980, 30, seed=2, scale=2.0), RECORD[:"1983"]
    assert map_amounts(record, model, model).values.max() > record.max()


def test_temperature_takes_the_difference():
    record = pd.Series(np.random.default_rng(1).normal(10, 3, len(RECORD)), RECORD.index)
    past = pd.Series(np.random.default_rng(2).normal(14, 6, 3000), RECORD.index[:3000])
    mapped = map_temperature(record, past, past + 2.5)
    assert (mapped.mean(), mapped.std()) == pytest.approx((12.5, 3), abs=0.1)


def test_a_nearly_dry_model_month_gives_bounded_rain_and_a_flag(tmp_path):
    past, future = showers(1980, 12, seed=2), showers(2080, 12, seed=3)
    past[past.index.month == 7] *= 0.002
    files = {"file": write(tmp_path, "future.csv", future), "historical": write(tmp_path, "past.csv", past)}
    table, record, flags = modelled(tmp_path, **files)
    assert table["precipitation"].max() <= record["precipitation"].max() + future.max() * 1.5
    assert "dry_model_month" in flags


def test_a_ratio_is_capped():
    past = showers(1980, 30, seed=2, scale=1.5)
    mapped = map_amounts(RECORD, past, 8 * past)
    assert mapped.values.sum() < 3.4 * RECORD.sum()
    assert mapped.capped == list(range(1, 13))


def test_rain_alone_keeps_the_records_evaporation_by_season(tmp_path):
    table, record, flags = modelled(tmp_path, file=write(tmp_path, "run.csv", showers(1975, 60, seed=2)))
    assert (table.index[0].year, table.index[-1].year) == (2005, 2034)
    by_month = [each["evaporation"].groupby(each.index.month).mean().to_numpy() for each in (table, record)]
    assert by_month[0] == pytest.approx(by_month[1])
    assert flags >= {"evaporation_from_record", "period_assumed"}


def test_a_maximum_temperature_alone_scales_evaporation_as_hargreaves_does(tmp_path):
    rain = showers(1980, 40, seed=2)
    warm = 17.2 + 3.0 * (rain.index.year >= 2005) + np.random.default_rng(1).normal(0, 1, len(rain))
    table, record, flags = modelled(tmp_path, file=write(tmp_path, "run.csv", rain, tmax_c=warm), period="2005-2019")
    # A mean of 12.2 °C, and 17.8 more, is 30.
    assert table["evaporation"].mean() / record["evaporation"].mean() == pytest.approx(33 / 30, rel=0.01)
    assert "evaporation_from_one_temperature" in flags and "evaporation_from_record" not in flags


def test_a_model_that_is_the_record_gives_the_record(tmp_path):
    table, record, _ = modelled(tmp_path, file="weather.csv", historical="weather.csv")
    pd.testing.assert_frame_equal(table, record, check_index_type=False, check_freq=False, check_exact=True)


def test_several_models_are_pooled_and_each_is_shown(tmp_path):
    past = write(tmp_path, "past.csv", rain := showers(1980, 6, seed=2))
    for name in ("dry", "wet"):
        (tmp_path / name).mkdir()
    models = [
        {"name": name, "file": write(tmp_path, f"{name}/pr.csv", factor * rain), "historical": past}
        for name, factor in (("dry", 0.5), ("wet", 1.4))
    ]
    results = study(tmp_path, 6, scenarios=[{"name": "both", "models": models}], design={"return_periods": 2})
    dry, wet = results["case_capacity"].sel(case=["both, dry", "both, wet"]).values.ravel()
    lower, level, upper = (results[f"governing_capacity{end}"][1].item() for end in ("_lower", "", "_upper"))
    assert lower < wet < level < dry < upper
    assert {"pr.csv", "pr.csv (2)", "past.csv"} <= json.loads(results.attrs["input_hashes"]).keys()


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        ({"file": "future.csv"}, "Add the same model's `historical` run"),
        ({"file": "future.csv", "historical": "weather.csv", "period": [2071, 2100]}, "does not cover 2071 to 2100"),
        ({"file": "gap.csv", "historical": "weather.csv"}, "missing for more than a week"),
        ({"file": "warm.csv", "historical": "weather.csv"}, "no precipitation was found"),
        ({"file": "absent.nc", "historical": "weather.csv"}, "absent.nc"),
    ],
)
def test_a_model_that_cannot_be_used_is_explained(tmp_path, scenario, message):
    rain = showers(2080, 3, seed=2)
    write(tmp_path, "future.csv", rain)
    write(tmp_path, "gap.csv", rain[rain.index.year != 2081])
    (rain + 5).rename("tmax_c").rename_axis("date").to_csv(tmp_path / "warm.csv")
    with pytest.raises(InputError, match=message):
        modelled(tmp_path, **scenario)


def test_the_canesm2_run_goes_through(tmp_path, shared):
    run = str(shared / "providers" / "CanESM2_1950-2100.nc")
    scenarios = [{"name": "mid", "file": run, "period": [2041, 2070]}, {"name": "late", "file": run, "historical": run}]
    results = study(tmp_path, 15, scenarios=scenarios, latitude=49.1, longitude=-123.1)
    assert results["years"].values.tolist() == [15, 30, 30]
    assert (results["capacity_lower"] >= results["saturated_capacity"]).all()
    assert (np.diff(results["annual_evaporation"]) > 0).all()
    assert (results["annual_precipitation"] / results["annual_precipitation"][0]).values == pytest.approx(1, abs=0.2)
    assert {"evaporation_from_one_temperature", "period_assumed"} <= flag_names(results)


def test_the_two_year_nex_gddp_pair_goes_through_with_flags(tmp_path, shared):
    past, future = sorted(map(str, (shared / "providers").glob("nasa_nex-gddp*.nc")))
    results = study(tmp_path, scenarios=[{"name": "rcp85", "file": future, "historical": past}])
    assert results["years"].values.tolist() == [4, 2]
    assert (results["capacity_lower"] >= results["saturated_capacity"]).all()
    assert np.isfinite(results["capacity_upper"]).all()
    assert {"short_model_run", "short_record", "periods_differ", "return_period_beyond_record"} <= flag_names(results)


def test_a_measured_water_table_follows_a_model_by_season(tmp_path):
    days = pd.date_range("1980-01-01", "1983-12-31")
    pd.DataFrame({"date": days, "depth_m": 2 + days.month / 10}).to_csv(tmp_path / "levels.csv", index=False)
    scenario = {"name": "s", "file": write(tmp_path, "run.csv", showers(2080, 2, 1)), "historical": "weather.csv"}
    site = load_site(site_file(tmp_path, groundwater={"file": "levels.csv"}, hydrology=STILL, scenarios=[scenario]))
    inputs = cases(site)[1].own
    assert inputs.water_table["2081-07-09"] == pytest.approx(2.7)
    assert {"water_table_by_season", "weather_not_felt"} <= {flag.code for flag in inputs.flags}


def test_a_model_with_the_same_drizzle_on_every_dry_day_loses_no_rain():
    drizzle = 1.3 * RECORD + 1.0
    assert map_amounts(RECORD, drizzle, 1.2 * drizzle).values.mean() == pytest.approx(1.2 * RECORD.mean(), rel=0.02)
