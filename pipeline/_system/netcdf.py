"""NetCDF files under any path.

On Windows the NetCDF library misreads a path with a letter outside ASCII, as in `C:\\Users\\Müller`. So Python reads
and writes such a file, and the library sees it only in memory. A file that is made so lists its variables by name, and
cannot be added to in place, so no other is.
"""

import mmap
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import xarray as xr

Encoding = dict[Any, dict[str, Any]]

_MISREADS_PATHS = sys.platform == "win32"
_IN_MEMORY = "memory.nc"
_LARGE = 200_000_000  # bytes. A larger file is mapped, so that only the part that is used is read.


def _needs_memory(path: Path) -> bool:
    return _MISREADS_PATHS and not str(path.absolute()).isascii()


@contextmanager
def open_netcdf(path: Path, **options: Any) -> Iterator[xr.Dataset]:
    """As `xarray.open_dataset`."""
    if not _needs_memory(path):
        with xr.open_dataset(path, engine="netcdf4", **options) as dataset:
            yield dataset
        return
    import netCDF4

    with path.open("rb") as file:
        is_large = path.stat().st_size > _LARGE
        content: Any = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) if is_large else file.read()
    with netCDF4.Dataset(_IN_MEMORY, memory=content) as root:
        yield xr.open_dataset(xr.backends.NetCDF4DataStore(root), engine="store", **options)


def save_netcdf(path: Path, groups: Mapping[str | None, tuple[xr.Dataset, Encoding]]) -> None:
    """The first of the `groups` is the root, whose name is None. The caller makes the write atomic."""
    if not _needs_memory(path):
        try:
            for name, (dataset, encoding) in groups.items():
                dataset.to_netcdf(path, mode="a" if name else "w", group=name, engine="netcdf4", encoding=encoding)
            return
        except (RuntimeError, PermissionError):
            pass  # The library says no more of a full disk than this. Python's own write tells what is wrong.
    import netCDF4

    root = netCDF4.Dataset(_IN_MEMORY, "w", memory=1)
    try:
        for name, (dataset, encoding) in groups.items():
            store = xr.backends.NetCDF4DataStore(root.createGroup(name) if name else root, mode="w")
            dataset.dump_to_store(store, encoding=encoding)
    finally:
        content = root.close()
    path.write_bytes(content)
