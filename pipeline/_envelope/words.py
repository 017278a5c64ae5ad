"""An uncertain key as a reader knows it, and the test that would narrow it."""

import json
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import xarray as xr

from capacity.internal import CAVEAT
from pipeline._envelope.report import schedule
from pipeline._messages.console import say, show_flags, show_table
from pipeline._messages.display import INCH, Display
from pipeline._messages.wording import listed, method_name, number, share, utilisation
from pipeline._report.check_table import Entry, Grid, against, check_name, unproven_lines, unproven_text
from pipeline._site.footings import Footing
from pipeline._site.site import Site, display
from pipeline._store.results import flags_of

_RETENTION, _INDEX = "a retention test (pressure plate or filter paper)", "Atterberg limits and a grading"
_SHEAR, _OEDOMETER = "a drained triaxial or shear box test", "an oedometer test"
_TESTS = {
    "conductivity": "an infiltrometer test in the field",
    "retention": _RETENTION,
    "air_entry": _RETENTION,
    "residual_suction": _RETENTION,
    "wetting_ratio": "a retention test on wetting as well as on drying",
    "undrained_strength": "undrained triaxial tests on saturated samples",
    "friction_angle": _SHEAR,
    "cohesion": _SHEAR,
    "dilation_angle": _SHEAR,
    "modulus": "a plate load or pressuremeter test",
    "compressibility": _OEDOMETER,
    "compression_index": _OEDOMETER,
    "recompression_index": _OEDOMETER,
    "overconsolidation_ratio": _OEDOMETER,
    "void_ratio": _OEDOMETER,
    "collapse_potential": "an oedometer test flooded under load",
    "shrink_swell_index": "a shrink–swell test",
    "tested_suction": "a filter paper test on the samples",
    "unit_weight": "a density test on undisturbed samples",
    "plasticity_index": _INDEX,
    "liquid_limit": _INDEX,
    "fines": _INDEX,
    "d60": "a grading",
    "bottom": "another borehole or cone test",
    "groundwater": "a standpipe, read through a wet season",
    "surface": "tensiometers under the plants, for `underfoot calibrate`",
}
_WORDS = {"bottom": "depth", "poisson": "Poisson's ratio", "alpha": "α", "d60": "grain size", "modulus": "stiffness"}
_STATUS = {"fail": ("fails", "fail"), "unproven": ("is unproven", "are unproven"), "pass": ("passes", "pass")}
_AGAINST = ("saturated", "conventional")
_MATTERS = 0.1  # of the variance
_SETTLING = ("settlement", "differential_settlement")


def key_name(site: Site, key: str) -> str:
    """Such as `undrained strength of the till`."""
    section, *parts = key.split(".")
    words = _WORDS.get(parts[-1], parts[-1].replace("_", " "))
    if section == "soil":
        return f"{'retention curve’s ' * ('retention' in parts)}{words} of {display(site).layers[int(parts[0])]}"
    if section == "footings":
        return f"{words} of {site.footings[int(parts[0])].name}"
    return f"{words} of the water table" if section == "groundwater" else words


def settled_by(key: str) -> str | None:
    """None for a key that no test on the ground would narrow, such as a load."""
    return next((_TESTS[part] for part in key.split(".") if part in _TESTS), None)


def entries(results: xr.Dataset, attribute: str) -> list[dict[str, Any]]:
    """Each footing's part of `verdicts`, which are as drawn, or of the `schedule`, with its `name`."""
    return [{"name": name, **entry} for name, entry in json.loads(results.attrs[attribute]).items()]


def when(results: xr.Dataset) -> str:
    """The year that the verdict is for."""
    where = "every scenario" if results.sizes["scenario"] > 1 else "the recorded climate"
    return f"the 1-in-{results['return_period'].max().item():g} year of {where}"


def width_text(width: float | None, show: Display) -> str:
    """With its unit. In US units it is rounded up to the inch."""
    if width is None or math.isnan(width):
        return "none"
    if not show.us:
        return f"{number(math.ceil(1000 * width - 1e-6) / 1000)} m"
    feet, inches = divmod(math.ceil(width / INCH - 1e-3), 12)
    return f"{feet} ft {inches} in"


def load_text(load: float, shape: str, show: Display) -> str:
    """A permanent load [kN] with its unit."""
    return show.quantity(load, "kN/m" if shape == "strip" else "kN")


