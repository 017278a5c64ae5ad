"""Annual minima to return levels, with their sampling error.

The minima's negated logarithms are taken to follow a generalised extreme-value distribution, fitted by L-moments; the
logarithm keeps a few dry years from setting the wet tail. The error is found by inversion. Each replicate is a fixed
set of random numbers, one a year, and its fit is the one distribution that turns those numbers into a sample with the
record's own mean, L-scale and L-skewness. The replicates' median is the estimate, and their percentiles the interval.

A distribution may miss a year that is unlike the rest. So no level is left far above what the record's own worst years
give, read off in order. That is a least of two continuous things, so a level never jumps as its data change.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Self

import numpy as np
from scipy.special import ndtr, ndtri
from scipy.stats import qmc

from capacity.internal import Array

REPLICATES = 1024
SAME = 1e-6  # a relative difference that is only rounding
_SHAPES = np.linspace(-0.5, 1.5, 41)  # Hosking's k. Below −0.5 there is no variance; 0 is Gumbel's distribution
_TINY = 1e-9  # stands for zero in a logarithm
_GUMBEL = 1e-15  # and for a shape of zero
_LATITUDE = 1.5  # L-scales of the other years, by which a fit may pass above one of the worst
_WORST = 24  # so many of the worst years hold a fit down
_SHUFFLED = (np.arange(REPLICATES) * 633 % REPLICATES + 0.5) / REPLICATES  # by the golden ratio: any run is even
_SCORES = np.arange(-6, 5, 0.6)[:, None] + 0.6 * _SHUFFLED  # of a year; shifted by replicate, so that none is missed
_WEIGHTS = np.exp(-(_SCORES**2) / 2) / np.exp(-(_SCORES**2) / 2).sum(axis=0)
_EVERY_YEAR = 1 / ndtr(_SCORES)


@dataclass(frozen=True)
class Fit:
    """Replicates of the distribution of a positive minimum of so many `years`, which is never below `floor`.

    `caps` are the logarithms of the most that it may give at the chances of the record's worst years, in order. For
    rarer years they go on down by an exponential `tail`. A `scale` of None means that every year comes to `lowest`.
    """

    floor: float
    lowest: float
    years: int
    caps: Array
    location: Array
    shape: Array
    scale: Array | None = None
    tail: float = 0.0

    @classmethod
    def of(cls, minima: Array, floor: float) -> Self:
        """Fit the minima. One year says nothing of the spread, so its levels are the floor."""
        years, lowest, none = len(minima), max(float(minima.min()), floor), np.empty(0)
        if minima.max() <= lowest * (1 + 1e-12) + _TINY:
            return cls(floor, floor if years == 1 else lowest, years, none, none, none)
        logs = np.sort(-np.log(minima.clip(max(floor, _TINY))))
        mean, spread, skewness = _l_moments(logs)
        shape, unit_mean, unit_spread = _invert(years, float(skewness))
        latitude, worst = _LATITUDE * (_l_moments(logs[:-1])[1] if years > 3 else spread), -logs[::-1][:_WORST]
        # Years that come down to the floor show that it is reached, and are given no latitude.
        caps = worst + np.minimum(latitude, worst - math.log(max(floor, _TINY)))
        scale, tail = spread / unit_spread, max(float(worst[1] - worst[0] - 2 * latitude), 0.0)
        return cls(floor, lowest, years, caps, mean - scale * unit_mean, _nonzero(shape), scale, tail)

    @property
    def poor(self) -> bool:
        """Whether the distribution cannot account for the worst year, so that the rarer levels rest on that alone."""
        if self.scale is None or self.caps[0] - math.log(max(self.floor, _TINY)) < 0.02:
            return False
        fitted = -self.location - self.scale * _standard(_rates(self.years)[:, -1], self.shape)
        return bool(np.median(fitted) > self.caps[0] + 0.02)

    def levels(self, periods: Array) -> Array:
        """The minimum that is reached once in each of `periods` [years], by period and replicate."""
        if self.scale is None:
            return np.full((len(periods), REPLICATES), self.lowest)
        rate, place, beyond = _placed(self.years, periods.astype(float).tobytes(), len(periods))
        fitted = np.expm1(self.shape * rate) * (self.scale / self.shape) - self.location
        cap = np.interp(place, np.arange(len(self.caps)), self.caps, right=np.inf) + self.tail * beyond
        # Two or three years leave a common year's level all but unbounded.
        level = np.exp(np.minimum(fitted, cap).clip(None, 700))
        return np.where(level > self.floor + 2 * _TINY, level, self.floor)

    def probabilities(self, values: Sequence[float], error: float = 0.0) -> Array:
        """The chance that a year's minimum is below each of `values`, by replicate. `error` is the method's own CoV."""
        if not error:
            return np.array([self._probability(value) for value in values])
        spread = _log_spread(error)
        scores = np.log(self.levels(_EVERY_YEAR).clip(_TINY)) / spread - spread / 2
        return np.array([(_WEIGHTS * ndtr(math.log(value) / spread - scores)).sum(axis=0) for value in values])

    def _probability(self, value: float) -> Array:
        if value <= self.floor or self.scale is None:
            return np.full(REPLICATES, float(self.lowest < value))
        logarithm, chances = math.log(value), _log_chances(self.years)
        reduced = (-logarithm - self.location) / self.scale
        with np.errstate(divide="ignore", over="ignore"):
            fitted = -np.expm1(-np.exp(np.log1p(np.maximum(-self.shape * reduced, -1)) / self.shape))
        above = int(np.searchsorted(self.caps, logarithm))
        if not above:
            counted = chances[0] + ((logarithm - self.caps[0]) / self.tail if self.tail else -np.inf)
        elif above == len(self.caps):
            counted = chances[-1]
        else:
            part = (logarithm - self.caps[above - 1]) / (self.caps[above] - self.caps[above - 1])
            counted = (1 - part) * chances[above - 1] + part * chances[above]
        return np.asarray(np.maximum(fitted, np.exp(counted)))


def method_errors(error: float) -> Array:
    """Each replicate's true capacity over the method's: lognormal, with a mean of 1 and this CoV."""
    spread = _log_spread(error)
    return np.asarray(np.exp(spread * ndtri(_SHUFFLED) - spread**2 / 2))


def _log_spread(error: float) -> float:
    return math.sqrt(math.log1p(error**2))


def interval(replicates: Array) -> Array:
    """The estimate and the two ends of its 90% interval, from replicates on the last axis. They may be infinite."""
    ranks = np.ceil(np.array([0.5, 0.05, 0.95]) * replicates.shape[-1]).astype(int) - 1
    return np.moveaxis(np.sort(replicates)[..., ranks], -1, 0)


def _standard(rate: Array, shape: Array) -> Array:
    """The standard variate (1 − rate^k)/k that is passed `rate` times a year."""
    shape = _nonzero(shape)
    return np.asarray(-np.expm1(shape * np.log(rate)) / shape)


def _nonzero(shape: Array) -> Array:
    """Gumbel's distribution is a limit, at which the formulae divide by zero."""
    return np.where(np.abs(shape) < _GUMBEL, _GUMBEL, shape)


