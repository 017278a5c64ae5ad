"""Each kind of fault by which a log once gave a stronger or drier site, or was refused."""

import numpy as np
import pytest
from logs import gef, group, hole, layer_at, read, spts, strata, strike

from pipeline._ground.estimate.description import nature
from pipeline._ground.formats import read_ground
from pipeline._ground.formats.blows import blow_count
from pipeline._messages.errors import InputError

SAND = strata([0, 10, "Medium dense SAND"]) + spts([1, 18]) + strike(8)
READINGS = [(depth / 10, 8, 0.05) for depth in range(1, 41)]


@pytest.mark.parametrize(
    ("text", "n"),
    [
        *((text, 0) for text in ('WOH/18"', "WOR/24", "W.O.H.", "WH/12", "WOH-WOH-WOH", "0/450", 'WOH/12"-1', "0/18")),
        *[("WOH-1-2", 3), ("2/30", 2), ("1/45", 2 / 3), ("3/60cm", 1.5), ("15/30", 15), ("35/30", 35), ('1-1/12"', 1)],
        *[("1/1/1/2", 2), ("2-3-3-4", 6), ("1,1/1,2,1,2", 6), ("1 0 0 1 0 1", 2), ("2+3+4", 7), ("N=1/300mm", 1)],
        *[("2/15 3/15 3/15", 6), ("P/45", 0), ("1-1-1 (2)", 2), ("N=1 (1/1 for 300mm)", 1), ("4-5-7-9-12", 12)],
        *((text, None) for text in ("50/30", '50/4"', '12-30-50/5"', "25/20", "100/15cm", "R", ">50", "8/10mm bounce")),
    ],
)
def test_blows(text, n):
    assert blow_count(None, text) == pytest.approx(n)


def test_a_count_that_is_not_understood_makes_the_strength_a_guess(tmp_path):
    assert layer_at(tmp_path, SAND + spts([2, "soft, see notes"]), 2.2).values["friction_angle"].guessed


def test_a_low_count_over_a_short_drive_is_no_refusal():
    assert blow_count(2, "", 45) == 2
    with pytest.raises(ValueError):
        blow_count(None, "3/20mm")


@pytest.mark.parametrize(
    ("title", "sampler", "counts"),
    [("", "SPT", [14]), ("", "SS-2", [14]), ("", "Mod Cal", [7]), ("", "DPL", []), ("", "XQ", []), ("DCP log", "", [])],
)
def test_only_an_spts_blows_are_taken_whole(tmp_path, title, sampler, counts):
    found = read(tmp_path, f"{title}\ntop,base,description,depth,sampler,blows\n0,9,SAND,1,{sampler},14\n")
    assert [each.n for each in found.choose(None).spt] == counts
    assert bool(found.notes()) == (counts != [14])


@pytest.mark.parametrize(
    ("text", "base"),
    [
        ("Elevation (ft),top,base,description\n612,0,10,CLAY\n", 3.048),
        ("top (ft bgs),base (ft bgs),description\n0,10,CLAY\n", 3.048),
        ("top (cm),base,description\n0,90,CLAY\n", 0.9),
        ("Depths in cm\ntop,base,description\n0,90,CLAY\n", 0.9),
        ("top,base,description,inclination\n0,4,CLAY,45\n", 2.828),
        (strata([0, 4, "CLAY"]) + group("HORN", "HORN_TOP HORN_INCL", [0, 90], [2, 30]), 3),
        (gef([(10, 2, 0.02)]).replace("1, m,", "1, ft,"), 3.048),
    ],
)
def test_depths_are_metres_straight_down(tmp_path, text, base):
    assert hole(tmp_path, text).depth == pytest.approx(base)


@pytest.mark.parametrize(
    ("rows", "unit", "depth"), [("0,90,CLAY\n90,260,CLAY", "cm", 2.6), ("0,25,Gray lean clay", "ft", 7.62)]
)
def test_depths_in_doubt_are_asked_for_and_the_cure_works(tmp_path, rows, unit, depth):
    with pytest.raises(InputError, match=rf"`base \({unit}\)`"):
        read(tmp_path, f"top,base,description\n{rows}\n")
    assert hole(tmp_path, f"top,base ({unit}),description\n{rows}\n").depth == pytest.approx(depth)


