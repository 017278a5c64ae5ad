"""From readings to the most probable soil, and to draws of the soils that fit nearly as well."""

import math
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TypeVar

import numpy as np
import pandas as pd
from scipy.optimize import least_squares, lsq_linear

import hydrology
from hydrology.internal import WATER_WEIGHT, Array, spin_up_near
from pipeline._calibrate.parameters import Parameter, values_at, with_values
from pipeline._messages.errors import RunError
from pipeline._model.column import column, forcing
from pipeline._model.ingest import Inputs
from pipeline._model.solve import advance, starting_state
from pipeline._sensors.instruments import Instrument
from pipeline._site.grounds import Ground
from pipeline._site.site import Site, grounds_of

_REMEMBERED = 64  # solutions of a ground: more than it has parameters
_DAY = pd.Timedelta(days=1)
_LEAD = pd.Timedelta(days=3 * 365)  # of weather before the first reading, by when the soil has forgotten its start


class Modelled:
    """The instruments' daily means on `days`, by day and instrument, in sites that differ in soil and plants alone."""

    def __init__(
        self, site: Site, inputs: Mapping[str, Inputs], instruments: Sequence[Instrument], days: pd.DatetimeIndex
    ) -> None:
        grounds = grounds_of(site)
        self.places: dict[str, list[int]] = {}
        for place, instrument in enumerate(instruments):
            self.places.setdefault(instrument.ground, []).append(place)
        self.columns = {
            name: _Column(grounds[name], inputs[name], [instruments[place] for place in places], days)
            for name, places in self.places.items()
        }
        self.shape = len(days), len(instruments)

    def exactly(self, site: Site) -> Array:
        """As `underfoot run` has them."""
        return self._joined(site, _Column.exactly)

    def settle(self, site: Site) -> None:
        """Spin this site up in full, as the state from which `quickly` starts its own short spin-up."""
        grounds = grounds_of(site)
        for name, own in self.columns.items():
            own.settle(grounds[name])

    def quickly(self, site: Site) -> Array:
        """Nearly the same, for a site like the one last settled. Raises `SolverError`."""
        return self._joined(site, lambda own, ground: own.quickly(ground))

    def _joined(self, site: Site, read: Callable[["_Column", Ground], Array]) -> Array:
        grounds, readings = grounds_of(site), np.empty(self.shape)
        for name, own in self.columns.items():
            readings[:, self.places[name]] = read(own, grounds[name])
        return readings


class _Column:
    """The same for one ground. It remembers its answers, since a nudge to another ground leaves it as it was."""

    def __init__(
        self, ground: Ground, inputs: Inputs, instruments: Sequence[Instrument], days: pd.DatetimeIndex
    ) -> None:
        self.instruments, self.inputs = instruments, inputs
        self.times = pd.DatetimeIndex(inputs.weather.table.index)
        # The rows that begin on each day, or else the one that spans it.
        self.last = self.times.searchsorted(days + _DAY)
        self.first = np.minimum(self.times.searchsorted(days), self.last - 1)
        self.drive = forcing(ground, inputs)[: int(self.last[-1])]

        self.skipped = int(self.times.searchsorted(days[0] - _LEAD))
        table = inputs.weather.table.iloc[self.skipped :]
        levels = None if inputs.water_table is None else inputs.water_table.iloc[self.skipped :]
        self.recent = Inputs(replace(inputs.weather, table=table), levels)
        self.first_year = forcing(ground, self.recent, before_record=True)
        self.anchor: tuple[hydrology.Column, hydrology.State] | None = None
        self.quickly = lru_cache(_REMEMBERED)(self._quickly)

    def exactly(self, ground: Ground) -> Array:
        state, _ = starting_state(ground, self.inputs)
        return self._read(advance(ground, self.drive, state, self.times), 0)

    def settle(self, ground: Ground) -> None:
        self.quickly.cache_clear()
        if ground.hydrology.initial == "spin_up" or self.skipped:
            settled = replace(ground, hydrology=ground.hydrology.model_copy(update={"initial": "spin_up"}))
            self.anchor = column(ground), starting_state(settled, self.recent)[0]

    def _quickly(self, ground: Ground) -> Array:
        soil = column(ground)
        if self.anchor:
            state = spin_up_near(soil, self.first_year, *self.anchor)
        else:
            state, _ = starting_state(ground, self.inputs)
        return self._read(hydrology.solve_transient(soil, self.drive[self.skipped :], state), self.skipped)

    def _read(self, solution: hydrology.Solution, skipped: int) -> Array:
        by_row = np.column_stack([_at(each, solution) for each in self.instruments])
        sums = np.vstack([np.zeros(len(self.instruments)), np.cumsum(by_row, axis=0)])
        first, last = (self.first - skipped).clip(0), self.last - skipped
        return np.asarray((sums[last] - sums[first]) / (last - first)[:, None])


