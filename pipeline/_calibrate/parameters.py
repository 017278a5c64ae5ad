"""What is fitted, and what is believed of each value before the sensors are read.

The fit moves each parameter in units of its prior's standard deviation, from zero at the site's own value.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any, NamedTuple

import hydrology
from capacity.internal import layer_name
from hydrology.internal import Array
from pipeline._sensors.instruments import Instrument
from pipeline._site.grounds import Ground
from pipeline._site.site import Site, grounds_of
from pipeline._site.soil import Layer
from pipeline._site.uncertainty import Spread, key_parts, spelled_out, spreads

REACH = 4.0  # prior standard deviations, past which no value is tried
_TEXTURE_ENTRY = 0.02  # m; without it a curve's conductivity collapses at saturation as n nears 1

# For each key: the prior's standard deviation, the origin of its logarithm (None if it has none), and its range.
_Prior = tuple[float, float | None, float, float]
_CURVE: dict[str, _Prior] = {
    "alpha": (1.2, 0.0, 1e-3, 100.0),
    "a": (1.2, 0.0, 0.1, 1e4),
    "n": (0.6, 1.0, 1.05, 10.0),
    "m": (0.5, 0.0, 0.1, 10.0),
    "pore_size_index": (0.6, 0.0, 0.05, 5.0),
    "connectivity": (1.5, None, -1.9, 8.0),
}
_FREDLUND_N: _Prior = (0.5, 0.0, 0.3, 10.0)
_CONDUCTIVITY: _Prior = (2.0, 0.0, 1e-6, 100.0)
_CRACK_DEPTH: _Prior = (0.5, 0.0, 0.3, 6.0)


@dataclass(frozen=True)
class Parameter:
    """A dotted `key` with a normal prior about `start`: on the logarithm of its excess over `origin`, if it has one."""

    key: str
    start: float
    deviation: float
    origin: float | None
    low: float
    high: float

    def value(self, shift: float) -> float:
        """The value at this many standard deviations from the start."""
        step = self.deviation * shift
        value = self.start + step if self.origin is None else self.origin + (self.start - self.origin) * math.exp(step)
        return min(max(value, self.low), self.high)

    def shift(self, value: float) -> float:
        """The inverse of `value`."""
        if self.origin is None:
            return (value - self.start) / self.deviation
        return math.log((value - self.origin) / (self.start - self.origin)) / self.deviation

    @property
    def bounds(self) -> tuple[float, float]:
        """The least and the greatest shift."""
        return max(self.shift(self.low), -REACH), min(self.shift(self.high), REACH)


def _sensed(site: Site, instruments: Sequence[Instrument]) -> dict[str, tuple[Sequence[Layer], list[Instrument]]]:
    """By its key, each list of layers that has sensors, as far down as they feel, and those sensors.

    Grounds that take the site's own soil share it. The sensors' depths are from the top of that list.
    """
    grounds, by_key = grounds_of(site), dict[str, list[Instrument]]()
    for each in instruments:
        ground = grounds[each.ground]
        by_key.setdefault(ground.key("soil"), []).append(replace(each, depth=max(each.depth - ground.raised_by, 0)))
    found: dict[str, tuple[Sequence[Layer], list[Instrument]]] = {}
    for key, own in by_key.items():
        soil, reach = value_at(site, key), 2 * max(each.depth for each in own) + 1  # m; soil below hardly moves them
        found[key] = soil[: 1 + sum(layer.bottom < reach for layer in soil)], own
    return found


def spelled_site(site: Site, instruments: Sequence[Instrument], *, cracked: bool = True) -> Site:
    """The site with each layer's curve, conductivity and cracks as keys that can be fitted, as far down as is felt.

    A clay that does not say how deep its cracks are has the usual ones if `cracked`, and otherwise none.
    """
    layers = {
        f"{key}.{index}": _spelled(layer, cracked)
        for key, (felt, _) in _sensed(site, instruments).items()
        for index, layer in enumerate(felt)
    }
    return with_values(site, layers)


def _spelled(layer: Layer, cracked: bool) -> Layer:
    own = spelled_out(layer)
    if layer.retention is None and isinstance(curve := own.curve, hydrology.VanGenuchten):
        own = _with(own, ["retention", "air_entry_head"], max(curve.air_entry_head, _TEXTURE_ENTRY))
    return own.model_copy(update={"crack_depth": layer.cracked_to if cracked else layer.crack_depth or 0.0})


def value_at(site: Site, key: str) -> Any:
    """What the site has at a dotted key."""
    return reduce(_part, key_parts(site, key), site)


def with_values(site: Site, values: Mapping[str, Any]) -> Site:
    """A `spelled_site` with these values of its dotted keys."""
    for key, value in values.items():
        site = _with(site, key_parts(site, key), value)
    return site


def _part(section: Any, name: str) -> Any:
    if isinstance(section, tuple):
        return section[int(name)]
    return section[name] if isinstance(section, dict) else getattr(section, name)


def _with(section: Any, path: list[str], value: Any) -> Any:
    if not path:
        return value
    name, changed = path[0], _with(_part(section, path[0]), path[1:], value)
    if isinstance(section, tuple):
        return (*section[: int(name)], changed, *section[int(name) + 1 :])
    return section | {name: changed} if isinstance(section, dict) else section.model_copy(update={name: changed})


def values_at(parameters: Sequence[Parameter], shifts: Array) -> dict[str, float]:
    """Each key's value."""
    return {each.key: each.value(shift) for each, shift in zip(parameters, shifts.tolist(), strict=True)}


