"""The one renderer of verdicts: checks, reasons and statuses in words and in a table, in the reader's units.

It knows no check by name. All that it says of one comes from the `Check` itself.
"""

import math
import textwrap
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from capacity.internal import SLOPE, WORST_FIRST, Check, Reason, Status, Verdict
from pipeline._messages.display import Display
from pipeline._messages.wording import listed, safety_factor, utilisation

_HEAD_WIDTH = 10  # letters
_FLAT = 1e-5  # a slope under this is shown as none
_VERBS = {"fail": ("fails", "fail"), "unproven": ("is unproven", "are unproven"), "pass": ("passes", "pass")}


def title(check: Check) -> str:
    """A check's name in a sentence, with its approach."""
    words = check.title or check.name.replace("_", " ")
    return f"{words} in {check.approach}" if check.approach else words


def figure(check: Check, value: float, show: Display) -> str:
    """A value of a check with no unit, rounded so that it never looks safer than it is."""
    if check.at_least and not check.unit:
        return safety_factor(value)
    if not math.isfinite(value):
        return "fails"
    if check.unit == SLOPE:
        return f"1/{math.floor(1 / value + 1e-9)}" if value > _FLAT else "0"
    is_small = abs(check.worst_limit) < 5
    decimals = min(show.decimals(check.unit, 1), 2) + (2 if is_small else 0)
    steps = show.value(value, check.unit) * 10**decimals
    rounded = math.floor(steps + 1e-9) if check.at_least else math.ceil(steps - 1e-9)
    return f"{rounded / 10**decimals:.{decimals}f}"


def measure(check: Check, value: float, show: Display) -> str:
    """The same with its unit."""
    return _with_unit(figure(check, value, show), check.unit, show)


def limit_text(check: Check, limit: float, show: Display) -> str:
    """A limit on a check, with its unit."""
    if check.unit == SLOPE:
        return f"1/{1 / limit:.0f}"
    shown = show.value(limit, check.unit)
    return _with_unit(f"{shown:.0f}" if shown >= 100 else f"{shown:.3g}", check.unit, show)


def _with_unit(text: str, unit: str, show: Display) -> str:
    if unit in ("", SLOPE):
        return text
    return f"{text}°" if unit == "°" else f"{text} {show.unit(unit)}"


def is_ratio(check: Check) -> bool:
    """Whether its limit is a resistance that changes from row to row, so that only its utilisation can be compared."""
    return bool(np.ndim(check.limit))


def against(check: Check, show: Display) -> str:
    """A check's worst value beside its limit."""
    value, limit = check.worst_value, check.worst_limit
    if not check.at_least and not math.isfinite(value):
        return "no finite value, since the ground gives way"
    found = measure(check, value, show)
    if is_ratio(check):
        return f"a load of {found} against a resistance of {show.quantity(limit, check.unit, 1)}"
    if check.at_least:
        found = found if check.unit else f"a factor of safety of {found}"
        return f"{found}, where {limit_text(check, limit, show)} is needed"
    return f"{found}, where {limit_text(check, limit, show)} is allowed"


def cause(check: Check) -> str:
    """What governs it, where there is a choice: `under G + Q, on BH02`. Otherwise nothing."""
    combination, ground, other = check.cause
    parts = {"under": combination, "on": ground, "beside": other}
    return ", ".join(f"{word} {name}" for word, name in parts.items() if name)


def finding(check: Check, show: Display) -> str:
    """Its worst value beside its limit, and then what governs it."""
    return ", ".join(filter(None, [against(check, show), cause(check)]))


def used_text(check: Check) -> str:
    """Its utilisation, marked if that is over 1."""
    return utilisation(check.greatest) + ("" if check.passes else " !")


def status_text(verdict: Verdict) -> str:
    """As a table has it."""
    return "FAIL" if verdict.status == "fail" else verdict.status


def by_name(checks: Sequence[Check]) -> list[Check]:
    """The worst approach of each check, in their order."""
    worst: dict[str, Check] = {}
    for check in checks:
        if check.name not in worst or check.greatest > worst[check.name].greatest:
            worst[check.name] = check
    return list(worst.values())


def headline(name: str, verdict: Verdict, passes: str = "passes") -> str:
    """A footing's status, and the checks that decide it. `passes` is what to say of one that does."""
    if verdict.status == "fail":
        return f"{name} fails in {listed(map(title, by_name(verdict.failing)))}."
    if verdict.status == "unproven":
        return f"{name} is unproven: it fails no check, but a pass cannot be shown."
    return f"{name} {passes}."


