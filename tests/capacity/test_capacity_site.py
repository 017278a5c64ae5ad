"""From a site file to the footing variables and the hand check."""

import json
from math import exp, log, pi, radians, tan

import numpy as np
import pytest
from scipy.integrate import quad
from support import LOAM, PAD, assessed, de_bilt, underfoot, write_site

import pipeline
from capacity.internal import Profile
from pipeline._model.explain import hand_check
from pipeline._model.project import Project

pytestmark = pytest.mark.slow

GARDNER = LOAM | {
    "retention": {"model": "gardner", "theta_r": 0.08, "theta_s": 0.4, "alpha": "0.02 1/kPa"},
    "conductivity": "0.01 m/day",
    "air_entry": 5,
    "residual_suction": 200,
    "friction_angle": 30,
}
SAND = {"bottom": 6, "texture": "sand", "unit_weight": 18, "friction_angle": 30, "modulus": "20 MPa"}


def without(mapping, *keys):
    return {key: value for key, value in mapping.items() if key not in keys}


def load(folder, **sections):
    return pipeline.load_site(write_site(folder, de_bilt(40), **sections))


def through(site, suctions):
    """The footing variables and the flags by name, for a series of uniform suctions."""
    depth = np.linspace(0, site.soil[-1].bottom, 41)
    head = [np.full(41, -suction / 9.81) if suction else depth for suction in suctions]
    run = assessed(site, depth, head)
    return run.dataset, {doubt.code: doubt for doubt in run.verdict.doubts}


@pytest.mark.parametrize(
    ("hydrology", "ratio"), [({"mode": "hydrostatic"}, 0), ({"mode": "steady", "flux": "-3 mm/day"}, -0.3)]
)
def test_the_chain_against_a_hand_calculation(tmp_path, hydrology, ratio):
    def steady(depth):
        return -log((1 + ratio) * exp(-9.81 * 0.02 * (4 - depth)) - ratio) / 0.02

    suction = quad(steady, 0.5, 2)[0] / 1.5
    saturation, slope = 0.2 + 0.8 * exp(-0.02 * suction), tan(radians(30))
    nq = exp((1.5 * pi - pi / 6) * slope) / 0.5
    nc = (nq - 1) / slope
    cohesion = 5 + (5 + (suction - 5) * saturation**3.5) * slope
    mesa = cohesion * (nc + nq) + 9.5 * nq * (1 + slope) + 0.5 * 19 * 19.13 * 0.6
    mtsa = 5.14 * 1.2 * 25 * (1 + suction * saturation**2 / 9) + 9.5
    modulus = 8000 * (1 + suction * saturation**2 / (0.0266 * 144 + 0.1836 * 12 + 0.667))

    last = pipeline.simulate(load(tmp_path, soil=[GARDNER], hydrology=hydrology)).isel(time=-1).sel(footing="F1")
    assert float(last.average_suction) == pytest.approx(suction, rel=0.005)
    assert last.bearing_capacity.sel(capacity_method=["mesa", "mtsa"]).values == pytest.approx([mesa, mtsa], rel=0.005)
    assert last.factor_of_safety.values == pytest.approx([mesa / 100, mtsa / 100], rel=0.005)
    assert float(last.settlement) == pytest.approx(1000 * 100 * 0.91 * 0.88 / modulus, rel=0.005)
    assert float(last.saturated_settlement) == pytest.approx(1000 * 100 * 0.91 * 0.88 / 8000)


def test_running_maximum_differential_settlement_and_shares(tmp_path):
    footings = [PAD, PAD | {"name": "F2", "width": 2}]
    design = {"allowable_settlement": "15 mm", "allowable_differential_settlement": "6 mm"}
    layer = GARDNER | {"shrink_swell_index": "5 %"}
    swing = 50 * quad(lambda z: log((200 + 19 * z) / (100 + 19 * z), 10), 0.5, 4)[0]  # mm, from 100 kPa to none
    dataset, flags = through(load(tmp_path, soil=[layer], footings=footings, design=design), [100, 0, 100, 100])
    wet = 1000 * 100 * 0.91 * 0.88 / 8000
    assert dataset.peak_settlement[1:].values == pytest.approx(np.tile([wet, 2 * wet], (3, 1)))
    flooded = dataset.deep_settlement[1].values
    assert dataset.total_settlement[-1].values == pytest.approx(flooded + swing, abs=0.001)
    assert dataset.differential_settlement[-1] == pytest.approx(flooded[1] - flooded[0], abs=0.001)
    assert dataset.shrink_swell.sel(footing="F1").values == pytest.approx([0, -swing, 0, 0], abs=0.001)
    assert flags["settlement_exceeded"].share == 0.75
    assert flags["differential_settlement_exceeded"].share == flags["shrink_swell_exceeded"].share == 0.75
    assert all({"units", "long_name"} <= set(variable.attrs) for variable in dataset.values())


