"""Which column of an unknown table holds which variable."""

from typing import NamedTuple

import numpy as np

from pipeline._messages.errors import InputError
from pipeline._tables.cells import words
from pipeline._tables.columns import NOT_MEASURED, Column, Quantity, has
from pipeline._weather.variables import ALFALFA, ESSENTIAL, OPEN_WATER, find_units

LIQUID = r"rain\w*|regen\w*|pluie|lluvia|pioggia|preliq|liquid\w*"
SNOW = r"snow\w*|prenei|prsn|neige|\w*schnee\w*|sneeuw\w*|nieve|neve|solid|swe"
PART = r"convective|large scale|stratiform|showers?|day ?time|night ?time|(over)?night"
"""The words of a column that holds only some of the rain."""
_TEMPERATURE = r"(air ?)?(t|tc|tf|ta|tas|temp\w*|t2m|tair)"
_HUMIDITY = r"(rh|rh2m|hurs|humidity|rel ?hum\w*|humedad|umidade|humidite|\w*feuchte|\w*vochtigheid)"
_LOW, _HIGH = r"(min|minim\w+|low)", r"(max|maxim\w+|high|hi)"


def _extreme(quantity: str, end: str) -> str:
    return rf"{quantity}( (\w+ ){{0,2}})?{end}|{end}( (\w+ )?)?{quantity}"


# Tried in this order, and a column is given to one variable only. Within a variable the better name comes first.
_NAMES = {
    "evaporation": (
        r"et ?(?:[0o]s?|ref\w*|gras+|short|pot\w*|makk\w*|pm|fao\w*|sz)|ref ?et|pet|etp|ep|epot"
        r"|evspsblpot|pev|makkink|penman|(potential|reference) (evap\w*|et)",
        r"pe",
        r"evap\w*|verdamping|\w*verdunstung|et|epan|etrs|pan ?evap\w*",
    ),
    "precipitation": (
        r"precip\w*|prcp|prec|pcp|ppt|pr|tp|rrr?|preliq|\w*neerslag\w*|niederschlag\w*|nedb[oø]r\w*|nederbord\w*|opad\w*|осадки|降水量\w*|降雨量",
        r"rain\w*|regen\w*|pluie|pluvio\w*|lluvia|chuva|pioggia|^p(?= |$)|^(bucket )?tips(?= |$)",
    ),
    "dew_point": (r"dew ?(point|pt)\w*|tdew|td|tdps|d2m|taupunkt",),
    "tmin": (rf"tn|最低気温|^{_LOW} deg [cf]$|{_extreme(_TEMPERATURE, _LOW)}",),
    "tmax": (rf"tx|最高気温|^{_HIGH} deg [cf]$|{_extreme(_TEMPERATURE, _HIGH)}",),
    "temperature": (rf"平均気温|気温|tmean|tavg|tmed|tg|(mean|avg) ?t|{_TEMPERATURE}",),
    "humidity_min": (_extreme(_HUMIDITY, _LOW),),
    "humidity_max": (_extreme(_HUMIDITY, _HIGH),),
    "humidity": (rf"{_HUMIDITY}(mean|avg)?",),
    "vapour_pressure": (r"vapou?r pressure|vp|ea",),
    "sunshine": (r"sunshine|sun hours|sonnenschein\w*",),
    "radiation": (r"radiation|solar|srad|rs|rsds|ghi|radn|slr\w*|\w*strahlung|\w*straling",),
    "wind": (r"wind\w*|ws|u2|u10|sfc ?wind",),
}
_RUNNING = r"cum|cumul\w*|kumul\w*|running|ytd|mtd"
_INDOORS = r"^in|indoors?|inside|internal|room|enclosure"
_NOT_AIR = rf"{_INDOORS}|soil|ground|grass|water|sea|skin|panel|logger|apparent|feels|wet|range|index|chill"
_NOT_AIR += r"|wind|leaf|2nd|batt\w*"
_EXTREME = rf"{_LOW}|{_HIGH}"
_DERIVED = r"net|deficit|surplus|excess|minus|balance|difference|error|uncertainty|correction|bias(?! (corr|adj))"
_NOT = {
    "precipitation": rf"(?<!\d )hours|duration|\w*prob\w*|chance|(?<!\d )days|\w*type|\w*cover|{_HIGH}|peak|%"
    rf"|solid|effective|pressure|precipitable|throughfall|^log|moving|smoothed|long term|{_DERIVED}"
    r"|^min|minimum|percentile|run ?off|intercept\w*|infiltrat\w*",
    "evaporation": rf"actual|aet|eta|real|%|{_RUNNING}|{_DERIVED}|(?<!reference )(?<!short )(?<!tall )crop(?! ref)",
    "tmin": _NOT_AIR,
    "tmax": _NOT_AIR,
    "temperature": rf"{_NOT_AIR}|{_EXTREME}",
    "dew_point": rf"{_EXTREME}|depression|spread",
    "humidity": rf"{_INDOORS}|soil|specific|absolute|g kg|g m ?3|\d+ ?pm|afternoon|noon",
    "vapour_pressure": r"deficit|saturat\w+",
    "radiation": rf"net|long ?wave|thermal|diffuse|direct|uv|clear|extraterrestrial|{_EXTREME}",
    "wind": rf"dir\w*|gusts?|chill|deg|windrichting|windrichtung|winddir\w*|windgust|{_EXTREME}|highest",
}
_NOT_A_DEPTH = r"hpa|kpa|mbar|mb|mm ?hg|in ?hg|psi|deg [cf]|w m ?2"


