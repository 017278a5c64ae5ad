"""Sensors: their files, their own warnings, and the level that they give a footing."""

import shutil

import numpy as np
import pandas as pd
import pytest
from support import LOAM
from watched import Watched, logged, weather

from pipeline import load_site, simulate

pytestmark = pytest.mark.slow

WEATHER = weather(640)
TILL = LOAM | {
    "retention": {"model": "van_genuchten", "theta_r": 0.05, "theta_s": 0.36, "alpha": "0.3 1/m", "n": 1.35},
    "conductivity": "1e-6 m/s",
}
GROUND = {"soil": [TILL], "hydrology": {"surface": "grass"}}
SENSOR = {"file": "logger.csv", "depth": 1.0}


def ground(folder, **surface):
    site = Watched(folder, soil=[TILL], hydrology={"surface": {"cover": "grass"} | surface})
    WEATHER.to_csv(folder / "weather.csv", index=False)
    return simulate(load_site(site.file))


@pytest.fixture(scope="module")
def dry(tmp_path_factory):
    return ground(tmp_path_factory.mktemp("dry"))


@pytest.fixture(scope="module")
def burst(tmp_path_factory):
    return ground(tmp_path_factory.mktemp("burst"), run_on={"rate": "80 mm/day", "start": "2021-06-01"})


@pytest.fixture(scope="module")
def sound(dry):
    return dry["suction"].interp(depth=1.0).to_series()


@pytest.fixture(scope="module")
def leaking(tmp_path_factory):
    leak = {"rate": "30 mm/day", "start": "2021-05-01", "end": "2021-06-30"}
    return ground(tmp_path_factory.mktemp("leaking"), run_on=leak)["suction"].interp(depth=1.0).to_series()


def measure(site, readings, heading="suction_kpa"):
    readings.rename(heading).rename_axis("date").to_csv(site.folder / "logger.csv")


@pytest.mark.parametrize(
    ("heading", "factor", "keys"),
    [
        ("Suction (kPa)", 1, {}),
        ("tension_hPa", 10, {}),
        ("pressure_head_cm", -100 / 9.81, {}),
        ("suction_kpa_1.0m", 1, {}),
        ("T1", -10, {"unit": "-1 hPa", "column": "T1"}),
    ],
)
def test_the_units(tmp_path, heading, factor, keys):
    # At rest, 3 m above the water table.
    site = Watched(tmp_path, hydrology={"mode": "hydrostatic"}, monitor={"tensiometers": SENSOR | keys})
    measure(site, pd.Series([23.43, 27.43] * 5, pd.date_range("2020-01-01", periods=10)) * factor, heading)
    site.update(WEATHER[:10])
    days = site.steps["compare"][0].days
    assert list(days["modelled"] - days["measured"]) == pytest.approx([6, 2] * 5)


@pytest.mark.parametrize(("heading", "factor", "said"), [("T1", 1, "unit is not clear"), ("suction_kpa", -1, "sign")])
def test_a_doubtful_file_is_told_and_stops_nothing(tmp_path, heading, factor, said):
    site = Watched(tmp_path, hydrology={"mode": "hydrostatic"}, monitor={"tensiometers": SENSOR})
    measure(site, pd.Series(30.0 * factor, pd.date_range("2020-01-01", periods=10)), heading)
    assert said in str(site.update(WEATHER[:10]).remarks.problems[0])
    assert site.results.sizes["time"] == 10


def test_a_depth_below_the_column_is_told_and_is_not_kept(tmp_path):
    site = Watched(tmp_path, hydrology={"mode": "hydrostatic"}, sensors={"file": "logger.csv"})
    for depth, problems in ((50, 1), (0.5, 0)):
        (tmp_path / "logger.csv").write_text(f"date,depth_m,suction_kpa\n2020-01-02,{depth},30\n")
        assert len(site.update(WEATHER[:3]).remarks.problems) == problems


