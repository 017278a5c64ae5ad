"""Tables of reactions, as analysis programs export them and as engineers type them."""

import openpyxl
import pytest
import yaml

from pipeline import InputError, load_site

CASES = {"G": "permanent", "Q": "imposed", "Wx": {"kind": "wind", "reverses": True}}
LONG = """Column,X (m),Y (m),Load case,N (kN),Hx (kN),My (kNm)
A1,0,0,G,157,0,0
A1,0,0,Q,103,0,0
A1,0,0,Wx,-110,55,20
A2,7.5,0,G,1292.5,0,0
A2,7.5,0,Q,191,0,0
A2,7.5,0,Wx,110,5,0
"""
# What that table says, as the vertical load, the horizontal one and the moment.
SAID = {
    "A1": {"G": (157, 0, 0), "Q": (103, 0, 0), "Wx": (-110, 55, 20)},
    "A2": {"G": (1292.5, 0, 0), "Q": (191, 0, 0), "Wx": (110, 5, 0)},
}


def site(folder, table, cases=CASES, **keys):
    if table is not None:
        (folder / "loads.csv").write_text(table, encoding="utf-8")
    soil = [{"bottom": 10, "texture": "sand", "unit_weight": 19, "friction_angle": 34, "modulus": "40 MPa"}]
    footings = {"file": "loads.csv", "shape": "square", "width": 2, "depth": 1, "thickness": 0.5} | keys
    footings = {key: value for key, value in footings.items() if value is not None}
    (folder / "site.yaml").write_text(yaml.dump({"soil": soil, "load_cases": cases, "footings": footings}))
    return load_site(folder / "site.yaml")


def said(found):
    def forces(load):
        return pytest.approx((load.vertical, load.horizontal, load.moment), abs=0.01)

    return {each.name: {case: forces(load) for case, load in each.loads.items()} for each in found.footings}


