"""Numbers in a sensor's column that are no readings. Nearly all of them would pass for dry ground."""

import re
from collections.abc import Sequence
from itertools import compress

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from hydrology.internal import Array
from pipeline._sensors.columns import QUALITY, is_quality, measured_by
from pipeline._site.sensors import Measures
from pipeline._tables.cells import MISSING
from pipeline._tables.columns import Column, has
from pipeline._tables.dates import Times

Rows = NDArray[np.bool_]

# With either sign: the nines, Onset's eights, Campbell's overflows, and the ends of a 16-bit number.
_CODES = (
    999,
    999.9,
    999.99,
    888.88,
    888.888,
    6999,
    7999,
    8888,
    9999.9,
    99_999,
    999_999,
    32_767,
    32_768,
    65_535,
    3276.7,
    6553.5,
)
_METER_CODES = (9990, 9999)  # and all between
# A Watermark reads up to 239 kPa, and gives these for a short or an open circuit.
_WATERMARK_CODES = (240, 254, 255)
_SUDDEN = np.timedelta64(2, "D")
_LEAP = {"suction": 30.0, "water_content": 0.08}  # kPa and m³/m³
_MOST_CODES = 4  # in one column
_CLOCK_SLACK = pd.Timedelta(days=2)  # for any time zone, and a row that is stamped at its end
_SOIL_TEMPERATURE = r"(soil|ground) temp\w*|temp\w* soil|t ?soil|soil t"
_COLDEST = -35.0  # °C
# A word for wet ground is a reading, and to drop it would make the site drier.
_MESSAGE = re.compile(
    r"(?!.*(?:wet|sat|flood|pond|water|submerg))[#*!]*(?:[a-z][a-z _./!?*-]*|e(?:rr|rror)?[ :_-]*\d+)"
)
_GOOD = re.compile(
    r"|-+|nan|g|u|a|p|v|ok|good|valid|pass(ed)?|normal|none|no error|approved|accepted|provisional|unchecked|raw"
)
_FAULTY = re.compile(r"\b(invalid|error|fault\w*|fail\w*|frozen|suspect|dubious|doubtful|offline|cavitat\w*)\b")
_BAD = re.compile(
    rf"^[cd]\d\d|{_FAULTY.pattern}|\b(bad|poor|frost|ice|questionable|reject\w*|missing|maintenance|range)\b"
)


def messages_in(column: Column) -> tuple[list[str], Rows]:
    """The words that stand in place of a reading, such as `ERR` or `E-03`, in lower case; and their rows."""
    codes, distinct = pd.factorize(column.table.texts(column.number))
    cells = [cell.lower() for cell in distinct]
    is_message = np.array([cell not in MISSING and bool(_MESSAGE.fullmatch(cell)) for cell in cells])
    return list(compress(cells, is_message)), np.asarray(is_message[codes])


def are_codes(values: Array) -> Rows:
    """Those that no instrument reads, as they are written in the file."""
    size = np.abs(values)
    return np.asarray(np.isin(size, _CODES) | np.isin(size, np.arange(_METER_CODES[0], _METER_CODES[1] + 1)))


def are_watermark_codes(values: Array) -> Rows:
    """The codes, unless other readings show that the instrument's range goes past them."""
    coded = np.isin(np.abs(values), _WATERMARK_CODES)
    return coded & ~(np.abs(values[~coded]) >= min(_WATERMARK_CODES)).any()


def are_stuck_dry(values: Array, times: Times, measures: Measures) -> Rows:
    """The runs of the driest value that the sensor leapt to: its full scale, or a code that we do not know.

    Ground can be wetted in an hour, but it does not dry so. `values` are one instrument's, in kPa or m³/m³.
    """
    order = np.argsort(times, kind="stable")
    stuck = np.zeros(len(values), dtype=bool)
    for _ in range(_MOST_CODES):
        rows = order[~stuck[order]]
        own = values[rows]
        driest = own.max() if measures == "suction" else own.min()
        is_driest = own == driest
        if is_driest.all():
            break
        starts = np.flatnonzero(is_driest & ~np.r_[False, is_driest[:-1]])
        # A run that opens the record is held against the driest of all that follows.
        rest = own[~is_driest].max() if measures == "suction" else own[~is_driest].min()
        before = np.where(starts > 0, own[starts - 1], rest)
        second = np.maximum(starts, 1)
        is_sudden = times[rows[second]] - times[rows[second - 1]] <= _SUDDEN
        ratio = 2 if is_driest.sum() > 2 else 10
        is_far = np.maximum(before, driest) > ratio * np.minimum(before, driest).clip(_LEAP[measures] / 3)
        is_leap = is_sudden & is_far & (np.abs(before - driest) > _LEAP[measures])
        is_leap &= (starts > 0) | (2 * is_driest.sum() < len(own))
        if not is_leap.any():
            break
        run = np.searchsorted(starts, np.arange(len(own)), side="right") - 1
        stuck[rows[is_driest & is_leap[run]]] = True
    return stuck


