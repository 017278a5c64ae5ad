"""CF NetCDF: reanalyses, climate models, gridded observations and stations. Only the site's cell is read."""

import re
import warnings
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import xarray as xr
from scipy.io import netcdf_file

from pipeline._messages.errors import InputError
from pipeline._site.climate import Climate
from pipeline._system.netcdf import open_netcdf
from pipeline._weather.netcdf import ecmwf
from pipeline._weather.netcdf.calendars import add_missing_days, read_axis
from pipeline._weather.netcdf.cell import find_cell
from pipeline._weather.reading import Array, Reading, Series, choose_station, choose_unit

# Each variable's usual names, best first, then its CF standard names.
_NAMES = {
    "precipitation": "pr prAdjust tp mtpr avg_tprate prcp precip precipitation rr rainfall rain daily_rain prate "
    "precipitation_flux precipitation_amount lwe_precipitation_rate lwe_thickness_of_precipitation_amount "
    "thickness_of_rainfall_amount rainfall_amount",
    "evaporation": "evspsblpot pet et0 eto et_short_crop pev water_potential_evaporation_flux "
    "water_potential_evaporation_amount",
    "tmin": "tasmin tasminAdjust tmin tn tmmn mn2t min_temp",
    "tmax": "tasmax tasmaxAdjust tmax tx tmmx mx2t max_temp",
    "temperature": "tas tasAdjust t2m tg tmean",
    "dew_point": "tdps d2m dew_point_temperature",
    "humidity": "hurs hu relative_humidity",
    "radiation": "rsds ssrd qq surface_downwelling_shortwave_flux_in_air",
    "wind": "sfcWind si10 fg",
}
_COMPONENTS = (("u10", "v10"), ("uas", "vas"))


def read_netcdf(
    paths: Sequence[Path], climate: Climate, latitude: float | None, longitude: float | None
) -> list[Reading]:
    """A Reading for each set of variables. Periods are joined first, as accumulations and calendars cross files."""
    groups: dict[object, list[Reading]] = {}
    for path in paths:
        reading = _open(path, climate, latitude, longitude)
        units = tuple((name, series.name, series.unit) for name, series in reading.series.items())
        spacing = np.diff(reading.times[:3]).min() if len(reading.times) > 2 else None
        groups.setdefault((reading.calendar, units, spacing), []).append(reading)
    return [add_missing_days(ecmwf.interpret(_join(group), climate)) for group in groups.values()]


def _join(readings: list[Reading]) -> Reading:
    times = np.concatenate([reading.times for reading in readings])
    order = np.argsort(times, kind="stable")
    series = {
        name: replace(first, values=np.concatenate([reading.series[name].values for reading in readings])[order])
        for name, first in readings[0].series.items()
    }
    return replace(readings[0], times=times[order], series=series, are_means=any(each.are_means for each in readings))


def _open(path: Path, climate: Climate, latitude: float | None, longitude: float | None) -> Reading:
    with path.open("rb") as file:
        mark, size = file.read(4), path.stat().st_size
    try:
        with warnings.catch_warnings(action="ignore"):
            # The NetCDF library reads zeros past the end of a classic file, so half a download would pass for a
            # drought, and it crashes on a damaged header. SciPy's reader raises on both, in the files that it knows.
            if mark in (b"CDF\x01", b"CDF\x02") and size < 2**31:
                netcdf_file(path, mmap=True).close()
            with open_netcdf(path, decode_times=False, decode_timedelta=False) as data:
                if mark.startswith(b"CDF") and size < sum(map(_stored_bytes, data.variables.values())):
                    raise InputError(path, None, "the NetCDF file is damaged: it is cut short", "Download it again")
                return _read(path, data, climate, latitude, longitude)
    except (
        OSError,
        RuntimeError,
        ValueError,
        TypeError,
        LookupError,
        ArithmeticError,
        AttributeError,
        MemoryError,
    ):
        problem = "the NetCDF file is damaged, or does not follow the CF conventions"
        raise InputError(path, None, problem, "Download it again, or export the site's series as CSV") from None


def _stored_bytes(variable: xr.Variable) -> int:
    return int(variable.size * np.dtype(variable.encoding.get("dtype", "S1")).itemsize)


