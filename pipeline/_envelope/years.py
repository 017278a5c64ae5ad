"""The years of a record, and the few rows in which a year's extremes are likely to fall.

A capacity or a settlement follows some weighted mean of the suction under the base, though which one is not known. So
each year gives its wettest rows and its driest by several such means, from a thin skin to the whole column.
"""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import capacity
from capacity.internal import Array, Mask
from pipeline._seasons.years import whole_years, year_start

_SAMPLED = np.array([0, 0.05, 0.12, 0.2, 0.3, 0.42, 0.56, 0.72, 0.9, 1.1, 1.3, 1.5, 2, 2.8, 4, 6])  # widths down
_REACHES = np.array([0.01, 0.15, 0.3, 0.5, 0.8, 1.3, 2.5, 100])  # widths, over which a mean's weights fade
_SOFT = 0.5  # m of head, past which suction adds ever less
_ALIKE = 1.25  # widths within this ratio have the same likely rows


@dataclass(frozen=True)
class Years:
    """Years begin in the month `start`. The footings are loaded in the `counted` rows.

    `rows` lists those by antecedent state and year; a shorter year's are repeated to the length of the longest.
    `onsets` holds, for a typical and for a wet state, the row of each year after which a storm begins.
    """

    start: int
    counted: Mask
    rows: NDArray[np.intp]
    onsets: NDArray[np.intp]

    @classmethod
    def of(cls, suction: "pd.Series[float]", counted: Mask) -> Self:
        """The part years at the two ends count as one more, if between them they hold every season."""
        times = pd.DatetimeIndex(suction.index)
        start = year_start(suction) if counted.all() else _season_start(set(times.month[counted]))
        of_row = pd.factorize(whole_years(suction, start).reindex(times))[0]
        if np.count_nonzero(of_row < 0) * (times[1] - times[0]) >= pd.Timedelta(days=360):
            of_row = np.where(of_row < 0, of_row.max() + 1, of_row)
        years = [np.flatnonzero((of_row == year) & counted) for year in range(of_row.max() + 1)]
        years = [rows for rows in years if len(rows)]
        wettest_first = [rows[np.argsort(suction.to_numpy()[rows], kind="stable")] for rows in years]
        onsets = np.array([(rows[len(rows) // 2], rows[0]) for rows in wettest_first]).T
        return cls(start, counted, np.array([[np.resize(rows, max(map(len, years))) for rows in years]]), onsets)

    def with_storms(self, aftermaths: NDArray[np.intp]) -> Self:
        """With more rows after the record's: by state and year, those of the weather that follow a storm."""
        counted, calm = self.counted[aftermaths], self.rows.repeat(len(aftermaths), axis=0)
        added = len(self.counted) + np.arange(aftermaths.size).reshape(aftermaths.shape)
        rows = np.concatenate([calm, np.where(counted, added, calm[..., :1])], axis=-1)
        return replace(self, counted=np.append(self.counted, counted), rows=rows)

    def maxima(self, values: Array) -> Array:
        """The greatest of a series by state and year."""
        return -self.minima(-values)

    def minima(self, values: Array) -> Array:
        """The least of a series by state and year."""
        return np.asarray(values.take(self.rows).min(axis=-1))


def _season_start(months: Collection[int]) -> int:
    """The first month after the longest pause, so that no season of work is split between two years."""
    ordered = sorted(months)
    return int(ordered[np.diff(ordered, prepend=ordered[-1] - 12).argmax()])


def likely_rows(
    depth: Array, head: Array, years: Years, footings: Iterable[capacity.Footing]
) -> tuple[NDArray[np.intp], Years]:
    """Those rows in order, and the years of a record that holds them alone."""
    bases = {(footing.depth, _ALIKE ** round(math.log(footing.width, _ALIKE))) for footing in footings}
    means = np.vstack([_wetness(depth, head, *base) for base in sorted(bases)])
    by_year = means.take(years.rows, axis=1)
    places = np.concatenate([by_year.argmax(axis=-1), by_year.argmin(axis=-1)]).transpose(1, 2, 0)
    wettest = places[..., : len(means)]
    beside = (wettest - 1).clip(0), (wettest + 1).clip(0, years.rows.shape[-1] - 1)
    chosen = np.take_along_axis(years.rows, np.concatenate([places, *beside], axis=-1), axis=-1)
    # A part year at an end of the record is in no year, and yet counts towards the worst day.
    counted = np.flatnonzero(years.counted)
    within = means[:, counted]
    rows = np.union1d(chosen, counted[np.concatenate([within.argmax(axis=1), within.argmin(axis=1)])])
    return rows, Years(years.start, np.ones(len(rows), bool), np.searchsorted(rows, chosen), years.onsets)


def _wetness(depth: Array, head: Array, base: float, width: float) -> NDArray[np.float32]:
    """By mean and row: of the head, and of a logarithm of it, which weighs wet ground more."""
    nodes = np.unique(np.searchsorted(depth, base + width * _SAMPLED).clip(0, len(depth) - 1))
    below = np.maximum(depth[nodes] - base, 0) / width
    thickness = np.diff(np.concatenate([below[:1], (below[1:] + below[:-1]) / 2, below[-1:] + 1e-3]))
    fading = np.exp(-(((below - below[0]) / _REACHES[:, None]) ** 2))
    weights = (np.vstack([fading, below <= max(1.5, below[0])]) * thickness).astype(np.float32)
    sampled = head.take(nodes, axis=1).astype(np.float32).T.copy()
    softened = np.arcsinh(sampled / np.float32(_SOFT))
    return np.vstack([np.einsum("mk,kt->mt", weights, each) for each in (sampled, softened)])
