"""Calibration on made-up readings of a soil that we know."""

import json
import shutil
from datetime import date

import numpy as np
import pandas as pd
import pytest
import yaml
from browser import look_at
from support import LOAM, PAD, de_bilt, underfoot, write_site

import pipeline
from pipeline import InputError, load_site
from pipeline._calibrate import fit as fitting
from pipeline._calibrate.evidence import gather
from pipeline._calibrate.fit import Misfit, Problem
from pipeline._calibrate.parameters import parameters, spelled_site
from pipeline._calibrate.result import cautions, score
from pipeline._calibrate.site_file import site_text, typed_keys
from pipeline._envelope.draws import draw
from pipeline._model.estimates import estimate_doubts
from pipeline._model.ingest import ingest
from pipeline._model.project import Project
from pipeline._model.solve import solve
from pipeline._sensors.instruments import Instrument

pytestmark = pytest.mark.slow

DAYS, DEPTHS = 400, (0.3, 0.8)
GIVEN = LOAM | {"name": "<b>Loam</b>", "bottom": 2}
TRUE = GIVEN | {"retention": LOAM["retention"] | {"alpha": "1.5 1/m", "n": 1.35}, "conductivity": "0.06 m/day"}
SENSORS = [{"file": "measured.csv"}]


def suctions(path, ground="site"):
    project = Project.of(load_site(path))
    return (
        solve(project.grounds[ground], ingest(project)[ground])
        .dataset["suction"]
        .interp(depth=list(DEPTHS))
        .to_pandas()
    )


def made_up(folder, change=lambda readings: readings, **sections):
    """A site of the `GIVEN` soil, with readings of the `TRUE` one."""
    shared = {"weather": de_bilt(DAYS), "groundwater": "free_drainage"}
    true = suctions(write_site(folder, soil=[TRUE], **shared))
    readings = change(true * np.exp(0.05 * np.random.default_rng(1).standard_normal(true.shape)))
    readings.rename_axis(index="date", columns="depth_m").stack().rename("suction_kpa").to_csv(folder / "measured.csv")
    return write_site(folder, **shared | {"soil": [GIVEN], "sensors": SENSORS} | sections), true


@pytest.fixture(scope="module")
def calibrated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("calibrated")
    sensors = [{"file": "measured.csv", "name": "<i>T</i> $1$"}]
    path, true = made_up(folder, name="<script>x</script>", sensors=sensors)
    done = underfoot("calibrate", path.name, "--out", "fits/first", "--direct", cwd=folder)
    assert done.returncode == 0, done.stderr
    out = folder / "fits" / "first"
    return out, true, done, json.loads((out / "calibration.json").read_text())


@pytest.fixture
def few_draws(monkeypatch):
    monkeypatch.setattr(fitting, "DRAWS", 4)


def test_the_fitted_site_has_the_true_suctions_and_runs_after_a_move(calibrated, tmp_path):
    out, true, done, summary = calibrated
    shutil.copytree(out.parents[1], tmp_path / "moved")
    ratio = suctions(tmp_path / "moved/fits/first/site.yaml") / true
    assert np.abs(np.log(ratio)).mean().max() < 0.03
    assert summary["predicts_better"]
    assert "predicts better" in done.stdout
    assert "fit, round 1" in done.stderr
    assert str(out.parents[1]) not in (out / "site.yaml").read_text() + json.dumps(summary)


def test_the_draws_hold_the_truth_and_are_narrower_than_the_prior(calibrated):
    out, _, _, summary = calibrated
    drawn = pd.read_csv(out / "draws.csv")
    assert len(drawn.drop_duplicates()) == summary["draws"] == 100
    for key, true in {"soil.0.retention.alpha": 1.5, "soil.0.retention.n": 1.35, "soil.0.conductivity": 0.06}.items():
        assert drawn[key].min() < true < drawn[key].max()
    assert np.log(drawn["soil.0.conductivity"]).std() < 1  # the prior's is 2


