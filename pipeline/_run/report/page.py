"""The report of a run."""

import calendar
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from capacity.internal import METHODS, Behaviour, Check, Row, check_working, explain, loads_working, steps
from pipeline._messages.display import Display
from pipeline._messages.wording import listed, method_name
from pipeline._model.platform import BR470, by_br470
from pipeline._model.simulate import Assessed
from pipeline._report import verdict as words
from pipeline._report.inputs import site_tables
from pipeline._report.page import render
from pipeline._report.plan import plan_image
from pipeline._report.plotting import embed, style
from pipeline._report.working import STEPS_TITLE, shown_rows, steps_table
from pipeline._run.report.clay import clay_part
from pipeline._run.report.history import footing_figure, ground_figure, movement_parts
from pipeline._run.report.seasons import seasons_figure
from pipeline._run.report.section import section_data
from pipeline._run.report.verdict import Account
from pipeline._seasons.profiles import active_depth
from pipeline._store.summary import label, loaded

DRAWN = 4  # footings, the least safe: more would not fit in a file that can be mailed


@style()
def run_report(account: Account) -> str:
    """The page's HTML."""
    assessed, show = account.assessed, account.show
    verdict, results = assessed.verdict, assessed.dataset
    drawn = [assessed.footings[name] for name in verdict.worst_first[:DRAWN]]
    grounds = dict.fromkeys(name for footing in drawn for name in (footing.weakest_ground, footing.softest_ground))
    return render(
        "run.html",
        site=assessed.project.site,
        account=account,
        summary=account.summary,
        verdict=verdict,
        plan=plan_image(assessed.project.site, verdict.footings, show),
        section=section_data(assessed, drawn, show),
        clay=clay_part(assessed, show),
        grounds=[_ground(account, name) for name in grounds],
        footings=[_footing(account, footing.name) for footing in drawn],
        checks=[_check(account, name, check) for name, own in verdict.footings.items() for check in own.checks],
        months=calendar.month_name,
        weather_format=results.attrs["weather_format"],
        filled=int(results["weather_filled"].sum()),
        tables=site_tables(assessed.project.site),
    )


def _ground(account: Account, name: str) -> dict[str, Any]:
    assessed = account.assessed
    ground, flow = assessed.project.grounds[name], assessed.flows[name].dataset
    figure = ground_figure(ground, flow.assign_attrs(step_days=assessed.verdict.step_days), account.show)
    return {
        "title": f"The ground: {name}" if len(assessed.project.grounds) > 1 else "The ground",
        "figure": embed(figure),
        "active_depth": active_depth(flow["suction"]),
        "bottom": ground.soil[-1].bottom,
        "mode": ground.hydrology.mode,
    }


def _check(account: Account, footing: str, check: Check) -> list[str | None]:
    found, used = words.finding(check, account.show), words.used_text(check)
    return [footing, words.title(check), found, account.assessed.verdict.time(check.row), used]


def _footing(account: Account, name: str) -> dict[str, Any]:
    assessed, show, figures = account.assessed, account.show, account.figures[name]
    results, placed = assessed.dataset.sel(footing=name), assessed.footings[name]
    workings = [
        *_capacity_workings(placed.weakest, results),
        *_check_workings(assessed, name),
        _movement_working(placed.softest, results),
    ]
    if practice := by_br470(assessed.project, placed):
        workings.append((BR470, practice.rows))
    return figures | {
        "headline": account.headline(name),
        "findings": [
            *account.findings(name),
            *(() if account.other_loading(name) else _parting(results, show)),
            *_movement(results, show),
        ],
        "charted": account.charted(name),
        "history": embed(footing_figure(assessed.project.site, results, show)),
        "seasons": embed(seasons_figure(figures, show)),
        "steps": (
            f"{name}: {STEPS_TITLE}{placed.weakest.under_shown}",
            *steps_table(steps(placed.weakest, placed.softest), show),
        ),
        "workings": [(caption, shown_rows(rows, show)) for caption, rows in workings],
    }


