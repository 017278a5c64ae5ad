"""The footings' results as the named variables of `results.nc`, in the units that users read."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

import capacity
from capacity.internal import Array, Placed, Verdict, at_one_time, differences

_EACH, _SERIES = ("footing",), ("time", "footing")
_VARIABLES = {
    "average_suction": (_SERIES, "kPa", "representative suction of the influence zone"),
    "bearing_capacity": ((*_SERIES, "capacity_method"), "kPa", "gross ultimate bearing capacity, characteristic"),
    "factor_of_safety": ((*_SERIES, "capacity_method"), "1", "characteristic capacity over gross pressure"),
    "saturated_capacity": ((*_EACH, "capacity_method"), "kPa", "capacity with the water table at the surface"),
    "profile_capacity": (_SERIES, "kPa", "gross collapse load of the whole profile, characteristic"),
    "governing_capacity": (_SERIES, "kPa", "lowest characteristic capacity of the methods and the whole profile"),
    "governing_factor_of_safety": (_SERIES, "1", "governing capacity over gross pressure"),
    "governing_layer": (_SERIES, "1", "index in its ground's soil list, from 0, of the layer that sets the capacity"),
    "saturated_governing_capacity": (_EACH, "kPa", "governing capacity with the water table at the surface"),
    "pressure": (_EACH, "kPa", "gross characteristic pressure on the effective area"),
    "settlement": (_SERIES, "mm", "published elastic settlement; infinite where the footing fails"),
    "peak_settlement": (_SERIES, "mm", "greatest published elastic settlement so far"),
    "saturated_settlement": (_EACH, "mm", "published settlement with the water table at the surface"),
    "profile_settlement": (_SERIES, "mm", "elastic settlement of the whole profile; infinite where the footing fails"),
    "consolidation_settlement": (_SERIES, "mm", "final consolidation at that time's water table"),
    "collapse_settlement": (_SERIES, "mm", "collapse on wetting so far"),
    "shrink_swell": (_SERIES, "mm", "movement of the base since the first time; shrinkage positive, heave negative"),
    "total_settlement": (_SERIES, "mm", "greatest sum of the settlements so far, and the range of shrink and swell"),
    "potential_heave": (_SERIES, "mm", "rise of the base if that time's ground were wetted"),
    "differential_settlement": (("time",), "mm", "greatest difference in settlement between two footings"),
    "design_pressure": ((*_EACH, "design_approach"), "kPa", "gross pressure, design value"),
    "design_resistance": ((*_SERIES, "design_approach"), "kPa", "governing bearing resistance, design value"),
    "utilisation": ((*_SERIES, "design_approach"), "1", "design pressure over design resistance"),
    "check_utilisation": ((*_SERIES, "check"), "1", "at most 1 passes; 0 where the check or the time does not count"),
    "loaded": (("time",), "1", "1 in the design's months"),
    "average_unsafe": (_SERIES, "1", "1 where the whole profile carries under nine tenths of every method's value"),
    "uneven_capacity": (_SERIES, "kPa", "the same as governing_capacity"),
    "deep_capacity": (_SERIES, "kPa", "the same as governing_capacity"),
    "deep_settlement": (_SERIES, "mm", "the same as profile_settlement"),
}


def footing_variables(
    footings: Sequence[Placed],
    results: Sequence[capacity.Assessment],
    softest: Sequence[capacity.Assessment],
    verdicts: Mapping[str, Verdict],
    time: xr.DataArray,
) -> xr.Dataset:
    """Capacities are the `results` on each footing's weakest ground, and movements those on its `softest`.

    A method is NaN for a footing whose layer does not take it. What a site has no use for is left out.
    """
    record = footings[0].weakest.record
    labels = {
        "footing": [footing.name for footing in footings],
        "capacity_method": list(record.options.methods or sorted({m for r in results for m in r.capacity})),
        "design_approach": list(results[0].design_pressure),
        "check": list(dict.fromkeys(check.label for verdict in verdicts.values() for check in verdict.checks)),
    }
    values = _capacities(footings, results, labels["capacity_method"]) | _movements(footings, softest)
    if approaches := labels["design_approach"]:
        load = np.array([[result.design_pressure[name] for name in approaches] for result in results])
        resistance = _stack([[result.design_resistance[name] for name in approaches] for result in results])
        with np.errstate(divide="ignore"):
            values |= {"design_pressure": load, "design_resistance": resistance, "utilisation": load / resistance}
    values["check_utilisation"] = used = np.zeros((len(time), len(footings), len(labels["check"])))
    for place, footing in enumerate(footings):
        for check in verdicts[footing.name].checks:
            used[:, place, labels["check"].index(check.label)] = check.utilisation
    values["loaded"] = record.counted.astype(np.int8)
    return xr.Dataset(
        {
            name: (dimensions, values[name], {"units": units, "long_name": meaning})
            for name, (dimensions, units, meaning) in _VARIABLES.items()
            if name in values
        },
        coords={"time": time}
        | {name: (name, words, {"long_name": name.replace("_", " ")}) for name, words in labels.items() if words},
    )


def _capacities(
    footings: Sequence[Placed], results: Sequence[capacity.Assessment], methods: Sequence[str]
) -> dict[str, Any]:
    missing = np.full(len(results[0].suction), np.nan)
    pressure = np.array([result.pressure for result in results])
    capacities = _stack([[result.capacity.get(name, missing) for name in methods] for result in results])
    governing = np.column_stack([result.governing_capacity for result in results])
    return {
        "average_suction": np.column_stack([result.suction for result in results]),
        "bearing_capacity": capacities,
        "factor_of_safety": capacities / pressure[:, None],
        "saturated_capacity": [[result.saturated_capacity.get(name, np.nan) for name in methods] for result in results],
        "profile_capacity": np.column_stack([result.profile_capacity for result in results]),
        "governing_capacity": governing,
        "governing_factor_of_safety": governing / pressure,
        "governing_layer": np.column_stack([result.governing_layer for result in results]),
        "saturated_governing_capacity": [footing.weakest.saturated.governing[0] for footing in footings],
        "pressure": pressure,
        "average_unsafe": np.column_stack([_unsafe(result) for result in results]),
        "uneven_capacity": governing.copy(),
        "deep_capacity": governing.copy(),
    }


def _movements(footings: Sequence[Placed], results: Sequence[capacity.Assessment]) -> dict[str, Array]:
    """In mm."""
    parts = [footing.softest.movement for footing in footings]
    series = {
        "settlement": [result.settlement for result in results],
        "profile_settlement": [result.deep_settlement for result in results],
        "deep_settlement": [result.deep_settlement for result in results],
        "consolidation_settlement": [each.consolidation for each in parts],
        "collapse_settlement": [each.collapse for each in parts],
        "total_settlement": [result.total_settlement for result in results],
        "potential_heave": [
            np.max([each.movement.potential_heave for each in footing.grounds.values()], axis=0) for footing in footings
        ],
    }
    if any(each.shrink_swell is not None for each in parts):
        series["shrink_swell"] = [
            0 * each.collapse if each.shrink_swell is None else each.shrink_swell for each in parts
        ]
    values = {name: 1000 * np.column_stack(columns) for name, columns in series.items()}
    values["peak_settlement"] = np.maximum.accumulate(values["settlement"])
    values["saturated_settlement"] = 1000 * np.array([result.saturated_settlement for result in results])
    if len(footings) > 1:
        values["differential_settlement"] = 1000 * np.max(
            [differences(state) for state in at_one_time(footings)], axis=(0, 1)
        )
    return values


def _unsafe(result: capacity.Assessment) -> NDArray[np.int8]:
    rows = np.zeros(len(result.suction), np.int8)
    for flags in result.method_flags.values():
        rows |= flags.get("average_unsafe", False)
    return rows


def _stack(series: Sequence[Sequence[Array]]) -> Array:
    return np.ascontiguousarray(np.moveaxis(np.array(series), -1, 0))
