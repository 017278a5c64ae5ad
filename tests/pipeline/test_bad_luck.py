"""Ctrl-C, a kill, a full disk, odd letters in a path or a name: each ends in a result or a message."""

import os
import subprocess
import sys
import textwrap

import pandas as pd
import pytest
import xarray as xr
from support import LOAM, PAD, de_bilt, write_site

from pipeline import InputError, load_site, open_results, simulate
from pipeline._messages.console import say
from pipeline._store.results import write_netcdf
from pipeline._system import netcdf, proxies
from pipeline._system.files import atomic, together
from pipeline._weather import read_files

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and limits that Windows lacks")


def python(*arguments, **options):
    return subprocess.run([sys.executable, *map(str, arguments)], capture_output=True, text=True, **options)


def as_a_command(body, *arguments):
    """Run these lines as the command runs any of its own. A suite that runs in the background inherits no Ctrl-C."""
    lines = textwrap.indent(textwrap.dedent(body), "    ")
    program = (
        "import signal, sys\nsignal.signal(signal.SIGINT, signal.default_int_handler)\n"
        f"from pipeline._cli.app import app, main\n@app.command()\ndef job(path: str):\n{lines}\nmain()"
    )
    return python("-c", program, "job", *arguments or [""])


def test_python_m_is_the_command():
    assert "sensors" in python("-m", "pipeline", "--help", check=True).stdout


@posix
@pytest.mark.slow
def test_ctrl_c_in_compiled_code():
    done = as_a_command("""
        import ctypes, time, numba, numpy as np
        send = ctypes.CDLL(None)["raise"]
        send.argtypes, send.restype = [ctypes.c_int], ctypes.c_int
        @numba.njit
        def work():
            send(2)
            return np.zeros(2), np.zeros(2)
        work()
        for _ in range(1000):
            time.sleep(0.01)
    """)
    assert (done.returncode, done.stderr.strip()) == (130, "Interrupted.")


def test_ctrl_c_in_a_callback_is_not_lost():
    done = as_a_command("""
        import ctypes, signal
        ctypes.CFUNCTYPE(None)(lambda: signal.raise_signal(signal.SIGINT))()
        print("carried on")
    """)
    assert (done.returncode, done.stdout, done.stderr.strip()) == (130, "", "Interrupted.")


@posix
@pytest.mark.slow
def test_a_full_disk_is_named_and_loses_nothing(tmp_path):
    (tmp_path / "results.nc").write_text("old")
    body = """
        import resource, numpy as np, pathlib, xarray as xr
        from pipeline._system.files import together
        from pipeline._system.netcdf import save_netcdf
        sys.dont_write_bytecode = True  # or Python would keep modules that the limit has cut short
        resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000))
        with together(pathlib.Path(path), "results.nc") as (scratch,):
            save_netcdf(scratch, {None: (xr.Dataset({"a": ("x", np.ones(100_000))}), {})})
    """
    done = as_a_command(body, tmp_path)
    assert done.returncode == 1 and done.stderr.count("\n") == 1
    assert done.stderr.startswith(f"error: {tmp_path} cannot be written, as there is no room")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("results.nc", "old")]


def test_what_a_kill_leaves_is_removed_by_the_next_write(tmp_path):
    body = """
        import os, pathlib
        from pipeline._system.files import atomic
        with atomic(pathlib.Path(path) / "series.csv") as scratch:
            scratch.write_text("half")
            os._exit(9)
    """
    with atomic(tmp_path / "under way") as live:
        live.write_text("another job's")
        (tmp_path / ".download.part").write_text("the user's")
        as_a_command(body, tmp_path)
        assert len(list(tmp_path.glob(".series.csv.*.part"))) == 1
        with together(tmp_path, "summary.json") as (scratch,):
            scratch.write_text("{}")
    assert sorted(path.name for path in tmp_path.iterdir()) == [".download.part", "summary.json", "under way"]


def test_control_characters_do_not_reach_the_terminal(capsys):
    say("F1\x1b[2K\rpasses \x9b\u202e ψ\n\tnext")
    assert capsys.readouterr().out.startswith("F1\\x1b[2K\\rpasses \\x9b\\u202e ψ\n")
    done = python("-m", "pipeline", "climate", "no\x1b]0;such\x07.csv")
    assert done.returncode == 2 and "no\\x1b]0;such\\x07.csv" in done.stderr


def test_results_under_a_path_that_is_not_ascii(tmp_path, monkeypatch):
    monkeypatch.setattr(netcdf, "_MISREADS_PATHS", True)
    made = simulate(load_site(write_site(tmp_path, de_bilt(5), hydrology={"mode": "hydrostatic"})))
    for name in ("plain.nc", "Müller.nc"):
        write_netcdf(made, tmp_path / name, {"BH 2": made[["suction"]]})
    plain, other = open_results(tmp_path / "plain.nc"), open_results(tmp_path / "Müller.nc")
    xr.testing.assert_identical(plain, other)
    assert xr.load_dataset(tmp_path / "Müller.nc", group="BH 2")["suction"].equals(
        plain["suction"].reset_coords(drop=True)
    )


@pytest.mark.parametrize("large", [0, 10**9])
def test_weather_under_a_path_that_is_not_ascii(tmp_path, monkeypatch, large):
    monkeypatch.setattr(netcdf, "_MISREADS_PATHS", True)
    monkeypatch.setattr(netcdf, "_LARGE", large)
    rain = xr.Dataset({"pr": ("time", [1.0, 0, 3], {"units": "mm"})}, {"time": pd.date_range("2020-01-01", periods=3)})
    rain.to_netcdf(path := tmp_path / "Zürich.nc")
    assert read_files([path]).table["precipitation"].tolist() == [1, 0, 3]
    path.write_bytes(path.read_bytes()[:900])
    with pytest.raises(InputError, match="damaged"):
        read_files([path])


def test_the_systems_proxy_keeps_its_exceptions(monkeypatch):
    monkeypatch.setattr(os, "environ", {})
    monkeypatch.setattr(proxies, "getproxies", lambda: {"http": "http://proxy.example:8080"})
    monkeypatch.setattr(proxies, "_system_exceptions", lambda: ["*.office.example", " mail", "10.*", "<local>"])
    proxies.spare_loopback()
    assert os.environ["http_proxy"] == "http://proxy.example:8080"
    assert os.environ["no_proxy"] == ".office.example,mail,localhost,127.0.0.1,::1"


@pytest.mark.parametrize(
    ("sections", "said"),
    [
        ({"soil": [LOAM | {"bottom": 1 + n / 10} for n in range(101)]}, "this list is too long. Give at most 100."),
        ({"footings": [PAD | {"name": "F" * 101}]}, "is too long. Use at most 100 letters."),
        ({"name": ["a", "b"]}, "this is not plain text."),
        ({"uncertainty": {"samples": 2.5}}, "`2.5` is not a whole number."),
        ({"climate": {"file": "weather.csv", "cumulative": "perhaps"}}, "`perhaps` is neither true nor false."),
    ],
)
def test_a_mistake_is_told_in_our_own_words(tmp_path, sections, said):
    with pytest.raises(InputError) as refusal:
        load_site(write_site(tmp_path, de_bilt(3), **sections))
    assert said in str(refusal.value)
