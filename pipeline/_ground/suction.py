"""The suction that each layer's samples held when they were tested."""

from dataclasses import replace

import numpy as np

from capacity.internal import stiffening
from hydrology.internal import WATER_WEIGHT
from pipeline._ground.draft import Draft
from pipeline._ground.estimate.evidence import Value
from pipeline._model.estimates import is_underdrained
from pipeline._model.ingest import Inputs
from pipeline._model.soils import options, soils
from pipeline._model.solve import solve
from pipeline._site.grounds import OWN
from pipeline._site.site import Site, grounds_of

_FLOODED = 2.0  # times the settlement of a sand above the water table


def add_tested_suctions(draft: Draft, site: Site, inputs: Inputs, *, own_weather: bool) -> None:
    """Give each layer above the water table the suction of its driest sample.

    Too low a figure would let the strength gain from suction twice. So it is the greater of the hydrostatic suction
    and the median that the model finds on the site's weather. A clay over drained sand has only the second, since its
    water does not hang from the sand's.
    """
    ground = grounds_of(site)[OWN]
    sampled, water = [], draft.water.number
    for layer, soil, written in zip(draft.layers, soils(ground), ground.soil, strict=True):
        middle = (layer.band.top + layer.band.bottom) / 2
        values = [layer.values[key] for key in ("undrained_strength", "modulus") if key in layer.values]
        # A value that was not measured above the water stands for the layer as it lies, and must not gain either.
        above = [[depth for depth in value.depths if depth < water] or [middle] for value in values]
        if len(depths := np.array([depth for each in above for depth in each if depth < water])):
            sampled.append((layer, soil, depths, is_underdrained(ground.soil, written, water)))
    if not sampled:
        return
    suction = solve(ground, inputs).dataset["suction"]
    medians = np.median(suction.to_numpy(), axis=0)
    for layer, soil, depths, underdrained in sampled:
        at_rest = WATER_WEIGHT * (water - depths)
        modelled = np.interp(depths, suction["depth"].to_numpy(), medians)
        if underdrained or modelled.max() > at_rest.max():
            number, source = modelled.max(), f"the model's median at {depths[modelled.argmax()]:.3g} m"
        else:
            number, source = at_rest.max(), f"hydrostatic, at {depths.min():.3g} m"
        source += "" if own_weather else "; a guess, without your weather"
        # A specimen's own suction is believed, unless it is less than the ground above the water table must hold.
        measured = layer.values.get("tested_suction")
        if measured is None or measured.number < number:
            is_guess = measured is None and not own_weather
            layer.values["tested_suction"] = Value(max(float(number), 0.1), source, guessed=is_guess)
        number = layer.values["tested_suction"].number
        if not layer.band.nature.fine and layer.band.nature.soil in ("sand", "gravel"):
            # The published law would leave a flooded sand a sixth of its stiffness. Practice halves it.
            gain = float(stiffening(replace(soil, stiffness_alpha=1.0), np.array([number]), options(site))[0]) - 1
            if stiffening(soil, np.array([number]), options(site))[0] > _FLOODED:
                layer.values["stiffness_alpha"] = Value((_FLOODED - 1) / gain, "so that flooding halves the modulus")
