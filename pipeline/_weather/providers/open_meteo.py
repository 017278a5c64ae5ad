"""Open-Meteo's downloads: CSV, xlsx or JSON, with an hourly table, a daily one or both, in any of its units."""

import json
import re

import numpy as np

from capacity.internal import Reason, Weight
from pipeline._messages import credits
from pipeline._messages.errors import InputError
from pipeline._tables.table import Table, parse_table
from pipeline._tables.times import Stamps
from pipeline._weather.reading import Reading, Source
from pipeline._weather.tabular import one_station, read_columns, table_stamps
from pipeline._weather.unknown.table import read_unknown

MARK = re.compile(r"\A[\s\S]{0,300}\butc_offset_seconds\b")
_HEADER = re.compile(r'(?m)^"?(?:location_id\W+)?time"?[,;\t]')
_NAMES = {
    "precipitation": ("precipitation", "precipitation_sum", "rain", "rain_sum"),
    "evaporation": ("et0_fao_evapotranspiration", "et0_fao_evapotranspiration_sum"),
    "tmin": ("temperature_2m_min",),
    "tmax": ("temperature_2m_max",),
    "temperature": ("temperature_2m", "temperature_2m_mean"),
    "dew_point": ("dew_point_2m", "dew_point_2m_mean", "dewpoint_2m"),
    "humidity": ("relative_humidity_2m", "relative_humidity_2m_mean", "relativehumidity_2m"),
    "radiation": ("shortwave_radiation", "shortwave_radiation_sum"),
    "sunshine": ("sunshine_duration",),
    "wind": ("wind_speed_10m", "wind_speed_10m_mean", "windspeed_10m", "windspeed_10m_mean"),
}
_COLUMNS = {variable: dict.fromkeys(names) for variable, names in _NAMES.items()}


def read(source: Source) -> Reading:
    """An hour's amounts are those of the hour before its stamp. A daily table adds what the hourly one lacks."""
    text = _as_csv(source) if source.text.lstrip()[0] in "{[" else source.text
    starts = [match.start() for match in _HEADER.finditer(text)] or [0]
    rows = [re.split("[,;\t]", line.replace('"', "")) for line in text[: starts[0]].strip().split("\n")]
    place = dict(zip(rows[0], rows[-1], strict=False)) if sum(map(any, rows)) == 2 else {}
    tables = [
        # Blank lines stand in for the tables above, to keep the numbers of the lines.
        parse_table("\n" * text.count("\n", 0, start) + text[start:end], source.file, _HEADER)
        for start, end in zip(starts, [*starts[1:], None], strict=True)
    ]
    series = [table for table in tables if len(table.lines) > 1] or tables  # not the `current` conditions
    first, *others = [_read_table(table, source, place) for table in series]
    known = set(first.series)
    for other in others:
        other.series = {name: values for name, values in other.series.items() if name not in known}
        known |= set(other.series)
    first.others = [other for other in others if other.series]
    first.notes.append(f"{credits.OPEN_METEO}.")
    return first


def _read_table(table: Table, source: Source, place: dict[str, str]) -> Reading:
    table = one_station(table, source.climate, "location_id")
    numbers = {name: float(value) for name, value in place.items() if re.fullmatch(r"-?\d{1,5}(\.\d+)?", value)}
    offset, stamps = numbers.get("utc_offset_seconds"), table_stamps(table, source.climate, "time")
    if stamps.utc_offset == 0 and offset:  # Unix times are not local
        stamps = Stamps(stamps.values + np.timedelta64(int(offset), "s"), stamps.columns)
    reading = read_columns(table, "Open-Meteo", _COLUMNS, source.climate, stamps)
    if not reading.series and any(heading.startswith("precipitation") for heading in table.headings):
        reading = read_unknown(table, "Open-Meteo", source)  # the names end in those of the models
    if (rain := reading.series.get("precipitation")) and rain.name.startswith("rain"):
        lacking = "snow and may leave out showers"
        if (showers := table.find("showers", "showers_sum")) is not None:
            rain.values[:] += np.nan_to_num(table.numbers(showers))
            lacking = "snow, and has the showers added"
        problem, cure = f"{rain.name} leaves out {lacking}.", "Download `precipitation`, which has it all."
        reading.flags.append(Reason("snow_left_out", problem, weight=Weight.GRAVE, cure=cure))
    reading.day_ends, reading.stamps_end, reading.wind_height, reading.utc_offset = 24, True, 10, offset
    reading.latitude, reading.elevation = numbers.get("latitude"), numbers.get("elevation")
    return reading


def _as_csv(source: Source) -> str:
    try:
        answer = json.loads(source.text)
        [answer] = answer if isinstance(answer, list) else [answer]
        place = {name: str(answer.get(name)) for name in ("latitude", "elevation", "utc_offset_seconds")}
        lines = [",".join(place), ",".join(place.values())]
        for block in ("minutely_15", "hourly", "daily"):
            if block in answer:
                series = {name: values for name, values in answer[block].items() if name != "time"}
                lines.append(",".join(["time", *(f"{name} ({answer[f'{block}_units'][name]})" for name in series)]))
                lines += [",".join(map(str, row)) for row in zip(answer[block]["time"], *series.values(), strict=True)]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        problem = "this is not a whole answer from Open-Meteo for one place"
        raise InputError(source.file, None, problem, "Download it again") from None
    return "\n".join(lines) + "\n"