def verb(status: Status, footings: int) -> str:
    """What so many footings of this status do."""
    one, several = _VERBS[status]
    return one if footings == 1 else several


def tally(footings: Mapping[str, Verdict]) -> str:
    """How many of several footings have each status, with no full stop."""
    count = Counter(verdict.status for verdict in footings.values())
    if len(count) == 1:
        everyone = "Both" if len(footings) == 2 else f"All {len(footings)}"
        return f"{everyone} footings {verb(next(iter(count)), len(footings))}"
    parts = (f"{count[status]} {verb(status, count[status])}" for status in WORST_FIRST if count[status])
    return f"Of {len(footings)} footings, {listed(parts)}"


class Grid(NamedTuple):
    """A head's last line is its unit or its limit. A cell that ends in `!` is beyond that limit."""

    heads: list[str]
    rows: list[list[str]]
    legend: str


def check_table(
    footings: Mapping[str, Verdict], show: Display, extra: Mapping[str, Sequence[str]] | None = None
) -> Grid:
    """A row for each footing, with each check at its worst. `extra` has columns, by head, to stand before those."""
    worst = [{check.name: check for check in by_name(verdict.checks)} for verdict in footings.values()]
    columns: dict[str, list[Check]] = {}
    for checks in worst:
        for name, check in checks.items():
            columns.setdefault(name, []).append(check)
    ratios = {name for name, checks in columns.items() if _differ_in_limit(checks)}
    rows = []
    for index, (footing, verdict) in enumerate(footings.items()):
        own = worst[index]
        cells = [_cell(own[name], name in ratios, show) if name in own else "–" for name in columns]
        rows.append([footing, status_text(verdict), *(column[index] for column in (extra or {}).values()), *cells])
    legend = []
    if any(not check.passes for checks in worst for check in checks.values()):
        legend.append("A value marked ! is beyond its limit.")
    if ratios:
        legend.append("A check whose limit is 1 shows the share of its resistance that is used, in its worst case.")
    heads = [_head(checks[0], name in ratios, show) for name, checks in columns.items()]
    return Grid(["Footing", "Verdict", *(extra or {}), *heads], rows, " ".join(legend))


def _differ_in_limit(checks: Sequence[Check]) -> bool:
    return any(map(is_ratio, checks)) or len({(check.unit, check.worst_limit) for check in checks}) > 1


def _head(check: Check, as_ratio: bool, show: Display) -> str:
    words = check.head or check.name.replace("_", " ").capitalize()
    limit = f"{'min' if check.at_least else 'max'} {limit_text(check, check.worst_limit, show)}"
    return "\n".join([*textwrap.wrap(words, _HEAD_WIDTH, break_long_words=False), "max 1" if as_ratio else limit])


def _cell(check: Check, as_ratio: bool, show: Display) -> str:
    if as_ratio:
        return used_text(check)
    text = figure(check, check.worst_value, show)
    return text if check.passes else f"{text} !"


def deciding(verdict: Verdict) -> Check:
    """The governing check, unless that passes and a potential one withholds the pass."""
    over = [check for check in verdict.checks if not check.passes]
    return max(over, key=lambda check: check.greatest) if over and not verdict.failing else verdict.governing


def unproven_lines(footings: Mapping[str, Verdict], show: Display) -> dict[str, str]:
    """Each message that withholds a pass, once, with the line that also says whose it is and on which ground."""
    groups: dict[str, list[tuple[str, Reason]]] = {}
    for name, verdict in footings.items():
        for reason in verdict.reasons:
            groups.setdefault(reason.message, []).append((name, reason))
    lines = {}
    for message, group in groups.items():
        names = list(dict.fromkeys(name for name, _ in group))
        grounds = list(dict.fromkeys(reason.ground for _, reason in group if reason.ground))
        whose = "" if len(names) == len(footings) else listed(names, most=6)
        if grounds:
            whose = f"{whose}, on {listed(grounds, most=6)}" if whose else f"On {listed(grounds, most=6)}"
        lines[message] = f"{whose}: {show.words(message)}" if whose else show.words(message)
    return lines


def unproven_text(lines: Mapping[str, str]) -> str:
    """What `unproven_lines` gives, as a list for the terminal."""
    return "\n  - ".join(["No pass can be shown until this is settled:", *lines.values()])
