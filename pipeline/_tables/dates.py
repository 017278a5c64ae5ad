"""Cells to times, in any usual spelling. A date that can be read two ways is refused."""

import re
import unicodedata
from contextlib import suppress
from datetime import date, timedelta
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pipeline._tables.cells import words
from pipeline._tables.numbers import BadCell

Order = Literal["day_first", "month_first"]
Times = NDArray[np.datetime64]

FIRST_YEAR, LAST_YEAR = 1700, 2600
DAY_SECONDS = 86_400
_EPOCH = date(1970, 1, 1).toordinal()
_SERIAL_OF_EPOCH = 25_569
_ZEROS = bytes.maketrans(b"123456789", b"000000000")
_UNIX = re.compile(r"-?[0-9]{9,10}")  # whole minutes, which no two neighbouring YYYYMMDDHH both are
_ISO = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d)?)?")
_YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})")
_DATE_AND_CLOCK = re.compile(
    r"(\d{8})[T ]?(\d\d(?::?\d\d){0,2}(?:\D.*)?)|(.+?)[T ,_]+(\d\d?(?:[:h]\d\d.*| ?[AaPp][Mm]))"
)
_CLOCK = re.compile(
    r"(\d\d?)(?:[:h]?(\d\d)(?::?(\d\d)(?:[.,]\d+)?)?)?\s*(?:([ap])\.?(?:m\.?)?)?\s*(z|utc|gmt)?\s*(?:([-+])(\d\d?):?(\d\d)?)?"
)
# English, Dutch, German, French, Spanish, Portuguese and Italian, by their first letters.
_MONTHS = (
    "jan|ene|gen",
    "feb|fev",
    "mar|maa|mrt|mrz|maer",
    "apr|avr|abr",
    "may|mei|mai|mag",
    "jun|juin|giu",
    "jul|juil|lug",
    "aug|aou|ago",
    "sep|set",
    "oct|okt|out|ott",
    "nov",
    "dec|dez|dic",
)
_CURE = "Write dates like 2024-01-31, or 2024-01-31 13:00"


def parse_times(cells: NDArray[np.object_], order: Order | None = None) -> tuple[Times, NDArray[np.float64] | None]:
    """The times as written, and their offsets from UTC in seconds if they state them."""
    alike = _are_alike(cells)
    if alike and _ISO.fullmatch(cells[0]):
        with suppress(ValueError):
            # Not from an array of bytes: NumPy kills the process on a bad date in a long one.
            times = cells.astype("datetime64[s]")
            if times.min() >= np.datetime64(str(FIRST_YEAR)) and times.max() < np.datetime64(str(LAST_YEAR)):
                return times, None
    if len(cells) > 1 and all(_UNIX.fullmatch(cell) and not int(cell) % 60 for cell in cells):
        return cells.astype(np.int64).astype("datetime64[s]"), np.zeros(len(cells))
    if alike and (match := _DATE_AND_CLOCK.fullmatch(cells[0])):
        end, start = max(match.end(1), match.end(3)), max(match.start(2), match.start(4))
        dates = np.array([cell[:end] for cell in cells], dtype=object)
        clocks = np.array([cell[start:] for cell in cells], dtype=object)
    else:
        dates, clocks = np.empty(len(cells), dtype=object), np.empty(len(cells), dtype=object)
        for row, cell in enumerate(cells):
            match = _DATE_AND_CLOCK.fullmatch(cell := cell.strip()[:80])
            dates[row], clocks[row] = (match[1] or match[3], match[2] or match[4]) if match else (cell, "0")
    seconds, offsets = parse_clocks(clocks)
    return (_parse_dates(dates, order) + seconds).astype("datetime64[s]"), offsets


def _are_alike(cells: NDArray[np.object_]) -> bool:
    """Whether the cells differ in their digits alone, so that what holds for the first holds for all."""
    content, width = ("\n".join(cells.tolist()) + "\n").encode(), len(cells[0]) + 1
    pattern = content.translate(_ZEROS)
    return 1 < width <= 80 and pattern == pattern[:width] * len(cells)


def parse_clocks(cells: NDArray[np.object_]) -> tuple[NDArray[np.int64], NDArray[np.float64] | None]:
    """Seconds since midnight, from `9`, `0900`, `09:00` or `9:00 AM`; and the offsets from UTC, if stated."""
    codes, distinct = pd.factorize(cells)
    seconds, offsets = np.zeros(len(distinct), dtype=np.int64), np.full(len(distinct), np.nan)
    # Loggers write 00:30 as 30 and 01:00 as 100.
    is_hhmm = any(re.fullmatch(r"\d{3,4}", cell.strip()) for cell in distinct)
    for code, cell in enumerate(distinct):
        text = cell.strip().lower()
        match = _CLOCK.fullmatch(text.zfill(4) if is_hhmm and text.isdigit() else text)
        hour, minute, second = (int(part or 0) for part in match.groups()[:3]) if match else (99, 0, 0)
        if not match or (hour, minute, second) > (24, 0, 0) or minute > 59 or second > 59:
            raise BadCell(int(np.argmax(codes == code)), f"{cell[:40]!r} is not a time of day", _CURE)
        if match[4]:
            hour = hour % 12 + 12 * (match[4] == "p")
        seconds[code] = 3600 * hour + 60 * minute + second
        if match[5] or match[6]:
            offsets[code] = (3600 * int(match[7] or 0) + 60 * int(match[8] or 0)) * (-1 if match[6] == "-" else 1)
    stated = ~np.isnan(offsets)
    if stated.any() and not stated.all():
        raise BadCell(int(np.argmin(stated[codes])), "this time has no time zone, and others have", "Give all or none")
    return seconds[codes], offsets[codes] if stated.any() else None


