"""An AGS file's water: strikes, standpipes and piezometers, and the levels that were seen while boring."""

import re
from collections.abc import Iterator

from hydrology.internal import WATER_WEIGHT
from pipeline._ground.formats.ags_columns import Columns
from pipeline._ground.formats.remarks import add_remark
from pipeline._ground.formats.units import scale
from pipeline._ground.log import DEEPEST, Hole

_STRIKES, _INSTRUMENTS, _ADDED = ("WSTG", "WSTD", "WSTK"), ("MOND", "MONR", "POBS", "SCPG"), ("WADD", "FLSH")
# The groups that note the water's depth in passing, and the heading that has it.
_IN_PASSING = {"PTIM": "PTIM_WAT", "ISPT": "ISPT_WAT", "DPRG": "DPRG_GW"}
_IN_PASSING |= {name: f"{name}_PRWL" for name in ("IPRG", "IPRM", "FGHG")}
GROUPS = (*_STRIKES, *_INSTRUMENTS, *_ADDED, *_IN_PASSING)

_DATUM = re.compile(r"(m|ft)?(?:a?od|am?sl|ahd|nap|pd)")
_RATE = re.compile(r"(?i)dry|(?:very )?(?:slow|slight|medium|moderate|fast|rapid)?(?: ?(?:inflow|flow|seepage))?\.?")
_FLOODED = 0.5  # m above the ground, up to which a reading is believed to be the water's
_SETTLED = 3.0  # m: deeper water in a hole with no strike says too little to make a site drier
# The kinds of reading in MOND. Only WDEP, WHD and PRES are the standard's, and a `level` is as often a depth.
_DEPTHS, _LEVELS, _HEADS = ("WDEP", "DTW", "DIP"), ("WLEV", "WL", "GWL", "SWL", "WATER"), ("WHD", "PRES", "PWP")


def read_water(tables: list[Columns]) -> None:
    """Add every strike and level to its hole."""
    doubted = {name for table in tables if table.name in _ADDED for name in table.ids}
    for table in tables:
        if table.name in _STRIKES:
            _strikes(table)
        elif table.name in _INSTRUMENTS:
            for hole, depth in _readings(table):
                hole.levels.append(round(max(depth, 0.0), 3))
                doubted.add(hole.id)
    for table in tables:
        if table.name in _IN_PASSING:
            _while_boring(table, doubted)


def _strikes(table: Columns) -> None:
    risen, times = table.numbers("WSTD_POST", "WSTK_POST", unit="m"), table.texts("WSTG_DTIM", "WSTK_DATE")
    remarks = table.texts("WSTG_REM", "WSTD_REM", "WSTK_FLOW")
    blank = "A water strike with no depth, such as `Dry`, is no strike"
    for at, line, hole, depth in table.rows("WSTG_DPTH", "WSTK_DEP", other="note", blank=blank):
        if not depth and not times[at] and not re.search("surface|ground level|seep|flood", remarks[at].lower()):
            table.found.note("A water strike at 0 m with no time is left out as a placeholder", line, hole.id)
            continue
        if table.name != "WSTD":
            hole.strikes.append(depth)
        if (level := risen[at]) is not None and level <= depth:
            hole.levels.append(max(level, 0.0))
    for name, line, remark in zip(table.ids, table.group.lines, remarks, strict=True):
        if not _RATE.fullmatch(remark):
            add_remark(table.found, name, remark, line)


def _readings(table: Columns) -> Iterator[tuple[Hole, float]]:
    """The depth of the water at each reading of an instrument."""
    tips = table.numbers("MONG_DIS", "MONP_DIS", "PREF_TDEP", unit="m", other="nothing")
    if table.name == "MOND":
        kinds, units = [kind.upper() for kind in table.texts("MOND_TYPE")], table.texts("MOND_UNIT")
        values = table.numbers("MOND_RDNG", other="nothing")
    else:
        depths = table.numbers("MONR_WDEP", "POBS_DEP", "SCPG_WAT", unit="m", other="nothing")
        heads = table.numbers("MONR_WHD", "POBS_HEAD", unit="m", other="nothing")
        pressures = table.numbers("MONR_PRES", unit="kPa", other="nothing")
        heads = [head or (kpa and kpa / WATER_WEIGHT) for head, kpa in zip(heads, pressures, strict=True)]
        kinds, units = ["WHD" if depth is None else "WDEP" for depth in depths], ["m"] * len(depths)
        values = [head if depth is None else depth for depth, head in zip(depths, heads, strict=True)]
    for name, line, kind, unit, value, tip in zip(
        table.ids, table.group.lines, kinds, units, values, tips, strict=True
    ):
        if kind not in (*_DEPTHS, *_LEVELS, *_HEADS):
            table.found.pass_over("kinds of reading in MOND", kind)
        elif name and value is not None:
            hole = table.found.hole(name)
            if (depth := _depth(hole, kind, re.sub(r"[^\w/]", "", unit.lower()), value, tip)) is None:
                table.found.note("A water reading that gives no depth is left out: check the water table", line, name)
            elif depth <= DEEPEST:
                yield hole, depth


def _depth(hole: Hole, kind: str, unit: str, value: float, tip: float | None) -> float | None:
    if datum := _DATUM.fullmatch(unit):
        return None if hole.surface is None else hole.surface - value * (scale(datum[1] or "m", "m") or 1.0)
    if kind not in _HEADS:
        if (size := scale(unit or "m", "m")) is None:
            return None
        if kind in _DEPTHS or "bg" in unit:
            return value * size
        if hole.surface is None:  # a level, were it taken for a depth, would put the water far too low
            return value * size if 0 <= value * size <= _SETTLED else None
        readings = (value * size, hole.surface - value * size)  # the higher water, of those that are possible
        return min((depth for depth in readings if depth >= -_FLOODED), default=0.0)
    if pressure := scale(unit or ("m" if kind == "WHD" else "kPa"), "kPa"):
        head = value * pressure / WATER_WEIGHT
    else:
        head = value * (scale(unit.removesuffix("h2o") or "m", "m") or 0.0)
    return tip - head if tip and head > 0 else None


def _while_boring(table: Columns, doubted: set[str]) -> None:
    """Water that stood in the hole counts, unless the drillers added some or an instrument knows better."""
    highest: dict[str, tuple[float, int]] = {}
    levels = table.numbers(_IN_PASSING[table.name], unit="m", other="nothing")
    for name, line, level in zip(table.ids, table.group.lines, levels, strict=True):
        if name and level and abs(level) <= DEEPEST:  # zero stands for no reading
            highest[name] = min(highest.get(name, (level, line)), (level, line))
    for name, (level, line) in highest.items():
        hole, level = table.found.hole(name), max(level, 0.0)
        if hole.water is not None and hole.water <= level:
            continue
        if name in doubted:
            table.found.note("Higher water while boring is left out, as it may be the drillers' own", line, name)
        elif hole.water is None and level > _SETTLED:
            table.found.note("Deep water while boring is left out, as it may not have finished rising", line, name)
        else:
            hole.levels.append(level)
            table.found.note("A water level is one seen while boring, which may be the drillers' own", line, name)
