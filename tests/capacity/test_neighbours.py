"""Footings that stand together, against Boussinesq's closed forms."""

from dataclasses import replace
from math import atan, pi, sin

import numpy as np
import pytest
from ground import pad, soil

import capacity
from capacity._movement.beside import adjacent, facing
from capacity.internal import PSI, Action, Behaviour, Criteria, LoadCase, Place, Placed, Record, judge, together

DEPTH = np.linspace(0, 40, 41)
SAND = {"plasticity_index": 0, "undrained_strength": None, "friction_angle": 36, "modulus": 30e3, "bottom": 40}


def standing(*footings, layers=None):
    """From pairs of a footing and its place. They are named A, B and so on."""
    options = capacity.Options(max_suction=0.0, profile=False)
    record = Record.of(layers or [soil(**SAND)], DEPTH, DEPTH - 39, options)
    return together(
        [
            Placed(name, {"site": Behaviour(record, footing)}, place and Place(*place))
            for name, (footing, place) in zip("ABCDEF", footings, strict=False)
        ]
    )


def added(footings, depth):
    """What the others add under the first."""
    return float(footings[0].softest.stress.beside(np.array([depth]))[0])


def surface(**keys):
    return pad(depth=0, **keys)


def test_a_far_pad_is_a_point_load():
    footings = standing((surface(), (0, 0)), (surface(width=2), (9, 12)))
    assert added(footings, 20) == pytest.approx(3 * 400 * 20**3 / (2 * pi * 25**5), rel=0.005)


@pytest.mark.parametrize(("place", "direction"), [((1, 2), 0), ((2, 1), 90), ((-(0.5**0.5), 4.5**0.5), 45)])
def test_under_the_corner_of_a_rectangle_it_is_fadums_value(place, direction):
    rectangle = surface(shape="rectangle", width=2, length=4)
    footings = standing((surface(width=0.1), (0, 0)), (rectangle, (*place, direction)))
    assert added(footings, 2) == pytest.approx(100 * 0.1999, rel=0.005)  # for m = 1 and n = 2


def test_a_strip_loads_the_one_beside_it_and_not_the_one_that_continues_it():
    wall = surface(shape="strip")
    near, far = atan(2.5 / 4), atan(3.5 / 4)
    plane = 100 / pi * (far - near + (sin(2 * far) - sin(2 * near)) / 2)
    assert added(standing((wall, (0, 0)), (wall, (3, 0))), 4) == pytest.approx(plane, rel=0.005)
    assert added(standing((wall, (0, 0)), (wall, (0, 3))), 4) == 0


def test_a_deeper_base_adds_only_its_net_pressure_and_only_below_itself():
    footings = standing((surface(), (0, 0)), (pad(depth=3, pressure=157), (10, 0)))
    assert added(footings, 2.5) == 0
    assert added(footings, 13) == pytest.approx(3 * (157 - 3 * 19) * 10**3 / (2 * pi * 200**2.5), rel=0.005)


def test_only_a_neighbours_lasting_load_consolidates():
    loads = Action(LoadCase("G"), 100), Action(LoadCase("Q", "imposed", *PSI["imposed"]), 100)
    first = standing((surface(), (0, 0)), (surface(thickness=0, loads=loads), (4, 0)))[0].softest
    depth = np.array([5.0])
    assert first.lasting_stress.beside(depth) == pytest.approx(130 / 200 * first.stress.beside(depth))


def test_neighbours_settle_a_footing_and_leave_its_capacity():
    clay = soil(undrained_strength=45, friction_angle=None, modulus=12e3, compressibility=3e-4, bottom=40)
    layers, footing = [soil(**SAND | {"bottom": 4}), clay], pad(width=2, pressure=170)
    among, _, nowhere = (
        e.softest for e in standing((footing, (0, 0)), (footing, (4, 0)), (footing, None), layers=layers)
    )
    assert among.movement.total > 1.2 * nowhere.movement.total and among.governing == nowhere.governing


@pytest.mark.parametrize(
    ("place", "overlap"), [((1.9, 1.9), True), ((2, 0), False), ((2.3, 0, 45), True), ((1.9, 1.9, 45), False)]
)
def test_pads_that_share_ground_are_unproven(place, overlap):
    verdict = judge(standing((pad(width=2), (0, 0)), (pad(width=2), place)), Criteria())["A"]
    assert [reason.code for reason in verdict.reasons] == (["bases_overlap"] if overlap else [])


def test_on_a_grid_the_neighbours_are_along_the_beams():
    places = [Place(7.5 * across, 6.0 * along) for along in range(2) for across in range(3)]
    assert adjacent(places) == [(0, 1), (0, 3), (1, 2), (1, 4), (2, 5), (3, 4), (4, 5)]


def test_distortion_is_over_the_distance_and_columns_far_apart_are_not_compared():
    footings = standing(*((pad(width=2, pressure=p), (x, 0)) for p, x in ((50, 0), (250, 4), (300, 34))))
    a, b, c = (float(each.softest.movement.total[0]) for each in footings)
    verdicts = judge(footings, Criteria(differential=0.02))
    first, last = ({check.name: check for check in verdicts[name].checks} for name in "AC")
    assert first["angular_distortion"].greatest == pytest.approx(500 * (b - a) / 4)
    assert (first["angular_distortion"].cause.other, verdicts["A"].status) == ("B", "fail")
    assert last["angular_distortion"].worst_value == pytest.approx((c - b) / 30)
    assert last["differential_settlement"].worst_value == pytest.approx(1000 * (c - b))


def test_a_pads_distortion_is_straight_across_to_a_wall_wherever_the_wall_is_placed():
    wall, light, heavy = pad(shape="strip", pressure=40), pad(width=2, pressure=100), pad(width=2, pressure=280)
    footings = standing((wall, (0, 0)), (light, (4, 0)), (heavy, (4, 12)))
    under_wall, _, under_pad = (float(each.softest.movement.total[0]) for each in footings)
    (check,) = judge(footings, Criteria())["C"].failing
    assert (check.cause.other, check.worst_value) == ("A", pytest.approx((under_pad - under_wall) / 4))


def test_a_wall_faces_no_pad_that_is_on_its_line_or_behind_another_footing():
    walls = [Place(0, 0, 90), Place(-20, -3, 90)]
    pads = [Place(10, 4), Place(10, 8), Place(15, 0), Place(200, 4)]
    found = facing(walls + pads, [pad(shape="strip")] * 2 + [pad()] * 4)
    assert found == pytest.approx({(0, 2): 4, (1, 4): 3})


def test_a_footing_with_no_place_is_compared_with_all():
    footings = standing((pad(pressure=50), (0, 0)), (pad(pressure=300), (30, 0)), (pad(pressure=40), None))
    verdicts = judge(footings, Criteria(differential=0.02))
    _, most, least = (float(each.softest.movement.total[0]) for each in footings)
    found = {check.name: check.worst_value for check in verdicts["C"].checks}
    assert (
        found["differential_settlement"] == pytest.approx(1000 * (most - least)) and "angular_distortion" not in found
    )


def test_a_footing_with_no_modulus_excuses_no_others_from_their_distortion():
    pair = standing((pad(width=2, pressure=50), (0, 0)), (pad(width=2, pressure=250), (4, 0)))
    (unknown,) = standing((pad(), (50, 0)), layers=[soil(**SAND | {"modulus": None})])
    verdicts = judge([*pair, replace(unknown, name="C")], Criteria(differential=0.005))
    assert {check.name for check in verdicts["A"].failing} == {"angular_distortion", "differential_settlement"}
    assert verdicts["C"].status == "unproven"
