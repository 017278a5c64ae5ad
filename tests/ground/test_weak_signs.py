"""Signs of weak or wet ground that are easy to lose in reading a log."""

import pytest
from logs import group, hole, layer_at, read, spts, strata, strike, triaxials

from pipeline._ground.estimate.description import nature
from pipeline._ground.formats.blows import blow_count
from pipeline._messages.errors import InputError

SAND = strata([0, 8, "SAND"]) + spts([1.5, 20]) + strike(6)
HEADER = "top,base,description,cu,water\n"


@pytest.mark.parametrize(
    ("text", "n"),
    [
        *[("2/3/4", 7), ("3-4-5", 9), ("1/450", 2 / 3), ('1/24"', 0.492), ("5 (2/3)", 5), ("<1", 0)],
        *[("25/50/50", None), ("1,2/50 for 20mm", None)],
    ],
)
def test_a_few_blows_are_no_refusal(text, n):
    assert blow_count(None, text) == pytest.approx(n, abs=1e-3)


@pytest.mark.parametrize("heading", ["Blows (U100)", "n (%)"])
def test_another_count_is_no_spt(tmp_path, heading):
    assert hole(tmp_path, f"top,base,description,{heading}\n0,8,CLAY,45\n").spt == []


@pytest.mark.parametrize(
    "text",
    [
        f"All depths in feet. Strengths in psf\n{HEADER}0,20,CLAY,1000,10\n",
        f"{HEADER}ft,ft,,psf,ft\n0,20,CLAY,1000,10\n",
        "top,base (ft),description,cu (psf),water\n0,20,CLAY,1000,10\n",
    ],
)
def test_feet_that_are_stated_once_hold_for_every_depth(tmp_path, text):
    found = hole(tmp_path, text)
    assert (found.depth, *found.strikes, found.tests["triaxial"][0].value) == pytest.approx((6.096, 3.048, 47.88), 1e-3)


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (f"{HEADER}0,8,CLAY,1000,1\n", "psf"),
        (f"Depths in feet\n{HEADER}0,20,CLAY,300,1\n", "psf"),
        ("top,base,description,units\n0,20,CLAY,ft\n", "column of units"),
        (f"{HEADER}0,8,CLAY,50,42.5\n", "not a level"),
        (f"BH1\n{HEADER}0,8,CLAY,90,5\nBH2\n{HEADER}0,7,CLAY,50,1\n", "line 6.*column `hole`"),
    ],
)
def test_a_table_that_would_look_too_good_is_refused(tmp_path, text, told):
    with pytest.raises(InputError, match=told):
        read(tmp_path, text)


@pytest.mark.parametrize(
    ("text", "level"),
    [
        ("top,base,description,water strike,rose to\n0,8,SAND,6,1.2\n", 1.2),
        ("top,base,description,water,remarks\n0,8,SAND,6,rose to 1.2 m\n", 1.2),
        (SAND + group("LOCA", "LOCA_REM", ["Water struck at 6.00m, rising to 1.20m after 20 minutes"]), 1.2),
        (SAND + group("WSTG", "WSTG_DPTH WSTG_REM", [7, "Artesian"]), 0),
        (SAND + group("MOND", "MOND_TYPE MOND_RDNG MOND_UNIT", ["WDEP", 10, "feet"], ["WDEP", 1, "mOD"]), 3.048),
        (SAND + group("POBS", "POBS_DEP", [10], units=["ft"]), 3.048),
    ],
    ids=["a column", "a typed remark", "a remark", "artesian", "a reading's unit", "a column's unit"],
)
def test_where_the_water_stood(tmp_path, text, level):
    assert hole(tmp_path, text).levels == pytest.approx([level])


@pytest.mark.parametrize(
    "text",
    [
        SAND + group("DETL", "DETL_TOP DETL_DESC", [1.8, "band of very soft peat"]),
        "top,base,description,depth,spt\n0,8,SAND,1.5,20\n,,with bands of soft clay,,\n",
        "top,base,description,depth,spt\n0,8,SAND,1.5,20\n,,band of peat,2,\n",
    ],
    ids=["a detail", "a second line", "at a depth"],
)
def test_a_soft_band_that_is_told_apart_from_its_stratum_makes_the_strength_a_guess(tmp_path, text):
    assert layer_at(tmp_path, text, 2).values["friction_angle"].guessed