def test_each_footing_takes_the_methods_of_its_own_layer(tmp_path):
    clay = without(LOAM, "friction_angle", "cohesion") | {"undrained_strength": 8}
    footings = [PAD, PAD | {"name": "deep", "depth": 1.5}]
    dataset, flags = through(load(tmp_path, soil=[SAND | {"bottom": 1}, clay], footings=footings), [0])
    assert np.isnan(dataset.bearing_capacity[0]).values.tolist() == [[False, True], [True, False]]
    assert dataset.governing_layer[0].values.tolist() == [1, 1]
    assert dataset.governing_capacity[0, 1] == pytest.approx(27.5 + 6.05 * 8, rel=0.03)
    assert "layer 2" in flags["lower_layer_governs"].message and "layer 1" in flags["texture_curve"].message
    assert dataset.differential_settlement == np.inf


def test_loads_with_units_and_design_approaches(tmp_path):
    strip = without(PAD, "pressure") | {"shape": "strip", "permanent_load": "0.1 MN/m", "variable_load": 30}
    dataset, flags = through(
        load(tmp_path, footings=[strip], design={"approaches": "DA1"}, capacity={"profile": False}), [0]
    )
    assert dataset.pressure == pytest.approx(130)
    assert dataset.design_pressure.sel(design_approach=["DA1-1", "DA1-2"]).values[0] == pytest.approx([180, 139])
    assert dataset.utilisation.values[0, 0] == pytest.approx([180 / 138, 139 / (128.5 / 1.4 + 9.5)])
    assert {"design_resistance_exceeded", "design_with_other_factors"} <= set(flags)


@pytest.mark.parametrize(
    ("sections", "key", "word"),
    [
        ({"soil": [without(LOAM, "plasticity_index")]}, "soil.0.plasticity_index", "clean sand"),
        ({"soil": [without(LOAM, "undrained_strength")]}, "soil.0.undrained_strength", "capacity.methods"),
        ({"soil": [without(LOAM, "modulus")]}, "soil.0.modulus", "8 MPa"),
        ({"soil": [SAND | {"bottom": 2.4}, without(SAND, "friction_angle")]}, "soil.1.friction_angle", "F1"),
        ({"capacity": {"methods": ["oloo"]}}, "soil.0.suction_friction_angle", "oloo"),
        ({"capacity": {"methods": ["garakani"]}}, "soil.0.garakani_factor", "garakani"),
        ({"capacity": {"methods": ["bilinear"]}}, "soil.0.bilinear", "bilinear"),
        ({"capacity": {"methods": ["mesa", "mtas"]}}, "capacity.methods.1", "`mtsa`"),
        ({"capacity": {"factors": "eurocode"}}, "capacity.factors", "`eurocode7`"),
        ({"soil": [LOAM | {"modulus": 8}]}, "soil.0.modulus", "8 MPa"),
        ({"soil": [LOAM | {"unit_weight": 1.9}]}, "soil.0.unit_weight", "t/m3"),
        ({"soil": [LOAM | {"plasticity_index": 0.35}]}, "soil.0.plasticity_index", "per cent"),
        ({"soil": [LOAM | {"shrink_swell_index": 3}]}, "soil.0.shrink_swell_index", "3 %"),
        ({"soil": [LOAM | {"air_entry": 50, "residual_suction": 20}]}, "soil.0.residual_suction", "air-entry"),
        ({"soil": [LOAM | {"collapse_potential": 4}]}, "soil.0.collapse_potential", "4 %"),
        ({"soil": [LOAM | {"compressibility": 0.2}]}, "soil.0.compressibility", "m2/MN"),
        ({"soil": [LOAM | {"compression_index": 0.3}]}, "soil.0.void_ratio", "void ratio"),
        ({"soil": [LOAM | {"overconsolidation_ratio": 2}]}, "soil.0.overconsolidation_ratio", "compression_index"),
        ({"design": {"approaches": [{"name": "LRFD", "resistance": 0.45}]}}, "resistance", "2.22"),
        ({"design": {"approaches": ["DA4"]}}, "design.approaches", "DA"),
        ({"design": {"months": [13]}}, "design.months", "12"),
        ({"footings": [PAD | {"variable_moment": "5 kN"}]}, "footings.0.variable_moment", "200 kNm"),
        ({"design": {"allowable_settlement": 25}}, "design.allowable_settlement", "25 mm"),
        ({"footings": [PAD | {"width": 3}]}, "footings.0", "F1"),
        ({"footings": [PAD, PAD]}, "footings.1.name", "twice"),
        ({"footings": [PAD | {"shape": "rectangle"}]}, "footings.0.length", "longer side"),
        ({"footings": [PAD | {"shape": "rectangle", "length": 0.5}]}, "footings.0.length", "shorter side"),
        ({"footings": [PAD | {"length": 2}]}, "footings.0.length", "rectangle"),
        ({"footings": [PAD | {"variable_load": 20}]}, "footings.0.pressure", "two ways"),
        ({"footings": [without(PAD, "pressure")]}, "footings.0.pressure", "no load"),
        ({"footings": [PAD | {"eccentricity_width": -0.5}]}, "footings.0.eccentricity_width", "outside"),
        ({"footings": [PAD | {"horizontal_variable_load": "5 kN/m"}]}, "footings.0.horizontal_variable_load", "400 kN"),
    ],
)
def test_a_mistake_names_its_key_and_its_cure(tmp_path, sections, key, word):
    with pytest.raises(pipeline.InputError) as caught:
        load(tmp_path, **sections)
    assert key in str(caught.value) and word in str(caught.value)


