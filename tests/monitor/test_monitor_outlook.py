"""Several grounds, checks that the monitor has never heard of, and go or no-go for the days ahead."""

from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from browser import look_at
from support import LOAM, PAD
from watched import Watched, logged, weather

from capacity._verdict import checks
from capacity.internal import Check
from pipeline import InputError
from pipeline._monitor.report import headline, update_lines
from pipeline._run import job

pytestmark = pytest.mark.slow

WEATHER, RAIN = weather(220), "precipitation_mm"
AT_REST = {"hydrology": {"mode": "hydrostatic"}}
LIGHT = PAD | {"pressure": 60}


@pytest.fixture(autouse=True)
def no_report(monkeypatch):
    monkeypatch.setattr(job, "run_report", lambda *_: "")


def test_each_ground_is_continued_as_a_site_of_its_own_would_be(tmp_path):
    for hole, depth in (("one", 1.0), ("two", 2.5)):
        (tmp_path / hole).mkdir()
        for name in ("levels.csv", "whole.csv"):
            (tmp_path / hole / name).write_text(f"date,depth_m\n2020-01-01,{depth}\n2020-06-01,{depth}\n")
    grounds = {
        "BH1": {"groundwater": {"file": "one/levels.csv"}},
        "BH2": {"groundwater": {"file": "two/levels.csv"}, "soil": [LOAM | {"cohesion": 2}]},
        "same": {},
    }
    footings = [PAD | {"name": name, "ground": name} for name in grounds]
    site = Watched(tmp_path, grounds=grounds, footings=footings, hydrology={"initial": "hydrostatic"})
    site.update(WEATHER[:30])
    (tmp_path / "one" / "levels.csv").write_text("date,depth_m\n2020-06-01,1.0\n")  # the history has the rest
    assert site.update(WEATHER[:33]).solved == 3
    for name, ground in grounds.items():
        water = {"BH1": {"file": "../one/whole.csv"}, "BH2": {"file": "../two/whole.csv"}, "same": {"depth": 4}}[name]
        alone = Watched(
            tmp_path / f"only {name}", hydrology={"initial": "hydrostatic"}, **ground | {"groundwater": water}
        )
        alone.update(WEATHER[:33])
        found = site.results["governing_factor_of_safety"].sel(footing=name)
        assert found.values == pytest.approx(alone.results["governing_factor_of_safety"].values[:, 0], rel=1e-9)


@pytest.fixture
def leaking(tmp_path):
    """Two equal grounds, and in the second a piezometer that shows water at the surface from the sixth day."""
    footings = [LIGHT | {"name": "A", "ground": "BH1"}, LIGHT | {"name": "B", "ground": ["BH1", "BH2"]}]
    sensors = [{"file": "logger.csv", "depth": 2.0, "ground": "BH2"}]
    site = Watched(tmp_path, grounds={"BH1": {}, "BH2": {}}, footings=footings, sensors=sensors, **AT_REST)
    readings = pd.Series([19.6, 19.7] * 2 + [5, -19.5, -19.6, -19.5, -19.6, -19.5], WEATHER["date"][:10])
    readings.rename("suction_kpa").to_csv(tmp_path / "logger.csv")
    site.change(monitor={"warning": 3.0, "alarm": 1.5})
    return site


def test_a_sensor_speaks_for_its_own_ground_alone(leaking):
    outcome = leaking.update(WEATHER[:10])
    (line,) = logged(leaking.state, "footing")
    assert (line["footing"], line["level"]) == ("B", "warning") and "on BH2" in line["message"]
    assert [each.name for each in outcome.status.sensors] == ["BH2, 2 m"]


def test_a_sensor_that_can_move_no_footing_is_told_and_an_unknown_ground_refused(leaking):
    sensor = leaking.sections["sensors"][0]
    leaking.change(sensors=[sensor | {"ground": "site"}])
    outcome = leaking.update(WEATHER[:10])
    assert "No footing stands on the ground of 2 m" in "\n".join(update_lines(outcome.status, [], leaking.state))
    (leaking.folder / "logger.csv").write_text("date,suction_kpa\n2020-01-10,-19.5\n")
    leaking.change(sensors=[sensor])
    assert len(leaking.update().status.sensors[0].days) == 10  # its history follows it
    leaking.change(sensors=[sensor | {"ground": "BH3"}])
    with pytest.raises(InputError, match=r"sensors\.0\.ground.*`BH3` is not a ground"):
        leaking.update()


def test_ground_that_the_sensors_show_wet_is_no_go_in_dry_weather(leaking):
    leaking.change(monitor=leaking.sections["monitor"] | {"forecast": "ahead.csv"})
    WEATHER[10:13].assign(**{RAIN: 0}).to_csv(leaking.folder / "ahead.csv", index=False)
    outlook = leaking.update(WEATHER[:10]).status.outlook
    assert outlook.groupby("footing")["go"].agg(list).to_dict() == {"A": [True] * 3, "B": [False] * 3}


