"""`summary.json`: the headline figures of a run."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from capacity.internal import Check, layer_under, steps
from pipeline._model.as_data import flag_data, steps_data, verdict_data
from pipeline._model.clay import as2870, nhbc, suction_change_depth
from pipeline._model.platform import by_br470
from pipeline._model.simulate import Assessed
from pipeline._model.verdict import SiteVerdict, time_label
from pipeline._seasons.events import worst_events
from pipeline._seasons.profiles import active_depth
from pipeline._seasons.years import by_month, seasonal_high, year_start, yearly_losses
from pipeline._site.grounds import OWN

Summary = dict[str, Any]

_DAY = pd.Timedelta(days=1)

_LIMITS = ("design_resistance_exceeded", "shrink_swell_exceeded", "slides")
_FLUXES = (
    "precipitation",
    "run_on",
    "potential_evaporation",
    "interception",
    "runoff",
    "infiltration",
    "evaporation",
    "transpiration",
    "drainage",
)


def summarise(assessed: Assessed) -> Summary:
    """Plain data. A settlement is infinite where the footing fails. The water is that of the site's own ground."""
    site, results = assessed.project.site, assessed.dataset
    times, slim = results.indexes["time"], results.drop_dims("depth")
    footings = [_footing(assessed, name, slim.sel(footing=name)) for name in assessed.footings]
    for figures, codes in zip(footings, _by_the_codes(assessed), strict=True):
        figures |= codes
    balance = {f"{name}_mm": float(results[name].sum()) for name in _FLUXES}
    summary = {
        "format_version": results.attrs["format_version"],
        "site": site.name,
        "start": label(times[0], results),
        "end": label(times[-1], results),
        "days": len(times) * results.attrs["step_days"],
        "required_factor_of_safety": site.design.factor_of_safety,
        "allowable_settlement_mm": 1000 * site.design.allowable_settlement,
        "months": site.design.months and sorted(site.design.months),
        "footings": footings,
        "active_zone_depth_m": active_depth(results["suction"]),
        "water_balance": balance | {"error_mm": float(results["mass_balance_error"][-1])},
    }
    if "differential_settlement" in results:
        summary["differential_settlement_mm"] = float(results["differential_settlement"].max())
        limit = site.design.allowable_differential_settlement
        summary["allowable_differential_settlement_mm"] = limit and 1000 * limit
    flags = [flag_data(doubt) for doubt in assessed.verdict.doubts]
    notes = [str(note) for note in assessed.weather_notes]
    return summary | {"flags": flags, "weather_notes": notes, "input_hashes": assessed.sources}


def label(time: pd.Timestamp, results: xr.Dataset) -> str:
    """A row's ISO date, with its time if rows are shorter than a day."""
    return time_label(time, results.attrs["step_days"])


def loaded(results: xr.Dataset) -> xr.Dataset:
    """The rows that are judged: those of `design.months`, if the record has any."""
    rows = results["loaded"].to_numpy() > 0
    return results if rows.all() or not rows.any() else results.isel(time=rows)


def daily(footing: xr.Dataset) -> pd.DataFrame:
    """One footing's worst `capacity` and `suction` of each day, and the day's `rain`."""
    names = {"governing_capacity": "capacity", "average_suction": "suction", "precipitation": "rain"}
    table = pd.DataFrame({new: footing[old].to_series() for old, new in names.items()})
    days = table.resample("D").agg({"capacity": "min", "suction": "min", "rain": "sum"})
    if (step := pd.Timedelta(days=footing.attrs["step_days"])) > _DAY:
        # Such rows leave days between them, and after the last.
        days = days.reindex(pd.date_range(days.index[0], days.index[-1] + step - _DAY)).fillna({"rain": 0.0})
    return days.ffill()


def days_failing(check: Check, verdict: SiteVerdict) -> int:
    """On how many days a check is beyond its limit."""
    failing = check.utilisation > 1
    if verdict.times is None or verdict.step_days >= 1:
        return round(np.count_nonzero(failing) * verdict.step_days)
    return int(verdict.times[failing].normalize().nunique())


