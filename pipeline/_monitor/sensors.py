"""From readings to ground: compare each sensor with the model, decide which to believe, and wet the profile to suit.

No day's figures depend on a later day's.
"""

from bisect import insort
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

import hydrology
from capacity.internal import Profile, layer_under
from hydrology.internal import WATER_WEIGHT
from pipeline._messages.display import Display
from pipeline._model.project import Project
from pipeline._model.solve import Flow
from pipeline._sensors.instruments import Instrument
from pipeline._site.grounds import Ground

_LEAD = pd.Timedelta(days=14)  # readings may run so far ahead of the weather, whose last profile then stands
_LEAST_ERROR = {"suction": 2.0, "water_content": 0.015}  # kPa and m³/m³
_OWN_ERROR = 0.1  # of a suction
_OFFSETS = (-0.15, 0.05)  # m³/m³ that a probe's usual difference from the model can be
_SUCTIONS = np.r_[0, np.geomspace(0.01, 1e5, 400)]  # kPa, at which a retention curve is inverted


@dataclass(frozen=True)
class Comparison:
    """`days` has a row for each day with a reading.

    `measured`, `modelled` and `expected` are in the sensor's own unit and range. `suction` is the reading in kPa, and
    `model` the model's, both negative under water. `believed` is the suction that corrects the model: infinite where
    the sensor finds no fault with it, and NaN where it says nothing. `leak` and `doubted` raise its own warning.
    """

    instrument: Instrument
    days: pd.DataFrame

    @property
    def name(self) -> str:
        return self.instrument.name

    @property
    def ground(self) -> str:
        return self.instrument.ground

    @property
    def last_reading(self) -> pd.Timestamp:
        return pd.Timestamp(self.instrument.readings.index[-1])

    def figure(self, value: float, show: Display) -> str:
        """A value of the sensor's own quantity."""
        return show.quantity(value, "kPa", 1) if self.instrument.measures == "suction" else f"{value:.1%} water"


def compare(
    project: Project, instruments: Sequence[Instrument], flows: Mapping[str, Flow], now: datetime
) -> list[Comparison]:
    """Each instrument against the flow in its ground. Only those of one ground can confirm one another."""
    found = []
    for name, ground in project.grounds.items():
        own = [each for each in instruments if each.ground == name]
        tables = [_beside_model(project, each, ground, flows[name], now) for each in own]
        trusted = trust([each.depth for each in own], tables)
        found += [Comparison(each, days) for each, days in zip(own, trusted, strict=True)]
    return found


def _beside_model(project: Project, sensor: Instrument, ground: Ground, flow: Flow, now: datetime) -> pd.DataFrame:
    times, profile = flow.dataset.indexes["time"], flow.profile
    last = max(times[-1], min(times[-1] + _LEAD, pd.Timestamp(now.date()) + _DAY))
    model = pd.Series(-WATER_WEIGHT * profile.head_at(sensor.depth), times).resample("D").mean()
    model = model.reindex(pd.date_range(times[0].normalize(), last.normalize())).ffill()
    # The median, so that a logger's spikes within a day do not count.
    readings = sensor.readings.clip(sensor.floor, sensor.limit).resample("D").median()
    days = pd.DataFrame({"measured": readings, "model": model}).dropna()
    return _days(sensor, days, ground.curves[layer_under(ground.soil, sensor.depth)], project.site.monitor.leak_after)


