"""Nothing is lost: kills, a full disk, two updates at once, and other releases' stores."""

import json
import shutil
import signal
import subprocess
import sys
from functools import cache
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
import yaml
from support import COMMAND
from watched import Watched, logged, weather

from pipeline import InputError, load_site, simulate
from pipeline._monitor.ledger import Ledger
from pipeline._monitor.store import History, load_arrays, load_mechanisms, locked, save_arrays
from pipeline._store.results import open_results

pytestmark = pytest.mark.slow

HERE = Path(__file__).parent
WEATHER = weather(60)
WEATHER.loc[52:, "precipitation_mm"] = 150
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs fork, signals and file size limits")


@pytest.fixture
def site(tmp_path, hook, undrawn):
    """Up to date for 50 days. Its file now holds ten more, with a storm that raises a warning."""
    site = Watched(tmp_path / "site", hydrology={"initial": "hydrostatic"})
    WEATHER.to_csv(site.folder / "weather.csv", index=False)
    safety = simulate(load_site(site.file))["governing_factor_of_safety"].min("footing")
    site.change(monitor={"warning": float(safety[:50].min() + safety[-1]) / 2, "alarm": 1.01, "stale_after": 36500})
    with undrawn():
        site.update(WEATHER[:50], pages=True)
    WEATHER[40:].to_csv(site.folder / "weather.csv", index=False)
    return site


@cache
def results_in(state):
    return xr.load_dataset(state / "results.nc")


def assert_readable(state, *versions):
    """Every file is whole, and is that of one of the versions."""
    results = xr.load_dataset(state / "results.nc")
    assert any(results.equals(results_in(each)) for each in versions)
    for name in ("alerts.jsonl", "report.html", "series.csv", "summary.json"):
        assert (state / name).read_bytes() in [(each / name).read_bytes() for each in versions]
    assert len(History.load(state).series["weather"].table) in (50, 60)
    assert Ledger.load(state).present and load_arrays(state / "soil.npz")


@posix
def test_a_kill_or_a_failed_write_at_any_point_is_healed(site, hook, tmp_path):
    out = tmp_path / "out"
    subprocess.run([sys.executable, HERE / "crashes.py", site.file, site.state, out, hook.address("")], check=True)
    clean, cases = out / "clean", sorted(out.glob("*-*"))
    assert [line["level"] for line in logged(clean)] == ["warning"] and logged(site.state) == []
    statuses = [int((case / "status").read_text()) for case in cases]
    assert statuses.count(-signal.SIGKILL) >= 25
    assert (statuses.count(-signal.SIGXFSZ), statuses.count(1), statuses.count(0)) == (3, 3, 1)
    copies = []
    for case in cases:
        assert_readable(case / "stopped", site.state, clean)
        assert_readable(case / "healed", clean)
        assert {path.name for path in (case / "healed").iterdir()} == {path.name for path in clean.iterdir()}
        copies.append(sum(sent["path"] == f"/{case.name}" for sent in hook.received))
    # Only a kill between sending and recording that, in the three steps of one write, can send a message twice.
    assert set(copies) == {1, 2} and copies.count(2) == 3


@posix
def test_a_disk_that_is_really_full(site, tmp_path):
    disk, after = tmp_path / "disk", tmp_path / "after"
    disk.mkdir()
    private = ["unshare", "--user", "--map-root-user", "--mount", "sh", "-c"]
    size = sum(path.stat().st_size for path in site.state.iterdir()) + 150_000
    mount = f'mount -t tmpfs -o size={size} tmpfs "{disk}"'
    if not shutil.which("unshare") or subprocess.run([*private, mount], capture_output=True).returncode:
        pytest.skip("needs a private mount for a small disk")
    script = f'{mount} && cp -r "{site.state}/." "{disk}" && "$@"; status=$?; cp -r "{disk}" "{after}"; exit $status'
    command = [*COMMAND, "monitor", site.file, "--state", disk, "--direct"]
    done = subprocess.run([*private, script, "sh", *command], capture_output=True, text=True)
    assert done.returncode == 1 and "last good state is kept" in done.stderr and "Traceback" not in done.stderr
    assert xr.load_dataset(after / "results.nc").sizes["time"] == 50
    site.state = after
    site.update()
    site.assert_equals_one_run(WEATHER)
    assert [level for _, level in site.levels()] == ["warning"]