FORMS = {
    "a row for each case": LONG,
    "semicolons and decimal commas": LONG.replace(",", ";").replace(".", ","),
    "a title, and a total": f"Job 2231\nReactions, unfactored\n\n{LONG}Total,,,,1743.5,60,20\n",
    "a column for each case": """Pad,G,Q,Wx,Wx Hx,Wx My
A1,157,103,(110),55,20
A2,"1,292.5",191,110,5,
""",
    "forces before their case": "Ref\tN_G [kN]\tN_Q [kN]\tN_Wx [kN]\tH_Wx [kN]\tM_Wx [kNm]\n"
    "A1\t157\t103\t-110\t55\t20\nA2\t1292.5\t191\t110\t5\t-\n",
    "cases in merged cells": """,G,Q,Wx,,
Column,N,N,N,Hx,My
,kN,kN,kN,kN,kNm
A1,157,103,-110,55,20
A2,1292.5,191,110,5,0
""",
    "forces under their cases": "Column,G,Q,Wx,,\n,V,V,V,H,M\nA1,157,103,-110,55,20\nA2,1292.5,191,110,5,0\n",
    "a shear called V": LONG.replace("Hx", "V").replace("My", "M"),
    "reactions by axis, with combinations": """TABLE:  Joint Reactions
Joint,OutputCase,CaseType,F1,F2,F3,M1,M2,M3
Text,Text,Text,KN,KN,KN,KN-m,KN-m,KN-m
A1,G,LinStatic,0,0,157,0,0,0
A1,Q,LinStatic,0,0,103,0,0,0
A1,WX,LinStatic,-55,0,-110,0,-20,0
A1,ULS1,Combination,0,0,366,0,0,0
A2,G,LinStatic,0,0,1292.5,0,0,0
A2,Q,LinStatic,0,0,191,0,0,0
A2,WX,LinStatic,-5,0,110,0,0,0
""",
    "y upward, and names given once": """Node,L/C,Fx kN,Fy kN,Fz kN,Mx kNm,My kNm,Mz kNm
A1,G,0,157,0,0,0,0
,Q,0,103,0,0,0,0
,Wx,-55,-110,0,0,0,20
A2,G,0,1292.5,0,0,0,0
,Q,0,191,0,0,0,0
,Wx,-5,110,0,0,0,0
""",
    "the node and the case in one cell": """Node/Case;FX (kN);FZ (kN);MY (kNm)
A1/ G;0,0;157,0;0,0
A1/ Q;0,0;103,0;0,0
A1/ Wx;-55,0;-110,0;-20,0
A1/ 4 (C);0,0;366,0;0,0
A2/ G;0,0;1292,5;0,0
A2/ Q;0,0;191,0;0,0
A2/ Wx;-5,0;110,0;0,0
""",
    # A kip is 4.44822 kN, and a kip-foot 1.35582 kN·m.
    "kips": """Column,Case,P (kips),Vx (kips),My (kip-ft)
A1,G,35.295,0,0
A1,Q,23.155,0,0
A1,Wx,-24.729,12.364,14.751
A2,G,290.566,0,0
A2,Q,42.939,0,0
A2,Wx,24.729,1.124,0
""",
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_loads(tmp_path, form):
    assert said(site(tmp_path, FORMS[form])) == SAID


def test_a_workbook_is_read_from_the_sheet_that_holds_the_loads(tmp_path):
    book = openpyxl.Workbook()
    for row in (("Joint", "X", "Y"), ("A1", 0, 0), ("A2", 7.5, 0)):
        book.active.append(row)
    sheet = book.create_sheet("Reactions")
    for line in LONG.splitlines():
        sheet.append([float(cell) if cell[-1].isdigit() and cell[0] != "A" else cell for cell in line.split(",")])
    book.save(tmp_path / "loads.xlsx")
    found = site(tmp_path, None, file="loads.xlsx")
    assert said(found) == SAID and [each.x for each in found.footings] == [0, 7.5]


def test_a_row_keeps_its_own_keys_and_takes_the_rest_from_the_site_file(tmp_path):
    found = site(tmp_path, "Pad,x (mm),y (mm),Width (mm),Shape,G\nA1,0,0,1500,circle,100\nA2,7500,0,,,200\n")
    assert [(each.x, each.width, each.shape) for each in found.footings] == [(0, 1.5, "circle"), (7.5, 2, "square")]


def test_a_table_may_give_the_released_keys(tmp_path):
    found = site(tmp_path, "name,permanent load (kN),variable load (kN)\nP1,400,100\n", cases={}, thickness=None)
    assert found.footings[0].build().pressure == 125


def test_loads_along_the_axes_turn_with_the_footing(tmp_path):
    wind = site(tmp_path, LONG, direction=90).footings[0].loads["Wx"]
    assert (wind.horizontal, wind.horizontal_length, wind.moment, wind.moment_length) == (0, -55, 0, -20)


@pytest.mark.parametrize("shear", ["Hx", "H"])
@pytest.mark.parametrize("moment", ["My", "M"])
def test_a_moment_goes_with_its_shear_whichever_way_the_axes_turn(tmp_path, shear, moment):
    assert said(site(tmp_path, LONG.replace("55,20", "55,-20").replace("Hx", shear).replace("My", moment))) == SAID


def test_a_moment_under_our_own_key_keeps_its_sign(tmp_path):
    found = site(tmp_path, LONG.replace("55,20", "55,-20").replace("Hx", "horizontal").replace("My", "moment"))
    assert found.footings[0].loads["Wx"].moment == -20


def test_a_load_with_no_unit_is_not_taken_for_kilonewtons_on_an_american_site(tmp_path):
    site(tmp_path, "Column,G,Q,Wx\nA1,35,23,10\n")
    with (tmp_path / "site.yaml").open("a") as file:
        file.write("units: us\n")
    with pytest.raises(InputError, match=r"column G.*kips or in kN.*`N \(kip\)`"):
        load_site(tmp_path / "site.yaml")
    (tmp_path / "loads.csv").write_text(FORMS["kips"])
    assert said(load_site(tmp_path / "site.yaml")) == SAID


def test_reversed_signs_are_asked_about_and_the_cure_works(tmp_path):
    table = "Column,G,Q,Wx,Wx Hx,Wx My\nA1,-157,-103,110,55,20\nA2,-1292.5,-191,-110,5,0\n"
    with pytest.raises(InputError, match=r"line 2.*G does on A1.*`positive: up`"):
        site(tmp_path, table)
    assert said(site(tmp_path, table, positive="up")) == SAID
    assert site(tmp_path, table, positive="down").footings[0].loads["G"].vertical == -157


@pytest.mark.parametrize(
    ("table", "place", "words"),
    [
        (LONG.replace("A2,7.5,0,Q", "A2,7.5,0,S"), "line 6, column Load case", "`S` is not declared.*load_cases"),
        ("Column,G,Q,S (kN)\nA1,1,2,3\n", "column S (kN)", "`S` is not declared"),
        (LONG + "A3,15,0,G,,,\n", "line 8", "A3 has no load"),
        (LONG + "A3,15,0,G,0,0,0\n", "line 8", "A3 has no load"),
        ("Column,G,Q\nA1,100,50\nA2,,\n", "line 3", "A2 has no load"),
        (LONG + "A3,15,0,Q,50,0,0\n", "line 8", "A3 has no permanent load"),
        (LONG.replace("1292.5", ""), "line 5", "A2 has no permanent load"),
        (LONG.replace("My", "Mz"), "column Mz", "plane frame.*Head it `M`"),
        (LONG.replace("-110", "±110"), "line 4, column N (kN)", "`reverses: true`"),
        (LONG + "A2,7.5,0,Q,191,0,0\n", "line 8", "twice in the case Q, first on line 6"),
        (LONG.replace("A2,7.5,0,Q", "A2,8,0,Q"), "line 6, column X (m)", "another x"),
        (LONG.replace("A2,7.5", "A2,0"), "line 5, x", "same place as A1"),
        ("Column,x,y,shape,G\nA,0,0,strip,40\nB,0,0,strip,30\n", "line 3, x", "walls that meet as rectangles"),
        (LONG.replace("191", "#REF!"), "line 6, column N (kN)", "not a number"),
        (LONG.replace(",Q,", ",Q,-"), "line 3", "imposed loads act upward"),
        (LONG.replace("Hx", "Brace"), "column Brace (kN)", "no known kind"),
        (LONG.replace("N (kN)", "N (m)"), "line 2, column N (m)", "wrong kind"),
        (LONG.replace(" (m)", "").replace("7.5", "7500"), "column x", r"X \(mm\)"),
        ("All loads in kips\nColumn,G,Q\nA1,35,23\n", "column G", "speaks of kips"),
        ("Column,N (kN)\nA1,157\n", "column N (kN)", "which load case"),
        ("Column,Width,G\nA1,-2,157\n", "line 2, width", "too small"),
        (LONG[:-7], "line 7", "ends in the middle"),
    ],
)
def test_a_mistake_in_the_table_is_refused_with_its_place(tmp_path, table, place, words):
    with pytest.raises(InputError, match=words) as caught:
        site(tmp_path, table)
    assert (caught.value.file.name, caught.value.place) == ("loads.csv", place)


def test_a_key_that_no_row_has_is_asked_of_the_site_file(tmp_path):
    with pytest.raises(InputError, match=r"site\.yaml.*footings\.thickness: for A1, this key is missing"):
        site(tmp_path, LONG, thickness=None)


def test_a_load_that_is_left_out_is_said(tmp_path):
    found = site(tmp_path, LONG.replace("A2,7.5,0,Wx,110,5,0\n", ""))
    assert ["Wx on A2" in reason.message for reason in found._flags] == [True]


def test_a_declared_case_that_the_table_lacks_is_a_grave_doubt(tmp_path):
    (doubt,) = site(tmp_path, LONG, cases=CASES | {"Wy": "wind"})._flags
    assert (doubt.code, doubt.weight.name) == ("load_case_unused", "GRAVE") and "Wy" in doubt.message
