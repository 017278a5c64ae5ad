"""Signed load cases, and the checks that come with them, against hand calculations."""

from itertools import product
from math import pi, radians, tan

import numpy as np
import pytest
from ground import WATER, soil

import capacity
from capacity._loads.cases import factors
from capacity._loads.combinations import Combinations
from capacity.internal import (
    APPROACHES,
    PSI,
    Action,
    Behaviour,
    Criteria,
    LoadCase,
    Partial,
    Record,
    checks_of,
    explain,
)

DEPTH = np.linspace(0, 30, 61)
SAND = soil(plasticity_index=0, cohesion=0, undrained_strength=None, friction_angle=34, modulus=40e3, bottom=30)
CLAY = soil(cohesion=0, undrained_strength=120, friction_angle=None, modulus=24e3, bottom=30)
DA1 = ("DA1-1", "DA1-2")


def case(name, kind, **keys):
    return LoadCase(name, kind, *PSI[kind], **keys)


G, Q, S = case("G", "permanent"), case("Q", "imposed"), case("S", "snow")
WX, WY, GUST = case("Wx", "wind"), case("Wy", "wind"), case("W", "wind", reverses=True)


def pad(*loads, **keys):
    """Unless it is changed, it weighs 2²·(0.5·24 + 0.5·19) = 86 kN with its backfill."""
    return capacity.Footing(**{"shape": "square", "width": 2, "depth": 1, "thickness": 0.5} | keys, loads=loads)


def behaviour(footing, layer=SAND, table=25.0, **options):
    options = capacity.Options(factors="eurocode7", max_suction=0.0, profile=False, **options)
    return Behaviour(Record.of([layer], DEPTH, DEPTH - table, options), footing)


def checks(*given, **keys):
    return {check.label: check for check in checks_of(behaviour(*given, **keys), Criteria())}


def test_the_combinations_are_those_of_equation_6_10():
    # Each row has Q, S and the two winds, over 1.5: one leads, and the others take ψ0 or are absent.
    rows = {(0, 0, 0, 0)}
    rows |= {(1, s, *w) for s in (0, 0.5) for w in ((0, 0), (0.6, 0), (0, 0.6))}
    rows |= {(q, 1, *w) for q in (0, 0.7) for w in ((0, 0), (0.6, 0), (0, 0.6))}
    rows |= {(q, s, *w) for q in (0, 0.7) for s in (0, 0.5) for w in ((1, 0), (0, 1))}
    expected = sorted((g, *(1.5 * each for each in row)) for g, row in product((1.0, 1.35), rows))
    assert np.array(sorted(factors((G, Q, S, WX, WY), APPROACHES["DA1-1"]).tolist())) == pytest.approx(
        np.array(expected)
    )


def test_the_heaviest_combination_is_named():
    loads = Action(G, 400), Action(Q, 200), Action(S, 100), Action(WX, 80), Action(WY, 60)
    found = checks(pad(*loads), approaches=DA1)
    assert found["design_bearing DA1-1"].worst_value == pytest.approx((1.35 * 486 + 1.5 * (200 + 50 + 48)) / 4)
    assert found["design_bearing DA1-1"].cause.combination == "1.35·(weight + G) + 1.5·Q + 0.75·S + 0.9·Wx"
    assert found["settlement"].cause.combination == "weight + G + Q + 0.5·S"
    assert all(check.cause.combination for check in found.values())


def test_wind_settles_nothing_and_only_lasting_loads_consolidate():
    clay = soil(undrained_strength=30, friction_angle=None, compressibility=3e-4, bottom=30)
    loaded = behaviour(pad(Action(G, 100), Action(Q, 100), Action(WX, 500)), clay)
    assert (loaded.footing.pressure, loaded.footing.lasting_pressure) == pytest.approx((286 / 4, 216 / 4))
    whole, lasting = (behaviour(pad(pressure=load / 4), clay).movement for load in (286, 216))
    assert loaded.movement.elastic == pytest.approx(whole.elastic)
    assert loaded.movement.consolidation == pytest.approx(lasting.consolidation, rel=0.1)
    assert loaded.movement.consolidation < 0.8 * whole.consolidation


def test_its_weight_follows_its_width_and_its_depth():
    footing = behaviour(pad(Action(G, 400))).footing
    assert footing.resized(3).permanent_load == pytest.approx(400 + 9 * 21.5)
    assert behaviour(pad(Action(G, 400), depth=2)).footing.permanent_load == pytest.approx(400 + 4 * (12 + 1.5 * 19))
    assert footing.concrete == 2


@pytest.mark.parametrize(
    ("table", "approaches", "used"),
    [
        (25, DA1, 1.5 * 60 / (0.9 * 96)),
        (0, DA1, 1.5 * 60 / (0.9 * (96 - 4 * WATER))),
        (25, (), 1.5 * 60 / 96),
        (25, (Partial("LRFD", 1.25, 0.9, 1.75),), 1.75 * 60 / (0.9 * 96)),
    ],
    ids=["dry", "under water", "by a factor of safety", "by a harsher approach"],
)
def test_pull_out_is_held_by_the_buoyant_weight_alone(table, approaches, used):
    found = checks(pad(Action(G, 10), Action(Q, 300), Action(GUST, 60)), table=table, approaches=approaches)
    assert found["pull_out"].greatest == pytest.approx(used)


