"""A column that does not say its unit: taken in the usual one only where no other would be believable."""

import re
from pathlib import Path

import numpy as np

from capacity.internal import Reason, Weight
from pipeline._messages.errors import InputError
from pipeline._tables.cells import words
from pipeline._weather.reading import Array, Reading, Series, unit_cure
from pipeline._weather.variables import VARIABLES, Conversion, find_units


def assume_unit(reading: Reading, variable: str, values: Array, days: float) -> Conversion | None:
    """The unit of `values`, which are `days` apart and free of sentinels. None if the variable is better left out."""
    name, kind = reading.series[variable].name, VARIABLES[variable].kind
    valid = values[~np.isnan(values)]
    if kind == "depth" and re.search(r"\b(tips|counts?|pulses|points|events?)\b", words(name)):
        cure = f"Under `climate:` add `units: {{{variable}: 0.2 mm}}`, with the size of your gauge's bucket, or"
        cure += f" `units: {{{variable}: mm}}` if these are depths"
        raise InputError(reading.file, f"column {name}", "the column seems to count tips, of no stated size", cure)
    if kind == "depth":
        units = _rain_units(valid, days) if variable == "precipitation" else _evaporation_units(valid / days)
    elif kind == "temperature":
        is_imperial = any(each.unit and each.unit.name.endswith("in") for each in reading.series.values())
        units = ["K"] if valid.min() > 150 else ["degC", "degF"] if is_imperial or valid.max() > 50 else ["degC"]
        if valid.min() <= 150 and valid.max() > 135:
            units = ["0.1 degC", "0.1 degF"]
        if len(units) > 1 and variable not in ("tmin", "tmax"):
            units = []
    elif kind == "humidity":
        units = ["%" if valid.max() > 1.5 else "fraction"]
    else:
        units = []
    if not units:
        reading.notes.append(f"The column {name} is left out, as it has no unit: `units:` can give one.")
        return None
    if len(units) > 1:
        problem = f"no unit is given, and the values could be in {' or '.join(units).replace('in', 'inches')}"
        key = "temperature" if kind == "temperature" else variable
        raise InputError(reading.file, f"column {name}", problem, unit_cure(key, *units))
    if valid.any() and kind != "humidity":
        message = f"{reading.file.name} gives no unit for {name}. From its values it is taken as {units[0]}."
        cure = f"`units: {{{variable}: {units[0]}}}` confirms that."
        reading.flags.append(Reason("assumed_unit", message, weight=Weight.GRAVE, cure=cure))
    return find_units(variable, units[0])[0]


def refuse_resolution(file: Path, rain: Series) -> None:
    """`0.1 mm` above 0.3 and 12.4 is more likely the gauge's resolution than the column's unit."""
    if rain.unit is None or not (stated := re.fullmatch(r"(0\.\d+) (.+)", rain.unit.name)):
        return
    wet = rain.values[rain.values > 0]
    steps = wet / float(stated[1])
    if (
        len(wet) >= 3
        and np.allclose(steps, steps.round(), rtol=0, atol=1e-6)
        and np.isclose(wet, wet.round()).mean() < 0.5
    ):
        problem = f"{stated[0]} may be the unit, or only the gauge's resolution"
        raise InputError(file, f"column {rain.name}", problem, unit_cure("precipitation", stated[2], stated[0]))


def _rain_units(rain: Array, days: float) -> list[str]:
    yearly = rain.mean() / days * 365.25
    # As inches, these bounds are 5,000 mm a year and 380 mm in a row.
    if 0 < rain.max() <= 15 and (yearly < 200 or len(rain) * days < 90):
        units = ["mm", "in", "m"] if rain.max() < 0.1 else ["mm", "in"]
        return units[::-1] if len(rain) * days >= 90 and yearly < 60 else units  # the likeliest first
    if yearly > 2000 and rain.max() >= 100 and (rain == np.round(rain)).all():
        return ["mm", "0.1 mm"]
    return ["mm"]


def _evaporation_units(daily: Array) -> list[str]:
    if daily.any() and abs(daily.mean()) < 0.5:
        return ["m", "in", "mm"] if abs(daily.mean()) < 0.02 else ["mm", "in"]
    return ["mm", "0.1 mm"] if abs(daily.mean()) > 10 else ["mm"]
