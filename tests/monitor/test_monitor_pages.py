"""What a reader sees: the worked job, the status page and the overview, in a browser and in the terminal."""

import json
import re
from datetime import UTC, datetime

import pandas as pd
import pytest
from browser import look_at
from support import LOAM, PAD, ROOT
from watched import Watched, logged, weather

from pipeline._flows.findings import findings
from pipeline._monitor.sites import mark_stopped, update_site
from pipeline._run import job
from pipeline._system.steps import directly

pytestmark = pytest.mark.slow
JOBS = (ROOT / "docs" / "use" / "jobs.md").read_text(encoding="utf-8")
AT_REST = {"hydrology": {"mode": "hydrostatic"}}


@pytest.fixture(autouse=True)
def no_report(monkeypatch):
    monkeypatch.setattr(job, "run_report", lambda *_: "")


def assert_in_the_manual(printed):
    """A table, less its legend. Its figures may differ by the 2% that the choice of mechanisms can make."""
    table, figure = printed.rpartition("\n")[0], r"\d+\.\d+"
    shown = re.search(f"({figure})".join(map(re.escape, re.split(figure, table))), JOBS)
    assert shown, table
    assert [*map(float, shown.groups())] == pytest.approx([*map(float, re.findall(figure, table))], rel=0.02)


def test_the_platform_job(tmp_path):
    text = (ROOT / "configs" / "crane.yaml").read_text(encoding="utf-8").replace("../data", (ROOT / "data").as_posix())
    (tmp_path / "site.yaml").write_text(text.replace("thickness: 0.5", "thickness: 0.8"), encoding="utf-8")
    said = []
    update_site(tmp_path / "site.yaml", tmp_path / "state", datetime.now(UTC), directly, said.append)
    assert said[0].splitlines()[1].startswith("No-go on 2013-10-14 for extracting.")
    assert_in_the_manual(said[0].split("\n\n")[2])
    # By BR 470, 165.8 + 0.8² × 20 × 5.5 × 1.375 / 0.9 = 273 kPa, which punching through drained stone should be near.
    (footing,) = json.loads((tmp_path / "state" / "summary.json").read_text())["footings"]
    assert footing["status"] == "pass" and footing["lowest_capacity_kpa"] == pytest.approx(273, rel=0.1)


def test_the_worked_job(tmp_path):
    said = []
    update_site(ROOT / "configs" / "monitor.yaml", tmp_path, datetime.now(UTC), directly, said.append)
    # The made-up pipe bursts on 2 July, and the true factors of safety cross their limits on the 3rd.
    summer = [line for line in logged(tmp_path) if line["time"] > "2018-03"]
    assert [(line["time"][:10], line["footing"], line["level"]) for line in summer] == [
        ("2018-07-04", "Pump base", "warning"),
        ("2018-07-04", "North wall", "alarm"),
    ]
    assert_in_the_manual(said[0].split("\n\n")[1])
    verdict, seen = said[0].splitlines()[1], look_at(tmp_path / "status.html")
    assert verdict == "North wall is at its alarm level. Pump base is at its warning level."
    assert seen.text.index(verdict) < seen.text.index("weather") < seen.text.index("sensors")
    assert seen.images == 5 and seen.headings[0] == "Footing North wall"


def test_names_stay_text_units_are_the_reader_s_and_unproven_is_no_alert(tmp_path):
    name, clay = "<b>$F_1$</b>", LOAM | {"guessed": "undrained_strength"}
    monitor = {"tensiometers": {"file": "logger.csv", "depth": 1, "name": name}, "forecast": "ahead.csv"}
    footings = [PAD | {"name": name, "pressure": 40}]
    site = Watched(tmp_path, name="<script>x</script>", units="us", soil=[clay], footings=footings, **AT_REST)
    site.change(monitor=monitor)
    (tmp_path / "logger.csv").write_text("date,suction_kpa\n2020-01-09,30\n")
    weather(17)[10:].to_csv(tmp_path / "ahead.csv", index=False)
    site.update(weather(10), pages=True)
    seen = look_at(site.state / "status.html")
    assert seen.images == 2 and f"Footing {name}" in seen.headings and logged(site.state) == []
    for words in (
        "ok, unproven",
        "is a guess",
        "A go does not settle",
        "are a forecast",
        "<script>x</script>",
        "0.984 in",
        "ksf",
    ):
        assert words in seen.text
    assert "soil.0" not in seen.text and " mm" not in seen.text.split("Doubts")[0]


def test_several_sites_have_one_page_with_the_worst_first(tmp_path, monitor):
    limits = {"fine": {}, "warned": {"warning": 50, "alarm": 1}, "old": {"stale_after": 3}, "worst": {"alarm": 50}}
    sites = [
        Watched(tmp_path / name, name=f"<i>{name}", monitor={"warning": None, "stale_after": 36500} | keys, **AT_REST)
        for name, keys in (limits | {"killed": {}}).items()
    ]
    for site in sites:
        site.change(footings=[PAD | {"pressure": 40}])
    state = tmp_path / "state"
    assert monitor(*(site.file for site in sites), tmp_path / "mistyped.yaml", "--state", state)[0] == 2
    mark_stopped(sites[-1].file, state / "killed", "It was killed.", pd.Timestamp.now(UTC) + pd.Timedelta(days=1))

    def follow(page):
        levels = page.locator("tbody .status").all_inner_texts()
        assert levels == ["alarm", "stopped", "stopped", "stale", "warning", "ok"]
        assert page.locator("tbody a").first.get_attribute("href") == "worst/status.html"

    text = look_at(state / "status.html", follow).text
    places = [text.index(words) for words in ("5 of 6 sites", "<i>worst", "It was killed", "mistyped", "<i>fine")]
    assert places == sorted(places)
    assert monitor(sites[-1].file, "--state", state)[0] == 0
    assert "4 of 6 sites" in (state / "status.html").read_text(encoding="utf-8")


def test_the_log_of_an_update_tells_what_was_read_and_solved(tmp_path):
    site = Watched(tmp_path)
    site.update(weather(20))
    read, solved = ([line for _, line in findings(site.steps[step])] for step in ("ingest", "solve"))
    assert "2020-01-01 to 2020-01-20" in read[0] and "water balance" in solved[0]
