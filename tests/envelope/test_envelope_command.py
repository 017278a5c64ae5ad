"""The command, on every way of running it. All must give what one process gives."""

import re
import socket
import subprocess
import sys
import time
from contextlib import ExitStack

import numpy as np
import pandas as pd
import psutil
import pytest
import xarray as xr
from browser import look_at
from distributed import Client
from studies import WHOLE, envelope_of, lognormal, results_of, site_file, uncertain
from support import COMMAND, PAD, ROOT, de_bilt, underfoot

from pipeline import load_site
from pipeline._envelope import files, workers
from pipeline._envelope.study import Study
from pipeline._envelope.workers import FOLDER
from pipeline._messages.errors import RunError

pytestmark = pytest.mark.slow

ODD = "=1+1 <b>$x$</b>"
FILES = ["envelope.csv", "envelope.nc", "report.html", "schedule.csv"]
TWO_DRAWS = {"uncertainty": uncertain(2, modulus=lognormal(0.2))}
SECTIONS = WHOLE | {
    "footings": [PAD | {"name": ODD, "pressure": 60}, PAD | {"name": "Heavy", "pressure": 900}],
    "scenarios": [{"name": "_wet", "precipitation_factor": 1.2, "storm": {"depth": "30 mm", "duration": 1}}],
    "uncertainty": uncertain(40, conductivity=lognormal(0.5)),
}


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return site_file(tmp_path_factory.mktemp("command"), 3, **SECTIONS)


@pytest.fixture(scope="module")
def typed(path):
    return envelope_of(path)


@pytest.fixture(scope="module")
def expected(typed):
    return typed.dataset


@pytest.fixture(scope="module")
def flow(path):
    """A run under Prefect on two local workers, and the addresses that any of its processes listened on."""
    out, listening = path.parent / "flow", set()
    arguments = [*COMMAND, "envelope", path, "--out", out, "--workers", "2"]
    with psutil.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        while process.poll() is None:
            listening |= _listening(process)
            time.sleep(0.3)
        return out, process.returncode, *process.communicate(), listening


def _listening(process):
    try:
        sockets = [each for one in (process, *process.children(recursive=True)) for each in one.net_connections()]
    except psutil.Error:
        return set()
    return {each.laddr for each in sockets if each.status == psutil.CONN_LISTEN}


def test_the_flow_on_two_workers_gives_the_same_and_listens_on_loopback_alone(flow, expected):
    out, status, said, told, listening = flow
    assert status == 0, told
    xr.testing.assert_equal(xr.load_dataset(out / "envelope.nc"), expected)
    assert sorted(each.name for each in out.iterdir()) == FILES
    assert len(listening) >= 3 and {address.ip for address in listening} == {"127.0.0.1"}
    assert re.search(r"\[#{20}\] (\d+)/\1 members", told) and "Traceback" not in told
    assert "Heavy FAILS in the 1-in-100 year" in said


def test_the_table_and_the_store(flow, expected):
    table = pd.read_csv(flow[0] / "envelope.csv")
    heads = "scenario footing method return_period_years capacity_kpa lower_kpa upper_kpa saturated_capacity_kpa"
    assert list(table.columns[:8]) == heads.split()
    assert list(table.columns[-3:]) == ["saturated_width_m", "governing_capacity_kpa", "least_width_load_kn"]
    assert table["footing"].unique().tolist() == [f"'{ODD}", "Heavy"]
    assert table["lower_kpa"].tolist() == pytest.approx(expected["capacity_lower"].values.ravel())
    assert table["settlement_mm"].isna().tolist() == (table["footing"] == "Heavy").tolist()
    stored = xr.load_dataset(flow[0] / "envelope.nc")
    assert stored.attrs["format_version"] == 1 and "weather.csv" in stored.attrs["input_hashes"]
    assert all(
        "units" in each.attrs for name, each in stored.items() if each.dtype.kind == "f" and "parameter" not in name
    )


def test_the_report_opens_offline_and_prints(flow):
    seen = look_at(flow[0] / "report.html")
    assert seen.headings[:3] == ["Verdict", "The schedule", "What decides it"]
    assert [each for each in seen.headings if each.startswith("Footing")] == ["Footing Heavy", f"Footing {ODD}"]
    assert seen.images == 6
    assert "No width passes for Heavy" in seen.pages[0] and "infiltrometer" in seen.text
    assert "leave out the methods' own error" in seen.text
    assert "soil.0" not in seen.text.split("Appendix")[0]
    assert not re.search(r"\b(nan|inf)\b", seen.text)


def test_a_cluster_with_no_shared_disk_survives_a_killed_worker(path, expected, tmp_path, monkeypatch):
    def start(*arguments):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        command = [sys.executable, "-m", "dask", *arguments, "--host", "127.0.0.1", "--no-dashboard"]
        process = stack.enter_context(subprocess.Popen([*command, "--dashboard-address", "127.0.0.1:0"], **quiet))
        stack.callback(process.kill)
        return process

    def kill_one(counted, done, *_):
        if counted != "members":
            return
        if done == 0:  # the inputs have been read, and no draw has been sent
            site.rename(tmp_path / "moved")
            site.mkdir()
        elif done > 10 and first.poll() is None:
            assert any(client.processing().values())
            first.kill()
            first.wait()

    monkeypatch.setattr("pipeline._envelope.job._HYDRAULIC_BATCH", 4)  # so that some are out when it dies
    (site := tmp_path / "site").mkdir()
    with ExitStack() as stack:
        start("scheduler", "--port", "0", "--scheduler-file", file := str(tmp_path / "scheduler.json"))
        first, _ = (start("worker", "--scheduler-file", file, "--nthreads", "1", "--no-nanny") for _ in range(2))
        client = stack.enter_context(Client(scheduler_file=file, timeout=120, set_as_default=False))
        client.wait_for_workers(2, timeout=120)
        results = results_of(site_file(site, 3, **SECTIONS), client.scheduler.address, kill_one)
        assert first.poll() is not None
        assert list(client.run(eval, "'prefect' in __import__('sys').modules").values()) == [False]
    xr.testing.assert_equal(results, expected)


