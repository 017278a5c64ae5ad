"""Files that may not be distributed, against their known totals. These tests skip where the files are absent."""

import json

import pytest

from pipeline._messages.errors import InputError
from pipeline._site.climate import Climate
from pipeline._site.groundwater import WaterTable
from pipeline._weather import load_weather, read_levels, read_record

TRUE = (783.2, 730.8)
WEATHER = {
    **dict.fromkeys(("true", "two-evaporations", "alfalfa", "total-dips", "total-reads-zero"), TRUE),
    **dict.fromkeys(("rain-and-snow", "negative-evaporation"), TRUE),
    "humidity-fraction": (783.2, 749),
}
RAIN = {
    **dict.fromkeys(("air-pressure.csv", "fmi.csv", "met-office.txt", "two-stations.csv"), 783.2),
    **{"stations-in-turn.csv": 360, "tips.csv": 12, "extra-reports.csv": 2, "minute-of-day.csv": 0.6},
}
LEVELS = {
    "above-datum.csv": {"ground_level": 14},
    "named-after-well.csv": {"ground_level": 6},
    "above-sensor.csv": {"sensor_depth": 5},
    "pore-pressure.csv": {"sensor_depth": 3.2},
    "below-casing.csv": {"casing_height": 0.8},
    "well-depth.csv": {"casing_height": 0},
    "unit-column.csv": {},
    "usgs.rdb": {},
}


def water(path, **keys):
    return read_levels(path, WaterTable(file=path, **keys))


@pytest.mark.parametrize("name", WEATHER)
def test_rain_and_evaporation(shared, name):
    table = load_weather(Climate(file=shared / "inputs" / "weather" / f"{name}.csv"), 45).table
    assert table[["precipitation", "evaporation"]].sum().tolist() == pytest.approx(WEATHER[name], rel=1e-3)


@pytest.mark.parametrize("name", RAIN)
def test_rain(shared, name):
    climate = Climate(file=shared / "inputs" / "weather" / name, station="ALPHA" if "stations" in name else None)
    assert read_record(climate).table["precipitation"].sum() == pytest.approx(RAIN[name])


@pytest.mark.parametrize(("name", "words"), [("era5-daily-mean.nc", "24 times"), ("typical-year.epw", "typical year")])
def test_refusals(shared, name, words):
    with pytest.raises(InputError, match=words):
        read_record(Climate(file=shared / "inputs" / "weather" / name), 52, 5)


@pytest.mark.parametrize("name", LEVELS)
def test_levels(shared, name):
    folder, keys = shared / "inputs" / "levels", LEVELS[name]
    true = water(folder / "true.csv").depth.to_numpy()
    assert water(folder / name, **keys).depth.to_numpy() == pytest.approx(true, abs=0.01)
    if name == "named-after-well.csv":
        assert "water_level_assumed" in [flag.code for flag in water(folder / name).flags]
    elif keys:
        with pytest.raises(InputError, match=next(iter(keys))):
            water(folder / name)


@pytest.mark.slow
def test_real_weather(shared):
    folder = shared / "inputs" / "real"
    for entry in json.loads((folder / "manifest.json").read_text()):
        if "expected" in entry or "asos" in entry["file"]:
            table = read_record(Climate(file=folder / entry["file"], station=entry.get("station"))).table
            for key, total in entry.get("expected", {"precipitation": 272.3}).items():
                assert table[key.removesuffix("_total_mm")].sum() == pytest.approx(total, rel=1e-4), entry["file"]


def test_real_headers_of_several_rows(shared):
    folder = shared / "inputs" / "more"
    tokyo, davis = (read_record(Climate(file=folder / name)) for name in ("jma-tokyo.csv", "davis.txt"))
    assert tokyo.table["precipitation"].agg(["sum", "count"]).tolist() == [1564, 365]
    assert (len(davis.table), davis.columns) == (21, {"precipitation": "Rain", "evaporation": "ET"})


def test_real_levels(shared):
    folder = shared / "inputs" / "real"
    assert water(folder / "dino_B22D0155001_1.csv").depth.agg(["min", "max"]).tolist() == pytest.approx([-0.37, 2.13])
    assert water(folder / "usgs_gwlevels.rdb").depth.tolist() == pytest.approx([8.635], abs=1e-3)
    assert "water_level_assumed" in [flag.code for flag in water(folder / "pastas_B32C0609001.csv").flags]
    with pytest.raises(InputError, match="sensor_depth"):
        water(folder / "hobo_charlies_aw.csv")
