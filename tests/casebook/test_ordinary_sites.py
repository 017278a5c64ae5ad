"""Some of the thirty sites of docs/evidence/practice.md, each beside its hand calculation."""

import pytest
import yaml
from support import ROOT, assessed

from capacity.internal import steps
from pipeline import load_site

SITES = ROOT / "benchmarks" / "practice" / "sites"


@pytest.mark.parametrize("name", ["pad-on-dense-sand", "pad-on-till", "wall-on-firm-clay", "pad-on-soft-clay"])
def test_well_described_ground_gets_the_conventional_verdict(name):
    path = SITES / f"{name}.yaml"
    by_hand = yaml.safe_load(path.read_text("utf-8").partition("#> ")[2].partition("\n")[0])
    found = assessed(load_site(path))
    footing = found.footings["F1"]
    conventional = steps(footing.weakest, footing.softest)[1]
    assert found.verdict.status == by_hand["status"]
    assert conventional.capacity == pytest.approx(by_hand["capacity"], rel=0.2)
    assert 1000 * conventional.settlement == pytest.approx(by_hand["settlement"], rel=0.15)
