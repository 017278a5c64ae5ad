"""A doubt about the inputs bars a pass only if it is on the unsafe side, and only until it is settled."""

import pytest
from pipeline._model.verdicts import verdicts
from support import LOAM, PAD, de_bilt, write_site

from capacity.internal import Behaviour
from pipeline import load_site
from pipeline._model.estimates import estimate_flags
from pipeline._model.explain import at_rest, one_state
from pipeline._model.ingest import ingest

SITE = {"capacity": {"profile": False}, "footings": [PAD | {"pressure": 40}]}


def verdict(site, flags):
    ground = one_state(site, at_rest(site))
    return verdicts(site, [Behaviour(ground, site.footings[0].build())], flags)[0]


@pytest.mark.parametrize(
    ("variable", "factor", "status"),
    [
        ("precipitation", 1 / 25.4, "unproven"),
        ("evaporation", 10, "unproven"),
        ("precipitation", 10, "pass"),
        ("evaporation", 0.1, "pass"),
    ],
)
def test_implausible_weather(tmp_path, variable, factor, status):
    weather = de_bilt(400)
    weather[f"{variable}_mm"] *= factor
    site = load_site(write_site(tmp_path, weather, **SITE))
    flags = ingest(site).flags
    found = verdict(site, flags)
    assert f"implausible_{variable}" in [flag.name for flag in flags] and found.status == status
    assert all(f"`units: {{{variable}: mm}}`" in reason for reason in found.unproven)
    site = load_site(write_site(tmp_path, weather, climate={"file": "weather.csv", "units": {variable: "mm"}}, **SITE))
    assert verdict(site, ingest(site).flags).status == "pass"


@pytest.mark.parametrize(("keys", "status"), [({}, "unproven"), ({"unit": "m"}, "pass")])
def test_a_water_depth_with_no_unit(tmp_path, keys, status):
    weather = de_bilt(5)
    weather[["date"]].assign(depth=3.5).to_csv(tmp_path / "dips.csv", index=False)
    site = load_site(write_site(tmp_path, weather, groundwater={"file": "dips.csv"} | keys, **SITE))
    assert verdict(site, ingest(site).flags).status == status


def test_a_widened_footing_reaches_a_guess_that_the_drawn_one_did_not(tmp_path):
    soil = [LOAM | {"bottom": 3}, LOAM | {"bottom": 8, "guessed": ["friction_angle"]}]
    drawn = load_site(write_site(tmp_path, de_bilt(5), soil=soil, **SITE))
    flags = list(estimate_flags(drawn))
    widened = drawn.model_copy(update={"footings": [drawn.footings[0].model_copy(update={"width": 1.5})]})
    assert not any("is a guess" in reason for reason in verdict(drawn, flags).unproven)
    assert any("is a guess" in reason for reason in verdict(widened, flags).unproven)
