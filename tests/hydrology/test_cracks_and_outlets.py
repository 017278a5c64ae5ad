"""Cracked clay, the sideways drain and the held water table, against closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from columns import constant, heads_at, imbalance, monsoon, real_weather, solve

import hydrology as h
from hydrology.internal import plastic_soil

DAY = 86_400
SAND, CLAY = h.TEXTURES["sand"], plastic_soil(45, 90, 70).retention


def sand_on_clay(conductivity=SAND.conductivity, clay=1e-12, **more):
    return h.Column([h.Layer(3, SAND.retention, conductivity), h.Layer(10, CLAY, clay * DAY)], **more)


def clay(conductivity=1e-9, cracks=2.5, bottom=8, **surface):
    return h.Column([h.Layer(bottom, CLAY, conductivity * DAY, cracks)], h.Surface(**surface))


def level(solution):
    """The depth of the water in a standpipe to the bottom of the sand, by row."""
    return 3 - solution.pressure_head[:, np.searchsorted(solution.depth, 3)]


@pytest.mark.parametrize(("rain", "distance"), [(0.002, 20), (0.005, 50), (0.01, 10)])
def test_perched_water_stands_as_deep_as_dupuit_says(rain, distance):
    found = solve(sand_on_clay(drain_distance=distance), constant(1500, rain, water_table=10))
    assert 3 - level(found)[-1] == pytest.approx(distance * np.sqrt(rain / SAND.conductivity), rel=0.01)
    assert found.drainage[-1] == pytest.approx(rain, rel=1e-3)
    assert imbalance(found) < 1e-4


def test_a_mound_drains_to_the_water_table_and_no_lower():
    """Dupuit, with the outlet at the table: H² = H₀² + R·L²/K."""
    found = solve(sand_on_clay(drain_distance=50), constant(1500, 0.005, water_table=2))
    assert 3 - level(found)[-1] == pytest.approx(np.sqrt(1 + 0.005 * 50**2 / SAND.conductivity), rel=0.01)
    assert level(solve(sand_on_clay(drain_distance=5), constant(100, water_table=2))) == pytest.approx(2, abs=1e-4)


@pytest.mark.parametrize("table", [1.5, 2.97, 3.0])
@pytest.mark.parametrize(("sand", "tight"), [(1e-4, 1e-9), (2e-6, 1e-7)])
def test_a_held_table_is_as_if_the_column_ended_there(table, sand, tight):
    weather = real_weather(730, table)
    held = solve(sand_on_clay(sand * DAY, tight, water_table="highest"), weather)
    short = solve(h.Column([h.Layer(table, SAND.retention, sand * DAY)]), weather)
    assert level(held).min() > table - 0.03
    assert heads_at(held, [0.5, 1.0]) == pytest.approx(heads_at(short, [0.5, 1.0]), abs=0.01)
    assert imbalance(held) < 1e-3


def test_without_the_hold_sand_on_clay_fills():
    assert level(solve(sand_on_clay(), real_weather(1460, 2.5))).min() < 0.1


def test_a_highest_level_supplies_nothing_and_a_measured_one_is_followed_up():
    rising = constant(200, water_table=np.linspace(2.5, 1, 200))
    highest, measured = (solve(sand_on_clay(water_table=kind), rising) for kind in ("highest", "measured"))
    assert level(highest)[-1] == pytest.approx(2.5, abs=0.02)
    assert level(measured) == pytest.approx(rising.water_table, abs=0.02)
    assert imbalance(measured) < 1e-3


@pytest.mark.parametrize("bottom", [5, 8, 30])
def test_the_mound_in_uniform_ground_does_not_follow_the_depth_of_the_base(bottom):
    """By Darcy, the head at the table is 2 m·R/K where the water leaves 2 m beneath it, or within a node of that."""
    column = h.Column([h.Layer(bottom, CLAY, 0.02)], water_table="highest")
    assert heads_at(solve(column, constant(500, 0.004, water_table=3)), 3) == pytest.approx(0.42, abs=0.025)


def test_flooded_cracked_clay_passes_what_its_resistances_in_series_allow():
    """∫dz/K over a geometric fall from 1e-6 to 1e-9 m/s in 2.5 m, and 0.5 m of intact clay, under 3 m of head."""
    resistance = 2.5 * (1e9 - 1e6) / np.log(1000) + 0.5 * 1e9
    found = solve(clay(bottom=3), constant(400, 0.05, water_table=3))
    assert found.drainage[-1] == pytest.approx(3 / resistance * DAY, rel=0.01)


@pytest.mark.parametrize("conductivity", [2e-7, 5e-6])
def test_cracks_never_lower_a_saturated_conductivity(conductivity):
    cracked, intact = (solve(clay(conductivity, depth, 3), constant(60, 1.0, water_table=3)) for depth in (2.5, 0))
    assert intact.drainage[-1] == pytest.approx(conductivity * DAY, rel=1e-3)
    assert 1 - 1e-6 < cracked.drainage[-1] / intact.drainage[-1] < 1.2


def test_there_are_no_cracks_under_water_or_in_a_clay_that_lies_below_them():
    drowned = solve(clay(), constant(30, 0.01, water_table=0))
    assert abs(drowned.drainage).max() < 1e-8
    buried = sand_on_clay(clay=1e-7)
    cracked = replace(buried, layers=[buried.layers[0], replace(buried.layers[1], crack_depth=2.5)])
    weather = real_weather(200, 10.0)
    assert np.array_equal(solve(cracked, weather).pressure_head, solve(buried, weather).pressure_head)


def test_open_cracks_hold_a_storm_and_closed_ones_do_not():
    burst = h.Forcing(1 / 96, np.array([0.1 * 96]), 0.0)
    dry, wet = (solve(clay(), burst, suction).ponding[0] for suction in (900, 0.1))
    assert dry == pytest.approx(0.02 * 900 / (900 + 100), rel=0.01)
    assert wet < 0.0002


@pytest.mark.parametrize("hourly", [False, True])
def test_cracks_and_outlets_conserve_water_and_resume_exactly(hourly):
    layers = [h.Layer(1, CLAY, 1e-3, 2.5), h.Layer(3, SAND.retention, 1.0), h.Layer(8, CLAY, 1e-4, 2.5)]
    column = h.Column(layers, h.Surface(h.GRASS), drain_distance=30, water_table="measured")
    weather = monsoon(1, 60, hourly)
    weather = replace(weather, water_table=2 + 1.5 * np.sin(np.arange(len(weather)) * weather.step / 5))
    whole, half = solve(column, weather, 300), len(weather) // 2
    rest = h.solve_transient(column, weather[half:], solve(column, weather[:half], 300).state)
    assert np.array_equal(rest.pressure_head, whole.pressure_head[half:])
    assert rest.infiltration == pytest.approx(whole.infiltration[half:], abs=1e-12)
    net = whole.infiltration - whole.evaporation - whole.transpiration - whole.drainage
    assert whole.storage - whole.initial_storage == pytest.approx(net.cumsum(), abs=1e-4)
