"""Tables that could be misread toward a drier site: each is read to its true weather, or says why it may not be."""

import numpy as np
import pandas as pd
import pytest
from support import write_site
from year import (
    DAYS,
    HUMIDITY,
    LATITUDE,
    PET,
    RAIN,
    SUN,
    TMAX,
    TMIN,
    WINTER,
    daily,
    flag_names,
    stacked,
    station,
    table,
)

from pipeline._model.ingest import COLUMNS_USED, ingest
from pipeline._model.project import Project
from pipeline._sensors.files import understand
from pipeline._site.load import load_site
from pipeline._site.sensors import Sensor

AT = (LATITUDE, 5)
TOTAL = RAIN.cumsum()
NO_RAIN, NO_PET = {"Rain (mm)": None}, {"PET (mm)": None}


def counter(rows, values):
    total = TOTAL.copy()
    total[rows] = values
    return daily(NO_RAIN | {"Cumulative rain (mm)": total})


def by_ordinal(spelling):
    return table({"Rain (mm)": RAIN, "PET (mm)": PET}, dates=DAYS.strftime(spelling))


DRY_DAY = next(day for day in range(150, 366) if not RAIN[day])
TRUE = {
    "two evaporations": daily(NO_PET | {"evap (mm)": 1.4 * PET, "pe (mm)": PET}),
    "grass beside alfalfa": daily(NO_PET | {"Reference ET, alfalfa (mm)": 1.3 * PET, "Reference ET, grass (mm)": PET}),
    "alfalfa": daily(NO_PET | {"Reference evapotranspiration, alfalfa (mm)": PET / 0.74}),
    "open water": daily(NO_PET | {"Open water evaporation (mm)": PET / 0.8}),
    "a tank": daily(NO_PET | {"Tank evaporation (mm)": PET / 0.7}),
    "a pan in the title": daily(NO_PET | {"Evaporation (mm)": PET / 0.7}, "Daily rain and Class A pan evaporation\n"),
    "negative evaporation": daily(NO_PET | {"potential_evaporation_sum (mm)": -PET}),
    "a place called a lake": daily(NO_PET | {"Salt Lake PET (mm)": PET}),
    "a crop's beside grass's": daily(NO_PET | {"Crop ET (mm)": 1.2 * PET, "ET (mm)": PET}),
    "air pressure": daily(NO_RAIN | {"P": 760 + TMIN, "RRR": RAIN}),
    "a deficit": daily({"Precipitation deficit (mm)": PET - RAIN}),
    "bias-corrected": daily(NO_RAIN | {"Bias-corrected precipitation (mm)": RAIN}),
    "rain and snow": daily(NO_RAIN | {"PRENEI_Q": RAIN * WINTER, "PRELIQ_Q": RAIN * ~WINTER}),
    "rain and fresh snow": daily({"Rain (mm)": RAIN * ~WINTER, "Snowfall (cm)": RAIN * WINTER}),
    "rain and the snow's water": daily({"Rain (mm)": RAIN * ~WINTER, "SWE (mm)": RAIN * WINTER}),
    "rain, snow and both": daily({"Rain (mm)": RAIN * ~WINTER, "Snow (mm)": RAIN * WINTER, "Precip (mm)": RAIN}),
    "rain and showers": daily({"Rain (mm)": RAIN / 4, "Showers (mm)": RAIN * 0.75}),
    "a total that dips": counter(DRY_DAY, TOTAL[DRY_DAY] - 30),
    "a total that reads zero": counter(DRY_DAY, 0),
    "a total that leaps": counter(DRY_DAY, 4000),
    "a total for each month": daily(NO_RAIN | {"Rain MTD (mm)": pd.Series(RAIN).groupby(DAYS.month).cumsum().values}),
    "ordinal dates": by_ordinal("%Y-%j"),
    "ordinal dates in seven digits": by_ordinal("%Y%j"),
    "a long table": stacked(
        *(table({"variable": name, "value": values, "unit": "mm"}) for name, values in (("rain", RAIN), ("pet", PET)))
    ),
}


@pytest.mark.parametrize("name", TRUE)
def test_the_true_weather_is_read(weather, name):
    result = weather(TRUE[name], at=AT)
    np.testing.assert_allclose(result.table[["precipitation", "evaporation"]], np.c_[RAIN, PET], atol=1e-6)
    assert result.table.index.equals(DAYS)