def test_envelope_reads_the_draws(calibrated):
    out = calibrated[0]
    written, read = pd.read_csv(out / "draws.csv"), draw(load_site(out / "site.yaml"))
    found = pd.DataFrame([read.keys(index) for index in range(len(read))])[written.columns]
    np.testing.assert_allclose(np.sort(found, axis=0), np.sort(written, axis=0))


def test_the_report_speaks_in_words_and_keeps_text_as_text(calibrated):
    seen = look_at(calibrated[0] / "report.html")
    for text in ("<script>x</script>", "<b>Loam</b>", "<i>T</i> $1$", "had not seen", "saturated conductivity"):
        assert text in seen.text
    assert "soil.0" not in seen.text
    assert seen.images == 1


def test_later_readings_only_test_the_fit_and_a_worse_one_says_so(tmp_path, few_draws):
    until = date(1980, 9, 30)
    as_given = suctions(write_site(tmp_path, de_bilt(DAYS), soil=[GIVEN], groundwater="free_drainage"))
    later = as_given.index > pd.Timestamp(until)
    path, true = made_up(tmp_path, lambda readings: pd.concat([readings[~later], as_given[later]]))
    summary = pipeline.calibrate(path, tmp_path / "out", until)
    assert (summary["fitted"]["end"], summary["held_out"]["start"]) == ("1980-09-30", "1980-10-01")
    assert np.abs(np.log(suctions(tmp_path / "out/site.yaml") / true)).mean().max() < 0.05
    assert not summary["predicts_better"]
    assert summary["flags"][0]["name"] == "fit_predicts_worse"
    for name in ("site.yaml", "report.html"):
        assert "WORSE" in (tmp_path / "out" / name).read_text(encoding="utf-8")


def instrument(values, measures="suction", **bounds):
    days = pd.date_range("2020-01-01", periods=len(values))
    return Instrument("sensors.0", "T", 1.0, measures, pd.Series(values, days, float), **bounds), days


def test_a_reading_at_a_bound_is_met_by_anything_beyond_it():
    one, days = instrument([10, 10, 80, 80], floor=10, limit=80)
    modelled = np.array([[2.0], [100.0], [800.0], [8.0]])
    assert np.sign(Misfit([one], days).errors(modelled)).ravel().tolist() == [0, 1, 0, -1]
    # Two days are right. The others read 80 for 10, and 10 for 80.
    assert score([one], days, modelled)["suction"]["rmse"] == pytest.approx(np.log10(8) / np.sqrt(2))


@pytest.mark.parametrize("lasting", [0.0, 0.9])
def test_errors_that_last_count_as_fewer(lasting):
    """A first-order autoregression has an integrated correlation time of (1 + φ) / (1 − φ)."""
    errors = np.convolve(np.random.default_rng(0).normal(0, 0.01, 40_000), lasting ** np.arange(100))
    one, days = instrument(np.full(len(errors), 0.3), "water_content")
    assert Misfit([one], days).noise(errors[:, None]).memory == pytest.approx((1 + lasting) / (1 - lasting), rel=0.2)


def test_draws_of_a_straight_line_have_the_spread_of_bayes_formula(monkeypatch):
    slopes = np.array([[3.0, 3.0], [0.0, 1.0]])

    class Line(Problem):
        def __init__(self):
            self.low, self.high = np.full(2, -9.0), np.full(2, 9.0)
            self.misfit = Misfit([instrument([0.3, 0.3], "water_content")[0]], pd.date_range("2020-01-01", periods=2))
            self.misfit.offsets *= 0
            self.noise = self.misfit.noise(np.zeros((2, 1)))

        def weigh(self, shifts):
            pass

        def residuals(self, shifts):
            return slopes @ shifts

    monkeypatch.setattr(fitting, "DRAWS", 1000)
    found = fitting.draw(Line(), np.zeros(2), 1, lambda news: None)
    exact = np.linalg.inv(slopes.T @ slopes + np.eye(2))
    np.testing.assert_allclose(np.cov(found.shifts.T), exact, rtol=0.15)
    np.testing.assert_allclose(found.spread, np.sqrt(np.diag(exact)))


