"""Set Underfoot's verdicts on thirty ordinary sites beside those of their hand calculations.

Each site's comments give the calculation, and its `#>` line the result. RECORDS names a folder with the weather that
is not shipped (brussels.csv, heathrow.csv, hyderabad.csv and tunis.csv). Without it, only the sites at De Bilt are run.
"""

import os
import sys
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np
import yaml

import pipeline
from benchmarks.validation.model_footings import table
from capacity.internal import steps
from pipeline._model.simulate import _assessed

SITES = Path(__file__).parent / "sites"
UNSHIPPED = "../../records/"
STATUSES = ("pass", "unproven", "fail")


def compared(path, folder):
    """The hand calculation's result, our verdict, and our steps from the conventional check. None without weather."""
    text = path.read_text("utf-8")
    by_hand = yaml.safe_load(next(line[3:] for line in text.splitlines() if line.startswith("#> ")))
    if UNSHIPPED in text:
        if "RECORDS" not in os.environ:
            return None
        path = folder / path.name
        path.write_text(text.replace(UNSHIPPED, f"{Path(os.environ['RECORDS']).resolve().as_posix()}/"), "utf-8")
    found = _assessed(pipeline.load_site(path))
    footing = found.footings["F1"]
    return by_hand, found.verdict.footings["F1"], steps(footing.weakest, footing.softest)


def row(name, by_hand, verdict, stepped):
    capacities = " → ".join(f"{step.capacity:.0f}" for step in stepped)
    settlements = " → ".join(f"{1000 * step.settlement:.1f}" for step in stepped)
    causes = ", ".join([*(check.name for check in verdict.failing), *(reason.code for reason in verdict.reasons)])
    hand = by_hand["capacity"], by_hand["settlement"], by_hand["status"]
    return name, hand[0], capacities, hand[1], settlements, hand[2], verdict.status, causes


def main(names):
    with tempfile.TemporaryDirectory() as folder:
        paths = [SITES / f"{name}.yaml" for name in names] or sorted(SITES.glob("*.yaml"))
        results = {path.stem: found for path in paths if (found := compared(path, Path(folder)))}
    heads = ["site", "kPa by hand", "our steps", "mm by hand", "our steps", "by hand", "ours", "why"]
    print(table(heads, [row(name, *found) for name, found in results.items()]), end="\n\n")
    tally = Counter((by_hand["status"], verdict.status) for by_hand, verdict, _ in results.values())
    print(table(["by hand", *STATUSES], [[hand, *(tally[hand, ours] for ours in STATUSES)] for hand in STATUSES[::2]]))
    for title, step in (("conventional", 1), ("governing", -1)):
        for key, scale in (("capacity", 1), ("settlement", 1000)):
            ratios = [scale * getattr(each[step], key) / by_hand[key] for by_hand, _, each in results.values()]
            least, median, most = np.percentile(ratios, [0, 50, 100])
            print(f"{title} {key} over that by hand: median {median:.2f}, from {least:.2f} to {most:.2f}")


if __name__ == "__main__":
    main(sys.argv[1:])
