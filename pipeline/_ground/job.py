"""`init --ground`: from holes and a weather file to the text of a site."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from pipeline._ground.draft import draft, is_usable
from pipeline._ground.log import Hole, Investigation
from pipeline._ground.site_file import Setting, site_text
from pipeline._ground.suction import add_tested_suctions
from pipeline._messages.errors import InputError
from pipeline._model.ingest import with_groundwater
from pipeline._site.climate import Climate
from pipeline._site.document import parse
from pipeline._site.grounds import OWN
from pipeline._site.site import Site, grounds_of
from pipeline._weather import Weather, load_weather

_FEW_HOLES, _MOST_HOLES = 10, 250
_DECADE = pd.Timedelta(days=3653)
_SETTLED_BY = re.compile(rf"`(?:climate|latitude|longitude|{'|'.join(Climate.model_fields.keys() - {'file'})})\b")


def try_weather(path: Path, latitude: float | None) -> Weather | InputError:
    """The weather; or its error, if a key of the site file would settle that. Any other error is raised."""
    try:
        return load_weather(Climate(file=path), latitude)
    except InputError as error:
        if _SETTLED_BY.search(error.cure):
            return error
        raise


def example_weather(path: Path) -> Weather:
    return load_weather(Climate(file=path))


def chosen_holes(found: Investigation, names: Sequence[str]) -> list[Hole]:
    """Those that are named, or every usable one for `all`, or else the only one."""
    if not found.means_all(names):
        holes = [found.choose(name) for name in names] or [found.choose(None)]
        return list({hole.id: hole for hole in holes}.values())
    holes = [hole for hole in found.holes.values() if is_usable(hole)]
    if not holes:
        problem = "no hole has strata or cone readings near the surface"
        raise InputError(found.file, None, problem, "Ask for the file that has the borehole logs")
    if len(holes) > _MOST_HOLES:
        problem = f"there are {len(holes)} holes, and one site takes {_MOST_HOLES}"
        raise InputError(found.file, None, problem, "Name those near the building, with --hole for each")
    return holes


def site_from_holes(
    found: Investigation, holes: Sequence[Hole], setting: Setting, weather: Weather, *, is_own: bool, named: bool
) -> str:
    """The site file's text. The samples' suctions are found on `weather`, which may stand in for the user's own."""
    drafts = [draft(found, hole) for hole in holes]
    if len(holes) > _FEW_HOLES:  # only a median is wanted of each
        weather = replace(weather, table=weather.table.iloc[-round(_DECADE / weather.step) :])
    for each in drafts:
        site = Site.model_validate(parse(site_text([each], setting), Path("site.yaml")).data)
        add_tested_suctions(each, site, with_groundwater(grounds_of(site)[OWN], weather), own_weather=is_own)
    return site_text(drafts, setting, named=named)
