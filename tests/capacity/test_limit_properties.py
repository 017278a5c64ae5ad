"""What must hold of the profile capacity on any ground: no jumps, and no trace of how the work was arranged."""

from dataclasses import replace

import numpy as np
import pytest
from ground import pad, soil

import capacity
from capacity._bearing.limit.collapse import Strengths, collapse_load
from capacity._ground.profile import Profile

pytestmark = pytest.mark.slow

SEEDS = pytest.mark.parametrize("seed", [1, 3])
DEPTH = np.linspace(0, 8, 65)


def case(seed, rows=4):
    """Two layers, a footing and some fronts."""
    chance = np.random.default_rng(seed)

    def clay():
        return soil(friction_angle=None, undrained_strength=chance.uniform(15, 90))

    def sand(low, high):
        return soil(undrained_strength=None, friction_angle=chance.uniform(low, high), cohesion=chance.uniform(0, 3))

    upper, lower = [(clay(), clay()), (sand(29, 40), clay()), (sand(29, 33), sand(29, 33))][seed % 3]
    shape = {"shape": "rectangle", "length": 6.0} if seed > 2 else {}
    wet, dry, front = (chance.uniform(*each, (rows, 1)) for each in ((-0.5, 2), (0, 20), (0.3, 2.5)))
    head = -wet - (dry - wet) * (1 + np.tanh((DEPTH - front) / 0.3)) / 2
    return [replace(upper, bottom=1.2), lower], pad(depth=0.4, **shape), Profile(DEPTH, head)


def load(layers, footing, profile):
    return collapse_load(Strengths(layers, profile, capacity.Options()), footing).capacity


def assert_continuous(function, low, high):
    """Follow the greatest change down to a tiny interval: a slope's change vanishes there, and a jump's does not."""
    for count in (40, 6, 6, 6, 6, 6):
        places = np.linspace(low, high, count)
        change = np.abs(np.diff(np.log([function(each) for each in places]), axis=0)).max(axis=1)
        low, high = places[change.argmax() :][:2]
    assert change.max() < 0.001


@SEEDS
def test_no_jump_as_the_width_changes(seed):
    layers, footing, profile = case(seed)
    assert_continuous(lambda width: load(layers, replace(footing, width=width), profile), 0.3, 4)


@SEEDS
def test_a_layer_may_be_split_in_two(seed):
    (upper, lower), footing, profile = case(seed)
    whole = load([upper, lower], footing, profile)
    assert (
        load([replace(upper, bottom=0.7), upper, replace(lower, bottom=1.5), lower], footing, profile) == whole
    ).all()
    nearly = replace(upper, bottom=0.7, unit_weight=upper.unit_weight + 1e-6)
    assert load([nearly, upper, lower], footing, profile) == pytest.approx(whole, rel=0.002)
