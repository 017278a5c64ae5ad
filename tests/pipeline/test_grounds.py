"""Several grounds in one site."""

import json

import numpy as np
import pytest
import xarray as xr
from support import LOAM, PAD, assessed, de_bilt, underfoot, write_site

import pipeline
from pipeline import InputError, judge, load_site, simulate

SOFT = [LOAM | {"undrained_strength": 14, "friction_angle": 20, "modulus": "2 MPa", "compressibility": "0.3 m2/MN"}]
GROUNDS = {"soft": {"x": 30, "y": 0, "soil": SOFT}, "wet": {"x": 0, "y": 0, "groundwater": {"depth": 1}}}


def site(folder, **sections):
    folder.mkdir(exist_ok=True)
    return load_site(write_site(folder, de_bilt(60), **sections))


@pytest.mark.parametrize(("name", "alone"), [("soft", {"soil": SOFT}), ("wet", {"groundwater": {"depth": 1}})])
def test_a_footing_gets_what_it_would_on_a_site_of_its_ground_alone(tmp_path, name, alone):
    footings = [PAD | {"ground": name}, PAD | {"name": "F2"}]
    several = simulate(site(tmp_path / "several", grounds=GROUNDS, footings=footings)).sel(footing="F1")
    one = simulate(site(tmp_path / "one", **alone)).sel(footing="F1")
    for variable in ("governing_capacity", "total_settlement", "average_suction"):
        np.testing.assert_array_equal(several[variable], one[variable])


def test_the_worst_ground_counts_check_by_check(tmp_path):
    weak, supple = [LOAM | {"undrained_strength": 14, "modulus": "80 MPa"}], [LOAM | {"modulus": "1 MPa"}]
    grounds = {"weak": {"soil": weak}, "supple": {"soil": supple}}
    footings = [PAD | {"name": str(each), "ground": each, "pressure": 40} for each in ("weak", "supple", [*grounds])]
    on_weak, on_supple, on_both = judge(site(tmp_path, grounds=grounds, footings=footings)).footings.values()
    assert [check.cause.ground for check in on_both.checks] == ["weak", "supple"]
    assert [check.greatest for check in on_both.checks] == [on_weak.checks[0].greatest, on_supple.checks[1].greatest]


@pytest.mark.parametrize(
    ("place", "grounds"),
    [
        ({"x": 20, "y": 3}, ("soft",)),
        ({"x": 15, "y": 3}, ("soft", "wet")),
        ({}, ("site",)),
        ({"ground": "site"}, ("site",)),
    ],
)
def test_a_footing_takes_the_nearest_ground(tmp_path, place, grounds):
    assert tuple(assessed(site(tmp_path, grounds=GROUNDS, footings=[PAD | place])).footings["F1"].grounds) == grounds


def test_equal_grounds_are_solved_once(tmp_path):
    footings = [PAD | {"name": name, "ground": name} for name in "abc"]
    done = assessed(site(tmp_path, grounds={"a": {"soil": [LOAM]}, "b": None, "c": {"soil": SOFT}}, footings=footings))
    assert done.flows["a"] is done.flows["b"] is done.flows["site"] is not done.flows["c"]
    assert done.footings["a"].weakest is done.footings["b"].weakest


@pytest.mark.parametrize(
    ("sections", "place", "words"),
    [
        ({"grounds": GROUNDS, "footings": [PAD | {"ground": "sofft"}]}, "footings.0.ground", "Did you mean `soft`"),
        ({"footings": [PAD | {"ground": "BH9"}]}, "footings.0.ground", "`BH9`, which is not a ground"),
        ({"grounds": {"site": {}}}, "grounds", "own ground"),
        ({"grounds": {"a": {"soil": [LOAM, LOAM]}}}, "grounds.a.soil.1.bottom", "not below"),
        (
            {"grounds": {"a": {"soil": [LOAM | {"modulus": None}]}}, "footings": [PAD | {"ground": "a"}]},
            "grounds.a.soil.0.modulus",
            "missing",
        ),
    ],
)
def test_a_mistake_names_its_ground(tmp_path, sections, place, words):
    with pytest.raises(InputError, match=words) as raised:
        site(tmp_path, **sections)
    assert place in raised.value.place


def test_a_guess_on_one_ground_bars_only_its_footings(tmp_path):
    grounds = {"guessed": {"soil": [LOAM | {"guessed": ["friction_angle"]}]}}
    footings = [PAD | {"pressure": 40}, PAD | {"name": "F2", "pressure": 40, "ground": "guessed"}]
    found = judge(site(tmp_path, grounds=grounds, footings=footings)).footings
    assert found["F1"].status == "pass"
    assert [(reason.code, reason.ground) for reason in found["F2"].reasons] == [("strength_guessed", "guessed")]


@pytest.mark.slow
def test_each_named_ground_is_stored_and_reported(tmp_path):
    grounds = {"BH/1": {"soil": SOFT}, "time": {"groundwater": {"depth": 1}}}
    footings = [PAD | {"ground": list(grounds)}, PAD | {"name": "F2"}]
    path = write_site(tmp_path, de_bilt(60), grounds=grounds, footings=footings, title_block={"job": 2231, "by": "<b>"})
    summary = pipeline.run(path, tmp_path / "out")
    assert [each["ground"] for each in summary["footings"]] == ["BH/1", "site"]
    assert {check["ground"] for check in summary["footings"][0]["checks"]} == {"BH/1"}
    stored = xr.load_dataset(tmp_path / "out" / "results.nc", group="time_")
    alone = simulate(site(tmp_path / "alone", groundwater={"depth": 1}))
    assert stored.attrs["ground"] == "time"
    np.testing.assert_allclose(stored["suction"], alone["suction"], rtol=1e-6)
    page = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert all(words in page for words in ("The ground: BH/1", "Soil of BH/1", "<dd>2231</dd>", "<dd>&lt;b&gt;</dd>"))
    hand = json.loads(underfoot("capacity", path, "--json").stdout)
    assert [each["ground"] for each in hand["footings"]] == ["BH/1", "site"]
