"""Units, gaps, bad values and time: nothing is misread, and nothing becomes zero in silence."""

import numpy as np
import pandas as pd
import pytest
from support import ROOT, de_bilt


def series(start="2021-01-01", freq="D", **columns):
    table = pd.DataFrame(columns)
    return table.set_axis(pd.date_range(start, periods=len(table), freq=freq, name="date")).to_csv()


def plain(rain, evaporation=1.0, **when):
    return series(precipitation_mm=rain, evaporation_mm=evaporation, **when)


def names(result):
    return [flag.code for flag in result.flags]


def test_the_plain_file_keeps_its_labels_and_values(weather):
    result, given = weather((ROOT / "data" / "de-bilt.csv").read_bytes()), de_bilt(None)
    assert result.table.index.strftime("%Y-%m-%d").tolist() == given["date"].tolist()
    assert (result.table[["precipitation", "evaporation"]].to_numpy() == given.iloc[:, 1:].to_numpy()).all()
    assert not result.flags


@pytest.mark.parametrize(
    ("heading", "value", "expected"),
    [
        ("Rain (0.1 mm)", 382, 38.2),
        ("rain in tenths of a mm", 382, 38.2),
        ("RR [1/10 mm]", 382, 38.2),
        ("precip_0.1mm", 382, 38.2),
        ("rain (10^-1 mm)", 382, 38.2),
        ("rain_in", 2, 50.8),
        ("Rainfall in inches", 2, 50.8),
        ("Rain (hundredths of an inch)", 200, 50.8),
        ("precipitation in mm", 2, 2),
        ("24 h rain (mm)", 2, 2),
        ("rainMM", 2, 2),
        ("precipitation_m", 0.002, 2),
        ("rain (mm/h)", 2, 48),
        ("pr (kg m-2 s-1)", 1e-4, 8.64),
    ],
)
def test_the_heading_gives_the_unit(record, heading, value, expected):
    assert record(series(**{heading: [value, 0]})).table["precipitation"].iloc[0] == pytest.approx(expected)


def test_a_unit_in_doubt_is_refused_with_the_line_that_settles_it(refusal, weather):
    text = series(rain=[0.5, 0, 1.2], evaporation_mm=1)
    assert "inches" in refusal(text)
    assert "`units: {precipitation: mm}`" in refusal(text)
    assert weather(text, units={"precipitation": "in"}).table["precipitation"].sum() == pytest.approx(43.18)
    assert "0.1 mm" in refusal(series(rain=[382, 0, 15], evaporation_mm=1))
    assert "mm or in" in refusal(series(**{"rain_mm (in)": [1, 0]}))
    assert "degF" in refusal(series(rain_mm=[1, 0], tmin=48, tmax=75), at=(40, None))
    assert "degF" in refusal(series(rain_in=[1, 0], tmin=25, tmax=42), at=(40, None))
    assert "inches" in refusal(series(maxt=[60, 55], mint=40, rain=0.3))
    assert "not a unit" in refusal(text, units={"precipitation": "kPa"})


def test_a_unit_that_only_millimetres_fit_is_taken_and_flagged(weather):
    assert names(weather(series(rain=[25.5, 0, 1.2], evaporation_mm=1))) == ["assumed_unit"]


def test_a_title_can_give_the_unit(record):
    assert record("Daily rainfall in inches\n" + series(rain=[1, 0])).table["precipitation"].sum() == 25.4


def test_two_gauges_are_a_doubt(refusal, weather):
    columns = series(rain_north_mm=[1, 2], rain_south_mm=[3, 4], pet_mm=1)
    assert '`columns: {precipitation: "rain_north_mm"}`' in refusal(columns)
    assert weather(columns, columns={"precipitation": "rain_south_mm"}).table["precipitation"].sum() == 7
    assert "no column 'west'" in refusal(columns, columns={"precipitation": "west"})
    rows = "station,date,rain_mm,pet_mm\nA,2021-01-01,1,1\nB,2021-01-01,3,1\nA,2021-01-02,2,1\nB,2021-01-02,4,1\n"
    assert "`station: A`" in refusal(rows)
    assert weather(rows, station="B").table["precipitation"].sum() == 7


def test_what_is_absent_is_refused_by_name(refusal):
    assert "no precipitation" in refusal(series(evaporation_mm=[1, 2]))
    assert "no column of precipitation" in refusal(series(level=[1, 2], flow=3))
    assert "no evaporation" in refusal(series(precipitation_mm=[1, 2]))
    assert "`latitude: " in refusal(series(precipitation_mm=[1, 2], tmin_c=1, tmax_c=5))


