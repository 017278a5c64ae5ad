"""A sheet of an Excel workbook as tab-separated text, line for row, so that one reader serves both."""

import warnings
import zipfile
from collections.abc import Callable, Sequence
from datetime import datetime, time, timedelta
from io import BytesIO
from itertools import islice
from pathlib import Path

from pipeline._messages.errors import InputError
from pipeline._tables.body import MAX_CELLS, MAX_COLUMNS
from pipeline._tables.layout import find_layout
from pipeline._tables.text import MAX_BYTES, read_bytes

Chooser = Callable[[dict[str, list[str]]], list[str]]
"""From each sheet's headings, the names of the sheets to read: none if that is in doubt."""

_EXCEL_ROWS = 1_048_576
_WIDEST_GAP = 6  # columns


def is_workbook(path: Path) -> bool:
    """Told by content, since workbooks are often given the wrong extension."""
    if read_bytes(path, count=4) != b"PK\x03\x04":
        return False
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
                problem = f"unpacked, the file is past the limit of {MAX_BYTES / 1e6:.0f} MB"
                raise InputError(path, None, problem, "Save the sheet that you need as CSV")
            return "xl/workbook.xml" in archive.namelist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError):
        raise InputError(path, None, "the workbook or archive is damaged", "Save or download it again") from None


def sheet_texts(path: Path, sheet: str | None, choose: Chooser | None = None) -> list[str]:
    """The named sheet, or the only one that holds a table, or those of several that `choose` takes."""
    sheets = _sheets(path)
    if sheet is not None:
        if sheet not in sheets:
            raise InputError(path, None, f"there is no sheet {sheet!r}", f"Name one of: {', '.join(sheets)}")
        return ["\n".join(sheets[sheet]) + "\n"]
    tables = {name: layout.headings for name, lines in sheets.items() if (layout := find_layout(lines[:400]))}
    names = list(tables) or [max(sheets, key=lambda name: len(sheets[name]), default="")]
    if len(tables) > 1 and not (names := choose(tables) if choose else []):
        cure = f'Add `sheet: "{next(iter(tables))}"` beside its `file` in the site file, or keep only that sheet'
        raise InputError(path, None, f"several sheets hold a table ({', '.join(tables)})", cure)
    return ["\n".join(sheets.get(name, [])) + "\n" for name in names]


def _sheets(path: Path) -> dict[str, list[str]]:
    import openpyxl  # type: ignore[import-untyped, unused-ignore]

    content, sheets = BytesIO(read_bytes(path)), {}
    try:
        with warnings.catch_warnings(action="ignore"):
            for sheet in openpyxl.load_workbook(content, read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()  # the size that a sheet declares is often wrong
                sheets[sheet.title] = list(map(_filled, islice(sheet.iter_rows(values_only=True), _EXCEL_ROWS)))
    except Exception:  # openpyxl lets through whatever its zip and XML parsers raise
        raise InputError(path, None, "the workbook is damaged", "Save it again, as xlsx or CSV") from None
    return {name: _lines(rows, path, name) for name, rows in sheets.items()}


def _filled(row: Sequence[object]) -> dict[int, str] | None:
    """A row's cells by their columns. A cell that only has a format is none."""
    if len(row) > MAX_COLUMNS and row[MAX_COLUMNS:].count(None) == len(row) - MAX_COLUMNS:
        row = row[:MAX_COLUMNS]
    return {column: text for column, value in enumerate(row) if value is not None and (text := _text(value))} or None


def _lines(rows: list[dict[int, str] | None], path: Path, sheet: str) -> list[str]:
    """Rows of one width. A wide run of empty columns is closed up, so that a far cell does not pad every row to it."""
    while rows and not rows[-1]:
        rows.pop()
    places, width, last = {}, 0, -1
    for column in sorted({column for row in rows if row for column in row}):
        width += min(column - last, _WIDEST_GAP)
        places[column], last = width - 1, column
    if width > MAX_COLUMNS or width * sum(map(bool, rows)) > MAX_CELLS:
        problem = f"the sheet is past the limit of {MAX_COLUMNS:,} columns or {MAX_CELLS:,} cells"
        raise InputError(path, f"sheet {sheet}", problem, "Keep only the columns that you need")
    lines = []
    for row in rows:
        cells = [""] * width if row else []
        for column, text in (row or {}).items():
            cells[places[column]] = text
        lines.append("\t".join(cells))
    return lines


def _text(value: object) -> str:
    if isinstance(value, datetime):
        return (value + timedelta(milliseconds=500)).isoformat(timespec="seconds")
    if isinstance(value, time):
        return value.isoformat(timespec="seconds")
    if isinstance(value, timedelta):
        return "{}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    return " ".join(str(value).replace('"', "").replace("_x000D_", " ").split())
