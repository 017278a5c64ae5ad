"""A key that says how to read a file is never ignored in silence: the site may then be running on other data."""

from collections.abc import Sequence
from pathlib import Path

from capacity.internal import Reason
from pipeline._messages.errors import InputError
from pipeline._site.climate import Climate
from pipeline._tables.cells import words
from pipeline._tables.workbook import is_workbook
from pipeline._weather.reading import Reading
from pipeline._weather.record import DAY, Record

_TEMPERATURES = {"tmin", "tmax", "temperature"}  # one unit is given for all three


def require_columns(climate: Climate, records: Sequence[Record], name: str) -> None:
    """Each column that the site names must have been read from one of its files."""
    for variable, column in climate.columns.items():
        read = [words(each.columns.get(variable, "")) for each in records]
        if variable != "date" and column.lower() != "none" and not any(name.startswith(words(column)) for name in read):
            problem = f"no column {column!r} with values was found"
            raise InputError(name, f"climate.columns.{variable}", problem, "Spell it as the file's header does")


def unused(climate: Climate, tables: Sequence[Path], readings: Sequence[Reading], record: Record) -> list[Reason]:
    """The keys that applied to none of the files. `tables` are those that are not NetCDF."""
    read = set(record.columns) | (_TEMPERATURES if _TEMPERATURES & set(record.columns) else set())
    reasons = {f"units.{name}": f"no {name} was read" for name in climate.units if name not in read}
    if climate.station and not any(reading.station for reading in readings):
        reasons["station"] = f"no station in {record.name} is called {climate.station}, and all the rows are read"
    if climate.sheet and not any(map(is_workbook, tables)):
        reasons["sheet"] = "no file is a workbook"
    if "date" in climate.columns and not any(reading.has_named_date for reading in readings):
        reasons["columns.date"] = f"no table has a column {climate.columns['date']}"
    if climate.wind_height and "wind" not in read:
        reasons["wind_height"] = "no wind was read"
    if climate.gauge_hour is not None and record.step < DAY and len(readings) == 1:
        reasons["gauge_hour"] = "the rows are not days"
    return [_flag(key, reason) for key, reason in reasons.items()]


def unused_by_a_source(climate: Climate) -> list[Reason]:
    """A service has no file to read."""
    keys = ("station", "sheet", "columns", "units") if climate.source else ()
    return [_flag(key, "the weather comes from a service, not a file") for key in keys if getattr(climate, key)]


def _flag(key: str, reason: str) -> Reason:
    return Reason("unused_key", f"`climate.{key}` does nothing: {reason}.")