@pytest.mark.parametrize(
    ("description", "name"),
    [
        ("Brown sandy clay, trace GRAVEL", "clay"),
        ("Brown silt, some SAND, little GRAVEL", "silt"),
        ("Brown clay with GRAVEL", "clay"),
        ("Sandy clay and GRAVEL", "clay"),
        ("ALLUVIUM: Dense SAND", "dense sand"),
        ("Black MUCK with sand", "peat"),
        ("Ophoging, zand met puin", "made ground (sand)"),
        ("Grey SAPROPEL with sand", "undescribed soil"),
        ("Schlick, sand", "undescribed soil"),
        ("Argile molle", "undescribed soil"),
        ("Stiff grey London CLAY", "stiff clay"),
        ("Medium dense yelow fine SAND", "medium dense sand"),
        ("M.dense SAND", "medium dense sand"),
        ("Mod. dense SAND", "medium dense sand"),
        ("At 2 m dense SAND", "dense sand"),
        ("V. soft CLAY", "very soft clay"),
        ("Dense GRAVEL with pottery and glass", "made ground (gravel)"),
        ("Stiff brick-red CLAY", "stiff clay"),
        ("Dense GRAVEL, no brick or concrete", "dense gravel"),
        ("Dense GRAVEL, 2 no bricks", "made ground (gravel)"),
        ("Dense GRAVEL of volcanic glass", "dense gravel"),
        ("Stiff CLAY. No soft bands.", "stiff clay"),
        ("Stiff CLAY. Gravel is of soft chalk.", "stiff clay"),
        ("Stiff CLAY with rare soft pockets", "stiff clay"),
        ("Stiff CLAY with fragments of shell becoming soft", "soft clay"),
    ],
)
def test_the_main_soil(description, name):
    assert nature(description).name == name


@pytest.mark.parametrize(
    ("text", "level"),
    [
        (SAND + group("MOND", "MONG_DIS MOND_TYPE MOND_RDNG MOND_UNIT", [6, "WHD", 5.7, "m"]), 0.3),
        (SAND + group("MOND", "MONG_DIS MOND_TYPE MOND_RDNG MOND_UNIT", [6, "PRES", 49.05, "kPa"]), 1),
        (SAND + group("POBS", "PREF_TDEP POBS_HEAD", [6, 5]), 1),
        (group("LOCA", "LOCA_GL", [20]) + group("MOND", "MOND_TYPE MOND_RDNG MOND_UNIT", ["WLEV", 19, "mAOD"]), 1),
        (SAND + group("PTIM", "PTIM_WAT", [0.55], ["Dry"]), 0.55),
        (SAND + group("PTIM", "PTIM_WAT", [0.55]) + group("WADD", "WADD_TOP", [0]), 8),
        (SAND + group("DREM", "DREM_TOP DREM_REM", [2, "Water standing at 2 m"]), 2),
        ("Ground level 8.0 m AOD\ntop,base,description,water level\n0,12,SAND,7.4\n", 0.6),
        ("Ground level 8.0 m AOD\ntop,base,description,water depth\n0,12,SAND,7.4\n", 7.4),
        ("top,base,description,ground level,water (m AOD)\n0,12,SAND,8,2\n", 6),
        ("Groundwater at 1.2 m\ntop,base,description,water\n0,12,SAND,7\n", 1.2),
        ("top,base,description,water,remarks\n0,9,SAND,4.5,Water rose to 1 m in 20 minutes\n", 1),
        ("top,base,description,water,remarks\n0,9,SAND,4.5,rose 2 m in 20 minutes\n", 2.5),
        ("top (ft),base,description,water,remarks\n0,30,SAND,20,Water at 5 after 24 hrs\n", 1.524),
        ("top,base,description,remarks\n0,9,SAND,No water encountered to 9 m. Water added from 2 m\n", None),
        ("top,base,description,water at drilling,water after 24 hrs\n0,9,SAND,5,1\n", 1),
        ("top,base,description,water,remarks\n0,9,SAND,5,Struck at 5m; overnight level 0.8m\n", 0.8),
        ("top,base,description,water,remarks\n0,9,SAND,5,Piezometer reads 0.5 m bgl\n", 0.5),
        ("top,base,description,water,remarks\n0,9,SAND,5,Water 0.4 m above ground level\n", 0),
        (gef(READINGS, "#MEASUREMENTVAR= 15, 1.8, m, water depth\n"), 0),
    ],
)
def test_the_highest_water(tmp_path, text, level):
    assert hole(tmp_path, text).water == pytest.approx(level)


