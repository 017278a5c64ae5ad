"""The process of a `Loopback` server: `python serve.py DATABASE CACHE [scheduling]`. It prints its port.

Making Prefect's empty database takes longer than all the rest of the start. So the first that is made is kept in the
cache, under Prefect's version, and later servers copy it.
"""

import asyncio
import gc
import os
import shutil
import socket
import sqlite3
import sys
import threading
from contextlib import closing, suppress
from pathlib import Path
from typing import Any


def main(database: Path, cache: Path, scheduling: bool) -> None:
    """Serve until standard input closes, which it does however the parent ends."""
    gc.disable()
    listener = socket.create_server(("127.0.0.1", 0))
    print(listener.getsockname()[1], flush=True)
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # nobody reads the pipe any further
    # On Windows a library that looks at standard input as it loads would wait for a read of it to end.
    parent = os.dup(sys.stdin.fileno())
    os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())
    threading.Thread(target=_end_with_parent, args=(parent, database.parent), daemon=True).start()

    import prefect
    import uvicorn
    from prefect.server.api.server import create_app

    empty = cache / f"prefect-{prefect.__version__}.db"
    if not _restore(empty, database):
        asyncio.run(_migrate())
        _keep(database, empty)
    app = _closed_to_browsers(create_app(ephemeral=not scheduling))
    gc.freeze()
    gc.set_threshold(100_000)
    gc.enable()
    # The background services schedule runs and file events away. One command needs neither, and they are slow to start.
    uvicorn.Server(uvicorn.Config(app, log_level="warning", lifespan="on" if scheduling else "off")).run([listener])


def _end_with_parent(pipe: int, folder: Path) -> None:
    """Nothing that the server holds outlives it, so there is nothing to wind down."""
    os.read(pipe, 1)
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(0)


def _restore(empty: Path, database: Path) -> bool:
    """False if there is no sound copy."""
    with suppress(OSError, sqlite3.Error):
        shutil.copyfile(empty, database)
        with closing(sqlite3.connect(database)) as copy:
            sound = copy.execute("PRAGMA quick_check").fetchone() == ("ok",)
            if sound and copy.execute("SELECT * FROM alembic_version").fetchone():
                copy.execute("PRAGMA journal_mode=WAL")  # or else the server's first connections race to set it
                return True
    database.unlink(missing_ok=True)
    return False


async def _migrate() -> None:
    from prefect.server.database import provide_database_interface

    interface = provide_database_interface()
    await interface.create_db()
    await (await interface.engine()).dispose()


def _keep(database: Path, empty: Path) -> None:
    """Whole or not at all, since another server may be looking for it. Without a cache, each start is only slower."""
    scratch = empty.with_name(f".{database.parent.name}.part")
    with suppress(OSError, sqlite3.Error):
        empty.parent.mkdir(parents=True, exist_ok=True)
        try:
            with closing(sqlite3.connect(database)) as source:
                source.execute("VACUUM INTO ?", (str(scratch),))
            scratch.replace(empty)
        finally:
            scratch.unlink(missing_ok=True)


def _closed_to_browsers(app: Any) -> Any:
    """It has no password, so no web page may call it. CORS would only hide the reply; a browser names its origin."""

    async def guarded(scope: dict[str, Any], receive: Any, send: Any) -> None:
        if b"origin" not in dict(scope.get("headers", ())):
            await app(scope, receive, send)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close"})
        else:
            await send({"type": "http.response.start", "status": 403})
            await send({"type": "http.response.body"})

    return guarded


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), "scheduling" in sys.argv[3:])
