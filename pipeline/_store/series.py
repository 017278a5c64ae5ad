"""`series.csv`: a row for each time and footing, for a spreadsheet."""

from itertools import product
from pathlib import Path

import numpy as np
import xarray as xr

from pipeline._system.files import cell

_BLOCK = 20_000  # rows at a time

# A variable with a third dimension gets a column for each of its labels.
_COLUMNS = {
    "precipitation": "precipitation_mm",
    "weather_filled": "weather_filled",
    "average_suction": "average_suction_kpa",
    "average_unsafe": "average_unsafe",
    "pressure": "pressure_kpa",
    "governing_capacity": "governing_capacity_kpa",
    "bearing_capacity": "bearing_capacity_{}_kpa",
    "saturated_capacity": "saturated_capacity_{}_kpa",
    "factor_of_safety": "factor_of_safety_{}",
    "settlement": "settlement_mm",
    "peak_settlement": "peak_settlement_mm",
    "shrink_swell": "shrink_swell_mm",
    "design_resistance": "design_resistance_{}_kpa",
    "utilisation": "utilisation_{}",
    "profile_capacity": "profile_capacity_kpa",
    "governing_factor_of_safety": "governing_factor_of_safety",
    "profile_settlement": "profile_settlement_mm",
    "consolidation_settlement": "consolidation_settlement_mm",
    "collapse_settlement": "collapse_settlement_mm",
    "total_settlement": "total_settlement_mm",
    "potential_heave": "potential_heave_mm",
}


def write_series(results: xr.Dataset, path: Path) -> None:
    """A failed footing's settlement is the word `fails`. The caller makes the write atomic."""
    names = [cell(str(name)) for name in results["footing"].to_numpy()]
    series, step = results[[name for name in _COLUMNS if name in results]], max(_BLOCK // len(names), 1)
    # The byte-order mark is what makes Excel read a footing's name as UTF-8; plain names go without.
    encoding = "utf-8" if all(name.isascii() for name in names) else "utf-8-sig"
    times = np.datetime_as_string(results["time"].to_numpy(), "m" if results.attrs["step_days"] < 1 else "D").tolist()
    quoted = list(map(_quoted, names))
    with path.open("w", encoding=encoding, newline="") as file:
        for start in range(0, len(times), step):
            columns = _columns(series.isel(time=slice(start, start + step)))
            if not start:
                file.write(",".join(map(_quoted, ["time", "footing", *columns])) + "\n")
            labels = product([time.replace("T", " ") for time in times[start : start + step]], quoted)
            rows = zip(labels, _figures(list(columns.values())), strict=True)
            file.writelines(f"{time},{name}{figures}\n" for (time, name), figures in rows)


def _columns(series: xr.Dataset) -> dict[str, np.ndarray]:
    """By heading, a value for each time and footing."""
    grid, columns = dict(series["governing_capacity"].sizes), dict[str, np.ndarray]()
    for name, column in _COLUMNS.items():
        if name in series:
            variable = series.variables[name]
            values = variable.set_dims(grid | dict(variable.sizes)).transpose("time", "footing", ...)  # type: ignore[no-untyped-call]
            third = series[values.dims[2]].to_numpy() if values.ndim == 3 else [""]
            columns |= dict(zip(map(column.format, third), values.to_numpy().reshape(-1, len(third)).T, strict=True))
    return columns


def _figures(columns: list[np.ndarray]) -> list[str]:
    """Each row's cells, with a comma before each. One format for a whole row is four times as fast as pandas."""
    form = "".join(",%.6g" if column.dtype.kind == "f" else ",%s" for column in columns)
    rows = zip(*(column.tolist() for column in columns), strict=True)
    return "\n".join(map(form.__mod__, rows)).replace(",inf", ",fails").replace(",nan", ",").split("\n")


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if set(text) & set(',"\r\n') else text
