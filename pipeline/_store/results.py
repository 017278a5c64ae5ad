"""`results.nc`."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from pipeline._messages.errors import InputError
from pipeline._store.formats import check_format
from pipeline._system.netcdf import Encoding, open_netcdf, save_netcdf

_PROFILE = ("time", "depth")
_BOUNDS = "time_bounds"
_TIME_UNITS = {"days": 86_400, "hours": 3600, "minutes": 60, "seconds": 1}
_CHUNK = 1 << 17  # values


def write_netcdf(dataset: xr.Dataset, path: Path, grounds: Mapping[str, xr.Dataset] | None = None) -> None:
    """With the flow of each of the `grounds` in a group. The caller makes the write atomic."""
    groups: dict[str | None, tuple[xr.Dataset, Encoding]] = {None: _encoded(dataset)}
    taken = {_BOUNDS, "bounds", *map(str, dataset.variables), *map(str, dataset.dims)}
    for name, flow in (grounds or {}).items():
        # NetCDF allows no slash in a name, no mark at its start, and no group of the same name as a variable.
        group = re.sub(r"^[^\w]|[/\x00-\x1f\x7f]|\s$", "_", name)
        while group in taken:
            group += "_"
        taken.add(group)
        groups[group] = _encoded(flow.assign_attrs(ground=name, step_days=dataset.attrs["step_days"]))
    save_netcdf(path, groups)


def _encoded(dataset: xr.Dataset) -> tuple[xr.Dataset, Encoding]:
    """Profiles keep seven figures, and all else every digit."""
    encoding = {name: _encoding(values) for name, values in dataset.data_vars.variables.items()}
    encoding |= {name: {"_FillValue": None} for name, values in dataset.coords.items() if values.dtype.kind == "f"}
    if "time" in dataset.coords:
        dataset, clock = _with_intervals(dataset)
        encoding |= {"time": clock, _BOUNDS: dict(clock)}
    return dataset, encoding


def _encoding(values: xr.Variable) -> dict[str, Any]:
    """Profiles are nearly all of the file. Compression is zlib, the one kind that every NetCDF reader has."""
    if values.dims != _PROFILE:
        return {}
    rows, depths = values.shape
    chunk = min(rows, max(1, _CHUNK // depths)), depths
    return {"dtype": "float32", "zlib": True, "complevel": 1, "shuffle": True, "chunksizes": chunk}


def _with_intervals(dataset: xr.Dataset) -> tuple[xr.Dataset, dict[str, Any]]:
    """CF's bounds of each row, and the encoding that they must share with the time. What is no sum is a state."""
    starts, seconds = dataset.indexes["time"], round(86_400 * dataset.attrs["step_days"])
    unit = next(name for name, length in _TIME_UNITS.items() if seconds % length == 0)
    bounds = np.column_stack([starts, starts + np.timedelta64(seconds, "s")])
    dataset = dataset.assign({_BOUNDS: (("time", "bounds"), bounds)}).copy()
    dataset["time"].attrs["bounds"] = _BOUNDS
    for name, values in dataset.data_vars.variables.items():
        if "time" in values.dims and name != _BOUNDS:
            values.attrs.setdefault("cell_methods", "time: point (at the end of the interval)")
    return dataset, {"units": f"{unit} since {starts[0]:%Y-%m-%d %H:%M:%S}", "calendar": "proleptic_gregorian"}


def open_results(path: str | Path) -> xr.Dataset:
    """The results that this or any earlier release wrote. `path` is a `results.nc`, or the folder that holds one."""
    path = Path(path) / "results.nc" if Path(path).is_dir() else Path(path)
    try:
        with open_netcdf(path) as stored:
            dataset = stored.load().copy()
    except (OSError, ValueError, RuntimeError):
        problem = "this is not a readable NetCDF file" if path.exists() else "there is no such file"
        raise InputError(path, None, problem, "Name the results that `underfoot run` wrote") from None
    check_format(path, dataset.attrs.get("format_version"))
    # In the form that `simulate` gives, so that a script can take either.
    if _BOUNDS in dataset:
        dataset = dataset.drop_vars(_BOUNDS)
        del dataset["time"].attrs["bounds"]
    single = {name: values for name, values in dataset.data_vars.variables.items() if values.dtype == np.float32}
    return dataset.assign({name: values.astype(float) for name, values in single.items()})


def open_ground(path: Path, name: str) -> xr.Dataset:
    """The flow in a named ground, from results that `open_results` has accepted."""
    path = path / "results.nc" if path.is_dir() else path
    import netCDF4

    with netCDF4.Dataset("results.nc", memory=path.read_bytes()) as file:
        for group in file.groups.values():
            if group.ground == name:
                return xr.open_dataset(xr.backends.NetCDF4DataStore(group)).load()
    raise InputError(path, None, f"these results have no ground `{name}`", "Run this site again")
