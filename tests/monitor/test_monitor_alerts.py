"""What is logged, and what is sent."""

import logging

import numpy as np
import pandas as pd
import pytest
from services import mailbox
from support import LOAM, PAD
from watched import STEERED, Watched, logged, weather

from capacity.internal import Behaviour, Check
from pipeline import InputError, load_site, simulate
from pipeline._monitor import alerts, flow
from pipeline._monitor.levels import Gauge

pytestmark = pytest.mark.slow

WEATHER = weather(500)
RAIN = "precipitation_mm"
OK, WARNING, ALARM = 3.5, 0.7, 0.0  # depths of the water table


@pytest.fixture
def steered(tmp_path):
    """`go(depths)` updates a site whose limits lie between its factors of safety at the three depths above."""
    site = Watched(tmp_path, **STEERED)

    def put(depths):
        pd.DataFrame({"date": WEATHER["date"][: len(depths)], "depth_m": depths}).to_csv(
            tmp_path / "levels.csv", index=False
        )
        return WEATHER[: len(depths)]

    put([OK, WARNING, ALARM])
    high, middle, low = simulate(load_site(site.file))["governing_factor_of_safety"].values.ravel()
    site.change(monitor={"warning": float(high + middle) / 2, "alarm": float(middle + low) / 2, "dead_band": 0.01})
    site.go = lambda depths, **options: site.update(put(depths), **options)
    return site


def test_the_dead_band():
    def levels(unit, values, limits, before=0):
        check = Check("", np.array(values), limits[0], unit, np.ones(len(values), bool), at_least=not unit)
        return Gauge(check, max(limits) / min(limits), 0.05).levels(before).tolist()

    safety = [3.2, 3.0, 2.99, 3.01, 2.99, 3.14, 3.16, 3.05, 1.9, 2.09, 2.11, 1.99, 3.5, np.nan]
    assert levels("", safety, (3, 2)) == [0, 0, 1, 1, 1, 1, 0, 0, 2, 2, 1, 2, 0, 2]
    assert levels("mm", [25, 25.1, 24, 23.7, 24.9, 41, 38.1, 37.9, np.inf], (25, 40)) == [0, 1, 1, 0, 0, 2, 2, 1, 2]
    assert levels("", [2.05, 3.1], (3, 2), before=2) == [2, 1]


def test_every_check_is_watched_and_its_limits_default_to_the_design_s(tmp_path):
    pushed = {"name": "F1", "shape": "square", "width": 1, "depth": 0.5, "permanent_load": 40}
    design = {"factor_of_safety": 4.5, "allowable_settlement": "20 mm", "approaches": ["DA2"]}
    site = Watched(
        tmp_path, hydrology={"mode": "hydrostatic"}, design=design, footings=[pushed | {"horizontal_variable_load": 14}]
    )
    site.update(WEATHER[:3])
    limits = {each.label: (each.threshold(1), each.threshold(2)) for each in site.footing.model}
    assert limits == {"bearing": (4.5, 3), "settlement": (20, 30)} | dict.fromkeys(
        ("design_bearing DA2", "sliding DA2"), (1, 1.5)
    )
    # 1.5 × 14 kN, against the 0.4 × 40 kN to which undrained sliding is held
    (line,) = logged(site.state)
    assert (
        line["checks"]["sliding DA2"] == "warning" and "utilisation 1.32 for sliding in DA2 (over 1;" in line["message"]
    )


def test_a_lasting_settlement_hides_no_later_loss_of_bearing(steered, hook):
    steered.change(monitor=steered.sections["monitor"] | {"settlement_alarm": "0.1 mm"})
    for days in (2, 3, 4):
        steered.go([OK, OK, ALARM, OK][:days])
    assert [(line["level"], line["checks"]["bearing"]) for line in logged(steered.state)] == [
        ("alarm", "ok"),
        ("alarm", "alarm"),
        ("alarm", "ok"),
    ]
    assert "The bearing is now at its alarm level" in hook.received[1]["message"]


def test_the_settlement_is_the_total_and_does_not_go_back(steered):
    steered.go([OK, ALARM, OK])
    first, wet, last = steered.results["profile_settlement"].values.ravel()
    assert first == last < wet
    steered.change(monitor={"warning": 1.1, "alarm": 1.05, "settlement_warning": f"{(first + wet) / 2} mm"})
    steered.go([OK, ALARM, OK, OK])
    assert steered.footing.model[1].check.value.tolist() == [first, wet, wet, wet]
    assert logged(steered.state)[-1]["checks"] == {"bearing": "ok", "settlement": "warning"}