@pytest.mark.parametrize("name", ["series.csv", "alerts.jsonl"])
def test_a_file_that_is_open_in_excel_stops_no_alert(site, hook, undrawn, monkeypatch, name):
    """Windows lets no name of an open file be removed or replaced, and an earlier update has left a second one."""
    held = site.state / name
    (site.state / f".{name}.0.part").hardlink_to(held)
    unlink, replace = Path.unlink, Path.replace

    def free(path):
        if path.exists() and path.samefile(held):
            raise PermissionError(13, "The file is being used by another process", str(path))
        return path

    with undrawn(), monkeypatch.context() as windows:
        windows.setattr(Path, "unlink", lambda path, **keys: unlink(free(path), **keys))
        windows.setattr(Path, "replace", lambda path, target: replace(path, free(target)))
        (problem,) = site.update(pages=True).remarks.problems
    assert name in str(problem) and hook.received[-1]["title"] == "Test: warning"
    assert Ledger.load(site.state).failure is None
    with undrawn():
        assert not site.update(pages=True).remarks.problems
    assert len(logged(site.state)) == 1 and len(hook.received) == 2 and not list(site.state.glob("*.part"))


def test_two_updates_at_once_take_turns(site, hook):
    command = [*COMMAND, "monitor", str(site.file), "--state", str(site.state), "--direct"]
    with locked(site.state):
        both = [subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) for _ in range(2)]
        for process in both:
            assert "waiting" in process.stderr.readline()
    said = sorted(process.communicate()[0] for process in both)[::-1]
    assert [process.returncode for process in both] == [0, 0]
    assert "Nothing was new" in said[0] and "Solved 10 of 60 rows" in said[1]
    assert len(logged(site.state)) == 1 and len(hook.received) == 2
    site.results = xr.load_dataset(site.state / "results.nc")
    site.assert_equals_one_run(WEATHER)


@pytest.fixture
def kept(tmp_path):
    """The store that the first release wrote. Later releases must open it: add fixtures, and never remake one.

    It has every kind of alert, three of them unsent, and 30 days of weather whose last line had no end.
    """
    site = Watched(tmp_path)
    shutil.copytree(HERE / "format-1", tmp_path, dirs_exist_ok=True)
    return site


def holds(read, stored):
    """Whether all that was stored was read. A later release may add keys."""
    if isinstance(stored, dict):
        return all(key in read and holds(read[key], value) for key, value in stored.items())
    if isinstance(stored, list):
        return len(read) == len(stored) and all(map(holds, read, stored))
    return read == stored


def test_a_store_of_format_1_is_read_whole(kept):
    stored = json.loads((kept.state / "monitor.json").read_text())
    del stored["format_version"], stored["causes"]
    ledger = Ledger.load(kept.state)
    assert holds(ledger.model_dump(mode="json"), stored)
    assert ledger.present["footing: F1"].checks == {"bearing": "warning", "settlement": "ok"}
    series, given = History.load(kept.state).series, weather(30)
    assert (len(series["weather"].firm), len(series["weather"].loose)) == (29, 1)
    assert list(series["weather"].table.index.strftime("%Y-%m-%d")) == list(given["date"])
    for name in ("precipitation", "evaporation"):
        assert list(series["weather"].table[name]) == list(given[f"{name}_mm"])
    assert list(open_results(kept.state)["precipitation"].values) == pytest.approx(list(given["precipitation_mm"]))


def test_a_store_of_format_1_is_carried_on(kept, hook):
    before, levels = (kept.state / "alerts.jsonl").read_text(), (kept.folder / "levels.csv").read_text()
    (kept.folder / "logger.csv").write_text("date,suction_kpa\n2020-02-08,1\n2020-02-09,1\n")
    (kept.folder / "levels.csv").write_text("date,depth_m\n2020-02-05,4\n")
    assert not kept.update(weather(40)[30:]).remarks.problems
    assert "damaged" not in kept.said and "settings have changed" not in kept.said
    (kept.folder / "levels.csv").write_text(levels + "2020-02-05,4\n")
    kept.assert_equals_one_run(weather(40))
    assert len(kept.steps["compare"][0].days) == 5
    # The leak's warning stands, and is not logged again. Its readings now count, and take the footing to an alarm.
    assert (kept.state / "alerts.jsonl").read_text().startswith(before)
    assert [(line["kind"], line["level"]) for line in logged(kept.state)[5:]] == [("footing", "alarm")]
    (sent,) = hook.received
    assert [line.split(":")[0] for line in sent["message"].splitlines()] == ["ALARM", "OK", "WARNING", "ALARM"]


