"""A table's columns to a Reading: the steps that every provider's table, and every other, shares."""

import re
from collections.abc import Mapping

from capacity.internal import Reason, Weight
from pipeline._messages.errors import InputError
from pipeline._site.climate import Climate
from pipeline._tables import stations
from pipeline._tables.cells import words
from pipeline._tables.table import Table
from pipeline._tables.times import Stamps, read_times
from pipeline._weather.reading import Reading, Series, choose_unit
from pipeline._weather.variables import ESSENTIAL, VARIABLES, find_units

Known = Mapping[str, Mapping[str, str | None]]
"""A provider's columns: for each variable its headings, best first, each with its unit unless the heading has it.

Those under any other key are read only if the site names them.
"""

TRACE = dict.fromkeys(("t", "tr", "tr.", "trace", "ip", "<0.1", "<0,1", "<0.05", "<0.2", "<0.01"), 0.0)


def read_columns(
    table: Table,
    format: str,
    known: Known,
    climate: Climate,
    stamps: Stamps | None = None,
) -> Reading:
    """A provider's table: the `known` columns that are there, unless the site names others."""
    columns, units = known_columns(table, known)
    return read_variables(table, format, columns, climate, stamps or table_stamps(table, climate), units)


def known_columns(table: Table, known: Known) -> tuple[dict[str, int], dict[int, str | None]]:
    """For each variable its best column that is not blank, and the unit of every known column."""
    columns: dict[str, int] = {}
    units: dict[int, str | None] = {}
    for variable, choices in known.items():
        found = {column: unit for heading, unit in choices.items() if (column := table.find(heading)) is not None}
        units |= found
        if found and variable in VARIABLES:
            columns[variable] = next((at for at in found if (table.columns[at] != "").any()), next(iter(found)))
    return columns, units


def read_variables(
    table: Table,
    format: str,
    columns: Mapping[str, int],
    climate: Climate,
    stamps: Stamps,
    units: Mapping[int, str | None],
) -> Reading:
    """These columns, and those that the site names. `units` are those that the headings do not give."""
    reading = Reading(table.file, format, stamps.values, {}, list(table.notes), utc_offset=stamps.utc_offset)
    reading.station = table.station
    reading.has_named_date = "date" in climate.columns and bool(table.matching(climate.columns["date"]))
    if table.cut_short:
        reading.flags.append(Reason("half_written_line", f"{table.file.name}: {table.cut_short}", weight=Weight.SLIGHT))
    named = named_columns(table, climate)
    taken = {*stamps.columns, *{**columns, **named}.values()}
    reading.unread = [
        name for at, name in enumerate(table.headings) if name and at not in taken and not table.is_annotation(at)
    ]
    for variable, column in {**columns, **named}.items():
        if climate.columns.get(variable, "").lower() == "none":
            continue
        heading = table.headings[column]
        try:
            values = table.numbers(column, TRACE if variable == "precipitation" else None)
            unit = choose_unit(table.file, variable, units.get(column) or heading, climate)
        except InputError as error:
            if variable in ESSENTIAL or variable in named:
                raise
            reading.notes.append(f"The column {heading} is left out ({error.place}): {error.problem}.")
        else:
            given = climate.columns[variable] if variable in named else heading
            is_called_so = words(heading).startswith(words(given))
            reading.series[variable] = Series(heading if is_called_so else f"{given}: {heading}", values, unit)
            stated = find_units(variable, units.get(column) or heading) if variable in climate.units else []
            if unit and len(stated) == 1 and stated[0].name.split("/")[0] != unit.name.split("/")[0]:
                message = f"{table.file.name} gives {heading} in {stated[0].name}. It is read as {unit.name}"
                reading.flags.append(Reason("overridden_unit", f"{message}, since `units` says so for every file."))
    return reading


def named_columns(table: Table, climate: Climate) -> dict[str, int]:
    """The columns that the site names and this table has. Another of the site's files may have the rest."""
    found = {variable: table.named(name) for variable, name in climate.columns.items() if variable != "date"}
    return {variable: column for variable, column in found.items() if column is not None}


def table_stamps(table: Table, climate: Climate, *headings: str) -> Stamps:
    """The rows' times: from the column that the site names, or the first of `headings`, or whichever has them."""
    if "date" in climate.columns and len(climate.files) == 1:
        table.require(climate.columns["date"])
    named = table.matching(climate.columns["date"]) if "date" in climate.columns else []
    return read_times(table, named[0] if named else table.find(*headings), climate.date_order, climate.timezone)


def one_station(table: Table, climate: Climate, *headings: str) -> Table:
    """The rows of the station that the site names, or of the only one there is."""
    if (column := table.find(*headings)) is None:
        return table
    names = (table.find(name) for name in ("name", "station name", "nom de la station"))
    return stations.one_station(
        table, [column, *(at for at in names if at is not None and climate.station)], climate.station, "climate"
    )


def header_with(*headings: str) -> re.Pattern[str]:
    """Matches a line of names that has all of these patterns among its cells, in any order and letter case."""
    cells = (rf'(?=(?:.*[,;\t])?[#" ]*(?:{name.replace("_", "[_ ]")})[" ]*(?:[,;\t(（]|$))' for name in headings)
    return re.compile("^" + "".join(cells), re.I | re.M)
