import numpy as np
import pandas as pd
import pytest
import xarray as xr

from pipeline._messages.errors import InputError

FLUX = {"units": "kg m-2 s-1"}
METRES = {"units": "m"}


def era5(start, freq="h", spacing=0.25, **metres):
    """The values lie in the cell at 10° N, 20° E, and the other three cells hold 1 m."""
    data = {}
    for name, values in metres.items():
        grid = np.ones((len(values), 2, 2))
        grid[:, 1, 0] = values
        data[name] = (("valid_time", "latitude", "longitude"), grid, METRES)
    times = pd.date_range(start, periods=len(grid), freq=freq)
    return xr.Dataset(data, {"valid_time": times, "latitude": [10 + spacing, 10], "longitude": [20, 20 + spacing]})


def model(calendar, days, first=0, **variables):
    time = ("time", np.arange(days) + first + 0.5, {"units": "days since 2003-01-01", "calendar": calendar})
    return xr.Dataset(
        {name: ("time", np.full(days, value), units) for name, (value, units) in variables.items()}, {"time": time}
    )


def test_era5_land_runs_through_the_day_and_era5_does_not(weather):
    running = np.arange(1, 25) / 1000
    land = weather(era5("2021-06-01 01:00", spacing=0.1, tp=running, pev=-running / 6), at=(10, 20))
    assert land.table.loc["2021-06-01", ["precipitation", "evaporation"]].sum().tolist() == pytest.approx([24, 4])
    hourly = weather(era5("2021-06-01 01:00", tp=running, pev=[-0.004] + [0] * 23), at=(10, 20))
    assert hourly.table.loc["2021-06-01", ["precipitation", "evaporation"]].sum().tolist() == pytest.approx([300, 4])
    assert "running_total" in [flag.code for flag in hourly.flags]
    assert (land.format, hourly.format) == ("ERA5-Land", "ERA5")


def test_a_packed_running_total_that_dips_is_not_reset(record):
    result = record(era5("2021-06-01 01:00", spacing=0.1, tp=[0.002, 0.00199999, 0.003]), at=(10, 20))
    assert result.table["precipitation"].tolist() == pytest.approx([2, 0, 1])


def test_a_running_total_goes_on_from_one_file_to_the_next(record):
    whole = era5("2021-06-01 01:00", spacing=0.1, tp=np.tile(np.arange(1, 25), 2) / 1000)
    result = record(whole.isel(valid_time=slice(23, None)), whole.isel(valid_time=slice(23)), at=(10, 20))
    assert result.table["precipitation"].tolist() == pytest.approx([1] * 48)


def test_era5_lands_midnights_are_the_days_before(record):
    result = record(era5("2021-06-02", "D", spacing=0.1, tp=[0.005, 0]), at=(10, 20))
    assert (result.table.index[0] + result.offset, result.table["precipitation"].sum()) == (
        pd.Timestamp("2021-06-01"),
        5,
    )


def test_a_sample_of_era5s_hours_is_refused(refusal):
    assert "every 6 hours" in refusal(era5("2021-06-01", "6h", tp=[0.001, 0.002, 0, 0.001]), at=(10, 20))


def test_era5s_two_versions_are_joined(record):
    final, early = era5("2021-06-01", tp=[0.002, 0.001, np.nan]), era5("2021-06-01", tp=[np.nan, np.nan, 0])
    result = record(xr.concat([final, early], pd.Index([1, 5], name="expver")), at=(10, 20))
    assert result.table["precipitation"].tolist() == pytest.approx([2, 1, 0])


def test_a_site_off_the_grid_or_at_sea_is_refused(refusal):
    grid = era5("2021-06-01", tp=[0.001, 0])
    assert "outside the file's grid" in refusal(grid, at=(9.7, 20))
    assert "outside the file's grid" in refusal(grid, at=(10, -20))
    assert "`longitude`" in refusal(grid, at=(10, None))
    assert "no values" in refusal(era5("2021-06-01", tp=[np.nan] * 2), at=(10, 20))


def test_west_is_found_on_longitudes_to_360(record):
    grid = era5("2021-06-01", tp=[0.002, 0]).assign_coords(longitude=[288, 288.25])
    assert record(grid, at=(10.05, -72.1)).table["precipitation"].sum() == 2


@pytest.mark.parametrize(("calendar", "days", "last"), [("noleap", 365, "2004-12-31"), ("360_day", 360, "2004-12-30")])
def test_model_calendars_have_no_gaps_and_keep_their_totals(weather, calendar, days, last):
    fluxes = {"pr": (2 / 86400, FLUX), "evspsblpot": (1 / 86400, FLUX)}
    result = weather(model(calendar, days, days, **fluxes), model(calendar, days, **fluxes))
    assert result.table.index.equals(pd.date_range("2003-01-01", last))
    assert result.table[["precipitation", "evaporation"]].sum().tolist() == pytest.approx([4 * days, 2 * days])
    assert result.table["precipitation"].max() == pytest.approx(2)
    assert not result.flags


def test_one_variable_to_a_file(record):
    files = [model("360_day", 70, pr=(0, FLUX)), model("360_day", 70, tasmax=(283.15, {"units": "K"}))]
    assert record(*files).table["tmax"].tolist() == pytest.approx([10] * 70)


