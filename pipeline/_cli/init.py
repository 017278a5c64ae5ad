"""`underfoot init`."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Annotated

import typer

from pipeline._messages.errors import InputError
from pipeline._system.files import make_folder, together

_PACKAGE = Path(__file__).parents[1]
# A wheel carries its own copy of what a checkout has at its top level.
_EXAMPLE = _PACKAGE / "_example" if (_PACKAGE / "_example").is_dir() else _PACKAGE.parent
_WEATHER = _EXAMPLE / "data" / "de-bilt.csv"
_WETTING = "  wetting_ratio: 2                # the curve is a drying one, and wetting soil holds less suction\n"


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to write them in.")],
    ground: Annotated[
        Path | None, typer.Option(metavar="FILE", help="AGS, GEF, BRO-XML or a table of strata, to make the soil from.")
    ] = None,
    hole: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Which of its holes. Repeat it for several, or give `all`.")
    ] = None,
    weather: Annotated[Path | None, typer.Option(metavar="FILE", help="Your weather, which is copied in.")] = None,
    latitude: Annotated[
        float | None, typer.Option(min=-90, max=90, help="Degrees north, for weather that has no evaporation.")
    ] = None,
) -> None:
    """Write a commented site file and its weather, ready to run: an example, or yours from boreholes."""
    from pipeline._ground.formats import read_ground
    from pipeline._messages.console import say
    from pipeline._messages.wording import listed

    if hole and ground is None:
        raise InputError("--hole", None, "there is no file to find it in", "Add --ground FILE")
    found = None if ground is None else read_ground(ground)

    from pipeline._ground.job import chosen_holes, example_weather, site_from_holes, try_weather
    from pipeline._ground.site_file import Setting
    from pipeline._site.schema import schema_text
    from pipeline._tables.text import read_bytes

    holes = chosen_holes(found, hole or ()) if found else []
    own = None if weather is None else try_weather(weather, latitude)
    name = "weather.csv" if weather is None else _weather_name(weather)
    if found:
        setting = Setting(found.file.name, name, weather is not None, latitude)
        used = example_weather(_WEATHER) if own is None or isinstance(own, InputError) else own
        named = len(holes) > 1 or found.means_all(hole or ())
        site = site_from_holes(found, holes, setting, used, is_own=used is own, named=named)
    else:
        site = _example(name, weather is not None, latitude)
    files = {
        "site.yaml": site.encode(),
        name: read_bytes(weather or _WEATHER),
        "site.schema.json": schema_text().encode(),
    }
    _write(folder, files)

    path, whose = folder / "site.yaml", "yours" if weather else "KNMI's, from De Bilt"
    if found:
        source = f"{len(holes)} holes" if holes[1:] else holes[0].id
        say(f"Wrote {path} from {source}. Its weather is {whose}, and its footing is a stand-in for yours.")
        for note in found.notes(*holes):
            say(f"  - {note}")
        if found.means_all(hole or ()) and (unused := found.holes.keys() - {each.id for each in holes}):
            say(f"  - These holes describe no shallow ground, and are left out: {listed(sorted(unused))}.")
        if holes[1:] and (unplaced := [each.id for each in holes if each.place is None]):
            say(f"  - These holes have no place, so a footing must name one as its `ground`: {listed(unplaced)}.")
    else:
        say(f"Wrote an example site in {folder}. Its soil is illustrative; its weather is {whose}.")
    if isinstance(own, InputError):
        say(f"Before it can run, the weather needs a line in the site file. {own}")
    say(f"Next:\n  {_command()} run {_typed(path)} --out {_typed(folder / 'results')}")


def _command() -> str:
    """What starts Underfoot at this prompt, since pip's scripts are often not on the path."""
    if shutil.which("underfoot"):
        return "underfoot"
    on_the_path = shutil.which("python")
    is_ours = on_the_path is not None and Path(on_the_path) == Path(sys.executable)
    return f"{'python' if is_ours else _typed(Path(sys.executable))} -m pipeline"


def _typed(path: Path) -> str:
    """As it would be typed at this system's prompt. Windows' has no single quotes."""
    return subprocess.list2cmdline([path]) if os.name == "nt" else shlex.quote(str(path))


def _weather_name(weather: Path) -> str:
    """Its own name, which may tell its provider, but for what a path in a site file cannot hold."""
    name = re.sub(r"[^\w. ()+,-]", "_", weather.name)
    return f"weather-{name}" if name.lower() in ("site.yaml", "site.schema.json") else name


def _example(weather: str, is_own: bool, latitude: float | None) -> str:
    site = (_EXAMPLE / "configs" / "example.yaml").read_text(encoding="utf-8").replace("../docs/", "")
    if "wetting_ratio" not in site:
        site = site.replace("\nhydrology:\n", f"\nhydrology:\n{_WETTING}")
    if is_own or latitude is not None:
        place = "# latitude: 52.1" if latitude is None else f"latitude: {latitude:g}"
        site = re.sub("(?m)^latitude:.*", place, site)
    if is_own:
        site = re.sub(r"(?m)^climate:.*\n(?: .*\n)*", f'climate:\n  file: "{weather}"\n', site)
        site = site.replace("forty years of Dutch weather", "your weather")
    return site.replace("../data/de-bilt.csv", weather)


def _write(folder: Path, files: dict[str, bytes]) -> None:
    """All of the files or none, and never over another."""
    new = {}
    for name, content in files.items():
        path = folder / name
        if not (path.exists() or path.is_symlink()):
            new[name] = content
        elif not (path.is_file() and path.read_bytes() == content):
            raise InputError(path, None, "this already exists, and would be lost", "Name a new folder")
    make_folder(folder)
    with together(folder, *new) as scratches:
        for scratch, content in zip(scratches, new.values(), strict=True):
            scratch.write_bytes(content)
