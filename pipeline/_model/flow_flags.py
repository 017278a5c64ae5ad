"""The flags on a solution of the flow."""

import pandas as pd

import hydrology
from capacity.internal import Reason, Weight
from pipeline._model.ingest import Inputs
from pipeline._site.grounds import Ground
from pipeline._site.hydrology import WINDOW

_WEIGHTS = {"short_record": Weight.GRAVE, "evaporation_limited": Weight.SLIGHT}


def solution_flags(ground: Ground, inputs: Inputs, solution: hydrology.Solution, settled: bool) -> list[Reason]:
    """The solver's own, and those on how it was used. `settled` is False if a spin-up did not settle."""
    flags = [
        Reason(name, hydrology.FLAGS[name], share=float(rows.mean()), weight=_WEIGHTS.get(name, Weight.PLAIN))
        for name, rows in solution.flags.items()
    ]
    flags += [
        Reason(name, text, weight=_WEIGHTS.get(name, Weight.PLAIN))
        for name, (holds, text) in _cautions(ground, inputs, settled).items()
        if holds
    ]
    return flags + _frost(inputs)


def _frost(inputs: Inputs) -> list[Reason]:
    table = inputs.weather.table
    if "temperature" not in table or not (cold := table["temperature"].rolling("14D").mean() < -2).any():
        return []
    message = (
        "A fortnight's mean air temperature is below −2 °C, so the ground may freeze. "
        "Frost heave, weakening on thaw and runoff from frozen ground are not modelled."
    )
    return [Reason("frozen_ground", message, share=float(cold.mean()), weight=Weight.GRAVE)]


def _cautions(ground: Ground, inputs: Inputs, settled: bool) -> dict[str, tuple[bool, str]]:
    options, plants = ground.hydrology, ground.hydrology.surface.vegetation
    transient = options.mode == "transient"
    step, days = (rows * inputs.weather.step / pd.Timedelta(days=1) for rows in (1, len(inputs.weather.table)))
    windowed = options.mode == "steady" and options.flux is None
    needs_weather = bool(options.surface.run_on) or options.surface.cover == "sealed"
    return {
        "spin_up_unsettled": (
            not settled,
            "The stored water had not settled after 50 repeats of the first year: early results depend on the start.",
        ),
        "window_incomplete": (
            windowed and (options.window or WINDOW) > step,
            f"In the first {options.window or WINDOW:g} days the flux is the mean of the days so far, so a low there "
            "may come from a few wet days taken as lasting.",
        ),
        "short_record": (
            (transient or windowed) and days < 365,
            "The record is shorter than a year, so it may miss the wet season, and the result depends on the start.",
        ),
        "start_assumed": (
            transient and options.initial == "hydrostatic" and inputs.water_table is None,
            "With free drainage there is no hydrostatic state, so the run starts from a suction of 10 kPa.",
        ),
        "surface_not_modelled": (
            not transient and (plants is not None or options.surface.ponding > 0 or (needs_weather and not windowed)),
            f"A {options.mode} profile leaves out some of what this surface does. Use the transient mode.",
        ),
        "roots_below_column": (
            transient and plants is not None and plants.root_depth > ground.soil[-1].bottom,
            "The roots go deeper than the column, so all their uptake comes from the soil above its base.",
        ),
        "hemisphere_assumed": (
            transient and plants is not None and plants.winter_leaf_area is not None and ground.latitude is None,
            "The site has no latitude, so the season of leaf is the northern one.",
        ),
    }
