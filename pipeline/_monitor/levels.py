"""From each of a footing's checks to its level: 0 ok, 1 warning, 2 alarm."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd
import xarray as xr

from capacity.internal import Behaviour, Check, Profile, Record
from pipeline._messages.wording import safety_factor, utilisation
from pipeline._model.footings import record
from pipeline._model.verdicts import verdicts
from pipeline._site.site import Site

_BEYOND = 1.5  # times a warning's utilisation is an alarm's
_ALWAYS_TOLD = ("bearing", "settlement")
_WORDS = {"bearing": "factor of safety", "settlement": "settlement"}


def latch(begins: np.ndarray, holds: np.ndarray, on: bool) -> np.ndarray:
    """True from each row that `begins` for as long as rows `holds`. `on` is the state before the first row."""
    deciding = np.maximum.accumulate(np.where(begins | ~holds, np.arange(len(begins)), -1))
    return np.where(deciding < 0, on, begins[deciding])


@dataclass(frozen=True)
class Gauge:
    """A check's `value` by row, with the monitor's `limits` for a warning and an alarm and their dead `band`.

    The `unit` is "" for a factor of safety, which falls to its limits; or else "mm" or "utilisation", which rise.
    """

    label: str
    unit: str
    value: np.ndarray
    counted: np.ndarray
    limits: tuple[float, float]
    band: float

    @classmethod
    def of(cls, check: Check, site: Site) -> Self:
        """With the site's own limits for that check, or else a warning where the check fails."""
        given, own = site.monitor, float(np.max(check.limit))
        if check.unit not in ("", "mm"):
            beyond = 1 / 0.9 if check.name == "uplift" else _BEYOND  # there the base is afloat
            return cls(check.label, "utilisation", check.utilisation, check.counted, (1, beyond), given.dead_band)
        warning, alarm = {
            "bearing": (given.warning, given.alarm),
            "settlement": (1000 * (given.settlement_warning or 0), 1000 * (given.settlement_alarm or 0)),
        }.get(check.name, (None, None))
        if check.unit:
            warning = warning or min(own, alarm or math.inf)
            alarm = alarm or _BEYOND * warning
        else:
            warning = warning or max(own, alarm or 0)
            alarm = alarm or min(max(warning / _BEYOND, 1), warning)
        return cls(check.label, check.unit, check.value, check.counted, (warning, alarm), given.dead_band)

    def __getitem__(self, rows: np.ndarray | slice) -> Self:
        return replace(self, value=self.value[rows], counted=self.counted[rows])

    @property
    def check(self) -> str:
        """The check's name, without its approach."""
        return self.label.partition(" ")[0]

    @property
    def name(self) -> str:
        """The check in words."""
        name, _, approach = self.label.partition(" ")
        return name.replace("_", " ") + f" ({approach})" * bool(approach)

    @property
    def use(self) -> np.ndarray:
        """By row, the share of the warning's limit that is used: 0 while there is no load, and no number is all."""
        with np.errstate(divide="ignore", invalid="ignore"):
            share = self.value / self.limits[0] if self.unit else self.limits[0] / self.value
        return np.where(self.counted, np.where(np.isnan(share), np.inf, share), 0.0)

    def worst(self) -> Self:
        """Its worst row alone."""
        return self[self.use.argmax(axis=0, keepdims=True)]

    def or_worse(self, other: Self) -> Self:
        """In each row, the worse of the two."""
        worse = other.use > self.use
        return replace(self, value=np.where(worse, other.value, self.value), counted=self.counted | worse)

    def levels(self, before: int = 0) -> np.ndarray:
        """By row, going on from the level `before`."""
        levels = np.zeros(len(self.value), int)
        for step, limit in enumerate(self.limits):
            if self.unit:
                within, clear = self.value <= limit, self.value <= limit * (1 - self.band)
            else:
                within, clear = self.value >= limit, self.value >= limit * (1 + self.band)
            levels += latch(self.counted & ~within, self.counted & ~clear, before > step)
        return levels

    def figure(self, value: float) -> str:
        """Rounded so that it never looks better than it is."""
        if self.unit == "mm" and math.isfinite(value):
            return f"{math.ceil(10 * value - 1e-9) / 10:.1f} mm"
        return utilisation(value) if self.unit else safety_factor(value)

    def describe(self, row: int, level: int) -> str:
        """The value in that row, with the limit that it has passed."""
        value = float(self.value[row])
        if self.unit == "mm" and not math.isfinite(value):
            return f"no finite {self.name}, as the ground has failed"
        measure = {"": " factor of safety", "mm": "", "utilisation": " utilisation"}[self.unit]
        words = f"{_WORDS.get(self.label, self.name + measure)} {self.figure(value)}"
        if not level:
            return words
        limit = self.limits[level - 1]
        side = "over" if self.unit and value > limit else "under" if not self.unit and value < limit else None
        return f"{words} ({side or 'not yet clear of'} {limit:.3g}{' mm' * (self.unit == 'mm')})"


