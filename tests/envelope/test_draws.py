import numpy as np
import pytest
from scipy import stats
from studies import TILL, lognormal, site_file, uncertain

from pipeline import InputError, load_site
from pipeline._envelope.draws import draw, drawn
from pipeline._envelope.study import Study

pytestmark = pytest.mark.slow

NORMAL = {"distribution": "normal", "cov": 0.1}


def draws(folder, uncertainty, **sections):
    return draw(load_site(site_file(folder, 0.01, uncertainty=uncertainty, **sections)))


def moves_water(folder, uncertainty, **sections):
    return Study.of(load_site(site_file(folder, 1, uncertainty=uncertainty, **sections))).hydraulic


@pytest.mark.parametrize("sampler", ["latin_hypercube", "sobol"])
@pytest.mark.parametrize("distribution", ["normal", "lognormal", "uniform", "triangular"])
def test_draws_have_the_stated_mean_and_cov(tmp_path, distribution, sampler):
    wanted = uncertain(256, modulus={"distribution": distribution, "cov": 0.15}) | {"sampler": sampler}
    values = draws(tmp_path, wanted).values
    assert values.mean() == pytest.approx(8000, rel=0.003)
    assert values.std() == pytest.approx(1200, rel=0.03)


def test_one_draw_falls_in_each_stratum_and_the_seed_fixes_them(tmp_path):
    wanted = uncertain(20, conductivity={"distribution": "uniform", "min": "1 cm/day", "max": "0.21 m/day"})
    first, again, other = (draws(tmp_path, wanted | {"seed": seed}).values[:, 0] for seed in (1, 1, 2))
    assert np.sort(first * 100).astype(int).tolist() == list(range(1, 21))
    assert first.tolist() == again.tolist() != other.tolist()


def test_a_distribution_is_cut_to_the_physical_range_and_not_piled_on_its_end(tmp_path):
    found = draws(tmp_path, uncertain(200, **{"retention.n": {"distribution": "normal", "std": 0.6}}))
    assert found.values.min() > 1
    assert found.values.mean() == pytest.approx(stats.truncnorm(-1, np.inf, 1.6, 0.6).mean(), rel=0.005)
    assert [(flag.code, flag.message[:3]) for flag in found.flags] == [("distribution_truncated", "16%")]


def test_keys_that_clash_are_drawn_again(tmp_path):
    ends = {"retention.theta_r": (0.0, 0.3), "retention.theta_s": (0.15, 0.5)}
    laws = {key: {"distribution": "uniform", "min": low, "max": high} for key, (low, high) in ends.items()}
    found = draws(tmp_path, uncertain(100, **laws))
    assert (found.values[:, 0] < found.values[:, 1]).all()
    assert "draws_repeated" in {flag.code for flag in found.flags}


def test_a_value_that_a_texture_or_a_cover_implies_can_be_drawn(tmp_path):
    layer = {key: value for key, value in TILL.items() if key not in ("retention", "conductivity")} | {
        "texture": "loam"
    }
    keys = ("soil.0.conductivity", "soil.0.retention.alpha", "hydrology.surface.root_depth", "groundwater.depth")
    wanted = {"samples": 5, "parameters": dict.fromkeys(keys, NORMAL)}
    site = load_site(site_file(tmp_path, 0.01, soil=[layer], hydrology={"surface": "grass"}, uncertainty=wanted))
    found = draw(site)
    assert [found.spreads[key].mean for key in keys[:2]] == pytest.approx([0.2496, 3.6], rel=0.01)
    member = drawn(site, found.keys(3))
    soil, roots = member.soil[0], member.hydrology.surface.vegetation.root_depth
    assert [soil.conductivity, soil.curve.alpha, roots, member.groundwater.depth] == found.values[3].tolist()
    assert soil.curve.n == site.soil[0].curve.n


@pytest.mark.parametrize(
    ("key", "hydraulic"),
    [("soil.0.retention.n", True), ("soil.0.bottom", True), ("soil.0.cohesion", False), ("footings.0.pressure", False)],
)
def test_only_hydraulic_keys_need_a_solution_each(tmp_path, key, hydraulic):
    assert moves_water(tmp_path, {"samples": 2, "parameters": {key: NORMAL}}) == hydraulic


