"""Weather files to a checked, gapless series.

    file → provider → Reading (as written) → Record (regular, NaN where missing) → Weather (checked and filled)

Amounts are in mm per row throughout.
"""

from pipeline._site.climate import Climate
from pipeline._weather.complete.prepare import prepare
from pipeline._weather.files import read_files, read_record
from pipeline._weather.levels.read import Levels, read_levels
from pipeline._weather.open_meteo import Place, read_open_meteo
from pipeline._weather.record import Record, Weather

__all__ = [
    "Levels",
    "Record",
    "Weather",
    "load_weather",
    "prepare",
    "read_files",
    "read_levels",
    "read_record",
]


def load_weather(
    climate: Climate, latitude: float | None = None, longitude: float | None = None, elevation: float | None = None
) -> Weather:
    """Read and prepare a site's weather. Degrees north and east, and m above the sea."""
    if climate.source:
        return prepare(read_open_meteo(climate, Place(latitude, longitude, elevation)), climate, latitude, elevation)
    return prepare(read_record(climate, latitude, longitude), climate, latitude, elevation)
