"""A cure works: the keys that a refusal prints are typed in as they stand, and the file is then read right."""

import io
import re

import numpy as np
import pandas as pd
import pytest
import yaml
from test_netcdf import era5
from year import DAYS, DEPTH, LATITUDE, PET, RAIN, SUN, TMAX, TMIN, daily, dips, stacked, station, table

from pipeline._messages.errors import InputError

AT = (LATITUDE, 5)
NO_RAIN = {"Rain (mm)": None}


def cured(read):
    """What `read` gives once the first key of each refusal has been added."""
    keys = {}
    for _ in range(4):
        try:
            result = read(**keys)
        except InputError as error:
            ((key, value),) = yaml.safe_load(re.search(r"`(\w+: [^`]+)`", error.cure)[1]).items()
            value = keys.get(key, {}) | value if isinstance(value, dict) else value
            assert keys.get(key) != value, f"the cure did nothing: {error}"
            keys[key] = value
        else:
            assert keys, "the file was not refused"
            return result
    raise AssertionError(f"still refused with {keys}")


def workbook(**sheets):
    with pd.ExcelWriter(book := io.BytesIO()) as writer:
        for name, text in sheets.items():
            pd.read_csv(io.StringIO(text)).to_excel(writer, sheet_name=name, index=False)
    return book.getvalue()


def first_days(count, **columns):
    return table({name: values[:count] for name, values in columns.items()}, dates=DAYS[:count])


NOAA = "STATION,NAME,DATE,PRCP\nUS1,A,2020-01-01,0.5\nUS1,A,2020-01-02,0\n"
AUTUMN = pd.date_range("2020-10-24 22:00", periods=6, freq="h", tz="UTC").tz_convert("Europe/Amsterdam")
RAIN_OF = {
    "two gauges": (daily(NO_RAIN | {"Rain 1 (mm)": RAIN, "Rain 2 (mm)": RAIN / 2}), RAIN),
    "two gauges of one name": ("date,Rain (mm),Rain (mm)\n2020-01-01,3,1\n2020-01-02,0,0\n", [3, 0]),
    "two gauges under their names": (
        "Logger 7,North,South\nDate,Rain (mm),Rain (mm)\n2020-01-01,3,1\n2020-01-02,0,0\n",
        [3, 0],
    ),
    "day and night": (daily(NO_RAIN | {"Rain day (mm)": RAIN / 4, "Rain night (mm)": RAIN * 0.75}), RAIN),
    "an unknown heading": (table({"Gauge A (mm)": RAIN}), RAIN),
    "two stations": (stacked(daily({"Site": "A, north"}), daily({"Site": "B", "Rain (mm)": RAIN / 2})), RAIN),
    "numbered stations": (stacked(daily({"id": 1}), daily({"id": 2, "Rain (mm)": RAIN / 2})), RAIN),
    "a station's leading zero": (
        stacked(*(daily({"Station": name, "Rain (mm)": RAIN / n}) for n, name in enumerate(("0123", "0456"), 1))),
        RAIN,
    ),
    "two sheets": (workbook(**{"2020": first_days(5, rain_mm=RAIN), "B": first_days(5, rain_mm=RAIN + 1)}), RAIN[:5]),
    "a running total": (daily({"Rain (mm)": RAIN.cumsum()}), RAIN),
    "no unit": ("date,rain\n2020-01-01,0.5\n2020-01-02,0\n", [0.5, 0]),
    "inches with no unit": (table({"rain": RAIN / 25.4}), RAIN),
    "metres with no unit": (table({"tp": RAIN / 1000}), RAIN),
    "the gauge's resolution": (daily(NO_RAIN | {"Rain (0.1 mm)": RAIN}), RAIN),
    "a count of tips": (table({"Tips": (5 * RAIN).round()}), (5 * RAIN).round() / 5),
    "noaa's units": (NOAA, [12.7, 0]),
    "day or month first": ("date,rain_mm\n01/02/2020,3\n02/02/2020,0\n", [3, 0]),
    "an unnamed date": ("when,rain_mm\n43831,3\n43832,0\n", [3, 0]),
    "the clocks go back": (table({"rain_mm": np.arange(6.0)}, dates=AUTUMN.tz_localize(None)), np.arange(6)),
    "24 hours in the heading": (
        table({"Rain 24h (mm)": [0.0, 2, 0, 1]}, dates=AUTUMN[:4].tz_convert(None)),
        [0, 2, 0, 1],
    ),
    "means of era5's hours": (era5("2020-01-01", "D", tp=RAIN / 24_000), RAIN),
    "sums of era5's hours": (era5("2021-06-01", "6h", tp=[0.001, 0.002, 0, 0.001]), [1, 2, 0, 1]),
}


