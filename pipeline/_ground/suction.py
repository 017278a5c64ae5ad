"""The suction that each layer's samples held when they were tested."""

import numpy as np

from hydrology.internal import WATER_WEIGHT
from pipeline._ground.draft import Draft
from pipeline._ground.estimate.evidence import Value
from pipeline._model.estimates import drains_freely
from pipeline._model.ingest import Inputs
from pipeline._model.solve import solve
from pipeline._site.grounds import OWN
from pipeline._site.site import Site, grounds_of


def add_tested_suctions(draft: Draft, site: Site, inputs: Inputs, *, own_weather: bool) -> None:
    """Give each layer above the water table the suction of its driest sample.

    Too low a figure would let the strength gain from suction twice. So it is the greater of the hydrostatic suction
    and the median that the model finds on the site's weather. A sand, or a clay that drains into one, has only the
    second, since its water does not hang from the water table.
    """
    ground = grounds_of(site)[OWN]
    sampled, water = [], draft.water.number
    for layer, written in zip(draft.layers, ground.soil, strict=True):
        middle = (layer.band.top + layer.band.bottom) / 2
        values = [layer.values[key] for key in ("undrained_strength", "modulus") if key in layer.values]
        # A value that was not measured above the water stands for the layer as it lies, and must not gain either.
        above = [[depth for depth in value.depths if depth < water] or [middle] for value in values]
        if len(depths := np.array([depth for each in above for depth in each if depth < water])):
            sampled.append((layer, depths, drains_freely(ground.soil, written, water)))
    if not sampled:
        return
    suction = solve(ground, inputs).dataset["suction"]
    medians = np.median(suction.to_numpy(), axis=0)
    for layer, depths, is_drained in sampled:
        at_rest = WATER_WEIGHT * (water - depths)
        modelled = np.interp(depths, suction["depth"].to_numpy(), medians)
        if is_drained or modelled.max() > at_rest.max():
            number, source = modelled.max(), f"the model's median at {depths[modelled.argmax()]:.3g} m"
        else:
            number, source = at_rest.max(), f"hydrostatic, at {depths.min():.3g} m"
        source += "" if own_weather else "; a guess, without your weather"
        # A specimen's own suction is believed, unless it is less than the ground above the water table must hold.
        measured = layer.values.get("tested_suction")
        if measured is None or measured.number < number:
            is_guess = measured is None and not own_weather
            layer.values["tested_suction"] = Value(max(float(number), 0.1), source, guessed=is_guess)
