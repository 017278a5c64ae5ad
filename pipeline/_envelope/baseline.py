"""The years of a case: which rows each holds, which of them count, and the days on which a storm falls."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, fields, replace
from itertools import pairwise
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import capacity
import hydrology
from capacity.internal import Array, Mask
from pipeline._messages.flags import Flag
from pipeline._model.assess import ground_flags
from pipeline._model.column import forcing
from pipeline._model.flow_flags import solution_flags
from pipeline._model.ingest import Inputs
from pipeline._model.solve import advance, solve, starting_state
from pipeline._seasons.years import whole_years, year_start
from pipeline._site.scenarios import Storm
from pipeline._site.site import Site
from pipeline._weather.record import DAY

AFTERMATH = 180  # days for which a storm is followed; a wetting front in clay takes months to reach the zone
_THAW = 0.01  # °C over the temperature of snow
_SAMPLED = np.array([0, 0.05, 0.12, 0.2, 0.3, 0.42, 0.56, 0.72, 0.9, 1.1, 1.3, 1.5, 2, 2.8, 4, 6])  # widths down
_REACHES = np.array([0.01, 0.15, 0.3, 0.5, 0.8, 1.3, 2.5, 100])  # widths, over which a mean's weights fade
_SOFT = 0.5  # m of head, past which suction adds ever less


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
        years = [rows for year in range(of_row.max() + 1) if len(rows := np.flatnonzero((of_row == year) & counted))]
        wettest_first = [rows[np.argsort(suction.to_numpy()[rows], kind="stable")] for rows in years]
        onsets = np.array([(rows[len(rows) // 2], rows[0]) for rows in wettest_first]).T
        return cls(start, counted, np.array([[np.resize(rows, max(map(len, years))) for rows in years]]), onsets)

    def with_storms(self, aftermaths: NDArray[np.intp]) -> Self:
        """With more rows after the record's: by state and year, those of the weather that follow a storm."""
        counted, calm = self.counted[aftermaths], self.rows.repeat(len(aftermaths), axis=0)
        added = len(self.counted) + np.arange(aftermaths.size).reshape(aftermaths.shape)
        rows = np.concatenate([calm, np.where(counted, added, calm[..., :1])], axis=-1)
        return replace(self, counted=np.append(self.counted, counted), rows=rows)

    def minima(self, values: Array) -> Array:
        """The least of a series by state and year."""
        return np.asarray(values.take(self.rows).min(axis=-1))


def _season_start(months: Collection[int]) -> int:
    """The first month after the longest pause, so that no season of work is split between two years."""
    ordered = sorted(months)
    return int(ordered[np.diff(ordered, prepend=ordered[-1] - 12).argmax()])


@dataclass(frozen=True)
class Wetting:
    """`head` [m] by row and `depth`. After the record's rows come those of any storms, by antecedent state and year."""

    depth: Array
    head: Array
    flags: list[Flag]


def wet(site: Site, inputs: Inputs, *, fully: bool = False) -> Wetting:
    """The ground as `underfoot run` solves it. Its water balance, and the flags on that, come only if `fully`."""
    if fully or site.hydrology.mode != "transient":
        ground = solve(site, inputs)
        flags = ground.flags + (ground_flags(site, ground.dataset, inputs.weather.step / DAY) if fully else [])
        return Wetting(ground.dataset["depth"].values, ground.dataset["pressure_head"].values, flags)
    state, settled = starting_state(site, inputs)
    solution = advance(site, forcing(site, inputs), state, inputs.weather.table.index)
    return Wetting(solution.depth, solution.pressure_head, solution_flags(site, inputs, solution, settled))


def wet_with_storms(site: Site, inputs: Inputs, storm: Storm, onsets: NDArray[np.intp]) -> Wetting:
    """Each storm branches off from the ground's own state after its row in `onsets`, so none wets another's year."""
    if site.hydrology.mode != "transient":
        return _without_memory(site, inputs, storm, onsets)
    drive, times = forcing(site, inputs), inputs.weather.table.index
    state, settled = starting_state(site, inputs)
    parts, branches = [], {}
    for first, stop in pairwise(np.unique([0, *(onsets.ravel() + 1), len(drive)]).tolist()):
        parts.append(advance(site, drive[first:stop], state, times[first:stop]))
        state = parts[-1].state or state
        if stop - 1 in onsets:
            rows = _aftermath(stop, storm, drive.step, len(drive))
            branches[stop - 1] = advance(site, _stormy(site, drive, rows, storm), state, times[rows])
    raised = {name: rows for each in (*parts, *branches.values()) for name, rows in each.flags.items()}
    flags = solution_flags(site, inputs, replace(parts[0], flags=raised), settled)
    return Wetting(
        parts[0].depth,
        np.concatenate([part.pressure_head for part in (*parts, *(branches[row] for row in onsets.ravel().tolist()))]),
        [replace(flag, share=None) for flag in flags],
    )