def _at(instrument: Instrument, solution: hydrology.Solution) -> Array:
    """One instrument's reading on each row. On an interface a probe feels both soils."""
    depth, nodes, layers = instrument.depth, solution.depth, solution.column.layers
    below = int(np.searchsorted(nodes, depth).clip(1, len(nodes) - 1))
    share = (depth - nodes[below - 1]) / (nodes[below] - nodes[below - 1])
    suction = -WATER_WEIGHT * (solution.pressure_head[:, below - 1 : below + 1] @ np.array([1 - share, share]))
    if instrument.measures == "suction":
        return np.asarray(suction)
    tops = [0.0, *(layer.bottom for layer in layers)]
    around = [layer for top, layer in zip(tops, layers, strict=False) if top <= depth <= layer.bottom]
    return np.asarray(np.mean([layer.retention.water_content(suction) for layer in around], axis=0))


# How far the model is from the readings, and how much that difference is worth as evidence.

_KNEE = 2.0  # kPa: suction is compared by difference below this, and by ratio above it
_LEAST_ERROR = {"suction": 0.03, "water_content": 0.003}  # on those scales: no model is trusted to be closer
_OFFSET = {"suction": 0.05, "water_content": 0.01}  # an instrument's own lasting error, which no fit can see
_WET_SHARE = 0.1  # of a suction sensor's days, which are its wet end
_WET_ERROR = 0.1  # allowed in their mean: 0.2 kPa near zero, and a tenth above the knee


@dataclass(frozen=True)
class Noise:
    """By instrument: the `error` of a day's reading, and the `memory`, how many readings are worth one that is new."""

    error: Array
    memory: Array


class Misfit:
    """The instruments' readings on consecutive `days`. Arrays are by day and instrument."""

    def __init__(self, instruments: Sequence[Instrument], days: pd.DatetimeIndex) -> None:
        self.kinds = np.array([each.measures for each in instruments])
        self.offsets = np.array([_OFFSET[each.measures] for each in instruments])
        self.low, self.high = (
            self._scaled(np.column_stack([each.days[end].reindex(days) for each in instruments]))
            for end in ("low", "high")
        )
        self.read = np.isfinite(self.low) | np.isfinite(self.high)
        self.wet = np.flatnonzero((self.kinds == "suction") & self.read.any(axis=0))

    def _scaled(self, values: Array) -> Array:
        return np.where(self.kinds == "suction", np.arcsinh(values / _KNEE), values)

    def errors(self, modelled: Array) -> Array:
        """Model less reading. It is zero where there is no reading, or the model is beyond one that is a bound."""
        scaled = self._scaled(modelled)
        return np.where(self.read, scaled - np.clip(scaled, self.low, self.high), 0.0)

    def residuals(self, modelled: Array, noise: Noise) -> Array:
        """The errors, scaled so that each independent reading counts once; then each suction sensor's at its wet end.

        A model that mistimes a storm does best, day by day, by never getting as wet as the ground does. The design
        rests on the wettest days, so their mean is compared as well, whenever they fall.
        """
        errors, scaled = self.errors(modelled), self._scaled(modelled)
        wet_ends = []
        for sensor in self.wet:
            model, error = (values[self.read[:, sensor], sensor] for values in (scaled, errors))
            count = math.ceil(_WET_SHARE * len(model))
            # Where the model is beyond a bound, it stands for the reading too.
            wet_ends.append((np.sort(model) - np.sort(model - error))[:count].mean() / _WET_ERROR)
        return np.append(self._weighted(errors, noise), wet_ends)

    def _weighted(self, errors: Array, noise: Noise) -> Array:
        return np.asarray((errors / (noise.error * np.sqrt(noise.memory)))[self.read])

    def chance(self, noise: Noise, random: np.random.Generator) -> Array:
        """`residuals` that the true soil might have: each reading's own error, and each instrument's lasting one."""
        lasting = np.broadcast_to(self.offsets * random.standard_normal(len(self.offsets)), self.read.shape)
        shared = np.append(self._weighted(lasting, noise), lasting[0, self.wet] / _WET_ERROR)
        return np.asarray(shared + random.standard_normal(len(shared)))

    def noise(self, errors: Array) -> Noise:
        """The size and the memory of these errors, for each quantity."""
        error, memory = np.ones(len(self.kinds)), np.ones(len(self.kinds))
        for kind, least in _LEAST_ERROR.items():
            if (counts := self.read[:, (own := self.kinds == kind)].sum(axis=0)).any():
                squares = (errors[:, own] ** 2).sum(axis=0)
                # Halfway to the pooled variance: a poor sensor counts for less, but the fit cannot abandon it.
                variance = (squares / counts.clip(1) + squares.sum() / counts.sum()) / 2
                error[own] = np.sqrt(variance + least**2)
                memory[own] = _memory(errors[:, own] / error[own], int(counts.sum()))
        return Noise(error, memory)


