"""Holes as the text of a site file that runs, with a comment on where each value is from."""

import json
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pipeline._ground.draft import Draft
from pipeline._ground.estimate.band import FOUNDED, THIN
from pipeline._ground.estimate.layers import NATURAL
from pipeline._ground.log import Hole, plain
from pipeline._site.grounds import OWN

_WINTER = 1.0  # m, by which water may stand higher than it was seen
_WIDTH = 1.5  # m, of the footing that stands in for the user's
_DRAWN = 3.0  # widths below its base, within which a layer's values are drawn at random
_COMMENTS = 34  # the column at which they start
_ORIGINS = {**dict.fromkeys((*NATURAL, "topsoil"), "natural"), "made ground": "fill"}


class Setting(NamedTuple):
    """The name of the investigation's file, that of the weather's beside the site, and whether that is the user's."""

    source: str
    weather: str
    own_weather: bool = True
    latitude: float | None = None


def own_ground(drafts: Sequence[Draft]) -> Draft:
    """The one for footings that have no place: the softest of those that reach natural ground."""
    return min(drafts, key=lambda each: (each.natural_depth is None, each.stiffness))


def site_text(drafts: Sequence[Draft], setting: Setting, *, named: bool = False) -> str:
    """The site file. If the grounds are `named`, each is written under `grounds`, with its place."""
    own = own_ground(drafts)
    depth, title = own.natural_depth or FOUNDED, own.hole.id[:80]
    name = f"{f'{len(drafts)} holes' if drafts[1:] else title} of {plain(setting.source)[:80]}"
    place = "# latitude: 52.1" if setting.latitude is None else f"latitude: {setting.latitude:g}"
    whose = "" if setting.own_weather else "THE EXAMPLE'S: De Bilt, by KNMI. Put in your own"
    where = f", {_standing(own, drafts)}" if named else ""
    loads = "permanent_load: 200, variable_load: 50"
    lines = [
        "# yaml-language-server: $schema=site.schema.json",
        "#",
        "# Cautious estimates: check each against the log. A bare number is in m, kPa, kN/m3 or degrees.",
        "# Reports flag the keys in a layer's `guessed`. When you measure one, enter it and take it off that list.",
        "",
        "name: " + _quoted(name if setting.own_weather else f"{name} (on the example's weather)"),
        _line(place, "needed if evaporation is to come from temperatures"),
        "climate:",
        _line(f"  file: {_quoted(setting.weather)}", whose),
        "",
        *(
            [f"# The site's own ground is the softest hole's, {title}. It serves footings with no place."]
            if named
            else []
        ),
        *_ground(own),
        "hydrology:",
        _line("  surface: grass", "or bare, trees, sealed"),
        _line("  wetting_ratio: 2", "the estimated curves are drying ones, and wetting soil holds less suction"),
        "",
        _line("footings:", "A STAND-IN: put in your own" + _founding(own)),
        f"  - {{name: F1, shape: square, width: {_WIDTH:g}, depth: {depth:g}, {loads}{where}}}",
        "design: {factor_of_safety: 3, allowable_settlement: 25 mm}",
        "",
        _line("uncertainty:", "each rule's scatter. `underfoot envelope` says which one matters most"),
        "  samples: 100",
        _line("  method_error: 0.3", "the capacity's own, against load tests"),
        "  parameters:",
        *_spreads(own, depth),
        *(_grounds(drafts, own) if named else ()),
    ]
    return "\n".join(lines) + "\n"


def _standing(own: Draft, drafts: Sequence[Draft]) -> str:
    """The stand-in's keys that put it on a hole: its place, unless it has none or shares it."""
    is_shared = any(
        each is not own and (own.hole.distance(each.hole) or 0.0) < 0.01 and each.hole.place for each in drafts
    )
    return _place(own.hole) if _place(own.hole) and not is_shared else f"ground: {_quoted(_name(own.hole))}"


def _founding(ground: Draft) -> str:
    if ground.natural_depth is None:
        return ". The hole does not reach natural ground"
    return ". It is taken down to natural ground" if ground.natural_depth > FOUNDED else ""


def _name(hole: Hole) -> str:
    return f"hole {OWN}" if hole.id == OWN else hole.id[:100]


def _place(hole: Hole) -> str:
    return "x: {:.10g}, y: {:.10g}".format(*hole.place) if hole.place and max(map(abs, hole.place)) < 1e8 else ""


