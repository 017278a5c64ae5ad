"""What the files say, and what the model is given."""

from dataclasses import dataclass, field
from typing import SupportsInt

import pandas as pd

from capacity.internal import Reason

DAY = pd.Timedelta(days=1)
HOUR = pd.Timedelta(hours=1)
NO_TIME = 0 * DAY  # not in nanoseconds, which end in 2262


@dataclass(frozen=True)
class Record:
    """What the files say, on a regular index of their own time stamps, with NaN where a value is missing.

    `table` has any of the variables in `variables.py`, in the units given there. A rain total over several rows
    stands in the columns `total` (mm) and `total_rows`, at its last row.
    A row's interval starts at its stamp plus `offset`: -15 h for a gauge that is read at 09:00 on the stamped day.
    `columns` and `units` say, by variable, what was read. `sources` maps each file's name to its SHA-256.
    A model's `calendar` has been mapped onto real dates. The position is the file's own, where it states one.
    """

    table: pd.DataFrame
    step: pd.Timedelta
    format: str
    offset: pd.Timedelta = NO_TIME
    columns: dict[str, str] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    flags: list[Reason] = field(default_factory=list)
    calendar: str = "standard"
    sources: dict[str, str] = field(default_factory=dict)
    utc_offset: pd.Timedelta | None = None
    latitude: float | None = None
    elevation: float | None = None

    @property
    def name(self) -> str:
        """What a message calls it."""
        return ", ".join(self.sources) or self.format


@dataclass(frozen=True)
class Weather:
    """A gapless series, each row labelled by the start of its interval (09:00, for a gauge that is read then).

    `table` has `precipitation` and potential `evaporation` (mm per row), `filled`, and, if the record has it,
    mean `temperature` (°C). `columns` says, for each variable that it was made from, what was read and in what unit.
    """

    table: pd.DataFrame
    step: pd.Timedelta
    flags: list[Reason]
    notes: list[str]
    format: str
    sources: dict[str, str]
    columns: dict[str, str] = field(default_factory=dict)


def when(time: object) -> str:
    """A time for a message: the date alone at midnight."""
    return str(pd.Timestamp(time).isoformat(sep=" ", timespec="minutes")).removesuffix(" 00:00")


def count_rows(count: SupportsInt) -> str:
    """A number of rows, for a message."""
    return f"{int(count):,} row{'s' * (int(count) != 1)}"


def step_name(step: pd.Timedelta) -> str:
    """A step as pandas writes a frequency: 1D, 3h or 10min."""
    seconds = int(step.total_seconds())
    length, unit = next(pair for pair in ((86_400, "D"), (3600, "h"), (60, "min"), (1, "s")) if seconds % pair[0] == 0)
    return f"{seconds // length}{unit}"
