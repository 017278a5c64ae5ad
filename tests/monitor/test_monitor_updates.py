"""Any sequence of updates equals one run of the whole record."""

import json

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from support import LOAM, PAD
from watched import Watched, weather

from capacity._bearing.limit import mechanisms
from pipeline import InputError, load_site, simulate
from pipeline._monitor import flow

pytestmark = pytest.mark.slow

RAIN = "precipitation_mm"
WEATHER = weather(800)
SEASON = -np.cos(2 * np.pi * np.arange(800) / 365)
COLD = WEATHER.assign(tmin_c=(9 * SEASON).round(1), tmax_c=(6 + 10 * SEASON).round(1))
LEAK = {"run_on": {"rate": "3 mm/day", "start": "2021-02-01"}, "ponding": 0.01}


@pytest.mark.parametrize(
    ("table", "sections"),
    [
        (WEATHER, {}),
        (WEATHER, {"groundwater": "free_drainage", "hydrology": {"initial": {"suction": 20}, "surface": LEAK}}),
        (COLD.drop(columns="evaporation_mm"), {"latitude": 52, "hydrology": {"surface": "trees"}}),
        (WEATHER, {"hydrology": {"mode": "steady"}}),
        (WEATHER, {"hydrology": {"mode": "hydrostatic"}}),
    ],
    ids=["bare", "leak", "snow and leaves", "steady", "hydrostatic"],
)
def test_a_growing_record(tmp_path, table, sections):
    site = Watched(tmp_path, **sections)
    for days in (40, 364, 367, 400, 401, 800):
        site.update(table[:days])
        run = site.assert_equals_one_run()
        assert site.results.attrs == run.attrs
    assert (run["snow"].max() > 1) == ("tmin_c" in table)


def test_what_accumulates_equals_one_run_and_so_does_its_forecast(tmp_path):
    moving = LOAM | {"collapse_potential": "4 %", "shrink_swell_index": "2 %"}
    leak = {"cover": "grass", "run_on": {"rate": "20 mm/day", "start": "2021-02-05"}}
    footings = [PAD | {"pressure": 50}, PAD | {"name": "F2", "depth": 1.0, "pressure": 50}]
    design = {"allowable_differential_settlement": "10 mm"}
    site = Watched(tmp_path, soil=[moving], hydrology={"surface": leak}, footings=footings, design=design)
    site.change(monitor={"forecast": "ahead.csv"})
    for days in (200, 400):
        WEATHER[days : days + 7].to_csv(tmp_path / "ahead.csv", index=False)
        site.update(WEATHER[:days])
        total = site.assert_equals_one_run()["total_settlement"].values[:, 0]
        assert site.footing.model[1].check.value.tolist() == total.tolist()
    _, ahead, apart = (each.check.value.tolist() for each in site.footing.ahead)
    site.update(WEATHER[:407])
    run = site.assert_equals_one_run()
    assert ahead == run["total_settlement"].values[400:, 0].tolist() and ahead[-1] > total[-1] + 1
    assert apart == pytest.approx(run["differential_settlement"].values[400:], rel=1e-12)


