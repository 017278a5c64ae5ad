"""The site file: its units, and what it says of a mistake."""

import random

import pytest
from support import LOAM, PAD, ROOT, write_site

from pipeline import InputError, load_site, simulate
from pipeline._model.doubts import project_doubts
from pipeline._model.project import Project

pytestmark = pytest.mark.slow

EXAMPLE = (ROOT / "configs" / "example.yaml").read_text(encoding="utf-8")


def with_layer(folder, **keys):
    return load_site(write_site(folder, soil=[LOAM | keys])).soil[0]


def refusal(path):
    with pytest.raises(InputError) as caught:
        simulate(load_site(path))
    assert path.name in str(caught.value)
    return str(caught.value)


# NIST SP 811: 1 ft = 0.3048 m, 1 lbf/ft² = 47.88026 Pa, 1 lbf/ft³ = 157.0875 N/m³, 1 kgf/cm² = 98.0665 kPa.
@pytest.mark.parametrize(
    ("key", "typed", "value"),
    [
        ("bottom", "14 ft", 4.2672),
        ("bottom", "400cm", 4),
        ("bottom", "4,5", 4.5),
        ("bottom", "010", 10),
        ("undrained_strength", "3000 psf", 143.64078),
        ("undrained_strength", "0.5 kg/cm2", 49.03325),
        ("undrained_strength", "25 kN/m²", 25),
        ("modulus", "8 mpa", 8000),
        ("modulus", "8e3", 8000),
        ("unit_weight", "120 pcf", 18.8505),
        ("unit_weight", "2 t/m3", 19.6133),
        ("friction_angle", "28°", 28),
        ("friction_angle", "0.5 rad", 28.64789),
        ("plasticity_index", "12 %", 12),
        ("conductivity", "1e-6 m/s", 0.0864),
        ("conductivity", "0,25 m/d", 0.25),
        ("conductivity", "1 cm per hour", 0.24),
        ("air_entry", "50 cm", 4.905),
    ],
)
def test_a_quantity_is_converted_from_its_own_unit(tmp_path, key, typed, value):
    assert getattr(with_layer(tmp_path, **{key: typed}), key) == pytest.approx(value, rel=1e-6)


@pytest.mark.parametrize(
    ("typed", "per_metre"),
    [("0.036 1/cm", 3.6), ("3.6/m", 3.6), ("3.6 m-1", 3.6), ("3.6 m⁻¹", 3.6), ("0.1 1/kPa", 0.981)],
)
def test_alpha_may_be_per_head_or_per_pressure(tmp_path, typed, per_metre):
    assert with_layer(tmp_path, retention=LOAM["retention"] | {"alpha": typed}).curve.alpha == pytest.approx(per_metre)


