"""Rain as a running total: telling one, and taking it apart."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pipeline._tables.dates import Times
from pipeline._weather.reading import Array
from pipeline._weather.regular.steps import commonest

_ORDINARY = 25.0  # mm in a row, which needs no explaining in any record
_ROUND = np.array([100, 200, 500, 1000, 10_000, 254, 2540])  # mm: the last two are 10 and 100 inches
_REGISTERS = np.array([*2 ** np.arange(7, 17), 1000, 10_000])  # tips


def increments(times: Times, totals: Array) -> tuple[Array, list[int], float | None]:
    """The amount in each row of a running total (mm), the rows in which the counter misread, and where it rolls over.

    A fall is a reset, after which the whole reading is new rain, unless that would make a storm out of nothing.
    """
    valid = np.flatnonzero(~np.isnan(totals))
    amounts = np.full(len(totals), np.nan)
    if not len(valid):
        return amounts, [], None
    level = totals[valid]
    before, spike, after = level[:-2], level[1:-1], level[2:]
    is_spike = (before > _ORDINARY) & (spike > after + _ORDINARY) & (after >= before) & (after < 1.1 * before)
    misread = (np.flatnonzero(is_spike) + 1).tolist()
    level[misread] = before[is_spike]
    changes = np.diff(level)[np.diff(level) != 0]
    most = changes[1:][changes[:-1] > 0].max(initial=_ORDINARY)  # of the rises that follow no fall
    falls = np.r_[False, (level[1:] < 0.5 * level[:-1]) | (level[1:] < level[:-1] - 1)]
    starts = _by_the_calendar(times[valid], level, falls)
    starts[0] = True
    resets, fallen = starts.copy(), []
    for row in np.flatnonzero(falls & ~starts).tolist():
        high, low = level[row - 1], level[row]
        if (back := _recovery(level, row, most)) is not None:
            level[row:back] = high
        else:
            starts[row] = True
            fallen.append(row)
            resets[row] = low <= (2 * most if low < 0.5 * high else most) and not (low >= 0.9 * high > 10)
        if not resets[row]:
            misread.append(row)
    level = pd.Series(level).groupby(np.cumsum(starts)).cummax().to_numpy()
    amounts[valid] = np.where(starts, level * resets, np.diff(level, prepend=0.0))
    wraps = np.array(fallen, dtype=int)
    if full := _rolls_over_at(times[valid], level, wraps, most):
        amounts[valid[wraps]] = full - level[wraps - 1] + level[wraps]
        misread = [row for row in misread if row not in fallen]
    if level[0] > _ORDINARY:  # a counter that was running before the record began
        amounts[valid[0]] = np.nan
    return amounts, sorted(valid[misread].tolist()), full


def _rolls_over_at(times: Times, level: Array, rows: NDArray[np.int_], most: float) -> float | None:
    """The total at which the counter is full, if it falls in these `rows` because rain took it past that.

    A counter that is reset falls from any height, and mostly to zero, since most rows are dry.
    """
    rises = np.diff(level).round(6)
    if not len(rows) or (level[rows] > 0).mean() <= 0.5 or not (rises > 0).any():
        return None
    months = times.astype("datetime64[M]")
    if (months[rows] != months[rows - 1]).all():
        return None
    top, sizes = level.max(), np.r_[_ROUND, _REGISTERS * rises[rises > 0].min()]
    # Falls that are all from near one height show that height, even if it is no round number.
    for full in [sizes[sizes >= top].min(initial=np.inf), *[top] * (len(rows) > 2)]:
        if (full - level[rows - 1] + level[rows]).max() <= min(2 * most, 0.75 * full) and np.isfinite(full):
            return float(full)
    return None


def _by_the_calendar(times: Times, level: Array, falls: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """The first rows of each day, month or year, if the total starts again then. A wet first row shows no fall."""
    seconds, count = times.view(np.int64), falls.sum()
    if count >= 2:
        for period in ("Y", "M", "D"):
            into = seconds - times.astype(f"datetime64[{period}]").astype(times.dtype).view(np.int64)
            phase = commonest(into[falls])
            opened = (times - np.timedelta64(phase, "s")).astype(f"datetime64[{period}]")
            opens = np.r_[False, opened[1:] != opened[:-1]]
            could_fall = (opens[1:] & (level[:-1] > 0)).sum()
            if (falls & opens).sum() >= max(0.8 * count, 0.6 * could_fall) and (into[falls] == phase).mean() > 0.6:
                return np.asarray(opens)
    return np.zeros(len(level), dtype=bool)


def _recovery(level: Array, row: int, most: float) -> int | None:
    """The row at which a counter that fell is back where it was, if that cannot be by chance."""
    high, low, ahead = level[row - 1], level[row], level[row : row + 2000]
    moved = int(np.argmax(ahead != low))
    if not (is_back := ahead[moved : moved + 3] >= high).any():
        return None
    back = row + moved + int(is_back.argmax())
    is_leap = back == row + moved
    is_same = is_leap and level[back] == high >= (5 if moved <= 3 else _ORDINARY)
    is_too_much = low > most or (is_leap and high - low > most and level[back] <= 1.5 * high)
    return back if is_same or is_too_much or low >= 0.8 * high > 8 else None


def looks_cumulative(rain: Array) -> bool:
    """Whether the values keep rising, and fall only when they start again from near zero."""
    rain = rain[~np.isnan(rain)].round(9)
    rises, falls = rain[1:] > rain[:-1], rain[1:] < 0.99 * rain[:-1]
    if len(rain) < 20 or rises.sum() < max(5, 3 * falls.sum()):
        return False
    return bool((rain[1:][falls] > 0.2 * rain[:-1][falls]).sum() <= 0.03 * rises.sum())


def restarts_daily(times: Times, rain: Array) -> bool:
    """Whether the values, in order of time, hold their level and rise at any hour, but fall at only one."""
    change, clock = np.diff(rain), times[1:].view(np.int64) % 86_400
    falls, holds = clock[change < 0], ((change == 0) & (rain[1:] > 0)).sum()
    return bool(3 <= len(falls) <= holds and len(set(falls)) == 1 and len(set(clock[change > 0])) > 2)