@pytest.mark.parametrize(
    ("key", "law", "message"),
    [
        ("soil.0.conductivty", NORMAL, "Did you mean `conductivity`"),
        ("soil.1.cohesion", NORMAL, "`soil` has no `1`"),
        ("soil.0.texture", NORMAL, "not a number"),
        ("soil.0.chi", NORMAL, "states no value"),
        ("design.factor_of_safety", NORMAL, "not a key that can be drawn"),
        ("soil.0.conductivity", {"distribution": "uniform", "min": 1e-7, "max": 1e-6}, "has no unit"),
        ("soil.0.cohesion", {"distribution": "uniform", "min": 9, "max": 2}, "swapped"),
        ("soil.0.cohesion", {"distribution": "normal"}, "no spread"),
        ("soil.0.cohesion", NORMAL | {"std": 1}, "two ways"),
        ("soil.0.cohesion", lognormal(0.3) | {"mean": 0}, "cannot have a mean of 0"),
        ("soil.0.modulus", {"distribution": "uniform", "min": 5, "max": 10}, "not a value that this site can have"),
    ],
)
def test_a_mistaken_parameter_is_explained(tmp_path, key, law, message):
    with pytest.raises(InputError, match=message) as error:
        draws(tmp_path, {"parameters": {key: law}})
    assert "site.yaml" in str(error.value) and "uncertainty.parameters" in str(error.value)


def from_file(folder, text, **keys):
    (folder / "draws.csv").write_text(text, encoding="utf-8")
    return draws(folder, {"draws": "draws.csv"} | keys)


PAIRS = "soil.0.conductivity,soil.0.retention.n\n" + "".join(f"{k / 100},{1.5 + k / 100}\n" for k in range(5, 15))


@pytest.mark.parametrize(
    ("keys", "count"),
    [({}, 10), ({"samples": 4}, 4), ({"samples": 30}, 10), (uncertain(30, cohesion=NORMAL), 30)],
)
def test_a_files_rows_are_used_whole_and_equally_often(tmp_path, keys, count):
    found = from_file(tmp_path, PAIRS, **keys)
    conductivity, n = found.values.T[-2:]
    assert len(found) == count and "draws.csv" in found.sources
    assert n == pytest.approx(1.5 + conductivity)
    assert np.ptp(np.unique(n, return_counts=True)[1]) == 0


def test_a_file_of_too_many_draws_needs_a_number_of_samples(tmp_path):
    text = "draw,soil.0.unit_weight\n" + "1,18\n" * 100_001
    with pytest.raises(InputError, match=r"past the limit of 100,000.*`samples: 200`"):
        from_file(tmp_path, text)
    assert len(from_file(tmp_path, text, samples=200)) == 200


def test_a_heading_may_name_a_unit(tmp_path):
    found = from_file(tmp_path, "soil.0.modulus (MPa)\n7\n8\n9.5\n")
    assert found.values.ravel().tolist() == [7000, 8000, 9500]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("soil.0.cohesoin,soil.0.modulus\n4,8000\n5,9000\n", "Did you mean `cohesion`"),
        ("soil.0.cohesion,soil.0.modulus\n4,8000\n5,\n6,7000\n", "line 3.*no value"),
        ("soil.0.cohesion,soil.0.modulus\n4,8000\n5,9\n", "line 3.*soil.0.modulus.*softer"),
        ("soil.0.cohesion,soil.0.cohesion\n4,8\n5,9\n", "two columns"),
        ("soil.0.cohesion,soil.0.unit_weight\n4,18\n5,19\n", "drawn here and in draws.csv"),
    ],
)
def test_a_mistaken_file_of_draws_is_explained(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        from_file(tmp_path, text, **uncertain(2, unit_weight=NORMAL))


@pytest.mark.parametrize(
    ("key", "hydraulic"),
    [
        *((f"soil.0.{key}", False) for key in ("compressibility", "collapse_potential", "tested_suction")),
        *((f"soil.0.{key}", True) for key in ("liquid_limit", "fines", "plasticity_index")),
        *((f"soil.1.{key}", False) for key in ("compression_index", "void_ratio", "plasticity_index")),
        ("hydrology.wetting_ratio", True),
    ],
)
def test_the_keys_of_a_laboratory_report_can_be_drawn(tmp_path, key, hydraulic):
    tests = {"liquid_limit": 40, "fines": 70, "compressibility": "0.2 m2/MN", "collapse_potential": "2 %"}
    upper = {k: v for k, v in TILL.items() if k != "retention"} | tests | {"tested_suction": 30}
    soil = [upper, TILL | {"bottom": 5, "compression_index": 0.2, "void_ratio": 0.8}]
    wanted, sections = {"samples": 9, "parameters": {key: NORMAL}}, {"soil": soil, "hydrology": {"wetting_ratio": 2}}
    found = draws(tmp_path, wanted, **sections)
    assert found.values.mean() == pytest.approx(found.spreads[key].stated, rel=0.05) and found.values.std()
    assert moves_water(tmp_path, wanted, **sections) == hydraulic
