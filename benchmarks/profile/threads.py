"""The CPU time of some solves, alone and with every core kept busy: `python -m benchmarks.profile.threads`."""

import os
import subprocess
import sys

WORK = """
import time
from benchmarks.profile.accuracy import WET, clay, footing, found, sand
found([clay(50, 9)], footing("circle"), WET)
start = time.process_time()
for thickness in (0.3, 0.4, 0.5, 0.6, 0.7, 0.8):
    found([sand(thickness, 36), clay(50, 20)], footing("square"), WET)
print(time.process_time() - start)
"""


def seconds(**limits: str) -> float:
    environment = {name: value for name, value in os.environ.items() if not name.endswith("_NUM_THREADS")} | limits
    return float(subprocess.run([sys.executable, "-c", WORK], env=environment, capture_output=True, check=True).stdout)


def main() -> None:
    print(f"Alone: {seconds():.2f} s")
    others = [subprocess.Popen([sys.executable, "-c", "while True: pass"]) for _ in range(os.cpu_count() or 1)]
    try:
        limited = seconds(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")
        print(f"Busy: {seconds():.2f} s, and {limited:.2f} s with the environment set to one thread")
    finally:
        for other in others:
            other.kill()
            other.wait()


if __name__ == "__main__":
    main()
