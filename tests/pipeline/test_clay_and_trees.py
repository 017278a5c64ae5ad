"""Trees, paving, cracks and the water table, from the site file to the verdict."""

import numpy as np
import pytest
from support import PAD, assessed, de_bilt, write_site

from pipeline import InputError, judge, load_site, simulate
from pipeline._envelope.scenarios import cases
from pipeline._model.clay import nhbc
from pipeline._model.column import column
from pipeline._model.project import Project
from pipeline._model.soils import soils
from pipeline._run.report.page import run_report
from pipeline._run.report.verdict import Account
from pipeline._store.summary import summarise

CLAY = {"bottom": 8, "liquid_limit": 70, "plasticity_index": 45, "fines": 90, "conductivity": "1e-9 m/s"}
CLAY |= {"unit_weight": 19, "undrained_strength": 120, "modulus": "24 MPa"}
SAND = {"bottom": 2, "texture": "sand", "unit_weight": 19, "friction_angle": 34, "modulus": "40 MPa"}
WALL = {"name": "wall", "x": 0, "y": 0, "shape": "strip", "width": 0.6, "depth": 1, "pressure": 55}
GRASS = {"surface": "grass", "wetting_ratio": 2}


def site(folder, days=30, weather=None, **sections):
    usual = {"latitude": 52, "soil": [CLAY], "groundwater": {"depth": 8}, "hydrology": GRASS, "footings": [WALL]}
    weather = de_bilt(days) if weather is None else weather
    return load_site(write_site(folder, weather, **usual | {"capacity": {"profile": False}} | sections))


def oak(x, y=0):
    return {"species": "English oak", "x": x, "y": y}


def roots(project):
    """The deepest under each footing."""
    return [max(project.grounds[name].root_depth for name in each.grounds) for each in project.footings]


def test_roots_fall_off_with_distance_and_equal_covers_are_one_ground(tmp_path):
    walls = [WALL | {"name": str(x), "x": x} for x in (5, -5.05, 15, 24, 26)]
    project = Project.of(site(tmp_path, trees=[oak(0), {"species": "hazel", "x": 5, "y": 3}], footings=walls))
    near, other_side, middle, edge, far = roots(project)
    assert near == other_side > middle > edge > far == 0.5
    assert len(project.grounds) == 4 and all("site" in each.grounds for each in project.footings)


@pytest.mark.parametrize(
    ("tree", "depth"),
    [
        (oak(6, 8), 2.5),
        ({"species": "LAWSON’S CYPRESS", "x": 5.4, "y": 0}, 2.2),
        (oak(5) | {"height": "10 m"}, 2.5),
        ({"species": "Ginkgo", "water_demand": "low", "height": 12, "x": 3, "y": 0}, 1.4),
        ({"water_demand": "high", "conifer": True, "height": 10, "x": 7, "y": 0}, 1.0),
    ],
)
def test_nhbcs_depth_by_species_or_by_demand(tmp_path, tree, depth):
    project = Project.of(site(tmp_path, trees=tree))
    assert nhbc(project, project.footings[0]) == pytest.approx(depth)


def test_a_raft_is_as_near_as_its_nearest_edge(tmp_path):
    raft = WALL | {"shape": "rectangle", "width": 4, "length": 20}
    rafts = [raft, raft | {"name": "turned", "x": 30, "direction": 90}]
    project = Project.of(site(tmp_path, trees=[oak(15)], footings=rafts))
    assert [each.trees[0].distance * 20 for each in project.footings] == pytest.approx([13, 5])


@pytest.mark.parametrize(
    ("sections", "place", "words"),
    [
        ({"trees": [{"species": "oak", "x": 0, "y": 0}]}, "trees.0.species", "`English oak` or `Holm oak`"),
        ({"trees": [{"species": "sycamor", "x": 0, "y": 0}]}, "trees.0.species", "`Sycamore`"),
        ({"trees": [{"water_demand": "high", "x": 0, "y": 0}]}, "trees.0.height", "mature `height`"),
        ({"trees": [oak(5)], "footings": [PAD]}, "footings.0.x", "distance from the trees"),
        ({"soil": [CLAY | {"passing_425": 0.9}]}, "soil.0.passing_425", "90 %"),
        ({"hydrology": {"mode": "steady", "drain_distance": 20}}, "hydrology.drain_distance", "transient"),
    ],
)
def test_a_mistake_is_named_with_its_cure(tmp_path, sections, place, words):
    with pytest.raises(InputError) as caught:
        site(tmp_path, **sections)
    assert place in str(caught.value) and words in str(caught.value)