def _parting(results: xr.Dataset, show: Display) -> Iterator[str]:
    """Where the published methods are over a tenth from what governs, either way."""
    days = loaded(results.drop_dims("depth"))
    published, governing = days["bearing_capacity"].min("capacity_method"), days["governing_capacity"]
    row = int((published / governing.clip(min=1e-9)).argmax("time"))
    if governing[row] < 0.9 * published[row]:
        said, real = (show.quantity(float(each[row]), "kPa", 0) for each in (published, governing))
        when = label(days.indexes["time"][row], results)
        yield f"The published methods mislead the most on {when}: they suggest {said}, and the ground can carry {real}."
    if published.min() < 0.9 * governing.min():
        said = show.quantity(float(published.min()), "kPa", 0)
        yield f"The published law would fall to {said}, but it softens this clay further than effective stress can."


def _movement(results: xr.Dataset, show: Display) -> Iterator[str]:
    parts = {words: values[-1] for words, values in movement_parts(results).items() if values[-1] >= 0.05}
    if len(parts) > 1:
        each = listed(f"{show.quantity(value, 'mm', 1)} {words}" for words, value in parts.items())
        yield f"Its settlement adds up from {each}."


def _on_day(behaviour: Behaviour, row: int) -> Behaviour:
    record = behaviour.record
    day = record.at(record.profile.row(row))
    return replace(behaviour, record=day.starting_from(record, "none"))


def _on_worst_day(behaviour: Behaviour, results: xr.Dataset, values: xr.DataArray) -> tuple[str, Behaviour]:
    """The date of the loaded day on which the `values` are lowest, and the footing on that day."""
    row = int(np.where(behaviour.record.counted, values, np.inf).argmin())
    return label(results.indexes["time"][row], results), _on_day(behaviour, row)


def _capacity_workings(behaviour: Behaviour, results: xr.Dataset) -> Iterator[tuple[str, list[Row]]]:
    """The hand check of a footing's weakest day, in tables with their captions."""
    time, day = _on_worst_day(behaviour, results, results["governing_capacity"])
    for place, (title, rows) in enumerate(loads_working(day).items()):
        yield f"{title}, on {time}" if place else title, rows
    working = explain(day)
    if working.profile_rows:
        yield f"the whole profile on its weakest day, {time}{behaviour.under_shown}", working.profile_rows
    for method in working.methods:
        yield f"{method_name(method.method)} on {time}{behaviour.under_shown}", method.rows


def _check_workings(assessed: Assessed, name: str) -> Iterator[tuple[str, list[Row]]]:
    """Each check that the weakest day's working does not show, on its own worst day and ground."""
    placed = assessed.footings[name]
    for check in assessed.verdict.footings[name].checks:
        behaviour = placed.grounds[check.cause.ground] if check.cause.ground else placed.weakest
        if check.name == "bearing" and check.cause.combination in (None, behaviour.shown.name):
            continue
        for title, rows in check_working(_on_day(behaviour, check.row), check.name, check.approach).items():
            title = re.sub(r"^\w+", lambda word: method_name(word[0]) if word[0] in METHODS else word[0], title)
            yield f"{title}, on {assessed.verdict.time(check.row)}", rows


def _movement_working(behaviour: Behaviour, results: xr.Dataset) -> tuple[str, list[Row]]:
    sunk = results["profile_settlement"] + results["consolidation_settlement"] + results["collapse_settlement"]
    time, day = _on_worst_day(behaviour, results, -sunk)
    rows = explain(day).movement_rows
    if "shrink_swell" in results:
        swing = float(np.ptp(loaded(results[["shrink_swell", "loaded"]])["shrink_swell"].to_numpy()))
        swing *= behaviour.movement.seasons
        rows = [
            *rows[:-1],
            rows[-1]._replace(label="Settlement on that day"),
            Row("Shrinking and swelling", "the range of Σ I·∫log₁₀(ψ + σv + salts) dz while it is loaded", swing, "mm"),
            Row("Total settlement", "the sum of those two", float(results["total_settlement"][-1]), "mm"),
        ]
    return f"the greatest settlement, on {time}", rows
