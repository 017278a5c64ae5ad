"""What real sensors do to the levels of sites that have no leak, against an untuned model.

UNDERFOOT_FIELD names a folder with a folder for each record, which holds `site.yaml` and `measured.csv`.

python -m benchmarks.monitor.real_records
"""

import os
from datetime import datetime
from pathlib import Path

import numpy as np

from pipeline import load_site
from pipeline._model.ingest import ingest
from pipeline._model.project import Project
from pipeline._model.simulate import assess
from pipeline._model.solve import solve_grounds
from pipeline._monitor.levels import margins
from pipeline._monitor.sensors import compare
from pipeline._sensors.instruments import read_sensors
from pipeline._site.sensors import Sensor


def main(folder):
    print("| record | sensor years | lowest factor of safety, weather | with sensors | leak warnings | as failed |")
    print("| --- " * 6 + "|")
    for path in sorted(folder.glob("*/measured.csv")):
        site = load_site(path.parent / "site.yaml")
        site = site.model_copy(update={"sensors": site.sensors or (Sensor.model_construct(file=path),)})
        project = Project.of(site)
        inputs = ingest(project)
        assessed = assess(project, inputs, solve_grounds(project, inputs))
        sensors = compare(project, read_sensors(site), assessed.flows, datetime.now())
        footing = margins(assessed, sensors, None)[0]
        lowest = " | ".join(f"{gauges[0].check.value.min():.2f}" for gauges in (footing.model, footing.present))
        leaks, failed = (
            sum((np.diff(each.days[key].to_numpy(int), prepend=0) > 0).sum() for each in sensors)
            for key in ("leak", "doubted")
        )
        years = sum(len(each.days) for each in sensors) / 365
        print(f"| {path.parent.name} | {years:.0f} | {lowest} | {leaks} | {failed} |")


if __name__ == "__main__":
    if given := os.environ.get("UNDERFOOT_FIELD"):
        main(Path(given))
    else:
        print("Set UNDERFOOT_FIELD to the folder of the field records, which are not in this repository.")