def test_a_settlement_that_rests_on_an_estimate_is_watched_only_at_the_site_s_own_threshold(tmp_path):
    clay = LOAM | {"bottom": 8, "plasticity_index": 30, "undrained_strength": 60, "modulus": "18 MPa"}
    design = {"allowable_settlement": "8 mm", "factor_of_safety": 2}
    site = Watched(tmp_path, soil=[clay], hydrology={"mode": "hydrostatic"}, design=design)
    site.update(WEATHER[:3])
    assert "settlement" in [reason.code for reason in site.steps["assess"].verdict.footings["F1"].reasons]
    assert logged(site.state) == []
    site.change(monitor={"settlement_warning": "8 mm"})
    site.update()
    assert logged(site.state)[0]["checks"]["settlement"] != "ok"


def test_only_the_design_s_months_count(steered):
    steered.change(design={"months": [2]})
    steered.go([ALARM] * 62)
    assert steered.levels() == [("2020-02-01", "alarm"), ("2020-03-01", "ok")]
    assert "not loaded" in logged(steered.state)[-1]["message"]


def test_history_is_logged_and_only_the_present_level_is_sent(steered, hook):
    steered.go([OK, ALARM, ALARM, OK, WARNING, WARNING])
    assert steered.levels() == [("2020-01-02", "alarm"), ("2020-01-04", "ok"), ("2020-01-05", "warning")]
    assert list(logged(steered.state)[0])[:4] == ["time", "footing", "level", "message"]
    (sent,) = hook.received
    assert sent["title"] == "Test: warning"
    assert sent["message"].startswith("WARNING: F1 on 2020-01-06") and "\n" not in sent["message"]


def test_each_change_is_logged_and_sent_once(steered, hook):
    depths = [OK, OK, WARNING, WARNING, ALARM, OK, OK]
    for days in (2, 3, 3, 4, 7, 7):
        steered.go(depths[:days])
    assert steered.levels() == [("2020-01-03", "warning"), ("2020-01-05", "alarm"), ("2020-01-06", "ok")]
    assert [sent["title"] for sent in hook.received] == ["Test: ok", "Test: warning", "Test: alarm, now ok"]


def test_updates_log_what_one_load_would(tmp_path):
    sections = {"hydrology": {"initial": "hydrostatic"}}
    once = Watched(tmp_path / "once", **sections)
    WEATHER.to_csv(once.folder / "weather.csv", index=False)
    safety = simulate(load_site(once.file))["governing_factor_of_safety"]
    limits = {"warning": float(safety.quantile(0.3)), "alarm": float(safety.quantile(0.1)), "dead_band": 0.01}
    once.change(monitor=limits)
    once.update(WEATHER)
    often = Watched(tmp_path / "often", monitor=limits, **sections)
    for days in range(20, 501, 80):
        often.update(WEATHER[:days])
    assert logged(often.state) == logged(once.state)
    assert {level for _, level in once.levels()} == {"ok", "warning", "alarm"}


def test_a_revision_that_shows_a_missed_alarm_is_told_once(steered):
    steered.go([OK] * 6)
    for _ in range(2):
        steered.go([OK, OK, ALARM, OK, OK, OK, OK])
    steered.go([OK, OK - 0.1, ALARM, OK, OK, OK, OK])
    assert steered.levels() == [("2020-01-03", "alarm"), ("2020-01-06", "ok")]
    assert "revised" in logged(steered.state)[0]["message"]


def test_other_mechanisms_alone_take_no_alert_back(steered, monkeypatch):
    steered.go([OK, OK, ALARM])
    monkeypatch.setattr(Behaviour, "governing", property(lambda self: np.full(len(self.record.counted), 5000.0)))
    steered.go([OK, OK, ALARM])
    assert steered.levels() == [("2020-01-03", "alarm")] and steered.footing.model[0].check.value.min() == 50
    steered.go([OK, OK, ALARM, OK])
    assert steered.levels()[1:] == [("2020-01-04", "ok")]


@pytest.mark.parametrize(("capacity", "news"), [(5000.0, ["ok"]), (110.0, ["alarm"]), (None, [])])
def test_a_release_with_other_numbers_logs_the_present_level_once_and_never_the_past(
    steered, hook, monkeypatch, capacity, news
):
    depths = [OK, ALARM, OK, WARNING, WARNING]
    steered.go(depths[:4])
    before = logged(steered.state)
    for module in (flow, alerts):
        monkeypatch.setattr(module, "solver_release", lambda: "the next")
    if capacity:
        monkeypatch.setattr(Behaviour, "governing", property(lambda self: np.full(len(self.record.counted), capacity)))
    for _ in range(2):
        steered.go(depths)
    lines = logged(steered.state)
    assert lines[:3] == before and [line["level"] for line in lines[3:]] == news
    assert all(line["message"].startswith("With this release's checks, F1 on 2020-01-04") for line in lines[3:])
    assert len(hook.received) == 1 + len(news)