def _could_be_water(column: Column) -> bool:
    """`P` is also the air's pressure, which has other units and never comes near zero."""
    if has(_NOT_A_DEPTH, column.name) or (column.legend and has(f"{_NOT_A_DEPTH}|actual", words(column.legend))):
        return False
    if has(SNOW, column.name) and not has(f"{LIQUID}|incl\\w*|with|and|plus|melted|total|swe", column.name):
        return False
    if not has("p|pr", column.name) or find_units("precipitation", column.heading) or not column.has_values:
        return True
    values = column.sample[column.sample > 0]
    if len(values) < 0.9 * np.isfinite(column.sample).sum() or not len(values):
        return True
    is_counter = values[-1] > values[0] and (np.diff(values) >= 0).all()
    return bool(is_counter or not values.min() > 0.85 * np.median(values) > 20)


_QUANTITIES = [
    Quantity(name, names, _NOT.get(name, ""), _could_be_water)
    if name in ("precipitation", "evaporation")
    else Quantity(name, names, _NOT.get(name, ""))
    for name, names in _NAMES.items()
]


class Recognised(NamedTuple):
    """Each variable's column, notes on those passed over, and the refusals that hold if temperature is needed."""

    columns: dict[str, int]
    notes: list[str]
    doubts: list[InputError]


def recognise(columns: list[Column], settled: set[str]) -> Recognised:
    """Every variable but those `settled`."""
    found: dict[str, int] = {}
    doubts = []
    notes, free = [], {column.number: column for column in columns}
    for by_legend in (False, True):
        for quantity in _QUANTITIES:
            variable = quantity.name
            ranked = quantity.ranked(free.values(), by_legend) if free else []
            every = [free.pop(column.number) for rank in ranked for column in rank]
            if not every or variable in settled:
                continue
            try:
                if variable not in found and (best := _best(variable, ranked, columns)):
                    found[variable] = best.number
            except InputError as error:
                if variable not in ("tmin", "tmax"):
                    raise
                doubts.append(error)
            if others := ", ".join(each.heading for each in every if each.number != found.get(variable)):
                why = "another is used" if variable in found else "it is not clear which to use"
                notes.append(f"Passed over as {variable.replace('_', ' ')}, since {why}: {others}.")
        # A legend speaks only for a heading that says nothing.
        free = {at: each for at, each in free.items() if not _is_named(each)} if not by_legend else free
    left = [each for each in columns if each.number not in found.values() and _looks_useful(each, free, settled)]
    if listed := [each.heading for each in left if not any(each.heading in note for note in notes)]:
        notes.append(f"Passed over, as neither rain nor potential evaporation: {', '.join(listed[:12])}.")
    return Recognised(found, [f"{note} `columns:` can name one." for note in notes], doubts)


