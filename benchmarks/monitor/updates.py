"""What a day's update of a 40-year site costs, against a run of the whole record.

python -m benchmarks.monitor.updates
"""

import shutil
import tempfile
import time
from datetime import UTC, datetime
from pathlib import Path
from statistics import median

import numpy as np
import pandas as pd

import hydrology
from pipeline import load_site
from pipeline._messages.wording import number
from pipeline._model.ingest import ingest
from pipeline._model.project import Project
from pipeline._model.solve import solve
from pipeline._monitor.update import update
from pipeline._store.results import open_results

ROOT = Path(__file__).parents[2]
DAYS = 5  # updates, and runs, of which the median is taken


def timed(work, *arguments):
    start = time.process_time()
    return work(*arguments), time.process_time() - start


def solver_clock():
    """Counts the CPU time inside the hydrology's entry points. Gives a function that reads and resets it."""
    spent = []

    def counted(work):
        def wrapper(*arguments):
            result, seconds = timed(work, *arguments)
            spent.append(seconds)
            return result

        return wrapper

    hydrology.solve_transient, hydrology.spin_up = counted(hydrology.solve_transient), counted(hydrology.spin_up)
    return lambda: sum(spent.pop() for _ in range(len(spent)))


def main(folder):
    for name in ("configs", "data"):
        (folder / name).mkdir()
    site_file = Path(shutil.copy(ROOT / "configs" / "example.yaml", folder / "configs"))
    weather, solver_time = pd.read_csv(ROOT / "data" / "de-bilt.csv", comment="#"), solver_clock()

    def one_update(table):
        table.to_csv(folder / "data" / "de-bilt.csv", index=False)
        steps = {}

        def step(name, work, *arguments):
            result, steps[name] = timed(work, *arguments)
            return result

        outcome, whole = timed(update, site_file, folder / "state", datetime.now(UTC), step)
        return outcome.solved, solver_time(), steps["solve"], steps["assess"] + steps["watch"], whole

    one_update(weather[:-DAYS])  # which also loads the compiled solver
    daily = [one_update(weather[: len(weather) - back]) for back in reversed(range(DAYS))]
    weather.loc[len(weather) - 30, "precipitation_mm"] += 10
    revised = one_update(weather)

    project, runs = Project.of(load_site(site_file)), []
    for _ in range(DAYS):
        ground, seconds = timed(solve, project.own, ingest(project)[project.own.name])
        runs.append((len(weather), solver_time(), seconds, float("nan"), float("nan")))
    full = median(run[1] for run in runs)

    print(
        "| | rows | solver (ms) | of a run | with loading its state (ms) | verdict and levels (ms) | whole update (s) |"
    )
    print("| --- " * 7 + "|")
    for name, cases in {"whole record": runs, "one new day": daily, "a day revised a month ago": [revised]}.items():
        rows, solver, step, watch, whole = np.median(cases, axis=0)
        times = f"{1000 * solver:.1f} | {solver / full:.1%} | {1000 * step:.0f} | "
        times += f"{number(1000 * watch, 0)} | {number(whole, 1)}"
        print(f"| {name} | {rows:.0f} | {times} |")
    difference = np.abs(open_results(folder / "state")["pressure_head"] - ground.dataset["pressure_head"]).max()
    print(f"Greatest difference in pressure head between the updates and the run: {float(difference):g} m")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
