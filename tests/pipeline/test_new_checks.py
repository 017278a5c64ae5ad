"""A check is one function and one line, and every command and page then shows it. The monitor's tests do the same."""

import csv
import json
import re
from itertools import pairwise

import numpy as np
import pytest
from browser import look_at
from support import PAD, de_bilt, write_site
from typer.testing import CliRunner

from capacity._verdict import checks
from capacity.internal import Check
from pipeline import judge, load_site
from pipeline._cli.app import app

pytestmark = pytest.mark.slow


def lean(behaviour, criteria):
    counted = behaviour.record.counted
    yield Check("lean", np.full(len(counted), 0.6 / behaviour.footing.width), 0.5, "°", counted)


def crowding(footings, criteria):
    counted = footings[0].weakest.record.counted
    for footing, other in pairwise(footings):
        check = Check("clear_gap", np.full(len(counted), 0.9144), 0.6096, "m", counted, at_least=True)
        yield footing.name, check.caused_by(other=other.name)


@pytest.fixture
def site(tmp_path, monkeypatch):
    monkeypatch.setattr(checks, "CHECKS", (*checks.CHECKS, lean))
    monkeypatch.setattr(checks, "GROUP_CHECKS", (*checks.GROUP_CHECKS, crowding))
    footings = [PAD | {"pressure": 40}, PAD | {"name": "F2", "width": 1.5, "pressure": 40}]
    return write_site(tmp_path, de_bilt(1100), footings=footings, units="us", hydrology={"mode": "hydrostatic"})


def command(*arguments):
    done = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert done.exit_code == 0
    return " ".join(done.stdout.split())


def assert_well_worded(text):
    assert not re.search(r"(\b[A-Z][a-z ]+: )\1", text)
    assert not re.search(r"\d (kPa|mm|m|kN)\b(?!/)", text.replace("200 kPa", ""))


def test_the_verdict_has_them(site):
    first, second = judge(load_site(site)).footings.values()
    assert (first.status, second.status) == ("fail", "pass")
    assert {check.name: check.greatest for check in first.checks[-2:]} == pytest.approx(
        {"lean": 1.2, "clear_gap": 2 / 3}
    )


def test_a_run_shows_them(site, tmp_path):
    terminal = command("run", site, "--out", tmp_path / "out", "--direct")
    page = " ".join(look_at(tmp_path / "out" / "report.html").text.split())
    for text in (terminal, page):
        for words in ("max 0.5°", "min 2 ft", "0.600 !", "F1 fails in lean", "0.600°, where 0.5° is allowed"):
            assert words in text
        assert_well_worded(text)
    assert "3.000 ft, where 2 ft is needed, beside F2" in page
    stored = json.loads((tmp_path / "out" / "summary.json").read_text(encoding="utf-8"))["footings"][0]["checks"][-1]
    assert (stored["name"], stored["value"], stored["unit"], stored["other"]) == ("clear_gap", 0.9144, "m", "F2")


def test_the_hand_check_shows_them(site):
    text = command("capacity", site)
    assert all(words in text for words in ("max 0.5°", "min 2 ft", "0.600 !", "F1 FAIL"))
    assert_well_worded(text)


def test_an_envelope_sizes_by_them(site, tmp_path):
    terminal = command("envelope", site, "--out", tmp_path / "out", "--direct", "--workers", 1)
    for text in (terminal, " ".join(look_at(tmp_path / "out" / "report.html").text.split())):
        assert all(words in text for words in ("max 0.5°", "min 2 ft", "0.600 !"))
        assert_well_worded(text)
    with (tmp_path / "out" / "schedule.csv").open(encoding="utf-8-sig") as file:
        first = next(csv.DictReader(file))
    assert (first["check"], first["status"]) == ("lean", "pass")
    assert 1.2 <= float(first["width_m"]) < 1.2 + 0.0508  # 0.6/B ≤ 0.5, in steps of two inches
