"""The main job on real ground: `init --ground`, and `run` of three rectangular footings through forty years.

UNDERFOOT_GROUND=folder/of/files python -m benchmarks.profile.speed [--deepest] [--log FILE] [part of a name ...]

It runs every usable hole, or each file's deepest. Times are of CPU, and are set beside the example's, which is that of
UNDERFOOT_RELEASE if that names a checkout of an earlier release. With `--log` it goes on from where it stopped.
"""

import argparse
import json
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import yaml
from typer.testing import CliRunner

from benchmarks.commands.run import ROOT, measure
from pipeline._cli.app import app
from pipeline._ground.draft import is_usable
from pipeline._ground.formats import read_ground

SIZES = ((1.2, 2.4), (1.8, 3.0), (2.4, 4.8))  # m


def holes(folder: Path, parts: list[str], deepest: bool) -> Iterator[tuple[Path, str]]:
    for file in sorted(folder.iterdir()):
        if file.suffix in (".ags", ".gef", ".xml") and any(part in file.name for part in parts or [""]):
            usable = sorted(filter(is_usable, read_ground(file).holes.values()), key=lambda hole: -hole.depth)
            yield from ((file, hole.id) for hole in usable[: 1 if deepest else None])


def run(root: Path, site: Path | str, out: Path) -> float:
    return measure(root, ["run", str(site), "--direct", "--out", str(out)])[1]


def three_footings(file: Path, hole: str, folder: Path) -> Path:
    """The site that `init` writes, with three footings at the depth of its stand-in."""
    if (done := CliRunner().invoke(app, ["init", str(folder), "--ground", str(file), "--hole", hole])).exit_code:
        raise SystemExit(done.output)
    path = folder / "site.yaml"
    site = yaml.safe_load(path.read_text(encoding="utf-8"))
    common = {"shape": "rectangle", "depth": site["footings"][0]["depth"], "permanent_load": 200}
    site["footings"] = [common | {"name": f"{width} m", "width": width, "length": length} for width, length in SIZES]
    path.write_text(yaml.safe_dump(site), encoding="utf-8")
    return path


def main() -> None:
    if not (folder := os.environ.get("UNDERFOOT_GROUND")):
        print("Set UNDERFOOT_GROUND to a folder of AGS, GEF and BRO-XML files.")
        return
    os.environ.pop("PYTHONPATH", None)  # each checkout must run its own code
    parser = argparse.ArgumentParser()
    parser.add_argument("parts", nargs="*")
    parser.add_argument("--deepest", action="store_true")
    parser.add_argument("--log", type=Path)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        out, roots = Path(scratch, "out"), (Path(os.environ.get("UNDERFOOT_RELEASE", ROOT)), ROOT)
        before, now = (min(run(root, "configs/example.yaml", out) for _ in range(2)) for root in roots)
        print(f"The example: {now:.1f} s, which is {now / before:.2f} times {before:.1f} s.", flush=True)
        log = given.log or Path(scratch, "log.json")
        times = json.loads(log.read_text(encoding="utf-8")) if log.exists() else {}
        for number, (file, hole) in enumerate(holes(Path(folder).absolute(), given.parts, given.deepest)):
            if (name := f"{file.name} | {hole}") not in times:
                seconds = run(ROOT, three_footings(file, hole, Path(scratch, str(number))), out)
                times[name] = seconds, seconds / before
                log.write_text(json.dumps(times), encoding="utf-8")
                print(f"| {name} | {seconds:.1f} s | {seconds / before:.1f} times |", flush=True)
    for name, statistic in (("median", np.median), ("worst", np.max)):
        seconds, ratio = statistic(list(times.values()), axis=0)
        print(f"The {name} of {len(times)} holes: {seconds:.1f} s, or {ratio:.1f} times the example.")


if __name__ == "__main__":
    main()
