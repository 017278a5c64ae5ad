"""Solving only what is new.

The stored solution carries the forcing that made it, so the first row that differs today is found by comparing
numbers. That catches a revised day, a gap that was filled from later rows, and a new water level alike.
The file is only a short cut: without it, the same result is solved from the start.
"""

import hashlib
import inspect
import json
from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import capacity
import hydrology
from pipeline._model.column import column, forcing
from pipeline._model.ingest import Inputs
from pipeline._model.project import Project
from pipeline._model.provenance import versions
from pipeline._model.solve import Flow, advance, as_flow, solve, starting_state
from pipeline._monitor.ledger import Remarks
from pipeline._monitor.store import SOIL, Arrays, Damaged, load_arrays, save_arrays
from pipeline._site.grounds import OWN, Ground
from pipeline._site.site import Site

_FIRST_YEAR = 366  # days, which the spin-up repeats
_YEARLY, _WEEKLY, _RECENT = 365, 7, 140  # days between old checkpoints, between recent ones, and that count as recent
_NOT_BY_ROW = ("column", "depth", "initial_storage", "state", "flags")
_BY_ROW = [each.name for each in fields(hydrology.Solution) if each.name not in _NOT_BY_ROW]


@dataclass(frozen=True)
class Continued:
    """One ground's `flow`, with the `state` after its last row if it is transient, and what is stored of it.

    Rows from `solved_from` were solved by this update. `revised_from` is the first old row with a new forcing, if any.
    """

    flow: Flow
    state: hydrology.State | None
    solved_from: int
    revised_from: int | None
    about: dict[str, Any]
    arrays: Arrays


@dataclass(frozen=True)
class Flows:
    """Each of the `grounds` by name, and the `problem` that they are the solution of."""

    grounds: dict[str, Continued]
    problem: dict[str, Any]

    @property
    def flows(self) -> dict[str, Flow]:
        return {name: each.flow for name, each in self.grounds.items()}

    @property
    def solved_from(self) -> int:
        return min(each.solved_from for each in self.grounds.values())

    @property
    def revised_from(self) -> int | None:
        return min((each.revised_from for each in self.grounds.values() if each.revised_from is not None), default=None)

    def save(self, folder: Path) -> None:
        """Store it for the next update. Equal grounds are stored once, under the first of their names."""
        about: dict[str, Any] = {}
        arrays: Arrays = {}
        stored = set()
        for place, (name, ground) in enumerate(self.grounds.items()):
            if id(ground) not in stored:
                stored.add(id(ground))
                about[name] = ground.about | {"prefix": f"{place}."}
                arrays |= {f"{place}.{key}": values for key, values in ground.arrays.items()}
        save_arrays(folder / SOIL, self.problem | {"grounds": about}, arrays)


def fingerprint(site: Site) -> str:
    """Changes with any value of the site file, but not with its comments, its layout or its folder."""
    return hashlib.sha256(
        json.dumps(site.model_dump(mode="json", exclude_defaults=True), sort_keys=True).encode()
    ).hexdigest()


@cache
def solver_release() -> str:
    """Changes with the libraries' releases and the model's source, which can change under one release number."""
    digest = hashlib.sha256(json.dumps(versions()).encode())
    for part in (hydrology, capacity, advance, Site):
        for path in sorted(Path(inspect.getfile(part)).parent.rglob("*.py")):
            digest.update(path.read_bytes())
    return digest.hexdigest()


def continue_flows(project: Project, inputs: Mapping[str, Inputs], folder: Path, remarks: Remarks) -> Flows:
    """Each ground on every row of the inputs, exactly as one run would give it."""
    own = inputs[OWN]
    problem = {
        "site": fingerprint(project.site),
        "solver": solver_release(),
        "start": str(own.weather.table.index[0]),
        "step": own.step_days,
    }
    about, arrays = _stored(folder, problem, remarks)

    def continued(ground: Ground) -> Continued:
        before = about.get("grounds", {}).get(ground.name, {})
        return _continue(ground, inputs[ground.name], before, _prefixed(arrays, before["prefix"]) if before else {})

    return Flows(project.by_ground(continued), problem)


