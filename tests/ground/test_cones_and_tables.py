"""Cone tests, and logs that are typed in a spreadsheet."""

import openpyxl
import pytest
from logs import gef, hole, read

from pipeline._ground.formats import read_ground
from pipeline._ground.present import as_json
from pipeline._messages.errors import InputError

TABLE = """hole,top,base,description,depth,spt,liquid limit,plastic limit,cu,water
BH1,0,0.8,MADE GROUND: brick and ash,,,,,,
BH1,0.8,6,"Firm, brown CLAY",,,,,,2.5
BH1,,,,1.5,9,42,20,,
BH1,,,,3,50/120,,,65,
"""


def test_a_cone_keeps_its_voids(tmp_path):
    found = read(tmp_path, gef([(0.1, 2, 0.02), (0.2, 9999, 0.02), (0.3, 4, 0.02)]), "cone.gef")
    assert as_json(found, None)["holes"][0]["cone"] == {"readings": 2, "depth_m": 0.3, "mean_qc_mpa": 3}


def test_a_damaged_reading_is_refused(tmp_path):
    with pytest.raises(InputError, match="line 12"):
        read(tmp_path, gef([(0.1, 2, 0.02), (0.2, "x", 0.02)]), "cone.gef")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_xml_entities_are_not_expanded(tmp_path, encoding):
    (tmp_path / "own.txt").write_text("PRIVATE")
    text = f'<?xml version="1.0"?>\n<!DOCTYPE a [<!ENTITY b SYSTEM "{(tmp_path / "own.txt").as_uri()}">]><a>&b;</a>'
    with pytest.raises(InputError, match=r"line 2.*entities") as caught:
        read(tmp_path, text.encode(encoding), "cone.xml")
    assert "PRIVATE" not in str(caught.value)


def as_workbook(path):
    book = openpyxl.Workbook()
    for line in TABLE.replace('"Firm,', "Firm;").replace('"', "").splitlines():
        book.active.append([cell.replace(";", ",") or None for cell in line.split(",")])
    book.save(path)
    return path.read_bytes()


@pytest.mark.parametrize(
    "saved",
    [
        lambda _: TABLE,
        lambda _: "Site log\n\n" + TABLE.replace(",", ";").replace(".", ",").replace("Firm;", "Firm,"),
        lambda _: TABLE.replace(",cu,", ",Su (MPa),").replace(",65,", ",0.065,").replace("top,base", "From (m),To (m)"),
        as_workbook,
    ],
)
def test_a_table_is_read_however_it_is_saved(tmp_path, saved):
    found = hole(tmp_path, saved(tmp_path / "log.xlsx"), "log")
    assert (found.id, found.strata[1][:3], found.strikes) == ("BH1", (0.8, 6, "Firm, brown CLAY"), [2.5])
    assert [each[:2] for each in found.spt] == [(1.5, 9), (3, None)]
    assert (found.tests["plasticity_index"], found.tests["triaxial"]) == ([(1.5, 22)], [(3, 65)])


@pytest.mark.parametrize(
    ("right", "wrong", "told"),
    [
        ("0.8,6", "0.8,0.5", "line 3"),
        (",9,", ",lots,", "line 4"),
        (",1.5,", ",,", "no depth"),
        (",3,", ",-3,", "line 5"),
    ],
)
def test_a_mistake_in_a_table_names_its_line(tmp_path, right, wrong, told):
    with pytest.raises(InputError, match=told):
        read(tmp_path, TABLE.replace(right, wrong), "log.csv")


def test_a_hole_is_chosen_by_name(tmp_path):
    (tmp_path / "log.csv").write_text(TABLE + "BH 2,0,5,SAND,,,,,,\n")
    found = read_ground(tmp_path / "log.csv")
    assert found.choose("bh2").id == "BH 2"
    with pytest.raises(InputError, match="BH1, BH 2"):
        found.choose(None)


@pytest.mark.parametrize(
    "text",
    [
        "Depth (ft),,Description,SPT N\nFrom,To,,\n0,10,SAND,20\n10,20,CLAY,2\n",
        "Depth,Depth,Soil,SPT\nfrom,to,description,N\n(ft),(ft),,\n0,10,SAND,20\n10,20,CLAY,2\n",
        "Depth (ft),Description,N\n0 - 10,SAND,20\n10 - 20,CLAY,2\n",
        "Start depth,End depth,Visual classification,Blows/ft\n0,10,SAND,20\n10,20,CLAY,2\n",
        "top,base,description,depth,spt\n0',9'12\",SAND,4-5.5 ft,20\n10'-0\",20',CLAY,14-15.5 ft,2\n",
        "GEOL_TOP,GEOL_BASE,GEOL_DESC,ISPT_NVAL\n0,3.048,SAND,20\n3.048,6.096,CLAY,2\n",
    ],
    ids=["two rows", "three rows", "ranges", "other names", "inches", "AGS's names"],
)
def test_one_log_under_many_headers(tmp_path, text):
    found = hole(tmp_path, text)
    assert [(each.base, each.description) for each in found.strata] == [(3.048, "SAND"), (6.096, "CLAY")]
    assert [(each.depth < 3, each.n) for each in found.spt] == [(True, 20), (False, 2)]
