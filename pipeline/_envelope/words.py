"""A study's answer in words and in one table. The terminal, the top of the report and Prefect all give these."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import xarray as xr

from capacity.internal import CAVEAT, WORST_FIRST, Verdict, layer_name
from pipeline._envelope.results import Envelope
from pipeline._envelope.schedule import REFERENCES, Row
from pipeline._messages.console import say, show_flags, show_table
from pipeline._messages.display import FOOT, INCH, Display
from pipeline._messages.wording import listed, method_name, number, share
from pipeline._report import verdict as render
from pipeline._site.footings import Footing
from pipeline._site.site import Site, display
from pipeline._site.uncertainty import key_parts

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
_MATTERS = 0.1  # of the variance
_LOAD = "Load to\nenter"
_SOUGHT = {"width": "width", "depth": "depth", "platform": "thickness of platform"}
_IF_NONE = {
    "width": "Found it deeper, or describe deeper ground so that wider bases can be tried.",
    "depth": "Widen it, or describe deeper ground so that deeper bases can be tried.",
    "platform": "Spread the load on mats, or improve the ground.",
}


def show_envelope(results: Envelope, folder: Path) -> None:
    """The verdict and the schedule, what decides the least safe footing, the tests to order, and the doubts."""
    account = Account(results)
    worst, as_drawn = account.worst_first[0], render.check_table(account.as_drawn, account.show)
    say(f"{account.site.name}\n{' '.join(account.overall)}\n")
    for heading, grid in (("As drawn", as_drawn), ("The schedule", account.table(with_checks=True))):
        say(f"{heading}:")
        show_table(grid.heads, grid.rows, text=2)
        say(f"{grid.legend}\n" if grid.legend else "")
    say("\n  ".join([account.headline(worst), *account.findings(worst)]))
    if account.unproven:
        say(render.unproven_text(account.unproven))
    if account.settled:
        say("\n  - ".join(["At the drawn sizes alone, a pass is withheld:", *account.settled.values()]))
    for line in (*account.next_tests(), account.method_error):
        say(line)
    show_flags(results.flags, account.show, account.said)
    say(f"{CAVEAT}\nSchedule: {folder / 'schedule.csv'}\nReport: {folder / 'report.html'}")


@dataclass(frozen=True)
class Account:
    """Every verdict is for the longest return period, in the worst scenario."""

    results: Envelope

    @property
    def site(self) -> Site:
        return self.results.study.site

    @cached_property
    def show(self) -> Display:
        return display(self.site)

    @property
    def rows(self) -> dict[str, Row]:
        return self.results.schedule.rows

    @cached_property
    def as_drawn(self) -> dict[str, Verdict]:
        return {name: rare.verdict for name, rare in self.results.drawn.items()}

    @cached_property
    def as_sized(self) -> dict[str, Verdict]:
        """Those that have a size."""
        return {name: row.rare.verdict for name, row in self.rows.items() if row.sized}

    @cached_property
    def worst_first(self) -> list[str]:
        """The footings as they are drawn."""

        def rank(name: str) -> tuple[int, float]:
            return WORST_FIRST.index(self.as_drawn[name].status), -render.deciding(self.as_drawn[name]).greatest

        return sorted(self.as_drawn, key=rank)

    @property
    def sought(self) -> str:
        """What the schedule finds the least of."""
        return _SOUGHT[self.site.design.size]

    @property
    def year(self) -> str:
        return f"the 1-in-{self.results.study.periods[-1]:g} year"

    @cached_property
    def unproven(self) -> dict[str, str]:
        """Each reason that holds at the schedule's sizes, once."""
        return render.unproven_lines(self._left, self.show)

    @property
    def _left(self) -> dict[str, Verdict]:
        """Each footing at the schedule's size, or as it is drawn if it has none."""
        return {name: row.rare.verdict if row.sized else self.as_drawn[name] for name, row in self.rows.items()}

    @cached_property
    def settled(self) -> dict[str, str]:
        """Those that hold only as drawn. One whose figure alone changes with the size is not among them."""
        cured = {}
        for name, verdict in self.as_drawn.items():
            lasting = {reason.code for reason in self._left[name].reasons}
            cured[name] = replace(verdict, reasons=[each for each in verdict.reasons if each.code not in lasting])
        lines = render.unproven_lines(cured, self.show)
        return {message: line for message, line in lines.items() if message not in self.unproven}

    @property
    def said(self) -> list[str]:
        """The messages that the list of doubts need not repeat."""
        return [*self.unproven, *render.unproven_lines(self.as_drawn, self.show)]

    @cached_property
    def overall(self) -> list[str]:
        """The verdict as drawn, then on the schedule, and then its concrete."""
        where = "the worst scenario" if len(self.results.study.scenarios) > 1 else "the recorded climate"
        lines = [f"As drawn, {_counted(self.as_drawn)} in {self.year} of {where}."]
        if unsized := [name for name, row in self.rows.items() if not row.sized]:
            lines.append(f"No {self.sought} passes for {listed(unsized, most=6)}.")
        if self.as_sized:
            first, at = self.rows[next(iter(self.as_sized))], f"the least {self.sought}s"
            if len(self.rows) == 1 or self.site.design.size == "platform":
                at = f"the least {self.sought}, {self.size(first)}"
            lines.append(f"At {at}, {_counted(self.as_sized)}.")
        # Each size meets its own checks, so only one that footings take together can fail a schedule.
        if failing := [check for verdict in self.as_sized.values() for check in verdict.failing]:
            worst = max(failing, key=lambda check: check.greatest)
            lines.append(
                f"In {render.title(worst)} they come to {render.against(worst, self.show)}, and no {self.sought}s "
                "bring them level. Found them at one depth, or below the ground that moves."
            )
        if raised := [name for name in self.rows if self.results.schedule.is_raised(name)]:
            lines.append(f"For {listed(raised, most=6)} a smaller size fails no check, but would be unproven.")
        changes = {name: change for name in REFERENCES if (change := self._concrete(name)) is not None}
        return lines + ([_concrete_text(changes)] if changes else [])

    def _concrete(self, against: str) -> int | None:
        """The change [%]. A strip's area is for each metre, so strips and pads cannot be added."""
        rows = [self.rows[name] for name in self.as_sized]
        others = [other for row in rows if (other := row.references.get(against))]
        if len(others) < len(rows) or len({row.footing.shape == "strip" for row in rows}) != 1:
            return None
        return _change([row.footing for row in rows], others)

    def size(self, row: Row) -> str:
        """What was sought, at the size that the row has."""
        if self.site.design.size == "width":
            return sides(row.footing, self.show)
        return length_text(row.footing.depth if self.site.design.size == "depth" else row.platform, self.show)

    def table(self, *, with_checks: bool) -> render.Grid:
        """The schedule in brief, beside the footings as they are drawn. The page has the checks in its full table."""
        kind = self.site.design.size
        rows = [self._cells(footing, with_checks=with_checks) for footing in self.site.footings]
        heads = [head for head in rows[0] if any(row[head] for row in rows)]
        legend = ["A check passes at a utilisation of 1 or less."] if with_checks else []
        if _LOAD in heads:
            legend.append(f"The load to enter is the permanent one at that {kind}, with its concrete and backfill.")
        if any(any(row.references.values()) for row in self.rows.values() if row.sized):
            legend.append(
                "Concrete is by base area, against the least width on saturated ground and by the conventional check, "
                "which has the site's water table and no suction."
            )
        return render.Grid(heads, [[row[head] or "–" for head in heads] for row in rows], " ".join(legend))

    def _cells(self, drawn: Footing, *, with_checks: bool) -> dict[str, str]:
        """A footing's, by their heads. One that does not apply is empty."""
        row, kind, platform = self.rows[drawn.name], self.site.design.size, self.site.platform
        enters_load = row.sized and kind != "platform" and not drawn.loads
        unit = "kN/m" if drawn.shape == "strip" else "kN"
        governing = f"{render.title(row.check)} {render.used_text(row.check)}"
        cells = {
            "Footing": drawn.name,
            "As\ndrawn": render.status_text(self.as_drawn[drawn.name]),
            f"Drawn\n{kind}": self.size(replace(row, footing=drawn, platform=platform.thickness if platform else None)),
            f"Least\n{kind}": self.size(row) if row.sized else "none",
            _LOAD: self.show.quantity(row.footing.build().permanent_load, unit) if enters_load else "",
            "Governing check,\nutilisation": governing if with_checks else "",
            "Verdict\nthere": render.status_text(row.rare.verdict) if row.sized else "",
        }
        for state, other in row.references.items():
            change = f"{_change([row.footing], [other]):+d}%" if row.sized and other else ""
            cells[f"Concrete v.\n{state}"] = "same" if change == "+0%" else change.replace("-", "−")
        return cells

    def _rarest(self, name: str) -> xr.Dataset:
        return self.results.dataset.sel(footing=name).isel(return_period=-1)

    def level(self, name: str) -> str:
        """`ok`, `warning` or `alarm`, for a footing as it is drawn."""
        status = self.as_drawn[name].status
        if status == "fail":
            return "alarm"
        return "warning" if status == "unproven" or self._rarest(name)["check_utilisation_upper"].max() > 1 else "ok"

    def headline(self, name: str) -> str:
        """Of a footing as it is drawn."""
        verdict = self.as_drawn[name]
        if given := [check for check in verdict.failing if check.gives_way and check.greatest >= check.gives_way]:
            return f"{name} FAILS in {self.year}: it gives way in {listed(map(render.title, render.by_name(given)))}."
        where = "every scenario" if len(self.results.study.scenarios) > 1 else "the recorded climate"
        passes = f"passes in {self.year} of {where}"
        if self.level(name) != "ok":
            passes += ", but not at the unsafe end of the 90% interval"
        elif not verdict.passes_saturated:
            passes += ", but would not in saturated ground"
        return render.headline(name, verdict, passes)

    def findings(self, name: str) -> list[str]:
        """What decides a footing."""
        levels = self._rarest(name)
        shown, checks = self.results.shown.get(name), self.as_drawn[name].checks
        # The capacity under one combination would seem to contradict the factor of safety under another.
        is_worst = all(
            check.cause.combination == shown for check in checks if check.rarity.of_capacity and check.gives_way
        )
        capacity = [self._capacity(levels, shown)] if is_worst else []
        return [self._governing(name, levels), *capacity, self._sizing(self.rows[name]), _failure(levels)]

    def _governing(self, name: str, levels: xr.Dataset) -> str:
        rare = self.results.drawn[name]
        check = render.deciding(rare.verdict)
        when, found = rare.when[check.label], render.against(check, self.show)
        if render.is_ratio(check):
            is_finite = math.isfinite(check.greatest)
            found = (
                f"a load of {math.ceil(100 * check.greatest - 1e-9)}% of the resistance"
                if is_finite
                else "no resistance"
            )
        day = ("on the worst simulated day" if when.simulated else f"in {self.year}") + _scenario(levels, when.scenario)
        return f"As drawn, {render.title(check)} governs: {', '.join(filter(None, [found, render.cause(check), day]))}."

    def _capacity(self, levels: xr.Dataset, combination: str | None) -> str:
        show, scenario, method = self.show, levels["governing_scenario"].item(), levels["governing_method"].item()
        worst = levels.sel(scenario=scenario)
        level, lower, upper = (worst[f"governing_capacity{end}"].item() for end in ("", "_lower", "_upper"))
        published = worst["capacity"].sel(capacity_method=method).item()
        source = f"That is by {method_name(method)}."
        if not math.isclose(level, published, rel_tol=0.005):
            source = f"As published, {method_name(method)} gives {show.quantity(published, 'kPa', 0)}."
        opening = f"With {combination}, the" if combination else "The"
        return (
            f"{opening} ground carries {show.quantity(level, 'kPa', 0)} in {self.year}{_scenario(levels, scenario)} "
            f"(90% interval {show.figure(lower, 'kPa', 0)} to {show.figure(upper, 'kPa', 0)}), "
            f"under a pressure of {show.quantity(levels['pressure'].item(), 'kPa', 0)}. {source} "
            f"Saturated, it would carry {show.quantity(levels['saturated_governing_capacity'].item(), 'kPa', 0)}."
        )

    def _sizing(self, row: Row) -> str:
        governs, others = render.title(row.check), ""
        if row.references:
            saturated, conventional = (length_text(row.width_on(state), self.show) for state in REFERENCES)
            others = (
                f" The least width on saturated ground is {saturated}, and by the conventional check {conventional}."
            )
        if not row.sized:
            cure = "Add to `design.widths`." if self.site.design.widths else _IF_NONE[self.site.design.size]
            return f"No {self.sought} up to {self.size(row)} passes: {governs} still fails there. {cure}{others}"
        if self.results.schedule.is_raised(row.footing.name):
            least = self.results.schedule.least[row.footing.name]
            reasons = " ".join(dict.fromkeys(self.show.words(reason.message) for reason in least.rare.verdict.reasons))
            found = f"It passes from a {self.sought} of {self.size(row)}. It fails no check from {self.size(least)}"
            return f"{found}, but is unproven there. {reasons}{others}" if reasons else f"{found}.{others}"
        if row.search.offer() == 0:
            return f"It passes at a {self.sought} of {self.size(row)}, which is the least that is tried.{others}"
        return f"The least {self.sought} is {self.size(row)}, which is set by {governs}.{others}"

    def next_tests(self) -> Iterator[str]:
        """The keys that matter most to the least safe footing, that of its governing check first."""
        if not self.results.study.draws:
            return
        name = self.worst_first[0]
        rare = self.results.drawn[name]
        check = render.deciding(rare.verdict)
        shares = self.results.dataset["sensitivity"].sel(footing=name, scenario=rare.when[check.label].scenario)
        responses = [("factor_of_safety", "bearing"), ("settlement", "settlement")]
        if check.rarity.parts or rare.when[check.label].of_group:  # it is a movement
            responses.reverse()
        found: dict[str, list[str]] = {}
        for response, words in responses:
            own = shares.sel(response=response)
            if own.max() >= _MATTERS:
                key = str(own.idxmax().item())
                found.setdefault(key, []).append(f"{share(own.max().item())} of the spread in {words}")
        for place, (key, parts) in enumerate(found.items()):
            test = next((_TESTS[part] for part in key_parts(self.site, key) if part in _TESTS), None)
            advice = f"{'Then order' if place else 'Order'} {test}." if test else "Settle it before you order a test."
            yield f"Among the draws for {name}, the {key_name(self.site, key)} explains {listed(parts)}. {advice}"
        if not found:
            yield "No one uncertain value accounts for much of the spread, so no one test would narrow it much."

    @property
    def method_error(self) -> str:
        """What the intervals hold of the methods' own error."""
        if error := self.results.study.method_error:
            return f"Intervals and probabilities include an error of {100 * error:g}% in the capacity itself."
        return (
            "Intervals and probabilities leave out the methods' own error, which is often the larger part. "
            "`uncertainty.method_error` adds it."
        )


