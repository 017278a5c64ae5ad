"""A site-investigation file, told by its content, as holes."""

import re
from pathlib import Path

from pipeline._ground.log import Investigation
from pipeline._tables.text import read_bytes, read_text

MAX_BYTES = 50_000_000

_AGS = re.compile(r'^[ \t]*(?:"?(?:GROUP|HEADING)"?[ \t]*,[ \t]*"?[A-Z]|"?\*\*\??[A-Z]{4}"?[, \t]*$)', re.MULTILINE)
_GEF = re.compile(r"^[ \t]*# ?(?:GEFID|COLUMNINFO)\s*=", re.MULTILINE | re.IGNORECASE)
_SGF = re.compile(r"^\$[ \t]*\n+[A-Z]{1,3}=", re.MULTILINE)


def read_ground(path: Path) -> Investigation:
    """Read AGS4, AGS3, GEF, BRO-XML, SGF or a plain table. Raises `InputError` for anything else."""
    text = "" if read_bytes(path, MAX_BYTES, count=2) == b"PK" else read_text(path, MAX_BYTES).lstrip("\ufeff")
    opening = text[:20_000].lstrip()
    if opening.startswith("<"):
        from pipeline._ground.formats.bro import read_xml

        return read_xml(path, text).finish()
    if _GEF.search(opening):
        from pipeline._ground.formats.gef import read_gef

        return read_gef(path, text).finish()
    if _AGS.search(opening):
        from pipeline._ground.formats.ags import read_ags

        return read_ags(path, text).finish()
    if _SGF.search(opening):
        from pipeline._ground.formats.sgf import read_sgf

        return read_sgf(path, text).finish()
    from pipeline._ground.formats.table import read_log_table

    return read_log_table(path).finish()