def _memory(errors: Array, readings: int) -> float:
    """The integrated correlation time [days] of the errors, times the number of instruments that err as one."""
    days, power = len(errors), float((errors**2).sum())
    if power == 0:
        return 1.0
    spectrum = (np.abs(np.fft.rfft(errors, 2 * days, axis=0)) ** 2).sum(axis=1)
    correlation = np.fft.irfft(spectrum)[1 : max(days // 4, 2)] / power
    # Summed up to its first fall below zero, past which it is mostly chance. A lag with no pairs is zero.
    fallen = np.flatnonzero(correlation < -1e-9)
    in_time = 1 + 2 * correlation[: fallen[0] if len(fallen) else None].sum()
    products = errors.T @ errors
    together = np.abs(products).sum() / power
    return float(min(in_time * together, readings))


# The most probable soil: least squares on the readings and the priors together.

T = TypeVar("T")
Tell = Callable[[str], None]

# The errors are weighed afresh before each round, and their memory is held to so many readings. A wrong soil errs
# the same way for months, and if that counted in full the fit would hardly leave it. The last round counts it all.
_ROUNDS = (15.0, 15.0, np.inf)
_STEPS = 9  # in a round, at most
_SETTLED = 3e-3  # of the misfit: a step that gains less ends the round
_UNFELT = 0.1  # a slope that is this small beside its prior's is found only once in a round
_NUDGE = 0.04  # prior standard deviations: enough to stand clear of the solver's own roughness


class Problem:
    """The weighted errors of a `spelled_site` as a function of its parameters' shifts."""

    def __init__(self, site: Site, parameters: Sequence[Parameter], modelled: Modelled, misfit: Misfit) -> None:
        self.start, self.parameters, self.modelled, self.misfit = site, parameters, modelled, misfit
        self.low, self.high = np.array([each.bounds for each in parameters]).T
        self.noise = Noise(np.ones(len(misfit.kinds)), np.ones(len(misfit.kinds)))

    def site(self, shifts: Array) -> Site:
        """The site at these shifts."""
        return with_values(self.start, values_at(self.parameters, shifts))

    def weigh(self, shifts: Array, longest: float = np.inf) -> None:
        """Spin the soil up at these shifts, and take the readings' weights from its errors."""
        self.modelled.settle(site := self.site(shifts))
        try:
            noise = self.misfit.noise(self.misfit.errors(self.modelled.quickly(site)))
        except hydrology.SolverError:
            raise RunError(f"{site._path}: the flow solver could not follow this soil. Check its curves.") from None
        self.noise = Noise(noise.error, np.minimum(noise.memory, longest))

    def residuals(self, shifts: Array) -> Array:
        """One for each reading; NaN for a soil that the solver cannot follow."""
        try:
            modelled = self.modelled.quickly(self.site(shifts))
        except (hydrology.SolverError, RunError):
            modelled = np.full(self.misfit.read.shape, np.nan)
        return self.misfit.residuals(modelled, self.noise)

    def slopes(self, shifts: Array, residuals: Array, earlier: Array | None = None) -> Array:
        """Of the residuals, by reading and parameter. Those that were next to nothing `earlier` are kept."""
        found = np.ones((len(residuals), len(shifts))) if earlier is None else earlier.copy()
        felt = np.linalg.norm(found, axis=0) > _UNFELT
        nudges = np.where(self.high - shifts >= np.minimum(_NUDGE, shifts - self.low), _NUDGE, -_NUDGE)
        trials = (shifts + np.diag(nudges))[felt]
        for place, nudged in zip(np.flatnonzero(felt), on_every_core(self.residuals, trials), strict=True):
            found[:, place] = np.nan_to_num((nudged - residuals) / nudges[place])
        return found


def on_every_core(work: Callable[[Array], T], items: Iterable[Array]) -> Iterator[T]:
    """`work` on each item. Threads serve, since the solver releases the interpreter's lock."""
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, 8))
    try:
        yield from pool.map(work, items)
    finally:
        pool.shutdown(cancel_futures=True)


