"""The footings' results as the named variables of `results.nc`, in the units that users read."""

from collections.abc import Mapping, Sequence
from functools import reduce
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

import capacity
from capacity.internal import Placed, Verdict, at_one_time, differences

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
    "average_unsafe": (_SERIES, "1", "1 where the whole profile carries under nine tenths of what the average gives"),
    "uneven_capacity": (_SERIES, "kPa", "the same as governing_capacity"),
    "deep_capacity": (_SERIES, "kPa", "the same as governing_capacity"),
    "deep_settlement": (_SERIES, "mm", "the same as profile_settlement"),
}
_THE_SAME = {
    "uneven_capacity": "governing_capacity",
    "deep_capacity": "governing_capacity",
    "deep_settlement": "profile_settlement",
}
_IN_FULL = 500_000  # times by footings: beyond it the series keep seven figures, as the profiles do


class FootingVariables:
    """Filled one footing at a time, so that a large building's results are in memory only once.

    A method is NaN for a footing whose layer does not take it. What a site has no use for is left out.
    """

    def __init__(self, footings: Sequence[Placed], verdicts: Mapping[str, Verdict], time: xr.DataArray) -> None:
        self._footings, self._verdicts, self._time = footings, verdicts, time
        options = footings[0].weakest.record.options
        self._labels = {
            "footing": [footing.name for footing in footings],
            "capacity_method": list(options.methods or sorted({m for each in footings for m in each.weakest.methods})),
            "design_approach": [partial.name for partial in options.partials],
            "check": list(dict.fromkeys(check.label for verdict in verdicts.values() for check in verdict.checks)),
        }
        self._sizes = {"time": len(time)} | {name: len(words) for name, words in self._labels.items()}
        self._values: dict[str, NDArray[Any]] = {}

    def add(self, place: int, weakest: capacity.Assessment, softest: capacity.Assessment) -> None:
        """A footing's capacities are those on its `weakest` ground, and its movements those on its `softest`."""
        footing = self._footings[place]
        own = _capacities(footing, weakest, self._labels["capacity_method"]) | _movements(footing, softest)
        if approaches := self._labels["design_approach"]:
            load = np.array([weakest.design_pressure[name] for name in approaches])
            resistance = np.column_stack([weakest.design_resistance[name] for name in approaches])
            with np.errstate(divide="ignore"):
                own |= {"design_pressure": load, "design_resistance": resistance, "utilisation": load / resistance}
        own["check_utilisation"] = used = np.zeros((len(self._time), len(self._labels["check"])))
        for check in self._verdicts[footing.name].checks:
            used[:, self._labels["check"].index(check.label)] = check.utilisation
        for name, values in own.items():
            dimensions = _VARIABLES[name][0]
            if name not in self._values:
                self._values[name] = self._empty(dimensions, np.asarray(values).dtype)
            with np.errstate(over="ignore"):
                np.moveaxis(self._values[name], dimensions.index("footing"), 0)[place] = values

    def _empty(self, dimensions: Sequence[str], kind: np.dtype[Any]) -> NDArray[Any]:
        is_large = "time" in dimensions and self._sizes["time"] * self._sizes["footing"] > _IN_FULL
        return np.zeros(
            [self._sizes[name] for name in dimensions], np.float32 if is_large and kind.kind == "f" else kind
        )

    @property
    def dataset(self) -> xr.Dataset:
        """Once every footing has been added."""
        values = self._values | {name: self._values[same] for name, same in _THE_SAME.items()}
        values["loaded"] = self._footings[0].weakest.record.counted.astype(np.int8)
        if len(self._footings) > 1:
            apart = (each for state in at_one_time(self._footings) for each in differences(state))
            values["differential_settlement"] = 1000 * reduce(np.maximum, apart)
        labels = {
            name: (name, words, {"long_name": name.replace("_", " ")}) for name, words in self._labels.items() if words
        }
        return xr.Dataset(
            {
                name: (dimensions, values[name], {"units": units, "long_name": meaning})
                for name, (dimensions, units, meaning) in _VARIABLES.items()
                if name in values
            },
            coords={"time": self._time} | labels,
        )


def _capacities(footing: Placed, result: capacity.Assessment, methods: Sequence[str]) -> dict[str, Any]:
    missing = np.full(len(result.suction), np.nan)
    capacities = np.column_stack([result.capacity.get(name, missing) for name in methods])
    return {
        "average_suction": result.suction,
        "bearing_capacity": capacities,
        "factor_of_safety": capacities / result.pressure,
        "saturated_capacity": [result.saturated_capacity.get(name, np.nan) for name in methods],
        "profile_capacity": result.profile_capacity,
        "governing_capacity": result.governing_capacity,
        "governing_factor_of_safety": result.governing_capacity / result.pressure,
        "governing_layer": result.governing_layer,
        "saturated_governing_capacity": footing.weakest.saturated.governing[0],
        "pressure": float(result.pressure),
        "average_unsafe": _unsafe(result),
    }


def _movements(footing: Placed, result: capacity.Assessment) -> dict[str, Any]:
    """In mm."""
    movement = footing.softest.movement
    metres: dict[str, Any] = {
        "settlement": result.settlement,
        "peak_settlement": np.maximum.accumulate(result.settlement),
        "saturated_settlement": result.saturated_settlement,
        "profile_settlement": result.deep_settlement,
        "consolidation_settlement": movement.consolidation,
        "collapse_settlement": movement.collapse,
        "total_settlement": result.total_settlement,
        "potential_heave": np.max([each.movement.potential_heave for each in footing.grounds.values()], axis=0),
    }
    if movement.shrink_swell is not None:
        metres["shrink_swell"] = movement.shrink_swell
    return {name: 1000 * values for name, values in metres.items()}


def _unsafe(result: capacity.Assessment) -> NDArray[np.int8]:
    rows = np.zeros(len(result.suction), np.int8)
    for flags in result.method_flags.values():
        rows |= flags.get("average_unsafe", False)
    return rows
