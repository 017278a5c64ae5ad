"""A monitored site in a folder, updated in this process."""

import json
from datetime import UTC

import pandas as pd
import xarray as xr
from support import LOAM, PAD, assert_stored, de_bilt, write_site

from pipeline import load_site, simulate
from pipeline._monitor.update import update

# The whole profile's mechanisms take most of an update, and make it equal one run only within 2%. So a test must ask.
PUBLISHED = {"capacity": {"profile": False}}
# With no water to flow, the factor of safety follows the water table alone, so a test can steer it.
STEERED = {
    "hydrology": {"mode": "hydrostatic"},
    "groundwater": {"file": "levels.csv"},
    "capacity": {"methods": ["mesa"], "profile": False},
    "soil": [LOAM],
}


def weather(days):
    """Real days, moved to start on 1 January 2020, which like 1980 is a leap year."""
    table = de_bilt(days)
    return table.assign(date=pd.date_range("2020-01-01", periods=days).strftime("%Y-%m-%d"))


def logged(state, kind=None):
    lines = [json.loads(line) for line in (state / "alerts.jsonl").read_text().splitlines()]
    return [line for line in lines if kind in (None, line["kind"])]


class Watched:
    def __init__(self, folder, **sections):
        folder.mkdir(exist_ok=True)
        self.folder, self.state, self.sections = folder, folder / "state", {"footings": [PAD]} | PUBLISHED | sections
        self.file = write_site(folder, weather(3), **self.sections)

    def change(self, **sections):
        self.sections |= sections
        before = (self.folder / "weather.csv").read_bytes()
        write_site(self.folder, weather(3), **self.sections)
        (self.folder / "weather.csv").write_bytes(before)

    def update(self, table=None, now=None, pages=False):
        """On the morning after the table's last day. The pages take most of the time, and are left out unless asked."""
        if table is not None:
            table.to_csv(self.folder / "weather.csv", index=False)
            self.now = pd.Timestamp(table["date"].iloc[-1]).tz_localize(None) + pd.Timedelta(hours=30)
        self.now = self.now if now is None else pd.Timestamp(now).tz_localize(None)
        self.steps = {}

        def step(name, work, *arguments):
            self.steps[name] = work(*arguments) if pages or name != "write" else None
            return self.steps[name]

        outcome = update(self.file, self.state, self.now.to_pydatetime().replace(tzinfo=UTC), step)
        self.results, self.forecast = self.steps["assess"].dataset, self.steps["forecast"]
        self.footing = self.steps["watch"][0]
        self.said = " ".join(outcome.remarks.events + outcome.remarks.notes)
        return outcome

    def assert_equals_one_run(self, table=None):
        """To the last bit, which is well within 0.1%."""
        if table is not None:
            table.to_csv(self.folder / "weather.csv", index=False)
        run = simulate(load_site(self.file))
        (assert_stored if self.results.encoding else xr.testing.assert_equal)(self.results, run)
        return run

    def levels(self, kind="footing"):
        return [(line["time"][:10], line["level"]) for line in logged(self.state, kind)]
