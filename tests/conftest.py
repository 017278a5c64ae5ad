import atexit
import os
import shutil
import tempfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]

# The tests fill every core, so a linear-algebra library's own threads would only spin.
for library in ("OMP", "OPENBLAS", "MKL"):
    os.environ.setdefault(f"{library}_NUM_THREADS", "1")

# Set before any test is collected, and inherited by the commands that tests start.
os.environ["UNDERFOOT_CACHE"] = tempfile.mkdtemp(prefix="underfoot-tests-")
atexit.register(shutil.rmtree, os.environ["UNDERFOOT_CACHE"], ignore_errors=True)


@pytest.fixture(scope="session")
def shared():
    """The folder of test data that may not be redistributed."""
    folder = ROOT.parent / "shared"
    if not (folder / "reference").is_dir():
        pytest.skip("needs the reference data, which is not part of the repository")
    return folder
