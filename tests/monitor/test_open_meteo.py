"""The client, and a site that it feeds, against a server that behaves as the service does."""

import threading

import numpy as np
import pandas as pd
import pytest
from services import DAY, refusal, serving
from watched import Watched

from pipeline import InputError, load_site, simulate
from pipeline._messages.errors import RunError, Unavailable
from pipeline._monitor.store import History
from pipeline._weather import load_weather, open_meteo
from pipeline._weather.open_meteo import requests

pytestmark = pytest.mark.slow

RAIN = "precipitation_sum"
MINUTELY = refusal(429, "Minutely API request limit exceeded. Please try again in one minute.")


def online(folder, longitude=5.2, **climate):
    return Watched(folder, latitude=52.1, longitude=longitude, climate={"source": "open-meteo"} | climate)


def fetch(folder, **climate):
    site = load_site(online(folder, **climate).file)
    return load_weather(site.climate, site.latitude, site.longitude)


def test_a_run_has_the_archive_then_recent_days_and_no_forecast(tmp_path, meteo):
    today = meteo.now.tz_localize(None).normalize()
    results = simulate(load_site(online(tmp_path, 355, start=str((today - 60 * DAY).date())).file))
    expected = meteo.truth[RAIN][today - 60 * DAY : today - DAY].to_numpy() + np.r_[np.zeros(56), np.ones(4)]
    assert results["precipitation"].values == pytest.approx(expected)
    assert "CC BY 4.0" in results.attrs["weather_notes"]
    assert meteo.requests[0][1]["longitude"] == "-5.0"


def test_the_whole_archive_is_fetched_within_the_rate_limit(tmp_path, meteo):
    table = fetch(tmp_path, start="1940-01-01", end="2019-12-31").table
    assert np.array_equal(table["precipitation"], meteo.truth[RAIN][:"2019"])
    assert len(meteo.requests) == 8 and meteo.waits == [61]


def test_a_second_run_asks_only_for_what_may_have_changed(tmp_path, meteo):
    fetch(tmp_path, start="2010-01-01")
    lately = meteo.now.tz_localize(None).normalize() - 100 * DAY
    meteo.truth.loc[lately, RAIN], meteo.calls = 77.0, 0
    rain = fetch(tmp_path, start="2010-01-01").table["precipitation"]
    assert meteo.calls < 5 and np.array_equal(rain[:lately], meteo.truth[RAIN]["2010":lately])
    fetch(tmp_path, start="2009-12-01", end="2015-01-01")
    assert meteo.requests[-1][1]["end_date"] == "2009-12-31"
    fetch(tmp_path, start="2010-01-01", end="2010-12-31", longitude=6)
    assert meteo.requests[-1][1]["longitude"] == "6.0"


def test_a_download_that_a_limit_cuts_short_goes_on_and_a_damaged_one_starts_again(tmp_path, meteo):
    period = {"start": "2000-01-01", "end": "2015-12-31"}
    fetch(tmp_path, start="2000-01-01", end="2000-12-31")
    meteo.trouble = [lambda: meteo.answer(*meteo.requests[-1]), refusal(429, "Hourly API request limit exceeded.")]
    with pytest.raises(RunError, match="Hourly"):
        fetch(tmp_path, **period)
    whole = fetch(tmp_path, **period).table
    assert [query["start_date"][:4] for _, query in meteo.requests] == ["2000", "2001", "2011", "2011"]
    (file,) = (tmp_path / "cache").rglob("*.npz")
    file.write_bytes(file.read_bytes().replace(np.float64(1.7).tobytes(), np.float64(9).tobytes()))
    assert fetch(tmp_path, **period).table.equals(whole)
    assert np.array_equal(whole["precipitation"], meteo.truth[RAIN]["2000":"2015"])


@pytest.mark.parametrize("season", ["2021-01-15", "2021-07-15"])
@pytest.mark.parametrize(
    ("zone", "standard"), [("Europe/Dublin", 0), ("Australia/Adelaide", 9), ("America/St_Johns", 3), ("Asia/Tokyo", 9)]
)
def test_days_are_cut_in_standard_time_whatever_the_season(tmp_path, meteo, zone, standard, season):
    meteo.now, meteo.zone, meteo.by_the_hour = pd.Timestamp(f"{season} 12:00", tz="UTC"), zone, 1
    climate, place = load_site(online(tmp_path, start="2020-12-01").file).climate, open_meteo.Place(52, 5)
    for table, wetter in (
        (open_meteo.archive(climate, place, meteo.now), 0),
        (open_meteo.recent(place, meteo.now, 0)[0], 1),
    ):
        assert table["precipitation"].to_numpy() == pytest.approx(meteo.truth[RAIN][table.index] + wetter + standard)


