"""The International Soil Moisture Network's files, whose columns have no names, as an ordinary table."""

import re
from pathlib import Path

_TIME = r"\d{4}/\d\d/\d\d \d\d:\d\d"
# A station's names, latitude, longitude and elevation, and the two depths between which the sensor lies.
_STATION = r"(?:\S+ +){3,6}?(?:-?\d+\.\d+ +){3}(-?\d+\.\d+) +(-?\d+\.\d+)"
_HEADED = re.compile(rf"{_STATION} [^\n]*\n(?={_TIME} )")
_IN_EACH_ROW = re.compile(rf"^({_TIME}) {_TIME} +{_STATION}(?= )", re.M)
_ROW = re.compile(rf"^({_TIME}) +(\S+) *(\S*).*", re.M)
# Only the file's name says what was measured. Without that, it is what the network is for.
_VARIABLES = {
    "sm": "water content (m3/m3)",
    "su": "suction (kPa)",
    "p": "precipitation (mm)",
    "ta": "air temperature (C)",
    "ts": "soil temperature (C)",
}


def with_header(text: str, path: Path) -> str:
    """Any other text is left as it is."""
    opening = text[:400]
    if station := _HEADED.match(opening):
        rows = text[station.end() :]
    elif station := _IN_EACH_ROW.match(opening):
        rows = _IN_EACH_ROW.sub(r"\1", text)
    else:
        return text
    depth = sum(map(float, station.groups()[-2:])) / 2
    variable = re.search(r"_([a-z]+)_-?\d+\.\d+_", path.name)
    name = _VARIABLES.get(variable[1] if variable else "sm", "value")
    return f"date;depth (m);{name};quality flag\n" + _ROW.sub(rf"\1;{depth:g};\2;\3", rows)
