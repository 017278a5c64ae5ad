from contextlib import contextmanager
from types import SimpleNamespace

import pytest
from services import OpenMeteo, Webhook, serving

from pipeline._cli.app import main
from pipeline._monitor import update
from pipeline._run import job
from pipeline._weather.open_meteo import kept, requests


@pytest.fixture(autouse=True)
def meteo(monkeypatch, tmp_path):
    """Every test has the mock's address and none of the user's, so that nothing can reach a real service."""
    for name in ("UNDERFOOT_NOTIFY", requests.KEY, "PREFECT_API_URL"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    service = OpenMeteo()
    service.waits = []

    def sleep(seconds):
        service.waits.append(seconds)
        service.calls *= seconds < 60

    monkeypatch.setattr(requests, "time", SimpleNamespace(sleep=sleep))
    monkeypatch.setattr(kept, "cache_folder", lambda: tmp_path / "cache")
    with serving(service) as host:
        monkeypatch.setenv(requests.ADDRESS, f"http://{host}")
        yield service


@pytest.fixture
def undrawn(monkeypatch):
    """A context in which updates write every file, but leave the two pages blank: drawing takes most of the time."""

    @contextmanager
    def blank():
        with monkeypatch.context() as patch:
            patch.setattr(job, "run_report", lambda *_: "")
            patch.setattr(update, "status_page", lambda *_: "")
            yield

    return blank


@pytest.fixture
def monitor(monkeypatch, capsys, undrawn):
    """The command in this process, with blank pages. Gives its exit status and its standard error."""

    def command(*arguments):
        monkeypatch.setattr("sys.argv", ["underfoot", "monitor", *map(str, arguments), "--direct"])
        with undrawn(), pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code, capsys.readouterr().err

    return command


@pytest.fixture
def hook(monkeypatch):
    webhook = Webhook()
    with serving(webhook) as webhook.host:
        monkeypatch.setenv("UNDERFOOT_NOTIFY", webhook.address())
        yield webhook