def test_a_scheduler_that_does_not_answer_is_explained(path, monkeypatch, unused_port):
    monkeypatch.setattr(workers, "_CONNECT_SECONDS", 0.3)
    (path.parent / "alone").mkdir()
    with pytest.raises(RunError, match="no Dask scheduler answers"):
        results_of(site_file(path.parent / "alone", 1), f"tcp://127.0.0.1:{unused_port}")


@pytest.fixture
def unused_port():
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held.getsockname()[1]


def last_of_members(heard):
    return [counts for counted, *counts in heard if counted == "members"][-1]


def test_an_interrupted_study_resumes_and_batching_makes_no_difference(tmp_path, expected, monkeypatch):
    def interrupt(counted, done, *_):
        if done > 50:
            raise KeyboardInterrupt

    monkeypatch.setattr("pipeline._envelope.job._HYDRAULIC_BATCH", 7)
    path, heard = site_file(tmp_path, 3, **SECTIONS), []
    with pytest.raises(KeyboardInterrupt):
        results_of(path, 1, interrupt)
    next((tmp_path / "out" / FOLDER).iterdir()).write_bytes(b"PK damaged")
    xr.testing.assert_equal(results_of(path, 1, lambda *counts: heard.append(counts)), expected)
    done, total, resumed = last_of_members(heard)
    assert done == total and 35 < resumed < 60


@pytest.mark.parametrize("edit", ["nothing", "weather", "site"])
def test_members_are_reused_only_if_their_inputs_are_the_same(tmp_path, edit):
    before, heard, weather = results_of(site_file(tmp_path, 2, **TWO_DRAWS)), [], de_bilt(730)
    weather.loc[400, "precipitation_mm"] += 80 * (edit == "weather")
    path = site_file(tmp_path, weather=weather, groundwater={"depth": 3 if edit == "site" else 4}, **TWO_DRAWS)
    after = results_of(path, 1, lambda *counts: heard.append(counts))
    assert last_of_members(heard)[2] == (2 if edit == "nothing" else 0)
    assert after["annual_capacity"].equals(before["annual_capacity"]) == (edit == "nothing")


def test_a_batch_that_the_release_left_is_not_taken(tmp_path):
    before, heard = results_of(path := site_file(tmp_path, 2, **TWO_DRAWS)), []
    for each in (tmp_path / "out" / FOLDER).iterdir():
        np.savez(each, minima=[1.0], lowest=[1.0], saturated=[1.0], pressure=[1.0], start=1, flags="[]")
    xr.testing.assert_equal(results_of(path, 1, lambda *counts: heard.append(counts)), before)
    assert last_of_members(heard)[2] == 0


def test_a_failure_while_writing_leaves_the_earlier_results(typed, tmp_path, monkeypatch):
    def full_disk(*_):
        raise OSError("no space left")

    for name in FILES:
        (tmp_path / name).write_text("earlier")
    monkeypatch.setattr(files, "envelope_report", lambda *_: "page")
    monkeypatch.setattr(files, "_write_table", full_disk)
    with pytest.raises(OSError, match="no space"):
        files.write_outputs(typed, tmp_path)
    assert {each.name: each.read_text() for each in tmp_path.iterdir()} == dict.fromkeys(FILES, "earlier")


def test_direct_needs_no_prefect(tmp_path):
    path = site_file(tmp_path, 1.1)
    done = underfoot("envelope", path, "--out", tmp_path / "out", "--direct", env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert done.returncode == 0 and "One year says nothing" in done.stdout
    assert " pipeline._envelope.job" in done.stderr and " prefect" not in done.stderr


def test_workers_and_a_scheduler_together_are_refused(path, tmp_path, unused_port):
    address = f"tcp://127.0.0.1:{unused_port}"
    done = underfoot("envelope", path, "--out", tmp_path / "out", "--workers", 2, "--scheduler", address)
    assert done.returncode == 2 and "one of the two" in done.stderr
    assert not (tmp_path / "out").exists()


def test_what_is_no_address_is_refused(path, tmp_path):
    done = underfoot("envelope", path, "--out", tmp_path / "out", "--scheduler", "my cluster")
    assert done.returncode == 2 and "is not an address" in done.stderr


def test_the_example_can_be_prepared_with_no_flag_but_its_few_draws():
    study = Study.of(load_site(ROOT / "configs" / "envelope.yaml"))
    assert len(study.cases) == 3 and len(study.draws) == 40
    assert [flag.code for flag in study.draws.flags] == ["few_draws"]
    assert not any(case.own.flags for case in study.cases)