def test_new_checks_are_watched_and_shown_in_their_own_units(tmp_path, monkeypatch):
    def lean(behaviour, criteria):
        rows = len(behaviour.record.counted)
        yield Check("lean", np.linspace(0.1, 0.6, rows), 0.5, "°", behaviour.record.counted)

    def gap(footings, criteria):
        counted = footings[0].weakest.record.counted
        check = Check("clear_gap", np.full(len(counted), 0.3048), 0.6096, "m", counted, at_least=True, gives_way=1.2)
        yield footings[1].name, check.caused_by(other=footings[0].name)

    monkeypatch.setattr(checks, "CHECKS", (*checks.CHECKS, lean))
    monkeypatch.setattr(checks, "GROUP_CHECKS", (gap,))
    site = Watched(tmp_path, footings=[LIGHT, LIGHT | {"name": "2 m pad"}], units="us", **AT_REST)
    site.change(monitor={"forecast": "ahead.csv"})
    WEATHER[6:9].to_csv(tmp_path / "ahead.csv", index=False)
    outcome = site.update(WEATHER[:6], pages=True)
    messages = [line["message"] for line in logged(site.state)]
    assert (
        "lean 0.600° (over 0.5°)" in messages[0] and "clear gap 0.304 m (under 0.508 m; worst beside F1)" in messages[1]
    )
    assert logged(site.state)[1]["checks"]["clear_gap"] == "alarm"
    terminal = "\n".join(update_lines(outcome.status, outcome.logged, site.state))
    for text in (terminal, look_at(site.state / "status.html").text):
        for words in (
            "max 0.5°",
            "min 2 ft",
            "2 m pad on 2020-01-06",
            "clear gap 1.000 ft (under 1.67 ft; worst beside F1)",
        ):
            assert words in text


def test_the_outlook_gives_each_day_as_a_run_would_and_goes_with_its_forecast(tmp_path):
    storm = WEATHER[:207].assign(**{RAIN: np.r_[WEATHER[RAIN][:200], 0, 0, [120] * 5]})
    footings = [PAD | {"name": "=Süd"}, PAD | {"name": "light", "pressure": 30}]
    site = Watched(tmp_path, footings=footings, hydrology={"initial": "hydrostatic"}, design={"months": [1]})
    site.update(storm)
    safety = site.results["governing_factor_of_safety"].values[200:]
    warning = float(safety[2, 0] + safety[3, 0]) / 2
    assert safety[3, 0] < warning < safety[:, 1].min()

    site = Watched(tmp_path / "ahead", **site.sections, monitor={"warning": warning, "forecast": "ahead.csv"})
    storm[200:].to_csv(site.folder / "ahead.csv", index=False)
    outcome = site.update(storm[:200], pages=True)
    outlook = pd.read_csv(site.state / "outlook.csv")
    assert list(outlook) == ["date", "footing", "factor_of_safety", "go"]
    assert list(outlook["date"][::2]) == list(storm["date"][200:]) and list(outlook["footing"][:2]) == [
        "'=Süd",
        "light",
    ]
    assert outlook["factor_of_safety"].to_numpy() == pytest.approx(safety.ravel() - 0.005, abs=0.005)
    # July is not one of the design's months, and yet whoever asks is going to load the footing.
    assert list(outlook["go"]) == ["yes"] * 6 + ["no", "yes"] * 4
    assert headline(outcome.ledger).startswith(f"No-go on {storm['date'][203]} for =Süd.")

    # Two days on, the gauge's file is late. The days that are past are left out.
    assert site.update(now="2020-07-21 18:00").status.outlook["date"].min() == date(2020, 7, 21)
    (site.folder / "ahead.csv").unlink()
    assert "No-go" not in headline(site.update(pages=True).ledger) and not (site.state / "outlook.csv").exists()


@pytest.mark.parametrize("name", ["weather.csv", "levels.csv"])
def test_an_input_that_excel_holds_does_not_silence_the_sensors(leaking, hook, monkeypatch, name):
    (leaking.folder / "levels.csv").write_text("date,depth_m\n2020-01-01,4\n2020-01-10,4\n")
    leaking.change(groundwater={"file": "levels.csv"})
    logger, opened = leaking.folder / "logger.csv", Path.open
    readings = logger.read_text()
    logger.write_text("".join(readings.splitlines(keepends=True)[:5]))
    leaking.update(WEATHER[:10])
    logger.write_text(readings)

    def held(path, *arguments, **keys):
        if path.name == name:
            raise PermissionError(13, "Permission denied", str(path))
        return opened(path, *arguments, **keys)

    monkeypatch.setattr(Path, "open", held)
    outcome = leaking.update()
    assert [name in str(problem) for problem in outcome.remarks.problems] == [True] and "revised" not in leaking.said
    assert hook.received[-1]["message"].startswith("WARNING: B on")
