"""Damage sample files at random, and read them: each must give a result or our own refusal, and in good time.

    python -m benchmarks.inputs.fuzz [--seconds 60] [--seed 1] [--keep FOLDER] [READER[=SAMPLE,...] ...]

It runs in one process, on samples cut to a few dozen lines. Each reader has the project's own samples, and any that
are named. One file for each place at which a reader failed is kept.
"""

import argparse
import random
import signal
import sys
import tempfile
import time
import traceback
import warnings
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd

from pipeline import InputError, load_site
from pipeline._fit.points import read_points
from pipeline._ground import present
from pipeline._ground.formats import read_ground
from pipeline._ground.job import chosen_holes, draft
from pipeline._sensors.files import understand
from pipeline._site.climate import Climate
from pipeline._site.groundwater import WaterTable
from pipeline._site.sensors import Sensor
from pipeline._weather import prepare, read_levels, read_record

ROOT = Path(__file__).parents[2]
LONGEST = 3.0  # seconds of CPU for one file
JUNK = [b"", b",", b";", b"\t", b"\n", b'"', b" ", b"-", b".", b"#", b"0", b"9" * 30, b"1e400", b"-999", b"nan", b"\0"]
JUNK += [b"\xff", b"24:00", b"2021-03-01", b"0001-01-01", b"9999", b"+25:00", b"mm", "²".encode(), b"(", b"{", b"["]
JUNK += [b"/", b"=", b":", b"<", b"%", b"1e-320", b"1e300", b"-1", b"ft", b"kPa", b"flag", b"*", b"&a", b" " * 300]
SITE = """
climate: {file: weather.csv}
soil: [{bottom: 5, texture: loam, unit_weight: 19, cohesion: 5, friction_angle: 28, modulus: 8 MPa, poisson: 0.3,
        plasticity_index: 12, undrained_strength: 40}]
groundwater: {depth: 4}
load_cases: {G: permanent, Q: imposed, S: snow, Wx: wind, Wy: wind}
footings: {file: FILE, shape: square, width: 1.5, depth: 1.2, thickness: 0.6}
"""


def damage(content: bytes, dice: random.Random) -> bytes:
    """Cut, overwrite, repeat or swap a few bytes, words or lines."""
    for _ in range(dice.choice([1, 1, 2, 3, 6])):
        lines, words = content.splitlines(keepends=True) or [b""], content.replace(b",", b" ").split() or [b","]
        at, line = dice.randrange(len(content) + 1), dice.randrange(len(lines))
        content = dice.choice(
            [
                content[:at],
                content[:at] + dice.choice(JUNK) + content[at + dice.choice([0, 1, 4, 12]) :],
                content[:at] + bytes([dice.randrange(256)]) + content[at + 1 :],
                content[:at] + dice.choice(JUNK[1:10]) + content[at + 1 :],
                b"".join(lines[:line] + lines[line + 1 :]),
                b"".join([*lines[:line], dice.choice(lines), *lines[line:]]),
                content.replace(content[at : at + 1] or b",", dice.choice(JUNK[:-1])),
                content.replace(dice.choice(words), dice.choice(JUNK), dice.choice([1, -1])),
                content.replace(dice.choice(words), dice.choice(words), dice.choice([1, -1])),
            ]
        )
    return content


def weather(path: Path) -> None:
    climate = Climate(file=path, gaps="climatology")
    amounts = prepare(read_record(climate, 50, 4), climate, 50).table[["precipitation", "evaporation"]].to_numpy()
    assert (np.isfinite(amounts) & (amounts >= 0)).all()


def levels(path: Path) -> None:
    assert np.isfinite(read_levels(path, WaterTable.model_validate({"file": path})).depth).all()


def sensors(path: Path) -> None:
    assert not np.isinf(understand(Sensor(file=path, depth=1), path).readings).any(axis=None)


def ground(path: Path) -> None:
    found = read_ground(path)
    present.as_json(found, *found.holes.values())
    for hole in chosen_holes(found, ["all"])[:2]:
        present.log(hole)
        draft(found, hole)


def footings(path: Path) -> None:
    (site := path.with_name("site.yaml")).write_text(SITE.replace("FILE", path.name), encoding="utf-8")
    load_site(site)


def table(header: str, row: str) -> bytes:
    days = pd.date_range("2020-01-01", periods=14)
    return "\n".join([header, *(row.format(day=day, n=3 * day.day + 10) for day in days), ""]).encode()