def _read(path: Path, data: xr.Dataset, climate: Climate, latitude: float | None, longitude: float | None) -> Reading:
    names = _variables(data, climate)
    if not names:
        problem = f"no precipitation, evaporation or temperature was found among {', '.join(map(str, data.data_vars))}"
        raise InputError(path, None, problem, "Add `columns: {precipitation: NAME}` under `climate:`")
    lead = data[next(iter(names.values()))]
    time, times, calendar, offset = read_axis(path, data, lead, is_ecmwf=lead.name in ecmwf.NAMES)
    cell = find_cell(path, data, lead, time, climate, latitude, longitude)
    reading = Reading(path, "CF NetCDF", times, {}, cell.notes, calendar=calendar, latitude=cell.latitude)
    reading.wind_height, reading.utc_offset = 10, offset
    is_chosen = cell.is_named or any(
        size > 1 for name, size in lead.sizes.items() if name not in (time, "expver", *cell.index)
    )
    reading.station = climate.station if is_chosen else None
    if any(name in ecmwf.NAMES for name in names.values()):
        reading.format = ecmwf.GRIDS.get(round(cell.spacing or 0, 3), ecmwf.EITHER)
        if re.search(r"(?i)era.?5.?land", f"{path.name} {data.attrs}"):  # it can be ordered on ERA5's grid
            reading.format = ecmwf.LAND
        reading.are_means = ecmwf.says_mean(path, data)

    def values(name: str) -> Array:
        return _series(path, data[name].isel(cell.index, missing_dims="ignore"), time, climate)

    def unit(variable: str, name: str) -> Series:
        return Series(name, values(name), choose_unit(path, variable, str(data[name].attrs.get("units", "")), climate))

    reading.series = {variable: unit(variable, name) for variable, name in names.items() if time in data[name].dims}
    for east, north in _COMPONENTS:
        if "wind" not in reading.series and east in data and north in data:
            wind = unit("wind", east)
            reading.series["wind"] = Series(f"{east} and {north}", np.hypot(wind.values, values(north)), wind.unit)
            names |= {east: east, north: north}
    over_time = (name for name, each in data.data_vars.items() if time in each.dims)
    reading.unread = [
        str(name) for name in over_time if name not in names.values() and not re.search("bo?u?nds", str(name))
    ]
    if all(np.isnan(series.values).all() for series in reading.series.values()):
        cure = "It may be sea on this grid: give a `latitude` and `longitude` a little inland"
        raise InputError(path, None, "the site's cell has no values", cure)
    return reading


def _variables(data: xr.Dataset, climate: Climate) -> dict[str, str]:
    known = {str(each.attrs.get("standard_name")): str(name) for name, each in data.data_vars.items()}
    known |= {str(name).lower(): str(name) for name in data.data_vars}
    found = {}
    for variable in {**_NAMES, **climate.columns}:
        given = climate.columns.get(variable)
        choices = [given.lower()] if given else _NAMES[variable].lower().split()
        if variable != "date" and (name := next((known[choice] for choice in choices if choice in known), None)):
            found[variable] = name
    return {variable: name for variable, name in found.items() if climate.columns.get(variable, "").lower() != "none"}


def _valid_range(variable: xr.DataArray) -> tuple[float, float]:
    """The limits that the file declares, which are packed like the values if they are whole numbers."""
    stated = variable.attrs.get("valid_range", (variable.attrs.get("valid_min"), variable.attrs.get("valid_max")))
    scale, shift = variable.encoding.get("scale_factor", 1), variable.encoding.get("add_offset", 0)
    limits = [-np.inf, np.inf]
    for end, limit in enumerate(stated if np.size(stated) == 2 else ()):
        outward = 2 * end - 1
        if isinstance(limit, np.integer) and (scale, shift) != (1, 0):
            limits[end if scale > 0 else 1 - end] = float((float(limit) + outward / 2) * scale + shift)
        elif isinstance(limit, np.number):
            limits[end] = float(limit) + outward * 1e-6 * abs(float(limit))
    return limits[0], limits[1]


def _series(path: Path, cell: xr.DataArray, time: str, climate: Climate) -> Array:
    """One cell's values through time, whatever other dimensions it has."""
    low, high = _valid_range(cell)
    cell = cell.where((cell >= low) & (cell <= high))
    for dimension in [name for name in cell.dims if name != time]:
        if dimension == "expver" or cell.sizes[dimension] == 1:
            # ERA5's final and preliminary versions lie side by side, each empty where the other is not.
            cell = cell.mean([dimension])
        else:
            members = [str(member) for member in cell[dimension].values]
            cell = cell.isel({dimension: members.index(choose_station(path, members, climate, str(dimension)))})
    values = np.array(cell.values, dtype=float)
    return np.where(np.abs(values) < 1e19, values, np.nan)  # a fill value that the file does not declare
