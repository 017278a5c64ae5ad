"""Tables as people lay them out and site files as they guess them, where a slip would change the rain unseen."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from pipeline._weather import read_files

DAYS = pd.date_range("2023-01-01", periods=730)
HOURS = pd.date_range("2023-01-01", periods=96, freq="h")
RAIN = np.resize([0, 3.2, 0, 12.4, 0.6], 730)  # mm


def table(**columns):
    return pd.DataFrame(columns).to_csv(index=False)


def daily(heading="rain_mm", rain=RAIN, dates=DAYS):
    return table(date=dates, **{heading: rain}, pet_mm=2.0)


def totals(result):
    return result.table[["precipitation", "evaporation"]].sum().tolist()


def names(result):
    return [flag.code for flag in result.flags]


@pytest.mark.parametrize("date", ["2023-02-30", "2023-13-01"])
def test_a_day_that_does_not_exist_is_refused_in_a_long_file(refusal, date):
    assert f"line 60, column date: '{date}' is not a date" in refusal(daily().replace("2023-02-28", date))


@pytest.mark.parametrize(
    ("heading", "per_mm"),
    [
        ('Rain (")', 1 / 25.4),
        ("Rain (10ths mm)", 10),
        ("Rain (0.001 in)", 1 / 0.0254),
        ("Neerslag (mm/uur)", 1 / 24),
        ("Rain (mm/week)", 7),
        ("Rain in Leeds", 1),
        ("Rain (mm) in 24 hours", 1),
    ],
)
def test_more_spellings_of_a_unit(weather, heading, per_mm):
    assert weather(daily(heading, RAIN * per_mm)).table["precipitation"].to_numpy() == pytest.approx(RAIN)


@pytest.mark.parametrize(
    ("heading", "per_mm", "unit"),
    [("Rain (tips)", 5, "0.2 mm"), ("Rain (0.2 mm)", 5, "0.2 mm"), ("Rain (0.1 mm)", 1, "mm")],
)
def test_the_size_of_a_bucket_is_a_doubt(refusal, weather, heading, per_mm, unit):
    text = daily(heading, RAIN * per_mm)
    assert "units: {precipitation: mm}" in refusal(text)
    assert totals(weather(text, units={"precipitation": unit})) == pytest.approx([RAIN.sum(), 1460])


@pytest.mark.parametrize(
    ("header", "per_mm"),
    [
        ("All values in inches\nDate,Rain,Evap", 1 / 25.4),
        ("Rain and evaporation in 1/10 mm\nDate,Rain,Evap", 10),
        (",Rainfall,Evaporation\nDate,cm,cm", 0.1),
    ],
)
def test_units_above_the_columns(weather, header, per_mm):
    rows = table(date=DAYS, rain=RAIN * per_mm, evaporation=2 * per_mm).partition("\n")[2]
    assert totals(weather(f"{header}\n{rows}")) == pytest.approx([RAIN.sum(), 1460])


@pytest.mark.parametrize(
    "options",
    [
        {"columns": {"a": "precipitation", "b": "evaporation"}, "units": {"a": "in", "b": "mm"}},
        {"columns": {"rainfall": "a", "pet": "b"}, "units": {"precip": "inches", "et0": "mm/day"}},
        {"columns": {"precipitation": "a", "potential_evaporation": "b"}, "units": "in"},
    ],
)
def test_columns_and_units_as_they_might_be_guessed(weather, options):
    assert totals(weather(table(date=DAYS, a=RAIN / 25.4, b=2), **options)) == pytest.approx([RAIN.sum(), 1460])


def test_the_unit_of_temperature_covers_its_extremes(record):
    result = record(table(date=DAYS[:3], rain_mm=0, tmin=32, tmax=50), units={"temperature": "degF"})
    assert result.table[["tmin", "tmax"]].iloc[0].tolist() == pytest.approx([0, 10])


def test_joined_tables_must_share_their_header(refusal):
    text = daily(rain=RAIN[:5], dates=DAYS[:5]) + daily("rain_in", RAIN[5:9], DAYS[5:9])
    assert "line 7, column rain_mm: a second header calls this column 'rain_in'" in refusal(text)


def test_tables_side_by_side_must_share_their_dates(refusal):
    text = table(date=DAYS[:5], rain_mm=1, Date=DAYS[9:14], pet_mm=2)
    assert "a second column of dates differs" in refusal(text)


def test_subtotals_are_not_rain(weather):
    text = daily().replace("2023-02-01", "January total,97.2,62\n2023-02-01")
    assert totals(weather(text)) == pytest.approx([RAIN.sum(), 1460])


def test_a_short_year_may_come_first(weather):
    assert weather(daily(dates=DAYS.strftime("%y-%m-%d"))).table.index.tolist() == DAYS.tolist()


@pytest.mark.parametrize("spelling", ["%b %Y", "%m/%Y"])
def test_months_as_dates(weather, spelling):
    months = table(Month=pd.to_datetime(["2023-01", "2023-02"]).strftime(spelling), pet_mm=[31, 56])
    result = weather(table(date=DAYS[:59], rain_mm=1), months)
    assert result.table["evaporation"].tolist() == pytest.approx([1] * 31 + [2] * 28)


@pytest.mark.parametrize(
    "times",
    [
        {"date": HOURS.date, "hour": HOURS.hour + 1},
        {"time": [f"{hour:%Y-%m-%d} {hour.hour + 1:02}:00" for hour in HOURS]},
        {"Period ending": HOURS + pd.Timedelta(hours=1)},
        {"end": HOURS + pd.Timedelta(hours=1), "start": HOURS},
    ],
)
def test_times_that_say_that_they_end_their_hour(weather, times):
    assert weather(table(**times, rain_mm=0.1, pet_mm=0.1)).table.index.tolist() == HOURS.tolist()


def test_a_days_amount_among_hours_is_not_repeated_to_fill_them(weather, refusal):
    once = np.where(HOURS.hour == 0, 2.4, np.nan)
    assert totals(weather(table(time=HOURS, rain_mm=0.5, pet_mm=once))) == pytest.approx([48, 9.6])
    assert totals(weather(table(time=HOURS, rain_mm=once, pet_mm=0.1))) == pytest.approx([9.6, 9.6])
    assert "only every 6h" in refusal(table(time=HOURS, rain_mm=np.where(HOURS.hour % 6, np.nan, 0), pet_mm=0.1))


def test_a_reading_over_several_days_is_shared(weather):
    result = weather(table(date=DAYS[:4], rain_mm=[1, None, None, 9], pet_mm=2, days_accumulated=[1, None, None, 3]))
    assert (result.table["precipitation"].tolist(), names(result)) == ([1, 3, 3, 3], ["shared_total"])


@pytest.mark.parametrize(("rows", "expected"), [([5], []), ([5, 60], ["sentinel", "filled_gap"])])
def test_nines_are_rain_only_once(weather, rows, expected):
    assert names(weather(daily(rain=np.where(np.isin(np.arange(730), rows), 99.9, RAIN)))) == expected


def test_months_of_zeros_are_flagged_unless_that_is_the_dry_season(weather):
    summer = DAYS.month.isin([5, 6, 7, 8, 9])
    assert names(weather(daily(rain=np.where(summer, 0, RAIN)))) == []
    assert names(weather(daily(rain=np.where(summer & (DAYS.year == 2023), 0, RAIN)))) == ["dry_spell"]


def test_rain_and_evaporation_on_sheets_of_their_own(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "site.xlsx") as book:
        pd.DataFrame({"depth": [1, 2], "blows": [4, 9]}).to_excel(book, sheet_name="Borehole", index=False)
        for name, values in {"rain_mm": [1, 0, 4], "pet_mm": [2, 2, 3]}.items():
            pd.DataFrame({"date": DAYS[:3], name: values}).to_excel(book, sheet_name=name, index=False)
    assert totals(read_files([path])) == [5, 7]


def test_environment_canada_in_french(record):
    result = record(
        '"Date/Heure","Année","Mois","Jour","Temp max.(°C)","Temp min.(°C)","Pluie tot. (mm)","Précip. tot. (mm)"\n'
        '"2023-01-01","2023","01","01","1,5","-3,0","0,4","2,6"\n'
        '"2023-01-02","2023","01","02","0,5","-7,5","0,0","1,2"\n'
    )
    assert result.format == "Environment Canada"
    assert result.table[["precipitation", "tmin"]].to_numpy().tolist() == [[2.6, -3], [1.2, -7.5]]


def test_open_meteos_showers_are_rain_too(record):
    place = "latitude,longitude,elevation,utc_offset_seconds\n52.5,13.4,38.0,0\n\n"
    result = record(place + table(time=DAYS[:2], **{"rain_sum (mm)": [1, 0], "showers_sum (mm)": [2, 5]}))
    assert (result.table["precipitation"].tolist(), names(result)) == ([3, 5], ["snow_left_out"])


def test_era5_land_that_says_so_runs_through_the_day_on_any_grid(weather):
    running = np.arange(1, 25).reshape(24, 1, 1) / 1000 * np.ones((2, 2))
    axes = {"time": HOURS[1:25], "latitude": [10.25, 10], "longitude": [20, 20.25]}
    amounts = {name: (tuple(axes), running * share, {"units": "m"}) for name, share in (("tp", 1), ("pev", -1 / 6))}
    result = weather(xr.Dataset(amounts, axes, {"title": "ERA5-Land hourly"}), at=(10, 20))
    assert (totals(result), names(result)) == (pytest.approx([24, 4]), [])


def test_min_after_the_hour_is_minutes_and_beside_max_is_a_temperature(record):
    tens = record(table(year=2023, month=1, day=1, hour=[0, 0, 0, 1], min=[0, 20, 40, 0], rain_mm=1))
    assert (tens.step, tens.table["precipitation"].sum()) == (pd.Timedelta(minutes=20), 4)
    air = record(table(date=DAYS[:2], rain_mm=0, **{"Min (°C)": 2, "Max (°C)": 9}))
    assert air.table[["tmin", "tmax"]].iloc[0].tolist() == [2, 9]


def test_rain_since_midnight_is_a_doubt(refusal, weather):
    rain = pd.Series(np.isin(np.arange(96), [3, 31, 57, 90]) * 2.0)
    text = table(time=HOURS, rain_mm=rain.groupby(HOURS.day).cumsum(), pet_mm=0.1)
    assert "cumulative: true" in refusal(text)
    assert weather(text, cumulative=True).table["precipitation"].tolist() == rain.tolist()


def test_a_rolling_total_is_refused(refusal):
    assert "the rain of 24 hours" in refusal(table(time=HOURS, rain_24h_mm=5, pet_mm=0.1))


def test_columns_derived_from_the_rain_are_passed_over(weather):
    others = {
        "Rain YTD (mm)": RAIN.cumsum(),
        "Effective rain (mm)": RAIN / 2,
        "Cumulative ET0 (mm)": 2 * np.arange(730),
    }
    assert totals(weather(table(date=DAYS, rain_mm=RAIN, pet_mm=2, **others))) == pytest.approx([RAIN.sum(), 1460])


def test_blanks_for_dry_days_are_not_filled_with_rain_for_a_stray_zero(refusal):
    assert "only wet times" in refusal(daily(rain=np.r_[0, np.where(RAIN > 0, RAIN, np.nan)[1:]]))


def test_a_unit_that_contradicts_a_heading_is_obeyed_and_flagged(weather):
    result = weather(daily(rain=RAIN * 10), units={"precipitation": "0.1 mm"})
    assert (totals(result), names(result)) == (pytest.approx([RAIN.sum(), 1460]), ["overridden_unit"])


def test_a_climate_run_may_go_on_to_2300(weather):
    days = pd.date_range("2299-12-30", periods=4, unit="s")
    assert weather(table(date=days, rain_mm=1), table(date=days, pet_mm=2)).table.index.tolist() == days.tolist()


def test_numbers_in_a_long_title_are_not_the_table(weather):
    title = "Rain at the north field\nfrom 1 January to 31 December 2024\nGauge read by hand\nNot checked\n\n"
    assert totals(weather(title + daily(dates=DAYS.strftime("%Y%m%d")))) == pytest.approx([RAIN.sum(), 1460])
