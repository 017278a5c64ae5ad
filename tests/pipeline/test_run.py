"""`underfoot init` and `underfoot run`, as a user types them."""

import base64
import hashlib
import json
import re

import numpy as np
import pandas as pd
import pytest
from browser import look_at
from support import LOAM, PAD, assert_stored, assessed, de_bilt, underfoot, write_site

import hydrology
from capacity.internal import Reason, Weight
from pipeline import InputError, RunError, load_site, open_results, simulate
from pipeline._messages.console import show_flags
from pipeline._run.job import write_outputs
from pipeline._run.report.page import run_report
from pipeline._run.report.verdict import Account
from pipeline._store.summary import summarise

pytestmark = pytest.mark.slow

FILES = ["report.html", "results.nc", "series.csv", "summary.json"]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def written(folder, **sections):
    site = load_site(write_site(folder, **sections))
    write_outputs(assessed(site), folder / "out")
    return folder / "out"


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    folder = tmp_path_factory.mktemp("example")
    assert underfoot("init", folder).returncode == 0
    env = {"PYTHONPROFILEIMPORTTIME": "1"}
    done = underfoot("run", folder / "site.yaml", "--out", folder / "out", "--direct", env=env)
    assert done.returncode == 0, done.stderr[-2000:]
    return folder, done


def test_direct_writes_four_files_without_importing_prefect(example):
    folder, done = example
    modules = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "pandas" in modules
    assert "prefect" not in modules
    assert sorted(contents(folder / "out")) == FILES


def test_the_file_is_what_simulate_gives(example):
    folder, _ = example
    results = open_results(folder / "out")
    expected = simulate(load_site(folder / "site.yaml"))
    assert_stored(results, expected)
    assert results.attrs == expected.attrs and results.dtypes == expected.dtypes
    assert (folder / "out" / "results.nc").stat().st_size < 23.5e6
    assert json.loads(results.attrs["input_hashes"]) == {
        name: hashlib.sha256((folder / name).read_bytes()).hexdigest() for name in ("site.yaml", "weather.csv")
    }
    assert all("units" in variable.attrs for variable in results.data_vars.values())


def test_forty_years_keep_their_water(example):
    results = open_results(example[0] / "out")
    stored = 1000 * results["water_content"].integrate("depth")
    later = results.isel(time=slice(1, None)).sum("time")
    lost = sum(later[name] for name in ("interception", "runoff", "evaporation", "transpiration", "drainage"))
    assert results.sizes["time"] == 14610
    assert abs(stored[-1] - stored[0] - (later["precipitation"] - lost)) < 1e-4 * later["precipitation"]


def test_every_output_tells_the_same_story(example):
    folder, done = example
    results = open_results(folder / "out")
    capacity = results["governing_capacity"][:, 0].to_series()
    assert (capacity <= results["profile_capacity"][:, 0]).all()
    summary = json.loads((folder / "out" / "summary.json").read_text())
    footing, series = summary["footings"][0], pd.read_csv(folder / "out" / "series.csv")
    assert footing["lowest_capacity_kpa"] == capacity.min()
    assert footing["greatest_settlement_mm"] == results["total_settlement"].max()
    np.testing.assert_allclose(series["governing_capacity_kpa"], capacity, rtol=1e-5)
    for text in (done.stdout, (folder / "out" / "report.html").read_text(encoding="utf-8")):
        assert f"weakest on {capacity.idxmin():%Y-%m-%d}, when it can carry {capacity.min():.0f} kPa" in text
        assert "F1 fails in bearing" in text
        assert "full-size footing" in text