def key_name(site: Site, key: str) -> str:
    """An uncertain key as a reader knows it, such as `undrained strength of the till in BH02`."""
    section, *parts = key_parts(site, key)
    soil, where = site.soil, ""
    if section == "grounds":
        ground, section, *parts = parts
        soil, where = site.grounds[ground].soil or soil, f" in {ground}"
    words = _WORDS.get(parts[-1], parts[-1].replace("_", " "))
    if "retention" in parts:
        words = f"retention curve’s {words}"
    if section == "soil":
        return f"{words} of {layer_name(soil, int(parts[0]))}{where}"
    if section == "footings":
        return f"{words} of {site.footings[int(parts[0])].name}"
    return words + {"groundwater": " of the water table", "platform": " of the platform"}.get(section, "") + where


def length_text(length: float | None, show: Display) -> str:
    """With its unit. In US units it is in feet and inches, if those are whole."""
    if length is None or math.isnan(length):
        return "none"
    if not show.us:
        return f"{number(math.ceil(1000 * length - 1e-6) / 1000)} m"
    if abs(length / INCH - round(length / INCH)) > 1e-3:
        return f"{math.ceil(100 * length / FOOT) / 100:.2f} ft"
    feet, inches = divmod(round(length / INCH), 12)
    return f"{feet} ft {inches} in"