@pytest.mark.parametrize(
    ("value", "check"),
    [
        ("", None),
        ("#N/A", None),
        (-999, "sentinel"),
        (999.9, "sentinel"),
        (-3, "negative_amount"),
        (2500, "impossible_value"),
    ],
)
def test_a_bad_value_is_missing_and_takes_its_neighbours_mean(record, weather, value, check):
    text = plain([2, 4, value, 0, 6])
    assert record(text).table["precipitation"].isna().tolist() == [False, False, True, False, False]
    result = weather(text)
    assert result.table["precipitation"].tolist() == [2, 4, 3, 0, 6]
    assert result.table["filled"].tolist() == [False, False, True, False, False]
    assert names(result) == [check, "filled_gap"][check is None :]
    assert all("2021-01-03" in flag.message for flag in result.flags)


def test_a_column_that_is_mostly_wrong_is_refused(refusal):
    assert "sign" in refusal(plain([0, 3, -2, -4, -1] * 2))


def test_a_long_gap_is_refused_with_its_dates_unless_the_site_allows_it(refusal, weather):
    days = pd.date_range("2021-01-01", "2022-12-31")
    rain = pd.Series(days.month % 2 * 3.0, index=days).mask((days >= "2022-03-01") & (days <= "2022-03-08"))
    text = plain(rain.to_numpy())
    assert "2022-03-01 to 2022-03-08" in refusal(text)
    assert names(weather(text, max_gap="8 days")) == ["filled_gap"]
    assert not weather(text, end="2022-02-28").flags
    filled = weather(text, gaps="climatology")
    assert names(filled) == ["climatological_fill"]
    assert (filled.table.loc["2022-03", "precipitation"] == 3).all()


def test_absent_rows_are_gaps_and_not_droughts(record, refusal):
    lines = plain([1, 0] * 20).splitlines(keepends=True)
    assert record("".join(lines[:5] + lines[8:])).table["precipitation"].isna().sum() == 3
    wet_days = [lines[0]] + [f"2021-01-{day:02},2.5,1\n" for day in (1, 2, 5, 6, 9, 13, 14, 20, 21, 25, 26, 30)]
    assert "only wet" in refusal("".join(wet_days))


def test_missing_rain_at_the_ends_shortens_the_record(weather):
    result = weather(plain([np.nan, 1, 2, np.nan]))
    assert (len(result.table), names(result)) == (2, ["trimmed_record"])


def test_two_values_for_one_time_are_refused_with_that_time(refusal):
    assert "2021-01-02: there are two different values of precipitation" in refusal(plain([1, 2]) + "2021-01-02,5,1\n")
    assert "2021-01-02" in refusal(plain([1, 2]), plain([5, 1], start="2021-01-02"))


def test_a_change_of_step_is_not_taken_for_gaps(refusal):
    hourly = plain([0, 1] * 50, freq="h", start="2021-01-11").split("\n", 1)[1]
    assert "2021-01-01: the time step is longer" in refusal(plain([9, 0] * 5) + hourly)


def test_a_slipping_clock_is_put_back_on_its_step(record):
    stamps = ["00:00:00", "01:00:02", "01:59:58", "03:00:00", "04:00:00"]
    result = record("time,rain_mm\n" + "".join(f"2021-01-01 {stamp},1\n" for stamp in stamps))
    assert result.table.index.equals(pd.date_range("2021-01-01", periods=5, freq="h"))


@pytest.mark.parametrize(
    ("rain", "evaporation", "expected"),
    [
        ([5.0], 1.0, []),
        ([0.0] * 5, 0.0, []),
        ([0.0] * 365, 7.0, ["implausible_precipitation", "weather_too_dry"]),
        ([0.0] * 365, 0.0, ["implausible_precipitation", "implausible_evaporation", "weather_too_dry"]),
        ([0, 60.0] * 200, 2.0, ["implausible_precipitation"]),
        ([0, 800.0, 0], 2.0, ["extreme_rain"]),
        ([0.0] * 3, 50.0, ["implausible_evaporation"]),
        ([0, 4.0] * 730 + [0.0] * 400, 2.0, ["dry_spell", "implausible_year", "weather_too_dry"]),
        (list(range(25)), 2.0, ["running_total"]),
    ],
)
def test_harsh_and_short_records_run_unchanged_and_flagged(weather, rain, evaporation, expected):
    result = weather(plain(rain, evaporation))
    assert (result.table["precipitation"].tolist(), names(result)) == (rain, expected)