def test_the_proxy_is_used_for_all_but_loopback(tmp_path, meteo, monkeypatch):
    relayed = []
    with serving(lambda path, body: relayed.append(path) or meteo(path, body)) as proxy:
        for name in ("no_proxy", "NO_PROXY"):
            monkeypatch.delenv(name, raising=False)
        monkeypatch.setenv("http_proxy", f"http://{proxy}")
        assert len(fetch(tmp_path, start="2020-01-01", end="2020-01-31").table) == 31 and not relayed
        monkeypatch.setenv(requests.ADDRESS, "http://weather.invalid")  # a name that only the mock proxy sees
        assert len(fetch(tmp_path, start="2020-01-01", end="2020-01-31").table) == 31 and len(relayed) == 1


def test_a_history_from_the_default_model_is_fetched_again(tmp_path, meteo, monkeypatch):
    site, meteo.now = online(tmp_path, start="2020-10-01"), pd.Timestamp("2021-06-01 06:00", tz="UTC")
    with monkeypatch.context() as earlier:
        earlier.setattr(open_meteo, "MODEL", "best_match")
        site.update(now=meteo.now)
    site.update(now=meteo.now)
    assert site.results["precipitation"].values[:92] == pytest.approx(meteo.truth[RAIN]["2020-10":"2020-12"])


def test_nulls_are_gaps_and_never_zeros(tmp_path, meteo):
    meteo.truth.loc["2020-02-10":"2020-02-11"] = np.nan
    weather = fetch(tmp_path, start="2020-01-01", end="2020-03-31")
    assert list(weather.table.index[weather.table["filled"]].day) == [10, 11]
    meteo.truth.loc["2021-02-01":"2021-02-20"] = np.nan
    with pytest.raises(InputError, match="missing for 20 days"):
        fetch(tmp_path, start="2021-01-01", end="2021-03-31")


@pytest.mark.parametrize(
    ("trouble", "waits"),
    [
        ([MINUTELY], [61]),
        ([refusal(429, "Too many concurrent requests")], [2]),
        ([refusal(503, "The service is overloaded", {"Retry-After": 20})], [20]),
        (
            [(502, b"<html>Bad Gateway", {}), (200, b'{"daily": {"ti', {}), (200, b"{", {"Content-Length": 9})],
            [2, 8, 30],
        ),
    ],
)
def test_passing_trouble_is_waited_out(tmp_path, meteo, trouble, waits):
    meteo.trouble = list(trouble)
    assert len(fetch(tmp_path, start="2020-01-01", end="2020-01-31").table) == 31
    assert meteo.waits == waits


def test_a_silent_server_times_out(tmp_path, meteo, monkeypatch):
    monkeypatch.setattr(requests, "TIMEOUT", 0.05)
    released = threading.Event()
    meteo.trouble = [lambda: released.wait(30) and MINUTELY] * 4
    with pytest.raises(Unavailable, match="timed out"):
        fetch(tmp_path)
    released.set()


def reply(unit="mm", days=("2020-01-01",)):
    names = [name for name, _ in open_meteo._VARIABLES.values()]
    daily = {"time": list(days)} | dict.fromkeys(names, (1,))
    return 200, {"utc_offset_seconds": 0, "daily": daily, "daily_units": dict.fromkeys(names, unit)}, {}


