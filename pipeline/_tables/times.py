"""The time of each row of a table: from one column, a date and a time of day, or year, month and day."""

import re
from dataclasses import dataclass
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from pipeline._messages.errors import InputError
from pipeline._tables.cells import kind, words
from pipeline._tables.dates import FIRST_YEAR, LAST_YEAR, Order, Times, month_number, parse_clocks, parse_times
from pipeline._tables.numbers import BadCell
from pipeline._tables.table import TOA5, Table

_NAMES = {
    "date": r"(\w+ )?(date|datum|data|fecha|datetime|timestamp|yyyy ?mm ?dd(hh)?|aaaammjj(hh(mn)?)?)( .*)?"
    r"|(valid )?time|day|dag|tag|yyyy ?(ddd|jjj|doy)|yyyymm|aaaamm",
    "year": r"year|yr|yyyy|jaar|jahr|annee|ano|anno|vuosi|年",
    "month": r"month|mo|mon|mm|maand|monat|mois|mes|mese|kk|kuukausi|月",
    "day": r"day|dy|dd|dag|tag|jour|dia|giorno|pv|paiva|日",
    "day_of_year": r"doy|jday|yday|julian day|day of year",
    "clock": r"(time|hour|hr|hh|hhmm|uur|tijd|stunde|zeit|uhrzeit|heure|hora|ora|klo|aika|時|lev tm|(utc|lst) time)"
    r"( (utc|gmt|lst|local|medicao|hh ?mm|h|ending))*",
    "minute": r"minute|mi|minute of (the )?day",
}
_DIGITS = re.compile(r"(1[89]|2[01])\d\d(0[1-9]|1[0-2])[0-3]\d(\d\d){0,2}")
_END = re.compile(r"\b(end|ending|ends|until|ende|eind|年月日時)\b")


@dataclass(frozen=True)
class Stamps:
    """The rows' times, the columns that gave them, and their offset from UTC in seconds where it is known.

    `are_ends` says that each closes its interval, as a heading such as `hour ending` or a time of 24:00 shows.
    """

    values: Times
    columns: list[int]
    utc_offset: float | None = None
    are_ends: bool = False


