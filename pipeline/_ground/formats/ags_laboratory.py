"""An AGS file's laboratory tests: limits, gradings, densities, strengths, suctions and oedometers."""

import math
import re
from collections import defaultdict
from itertools import pairwise

from pipeline._ground.formats.ags_columns import Columns, Row, Specimen
from pipeline._ground.formats.remarks import REMAKING
from pipeline._ground.formats.units import GRAVITY
from pipeline._ground.log import Hole, Oedometer

GROUPS = (
    *("LLPL", "CLSS", "GRAG", "GRAT", "GRAD", "LDEN", "TRIG", "TRIT", "TRIX", "TREG", "SHBG", "CONG", "CONS"),
    *("LVAN", "LPEN", "LFCN", "LUCT", "SUCT"),
)
# The tests that one heading gives: their kind and unit, and the factor from the heading's value to ours.
_SINGLE = {
    **dict.fromkeys(("LVAN_VNPK", "LFCN_FCPK", "CLSS_VNPK", "CLSS_HVP"), ("vane", "kPa", 1.0)),
    **dict.fromkeys(("LPEN_PPEN", "CLSS_PPEN"), ("penetrometer", "kPa", 1.0)),
    **dict.fromkeys(("LLPL_425", "CLSS_425"), ("passing_425", "", 1.0)),
    "LUCT_UCS": ("triaxial", "kPa", 0.5),
    "SUCT_VAL": ("suction", "kPa", 1.0),
}

_NOT_PLASTIC = re.compile(r"n[./]?p\.?|non.?plastic", re.IGNORECASE)
_REMADE = re.compile(r"r$|rem|recomp|recon|compact|dist", re.IGNORECASE)
_SHEARED = ("SHBG", "TRIG", "TREG", "LUCT")
_FINES = 0.075  # mm


def read_samples(tables: list[Columns]) -> None:
    """Add every result to its hole."""

    def named(*names: str) -> list[Columns]:
        return [table for table in tables if table.name in names]

    for table in named("LLPL", "CLSS"):
        _limits(table)
    for table in named("GRAT", "GRAD"):
        _gradings(table)
    for table in named("GRAG"):
        _summaries(table)
    remade, consolidated = set(), set()
    for table in named("TRIG", "TRIT", "TRIX", "TREG", "SHBG", "CONG", "LUCT"):
        kinds, states = table.texts(f"{table.name}_TYPE"), table.texts(f"{table.name}_COND")
        words = map(" ".join, zip(table.texts(f"{table.name}_REM"), table.texts("SPEC_PREP"), kinds, strict=True))
        for specimen, kind, state, said, sample in zip(
            table.specimens(), kinds, states, words, table.texts("SAMP_TYPE"), strict=True
        ):
            is_loose = table.name in _SHEARED and not state and sample.upper() in ("B", "LB", "D")  # it came in a bag
            remade |= {specimen} if _REMADE.match(state) or REMAKING.search(said) or is_loose else set()
            consolidated |= {specimen} if table.name == "TRIG" and kind.upper().startswith("C") else set()
    for table in named("TRIG", "TREG", "SHBG"):
        _angles(table, remade, consolidated)
    _triaxials(named("TRIT", "TRIX", "TRIG"), remade | consolidated)
    for table in named("LDEN", "CLSS", "TRIT", "TRIX", "CONG"):
        _densities(table, remade)
    _oedometers(named("CONS"), named("CONG"), remade)
    for table in named("CONG"):
        _collapses(table, remade)
    for table in tables:
        _singles(table, remade)


def _singles(table: Columns, remade: set[Specimen]) -> None:
    for heading in filter(table.has, _SINGLE):
        kind, unit, factor = _SINGLE[heading]
        in_pf = table.unit(heading).lower() == "pf"
        values = table.numbers(heading, unit="" if in_pf else unit)
        specimens = table.specimens()
        for at, line, hole, depth in table.rows(other="note") if any(values) else ():
            if kind == "triaxial" and specimens[at] in remade:
                table.found.note("A remoulded or consolidated triaxial gives no cu here", line, hole.id)
            elif value := values[at]:
                value = 0.0981 * 10 ** min(value, 9) if in_pf else abs(value) if kind == "suction" else value
                table.found.add(hole, kind, depth, factor * value, line)


def _collapses(table: Columns, remade: set[Specimen]) -> None:
    """Laboratories differ on the sign of the change of height on flooding, so only a swelling test's is a rise."""
    changes, kinds, specimens = table.numbers("CONG_SATH"), table.texts("CONG_TYPE"), table.specimens()
    for at, line, hole, depth in table.rows(other="note"):
        if (change := changes[at]) is None:
            continue
        if change > 0 and not re.search("(?i)sett|collap", kinds[at]):
            table.found.note("A specimen swelled on flooding: give its layer a `shrink_swell_index`", line, hole.id)
        elif change or specimens[at] not in remade:
            table.found.add(hole, "collapse", depth, abs(change), line)


def _limits(table: Columns) -> None:
    headings = [f"{table.name}_{name}" for name in ("LL", "PL", "PI")]
    limits = list(zip(*(table.numbers(heading) for heading in headings), strict=True))
    typed = list(zip(*(table.texts(heading) for heading in headings), strict=True))
    for at, line, hole, depth in table.rows(other="note"):
        if any(map(_NOT_PLASTIC.fullmatch, typed[at])):
            table.found.add(hole, "plasticity_index", depth, 0.0, line)
        elif any(limits[at]):
            table.found.add_limits(hole, depth, limits[at], line)