def test_hourly_readings_with_spikes_on_hourly_weather(tmp_path):
    hours = pd.date_range("2020-01-01", periods=24 * 8, freq="h")
    site = Watched(tmp_path, hydrology={"mode": "hydrostatic"}, sensors=SENSOR)
    steps = np.arange(len(hours))
    measure(site, pd.Series(np.where(steps % 5 == 0, 0, np.where(steps < 96, 29, 6) + steps / 1000), hours))
    site.update(pd.DataFrame({"date": hours, "precipitation_mm": [0, 0.1] * 96, "evaporation_mm": 0.1}))
    lower = site.footing.present[0].check.value < site.footing.model[0].check.value
    assert list(lower) == list(hours >= "2020-01-07")


@pytest.mark.parametrize("ratio", [0.45, 1, 2])
def test_a_biased_and_noisy_instrument_raises_nothing(tmp_path, sound, ratio):
    site = Watched(tmp_path, monitor={"tensiometers": SENSOR}, **GROUND)
    measure(site, (ratio * sound + np.random.default_rng(0).normal(0, 2, len(sound))).clip(upper=80))
    site.update(WEATHER)
    assert site.levels("leak") == []


@pytest.mark.parametrize("every", [1, 7])
def test_a_leak_is_told_once_and_so_is_its_end(tmp_path, leaking, every):
    site = Watched(tmp_path, monitor={"tensiometers": SENSOR}, **GROUND)
    for start, stop in ((0, 480), (460, 520), (500, 530), (520, 640)):
        measure(site, leaking[::every][WEATHER["date"][start] : WEATHER["date"][stop - 1]])
        site.update(WEATHER[:stop])
    began, ended = logged(site.state, "leak")
    assert (began["footing"], began["level"], began["tensiometer"], ended["level"]) == (None, "warning", "1 m", "ok")
    assert "2021-05-14" <= began["time"] < "2021-06-01" and ended["time"] > "2021-07-14"


def test_an_instrument_that_stops_is_stale(tmp_path, sound):
    site = Watched(tmp_path, monitor={"tensiometers": SENSOR}, **GROUND)
    measure(site, sound[:20])
    site.update(WEATHER[:60])
    assert [line["tensiometer"] for line in logged(site.state, "stale")] == ["1 m"]


@pytest.fixture
def sensed(tmp_path, dry, burst):
    """A site whose limits lie between the weather's worst day and the burst pipe's. `crossing` is the true alarm."""
    worst, wet = (each["governing_factor_of_safety"][:, 0].to_series() for each in (dry, burst))
    alarm = float(worst.min() + wet.min()) / 2
    limits = {"warning": 1.01 * alarm, "alarm": alarm, "settlement_warning": "0.1 m", "stale_after": 36500}
    site = Watched(tmp_path, monitor=limits, sensors={"file": "logger.csv"}, **GROUND)
    site.crossing = (wet < alarm).idxmax()

    def go(table, days=530, heading="suction_kpa"):
        table.stack().rename(heading).rename_axis(["date", "depth_m"]).to_csv(tmp_path / "logger.csv")
        site.update(WEATHER[:days])
        return [(pd.Timestamp(time) - site.crossing).days for time, level in site.levels() if level == "alarm"]

    site.go = go
    return site


def readings(results, depths=(0.5, 1.0, 1.5), noise=1.0, name="suction"):
    table = results[name].interp(depth=list(depths)).to_pandas()[:530]
    return table + np.random.default_rng(0).normal(0, noise, table.shape)