def read_times(
    table: Table, column: int | None = None, order: Order | None = None, zone: str | None = None, untimed: bool = False
) -> Stamps:
    """Times that follow daylight saving, by their own offsets or in the named `zone`, are moved to standard time.

    `untimed` lets a row lack its time of day, which would do harm only to amounts.
    """
    names = [words(heading) for heading in table.headings]
    found = {
        part: next((number for number, name in enumerate(names) if re.fullmatch(pattern, name)), None)
        for part, pattern in _NAMES.items()
    }
    if (year := found["year"]) is not None and names[year + 1 : year + 3] == ["m", "d"]:
        found |= {"month": year + 1, "day": year + 2}
    if column is None:
        dated = [number for number, cells in enumerate(table.columns) if kind(cells[len(cells) // 2]) == "date"]
        dated = [number for number in dated if not _END.search(names[number])] or dated
        named = [number for number in dated if re.fullmatch(_NAMES["date"], names[number])]
        column = named[0] if named else dated[0] if dated and found["year"] is None else None
    if column is None and found["year"] is None:
        column = _dates_in_digits(table) if found["date"] is None else found["date"]
    at, offsets = column or 0, None
    try:
        if column is not None:
            used = [column]
            cells = table.texts(column) + "01" if names[column] in ("yyyymm", "aaaamm") else table.columns[column]
            times, offsets = parse_times(cells, order or _stated_order(names[column]))
        else:
            times, used = _from_parts(table, found)
        if (clock := found["clock"]) is not None and clock not in used and not (times.view(np.int64) % 86_400).any():
            at = clock
            cells = table.columns[clock]
            seconds, offsets = parse_clocks(np.where(table.texts(clock) == "", "0", cells) if untimed else cells)
            times, used = times + seconds.astype("timedelta64[s]"), [*used, clock]
            # Elsewhere `min` is a temperature.
            is_next = names[clock + 1 : clock + 2] == ["min"] and len(np.unique(times)) < len(times)
            if (minute := clock + 1 if is_next else found["minute"]) is not None:
                times, used = times + _whole(table, minute, 0, 59).astype("timedelta64[m]"), [*used, minute]
        elif clock is None and (minute := found["minute"]) is not None and not (times.view(np.int64) % 86_400).any():
            times, used = times + _whole(table, minute, 0, 1440).astype("timedelta64[m]"), [*used, minute]
    except BadCell as bad:
        raise table.error(bad.row, at, bad.problem, bad.cure) from None
    are_ends = _are_ends(table, used, times) or TOA5.match(table.preamble) is not None
    if zone and offsets is None:
        offsets = _zone_offsets(table, times, zone, used[0])
    if offsets is None:
        is_utc = any(re.search(r"\b(utc|gmt)$", names[number]) for number in used)
        return Stamps(times, used, 0.0 if is_utc else None, are_ends)
    if len(np.unique(times.view(np.int64) % 86_400)) > 1:  # daily rows keep their dates
        times = times - (offsets - offsets.min()).astype("timedelta64[s]")
    return Stamps(times, used, float(offsets.min()), are_ends)


def _dates_in_digits(table: Table) -> int | None:
    """A column such as 20240131, under any heading. A station's number may look like one, but it does not change."""
    for number, cells in enumerate(table.columns):
        if cells[0] != cells[-1] and all(_DIGITS.fullmatch(cell.strip()) for cell in cells[:: len(cells) // 50 + 1]):
            return number
    return None


def _are_ends(table: Table, used: list[int], times: Times) -> bool:
    names, cells = [words(table.headings[number]) for number in used], table.columns[used[-1]]
    if any(map(_END.search, names)) and (times.view(np.int64) % 86_400).any():
        return True
    is_clock = len(used) > 1 and re.fullmatch(_NAMES["clock"], names[-1])
    if len(used) > 1 and re.fullmatch(_NAMES["minute"], names[-1]):
        return "1440" in cells[:1440]
    midnight = r"(?m)^ *24(:?00)*$" if is_clock else r"[T ]24:00"
    return re.search(midnight, "\n".join(cells[: 1440 if is_clock or ":" in cells[0] else 0])) is not None


def _stated_order(name: str) -> Order | None:
    return "day_first" if re.search("dd ?mm ?yy", name) else "month_first" if re.search("mm ?dd ?yy", name) else None


def _from_parts(table: Table, found: dict[str, int | None]) -> tuple[Times, list[int]]:
    year, month, day = found["year"], found["month"], found["day"]
    if year is None or (month is None and found["day_of_year"] is None and day is None):
        if found["date"] is not None:
            try:
                return parse_times(table.columns[found["date"]])[0], [found["date"]]
            except BadCell as bad:
                raise table.error(bad.row, found["date"], bad.problem, bad.cure) from None
        key = f'`columns: {{date: "{table.headings[0][:60] or "NAME"}"}}`'
        cure = f"Name its column `date` or, for weather, add its heading under `climate:`, like {key}"
        raise InputError(table.file, None, f"no date was found among the columns ({table.listing()})", cure)
    periods = (_whole(table, year, FIRST_YEAR, LAST_YEAR - 1) - 1970).astype("datetime64[Y]")
    if month is None or (day is None and found["day_of_year"] is not None):
        month, day = None, day if found["day_of_year"] is None else found["day_of_year"]
    else:
        named = {cell.lower(): number for cell in set(table.texts(month)) if (number := month_number(words(cell)))}
        periods = periods + (_whole(table, month, 1, 12, named) - 1).astype("timedelta64[M]")
    times = periods.astype("datetime64[D]")
    if day is not None:
        times = times + (_whole(table, day, 1, 366) - 1).astype("timedelta64[D]")
        if (over := times.astype(periods.dtype) != periods).any():
            row = int(over.argmax())
            raise table.error(row, day, f"{periods[row]} has no day {table.columns[day][row]}", "Correct the date")
    return times.astype("datetime64[s]"), [part for part in (year, month, day) if part is not None]


def _whole(table: Table, column: int, low: int, high: int, marks: dict[str, int] | None = None) -> np.ndarray:
    values = table.numbers(column, marks)
    if (bad := ~((values >= low) & (values <= high) & (values == np.round(values)))).any():
        row = int(bad.argmax())
        problem = f"{table.columns[column][row][:40]!r} is not a whole number from {low} to {high}"
        raise table.error(row, column, problem, "Correct the date")
    return values.astype(np.int64)


def _zone_offsets(table: Table, times: Times, zone: str, column: int) -> np.ndarray:
    index = pd.DatetimeIndex(times)
    # Of an hour that comes twice in autumn, the first in the file is still summer time.
    first = ~index.duplicated(keep="first" if times[0] <= times[-1] else "last")
    daily = (index == index.normalize()).all()
    local = index.tz_localize(ZoneInfo(zone), ambiguous=first, nonexistent="shift_forward" if daily else "NaT")
    if local.hasnans:
        row = int(local.isna().argmax())
        problem = f"{index[row]} does not exist in {zone}, where the clocks went forward"
        raise table.error(row, column, problem, "If the logger keeps standard time, remove `timezone`")
    return np.asarray((local.tz_localize(None) - local.tz_convert(None)).total_seconds())
