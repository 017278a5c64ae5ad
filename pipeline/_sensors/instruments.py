"""Every instrument of a site, with its readings.

`read_sensors(site)` does it all. A caller that keeps readings of its own between the file and the instruments takes
the three steps apart: `entries`, then `files.understand`, then `instruments`.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from pipeline._sensors.faults import are_in_the_future
from pipeline._sensors.files import channel, understand
from pipeline._site.grounds import OWN
from pipeline._site.sensors import Measures, Sensor, place_of
from pipeline._site.site import Site, grounds_of, mistake


@dataclass(frozen=True, eq=False)
class Instrument:
    """`readings` by time are suctions [kPa], negative for a pore pressure, or water contents [m³/m³].

    It reads nothing below its `floor` or above its `limit`, which are infinite if the site gives none.
    `key` is its entry in the site file, and `ground` names the ground that it lies in.
    """

    key: str
    name: str
    depth: float
    measures: Measures
    readings: "pd.Series[float]"
    floor: float = -np.inf
    limit: float = np.inf
    ground: str = OWN

    @cached_property
    def days(self) -> pd.DataFrame:
        """Each day's mean `value`, and the `low` and `high` between which the true mean lies.

        The three are equal, but that a reading at the floor makes `low` -inf and one at the limit makes `high` inf.
        """
        by_day = self.readings.clip(self.floor, self.limit).groupby(pd.DatetimeIndex(self.readings.index).normalize())
        value = by_day.mean()
        low, high = value.mask(by_day.min() <= self.floor, -np.inf), value.mask(by_day.max() >= self.limit, np.inf)
        return pd.DataFrame({"value": value, "low": low, "high": high})


def entries(site: Site) -> dict[str, Sensor]:
    """The entries of both lists, by their dotted keys."""
    lists = {"sensors": site.sensors, "monitor.tensiometers": site.monitor.tensiometers}
    found = {f"{key}.{index}": entry for key, listed in lists.items() for index, entry in enumerate(listed)}
    for key, entry in found.items():
        _check_depth(site, f"{key}.depth", entry.ground, entry.depth or 0.0)
    return found


def read_sensors(site: Site) -> list[Instrument]:
    """Every instrument, from its file. Raises `InputError` for one that cannot be read."""
    return instruments(site, {key: understand(entry, entry.file).readings for key, entry in entries(site).items()})


def instruments(site: Site, readings: Mapping[str, pd.DataFrame]) -> list[Instrument]:
    """The instruments, each with a name of its own, in the readings of some or all of the `entries`."""
    found: dict[str, Instrument] = {}
    for key, entry in entries(site).items():
        table = readings.get(key, pd.DataFrame())
        if len(table):
            table = table[~are_in_the_future(table.index)]  # which a store may have kept
        channels = {heading: channel(heading) for heading in table.columns}
        # In a file with both quantities, the entry's range is the suction's.
        ranged = min((measures for measures, _ in channels.values()), default=None)
        for heading, (measures, depth) in channels.items():
            _check_depth(site, key, entry.ground, depth)
            place = place_of(entry.ground, depth) + (", water content" if measures == "water_content" else "")
            name = place if not entry.name else entry.name if len(channels) == 1 else f"{entry.name}, {place}"
            if name in found:
                raise mistake(site, key, f"two sensors are called `{name}`", "Give each its own `name`")
            floor, limit = (entry.floor, entry.limit) if measures == ranged else (None, None)
            if len(values := table[heading].dropna()):
                bounds = -np.inf if floor is None else floor, np.inf if limit is None else limit
                found[name] = Instrument(key, name, depth, measures, values, *bounds, entry.ground)
    return list(found.values())


def _check_depth(site: Site, key: str, ground: str, depth: float) -> None:
    if depth > (base := grounds_of(site)[ground].soil[-1].bottom):
        problem = f"{depth:g} m is below the column's base, at {base:g} m"
        raise mistake(site, key, problem, "Give it in m, or deepen the column")