def test_an_upgrade_repeats_no_alert_though_the_grid_and_the_fingerprint_change(kept, hook):
    before = logged(kept.state)
    keys = yaml.safe_load(kept.file.read_text())
    keys["soil"].insert(0, keys["soil"][0] | {"bottom": 1.3})
    keys["monitor"] |= {"forecast_days": 0, "alarm": 1.5}
    keys["sensors"] = keys["monitor"].pop("tensiometers")
    kept.file.write_text(yaml.safe_dump(keys))
    (kept.folder / "logger.csv").write_text("date,suction_kpa\n2020-01-30,1\n")
    for _ in range(2):
        assert not kept.update(weather(30)[20:]).remarks.problems
    assert logged(kept.state) == before and "site file has changed" not in kept.said
    assert (kept.results.sizes["time"], len(kept.steps["compare"][0].days)) == (30, 3)


def test_a_store_of_format_2_is_read_whole_and_carried_on(tmp_path):
    """It has 20 days, two sensors in one file, and a warning on each of a footing's two checks."""
    site = Watched(tmp_path)
    shutil.copytree(HERE / "format-2", tmp_path, dirs_exist_ok=True)
    stored, before = json.loads((site.state / "monitor.json").read_text()), logged(site.state)
    del stored["format_version"], stored["units"], stored["migrated"]  # which the next update works out afresh
    assert holds(Ledger.load(site.state).model_dump(mode="json"), stored)
    (tmp_path / "logger.csv").write_text("date,depth_m,suction_kpa\n2020-01-21,0.5,36\n2020-01-21,1,30\n")
    site.update(weather(22)[20:])
    assert logged(site.state) == before and [len(each.days) for each in site.steps["compare"]] == [4, 4]
    site.assert_equals_one_run(weather(22))


def test_a_store_of_format_3_is_read_whole_and_carried_on(tmp_path):
    """It has 20 days on two grounds, a sensor in one, mechanisms, a no-go, and messages in US units."""
    site = Watched(tmp_path)
    shutil.copytree(HERE / "format-3", tmp_path, dirs_exist_ok=True)
    stored, before = json.loads((site.state / "monitor.json").read_text()), logged(site.state)
    del stored["format_version"]
    assert holds(Ledger.load(site.state).model_dump(mode="json"), stored) and stored["no_go"]
    assert set(load_mechanisms(site.state)) == {"site", "BH2"}
    (tmp_path / "logger.csv").write_text("date,suction_kpa\n2020-01-21,19\n")
    assert not site.update(weather(22)[20:]).remarks.problems
    assert logged(site.state) == before and [len(each.days) for each in site.steps["compare"]] == [4]
    assert site.results.sizes["time"] == 22


def contents(state):
    return {path.name: path.read_bytes() for path in state.iterdir() if path.name != ".lock"}


def test_a_newer_store_is_refused_by_name_and_left_alone(kept, monitor):
    path = kept.state / "monitor.json"
    path.write_text(json.dumps({"format_version": 99, "log": "of another shape"}))
    before = contents(kept.state)
    status, errors = monitor(kept.file, "--state", kept.state)
    assert status == 2
    assert "monitor.json: its format version is 99, from a newer release" in errors
    assert contents(kept.state) == before


@pytest.mark.parametrize("name", ["history.npz", "soil.npz", "mechanisms.npz", "results.nc"])
def test_any_newer_file_is_refused(kept, name):
    if name == "results.nc":
        xr.Dataset(attrs={"format_version": 99}).to_netcdf(kept.state / name)
    else:
        save_arrays(kept.state / name, {"format_version": 99}, {})
    before = contents(kept.state)
    with pytest.raises(InputError, match=f"{name}: its format version is 99"):
        kept.update(weather(40))
    assert contents(kept.state) == before


def test_damage_is_healed_where_it_can_be_and_named_where_not(kept):
    def damage(name):
        (kept.state / name).write_bytes((kept.state / name).read_bytes()[:-300])

    before = logged(kept.state)
    damage("soil.npz")
    (kept.state / "alerts.jsonl").write_text('{"ti')
    kept.update(weather(31))
    assert "was damaged" in kept.said and logged(kept.state)[: len(before)] == before
    for name in ("history.npz", "monitor.json"):
        damage(name)
        with pytest.raises(InputError, match=f"{name}: this file is damaged"):
            kept.update()
    (kept.state / "monitor.json").unlink()
    with pytest.raises(InputError, match="is missing"):
        kept.update()


def test_a_pickle_is_never_loaded(kept):
    np.savez(kept.state / "history.npz", about=np.array([{"format_version": 1}], dtype=object))
    with pytest.raises(InputError, match="damaged"):
        kept.update(weather(40))