def _is_named(column: Column) -> bool:
    return not column.legend or any(quantity.rank(column.name) is not None for quantity in _QUANTITIES)


def _looks_useful(column: Column, free: dict[int, Column], settled: set[str]) -> bool:
    """Named as an amount of water, or in mm, and yet not used."""
    names = [quantity.name for quantity in _QUANTITIES[:2] if quantity.rank(column.name) is not None]
    is_explained = column.number in free or column.table.is_annotation(column.number)
    is_explained |= has(f"{NOT_MEASURED}|{SNOW}|soil|depth|level", column.name)
    return not is_explained and (bool(set(names) - settled) or (not names and has("mm", column.name)))


def _best(variable: str, ranked: list[list[Column]], columns: list[Column]) -> Column | None:
    if len(ranked) > 1 or len(ranked[0]) > 1:  # an empty column yields to one with values
        ranked = list(filter(None, ([each for each in rank if each.has_values] for rank in ranked))) or ranked
    best = ranked[0]
    if variable == "precipitation":
        # Rain is a part of precipitation only where snow has a column too. Otherwise it may be a second gauge.
        if not any(has(SNOW, each.name) for each in columns) or _is_outdone(best[0], ranked[-1][0]):
            best = sorted((each for rank in ranked for each in rank), key=lambda each: each.number)
        best = [each for each in best if not has(f"{_RUNNING}|rate|intensity|today", each.name)] or best
    elif variable == "evaporation":
        best = [
            each for each in best if not has(f"{ALFALFA}|{OPEN_WATER}", f"{each.name} {words(each.legend)}")
        ] or best
    if len(best) == 1 or variable == "radiation":  # loggers give it both as a power and as a sum
        return best[0]
    if variable not in ESSENTIAL:
        return None
    cure = f'Add `columns: {{{variable}: "{best[0].label}"}}` under `climate:`, naming the right one'
    if variable == "precipitation" and any(has(PART, each.name) for each in best):
        if len(whole := [each for each in best if has("total", each.name) and not has(PART, each.name)]) == 1:
            return whole[0]
        summed = " + ".join(each.label for each in best)
        cure = f'Under `climate:` add `columns: {{precipitation: "{summed}"}}` if they are parts, or name the whole'
    problem = f"{variable} may be in any of {', '.join(each.heading for each in best)}"
    raise InputError(best[0].table.file, None, problem, cure)


def _is_outdone(whole: Column, part: Column) -> bool:
    both = ~np.isnan(whole.sample + part.sample) if whole is not part and whole.unit == part.unit else None
    return both is not None and bool(part.sample[both].clip(0).sum() > 1.02 * whole.sample[both].clip(0).sum())


def weather_sheets(headings: dict[str, list[str]]) -> list[str]:
    """The sheets of a workbook that hold weather, unless two of them hold the same variable or none has rain."""
    held = {
        sheet: [
            quantity.name
            for quantity in _QUANTITIES
            if quantity.name in ESSENTIAL
            and any(quantity.rank(name) is not None and not quantity.excludes(name) for name in map(words, row))
        ]
        for sheet, row in headings.items()
    }
    found = [variable for variables in held.values() for variable in variables]
    is_clear = "precipitation" in found and len(found) == len(set(found))
    return [sheet for sheet, variables in held.items() if variables and is_clear]


def is_running_total(heading: str) -> bool:
    """Whether a heading says that its amounts are added up from row to row."""
    return has(_RUNNING, words(heading))
