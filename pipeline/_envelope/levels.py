"""Annual extremes as return levels in every scenario, and the checks that those levels give.

Arrays have the axes of the extremes, with a `return_period` and a `replicate` of the fit in place of the year. A
footing takes the worst of its grounds and of a storm's states, and a scenario has all its climate models side by side.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import xarray as xr
from scipy.stats import beta, rankdata

from capacity.internal import Array, Check, Verdict
from pipeline._envelope.fit import REPLICATES, Fit, interval, method_errors
from pipeline._envelope.members import BY_METHOD, GOVERNING, Outcome, aligned
from pipeline._envelope.study import Study

STATISTICS = ["estimate", "lower", "upper"]
_ROUNDING = 1 - 1e-6
_LEEWAY = 4  # a changed record's level may move by this power of the most that any of its years moved
_POOL = 20 * REPLICATES  # replicates that are kept of all the draws together
_AT_ONCE = 20  # footings or draws, whose replicates are all in memory together
_DEGREE = 3  # of the polynomial that relates a response to a key


@dataclass(frozen=True)
class Levels:
    """`extremes` are by case, and the first is the record."""

    study: Study
    extremes: Sequence[xr.Dataset]
    periods: Array

    @classmethod
    def of(cls, study: Study, outcomes: Sequence[Outcome]) -> "Levels":
        return cls(study, aligned([each.extremes for each in outcomes], "state", "year"), study.periods)

    def parts(self, axis: str) -> list["Levels"]:
        """A few of its members or footings at a time."""
        runs = (slice(first, first + _AT_ONCE) for first in range(0, self.extremes[0].sizes[axis], _AT_ONCE))
        return [self.taking(**{axis: run}) for run in runs]

    def taking(self, **places: int | slice | list[int]) -> "Levels":
        return replace(self, extremes=[each.isel(places, drop=True) for each in self.extremes])

    def of_footing(self, name: str) -> "Levels":
        return replace(self, extremes=[each.sel(footing=name, drop=True) for each in self.extremes])

    @cached_property
    def methods(self) -> list[str]:
        """The quantities that are a capacity by a published method."""
        return [name for name in self.extremes[0]["quantity"].values.tolist() if name.startswith(BY_METHOD)]

    @cached_property
    def checks(self) -> list[str]:
        """Those that are the margin of a check."""
        return [name for name in self.extremes[0]["quantity"].values.tolist() if name not in (*self.methods, GOVERNING)]

    @cached_property
    def fits(self) -> list[xr.DataArray]:
        """By case. There is None for a quantity that a footing does not have."""
        return [
            xr.apply_ufunc(
                _fit,
                each["minima"],
                each["floor"],
                input_core_dims=[["year"], []],
                vectorize=True,
                output_dtypes=[object],
            )
            for each in self.extremes
        ]

    @cached_property
    def by_case(self) -> list[xr.DataArray]:
        """The replicates of every level, for each ground and state."""
        found: list[xr.DataArray] = []
        for index, each in enumerate(self.extremes):
            levels = xr.apply_ufunc(
                self._levels, self.fits[index], output_core_dims=[["return_period", "replicate"]], vectorize=True
            )
            if ratios := self._ratios(index):
                low, high = (found[0].isel(state=0) * ratio**_LEEWAY for ratio in ratios)
                levels = levels.clip(low, high).clip(each["floor"]).where(ratios[0].notnull(), levels)
            # What is the least of several things in every year must be so in a rare one. But a published law can
            # soften a clay further than the strength that governs, and is then no bound.
            bounds = [*self.methods, GOVERNING]
            minima = each["minima"].sel(quantity=bounds)
            softer = (minima < _ROUNDING * minima.sel(quantity=GOVERNING, drop=True)).any("year")
            governing = least(levels.sel(quantity=bounds).where(~softer), "quantity")
            levels.loc[{"quantity": GOVERNING}] = governing
            for name in self.checks:
                check = each.sel(quantity=name, drop=True)
                at_failure = (check["pressure"] * check["gives_way"]).where(check["of_capacity"])
                if at_failure.notnull().any():
                    levels.loc[{"quantity": name}] = xr.ufuncs.fmin(levels.sel(quantity=name), governing / at_failure)
            found.append(levels)
        return found

    def _levels(self, fit: Fit | None) -> Array:
        return fit.levels(self.periods) if fit else np.full((len(self.periods), REPLICATES), np.nan)

    def _ratios(self, index: int) -> tuple[xr.DataArray, xr.DataArray] | None:
        """The least and the most that a change to the record multiplies a year by, or else 1.

        So a change that makes every year worse cannot have a better level, whatever the two fits say. They are NaN for
        a ground that has not as many years in both.
        """
        own, observed = self.extremes[index]["minima"], self.extremes[0]["minima"].isel(state=0)
        if not index or self.study.cases[index].model is not None or own.sizes["year"] != observed.sizes["year"]:
            return None
        ratios = own.copy(data=np.sort(own).clip(1e-9)) / observed.copy(data=np.sort(observed).clip(1e-9))
        ratios = ratios.where(own.count("year") == observed.count("year"))
        return least(ratios, "year").clip(max=1), (-least(-ratios, "year")).clip(min=1)

    def of_case(self, index: int, replicates: xr.DataArray | None = None, error: float = 0.0) -> xr.DataArray:
        """Some `replicates` on the worst ground, with the methods' own `error`. What moves has no margin on failure."""
        levels, each = self.by_case[index], self.extremes[index]
        errors = xr.DataArray(method_errors(error), dims="replicate")
        if replicates is not None:
            levels, errors = levels.isel(replicate=replicates), errors.isel(replicate=replicates)
        if error:
            levels = levels * errors.where(each["of_capacity"], 1.0)
        fails = levels.sel(quantity=GOVERNING, drop=True) <= each["pressure"].sel(quantity=GOVERNING, drop=True)
        if fails.any():
            levels = levels.where(~(fails & each["moves"]), 0.0)
        return least(levels, "ground")

    def by_scenario(self, replicates: xr.DataArray | None = None, error: float = 0.0) -> list[xr.DataArray]:
        return [
            xr.concat([least(self.of_case(index, replicates, error), "state") for index in group], "replicate")
            for group in self.study.scenarios.values()
        ]

    @cached_property
    def intervals(self) -> xr.DataArray:
        """By statistic and scenario, with the record's error alone."""
        return intervals(self.by_scenario())

    @property
    def estimate(self) -> xr.DataArray:
        return self.intervals.sel(statistic="estimate", drop=True)

    @cached_property
    def lowest(self) -> xr.DataArray:
        """The worst simulated row, by scenario. Of several models it is the median one's, like a level."""
        found = []
        for group in self.study.scenarios.values():
            models = xr.concat([least(self.extremes[index]["lowest"], "ground") for index in group], "model")
            found.append(models.copy(data=np.sort(models, axis=0)).isel(model=(len(group) - 1) // 2))
        return xr.concat(found, "scenario")

    @cached_property
    def utilisation(self) -> xr.DataArray:
        """What a footing is judged by, in each scenario: the worse of a check's level and the record itself."""
        return inverse(self.estimate.clip(max=self.lowest).sel(quantity=self.checks))

    def chances(self, quantity: str, margins: Sequence[float]) -> xr.DataArray:
        """By scenario, `margin` and replicate: that a year is under each of these. Climate models are averaged."""

        def probabilities(fit: Fit | None) -> Array:
            if fit is None:
                return np.zeros((len(margins), REPLICATES))
            return fit.probabilities(margins, self.study.method_error)

        found: list[xr.DataArray] = []
        for index, fits in enumerate(self.fits):
            own = fits.sel(quantity=quantity, drop=True)
            chances = xr.apply_ufunc(probabilities, own, output_core_dims=[["margin", "replicate"]], vectorize=True)
            if ratios := self._ratios(index):
                none_worse, none_better = (ratio.sel(quantity=quantity, drop=True) == 1 for ratio in ratios)
                chances = chances.clip(found[0].where(none_better, 0), found[0].where(none_worse, 1))
            found.append(chances.max("state", skipna=False))
        by_case = xr.concat(found, "case").max("ground", skipna=False)
        return xr.concat([by_case.isel(case=group).mean("case") for group in self.study.scenarios.values()], "scenario")


def _fit(minima: Array, floor: float) -> Fit | None:
    years = minima[~np.isnan(minima)]
    return Fit.of(years, float(floor)) if len(years) else None


def least(values: xr.DataArray, axis: str) -> xr.DataArray:
    """Along an axis, of those that are not NaN."""
    return values.isel({axis: 0}, drop=True) if values.sizes[axis] == 1 else values.reduce(np.fmin.reduce, axis)


def intervals(scenarios: Sequence[xr.DataArray]) -> xr.DataArray:
    """The estimate and the ends of its 90% interval, from each scenario's replicates."""
    found: list[xr.DataArray] = [
        xr.apply_ufunc(
            lambda replicates: np.moveaxis(interval(replicates), 0, -1),
            each,
            input_core_dims=[["replicate"]],
            output_core_dims=[["statistic"]],
        )
        for each in scenarios
    ]
    return xr.concat(found, "scenario").assign_coords(statistic=STATISTICS)


def inverse(margin: xr.DataArray) -> xr.DataArray:
    """A margin's utilisation, which is infinite where there is none."""
    with np.errstate(divide="ignore"):
        return margin.copy(data=1 / margin.values)


class When(NamedTuple):
    """The `scenario` in which a check is worst, and whether that is on a `simulated` day rather than in the rare year.

    A check `of_group` has no level.
    """

    scenario: str
    simulated: bool
    of_group: bool = False


class Rare(NamedTuple):
    """A footing's `verdict` at the longest return period, and by its label `when` each check is worst."""

    verdict: Verdict
    when: Mapping[str, When]


def rare_verdicts(study: Study, outcomes: Sequence[Outcome]) -> dict[str, Rare]:
    """From a judged site's outcome in each case. A check of a group has no level, and takes its worst simulated day."""
    found = {}
    for part in replace(Levels.of(study, outcomes), periods=study.periods[-1:]).taking(member=0).parts("footing"):
        rare = part.utilisation.isel(return_period=0).transpose("footing", "quantity", "scenario")
        simulated = inverse(part.lowest.sel(quantity=part.checks)).transpose(*rare.dims)
        for name, used, seen in zip(rare["footing"].values.tolist(), rare.values, simulated.values, strict=True):
            by_case = [outcome.verdicts[name] for outcome in outcomes]
            found[name] = _rare(study, by_case, *(dict(zip(part.checks, each, strict=True)) for each in (used, seen)))
    return {name: found[name] for name in outcomes[0].verdicts}


def _rare(study: Study, by_case: Sequence[Verdict], used: Mapping[str, Array], seen: Mapping[str, Array]) -> Rare:
    """`used` and `seen` have each check's utilisation by scenario: as it is judged, and on the worst simulated day."""
    alike: dict[str, list[tuple[str, Check]]] = {}
    for case, verdict in zip(study.cases, by_case, strict=True):
        for check in verdict.checks:
            alike.setdefault(check.label, []).append((case.scenario.name, check))
    checks, when = [], {}
    for label, found in alike.items():
        found.sort(key=lambda each: -each[1].greatest)
        # What fails a footing in any case is never outranked by what only could.
        if any(not (check.passes or check.potential) for _, check in found):
            found = [(name, replace(check, potential=None)) for name, check in found]
        if label in used and not np.isnan(used[label]).all():
            worst = int(np.nanargmax(used[label]))
            scenario = list(study.scenarios)[worst]
            check = next(check for name, check in found if name == scenario)
            checks.append(check.carried_to(float(used[label][worst])))
            when[label] = When(scenario, bool(seen[label][worst] >= used[label][worst]))
        else:
            checks.append(found[0][1])
            when[label] = When(found[0][0], simulated=True, of_group=label not in used)
    reasons = [reason for verdict in by_case for reason in verdict.reasons]
    return Rare(Verdict.of(checks, reasons, by_case[0].passes_saturated), when)


class Pooled(NamedTuple):
    """`intervals` and `chances` are as one member's, and `error` is the chances' own, from the finite draws.

    `estimates` are each draw's levels at the longest period.
    """

    intervals: xr.DataArray
    chances: xr.DataArray
    error: xr.DataArray
    estimates: xr.DataArray


def pooled(draws: Levels, quantity: str, margins: Sequence[float]) -> Pooled:
    """One footing across the draws, with the chances that a `quantity` is under some `margins`.

    Every draw shares one record, so all use the same replicates: more draws do not shrink the record's error.
    """
    count = draws.extremes[0].sizes["member"]
    kept = min(math.ceil(_POOL / count), REPLICATES)
    replicates = xr.DataArray(np.arange(count * kept).reshape(count, kept) % REPLICATES, dims=("member", "replicate"))
    pool, estimates, own_chances, total = [], [], [], xr.DataArray(0.0)
    parts = draws.parts("member")
    for first in range(0, count, _AT_ONCE):
        part = parts.pop(0)  # so that its replicates are let go
        pool.append(part.by_scenario(replicates[first : first + _AT_ONCE], draws.study.method_error))
        rarest = [each.isel(return_period=-1) for each in part.by_scenario()]
        estimates.append(intervals(rarest).sel(statistic="estimate", drop=True))
        chances = part.chances(quantity, margins)
        own_chances.append(chances.mean("replicate"))
        total = total + chances.sum("member")
    scenarios = (xr.concat(scenario, "member").rename(replicate="own") for scenario in zip(*pool, strict=True))
    together = intervals([each.stack(replicate=("member", "own"), create_index=False) for each in scenarios])
    error = xr.concat(own_chances, "member").std("member") / math.sqrt(max(count - 1, 1))
    return Pooled(together, total / count, error, xr.concat(estimates, "member"))


def sensitivity(draws: Array, responses: Array) -> tuple[Array, Array]:
    """By response and key: the share of the response's variance that the key explains alone, and Spearman's ρ.

    The share is the adjusted R² of a cubic in the key's rank, which also sees a key that is worst in mid range. It is
    zero unless chance alone would give as much less than once in a hundred times.
    """
    count = len(draws)
    shares, correlations = np.zeros((2, len(responses), draws.shape[1]))
    degree = min(_DEGREE, count // 4)
    by_chance = beta.ppf(0.99, degree / 2, (count - degree - 1) / 2)
    for row, column in np.ndindex(shares.shape if degree else (0, 0)):
        response, rank = responses[row], rankdata(draws[:, column]) / count - 0.5
        if np.ptp(response) > 1e-9 * np.abs(response).max() and np.ptp(rank):
            left = response - np.polyval(np.polyfit(rank, response, degree), rank)
            if 1 - left.var() / response.var() > by_chance:
                shares[row, column] = 1 - left.var(ddof=degree + 1) / response.var(ddof=1)
            correlations[row, column] = np.corrcoef(rank, rankdata(response))[0, 1]
    return shares, correlations