def test_keys_that_no_method_needs_may_be_left_out(tmp_path):
    top = without(LOAM, "undrained_strength", "poisson") | {"bottom": 3}
    deep = without(LOAM, "friction_angle", "cohesion", "undrained_strength", "modulus")
    _, flags = through(load(tmp_path, soil=[top, deep], capacity={"methods": "mesa"}), [20])
    assert flags["effective_stress_on_plastic_soil"].share == 1


def test_a_clay_with_no_plasticity_is_flagged(tmp_path):
    _, flags = through(load(tmp_path, soil=[SAND | {"texture": "clay", "plasticity_index": 0}]), [20])
    assert "layer 1" in flags["plasticity_low_for_texture"].message


def test_a_checker_can_follow_the_rows(tmp_path):
    depth = np.linspace(0, 4, 9)
    site = load(tmp_path, soil=[GARDNER])
    check = hand_check(Project.of(site), lambda ground: Profile(depth, depth[None] - 1.2)).workings["F1"]["site"]
    v = {row.formula.split()[0].rstrip(","): float(row.figure) for row in check.methods[0].rows}
    assert v["c"] == pytest.approx(v["c′"] + v["ψ"] * tan(radians(v["φ′"])), rel=1e-3)
    terms = v["c"] * v["Nc"] * v["ξc"] + v["σ′v"] * v["Nq"] * v["ξq"] + v["γ"] * v["B"] * v["Nγ"] * v["ξγ"] / 2
    assert terms == pytest.approx(check.methods[0].capacity, rel=1e-3)
    v = {row.formula.split()[0].rstrip(","): float(row.figure) for row in check.settlement_rows}
    assert v["E"] == pytest.approx(v["E_sat"] * (1 + v["α"] * v["ψ"] * v["S"] ** v["β"]), rel=1e-3)
    assert 1000 * v["p"] * v["B"] * (1 - v["ν"] ** 2) * v["Iw"] / v["E"] == pytest.approx(
        1000 * check.assessment.settlement[0], rel=1e-3
    )


def test_the_command_labels_characteristic_and_design_values(tmp_path):
    footing = PAD | {"name": "[b]F1", "width": 2, "depth": 1}
    site = write_site(
        tmp_path, climate=None, groundwater=None, soil=[SAND], footings=[footing], capacity={"factors": "eurocode7"}
    )
    done = underfoot("capacity", site, "--suction", 100, "--saturation", 0)
    blocks = {block.splitlines()[0]: block for block in done.stdout.strip().split("\n\n")}
    assert "750.0" in blocks["[b]F1: MESA, characteristic values"]
    assert "376.2" in blocks["[b]F1: MESA, design values for DA1-2, where they differ"]
    assert "535.7" in blocks["[b]F1: MESA, design values for DA2, where they differ"]
    assert "a texture class's" in done.stdout and "model footings" in done.stdout


def test_the_commands_json_for_a_footing_that_fails(tmp_path):
    done = underfoot("capacity", write_site(tmp_path, footings=[PAD | {"pressure": 170}]), "--suction", 0, "--json")
    mesa, mtsa = json.loads(done.stdout)["results"]
    assert done.returncode == 0 and (mesa["method"], mesa["cohesion_kpa"], mtsa["cohesion_kpa"]) == ("mesa", 5, 25)
    assert mtsa["capacity_kpa"] == pytest.approx(163.7)
    assert mtsa["settlement_mm"] is None and mtsa["flags"] == ["bearing_failure"]
    assert mtsa["governing_layer"] == 0


def test_the_hand_check_gives_a_failure_no_unit(tmp_path):
    shown = underfoot("capacity", write_site(tmp_path, footings=[PAD | {"pressure": 170}]), "--suction", 0).stdout
    assert "Settlement fails none: the pressure reaches q_ult" in " ".join(shown.split())


@pytest.mark.parametrize("command", ["capacity", "curve"])
def test_a_factor_of_safety_just_under_three_is_never_shown_as_three(tmp_path, command):
    site = write_site(tmp_path, footings=[PAD | {"pressure": 163.7 / 2.9999}], capacity={"profile": False})
    shown = underfoot(command, site, "--suction", 0, cwd=tmp_path).stdout
    assert ("2.99 !" if command == "capacity" else "safety of 2.99") in shown


@pytest.mark.parametrize("options", [("--suction", -5), ("--suction", "nan"), ("--suction", 5, "--saturation", 60)])
def test_the_command_refuses_an_impossible_state(tmp_path, options):
    done = underfoot("capacity", write_site(tmp_path), *options)
    assert done.returncode == 2 and options[-2] in done.stderr and not done.stdout