def test_trees_leave_a_sand_alone_and_shrink_a_lean_clay(tmp_path):
    assert len(Project.of(site(tmp_path, soil=[SAND | {"bottom": 8}], trees=[oak(3)])).grounds) == 1
    lean = Project.of(site(tmp_path, soil=[CLAY | {"plasticity_index": 18, "passing_425": 80}], trees=[oak(3)]))
    assert [soils(each)[0].shrink_swell_index for each in lean.grounds.values()] == [None, pytest.approx(0.02)]


@pytest.mark.parametrize(("inside", "covers"), [(0, ["sealed", "grass"]), (2, ["sealed", "grass"]), (3, ["sealed"])])
def test_paving_shelters_only_what_is_well_inside_it(tmp_path, inside, covers):
    walls = [WALL | {"edge_distance": inside}]
    project = Project.of(site(tmp_path, hydrology={"surface": "sealed"}, footings=walls))
    assert [project.grounds[name].hydrology.surface.cover for name in project.footings[0].grounds] == covers


def test_the_index_is_estimated_from_the_whole_soils_plasticity_unless_it_is_given(tmp_path):
    layers = [CLAY | {"bottom": 2, "passing_425": "80 %"}, CLAY | {"shrink_swell_index": 0}]
    found = soils(Project.of(site(tmp_path, soil=layers)).own)
    assert [(each.shrink_swell_index, each.index_is_estimated) for each in found] == [
        (pytest.approx(0.036), True),
        (0, False),
    ]


def test_roots_reach_under_paving(tmp_path):
    walls = [WALL | {"edge_distance": 5}]
    assert roots(Project.of(site(tmp_path, hydrology={"surface": "sealed"}, footings=walls, trees=[oak(8)])))[0] > 2


@pytest.mark.parametrize(
    ("keys", "cracks"),
    [
        ({}, 2.5),
        ({"plasticity_index": 19}, 0),
        ({"plasticity_index": 19, "shrink_swell_index": "3 %"}, 2.5),
        ({"crack_depth": 0}, 0),
        ({"crack_depth": 4}, 4),
    ],
)
def test_which_clays_are_cracked(tmp_path, keys, cracks):
    assert column(Project.of(site(tmp_path, soil=[CLAY | keys])).own).layers[0].crack_depth == cracks


def swing(folder, **sections):
    return np.ptp(simulate(site(folder, 1100, **sections))["shrink_swell"].values)


@pytest.mark.slow
def test_movement_hardly_follows_the_conductivity_the_columns_depth_or_a_split(tmp_path):
    by_conductivity = [swing(tmp_path, soil=[CLAY | {"conductivity": f"{k} m/s"}]) for k in (1e-10, 1e-9, 1e-8, 2e-7)]
    assert max(by_conductivity) < 2 * min(by_conductivity)
    short, long = (swing(tmp_path, soil=[CLAY | {"bottom": z}], groundwater="free_drainage") for z in (5, 20))
    assert short == pytest.approx(long, rel=0.1)
    split = [CLAY | {"bottom": 1.7, "modulus": "25 MPa"}, CLAY | {"bottom": 3}, CLAY | {"modulus": "26 MPa"}]
    assert swing(tmp_path, soil=split) == pytest.approx(by_conductivity[1], rel=0.02)


@pytest.mark.slow
def test_an_oak_still_dries_a_clay_under_sand(tmp_path):
    covered = swing(tmp_path, trees=[oak(5)], soil=[SAND | {"bottom": 0.8}, CLAY])
    assert covered > 0.5 * swing(tmp_path, trees=[oak(5)]) > 10


@pytest.mark.slow
@pytest.mark.parametrize("clay", [CLAY, CLAY | {"plasticity_index": 15, "liquid_limit": 33}], ids=["plastic", "lean"])
def test_a_high_water_table_does_not_water_a_tree(tmp_path, clay):
    """NHBC's depth, of 3 m or 2.15 m here, does not follow the water table."""
    sections = {"soil": [clay | {"conductivity": "1e-7 m/s"}], "trees": [oak(5)]}
    high, low = (swing(tmp_path, groundwater={"depth": depth}, **sections) for depth in (1, 8))
    assert low > 4 and high == pytest.approx(low, rel=0.1)