@pytest.mark.parametrize("text", [strata([0, 8, "CLAY"]) + triaxials([2, "<10"]), f"{HEADER}0,8,CLAY,<10,\n"])
def test_a_strength_too_low_to_measure_is_kept(tmp_path, text):
    assert [each.value for each in hole(tmp_path, text).tests["triaxial"]] == [5]


def test_a_hole_that_is_spelled_two_ways_keeps_its_tests(tmp_path):
    found = hole(tmp_path, "hole,top,base,description,depth,spt\nBH1,0,8,SAND,1.5,30\nbh 1,,,,2.5,4\n")
    assert [each.n for each in found.spt] == [30, 4]


@pytest.mark.parametrize(
    "text", ["MG: sand", "Colliery spoil: SAND", "Domestic refuse and SAND", "Infilled pond: SAND"]
)
def test_other_words_for_made_ground(text):
    assert nature(text).origin == "made ground"


@pytest.mark.parametrize(
    ("remark", "is_weak"),
    [
        *((each, True) for each in ("Void", "becoming very soft", "Black PEAT", "Rods dropped under own weight")),
        *((each, False) for each in ("No voids seen", "rare pockets of soft clay", "becoming gravelly")),
        *((each, True) for each in ("No recovery - void", "Very soft, no recovery", "PEAT with wood fragments")),
        *((each, True) for each in ("Becoming loose", "Cavity infilled with soft clay", "Soft with water at 6 m")),
        *((each, False) for each in ("No soft bands", "Voids absent", "Void ratio 0.6", "Soft below 5 m")),
        *((each, True) for each in ("Softened", "Old mine workings")),
        *((each, False) for each in ("Not softened", "No old mine workings")),
    ],
)
def test_a_remark_that_calls_the_ground_weak_makes_its_strength_a_guess(tmp_path, remark, is_weak):
    text = SAND + group("DETL", "DETL_TOP DETL_BASE DETL_DESC", [1.5, 2.5, remark])
    assert layer_at(tmp_path, text, 1.8).is_proved != is_weak


def test_a_holes_remark_may_say_where_the_void_is(tmp_path):
    text = SAND + group("LOCA", "LOCA_REM", ["Cased to 4 m. Void from 2.0m to 2.6m, no flush returns"])
    assert [seam[:2] for seam in hole(tmp_path, text).seams] == [(2, 2.6)]


@pytest.mark.parametrize(
    ("state", "remark", "is_proved"),
    [("Soft", "Soft to firm", True), ("Soft", "Very soft", False), ("Soft", "Peaty", False), ("Firm", "Soft", False)],
)
def test_a_remark_that_adds_nothing_makes_no_guess(tmp_path, state, remark, is_proved):
    text = f"top,base,description,depth,cu,remarks\n0,8,{state} CLAY,2,30,{remark}\n"
    assert layer_at(tmp_path, text, 2).is_proved == is_proved


@pytest.mark.parametrize(
    ("remark", "depth"),
    [
        ("No recovery, water struck at 1.2m", 1.2),
        ("Dry until water strike at 2.0m", 2),
        ("Water at time of drilling 1.4 m", 1.4),
        ("Groundwater at 3.7m. Groundwater on completion of borehole 3.4m bgl", 3.4),
        ("Water standing at 1.80m bgl at end of shift and at 1.50m next day", 1.5),
        ("Soakaway test abandoned, seepage at 0.5m", 0.5),
        *((each, None) for each in ("Standpipe to 6.00m", "Water sealed at 6 m", "No strike, seepage or inflow to 9m")),
        ("Soakaway test, water filled to 0.50m", None),
    ],
)
def test_the_water_that_a_remark_tells_of(tmp_path, remark, depth):
    assert hole(tmp_path, strata([0, 9, "SAND"]) + group("LOCA", "LOCA_REM", [remark])).water == depth


@pytest.mark.parametrize("words", ["Dense SAND interbedded with grey CLAY", "Highly organic SAND"])
def test_a_blow_count_does_not_prove_a_sand_that_is_mixed(tmp_path, words):
    assert not layer_at(tmp_path, strata([0, 8, words]) + spts([1.5, 20]), 1.8).is_proved