def test_a_revision_can_end_a_level(steered):
    steered.go([OK, OK, ALARM])
    steered.go([OK, OK, OK])
    assert steered.levels() == [("2020-01-03", "alarm"), ("2020-01-03", "ok")]


def test_a_revision_does_not_end_a_level_that_the_next_row_is_back_at(steered):
    steered.go([OK, OK, ALARM])
    steered.go([OK, OK, WARNING, ALARM, OK])
    assert steered.levels() == [("2020-01-03", "alarm"), ("2020-01-05", "ok")]


def test_a_footing_that_is_removed_and_put_back_logs_nothing_twice(steered, hook):
    depths = [OK, WARNING, OK, ALARM, ALARM, OK]
    steered.go(depths[:4])
    steered.change(footings=[PAD | {"name": "F2", "pressure": 10}])
    steered.go(depths[:5])
    assert "Footing F1 has left the site file. Its last level was alarm." in steered.said
    steered.change(footings=[PAD])
    steered.go(depths)
    assert [level for _, level in steered.levels()] == ["warning", "ok", "alarm", "ok"]
    assert hook.received[-1]["message"].startswith("OK: F1 on 2020-01-06")


def test_a_changed_site_logs_its_new_level_and_not_its_history_again(steered, hook):
    steered.go([OK, WARNING, OK])
    steered.change(footings=[PAD | {"pressure": 250}, PAD | {"name": "F2"}])
    steered.go([OK, WARNING, OK])
    lines = [(line["footing"], line["level"]) for line in logged(steered.state)]
    assert lines == [("F1", "warning"), ("F1", "ok"), ("F1", "alarm"), ("F2", "warning"), ("F2", "ok")]
    assert hook.received[-1]["message"].startswith("ALARM: With the changed site file, F1")
    assert "F2" not in hook.received[-1]["message"]


def test_settlement_raises_an_alert_by_itself(steered):
    steered.change(monitor={"warning": 1.1, "alarm": 1.05, "settlement_warning": "0.1 mm", "settlement_alarm": "0.9 m"})
    steered.go([OK, OK])
    (line,) = logged(steered.state)
    assert line["level"] == "warning" and "(over 0.1 mm)" in line["message"]


def test_stale_data_is_told_once_even_if_the_update_fails(steered, hook):
    steered.go([OK] * 5, now="2020-01-08 23:00")
    assert steered.levels("stale") == []
    (steered.folder / "weather.csv").unlink()
    for day in (9, 10):
        with pytest.raises(InputError, match="no such file"):
            steered.update(now=f"2020-01-{day} 06:00")
    assert "failed" in (steered.state / "status.html").read_text()
    steered.go([OK] * 10)
    assert [(line["footing"], line["level"]) for line in logged(steered.state)] == [(None, "warning"), (None, "ok")]
    assert len(hook.received) == 3 and "no such file" in hook.received[1]["message"]


def test_a_broken_site_file_still_tells_of_stale_data(steered, hook):
    steered.go([OK] * 5)
    steered.file.write_text("soil: [")
    with pytest.raises(InputError):
        steered.update(now="2020-02-01")
    assert "stale" in hook.received[-1]["message"]


def test_a_forecast_is_told_withdrawn_and_come_true(tmp_path):
    site, storm = Watched(tmp_path, hydrology={"initial": "hydrostatic"}, capacity={}), WEATHER[:207].copy()
    storm.loc[202:, RAIN] = 120
    site.update(WEATHER[:200])
    safety = float(site.results["governing_factor_of_safety"][-1].min())
    site.change(monitor={"warning": 0.94 * safety, "alarm": 1.01, "forecast": "ahead.csv"})
    for ahead in (storm, storm[:201], storm, WEATHER[:207], storm):  # the second is half-written
        ahead[195:].to_csv(tmp_path / "ahead.csv", index=False)
        site.update()
        assert site.results.sizes["time"] == 200
    assert [level for _, level in site.levels("forecast")] == ["warning", "ok", "warning"]
    ahead = site.footing.ahead[0].check.value
    site.update(storm)
    assert ahead == pytest.approx(site.results["governing_factor_of_safety"][200:, 0].values, rel=0.02)
    assert len(site.levels("forecast")) == 3
    assert site.levels()[-1] == site.levels("forecast")[-1]


