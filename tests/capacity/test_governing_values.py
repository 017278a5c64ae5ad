"""The strength and the modulus that govern, against their limits by hand."""

import numpy as np
import pytest
from ground import WATER, effective_saturation, pad, soil, total_saturation, uniform

import capacity
from capacity._ground.governing import Element

STRESS = 15.0  # kPa
SAND = {"undrained_strength": None, "plasticity_index": 0}


def element(suction, **keys):
    return Element.at(soil(**keys), capacity.Options(), STRESS, np.array([float(suction)]))


def pull(suction, exponent=2):
    return suction * total_saturation(suction) ** exponent


@pytest.mark.parametrize("origin", [None, "fill", "natural"])
@pytest.mark.parametrize("keys", [{"undrained_strength": 120}, SAND])
def test_at_the_tested_suction_the_values_are_as_entered(origin, keys):
    found = element(40, tested_suction=40, origin=origin, **keys)
    assert found.modulus == pytest.approx([8000])
    assert keys is SAND or found.strength == pytest.approx([120])


@pytest.mark.parametrize("suction", [0, 10, 300])
def test_a_stiff_clay_changes_by_no_more_than_effective_stress_allows(suction):
    found = element(suction, undrained_strength=120, tested_suction=40)
    assert found.strength == pytest.approx([120 + 1.3 * (pull(suction) - pull(40))])


@pytest.mark.parametrize(("strength", "keys"), [(11, {}), (120, {"undrained_mu": 9, "origin": "natural"})])
def test_a_gentle_law_or_a_measured_one_stays_as_published(strength, keys):
    assert element(50, undrained_strength=strength, **keys).strength == pytest.approx([strength * (1 + pull(50) / 9)])


def test_natural_clay_softens_along_its_swelling_line():
    found = element(0, undrained_strength=55, tested_suction=110, origin="natural")
    assert found.strength == pytest.approx([55 * (STRESS / (STRESS + pull(110, 1))) ** 0.2])


def test_fill_loses_as_much_stiffness_as_strength_and_natural_ground_at_most_half():
    keys = {"undrained_strength": 50, "tested_suction": 600}
    fill = element(0, **keys)
    assert fill.modulus / 8000 == pytest.approx(fill.strength / 50) and fill.modulus < 2500
    assert element(0, origin="natural", **keys).modulus == pytest.approx([4000])


def test_a_sand_stiffens_as_the_root_of_its_effective_stress_unless_its_law_was_measured():
    gain = 20 * effective_saturation(20)
    assert element(20, **SAND).modulus == pytest.approx([8000 * (1 + gain / STRESS) ** 0.5])
    assert element(20, stiffness_alpha=0.3, **SAND).modulus == pytest.approx([8000 * (1 + 0.3 * gain)])


@pytest.mark.parametrize("keys", [{}, {"origin": "natural"}, SAND])
def test_the_tables_give_the_same(keys):
    suction, layer = np.array([[0.0, 3, 80, 900]]), soil(tested_suction=60, **keys)
    exact = Element.at(layer, capacity.Options(), STRESS, suction)
    tabled = Element.by_node(
        layer, capacity.Options(), [layer], np.array([STRESS / 19]), (-suction / WATER).astype(np.float32)
    )
    assert tabled.modulus == pytest.approx(exact.modulus, rel=1e-3)
    assert keys is SAND or tabled.strength == pytest.approx(exact.strength, rel=1e-3)


def test_the_published_method_stays_beside_what_governs():
    till = soil(undrained_strength=120, tested_suction=40, friction_angle=None)
    result = uniform(0, [till], pad(depth=1), profile=False)
    assert result.capacity["mtsa"] == pytest.approx([6.168 * 120 / (1 + pull(40) / 9) + 19])
    assert result.governing_capacity == pytest.approx([6.168 * (120 - 1.3 * pull(40)) + 19])


@pytest.mark.parametrize(("origin", "suction", "said"), [(None, 0, True), (None, 110, False), ("fill", 0, False)])
def test_softening_as_fill_is_said_where_it_governs_and_no_origin_is_given(origin, suction, said):
    clay = soil(undrained_strength=55, tested_suction=110, friction_angle=None, origin=origin)
    assert ("origin_not_given" in uniform(suction, [clay], profile=False).flags) == said
