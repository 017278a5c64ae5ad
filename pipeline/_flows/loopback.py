"""A Prefect server of our own, on loopback, for as long as one command lasts."""

import os
import shutil
import subprocess
import sys
import tempfile
import threading
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from typing import Self

from pipeline._messages.errors import RunError
from pipeline._system.files import cache_folder

_HOST = "127.0.0.1"
_START_SECONDS, _STOP_SECONDS = 180, 5
_SETTINGS = {
    "PREFECT_SERVER_DATABASE_MIGRATE_ON_START": "false",
    "PREFECT_SERVER_REGISTER_BLOCKS_ON_START": "false",
    "PREFECT_SERVER_UI_ENABLED": "false",
}


class Loopback:
    """It starts as the block is entered. Its database is its own: two servers that share one collide as they start.

    Prefect's temporary server cannot be started without waiting for it, and has no scheduler.
    """

    def __init__(self, *, scheduling: bool) -> None:
        self._scheduling, self._leaving = scheduling, threading.Event()
        self.address = ""

    def __enter__(self) -> Self:
        self._folder = Path(tempfile.mkdtemp(prefix="underfoot-"))
        database, script = self._folder / "prefect.db", Path(__file__).with_name("serve.py")
        private = {
            "PREFECT_HOME": str(self._folder),
            "PREFECT_SERVER_DATABASE_CONNECTION_URL": f"sqlite+aiosqlite:///{database}",
        }
        # These would lead it to the user's own database, or to a profile that its home lacks.
        foreign = ("PREFECT_API_DATABASE_", "PREFECT_SERVER_DATABASE_", "PREFECT_PROFILE")
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(foreign)}
        options = ["scheduling"] if self._scheduling else []
        with (self._folder / "server.log").open("wb") as log:
            # In a group of its own, so that Ctrl-C leaves it up until the flow has told it so.
            self._process = subprocess.Popen(
                [sys.executable, "-P", script, database, cache_folder(), *options],
                env=inherited | _SETTINGS | private,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),  # the same, on Windows
            )
        return self

    def __exit__(self, *_: object) -> None:
        self._leaving.set()
        try:
            self._process.communicate(timeout=_STOP_SECONDS)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.communicate()
        shutil.rmtree(self._folder, ignore_errors=True)

    def wait(self) -> str:
        """The address of its API, once it answers. It listens from the first, so one request waits out its start."""
        assert self._process.stdout
        with suppress(ValueError, OSError, HTTPException):
            port = int(self._process.stdout.readline())
            with closing(HTTPConnection(_HOST, port, timeout=_START_SECONDS)) as connection:
                connection.request("GET", "/api/health")
                if connection.getresponse().status == 200:
                    self.address = f"http://{_HOST}:{port}/api"
                    return self.address
        last = (self._folder / "server.log").read_text(errors="replace").strip().rpartition("\n")[2]
        cure = "Add --direct, or set PREFECT_API_URL to use your own"
        raise RunError(f"the Prefect server did not start ({last or 'it timed out'}). {cure}.")

    def exit_if_it_dies(self) -> None:
        """At once: Prefect would call on a dead server in silence, even to shut down. An update is safe to cut off."""

        def watch() -> None:
            while not self._leaving.wait(1):
                if self._process.poll() is not None and not self._leaving.is_set():
                    print("error: the Prefect server of the schedule has died. Start again.", file=sys.stderr)
                    shutil.rmtree(self._folder, ignore_errors=True)
                    os._exit(1)

        threading.Thread(target=watch, daemon=True).start()