def sides(footing: Footing, show: Display) -> str:
    """Its width, and a rectangle's length."""
    width = length_text(footing.width, show)
    return f"{width} × {length_text(footing.length, show)}" if footing.shape == "rectangle" else width


def _change(footings: list[Footing], others: list[Footing]) -> int:
    """In their base area, in per cent."""
    area, other = (sum(each.build().area for each in group) for group in (footings, others))
    return round(100 * (area / other - 1))


def _concrete_text(changes: Mapping[str, int]) -> str:
    """The change [%] against each of some designs, with those that give the same one named together."""
    clauses: list[str] = []
    for change in dict.fromkeys(changes.values()):
        designs = " or ".join(f"the {name}" for name in changes if changes[name] == change)
        noun, design = ("", "one") if clauses else (" concrete", "design")
        amount = f"{abs(change)}% {'more' if change > 0 else 'less'}{noun} than" if change else f"as much{noun} as"
        clauses.append(f"{amount} {designs} {design}")
    return f"The schedule takes {', and '.join(clauses)}."


def _counted(footings: Mapping[str, Verdict]) -> str:
    """For the middle of a sentence."""
    if len(footings) > 1:
        text = render.tally(footings).removeprefix(f"Of {len(footings)} footings, ")
        return text[0].lower() + text[1:]
    ((name, verdict),) = footings.items()
    return f"{name} {render.verb(verdict.status, 1)}"


def _scenario(levels: xr.Dataset, name: str) -> str:
    return f" of “{name}”" if levels.sizes["scenario"] > 1 else ""


def _chance(chance: float) -> str:
    """An annual probability, to the two figures that it deserves."""
    if chance < 1e-6:
        return "1 in a million"
    return share(chance) if chance >= 0.1 else f"1 in {float(f'{1 / chance:.2g}'):,.0f}"


def _failure(levels: xr.Dataset) -> str:
    worst = levels.isel(scenario=levels["failure_probability"].values.argmax())
    chance, bound = worst["failure_probability"].item(), levels["failure_probability_upper"].max().item()
    if chance > 0.99:
        return f"A bearing failure is all but certain in any year{_scenario(levels, worst['scenario'].item())}."
    if chance >= 1e-6:
        found = f"{_chance(chance)} in any year{_scenario(levels, worst['scenario'].item())}"
        return f"The chance of a bearing failure is {found}, and at most {_chance(bound)} with 95% confidence."
    if "draw" in levels.dims:
        return f"No draw fails in bearing, which shows only that the chance in any year is under {_chance(bound)}."
    return "The weather alone brings no bearing failure, with the soil taken as certain."
