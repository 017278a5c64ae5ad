"""A doubt about the inputs bars a pass only if it is on the unsafe side, and only until it is settled."""

import pytest
from support import LOAM, PAD, de_bilt, write_site

from pipeline import judge, load_site

SITE = {"capacity": {"profile": False}, "footings": [PAD | {"pressure": 40}]}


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
    found = judge(site)
    assert f"implausible_{variable}" in [doubt.code for doubt in found.doubts] and found.status == status
    assert all(f"`units: {{{variable}: mm}}`" in reason.message for reason in found.footings["F1"].reasons)
    site = load_site(write_site(tmp_path, weather, climate={"file": "weather.csv", "units": {variable: "mm"}}, **SITE))
    assert judge(site).status == "pass"


@pytest.mark.parametrize(("keys", "status"), [({}, "unproven"), ({"unit": "m"}, "pass")])
def test_a_water_depth_with_no_unit(tmp_path, keys, status):
    weather = de_bilt(5)
    weather[["date"]].assign(depth=3.5).to_csv(tmp_path / "dips.csv", index=False)
    site = load_site(write_site(tmp_path, weather, groundwater={"file": "dips.csv"} | keys, **SITE))
    assert judge(site).status == status


@pytest.mark.parametrize(("width", "codes"), [(1.0, []), (1.5, ["strength_guessed"])])
def test_a_guess_bars_only_the_footings_that_reach_it(tmp_path, width, codes):
    soil = [LOAM | {"bottom": 3}, LOAM | {"bottom": 8, "guessed": ["friction_angle"]}]
    found = judge(load_site(write_site(tmp_path, soil=soil, footings=[PAD | {"pressure": 40, "width": width}])))
    assert found.status == ("unproven" if codes else "pass")
    assert [reason.code for reason in found.footings["F1"].reasons] == codes
