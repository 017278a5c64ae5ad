"""Small logs of our own."""

from pipeline._ground.draft import draft
from pipeline._ground.formats import read_ground


def row(*cells):
    return ",".join('"{}"'.format(str(cell).replace('"', '""')) for cell in cells) + "\n"


def group(name, headings, *rows, units=None):
    """An AGS4 group. Every row is of the hole A."""
    headings = ["LOCA_ID", *headings.split()]
    units = ["", *units] if units else [""] * len(headings)
    data = "".join(row("DATA", "A", *each) for each in rows)
    return row("GROUP", name) + row("HEADING", *headings) + row("UNIT", *units) + data + "\n"


def strata(*rows):
    return group("GEOL", "GEOL_TOP GEOL_BASE GEOL_DESC", *rows)


def spts(*rows):
    return group("ISPT", "ISPT_TOP ISPT_NVAL", *rows)


def triaxials(*rows):
    return group("TRIT", "SAMP_TOP TRIT_CU", *rows)


def limits(*rows):
    return group("LLPL", "SAMP_TOP LLPL_LL LLPL_PL", *rows)


def strike(depth):
    return group("WSTG", "WSTG_DPTH", [depth])


def gef(readings, header=""):
    """A cone test from rows of depth [m], qc and sleeve friction [MPa]."""
    return (
        "#GEFID= 1, 1, 0\n#COLUMN= 3\n#COLUMNINFO= 1, m, length, 1\n#COLUMNINFO= 2, MPa, qc, 2\n"
        "#COLUMNINFO= 3, MPa, fs, 3\n#COLUMNVOID= 2, 9999\n#PROCEDURECODE= GEF-CPT-Report, 1, 1, 0\n"
        f"#TESTID= C1\n#ZID= 31000, 0.0\n{header}#EOH=\n"
    ) + "".join(f"{depth:.2f} {qc} {fs}\n" for depth, qc, fs in readings)


def read(folder, text, name="log.ags"):
    (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return read_ground(folder / name)


def hole(folder, text, name="log.ags"):
    return read(folder, text, name).choose(None)


def layer_at(folder, text, depth):
    """The layer at a depth of the site that is made from a log."""
    found = read(folder, text)
    return next(each for each in draft(found, found.choose(None)).layers if each.band.bottom > depth)
