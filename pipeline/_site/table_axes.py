"""From a table's axes and signs, on which programs differ, to the loads on each footing."""

from collections.abc import Mapping
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np

from capacity.internal import Array, Mask
from pipeline._messages.errors import InputError
from pipeline._site.load_cases import LoadCases

_PLAINLY = 10  # times as much evidence for one reading as for the other


class Reaction(NamedTuple):
    """What a case puts on a footing, on a `line` of the table. The `forces` are by the roles of their headings."""

    footing: str
    case: str
    line: int
    forces: dict[str, float]


def loads_on_footings(
    file: Path,
    reactions: list[Reaction],
    cases: LoadCases,
    directions: Mapping[str, float],
    positive: Literal["down", "up"] | None,
    notes: list[str],
) -> tuple[dict[str, dict[str, dict[str, float]]], bool]:
    """Each footing's `loads`, and whether the table's y is the vertical axis. `notes` gains what was inferred."""
    if not reactions:
        return {}, False
    roles = {role for reaction in reactions for role in reaction.forces}
    columns = {role: np.array([each.forces.get(role, 0.0) for each in reactions]) for role in roles}
    kinds = np.array([cases[each.case].kind for each in reactions])
    upright = _vertical_role(file, columns, kinds == "permanent")
    if upright == "fy":
        notes.append("The y axis is taken as the vertical one, and the z axis as lying on plan.")
    vertical = columns.pop(upright)
    vertical *= _downward(file, reactions, vertical, kinds, positive)

    def take(*names: str) -> Array:
        given = [name for name in names if name in columns]
        if len(given) > 1:
            raise InputError(file, None, f"the columns {' and '.join(given)} give the same load", "Keep one of them")
        return columns.pop(given[0]) if given else np.zeros(len(reactions))

    along_x = take("hx", "fx")
    along_y = take("hy") - take("fz") if upright == "fy" else take("hy", "fy")
    if upright in ("fy", "fz") and positive != "up":  # the supports' reactions, which oppose the loads
        along_x, along_y = -along_x, -along_y
    angle = np.radians([directions[each.footing] for each in reactions])
    cos, sin = np.cos(angle).round(15), np.sin(angle).round(15)
    across = take("horizontal", "v") + cos * along_x + sin * along_y
    along = take("horizontal_length") + cos * along_y - sin * along_x
    shears = cos * across - sin * along, sin * across + cos * along
    tips_x, tips_y = _tipping(*shears, take("mx"), take("mz" if upright == "fy" else "my"), notes)
    loads = {
        "vertical": vertical,
        "horizontal": across,
        "horizontal_length": along,
        "moment": take("moment") + _with_its_shear(take("m"), across) + cos * tips_x + sin * tips_y,
        "moment_length": take("moment_length") + cos * tips_y - sin * tips_x,
    }
    if any(left.any() for left in columns.values()):
        if upright not in ("fy", "fz") and not {"mx", "my"} <= roles:
            problem = "it is a twist if z is vertical, but in a plane frame or a member's own axes it tips the footing"
            raise InputError(file, "column Mz", problem, "Head it `M`, `Mx` or `My` if it tips, or else remove it")
        notes.append("The moment about the vertical axis is not checked.")
    found: dict[str, dict[str, dict[str, float]]] = {}
    for row, each in enumerate(reactions):
        own = {key: float(values[row]) for key, values in loads.items() if values[row]}
        found.setdefault(each.footing, {})[each.case] = own
    return found, upright == "fy"


def _vertical_role(file: Path, columns: dict[str, Array], permanent: Mask) -> str:
    """Which column is the vertical load. Among axes it is z, unless the weight is plainly carried along y."""
    if "vertical" in columns and "fz" in columns:
        # In a table with columns for each case, some may be headed by the case alone.
        if (columns["vertical"] * columns["fz"]).any():
            raise InputError(file, None, "two columns give the vertical load", "Keep one of them")
        columns["vertical"] = columns["vertical"] + columns.pop("fz")
    if "vertical" in columns and "v" in columns and not (columns["vertical"] * columns["v"]).any():
        columns["vertical"] = columns["vertical"] + columns.pop("v")
    for role in ("vertical", "v"):
        if role in columns:
            return role
    weight = {role: np.abs(columns[role][permanent]).sum() for role in ("fy", "fz") if role in columns}
    if not weight:
        raise InputError(file, None, "no column gives the vertical load", "Head it `N (kN)`, `Fz (kN)` or `vertical`")
    return max(reversed(weight), key=weight.__getitem__)


def _downward(
    file: Path, reactions: list[Reaction], vertical: Array, kinds: Array, positive: Literal["down", "up"] | None
) -> float:
    """The sign that makes a downward load positive. Where gravity's loads point up, it is for the user to say."""
    if positive == "down":
        return 1.0
    sign = -1.0 if positive == "up" else 1.0
    for kind in ("permanent", "imposed", "snow"):
        rows = np.flatnonzero((kinds == kind) & (vertical != 0))
        if sign * vertical[rows].sum() >= 0:
            if positive and len(rows):
                break
            continue
        first = next(reactions[row] for row in rows if sign * vertical[row] < 0)
        problem = f"the {kind} loads act upward, as {first.case} does on {first.footing}, so the signs look reversed"
        cure = (
            "Remove `positive: up`"
            if positive
            else "If a downward load is negative here, add `positive: up` beside `file:`. "
            "If they truly pull upward, add `positive: down`"
        )
        if not positive and kind != "permanent" and vertical[kinds == "permanent"].any():
            cure = "Give every case the signs of the permanent one. If these truly pull upward, add `positive: down`"
        raise InputError(file, f"line {first.line}", problem, cure)
    return sign


def _tipping(along_x: Array, along_y: Array, about_x: Array, about_y: Array, notes: list[str]) -> tuple[Array, Array]:
    """The moments that tip towards x and towards y, from those about the axes."""
    usual = np.abs(along_x * about_y).sum() + np.abs(along_y * about_x).sum()
    crossed = np.abs(along_x * about_x).sum() + np.abs(along_y * about_y).sum()
    tips_x, tips_y = about_y, -about_x
    if crossed > _PLAINLY * usual:
        notes.append("Mx comes with the load along x, and My with that along y, so each is taken to act that way.")
        tips_x, tips_y = about_x, about_y
    return _with_its_shear(tips_x, along_x), _with_its_shear(tips_y, along_y)


def _with_its_shear(moments: Array, shears: Array) -> Array:
    """A column of moments, whose sign depends on the program's axes, with the one that adds to the shears overall.

    That is how the two act at a column's foot, and it is also the worse reading.
    """
    return -moments if moments @ shears < 0 else moments