def _footing(assessed: Assessed, name: str, whole: xr.Dataset) -> Summary:
    days, placed, site = loaded(whole), assessed.footings[name], assessed.verdict
    verdict = site.footings[name]
    checks = {check.label: check for check in verdict.checks}
    capacity = days["governing_capacity"].to_series()
    methods = pd.DataFrame(days["bearing_capacity"].dropna("capacity_method", how="all").to_pandas())
    worst, lowest, high = capacity.idxmin(), float(capacity.min()), seasonal_high(capacity)
    doubted, ground = capacity[days["average_unsafe"].to_numpy() > 0], placed.weakest_ground
    figures = {
        "name": name,
        **({"ground": ground} if len(assessed.project.grounds) > 1 else {}),
        **verdict_data(site, name),
        "passes": verdict.status == "pass",
        "from_conventional": steps_data(steps(placed.weakest, placed.softest)),
        "pressure_kpa": float(days["pressure"]),
        "limits_exceeded": sorted({each.code for each in site.doubts if each.footing == name and each.code in _LIMITS}),
        "lowest_capacity_kpa": lowest,
        "lowest_capacity_time": label(worst, days),
        "governing_method": placed.weakest.governing_method(whole.indexes["time"].get_loc(worst)),
        "published_capacity_at_lowest_kpa": float(methods.loc[worst].min()),
        "founding_layer": layer_under(assessed.project.grounds[ground].soil, placed.weakest.footing.depth),
        "governing_layer": int(days["governing_layer"].sel(time=worst)),
        "suction_at_lowest_kpa": float(days["average_suction"].sel(time=worst)),
        "median_suction_kpa": float(days["average_suction"].median()),
        "seasonal_high_kpa": high,
        "loss_from_seasonal_high": 1 - lowest / high if high else 0.0,
        "saturated_capacity_kpa": float(days["saturated_governing_capacity"]),
        "lowest_factor_of_safety": checks["bearing"].worst_value,
        "days_under_factor_of_safety": days_failing(checks["bearing"], site),
        "greatest_settlement_mm": checks["settlement"].worst_value,
        "greatest_settlement_time": site.time(checks["settlement"].row),
        "saturated_settlement_mm": float(days["saturated_settlement"]),
        "days_over_allowable_settlement": days_failing(checks["settlement"], site),
        "lowest_average_unsafe_time": label(doubted.idxmin(), days) if len(doubted) else None,
        "lowest_uneven_capacity_kpa": float(doubted.min()) if len(doubted) else None,
        "lowest_deep_capacity_kpa": lowest,
        "lowest_deep_capacity_time": label(worst, days),
        "greatest_deep_settlement_mm": float(days["profile_settlement"].max()),
        "methods": [_method(days, str(method), series) for method, series in methods.items()],
    }
    if practice := by_br470(assessed.project, placed):
        figures["br470_kpa"] = practice.resistance
    if "shrink_swell" in days:
        figures["shrink_swell_range_mm"] = float(np.ptp(days["shrink_swell"].to_numpy()))
    if "utilisation" in days:
        figures["design_approaches"] = [_design(days, each) for each in days.indexes["design_approach"]]
    return figures | _seasons(daily(whole))


def _by_the_codes(assessed: Assessed) -> Iterator[Summary]:
    """For each footing, what NHBC and AS 2870 say of its clay."""
    project, reach = assessed.project, suction_change_depth(assessed.inputs[OWN].weather.table)
    for footing in project.footings:
        least, code = nhbc(project, footing), as2870(project, footing, reach)
        figures: Summary = {"nhbc_depth_m": least} if least else {}
        yield figures | ({"as2870_movement_mm": 1000 * code.movement, "as2870_class": code.site_class} if code else {})


def _method(days: xr.Dataset, name: str, capacity: "pd.Series[float]") -> Summary:
    return {
        "method": name,
        "lowest_capacity_kpa": float(capacity.min()),
        "lowest_capacity_time": label(capacity.idxmin(), days),
        "median_capacity_kpa": float(capacity.median()),
        "highest_capacity_kpa": float(capacity.max()),
        "saturated_capacity_kpa": float(days["saturated_capacity"].sel(capacity_method=name)),
    }


def _design(footing: xr.Dataset, approach: str) -> Summary:
    days = footing.sel(design_approach=approach)
    return {
        "approach": approach,
        "design_pressure_kpa": float(days["design_pressure"]),
        "lowest_design_resistance_kpa": float(days["design_resistance"].min()),
        "greatest_utilisation": float(days["utilisation"].max()),
    }


def _seasons(days: pd.DataFrame) -> Summary:
    start = year_start(days["suction"])
    years = yearly_losses(days["capacity"], start)
    return {
        "year_start_month": start,
        "dry_season_capacity_kpa": float(years["high"].median()) if len(years) else None,
        "median_yearly_loss": float(years["loss"].median()) if len(years) else None,
        "years": [
            {"year": int(year), "high_kpa": high, "low_kpa": low, "loss": loss}
            for year, high, low, loss in years.itertuples()
        ],
        "months": [
            {"month": int(month), **{f"p{percentile}_kpa": value for percentile, value in row.items()}}
            for month, row in by_month(days["capacity"]).iterrows()
        ],
        "wetting_events": [asdict(event) for event in worst_events(days)],
    }