def logged(folder, values, start="1980-01-01", **sections):
    days = pd.date_range(start, periods=len(values))
    pd.DataFrame({"date": days, "depth_m": 0.5, "suction_kpa": values}).to_csv(folder / "measured.csv", index=False)
    return write_site(folder, **{"sensors": SENSORS} | sections)


def test_a_stuck_sensor_and_days_without_weather_are_left_out(tmp_path):
    path = logged(tmp_path, [*range(1, 61), *[70] * 40], "1979-12-22")
    evidence = gather(load_site(path), None)
    assert [len(each.days) for each in evidence.instruments] == [50]
    assert {"sensor_stuck", "readings_without_weather"} <= {flag.code for flag in evidence.flags}
    path = logged(tmp_path, [*range(1, 61), *[70] * 40], sensors=[SENSORS[0] | {"limit": 70}])
    assert len(gather(load_site(path), None).days) == 100


@pytest.mark.parametrize(
    ("sections", "until", "words"),
    [
        ({"sensors": []}, None, "sensors: there are no readings"),
        ({"hydrology": {"mode": "steady"}}, None, "hydrology.mode"),
        ({"start": "1990-01-01"}, None, "only 0 days .* 1980-01-0"),
        ({}, date(1980, 1, 5), "--until: only .* Give 1980-01-1"),
    ],
)
def test_what_cannot_be_fitted_is_refused(tmp_path, sections, until, words):
    with pytest.raises(InputError, match=words):
        pipeline.calibrate(logged(tmp_path, range(60), **sections), tmp_path / "out", until)
    assert not (tmp_path / "out").exists()


def test_a_site_file_of_the_users_is_never_replaced(tmp_path):
    path = logged(tmp_path, range(60))
    typed = path.read_bytes()
    for site in (path, shutil.copy(path, tmp_path / "other.yaml")):
        with pytest.raises(InputError, match="would replace"):
            pipeline.calibrate(site, tmp_path)
    assert path.read_bytes() == typed


def test_the_fitted_file_keeps_what_was_typed(tmp_path):
    spreads = {key: {"distribution": "lognormal", "cov": 0.1} for key in ("soil.0.conductivity", "soil.0.cohesion")}
    textured = {key: value for key, value in LOAM.items() if key not in ("retention", "conductivity")}
    path = logged(
        tmp_path,
        range(60),
        name="null",
        soil=[textured | {"texture": "clay", "bottom": "8 ft"}, textured | {"texture": "sand", "bottom": 6}],
        sensors=SENSORS[0],
        footings=[PAD | {"name": "010"}],
        hydrology={"surface": "grass", "wetting_ratio": 2},
        uncertainty={"parameters": spreads},
    )
    site, out = load_site(path), tmp_path / "out"
    instruments = gather(site, None).instruments
    start = spelled_site(site, instruments)
    free = {each.key: each for each in parameters(start, instruments)}
    assert free["soil.0.conductivity"].deviation == pytest.approx(0.1, rel=0.01)
    assert not any(key.startswith("soil.1") for key in free)  # too deep for a sensor at 0.5 m to feel

    out.mkdir()
    text = site_text(typed_keys(site, out), start, {key: each.start for key, each in free.items()}, out, "")
    (out / "site.yaml").write_text(text, encoding="utf-8")
    fitted = load_site(out / "site.yaml")
    assert (fitted.name, fitted.footings, fitted.soil[1]) == ("null", site.footings, site.soil[1])
    assert fitted.soil[0].curve == start.soil[0].curve
    assert fitted.hydrology.surface.vegetation == site.hydrology.surface.vegetation
    assert fitted.sensors[0].file.samefile(tmp_path / "measured.csv")
    assert list(fitted.uncertainty.parameters) == ["soil.0.cohesion"]
    assert yaml.safe_load(text)["soil"][0]["bottom"] == "8 ft"


def test_a_fitted_curve_does_not_lift_a_doubt_that_withholds_a_pass(tmp_path):
    layer = {key: value for key, value in LOAM.items() if key not in ("retention", "conductivity")}
    layer |= {"liquid_limit": 35, "tested_suction": 5, "guessed": "unit_weight"}
    site = load_site(logged(tmp_path, range(60), soil=[layer], groundwater={"depth": 9}))
    for each in (site, spelled_site(site, gather(site, None).instruments)):
        assert "tested_suction_low" in {flag.code for flag in estimate_doubts(Project.of(each).own)}


