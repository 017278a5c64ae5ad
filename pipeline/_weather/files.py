"""Telling a file's format from its content, and reading any number of files to one Record."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from pipeline._messages.errors import InputError
from pipeline._site.climate import Climate
from pipeline._system.files import sha256
from pipeline._tables.table import listing, table_texts
from pipeline._tables.text import read_bytes
from pipeline._weather import keys
from pipeline._weather.providers import reader_for
from pipeline._weather.reading import Reading, Source
from pipeline._weather.record import Record
from pipeline._weather.regular.merge import merge
from pipeline._weather.regular.rows import regularise
from pipeline._weather.unknown.headings import weather_sheets

_NETCDF = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
_ANY_SIZE = 2**63  # only one cell of a grid is read


def read_record(climate: Climate, latitude: float | None = None, longitude: float | None = None) -> Record:
    """What the site's weather files say. The position, in degrees, picks the cell of a gridded file."""
    return read_files(climate.files, latitude, longitude, climate)


def read_files(
    paths: Sequence[Path], latitude: float | None = None, longitude: float | None = None, climate: Climate | None = None
) -> Record:
    """Any weather or climate-model files, which may hold any variables and periods. `climate` gives the options."""
    climate = climate or Climate.model_validate({"file": list(paths)})
    grids = [path for path in paths if read_bytes(path, _ANY_SIZE, count=4) in _NETCDF]
    readings = []
    for path in paths:
        for text in [] if path in grids else table_texts(path, climate.sheet, weather_sheets):
            reading = reader_for(text)(Source(path, text, climate))
            others = [
                replace(each, station=reading.station, has_named_date=reading.has_named_date) for each in reading.others
            ]
            readings += [each for each in (reading, *others) if each.series or not others]
    if grids:
        from pipeline._weather.netcdf import read_netcdf

        readings += read_netcdf(grids, climate, latitude, longitude)
    records = [replace(_with_values(reading, climate), sources={reading.file.name: ""}) for reading in readings]
    names = [path.name for path in paths]
    sources = {path.name if names.count(path.name) == 1 else str(path): sha256(path) for path in paths}
    record = replace(merge(records), sources=sources)
    keys.require_columns(climate, records, record.name)
    doubts = [doubt for reading in readings for doubt in reading.doubts]
    if doubts and "evaporation" not in record.table:
        raise doubts[0]
    tables = [path for path in paths if path not in grids]
    return replace(record, flags=record.flags + keys.unused(climate, tables, readings, record))


def _with_values(reading: Reading, climate: Climate) -> Record:
    record = regularise(reading, climate)
    said = " ".join([*record.notes, *(series.name for series in reading.series.values())])
    unread = [
        name for name in dict.fromkeys(reading.unread) if not re.search(rf"[:,+] {re.escape(name)}(?![\w(])", said)
    ]
    if unread:
        record.notes.append(f"In {reading.file.name}, no weather is taken from: {listing(unread)}.")
    if not record.columns:
        cure = "Give a file with precipitation, evaporation or temperature; `columns:` names one that is not found"
        raise InputError(reading.file, None, " ".join(["no weather values were found.", *record.notes]), cure)
    return record
