"""Ordinary jobs, each held to the range that practice gives it.

A case is a site file whose comments give the hand calculation. Its `#>` lines are YAML: for each footing, the statuses
and the ranges that are right. Weather in `../../records/` may not be redistributed, so such a case skips without it.
"""

import json
from pathlib import Path

import numpy as np
import pytest
import yaml

import pipeline

CASES = sorted(Path(__file__).parent.glob("*/*.yaml"))
RECORDS = "../../records/"


def water_table(days, verdict):
    """The median depth [m] of the shallowest saturated node."""
    wet = days.pressure_head.transpose("time", "depth").values >= 0
    return np.median(np.where(wet.any(axis=1), days.depth.values[wet.argmax(axis=1)], np.inf))


def greatest(verdict, name, key):
    return max(check[key] for check in verdict["checks"] if check["name"] == name)


FIGURES = {
    "capacity": lambda days, verdict: days.governing_capacity.min(),
    "settlement": lambda days, verdict: days.total_settlement.max(),
    "swing": lambda days, verdict: np.ptp(days.shrink_swell.values),
    "heave": lambda days, verdict: days.potential_heave.max(),
    "water_table": water_table,
    "pull_out": lambda days, verdict: greatest(verdict, "pull_out", "utilisation"),
    "design_pressure": lambda days, verdict: greatest(verdict, "design_bearing", "value"),
}


@pytest.mark.parametrize("path", CASES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_the_job_comes_out_as_practice_has_it(path, request, tmp_path):
    text = path.read_text("utf-8")
    expected = yaml.safe_load("\n".join(line[3:] for line in text.splitlines() if line.startswith("#> ")))
    assert expected, "a case needs a `#>` line"
    if RECORDS in text:
        records = request.getfixturevalue("shared") / "records"
        path = tmp_path / path.name
        path.write_text(text.replace(RECORDS, f"{records.as_posix()}/"), "utf-8")
    results = pipeline.simulate(pipeline.load_site(path))
    verdicts, misses = json.loads(results.attrs["verdicts"]), []
    for footing, wanted in expected.items():
        verdict = verdicts[footing]
        for name, right in wanted.items():
            if name == "status":
                if verdict["status"] not in right:
                    misses.append(f"{footing}: {verdict['status']}, for {' or '.join(right)}: {verdict['unproven']}")
            elif not right[0] <= (found := float(FIGURES[name](results.sel(footing=footing), verdict))) <= right[1]:
                misses.append(f"{footing}: {name} {found:.4g}, for {right[0]} to {right[1]}")
    assert not misses