@pytest.mark.parametrize(
    ("trouble", "said"),
    [
        (refusal(429, "Hourly API request limit exceeded. Please try again in the next hour."), "Hourly"),
        (refusal(429, "Daily API request limit exceeded. Please try again tomorrow."), "tomorrow"),
        (refusal(503, "Down for the day", {"Retry-After": 86400}), "Down for the day"),
        (refusal(400, "The key hunter2 is invalid."), r"The key \*\*\* is invalid"),
        (refusal(403, "This API endpoint requires the API Professional or Enterprise plan"), "keep the key for"),
        ((200, {"daily": None}, {}), "does not hold the days"),
        (reply(days=("2020-01-01", "2020-01-02")), "does not hold the days"),
        (reply("inch"), "in inch"),
    ],
)
def test_what_waiting_cannot_mend_is_asked_once(tmp_path, meteo, monkeypatch, trouble, said):
    monkeypatch.setenv(requests.KEY, "hunter2")
    meteo.trouble = [trouble]
    with pytest.raises(RunError, match=said) as raised:
        fetch(tmp_path)
    assert not isinstance(raised.value, Unavailable)
    assert [query["apikey"] for _, query in meteo.requests] == ["hunter2"]


def test_mistakes_are_found_before_any_request(tmp_path, meteo):
    with pytest.raises(InputError, match="longitude"):
        fetch(tmp_path, longitude=None)
    with pytest.raises(InputError, match="begins on 1940"):
        fetch(tmp_path, start="1900-01-01")
    assert not meteo.requests


@pytest.mark.parametrize(
    ("hours", "server", "ours", "last"),
    [
        (13, "2021-06-10 12:00", "2021-06-10 12:00", "2021-06-10"),
        (-8, "2021-06-10 06:00", "2021-06-10 06:00", "2021-06-08"),
        (0, "2021-06-10 06:00", "2021-06-12 06:00", "2021-06-09"),
    ],
    ids=["east", "west", "our clock is fast"],
)
def test_the_record_ends_on_the_site_s_yesterday(tmp_path, meteo, hours, server, ours, last):
    meteo.now, meteo.zone = pd.Timestamp(server, tz="UTC"), f"Etc/GMT{-hours:+d}"
    site = online(tmp_path, start="2021-05-01")
    site.update(now=ours)
    assert site.results.indexes["time"][-1] == pd.Timestamp(last)
    assert site.forecast.times.equals(pd.date_range(pd.Timestamp(last) + DAY, periods=7))


def test_the_archive_replaces_recent_days_and_the_forecast_is_never_stored(tmp_path, meteo):
    site = online(tmp_path, start="2020-01-01")
    for day in ("2021-06-01", "2021-06-02", "2021-06-20", "2021-12-01"):
        meteo.now, meteo.calls = pd.Timestamp(f"{day} 06:00", tz="UTC"), 0
        site.update(now=meteo.now)
        assert History.load(site.state).series["weather"].table.index[-1] == pd.Timestamp(day) - DAY
        assert site.forecast.rain.values == pytest.approx(meteo.truth[RAIN][day:].to_numpy()[:7] + 1)
        meteo.truth.loc["2021-04-01", RAIN] += day == "2021-06-02"
    assert meteo.calls < 15
    site.change(climate={"source": "open-meteo", "start": "2020-01-01", "end": "2021-11-26"})
    site.results = site.results.sel(time=slice("2021-11-26"))
    site.assert_equals_one_run()


def test_an_outage(tmp_path, meteo):
    site = online(tmp_path, start="2021-04-01")

    def update(day, *down):
        meteo.now, meteo.down = pd.Timestamp(f"2021-06-{day} 06:00", tz="UTC"), down
        return site.update(now=meteo.now).remarks.problems

    assert not update(10)
    before = site.results["precipitation"]
    assert "archive" in str(update(11, "archive")[0])
    assert site.results["precipitation"][:-1].equals(before)
    assert "forecast" in str(update(12, "forecast")[0])
    assert site.forecast is None and site.results.sizes["time"] == len(before) + 1
    with pytest.raises(RunError, match="overloaded"):
        update(20, "archive", "forecast")
    assert not update(21)
    assert [level for _, level in site.levels("stale")] == ["warning", "ok"]


def test_a_gauge_can_have_the_service_s_forecast(tmp_path, meteo):
    site = Watched(tmp_path, latitude=52.1, longitude=5.2, monitor={"forecast": "open-meteo", "forecast_days": 3})
    meteo.now = pd.Timestamp("2020-01-06 06:00", tz="UTC")
    site.update(now=meteo.now, pages=True)
    assert '<a href="https://open-meteo.com/">Weather data by' in (site.state / "status.html").read_text()
    expected = meteo.truth[RAIN]["2020-01-04":"2020-01-08"].to_numpy() + 1
    assert site.forecast.rain.values == pytest.approx(expected)
