"""Load cases through the site file, the commands and the pages."""

import json
import re

import pytest
import yaml
from support import ROOT, underfoot

from pipeline import InputError, load_site, simulate
from pipeline._model import variables

SITE = {
    "latitude": 52,
    "climate": {"file": str(ROOT / "data" / "de-bilt.csv"), "start": "2000-01-01", "end": "2000-01-31"},
    "soil": [{"bottom": 10, "texture": "sand", "unit_weight": 19, "friction_angle": 34, "modulus": "40 MPa"}],
    "groundwater": {"depth": 8},
    "hydrology": {"mode": "hydrostatic"},
    "capacity": {"profile": False},
    "load_cases": {"G": "permanent", "W": {"kind": "wind", "reverses": True}},
}
BARE = {"name": "A1", "shape": "square", "width": 2, "depth": 1}
PAD = BARE | {"thickness": 0.5, "loads": {"G": 200, "W": {"vertical": "60 kN", "horizontal": 20}}}


def written(folder, *footings, **keys):
    (folder / "site.yaml").write_text(yaml.dump(SITE | {"footings": list(footings)} | keys), encoding="utf-8")
    return folder / "site.yaml"


@pytest.mark.parametrize(
    ("footing", "keys", "place", "words"),
    [
        (PAD | {"loads": {"Q": 10}}, {}, "footings.0.loads.Q", "not declared.*`load_cases`"),
        (BARE | {"permanent_load": 60, "variable_load": -20}, {}, "footings.0.variable_load", "upward.*`loads: "),
        (PAD | {"loads": {"G": 0}}, {}, "footings.0.loads", "A1 has no load"),
        (PAD | {"loads": {"G": 10, "W": None}}, {}, "footings.0.loads.W", "no value"),
        (PAD | {"loads": {"G": "10 kN/m"}}, {}, "footings.0.loads.G", "wrong kind"),
        (PAD | {"permanent_load": 100}, {}, "footings.0.permanent_load", "two ways"),
        (PAD | {"thickness": None}, {}, "footings.0.thickness", "own weight"),
        (PAD, {"load_cases": {"G": "dead", "W": "wind"}}, "load_cases.G", "permanent"),
        (PAD, {"load_cases": {"G": {"kind": "permanent", "reverses": True}}}, "load_cases.G.reverses", "one way"),
        (PAD, {"design": {"allowable_tilt": 150}}, "design.allowable_tilt", "1/150"),
    ],
)
def test_a_mistake_in_the_loads_names_its_key(tmp_path, footing, keys, place, words):
    with pytest.raises(InputError, match=words) as caught:
        load_site(written(tmp_path, footing, **keys))
    assert caught.value.place.endswith(place)


@pytest.mark.parametrize("slope", ["1/300", "1 in 300", "1:300", 1 / 300])
def test_a_slope_is_read_as_engineers_write_it(tmp_path, slope):
    assert load_site(written(tmp_path, PAD, design={"allowable_tilt": slope})).design.allowable_tilt == 1 / 300


def test_the_hand_check_gives_the_loads_and_names_each_checks_combination(tmp_path):
    (footing,) = json.loads(underfoot("capacity", written(tmp_path, PAD), "--json").stdout)["footings"]
    assert all(check["combination"] for check in footing["checks"])
    assert {"its loads", "sliding", "pull-out", "eccentricity"} <= {each["title"] for each in footing["checks_working"]}


@pytest.mark.slow
def test_no_capacity_of_another_combination_stands_beside_a_factor_of_safety(tmp_path):
    # With the floor loaded the resultant is 0.29 m off centre. Without it, it is 2 m, and outside the base.
    footing = BARE | {"permanent_load": 100, "variable_load": 600, "variable_moment": 200}
    said = underfoot("run", written(tmp_path, footing), "--direct", "--out", tmp_path).stdout
    assert re.search(r"A1 +FAIL +2.00 +0 +0.00 !", said) and "loaded to" not in said
    assert "Under permanent + variable sideways the resultant falls outside the base" in said
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "The capacities here are for permanent + variable + variable sideways." in page


def test_a_large_buildings_series_keep_seven_figures(tmp_path, monkeypatch):
    site = load_site(written(tmp_path, PAD | {"x": 0, "y": 0}, PAD | {"name": "A2", "x": 5, "y": 0}))
    whole = simulate(site)
    monkeypatch.setattr(variables, "_IN_FULL", 10)
    large = simulate(site)
    assert large.nbytes < whole.nbytes
    assert large["check_utilisation"].values == pytest.approx(whole["check_utilisation"].values, rel=1e-6)
