"""`underfoot capacity`: the hand check, conventional or at one uniform suction."""

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Annotated, Any

import typer

from pipeline._cli.options import AsJson, SiteFile
from pipeline._messages.console import progress, say, show_flags, show_table
from pipeline._messages.display import Display
from pipeline._messages.errors import InputError
from pipeline._messages.wording import method_name
from pipeline._system.files import json_text

if TYPE_CHECKING:
    from capacity.internal import MethodCheck, Reason, Row, Working
    from pipeline._model.explain import HandCheck
    from pipeline._model.project import Project

_SUCTION = "The suction at every depth; 0 is submerged. Without it, the site's water table and no suction above it."


def command(
    site: SiteFile,
    suction: Annotated[float | None, typer.Option(help=_SUCTION, metavar="KPA")] = None,
    saturation: Annotated[
        float | None, typer.Option(help="The degree of saturation, 0 to 1, in place of the curve's.", metavar="S")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """The hand check, term by term. It is the conventional one, or at one uniform suction, and needs no weather."""
    from capacity.internal import CAVEAT
    from pipeline._model.mechanisms import finding_mechanisms
    from pipeline._model.project import Project
    from pipeline._report.working import STEPS_TITLE, steps_table
    from pipeline._site.load import read_site
    from pipeline._site.site import display

    check_state(suction or 0.0, saturation)
    project = Project.of(read_site(site, settlement=False))
    with progress() as tell, finding_mechanisms(tell):
        state, check = _check(project, suction, saturation)
    if as_json:
        print(json_text(_as_data(check) | {"note": CAVEAT}), end="")
        return
    show, several = display(project.site), len(project.stood_on) > 1
    say(f"{show.words(state)} The verdicts are for this one state of the ground.\n")
    _verdicts(project, check, show)
    for footing, workings in check.workings.items():
        if footing in check.steps:
            say(f"{footing}: {STEPS_TITLE}")
            show_table(*steps_table(check.steps[footing], show))
            say()
        for ground, working in workings.items():
            _working(f"{footing} on {ground}" if several else footing, working, show)
    say(CAVEAT)


def _check(project: "Project", suction: float | None, saturation: float | None) -> tuple[str, "HandCheck"]:
    """The state of the ground in words, and the hand check in that state."""
    from capacity.internal import Profile, Quantity, Words
    from pipeline._model.explain import hand_check, highest_water, uniform_profile

    if suction is not None:
        state = Words("The suction is {suction} at every depth.", suction=Quantity(suction, "kPa"))
        check = hand_check(project, lambda ground: uniform_profile(suction), saturation)
        return state if suction else "The soil is submerged.", check
    water = project.by_ground(highest_water, stood_on=True)
    doubts = {name: raised for name, (_, raised) in water.items()}
    level, *others = {level for level, _ in water.values()}
    where = Words("{level} down", level=Quantity(level, "m")) if level <= 1000 else "far below"
    state = Words(
        "The conventional check: the water table is {where}, and there is no suction above it.",
        where="as each ground gives it" if others else where,
    )
    profiles = {name: Profile.conventional(depth) for name, (depth, _) in water.items()}
    return state, hand_check(project, lambda ground: profiles[ground.name], saturation, doubts, as_entered=True)


def check_state(suction: float, saturation: float | None) -> None:
    """Refuse a `--suction` or a `--saturation` that no soil has."""
    if not 0 <= suction <= 1e6:
        raise InputError("--suction", None, f"{suction:g} is not a suction", "Give 0 to 1000000 kPa; 0 is submerged")
    if saturation is not None and not 0 <= saturation <= 1:
        raise InputError("--saturation", None, f"{saturation:g} is not a saturation", "Give a fraction, from 0 to 1")


def _rows(rows: Iterable["Row"]) -> list[dict[str, Any]]:
    return [row._asdict() for row in rows]


def _as_data(check: "HandCheck") -> dict[str, Any]:
    """Capacities are those on each footing's weakest ground, and its movement that on its softest."""
    from pipeline._model.as_data import steps_data, verdict_data

    results, footings = [], []
    several = len({ground for workings in check.workings.values() for ground in workings}) > 1
    for footing in check.footings:
        name, workings = footing.name, check.workings[footing.name]
        working, softest = workings[footing.weakest_ground], workings[footing.softest_ground]
        whose = {"footing": name, "ground": footing.weakest_ground} if several else {"footing": name}
        doubts = [doubt for doubt in check.verdict.doubts if doubt.footing in (None, name)]
        results += [whose | _result(working, method, doubts) for method in working.methods]
        footings.append(
            {
                **whose,
                "governing_capacity_kpa": float(working.assessment.governing_capacity[0]),
                "profile_capacity_kpa": float(working.assessment.profile_capacity[0]),
                **verdict_data(check.verdict, name),
                "from_conventional": steps_data(check.steps.get(name, ())),
                "profile_working": _rows(working.profile_rows),
                "movement_working": _rows(softest.movement_rows),
                "checks_working": [{"title": title, "working": _rows(rows)} for title, rows in working.others.items()],
            }
        )
    return {"results": results, "footings": footings}


def _result(working: "Working", method: "MethodCheck", doubts: Sequence["Reason"]) -> dict[str, Any]:
    result = working.assessment
    return {
        "method": method.method,
        "capacity_kpa": method.capacity,
        "cohesion_kpa": method.cohesion,
        "settlement_mm": 1000 * float(result.settlement[0]),
        "flags": [doubt.code for doubt in doubts if doubt.method in (None, method.method)],
        "basis": "characteristic",
        "suction_kpa": float(result.suction[0]),
        "pressure_kpa": result.pressure,
        "factor_of_safety": method.factor_of_safety,
        "governing_layer": method.governing_layer,
        "saturated_capacity_kpa": method.saturated_capacity,
        "saturated_settlement_mm": 1000 * result.saturated_settlement,
        "design": [
            {
                "approach": design.approach,
                "design_resistance_kpa": design.resistance,
                "design_pressure_kpa": design.pressure,
                "utilisation": design.utilisation,
                "working": _rows(design.rows),
            }
            for design in method.design
        ],
        "working": _rows(method.rows),
        "saturated_working": _rows(method.saturated_rows),
        "settlement_working": _rows(working.settlement_rows),
        "deep_working": _rows(working.profile_rows),
    }


def _verdicts(project: "Project", check: "HandCheck", show: Display) -> None:
    from capacity.internal import CHARACTERISTIC, layer_name
    from pipeline._report.verdict import check_table, unproven_lines, unproven_text

    capacities, lines = [], []
    for footing in check.footings:
        ground = project.grounds[footing.weakest_ground]
        working = check.workings[footing.name][ground.name]
        result = working.assessment
        governing = float(result.governing_capacity[0])
        cause = method_name(footing.weakest.governing_method(0))
        layer, capacity = layer_name(ground.soil, int(result.governing_layer[0])), show.quantity(governing, "kPa", 1)
        where = f"{layer} of {ground.name}" if len(project.stood_on) > 1 else layer
        behaviour = footing.weakest
        worst = behaviour.worst_loading(CHARACTERISTIC, 0)
        capacities.append(show.figure(float(worst.resistance[0]), "kPa", 1))
        if worst.load.name != behaviour.shown.name:
            capacity = show.quantity(float(worst.resistance[0]), "kPa", 1)
            lines.append(f"{footing.name}: under {worst.load.name}, the worst combination, the capacity is {capacity}.")
            continue
        if len(behaviour.footing.actions) > 1:
            where += f", under {worst.load.name}"
        lines.append(f"{footing.name}: the lowest characteristic capacity is {capacity}, by {cause}, in {where}.")
    grid = check_table(check.verdict.footings, show, {f"Capacity\n{show.unit('kPa')}": capacities})
    show_table(grid.heads, grid.rows, text=2)
    say(f"{grid.legend}\n" if grid.legend else "")
    say("\n".join(lines))
    if unproven := unproven_lines(check.verdict.footings, show):
        say(unproven_text(unproven))
    show_flags(check.verdict.doubts, show, list(unproven))
    say()


def _working(heading: str, working: "Working", show: Display) -> None:
    from pipeline._report.working import shown_rows

    tables = {}
    for method in working.methods:
        others = {"saturated values": method.saturated_rows}
        others |= {f"design values for {design.approach}": design.rows for design in method.design}
        tables[f"{method_name(method.method)}, characteristic values"] = method.rows
        for title, rows in others.items():
            differing = [row for row in rows if row not in method.rows]
            tables[f"{method_name(method.method)}, {title}, where they differ"] = differing
    tables |= {"the whole profile, by limit analysis": working.profile_rows, **working.others}
    if not math.isnan(working.assessment.total_settlement[0]):
        tables["the published settlement"] = working.settlement_rows
        tables["the movement of the whole profile"] = working.movement_rows
    for title, rows in ((title, shown_rows(rows, show)) for title, rows in tables.items() if rows):
        width = max(len(row.label) for row in rows)
        lines = (f"  {row.label:<{width}} {row.figure:>9} {row.unit:<5} {row.formula}" for row in rows)
        say("\n".join([f"{heading}: {title}", *lines, ""]))