@pytest.mark.parametrize(
    ("name", "heading"), [("two evaporations", "evap (mm)"), ("air pressure", ": P."), ("a deficit", "deficit")]
)
def test_a_column_that_is_passed_over_is_named(weather, name, heading):
    assert any(heading in note and "Passed over" in note for note in weather(TRUE[name]).notes)


@pytest.mark.parametrize("heading", ["Net rain", "Precipitation surplus", "Precipitable water", "Convective precip"])
def test_what_is_not_all_the_rain_is_not_taken_for_it(refusal, heading):
    assert "columns: {precipitation:" in refusal(daily(NO_RAIN | {f"{heading} (mm)": RAIN / 2}))


def test_precipitation_that_is_less_than_the_rain_is_a_doubt(refusal):
    assert "may be in any of" in refusal(daily({"Precipitation (mm)": 0.0, "Snowfall (mm)": 0.0}))


def test_the_air_indoors_is_not_the_weather(record):
    assert list(record(daily({"Indoor temperature (C)": 21.0, "Inside humidity (%)": 40})).columns) == [
        "evaporation",
        "precipitation",
    ]


def test_a_months_mean_daily_rain_is_not_its_total(record):
    result = record(table({"Mean daily rain (mm)": [2.0, 1.0, 3.0]}, dates=DAYS[DAYS.day == 1][:3]))
    assert result.table["precipitation"].tolist() == [2] * 31 + [1] * 29 + [3] * 31


def test_a_register_has_a_column_for_each_day(record):
    months = pd.DataFrame({"Year": 2020, "Month": DAYS.month, "day": DAYS.day, "rain": RAIN})
    result = record(
        "Daily rainfall (mm)\n" + months.pivot(index=["Year", "Month"], columns="day", values="rain").to_csv()
    )
    assert (result.table["precipitation"].to_dict(), result.flags) == (dict(zip(DAYS, RAIN, strict=True)), [])


def test_a_zero_that_is_marked_missing_is_no_dry_day(record):
    text = table({"Rain (mm)": RAIN * ~WINTER, "Quality": np.where(WINTER, "Missing", "Good")})
    assert record(text).table["precipitation"].isna().tolist() == WINTER.tolist()


@pytest.mark.parametrize(
    ("columns", "flags"),
    [
        ({"Rain (mm)": RAIN / 24}, "implausible_precipitation weather_too_dry"),
        ({"PET (mm)": 2.6 * PET}, "implausible_evaporation weather_too_dry"),
        ({"PET (mm)": 2 * PET, "Tmin (C)": TMIN, "Tmax (C)": TMAX}, "implausible_evaporation weather_too_dry"),
        (NO_PET | {"Tmin (C)": np.roll(TMIN, 183), "Tmax (C)": np.roll(TMAX, 183)}, "implausible_evaporation"),
    ],
    ids=["means of the hours", "more than the sun allows", "more than the warmth implies", "the other hemisphere"],
)
def test_weather_that_physics_doubts_is_flagged(weather, columns, flags):
    assert flag_names(weather(daily(columns), at=AT)) == flags.split()
    assert flag_names(weather(daily(), at=AT)) == flag_names(weather(station(), at=AT)) == []


def test_humidity_that_never_reaches_two_per_cent_is_a_fraction(weather):
    result = weather(station({"RH (%)": HUMIDITY / 100}), at=AT)
    pd.testing.assert_frame_equal(result.table, weather(station(), at=AT).table)
    assert flag_names(result) == ["assumed_unit"]


@pytest.mark.parametrize(
    "columns",
    [
        {"Wind (m/s)": 7.2},
        {"RH (%)": HUMIDITY / 10},
        {"RH (%)": None, "3pm relative humidity (%)": HUMIDITY / 2},
        {"RH (%)": None, "Dew point depression (C)": 3.0},
    ],
)
def test_air_that_is_not_the_days_own_does_not_raise_the_evaporation(weather, columns):
    by_temperature = weather(station({"Wind (m/s)": None}), at=AT)
    pd.testing.assert_frame_equal(weather(station(columns), at=AT).table, by_temperature.table)