def test_the_report_opens_on_the_worst_day_moves_and_prints_that_day(example):
    capacity = open_results(example[0] / "out")["governing_capacity"].sel(footing="F1").to_series()
    worst = capacity.idxmin()
    packed = re.search(r'"mechanism": ?"([^"]*)"', (example[0] / "out" / "report.html").read_text(encoding="utf-8"))
    mechanisms = np.frombuffer(base64.b64decode(packed[1]), "<u2")
    other = np.flatnonzero(mechanisms != mechanisms[capacity.argmin()])[0]  # like days share one

    def shows(page, day):
        words = page.inner_text("#section output")
        return words.startswith(f"{day:%Y-%m-%d}") and f" {capacity[day]:.0f} kPa" in words

    def use(page):
        mechanism = page.locator("#section polygon.moving")
        assert shows(page, worst) and page.locator("#section .wetting-front").count() == 1
        before = mechanism.get_attribute("points")
        page.keyboard.press("ArrowLeft")
        page.keyboard.press("Shift+ArrowLeft")
        assert shows(page, worst - pd.Timedelta(days=31))
        page.locator("#section input[type=range]").fill(str(other))
        assert shows(page, capacity.index[other]) and mechanism.get_attribute("points") != before
        page.locator("#section .record").scroll_into_view_if_needed()
        box = page.locator("#section .record").bounding_box()
        page.mouse.move(box["x"] + box["width"] / 2, box["y"] + 60)
        page.mouse.down()
        page.mouse.move(box["x"], box["y"] + 60)
        page.mouse.up()
        assert shows(page, capacity.index[0])

    seen = look_at(example[0] / "out" / "report.html", use)
    assert seen.headings[:2] == ["Verdict", "What decides it"]
    assert f"{worst:%Y-%m-%d}, the worst day" in " ".join(seen.pages[0].split())
    assert not re.search(r"soil\.\d|[a-z]{3}_[a-z]{4}", seen.text.partition("Appendix")[0])


def test_a_terminal_that_lacks_a_letter_still_gets_the_result(tmp_path):
    done = underfoot("capacity", write_site(tmp_path), "--suction", 0, env={"PYTHONIOENCODING": "ascii"})
    assert done.returncode == 0 and f"{5.14 * 1.2 * 25 + 9.5:.1f} kPa" in done.stdout


def test_init_overwrites_nothing(tmp_path):
    (tmp_path / "weather.csv").write_text("mine")
    done = underfoot("init", tmp_path)
    assert done.returncode == 2
    assert contents(tmp_path) == {"weather.csv": b"mine"}


@pytest.mark.parametrize("mistake", [{"soil": [LOAM | {"conductivity": 1}]}, {"climate": {"file": "absent.csv"}}])
def test_a_mistake_exits_2_and_leaves_earlier_results(tmp_path, mistake):
    before = contents(written(tmp_path))
    done = underfoot("run", write_site(tmp_path, **mistake), "--out", tmp_path / "out", "--direct")
    assert done.returncode == 2
    assert "Traceback" not in done.stderr
    assert contents(tmp_path / "out") == before


def test_a_failure_while_writing_leaves_earlier_results(tmp_path, monkeypatch):
    before = contents(written(tmp_path))

    def full(results, path):
        path.write_text("half")
        raise OSError("No space left on device")

    monkeypatch.setattr("pipeline._run.job.write_series", full)
    with pytest.raises(OSError, match="No space"):
        written(tmp_path, weather=de_bilt(30))
    assert contents(tmp_path / "out") == before


def test_a_solver_that_cannot_go_on_names_the_date(tmp_path, monkeypatch):
    def stop(*arguments):
        raise hydrology.SolverError(31)

    monkeypatch.setattr(hydrology, "solve_transient", stop)
    with pytest.raises(RunError, match="1980-02-01"):
        simulate(load_site(write_site(tmp_path, hydrology={"initial": "hydrostatic"})))


def test_an_edited_weather_file_gives_the_new_result(tmp_path):
    site = load_site(write_site(tmp_path))
    first = simulate(site)
    write_site(tmp_path, weather=de_bilt(400).assign(precipitation_mm=lambda days: 2 * days["precipitation_mm"]))
    assert simulate(site)["precipitation"].sum() == pytest.approx(2 * float(first["precipitation"].sum()))


def test_users_text_stays_text(tmp_path):
    name = "=1+1 <script>x</script> $\\frac$ [bold] é"
    out = written(tmp_path, name=name, soil=[LOAM | {"name": name}], footings=[PAD | {"name": name}])
    assert set(pd.read_csv(out / "series.csv")["footing"]) == {"'" + name}

    def drawn(page):
        assert name in page.locator("#section .cut text").all_text_contents()
        assert page.locator("#section option").all_text_contents() == [name]

    assert name in look_at(out / "report.html", drawn).text