def overall(site: Site, results: xr.Dataset, show: Display) -> list[str]:
    """The verdict as drawn, then on the schedule, and then its concrete."""
    drawn, rows = entries(results, "verdicts"), entries(results, "schedule")
    sized, period = [row for row in rows if row["size"]], when(results).replace("every", "the worst")
    lines = [f"As drawn, {_counted(drawn)} in {period}."]
    if len(sized) < len(rows):
        lines.append(f"No width passes for {listed((row['name'] for row in rows if not row['size']), most=6)}.")
    if sized:
        at = f"its least width, {_sides(sized[0]['size'], show)}" if len(rows) == 1 else "the least widths"
        lines.append(f"At {at}, {_counted(sized)}.")
    if apart := [row for row in sized if row["status"] == "fail"]:
        lines.append(_differential(site, apart, show))
    if changes := [f"{text} the {name} design" for name in _AGAINST if (text := _concrete(site, sized, name))]:
        lines.append(f"The schedule takes {listed(changes)}.")
    return lines


def _counted(footings: Sequence[Entry]) -> str:
    count = Counter(each["status"] for each in footings)
    if len(count) > 1:
        return listed(f"{count[each]} {verbs[count[each] > 1]}" for each, verbs in _STATUS.items() if count[each])
    verbs = _STATUS[footings[0]["status"]]
    if len(footings) == 1:
        return f"{footings[0]['name']} {verbs[0]}"
    return f"{'both' if len(footings) == 2 else f'all {len(footings)}'} footings {verbs[1]}"


def _differential(site: Site, apart: Sequence[Entry], show: Display) -> str:
    """Each width meets its own checks, so only the one that footings take together can fail a schedule."""
    most = max(row["governing"]["value"] for row in apart)
    allowed = 1000 * (site.design.allowable_differential_settlement or 0)
    return (
        f"Their settlements differ by up to {show.quantity(most, 'mm', 1)}, where {show.quantity(allowed, 'mm')} is "
        "allowed, and no widths bring them level. Found them at one depth, or below the ground that moves."
    )


def _concrete(site: Site, sized: Sequence[Entry], against: str) -> str | None:
    """A strip's area is for each metre, so strips and pads cannot be added."""
    strips = {each.name for each in site.footings if each.shape == "strip"}
    if not sized or not all(row[against] for row in sized) or len({row["name"] in strips for row in sized}) > 1:
        return None
    change = round(100 * (sum(row["size"]["area"] for row in sized) / sum(row[against]["area"] for row in sized) - 1))
    return f"{abs(change)}% {'more' if change > 0 else 'less'} concrete than" if change else "as much concrete as"


def table(site: Site, results: xr.Dataset, show: Display) -> Grid:
    """A row for each footing."""
    rows = []
    for footing, drawn, row in zip(
        site.footings, entries(results, "verdicts"), entries(results, "schedule"), strict=True
    ):
        size, check = row["size"], row["governing"]
        cells = [footing.name, _status(drawn), _sides(footing.model_dump(), show), _sides(size, show)]
        cells.append(load_text(size["permanent_load"], footing.shape, show) if size else "–")
        cells.append(f"{_short(check)} {utilisation(check['utilisation'])}{'' if check['passes'] else ' !'}")
        rows.append([*cells, _status(row) if size else "–", *(_change(size, row[name]) for name in _AGAINST)])
    heads = ["Footing", "As\ndrawn", "Drawn\nwidth", "Least\nwidth", "Load to\nenter", "Governing check,\nutilisation"]
    legend = (
        "The load to enter is the permanent one at the least width, with its own concrete and backfill. A check passes "
        "at a utilisation of 1 or less. Concrete is by base area, against the least width on saturated ground and by "
        "the conventional check, which has the site's water table and no suction."
    )
    return Grid([*heads, "Verdict\nthere", "Concrete v.\nsaturated", "Concrete v.\nconventional"], rows, legend)


def unproven(results: xr.Dataset) -> dict[str, str]:
    """Each reason once, of the footings as drawn and at their least widths."""
    pairs = zip(entries(results, "verdicts"), entries(results, "schedule"), strict=True)
    both = [{"name": a["name"], "unproven": dict.fromkeys([*a["unproven"], *b["unproven"]])} for a, b in pairs]
    return unproven_lines(both)