@pytest.mark.parametrize(
    ("sections", "said"),
    [
        ({"soil": [LOAM | {"conductivity": 0.25}]}, ["soil.0.conductivity", "no unit", "m/day"]),
        ({"soil": [LOAM | {"retention": LOAM["retention"] | {"alpha": 3.6}}]}, ["soil.0.retention.alpha", "1/m"]),
        ({"soil": [LOAM | {"retention": LOAM["retention"] | {"n": 1}}]}, ["soil.0.retention.n", "greater than 1"]),
        ({"soil": [LOAM | {"retention": {"model": "gardener"}}]}, ["soil.0.retention", "`gardner`"]),
        ({"soil": [LOAM | {"frictoin_angle": 30}]}, ["soil.0.frictoin_angle", "`friction_angle`"]),
        ({"soil": [LOAM | {"cohesion": "5 m/s"}]}, ["soil.0.cohesion", "wrong kind"]),
        ({"soil": [LOAM | {"cohesion": "nan"}]}, ["soil.0.cohesion", "not a number"]),
        ({"soil": [LOAM | {"modulus": "8,000"}]}, ["soil.0.modulus", "8000 or 8.000"]),
        ({"soil": [LOAM | {"texture": "lome"}]}, ["soil.0.texture", "`loam`"]),
        ({"soil": [LOAM | {"unit_weight": None}]}, ["soil.0.unit_weight", "missing"]),
        ({"soil": [LOAM | {"conductivity": None}]}, ["soil.0.conductivity", "needs this key"]),
        ({"soil": [LOAM, LOAM | {"bottom": 2}]}, ["soil.1.bottom", "not its thickness"]),
        ({"soil": LOAM}, ["soil", "a list"]),
        ({"footings": [PAD | {"width": 3}]}, ["F1"]),
        ({"footings": [PAD | {"shape": "sqare"}]}, ["footings.0.shape", "`square`"]),
        ({"groundwater": {"dept": 4}}, ["groundwater.dept", "`depth`"]),
        ({"groundwater": {"depth": -1}}, ["groundwater.depth", "greater than or equal to 0"]),
        ({"groundwater": "free"}, ["groundwater", "`free_drainage`"]),
        ({"groundwater": 4}, ["groundwater", "{depth: 4}"]),
        ({"groundwater": None}, ["groundwater", "water table"]),
        ({"groundwater": "free_drainage", "hydrology": {"mode": "hydrostatic"}}, ["groundwater", "transient"]),
        ({"hydrology": {"flux": "-1 mm/day"}}, ["hydrology.flux", "mode: steady"]),
        ({"hydrology": {"initial": "spin"}}, ["hydrology.initial", "`spin_up`"]),
        ({"hydrology": {"surface": "gras"}}, ["hydrology.surface", "`grass`"]),
        ({"hydrology": {"surface": {"root_depth": 1}}}, ["hydrology.surface.root_depth", "cover: grass"]),
        ({"climate": None}, ["climate", "needs weather"]),
    ],
)
def test_a_mistake_names_the_file_the_key_and_the_cure(tmp_path, sections, said):
    message = refusal(write_site(tmp_path, **sections))
    assert [part for part in said if part not in message] == [], message


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("", "not a site file"),
        ("name: A\nlatitude: 1\nname: B\n", "repeated on line 3"),
        ("soil:\n\t- bottom: 4\n", "not tabs"),
        ("name: " + "[" * 50_000 + "]" * 50_000, "nested more than 20"),
        ("soil: &a [*a]", "nested more than 20"),
        ("a0: &a0 [x]\n" + "".join(f"a{i + 1}: &a{i + 1} [{f'*a{i}, ' * 9}]\n" for i in range(12)), "fewer aliases"),
        ("#" * 2_000_000, "past the limit of 1 MB"),
        (EXAMPLE.replace("width: 1.0", "width: 1,5"), "decimal point"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_yaml_is_refused(tmp_path, text, said):
    (tmp_path / "site.yaml").write_text(text, encoding="utf-8")
    assert said in refusal(tmp_path / "site.yaml")


def test_a_mistake_gives_its_line(tmp_path):
    (tmp_path / "site.yaml").write_text(EXAMPLE.replace("poisson:", "poison:"), encoding="utf-8")
    line = EXAMPLE[: EXAMPLE.index("poisson:")].count("\n") + 1
    assert f"line {line}, soil.0.poison" in refusal(tmp_path / "site.yaml")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_site_saved_on_windows_is_read(tmp_path, encoding):
    text = EXAMPLE.replace("name: Pad", "name: Café").replace("name: F1", "name: 1.10").replace("\n", "\r\n")
    (tmp_path / "site.yaml").write_bytes(text.encode(encoding))
    site = load_site(tmp_path / "site.yaml")
    assert (site.name[:4], site.footings[0].name, site.soil[0].modulus) == ("Café", "1.10", 6000)
    assert [doubt.code for doubt in project_doubts(Project.of(site))] == ["site_encoding_guessed"] * (
        encoding == "cp1252"
    )


def test_a_stray_byte_in_a_name_is_flagged(tmp_path):
    text = EXAMPLE.replace("name: Pad", "name: Łódź Żółć Caf@").encode().replace(b"Caf@", b"Caf\xe9")
    (tmp_path / "site.yaml").write_bytes(text)
    assert [doubt.code for doubt in project_doubts(Project.of(load_site(tmp_path / "site.yaml")))] == [
        "site_encoding_guessed"
    ]


def test_a_choice_is_read_whatever_its_case_and_spaces(tmp_path):
    sections = {"groundwater": "Free drainage", "hydrology": {"surface": "GRASS"}, "capacity": {"methods": "MTSA"}}
    site = load_site(write_site(tmp_path, **sections))
    assert (site.groundwater, site.hydrology.surface.cover) == ("free_drainage", "grass")
    assert site.capacity.methods == ("mtsa",)


def test_footings_may_share_keys_through_an_anchor(tmp_path):
    text = EXAMPLE.replace("- {name: F1", "- &pad {name: F1").replace(
        "\ncapacity:", "  - {<<: *pad, name: F2, width: 2}\ncapacity:"
    )
    (tmp_path / "site.yaml").write_text(text, encoding="utf-8")
    assert [(each.width, each.depth) for each in load_site(tmp_path / "site.yaml").footings] == [(1, 0.5), (2, 0.5)]


def test_a_damaged_site_gives_a_site_or_our_own_error(tmp_path):
    chance, path, outcomes = random.Random(1), tmp_path / "site.yaml", set()
    text = "\n".join(line.partition("#")[0].rstrip() for line in EXAMPLE.splitlines())
    scraps = [*"[]{}:-,.&*!|>'\"%\n\t\0 /^0é", "1e999", "null", "- ", "\n  ", " 1/", "[1]", "{a: 1}", "**9"]
    for _ in range(1500):
        start = chance.randrange(len(text))
        path.write_text(text[:start] + chance.choice(scraps) + text[start + chance.randrange(8) :], encoding="utf-8")
        try:
            load_site(path)
            outcomes.add("read")
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
