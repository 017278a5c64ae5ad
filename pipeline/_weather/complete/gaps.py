"""Finding gaps, and the rules that fill them."""

import numpy as np
import pandas as pd

from capacity.internal import Reason, Weight
from pipeline._messages.errors import InputError
from pipeline._site.climate import Climate
from pipeline._weather.reading import Array
from pipeline._weather.record import DAY, Record, count_rows, when

_WINDOW = 15 * DAY


def find_gaps(values: Array) -> list[tuple[int, int]]:
    """The first row of each run of missing values, and the row after its last."""
    edges = np.flatnonzero(np.diff(np.isnan(values), prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def span(index: pd.Index, gap: tuple[int, int]) -> str:
    """A gap's dates, for a message."""
    return when(index[gap[0]]) + (f" to {when(index[gap[1] - 1])}" if gap[1] - gap[0] > 1 else "")


def spread_totals(table: pd.DataFrame) -> tuple[Array, Array]:
    """The rain with each total over several rows shared among them, and the rows that this changed."""
    rain, shared = table["precipitation"].to_numpy(copy=True), np.zeros(len(table), dtype=bool)
    if "total" in table:
        totals, counts = table["total"].to_numpy(), table["total_rows"].to_numpy()
        for last in np.flatnonzero((totals >= 0) & (counts > 1)):
            covered = np.arange(int(max(last + 1 - counts[last], 0)), last + 1)
            # Some archives write zero, and some nothing, on the days that a later reading covers.
            covered = covered[~(rain[covered] > 0) | (covered == last)]
            rain[covered], shared[covered] = totals[last] / len(covered), True
    return rain, shared


def fill(variable: str, values: Array, record: Record, climate: Climate) -> tuple[Array, list[Reason]]:
    """A short gap takes the mean of the 15 days on either side, and a long one the record's mean for each month."""
    if not (gaps := find_gaps(values)):
        return values, []
    index, longest = record.table.index, climate.max_gap * (DAY / record.step) + 1e-9
    short = [gap for gap in gaps if gap[1] - gap[0] <= longest]
    long = [gap for gap in gaps if gap[1] - gap[0] > longest]
    filled, flags, reach = values.copy(), [], max(round(_WINDOW / record.step), 1)
    sums, counts = np.r_[0, np.nancumsum(values)], np.r_[0, np.cumsum(~np.isnan(values))]
    for start, stop in short:
        before, after = max(start - reach, 0), min(stop + reach, len(values))
        filled[start:stop] = (sums[after] - sums[before]) / (counts[after] - counts[before])
    if short:
        problem, share = _filled(variable, short, index, "the mean of the 15 days on either side")
        flags.append(Reason("filled_gap", problem, share=share))
    if long:
        days = (long[0][1] - long[0][0]) * (record.step / DAY)
        problem = f"the {variable} is missing for {round(days, 2):,g} days, and `max_gap` is {climate.max_gap:g} days"
        problem += f" ({len(long)} gaps are longer than that)" if len(long) > 1 else ""
        if climate.gaps != "climatology":
            cure = (
                "Supply the values, or under `climate:` add `gaps: climatology`, or a `start` or `end` that avoids it"
            )
            raise InputError(record.name, span(index, long[0]), problem, cure)
        filled = np.where(np.isnan(filled), monthly_means(values, index), filled)
        if unknown := find_gaps(filled):
            problem = f"the {variable} is missing, and the record has none in that month of any year to fill it from"
            raise InputError(record.name, span(index, unknown[0]), problem, "Give a longer record")
        problem, share = _filled(variable, long, index, "the record's mean for the month, with no storms")
        flags.append(Reason("climatological_fill", problem, share=share, weight=Weight.GRAVE))
    return filled, flags


def monthly_means(values: Array, index: pd.DatetimeIndex) -> Array:
    """For each row, the mean of all values in its calendar month."""
    return np.asarray(pd.Series(values).groupby(index.month.to_numpy()).transform("mean"))


def _filled(variable: str, gaps: list[tuple[int, int]], index: pd.Index, rule: str) -> tuple[str, float]:
    """What was done, and to what share of the rows."""
    count = sum(stop - start for start, stop in gaps)
    dates = ", ".join(span(index, gap) for gap in gaps[:3]) + (f" and {len(gaps) - 3} more gaps" if gaps[3:] else "")
    return f"The {variable} is missing in {count_rows(count)} ({dates}), and is filled with {rule}.", count / len(index)
