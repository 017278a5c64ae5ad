"""A clay of index 4% under grass: its swing beside AS 2870's form, what it does not depend on, and its cost."""

import time
from dataclasses import replace

import numpy as np

import hydrology
from benchmarks.clay.sites import movement, project, solved
from pipeline._model.column import column, forcing
from pipeline._model.ingest import ingest

BASES = (0.5, 1.0, 2.0)
REACHES = {"de-bilt": 1.8, "heathrow": 2.3, "tunis": 4.0}  # AS 2870's Hs, as we read its climates
TESTED = {"shrink_swell_index": 0.04, "bottom": 8}
VARIANTS = {
    "1e-9 m/s": ({}, {}),
    **{f"{k} m/s": ({"conductivity": f"{k} m/s"}, {}) for k in ("1e-10", "1e-8", "2e-7")},
    **{f"draining freely at {z} m": ({"bottom": z}, {"groundwater": "free_drainage"}) for z in (5, 20)},
}


def swings(weather, clay, sections):
    (record,) = solved(project(weather, TESTED | clay, **sections))
    return ", ".join(f"{np.ptp(movement(record, base)[0]):.0f}" for base in BASES)


def cost(weather, conductivity):
    """The CPU time of a cracked column over that of the same clay intact, each the best of five."""
    job = project(weather, TESTED | {"conductivity": f"{conductivity} m/s"})
    cracked, drive = column(job.own), forcing(job.own, ingest(job)["site"])
    best = []
    for each in (cracked, replace(cracked, layers=[replace(cracked.layers[0], crack_depth=0)])):
        start, times = hydrology.initial_state(each, drive), []
        for _ in range(5):
            began = time.process_time()
            hydrology.solve_transient(each, drive, start)
            times.append(time.process_time() - began)
        best.append(min(times))
    return best[0] / best[1]


def main():
    print(f"| mm below {BASES} m | " + " | ".join(REACHES) + " |\n" + "| --- " * 4 + "|")
    by_hand = (", ".join(f"{24 * max(hs - z, 0) ** 2 / hs:.0f}" for z in BASES) for hs in REACHES.values())
    print("| AS 2870's form | " + " | ".join(by_hand) + " |")
    for name, variant in VARIANTS.items():
        print(f"| {name} | " + " | ".join(swings(weather, *variant) for weather in REACHES) + " |")
    for k in ("1e-10", "1e-9", "1e-8", "2e-7"):
        print(f"| time over intact, at {k} m/s | " + " | ".join(f"{cost(each, k):.2f}" for each in REACHES) + " |")


if __name__ == "__main__":
    main()
