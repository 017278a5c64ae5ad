"""The report of a study, and the tables of its working. `own` is a footing's part of the results."""

import calendar
import math
from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
import xarray as xr

from pipeline._envelope.baseline import AFTERMATH
from pipeline._envelope.figures import intervals_figure, levels_figure, sizes_figure
from pipeline._envelope.results import Envelope
from pipeline._envelope.study import Study
from pipeline._envelope.words import Account, length_text, sides
from pipeline._messages.display import Display
from pipeline._messages.wording import method_name, number
from pipeline._model.clay import nhbc
from pipeline._report.inputs import Table, site_tables
from pipeline._report.page import render
from pipeline._report.plan import plan_image
from pipeline._report.plotting import embed, style
from pipeline._report.verdict import check_table, status_text, title, used_text
from pipeline._site.scenarios import Scenario
from pipeline._site.site import Site

_ENDS = ("", "_lower", "_upper")
_UNITS = {"dimensionless": "–", "kN/m^3": "kN/m³", "kN*m": "kN·m", "percent": "%", "degree": "°"}
_DRAWN = 4  # footings, the least safe: each takes two pages
_LEVELS = ("alarm", "warning", "ok")


@style()
def envelope_report(results: Envelope) -> str:
    """The page's HTML."""
    account, study = Account(results), results.study
    site, show = study.site, account.show
    return render(
        "envelope.html",
        site=site,
        account=account,
        weather=study.cases[0].weather,
        draws=len(study.draws),
        level=min(map(account.level, account.as_drawn), key=_LEVELS.index),
        schedule=_schedule(account),
        plan=plan_image(results.schedule.site, {name: row.rare.verdict for name, row in account.rows.items()}, show),
        as_drawn=check_table(account.as_drawn, show),
        as_sized=check_table(account.as_sized, show),
        footings=[_footing(account, name) for name in account.worst_first[:_DRAWN]],
        scenarios=_scenarios(site, show),
        cases=_cases(results.dataset, show),
        tables=[*site_tables(site), *_parameters(study, show)],
        notes=[f"{case.name}: {note}" for case in study.cases[1:] for note in case.weather.notes],
        aftermath=AFTERMATH,
        flags=results.flags,
        hashes=results.sources,
    )


def _footing(account: Account, name: str) -> dict[str, Any]:
    site, show, own = account.site, account.show, account.results.dataset.sel(footing=name)
    return {
        "name": name,
        "levels": embed(levels_figure(site, own, show)),
        "intervals": embed(intervals_figure(site, own, show)),
        "sizes": embed(sizes_figure(account, own)),
        "level_table": _levels(own, show),
        "tables": [_chances(site, own), *_by_case(own, show)],
        "size_table": _sizes(account, own),
    }


def _schedule(account: Account) -> Table:
    """What `schedule.csv` holds, in the reader's units. A column that no footing has is left out."""
    show, sought = account.show, account.site.design.size
    schedule, shapes = account.results.schedule, {each.shape for each in account.site.footings}
    project = schedule.project
    planned = {each.name: each for each in project.footings}
    rows = []
    for name, row in account.rows.items():
        footing, check = row.footing, row.check
        concrete = footing.build().concrete if row.sized else None
        by_code = nhbc(project, planned[name]) if sought == "depth" else None
        sizes = {
            "width": sides(footing, show),
            "depth": length_text(footing.depth, show),
            "platform": "" if row.platform is None else length_text(row.platform, show),
        }
        rows.append(
            {
                "Footing": name,
                "Verdict": status_text(row.rare.verdict),
                "Ground": ", ".join(schedule.grounds(name)) if account.site.grounds else "",
                "Shape": footing.shape if len(shapes) > 1 else "",
                "Governing check": title(check) + (f", beside {check.cause.other}" if check.cause.other else ""),
                "Combination": check.cause.combination or "",
                "Utilisation": used_text(check),
                **{kind.capitalize(): text if row.sized or kind != sought else "none" for kind, text in sizes.items()},
                "NHBC’s depth": length_text(by_code, show) if by_code else "",
                "Concrete": show.quantity(concrete, "m³/m" if footing.shape == "strip" else "m³", 2)
                if concrete
                else "",
            }
        )
    heads = [head for head in rows[0] if any(row[head] for row in rows)]
    caption = "" if len(shapes) > 1 else f"Each footing is a {shapes.pop()}"
    return caption, heads, [[row[head] or "–" for head in heads] for row in rows]


def _levels(own: xr.Dataset, show: Display) -> Table:
    """The governing capacity and the total settlement, with each published method beside them."""
    rows, methods = [], own["capacity"].dropna("capacity_method", how="all")
    for name, period in product(own["scenario"].values, own["return_period"].values):
        at = {"scenario": name, "return_period": period}
        level, lower, upper = (show.figure(own[f"governing_capacity{end}"].loc[at].item(), "kPa", 0) for end in _ENDS)
        settles, least, most = (_settlement(own[f"settlement{end}"].loc[at].item(), show) for end in _ENDS)
        spread = least if least == most == "fails" else f"{least} to {most.replace('fails', 'failure')}"
        published = (show.figure(each, "kPa", 0) for each in methods.loc[at].values)
        rows.append([name, f"{period:g}", level, f"{lower} to {upper}", *published, settles, spread])
    names = (method_name(each).removeprefix("the ") for each in methods["capacity_method"].values)
    capacity = [show.head("Governing capacity", "kPa"), "90% interval", *(f"By {each}" for each in names)]
    return "Return levels", ["Scenario", "Years", *capacity, show.head("Settlement", "mm"), "90% interval"], rows