def fit(problem: Problem, tell: Tell, near: Array | None = None) -> Array:
    """The best shifts, by descent from the site's own values, or in one round from shifts that are `near` them."""
    # Twin layers start a hair apart. Equal ones would share a grid, and parting them would look like a slope.
    shifts: Array = np.cumsum(np.full(len(problem.parameters), 1e-9)) if near is None else near
    rounds = _ROUNDS if near is None else _ROUNDS[-1:]
    for number, longest in enumerate(rounds, 1):
        problem.weigh(shifts, longest)
        shifts = _descend(problem, shifts, tell, f"round {number} of {len(rounds)}")
    return shifts


def _descend(problem: Problem, start: Array, tell: Tell, label: str) -> Array:
    """The unknown is the move from `start` plus a unit vector, since SciPy takes the first step's length from it."""
    origin = start - 1 / np.sqrt(len(start))
    tried: list[Array] = []
    known, misfit = None, np.inf

    def residuals(move: Array) -> Array:
        tried.append(np.append(problem.residuals(origin + move), origin + move))
        return tried[-1]

    def slopes(move: Array) -> Array:
        nonlocal known, misfit
        before, misfit = misfit, float(tried[-1] @ tried[-1])
        # SciPy asks for slopes after its last step too, and has no use for them.
        if known is None or (len(tried) < _STEPS and misfit < (1 - _SETTLED) * before):
            tell(f"{label}, step {len(tried)}")
            known = problem.slopes(origin + move, tried[-1][: -len(move)], known)
        return np.vstack([known, np.eye(len(move))])

    bounds = problem.low - origin, problem.high - origin
    first = (start - origin).clip(*bounds)
    found = least_squares(residuals, first, slopes, bounds, ftol=_SETTLED, xtol=1e-3, max_nfev=_STEPS)
    return np.asarray(origin + found.x)


# Soils that fit about as well as the best one, by randomised maximum likelihood.
#
# Each draw is the best fit to readings and priors that are moved by errors which they might have. The slopes at the
# optimum serve for all, so a draw takes a few runs of the solver, where a Markov chain would take thousands.

DRAWS = 100
_TRIALS = 6  # runs of the solver for a draw, at most
_RETREAT = 0.7


@dataclass(frozen=True)
class Posterior:
    """`shifts` by draw and parameter. `spread` is each parameter's standard deviation over its prior's.

    `independent` is how many readings with unrelated errors would tell as much as all of them do.
    """

    shifts: Array
    spread: Array
    independent: float


def draw(problem: Problem, best: Array, seed: int, tell: Tell) -> Posterior:
    """The same draws for the same seed."""
    problem.weigh(best)
    valley, random = _Valley(problem, best), np.random.default_rng(seed)
    errors = (
        np.append(problem.misfit.chance(problem.noise, random), random.normal(size=len(best))) for _ in range(DRAWS)
    )
    found = []
    for shifts in on_every_core(valley.refit, [valley.basis.T @ each for each in errors]):
        found.append(shifts)
        if len(found) % 10 == 0:
            tell(f"{len(found)} of {DRAWS}")
    spread = np.linalg.norm(np.linalg.inv(valley.slopes), axis=1)
    return Posterior(np.array(found), spread, float((problem.misfit.read.sum(axis=0) / problem.noise.memory).sum()))


class _Valley:
    """The misfit about its least. `basis` spans the changes that the parameters can make to the residuals."""

    def __init__(self, problem: Problem, best: Array) -> None:
        self.problem, self.best = problem, best
        residuals = problem.residuals(best)
        self.basis, self.slopes = np.linalg.qr(np.vstack([problem.slopes(best, residuals), np.eye(len(best))]))
        least = np.append(residuals, best)
        self.centre = self.basis.T @ least
        self.floor = least @ least - self.centre @ self.centre

    def refit(self, error: Array) -> Array:
        """The best shifts, were the residuals off by this `error` along the `basis`.

        The valley bends, so a straight step leaves it, and is corrected. If that fails the step is shortened.
        """
        kept, least = self.best, np.inf
        trial = self._step(self.best, error)
        for _ in range(_TRIALS):
            residuals = np.append(self.problem.residuals(trial), trial)
            along = self.basis.T @ residuals
            lacking = self.centre + error - along
            excess = lacking @ lacking + residuals @ residuals - along @ along - self.floor
            if excess < len(trial):  # as much as chance adds to a draw's misfit
                return trial
            gained = excess < _RETREAT * least
            if excess < least:
                kept, least = trial, excess
            if gained and lacking @ lacking > excess / 4:
                trial = self._step(trial, lacking)
            else:
                trial = self.best + _RETREAT * ((kept if np.isfinite(least) else trial) - self.best)
        return kept

    def _step(self, shifts: Array, change: Array) -> Array:
        bounds = self.problem.low - shifts, self.problem.high - shifts
        return np.asarray(shifts + lsq_linear(self.slopes, change, bounds, method="bvls").x)
