"""Whether a flow's suction can be trusted. These doubts bar only a pass that the conventional check would not give."""

from collections.abc import Iterator

import xarray as xr

from capacity.internal import Reason, Weight
from pipeline._site.grounds import Ground

TEN_YEARS = 3650  # days
_SHED = 0.1  # of the rain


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