def test_a_permanent_pull_is_factored_apart_from_what_holds():
    found = checks(pad(Action(G, 10), Action(case("Stay", "permanent"), -50)), approaches=DA1)
    assert found["pull_out"].greatest == pytest.approx(1.1 * 50 / (0.9 * 96))
    assert found["pull_out"].cause.combination == "1.1·Stay against 0.9·(weight + G)"


def test_a_braced_bay_slides_and_tips_when_the_wind_lifts_it():
    found = checks(pad(Action(G, 200), Action(Q, 100), Action(GUST, 110, 40, moment=10)), approaches=DA1)
    vertical, moment = 286 - 1.5 * 110, 1.5 * (10 + 40 * 0.5)
    assert found["sliding DA1-1"].greatest == pytest.approx(60 / (vertical * tan(radians(34))))
    assert found["sliding DA1-1"].cause.combination == "weight + G − 1.5·W"
    assert found["eccentricity"].worst_value == pytest.approx(moment / vertical)
    assert found["overturning"].greatest == pytest.approx((moment + 1.5 * 110) / (0.9 * 286))
    assert "tilt" not in found


@pytest.mark.parametrize("friction_angle", [None, 35])
def test_undrained_sliding_is_held_to_four_tenths_of_the_weight(friction_angle):
    clay = soil(cohesion=0, undrained_strength=120, friction_angle=friction_angle, bottom=30)
    found = checks(pad(Action(G, 114), Action(WX, horizontal=66)), clay, approaches=("DA2",))
    assert found["sliding DA2"].greatest == pytest.approx(1.5 * 66 / (0.4 * 200))


@pytest.mark.parametrize(
    "footing",
    [
        pad(pressure=55, eccentricity_width=0.7),
        pad(pressure=55, permanent_moment=154),
        pad(pressure=55, permanent_moment_length=-154),
        pad(pressure=55, permanent_moment=0.6 * 154, permanent_moment_length=0.8 * 154),
        pad(Action(G, 134, 100, moment=104)),
        pad(Action(G, 134, moment=87), eccentricity_width=0.5),
    ],
)
def test_a_resultant_past_a_third_fails_however_it_is_entered(footing):
    assert checks(footing)["eccentricity"].greatest == pytest.approx(0.7 / (2 / 3))


@pytest.mark.parametrize(
    ("shape", "factor"), [("square", 4.44 / 2**3), ("circle", 6 / 2**3), ("strip", 16 / pi / 2**2)]
)
def test_tilt_is_that_of_a_rigid_base_under_the_lasting_moment(shape, factor):
    loads = Action(G, 500, moment=100), Action(Q, moment=100), Action(WX, moment=100)
    sand = soil(plasticity_index=0, undrained_strength=None, modulus=10e3, poisson=0.3, bottom=30)
    found = checks(pad(*loads, shape=shape), sand)["tilt"]
    assert found.worst_value == pytest.approx(factor * 130 * (1 - 0.3**2) / 10e3, rel=0.005)
    assert found.cause.combination == "weight + G + 0.3·Q"


@pytest.mark.parametrize("layer", [SAND, CLAY, soil(cohesion=8, friction_angle=22, undrained_strength=60, bottom=30)])
def test_no_combination_that_is_dropped_would_have_governed(layer):
    random, partial = np.random.default_rng(1), APPROACHES["DA1-1"]
    for _ in range(3):
        varying = (Action(each, *random.uniform(-1, 1, 5) * (120, 30, 30, 50, 50)) for each in (Q, S, GUST, WY))
        loaded = behaviour(pad(Action(G, 400, 10, 0, -30, 20), *varying), layer, approaches=("DA1-1",))
        every = Combinations.of(loaded.footing, partial)
        solved = (loaded.foundations[0].under(every[at], partial) for at in range(len(every.factors)))
        worst = max(each.case.pressure / each.resistance.governing[0] for each in solved)
        kept = loaded.worst_loading(partial, 0)
        assert kept.load.pressure / kept.resistance[0] == pytest.approx(worst)
        assert len(loaded.loadings[partial]) < len(every.factors) / 10


def test_the_hand_check_shows_the_loads_and_every_check():
    loaded = behaviour(pad(Action(G, 200, moment=20), Action(GUST, 110, 40)), approaches=DA1)
    tables, found = explain(loaded).others, {check.label: check for check in checks_of(loaded, Criteria())}
    assert {row.label: row.value for row in tables["its loads"]}["weight: Vertical"] == pytest.approx(86)
    assert found["design_bearing DA1-2"].cause.combination in [
        row.formula for row in tables["the combinations that may govern bearing"]
    ]
    titles = {"pull-out": "pull_out", "sliding for DA1-1": "sliding DA1-1", "overturning": "overturning"}
    for title, label in (titles | {"eccentricity": "eccentricity"}).items():
        assert tables[title][-1].value == pytest.approx(found[label].greatest)
    assert tables["tilt"][-1].value == pytest.approx(1000 * found["tilt"].worst_value)


def test_a_footing_that_is_always_lifted_fails_in_pull_out_alone():
    found = checks(pad(Action(G, -300)), table=0.5)
    assert [label for label, check in found.items() if not check.passes] == ["pull_out"]
    assert found["bearing"].cause.combination == "weight"