@pytest.mark.parametrize(
    ("factors", "least", "expected"),
    [
        ((1, 1), 1, set()),
        ((0.5, 0.5), 9, {"floor_not_given"}),
        ((2, 2), 1, {"too_dry_when_wet"}),
        ((0.5, 2), 1, {"too_dry_when_wet", "layer_not_uniform"}),
    ],
)
def test_a_fit_that_may_mislead_is_doubted(tmp_path, factors, least, expected):
    sensors = [{"file": "one.csv", "depth": depth} for depth in DEPTHS]
    site = load_site(write_site(tmp_path, sensors=sensors))
    values = np.linspace(least, 60, 380)
    pd.Series(values, pd.date_range("1980-01-05", periods=380, name="date"), name="suction_kpa").to_csv(
        tmp_path / "one.csv"
    )
    evidence = gather(site, None)
    period = {"after": score(evidence.instruments, evidence.days, np.outer(values, factors))}
    summary = {"predicts_better": True, "fitted": period, "held_out": period, "parameters": []}
    assert {flag.code for flag in cautions(site, evidence, summary)} == expected


def test_each_ground_is_fitted_to_its_own_sensors_and_the_rest_are_left_alone(tmp_path, few_draws):
    """The two holes' layers are one YAML anchor, and the name of the first holds a dot."""
    soil, weather, shared = (
        [GIVEN],
        de_bilt(150),
        {"hydrology": {"initial": {"suction": 5}}, "groundwater": "free_drainage"},
    )
    true = {}
    for name, layer in {"BH1.a": TRUE, "BH2": GIVEN | {"conductivity": "1 m/day"}}.items():
        true[name] = suctions(write_site(tmp_path, weather, soil=[layer], **shared))
        true[name].rename_axis(index="date", columns="depth_m").stack().rename("suction_kpa").to_csv(
            tmp_path / f"{name}.csv"
        )
    grounds = {"BH1.a": {"soil": soil}, "BH2": {"soil": soil}, "plain": None}
    sensors = [{"file": f"{name}.csv", "ground": name} for name in true]
    path = write_site(
        tmp_path, weather, grounds=grounds, sensors=sensors, footings=[PAD | {"ground": "plain"}], **shared
    )
    summary = pipeline.calibrate(path, tmp_path / "out")
    for name, values in true.items():
        assert np.abs(np.log(suctions(tmp_path / "out/site.yaml", name) / values)).mean().max() < 0.03
    fitted = load_site(tmp_path / "out/site.yaml")
    assert fitted.soil == load_site(path).soil and "grounds.BH1.a.soil.0.conductivity" in draw(fitted).keys(0)
    assert [each["ground"] for each in summary["fitted"]["after"]["suction"]["sensors"]] == ["BH1.a"] * 2 + ["BH2"] * 2
    assert "Loam&lt;/b&gt; of BH2" in (tmp_path / "out/report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("cracks", [0, 1.5])
def test_the_readings_say_whether_a_clay_has_cracked(tmp_path, few_draws, cracks):
    clay = GIVEN | {"plasticity_index": 30, "conductivity": "2e-8 m/s"}
    clay["retention"] = LOAM["retention"] | {"alpha": "0.3 1/m", "n": 1.3}
    shared = {"weather": de_bilt(330), "groundwater": {"depth": 2}, "hydrology": {"initial": "hydrostatic"}}
    true = suctions(write_site(tmp_path, soil=[clay | {"crack_depth": cracks}], **shared))
    true.rename_axis(index="date", columns="depth_m").stack().rename("suction_kpa").to_csv(tmp_path / "measured.csv")
    pipeline.calibrate(
        write_site(tmp_path, soil=[clay], sensors=SENSORS, **shared), tmp_path / "out", date(1980, 10, 31)
    )
    assert load_site(tmp_path / "out/site.yaml").soil[0].crack_depth == pytest.approx(cracks, rel=0.3)
