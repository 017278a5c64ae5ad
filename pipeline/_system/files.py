"""Writing files so that a failure loses nothing."""

import errno
import hashlib
import json
import math
import os
import re
import secrets
import shutil
import socket
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

from pipeline._messages.errors import InputError

_SCRATCH = re.compile(r"\..+\.(?:(?P<machine>[0-9a-f]{4})-(?P<process>\d+)-)?[0-9a-f]{8}\.part")
_LONGEST_WRITE = 86_400  # seconds
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


@contextmanager
def atomic(path: Path) -> Iterator[Path]:
    """A scratch path that replaces `path` if the block succeeds, and is removed if it does not."""
    _sweep_once(path.parent)
    scratch = _scratch(path)
    try:
        with _naming(path):
            yield scratch
            _flush(scratch)
        with _replacing(path):
            scratch.replace(path)
    finally:
        with suppress(OSError):
            scratch.unlink()


@contextmanager
def together(folder: Path, *names: str) -> Iterator[list[Path]]:
    """A scratch path for each name. If the block succeeds they replace the folder's files: all of them, or none."""
    _sweep(folder)
    paths = [folder / name for name in names]
    new, old = ([_scratch(path) for path in paths] for _ in range(2))
    replaced: list[tuple[Path, Path]] = []
    try:
        with _naming(folder):
            yield new
            for scratch in new:
                _flush(scratch)
        for path, scratch, kept in zip(paths, new, old, strict=True):
            with _replacing(path):
                _keep(path, kept)
                scratch.replace(path)
            replaced.append((path, kept))
    except BaseException:
        for path, kept in replaced:
            if kept.exists():
                kept.replace(path)
            else:
                path.unlink()
        raise
    finally:
        for scratch in (*new, *old):
            with suppress(OSError):  # Windows keeps every name of a file that is open
                scratch.unlink()


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    """The system's own error names no file, or only the scratch one."""
    try:
        yield
    except OSError as error:
        if error.errno in _NO_ROOM:
            cure = "Free some space, or name a folder on another disk: the earlier results are as they were"
            raise OSError(f"{path} cannot be written, as there is no room on its disk. {cure}.") from None
        if error.errno and _SCRATCH.fullmatch(Path(str(error.filename)).name):
            cure = "Check that its folder exists, and that you may write to it"
            raise OSError(f"{path} cannot be written ({error.strerror}). {cure}.") from None
        raise


@contextmanager
def _replacing(path: Path) -> Iterator[None]:
    with _naming(path):
        try:
            yield
        except OSError as error:
            if error.errno in _NO_ROOM:
                raise
            cure = "Close it if another program has it open, and run again: the earlier results are as they were"
            raise OSError(f"{path} cannot be replaced ({error.strerror}). {cure}.") from None


def _scratch(path: Path) -> Path:
    """Its name says who writes it, so that a later job can tell whether it was left by a kill."""
    return path.with_name(f".{path.name}.{_machine()}-{os.getpid()}-{secrets.token_hex(4)}.part")


def _machine() -> str:
    return hashlib.sha256(socket.gethostname().encode()).hexdigest()[:4]


def _sweep(folder: Path) -> None:
    """Remove the scratch files that nobody is writing any more."""
    for path in folder.glob(".*.part"):
        if name := _SCRATCH.fullmatch(path.name):
            from psutil import pid_exists

            with suppress(OSError, OverflowError):
                if name["machine"] in (None, _machine()):
                    is_left = not (name["process"] and pid_exists(int(name["process"])))
                else:
                    is_left = time.time() - path.stat().st_ctime > _LONGEST_WRITE
                if is_left:
                    path.unlink()


_sweep_once = cache(_sweep)  # a folder of checkpoints is written to thousands of times


def _flush(path: Path) -> None:
    with path.open("rb+") as file:
        os.fsync(file.fileno())


def _keep(path: Path, kept: Path) -> None:
    """A second name for the file, or a copy where the disk has no links. It is never moved, and so never missing."""
    if path.exists():
        try:
            os.link(path, kept)
        except OSError:
            shutil.copy2(path, kept)


def write_text(path: Path, text: str) -> None:
    """Write UTF-8 text atomically."""
    with atomic(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="")


def make_folder(path: Path) -> None:
    """Create an output folder, or say why it cannot be one."""
    try:
        path.mkdir(parents=True, exist_ok=True)
    except (FileExistsError, NotADirectoryError, PermissionError) as error:
        problem = f"this cannot be used as a folder ({error.strerror})"
        raise InputError(path, None, problem, "Name a folder that you can write to") from None


def cache_folder() -> Path:
    """Where to keep what can be made or fetched again. It may not exist yet, and may not be writable."""
    from platformdirs import user_cache_path

    return Path(os.environ.get("UNDERFOOT_CACHE") or user_cache_path("underfoot", appauthor=False)).absolute()


def sha256(path: Path) -> str:
    """The hexadecimal SHA-256 of a file."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def cell(text: str) -> str:
    """Users' text for a CSV cell, marked so that a spreadsheet does not run it as a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def json_text(data: Any) -> str:
    """Strict JSON, in which what is not finite is null."""

    def finite(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: finite(item) for key, item in value.items()}
        if isinstance(value, list | tuple):
            return [finite(item) for item in value]
        return None if isinstance(value, float) and not math.isfinite(value) else value

    return json.dumps(finite(data), indent=2) + "\n"
