"""One footing's annual extremes, in every case, as replicates of its return levels in every scenario."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.stats import beta, rankdata

from capacity.internal import Array
from pipeline._envelope.fit import REPLICATES, Fit, interval, method_errors
from pipeline._envelope.members import Extremes, Outcome
from pipeline._envelope.study import Study

_LEEWAY = 4  # a changed record's level may move by this power of the most that any of its years moved
_POOL = 20 * REPLICATES  # replicates that are kept of all the draws together
_DEGREE = 3


@dataclass(frozen=True)
class Levels:
    """`extremes` are by case, and the first is the record."""

    study: Study
    extremes: Sequence[Extremes]
    periods: Array

    @cached_property
    def fits(self) -> list[dict[tuple[int, int], Fit]]:
        """By case, and then by quantity and state."""
        return [
            {
                (quantity, state): Fit.of(years, float(each.floor[quantity]))
                for quantity in np.flatnonzero(~np.isnan(each.lowest)).tolist()
                for state, years in enumerate(each.minima[quantity])
            }
            for each in self.extremes
        ]

    @cached_property
    def by_case(self) -> list[Array]:
        """By quantity, state, period and replicate. Where the footing fails, its settlement has no margin."""
        found: list[Array] = []
        which, required = self.study.quantities, self.study.site.design.factor_of_safety
        for index, each in enumerate(self.extremes):
            values = np.full((*each.minima.shape[:2], len(self.periods), REPLICATES), np.nan)
            for place, fit in self.fits[index].items():
                values[place] = fit.levels(self.periods)
            if (ratios := self._ratios(index)) is not None:
                least, most = (bound[..., None, None] ** _LEEWAY * found[0] for bound in ratios)
                values = np.maximum(np.clip(values, least, most), each.floor[:, None, None, None])
            # Each is the least of several things in every year, and so must it be in a rare one.
            values[which.governing] = np.fmin.reduce(values[: which.governing + 1])
            values[which.bearing] = values[which.bearing].clip(None, values[which.governing] / required / each.pressure)
            found.append(values)
        return found

    def _ratios(self, index: int) -> tuple[Array, Array] | None:
        """By quantity and state, the least and the most that a change to the record multiplies a year by, or else 1.

        So a change that makes every year worse cannot have a better level, whatever the two fits say.
        """
        own, observed = (np.sort(self.extremes[at].minima).clip(1e-9) for at in (index, 0))
        if not index or self.study.cases[index].model is not None or own.shape[-1] != observed.shape[-1]:
            return None
        return (own / observed).min(axis=-1, initial=1), (own / observed).max(axis=-1, initial=1)

    def of_case(self, index: int, replicates: slice | NDArray[np.intp] = slice(None), error: float = 0.0) -> Array:
        """Some replicates of `by_case`, with the methods' own `error`. A failed footing has no finite settlement."""
        values, which = np.array(self.by_case[index][..., replicates]), self.study.quantities
        if error:
            values[which.of_capacity] *= method_errors(error)[replicates]
        values[which.settlement] *= values[which.governing] > self.extremes[index].pressure
        return values

    def by_scenario(self, replicates: slice | NDArray[np.intp] = slice(None), error: float = 0.0) -> list[Array]:
        """By quantity, period and replicate: the worse of a storm's states, and all of the models side by side."""
        return [
            np.concatenate([self.of_case(index, replicates, error).min(axis=1) for index in group], axis=-1)
            for group in self.study.scenarios.values()
        ]

    @cached_property
    def intervals(self) -> Array:
        """The estimate, lower and upper, by scenario, quantity and period, with the record's error alone."""
        return intervals(self.by_scenario())

    @property
    def lowest(self) -> Array:
        """The worst simulated row, by scenario and quantity. Of several models, the median one's, like a level."""
        groups = ([self.extremes[index].lowest for index in group] for group in self.study.scenarios.values())
        return np.array([np.sort(group, axis=0)[(len(group) - 1) // 2] for group in groups])

    @property
    def utilisation(self) -> Array:
        """What a footing is judged by: the worse of the level and the record itself, by scenario, check and period."""
        return inverse(np.minimum(self.intervals[0], self.lowest[..., None])[:, self.study.quantities.margins])

    def chances(self) -> Array:
        """By scenario, limit and replicate: that a year fails in bearing, and that it is under the factor of safety.

        A scenario takes the worse of a storm's states, and the mean of its models.
        """
        bearing, limits = self.study.quantities.bearing, (1 / self.study.site.design.factor_of_safety, 1.0)
        found: list[Array] = []
        for index, each in enumerate(self.extremes):
            fits = (self.fits[index][bearing, state] for state in range(each.minima.shape[1]))
            chances = np.array([fit.probabilities(limits, self.study.method_error) for fit in fits])
            if (ratios := self._ratios(index)) is not None:
                better, worse = (bound[bearing, :, None, None] == 1 for bound in ratios)
                chances = chances.clip(np.where(worse, found[0], 0), np.where(better, found[0], 1))
            found.append(chances.max(axis=0))
        return np.array([np.mean([found[index] for index in group], axis=0) for group in self.study.scenarios.values()])


def intervals(scenarios: Sequence[Array]) -> Array:
    """The estimate, lower and upper, by scenario and whatever else the replicates are by."""
    return np.stack([interval(each) for each in scenarios], axis=1)


def inverse(margin: Array) -> Array:
    """A margin's utilisation, which is infinite where there is none."""
    with np.errstate(divide="ignore"):
        return np.asarray(1 / margin)


class Pooled(NamedTuple):
    """`intervals` and `chances` are as one member's, and `error` is the chances' own, from the finite draws.

    `estimates` are each draw's levels at the longest period, by quantity, scenario and draw.
    """

    intervals: Array
    chances: Array
    error: Array
    estimates: Array


def pooled(study: Study, draws: Sequence[Outcome], footing: int) -> Pooled:
    """Every draw shares one record, so all use the same replicates: more draws do not shrink the record's error."""
    count = len(study.draws)
    kept = min(math.ceil(_POOL / count), REPLICATES)
    pool, estimates, own_chances, total = [], [], [], np.zeros(1)
    for member in range(count):
        levels = Levels(study, [each.extremes.at(member, footing) for each in draws], study.periods)
        pool.append(levels.by_scenario((member * kept + np.arange(kept)) % REPLICATES, study.method_error))
        estimates.append(intervals([each[:, -1] for each in levels.by_scenario()])[0])
        chances = levels.chances()
        own_chances.append(chances.mean(axis=-1))
        total = total + chances
    together = intervals([np.concatenate(scenario, axis=-1) for scenario in zip(*pool, strict=True)])
    error = np.std(own_chances, axis=0) / math.sqrt(max(count - 1, 1))
    return Pooled(together, total / count, error, np.array(estimates).T)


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
