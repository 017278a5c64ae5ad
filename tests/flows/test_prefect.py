"""The flows on real Prefect servers. A process that imports Prefect takes seconds, so all but the first share one."""

import json
import os
import shutil
import socket
import sqlite3
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from importlib.metadata import version
from pathlib import Path

import httpx
import pytest
from support import PAD, ROOT, assert_stored, de_bilt, underfoot, write_site

import pipeline
from pipeline._cli.app import main
from pipeline._flows.loopback import Loopback
from pipeline._flows.server import set_defaults
from pipeline._messages.errors import Unavailable
from pipeline._run import job

pytestmark = pytest.mark.slow

QUICK = {"hydrology": {"mode": "hydrostatic"}, "capacity": {"methods": ["mesa"], "profile": False}}
FOOTINGS = [PAD | {"name": "Light *one*", "pressure": 20}, PAD | {"name": "Heavy", "pressure": 5000}]


@pytest.fixture(scope="module")
def machine(tmp_path_factory):
    """The environment of a machine on which neither Prefect nor Underfoot has run."""
    folder = tmp_path_factory.mktemp("machine")
    return {"PREFECT_HOME": str(folder / "home"), "UNDERFOOT_CACHE": str(folder / "cache"), "PREFECT_API_URL": ""}


@pytest.fixture
def site(tmp_path):
    return write_site(tmp_path, de_bilt(10), footings=FOOTINGS, **QUICK)


def test_two_first_runs_at_once_behind_a_proxy_and_after_an_upgrade(site, tmp_path, machine):
    (cache := Path(machine["UNDERFOOT_CACHE"])).mkdir()
    with closing(sqlite3.connect(cache / "prefect-3.0.0.db")) as stale:
        stale.executescript("CREATE TABLE alembic_version (v); INSERT INTO alembic_version VALUES ('old')")
    with socket.create_server(("127.0.0.1", 0)) as proxy, ThreadPoolExecutor() as pool:
        address = f"http://127.0.0.1:{proxy.getsockname()[1]}"
        env = machine | {"http_proxy": address, "https_proxy": address, "no_proxy": "", "NO_PROXY": ""}
        runs = list(pool.map(lambda name: underfoot("run", site, "--out", tmp_path / name, env=env), "ab"))
        proxy.setblocking(False)
        with pytest.raises(BlockingIOError):
            proxy.accept()
    expected = pipeline.simulate(pipeline.load_site(site))
    for name, done in zip("ab", runs, strict=True):
        assert done.returncode == 0, done.stderr
        assert all(line.endswith("...") for line in done.stderr.splitlines()), done.stderr
        assert_stored(pipeline.open_results(tmp_path / name), expected)
    assert (cache / f"prefect-{version('prefect')}.db").exists()


class Server:
    def __init__(self, api):
        self.api, self.client = api, httpx.Client(base_url=api, trust_env=False, timeout=60)

    def listed(self, what, until=lambda found: True, **filters):
        """Tasks and logs reach the server a little after their flow."""
        deadline = time.monotonic() + 120
        while not until(found := self.client.post(f"/{what}/filter", json=filters).json()):
            assert time.monotonic() < deadline, found
            time.sleep(0.3)
        return found

    def last_run(self):
        ended = {"state": {"type": {"any_": ["COMPLETED", "FAILED", "CRASHED"]}}}
        return self.listed("flow_runs", flow_runs=ended, sort="START_TIME_DESC", limit=1)[0]

    def of_last_run(self, what, until=lambda found: True):
        return self.listed(what, until, **{what: {"flow_run_id": {"any_": [self.last_run()["id"]]}}})

    def artifacts(self):
        """The last run's verdict, and its table."""
        data = {each["type"]: each["data"] for each in self.of_last_run("artifacts")}
        return data["markdown"], json.loads(data["table"])


@pytest.fixture(scope="module")
def server(machine):
    """With flows in this process reporting to it, and their reports left blank: drawing takes most of the time."""
    with pytest.MonkeyPatch.context() as patch:
        for name, value in machine.items():
            patch.setenv(name, value)
        patch.setattr(job, "run_report", lambda *_: "")
        set_defaults()
        with Loopback(scheduling=True) as own:
            from prefect.settings import PREFECT_API_URL, temporary_settings

            from pipeline._flows.server import _flush

            with temporary_settings({PREFECT_API_URL: own.wait()}):
                yield Server(own.address)
                _flush()


def command(monkeypatch, capsys, address, *arguments):
    from prefect.settings import PREFECT_API_URL, temporary_settings

    monkeypatch.setenv("PREFECT_API_URL", address)
    monkeypatch.setattr("sys.argv", ["underfoot", *map(str, arguments)])
    with temporary_settings({PREFECT_API_URL: address}), pytest.raises(SystemExit) as ended:
        main()
    return ended.value.code, capsys.readouterr().err