def are_in_the_future(times: pd.Index) -> Rows:
    """A row that a wrong clock has dated so would make a dead logger look alive."""
    return np.asarray(times > pd.Timestamp.now() + _CLOCK_SLACK)


def quality_of(column: Column, columns: Sequence[Column]) -> Column | None:
    """The column that says how good this one is: by bearing its name, or following it, or being the only one."""
    marks = [each for each in columns if is_quality(each.heading) and each.number != column.number]
    name = set(column.name.split())
    subjects = {
        each.number: {word for word in each.name.split() if not has(f"{QUALITY}|code|data", word)} for each in marks
    }
    own = [each for each in marks if subjects[each.number] and subjects[each.number] <= name]
    bare = [each for each in marks if not subjects[each.number]]
    following = [each for each in bare if each.number == column.number + 1]
    # A lone one serves the whole row, unless it stands between two sensors.
    sensors = [each.number for each in columns if measured_by(each.heading)]
    lone = [
        each for each in bare if len(bare) == 1 and not min(sensors, default=0) < each.number < max(sensors, default=0)
    ]
    return next(iter(own + following + lone), None)


def thermometer_of(column: Column, columns: Sequence[Column]) -> Column | None:
    """The soil's temperature at this sensor: the next column, as a probe writes it, or else the only one."""
    found = [each for each in columns if has(_SOIL_TEMPERATURE, each.name) and not is_quality(each.heading)]
    following = [each for each in found if each.number == column.number + 1]
    is_alone = len(found) == 1 and sum(bool(measured_by(each.heading)) for each in columns) == 1
    return next(iter(following or (found if is_alone else [])), None)


def are_frozen(thermometer: Column) -> Rows:
    """Ice reads as dry soil, and thaws into the wettest. A thermometer's own fault code tells nothing."""
    cells = pd.Series(thermometer.table.texts(thermometer.number)).str.replace(",", ".").str.replace("−", "-")
    degrees = pd.to_numeric(cells, errors="coerce").to_numpy(float)
    if has("deg f|f$|fahrenheit", thermometer.name):
        degrees = (degrees - 32) / 1.8
    return np.asarray((degrees < 0) & (degrees > _COLDEST))


def are_remarked_on(remarks: Column) -> Rows:
    """Those of which a remark says that the sensor was frozen, faulty or the like."""
    codes, distinct = pd.factorize(remarks.table.texts(remarks.number))
    said = [cell.lower() for cell in distinct]
    is_faulty = np.array([bool(_FAULTY.search(text) and not has("no|not|after", text)) for text in said])
    return np.asarray(is_faulty[codes])


def are_marked_bad(quality: Column, read: Rows) -> Rows:
    """Words and letters are known. A code that is not is bad wherever it departs from the column's usual one."""
    codes, distinct = pd.factorize(quality.table.texts(quality.number))
    marks = [re.sub(r"\.0+$", "", cell.lower()) for cell in distinct]
    counts_faults = has("flags?|errors?|faults?", quality.name)
    good = {"0", "false", "no"} if counts_faults else {"1", "true", "yes"} if has("valid", quality.name) else set()
    is_good = np.array([bool(_GOOD.fullmatch(mark)) or mark in good for mark in marks])
    is_bad = ~is_good & np.array([bool(_BAD.search(mark)) for mark in marks])
    counts = np.bincount(codes[read], minlength=len(marks)) * ~is_bad
    is_blank = np.array([not mark for mark in marks])
    if not counts[is_good & ~is_blank].any():
        is_good[counts.argmax()] |= bool(counts.any())
    return np.asarray(~is_good[codes])
