"""A table from no known provider."""

import re
from dataclasses import replace

import numpy as np

from pipeline._messages.errors import InputError
from pipeline._site.climate import Climate
from pipeline._tables.cells import words
from pipeline._tables.columns import Column, columns_of, has, of_station
from pipeline._tables.shapes import by_day, widened
from pipeline._tables.stations import one_station, station_columns
from pipeline._tables.table import Table, parse_table
from pipeline._weather.reading import Reading, Source
from pipeline._weather.regular.steps import is_monthly
from pipeline._weather.regular.units import refuse_resolution
from pipeline._weather.tabular import Known, known_columns, named_columns, read_variables, table_stamps
from pipeline._weather.unknown.events import put_on_a_step
from pipeline._weather.unknown.headings import is_running_total, recognise
from pipeline._weather.unknown.rain import add_parts, add_snow, blank_unmeasured, named_parts, refuse_recounted
from pipeline._weather.variables import ALFALFA, ESSENTIAL, OPEN_WATER, PAN, find_units

_DAYS_COVERED = ("days accumulated", "accumulation days", "days of accumulation", "period days", "days covered")
_TITLES = {"precipitation": "rain|precip", "evaporation": "evap"}
_TITLE_UNIT = re.compile(
    r"\b(?:(?:0\.\d+|1 100?|(?:tenth|hundredth|100?th)s?) ?(?:of )?(?:an? )?)?(?:[mc]m|(?:milli|centi)met\w+|inch\w*)\b"
    r"(?: x ?100?\b)?(?: (?:per )?(?:h|hr|hour|d|day)\b)?"
)
_PLAIN_TABLE = "plain table"
_PLAIN = ["date", "precipitation_mm"]


def read(source: Source) -> Reading:
    """Columns and units are told from the headings."""
    table = parse_table(source.text, source.file)
    is_plain = table.headings[:2] == _PLAIN
    reading = read_unknown(table, _PLAIN_TABLE if is_plain else "table", source)
    hours = np.unique(reading.times[:50].view(np.int64) % 86_400) / 3600
    is_start = any(re.match(r"(from|start|begin|fran|von)\b", words(heading)) for heading in table.headings)
    if len(hours) == 1 and 5 <= hours[0] <= 10 and not (is_plain or is_start):
        reading.stamps_end = True  # a daily total with a morning stamp is a gauge's reading
    set_apart_coarser(reading, source.climate)
    return reading


def set_apart_coarser(reading: Reading, climate: Climate) -> None:
    """A column with one value a day among hours, or one a month among days, is a table of its own."""
    for variable in () if reading.cumulative or climate.cumulative else ESSENTIAL:
        series = reading.series.get(variable)
        if series is None or not 3 <= (has := ~np.isnan(series.values)).sum() <= len(has) / 2:
            continue
        times = reading.times[has]
        days = times.astype("datetime64[D]")
        is_daily = (
            len(np.unique(times - days)) == 1 and len(np.unique(reading.times - reading.times.astype(days.dtype))) > 1
        )
        is_daily &= 2 * len(np.unique(days)) > len(np.unique(reading.times.astype(days.dtype)))
        if is_daily or (variable != "precipitation" and is_monthly(np.unique(times))):
            own = {variable: replace(reading.series.pop(variable), values=series.values[has])}
            note = (
                f"{series.name} has one value a {'day' if is_daily else 'month'}, which is taken as that of all of it."
            )
            is_gauge = variable == "precipitation" and 5 <= (times[0] - days[0]).astype(int) / 3600 <= 10
            times = times if is_gauge else days.astype(times.dtype)
            reading.others.append(Reading(reading.file, reading.format, times, own, [note], stamps_end=is_gauge))


