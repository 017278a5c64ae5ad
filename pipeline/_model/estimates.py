"""The doubts on what a ground's description estimates or guesses, where it could have measured."""

from collections.abc import Iterator, Sequence

from capacity.internal import Quantity, Reason, Weight, Words, layer_name
from hydrology.internal import WATER_WEIGHT
from pipeline._site.grounds import Ground
from pipeline._site.groundwater import WaterTable
from pipeline._site.soil import Layer

_STRENGTHS = ("undrained_strength", "friction_angle", "cohesion")
_LEAST_FRICTION = 23.0  # degrees
_SILT = 1e-4  # m: the D60 up to which a soil with no plasticity may collapse


def estimate_doubts(ground: Ground) -> Iterator[Reason]:
    """Estimated curves, guessed values, and the layers on which no pass may rest."""
    named = [(layer_name(ground.soil, index), layer) for index, layer in enumerate(ground.soil)]
    if estimated := [name for name, layer in named if layer.is_estimated]:
        problem = (
            f"The retention curve is estimated from index tests in {'; '.join(estimated)}. Such rules differ by 0.15 "
            "in saturation, and tenfold in conductivity."
        )
        cure = "Measure the site's own before you rely on suction."
        yield Reason("estimated_curve", problem, weight=Weight.GRAVE, cure=cure)
    if guesses := [f"{_keys(layer.guessed)} in {name}" for name, layer in named if layer.guessed]:
        problem = f"These rest on a guess, and on no test: {'; '.join(guesses)}."
        yield Reason("value_guessed", problem, weight=Weight.GRAVE)
    for index in range(len(ground.soil)):
        yield from _withheld(ground, index)


def _keys(keys: tuple[str, ...]) -> str:
    return ", ".join(f"`{key}`" for key in keys)


def _guessed_strengths(layer: Layer) -> set[str]:
    """Beside a tested undrained strength, a friction angle as low as a fat clay's needs no test."""
    keys = {*_STRENGTHS} & {*layer.guessed}
    is_least = layer.undrained_strength and (layer.friction_angle or 0) <= _LEAST_FRICTION
    return set() if keys == {"friction_angle"} and is_least else keys


def _test_for(layer: Layer, keys: set[str]) -> str:
    """What an engineer would order."""
    if (layer.name or "").lower().startswith(("ground below the hole", "unlogged", "undescribed")):
        return "Order a borehole that logs and tests that depth"
    if layer.origin == "fill":
        return "Found below the fill, or order plate load tests on it"
    if "undrained_strength" in keys:
        return "Order undrained triaxials or a cone test"
    return "Order Atterberg limits or a drained shear test" if layer.plasticity_index else "Order SPTs or a cone test"


def _withheld(ground: Ground, index: int) -> Iterator[Reason]:
    """Why no footing that reaches this layer can pass."""
    layer, name = ground.soil[index], layer_name(ground.soil, index)
    if keys := _guessed_strengths(layer):
        problem = f"The strength of {name} is a guess."
        cure = f"{_test_for(layer, keys)}, enter what that gives, and take it off the layer's `guessed`."
        yield Reason("strength_guessed", problem, weight=Weight.WITHHOLDS, cure=cure, layer=index)
    elif layer.undrained_strength and "tested_suction" in layer.guessed:
        problem = f"The strength of {name} when wet rests on a guessed suction."
        cure = "Make the site with `--weather`, or measure `tested_suction` and take it off the layer's `guessed`."
        yield Reason("strength_guessed", problem, weight=Weight.ON_SUCTION, cure=cure, layer=index)
    # A high guess is safe for a sand, but it would hide that a fine soil lies dry, and can swell, soften or collapse.
    is_fine = layer.plasticity_index or (layer.d60 or 1) <= _SILT
    if is_fine and any("groundwater" in each.guessed for each in ground.soil):
        problem = "The water table is a guess, so fine soil below the footing may lie dry, and move if wetted."
        cure = "Read a standpipe, enter `groundwater`, and take it off the layer's `guessed`."
        yield Reason("water_level_assumed", problem, weight=Weight.WITHHOLDS, cure=cure, layer=index)
    if (least := _missing_suction(ground, layer, ground.soil[index - 1].bottom if index else 0.0)) > 0:
        problem = Words(
            "Samples of {name} held a suction of about {least}, so it gains from suction twice.",
            name=name,
            least=Quantity(least, "kPa", 0),
        )
        cure = "Give a higher `tested_suction`, or 0 if they were saturated first."
        yield Reason("tested_suction_low", problem, weight=Weight.ON_SUCTION, cure=cure, layer=index)


def drains_freely(soil: Sequence[Layer], layer: Layer, water: float) -> bool:
    """Whether a layer is a sand, or lies over one that holds the `water` table, and so is not at rest on that."""
    tops = [0.0, *(each.bottom for each in soil)]
    below = [each for top, each in zip(tops, soil, strict=False) if layer.bottom <= top <= water]
    return any(not each.plasticity_index and (each.d60 or 0) > _SILT for each in (layer, *below))


def _missing_suction(ground: Ground, layer: Layer, top: float) -> float:
    """The suction [kPa] that a layer's samples held, in a site from a log whose water table was since lowered."""
    water = ground.groundwater.depth if isinstance(ground.groundwater, WaterTable) else None
    if water is not None and layer.tested_suction and drains_freely(ground.soil, layer, water):
        return 0.0
    if water is None or layer.tested_suction == 0 or not any(each.guessed for each in ground.soil):
        return 0.0
    least = WATER_WEIGHT * (water - (layer.bottom if layer.tested_suction else (top + layer.bottom) / 2))
    # Told by its index tests, since a fitted or a measured curve says nothing of the samples' suction.
    from_log = layer.texture is None and (layer.liquid_limit or layer.fines or layer.d60)
    return least if from_log and (layer.tested_suction or 0) < least - 1 else 0.0
