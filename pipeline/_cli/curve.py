"""`underfoot curve`: the stress–settlement curve, or the collapse load, for one profile of suction."""

import json
import math
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pipeline._cli.options import AsJson, SiteFile
from pipeline._messages.errors import InputError
from pipeline._messages.wording import safety_factor

if TYPE_CHECKING:
    from capacity.internal import Settings
    from pipeline._curve.result import Curve
    from pipeline._messages.display import Display
    from pipeline._model.project import Planned, Project


class Solver(StrEnum):
    elastic = "elastic"
    fe = "fe"
    slipline = "slipline"


def command(
    site: SiteFile,
    suction: Annotated[
        float | None, typer.Option(help="One suction at every depth; 0 is submerged.", metavar="KPA")
    ] = None,
    date: Annotated[
        str | None, typer.Option("--date", help="The profile of this day of a run.", metavar="DATE")
    ] = None,
    worst: Annotated[bool, typer.Option("--worst", help="The profile of each footing's worst day of a run.")] = False,
    results: Annotated[Path | None, typer.Option(help="The folder that `run` wrote.", metavar="DIR")] = None,
    solver: Annotated[Solver, typer.Option(help="The closed form, finite elements or slip lines.")] = Solver.elastic,
    footing: Annotated[str | None, typer.Option(help="This footing alone.", metavar="NAME")] = None,
    saturation: Annotated[
        float | None, typer.Option(help="With --suction: the saturation, in place of the curve's.", metavar="S")
    ] = None,
    average: Annotated[bool, typer.Option("--average", help="For fe: the zone's one suction at every depth.")] = False,
    refinement: Annotated[
        float | None, typer.Option(help="For fe: elements this many times smaller, 0.5 to 3.", metavar="N")
    ] = None,
    max_settlement: Annotated[float | None, typer.Option(help="For fe: stop here.", metavar="MM")] = None,
    out: Annotated[
        Path | None, typer.Option(help="The drawing: .png, .pdf or .svg; curve.png unless --json.", metavar="FILE")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """The stress–settlement curve, or the collapse load. It is drawn beside the closed form's."""
    from capacity.internal import CAVEAT
    from pipeline._cli.capacity import check_state
    from pipeline._curve import states
    from pipeline._curve.result import Problem
    from pipeline._curve.solvers import SOLVERS, check_for_finite_elements
    from pipeline._messages.console import progress, say, show_flags
    from pipeline._model.doubts import project_doubts
    from pipeline._model.mechanisms import finding_mechanisms
    from pipeline._model.project import Project
    from pipeline._site.load import load_site
    from pipeline._site.site import display

    _check_choice(suction, date, worst, results, saturation)
    check_state(suction or 0.0, saturation)
    settings = _settings(solver, average, refinement, max_settlement)
    drawing = _drawing(out, as_json)
    project = Project.of(load_site(site))
    chosen, doubts, show = _footings(project, footing), project_doubts(project), display(project.site)
    if solver is Solver.fe:
        for name in dict.fromkeys(name for planned in chosen for name in planned.grounds):
            check_for_finite_elements(project.grounds[name])
    source = states.Run(project, results, date) if results else states.Uniform(project, suction or 0.0, saturation)
    curves: list[Curve] = []
    with progress() as announce, finding_mechanisms(announce):
        for planned in chosen:
            state = source.worst(planned)
            if solver is Solver.fe:
                announce(f"Solving {planned.name}")
            own = tuple(doubt for doubt in doubts if doubt.ground in (None, state.ground))
            problem = Problem(planned.name, planned.footing, project.grounds[state.ground], state, settings, own)
            curves += SOLVERS[solver](problem)
    if drawing:
        from pipeline._curve.figure import draw

        draw(curves, solver, drawing, show)
    if as_json:
        _print_json(curves, solver, CAVEAT)
        return
    for curve in curves:
        say(_line(curve, show))
    show_flags(dict.fromkeys(flag for curve in curves for flag in curve.all_flags()), show)
    say(f"{CAVEAT}\nDrawn in {drawing}")


def _check_choice(
    suction: float | None, date: str | None, worst: bool, results: Path | None, saturation: float | None
) -> None:
    if (suction is not None) + (date is not None) + worst != 1:
        cure = "Give one of --suction KPA, --date DATE and --worst"
        raise InputError("curve", None, "this needs exactly one profile of suction", cure)
    if suction is None and results is None:
        cure = "Add --results DIR, the folder that `underfoot run` wrote"
        raise InputError("--worst" if worst else "--date", None, "this needs a run's results", cure)
    if suction is not None and results is not None:
        raise InputError("--results", None, "--suction takes no notice of a run", "Use --date or --worst with it")
    if suction is None and saturation is not None:
        raise InputError("--saturation", None, "a run's profile has its own saturation", "Use it with --suction")


def _settings(solver: Solver, average: bool, refinement: float | None, max_settlement: float | None) -> "Settings":
    from capacity.internal import Settings

    if solver is not Solver.fe and (average or refinement is not None or max_settlement is not None):
        problem = "--average, --refinement and --max-settlement are for finite elements"
        raise InputError(f"--solver {solver}", None, problem, "Use --solver fe, or leave them out")
    if refinement is not None and not 0.5 <= refinement <= 3:
        raise InputError("--refinement", None, f"{refinement:g} is out of range", "Give 0.5 to 3; the default is 1")
    if max_settlement is not None and not max_settlement >= 1e-3:
        raise InputError("--max-settlement", None, f"{max_settlement:g} is too small", "Give 0.001 mm or more")
    return Settings(average, refinement or 1.0, (max_settlement or math.inf) / 1000)


def _drawing(out: Path | None, as_json: bool) -> Path | None:
    """Where to draw, checked before the solver spends its time."""
    from pipeline._system.files import make_folder

    if out is None:
        return None if as_json else Path("curve.png")
    if out.is_dir() or not out.suffix:
        out /= "curve.png"
    if out.suffix.lower() not in (".png", ".pdf", ".svg"):
        raise InputError(out, None, "a drawing cannot be of this kind", "End the name in .png, .pdf or .svg")
    make_folder(out.parent)
    return out


def _footings(project: "Project", name: str | None) -> list["Planned"]:
    from pipeline._site.section import suggest

    chosen = [each for each in project.footings if name in (None, each.name)]
    if name is not None and not chosen:
        cure = suggest(name, [each.name for each in project.footings])
        raise InputError("--footing", None, f"the site has no footing `{name[:100]}`", cure)
    return chosen


def _print_json(curves: list["Curve"], solver: Solver, note: str) -> None:
    from pipeline._messages.console import err
    from pipeline._messages.display import SI

    data = {"results": [curve.as_json() for curve in curves], "solver": solver, "note": note}
    print(json.dumps(data, indent=2, allow_nan=False))
    for curve in curves:
        if not curve.plateau:
            err.print(f"warning: {_line(curve, SI)}", soft_wrap=True)


def _line(curve: "Curve", show: "Display") -> str:
    problem, settlement = curve.problem, curve.working_settlement
    load, governing = problem.behaviour.case.pressure, float(problem.behaviour.governing[0])
    capacity = show.quantity(curve.capacity, "kPa", 1)
    if not curve.plateau:
        capacity = f"NO PLATEAU was reached; at least {capacity}"
    line = f"{problem.title}, {curve.method}, {show.words(problem.state.label)}: {capacity}"
    if curve.closed:
        line += f" (closed form {show.quantity(curve.closed.capacity, 'kPa', 1)})"
    line += f". Under {show.quantity(load, 'kPa')} that is a factor of safety of {safety_factor(curve.capacity / load)}"
    if abs(governing - curve.capacity) > 0.005 * curve.capacity:
        taken = show.quantity(governing, "kPa", 1)
        line += f" ({safety_factor(governing / load)} by the governing {taken}, which the verdict takes)"
    if settlement is None:
        return line + (": the footing FAILS." if curve.plateau else ".")
    return f"{line}, and it settles elastically by {show.quantity(1000 * settlement, 'mm', 1)}."