def _short(check: Entry) -> str:
    words = {"design_bearing": "bearing", "differential_settlement": "differential"}.get(check["name"])
    return check_name({"name": words or check["name"]}) + (f" {check['approach']}" if "approach" in check else "")


def _status(entry: Entry) -> str:
    return "FAIL" if entry["status"] == "fail" else str(entry["status"])


def _sides(size: Entry | None, show: Display) -> str:
    if size is None:
        return "none"
    length = size["length"] if size["length"] != size["width"] else None
    return width_text(size["width"], show) + (f" × {width_text(length, show)}" if length else "")


def _change(size: Entry | None, other: Entry | None) -> str:
    if not (size and other):
        return "–"
    return f"{round(100 * (size['area'] / other['area'] - 1)):+d}%".replace("+0%", "same").replace("-", "−")


class Verdict(NamedTuple):
    """`level` is ok, warning or alarm. `utilisation` is that of the check that governs the footing as it is drawn."""

    footing: str
    level: str
    headline: str
    findings: list[str]
    utilisation: float


def verdicts(site: Site, results: xr.Dataset) -> list[Verdict]:
    """Each footing's as it is drawn, at the longest return period and in the worst scenario."""
    rarest, show, found = results.isel(return_period=-1), display(site), []
    for footing, drawn, row in zip(
        site.footings, entries(results, "verdicts"), entries(results, "schedule"), strict=True
    ):
        one = rarest.sel(footing=footing.name)
        findings = [_governing(one, drawn["governing"], show), _capacity(one, show), _width(footing, row, show)]
        used = drawn["governing"]["utilisation"]
        found.append(Verdict(footing.name, *_headline(site, one, drawn), [*findings, _failure(one)], used))
    return found


def worst_first(found: list[Verdict]) -> list[Verdict]:
    """By the check that governs each."""
    return sorted(found, key=lambda each: -each.utilisation)


def next_tests(site: Site, results: xr.Dataset) -> Iterator[str]:
    """The keys that matter most to the least safe footing, that of its governing check first."""
    if "sensitivity" not in results:
        return
    drawn = max(entries(results, "verdicts"), key=lambda each: each["governing"]["utilisation"])
    shares = results["sensitivity"].sel(footing=drawn["name"], scenario=drawn["governing"]["scenario"])
    responses = [("factor_of_safety", "bearing"), ("settlement", "settlement")]
    found: dict[str, list[str]] = {}
    for response, words in responses[:: -1 if drawn["governing"]["name"] in _SETTLING else 1]:
        if (own := shares.sel(response=response)).max() >= _MATTERS:
            key = str(own["parameter"].values[own.values.argmax()])
            found.setdefault(key, []).append(f"{share(own.max().item())} of the spread in {words}")
    for number, (key, parts) in enumerate(found.items()):
        test = settled_by(key)
        advice = f"{'Then order' if number else 'Order'} {test}." if test else "Settle it before you order a test."
        yield f"Among the draws for {drawn['name']}, the {key_name(site, key)} explains {listed(parts)}. {advice}"
    if not found:
        yield "No one uncertain value accounts for much of the spread, so no one test would narrow it much."


def method_error_line(site: Site) -> str:
    """What the intervals hold of the methods' own error."""
    if error := site.uncertainty and site.uncertainty.method_error:
        return f"Intervals and probabilities include an error of {100 * error:g}% in the capacity itself."
    return (
        "Intervals and probabilities leave out the methods' own error, which is often the larger part. "
        "`uncertainty.method_error` adds it."
    )


def _headline(site: Site, one: xr.Dataset, drawn: Entry) -> tuple[str, str]:
    name, year = drawn["name"], f"the 1-in-{one['return_period'].item():g} year"
    if any(check["name"] == "bearing" and check["value"] <= 1 for check in drawn["checks"]):
        return "alarm", f"{name} FAILS in {year}: its pressure reaches its bearing capacity."
    if drawn["status"] == "fail":
        failing = (check for check in drawn["checks"] if not (check["passes"] or check["name"] == "heave"))
        return "alarm", f"{name} fails in {listed(map(check_name, failing))}."
    if drawn["status"] == "unproven":
        return "warning", f"{name} is unproven: it fails no check, but a pass cannot be shown."
    if one["check_utilisation_upper"].max() > 1:
        return "warning", f"{name} passes in {when(one)}, but not at the unsafe end of the 90% interval."
    relies = ", but would not in saturated ground" if one["saturated_utilisation"].max() > 1 else ""
    return "ok", f"{name} passes in {when(one)}{relies}."


