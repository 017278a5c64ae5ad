"""Tables of other shapes, laid out with a row for each time and a column for each quantity."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from pipeline._tables.cells import kind, words
from pipeline._tables.table import Table
from pipeline._tables.times import read_times

_PARTS = (
    r"(variable|parameter|element|quantity|measure|measurement|determinand|datatype)( (name|id|type))?",
    r"(observed |measured )?(value|result|reading|wert|waarde|valeur|valor)",
    r"units?( name| of measure)?|uom",
)
_MOST = 60  # quantities


def by_day(table: Table) -> Table:
    """A gauge's register has a row for each month, and a column for each of its days. Any other is left as it is."""
    names = [re.sub(r"^(d|day|dia|jour|tag) ?0?|^0", "", words(heading)) for heading in table.headings]
    first = names.index("1") if "1" in names else 0
    if first < 1 or names[first : first + 31] != [str(day) for day in range(1, 32)]:
        return table
    months = read_times(replace(table, headings=table.headings[:first], columns=table.columns[:first]))
    starts = months.values.astype("datetime64[M]")[:, None]
    dates = starts.astype("datetime64[D]") + np.arange(31)
    exists = dates.astype("datetime64[M]") == starts
    rows = np.nonzero(exists)[0]
    kept = [number for number in range(first) if number not in months.columns]
    name = "rain" if re.search(r"(?i)rain|precip", table.preamble) and "vap" not in table.preamble else "value"
    return replace(
        table,
        headings=[*(table.headings[number] for number in kept), "date", name],
        columns=[
            *(table.columns[number][rows] for number in kept),
            dates[exists].astype(str).astype(object),
            np.column_stack(table.columns[first : first + 31])[exists],
        ],
        lines=table.lines[rows],
        parts={},
    )


def widened(table: Table) -> Table:
    """A long table names the quantity in one column, and gives its value in another. Any other is left as it is."""
    names = [words(re.split(r"[(\[]", heading)[0]) for heading in table.headings]
    what, value, unit = (next((n for n, name in enumerate(names) if re.fullmatch(p, name)), None) for p in _PARTS)
    if what is None or value is None or kind(table.columns[what][0]) != "text":
        return table
    codes, distinct = pd.factorize(table.texts(what))
    labels = np.array([re.sub(r"^https?://.*/", "", label) for label in distinct], dtype=object)[codes]
    if unit is not None:
        labels = labels + np.where(table.texts(unit) == "", "", " (" + table.texts(unit) + ")")
    labels = np.where(table.texts(value) == "", "", labels)
    if not 0 < len(quantities := [label for label in pd.unique(labels) if label]) <= _MOST:
        return table
    kept = [number for number in range(len(names)) if number not in (what, value, unit)]
    own = table.headings[value]
    # A lone quantity keeps the file's heading, by which a site may name it.
    headings = [f"{own} [{quantities[0]}]"] if len(quantities) == 1 else quantities
    if len(quantities) > 1 and (stated := re.search(r"[(\[].*", own)):
        headings = [f"{heading} {stated[0]}" for heading in headings]
    return replace(
        table,
        headings=[table.headings[number] for number in kept] + headings,
        columns=[table.columns[number] for number in kept]
        + [np.where(labels == quantity, table.columns[value], "") for quantity in quantities],
        parts={},
    )
