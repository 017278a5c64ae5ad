"""The solver of a mechanism, its threads and its progress, and what happens when it fails."""

import numpy as np
import pytest
from solved import assessed, layer, pushed, strip, suctions
from support import LOAM, de_bilt, write_site
from threadpoolctl import threadpool_info, threadpool_limits

import pipeline
from capacity._bearing.limit import cones, mesh, solve
from pipeline._messages.bar import Bar

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("circle", [False, True])
def test_our_interior_point_method_agrees_with_clarabel(circle):
    x, z = np.array([0, 0.3, 0.45, 0.5, 0.55, 0.8, 1.4, 2.2, 4]), np.array([0, 0.05, 0.2, 0.5, 1, 2])
    ground = x, z, np.linspace(1, 3, 10), np.repeat([0.5, 0.0], [6, 4])
    ours, theirs = (mesh.flow(*ground, circle=circle, rough=True, solver=s) for s in (cones.banded, cones.general))
    assert ours.load == pytest.approx(theirs.load, rel=0.003)


def test_a_solve_that_fails_is_an_error_with_a_cure(tmp_path, monkeypatch):
    settings = cones.clarabel.DefaultSettings()
    settings.max_iter = 1
    monkeypatch.setattr(cones, "_STEPS", 1)
    monkeypatch.setattr(cones.clarabel, "DefaultSettings", lambda: settings)
    soil = [LOAM | {"bottom": 0.9, "friction_angle": 12}, LOAM | {"friction_angle": 45}]
    site = write_site(tmp_path, de_bilt(3), soil=soil, hydrology={"mode": "hydrostatic"})
    with pytest.raises(pipeline.RunError, match=r"could not be found.*profile: false"):
        pipeline.simulate(pipeline.load_site(site))


def test_a_wetting_front_has_the_finite_elements_load():
    soil, profile = [layer(undrained_strength=25)], suctions((0, 0.1), (0.3, 5), (0.6, 200), (50, 200))
    elements = pushed(soil, strip(), profile, drained=False).pressure[-1]
    assert assessed(soil, strip(), profile).profile_capacity[0] == pytest.approx(elements, rel=0.04)


def test_a_solve_has_one_blas_thread_and_gives_the_others_back(monkeypatch):
    def threads():
        return {each["num_threads"] for each in threadpool_info() if each["user_api"] == "blas"}

    seen, factorise = set(), cones.factorise
    monkeypatch.setattr(cones, "factorise", lambda band: seen.update(seen or threads()) or factorise(band))
    solve._controller.cache_clear()  # other tests may since have loaded another BLAS
    with threadpool_limits(2, "blas"):
        before = threads()
        assessed([layer(undrained_strength=26.5)], strip(), suctions((0, 1), (50, 1)))
        assert seen == {1} and threads() == before


def test_long_work_shows_a_count_and_the_time_left_and_short_work_nothing():
    told, times = [], iter([0, 0, 0.5, 4, 4.5, 8])
    bar = Bar(told.append, "find", lambda: next(times))
    for done in (0, 1, 5, 6, 20):
        bar(done, 20)
    assert told == ["find [#####---------------] 5/20, about 12 s left"]
