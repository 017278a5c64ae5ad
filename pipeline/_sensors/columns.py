"""Which columns of a logger's file are sensors in the soil, and what their numbers are worth."""

import re

import numpy as np

from hydrology.internal import WATER_WEIGHT, Array
from pipeline._messages.errors import InputError
from pipeline._site.sensors import Measures, Sensor
from pipeline._tables.cells import words
from pipeline._tables.columns import Column, has
from pipeline._tables.table import Table

QUALITY = (
    r"flags?|qualit\w*|kwaliteit|qc|qa|qf|q$|qflag|qualifiers?|grade( code)?$|status|valid|validity|errors?|faults?"
)
_PRESSURES = {"kpa|cbars?|cb|centibars?": 1.0, "hpa|mbar": 0.1, "bar": 100.0, "mpa": 1000.0}
_HEADS = {"cm": WATER_WEIGHT / 100, "m": WATER_WEIGHT}
_POUNDS = 6.894757  # kPa in one to the square inch
_SUCTION = r"suction|tension"
_OF_THE_SOIL = rf"{_SUCTION}|potential|pore|pwp|piezo\w*|matric|psi|ψ\w?"
_PRESSURE = r"head|potential|pressure|pwp|piezo\w*|u[w2]?"
_MOISTURE = r"water content|moist(ure)?|soil humidity|bodenfeuchte|vwc\d*|swc\d*|theta|θv?|m ?3 m ?3|cm ?3 cm ?3"
_BY_VOLUME = r"vwc\d*|vol|volume\w*|theta|θv?|m ?3 m ?3|cm ?3 cm ?3|v v|water content"
_NOT_SOIL = (
    r"air|atm|atmos\w*|ambient|baro\w*|vapou?r|vp|vpd|(reference|ref|station|sea level) press\w*|slp|qnh|qfe"
    r"|leaf|stem|xylem|fuel|evap\w*|wind|rain\w*|precip\w*|batt\w*|et|redox|pump|supply|line press\w*"
)
_OTHER_QUANTITY = r"temp|temperature|deg [cf]|humidity|rh|ec|conductivity|salinity|permittivity|raw"
_SPREAD = r"std|sd|stdev|deviation|uncertainty"
# Each of these would pass for a matric suction, and most of them for a high one.
_NOT_MATRIC = r"abs|absolute|total suction|osmotic|log|log10|pf|hg|water (level|depth|table)"
_AIR = (60.0, 108.0)  # kPa, from the highest towns to the greatest at sea level
_WETTEST_MINERAL_SOIL = 0.65  # m³/m³


def measured_by(heading: str) -> Measures | None:
    """What a heading says was measured in the soil. A moisture in centibars is a suction."""
    name = words(heading)
    if has(f"{_NOT_SOIL}|{_SPREAD}", name) or re.search(r"°[CF]|\bmV\b", heading) or is_quality(heading):
        return None
    if has(f"{_OF_THE_SOIL}|{_PRESSURE}", name):
        return "suction"
    if has(_MOISTURE, name):
        return "suction" if units_in(heading, _PRESSURES) else "water_content"
    return None


def is_quality(heading: str) -> bool:
    """Whether a column says how good another is."""
    return has(QUALITY, words(heading)) and not units_in(heading, _PRESSURES)


def units_in(heading: str, known: dict[str, float]) -> list[float]:
    """The worth of each unit in a heading, but for a place (`suction 1.0 m`) and a multiple (`0.1 kPa`)."""
    # A sensor's number is no multiple where a dash or a bracket parts it from the unit.
    plain = words(re.sub(r"(?<=\d)\s*(?:[(\[]| - )", " as ", heading))
    bare = re.sub(r"\b[\d.]+ [cm]?m\b|\b(\d+\.\d+|100?) \w+|\b(psi|ψ) m\b", "", plain)
    return [worth for pattern, worth in known.items() if re.search(rf"\b({pattern})\b", bare)]


def choose(entry: Sensor, table: Table, free: list[Column]) -> dict[Measures, Column]:
    """The column of each quantity that the entry stands for, suction first."""
    if entry.column:
        numbers = table.matching(entry.column) or [table.require(entry.column)]
        free = [Column(table, number, table.headings[number]) for number in numbers]
    named: dict[Measures, list[Column]] = {}
    for column in free:
        if (measures := measured_by(column.heading)) and not _is_air_pressure(column):
            named.setdefault(measures, []).append(column)
    if entry.measures or not named:
        measures = entry.measures or "suction"
        others = [column for column in free if column.has_values and not _is_something_else(column)]
        is_vouched_for = entry.column and entry.unit is not None and len(free) == 1
        named = {measures: named.get(measures) or (free if is_vouched_for else others)}
    return {measures: _only(table, measures, named[measures], free) for measures in sorted(named)}


def _only(table: Table, measures: Measures, columns: list[Column], among: list[Column]) -> Column:
    columns = [column for column in columns if column.has_values] or columns
    if len(columns) == 1:
        return columns[0]
    what = measures.replace("_", " ")
    listed = ", ".join(column.label for column in (columns or among)[:20])
    if not columns:
        cure = f"Give a file with a column such as `{'suction_kpa' if measures == 'suction' else measures}`"
        raise InputError(table.file, None, f"no column among {listed} is the {what} of a soil", cure)
    cure = f'Add `column: "{columns[0].label}"` to the sensor, naming the right one; and list each other as a sensor'
    raise InputError(table.file, None, f"the {what} may be in any of {listed}", cure)