def test_three_hourly_means_are_stamped_at_their_start(record):
    data = model("standard", 3, pr=(1 / 3600, FLUX))
    data["time"] = ("time", [1.5, 4.5, 7.5], {"units": "hours since 2003-01-01"})
    assert record(data).table["precipitation"].to_dict() == pytest.approx(
        dict.fromkeys(pd.date_range("2003-01-01", periods=3, freq="3h"), 3)
    )


def test_a_rotated_grid_is_read_with_or_without_its_true_coordinates(record):
    # EURO-CORDEX's pole puts the origin of its grid at 50.75° N, 18° E; a degree east of that is 1.58° of longitude.
    rain = np.arange(9.0).reshape(1, 3, 3).repeat(2, axis=0)
    grid = model("standard", 2).assign(pr=(("time", "rlat", "rlon"), rain, {"units": "mm/day"}))
    grid = grid.assign_coords(rlat=[-1.0, 0, 1], rlon=[-1.0, 0, 1])
    pole = {"grid_north_pole_latitude": 39.25, "grid_north_pole_longitude": -162.0}
    norths, easts = np.meshgrid([49.75, 50.75, 51.75], [16.42, 18, 19.58], indexing="ij")
    for data in (
        grid.assign(rotated_pole=((), 0, pole)),
        grid.assign_coords(lat=(("rlat", "rlon"), norths), lon=(("rlat", "rlon"), easts)),
    ):
        assert record(data, at=(50.75, 19.5)).table["precipitation"].tolist() == [5, 5]
        assert record(data, at=(51.8, 16.4)).table["precipitation"].tolist() == [6, 6]


def test_a_station_is_found_by_position_or_by_name(record, refusal):
    data = model("standard", 2).assign(pr=(("station", "time"), [[1, 1], [2, 2]], {"units": "mm"}))
    data = data.assign_coords(station=["Hill", "Vale"], lat=("station", [50, 52]), lon=("station", [4, 5]))
    assert record(data, at=(52.1, 5.1)).table["precipitation"].sum() == 4
    assert record(data, station="hill").table["precipitation"].sum() == 2
    assert "km from the nearest" in refusal(data, at=(40, 5))


def test_members_of_an_ensemble_are_a_doubt(record, refusal):
    data = model("standard", 2).assign(pr=(("member", "time"), [[1, 1], [2, 2]], {"units": "mm"}))
    assert "more than one member" in refusal(data)
    assert record(data, station="1").table["precipitation"].sum() == 4


@pytest.mark.parametrize("format", ["NETCDF3_CLASSIC", "NETCDF4"])
@pytest.mark.parametrize("lost", [40, 8000])
def test_half_a_download_is_not_a_drought(tmp_path, record, format, lost):
    model("standard", 2000, pr=(1e-5, FLUX))[["time", "pr"]].to_netcdf(tmp_path / "whole.nc", format=format)
    with pytest.raises(InputError, match="Download it again"):
        record((tmp_path / "whole.nc").read_bytes()[:-lost])


def test_era5s_daily_means_are_mended_in_every_amount(record):
    data = era5("2021-06-01", "D", tp=[0.0005, 0], pev=[-0.0002] * 2, ssrd=[720_000] * 2)
    data["ssrd"].attrs = {"units": "J m**-2"}
    table = record(data, at=(10, 20), units={"precipitation": "m/h"}).table
    assert table[["precipitation", "evaporation", "radiation"]].iloc[0].tolist() == pytest.approx([12, 4.8, 200])


def test_daily_means_of_era5_lands_running_total_are_refused(refusal):
    dice = np.random.default_rng(1)
    hours = np.where(dice.random((400, 1)) < 0.3, dice.exponential(0.0004, (400, 24)), 0)
    at_each_hour = np.r_[0, hours.cumsum(axis=1).ravel()[:-1]].reshape(400, 24)
    means = era5("2021-01-01", "D", spacing=0.1, tp=at_each_hour.mean(axis=1))
    assert "half of the rain" in refusal(means, at=(10, 20))
    assert "no evaporation" in refusal(era5("2021-01-02", "D", spacing=0.1, tp=hours.sum(axis=1)), at=(10, 20))


def test_two_files_of_t2m_are_the_days_extremes(record):
    low, high = (era5("2021-06-01", "D", t2m=[kelvin + 273.15] * 3) for kelvin in (10, 20))
    for data in (low, high):
        data["t2m"].attrs = {"units": "K"}
    assert record(high, low, at=(10, 20)).table[["tmin", "tmax"]].mean().tolist() == pytest.approx([10, 20])


def test_a_value_outside_the_valid_range_is_missing(record):
    data = model("standard", 3, pr=(2.0, {"units": "mm", "valid_range": np.array([0.0, 400.0])}))
    data["pr"][1] = 500
    np.testing.assert_array_equal(record(data).table["precipitation"], [2, np.nan, 2])


def test_days_keep_the_dates_of_their_own_time_zone(record):
    time = ("time", [0.0, 1.0], {"units": "days since 2021-06-01 00:00:00 +10:00"})
    result = record(xr.Dataset({"pr": ("time", [2.0, 0.0], {"units": "mm"})}, {"time": time}))
    assert result.table.index[0] == pd.Timestamp("2021-06-01")
