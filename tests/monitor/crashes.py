"""Stop an update at each point of its writing, and then update again. Run as: crashes.py SITE STATE OUT HOOK

Each victim is a fork of this process, so that the libraries are loaded once. It leaves OUT/<case>/stopped and healed.
"""

import gc
import itertools
import os
import resource
import shutil
import signal
import sys
from datetime import UTC, datetime
from pathlib import Path

import apprise

from pipeline._monitor import update as monitor
from pipeline._run import job

site, state, out = map(Path, sys.argv[1:4])
NOW = datetime(2020, 3, 1, 6, tzinfo=UTC)
worked_out = {}


def recalled(name, work, *arguments):
    """The steps that touch no file, and cost most of an update, are done once for all the victims."""
    if name not in ("assess", "watch"):
        return work(*arguments)
    if name not in worked_out:
        worked_out[name] = work(*arguments)
    return worked_out[name]


def update(case, folder, prepare=lambda folder: None):
    """In a fork, always: Apprise keeps threads, which a later fork would lack. Gives its exit status."""
    if not (child := os.fork()):
        status = 3
        try:
            os.environ["UNDERFOOT_NOTIFY"] = f"{sys.argv[4]}/{case}"
            prepare(folder)
            status = 1 if monitor.update(site, folder, NOW, recalled).remarks.problems else 0
        except OSError:
            status = 1
        finally:
            os._exit(status)
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


def attempt(case, prepare):
    """Whether the update got through."""
    folder = shutil.copytree(state, out / case / "healed")
    status = update(case, folder, prepare)
    (out / case / "status").write_text(str(status))
    shutil.copytree(folder, out / case / "stopped")
    assert update(case, folder) == 0
    return status == 0


def kill_at(count):
    """SIGKILL before the count-th time that a file of the folder is opened to write, or renamed."""

    def prepare(folder):
        events = itertools.count()

        def hook(event, arguments):
            writes = event == "os.rename" or (event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR))
            if writes and str(folder) in str(arguments[0]) and next(events) == count:
                os.kill(os.getpid(), signal.SIGKILL)

        sys.addaudithook(hook)

    return prepare


def limit_files(size, action):
    """At that size of any file, the system kills the process in mid-write, or with SIG_IGN fails the write."""

    def prepare(folder):
        signal.signal(signal.SIGXFSZ, action)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    return prepare


clean = shutil.copytree(state, out / "clean")
del os.environ["UNDERFOOT_NOTIFY"]
monitor.update(site, clean, NOW, recalled)
apprise.Apprise().add(sys.argv[4])
# The pages are drawn once: each victim still writes their bytes.
job.run_report = lambda *_: (clean / "report.html").read_text(encoding="utf-8")
monitor.status_page = lambda *_: (clean / "status.html").read_text(encoding="utf-8")
gc.freeze()  # or each fork's collector walks, and so copies, all the libraries' memory

for point in itertools.count():
    if attempt(f"kill-{point}", kill_at(point)):
        break
for name in ("history.npz", "soil.npz", "results.nc"):
    attempt(f"torn-{name}", limit_files((clean / name).stat().st_size - 200, signal.SIG_DFL))
    attempt(f"full-{name}", limit_files((clean / name).stat().st_size - 200, signal.SIG_IGN))
