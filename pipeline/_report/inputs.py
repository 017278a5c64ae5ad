"""The site file as tables, with every default that was applied, so that a report stands alone."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from capacity.internal import layer_name
from hydrology.internal import MODELS
from pipeline._messages.display import Display
from pipeline._messages.wording import number
from pipeline._site.grounds import NamedGround
from pipeline._site.load_cases import Load
from pipeline._site.site import Site, display
from pipeline._site.soil import Layer
from pipeline._site.values import unit_of

Table = tuple[str, list[str], list[list[str]]]

_ACROSS = 5  # layers or footings that fit side by side
_SETTINGS = (
    "latitude",
    "longitude",
    "elevation",
    "climate",
    "groundwater",
    "hydrology",
    "platform",
    "capacity",
    "design",
)
_SHOWN = {"dimensionless": "", "percent": "%", "kN/m^3": "kN/m³", "day": "days", "m^2": "m²", "kN*m": "kN·m"}


def site_tables(site: Site) -> list[Table]:
    """A caption, heads and rows for the soil, the footings and the settings."""
    show = display(site)
    footings = [(footing.name, _footing(footing, show)) for footing in site.footings]
    settings = [(key, text) for key, text in _keys(_with_plants(site), show) if key.split(".")[0] in _SETTINGS]
    half = (len(settings) + 1) // 2
    rows = [[*left, *right] for left, right in zip(settings[:half], [*settings[half:], ("", "")], strict=False)]
    return [
        *_soil_tables("Soil, from the top down", site.soil, show),
        *(table for name, ground in site.grounds.items() for table in _ground_tables(name, ground, show)),
        *_footing_tables(footings),
        *_load_tables(site, show),
        *_tree_tables(site, show),
        ("Settings", ["Key", "Value", "Key", "Value"], rows),
    ]


def _footing_tables(footings: list[tuple[str, dict[str, str]]]) -> Iterator[Table]:
    """Side by side if they are few, and else a row each."""
    if len(footings) <= _ACROSS:
        yield from _side_by_side("Footings", footings)
        return
    keys = list(dict.fromkeys(key for _, own in footings for key in own))
    for first in range(0, len(keys), 2 * _ACROSS):
        some = keys[first : first + 2 * _ACROSS]
        yield "Footings", ["Footing", *some], [[name, *(own.get(key, "–") for key in some)] for name, own in footings]


def _tree_tables(site: Site, show: Display) -> Iterator[Table]:
    heads = ["Tree", "Water demand", *(show.head(words, "m") for words in ("Mature height", "x", "y"))]
    rows = [
        [
            tree.label,
            f"{tree.kind.demand}, conifer" if tree.kind.conifer else tree.kind.demand,
            *(show.figure(length, "m", 1) for length in (tree.kind.height, tree.x, tree.y)),
        ]
        for tree in site.trees
    ]
    if rows:
        yield "Trees", heads, rows


def _load_tables(site: Site, show: Display) -> Iterator[Table]:
    """The load cases, and what each puts on each footing as it was read."""
    cases = [case.build(name) for name, case in site.load_cases.items()]
    if cases:
        rows = [[c.name, c.kind, number(c.psi0), number(c.psi2), "yes" if c.reverses else "no"] for c in cases]
        yield "Load cases", ["Case", "Kind", "ψ0", "ψ2", "Reverses"], rows
    loads = [(footing, case, vars(load)) for footing in site.footings for case, load in footing.loads.items()]
    keys = [key for key in Load.model_fields if any(forces[key] for _, _, forces in loads)]
    rows = []
    for footing, case, forces in loads:
        per = "/m" if footing.shape == "strip" else ""
        units = {key: f"kN·m{per}" if key.startswith("moment") else f"kN{per}" for key in keys}
        rows.append([footing.name, case, *(show.quantity(forces[key], units[key], 1) for key in keys)])
    if rows:
        yield "Loads on top of the footings, downward positive", ["Footing", "Case", *keys], rows


def _soil_tables(caption: str, soil: Sequence[Layer], show: Display) -> Iterator[Table]:
    return _side_by_side(caption, [(layer_name(soil, index), _layer(layer, show)) for index, layer in enumerate(soil)])


def _ground_tables(name: str, ground: NamedGround, show: Display) -> Iterator[Table]:
    """What a named ground has in place of the site's own."""
    yield from _soil_tables(f"Soil of {name}, from the top down", ground.soil or (), show)
    if rows := [[key, text] for key, text in _keys(ground.model_copy(update={"soil": None}), show)]:
        yield f"Settings of {name}", ["Key", "Value"], rows