@pytest.mark.parametrize("cell", ["14, 12, 13", "12-16", "12/4", "12 (4)"])
def test_of_several_vanes_in_a_cell_the_least_peak_is_kept(tmp_path, cell):
    assert hole(tmp_path, SAND + group("IVAN", "IVAN_DPTH IVAN_IVAN", [2, cell])).tests["vane"] == [(2, 12)]


def monitored(*reading):
    return (
        group("LOCA", "LOCA_GL", [20]) + SAND + group("MOND", "MONG_DIS MOND_TYPE MOND_RDNG MOND_UNIT", [6, *reading])
    )


@pytest.mark.parametrize(
    "text",
    [
        SAND + strike("1-1.5"),
        *(monitored(*each) for each in (("WLEV", 1, "mbgl"), ("GWL", 1, "m"), ("GWL", 19, "m"), ("PWP", 49.05, "kPa"))),
        *(SAND + group(name, f"{name}_PRWL", [1]) for name in ("FGHG", "IPRM")),
        SAND + group("LOCA", "LOCA_REM", ["Standpipe: 1 mbgl in March"]),
        strata([0, 1, "SAND, not saturated"], [1, 8, "Water-bearing SAND"]) + strike(6),
    ],
    ids=["a range", "below ground", "a depth", "a level", "a pressure", "a test", "in AGS3", "a remark", "a stratum"],
)
def test_water_at_a_metre(tmp_path, text):
    assert hole(tmp_path, text).water == pytest.approx(1)


def test_tests_that_are_spaced_as_in_feet_ask_for_the_unit(tmp_path):
    text = "top,base,description,depth,spt\n0,25,SAND,2.5,20\n,,,5,20\n,,,10,2\n"
    with pytest.raises(InputError, match=r"`base \(ft\)`"):
        read(tmp_path, text)
    assert hole(tmp_path, text.replace("base", "base (ft)")).spt[-1].depth == pytest.approx(3.048)


def test_a_cones_nines_are_no_dense_sand(tmp_path):
    assert hole(tmp_path, "depth (m),qc (MPa)\n1,0.4\n1.1,99.99\n1.2,0.5\n").cone.qc.tolist() == [400, 500]


def test_a_suction_and_a_collapse_may_be_typed_as_negative(tmp_path):
    tests = hole(tmp_path, "top,base,description,depth,suction,collapse\n0,8,SILT,2,-600,-9\n").tests
    assert (tests["suction"], tests["collapse"]) == ([(2, 600)], [(2, 9)])


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        (group("TRIT", "SAMP_TOP TRIT_CU TRIT_REM", [2, 150, "Recompacted at OMC"]), []),
        (group("LUCT", "SAMP_TOP LUCT_UCS LUCT_REM", [2, 300, "Recompacted at OMC"]), []),
        (group("TRIG", "SAMP_TOP SAMP_TYPE", [2, "B"]) + triaxials([2, 150]), []),
        (group("TRIG", "SAMP_TOP SAMP_TYPE", [2, "U"]) + triaxials([2, 150]), [(2, 150)]),
        ("top,base,description,depth,cu,remarks\n0,9,CLAY,2,150,recompacted specimen\n", []),
        ("top,base,description,depth,cu,remarks\n0,9,CLAY,2,15,remoulded 4 kPa\n", [(2, 15)]),
    ],
    ids=["a triaxial", "unconfined", "from a bag", "from a tube", "typed", "beside the peak"],
)
def test_a_specimen_that_was_made_in_the_laboratory_gives_no_strength(tmp_path, text, kept):
    assert hole(tmp_path, text).tests["triaxial"] == kept


@pytest.mark.parametrize(("remark", "is_fill"), [("Probably fill", True), ("Backfilled with bentonite", False)])
def test_a_remark_may_call_a_stratum_fill(tmp_path, remark, is_fill):
    found = hole(tmp_path, f"top,base,description,remarks\n0,2,SAND,{remark}\n2,9,SAND,\n")
    assert [each.made for each in found.strata] == [is_fill, False]
