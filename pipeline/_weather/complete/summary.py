"""What was understood of a record, for `underfoot climate`."""

from dataclasses import replace
from typing import Any

import numpy as np

from capacity.internal import Reason
from pipeline._messages.errors import InputError
from pipeline._weather.complete.demand import can_estimate, estimate, judge, of_grass
from pipeline._weather.complete.gaps import find_gaps, spread_totals
from pipeline._weather.complete.physics import implausible
from pipeline._weather.record import DAY, Record, step_name, when
from pipeline._weather.regular.checks import crossed_temperatures
from pipeline._weather.variables import VARIABLES

_NO_RAIN = "No precipitation was found. If a column holds it, `columns: {precipitation: NAME}` names it."


def summarise(record: Record, latitude: float | None = None) -> dict[str, Any]:
    """Plain values for JSON. Totals are of the valid values as read, and dates are the file's own."""
    table, index = record.table, record.table.index
    amounts = table.reindex(columns=["precipitation", "evaporation"])
    years = amounts.groupby(index.year)
    totals, missing = years.sum(min_count=1), years.size() - years["precipitation"].count()
    sound, crossed = crossed_temperatures(table, record.name)
    flags = [*record.flags, *crossed, *implausible(table, record.step)]
    flags += _on_evaporation(replace(record, table=sound), latitude)
    gaps = find_gaps(spread_totals(table)[0]) if "precipitation" in table else []
    return {
        "format": record.format,
        "start": index[0].date().isoformat(),
        "end": index[-1].date().isoformat(),
        "step": step_name(record.step),
        "precipitation_total_mm": _amount(amounts["precipitation"].sum(min_count=1)),
        "missing_precipitation": int(missing.sum()),
        "evaporation_total_mm": _amount(amounts["evaporation"].sum(min_count=1)),
        "notes": [*record.notes, *([] if "precipitation" in table else [_NO_RAIN]), *(flag.message for flag in flags)],
        "flags": [flag.code for flag in flags],
        "calendar": record.calendar,
        "columns": {name: record.columns[name] for name in VARIABLES if name in record.columns},
        "units": record.units,
        "years": [
            {
                "year": int(year),
                "precipitation_mm": _amount(row["precipitation"]),
                "evaporation_mm": _amount(row["evaporation"]),
                "missing_precipitation": int(missing[year]),
            }
            for year, row in totals.iterrows()
        ],
        "gaps": [
            {"start": when(index[start]), "end": when(index[stop - 1]), "days": (stop - start) * (record.step / DAY)}
            for start, stop in gaps
        ],
    }


def _on_evaporation(record: Record, latitude: float | None) -> list[Reason]:
    """What a run would find of it."""
    flags: list[Reason] = []
    if "evaporation" in record.table:
        grass = of_grass(record, flags)
        flags += judge(record, grass, latitude)
    elif can_estimate(record.table, record.step) and (latitude, record.latitude) != (None, None):
        try:
            estimate(record, latitude, None, flags)
        except InputError as error:
            flags.append(Reason("impossible_value", f"A run would stop: {error}"))
    return flags


def _amount(total: float) -> float | None:
    return None if np.isnan(total) else round(float(total), 3)