def aftermaths(inputs: Inputs, storm: Storm, onsets: NDArray[np.intp]) -> NDArray[np.intp]:
    """By state and year, the rows of the weather through which a storm is followed."""
    step, length = inputs.weather.step / DAY, len(inputs.weather.table)
    return np.array([[_aftermath(row + 1, storm, step, length) for row in rows] for rows in onsets])


def _aftermath(first: int, storm: Storm, step: float, length: int) -> NDArray[np.intp]:
    """The rows from `first` on. Past the record's end, its last year comes again."""
    rows = first + np.arange(math.ceil((storm.duration + AFTERMATH) / step))
    return np.where(rows < length, rows, rows - min(round(365 / step), length))


def _shares(storm: Storm, step: float, rows: int) -> Array:
    """The part of the storm that falls in each row from its first."""
    return np.diff(np.minimum(np.arange(rows + 1) * step / storm.duration, 1.0))


def _stormy(site: Site, drive: hydrology.Forcing, rows: NDArray[np.intp], storm: Storm) -> hydrology.Forcing:
    """Those rows with the storm added to their own rain. It is rain in any season, and roofs shed it too."""
    given = {field.name: getattr(drive, field.name) for field in fields(drive)}
    series = {name: values[rows] for name, values in given.items() if isinstance(values, np.ndarray)}
    rain = storm.depth / drive.step * _shares(storm, drive.step, len(rows))
    series["precipitation"] += rain
    if "run_on" in series:
        series["run_on"] += rain * sum(source.area_ratio or 0.0 for source in site.hydrology.surface.run_on)
    if "temperature" in series and site.hydrology.snow != "none":
        thaw = np.maximum(series["temperature"], site.hydrology.snow.temperature + _THAW)
        series["temperature"] = np.where(rain > 0, thaw, series["temperature"])
    return hydrology.Forcing(drive.step, **series)


def _without_memory(site: Site, inputs: Inputs, storm: Storm, onsets: NDArray[np.intp]) -> Wetting:
    """A steady or hydrostatic profile has no state to branch from, so one series holds every year's storm."""
    table, step, storms = inputs.weather.table, inputs.weather.step / DAY, []
    calm = wet(site, inputs)
    for rows in aftermaths(inputs, storm, onsets):
        added = np.tile(1000 * storm.depth * _shares(storm, step, rows.shape[1]), len(rows))
        rain = table["precipitation"] + np.bincount(rows.ravel(), added, len(table))
        weather = replace(inputs.weather, table=table.assign(precipitation=rain))
        stormy = wet(site, replace(inputs, weather=weather))
        storms.append(replace(stormy, head=stormy.head[rows.ravel()]))
    # A steady profile's nodes follow its weather. Heads are linear between them, so taking all the nodes loses nothing.
    depth = np.unique(np.concatenate([each.depth for each in (calm, *storms)]))
    raised = {flag.name: replace(flag, share=None) for each in (calm, *storms) for flag in each.flags}
    return Wetting(depth, np.vstack([_on(depth, each) for each in (calm, *storms)]), list(raised.values()))


def _on(depth: Array, wetting: Wetting) -> Array:
    """Its heads at other depths."""
    cell = (np.searchsorted(wetting.depth, depth, side="right") - 1).clip(0, len(wetting.depth) - 2)
    part = (depth - wetting.depth[cell]) / np.diff(wetting.depth)[cell]
    return np.asarray(wetting.head[..., cell] * (1 - part) + wetting.head[..., cell + 1] * part)


def likely_rows(
    depth: Array, head: Array, years: Years, footings: Sequence[capacity.Footing]
) -> tuple[NDArray[np.intp], Years]:
    """Those rows in order, and the years of a record that holds them alone."""
    means = np.vstack([_wetness(depth, head, *place) for place in sorted({(f.depth, f.width) for f in footings})])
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