def _days(sensor: Instrument, days: pd.DataFrame, curve: hydrology.Retention, leak_after: float) -> pd.DataFrame:
    """`wet` says that the reading is wetter than the model by more than its own error."""
    measured, model = days["measured"].to_numpy(), days["model"].to_numpy()
    is_suction = sensor.measures == "suction"
    modelled = np.clip(model if is_suction else curve.water_content(model), sensor.floor, sensor.limit)
    error = np.maximum(_scatter(measured - modelled), _LEAST_ERROR[sensor.measures])
    if is_suction:
        wet = modelled - measured > np.maximum(error, _OWN_ERROR * np.abs(modelled))
        suction, at_wet_end = np.maximum(measured, -WATER_WEIGHT * sensor.depth), measured <= sensor.floor
    else:
        offset = _offset(measured - modelled, error)
        wet = (measured - offset - modelled > error) & (model > 0)
        suction = np.interp(offset - measured, -curve.water_content(_SUCTIONS), _SUCTIONS)
        suction, at_wet_end = np.where(wet, suction, model), measured >= sensor.limit
    # A bound says only "this or wetter". The further the model is beyond it, the further the ground is taken to be.
    beyond = wet & at_wet_end & (suction > 0)
    suction[beyond] *= np.minimum(suction[beyond] / model[beyond], 1)

    like, shown = (modelled, measured) if is_suction else (model, suction)
    usual, leak = find_leaks(pd.DatetimeIndex(days.index), shown.clip(0), like.clip(0), leak_after)
    return days.assign(
        modelled=modelled,
        expected=usual if is_suction else modelled + offset,
        suction=suction,
        usual=usual,
        wet=wet,
        # Saturated, as far as this sensor can tell. A tensiometer that has lost its water reads the same.
        zero=at_wet_end | (measured <= error if is_suction else wet & (suction <= _LEAST_ERROR["suction"])),
        bounded=(measured <= sensor.floor) | (measured >= sensor.limit),
        leak=leak,
    )


def _scatter(difference: np.ndarray) -> np.ndarray:
    """Twice the standard deviation of a sensor's noise, from the median step of its last 60 differences."""
    steps = pd.Series(difference).diff().abs()
    return np.asarray((2.1 * steps.rolling(60, min_periods=7).median()).fillna(0))


