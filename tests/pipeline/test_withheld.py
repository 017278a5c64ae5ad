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


def codes_of(folder, soil, footing, table):
    keys = {"groundwater": {"depth": table}, "hydrology": {"mode": "hydrostatic"}, "capacity": {"profile": False}}
    found = judge(load_site(write_site(folder, de_bilt(5), soil=soil, footings=[footing], **keys))).footings["F1"]
    assert not found.failing
    return [reason.code for reason in found.reasons]


# With mv = 1/(100·28 kPa), a rigid 6 m raft at a net 31 kPa consolidates by about 0.36·31·6·0.8 = 54 mm. A 1 m pad
# does by 9 mm, which with its immediate 3 mm is allowed.
@pytest.mark.parametrize(
    ("keys", "table", "width", "codes"),
    [
        ({}, 1, 6, ["consolidation_unknown"]),
        ({"origin": "natural"}, 30, 6, ["consolidation_unknown"]),
        ({"origin": "natural"}, 1, 1, []),
        ({"origin": "natural", "compressibility": "0.05 m2/MN"}, 1, 6, []),
        ({"origin": "fill"}, 30, 6, []),
    ],
)
def test_a_soft_lean_clay_with_no_oedometer(tmp_path, keys, table, width, codes):
    clay = LOAM | {"bottom": 30, "undrained_strength": 28, "unit_weight": 19, "tested_suction": 0} | keys
    assert codes_of(tmp_path, [clay], PAD | {"width": width, "depth": 1, "pressure": 50}, table) == codes


@pytest.mark.parametrize("split", [1.52, 4, 7])
def test_loess_is_seen_however_it_is_split_and_named(tmp_path, split):
    """Over three metres lie dry under the base, and 10% of them is far over 25 mm. The wet part adds nothing."""
    loess = LOAM | {"name": "Loess", "bottom": 10, "unit_weight": 16, "undrained_strength": 80, "tested_suction": 0}
    soil = [loess | {"bottom": split}, loess | {"unit_weight": 16.5}]
    assert "collapse_unknown" in codes_of(tmp_path, soil, PAD | {"depth": 1, "pressure": 60}, 6)


@pytest.mark.parametrize(("table", "codes"), [(0.5, []), (2, []), (5, ["collapse_unknown"])])
@pytest.mark.parametrize("suction", [0, 30])
def test_silt_that_the_water_table_keeps_wet_is_no_loess(tmp_path, table, codes, suction):
    silt = LOAM | {"bottom": 10, "unit_weight": 17, "undrained_strength": 80, "tested_suction": suction}
    assert codes_of(tmp_path, [silt], PAD | {"depth": 1, "pressure": 60}, table) == codes