def _is_something_else(column: Column) -> bool:
    is_other = has(f"{_NOT_SOIL}|{_OTHER_QUANTITY}|{_SPREAD}|record", column.name)
    return is_other or is_quality(column.heading) or _is_air_pressure(column)


def _is_air_pressure(column: Column) -> bool:
    """Under a heading as bare as `Pressure`, the air's shows itself by keeping within a few per cent of one bar."""
    is_bare = re.search(r"\bpress|^(p|bp|bar)( |$)", column.name) and not has(_OF_THE_SOIL, column.name)
    if not is_bare or not column.has_values:
        return False
    low, high = np.nanpercentile(column.sample, [5, 95])
    # With no unit it may be in kPa, hPa, Pa, or inches or mm of mercury.
    worths = units_in(column.heading.removeprefix("Bar"), _PRESSURES) or [1, 0.1, 0.001, 3.386, 0.1333]
    return high < 1.08 * low and any(_AIR[0] < low * worth < _AIR[1] for worth in worths)


def _refusal(column: Column, problem: str, cure: str) -> InputError:
    return InputError(column.table.file, f"column {column.heading[:60]}", problem, cure)


def suction_unit(column: Column, values: Array, given: float | None, flooded: Array) -> float:
    """The suction [kPa] of a reading of 1. `flooded` is each row's suction with water up to the surface."""
    read = ~np.isnan(values)

    def impossible(worth: float) -> float:
        return float(np.mean((values * worth < flooded)[read]))

    unit = _stated_unit(column) if given is None else given
    if given is None:
        if has(_PRESSURE, column.name) and "suction" not in column.name:
            unit = -unit
        elif not has(_SUCTION, column.name) and impossible(unit) > 0.1 and not impossible(-unit):
            unit = -unit  # the heading gives no sign, and only this one is possible
        elif re.match(r"(soil |matric )?(psi|ψ)", column.name) and np.nanmedian(values) < 0:
            unit = -unit
    if impossible(unit) > 0.5:
        cure = f"If the sign is the other way, add `unit: {-unit:g} kPa` to the sensor"
        raise _refusal(column, "most values are pressures that no water at this depth has", cure)
    return unit


def _stated_unit(column: Column) -> float:
    if has(_NOT_MATRIC, column.name):
        cure = "Convert it, and head it `suction_kpa`; or name another `column` under the sensor"
        raise _refusal(column, "this is not a matric suction in a unit of pressure", cure)
    units = units_in(column.heading, _PRESSURES | _HEADS)
    # Psi is also the symbol of a potential, so it is a unit only where one would stand.
    if not units and re.search(r"[(\[] ?psi ?[)\]]|(suction|tension|pressure|pwp).*[ _,]psi$", column.heading.lower()):
        units = [_POUNDS] if not has("potential|matric", column.name) else []
    if len(units) != 1:
        sign = "-" if np.nanmedian(column.sample) < 0 or has(_PRESSURE, column.name) else ""
        cure = f"If it is a suction in kPa, add `unit: {sign}1 kPa` to the sensor"
        if not measured_by(column.heading) and 0 < np.nanmedian(column.sample) < 1:
            cure = f"If it is a water content, add `measures: water_content`. {cure}"
        raise _refusal(column, "the unit is not clear", cure)
    return units[0]


def water_content_unit(column: Column, values: Array, given: float | None) -> float:
    """The water content [m³/m³] of a reading of 1."""
    is_percent = has("%|pct|percent", column.name)
    unit = given or (0.01 if is_percent else 1.0)
    sign = " %" if is_percent or np.nanmedian(values) > 1 else ""
    if given is None and has("gravimetric|mass|weight|w w|g g|kg kg", column.name):
        cure = f"Add the dry density over water's as its unit, like `unit: 1.6{sign}`"
        raise _refusal(column, "this water content is by mass, not by volume", cure)
    if given is None and has("sat|saturation", column.name):
        cure = f"Add the porosity as its unit, like `unit: 0.4{sign}`"
        raise _refusal(column, "this is a degree of saturation, not a water content", cure)
    if not 0 < (usual := float(np.nanmedian(values * unit))) < 1:
        cure = "If they are in per cent, add `unit: 1 %` to the sensor"
        cure += "; if in centibars, `measures: suction` and `unit: 1 kPa`"
        raise _refusal(column, f"most values are near {usual:.3g}, which is no water content", cure)
    # Cheap probes read from 0 in air to 100 in water, which no soil's curve can be fitted to.
    high = float(np.nanpercentile(np.where(values * unit <= 1, values * unit, np.nan), 90))
    is_too_wet = high > _WETTEST_MINERAL_SOIL and (is_percent or not has(_BY_VOLUME, column.name))
    if given is None and (is_too_wet or has("relative|rel|index|available|paw|field capacity|fc", column.name)):
        problem = f"the readings reach {high:.0%}, and seem to be on the probe's own scale, not shares of the volume"
        cure = (
            f"Convert them with its calibration. If they are by volume, as in peat, add `unit: 1{sign}` to the sensor"
        )
        raise _refusal(column, problem, cure)
    return unit