def _scenario(one: xr.Dataset, name: str) -> str:
    return f" of “{name}”" if one.sizes["scenario"] > 1 else ""


def _governing(one: xr.Dataset, check: Entry, show: Display) -> str:
    day = "on the worst simulated day" if check["simulated"] else f"in the 1-in-{one['return_period'].item():g} year"
    if check["unit"] != "1":
        found = against(check, show)
    elif math.isfinite(check["value"]):
        found = f"a load of {math.ceil(100 * check['value'] - 1e-9)}% of the resistance"
    else:
        found = "no resistance"
    return f"As drawn, {check_name(check)} governs: {found}, {day}{_scenario(one, check['scenario'])}."


def _capacity(one: xr.Dataset, show: Display) -> str:
    scenario, method = one["governing_scenario"].item(), one["governing_method"].item()
    worst = one.sel(scenario=scenario)
    level, lower, upper = (worst[f"governing_capacity{end}"].item() for end in ("", "_lower", "_upper"))
    published = worst["capacity"].sel(capacity_method=method).item()
    source = f"That is by {method_name(method)}."
    if level < 0.995 * published:
        source = f"That is by the whole profile; {method_name(method)} gives {show.quantity(published, 'kPa', 0)}."
    return (
        f"The ground carries {show.quantity(level, 'kPa', 0)} in the 1-in-{one['return_period'].item():g} year"
        f"{_scenario(one, scenario)} (90% interval {show.figure(lower, 'kPa', 0)} to {show.figure(upper, 'kPa', 0)}), "
        f"under a pressure of {show.quantity(one['pressure'].item(), 'kPa', 0)}. {source} "
        f"Saturated, it would carry {show.quantity(one['saturated_governing_capacity'].item(), 'kPa', 0)}."
    )


def _width(footing: Footing, row: Entry, show: Display) -> str:
    saturated, conventional = (
        width_text(row[name] and row[name]["width"], show) for name in ("saturated", "conventional")
    )
    others = f"The least width on saturated ground is {saturated}, and by the conventional check {conventional}."
    governs = check_name(row["governing"])
    if not (size := row["size"]):
        return (
            f"No width up to {width_text(row['widest'], show)} passes: {governs} still fails there. "
            f"Found it deeper, or describe deeper ground so that wider bases can be tried. {others}"
        )
    return (
        f"Its least width is {width_text(size['width'], show)}, with a permanent load of "
        f"{load_text(size['permanent_load'], footing.shape, show)}; there {governs} governs. {others}"
    )


def _chance(chance: float) -> str:
    """An annual probability, to the two figures that it deserves."""
    if chance < 1e-6:
        return "1 in a million"
    return share(chance) if chance >= 0.1 else f"1 in {float(f'{1 / chance:.2g}'):,.0f}"


def _failure(one: xr.Dataset) -> str:
    worst = one.isel(scenario=one["failure_probability"].values.argmax())
    chance, bound = worst["failure_probability"].item(), one["failure_probability_upper"].max().item()
    if chance >= 1e-6:
        found = f"{_chance(chance)} in any year{_scenario(one, worst['scenario'].item())}"
        return f"The chance of a bearing failure is {found}, and at most {_chance(bound)} with 95% confidence."
    if "draw" in one.dims:
        return f"No draw fails in bearing, which shows only that the chance in any year is under {_chance(bound)}."
    return "The weather alone brings no bearing failure, with the soil taken as certain."


def show_envelope(site: Site, results: xr.Dataset, folder: Path) -> None:
    """The verdict and the schedule, what decides the least safe footing, the tests to order, and the doubts."""
    show, reasons = display(site), schedule.unproven(results)
    grid, worst = schedule.table(site, results, show), worst_first(verdicts(site, results))[0]
    say(f"{site.name}\n{' '.join(schedule.overall(site, results, show))}\n")
    show_table(grid.heads, grid.rows, text=2)
    say(f"{grid.legend}\n")
    say("\n  ".join([worst.headline, *worst.findings]))
    if reasons:
        say(unproven_text(reasons, show))
    for line in (*next_tests(site, results), method_error_line(site)):
        say(line)
    show_flags(flags_of(results), show, list(reasons))
    say(f"{CAVEAT}\nReport: {folder / 'report.html'}")
