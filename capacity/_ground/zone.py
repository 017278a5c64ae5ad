"""The representative suction of a range of depth, and the averaging of a property over it."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar, cast

import numpy as np

from capacity._ground.profile import Span
from capacity._ground.properties import saturation, total_share
from capacity._ground.soil import Soil
from capacity._options import Options
from capacity._units import Array
from capacity._words import Quantity, Words
from capacity._working import Sheet

T = TypeVar("T")

_AVERAGINGS: dict[str, tuple[Callable[[Span, float], Array], str]] = {
    "mean": (Span.mean, "ψ = mean over the zone"),
    "centroid": (Span.centroid, "ψ at the centroid of the zone's suction diagram"),
    "endpoints": (Span.endpoints, "ψ = half the sum of the suctions at the zone's top and bottom"),
    "local": (Span.mean, "ψ = mean over the zone"),
}


@dataclass(frozen=True)
class Zone:
    """A range of depth, read with the retention curve of one `soil`."""

    span: Span
    soil: Soil
    options: Options

    @cached_property
    def suction(self) -> Array:
        """The representative suction [kPa] of each row."""
        # Rounded, so that a uniform suction at a method's published step does not land on either side by chance.
        return np.round(_AVERAGINGS[self.options.averaging][0](self.span, self.options.max_suction), 9).clip(0)

    @property
    def local(self) -> bool:
        return self.options.averaging == "local"

    def average(self, function: Callable[[Array], Array]) -> Array:
        """A function of suction for the zone, by the chosen averaging."""
        return self.depth_mean(function) if self.local else function(self.suction)

    def once(self, key: Hashable, work: Callable[[], T]) -> T:
        """Something that every combination of a footing's loads needs, worked out for the first that asks."""
        if key not in self._known:
            self._known[key] = work()
        return cast(T, self._known[key])

    def read_with(self, soil: Soil) -> "Zone":
        """The same depths with another soil's curve."""
        return self.once(id(soil), lambda: replace(self, soil=soil))

    @cached_property
    def _known(self) -> dict[Hashable, object]:
        return {}

    def depth_mean(self, function: Callable[[Array], Array]) -> Array:
        """A function of suction, evaluated at each depth and then averaged."""
        suction, weights = self._samples
        return np.asarray(np.einsum("tk,tk->t", function(suction), weights))

    def averaged(self, expression: str) -> str:
        """How `average` reads in a formula."""
        return f"mean over depth of [{expression}]" if self.local else expression

    def write(self, sheet: Sheet) -> None:
        """Note the zone, its suction and its saturation."""
        if not sheet:
            return
        top, bottom = self.span.knots[[0, -1]]
        formula = _AVERAGINGS[self.options.averaging][1]
        label = Words("Suction, {top} to {bottom}", top=Quantity(top, "m"), bottom=Quantity(bottom, "m"))
        sheet.note(label, formula, self.suction, "kPa")
        source = "S, as given"
        if isinstance(self.options.saturation, str):
            curve, share = self.soil.retention, total_share(self.soil, self.options)
            sheet.note("Effective saturation", "Se, from the curve at ψ", curve.effective_saturation(self.suction))
            residual = f"{curve.theta_r:g}/{curve.theta_s:g}·(1 − Se)"
            source = {0.0: "S = Se", 1.0: f"S = θ/θs = Se + {residual}"}.get(share, f"S = Se + {share:g}·{residual}")
        sheet.note("Saturation", source, saturation(self.soil, self.suction, self.options))

    @cached_property
    def _samples(self) -> tuple[Array, Array]:
        suction, weights = self.span.samples(self.options.max_suction)
        return np.round(suction, 9), weights