def test_hourly_rows(tmp_path):
    hours = pd.date_range("2020-01-01", periods=24 * 20, freq="h")
    table = WEATHER.loc[np.arange(len(hours)) // 24].reset_index(drop=True).assign(date=hours)
    table[[RAIN, "evaporation_mm"]] = (table[[RAIN, "evaporation_mm"]] / 24).round(3)
    site = Watched(tmp_path, hydrology={"initial": "hydrostatic"})
    site.update(table[:1])  # which shows no step, and is taken for a day
    site.update(table[:301])
    assert site.update(table[250:]).solved == len(table) - 301
    site.assert_equals_one_run(table)
    with pytest.raises(InputError, match="do not continue the stored history"):
        site.update(WEATHER[:30])


def test_only_what_is_new_is_solved(tmp_path, monkeypatch):
    site = Watched(tmp_path)
    site.update(WEATHER[:700])
    rows, solve = [], flow.advance
    monkeypatch.setattr(flow, "advance", lambda *given: rows.append(len(given[1])) or solve(*given))
    monkeypatch.setattr(flow, "starting_state", None)
    site.update(WEATHER[:701])
    site.update()
    assert rows == [1]
    assert "Nothing was new" in site.said


@pytest.mark.parametrize(("row", "most"), [(797, 10), (700, 107), (400, 435), (100, 800)])
def test_a_revision_goes_back_to_a_checkpoint(tmp_path, row, most):
    site, revised = Watched(tmp_path), WEATHER.copy()
    revised.loc[row, RAIN] += 30
    site.update(WEATHER)
    assert 800 - row <= site.update(revised).solved <= most
    assert f"revised from {revised['date'][row]}" in site.said
    site.assert_equals_one_run()


def test_a_gap_whose_fill_moves_and_is_then_replaced(tmp_path):
    site, holed = Watched(tmp_path), WEATHER.copy()
    holed.loc[495:497, RAIN] = np.nan
    fills = []
    for table in (holed[:497], holed[:500], holed[:520], WEATHER[:521]):
        site.update(table)
        fills.append(site.assert_equals_one_run()["precipitation"].values[495:496].sum())
    assert len(set(fills[1:])) == 3
    assert not site.results["weather_filled"].any()


def test_a_whole_file_can_withdraw_a_value(tmp_path):
    site, holed = Watched(tmp_path), WEATHER[:400].copy()
    holed.loc[390, RAIN] = np.nan
    site.update(WEATHER[:400])
    site.update(holed)
    assert site.assert_equals_one_run()["weather_filled"][390]


def test_earlier_years_are_added(tmp_path):
    site = Watched(tmp_path)
    site.update(WEATHER[300:700])
    site.update(WEATHER[:400])
    site.assert_equals_one_run(WEATHER[:700])


def test_the_water_table_gains_readings_and_its_file_rolls(tmp_path):
    site = Watched(tmp_path, groundwater={"file": "levels.csv"})
    levels = pd.DataFrame({"date": WEATHER["date"][::50], "depth_m": (3 + SEASON[::50] / 2).round(2)})
    for days, rows in ((430, slice(9)), (470, slice(10)), (600, slice(8, 12))):
        levels[rows].to_csv(tmp_path / "levels.csv", index=False)
        site.update(WEATHER[:days])
        levels[: rows.stop].to_csv(tmp_path / "levels.csv", index=False)
        site.assert_equals_one_run()


def test_a_file_of_the_latest_weeks_adds_to_the_history(tmp_path):
    site, final = Watched(tmp_path), WEATHER[:460].copy()
    site.update(WEATHER[:400])
    site.update(WEATHER[380:420])
    final.loc[415, RAIN] = 40
    site.update(final[410:440])
    site.update(final[440:441])
    latest = final[430:].copy()
    latest.loc[435, RAIN] = np.nan
    site.update(latest)
    assert "earlier updates" in site.results.attrs["weather_notes"]
    site.assert_equals_one_run(final)
    with pytest.raises(InputError, match="missing for 40 days"):
        site.update(WEATHER[500:530])


@pytest.mark.parametrize(("heading", "keys"), [(RAIN, {"cumulative": True}), ("precipitation_cumulative_mm", {})])
def test_a_rolling_file_of_running_totals(tmp_path, heading, keys):
    site = Watched(tmp_path, climate={"file": "weather.csv"} | keys, hydrology={"mode": "hydrostatic"})
    totals = WEATHER[:40].assign(**{RAIN: 0.5 * np.arange(1, 41)}).rename(columns={RAIN: heading})
    site.update(totals[:30])
    site.update(totals[20:])
    assert site.results["precipitation"].values == pytest.approx(np.full(40, 0.5))


def test_a_pan_stays_a_pan_when_the_latest_file_has_none_of_its_values(tmp_path):
    site = Watched(tmp_path, hydrology={"mode": "hydrostatic"})
    table = WEATHER[:33].drop(columns="evaporation_mm").assign(pan_evaporation_mm=[2.0] * 30 + [np.nan] * 3)
    site.update(table[:30])
    site.update(table[30:])
    assert site.results["potential_evaporation"].values == pytest.approx(np.full(33, 0.7 * 2))


def hours(**columns):
    return pd.DataFrame({"date": pd.date_range("2020-01-01 01:00", periods=30, freq="h")} | columns)


def test_a_file_of_one_hour_does_not_move_the_history(tmp_path):
    site = Watched(tmp_path, climate={"file": "weather.csv", "stamps": "end"}, hydrology={"mode": "hydrostatic"})
    table = hours(precipitation_mm=[0.0, 1.5] * 15, evaporation_mm=0.1)
    site.update(table[:29])
    site.update(table[29:])
    site.assert_equals_one_run(table)


def test_one_row_of_a_rate_is_not_taken_for_a_day_s(tmp_path):
    climate = {"file": "weather.csv", "units": {"precipitation": "mm/h"}}
    site = Watched(tmp_path, climate=climate, hydrology={"mode": "hydrostatic"})
    table = hours(precipitation=[0.0, 1.5] * 15, evaporation_mm=0.1)
    site.update(table[:29])
    with pytest.raises(InputError, match="two rows"):
        site.update(table[29:])
    site.update(table[28:])
    site.assert_equals_one_run(table)


def test_a_file_cut_at_any_byte_neither_shortens_nor_changes_the_history(tmp_path):
    site = Watched(tmp_path, hydrology={"mode": "hydrostatic"})
    table = WEATHER[:30].assign(evaporation_mm=[1.25, 2.5] * 15)
    site.update(table)
    good, text, read = site.results, (tmp_path / "weather.csv").read_text(), 0
    for size in [0, 10, *range(30, 80, 3), *range(len(text) - 40, len(text) + 1)]:
        (tmp_path / "weather.csv").write_text(text[:size])
        try:
            site.update()
        except InputError:
            continue
        read += 1
        xr.testing.assert_equal(site.results, good)
    assert read > 30


def test_a_new_row_with_no_line_end_counts_until_it_is_finished(tmp_path):
    site = Watched(tmp_path, hydrology={"mode": "hydrostatic"})
    site.update(WEATHER[:30].assign(evaporation_mm=[1.25, 2.5] * 15))
    text = (tmp_path / "weather.csv").read_text()
    for ending in ("1.2", "1.27"):
        (tmp_path / "weather.csv").write_text(f"{text}2020-01-31,4.0,{ending}")
        site.update()
        assert site.results["potential_evaporation"][-1] == float(ending)


def test_a_changed_site_is_recomputed_and_keeps_its_history(tmp_path):
    site = Watched(tmp_path)
    site.update(WEATHER[:400])
    site.file.write_text("# a remark\n" + site.file.read_text())
    assert site.update(WEATHER[380:410]).solved == 10
    site.change(soil=[LOAM | {"conductivity": "0.05 m/day"}], footings=[PAD, PAD | {"name": "F2", "width": 2}])
    assert site.update().solved == 410
    assert "The site file has changed, so the whole record is recomputed" in site.said
    site.assert_equals_one_run(WEATHER[:410])


def test_another_source_replaces_the_history_only_if_it_covers_it(tmp_path):
    site = Watched(tmp_path, latitude=52)
    site.update(COLD[:100])
    site.change(latitude=53)
    site.update(WEATHER[:100])
    site.assert_equals_one_run()
    site.change(latitude=54)
    site.update(WEATHER[90:110])
    assert "settings have changed. What earlier updates read is kept for 90 rows" in site.said


def test_another_release_recomputes_and_loses_nothing(tmp_path, monkeypatch):
    site = Watched(tmp_path, monitor={"warning": 50, "alarm": 1})
    site.update(WEATHER[:400])
    before = site.levels()
    monkeypatch.setattr(flow, "solver_release", lambda: "the next")
    assert site.update(WEATHER[390:401]).solved == 401
    assert "libraries has changed" in json.loads((site.state / "monitor.json").read_text())["events"][0][1]
    assert site.levels() == before == [("2020-01-01", "warning")]
    site.assert_equals_one_run(WEATHER[:401])


def test_mechanisms_are_kept_and_updates_stay_within_two_per_cent_of_one_run(tmp_path, monkeypatch):
    site = Watched(tmp_path, soil=[LOAM | {"bottom": 1}, LOAM | {"cohesion": 1}], capacity={"methods": ["mesa"]})
    for days in (100, 250, 400):
        site.update(WEATHER[:days])
    run = simulate(load_site(site.file))
    xr.testing.assert_equal(site.results["suction"], run["suction"])
    assert site.results["profile_capacity"].values == pytest.approx(run["profile_capacity"].values, rel=0.02)

    seeds, search = [], mechanisms.search
    monkeypatch.setattr(mechanisms, "search", lambda *given: seeds.append(len(given[2])) or search(*given))
    before = site.results["profile_capacity"].values
    site.update(WEATHER[:401])
    assert any(seeds) and (site.results["profile_capacity"].values[:400] <= before * (1 + 1e-6)).all()
    (site.state / "mechanisms.npz").write_text("damaged")
    assert not site.update().remarks.problems
