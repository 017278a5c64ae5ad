"""No verdict turns on how the same ground is described: on where a layer is split, or on where the column ends."""

from dataclasses import replace

import numpy as np
import pytest
from ground import pad, soil
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

import capacity
from capacity.internal import Behaviour, Criteria, Placed, Record, judge

DEPTH = np.linspace(0, 60, 241)
COARSE = {"undrained_strength": None, "plasticity_index": 0, "cohesion": 0, "residual_suction": 10}
FINE = {"friction_angle": None, "plasticity_index": 18}
KINDS = {
    "dense sand": COARSE | {"friction_angle": 35, "modulus": 60e3},
    "loose sand": COARSE | {"modulus": 8e3, "tested_suction": 20},
    "till": FINE | {"undrained_strength": 120, "modulus": 45e3, "tested_suction": 40, "origin": "natural"},
    "fill": FINE | {"undrained_strength": 70, "modulus": 18e3, "tested_suction": 100},
    "firm clay": FINE | {"undrained_strength": 60, "modulus": 12e3, "compressibility": 1.5e-4},
    "soft clay": FINE | {"compression_index": 0.3, "void_ratio": 1.2, "modulus": 5e3, "unit_weight": 17},
    "untested soft clay": FINE | {"modulus": 5e3, "unit_weight": 17},
    "peat": FINE | {"plasticity_index": 0, "undrained_strength": 15, "modulus": 2e3, "unit_weight": 11},
    "loess": {"plasticity_index": 6, "undrained_strength": 100, "modulus": 20e3, "unit_weight": 16.5},
}


@st.composite
def sites(draw):
    """Up to four layers, a footing, a water table and the load's duration."""
    names = draw(st.lists(st.sampled_from(list(KINDS)), min_size=1, max_size=4))
    bottoms = np.cumsum([draw(st.floats(0.3, 5)) for _ in names])
    bottoms[-1] = max(bottoms[-1], 14)
    layers = [soil(bottom=bottom, **KINDS[name]) for name, bottom in zip(names, bottoms, strict=True)]
    shape = draw(st.sampled_from(["square", "strip"]))
    size = {"width": draw(st.floats(0.5, 2)), "depth": draw(st.floats(0.3, 1.5)), "pressure": draw(st.floats(30, 150))}
    return layers, pad(shape=shape, **size), draw(st.floats(0, 10)), draw(st.sampled_from([None, 2.0]))


def judged(layers, footing, water, duration, profile=False):
    options = capacity.Options(profile=profile, load_duration=duration)
    record = Record.of(layers, DEPTH, [DEPTH - water, DEPTH - water / 2], options)
    behaviour = Behaviour(record, footing)
    verdict = judge([Placed("F1", {"site": behaviour})], Criteria())["F1"]
    # With the whole profile turned off, any second layer is a reason in itself.
    reasons = {reason.code for reason in verdict.reasons} - {"layer_unseen"}
    return {check.name: check.greatest for check in verdict.checks}, reasons, behaviour.movement.total[-1]


def assert_alike(one, other, rel):
    assert other[0] == pytest.approx(one[0], rel=rel) and other[2] == pytest.approx(one[2], rel=rel, abs=1e-6)
    if not any(abs(used - 1) < 2 * rel for used in one[0].values()):
        assert other[1] == one[1]


def split(layers, depths):
    """At each depth, with a change too small to matter, so that the parts are not joined again."""
    ends = sorted({*depths, *(layer.bottom for layer in layers)})
    parts = [replace(next(layer for layer in layers if layer.bottom >= end), bottom=end) for end in ends]
    return [replace(part, unit_weight=part.unit_weight - 1e-6 * place) for place, part in enumerate(parts)]


@settings(max_examples=60, deadline=None, derandomize=True)
@given(sites(), st.lists(st.floats(0.1, 13), min_size=1, max_size=6))
def test_a_split_layer(site, depths):
    layers, *rest = site
    parts = split(layers, depths)
    assume(np.diff([0, *(part.bottom for part in parts)]).min() > 0.001)
    assert_alike(judged(layers, *rest), judged(parts, *rest), 0.01)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(sites(), st.floats(1, 40))
@example(([soil(bottom=2, **KINDS["till"]), soil(bottom=14, **KINDS["soft clay"])], pad(shape="strip"), 1, None), 40)
def test_where_the_column_ends(site, further):
    layers, *rest = site
    deeper = [*layers[:-1], replace(layers[-1], bottom=layers[-1].bottom + further)]
    assert_alike(judged(layers, *rest), judged(deeper, *rest), 0.01)


def test_both_at_once_through_the_whole_profile():
    layers = [soil(bottom=1.6, **KINDS["till"]), soil(bottom=8, **KINDS["firm clay"])]
    other = split([layers[0], replace(layers[1], bottom=30)], [0.9, 2.2, 4])
    assert_alike(*(judged(each, pad(width=1.5), 3, None, profile=True) for each in (layers, other)), 0.02)
