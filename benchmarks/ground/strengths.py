"""Estimated strengths and stiffnesses beside the triaxials and oedometers of the same holes.

UNDERFOOT_GROUND=folder/of/ags/files python -m benchmarks.ground.strengths
"""

import os
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from pipeline._ground.draft import draft
from pipeline._ground.estimate.evidence import ELSEWHERE
from pipeline._ground.estimate.values import Layer
from pipeline._ground.formats import read_ground
from pipeline._ground.log import Hole, Investigation, Result
from pipeline._messages.errors import InputError

LOAD = 100.0  # kPa


def layer_at(found: Investigation, hole: Hole, depth: float) -> Layer | None:
    try:
        layers = draft(found, hole).layers
    except InputError:
        return None
    return next((each for each in layers if each.band.top <= depth < each.band.bottom), None)


def with_triaxials(hole: Hole, kept: list[Result]) -> Hole:
    return replace(hole, tests=hole.tests | {"triaxial": kept})


def without_triaxials(found: Investigation) -> Investigation:
    return replace(found, holes={name: with_triaxials(hole, []) for name, hole in found.holes.items()})


def ratios(found: Investigation, hole: Hole) -> Iterator[tuple[str, float]]:
    """Each estimate over a test that it has not seen, and the site's own value over the tests that it has."""
    triaxials, bare = hole.tests["triaxial"], without_triaxials(found)
    for test in triaxials:
        others = [each for each in triaxials if each is not test]
        for case, kept in (("none", []), ("nowhere", []), ("others", others), ("all", triaxials)):
            layer = layer_at(bare if case == "nowhere" else found, with_triaxials(hole, kept), test.depth)
            if layer and (value := layer.values.get("undrained_strength")):
                if case == "none":
                    yield "cu, with this hole's triaxials hidden", value.number / test.value
                elif case == "nowhere":
                    source = "SPTs" if "SPT" in value.source else "description" if value.guessed else "vanes"
                    yield f"cu from the {source}, with every triaxial hidden", value.number / test.value
                    yield "cu by any rule, with every triaxial hidden", value.number / test.value
                elif case == "all":
                    yield "cu as written, with every triaxial", value.number / test.value
                elif "triaxial" in value.source and ELSEWHERE not in value.source:
                    yield "cu from the layer's other triaxials", value.number / test.value
    untested = replace(found, holes={name: replace(each, oedometers=[]) for name, each in found.holes.items()})
    for oedometer in hole.oedometers:
        layer = layer_at(untested, replace(hole, oedometers=[]), oedometer.depth)
        if layer and layer.band.nature.fine and "compressibility" not in layer.values:
            reached = 10 * oedometer.depth + LOAD / 2
            mv = min(oedometer.steps, key=lambda step: max(step[0] - reached, reached - step[1]))[2]
            # With no oedometer, the settlement takes 1/mv as 100·cu.
            yield "a clay's stiffness, with no oedometer", 100 * layer.values["undrained_strength"].number * mv / 1000


def main() -> None:
    if not (folder := os.environ.get("UNDERFOOT_GROUND")):
        print("Set UNDERFOOT_GROUND to a folder of AGS files.")
        return
    rows, holes = defaultdict(list), defaultdict(set)
    for path in sorted(Path(folder).glob("*.ags")):
        found = read_ground(path)
        for hole in found.holes.values():
            for name, ratio in ratios(found, hole):
                rows[name].append(ratio)
                holes[name].add((path, hole.id))
    print("| estimate | tests | holes | median of estimate/test | too high | by over half | worst |")
    for name, values in sorted(rows.items()):
        each = np.array(values)
        shares = f"{np.mean(each > 1):.0%} | {np.mean(each > 1.5):.0%}"
        print(f"| {name} | {len(each)} | {len(holes[name])} | {np.median(each):.2f} | {shares} | {each.max():.1f} |")


if __name__ == "__main__":
    main()
