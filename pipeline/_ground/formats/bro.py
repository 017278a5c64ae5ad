"""Cone tests in the XML of the Dutch national register, the BRO. Elements are found by name, in any namespace."""

import math
import re
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError, fromstring

import numpy as np

from pipeline._ground.formats.cones import AGAIN, add_cone, require_cone
from pipeline._ground.formats.remarks import add_remark
from pipeline._ground.log import Investigation, plain
from pipeline._messages.errors import InputError

_FIELDS = 25  # in every record, whether they were measured or not
_VOID = -999999
# By the register's name: the field's place in a record, our name, and the factor to our unit.
_READ = {
    "penetrationLength": (0, "length", 1.0),
    "depth": (1, "depth", 1.0),
    "coneResistance": (3, "qc", 1000.0),
    "correctedConeResistance": (4, "qt", 1000.0),
    "localFriction": (18, "fs", 1000.0),
    "porePressureU2": (22, "u2", 1000.0),
    "frictionRatio": (24, "ratio", 1.0),
}
_OTHER_KINDS = {"diggs": "a DIGGS file", "bhr": "a borehole of the BRO", "workbook": "a spreadsheet saved as XML"}


def read_xml(path: Path, text: str) -> Investigation:
    """The cone tests of a BRO-XML file. Other XML is refused as what it is."""
    if declared := re.search("<!(DOCTYPE|ENTITY)", text, re.IGNORECASE):
        line = text.count("\n", 0, declared.start()) + 1
        problem = "this XML declares a document type or entities, which BRO-XML never does"
        raise InputError(path, f"line {line}", problem, "Download the cone test from the BRO again")
    try:
        root = fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text))
    except ParseError as error:
        raise InputError(path, f"line {error.position[0]}", "this XML is damaged", AGAIN) from None
    tests = root.findall(".//{*}conePenetrometerSurvey/..")
    if not tests:
        names = " ".join(element.tag for element in [root, *root.findall("./*/*")[:20]]).lower()
        kind = next((kind for mark, kind in _OTHER_KINDS.items() if mark in names), "XML with no cone test of the BRO")
        cure = "Ask for it as AGS, or type the log as a table with the columns top, base and description"
        raise InputError(path, None, f"this is {kind}, which is not read", cure)
    found = Investigation(path, "BRO-XML")
    for test in tests:
        _add(found, test)
    return require_cone(found)


def _text(parent: Element, *names: str) -> str:
    return (parent.findtext("." + "".join(f"//{{*}}{name}" for name in names)) or "").strip()


def _numbers(parent: Element, *names: str) -> list[float]:
    try:
        return [number for word in _text(parent, *names).split() if math.isfinite(number := float(word))]
    except ValueError:
        return []


def _add(found: Investigation, test: Element) -> None:
    hole = found.hole(plain(_text(test, "broId") or _text(test, "objectIdAccountableParty") or found.file.stem))
    encoding = test.find(".//{*}cptResult//{*}TextEncoding")
    marks = {} if encoding is None else encoding.attrib
    block, token = marks.get("blockSeparator") or ";", marks.get("tokenSeparator") or ","
    rows = []
    for number, record in enumerate(filter(str.strip, _text(test, "cptResult", "values").split(block)), 1):
        try:
            values = [float(cell.replace(",", ".")) for cell in record.split(token)]
        except ValueError:
            values = []
        if len(values) != _FIELDS:
            where = f"{hole.id}, reading {number}"
            raise InputError(found.file, where, f"this does not have its {_FIELDS} numbers", AGAIN)
        rows.append(values)
    table = np.array(rows).reshape(-1, _FIELDS)
    table[~(np.abs(table) < -_VOID)] = np.nan
    predrilled, area = (sum(_numbers(test, name)[:1]) for name in ("predrilledDepth", "coneSurfaceQuotient"))
    add_cone(found, hole, {name: table[:, at] * factor for at, name, factor in _READ.values()}, abs(predrilled), area)

    place = _numbers(test, "deliveredLocation", "pos")
    if len(place) == 2 and max(map(abs, place)) > 180:  # and so not in degrees
        hole.place = place[0], place[1]
    hole.surface = next(iter(_numbers(test, "deliveredVerticalPosition", "offset")), None)
    hole.levels += [max(level, 0.0) for level in _numbers(test, "groundwaterLevel")]
    if _text(test, "localVerticalReferencePoint") == "waterbodem":
        hole.levels.append(0.0)
        found.note("The ground lay under water", hole=hole.id)
    add_remark(found, hole.id, _text(test, "additionalInvestigation", "conditions"), 0)
    for parameter in test.findall(".//{*}parameters/*"):
        if (parameter.text or "").strip() == "ja" and (name := parameter.tag.rpartition("}")[2]) not in _READ:
            found.pass_over("columns", name)
    for name in ("dissipationTest", "removedLayer"):
        if test.find(f".//{{*}}{name}") is not None:
            found.pass_over("elements", name)