def _settlement(settlement: float, show: Display) -> str:
    return show.figure(settlement, "mm", 1) if math.isfinite(settlement) else "fails"


def _chances(site: Site, own: xr.Dataset) -> Table:
    """Of failure, and of falling short of the factor of safety."""
    keys = ("failure_probability", "failure_probability_error", "failure_probability_upper", "shortfall_probability")
    rows = [
        [name, _percent(chance) + (f" ± {error:.2g}" if chance >= 1e-4 else ""), _percent(bound), _percent(short)]
        for name, chance, error, bound, short in zip(
            own["scenario"].values, *(100 * own[key].values for key in keys), strict=True
        )
    ]
    under = f"Factor of safety under {site.design.factor_of_safety:g}"
    heads = ["Scenario", "Failure ± standard error", "Failure, at most (95% confidence)", under]
    return "The chance in any year (%)", heads, rows


def _percent(chance: float) -> str:
    return f"{chance:.3g}" if chance >= 1e-4 else "under 0.0001"


def _by_case(own: xr.Dataset, show: Display) -> Iterator[Table]:
    """The capacity of each climate model, and of a storm on each state of the ground, if there are any."""
    parts = own.isel(case=(own["case"] != own["case_scenario"]).values)
    if parts.sizes["case"]:
        heads = [f"{period:g} years" for period in own["return_period"].values]
        found = zip(parts["case"].values, parts["case_capacity"].values, strict=True)
        rows = [[name, *(show.figure(level, "kPa", 0) for level in row)] for name, row in found]
        yield show.head("Capacity for each climate model and state of the ground", "kPa"), ["Case", *heads], rows


def _sizes(account: Account, own: xr.Dataset) -> Table:
    """The least size for each return period, and for the designs that count on no suction."""
    show, found = account.show, own[f"least_{account.site.design.size}"].to_series()
    rows = [
        [f"The 1-in-{period:g} year, and every simulated day", length_text(size, show)]
        for period, size in found.items()
    ]
    words = {"saturated": "Saturated ground", "conventional": "The conventional check"}
    row = account.rows[own["footing"].item()]
    rows += [[words[state], length_text(row.width_on(state), show)] for state in row.references]
    return "", ["Designed for", f"Least {account.sought} that fails no check"], rows


def _scenarios(site: Site, show: Display) -> Table:
    """What each changes."""
    rows = [[each.name, "; ".join(_changes(each, show)) or "nothing"] for each in site.scenarios]
    return "", ["Scenario", "What it changes"], [["observed", "nothing: the site's record"], *rows]


def _changes(scenario: Scenario, show: Display) -> Iterator[str]:
    if models := scenario.climate_models:
        yield f"weather from {len(models)} climate {'models' if models[1:] else 'model'}, adjusted against the record"
    for name, factors in (("rain", scenario.precipitation_factor), ("evaporation", scenario.evaporation_factor)):
        if set(factors) != {1.0}:
            yield f"{name} × {', '.join(f'{each:g}' for each in factors)}{' from January on' if factors[1:] else ''}"
    if storm := scenario.storm:
        yield f"a storm of {show.quantity(1000 * storm.depth, 'mm')} in {24 * storm.duration:g} hours"
    if rise := scenario.water_table_rise:
        yield f"the water table {show.quantity(abs(rise), 'm')} {'higher' if rise > 0 else 'lower'}"
    if water := scenario.groundwater:
        yield f"the water table {f'from {water.file.name}' if water.file else 'at ' + show.quantity(water.depth, 'm')}"


def _cases(results: xr.Dataset, show: Display) -> Table:
    """The weather that was solved."""
    amounts = ("annual_precipitation", "annual_evaporation", "greatest_precipitation")
    columns = zip(*(results[key].values for key in ("case", "year_start_month", "years", *amounts)), strict=True)
    rows = [
        [name, calendar.month_name[month], str(years), *(show.figure(each, "mm", 0) for each in rest)]
        for name, month, years, *rest in columns
    ]
    heads = [show.head(words, "mm") for words in ("Rain in a year", "Potential evaporation", "Wettest step")]
    return "The weather that was solved, before any storm", ["Case", "Years begin in", "Years", *heads], rows


def _parameters(study: Study, show: Display) -> Iterator[Table]:
    """The uncertain keys as they were drawn, if there are any."""
    if (wanted := study.site.uncertainty) and study.draws:
        rows = []
        for (key, spread), values in zip(study.draws.spreads.items(), study.draws.values.T, strict=True):
            unit = _UNITS.get(spread.unit, spread.unit)
            figures = (spread.stated, values.mean(), values.std(), *np.quantile(values, (0.05, 0.95)))
            rows.append([key, spread.distribution, show.unit(unit), *(show.figure(each, unit) for each in figures)])
        caption = f"Uncertain values: {number(len(study.draws))} draws, with seed {wanted.seed}"
        yield caption, ["Key", "Distribution", "Unit", "Stated", "Mean", "Std", "5%", "95%"], rows