def rounded_values(parameters: Sequence[Parameter], shifts: Array) -> dict[str, float]:
    """Each key's value as it is written, to five figures."""
    values = values_at(parameters, shifts)
    return {each.key: min(max(float(f"{values[each.key]:.5g}"), each.low), each.high) for each in parameters}


def parameters(site: Site, instruments: Sequence[Instrument]) -> list[Parameter]:
    """What the sensors could tell of a `spelled_site`. A spread under `uncertainty.parameters` is that key's prior."""
    found = [each for key, sensed in _sensed(site, instruments).items() for each in _soil(key, *sensed)]
    grounds = grounds_of(site)
    covers = {grounds[each.ground].key("hydrology.surface"): grounds[each.ground] for each in instruments}
    found += [each for key, ground in covers.items() for each in _cover(key, ground)]
    stated = spreads(site)
    found = [_as_stated(each, stated[each.key]) if each.key in stated else each for each in found]
    return [each for each in found if each.deviation > 0 and each.low < each.high]


def _parameter(key: str, start: float, prior: _Prior) -> Parameter:
    deviation, origin, low, high = prior
    return Parameter(key, start, deviation, origin, min(low, start), max(high, start))


def _soil(key: str, felt: Sequence[Layer], instruments: Sequence[Instrument]) -> Iterator[Parameter]:
    probes = [each.depth for each in instruments if each.measures == "water_content"]
    top = 0.0
    for index, layer in enumerate(felt):
        curve, priors = layer.curve, dict(_CURVE)
        if isinstance(curve, hydrology.FredlundXing):
            priors["n"] = _FREDLUND_N
        # Suction tells only the difference of the two water contents, so θr is fitted only beside a probe.
        driest = curve.theta_r
        if any(top <= depth <= layer.bottom for depth in probes):
            driest = max(0.6 * curve.theta_s, driest)
            priors["theta_r"] = (0.05, None, 0.0, driest)
        priors["theta_s"] = (0.25, 0.0, driest + 0.03, max(0.65, min(curve.theta_s + 0.1, 0.95)))
        for name, start in vars(curve).items():
            if name in priors:
                yield _parameter(f"{key}.{index}.retention.{name}", start, priors[name])
        if layer.conductivity is not None:
            yield _parameter(f"{key}.{index}.conductivity", layer.conductivity, _CONDUCTIVITY)
        if layer.cracked_to > top:
            yield _parameter(f"{key}.{index}.crack_depth", layer.cracked_to, _CRACK_DEPTH)
        top = layer.bottom


def _cover(key: str, ground: Ground) -> Iterator[Parameter]:
    if (plants := ground.hydrology.surface.vegetation) is None:
        return
    between = math.sqrt(max(plants.stress_suction, 1e-3) * plants.wilting_suction)
    priors: dict[str, _Prior] = {
        "root_depth": (0.6, 0.0, 0.05, ground.soil[-1].bottom),
        "crop_factor": (0.25, 0.0, 0.2, 2.0),
        "stress_suction": (1.0, 0.0, max(plants.aerated_suction, 0.1), 0.95 * between),
        "wilting_suction": (0.7, 0.0, 1.05 * between, 1e4),
    }
    if plants.winter_leaf_area is not None and plants.winter_leaf_area != plants.leaf_area:
        for name in ("leaf_out", "leaf_fall"):
            day = getattr(plants, name)
            priors[name] = (15.0, None, max(day - 45, 0.0), min(day + 45, 366.0))
    for name, prior in priors.items():
        if (start := getattr(plants, name)) > 0:
            yield _parameter(f"{key}.{name}", start, prior)


def _as_stated(parameter: Parameter, spread: Spread) -> Parameter:
    std = (spread.high - spread.low) / math.sqrt(12) if spread.std is None else spread.std
    low, high = max(parameter.low, spread.low), min(parameter.high, spread.high)
    start = min(max(parameter.start, low), high)
    if parameter.origin is not None:
        std = math.sqrt(math.log1p((std / (start - parameter.origin)) ** 2))
    return replace(parameter, start=start, deviation=std, low=low, high=high)


# The fitted keys as a reader knows them.


class Name(NamedTuple):
    """The layer or the plants that a key belongs to, what it is, and its unit."""

    owner: str
    words: str
    unit: str


_KEYS = {
    "theta_r": ("residual water content", ""),
    "theta_s": ("saturated water content", ""),
    "alpha": ("retention curve's α", "1/m"),
    "a": ("retention curve's a", "kPa"),
    "n": ("retention curve's n", ""),
    "m": ("retention curve's m", ""),
    "pore_size_index": ("pore-size index", ""),
    "connectivity": ("pore connectivity", ""),
    "conductivity": ("saturated conductivity", "m/day"),
    "crack_depth": ("depth of cracks", "m"),
    "root_depth": ("root depth", "m"),
    "crop_factor": ("crop factor", ""),
    "stress_suction": ("suction at which uptake falls", "kPa"),
    "wilting_suction": ("wilting suction", "kPa"),
    "leaf_out": ("first leaves, in days from midwinter", ""),
    "leaf_fall": ("leaf fall, in days from midwinter", ""),
}


def name_of(site: Site, key: str) -> Name:
    """For a dotted key that the calibration fits."""
    path, holder, where = key_parts(site, key), site, ""
    if path[0] == "grounds":
        path, holder, where = path[2:], _part(site.grounds, path[1]), f" of {path[1]}"
    owner = layer_name(holder.soil, int(path[1])) if path[0] == "soil" else "the plants"
    return Name(owner + where, *_KEYS[path[-1]])
