"""The readings that a calibration can use, and which of them it keeps back for a test."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd

from capacity.internal import Reason
from pipeline._messages.errors import InputError
from pipeline._model.ingest import Inputs, read_weather, with_groundwater
from pipeline._model.project import Project
from pipeline._sensors.instruments import Instrument, entries, read_sensors
from pipeline._site.site import Site, mistake
from pipeline._system.files import sha256

_FEWEST = 12  # days with a reading, to fit to
_TESTED = 1 / 3  # of those days, when the user names no date
_STUCK = 30  # days in a row with the very same reading


@dataclass(frozen=True)
class Evidence:
    """`days` run from the first reading to the last. The first `split` are fitted, and that fit is tested on the rest.

    If `refitted`, the soil that is written is then fitted to all of them. `inputs` are by ground, and
    `sources` maps files to their SHA-256.
    """

    inputs: dict[str, Inputs]
    instruments: list[Instrument]
    days: pd.DatetimeIndex
    split: int
    refitted: bool
    flags: list[Reason]
    sources: dict[str, str]

    @property
    def fitted(self) -> pd.DatetimeIndex:
        """The days on which the written soil rests."""
        return self.days if self.refitted else self.days[: self.split]


def gather(site: Site, until: date | None) -> Evidence:
    """Read the weather and the sensors."""
    if not entries(site):
        raise mistake(site, "sensors", "there are no readings to fit", "Add `sensors: [{file: measured.csv}]`")
    project = Project.of(site)
    sensed = [project.grounds[name] for name in dict.fromkeys(entry.ground for entry in entries(site).values())]
    for ground in sensed:
        if ground.hydrology.mode != "transient":
            problem = f"a {ground.hydrology.mode} profile does not follow the weather from day to day"
            raise ground.mistake("hydrology.mode", problem, "Remove this key")
    given, weather = read_sensors(site), read_weather(site)
    inputs = {ground.name: with_groundwater(ground, weather) for ground in sensed}
    times = pd.DatetimeIndex(weather.table.index)
    first, last = times[0].ceil("D"), (times[-1] + weather.step).floor("D") - pd.Timedelta(days=1)
    flags = list(dict.fromkeys(flag for each in inputs.values() for flag in each.flags))
    instruments = []
    for each in given:
        days = each.days
        outside, stuck = (days.index < first) | (days.index > last), _stuck(each)
        flags += _left_out(each.name, outside, stuck & ~outside)
        kept = pd.DatetimeIndex(each.readings.index).normalize().isin(days.index[~outside & ~stuck])
        if kept.any():
            instruments.append(replace(each, readings=each.readings[kept]))
    read = pd.DatetimeIndex(sorted({day for each in instruments for day in each.days.index}))
    if len(read) * (1 - _TESTED) < _FEWEST:
        problem = f"only {len(read)} days have a changing reading within the weather's {first:%F} to {last:%F}"
        cure = f"Give weather for the time of the readings, and readings on {_FEWEST / (1 - _TESTED):.0f} days or more"
        raise mistake(site, "sensors", problem, cure)

    refitted = until is None or pd.Timestamp(until) >= read[-1]
    end = read[round(len(read) * (1 - _TESTED)) - 1] if until is None or refitted else pd.Timestamp(until)
    if (count := int((read <= end).sum())) < _FEWEST:
        cure = f"Give {read[_FEWEST - 1]:%F} or later, or leave it out"
        raise InputError("--until", None, f"only {count} days have a reading up to {end:%F}", cure)
    span = pd.date_range(read[0], read[-1])
    sources = site._source | {name: digest for each in inputs.values() for name, digest in each.sources.items()}
    sources |= {each.file.name: sha256(each.file) for each in entries(site).values()}
    return Evidence(inputs, instruments, span, int((span <= end).sum()), refitted, flags, sources)


def _stuck(instrument: Instrument) -> np.ndarray:
    """The days of a sensor that has stopped. One at its bound has not, nor has a probe in saturated soil."""
    days = instrument.days
    value = days["value"].round(9)
    length = value.groupby((value != value.shift()).cumsum()).transform("size")
    saturated = (value == value.max()) & (instrument.measures == "water_content") & (value.nunique() > 1)
    return np.asarray((length >= _STUCK) & (days["low"] == days["high"]) & ~saturated)


def _left_out(name: str, outside: np.ndarray, stuck: np.ndarray) -> Iterator[Reason]:
    if outside.any():
        message = f"The sensor “{name}” has readings on {outside.sum()} days without weather. They are left out."
        yield Reason("readings_without_weather", message)
    if stuck.any():
        yield Reason(
            "sensor_stuck",
            f"The sensor “{name}” does not change for a month or more, so {stuck.sum()} of its days are left out.",
            cure="If it was at the end of its range, give its `floor` or `limit`.",
        )