def _gradings(table: Columns) -> None:
    sizes, shares = table.numbers(f"{table.name}_SIZE", unit="mm"), table.numbers(f"{table.name}_PERP")
    specimens = table.specimens()
    first: dict[Specimen, Row] = {}
    points = defaultdict(list)
    for row in table.rows(other="note"):
        if (size := sizes[at := row[0]]) and size > 0 and (share := shares[at]) is not None and 0 <= share <= 100:
            first.setdefault(specimens[at], row)
            points[specimens[at]].append((size, share))
    for specimen, (_, line, hole, depth) in first.items():
        fines = d60 = None
        for (small, less), (large, more) in pairwise(sorted(points[specimen])):
            if fines is None and small <= _FINES <= large and small < large:
                fines = less + (more - less) * math.log(_FINES / small) / math.log(large / small)
            if d60 is None and less <= 60 <= more and less < more:
                d60 = small * (large / small) ** ((60 - less) / (more - less))
        table.found.add(hole, "fines", depth, fines, line)
        table.found.add(hole, "d60", depth, d60, line)


def _summaries(table: Columns) -> None:
    """The fines of the specimens that have no curve."""
    fines, silt, clay = (table.numbers(f"GRAG_{name}") for name in ("FINE", "SILT", "CLAY"))
    graded = {(hole.id, depth) for hole in table.found.holes.values() for depth, _ in hole.tests["fines"]}
    for at, line, hole, depth in table.rows(other="note"):
        if (hole.id, depth) not in graded:
            parts = None if (part := silt[at]) is None else part + (clay[at] or 0.0)
            table.found.add(hole, "fines", depth, parts if fines[at] is None else fines[at], line)


def _angles(table: Columns, remade: set[Specimen], consolidated: set[Specimen]) -> None:
    angles, specimens, seen = table.numbers(f"{table.name}_PHI"), table.specimens(), set()
    for at, line, hole, depth in table.rows(other="note"):
        if not angles[at] or (table.name == "TRIG" and specimens[at] not in consolidated):
            continue
        if specimens[at] in remade:
            table.found.note("A friction angle of a remoulded specimen is left out", line, hole.id)
        elif (result := (hole.id, depth, angles[at])) not in seen:
            seen.add(result)
            table.found.add(hole, "friction_angle", depth, angles[at], line)


def _triaxials(tables: list[Columns], other: set[Specimen]) -> None:
    """One undrained strength for each specimen: that of its weakest stage."""
    least: dict[tuple[str, float], tuple[float, int, Hole]] = {}
    for table in tables:
        strengths, deviators = (table.numbers(f"{table.name}_{name}", unit="kPa") for name in ("CU", "DEVF"))
        specimens = table.specimens()
        for at, line, hole, depth in table.rows(other="note"):
            if not (strength := strengths[at] or (deviators[at] or 0) / 2):
                continue
            if specimens[at] in other:
                table.found.note("A remoulded or consolidated triaxial gives no cu here", line, hole.id)
            elif strength < least.get((hole.id, depth), (math.inf,))[0]:
                least[hole.id, depth] = strength, line, hole
    for (_, depth), (strength, line, hole) in least.items():
        tables[0].found.add(hole, "triaxial", depth, strength, line)


def _densities(table: Columns, remade: set[Specimen]) -> None:
    densities, specimens = table.numbers(f"{table.name}_BDEN", unit="Mg/m3"), table.specimens()
    seen = set(remade)
    for at, line, hole, depth in table.rows(other="note") if any(densities) else ():
        if (density := densities[at]) and specimens[at] not in seen:
            seen.add(specimens[at])
            table.found.add(hole, "unit_weight", depth, GRAVITY * density, line)


def _oedometers(increments: list[Columns], summaries: list[Columns], remade: set[Specimen]) -> None:
    """The steps that load a specimen further than before; or else the one mv that its summary gives."""
    tests: dict[Specimen, list[tuple[float, float, float | None]]] = defaultdict(list)
    places: dict[Specimen, tuple[Hole, float]] = {}
    for table in increments:
        order, stresses = table.numbers("CONS_INCN"), table.numbers("CONS_INCF", unit="kPa")
        values, specimens = table.numbers("CONS_INMV", unit="m2/MN"), table.specimens()
        before, after = table.numbers("CONS_IVR"), table.numbers("CONS_INCE")
        reached: dict[Specimen, float] = {}
        for at, _, hole, depth in sorted(table.rows(other="note"), key=lambda row: order[row[0]] or 0):
            low, high, mv = reached.get(specimens[at], 0.0), stresses[at] or 0.0, values[at]
            if high > low and specimens[at] not in remade:
                if mv is None and (first := before[at]) and (last := after[at]) and first > 0:
                    mv = 1000 * (first - last) / (1 + first) / (high - low)
                reached[specimens[at]], places[specimens[at]] = high, (hole, depth)
                tests[specimens[at]].append((low, high, mv))
    used = set()
    for specimen, loads in tests.items():
        if steps := tuple((low, high, mv) for low, high, mv in loads if mv and 0 < mv < 100):
            used.add(specimen)
            hole, depth = places[specimen]
            hole.oedometers.append(Oedometer(depth, steps))
    for table in summaries:
        values, specimens = table.numbers("CONG_INCM", unit="m2/MN"), table.specimens()
        flooded = table.numbers("CONG_SATH")
        for at, line, hole, depth in table.rows(other="note"):
            if specimens[at] in used:
                continue
            if (mv := values[at]) and 0 < mv < 100 and specimens[at] not in remade:
                hole.oedometers.append(Oedometer(depth, ((0.0, math.inf, mv),)))
            elif flooded[at] is None:
                table.found.note("An oedometer with no mv, or of remoulded soil, is left out", line, hole.id)