def test_a_forecast_alert_that_nothing_renews_ends_with_its_day(tmp_path):
    site = Watched(tmp_path, hydrology={"initial": "hydrostatic"})
    site.update(WEATHER[:20])
    safety = float(site.results["governing_factor_of_safety"][-1].min())
    site.change(monitor={"warning": 0.94 * safety, "alarm": 1.01, "forecast": "ahead.csv"})
    WEATHER[20:27].assign(**{RAIN: 120}).to_csv(tmp_path / "ahead.csv", index=False)
    site.update()
    site.update(WEATHER[:30])
    assert [level for _, level in site.levels("forecast")] == ["warning", "ok"]


def test_a_daily_forecast_goes_on_from_a_late_morning_gauge(tmp_path):
    climate = {"file": "weather.csv", "gauge_hour": 6}
    site = Watched(tmp_path, climate=climate, hydrology={"mode": "steady"}, monitor={"forecast": "ahead.csv"})
    WEATHER[31:34].assign(**{RAIN: [8, 16, 0]}).to_csv(tmp_path / "ahead.csv", index=False)
    site.update(WEATHER[:30].assign(**{RAIN: 4}))
    assert site.forecast.rain.values == pytest.approx([4, 0.75 * 4 + 0.25 * 8, 0.75 * 8 + 0.25 * 16, 12])
    (tmp_path / "ahead.csv").unlink()
    assert "ahead.csv" in str(site.update().remarks.problems[0])


def test_a_failed_delivery_is_tried_again_and_no_other_is_repeated(steered, hook, monkeypatch):
    monkeypatch.setenv("UNDERFOOT_NOTIFY", f"{hook.address('/a')} {hook.address('/b')}")
    steered.go([OK, OK])
    hook.down, hook.received = {"/b"}, []
    for _ in range(2):
        (problem,) = steered.go([OK, OK, ALARM]).remarks.problems
        assert "UNDERFOOT_NOTIFY #2" in str(problem)
    hook.down = set()
    for _ in range(2):
        assert not steered.go([OK, OK, ALARM]).remarks.problems
    assert [(sent["path"], sent["title"]) for sent in hook.received] == [("/a", "Test: alarm"), ("/b", "Test: alarm")]


def test_an_update_without_the_variable_leaves_the_alert_for_the_next(steered, hook, monkeypatch):
    steered.go([OK, OK])
    with monkeypatch.context() as shell:
        shell.delenv("UNDERFOOT_NOTIFY")
        assert "not set" in str(steered.go([OK, OK, ALARM, OK]).remarks.problems[0])
    steered.update()
    assert "ALARM" in hook.received[-1]["message"]


def test_an_e_mail_keeps_a_name_as_text(steered, monkeypatch):
    steered.change(footings=[PAD | {"name": "<b>F1"}])
    with mailbox() as (host, letters):
        monkeypatch.setenv("UNDERFOOT_NOTIFY", f"mailto://{host}?from=site@example.org&to=engineer@example.org")
        assert not steered.go([OK, ALARM]).remarks.problems
    (letter,) = letters
    assert (letter["To"], letter["Subject"]) == ("engineer@example.org", "Test: alarm")
    body = letter.get_body(["html", "plain"])
    assert ("&lt;b&gt;F1" if body.get_content_subtype() == "html" else "<b>F1") in body.get_content()


def test_no_secret_is_in_any_output(steered, hook, monkeypatch, caplog, capfd):
    caplog.set_level(logging.DEBUG)
    hook.down = {"/hunter2"}
    addresses = f"{hook.address('/hunter2')} json://me:hunter2@{hook.host}/hook nonsense://hunter2"
    monkeypatch.setenv("SITE_HOOKS", addresses)
    steered.change(monitor={"notify": "SITE_HOOKS"})
    problems = steered.go([OK, ALARM], pages=True).remarks.problems
    assert len(problems) == 2 and len(hook.received) == 1
    assert "hunter2" not in f"{problems} {caplog.text} {capfd.readouterr()}"
    assert not [path for path in steered.state.iterdir() if b"hunter2" in path.read_bytes()]
    steered.change(monitor={"notify": addresses})
    with pytest.raises(InputError, match="environment variable") as raised:
        load_site(steered.file)
    assert "hunter2" not in str(raised.value)
