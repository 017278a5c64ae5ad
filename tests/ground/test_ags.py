"""The AGS reader: both editions, their quirks, and damage."""

import contextlib
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from logs import group, hole, limits, read, row, spts, strata
from support import ROOT

from pipeline._ground.draft import draft
from pipeline._ground.formats import MAX_BYTES, read_ground
from pipeline._ground.present import as_json, log
from pipeline._ground.site_file import Setting, site_text
from pipeline._messages.errors import InputError
from pipeline._site.document import parse
from pipeline._site.site import Site

EXAMPLE = (ROOT / "data" / "example.ags").read_text(encoding="utf-8")
SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=40)
AGS3 = """"**HOLE"
"*HOLE_ID","*HOLE_TYPE"
"A","CP"

"**GEOL"
"*HOLE_ID","*GEOL_TOP",
"*GEOL_BASE","*GEOL_DESC"
"<UNITS>","ft","ft",""
"A","0","10","Firm brown CL"
"<CONT>","","","AY"

"**TRIX"
"*HOLE_ID","*SAMP_TOP","*TRIX_DEVF"
"<UNITS>","m","kN/m2"
"A","2","130"
"A","2","110"
"""


def test_ags3_wraps_continues_and_gives_units(tmp_path):
    found = hole(tmp_path, AGS3)
    assert [each[:3] for each in found.strata] == [(0, 3.048, "Firm brown CLAY")]
    assert found.tests["triaxial"] == [(2, 55)]


@pytest.mark.parametrize(
    ("count", "report", "length", "n"),
    [
        (12, "N=12 (2,2/3,3,3,3)", 450, 12),
        ("", "50/215", "", None),
        ("", "N=25 (8,25/25 for 5mm)", "", None),
        ("50/0.275", "", "", None),
        (50, "", 290, None),
        (0, "", 165, None),
        (0, "", 450, 0),
        (50, "", 450, 50),
        ("", "Rods sank", "", 0),
    ],
)
def test_a_refusal_is_told_from_a_count(tmp_path, count, report, length, n):
    text = group("ISPT", "ISPT_TOP ISPT_NVAL ISPT_REP ISPT_NPEN", [1, count, report, length])
    assert [each.n for each in hole(tmp_path, text).spt] == [n]


def test_limits_and_strikes_that_are_words(tmp_path):
    found = read(tmp_path, limits([1, 45, 20], [2, 30, "NP"]) + group("WSTG", "WSTG_DPTH", ["Dry"], [2.5]))
    (shown,) = as_json(found, None)["holes"]
    assert (shown["plasticity"], shown["water_strikes_m"]) == ([{"depth_m": 1, "index": 25}], [2.5])
    assert "(line 10)" in found.notes()[0]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_field_may_hold_a_line_break_or_a_bare_quote(tmp_path, encoding):
    text = strata([0, 1, "CLAY, at 5°\nwith roots"], [1, 2, "a 6INCH pipe"]).replace("INCH", '"').replace("\n", "\r\n")
    found = hole(tmp_path, text.encode(encoding))
    assert [each.description for each in found.strata] == ["CLAY, at 5° with roots", 'a 6" pipe']


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (strata([0, 1, "CLAY"])[:-5], "line 4"),
        (strata([0, "deep", "CLAY"]), "line 4"),
        (strata([0, 1, "CLAY"]) + row("DATA", "A", 1), "line 6"),
        (group("GEOL", "GEOL_TOP GEOL_BASE", [0, 1], units=["kg", "m"]), "'kg'"),
        ("date,rain\n2020-01-01,4\n", "line 1"),
        ("%PDF-1.4\n\0\0\0", "log.ags"),
        ("", "log.ags"),
    ],
)
def test_damage_is_refused_with_its_place(tmp_path, text, told):
    with pytest.raises(InputError, match=told):
        read(tmp_path, text)


def test_a_file_past_the_limit_is_refused(tmp_path):
    with (tmp_path / "big.ags").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(InputError, match="50 MB"):
        read_ground(tmp_path / "big.ags")


WORDS = st.text('abCLAY ,"#:{°é', min_size=1, max_size=30).map(lambda text: " ".join(text.split()))


@SEEDED
@given(
    st.lists(st.tuples(st.integers(1, 400), WORDS), min_size=1, max_size=6),
    st.dictionaries(st.integers(0, 2000), st.integers(0, 49), max_size=5),
    st.permutations(range(3)),
    st.sampled_from(["\n", "\r\n"]),
)
def test_what_is_written_is_read_back(tmp_path_factory, beds, counts, order, end):
    bases = [sum(thickness for thickness, _ in beds[: at + 1]) / 100 for at in range(len(beds))]
    expected = list(zip([0, *bases], bases, (text for _, text in beds), strict=False))
    headings = " ".join(("GEOL_TOP", "GEOL_BASE", "GEOL_DESC")[at] for at in order)
    tests = sorted((depth / 100, n) for depth, n in counts.items())
    text = spts(*tests[::-1]) + group("GEOL", headings, *([each[at] for at in order] for each in expected[::-1]))
    found = hole(tmp_path_factory.getbasetemp(), text.replace("\n", end))
    assert [each[:3] for each in found.strata] == expected
    assert [each[:2] for each in found.spt] == tests


SCRAPS = st.sampled_from(["", '"', ",", "\n", "-", "9", "0", "e9", "\0", "NP"])


@SEEDED
@given(st.lists(st.tuples(st.integers(0, len(EXAMPLE)), st.integers(0, 3), SCRAPS), min_size=1, max_size=3))
def test_a_damaged_file_is_refused_or_gives_a_valid_site(tmp_path_factory, edits):
    text = EXAMPLE
    for at, cut, scrap in edits:
        text = text[:at] + scrap + text[at + cut :]
    with contextlib.suppress(InputError):
        found = read(tmp_path_factory.getbasetemp(), text)
        json.dumps(as_json(found, None), allow_nan=False)
        for each in found.holes.values():
            assert all(line.isprintable() for line in log(each))
            assert Site.model_validate(
                parse(site_text([draft(found, each)], Setting("log", "w.csv")), found.file).data
            ).soil


def test_real_files_give_their_true_values(shared):
    folder = shared / "ground" / "files"
    for true in json.loads((folder / "manifest.json").read_text(encoding="utf-8")):
        holes = as_json(read_ground(folder / true["file"]), None)["holes"]
        assert len(holes) == true.get("holes", 1)
        if "readings" in true:
            assert holes[0]["cone"] == pytest.approx({key: true[key] for key in holes[0]["cone"]}, abs=1e-4)
        if "hole" in true:
            got = next(each for each in holes if each["id"] == true["hole"]["id"])
            for ours, theirs in (("strata", "strata"), ("spt", "spt"), ("plasticity", "plasticity_index")):
                assert [list(each.values())[:2] for each in got[ours]] == true["hole"][theirs], true["file"]
            assert got["water_strikes_m"] == true["hole"]["water_strikes"]
