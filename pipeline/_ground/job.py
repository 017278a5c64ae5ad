"""`init --ground`: from a hole and a weather file to the text of a site."""

import re
from pathlib import Path

from pipeline._ground.log import Hole, Investigation
from pipeline._ground.site_file import draft, site_text
from pipeline._ground.suction import add_tested_suctions
from pipeline._messages.errors import InputError
from pipeline._model.ingest import with_groundwater
from pipeline._site.climate import Climate
from pipeline._site.document import parse
from pipeline._site.grounds import OWN
from pipeline._site.site import Site, grounds_of
from pipeline._weather import Weather, load_weather

_SETTLED_BY = re.compile(rf"`(?:climate|latitude|longitude|{'|'.join(Climate.model_fields.keys() - {'file'})})\b")


def try_weather(path: Path, latitude: float | None) -> Weather | InputError:
    """The weather; or its error, if a key of the site file would settle that. Any other error is raised."""
    try:
        return load_weather(Climate(file=path), latitude)
    except InputError as error:
        if _SETTLED_BY.search(error.cure):
            return error
        raise


def site_from_hole(
    found: Investigation, hole: Hole, name: str, own: Weather | InputError | None, example: Path, latitude: float | None
) -> str:
    """The site file's text, for weather in the file `name`. The `example` stands in if there is no `own` to run."""
    site = draft(found, hole)
    given = own is not None
    data = parse(site_text(site, name, given, latitude), Path("site.yaml")).data
    loaded = Site.model_validate(data)
    weather = own if isinstance(own, Weather) else load_weather(Climate(file=example))
    add_tested_suctions(site, loaded, with_groundwater(grounds_of(loaded)[OWN], weather), own_weather=weather is own)
    return site_text(site, name, given, latitude)