def test_a_day_brighter_than_the_top_of_the_atmosphere_is_missing(weather):
    result = weather(station({"Solar (MJ/m2)": np.where(np.arange(366) == 5, 30, SUN)}), at=AT)
    assert flag_names(result) == ["impossible_value"]
    assert result.table["evaporation"].iloc[5] == weather(station({"Wind (m/s)": None}), at=AT).table.iloc[5, 1]


def test_hourly_humidity_enters_by_its_extremes(weather):
    """FAO-56's equation 17, and not 19."""
    swing = np.tile(np.cos(np.arange(24) * np.pi / 12), 5)
    steady = {"Rain (mm)": 0.0, "Solar (W/m2)": 250.0, "Wind (m/s)": 2.0}
    hours = pd.date_range("2020-06-01", periods=120, freq="h")
    hourly = table(steady | {"Temp (C)": 20 - 7 * swing, "RH (%)": 65 + 25 * swing}, dates=hours)
    days = table(steady | {"Tmin (C)": 13, "Tmax (C)": 27, "RH min (%)": 40, "RH max (%)": 90}, dates=hours[::24])
    assert weather(hourly, at=AT).table["evaporation"].sum() == pytest.approx(
        weather(days, at=AT).table.iloc[:, 1].sum()
    )


TIPS = pd.Timestamp(2020, 6, 1) + pd.to_timedelta(
    np.sort(np.random.default_rng(1).integers(0, 3000, (3, 20)) + np.array([[1e4], [3e5], [9e5]]), axis=None), unit="s"
)


@pytest.mark.parametrize("tick", ["s", "min", "5min"])
@pytest.mark.parametrize("is_summed", [False, True])
def test_a_buckets_tips_are_summed_by_the_hour(record, tick, is_summed):
    tips = pd.Series(0.2, TIPS.floor(tick))
    tips = tips.groupby(level=0).sum() if is_summed else tips
    rain = record(table({"Rain (mm)": tips.to_numpy()}, dates=tips.index)).table["precipitation"]
    assert rain.to_numpy() == pytest.approx(pd.Series(0.2, TIPS).resample("h").sum().to_numpy())


def test_a_report_between_the_hourly_ones_is_not_counted_twice(record):
    times = pd.to_datetime([f"2020-06-01 {clock}" for clock in ("00:51", "01:51", "02:20", "02:51", "03:51", "04:51")])
    assert record(table({"Rain (mm)": [0, 0, 1.2, 2, 0, 0]}, dates=times)).table.sum().tolist() == [2]


def test_the_minute_of_the_day_is_a_time(record):
    result = record("YEAR,MONTH,DAY,MINUTE,Rain (mm)\n2020,6,1,1410,0.2\n2020,6,1,1425,0.4\n2020,6,2,0,0\n")
    assert result.table["precipitation"].to_dict() == dict(
        zip(pd.date_range("2020-06-01 23:30", periods=3, freq="15min"), [0.2, 0.4, 0], strict=True)
    )


def test_a_typical_year_is_refused_as_what_it_is(refusal):
    assert "typical year" in refusal("LOCATION,Example,-,XXX,-,0,45.0,5.0,1.0,10\nDESIGN CONDITIONS,0\n1999,1,1,1,60\n")


@pytest.mark.parametrize("heading", ["Station", "point", "station_reference"])
def test_stations_in_turn_are_not_joined_unasked(weather, refusal, heading):
    text = daily({heading: np.where(WINTER, "A1", "B2")})
    assert "station: A1" in refusal(text)
    assert weather(text, station="a1").table["precipitation"].tolist() == RAIN[WINTER].tolist()
    assert weather(text, station="all").table["precipitation"].tolist() == RAIN.tolist()


def test_a_label_that_may_be_a_stations_is_noted_and_can_be_asked_for(weather):
    text = daily({"Logger": np.where(WINTER, "A1", "B2")})
    assert "Logger changes from A1 to B2" in weather(text).notes[0]
    assert len(weather(text, station="A1").table) == WINTER.sum()


