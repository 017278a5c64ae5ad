"""Users' files as text, whatever wrote them."""

import codecs
import re
from pathlib import Path

from pipeline._messages.errors import InputError

MAX_BYTES = 500_000_000

# UTF-32 comes first, since its mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_CODE_PAGES = ["cp932", "cp1251", "gbk", "cp949", "cp950", "cp1253", "cp1252"]
_NOT_TEXT = {
    b"PK\x03\x04": ("a zip archive", "Unpack it, and give the file inside"),
    b"\x1f\x8b": ("a gzip archive", "Unpack it, and give the file inside"),
    b"\xd0\xcf\x11\xe0": ("an old or password-protected Office file", "Save it as xlsx or CSV, with no password"),
    b"%PDF": ("a PDF", "Give the data as a text file"),
    b"GRIB": ("a GRIB file", "Download it as NetCDF"),
}


def read_bytes(path: Path, limit: int = MAX_BYTES, count: int = -1) -> bytes:
    """The first `count` bytes of a file, or all of them, unless it is larger than `limit`."""
    try:
        if path.exists() and not path.is_file():
            raise InputError(path, None, "this is not a file", "Name a file, not a folder or a device")
        if (size := path.stat().st_size) > limit:
            problem = f"at {size / 1e6:,.1f} MB the file is past the limit of {limit / 1e6:,.0f} MB"
            raise InputError(path, None, problem, "Check that it is the right file, or split it")
        with path.open("rb") as file:
            return file.read(count)
    except FileNotFoundError:
        raise InputError(path, None, "there is no such file", "Check its name and folder") from None
    except OSError as error:
        raise InputError(path, None, f"the file cannot be read ({error.strerror})", "Check its permissions") from None


def read_text(path: Path, limit: int = MAX_BYTES) -> str:
    """A file's text in any usual encoding, with every line end as a newline. `limit` is in bytes."""
    content = read_bytes(path, limit)
    for mark, (kind, cure) in _NOT_TEXT.items():
        if content.startswith(mark):
            raise InputError(path, None, f"this is {kind}, not text", cure)
    text = content.decode(_encoding(content) or _code_page(content), errors="replace")
    # A power cut leaves zeros at the end of a logger's file, and DOS programs leave their end-of-file mark.
    text = text.rstrip("\0\x1a")
    if "\0" in text:
        raise InputError(path, None, "this is not text, or is damaged", "Save it again as UTF-8 text")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def is_guessed(path: Path) -> bool:
    """Whether the file's letters outside ASCII are read in a code page that had to be guessed."""
    return _encoding(read_bytes(path)) is None


def _encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    head = content[:200]
    for encoding, zeros in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if zeros.count(0) > 0.8 * len(zeros):
            return encoding
    return None if _is_legacy(content) else "utf-8"


def _code_page(content: bytes) -> str:
    """They all agree on digits and signs. Western text has too few letters outside ASCII for its own to be told."""
    lines = [line for line in content[:100_000].splitlines() if not line.isascii()]
    if not any(re.search(rb"[\x80-\xff]{4}", line) for line in lines):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(re.sub(rb"[\x00-\x3f]+", b" ", b" ".join(lines[:50])), cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def _is_legacy(content: bytes) -> bool:
    """Whether the bytes outside ASCII are mostly not UTF-8. One stray byte does not make a file so."""
    if content.isascii():
        return False
    text = content.decode("utf-8", errors="replace")
    broken = text.count("\ufffd")
    return broken > len(text) - len(text.encode("ascii", errors="ignore")) - broken