def _parse_dates(cells: NDArray[np.object_], order: Order | None) -> NDArray[np.int64]:
    codes, distinct = pd.factorize(cells)
    texts = [unicodedata.normalize("NFKC", cell) for cell in distinct]
    if order is None and re.match(r"\d\d?\. ?\d", texts[0]):
        order = "day_first"  # no country puts the month first between dots
    readings = [_each_date(texts, day_first) for day_first in ([order == "day_first"] if order else [True, False])]
    best = min(readings, key=lambda seconds: int(np.isnan(seconds).sum()))
    if (bad := np.isnan(best)[codes]).any():
        row = int(bad.argmax())
        raise BadCell(row, f"{cells[row][:40]!r} is not a date" if cells[row] else "the date is missing", _CURE)
    if len(readings) == 2 and not np.isnan(readings).any() and (differ := readings[0] != readings[1]).any():
        # Runs of days that cross a month are evenly spaced in only one of the two readings.
        spans = [np.ptp(seconds) / DAY_SECONDS + 1 for seconds in readings]
        if len(texts) <= 12 or min(spans) > 2 * len(texts):
            row = int(differ[codes].argmax())
            cure = "Write dates like 2024-01-31 or, for weather, add `date_order: day_first` (or month_first)"
            raise BadCell(row, f"{cells[row]!r} may have the day or the month first", f"{cure} under `climate:`")
        best = readings[int(np.argmin(spans))]
    if not order and 12 < len(texts) < np.ptp(best) / DAY_SECONDS / 10 and re.fullmatch(r"(\d\d\D){2}\d\d", texts[0]):
        # Days that lie years apart, and close together when read backwards, were written with the year first.
        turned = _each_date(["/".join(re.split(r"\D", text)[::-1]) for text in texts], day_first=True)
        best = turned if np.ptp(turned) / DAY_SECONDS < 2 * len(texts) else best
    return np.asarray(best.astype(np.int64)[codes])


def _each_date(texts: list[str], day_first: bool) -> NDArray[np.float64]:
    seconds = np.full(len(texts), np.nan)
    for row, text in enumerate(texts):
        if text[:5].isdigit() and re.fullmatch(r"\d{5}([.,]\d+)?", text):
            seconds[row] = round((float(text.replace(",", ".")) - _SERIAL_OF_EPOCH) * 1440) * 60
            continue
        try:
            day = date(*_year_month_day(text, day_first))
        except (ValueError, OverflowError):
            continue
        if FIRST_YEAR <= day.year < LAST_YEAR:
            seconds[row] = (day.toordinal() - _EPOCH) * DAY_SECONDS
    return seconds


def _year_month_day(text: str, day_first: bool) -> tuple[int, int, int]:
    if usual := _YEAR_LAST.fullmatch(text):
        return int(usual[3]), int(usual[2 if day_first else 1]), int(usual[1 if day_first else 2])
    if re.fullmatch(r"\d{8}(\.0)?", text):
        return int(text[:4]), int(text[4:6]), int(text[6:8])
    if ordinal := re.fullmatch(r"(\d{4})[-/]?(\d{3})", text):
        found = date(int(ordinal[1]), 1, 1) + timedelta(int(ordinal[2]) - 1)
        return found.year if found.year == int(ordinal[1]) else 0, found.month, found.day
    parts = re.findall(r"\d+", text)
    if re.search(r"[A-Za-z]{3}", text):
        # The last name, since a weekday such as `mardi` may come first.
        month = [month for word in words(re.sub(r"\d", " ", text)).split() if (month := month_number(word))][-1:]
        first, last = parts if len(parts) != 1 or len(parts[0]) != 4 else ("1", parts[0])
        year, day = (first, last) if len(first) == 4 else (last, first)
        return _year(year), month[0] if month else 0, int(day)
    if re.search(r"[^\d\s./年月日-]", text):
        raise ValueError(text)
    if len(parts) == 2 and sorted(map(len, parts)) in ([1, 4], [2, 4]):
        parts = [*sorted(parts, key=len, reverse=True), "1"]  # a month
    first, middle, last = parts
    if len(first) == 4:
        return int(first), int(middle), int(last)
    return (_year(last), int(middle), int(first)) if day_first else (_year(last), int(first), int(middle))


def _year(text: str) -> int:
    """A year of two digits is the latest such year up to the next."""
    coming = date.today().year + 1
    return coming - (coming - int(text)) % 100 if len(text) == 2 else int(text)


def month_number(word: str) -> int:
    """The month that a plain lower-case word names, or 0."""
    return next((number for number, names in enumerate(_MONTHS, start=1) if re.match(names, word)), 0)