@pytest.mark.parametrize(
    ("heading", "first", "second"), [*((h, "A1", "B2") for h in ("ID", "Name", "code")), ("lat", "52.1", "48.3")]
)
def test_stations_under_a_bare_label_or_a_latitude_are_not_joined(weather, refusal, heading, first, second):
    text = daily({heading: np.where(WINTER, first, second)})
    assert f"({first}, {second})" in refusal(text)
    assert weather(text, station=first).table["precipitation"].tolist() == RAIN[WINTER].tolist()


def test_observers_who_take_turns_and_a_new_survey_are_one_station(weather):
    text = daily({"Name": ["Ann", "Bo"] * 183, "lat": np.where(WINTER, 52.1, 52.1002)})
    assert weather(text).table["precipitation"].tolist() == RAIN.tolist()


@pytest.mark.parametrize("full", [100, 102.4, 204.8, 500])
def test_a_counter_that_rolls_over_loses_no_rain(weather, full):
    result = weather(daily(NO_RAIN | {"Cumulative rain (mm)": TOTAL % full}))
    assert result.table["precipitation"].to_numpy() == pytest.approx(RAIN, abs=1e-6)
    assert f"roll over at {full} mm" in " ".join(result.notes)


def test_a_counter_that_is_reset_gains_no_rain(weather):
    day = next(day for day in range(366) if TOTAL[day] > 480 and not RAIN[day])
    result = weather(counter(slice(day, None), TOTAL[day:] - TOTAL[day]))
    assert result.table["precipitation"].to_numpy() == pytest.approx(RAIN, abs=1e-6)


@pytest.mark.parametrize("heading", ["Min rain (mm)", "Rain runoff (mm)", "Intercepted rain (mm)"])
def test_a_share_of_the_rain_is_not_the_rain(refusal, heading):
    assert "no precipitation" in refusal(daily(NO_RAIN | {heading: RAIN / 3}))


def test_a_station_picks_its_columns(weather):
    result = weather(daily(NO_RAIN | {"Alpha rain (mm)": RAIN / 2, "Beta rain (mm)": RAIN}), station="Beta")
    assert (result.table["precipitation"].tolist(), result.flags) == (RAIN.tolist(), [])


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ({"station": "Alpha"}, "station"),
        ({"sheet": "Daily"}, "sheet"),
        ({"units": {"wind": "km/h"}}, "units.wind"),
        ({"wind_height": 10}, "wind_height"),
    ],
)
def test_a_key_that_does_nothing_is_flagged(weather, keys, named):
    (flag,) = weather(daily(), **keys).flags
    assert (flag.code, f"`climate.{named}` does nothing" in flag.message) == ("unused_key", True)


@pytest.mark.parametrize("variable", ["date", "precipitation", "wind"])
def test_a_column_that_the_site_names_must_be_there(refusal, variable):
    assert "no column 'Other'" in refusal(daily(), columns={variable: "Other"})


def test_a_run_names_the_columns_that_it_used(tmp_path):
    site = write_site(tmp_path, groundwater={"file": "well.csv", "ground_level": 14})
    (tmp_path / "weather.csv").write_text(TRUE["two evaporations"])
    (tmp_path / "well.csv").write_text("Date,Level (mAOD)\n2020-01-01,12\n")
    (inputs,) = ingest(Project.of(load_site(site))).values()
    assert inputs.weather.notes[0] == (
        f"{COLUMNS_USED}precipitation from Rain (mm); evaporation from pe (mm);"
        " water table from Level (mAOD), as a level, with the ground at 14 m."
    )


@pytest.mark.parametrize("title", ["", "sep=,\n", "Logger by the gate\n\n"])
def test_one_loggers_file_serves_for_weather_and_for_sensors(tmp_path, record, title):
    text = f'{title}"TOA5","Site"\n"TIMESTAMP","RECORD","Rain_mm_Tot","Tens1_Avg"\n'
    text += '"TS","RN","mm","kPa"\n"","","Tot","Avg"\n'
    text += '"2022-01-02 00:00:00",0,1.3,-24.8\n"2022-01-03 00:00:00",1,0,-26\n'
    assert record(text).table["precipitation"].tolist() == [1.3, 0]
    (path := tmp_path / "logger.dat").write_text(text)
    assert understand(Sensor(file=path, column="Tens1_Avg", depth=1), path).readings.iloc[:, 0].tolist() == [24.8, 26]
