"""The four files of a study, replaced together."""

import csv
import math
from itertools import product
from pathlib import Path

import xarray as xr

from pipeline._envelope.report import envelope_report
from pipeline._envelope.results import Envelope
from pipeline._envelope.schedule import Schedule
from pipeline._envelope.workers import clear_batches
from pipeline._store.results import write_netcdf
from pipeline._system.files import cell, together

_SCHEDULE = (
    *("footing", "ground", "width_m", "length_m", "depth_m", "platform_m", "concrete_m3"),
    *("check", "combination", "utilisation", "status"),
)
_ROWS = {
    "scenario": "scenario",
    "footing": "footing",
    "method": "capacity_method",
    "return_period_years": "return_period",
}
_COLUMNS = {
    "capacity_kpa": "capacity",
    "lower_kpa": "capacity_lower",
    "upper_kpa": "capacity_upper",
    "saturated_capacity_kpa": "saturated_capacity",
    "pressure_kpa": "pressure",
    "factor_of_safety": "factor_of_safety",
    "settlement_mm": "settlement",
    "settlement_lower_mm": "settlement_lower",
    "settlement_upper_mm": "settlement_upper",
    "saturated_settlement_mm": "saturated_settlement",
    "failure_probability": "failure_probability",
    "failure_probability_error": "failure_probability_error",
    "least_width_m": "least_width",
    "saturated_width_m": "saturated_width",
    "governing_capacity_kpa": "governing_capacity",
    "least_width_load_kn": "least_width_load",
}


def write_outputs(results: Envelope, folder: Path) -> None:
    """No earlier file is touched until all the new ones are complete. Then there is nothing left to resume."""
    page = envelope_report(results)
    with together(folder, "envelope.nc", "envelope.csv", "schedule.csv", "report.html") as paths:
        netcdf, table, schedule, report = paths
        write_netcdf(results.dataset, netcdf)
        _write_table(results.dataset, table)
        _write_schedule(results.schedule, schedule)
        report.write_text(page, encoding="utf-8")
    clear_batches(folder)


def _write_schedule(schedule: Schedule, path: Path) -> None:
    """A size that was not found is left empty, with the concrete, so that no one can build from it."""
    sought = {"width": ("width_m", "length_m"), "depth": ("depth_m",), "platform": ("platform_m",)}
    with path.open("w", encoding="utf-8", newline="") as file:
        table = csv.DictWriter(file, _SCHEDULE, lineterminator="\n")
        table.writeheader()
        for name, row in schedule.rows.items():
            footing, check = row.footing, row.check
            figures = {
                "width_m": footing.width,
                "length_m": footing.width if footing.shape == "square" else footing.length,
                "depth_m": footing.depth,
                "platform_m": row.platform,
                "concrete_m3": footing.build().concrete,
                "utilisation": math.ceil(1000 * check.greatest - 1e-9) / 1000 if check.greatest < math.inf else None,
            }
            if not row.sized:
                figures |= dict.fromkeys([*sought[schedule.site.design.size], "concrete_m3"])
            words = {
                "footing": name,
                "ground": "; ".join(schedule.grounds(name)),
                "check": check.label,
                "combination": check.cause.combination or "",
                "status": row.rare.verdict.status,
            }
            table.writerow(
                {head: "" if value is None else f"{value:.7g}" for head, value in figures.items()}
                | {head: cell(text) for head, text in words.items()}
            )


def _write_table(results: xr.Dataset, path: Path) -> None:
    """A cell is empty where there is no finite value: the settlement of a failed footing, or a width if none passes."""
    results = results.assign(factor_of_safety=results["capacity"] / results["pressure"])
    dimensions = list(_ROWS.values())
    columns = (results[name].broadcast_like(results["capacity"]).transpose(*dimensions) for name in _COLUMNS.values())
    labels = product(*(results[name].values.tolist() for name in dimensions))
    with path.open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow([*_ROWS, *_COLUMNS])
        for (*names, period), *values in zip(labels, *(column.values.ravel() for column in columns), strict=True):
            if not math.isnan(values[0]):
                figures = (f"{value:.7g}" if math.isfinite(value) else "" for value in values)
                table.writerow([*map(cell, names), f"{period:g}", *figures])
