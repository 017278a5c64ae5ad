"""The verdict on a light pad on the first natural stratum of every real hole that reaches one.

UNDERFOOT_GROUND=folder/of/files python -m benchmarks.ground.every_hole [part of a file's name ...]
"""

import os
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import yaml

from pipeline import judge, load_site
from pipeline._ground.draft import draft, is_usable
from pipeline._ground.estimate.description import nature
from pipeline._ground.formats import read_ground
from pipeline._ground.job import example_weather, site_from_holes
from pipeline._ground.log import Hole
from pipeline._ground.site_file import Setting

WEATHER = Path(__file__).parents[2] / "data" / "de-bilt.csv"
DAYS = 3653  # the last ten years, with the drought of 2018
WIDTH = 1.5  # m
NET_PRESSURE = 50.0  # kPa
SOFT_CU, SOFT_N, SOFT_QC = 40.0, 5.0, 700.0  # kPa, blows and kPa, under which a test shows soft ground


def ground_class(hole: Hole, depth: float) -> str:
    """What the log itself shows in the two widths below the base, whatever was estimated from it."""
    bottom = depth + 2 * WIDTH
    kinds = [
        nature(each.description, made=each.made) for each in hole.strata if each.base > depth and each.top < bottom
    ]
    signs = [test.n is not None and test.n < SOFT_N for test in hole.spt if depth <= test.depth + 0.3 < bottom]
    signs += [cu < SOFT_CU for kind in ("triaxial", "vane") for at, cu in hole.tests[kind] if depth <= at < bottom]
    if hole.cone and (rows := (hole.cone.depth >= depth) & (hole.cone.depth < bottom)).any():
        signs.append(np.quantile(hole.cone.qc[rows], 0.1) < SOFT_QC)
    if any(signs) or any(kind.soil == "peat" or "soft" in kind.state or kind.state == "very loose" for kind in kinds):
        return "soft"
    return "sound" if signs and hole.depth >= bottom else "not tested to depth"


def verdicts(file: Path, weather: Path) -> Iterator[tuple[str, str, str, list[str]]]:
    """Each hole's name, its class of ground, the pad's status, and the failing check or the cures."""
    found, record, path = read_ground(file), example_weather(weather), weather.with_name("site.yaml")
    for hole in filter(is_usable, found.holes.values()):
        ground = draft(found, hole)
        if (depth := ground.natural_depth) is None:
            yield hole.id, "no natural ground", "", []
            continue
        setting = Setting(file.name, weather.name)
        site = yaml.safe_load(site_from_holes(found, [hole], setting, record, is_own=True, named=False))
        dug = sum(
            each.values["unit_weight"].number * max(min(each.band.bottom, depth) - each.band.top, 0)
            for each in ground.layers
        )
        pad = {"name": "F1", "shape": "square", "width": WIDTH, "depth": depth, "pressure": round(NET_PRESSURE + dug)}
        del site["uncertainty"]
        path.write_text(yaml.safe_dump(site | {"footings": [pad]}), encoding="utf-8")
        verdict = judge(load_site(path)).footings["F1"]
        why = (
            [verdict.failing[0].name] if verdict.failing else [reason.cure.split(",")[0] for reason in verdict.reasons]
        )
        if why == ["bearing"] and verdict.failing[0].worst_value * pad["pressure"] - dug >= 3 * NET_PRESSURE:
            why = ["bearing, though its net factor of safety is over 3"]
        yield hole.id, ground_class(hole, depth), verdict.status, why


def main() -> None:
    if not (folder := os.environ.get("UNDERFOOT_GROUND")):
        print("Set UNDERFOOT_GROUND to a folder of AGS, GEF and BRO-XML files.")
        return
    statuses, causes = Counter(), Counter()
    with tempfile.TemporaryDirectory() as scratch:
        weather, lines = Path(scratch, "weather.csv"), WEATHER.read_text(encoding="utf-8").splitlines()
        weather.write_text("\n".join(lines[:1] + lines[-DAYS:]), encoding="utf-8")
        for file in sorted(Path(folder).iterdir()):
            if file.suffix in (".ags", ".gef", ".xml") and any(part in file.name for part in sys.argv[1:] or [""]):
                for name, kind, status, why in verdicts(file, weather):
                    print(file.name, name, kind, status, "; ".join(why), sep=" | ", flush=True)
                    statuses[kind, status] += 1
                    causes.update((status, each) for each in why)
    for counts in (statuses, causes):
        print()
        for keys, count in sorted(counts.items()):
            print(*keys, count, sep=" | ")


if __name__ == "__main__":
    main()
