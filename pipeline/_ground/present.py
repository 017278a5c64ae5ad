"""What `underfoot ground` shows: the list of holes, one hole's log, and the same as JSON."""

import textwrap
from collections.abc import Iterator
from typing import Any

import numpy as np

from pipeline._ground.estimate.description import nature
from pipeline._ground.log import TESTS, Hole, Investigation, Stratum

_PATTERNS = {"clay": "====", "silt": "-.-.", "sand": "::::", "gravel": "oOoO", "peat": "vvvv", "soil": "????"}
_ORIGINS = {"made ground": "XXXX", "topsoil": "////", "rock": "####", "void": "    "}
_LABELS = {"plasticity_index": "Ip", "triaxial": "cu", "friction_angle": "φ′", "unit_weight": "weight", "d60": "D60"}
_LABELS |= {"passing_425": "under 425 µm"}
_BAR = 40  # characters
_CONE_STEP = 0.5  # m


def as_json(found: Investigation, *chosen: Hole | None) -> dict[str, Any]:
    """Some holes, or all of them."""
    holes = [hole for hole in chosen if hole] or found.holes.values()
    return {"format": found.format, "holes": list(map(_hole, holes)), "notes": found.notes(*chosen)}


def _hole(hole: Hole) -> dict[str, Any]:
    cone = hole.cone
    return {
        "id": hole.id,
        "strata": [{"top_m": each.top, "base_m": each.base, "description": _told(hole, each)} for each in hole.strata],
        "spt": [{"depth_m": depth, "n": int(n) if n is not None and n % 1 == 0 else n} for depth, n, _ in hole.spt],
        "plasticity": [{"depth_m": depth, "index": index} for depth, index in hole.tests["plasticity_index"] if index],
        "water_strikes_m": hole.strikes,
        "cone": cone
        and {"readings": len(cone.qc), "depth_m": float(cone.depth[-1]), "mean_qc_mpa": float(cone.qc.mean()) / 1000},
    }


def _told(hole: Hole, stratum: Stratum) -> str:
    """A stratum's description, with the soft beds that remarks tell of in it."""
    text = stratum.description
    for seam in hole.seams:
        if stratum.top <= seam.top < stratum.base and seam.description not in text:
            text = f"{text.rstrip('.')}. {seam.description}"[:1000]
    return text


def listing(found: Investigation) -> Iterator[str]:
    """A line for each hole, with how many of each test it has."""
    width = max(4, *(len(name) for name in found.holes))
    heads = ("Depth (m)", "Strata", "SPTs", "Limits", "Triaxials", "Oedometers", "Cone", "Water (m)")
    yield "  ".join(["Hole".ljust(width), *heads])
    for hole in found.holes.values():
        water = hole.strikes + hole.levels
        counts = (hole.strata, hole.spt, hole.tests["plasticity_index"], hole.tests["triaxial"], hole.oedometers)
        cells = [f"{hole.depth:.2f}" if hole.depth else "-", *(str(len(each) or "-") for each in counts)]
        cells += [str(len(hole.cone.qc)) if hole.cone else "-", f"{min(water):.2f}" if water else "-"]
        yield "  ".join(
            [hole.id.ljust(width), *(cell.rjust(len(head)) for cell, head in zip(cells, heads, strict=True))]
        )


def log(hole: Hole) -> Iterator[str]:
    """The hole drawn in text: its strata as a column, with each test beside it at its depth."""
    tests = sorted(_tests(hole), key=lambda each: each[0])
    pattern, base = "    ", 0.0
    for top, bottom, description, made, _ in [*hole.strata, Stratum(np.inf, np.inf, "")]:
        while tests and tests[0][0] < top:
            depth, text = tests.pop(0)
            yield f"{depth:7.2f} |{pattern if depth < base else '    '}|   {text}"
        if base and base < top:
            yield f"{base:7.2f} +----+"
        if top < np.inf:
            kind, base = nature(description, made=made), bottom
            pattern = _ORIGINS.get(kind.origin, _PATTERNS[kind.soil])
            yield f"{top:7.2f} +----+ {kind.name.upper()}, to {bottom:g} m"
            for line in textwrap.wrap(description, 84, max_lines=3, placeholder=" ..."):
                yield f"{'':7} |{pattern}| {line}"


def _tests(hole: Hole) -> Iterator[tuple[float, str]]:
    for depth, n, _ in hole.spt:
        yield depth, "SPT refusal" if n is None else f"SPT {n:<3g} {'*' * round(min(n, 60) / 60 * _BAR)}".rstrip()
    samples: dict[float, list[str]] = {}
    for kind, results in hole.tests.items():
        for depth, value in results:
            text = f"{_LABELS.get(kind, kind.replace('_', ' '))} {value:.3g} {TESTS[kind][2]}".replace(" °", "°")
            samples.setdefault(depth, []).append("not plastic" if (kind, value) == ("plasticity_index", 0) else text)
    for test in hole.oedometers:
        samples.setdefault(test.depth, []).append("oedometer")
    yield from ((depth, ", ".join(texts)) for depth, texts in samples.items())
    yield from ((seam.top, f"MAY BE SOFT: {seam.description[:70]}") for seam in hole.seams)
    yield from ((depth, "WATER struck") for depth in hole.strikes)
    if hole.levels:
        yield min(hole.levels), "WATER stood here at its highest"
    if cone := hole.cone:
        steps = np.floor(cone.depth / _CONE_STEP)
        means = {step: cone.qc[steps == step].mean() / 1000 for step in np.unique(steps).tolist()}
        for step, qc in means.items():
            yield step * _CONE_STEP, f"qc {qc:5.1f} MPa {'*' * round(qc / max(*means.values(), 1) * _BAR)}".rstrip()
