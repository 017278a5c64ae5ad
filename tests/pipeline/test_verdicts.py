"""Sites on which a plausible calculation gives a wrong answer, each with its right one."""

import json
import re
from functools import cache
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
import yaml
from support import ROOT, assessed
from typer.testing import CliRunner

from pipeline import load_site
from pipeline._cli.app import app
from pipeline._run.report.verdict import Account
from pipeline._run.terminal import show_run
from pipeline._store.summary import summarise

pytestmark = pytest.mark.slow

SITES = Path(__file__).with_name("sites")


def changed(folder, name, change):
    keys = yaml.safe_load((SITES / f"{name}.yaml").read_text(encoding="utf-8").replace("../../..", ROOT.as_posix()))
    change(keys)
    (folder / "site.yaml").write_text(yaml.safe_dump(keys), encoding="utf-8")
    return folder / "site.yaml"


@cache
def account(path):
    done = assessed(load_site(path))
    return Account(done, summarise(done))


def run(path):
    return account(path).assessed.dataset, account(path).summary


def first(path):
    footing = run(path)[1]["footings"][0]
    return footing, {check["name"]: check for check in footing["checks"]}


def hand_check(path, *options):
    return json.loads(CliRunner().invoke(app, ["capacity", str(path), "--json", *options]).stdout)


def test_a_platform_on_clay_fails_as_finite_elements_do():
    found = hand_check(SITES / "platform-on-clay.yaml", "--suction", "0.01")
    (footing,), (method,) = found["footings"], found["results"]
    assert footing["governing_capacity_kpa"] == method["capacity_kpa"] == pytest.approx(372, rel=0.05)
    assert footing["status"] == "fail" and method["governing_layer"] == 1


@pytest.mark.parametrize("name", ["split-layer", "split-layer-mesa"])
def test_two_layers_of_one_soil_are_one(tmp_path, name):
    whole = changed(tmp_path, name, lambda keys: keys["soil"].pop(0))
    xr.testing.assert_equal(run(SITES / f"{name}.yaml")[0], run(whole)[0])


def test_a_compensated_base_does_not_settle():
    assert first(SITES / "compensated-base.yaml")[1]["settlement"]["value"] == 0


def test_a_shallow_wall_among_deep_roots_fails_however_tight_the_clay():
    footing, checks = first(SITES / "tree-on-tight-clay.yaml")
    assert footing["status"] == "fail" and not checks["heave"]["passes"]


def test_two_walls_differ_by_their_heave():
    footing, checks = first(SITES / "heave-of-two-walls.yaml")
    between = run(SITES / "heave-of-two-walls.yaml")[0]["suction"].interp(depth=np.linspace(1, 2.5, 61))
    moved = 40 * np.log10(between.clip(0, 1500) + 19 * between.depth + 100).integrate("depth")
    assert checks["differential_settlement"]["value"] == pytest.approx(np.ptp(moved.values), abs=1)
    assert footing["status"] == "fail"


def test_loess_under_a_leak_is_unproven_until_it_is_tested_and_then_fails(tmp_path):
    footing, _ = first(SITES / "leak-on-loess.yaml")
    assert footing["status"] == "unproven" and "collapse_potential" in footing["unproven"][0]
    footing, checks = first(
        changed(tmp_path, "leak-on-loess", lambda keys: keys["soil"][0].update(collapse_potential="4 %"))
    )
    assert footing["status"] == "fail" and not checks["settlement"]["passes"]


def test_the_conventional_check_is_vesics():
    # 18·23.18·(1 + tan 32°) + ½·(18 − 9.81)·2·30.21·0.6
    assert hand_check(SITES / "water-table-at-base.yaml")["results"][0]["capacity_kpa"] == pytest.approx(826.4, abs=0.2)


def test_a_crane_is_judged_on_its_own_months(tmp_path):
    def summer(keys):
        keys["design"]["months"] = ["May", 6]
        keys["soil"][0]["friction_angle"] = 38
        keys["soil"][1:] = [keys["soil"][1] | {"bottom": 6, "friction_angle": None, "cohesion": None}]
        keys["footings"][0]["variable_load"] = "60 t"

    path = changed(tmp_path, "crane", summer)
    footing, checks = first(path)
    capacity = run(path)[0]["governing_capacity"].sel(footing="Mat")
    assert footing["pressure_kpa"] == pytest.approx((20 + 60 * 9.80665) / 4)
    assert footing["lowest_capacity_kpa"] == capacity[np.isin(capacity.time.dt.month, (5, 6))].min() > capacity.min()
    assert all(5 <= int(check["time"][5:7]) <= 6 for check in checks.values())
    assert (footing["governing_method"], footing["governing_layer"]) == ("profile", 1)


def test_a_warehouse_is_one_table_in_feet_and_ksf(tmp_path, capsys):
    path = changed(tmp_path, "warehouse", lambda keys: keys["soil"][1].update(friction_angle=28))
    show_run(account(path), tmp_path)
    shown, lowest = capsys.readouterr().out, first(path)[0]["lowest_capacity_kpa"]
    assert len(shown.splitlines()) < 40 and not re.search(r"\d (kPa|mm|m|kN)\b", shown.replace("under 200 kPa", ""))
    assert re.search(rf"^A1 +\w+ +5.00 +{lowest / 47.88:.2f} ", shown, re.MULTILINE)


@pytest.mark.parametrize(("job", "statuses"), [("house", ["unproven", "unproven", "pass"])], ids=["house"])
def test_a_worked_job_leads_to_the_manuals_decision(job, statuses, capsys):
    path = ROOT / "configs" / f"{job}.yaml"
    assert [footing["status"] for footing in run(path)[1]["footings"]] == statuses
    show_run(account(path), Path())
    _, table, words = capsys.readouterr().out.split("\n\n", 2)
    assert table in (ROOT / "docs" / "use" / "jobs.md").read_text(encoding="utf-8")
    quoted = re.findall(r"([\d.]+) mm, against", words)
    assert quoted and all(f"{float(figure):.1f} !" in table for figure in quoted)


def test_the_readme_tells_what_the_example_gives(capsys):
    path, readme = ROOT / "configs" / "example.yaml", (ROOT / "README.md").read_text(encoding="utf-8")
    show_run(account(path), Path())
    assert capsys.readouterr().out.split("\n\n")[1] in readme
    (footing,) = account(path).summary["footings"]
    assert footing["lowest_capacity_time"] == "2013-10-13"
    for key in ("seasonal_high_kpa", "published_capacity_at_lowest_kpa"):
        assert f"{footing[key]:.0f} kPa" in readme
