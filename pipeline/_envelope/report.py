"""The tables of a study's working. `one` is a footing's part of the results."""

import calendar
import json
import math
from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
import xarray as xr

from pipeline._envelope.baseline import AFTERMATH
from pipeline._envelope.figures import intervals_figure, levels_figure, widths_figure
from pipeline._envelope.study import Study
from pipeline._envelope.words import (
    Verdict,
    load_text,
    method_error_line,
    next_tests,
    verdicts,
    width_text,
    worst_first,
)
from pipeline._messages.display import Display
from pipeline._messages.wording import method_name, number
from pipeline._report.check_table import check_table
from pipeline._report.inputs import Table, site_tables
from pipeline._report.page import render
from pipeline._report.plotting import embed, style
from pipeline._site.scenarios import Scenario
from pipeline._site.site import Site, display
from pipeline._store.results import flags_of

_ENDS = ("", "_lower", "_upper")
_UNITS = {"dimensionless": "–", "kN/m^3": "kN/m³", "kN*m": "kN·m", "percent": "%", "degree": "°"}
_DRAWN = 4  # footings, the least safe: each takes two pages
_LEVELS = ("alarm", "warning", "ok")


def levels(one: xr.Dataset, show: Display) -> Table:
    """The governing capacity and the total settlement, with each published method beside them."""
    rows, methods = [], one["capacity"].dropna("capacity_method", how="all")
    for name, period in product(one["scenario"].values, one["return_period"].values):
        at = {"scenario": name, "return_period": period}
        level, lower, upper = (show.figure(one[f"governing_capacity{end}"].loc[at].item(), "kPa", 0) for end in _ENDS)
        settles, least, most = (_settlement(one[f"settlement{end}"].loc[at].item(), show) for end in _ENDS)
        spread = least if least == most == "fails" else f"{least} to {most.replace('fails', 'failure')}"
        published = (show.figure(each, "kPa", 0) for each in methods.loc[at].values)
        rows.append([name, f"{period:g}", level, f"{lower} to {upper}", *published, settles, spread])
    names = (method_name(each).removeprefix("the ") for each in methods["capacity_method"].values)
    capacity = [show.head("Governing capacity", "kPa"), "90% interval", *(f"By {each}" for each in names)]
    return "Return levels", ["Scenario", "Years", *capacity, show.head("Settlement", "mm"), "90% interval"], rows


def _settlement(settlement: float, show: Display) -> str:
    return show.figure(settlement, "mm", 1) if math.isfinite(settlement) else "fails"


def chances(site: Site, one: xr.Dataset) -> Table:
    """Of failure, and of falling short of the factor of safety."""
    keys = ("failure_probability", "failure_probability_error", "failure_probability_upper", "shortfall_probability")
    rows = [
        [name, _percent(chance) + (f" ± {error:.2g}" if chance >= 1e-4 else ""), _percent(bound), _percent(short)]
        for name, chance, error, bound, short in zip(
            one["scenario"].values, *(100 * one[key].values for key in keys), strict=True
        )
    ]
    under = f"Factor of safety under {site.design.factor_of_safety:g}"
    heads = ["Scenario", "Failure ± standard error", "Failure, at most (95% confidence)", under]
    return "The chance in any year (%)", heads, rows


def _percent(chance: float) -> str:
    return f"{chance:.3g}" if chance >= 1e-4 else "under 0.0001"


def by_case(one: xr.Dataset, show: Display) -> Iterator[Table]:
    """The capacity of each climate model, and of a storm on each state of the ground, if there are any."""
    parts = one.isel(case=(one["case"] != one["case_scenario"]).values)
    if parts.sizes["case"]:
        heads = [f"{period:g} years" for period in one["return_period"].values]
        found = zip(parts["case"].values, parts["case_capacity"].values, strict=True)
        rows = [[name, *(show.figure(level, "kPa", 0) for level in row)] for name, row in found]
        yield show.head("Capacity for each climate model and state of the ground", "kPa"), ["Case", *heads], rows


def widths(site: Site, one: xr.Dataset, show: Display) -> Table:
    """The least width for each return period, and for the two designs that count on no suction."""
    shape = next(each.shape for each in site.footings if each.name == one["footing"].item())
    columns = zip(*(one[key].values for key in ("return_period", "least_width", "least_width_load")), strict=True)
    rows = [
        [f"The 1-in-{period:g} year, and every simulated day", width_text(width, show), load_text(load, shape, show)]
        for period, width, load in columns
    ]
    for words, name in (("Saturated ground", "saturated_width"), ("The conventional check", "conventional_width")):
        rows.append([words, width_text(one[name].item(), show), ""])
    return "", ["Designed for", "Least width", "Permanent load"], rows


