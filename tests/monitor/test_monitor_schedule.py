"""The command: several sites, and a real Prefect server that fires."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

import httpx
import pandas as pd
import pytest
import xarray as xr
from services import serving
from support import COMMAND, ROOT
from watched import Watched, weather

from pipeline import InputError
from pipeline._flows.schedule import _schedule
from pipeline._monitor.delivery import _addresses
from pipeline._monitor.ledger import Ledger
from pipeline._monitor.sites import mark_stopped, state_folders

pytestmark = pytest.mark.slow

PATIENCE = 240  # seconds; only a failure waits this long


@pytest.fixture
def sites(tmp_path):
    """The first has lost its weather."""
    broken, sound = (Watched(tmp_path / name, hydrology={"mode": "hydrostatic"}) for name in ("broken", "sound"))
    (broken.folder / "weather.csv").unlink()
    weather(20).to_csv(sound.folder / "weather.csv", index=False)
    return broken, sound


def test_each_site_has_its_folder(tmp_path):
    a, b, c = Path("sites/a.yaml"), Path("b/site.yaml"), Path("other/A.yml")
    assert state_folders([a], tmp_path) == {a: tmp_path}
    assert state_folders([a, b], tmp_path) == {a: tmp_path / "a", b: tmp_path / "b"}
    with pytest.raises(InputError, match="share its state folder"):
        state_folders([a, c], tmp_path)
    (tmp_path / "a").mkdir()
    Ledger().save(tmp_path / "a")
    assert state_folders([a], tmp_path) == {a: tmp_path / "a"}
    with pytest.raises(InputError, match="single site"):
        state_folders([a, b], tmp_path / "a")


def test_one_site_s_failure_does_not_stop_the_rest(sites, tmp_path, monitor):
    broken, sound = sites
    status, errors = monitor(broken.file, sound.file, "--state", tmp_path / "state")
    assert status == 2 and "weather.csv: there is no such file" in errors
    sound.results = xr.load_dataset(tmp_path / "state" / "sound" / "results.nc")
    sound.assert_equals_one_run()


def test_a_bad_schedule_is_refused():
    for cron, zone, said in (("at six", "UTC", "not a cron expression"), ("0 6 * * *", "Mars", "Europe/Amsterdam")):
        with pytest.raises(InputError, match=said):
            _schedule(cron, zone)


def test_deaths_are_told_once_until_an_update_gets_through(sites, hook, undrawn):
    def die():
        assert mark_stopped(site.file, site.state, "Killed <b>.", datetime.now(UTC))
        assert "Killed &lt;b&gt;." in (site.state / "status.html").read_text()
        return sum("stopped" in sent["title"] for sent in hook.received)

    site, began = sites[1], datetime.now(UTC)
    assert (die(), die()) == (1, 1)
    with undrawn():
        site.update(weather(20), pages=True)
    assert mark_stopped(site.file, site.state, "An earlier one.", began)
    assert not (site.state / "status.html").read_text()
    assert (die(), die()) == (2, 2)


@pytest.mark.parametrize("between", [" ", ",", ", ", ";", "\n"])
def test_addresses_are_split_as_apprise_splits_them(monkeypatch, between):
    from apprise.utils.parse import parse_urls

    addresses = ["json://127.0.0.1/a", "mailto://127.0.0.1?to=a@example.org,b@example.org", "json://127.0.0.1/b"]
    monkeypatch.setenv("HOOKS", between.join(addresses))
    assert list(_addresses(["HOOKS"]).values()) == addresses == parse_urls(between.join(addresses))


@contextmanager
def scheduled(log, *arguments, **environment):
    environment |= {"PREFECT_HOME": str(log.parent / "prefect"), "PREFECT_RUNNER_POLL_FREQUENCY": "1"}
    with log.open("w") as file:
        command = [sys.executable, "-P", *COMMAND[1:], "monitor", *map(str, arguments)]
        process = subprocess.Popen(command, stdout=file, stderr=file, cwd=log.parent, env=os.environ | environment)
    try:
        yield process
    finally:
        process.send_signal(signal.SIGTERM)
        try:
            process.wait(PATIENCE)
        finally:
            process.kill()


def until(found, process):
    deadline = time.monotonic() + PATIENCE
    while not (result := found()):
        assert process.poll() is None and time.monotonic() < deadline
        time.sleep(0.5)
    return result


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGTERM")
def test_a_real_schedule_tells_of_deaths_and_then_updates_in_an_awkward_office(sites, tmp_path, hook):
    """Behind a proxy that knows no loopback, and in a folder with a pipeline.py of the user's own."""
    site, state, log, page = sites[1], tmp_path / "state", tmp_path / "own.log", tmp_path / "state" / "status.html"
    (tmp_path / "pipeline.py").write_text("raise SystemExit('the wrong pipeline')")
    (plague := tmp_path / "plague").mkdir()
    (plague / "sitecustomize.py").write_text("import os, sys\nif 'prefect.engine' in sys.orig_argv: os._exit(9)")
    relayed = []
    with serving(lambda path, body: relayed.append(path) or (502, {}, {})) as proxy:
        office = {"http_proxy": f"http://{proxy}", "no_proxy": "", "NO_PROXY": ""}
        office |= {"UNDERFOOT_NOTIFY": hook.address("/hunter2"), "PYTHONPATH": f"{plague}{os.pathsep}{ROOT}"}
        # A sixth field is the second.
        with scheduled(log, "sound/site.yaml", "--state", "state", "--cron", "* * * * * */10", **office) as own:
            api, port = until(lambda: re.search(r"(http://127.0.0.1:(\d+)/api)", log.read_text()), own).groups()

            def listed(what):
                return httpx.post(f"{api}/{what}/filter", json={}, trust_env=False, timeout=PATIENCE).json()

            def finished():
                return [run for run in listed("flow_runs") if run["state_type"] == "COMPLETED"]

            until(lambda: "died" in log.read_text(), own)
            assert "not being watched" in page.read_text()
            assert "stopped" in hook.received[0]["title"]
            (plague / "sitecustomize.py").unlink()
            first = until(finished, own)[0]
            until(lambda: {"ingest", "solve", "alert"} <= {task["name"] for task in listed("task_runs")}, own)
            known = [listed(what) for what in ("deployments", "flow_runs", "task_runs", "logs", "artifacts")]
            assert first["auto_scheduled"] and "hunter2" not in json.dumps(known) + log.read_text()
            assert "not being watched" not in page.read_text()

    assert own.returncode == 0 and "Traceback" not in log.read_text() and not relayed
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", int(port)))
    assert Ledger.load(state).updated >= pd.Timestamp(first["expected_start_time"])
    site.results = xr.load_dataset(state / "results.nc")
    site.assert_equals_one_run()
