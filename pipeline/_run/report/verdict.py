"""A run's answer in plain words, for the terminal, the top of the report and Prefect."""

import calendar
import math
from dataclasses import dataclass
from functools import cached_property

from capacity.internal import CHARACTERISTIC, Check, Loading, layer_name
from pipeline._messages.display import Display
from pipeline._messages.wording import listed, method_name, share
from pipeline._model.platform import by_br470
from pipeline._model.simulate import Assessed
from pipeline._report import verdict as words
from pipeline._run.report.clay import codes_finding
from pipeline._site.site import display
from pipeline._store.summary import Summary, days_failing


@dataclass(frozen=True)
class Account:
    """A run that is `assessed`, with the `summary` of its figures."""

    assessed: Assessed
    summary: Summary

    @cached_property
    def show(self) -> Display:
        return display(self.assessed.project.site)

    @cached_property
    def figures(self) -> dict[str, Summary]:
        """Each footing's part of the summary."""
        return {each["name"]: each for each in self.summary["footings"]}

    @property
    def period(self) -> str:
        """The days that are judged."""
        period, months = f"the weather of {self.summary['start']} to {self.summary['end']}", self.summary["months"]
        return f"{period}, loaded in {listed(calendar.month_name[month] for month in months)}" if months else period

    @property
    def overall(self) -> str:
        """The verdict on the whole site."""
        footings = self.assessed.verdict.footings
        return self.headline(*footings) if len(footings) == 1 else f"{words.tally(footings)}{self._basis}."

    @property
    def _basis(self) -> str:
        return "" if self.assessed.project.options.profile else ", by the published methods alone"

    def headline(self, name: str) -> str:
        """A footing's status, and the checks that decide it."""
        verdict = self.assessed.verdict.footings[name]
        if self.assessed.footings[name].weakest.failed.any():
            return f"{name} FAILS: its pressure reaches its bearing capacity."
        days = "in its months" if self.assessed.project.months else "of this record"
        relies = "" if verdict.passes_saturated else ", but would not in saturated ground"
        return words.headline(name, verdict, f"passes on every day {days}{self._basis}{relies}")

    @property
    def table(self) -> words.Grid:
        """A row for each footing, with each check at its worst."""
        show, project = self.show, self.assessed.project
        extra = {}
        if len(project.stood_on) > 1:
            extra["Worst\nground"] = [self._worst_ground(name) for name in self.assessed.footings]
        extra[f"Width\n{show.unit('m')}"] = [show.figure(each.footing.width, "m", 2) for each in project.footings]
        capacities = [show.figure(self._capacity(name), "kPa", 0) for name in self.figures]
        extra[f"Lowest\ncapacity\n{show.unit('kPa')}"] = capacities
        return words.check_table(self.assessed.verdict.footings, show, extra)

    @property
    def unproven(self) -> dict[str, str]:
        return words.unproven_lines(self.assessed.verdict.footings, self.show)

    def findings(self, name: str) -> list[str]:
        """What decides a footing's verdict, a sentence or two each."""
        verdict = self.assessed.verdict.footings[name]
        failing = words.by_name(verdict.failing)
        # A settlement with no finite value only follows from the failure, which another check tells.
        lines = [self._shortfall(check) for check in failing if math.isfinite(check.worst_value) or len(failing) == 1]
        if not failing:
            check = words.deciding(verdict)
            opening = "Its closest check is" if check.passes else "It could exceed its limit in"
            lines = [f"{opening} {words.title(check)}, with {words.finding(check, self.show)}."]
        lines += [self.show.words(sentence) for sentence in codes_finding(self.assessed, name)]
        if practice := by_br470(self.assessed.project, self.assessed.footings[name]):
            lines.append(self.show.words(practice.sentence))
        if other := self.other_loading(name):
            return [*lines, self._weakest_under(*other)]
        return [*lines, self._weakest(name), self._seasons(name)]

    def other_loading(self, name: str) -> tuple[Check, Loading] | None:
        """The check of bearing and what governs it, if that is another combination than the charts'."""
        placed = self.assessed.footings[name]
        check = next(each for each in self.assessed.verdict.footings[name].checks if each.name == "bearing")
        behaviour = placed.grounds[check.cause.ground] if check.cause.ground else placed.weakest
        loading = behaviour.worst_loading(CHARACTERISTIC, check.row)
        return None if check.cause.combination in (None, placed.weakest.shown.name) else (check, loading)

    def _worst_ground(self, name: str) -> str:
        """That of the most used check which a ground decides."""
        checks = [check for check in self.assessed.verdict.footings[name].checks if check.cause.ground]
        return str(max(checks, key=lambda check: check.greatest).cause.ground)

    def _capacity(self, name: str) -> float:
        """That behind the lowest factor of safety [kPa]."""
        if other := self.other_loading(name):
            return float(other[1].resistance[other[0].row])
        return float(self.figures[name]["lowest_capacity_kpa"])

    def charted(self, name: str) -> str:
        """Which loads a footing's charts and capacities are for, if it has a choice of them."""
        behaviour = self.assessed.footings[name].weakest
        if len(behaviour.footing.actions) == 1:
            return ""
        line = f"The capacities here are for {behaviour.shown.name}."
        if other := self.other_loading(name):
            line += f" Its factor of safety is lower under {other[1].load.name}, whose working is given below."
        return line

    def _shortfall(self, check: Check) -> str:
        site = self.assessed.verdict
        line = f"In {words.title(check)} it has {words.finding(check, self.show)}, on {site.time(check.row)}."
        if not check.at_least:
            return line
        days = days_failing(check, site)
        return f"{line} It falls short on {days:,} {'day' if days == 1 else 'days'}."

    def _weakest(self, name: str) -> str:
        figures, footing = self.figures[name], self.assessed.footings[name]
        lowest, published, pressure = (
            self.show.quantity(figures[f"{key}_kpa"], "kPa", 0)
            for key in ("lowest_capacity", "published_capacity_at_lowest", "pressure")
        )
        layer = layer_name(self.assessed.project.grounds[footing.weakest_ground].soil, figures["governing_layer"])
        method = method_name(figures["governing_method"])
        if figures["governing_layer"] != figures["founding_layer"]:
            cause = f"That is by {method}, which gives way in {layer}, below."
        elif figures["lowest_capacity_kpa"] >= 0.97 * figures["published_capacity_at_lowest_kpa"]:
            cause = f"That is by {method}, in {layer}."
        elif figures["governing_method"] == "profile":
            cause = f"That is by {method}; the published methods would suggest {published}."
        else:
            cause = f"That is by {method}, in {layer}, whose strength is held to what effective stress allows."
        ground = f"Its ground, {figures['ground']}," if "ground" in figures else "The ground"
        weakest = f"{ground} is weakest on {figures['lowest_capacity_time']}"
        under = f" under {footing.weakest.shown.name}" if len(footing.weakest.footing.actions) > 1 else ""
        return f"{weakest}, when{under} it can carry {lowest} and is loaded to {pressure}. {cause}"

    def _weakest_under(self, check: Check, loading: Loading) -> str:
        """The same for a combination that is not the charts'. No capacity of theirs is set beside it."""
        if loading.load.outside:
            return f"Under {loading.load.name} the resultant falls outside the base, which can then carry nothing."
        capacity, pressure = (
            self.show.quantity(float(value), "kPa", 0)
            for value in (loading.resistance[check.row], loading.load.pressure)
        )
        return (
            f"The ground is weakest on {self.assessed.verdict.time(check.row)}, when under {loading.load.name} it can "
            f"carry {capacity} and is loaded to {pressure}."
        )

    def _seasons(self, name: str) -> str:
        figures = self.figures[name]
        high, saturated = (
            self.show.quantity(figures[f"{key}_kpa"], "kPa", 0) for key in ("seasonal_high", "saturated_capacity")
        )
        flooded, loss = f"Flooded to the surface, it would carry {saturated}.", figures["loss_from_seasonal_high"]
        if loss < 0.01:
            return flooded
        return f"Within twelve months it could carry {high}, so it loses {share(loss)}. {flooded}"