def test_a_run_gives_its_summary_and_publishes_its_verdict(server, site, tmp_path):
    summary = pipeline.flows.run(str(site), str(tmp_path / "flow"))
    assert summary == pipeline.run(site, tmp_path / "plain")
    verdict, table = server.artifacts()
    assert r"Light \*one\* passes" in verdict and "Heavy FAILS" in verdict
    assert [(row["footing"], row["status"]) for row in table] == [("Light *one*", "pass"), ("Heavy", "fail")]
    tasks = server.of_last_run("task_runs", lambda found: len(found) == 4)
    assert {task["name"] for task in tasks} == {"ingest", "solve", "assess", "write"}
    logs = str(server.of_last_run("logs", lambda found: "Heavy FAILS" in str(found)))
    assert "10 rows of 1D" in logs and "The lowest capacity of Heavy" in logs


def test_a_study_gives_its_dataset_and_publishes_each_return_period(server, tmp_path):
    site = write_site(tmp_path, de_bilt(3653), **QUICK)
    results = pipeline.flows.envelope(site, tmp_path / "out", workers=1)
    verdict, table = server.artifacts()
    assert "F1" in verdict
    assert [row["return_period_years"] for row in table] == results["return_period"].values.tolist()


def test_an_update_gives_and_publishes_its_levels(server, site, tmp_path, monkeypatch):
    monkeypatch.delenv("UNDERFOOT_NOTIFY", raising=False)
    status = pipeline.flows.monitor(site, tmp_path / "state")
    assert (status["level"], status["solved"]) == ("alarm", 10)
    verdict, table = server.artifacts()
    assert "Alarm" in verdict and table == status["present"]


def test_an_outage_is_tried_again_and_a_mistake_is_not(server, site, tmp_path, monkeypatch, capsys):
    tries, ingest = [], job.ingest

    def flaky(site):
        tries.append(site)
        if len(tries) < 3:
            raise Unavailable("the service is down")
        return ingest(site)

    monkeypatch.setattr(job, "ingest", flaky)
    monkeypatch.setattr("pipeline._flows.tasks._PAUSES", [0, 0])
    assert command(monkeypatch, capsys, server.api, "run", site, "--out", tmp_path / "out")[0] == 0
    assert len(tries) == 3 and server.last_run()["state_type"] == "COMPLETED"
    (tmp_path / "weather.csv").unlink()
    status, errors = command(monkeypatch, capsys, server.api, "run", site, "--out", tmp_path / "out")
    assert status == 2 and "weather.csv" in errors
    assert len(tries) == 4 and server.last_run()["state_type"] == "FAILED"


def test_a_configured_server_that_is_down_is_named(server, site, tmp_path, monkeypatch, capsys):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{deaf.getsockname()[1]}"
        status, errors = command(monkeypatch, capsys, f"http://{address}/api", "run", site, "--out", tmp_path / "out")
    assert status == 1 and f"{address} does not answer" in errors


def test_our_server_refuses_web_pages(server):
    assert server.client.get("/health").status_code == 200
    assert server.client.get("/health", headers={"Origin": "http://page.invalid"}).status_code == 403


def test_a_process_worker_runs_the_example_deployment(server, site, tmp_path):
    def prefect(*arguments):
        env = os.environ | {"PREFECT_API_URL": server.api, "PYTHONPATH": str(ROOT)}
        arguments = [sys.executable, "-P", "-m", "prefect", "--no-prompt", *arguments]
        done = subprocess.run(arguments, cwd=tmp_path, env=env, capture_output=True, text=True, timeout=600)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout + done.stderr

    shutil.copy(ROOT / "prefect.yaml", tmp_path)
    server.client.post("/work_pools/", json={"name": "underfoot", "type": "process"}).raise_for_status()
    said = prefect("deploy", "--all")
    deployments = {each["name"]: each for each in server.listed("deployments")}
    assert set(deployments) == {"example", "study", "every-morning"}, said
    assert deployments["example"]["parameter_openapi_schema"]["required"] == ["site", "out"]
    order = {"parameters": {"site": site.name}, "state": {"type": "SCHEDULED"}}
    server.client.post(f"/deployments/{deployments['example']['id']}/create_flow_run", json=order).raise_for_status()
    said = prefect("worker", "start", "--pool", "underfoot", "--run-once")
    assert server.last_run()["state_type"] == "COMPLETED", said
    assert "Heavy FAILS" in server.artifacts()[0]
    assert (tmp_path / "out" / "example" / "report.html").stat().st_size