def _l_moments(ascending: Array) -> tuple[Array, Array, Array]:
    """Mean, L-scale and L-skewness along the last axis. Two values, or equal ones, are given no skewness."""
    count = ascending.shape[-1]
    rank, mean = np.arange(count), ascending.mean(axis=-1)
    centred, first = ascending - mean[..., None], rank / (count - 1)
    spread = 2 * (centred * first).mean(axis=-1)
    if count < 3 or not np.any(spread):
        return mean, spread, np.zeros_like(spread)
    return mean, spread, 6 * (centred * first * ((rank - 1) / (count - 2) - 1)).mean(axis=-1) / spread


@cache
def _rates(years: int) -> Array:
    """By replicate, how often in a year each of its sample's years is passed, the worst last."""
    # Sorted exponentials from their spacings (Rényi), so that Sobol's points spread the worst years evenly.
    spacings = -np.log1p(-qmc.Sobol(years, seed=0).random(REPLICATES)) / np.arange(years, 0, -1)
    return np.asarray(spacings.cumsum(axis=1)[:, ::-1])


@cache
def _log_chances(years: int) -> Array:
    """Of a year as bad as each of the worst, by rank and replicate."""
    return np.asarray(np.log(-np.expm1(-_rates(years)[:, ::-1][:, :_WORST])).T.copy())


@lru_cache(maxsize=64)
def _placed(years: int, periods: bytes, count: int) -> tuple[Array, Array, Array]:
    """By period and replicate: its rate's logarithm, its rank among the worst years, and how far past the worst."""
    chance, known = (
        np.broadcast_to(1 / np.frombuffer(periods).reshape(count, -1), (count, REPLICATES)),
        _log_chances(years),
    )
    ranks, logs = np.arange(len(known)), np.log(chance)
    place = [np.interp(own, each, ranks, right=len(known)) for own, each in zip(logs.T, known.T, strict=True)]
    return np.log(-np.log1p(-chance)), np.array(place).T.copy(), np.minimum(logs - known[0], 0)


@cache
def _table(years: int) -> tuple[Array, Array, Array]:
    """The L-moments of each replicate's standard sample, by shape and replicate."""
    rates = _rates(years)
    mean, spread, skewness = zip(*(_l_moments(_standard(rates, shape)) for shape in _SHAPES), strict=True)
    return np.array(mean), np.array(spread), np.array(skewness)


def _invert(years: int, skewness: float) -> tuple[Array, Array, Array]:
    """Each replicate's shape that gives this L-skewness, and its standard sample's mean and L-scale at that shape."""
    means, spreads, skews = _table(years)
    if years < 3:
        gumbel = np.abs(_SHAPES).argmin()
        return np.full(REPLICATES, _SHAPES[gumbel]), means[gumbel], spreads[gumbel]
    # Skewness falls as the shape rises.
    cell = (skews[1:-1] > skewness).sum(axis=0, dtype=np.int8).astype(np.intp)
    below = cell * REPLICATES + np.arange(REPLICATES)
    above = below + REPLICATES
    part = ((skews.take(below) - skewness) / (skews.take(below) - skews.take(above))).clip(0, 1)
    mean, spread = (table.take(below) * (1 - part) + table.take(above) * part for table in (means, spreads))
    return _SHAPES[cell] + part * (_SHAPES[1] - _SHAPES[0]), mean, spread
