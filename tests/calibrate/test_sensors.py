"""Sensors' files, as loggers and people write them."""

import numpy as np
import pytest
from support import de_bilt, write_site

from pipeline import InputError, load_site
from pipeline._sensors.instruments import read_sensors

LONG = "date,depth_cm,suction_kpa\n" + "".join(
    f"2020-01-0{day},{depth},{value}\n"
    for day, values in enumerate([(9, -2), (10, 5), (35, 90)], 1)
    for depth, value in zip((40, 100), values, strict=True)
)


def read(folder, text, **keys):
    (folder / "logger.dat").write_text(text, encoding="utf-8")
    return read_sensors(load_site(write_site(folder, de_bilt(3), sensors=[{"file": "logger.dat"} | keys])))


def one_column(heading, *values):
    return f"date,{heading}\n" + "".join(f"2020-01-0{day},{value}\n" for day, value in enumerate(values, 1))


def two_places(first, second, depth):
    rows = [f"2020-01-0{day},{rest}\n" for rest in (f"{first},1,5", f"{second},{depth},60") for day in (1, 2)]
    return "date,station,depth_m,suction_kpa\n" + "".join(rows)


def test_each_depth_may_have_a_name_of_its_own(tmp_path):
    assert [each.readings.tolist() for each in read(tmp_path, two_places("A", "B", 2))] == [[5, 5], [60, 60]]


def test_of_two_readings_at_one_time_the_wetter_is_kept(tmp_path):
    assert read(tmp_path, two_places("A", "A", 1))[0].readings.tolist() == [5, 5]


def test_a_long_tables_other_quantities_are_not_its_suction(tmp_path):
    text = "date,variable,value,unit\n2020-01-01,suction,20,kPa\n2020-01-01,temperature,9,degC\n"
    assert read(tmp_path, text, depth=1)[0].readings.tolist() == [20]


def test_a_file_with_depths_has_a_sensor_at_each(tmp_path):
    upper, lower = read(tmp_path, LONG)
    assert (upper.name, upper.depth, upper.measures, lower.name) == ("0.4 m", 0.4, "suction", "1 m")
    assert lower.days["value"].tolist() == lower.days["low"].tolist() == lower.days["high"].tolist() == [-2, 5, 90]


def test_a_row_of_units_may_repeat_the_headings(tmp_path):
    upper, _ = read(tmp_path, LONG.replace("\n", "\n,cm,kPa\n", 1))
    assert (upper.depth, upper.readings.tolist()) == (0.4, [9, 10, 35])


def test_a_depth_picks_its_own_rows(tmp_path):
    (only,) = read(tmp_path, LONG, depth="40 cm")
    assert only.readings.tolist() == [9, 10, 35]


def test_a_reading_at_the_floor_or_the_limit_is_a_bound(tmp_path):
    upper, lower = read(tmp_path, LONG, floor=10, limit="800 hPa")
    assert upper.days.to_numpy().tolist() == [[10, -np.inf, 10], [10, -np.inf, 10], [35, 35, 35]]
    assert lower.days.iloc[-1].tolist() == pytest.approx([80, 80, np.inf])


def test_a_day_that_touches_the_limit_is_at_least_its_mean(tmp_path):
    (only,) = read(tmp_path, "time,suction_kpa\n2020-01-01 06:00,60\n2020-01-01 18:00,85\n", depth=1, limit=80)
    assert only.days.to_numpy().tolist() == [[70, 70, np.inf]]


@pytest.mark.parametrize(
    ("heading", "values", "keys", "measures", "expected"),
    [
        ("VWC (%)", (31, -999, 33), {}, "water_content", [0.31, 0.33]),
        ("water_content", (0.31, 7.9, 0.33), {}, "water_content", [0.31, 0.33]),
        ("P3", (31, 32), {"measures": "water_content", "unit": "1 %"}, "water_content", [0.31, 0.32]),
        ("T1 (kPa)", (-25, -30), {}, "suction", [25, 30]),
        ("T1 (kPa)", (-2, -3), {}, "suction", [-2, -3]),
        ("suction_kpa", (25, -9990, 30), {}, "suction", [25, 30]),
        ("PWP (kPa)", (4, 8), {}, "suction", [-4, -8]),
        ("Piezometer (kPa)", (4, 8), {}, "suction", [-4, -8]),
        ("Moisture (% sat)", (50, 75), {"unit": "0.4 %"}, "water_content", [0.2, 0.3]),
        ("pore pressure (kPa)", (-25, 4), {}, "suction", [25, -4]),
    ],
)
def test_units_and_signs(tmp_path, heading, values, keys, measures, expected):
    (only,) = read(tmp_path, one_column(heading, *values), depth=1, **keys)
    assert (only.measures, only.readings.tolist()) == (measures, pytest.approx(expected))


@pytest.mark.parametrize(
    ("text", "keys", "said"),
    [
        (one_column("suction_kpa", 5, 6), {}, "`depth: 1.0`"),
        (one_column("moisture", 31, 32), {"depth": 1}, "unit: 1 %"),
        (one_column("gravimetric water content", 0.2, 0.21), {"depth": 1}, "by mass"),
        (one_column("Moisture (% dry weight)", 20, 21), {"depth": 1}, "by mass"),
        (one_column("Moisture (% sat)", 50, 75), {"depth": 1}, "porosity"),
        *((one_column(name, 80, 81), {"depth": 1}, "not a matric") for name in ("T1 abs (kPa)", "Water level (cm)")),
        (two_places("A", "B", 1), {}, "line 4.*at 1 m are of more than one station"),
        (LONG, {"depth": 0.7}, "0.4, 1 m"),
        (LONG.replace("depth_cm", "depth_m"), {}, "below the column's base"),
        (LONG, {"floor": 90, "limit": 80}, "not below the limit"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cure(tmp_path, text, keys, said):
    with pytest.raises(InputError, match=said):
        read(tmp_path, text, **keys)


def test_both_lists_are_read_and_only_a_tensiometer_has_a_limit(tmp_path):
    (tmp_path / "logger.csv").write_text(one_column("suction_kpa", 50, 120))
    entry = {"file": "logger.csv", "depth": 1}
    site = write_site(tmp_path, de_bilt(3), sensors=entry | {"name": "New"}, monitor={"tensiometers": entry})
    assert [(each.name, each.days["value"].max()) for each in read_sensors(load_site(site))] == [
        ("New", 120),
        ("1 m", 80),
    ]