def read_unknown(table: Table, format: str, source: Source, known: Known | None = None) -> Reading:
    """The variables of a table whose headings were chosen by its author, but for those that are `known`."""
    climate, table = source.climate, widened(by_day(table))
    stamps = table_stamps(table, climate)
    parts = named_parts(table, climate)
    named = named_columns(table, climate) | ({"precipitation": parts[0]} if parts else {})
    if labels := station_columns(table, stamps.values, [*stamps.columns, *named.values()], climate.station):
        table = one_station(table, labels, climate.station, "climate")
        stamps = table_stamps(table, climate)
    if "date" not in climate.columns:
        _refuse_second_date(table, stamps.columns[0])
    coded, units = known_columns(table, known or {})
    columns = columns_of(table, [*stamps.columns, *labels])
    free = [column for column in columns if column.number not in {*named.values(), *units, *parts}]
    if not table.station and (own := _of_the_station(free, climate)):
        table, named = replace(table, station=climate.station), own | named
        free = [column for column in free if column.number not in own.values()]
    found, notes, doubts = recognise(free, {*climate.columns, *coded, *named})
    if not (found or named or coded):
        numeric = [column.label for column in free if column.has_values]
        name = f'"{numeric[0]}"' if len(numeric) == 1 else "NAME"
        cure = f"Add `columns: {{precipitation: {name}}}` under `climate:`, or name the column `precipitation_mm`"
        raise InputError(table.file, None, f"no column of precipitation was found among {table.listing()}", cure)
    chosen = coded | found | named
    explained = {column.number: column for column in columns if column.legend}
    for variable, number in chosen.items():
        if number in explained and not units.get(number) and not find_units(variable, table.headings[number]):
            units[number] = explained[number].unit or None
    reading = read_variables(table, format, chosen, climate, stamps, units)
    reading.stamps_end, reading.notes = stamps.are_ends, reading.notes + notes
    reading.doubts = doubts
    if known:
        reading.locate(table, "LAT" if table.find("LAT") is not None else "LATITUDE", "ALTI")
    for variable, subject in _TITLES.items():
        _unit_from_title(reading, variable, subject, table)
    if "evaporation" in reading.series:
        _kind_from_title(reading, columns, chosen["evaporation"])
    if "precipitation" in reading.series:
        blank_unmeasured(reading, columns, chosen["precipitation"])
        add_parts(reading, columns, parts, climate)
        _interpret_rain(reading, table, columns, climate, format == _PLAIN_TABLE or "precipitation" in coded)
        reading.notes = [note for note in reading.notes if not _is_about_a_part(note, reading)]
    if (wind := reading.series.get("wind")) and (
        height := re.search(r"\b(?:u|wind ?)?([1-9]\d?) ?m\b|\bu(2|10)\b", words(wind.name))
    ):
        reading.wind_height = float(height[1] or height[2])
    return reading


def _of_the_station(columns: list[Column], climate: Climate) -> dict[str, int]:
    """Where each station has its own columns. One that bears only the station's name is its rain."""
    own = of_station(columns, climate.station)
    found = recognise(own, set(climate.columns)).columns
    return found or ({"precipitation": own[0].number} if len(own) == 1 and not climate.columns else {})


def _is_about_a_part(note: str, reading: Reading) -> bool:
    """Whether a note says that a column was passed over which has since been added to the rain."""
    parts = reading.series["precipitation"].name.split(" + ")[1:]
    return note.startswith("Passed over") and any(f": {part}." in note for part in parts)


def _refuse_second_date(table: Table, column: int) -> None:
    """Tables side by side need not share their rows' dates."""
    names = [words(heading).rstrip("0123456789 ") for heading in table.headings]
    for other in range(column + 1, len(names)):
        if names[other] == names[column] != "" and (differ := table.texts(other) != table.texts(column)).any():
            cure = "Put each table in a file or sheet of its own"
            raise table.error(int(differ.argmax()), other, "a second column of dates differs from the first", cure)


def _interpret_rain(reading: Reading, table: Table, columns: list[Column], climate: Climate, is_settled: bool) -> None:
    rain = reading.series["precipitation"]
    reading.cumulative = is_running_total(rain.name)
    if not (is_settled or reading.cumulative or climate.cumulative is not None):
        refuse_recounted(reading, rain, climate)
    add_snow(reading, columns, climate)
    for heading in _DAYS_COVERED:
        reading.rain_covers(table, heading)
    if "precipitation" not in climate.units:
        refuse_resolution(reading.file, rain)
    if reading.total is None:
        put_on_a_step(reading, climate)


def _kind_from_title(reading: Reading, columns: list[Column], number: int) -> None:
    """Its legend, or the title over a heading as bare as `Evap` or `ET`, may say that it is not that of grass."""
    series, column = reading.series["evaporation"], next((each for each in columns if each.number == number), None)
    if column is None:
        return
    said = words(column.legend)
    if not said and not any(each.legend for each in columns) and has(r"evap\w*|et|ref ?et", column.name):
        lines = [words(line) for line in column.table.preamble[-3000:].split("\n")]
        said = " ".join(line for line in lines if has(r"evap\w*|et", line))
        said = "" if has("grass|short", f"{said} {column.name}") else said
    for pattern, kind in ((PAN, "a pan"), (ALFALFA, "alfalfa"), (OPEN_WATER, "open water")):
        if has(pattern, said) and not has(pattern, column.name):
            reading.series["evaporation"] = replace(series, name=f"{series.name}, {kind}")


def _unit_from_title(reading: Reading, variable: str, subject: str, table: Table) -> None:
    """A title such as "Daily rainfall in inches", or a column of units, gives the unit that the heading lacks."""
    if (series := reading.series.get(variable)) is None or series.unit:
        return
    titles = [line for line in table.preamble.split("\n") if re.search(rf"(?i){subject}|units?\b|all values", line)]
    stated = set(
        _TITLE_UNIT.findall(words(re.sub(r"(?i)\b(dd|yy+)\W?mm\b|\bmm\W?(dd|yy+)|hh\W?mm", "", " ".join(titles))))
    )
    if (column := table.find("unit", "units")) is not None and len(reading.series) == 1:
        stated = set(table.texts(column)) - {""}
    if len(stated) == 1 and len(units := find_units(variable, stated.pop())) == 1:
        reading.series[variable] = replace(series, unit=units[0])
        reading.notes.append(f"The unit of {series.name}, {units[0].name}, is stated elsewhere in the table.")
