"""A study of several grounds gives each footing what a site of its ground alone would."""

import json

import pytest
import xarray as xr
from studies import FLOODED, FLOODED_CAPACITY, TILL, flag_names, lognormal, site_file, study
from support import PAD

import hydrology
from pipeline import InputError, load_site
from pipeline._envelope.draws import draw, drawn
from pipeline._envelope.words import key_name

pytestmark = pytest.mark.slow

SOFT = {"soil": [TILL | {"undrained_strength": 15, "conductivity": "0.02 m/day"}], "groundwater": {"depth": 2}}
SHARED = {
    "scenarios": [{"name": "wet", "precipitation_factor": 1.3, "water_table_rise": 0.5}],
}
LIGHT = PAD | {"pressure": 50}
COMPARED = ["governing_capacity", "governing_capacity_lower", "settlement", "least_width", "failure_probability"]


def test_a_footing_gets_what_its_ground_alone_gives_and_of_two_the_worse(tmp_path, monkeypatch):
    own, soft = (study(tmp_path, 5, footings=[LIGHT], **SHARED, **ground)[COMPARED] for ground in ({}, SOFT))
    solves, solver = [], hydrology.solve_transient
    monkeypatch.setattr(hydrology, "solve_transient", lambda *given: solves.append(1) or solver(*given))
    footings = [LIGHT | {"name": "own"}, LIGHT | {"name": "soft", "ground": "BH2"}]
    footings.append(LIGHT | {"name": "both", "ground": ["site", "twin"]})
    results = study(tmp_path, 5, footings=footings, grounds={"BH2": SOFT, "twin": SOFT}, **SHARED)
    assert len(solves) == 4  # two unlike grounds in two cases
    for name, alone in (("own", own), ("soft", soft), ("both", soft)):
        xr.testing.assert_allclose(results[COMPARED].sel(footing=name, drop=True), alone.isel(footing=0, drop=True))
    assert json.loads(results.attrs["verdicts"])["both"]["governing"]["ground"] == "twin"


def test_a_storm_falls_on_every_ground_at_once(tmp_path):
    storm = {"name": "storm", "storm": {"depth": "60 mm", "duration": 1}}
    results = study(
        tmp_path,
        3,
        footings=[LIGHT, LIGHT | {"name": "F2", "ground": "BH2"}],
        grounds={"BH2": {"groundwater": {"depth": 6}}},
        design={"allowable_differential_settlement": "20 mm"},
        **SHARED | {"scenarios": [storm]},
    )
    years = results["annual_capacity"].mean("year")
    assert (years.sel(case="storm, on wet ground") < years.sel(case="observed")).all()


def test_draws_of_one_ground_leave_the_others_alone(tmp_path):
    key = "grounds.BH 2.1.soil.0.undrained_strength"
    results = study(
        tmp_path,
        2,
        **FLOODED,
        footings=[PAD, PAD | {"name": "F2", "ground": "BH 2.1"}],
        grounds={"BH 2.1": {}},
        uncertainty={"samples": 12, "parameters": {key: lognormal(0.3)}},
    ).isel(scenario=0)
    strengths = results["parameter_value"].sel(parameter=key).values
    assert results["draw_capacity"].sel(footing="F1").values == pytest.approx(FLOODED_CAPACITY, rel=0.002)
    assert results["draw_capacity"].sel(footing="F2").values == pytest.approx(6.168 * strengths + 9.5, rel=0.002)
    assert "draws_not_felt" not in flag_names(results)


def test_a_file_of_draws_can_name_a_ground(tmp_path):
    text = "grounds.BH 2.1.soil.0.modulus (MPa),grounds.BH 2.1.soil.0.retention.n\n7,1.5\n9,1.7\n"
    (tmp_path / "draws.csv").write_text(text, encoding="utf-8")
    site = load_site(site_file(tmp_path, 0.01, grounds={"BH 2.1": SOFT}, uncertainty={"draws": "draws.csv"}))
    found = draw(site)
    member = drawn(site, found.keys(1))
    layer = member.grounds["BH 2.1"].soil[0]
    assert (layer.modulus, layer.curve.n, member.soil) == (9000, 1.7, site.soil)
    assert key_name(site, next(iter(found.spreads))) == "stiffness of layer 1 in BH 2.1"
    assert "draws_not_felt" in {flag.code for flag in found.flags}  # no footing stands on it


def test_a_draw_of_an_unknown_ground_is_refused_by_name(tmp_path):
    wanted = {"parameters": {"grounds.BH3.soil.0.modulus": lognormal(0.3)}}
    with pytest.raises(InputError, match=r"no `BH3`.*BH2"):
        load_site(site_file(tmp_path, 0.01, grounds={"BH2": SOFT}, uncertainty=wanted))
