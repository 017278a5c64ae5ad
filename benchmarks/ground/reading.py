"""How fast a 10 MB AGS file is read, how fast one past the limit is refused, and how fast every hole becomes a ground.

UNDERFOOT_HOLES=many-holes.ags python -m benchmarks.ground.reading
"""

import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from pipeline._ground.formats import MAX_BYTES

EXAMPLE = Path(__file__).parents[2] / "data" / "example.ags"
SIZE = 10_000_000
COMMAND = [sys.executable, "-c", "from pipeline._cli.app import main; main()"]


def boreholes() -> str:
    """The example's holes many times over. Every row is one that is read, so this is the worst case."""
    groups = [part.splitlines() for part in EXAMPLE.read_text(encoding="utf-8").split("\n\n")[1:]]
    copies = SIZE // sum(len(row) + 6 for group in groups for row in group[4:])
    return "\n\n".join(
        "\n".join(group[:4] + [f'"DATA","{n:04}-{row[8:]}' for n in range(copies) for row in group[4:]])
        for group in groups
    )


def cones() -> str:
    head = '"GROUP","SCPT"\n"HEADING","LOCA_ID","SCPT_DPTH","SCPT_RES","SCPT_FRES"\n"UNIT","","m","MPa","MPa"\n'
    rows = (
        f'"DATA","C{n // 3000:03}","{n % 3000 / 100:05.2f}","{n % 9973 / 1000:.3f}","0.040"\n'
        for n in range(SIZE // 38)
    )
    return head + "".join(rows)


def report(name: str, path: Path, *arguments: str) -> None:
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    command = [*COMMAND, *(arguments or ("ground", "--json")), path]
    code = subprocess.run(command, capture_output=True, check=False).returncode
    wall, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    print(f"| {name} | {path.stat().st_size / 1e6:.1f} | {code} | {cpu:.2f} | {wall:.2f} |")


def main() -> None:
    print("| `underfoot ground --json` on | MB | exit code | CPU (s) | wall (s) |")
    report("the example", EXAMPLE)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "large.ags")
        for make in (boreholes, cones):
            path.write_text(make(), encoding="utf-8")
            report(make.__name__, path)
        with path.open("ab") as file:
            file.truncate(MAX_BYTES + 1)
        report("a file past the limit", path)
        if holes := os.environ.get("UNDERFOOT_HOLES"):
            report("`init --hole all`", Path(holes), "init", f"{folder}/site", "--hole", "all", "--ground")


if __name__ == "__main__":
    main()
