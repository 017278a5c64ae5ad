"""A working platform, laid on a site's grounds."""

import pytest
from support import LOAM, de_bilt, write_site

from pipeline import InputError, load_site
from pipeline._model.ingest import ingest
from pipeline._model.project import Project

PLATFORM = {"thickness": 0.6, "friction_angle": 40}
TRACK = {"name": "track", "shape": "rectangle", "width": 0.9, "length": 2.4, "depth": 0, "pressure": 220}


def project(folder, **sections):
    keys = {"platform": PLATFORM, "footings": [TRACK]} | sections
    return Project.of(load_site(write_site(folder, de_bilt(5), **keys)))


def test_every_ground_and_its_water_lie_under_it(tmp_path):
    (tmp_path / "levels.csv").write_text("date,depth_m\n1980-01-01,1.0\n1980-01-05,2.0\n")
    grounds = {"BH2": {"soil": [LOAM | {"bottom": 1}, LOAM], "groundwater": {"file": "levels.csv"}}}
    laid = project(tmp_path, grounds=grounds, hydrology={"surface": "grass"})
    own, hole = laid.grounds.values()
    assert [(layer.name, layer.bottom) for layer in hole.soil] == [
        ("the platform", 0.6),
        ("layer 1", 1.6),
        ("layer 2", 4.6),
    ]
    assert own.hydrology.surface.vegetation is None and own.hydrology.drain_distance == 10
    levels = {name: inputs.water_table.tolist() for name, inputs in ingest(laid).items()}
    assert levels == {"site": [4.6] * 5, "BH2": pytest.approx([1.6, 1.85, 2.1, 2.35, 2.6])}


def test_no_thickness_is_no_platform(tmp_path):
    assert project(tmp_path, platform=PLATFORM | {"thickness": 0}).own == project(tmp_path, platform=None).own


def test_a_mistake_names_the_layer_as_the_file_has_it(tmp_path):
    with pytest.raises(InputError, match=r"grounds\.BH2\.soil\.0\.modulus"):
        project(tmp_path, grounds={"BH2": {"soil": [LOAM | {"modulus": None}]}}, footings=[TRACK | {"ground": "BH2"}])
