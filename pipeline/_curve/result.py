"""What a solver is given for one footing, and the curve that it gives back."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from capacity import FLAGS, Footing, Soil
from capacity.internal import (
    METHODS,
    Array,
    Behaviour,
    Reason,
    Record,
    Response,
    Settings,
    assessment,
    closed_form_line,
)
from pipeline._curve.states import Snapshot
from pipeline._model.doubts import footing_doubts
from pipeline._site.grounds import OWN, Ground


@dataclass(frozen=True)
class Problem:
    """A named footing on one `ground`, in one `state`, with the `doubts` that need no solver to be seen."""

    name: str
    footing: Footing
    ground: Ground
    state: Snapshot
    settings: Settings
    doubts: tuple[Reason, ...] = ()

    @property
    def record(self) -> Record:
        return self.state.record

    @property
    def title(self) -> str:
        """The footing, with its ground if that has a name."""
        return self.name if self.ground.name == OWN else f"{self.name} on {self.ground.name}"

    @cached_property
    def behaviour(self) -> Behaviour:
        return Behaviour(self.record, self.footing)

    @property
    def layers(self) -> list[Soil]:
        return self.record.layers

    @property
    def methods(self) -> tuple[str, ...]:
        return self.behaviour.methods

    @property
    def analyses(self) -> list[str]:
        """`mesa` if any of the footing's methods is in effective stress, and `mtsa` if any is in total stress."""
        return list(dict.fromkeys("mesa" if METHODS[name].drained else "mtsa" for name in self.methods))

    @property
    def layered_analyses(self) -> list[str]:
        """Those of the whole profile, where a lower layer may call for one that the founding layer does not."""
        whole = ("mesa" if drained else "mtsa" for drained in self.behaviour.foundations[0].analyses)
        return list(dict.fromkeys([*self.analyses, *whole]))

    def closed_form(self, method: str) -> "Curve":
        """The elastic line up to a method's capacity, with that method's flags."""
        behaviour = self.behaviour
        if method not in self.methods:
            chosen = replace(self.record.options, methods=(*self.methods, method))
            behaviour = Behaviour(replace(self.record, options=chosen), self.footing)
        result = assessment(behaviour)
        capacity = float(result.capacity[method][0])
        flags = [
            replace(flag, share=None)
            for flag in footing_doubts(self.name, result, self.ground)
            if flag.method in (None, method) and flag.code != "bearing_failure"
        ]
        return Curve(self, method, capacity, *closed_form_line(behaviour, capacity), flags)


@dataclass(frozen=True)
class Curve:
    """Gross `capacity` and `pressure` [kPa], and `settlement` [m]. Short of its `plateau`, capacity is a lower bound.

    A numerical solver adds the `closed` form to set beside it, and its `response` or the lines of its `net`.
    """

    problem: Problem
    method: str
    capacity: float
    pressure: Array
    settlement: Array
    flags: list[Reason]
    plateau: bool = True
    closed: "Curve | None" = None
    response: Response | None = None
    net: list[Array] = field(default_factory=list)

    @property
    def working_settlement(self) -> float | None:
        """The settlement [m] under the footing's own pressure, if the curve gets that far."""
        pressure = self.problem.behaviour.case.pressure
        if pressure >= self.capacity:
            return None
        return float(np.interp(pressure, np.maximum.accumulate(self.pressure), self.settlement))

    def all_flags(self) -> list[Reason]:
        """Its own, those of its profile, and the verdict."""
        flags = [*self.flags, *dict.fromkeys((*self.problem.doubts, *self.problem.state.doubts))]
        if self.plateau and self.working_settlement is None:
            flags.append(Reason("bearing_failure", FLAGS["bearing_failure"], self.problem.name, self.method))
        return flags

    def as_json(self) -> dict[str, Any]:
        """One of the `results` of `--json`."""
        case, settlement = self.problem.behaviour.case, self.working_settlement
        return {
            "footing": self.problem.name,
            "ground": self.problem.ground.name,
            "method": self.method,
            "capacity_kpa": self.capacity,
            "pressure_kpa": self.pressure.tolist(),
            "settlement_mm": (1000 * self.settlement).tolist(),
            "plateau": self.plateau,
            "closed_form_capacity_kpa": (self.closed or self).capacity,
            "governing_capacity_kpa": float(self.problem.behaviour.governing[0]),
            "factor_of_safety": self.capacity / case.pressure,
            "working_settlement_mm": None if settlement is None else 1000 * settlement,
            "time": self.problem.state.time,
            "suction_kpa": float(case.zone.suction[0]),
            "flags": list(dict.fromkeys(flag.code for flag in self.all_flags())),
        }
