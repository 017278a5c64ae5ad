"""`underfoot ground` and `underfoot init`, and what the site's guesses do to its verdict."""

import json
import re
import shlex
import sys

import numpy as np
import pandas as pd
import pytest
import yaml
from logs import limits, spts, strata, strike, triaxials
from support import ROOT, de_bilt, underfoot
from typer.testing import CliRunner

from capacity.internal import Weight
from pipeline import load_site
from pipeline._cli.app import app
from pipeline._messages.errors import InputError
from pipeline._model.estimates import estimate_doubts
from pipeline._model.ingest import ingest
from pipeline._model.project import Project
from pipeline._model.solve import solve

EXAMPLE = ROOT / "data" / "example.ags"
CLAY = strata([0, 8, "Stiff CLAY"]) + triaxials([1.5, 90], [6, 100]) + limits([1.5, 35, 20])


def command(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).stdout


def made(folder, log, name="log.ags"):
    """The site file that is made from a log, on 400 days of weather."""
    (folder / name).write_text(log, encoding="utf-8")
    de_bilt(400).to_csv(folder / "rain.csv", index=False)
    command("init", folder / "site", "--ground", folder / name, "--weather", folder / "rain.csv")
    return folder / "site" / "site.yaml"


def withheld(path):
    """What bars a pass in the two widths below the stand-in footing."""
    project = Project.of(load_site(path))
    footing, tops = project.footings[0].footing, [0, *(layer.bottom for layer in project.own.soil)]
    barring = [doubt for doubt in estimate_doubts(project.own) if doubt.weight <= Weight.ON_SUCTION]
    return {doubt.code for doubt in barring if tops[doubt.layer] < footing.depth + 2 * footing.width}


def test_the_json_of_a_hole():
    shown = json.loads(command("ground", EXAMPLE, "--hole", "BH01", "--json"))
    (hole,) = shown.pop("holes")
    assert shown == {"format": "AGS4", "notes": []}
    assert hole | {"strata": hole["strata"][2], "spt": hole["spt"][2:4]} == {
        "id": "BH01",
        "strata": {"top_m": 1.6, "base_m": 2.3, "description": "Soft grey silty CLAY."},
        "spt": [{"depth_m": 3, "n": 24}, {"depth_m": 4, "n": None}],
        "plasticity": [{"depth_m": 6, "index": 22}],
        "water_strikes_m": [3],
        "cone": None,
    }


def test_the_manual_shows_the_log_as_it_is_drawn():
    drawn = command("ground", EXAMPLE, "--hole", "BH02").splitlines()
    manual = (ROOT / "docs" / "use" / "ground.md").read_text(encoding="utf-8")
    assert "\n".join(drawn[3:12]) in manual


@pytest.mark.slow
def test_several_holes_are_listed_and_nothing_is_written(tmp_path):
    done = underfoot("init", tmp_path / "site", "--ground", EXAMPLE)
    assert done.returncode == 2 and "BH01, BH02, BH03, TP01" in done.stderr
    assert not list(tmp_path.iterdir())


def test_the_example_has_a_wetting_ratio_and_takes_other_weather(tmp_path):
    de_bilt(40).to_csv(tmp_path / "rain.csv", index=False)
    command("init", tmp_path / "site", "--weather", tmp_path / "rain.csv")
    site = load_site(tmp_path / "site" / "site.yaml")
    assert site.hydrology.wetting_ratio == 2 and len(ingest(Project.of(site))["site"].weather.table) == 40


@pytest.mark.slow
def test_a_sample_above_the_water_keeps_its_suction(tmp_path):
    path = made(tmp_path, CLAY + strike(5))
    site = load_site(path)
    suction = solve(Project.of(site).own, ingest(Project.of(site))["site"]).dataset["suction"]
    assert site.soil[0].tested_suction >= max(9.81 * 3.5, np.median(suction.interp(depth=1.5)))
    assert site.soil[1].tested_suction is None and withheld(path) == set()

    path.write_text(edited := path.read_text(encoding="utf-8").replace("{depth: 5}", "{depth: 20}"), encoding="utf-8")
    data = yaml.safe_load(edited)
    data["footings"][0]["width"] = 2.5
    del data["uncertainty"]
    (path.parent / "lowered.yaml").write_text(yaml.safe_dump(data))
    assert withheld(path.parent / "lowered.yaml") == {"tested_suction_low"}
    with pytest.raises(InputError, match="already exists"):
        made(tmp_path, CLAY + strike(5))
    assert path.read_text(encoding="utf-8") == edited


@pytest.mark.slow
@pytest.mark.parametrize(
    ("log", "flags"),
    [
        (CLAY, {"water_level_assumed"}),
        (strata([0, 8, "SAND"]) + spts([1.5, 20]), set()),
        (strata([0, 8, "Dense SAND"]) + strike(2), {"strength_guessed"}),
        (strata([0, 2, "SAND"]) + spts([1.5, 20]) + strike(1), {"strength_guessed"}),
    ],
    ids=["dry hole in clay", "dry hole in sand", "no test", "short hole"],
)
def test_a_guess_under_the_footing_withholds_a_pass(tmp_path, log, flags):
    assert withheld(made(tmp_path, log)) == flags


def test_text_from_the_file_stays_text(tmp_path):
    name = 'x: {a}" #\u2028design: 1 &b !!c'
    table = f"hole\ttop\tbase\tdescription\twater\n{name}\t0\t8\tSAND\x85units: us\x1b[2J\t0\n"
    site = load_site(made(tmp_path, table, "log.txt"))
    assert site.name == 'x: {a}" # design: 1 &b !!c of log.txt' and site.units == "si"


@pytest.mark.slow
def test_the_worked_job_has_the_soil_that_init_writes(tmp_path):
    weather = ROOT / "data" / "de-bilt.csv"
    command("init", tmp_path / "site", "--ground", EXAMPLE, "--hole", "BH03", "--weather", weather)
    written, shipped = load_site(tmp_path / "site" / "site.yaml"), load_site(ROOT / "configs" / "borehole.yaml")
    assert (written.soil, written.groundwater) == (shipped.soil, shipped.groundwater)


@pytest.mark.slow
def test_the_worked_job_widens_the_middle_pad(tmp_path):
    command("envelope", ROOT / "configs" / "borehole.yaml", "--out", tmp_path, "--direct", "--workers", 1)
    widths = pd.read_csv(tmp_path / "envelope.csv").groupby("footing")["least_width_m"].max()
    page = (ROOT / "docs" / "use" / "jobs.md").read_text(encoding="utf-8")
    assert all(re.search(rf"^\| {name} \|.*\| {width:g} m \|$", page, re.MULTILINE) for name, width in widths.items())


def test_the_next_command_starts_where_underfoot_is_not_on_the_path(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    typed = shlex.split(command("init", tmp_path / "Büro Süd").partition("Next:")[2])
    assert typed[:5] == [sys.executable, "-m", "pipeline", "run", str(tmp_path / "Büro Süd" / "site.yaml")]