@pytest.mark.parametrize(
    ("depths", "noise", "name", "keys"),
    [
        ((0.5, 1.0, 1.5), 1.0, "suction", {"limit": 80}),
        ((0.5, 1.0, 1.5), 0.0, "suction", {}),
        ((1.0,), 1.0, "suction", {}),
        ((0.5, 1.0), 1.0, "suction", {"floor": 10}),
        ((0.5, 1.0), 0.003, "water_content", {}),
    ],
)
def test_a_burst_pipe_raises_the_alarm_within_three_days(sensed, burst, depths, noise, name, keys):
    sensed.change(sensors={"file": "logger.csv"} | keys)
    table = readings(burst, depths, noise, name).clip(keys.get("floor"), keys.get("limit"))
    (delay,) = sensed.go(table, heading=name.replace("suction", "suction_kpa"))
    assert -1 <= delay <= 3 and sensed.levels()[-1][1] == "alarm"
    assert "by the sensors" in logged(sensed.state, "footing")[-1]["message"]
    sensed.assert_equals_one_run()


FAULTS = {
    "noise": lambda column: column + np.random.default_rng(1).normal(0, 4, len(column)),
    "spikes": lambda column: column.mask(np.arange(len(column)) % 19 < 2, 0),
    "dies in summer": lambda column: column.mask(column.index >= "2020-07-01", 0),
    "dies in winter, with noise": lambda column: column.mask(column.index >= "2020-02-10", column % 0.6),
    "sticks": lambda column: column.mask(column.index >= "2020-02-10", 12),
    "stops": lambda column: column[:50],
}


@pytest.mark.parametrize("fault", FAULTS)
def test_one_faulty_sensor_moves_no_footing(sensed, dry, fault):
    table = readings(dry)
    table[1.0] = FAULTS[fault](table[1.0])
    sensed.go(table)
    assert sensed.levels() == []
    assert any("It has failed" in line["message"] for line in logged(sensed.state)) == fault.startswith("dies")


def test_a_lone_sensor_that_dies_moves_no_footing(sensed, dry):
    sensed.go(readings(dry, [1.0]).apply(FAULTS["dies in summer"]))
    assert sensed.levels() == [] and sensed.levels("leak") == [("2020-07-03", "warning")]


def test_dry_readings_and_those_at_the_ceiling_change_nothing(sensed, dry):
    sensed.change(sensors={"file": "logger.csv", "limit": 40})
    sensed.go((3 * readings(dry, noise=0) + 5).clip(upper=40))
    assert dry["suction"].interp(depth=0.5).max() > 60
    for model, present in zip(sensed.footing.model, sensed.footing.present, strict=True):
        assert present.check.value.tolist() == model.check.value.tolist()


def test_readings_ahead_of_the_weather_or_behind_it_give_the_same_line(sensed, burst):
    table, day = readings(burst), WEATHER["date"].tolist().index("2021-06-01")
    sensed.go(table[:day], day)
    shutil.copytree(sensed.state, sensed.folder / "before")
    table.stack().rename("suction_kpa").rename_axis(["date", "depth_m"]).to_csv(sensed.folder / "logger.csv")
    sensed.update(now=table.index[-1])
    early = sensed.levels()
    assert sensed.go(table) in ([0], [1], [2], [3]) and sensed.levels() == early

    sensed.state = sensed.folder / "before"
    assert sensed.go(table[:day]) == []
    sensed.go(table)
    assert sensed.levels()[-1] == early[-1]


def test_an_alarm_stands_when_the_logger_drowns(sensed, burst):
    sensed.go(readings(burst)[:"2021-06-08"], days=600)
    assert sensed.levels()[-1][1] == "alarm"


def test_a_pore_pressure_is_standing_water(tmp_path):
    # A piezometer at 2 m shows water standing at 0.5 m, where the site file has it at 4 m.
    site = Watched(tmp_path, hydrology={"mode": "hydrostatic"}, sensors=SENSOR | {"depth": 2.0})
    measure(site, pd.Series([-14.7, -14.8] * 4, pd.date_range("2020-01-01", periods=8)))
    site.update(WEATHER[:8])
    found = site.footing.sensed[0].check.value[-1]
    site.change(groundwater={"depth": 0.5})
    assert found == pytest.approx(float(simulate(load_site(site.file))["governing_factor_of_safety"][-1, 0]), rel=0.02)