@pytest.mark.parametrize(
    ("totals", "expected"),
    [([2, 1.99999, 3], [2, 0, 1]), ([5, 9, 1, 2], [5, 4, 1, 1]), ([1, np.nan, np.nan, 7], [1, 2, 2, 2])],
)
def test_a_running_total_is_taken_apart(weather, totals, expected):
    assert weather(series(cumulative_rain_mm=totals, pet_mm=1)).table["precipitation"].tolist() == expected
    assert weather(plain(totals), cumulative=True).table["precipitation"].tolist() == expected


def test_a_column_that_may_be_a_running_total_is_a_doubt(refusal, weather):
    text = series(freq="h", **{"Daily rain (mm)": [*range(24), *range(24)], "pet_mm": 0})
    assert "`cumulative: true`" in refusal(text)
    assert weather(text, cumulative=True).table["precipitation"].sum() == 46


def test_rain_beside_a_column_of_snow_is_flagged(weather):
    assert names(weather(series(rain_mm=[1, 0], snow_cm=2, pet_mm=1))) == ["snow_left_out"]


def test_a_loggers_midnight_row_goes_with_the_evaporation_of_the_day_before(weather):
    logger = "TOA5,Site\nTIMESTAMP,Rain_Tot\nTS,mm\n2021-01-02 00:00:00,5\n2021-01-03 00:00:00,0\n"
    assert weather(logger, series(pet_mm=[1, 2, 3])).table.loc["2021-01-01"].tolist() == [5, 1, False]


def test_a_morning_reading_is_the_rain_of_the_24_hours_before(weather):
    for result in (
        weather(plain([24, 0]), gauge_hour=9),
        weather(series("2021-01-01 09:00", rain_mm=[24, 0], pet_mm=1)),
    ):
        assert result.table["precipitation"].to_dict() == {
            pd.Timestamp("2020-12-31 09:00"): 24,
            pd.Timestamp("2021-01-01 09:00"): 0,
        }


def test_a_gauge_moved_to_midnight_days_keeps_its_total(record):
    gauge = "STN,YYYYMMDD,RD\n1,20210102,0\n1,20210103,240\n1,20210104,0\n"
    result = record(series("2020-12-30", rain_mm=[0, 0]), gauge).table["precipitation"]
    assert result["2021-01-02":"2021-01-03"].tolist() == pytest.approx([16, 8])


def test_hourly_rain_keeps_its_intensity_beside_daily_evaporation(weather):
    rain = np.zeros(48)
    rain[30] = 35
    result = weather(series(freq="h", rain_mm=rain), series(pet_mm=[2.4, 4.8]))
    assert (result.table["precipitation"] == rain).all()
    assert result.table["evaporation"].tolist() == pytest.approx([0.1] * 24 + [0.2] * 24)


def test_monthly_evaporation_is_spread_over_daily_rain(weather):
    result = weather(series(rain_mm=[1, 0] * 25), "year,month,PET (mm/month)\n2021,1,31\n2021,2,56\n")
    assert result.table["evaporation"].tolist() == pytest.approx([1] * 31 + [2] * 19)


def test_files_in_different_time_zones_are_aligned(record):
    rain = series("2021-01-01 02:00+02:00", "h", rain_mm=[1, 2, 3])
    assert record(rain, series("2021-01-01 00:00Z", "h", pet_mm=[4, 5, 6])).table.to_numpy().tolist() == [
        [1, 4],
        [2, 5],
        [3, 6],
    ]


def test_periods_in_any_order_and_unit_are_joined(weather):
    result = weather(series("2021-01-03", rain_in=[1, 0], pet_mm=1), plain([1, 2]))
    assert result.table["precipitation"].tolist() == [1, 2, 25.4, 0]
    assert len(result.sources) == 2


def test_an_edited_file_is_read_afresh(weather):
    assert [weather(plain([rain, 0])).table["precipitation"].sum() for rain in (1, 2)] == [1, 2]


def test_polar_night_has_no_evaporation(weather):
    text = series("2021-12-20", precipitation_mm=[1, 0], tmin_c=-12, tmax_c=-5)
    assert weather(text, at=(78, None)).table["evaporation"].tolist() == [0, 0]


def test_a_maximum_below_the_minimum_names_its_date(weather, refusal):
    result = weather(series(precipitation_mm=0, tmin_c=[1, 9, 1], tmax_c=5), at=(50, None))
    assert "2021-01-02" in result.flags[names(result).index("crossed_temperatures")].message
    assert result.table.notna().all(axis=None)
    assert "2021-01-01" in refusal(series(precipitation_mm=0, tmin_c=[9, 9], tmax_c=5), at=(50, None))


def test_a_pan_is_scaled_and_flagged(weather):
    result = weather(series(rain_mm=[0, 1], pan_evaporation_mm=10))
    assert (result.table["evaporation"].tolist(), names(result)) == ([7, 7], ["pan_evaporation"])
