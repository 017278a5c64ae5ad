"""Each field record is fitted on its first half, and the fitted site is run and scored on the second.

UNDERFOOT_FIELD names a folder with one folder for each record: `site.yaml`, its weather, and `measured.csv` with the
columns `date`, `depth_m` and `suction_kpa` or `water_content`. With `--whole`, the command is timed with no options.
"""

import os
import shutil
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

import pipeline
from pipeline._model.ingest import ingest
from pipeline._model.project import Project
from pipeline._model.solve import solve

RANGES = {"solling": ", limit: 80", "pfynwald": ", floor: 10", "vetroz": ", floor: 10"}  # kPa, of their sensors


def records(scratch):
    """Each record's name, its site file with the sensors added, its readings by day and depth, and its middle day."""
    if not (root := os.environ.get("UNDERFOOT_FIELD")):
        print("Set UNDERFOOT_FIELD to the folder of field records, which are not part of the repository.")
        return
    for source in sorted(path.parent for path in Path(root).glob("*/measured.csv")):
        folder = shutil.copytree(source, Path(scratch) / source.name, copy_function=shutil.copyfile)
        folder.chmod(0o700)
        with (folder / "site.yaml").open("a", encoding="utf-8") as file:
            file.write(f"sensors: {{file: measured.csv{RANGES.get(source.name, '')}}}\n")
        measured = pd.read_csv(folder / "measured.csv", parse_dates=["date"]).pivot(index="date", columns="depth_m")
        yield source.name, folder / "site.yaml", measured, (measured.index[0] + np.ptp(measured.index) / 2).date()


def flow(site):
    project = Project.of(site)
    return solve(project.own, ingest(project)[project.own.name]).dataset


def modelled(site, measured):
    """What `underfoot run` gives at the depths of the readings, for every day."""
    name = measured.columns[0][0]
    found = flow(site)[name.removesuffix("_kpa")].interp(depth=measured[name].columns.to_numpy())
    return found.to_pandas().set_axis(measured.columns, axis=1)


def scores(model, measured):
    """The RMSE of all readings, and the median correlation. Suction is its log10, from 1 to 1500 kPa."""
    model = model.reindex(measured.index)
    if "suction_kpa" in measured:
        model, measured = np.log10(model.clip(1, 1500)), np.log10(measured.clip(1, 1500))
    return np.sqrt(np.nanmean((model - measured) ** 2)), model.corrwith(measured).median()


def held_out(name, path, measured, middle):
    began = time.process_time()
    pipeline.calibrate(path, path.parent / "fit", middle)
    seconds, later = time.process_time() - began, measured[measured.index > pd.Timestamp(middle)]
    models = [modelled(pipeline.load_site(each), measured) for each in (path, path.parent / "fit" / "site.yaml")]
    (error, r), (fitted_error, fitted_r) = (scores(each, later) for each in models)
    print(f"| {name} | {error:.3f} | {fitted_error:.3f} | {r:.2f} | {fitted_r:.2f} | {seconds:.0f} |", flush=True)
    if "suction_kpa" in measured:
        tables = (later, *(each.reindex(later.index).where(later.notna()) for each in models))
        ends = [each["suction_kpa"].quantile(0.05) for each in tables]
        return {name: pd.concat(ends, axis=1, keys=["measured", "as given", "fitted"])}
    return {}


def whole(name, path):
    began, clock = time.process_time(), time.perf_counter()
    pipeline.calibrate(path, path.parent / "fit")
    print(f"{name}: {time.process_time() - began:.0f} s of CPU in {time.perf_counter() - clock:.0f} s", flush=True)


def main():
    wet_ends = {}
    with tempfile.TemporaryDirectory() as scratch:
        for number, (name, path, measured, middle) in enumerate(records(scratch)):
            if "--whole" in sys.argv:
                whole(name, path)
                continue
            if not number:
                print("| record | RMSE as given | fitted | r as given | fitted | CPU (s) |\n" + "| --- " * 6 + "|")
            wet_ends |= held_out(name, path, measured, middle)
    if wet_ends:
        print("\nThe 5th percentile of suction (kPa)", pd.concat(wet_ends).round(1), sep="\n")


if __name__ == "__main__":
    main()