def levels_of(gauges: Sequence[Gauge], before: Mapping[str, int] | None = None) -> np.ndarray:
    """By check and row, going on from each check's level `before`."""
    return np.array([each.levels((before or {}).get(each.label, 0)) for each in gauges])


def describe(gauges: Sequence[Gauge], row: int, levels: Sequence[int]) -> str:
    """The bearing, the settlement, and any other check that is not ok."""
    told = [
        gauge.describe(row, level)
        for gauge, level in zip(gauges, levels, strict=True)
        if gauge.counted[row] and (level or gauge.label in _ALWAYS_TOLD)
    ]
    return ", ".join(told) or "not loaded in this month"


# Every footing's checks, three ways: on the model's ground, on that ground as the sensors correct it, and ahead.
#
# Settlement accumulates, so each is judged from the record's first row.


@dataclass(frozen=True)
class Margins:
    """One footing. `model` and `sensed` are by `times`, which run past the record's end where the readings do.

    `sensed` is None without a reading, and `ahead`, by the forecast's rows, without a forecast.
    """

    name: str
    times: pd.DatetimeIndex
    model: list[Gauge]
    sensed: list[Gauge] | None
    ahead: list[Gauge] | None

    @cached_property
    def present(self) -> list[Gauge]:
        """What sets the level: for each check and row, the worse of the model and the sensors."""
        if self.sensed is None:
            return self.model
        return [model.or_worse(sensed) for model, sensed in zip(self.model, self.sensed, strict=True)]


def margins(
    site: Site, ground: xr.Dataset, corrected: xr.DataArray | None, outlook: xr.Dataset | None
) -> list[Margins]:
    """Each footing's, from the pressure head of the record, of the record as `corrected`, and of the forecast."""
    depth, head, times = ground["depth"].to_numpy(), ground["pressure_head"].to_numpy(), ground.indexes["time"]
    own, count = record(site, depth, head, times), len(times)
    whole = ahead = sensed = None
    if outlook is not None:
        nodes, heads = outlook["depth"].to_numpy(), outlook["pressure_head"].to_numpy()
        longer = record(site, nodes, heads, times.append(outlook.indexes["time"]))
        whole = _gauges(site, longer)
        ahead = _rows(whole, slice(count, None))
        # Later rows change the natural state in the first year, and can change a steady profile's grid.
        if len(longer.natural.head) > count or not np.array_equal(heads[:count], head):
            whole = None
    model = _rows(whole, slice(count)) if whole else _gauges(site, own)
    if corrected is not None:
        times = corrected.indexes["time"]
        rows = np.arange(len(times)).clip(max=count - 1)
        model = sensed = _rows(model, rows)
        if not np.array_equal(corrected, head[rows]):
            counted = record(site, depth, corrected.to_numpy(), times).counted
            # The natural state stays the model's, so that a leak in the first year is not taken for it.
            sensed = _gauges(site, own.at(Profile(depth, corrected.to_numpy()), counted))
    return [
        Margins(each.name, times, model[place], sensed[place] if sensed else None, ahead[place] if ahead else None)
        for place, each in enumerate(site.footings)
    ]


def _gauges(site: Site, ground: Record) -> list[list[Gauge]]:
    """By footing and check. What could happen but does not, like the potential heave, is no alert."""
    found = verdicts(site, [Behaviour(ground, each.build()) for each in site.footings], ())
    return [[Gauge.of(check, site) for check in each.checks if not check.potential] for each in found]


def _rows(gauges: Sequence[Sequence[Gauge]], rows: np.ndarray | slice) -> list[list[Gauge]]:
    return [[gauge[rows] for gauge in footing] for footing in gauges]