def _with_plants(site: Site) -> Site:
    """With what a cover stands for spelled out."""
    surface = site.hydrology.surface
    if surface.vegetation:
        surface = surface.model_copy(update=vars(surface.vegetation))
    return site.model_copy(update={"hydrology": site.hydrology.model_copy(update={"surface": surface})})


def _layer(layer: Layer, show: Display) -> dict[str, str]:
    """With what a texture stands for spelled out."""
    keys = {"bottom": ""} | {key: text for key, text in _keys(layer, show) if key != "name"}
    if layer.retention is None:
        curve = vars(layer.curve)
        keys["retention.model"] = next(name for name, model in MODELS.items() if isinstance(layer.curve, model))
        units = {"alpha": " 1/m", "air_entry_head": " m"}
        keys |= {f"retention.{name}": number(value) + units.get(name, "") for name, value in curve.items()}
    if layer.saturated_conductivity is not None:
        keys["conductivity"] = show.quantity(layer.saturated_conductivity, "m/day")
    return keys


def _footing(footing: Any, show: Display) -> dict[str, str]:
    """Without the loads that it does not carry. A strip's are for a unit of its length."""
    keys = {
        k: text
        for k, text in _keys(footing.model_copy(update={"loads": {}}), show)
        if k != "name" and (k in ("depth", "x", "y") or getattr(footing, k))
    }
    if footing.shape == "strip":
        for key in (key for key in keys if key.endswith(("load", "moment"))):
            keys[key] = show.quantity(getattr(footing, key), "kN/m" if key.endswith("load") else "kN·m/m")
    return keys


def _side_by_side(caption: str, items: list[tuple[str, dict[str, str]]]) -> Iterator[Table]:
    for first in range(0, len(items), _ACROSS):
        names, columns = zip(*items[first : first + _ACROSS], strict=True)
        keys = dict.fromkeys(key for column in columns for key in column)
        yield caption, ["Key", *names], [[key, *(column.get(key, "–") for column in columns)] for key in keys]


def _keys(section: BaseModel, show: Display, prefix: str = "") -> Iterator[tuple[str, str]]:
    for name, field in type(section).model_fields.items():
        value, key = getattr(section, name), prefix + (field.alias or name)
        if isinstance(value, BaseModel):
            yield from _keys(value, show, f"{key}.")
        elif isinstance(value, list | tuple) and any(isinstance(item, BaseModel) for item in value):
            for index, item in enumerate(value):
                within = f"{key}.{index}"
                yield from _keys(item, show, f"{within}.") if isinstance(item, BaseModel) else [(within, str(item))]
        elif value not in (None, (), [], {}):
            unit = unit_of(field)
            yield key, _text(value, unit.unit if unit else "", unit.example if unit else "", key, show)


def _text(value: Any, unit: str, example: str, key: str, show: Display) -> str:
    if isinstance(value, list | tuple):
        return ", ".join(_text(item, unit, example, key, show) for item in value)
    if isinstance(value, dict):
        return ", ".join(f"{name}: {item}" for name, item in value.items())
    if isinstance(value, bool):
        return str(value).lower()
    if not isinstance(value, float):
        return value.name if isinstance(value, Path) else str(value)
    if key.endswith(("allowable_tilt", "allowable_distortion")):
        return f"1/{1 / value:.0f}"
    if unit == "m" and ("allowable" in key or 0 < value < 0.05):
        value, unit = 1000 * value, "mm"
    elif unit == "1/kPa" and "MN" in example:
        value, unit = 1000 * value, "m²/MN"
    unit = _SHOWN.get(unit, unit)
    return f"{value:.6g}°" if unit == "degree" else f"{show.value(value, unit):.6g} {show.unit(unit)}".rstrip()
