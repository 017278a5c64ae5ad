"""The plan of a site."""

import numpy as np
import pytest
from support import PAD, de_bilt, write_site

from pipeline import load_site
from pipeline._messages.display import SI
from pipeline._report.plan import plan_figure

LIGHT = PAD | {"pressure": 30, "x": 0, "y": 0}


def site(folder, *footings, **sections):
    keys = {"hydrology": {"mode": "hydrostatic"}, "capacity": {"profile": False}}
    return load_site(write_site(folder, de_bilt(10), footings=list(footings), **keys, **sections))


def test_the_plan_has_each_footing_to_scale_with_the_holes_and_the_trees(tmp_path):
    turned = LIGHT | {"name": "F2", "x": 6, "shape": "rectangle", "length": 3, "direction": 90}
    placed = site(
        tmp_path, LIGHT, turned, grounds={"BH1": {"x": 3, "y": 4}}, trees=[{"species": "Ash", "x": 9, "y": 9}]
    )
    axes = plan_figure(placed, {"F1": "pass", "F2": "fail"}, SI).axes[0]
    first, second = axes.patches
    assert np.ptp(second.get_corners(), axis=0) == pytest.approx([3, 1]) and second.get_center() == pytest.approx(
        [6, 0]
    )
    assert first.get_facecolor() != second.get_facecolor()
    assert [line.get_xydata().tolist() for line in axes.lines] == [[[3, 4]], [[9, 9]]]
    assert {text.get_text() for text in axes.texts} == {"F1", "F2", "BH1", "Ash"}


def test_footings_with_no_place_have_no_plan(tmp_path):
    assert plan_figure(site(tmp_path, PAD), {"F1": "pass"}, SI) is None