@pytest.mark.parametrize("name", RAIN_OF)
def test_the_cure_gives_the_true_rain(record, name):
    content, rain = RAIN_OF[name]
    result = cured(lambda **keys: record(content, at=(10, 20), **keys))
    assert result.table["precipitation"].to_numpy() == pytest.approx(rain)


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ({"Solar (MJ/m2)": SUN / 0.0864}, {}),
        ({"Solar (MJ/m2)": None, "Solar (W/m2)": SUN}, {}),
        ({"Solar (MJ/m2)": SUN / 3.6}, {}),
        ({"Solar (MJ/m2)": 2 * SUN}, {"Solar (MJ/m2)": None}),
        ({"Tmin (C)": 1.8 * TMIN + 32, "Tmax (C)": 1.8 * TMAX + 32}, {}),
        ({"Tmin (C)": TMIN + 273.15, "Tmax (C)": TMAX + 273.15}, {}),
        ({"Tmin (C)": 10 * TMIN, "Tmax (C)": 10 * TMAX}, {}),
        ({"Tmin (C)": None, "Tmax (C)": None, "Tmin": 1.8 * TMIN + 32, "Tmax": 1.8 * TMAX + 32}, {}),
        ({"Tmax (C)": None, "Tmax 2m (C)": TMAX, "Tmax 10m (C)": TMAX - 1}, {}),
        ({"PET (mm)": PET, "ET0 (mm)": PET + 1}, {"PET (mm)": PET}),
    ],
    ids=[
        "W as MJ",
        "MJ as W",
        "kWh as MJ",
        "daylight's mean",
        "F as C",
        "K as C",
        "tenths",
        "F",
        "heights",
        "two kinds",
    ],
)
def test_the_cure_gives_the_true_evaporation(weather, wrong, right):
    result = cured(lambda **keys: weather(station(wrong), at=AT, **keys))
    pd.testing.assert_frame_equal(result.table, weather(station(right), at=AT).table, atol=1e-6)


def test_the_cure_for_a_long_gap_fills_it(weather):
    text = daily({"Rain (mm)": np.where((DAYS.month == 3) & (DAYS.day > 10), np.nan, 2.0)})
    assert cured(lambda **keys: weather(text, **keys)).table["precipitation"].tolist() == [2] * 366


WATER = {
    "two wells in columns": dips({"BH1 (mbgl)": DEPTH, "BH2 (mbgl)": DEPTH + 1}),
    "two wells in rows": stacked(dips({"Well": "007", "depth_m": DEPTH}), dips({"Well": "8", "depth_m": DEPTH + 1})),
    "a level beside the well's depth": dips({"Depth (m)": 6 - np.arange(26) / 100, "Water level (m)": DEPTH}),
    "two wells of one name": dips({"A": DEPTH, "B": DEPTH + 1}).replace(",A,B", ",depth_m,depth_m"),
    "centimetres": dips({"Depth to water": 100 * DEPTH}),
    "counted upward": dips({"Water level (m bgl)": -DEPTH}),
}


@pytest.mark.parametrize("name", WATER)
def test_the_cure_gives_the_true_water_table(levels, name):
    assert cured(lambda **keys: levels(WATER[name], **keys)).depth.to_numpy() == pytest.approx(DEPTH)
