"""The data behind the report's section through a footing, which `section.js` draws for any day."""

import base64
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import NDArray

from capacity.internal import WATER, Array, Behaviour, Placed, Profile, heads_by_node, layer_name, mechanism
from pipeline._messages.display import Display
from pipeline._model.simulate import Assessed
from pipeline._seasons.profiles import wetting_front

_FRAMES, _DEPTHS = 15_000, 48  # forty years of days, in a megabyte
_STEPS = 50  # of a byte, for each tenfold rise in suction; 0 is below the water table


def section_data(assessed: Assessed, drawn: Sequence[Placed], show: Display) -> dict[str, Any]:
    """Of those of the `drawn` footings that share the first one's weakest ground.

    It is plain data, with each long array as base64 of its little-endian bytes. Lengths are in m and stresses in kPa.
    """
    results, ground = assessed.dataset.drop_dims("depth"), drawn[0].weakest.record
    soil = assessed.project.grounds[drawn[0].weakest_ground].soil
    behaviours = {footing.name: footing.weakest for footing in drawn if footing.weakest.record is ground}
    footings, counted, nodes = [each.footing for each in behaviours.values()], ground.counted, ground.profile.depth
    capacity = results["governing_capacity"].sel(footing=list(behaviours)).to_numpy()
    worst = np.where(counted[:, None], capacity, np.inf).argmin(axis=0)
    rows = np.union1d(_weakest_rows(capacity[:, 0]), worst)
    kept = results.isel(time=rows) if len(rows) < len(counted) else results
    bottom = min(max(2.0, *(each.depth + 3 * each.width for each in footings)), nodes[-1])
    depth = bottom * np.linspace(0, 1, _DEPTHS) ** 1.5
    if len(rows) < len(counted):
        ground = ground.at(Profile(nodes, ground.profile.head[rows]))
    head = heads_by_node(ground.profile, depth).T
    suction, times = np.maximum(-WATER * head, 0), kept.indexes["time"]
    return {
        "depth": depth.round(4).tolist(),
        "steps": _STEPS,
        "suction": _packed(np.where(head >= 0, 0, 1 + np.round(_STEPS * np.log10(1 + suction)).clip(max=254)), "u1"),
        "front": _packed(np.nan_to_num(1000 * wetting_front(depth, suction.astype(float))).clip(max=65535), "<u2"),
        "start": f"{times[0]:%Y-%m-%dT%H:%M}",
        "minutes": _packed(((times - times[0]) / pd.Timedelta(minutes=1)).to_numpy(), "<u4"),
        "daily": results.attrs["step_days"] >= 1,
        "loaded": _packed(counted[rows], "u1"),
        "layers": [{"name": layer_name(soil, index), "bottom": layer.bottom} for index, layer in enumerate(soil)],
        "required": assessed.project.criteria.factor_of_safety,
        "units": {unit: {"name": show.unit(unit), "scale": show.value(1.0, unit)} for unit in ("m", "kPa")},
        "footings": [
            _footing(name, behaviour, rows, kept.sel(footing=name)) | {"worst": int(np.searchsorted(rows, row))}
            for (name, behaviour), row in zip(behaviours.items(), worst, strict=True)
        ],
    }


def _weakest_rows(capacity: Array) -> NDArray[np.intp]:
    """Every row of a record that is short enough, and else the weakest of each run of rows."""
    run = -(-len(capacity) // _FRAMES)
    runs = np.append(capacity, np.full(-len(capacity) % run, np.inf)).reshape(-1, run)
    return np.asarray(run * np.arange(len(runs)) + runs.argmin(axis=1))


def _footing(name: str, behaviour: Behaviour, rows: NDArray[np.intp], results: xr.Dataset) -> dict[str, Any]:
    index, drawings = mechanism(behaviour)
    return {
        "name": name,
        "width": behaviour.footing.width,
        "depth": behaviour.footing.depth,
        "mechanism": _packed(index[rows] if len(index) else index, "<u2"),
        "mechanisms": [each._asdict() for each in drawings],
        "under": behaviour.under_shown,
        "pressure": float(results["pressure"]),
        "capacity": _packed(results["governing_capacity"].to_numpy(), "<f4"),
        "published": _packed(results["bearing_capacity"].min("capacity_method").to_numpy(), "<f4"),
    }


def _packed(values: NDArray[Any], dtype: str) -> str:
    return base64.b64encode(np.ascontiguousarray(values).astype(dtype).tobytes()).decode()