def scenarios(site: Site, show: Display) -> Table:
    """What each changes."""
    rows = [[each.name, "; ".join(_changes(each, show)) or "nothing"] for each in site.scenarios]
    return "", ["Scenario", "What it changes"], [["observed", "nothing: the site's record"], *rows]


def _changes(scenario: Scenario, show: Display) -> Iterator[str]:
    if models := scenario.climate_models:
        yield f"weather from {len(models)} climate model{'s' * (len(models) > 1)}, adjusted against the record"
    for name, factors in (("rain", scenario.precipitation_factor), ("evaporation", scenario.evaporation_factor)):
        if set(factors) != {1.0}:
            yield f"{name} × {', '.join(f'{each:g}' for each in factors)}{' from January on' * (len(factors) > 1)}"
    if storm := scenario.storm:
        yield f"a storm of {show.quantity(1000 * storm.depth, 'mm')} in {24 * storm.duration:g} hours"
    if rise := scenario.water_table_rise:
        yield f"the water table {show.quantity(abs(rise), 'm')} {'higher' if rise > 0 else 'lower'}"
    if water := scenario.groundwater:
        yield f"the water table {f'from {water.file.name}' if water.file else 'at ' + show.quantity(water.depth, 'm')}"


def cases(results: xr.Dataset, show: Display) -> Table:
    """The weather that was solved."""
    amounts = ("annual_precipitation", "annual_evaporation", "greatest_precipitation")
    columns = zip(*(results[key].values for key in ("case", "year_start_month", "years", *amounts)), strict=True)
    rows = [
        [name, calendar.month_name[month], str(years), *(show.figure(each, "mm", 0) for each in rest)]
        for name, month, years, *rest in columns
    ]
    heads = [show.head(words, "mm") for words in ("Rain in a year", "Potential evaporation", "Wettest step")]
    return "The weather that was solved, before any storm", ["Case", "Years begin in", "Years", *heads], rows


def parameters(study: Study, show: Display) -> Iterator[Table]:
    """The uncertain keys as they were drawn, if there are any."""
    if (wanted := study.site.uncertainty) and study.draws:
        rows = []
        for (key, spread), values in zip(study.draws.spreads.items(), study.draws.values.T, strict=True):
            unit = _UNITS.get(spread.unit, spread.unit)
            figures = (spread.stated, values.mean(), values.std(), *np.quantile(values, (0.05, 0.95)))
            rows.append([key, spread.distribution, show.unit(unit), *(show.figure(each, unit) for each in figures)])
        caption = f"Uncertain values: {number(len(study.draws))} draws, with seed {wanted.seed}"
        yield caption, ["Key", "Distribution", "Unit", "Stated", "Mean", "Std", "5%", "95%"], rows


@style()
def envelope_report(study: Study, results: xr.Dataset) -> str:
    """The page's HTML."""
    site, show = study.site, display(study.site)
    found, rows = worst_first(verdicts(site, results)), schedule.entries(results, "schedule")
    return render(
        "envelope.html",
        site=site,
        weather=study.cases[0].inputs.weather,
        draws=len(study.draws),
        level=min((each.level for each in found), key=_LEVELS.index),
        overall=schedule.overall(site, results, show),
        grid=schedule.table(site, results, show),
        unproven=schedule.unproven(results),
        tests=list(next_tests(site, results)),
        method_error=method_error_line(site),
        as_drawn=check_table(schedule.entries(results, "verdicts"), show),
        as_sized=check_table([row for row in rows if row["size"]], show),
        footings=[_footing(site, each, results.sel(footing=each.footing), show) for each in found[:_DRAWN]],
        scenarios=tables.scenarios(site, show),
        cases=tables.cases(results, show),
        tables=[*site_tables(site), *tables.parameters(study, show)],
        notes=[f"{case.name}: {note}" for case in study.cases[1:] for note in case.inputs.weather.notes],
        aftermath=AFTERMATH,
        flags=flags_of(results),
        hashes=json.loads(results.attrs["input_hashes"]),
    )


def _footing(site: Site, verdict: Verdict, one: xr.Dataset, show: Display) -> dict[str, Any]:
    return {
        "verdict": verdict,
        "levels": embed(levels_figure(site, one, show)),
        "intervals": embed(intervals_figure(site, one, show)),
        "widths": embed(widths_figure(site, one, show)),
        "level_table": tables.levels(one, show),
        "tables": [tables.chances(site, one), *tables.by_case(one, show)],
        "width_table": tables.widths(site, one, show),
    }