def test_a_winter_water_table_near_the_surface_does_not_keep_a_clay_from_drying(tmp_path):
    """AS 2870's form gives 4.5%·1.2·1.3²/3.6 = 25 mm below 0.5 m in this climate."""
    assert swing(tmp_path, groundwater={"depth": 0.3}, footings=[WALL | {"depth": 0.5}]) > 25 / 3


def test_no_scenario_waters_a_tree_at_any_size_of_footing(tmp_path):
    wet = [{"name": "high", "groundwater": {"depth": 0.5}}, {"name": "risen", "water_table_rise": 7}]
    moved = Project.of(site(tmp_path, 400, trees=[oak(15)]))
    for case in cases(site(tmp_path, 400, trees=[oak(5)], scenarios=wet)):
        own, rooted, unstated = (*case.grounds.values(), [*moved.grounds.values()][-1])
        assert case.inputs_for(own).water_table is not None
        assert case.inputs_for(rooted).water_table is None and case.inputs_for(unstated).water_table is None


@pytest.mark.slow
def test_a_thin_cover_does_not_shelter_a_clay_from_the_grass(tmp_path):
    covered = [
        swing(tmp_path, soil=[SAND | {"bottom": 0.3}, CLAY], hydrology=GRASS | {"surface": cover})
        for cover in ("grass", "bare")
    ]
    assert covered == pytest.approx([swing(tmp_path)] * 2, rel=0.35)
    assert len(Project.of(site(tmp_path, soil=[SAND, CLAY])).grounds) == 1
    passing = site(tmp_path, soil=[SAND | {"bottom": 0.3}, CLAY], design={"load_duration": "2 day"})
    assert len(Project.of(passing).grounds) == 1


def test_neither_a_lens_of_sand_nor_a_tight_lean_crust_seals_a_clay(tmp_path):
    lens = Project.of(site(tmp_path, soil=[CLAY | {"bottom": 0.7}, SAND | {"bottom": 0.8}, CLAY]))
    assert roots(lens) == [1.0]
    for bottom, cracks in ((1.2, 2.5), (3, 0)):
        crust = CLAY | {"bottom": bottom, "plasticity_index": 15}
        assert Project.of(site(tmp_path, soil=[crust, CLAY])).own.crack_depths == [cracks, 2.5]


@pytest.mark.parametrize(("index", "withheld"), [("4 %", True), ("1 %", False)])
def test_a_hydrostatic_profile_cannot_pass_a_shallow_wall_on_a_reactive_clay(tmp_path, index, withheld):
    """AS 2870's form gives 12 mm for each per cent."""
    sections = {"soil": [CLAY | {"shrink_swell_index": index}], "footings": [WALL | {"depth": 0.15}]}
    verdict = judge(site(tmp_path, hydrology={"mode": "hydrostatic"}, groundwater={"depth": 3}, **sections))
    assert codes(verdict) == ["swelling_needs_weather"] * withheld


def codes(verdict):
    return [reason.code for reason in verdict.footings["wall"].reasons]


@pytest.mark.parametrize(
    "shelter",
    [{"hydrology": {"surface": "sealed"}, "soil": [CLAY]}, {"soil": [SAND | {"bottom": 1.2}, CLAY]}],
    ids=["paved", "covered"],
)
def test_a_sheltered_clay_needs_its_suction_measured_in_a_dry_climate(tmp_path, shelter):
    def reasons(rain, **sections):
        weather = de_bilt(400)
        weather["precipitation_mm"] *= rain
        walls = [WALL | {"depth": 1.2, "edge_distance": 5}]
        return judge(site(tmp_path, weather=weather, footings=walls, **shelter | sections)).footings["wall"].reasons

    # Hs = 4 m: 4.5%·1.2·(2.8²/8 + ∫(1 − z/5)(1 − z/4) dz from 3 to 4) = 54 mm·(0.98 + 0.0417).
    (reason,) = (each for each in reasons(0.1) if each.code == "sheltered_clay")
    assert reason.quantities[0].value == pytest.approx(55.2, abs=0.1)
    sampled = [*shelter["soil"][:-1], CLAY | {"tested_suction": 40}]
    for found in (reasons(1.0), reasons(0.1, soil=sampled), reasons(0.1, groundwater={"depth": 1.5})):
        assert "sheltered_clay" not in [each.code for each in found]