def test_a_flag_is_explained_once_for_all_its_footings(capsys):
    flags = [
        Reason("wet", "Why.", "F1", "mesa", 0.5),
        Reason("short_record", "So.", weight=Weight.GRAVE),
        Reason("wet", "Why.", "F2", "mesa", 0.2),
    ]
    show_flags(
        [*flags, Reason("bearing_failure", "In the verdict.", weight=Weight.REPEATS), Reason("odd", "Said.")],
        said=["Said."],
    )
    assert capsys.readouterr().out.splitlines()[1:] == [
        "  - So.",
        "  - Why. This holds for F1 and F2, by MESA, for up to 50% of the time.",
    ]


def test_a_page_sets_a_key_as_code_and_escapes_it(tmp_path):
    site = load_site(write_site(tmp_path))
    done = assessed(site)
    done.verdict.doubts.append(Reason("odd", "Is `<b>rain</b>` right?"))
    assert "Is <code>&lt;b&gt;rain&lt;/b&gt;</code> right?" in run_report(Account(done, summarise(done)))


def test_a_failed_footing_has_no_finite_settlement(tmp_path):
    out = written(tmp_path, footings=[PAD | {"pressure": 5000}, PAD | {"name": "F2", "pressure": 20}])
    failed, sound = json.loads((out / "summary.json").read_text())["footings"]
    assert (failed["passes"], failed["greatest_settlement_mm"], sound["passes"]) == (False, None, True)
    assert set(pd.read_csv(out / "series.csv").query("footing == 'F1'")["settlement_mm"]) == {"fails"}
    assert "F1 FAILS" in (out / "report.html").read_text(encoding="utf-8")


def test_design_values_and_movement_are_reported_for_many_footings(tmp_path, monkeypatch):
    monkeypatch.setattr("pipeline._run.report.page.DRAWN", 1)
    footings = [PAD | {"name": f"Pad {index}", "pressure": 30 * index} for index in (1, 10, 2)]
    soil = [LOAM | {"bottom": 1, "shrink_swell_index": "3 %"}, LOAM]
    out = written(tmp_path, soil=soil, footings=footings, capacity={"factors": "eurocode7"})
    design = json.loads((out / "summary.json").read_text())["footings"][0]["design_approaches"]
    assert [each["design_pressure_kpa"] for each in design] == pytest.approx([40.5, 30, 40.5, 40.5])
    assert {"utilisation_DA2", "shrink_swell_mm"} < set(pd.read_csv(out / "series.csv"))
    seen = look_at(out / "report.html")
    assert "factored bearing in DA1-2" in seen.text
    assert "Footing Pad 10" in seen.headings
    assert "Footing Pad 1" not in seen.headings


def test_a_footing_that_trees_move_does_not_pass(tmp_path):
    soil, drought = [LOAM | {"shrink_swell_index": "5 %"}], de_bilt(400).assign(precipitation_mm=0.1, evaporation_mm=4)
    options = {"surface": "trees", "initial": {"suction": 10}}
    out = written(tmp_path, weather=drought, soil=soil, footings=[PAD | {"pressure": 20}], hydrology=options)
    (footing,) = json.loads((out / "summary.json").read_text())["footings"]
    assert (footing["days_under_factor_of_safety"], footing["passes"]) == (0, False)
    assert footing["limits_exceeded"] == ["shrink_swell_exceeded"]


@pytest.mark.parametrize("mode", ["transient", "steady", "hydrostatic"])
@pytest.mark.parametrize("step", ["D", "h"])
def test_a_record_of_two_rows_is_reported(tmp_path, mode, step):
    weather = de_bilt(2).assign(date=pd.date_range("2020-01-01", periods=2, freq=step))
    out = written(tmp_path, weather=weather, hydrology={"mode": mode})
    assert pd.to_datetime(pd.read_csv(out / "series.csv")["time"]).tolist() == weather["date"].tolist()


def test_results_of_a_newer_format_are_refused_by_name(tmp_path):
    simulate(load_site(write_site(tmp_path))).assign_attrs(format_version=99).to_netcdf(tmp_path / "results.nc")
    with pytest.raises(InputError, match=r"results\.nc: its format version is 99"):
        open_results(tmp_path)
