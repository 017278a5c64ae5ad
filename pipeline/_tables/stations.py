"""One station's rows, from a table that may hold several gauges or wells."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from pipeline._messages.errors import InputError
from pipeline._tables.cells import kind, words
from pipeline._tables.dates import Times
from pipeline._tables.table import Table

_PLACE = (
    r"stations?|stn|sta|gau?ge|site|location|poste|estacion|estacao|stazione|locatie|messstelle|havaintoasema|wban(no)?"
    r"|indicativo|point|loca|meetpunt"
    r"|well|bore ?hole|bore|hole|bh|piezometer|piezo|standpipe"
)
_LABEL = r"id|no|nr|num|number|nummer|name|naam|code|abbr|ref|reference|location"
_HEADING = re.compile(
    rf"((observation|weather|monitoring|num|nom|id|codigo|nombre) )?({_PLACE})( ?({_LABEL}))?"
    r"|name|nom usuel|filternummer"
)
_SWAPPED = re.compile(r"(sensor|logger|device)( id| name| no)?")  # as may happen at one station
_PERHAPS = re.compile(
    rf"code|name|ref|{_SWAPPED.pattern}|(id|instrument|install(ation)?|tube|pipe|peilbuis|mw|ort)( id| name| no| ref)?"
)
# What tells places apart, and by how much it must differ to be more than a new survey of one.
_POSITIONS = {r"(lat|latitude|lon|long|longitude)( deg\w*)?( [nsew])?": 0.001, r"(easting|northing)( m)?": 10.0}
_TIPS = {r"(tip|screen|filter|response zone)( depth| base)?( m| ft)?( ?bg[ls]| mbgl)?": 0.5}
_JOIN = "all"


def station_columns(table: Table, times: Times, taken: Sequence[int] = (), wanted: str | None = None) -> list[int]:
    """The columns that name a station: by their headings, by holding the one `wanted`, or by parting the times."""
    free = [number for number in range(len(table.headings)) if number not in taken]
    names = {number: words(table.headings[number]) for number in free}
    named = [at for at in free if _HEADING.fullmatch(names[at]) and _are_labels(table.texts(at), names[at])]
    if any(names[number] != "name" and len(pd.unique(table.texts(number))) > 1 for number in named):
        return named
    is_ordered = bool((times[1:] > times[:-1]).all())
    labels = [
        number
        for number in free
        if (not is_ordered or _PERHAPS.fullmatch(names[number]) or wanted) and _are_few(table.texts(number))
    ]
    parting = [at for at in labels if not is_ordered and _parts(times, table.texts(at), names[at])]
    asked = [at for at in labels if wanted and matching(pd.unique(table.texts(at)).tolist(), wanted)]
    # Alone, `name` may as well be that of whoever read the gauge.
    named = named if any(names[number] != "name" for number in named) else []
    if found := list(dict.fromkeys(named + (parting or asked[:1]))):
        return found + _apart(table, names, _TIPS)
    for number in (at for at in labels if _PERHAPS.fullmatch(names[at])):
        cells = table.texts(number)
        if not len(at := _turns(cells)):
            continue
        if _SWAPPED.fullmatch(names[number]):
            change = f"{table.headings[number]} changes from {cells[0][:30]} to {cells[at[0]][:30]}"
            table.notes.append(f"{change} at line {table.lines[at[0]]}. If these are stations, `station` picks one.")
        # A name or a code that comes and goes is an observer's, or one of quality.
        elif len(at) == len(pd.unique(cells)) - 1 or names[number] not in ("name", "code"):
            found.append(number)
    return found or _apart(table, names, _POSITIONS | _TIPS)


def _apart(table: Table, names: dict[int, str], positions: dict[str, float]) -> list[int]:
    """The columns that put the rows at a few different places."""
    found = []
    for pattern, least in positions.items():
        for number in (at for at, name in names.items() if re.fullmatch(pattern, name)):
            cells = pd.Series(pd.unique(table.texts(number)), dtype=str)
            places = pd.to_numeric(cells.str.replace(",", "."), errors="coerce")
            if 2 * len(cells) <= len(table.lines) and places.max() - places.min() > least:
                found.append(number)
    return found


def _turns(cells: np.ndarray) -> np.ndarray:
    """The rows whose cell differs from the one above."""
    return np.flatnonzero(cells[1:] != cells[:-1]) + 1


def _are_few(cells: np.ndarray) -> bool:
    """Whether the cells are a few names or whole numbers, each of which comes again."""
    distinct = pd.unique(cells)
    return 2 * len(distinct) <= len(cells) and all(kind(cell) == "text" or cell.isdigit() for cell in distinct)


def _parts(times: Times, cells: np.ndarray, heading: str) -> bool:
    """Whether the labels tell apart times that come again, or each head a block of rows in which time starts over."""
    if re.search(r"\b(parameter|datum|status|quality|flag)\b", heading):
        return False
    if len(pd.unique(times)) <= 0.9 * len(times):
        return bool(pd.MultiIndex.from_arrays([times, cells]).duplicated().mean() < 0.01)
    back = np.flatnonzero(times[1:] < times[:-1]) + 1
    if not len(back) or not (kind(cells[0]) == "text" or _PERHAPS.fullmatch(heading)):
        return False
    return bool(np.array_equal(back, _turns(cells)) and times[back[0] :].max() > times[0])


def _are_labels(cells: np.ndarray, heading: str) -> bool:
    """A heading such as `gauge` or `well` may also stand over readings, which are numbers that come and go."""
    distinct = pd.unique(cells := cells[cells != ""])
    if " " in heading or not all(kind(cell) in ("number", "empty") for cell in distinct):
        return not any(re.fullmatch(r"-?\d+[.,]\d+", cell) for cell in distinct) or " " in heading
    is_in_runs = len(distinct) == len(_turns(cells)) + 1
    is_few = len(distinct) <= max(len(cells) / 2, 1) and all(cell.isdigit() for cell in distinct)
    return is_few and (is_in_runs or heading not in ("gauge", "gage"))


def one_station(table: Table, columns: Sequence[int], wanted: str | None, section: str) -> Table:
    """The rows of the station `wanted`, by any of its names in `columns`, or of the only one that there is.

    `section` is where the site file takes the key `station`.
    """
    labels = [_spelled_alike(table.texts(column)) for column in columns]
    stations = [[name for name in pd.unique(names) if name] for names in labels]
    several = [number for number, names in enumerate(stations) if len(names) > 1]
    for number in several or range(len(labels)):
        if (chosen := matching(stations[number], wanted)) is not None:
            # A name may stand on its first row alone.
            rows = pd.Series(labels[number]).replace("", None).ffill().bfill().to_numpy() == chosen
            return replace(table.where(rows), notes=[*table.notes, f"Only station {chosen} is read."], station=chosen)
    if not several:
        return table
    if wanted and wanted.lower() == _JOIN:
        return replace(table, notes=[*table.notes, "The file's stations are joined as one record."], station=_JOIN)
    first = labels[several[0]]
    aliases = {name: labels[several[-1]][np.argmax(first == name)] for name in stations[several[0]][:13]}
    shown = [name if alias in (name, "") else f"{name} {alias}" for name, alias in aliases.items()]
    error = which_station(table.file, stations[several[0]], wanted, section, shown=shown)
    cure = f"{error.cure}. If they are one that was moved or renamed, `station: {_JOIN}` joins them"
    raise InputError(error.file, error.place, error.problem, cure)


def _spelled_alike(names: np.ndarray) -> np.ndarray:
    """Each name as it is first written, so that `Alpha` and `ALPHA` are one station."""
    codes, distinct = pd.factorize(names)
    first: dict[str, str] = {}
    return np.asarray(np.array([first.setdefault(words(name) or name, name) for name in distinct], dtype=object)[codes])


def matching(stations: Sequence[str], wanted: str | None) -> str | None:
    """The station that is `wanted`, whatever its case and leading zeros."""
    return next((name for name in stations if wanted and words(name).lstrip("0") == words(wanted).lstrip("0")), None)


def which_station(
    file: Path,
    stations: Sequence[str],
    wanted: str | None,
    section: str,
    what: str = "station or gauge",
    shown: Sequence[str] = (),
) -> InputError:
    """The refusal of a file with several."""
    listed = ", ".join((shown or stations)[:12]) + (" and more" if len(stations) > 12 else "")
    problem = f"the file holds more than one {what} ({listed})" + (f", and none is {wanted}" if wanted else "")
    is_plain = re.fullmatch(r"(?!0[0-7]+$|(?i:yes|no|on|off|null|true|false)$)\w[\w /-]*", stations[0])
    name = stations[0] if is_plain else f'"{stations[0]}"'  # so that YAML leaves it as it is
    return InputError(file, None, problem, f"Add `station: {name}` under `{section}:`, naming the one to use")