def _continue(ground: Ground, inputs: Inputs, before: dict[str, Any], stored: Arrays) -> Continued:
    """From the last stored checkpoint that nothing has made wrong."""
    drive, times = forcing(ground, inputs), pd.DatetimeIndex(inputs.weather.table.index)
    given = {f"forcing.{each.name}": getattr(drive, each.name) for each in fields(drive)}
    given = {name: values for name, values in given.items() if np.ndim(values)}
    same, had = _rows_in_common(given, stored), len(stored.get("forcing.precipitation", ()))
    revised = same if same < min(had, len(drive)) else None
    if ground.hydrology.mode != "transient":
        return Continued(solve(ground, inputs), None, 0, revised, {}, given)

    states = _checkpoints(stored, before, same)
    spun_up_on = max(round(_FIRST_YEAR / drive.step), 1) if ground.hydrology.initial == "spin_up" else 1
    if states and (same >= spun_up_on or same == len(drive) == had):
        about = {key: before[key] for key in ("settled", "initial_storage")}
    else:
        start, settled = starting_state(ground, inputs)
        states, about = {0: start}, {"settled": settled}
    first, kept = max(states), _checkpoint_rows(len(drive), drive.step)
    parts = [{name: values[:first] for name, values in _prefixed(stored, "rows.").items()}] if first else []
    for begin, end in pairwise([first, *(row for row in kept if row > first)]):
        solution = advance(ground, drive[begin:end], states[begin], times[begin:end])
        assert solution.state is not None
        states[end], stored["depth"] = solution.state, solution.depth
        about.setdefault("initial_storage", solution.initial_storage)
        flags = {f"flag.{name}": solution.flags.get(name, np.zeros(end - begin, bool)) for name in hydrology.FLAGS}
        parts.append({name: getattr(solution, name) for name in _BY_ROW} | flags)

    rows = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    whole = hydrology.Solution(
        column=column(ground),
        depth=stored["depth"],
        initial_storage=about["initial_storage"],
        flags={name: holds for name, holds in _prefixed(rows, "flag.").items() if holds.any()},
        **{name: rows[name] for name in _BY_ROW},  # type: ignore[arg-type]
    )
    about["checkpoints"] = [row for row in kept if row in states]
    packed = [states[row].to_arrays() for row in about["checkpoints"]]
    arrays = given | {"depth": whole.depth} | {f"rows.{name}": values for name, values in rows.items()}
    arrays |= {f"state.{name}": np.stack([each[name] for each in packed]) for name in packed[0]}
    flow = as_flow(ground, inputs, whole, about["settled"])
    return Continued(flow, states[len(drive)], first, revised, about, arrays)


def _stored(folder: Path, problem: dict[str, Any], remarks: Remarks) -> tuple[dict[str, Any], Arrays]:
    """The stored solution, or nothing if it is of another problem."""
    if not (folder / SOIL).exists():
        return {}, {}
    reasons = {
        "solver": "Underfoot or one of its libraries has changed",  # which may also change a site's fingerprint
        "site": "The site file has changed",
        "start": "The record's start has changed",
        "step": "The record's step has changed",
    }
    try:
        before, arrays = load_arrays(folder / SOIL)
        reason = next((text for key, text in reasons.items() if before.get(key) != problem[key]), None)
    except Damaged:
        reason = "The stored soil state was damaged"
    if reason is None:
        return before, arrays
    remarks.events.append(f"{reason}, so the whole record is recomputed.")
    return {}, {}


def _prefixed(arrays: Arrays, prefix: str) -> Arrays:
    return {name.removeprefix(prefix): values for name, values in arrays.items() if name.startswith(prefix)}


def _rows_in_common(given: Arrays, stored: Arrays) -> int:
    if given.keys() != {name for name in stored if name.startswith("forcing.")}:
        return 0
    count = min(len(given["forcing.precipitation"]), len(stored["forcing.precipitation"]))
    differs = np.any([values[:count] != stored[name][:count] for name, values in given.items()], axis=0)
    return int(differs.argmax()) if differs.any() else count


def _checkpoints(stored: Arrays, about: dict[str, Any], same: int) -> dict[int, hydrology.State]:
    """The stored states that nothing has made wrong, by the number of rows before each."""
    packed = _prefixed(stored, "state.")
    return {
        row: hydrology.State.from_arrays({name: values[number] for name, values in packed.items()})
        for number, row in enumerate(about.get("checkpoints", ()))
        if row <= same
    }


def _checkpoint_rows(count: int, step: float) -> list[int]:
    """Yearly, then weekly over the months that providers revise, and the end."""
    yearly, weekly, recent = (max(round(days / step), 1) for days in (_YEARLY, _WEEKLY, _RECENT))
    return sorted({*range(0, count, yearly), *range(max(count - recent, 0) // weekly * weekly, count, weekly), count})
