"""What a user on Windows does, in a folder with a space and an umlaut. `.ci/windows` runs it under Wine."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import yaml

from pipeline import open_results

LONGEST = 900  # seconds for one command, which may have to compile the solvers


def run(command: str | list[str]) -> str:
    """What a command prints, as a redirection would keep it. One that is a string goes through cmd.exe."""
    began = time.monotonic()
    done = subprocess.run(
        command, shell=isinstance(command, str), stdin=subprocess.DEVNULL, capture_output=True, timeout=LONGEST
    )
    said = done.stdout.decode("utf-8") + done.stderr.decode("utf-8")
    print(ascii(command), f"{time.monotonic() - began:.0f} s", flush=True)
    assert done.returncode == 0 and "Traceback" not in said, ascii(said)
    return said


def underfoot(*arguments: object) -> str:
    return run([sys.executable, "-m", "pipeline", *map(str, arguments)])


def assert_written(folder: Path, *names: str) -> None:
    assert [name for name in names if not (folder / name).is_file()] == []
    assert list(folder.rglob("*.part")) == []


def main() -> None:
    assert sys.platform == "win32"
    home = Path(tempfile.mkdtemp()) / "Jürgen Müller"
    (home / "Temp").mkdir(parents=True)
    os.environ.update(TEMP=str(home / "Temp"), TMP=str(home / "Temp"), UNDERFOOT_CACHE=str(home / "Cache"))
    job = home / "Neue Brücke"
    site_file, files = job / "site.yaml", ("results.nc", "series.csv", "summary.json", "report.html")

    pasted = underfoot("init", job).partition("Next:")[2].partition(" run ")[2].splitlines()[0]
    site = yaml.safe_load(site_file.read_text(encoding="utf-8"))
    site["name"] = "Brücke Łódź"
    site["climate"]["start"] = "2008-01-01"
    site["uncertainty"] = {
        "samples": 4,
        "parameters": {"soil.0.conductivity": {"distribution": "lognormal", "cov": 0.3}},
    }
    site_file.write_text(yaml.safe_dump(site, allow_unicode=True), encoding="utf-8")

    assert site["name"] in run(f"{sys.executable} -m pipeline run {pasted} --direct")
    assert_written(job / "results", *files)
    underfoot("run", site_file, "--out", job / "mit Prefect")
    assert_written(job / "mit Prefect", *files)
    direct, served = (open_results(job / name)["governing_capacity"] for name in ("results", "mit Prefect"))
    assert direct.sizes["time"] == 4383 and direct.equals(served)

    check = underfoot("capacity", site_file)
    assert "ν" in check and "\\u" not in check

    state = job / "Überwachung"
    underfoot("monitor", site_file, "--state", state)
    underfoot("monitor", site_file, "--state", state, "--direct")
    assert_written(state, "monitor.json", "results.nc", "status.html")
    assert json.loads((state / "monitor.json").read_text(encoding="utf-8"))

    underfoot("envelope", site_file, "--out", job / "Hüllkurve", "--workers", 2, "--direct")
    assert_written(job / "Hüllkurve", "envelope.nc", "report.html")
    print("Every job ran on Windows.")


if __name__ == "__main__":
    main()
