"""What must hold of the profile capacity on any ground: no jumps, and no trace of how the work was arranged."""

from dataclasses import replace

import numpy as np
import pytest
from ground import pad, soil

import capacity
from capacity._bearing.limit import solve
from capacity._bearing.limit.collapse import collapse_load
from capacity._bearing.limit.strengths import Strengths
from capacity._ground.profile import Profile
from capacity.internal import Behaviour, Record, find_mechanisms, reporting

pytestmark = pytest.mark.slow

SEEDS = pytest.mark.parametrize("seed", [1])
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


def sand(bottom, phi):
    return soil(undrained_strength=None, friction_angle=phi, cohesion=0.0, bottom=bottom)


def clay(bottom, cu):
    return soil(friction_angle=None, undrained_strength=cu, bottom=bottom)


def record(layers, profile):
    return Record.of(layers, profile.depth, profile.head, capacity.Options())


def loads(ground, footing):
    return Behaviour(ground, footing).capacities(lambda each: each.collapse.capacity)


def solves():
    return solve._solve.cache_info().misses + solve._probe.cache_info().misses


FOUR = [sand(0.7, 33), clay(1.1, 40), sand(1.6, 36), clay(8, 25)]
WET = Profile.submerged(50.0)


def test_no_jump_as_the_width_changes():
    """Follow the greatest change down to a tiny interval: a slope's change vanishes there, and a jump's does not."""
    ground, low, high = record(FOUR, WET), 0.7, 2.0
    for count in (40, 6, 6, 6, 6, 6):
        widths = np.linspace(low, high, count)
        change = np.abs(np.diff([np.log(loads(ground, pad(width=width, depth=0.2))[0]) for width in widths]))
        low, high = widths[change.argmax() :][:2]
    assert change.max() < 1e-4


def test_no_jump_as_the_base_goes_down_through_an_interface():
    above, on, below = (load(FOUR, pad(depth=1.1 + step), WET) for step in (-1e-5, 0, 1e-5))
    assert above == pytest.approx(on, rel=0.01) and below == pytest.approx(on, rel=0.01)


def test_no_jump_as_a_seam_grows_from_nothing():
    whole, film = (load([sand(0.3, 36), *seam, sand(8, 36)], pad(depth=0.0), WET) for seam in ([], [clay(0.30001, 8)]))
    assert film == pytest.approx(whole, rel=0.01)


@pytest.mark.parametrize("thickness", [2.1, 2.2, 2.3])
def test_a_clay_below_never_makes_sand_stronger(thickness):
    """At about this thickness the footing stops punching through, and a rough grid favours the wrong mechanism."""
    dry, footing = Profile(DEPTH, np.full((1, len(DEPTH)), -1e-5)), pad(shape="strip", depth=0.0)
    assert load([sand(thickness, 34), clay(8, 15)], footing, dry) < 1.015 * load([sand(8, 34)], footing, dry)


def test_each_day_of_a_record_has_about_the_load_of_its_own_solve():
    layers, footing, profile = case(1, rows=60)
    found = load(layers, footing, profile)
    for row, within in ((found.argmin(), 0.02), (found.argmax(), 0.04), (0, 0.04), (1, 0.04)):
        assert found[row] == pytest.approx(load(layers, footing, Profile(DEPTH, profile.head[[row]]))[0], rel=within)


def test_a_footing_does_not_depend_on_the_others_or_on_what_is_remembered():
    layers, footing, profile = case(1)
    alone, ground, told = loads(record(layers, profile), footing), record(layers, profile), []
    solve._solve.cache_clear()
    with reporting(lambda *count: told.append(count)):
        find_mechanisms([Behaviour(ground, replace(footing, width=width)) for width in (1.3, 1.0)], saturated=False)
    assert told == [(done, 3) for done in range(4)]
    assert (loads(ground, footing) == alone).all()


def test_saved_mechanisms_spare_the_solves_and_damaged_ones_change_nothing():
    layers, footing, profile = case(1)
    ground = record(layers, profile)
    first, saved = loads(ground, footing), ground.mechanisms.saved()
    assert (loads(ground.starting_from(saved[:-9]), footing) == first).all()
    solve._solve.cache_clear(), solve._probe.cache_clear()
    for again in (ground.starting_from(saved, "none"), ground.starting_from(ground, "none")):
        assert (loads(again, footing) == first).all()
    assert not solves()


def test_a_draw_of_friction_starts_from_the_stated_soil_and_other_soil_does_not():
    stated, footing = record([sand(8, 32)], WET), pad(shape="strip", depth=0.0)
    loads(stated, footing)
    before, weight = solves(), (19 - 9.81) / 2
    drawn = loads(record([sand(8, 30)], WET).starting_from(stated, "none"), footing)
    assert solves() == before and drawn == pytest.approx(14.75 * weight, rel=0.03)  # Martin's Nγ
    assert loads(record([clay(8, 40)], WET).starting_from(stated, "none"), footing) == pytest.approx(205.7, rel=0.01)


@SEEDS
def test_a_layer_may_be_split_in_two(seed):
    (upper, lower), footing, profile = case(seed)
    whole = load([upper, lower], footing, profile)
    assert (
        load([replace(upper, bottom=0.7), upper, replace(lower, bottom=1.5), lower], footing, profile) == whole
    ).all()
    nearly = replace(upper, bottom=0.7, unit_weight=upper.unit_weight + 1e-6)
    assert load([nearly, upper, lower], footing, profile) == pytest.approx(whole, rel=0.002)


def test_a_draw_with_less_friction_may_fail_in_another_way():
    """The stated sand is punched through. With 3° less it fails by itself, at Martin's Nγ."""
    dry, footing = Profile(DEPTH, np.full((1, len(DEPTH)), -1e-5)), pad(shape="strip", depth=0.0)
    stated, drawn = (record([sand(1.6, phi), clay(8, 15)], dry) for phi in (33, 30))
    assert loads(drawn.starting_from(stated, "none"), footing) == pytest.approx(14.75 * 19 / 2, rel=0.03)