def test_what_is_not_read_is_listed(tmp_path):
    more = group("PLTG", "PLTG_DPTH", [1]) + group("LOCA", "LOCA_TERM LOCA_REM", ["Collapsed", "Old well nearby"])
    notes = " ".join(read(tmp_path, SAND + more).notes())
    assert all(word in notes for word in ("PLTG", "LOCA_TERM", "A remark", "line 24"))
    notes = " ".join(read(tmp_path, "top,base,description,colour,remarks\n0,9,SAND,red,Old well\n").notes())
    assert "colour" in notes and "A remark" in notes


def test_the_laboratorys_worse_evidence_is_read(tmp_path):
    text = group("LVAN", "SAMP_TOP LVAN_VNPK", [1, 14]) + group("IPEN", "IPEN_DPTH IPEN_IPEN", [2, 15])
    text += group("SUCT", "SAMP_TOP SUCT_VAL", [3, 600]) + group("LUCT", "SAMP_TOP LUCT_UCS", [4, 50])
    text += group("CONG", "SAMP_TOP CONG_TYPE CONG_SATH", [5, "SETTLESAT", -9], [6, "SWELL", 2])
    text += group("SHBG", "SAMP_TOP SHBG_REM SHBG_PHI", [7, "Recompacted with a rammer", 44])
    assert {kind: each for kind, each in hole(tmp_path, text).tests.items() if each} == {
        "vane": [(1, 14)],
        "penetrometer": [(2, 15)],
        "suction": [(3, 600)],
        "triaxial": [(4, 25)],
        "collapse": [(5, 9)],
    }


def bro(prefix):
    def record(depth):
        return ",".join(map(str, [depth, depth, 0, 8, *[-999999] * 14, 0.05, *[-999999] * 6]))

    values = ";".join(record(depth) for depth, _, _ in READINGS)
    text = (
        '<~answer xmlns:n="urn:x"><~CPT_O><~broId>C1</~broId><~conePenetrometerSurvey><~cptResult>'
        f"<~values>{values};</~values></~cptResult></~conePenetrometerSurvey></~CPT_O></~answer>"
    )
    return text.replace("~", prefix)


@pytest.mark.parametrize(
    "text",
    [
        gef(READINGS, "#FILEDATE= 2019, 31, 05\n").replace("\n", "\t\r\n"),
        gef([(depth, qc, 0.625) for depth, qc, _ in READINGS]).replace("MPa, fs, 3", "%, Rf, 4"),
        bro(""),
        bro("n:"),
        "$\nHM=7,HK=C1\n#\n" + "".join(f"D={depth},QC=8,FS=50\n" for depth, _, _ in READINGS),
        "Depth (m),qc (MPa),fs (kPa)\n" + "".join(f"{depth},8,50\n" for depth, _, _ in READINGS),
        "Depth;qc;Rf\nm;MPa;%\n" + "".join(f"-{depth};8;0.625\n".replace(".", ",") for depth, _, _ in READINGS),
        "Depth [m]  qc [MPa]  fs [MPa]\n" + "".join(f"  {depth}  8  0.05\n" for depth, _, _ in READINGS),
    ],
    ids=["untidy GEF", "friction ratio", "BRO", "BRO with a prefix", "SGF", "table", "downward", "spaces"],
)
def test_one_cone_in_every_format(tmp_path, text):
    cone = hole(tmp_path, text).cone
    assert pytest.approx(np.array(READINGS)) == np.array([cone.depth, cone.qc / 1000, cone.friction / 1000]).T


@pytest.mark.parametrize(
    ("text", "told"),
    [("depth,qc\n1,8\n", r"\(MPa\)"), ('<Diggs xmlns="http://diggsml.org/schemas/2.6"/>', "a DIGGS file")],
)
def test_a_file_is_refused_as_what_it_is(tmp_path, text, told):
    with pytest.raises(InputError, match=told):
        read(tmp_path, text)


def test_a_soil_type_beside_the_description(tmp_path):
    text = "top,base,soil type,description\n0,3,CLAY,Firm brown CLAY\n3,5,PEAT,Dark brown\n5,6,Fill,Dense SAND\n"
    kinds = [nature(each.description, made=each.made).name for each in hole(tmp_path, text).strata]
    assert kinds == ["firm clay", "peat", "made ground (sand)"]


@pytest.mark.parametrize(
    ("name", "readings", "water"),
    [("gef_real_example.gef", 73, 0.35), ("bro-63044.xml", 1752, None), ("nz-cpt-standard1.csv", 2765, 0.94)],
)
def test_real_cones(shared, name, readings, water):
    found = read_ground(shared / "inputs" / "more" / name).choose(None)
    assert (len(found.cone.qc), found.water) == (readings, water)
