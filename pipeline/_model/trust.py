"""Whether a flow's suction can be trusted, by its weather and by the site's own sensors.

These doubts bar only a pass that the conventional check would not give.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import xarray as xr

from capacity.internal import WATER, Profile, Quantity, Reason, Weight, Words
from pipeline._messages.errors import InputError
from pipeline._sensors.instruments import Instrument, read_sensors
from pipeline._site.grounds import Ground
from pipeline._site.site import Site

TEN_YEARS = 3650  # days
_SHED = 0.1  # of the rain
_DAYS = 7  # so that a spike or a refilled tensiometer does not count
_SLACK = 2.0  # kPa


def suction_doubts(ground: Ground, flow: xr.Dataset, step: float) -> Iterator[Reason]:
    """For a ground's `flow`, in rows of `step` days."""
    options, surface = ground.hydrology, ground.hydrology.surface
    if options.mode == "hydrostatic" or options.flux is not None:
        problem = f"Its pass rests on suction, and this {options.mode} profile takes no notice of the rain."
        cure = "Use `mode: transient`, with ten years of weather or more."
        yield Reason("suction_without_weather", problem, weight=Weight.ON_SUCTION, cure=cure)
    elif flow.sizes["time"] * step < TEN_YEARS:
        problem = "Its pass rests on suction, and under ten years of weather may miss the wet ones."
        yield Reason("suction_on_short_record", problem, weight=Weight.ON_SUCTION, cure="Give ten years or more.")
    if options.mode != "transient" or surface.cover == "sealed" or "ponding" in surface.model_fields_set:
        return
    if flow["runoff"].values.sum() > _SHED * flow["precipitation"].values.sum():
        problem = "Its pass rests on suction, and the ground stays dry only because over a tenth of the rain runs off."
        cure = "Give `hydrology.surface.ponding`: the depth of water that would stand, or 0 if it all drains away."
        yield Reason("suction_by_runoff", problem, weight=Weight.ON_SUCTION, cure=cure)


def sensor_doubts(
    site: Site, profiles: Mapping[str, Profile], instruments: Sequence[Instrument] | None = None
) -> list[Reason]:
    """Those on the `profiles` of some or all of the grounds. The `instruments` are read, unless they are given."""
    if not site.sensors:
        return []
    try:
        instruments = read_sensors(site) if instruments is None else instruments
    except InputError as error:
        return [Reason("sensors_unread", f"The sensors could not be set beside the model. {error}")]
    return [
        replace(doubt, ground=ground if site.grounds else None)
        for ground, profile in profiles.items()
        for doubt in _wetter_than_modelled([each for each in instruments if each.ground == ground], profile)
    ]


def _wetter_than_modelled(instruments: Sequence[Instrument], profile: Profile) -> Iterator[Reason]:
    """A doubt if some week of measured suction stays under half of the model's lowest at that depth."""
    for each in (each for each in instruments if each.measures == "suction"):
        measured = each.days["value"].dropna().rolling(_DAYS).max().min()
        modelled = float(-WATER * np.interp(each.depth, profile.depth, profile.head.max(axis=0)))
        if modelled > 0 and measured < min(modelled / 2, modelled - _SLACK):
            problem = Words(
                "The sensor at {depth} has read {measured} or less for a week, where the model is never under "
                "{modelled}.",
                depth=Quantity(each.depth, "m"),
                measured=Quantity(max(measured, 0), "kPa", 1),
                modelled=Quantity(modelled, "kPa", 0),
            )
            cure = (
                "Find out what wets the ground, and use `underfoot calibrate` on all the readings; or else take that "
                "sensor out of `sensors` if it is faulty."
            )
            yield Reason("wetter_than_modelled", problem, weight=Weight.ON_SUCTION, cure=cure)
            return
