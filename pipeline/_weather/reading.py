"""One file's values as they are written, and the choice of their units."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from capacity.internal import Reason
from pipeline._messages.errors import InputError
from pipeline._site.climate import Climate
from pipeline._tables import stations
from pipeline._tables.cells import words
from pipeline._tables.dates import Times
from pipeline._tables.table import Table
from pipeline._weather.record import count_rows
from pipeline._weather.variables import Conversion, find_units

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Source:
    """A text file that is to be read, and the site's options."""

    file: Path
    text: str
    climate: Climate


@dataclass(frozen=True)
class Series:
    """One variable's numbers, in the file's unit: None if it does not say."""

    name: str
    values: Array
    unit: Conversion | None


@dataclass
class Reading:
    """A file's rows in its own order and units. A provider sets whatever it knows of them.

    `day_ends` is the hour of a daily row's date at which its rain ends: 9 for a morning gauge, 33 if that reading
    is booked to the day before. `stamps_end` says that a sub-daily stamp closes its interval.
    `total_rows` is the number of rows that a `total` of rain covers, in the rain's unit.
    `cumulative` is None once a running total has been taken apart. `others` are the file's tables at other steps.
    `station` is the one that the site asked for, if it was found here, and `has_named_date` says the same of its
    column of dates. `are_means` says that a NetCDF file calls its amounts means over time. `unread` are the
    headings that gave no variable, and `doubts` the refusals that hold only if evaporation has to be estimated.
    """

    file: Path
    format: str
    times: Times
    series: dict[str, Series]
    notes: list[str] = field(default_factory=list)
    flags: list[Reason] = field(default_factory=list)
    day_ends: float | None = None
    stamps_end: bool = False
    cumulative: bool | None = False
    total: Array | None = None
    total_rows: Array | None = None
    wind_height: float | None = None
    utc_offset: float | None = None
    latitude: float | None = None
    elevation: float | None = None
    calendar: str = "standard"
    step: pd.Timedelta | None = None
    station: str | None = None
    has_named_date: bool = False
    are_means: bool = False
    unread: list[str] = field(default_factory=list)
    doubts: list[InputError] = field(default_factory=list)
    others: list["Reading"] = field(default_factory=list)

    def rain_covers(self, table: Table, heading: str) -> None:
        """Take from a column, if it is there, the number of rows that each value of rain covers."""
        if (column := table.find(heading)) is not None and (rain := self.series.get("precipitation")):
            rows = table.numbers(column)
            if (rows > 1).any():
                self.total, self.total_rows = np.where(rows > 1, rain.values, np.nan), rows

    def locate(self, table: Table, latitude: str, elevation: str = "elevation") -> None:
        """Take the station's position from the columns that repeat it, if they are there."""
        for name, heading in (("latitude", latitude), ("elevation", elevation)):
            if (column := table.find(heading)) is not None:
                setattr(self, name, stated_number("^", table.columns[column][0]))

    def blank(self, variable: str, rows: NDArray[np.bool_], why: str) -> None:
        """Count as missing the values that the provider marks as bad."""
        if variable in self.series and (rows := rows & ~np.isnan(self.series[variable].values)).any():
            self.series[variable].values[rows] = np.nan
            self.notes.append(f"The {variable} {why} in {count_rows(rows.sum())}, and counts as missing there.")


def choose_unit(file: Path, variable: str, stated: str, climate: Climate) -> Conversion | None:
    """The unit that the site gives, or else the one that the file has `stated`."""
    if given := climate.units.get(variable):
        found = find_units(variable, given)
        # In the site file `0.2 mm` can only be the unit.
        if len(found := [unit for unit in found if unit.name == words(given)] or found) != 1:
            cure = "Write it like `mm`, `0.1 mm`, `in`, `mm/h`, `degC`, `degF`, `%`, `W/m2`, `MJ/m2` or `km/h`"
            raise InputError(file, f"climate.units.{variable}", f"{given!r} is not a unit of {variable}", cure)
    elif len(found := find_units(variable, stated)) > 1:
        problem = f"the unit may be {found[0].name} or {found[1].name}"
        raise InputError(file, f"column {stated}", problem, unit_cure(variable, found[0].name, found[1].name))
    return found[0] if found else None


def unit_cure(variable: str, *units: str) -> str:
    """The line of the site file that settles a unit."""
    return f"Add `units: {{{variable}: {units[0]}}}` (or {', or '.join(units[1:])}) under `climate:`"


def choose_station(file: Path, names: Sequence[str], climate: Climate, kind: str = "station or gauge") -> str:
    """The one of a NetCDF file's stations, or members of an ensemble, that the site names."""
    if (chosen := stations.matching(names, climate.station)) is None:
        raise stations.which_station(file, names, climate.station, "climate", kind)
    return chosen


def stated_number(pattern: str, text: str) -> float | None:
    """The number that follows `pattern` in a file's preamble."""
    match = re.search(rf"(?:{pattern})[\s:=;,\"]*(-?\d+(?:[.,]\d+)?)", text, re.I)
    return float(match[1].replace(",", ".")) if match else None