def _offset(difference: np.ndarray, error: np.ndarray) -> np.ndarray:
    """A probe's usual difference from the model so far: its calibration, and its stones. Wet spells are left out."""
    usual: list[float] = []
    offsets = np.empty_like(difference)
    for day, (value, allowed) in enumerate(zip(difference.tolist(), error.tolist(), strict=True)):
        offsets[day] = min(max(usual[len(usual) // 2] if usual else value, _OFFSETS[0]), _OFFSETS[1])
        if len(usual) < 7 or value - offsets[day] <= allowed:
            insort(usual, value)
    return offsets


# The test for ground that stays wetter than the weather explains, whether or not it weakens a footing.
#
# A model is seldom right to better than a factor, so the test is on the ratio of measured to modelled suction, after
# the sensor's own usual ratio has been allowed for. Each day is judged from earlier days alone.

SOFTENING = 2.0  # kPa, added to both sides of a ratio, which means nothing near zero
_WET, _DRY_AGAIN = 0.5, 0.7  # of the expected suction
_SHORTFALL = 5.0  # kPa: less is within the error of an instrument and its depth
_MOST_EXCUSED = 2.0  # times wetter, or drier, that the usual ratio can be
_FEWEST = 3  # days with a reading


def find_leaks(
    days: pd.DatetimeIndex, suction: np.ndarray, model: np.ndarray, leak_after: float
) -> tuple[np.ndarray, np.ndarray]:
    """By day, the suction expected [kPa], and whether a leak holds.

    It begins after `leak_after` days of wet readings, and ends after as many that show that the ground has dried.
    Days on which the model is wet too show neither, so a winter does not end it.
    """
    ratios: list[float] = []
    spell: list[int] = []
    expectations, leaks, leaking = [], [], False
    for day, measured, modelled in np.column_stack([days.to_julian_date(), suction, model]).tolist():
        usual = ratios[len(ratios) // 2] if len(ratios) >= _FEWEST else 1.0
        expected = max((modelled + SOFTENING) * min(max(usual, 1 / _MOST_EXCUSED), _MOST_EXCUSED) - SOFTENING, 0.0)
        wet = measured < _WET * expected and expected - measured > _SHORTFALL
        if not leaking:
            spell = [*spell, day] if wet else []
        elif max(expected * _WET, measured) > _SHORTFALL:
            spell = [*spell, day] if measured > _DRY_AGAIN * expected else []
        if not (leaking or wet):
            insort(ratios, (measured + SOFTENING) / (modelled + SOFTENING))
        if len(spell) >= _FEWEST and spell[-1] - spell[0] + 1 >= leak_after:
            leaking, spell = not leaking, []
        expectations.append(expected)
        leaks.append(leaking)
    return np.array(expectations), np.array(leaks, bool)


# Which readings to believe. A leak lasts, spreads and wavers; a fault is brief, or alone, or frozen.
#
# - A reading counts once three in a row are wetter than the model, or two if another sensor has turned wet too.
# - Readings that do not change at all cannot start that.
# - A jump to zero is what a failed tensiometer does. It needs another sensor to confirm it, unless none is placed to
#   and its readings still waver.

_ALONE, _TOGETHER = 3, 2  # wet readings in a row
_STEADIED = 7  # readings, whose median takes the noise out of a long wet spell
_TURNED, _FALL = 0.7, 3.0  # a sensor has turned wet under this share of its usual suction, and so many kPa under it
_NEAR = 1.0  # m, within which a leak soon reaches another sensor
_CONFIRMED_WITHIN = 14  # readings after a jump, of those that another sensor was placed to confirm


def trust(depths: Sequence[float], tables: Sequence[pd.DataFrame]) -> list[pd.DataFrame]:
    """Each sensor's days, with the suction that is `believed`, and whether the sensor is `doubted`."""
    turned = [pd.Series(_run(_turned(days)) >= _TOGETHER, days.index) for days in tables]
    able = [(days["usual"] > 2 * _FALL) & ~_frozen(days) & ~days["zero"] for days in tables]
    found = []
    for place, days in enumerate(tables):
        others = [other for other in range(len(tables)) if other != place]
        near = [other for other in others if abs(depths[other] - depths[place]) <= _NEAR]
        confirmed, witnessed = _any([turned[i] for i in others], days), _any([able[i] for i in near], days)
        found.append(_believed(days, confirmed, witnessed))
    return found


def _believed(days: pd.DataFrame, confirmed: np.ndarray, witnessed: np.ndarray) -> pd.DataFrame:
    suction, wet, frozen = days["suction"], days["wet"].to_numpy(), _frozen(days)
    suspect, spell = _suspect(days, confirmed, witnessed), _run(wet)
    together = confirmed & (spell >= _TOGETHER)
    begins = ((spell >= _ALONE) | together) & (~frozen | (confirmed & (spell <= _CONFIRMED_WITHIN)))
    counts = latch(begins & ~suspect, wet & ~suspect, False)
    # The driest of the readings that confirm it, so that no spike among them counts.
    driest = np.where(together, suction.rolling(_TOGETHER, 1).max(), suction.rolling(_ALONE, 1).max())
    value = np.minimum(driest, suction.rolling(_STEADIED).median().fillna(np.inf))
    # In a leak that is beyond doubt, the day's own reading counts too, down to half of that.
    newest = np.maximum(suction, np.minimum(value / 2, value))
    value = np.where(_run(_turned(days)) >= _ALONE, np.minimum(value, newest), value)
    believed = np.where(counts, value, np.where(wet | frozen | suspect, np.nan, np.inf))
    # One dry reading in a wet spell may be a spike too.
    lapse = np.r_[False, counts[:-1]] & ~wet & ~suspect
    resumed = latch(lapse, lapse | (wet & ~suspect & ~counts), False)
    believed = np.where(resumed, pd.Series(np.where(counts, value, np.nan)).ffill(), believed)
    doubted = latch(_run(suspect & _turned(days)) >= _ALONE, suspect, False)
    return days.assign(believed=believed, doubted=doubted, frozen=frozen)


def _suspect(days: pd.DataFrame, confirmed: np.ndarray, witnessed: np.ndarray) -> np.ndarray:
    """From a jump to zero until the readings leave zero, or something shows that the jump was real."""
    zero, turned, measured = days["zero"].to_numpy(), _turned(days), days["measured"].to_numpy()
    # A real front is seen on its way down. A sensor that dies in a wet season shows when the model dries without it.
    jump = zero & turned & ~np.r_[False, turned[:-1]]
    staying = _run(~zero) < _TOGETHER
    since = latch(jump, staying, False)
    watched = np.cumsum(since & witnessed)
    watched -= np.maximum.accumulate(watched * ~since)
    real = latch(since & confirmed & (watched <= _CONFIRMED_WITHIN), since, False)
    wavers = (_run(since) > 1) & np.r_[False, np.diff(measured) != 0] | days["bounded"].to_numpy()
    return np.asarray(since & ~real & (witnessed | ~latch(since & wavers, since, False)))


def _turned(days: pd.DataFrame) -> np.ndarray:
    """Much wetter than is usual for this sensor, so that a steady bias confirms nothing."""
    suction, usual = days["suction"].clip(0), days["usual"]
    return np.asarray(days["wet"] & (suction < _TURNED * usual) & (usual - suction > _FALL))


def _frozen(days: pd.DataFrame) -> np.ndarray:
    """The same reading three times, and not because it is at the end of the sensor's range."""
    return np.asarray((_run(days["measured"].diff().to_numpy() == 0) >= _ALONE - 1) & ~days["bounded"])


def latch(begins: np.ndarray, holds: np.ndarray, on: bool) -> np.ndarray:
    """True from each row that `begins` for as long as rows `holds`. `on` is the state before the first row."""
    deciding = np.maximum.accumulate(np.where(begins | ~holds, np.arange(len(begins)), -1))
    return np.where(deciding < 0, on, begins[deciding])


def _run(holds: np.ndarray) -> np.ndarray:
    """For how many rows in a row it has held."""
    rows = np.arange(1, len(holds) + 1)
    return np.asarray(rows - np.maximum.accumulate(np.where(holds, 0, rows)))


def _any(others: Sequence["pd.Series[bool]"], days: pd.DataFrame) -> np.ndarray:
    """On each of the days, whether it holds for the latest reading of any other sensor, if that is recent."""
    recent = (each.reindex(days.index, method="ffill", tolerance=pd.Timedelta(days=3)) for each in others)
    return np.asarray(np.any([np.zeros(len(days), bool), *(each.eq(True) for each in recent)], axis=0))


# The model's profile, wetted to agree with the readings that are believed. It is never made drier.
#
# A reading is some share of the way from the model's suction to none, on a logarithmic scale. That share runs linearly
# from one sensor to the next, and fades away beyond the first and the last. Water goes on sinking past a wet sensor, so
# its share holds down to where gravity alone would have taken the front, or to the next sensor.

_ABOVE, _FADE = 1.0, 0.5  # m: how far above the first sensor its share holds, and over which a share fades
_AGREEMENT_LASTS = 3  # days after a reading that agrees with the model. A wet one stands until the next reading
_LEAST_ROOM = 0.02  # m³/m³ that a front has to fill
_CONDUCTIVITY = 0.1  # m/day, for a layer of a hydrostatic site that has none
_DAY = pd.Timedelta(days=1)


class _Seen(NamedTuple):
    """One sensor by day: its `share`, NaN if it says nothing; its `suction` [kPa]; the depth [m] of its `front`."""

    depth: float
    share: np.ndarray
    suction: np.ndarray
    front: np.ndarray


def wetted(ground: Ground, sensors: Sequence[Comparison], model: xr.DataArray) -> np.ndarray:
    """The `model`'s pressure head [m] by time and depth, wetted by sensors that each have a reading."""
    if not sensors:
        return model.to_numpy()
    depth, head = model["depth"].to_numpy(), model.to_numpy().copy()
    day, calendar = model.indexes["time"].normalize().factorize()
    first = np.searchsorted(day, np.arange(len(calendar) + 1))
    seen = [_seen(ground, each, calendar, depth, head[first[1:] - 1]) for each in sensors]
    at_work = [(each.share > 0) | (each.suction < 0) for each in seen]
    for today in np.flatnonzero(np.any(at_work, axis=0)):
        rows = slice(first[today], first[today + 1])
        live = [(s.depth, s.share[today], s.suction[today], s.front[today]) for s in seen if s.share[today] >= 0]
        head[rows] = _wet_day(head[rows], depth, live)
    return head


def _seen(ground: Ground, sensor: Comparison, calendar: pd.DatetimeIndex, depth: np.ndarray, head: np.ndarray) -> _Seen:
    at, days = sensor.instrument.depth, sensor.days
    model = (-WATER_WEIGHT * Profile(depth, head).head_at(at)).clip(0)
    latest = days.assign(read=days.index).reindex(calendar, method="ffill")
    suction = latest["believed"].to_numpy(float, copy=True)
    suction[np.isinf(suction) & (calendar - latest["read"] > _AGREEMENT_LASTS * _DAY).to_numpy()] = np.nan
    gone = np.log((model + SOFTENING) / (np.clip(suction, 0, model) + SOFTENING))
    share = gone / np.maximum(np.log1p(model / SOFTENING), 1e-9)

    layer = layer_under(ground.soil, at)
    curve, conductivity = ground.curves[layer], ground.soil[layer].saturated_conductivity or _CONDUCTIVITY
    wet, reading = latest["wet"].eq(True).to_numpy() | (share > 0), latest["suction"].fillna(0).to_numpy()
    room = np.maximum(curve.water_content(reading) - curve.water_content(model), _LEAST_ROOM)
    step = np.diff(calendar.to_julian_date(), prepend=calendar[0].to_julian_date() - 1)
    sunk = np.cumsum(wet * step * conductivity * curve.relative_conductivity(reading) / room)
    return _Seen(at, share, suction, at + sunk - np.maximum.accumulate(sunk * ~wet))


def _wet_day(head: np.ndarray, depth: np.ndarray, live: Sequence[tuple[float, float, float, float]]) -> np.ndarray:
    """One day's rows. Of sensors at one depth, the wettest counts."""
    live = list({each[0]: each for each in sorted(live, key=lambda each: each[:2])}.values())
    knots = [(live[0][0] - _ABOVE - _FADE, 0.0), (live[0][0] - _ABOVE, live[0][1])]
    for (at, share, _, front), below in zip(live, [*live[1:], None], strict=True):
        knots.append((at, share))
        if below is None:
            knots += [(front + 1e-6, share), (front + _FADE, 0.0)]
        elif share > below[1]:
            knots.append((min(front + 1e-6, (at + 4 * below[0]) / 5), share))
    shares, suction = np.interp(depth, [k[0] for k in knots], [k[1] for k in knots]), (-WATER_WEIGHT * head).clip(0)
    least = max(min(each[2] for each in live), 0)  # water makes no ground wetter than it is itself
    wetter = np.maximum(SOFTENING * (1 + suction / SOFTENING) ** (1 - shares) - SOFTENING, least)
    head = np.where((shares > 0) & (wetter < suction), -wetter / WATER_WEIGHT, head)
    for (at, _, reading, _), until in zip(live, [*(each[0] for each in live[1:]), np.inf], strict=True):
        if reading < 0:  # a pore pressure: water stands above the sensor, and down to the next
            standing = depth - at - reading / WATER_WEIGHT
            head = np.where((standing >= 0) & (depth < until), np.maximum(head, standing), head)
    return head