def _grounds(drafts: Sequence[Draft], own: Draft) -> Iterator[str]:
    yield ""
    yield _line("grounds:", "a footing with `x` and `y` takes the nearest, or else name one as its `ground`")
    for ground in drafts:
        hole = ground.hole
        keys = _place(hole).split(", ") if _place(hole) else []
        if hole.surface is not None and -500 <= hole.surface <= 9000:
            keys.append(f"level: {hole.surface:g}")
        if ground is own:
            yield _line(f"  {_quoted(_name(hole))}: {{{', '.join(keys)}}}", "its soil and water are the site's own")
        else:
            yield f"  {_quoted(_name(hole))}:"
            yield from (f"    {line}" for line in (*keys, *_ground(ground)))


def _ground(ground: Draft) -> Iterator[str]:
    depth = ground.hole.depth
    goes_on = depth > ground.layers[-1].band.bottom + 0.01
    yield _line("soil:", f"the hole goes on to {depth:g} m" if goes_on else "from the top down")
    for index in range(len(ground.layers)):
        yield from _layer(ground, index)
    yield _line(f"groundwater: {{depth: {ground.water.number:g}}}", ground.water.source)


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _line(text: str, comment: str) -> str:
    return f"{text:<{_COMMENTS - 1}} # {plain(comment)}" if comment else text


def _figures(number: float, rounding: int) -> str:
    """To two figures, or to a whole number past 100, rounded down (-1) or up (1)."""
    step = min(10.0 ** (math.floor(math.log10(number)) - 1), 1.0)
    return f"{rounding * math.ceil(rounding * number / step - 1e-9) * step:.6g}"


def _written(key: str, number: float) -> str:
    if key == "modulus":
        return f"{_figures(max(number, 200) / 1000, -1)} MPa"
    if key == "compressibility":
        return f"{_figures(number, 1)} m2/MN"
    if key in ("collapse_potential", "passing_425"):
        return f"{_figures(number, 1) if number else 0} %"
    if key == "d60":
        return f"{_figures(number, 1)} mm"
    if key in ("undrained_strength", "tested_suction"):
        return _figures(number, -1 if key == "undrained_strength" else 1)
    return f"{math.floor(10 * number + 1e-6) / 10:g}"


def _layer(site: Draft, index: int) -> Iterator[str]:
    layer, water, names = site.layers[index], site.water, [each.band.name for each in site.layers]
    band, name = layer.band, names[index]
    if names.count(name) > 1:
        name += f" {names[: index + 1].count(name)}"
    source = band.source if len(band.source) <= 84 else band.source[:80].rpartition(" ")[0] + " ..."
    yield _line(f"  - name: {_quoted(name)}", f"log: {source}" if source else "")
    yield f"    bottom: {band.bottom:g}"
    if origin := _ORIGINS.get(band.nature.origin):
        is_mixed = any(each.nature.origin == "made ground" and each.thickness >= THIN for each in band.others)
        doubt = "a cone cannot tell fill: check this" if band.source.startswith("by the cone") else ""
        yield _line(f"    origin: {'fill' if is_mixed else origin}", doubt)
    for key, value in layer.values.items():
        yield _line(f"    {key}: {_written(key, value.number)}", value.source)
    guessed = [key for key, value in layer.values.items() if value.guessed]
    if water.guessed and band.top <= water.number and (water.number < band.bottom or layer is site.layers[-1]):
        guessed.append("groundwater")
    if guessed:
        yield f"    guessed: [{', '.join(guessed)}]"


def _spreads(site: Draft, depth: float) -> Iterator[str]:
    if 0.1 <= (water := site.water.number) < depth + _DRAWN * _WIDTH + _WINTER:
        yield f"    groundwater.depth: {{distribution: uniform, min: {max(water - _WINTER, 0):.4g}, max: {water:g}}}"
    for index, layer in enumerate(site.layers):
        if layer.band.bottom <= depth or layer.band.top >= depth + _DRAWN * _WIDTH:
            continue
        scatters = {key: value.scatter for key, value in layer.values.items() if value.scatter}
        if layer.band.top <= depth < site.water.number - 0.5:
            scatters["conductivity"] = 1.5
        for key, scatter in scatters.items():
            yield f"    soil.{index}.{key}: {{distribution: lognormal, cov: {scatter:g}}}"
