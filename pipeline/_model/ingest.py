"""Everything that a run reads, besides the site file."""

from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from capacity.internal import Reason
from pipeline._messages.errors import InputError
from pipeline._model.project import Project
from pipeline._site.grounds import Ground
from pipeline._site.groundwater import WaterTable
from pipeline._site.site import Site, mistake
from pipeline._system.files import sha256
from pipeline._weather import Levels, Weather, load_weather, read_levels

COLUMNS_USED = "Columns used: "
"""Opens the first of a run's weather notes, which names every column that it rests on."""
_LONGEST_UNMEASURED = pd.Timedelta(days=93)


@dataclass(frozen=True)
class Inputs:
    """The weather, and the water table's depth [m] on each of its rows: None for free drainage.

    `flags` and `sources` (file name to SHA-256) cover both.
    """

    weather: Weather
    water_table: "pd.Series[float] | None"
    flags: list[Reason] = field(default_factory=list)
    sources: dict[str, str] = field(default_factory=dict)

    @property
    def step_days(self) -> float:
        """The length of a row."""
        return float(self.weather.step / pd.Timedelta(days=1))


def ingest(project: Project) -> dict[str, Inputs]:
    """Read and check the site's weather, and each ground's groundwater."""
    weather = read_weather(project.site)
    return project.by_ground(lambda ground: with_groundwater(ground, weather))


def read_weather(site: Site) -> Weather:
    """The weather, which all the site's grounds share."""
    if site.climate is None:
        raise mistake(site, "climate", "a run needs weather", "Add `climate: {file: weather.csv}`")
    return load_weather(site.climate, site.latitude, site.longitude, site.elevation)


def with_groundwater(ground: Ground, weather: Weather, levels: Levels | None = None) -> Inputs:
    """The inputs for weather that is already in hand. `levels` stand in for the readings of the site's file."""
    if ground.groundwater is None:
        cure = "Add `groundwater: {depth: 4}`, or `groundwater: free_drainage` if the water table is far below"
        raise ground.mistake("groundwater", "a run needs to know where the water table is", cure)
    flags, sources, times = list(weather.flags), dict(weather.sources), pd.DatetimeIndex(weather.table.index)
    if not isinstance(ground.groundwater, WaterTable):
        return Inputs(_with_notes(weather), None, flags, sources)
    if (path := ground.groundwater.file) is None:
        return Inputs(_with_notes(weather), pd.Series(ground.groundwater.depth, times), flags, sources)

    levels = read_levels(path, ground.groundwater) if levels is None else levels
    read = levels.depth
    if read.index[0] > times[-1] + weather.step or read.index[-1] < times[0]:
        problem = f"its readings, {_period(read.index)}, all lie outside the weather's {_period(times)}"
        raise InputError(path, None, problem, "Give readings from that period, or a fixed `groundwater.depth`")
    depth = np.interp(_days(times), _days(read.index), read.to_numpy()) + ground.raised_by
    flags += levels.flags + _level_flags(read, times, depth)
    with suppress(PermissionError):  # a monitor goes on from stored levels while their file is held
        sources[path.name] = sha256(path)
    return Inputs(_with_notes(weather, levels), pd.Series(depth.clip(0), times), flags, sources)


def _with_notes(weather: Weather, levels: Levels | None = None) -> Weather:
    """The weather, whose notes open with the columns used and close with those on the water level."""
    columns = weather.columns | ({"water table": levels.column} if levels else {})
    used = "; ".join(f"{name.replace('_', ' ')} from {column}" for name, column in columns.items())
    notes = [note for note in weather.notes if not note.startswith(COLUMNS_USED)] + (levels.notes if levels else [])
    return replace(weather, notes=[f"{COLUMNS_USED}{used}.", *notes] if used else notes)


def _level_flags(levels: "pd.Series[float]", times: pd.DatetimeIndex, depth: np.ndarray) -> list[Reason]:
    read, days = _days(levels.index), _days(times)
    following = np.searchsorted(read, days).clip(max=len(read) - 1)
    gap = read[following] - read[(following - 1).clip(0)]
    outside = (days < np.floor(read[0])) | (days >= np.floor(read[-1]) + 1)
    unmeasured = ~outside & (days != read[following]) & (gap > _LONGEST_UNMEASURED.days)
    flags = []
    if outside.any():
        problem = (
            f"The water table was measured only from {_period(levels.index)}, and is held level outside those dates."
        )
        flags.append(Reason("water_table_held", problem, share=float(outside.mean())))
    if unmeasured.any():
        problem = (
            "Readings of the water table are over three months apart; the line between them may miss a seasonal high."
        )
        flags.append(Reason("water_table_gap", problem, share=float(unmeasured.mean())))
    if (depth < 0).any():
        problem = "A water table above the ground is taken to be at the surface."
        flags.append(Reason("water_table_above_ground", problem, share=float(np.mean(depth < 0))))
    return flags


def _days(times: "pd.Index[pd.Timestamp]") -> np.ndarray:
    return np.asarray((times - pd.Timestamp(2000, 1, 1)) / pd.Timedelta(days=1))


def _period(times: "pd.Index[pd.Timestamp]") -> str:
    return f"{times[0]:%Y-%m-%d} to {times[-1]:%Y-%m-%d}"