@pytest.mark.parametrize(
    ("clay", "hydrology", "depth", "by_hand"),
    [({"plasticity_index": 18}, GRASS, 0.4, 35.9), ({}, {"mode": "hydrostatic"}, 1.2, 55.2)],
    ids=["lean", "hydrostatic"],
)
def test_shrinking_that_the_run_leaves_out_is_judged_by_the_climate(tmp_path, clay, hydrology, depth, by_hand):
    """Hs = 4 m gives I·1.2·((4 − D)²/8 + 0.0417), for I = 1.8% and 4.5%."""

    def found(rain, **layer):
        weather = de_bilt(400)
        weather["precipitation_mm"] *= rain
        sections = {"soil": [CLAY | clay | layer], "hydrology": hydrology, "footings": [WALL | {"depth": depth}]}
        reasons = judge(site(tmp_path, weather=weather, **sections)).footings["wall"].reasons
        return [each.quantities[0].value for each in reasons if each.code == "swelling_left_out"]

    assert found(0.1) == [pytest.approx(by_hand, abs=0.1)]
    assert found(1.0) == found(0.1, shrink_swell_index="1 %") == []


@pytest.mark.parametrize(("days", "depth", "withheld"), [(60, 1.5, True), (400, 0.75, True), (400, 2, False)])
def test_a_short_record_cannot_pass_a_wall_that_a_drought_would_fail(tmp_path, days, depth, withheld):
    """NHBC founds this clay at 1 m."""
    verdict = judge(site(tmp_path, days, footings=[WALL | {"depth": depth}]))
    assert codes(verdict) == ["swelling_on_short_record"] * withheld


def test_without_the_weather_a_wall_above_nhbcs_depth_is_unproven(tmp_path):
    still = {"hydrology": {"mode": "hydrostatic"}, "trees": [oak(10)]}
    assert codes(judge(site(tmp_path, **still))) == ["swelling_needs_weather"]
    assert codes(judge(site(tmp_path, **still, footings=[WALL | {"depth": 2.6, "pressure": 85}]))) == []


@pytest.mark.slow
def test_the_summary_and_the_report_set_the_codes_beside_us(tmp_path):
    done = assessed(site(tmp_path, 800, trees=[oak(10)], units="us"))
    summary = summarise(done)
    figures, page = summary["footings"][0], run_report(Account(done, summary))
    # A wet climate has Hs = 1.5 m: 4.5%·1.2·0.75 m·(15/16 + 1.75/16).
    assert (figures["nhbc_depth_m"], figures["as2870_class"]) == (pytest.approx(2.5), "H1")
    assert figures["as2870_movement_mm"] == pytest.approx(42.4, abs=0.1)
    assert "NHBC would found it at 8.2" in page and "second hand" in page and "roots to 7.9" in page
    assert "It could exceed its limit in" in page and "Its closest check" not in page


def highest_water(folder, **sections):
    head = simulate(site(folder, 730, **sections))["pressure_head"].sel(depth=2.0, method="nearest")
    return float(2 - head.max())


def test_a_stated_water_table_is_held_and_a_guessed_one_is_not(tmp_path):
    water = {"groundwater": {"depth": 1.5}}
    assert highest_water(tmp_path, soil=[SAND, CLAY], **water) == pytest.approx(1.5, abs=0.02)
    assert highest_water(tmp_path, soil=[SAND | {"guessed": "groundwater"}, CLAY], **water) < 0.1


def test_a_failure_that_perched_water_decides_names_the_drain(tmp_path):
    def verdict(pressure, **more):
        wall = WALL | {"depth": 0.6, "pressure": pressure}
        found = judge(site(tmp_path, 400, soil=[SAND, CLAY], footings=[wall], hydrology=GRASS | more))
        cures = [doubt.cure for doubt in found.doubts if doubt.code == "perched_water"]
        return bool(found.footings["wall"].failing), any("hydrology.drain_distance" in cure for cure in cures)

    assert verdict(120) == (True, True)
    assert verdict(120, drain_distance=10) == (False, False)
    assert verdict(400) == (True, False)
