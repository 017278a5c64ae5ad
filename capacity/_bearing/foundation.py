"""A footing on layered ground: each published method on the layer that it stands on, and the whole profile's load."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from capacity._bearing.case import Bearing, Case
from capacity._bearing.inclination import inclination_ratio
from capacity._bearing.limit.collapse import Collapse, Strengths, collapse_load
from capacity._bearing.methods import METHODS, default_methods
from capacity._ground.soil import Soil
from capacity._loads.approaches import Partial
from capacity._loads.combinations import Combination
from capacity._units import FINE, Array
from capacity._working import BLANK, Sheet


class Resistance(NamedTuple):
    """Capacities [kPa] by row, before any factor on the resistance.

    The `methods` are held to the whole profile's `collapse` load where the ground fails through a lower layer.
    `governing` is the lowest of them all, and `layer` the one that it fails in.
    """

    methods: dict[str, Bearing]
    collapse: Collapse | None
    governing: Array
    layer: NDArray[np.int16]


@dataclass(frozen=True)
class Foundation:
    """One `case` of loading, on the `layers` whose `strengths` are known for the same rows."""

    case: Case
    layers: Sequence[Soil]
    strengths: Strengths

    @property
    def methods(self) -> tuple[str, ...]:
        return self.case.options.methods or default_methods(self.case.soil)

    def under(self, load: Combination, partial: Partial) -> Self:
        """The same with other loads and factors."""
        return replace(self, case=replace(self.case, load=load, partial=partial))

    @property
    def analyses(self) -> list[bool]:
        """Whether each analysis of the profile is drained. They differ only where a layer has both strengths."""
        kinds = [
            [METHODS[m].drained for m in default_methods(s)] for s in self.layers[self.case.layer :] if s.has_strength
        ]
        if all(len(each) == 1 for each in kinds):
            return kinds[0]
        named = {METHODS[name].drained for name in self.methods}
        # Naming the methods chooses between the founding layer's strengths. It excuses no clay under a sand.
        return [drained for drained in (True, False) if drained in named or drained not in kinds[0]]

    def published(self, name: str, sheet: Sheet) -> Bearing:
        """A method's own value, on the founding layer alone."""
        bearing = METHODS[name].bearing(self.case, sheet)
        below = self.layers[self.case.layer + 1 :]
        unchecked = (self.case.soil.plasticity_index >= FINE and all(METHODS[m].drained for m in self.methods)) or any(
            soil.plasticity_index >= FINE and soil.has_strength and not soil.undrained_strength for soil in below
        )
        flags = {**bearing.flags, "effective_stress_on_plastic_soil": unchecked}
        if self.case.load.outside:
            bearing = replace(bearing, capacity=np.zeros_like(bearing.capacity), held=None)
        return replace(bearing, flags=flags)

    def whole_profile(self, sheet: Sheet) -> Collapse:
        """The lower of the analyses' collapse loads, each reduced for the load's inclination."""
        case, found = self.case, []
        for drained in self.analyses:
            lines = sheet.under("Effective stress" if drained else "Total stress") if self.analyses[1:] else sheet
            each = collapse_load(self.strengths, case.footing, case.partial, (drained,), lines)
            if case.horizontal:
                words = "the least inclined over vertical closed form, of the layers in reach"
                ratio = lines.note("Inclination", words, inclination_ratio(case, self.layers, drained))
                each = each._replace(capacity=lines.note("Inclined collapse load", "", ratio * each.capacity, "kPa"))
            found.append(each)
        lowest = reduce(_lower, found)
        return lowest._replace(capacity=lowest.capacity * (not case.load.outside))

    @cached_property
    def resistance(self) -> Resistance:
        """Every method's capacity, and the one that governs."""
        methods = {name: self.published(name, BLANK) for name in self.methods}
        lowest = reduce(np.minimum, (each.governing for each in methods.values()))
        layer = np.full(len(lowest), self.case.layer, np.int16)
        if not self.case.options.profile:
            return Resistance(methods, None, lowest, layer)
        collapse = self.whole_profile(BLANK)
        capped = {name: held_by(each, collapse, self.case.layer) for name, each in methods.items()}
        layer = np.where(collapse.capacity < lowest, collapse.layer, layer)
        return Resistance(capped, collapse, np.minimum(lowest, collapse.capacity), layer)


def held_by(bearing: Bearing, collapse: Collapse, founding: int) -> Bearing:
    """A method's result, held to the profile's in the rows where the ground fails through a lower layer."""
    lower = (collapse.layer != founding) & (collapse.capacity < bearing.capacity)
    capacity = np.where(lower, collapse.capacity, bearing.capacity)
    return replace(bearing, capacity=capacity, flags={**bearing.flags, "lower_layer_governs": lower})


def _lower(one: Collapse, other: Collapse) -> Collapse:
    first = one.capacity <= other.capacity
    return Collapse(*(np.where(first, getattr(one, name), getattr(other, name)) for name in Collapse._fields))