DATA = ROOT / "data"
READERS: dict[str, tuple[Callable[[Path], object], list[Path | bytes]]] = {
    "weather": (
        weather,
        [
            DATA / "de-bilt.csv",
            table("Date;Rain;Temperature;\n;(mm);Max (C);Min (C)", "{day:%d.%m.%Y};{n},5;14;3"),
            table(f"{'Hi   Low':>27}\n  Date      Rain  Temp  Temp", "{day:%Y-%m-%d}    {n}    14     3"),
        ],
    ),
    "levels": (levels, [table("Date,Depth to water (m),Remark", "{day:%Y-%m-%d},1.{n},")]),
    "sensors": (
        sensors,
        [
            table("z6,Port1,Port2\nn,T21,T11\nTime,kPa Matric Potential,m3/m3 Water Content", "{day},-{n},0.{n}"),
            table("date,depth_cm,moisture (%),flag", "{day},100,{n},G"),
            table("N N Field 43.15 2.95 112.0 0.05 0.05 Probe", "{day:%Y/%m/%d %H:%M} 0.{n} G M"),
        ],
    ),
    "ground": (
        ground,
        [
            DATA / "example.ags",
            DATA / "example.gef",
            b"hole,top (m),base (m),description,spt\nA,0,1,Made ground,4\nA,1,4,Firm CLAY,2/3/4\nA,4,9,Dense SAND,35\n",
        ],
    ),
    "footings": (
        footings,
        [
            b"footing,x (m),y (m),case,Fz (kN)\nA,0,0,G,150\nA,0,0,Q,60\nB,6,0,G,190\nB,6,0,Q,80\n",
            b"footing,width (m),G,,Q,\n,,Fz (kN),Hx (kN),Fz (kN),Hx (kN)\nA,1.5,150,5,60,2\nB,2,190,4,80,1\n",
        ],
    ),
    "points": (read_points, [DATA / "till-retention.csv"]),
    # The frame's table of footings would not be found beside a copy.
    "site": (load_site, [each for each in sorted((ROOT / "configs").glob("*.yaml")) if each.stem != "frame"]),
}


def shortened(sample: Path | bytes, reader: str) -> bytes:
    if isinstance(sample, bytes):
        return sample
    content = sample.read_bytes()
    is_whole = reader in ("ground", "site") or content.startswith(b"PK")
    return content if is_whole else b"".join(content.splitlines(keepends=True)[:60])


def too_slow(*_: object) -> None:
    raise TimeoutError


def fuzz(reader: str, more: list[Path], seconds: float, seed: int, keep: Path) -> int:
    """Gives the number of places at which the reader failed."""
    read, own = READERS[reader]
    samples, dice = [shortened(sample, reader) for sample in (*own, *more)], random.Random(seed)
    runs, accepted, failures = 0, 0, set()
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="error", category=RuntimeWarning):
        path, end = Path(folder) / "sample", time.process_time() + seconds
        while time.process_time() < end:
            path.write_bytes(content := damage(dice.choice(samples), dice))
            runs += 1
            signal.setitimer(signal.ITIMER_PROF, LONGEST)
            try:
                with suppress(InputError):
                    read(path)
                    accepted += 1
            except Exception as error:
                last = [frame for frame in traceback.extract_tb(error.__traceback__) if "site-packages" not in frame[0]]
                place = f"{Path(last[-2 if isinstance(error, TimeoutError) else -1].filename).name}:{last[-1].lineno}"
                if place not in failures:
                    failures.add(place)
                    (kept := keep / f"{reader}-{seed}-{runs}").write_bytes(content)
                    print(f"  {place}: {error!r:.100} in {kept}", flush=True)
            finally:
                signal.setitimer(signal.ITIMER_PROF, 0)
    print(f"{reader}: {runs:,} files, {accepted:,} read, {len(failures)} places of failure", flush=True)
    return len(failures)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("readers", nargs="*", default=list(READERS))
    parser.add_argument("--seconds", type=float, default=60, help="of CPU, for all the readers")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=Path, default=Path(tempfile.gettempdir()))
    given = parser.parse_args()
    signal.signal(signal.SIGPROF, too_slow)
    failed = 0
    for name, _, files in (each.partition("=") for each in given.readers):
        paths = [Path(file) for file in files.split(",") if file]
        failed += fuzz(name, paths, given.seconds / len(given.readers), given.seed, given.keep)
    sys.exit(1 if failed else 0)
