"""What the footings and the methods need of the soil."""

from collections.abc import Sequence

from capacity.internal import FINE, METHODS, TOUCHING, layer_under, slices
from pipeline._site.design import Capacity
from pipeline._site.footings import Footing
from pipeline._site.grounds import OWN, Ground
from pipeline._site.section import Mistake


def check_layers(ground: Ground) -> None:
    """Raise `Mistake` unless each layer has what any footing would need of it."""
    for index, layer in enumerate(ground.soil):
        place = ground.key(f"soil.{index}")
        if layer.plasticity_index is None and layer.texture not in ("sand", "loamy sand"):
            problem = "this key is missing, and leaving plasticity out would overstate the strength of a fine soil"
            raise Mistake(f"{place}.plasticity_index", problem, "Add it, in per cent: 0 for a clean sand")
        if layer.residual_suction is not None and (layer.air_entry or 0) > layer.residual_suction:
            raise Mistake(f"{place}.residual_suction", "this is below the air-entry value", "Give a higher suction")


def check_names(footings: Sequence[Footing]) -> None:
    """Raise `Mistake` if two footings have one name."""
    seen: set[str] = set()
    for index, footing in enumerate(footings):
        if footing.name in seen:
            raise Mistake(f"footings.{index}.name", f"`{footing.name}` is used twice", "Give each footing its own name")
        seen.add(footing.name)


def check_needs(ground: Ground, footing: Footing, capacity: Capacity, *, settlement: bool, key: str = "") -> None:
    """Raise `Mistake` unless the ground has all that the methods, the footing at `key` and its `settlement` need."""
    soil = ground.soil
    reach, base = footing.depth + capacity.influence_depth * footing.width, soil[-1].bottom
    if reach > base + TOUCHING:
        column = "the column's base" if ground.name == OWN else f"the base of {ground.name}"
        problem = f"the influence zone of {footing.name} reaches {reach:.4g} m, past {column} at {base:g} m"
        raise Mistake(key, problem, "Deepen the last layer's `bottom`")
    _check_strengths(ground, footing, capacity)
    for index, _, _ in slices(soil, footing.depth, reach):
        if settlement and soil[index].modulus is None:
            problem = f"this key is missing, and the settlement of {footing.name} needs it"
            cure = "Add the saturated Young's modulus, like `modulus: 8 MPa`"
            raise Mistake(ground.key(f"soil.{index}.modulus"), problem, cure)


def _check_strengths(ground: Ground, footing: Footing, capacity: Capacity) -> None:
    soil = ground.soil
    founding = layer_under(soil, footing.depth)
    for method in capacity.methods or ():
        for key in METHODS[method].needs:
            if getattr(soil[founding], key) is None:
                problem = f"this key is missing, and `{method}` needs it of the layer that {footing.name} stands on"
                raise Mistake(
                    ground.key(f"soil.{founding}.{key}"),
                    problem,
                    f"Add it, or take `{method}` out of `capacity.methods`",
                )
    for index, _, _ in slices(soil, footing.depth, footing.depth + 2 * footing.width + 3 * TOUCHING):
        layer = soil[index]
        if layer.undrained_strength is not None:
            continue
        if (layer.plasticity_index or 0) >= FINE and not capacity.methods:
            problem = (
                f"this key is missing, and effective stress alone is unsafe for the plastic soil under {footing.name}"
            )
            cure = "Add the saturated undrained strength, or name the `capacity.methods` and accept an unproven verdict"
            raise Mistake(ground.key(f"soil.{index}.undrained_strength"), problem, cure)
        if layer.friction_angle is None:
            problem = f"this layer has no strength, and it lies within two widths of the base of {footing.name}"
            raise Mistake(
                ground.key(f"soil.{index}.friction_angle"),
                problem,
                "Add `friction_angle`, `undrained_strength` or both",
            )
