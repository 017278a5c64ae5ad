"""A footing on layered ground: each published method on the layer that it stands on, and the whole profile's load."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import Self

import numpy as np
from numpy.typing import NDArray

from capacity._bearing.case import Bearing, Case
from capacity._bearing.inclination import inclination_ratios
from capacity._bearing.limit.analysis import Setting
from capacity._bearing.limit.collapse import Collapse, Failure
from capacity._bearing.limit.mechanisms import Mechanisms, find
from capacity._bearing.limit.strengths import Strengths
from capacity._bearing.methods import METHODS, default_methods
from capacity._ground.soil import Soil
from capacity._loads.approaches import Partial
from capacity._loads.combinations import Combination
from capacity._units import FINE, Array
from capacity._working import BLANK, Sheet


@dataclass(frozen=True)
class Resistance:
    """Capacities [kPa] by row, before any factor on the resistance.

    The `published` methods stand on the `founding` layer alone, and `collapse` is of the whole profile. Finding the
    layer to blame can cost more solves, so it is left until `methods` or `layer` is asked for.
    """

    published: dict[str, Bearing]
    collapse: Collapse | None
    founding: int

    @cached_property
    def methods(self) -> dict[str, Bearing]:
        """The published methods, held to the collapse load where the ground fails through a lower layer."""
        if self.collapse is None:
            return self.published
        return {name: held_by(each, self.collapse, self.founding) for name, each in self.published.items()}

    @cached_property
    def governing(self) -> Array:
        """The lowest of them all."""
        lowest = reduce(np.minimum, (each.governing for each in self.published.values()))
        return lowest if self.collapse is None else np.minimum(lowest, self.collapse.capacity)

    @cached_property
    def layer(self) -> NDArray[np.int16]:
        """The layer that the lowest fails in."""
        layer = np.full(len(self.governing), self.founding, np.int16)
        if self.collapse is None:
            return layer
        lower = np.all([self.collapse.capacity < each.governing for each in self.published.values()], axis=0)
        return np.where(lower, self.collapse.layer, layer)


@dataclass(frozen=True)
class Foundation:
    """One `case` of loading, on the `layers` whose `strengths` are known for the same rows.

    The `mechanisms` are those of the whole record.
    """

    case: Case
    layers: Sequence[Soil]
    strengths: Strengths
    mechanisms: Mechanisms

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

    @property
    def failures(self) -> list[Failure]:
        """Each analysis of the whole profile."""
        case = self.case

        def anew() -> list[Failure]:
            settings = (Setting.of(case.footing, case.partial, drained, case.options) for drained in self.analyses)
            return [Failure(self.mechanisms, self.strengths, case.footing, setting) for setting in settings]

        return case.whatever_the_load("failures", anew)

    def whole_profile(self, sheet: Sheet) -> Collapse:
        """The lower of the analyses' collapse loads, each reduced for the load's inclination."""
        case, failures, found = self.case, self.failures, []
        find(rung for failure in failures for rung in failure.wanted())
        ratios = inclination_ratios(case, self.layers, self.analyses) if case.horizontal else []
        for place, failure in enumerate(failures):
            drained, capacity = failure.setting.drained, failure.capacity
            named = sheet.under("Effective stress" if drained else "Total stress")
            if sheet:
                failure.write(named)
            if case.horizontal:
                lines = named if failures[1:] else sheet
                words = "the least inclined over vertical closed form, of the layers in reach"
                ratio = lines.note("Inclination", words, ratios[place])
                capacity = lines.note("Inclined collapse load", "", ratio * capacity, "kPa")
            found.append(np.zeros_like(capacity) if case.load.outside else capacity)
        return Collapse(failures, found)

    @cached_property
    def resistance(self) -> Resistance:
        """Every method's capacity, and the one that governs."""
        methods = {name: self.published(name, BLANK) for name in self.methods}
        return Resistance(methods, self.whole_profile(BLANK) if self.case.options.profile else None, self.case.layer)


def held_by(bearing: Bearing, collapse: Collapse, founding: int) -> Bearing:
    """A method's result, held to the profile's in the rows where the ground fails through a lower layer."""
    lower = (collapse.layer != founding) & (collapse.capacity < bearing.capacity)
    capacity = np.where(lower, collapse.capacity, bearing.capacity)
    held = None if bearing.held is None else np.where(lower, np.minimum(bearing.held, capacity), bearing.held)
    return replace(bearing, capacity=capacity, held=held, flags={**bearing.flags, "lower_layer_governs": lower})
