"""A study before it is solved: its cases, its draws and what is kept of each member."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from capacity.internal import Array, Behaviour
from pipeline._envelope.draws import Draws, draw, drawn
from pipeline._envelope.members import Quantities
from pipeline._envelope.scenarios import Case, cases
from pipeline._messages.flags import Flag
from pipeline._model.column import column
from pipeline._model.explain import one_state, uniform_profile
from pipeline._model.footings import site_flags
from pipeline._model.verdicts import criteria
from pipeline._site.site import Site


@dataclass(frozen=True)
class Study:
    """`stated` is the site as a member."""

    site: Site
    stated: Site
    cases: list[Case]
    draws: Draws
    quantities: Quantities

    @classmethod
    def of(cls, site: Site) -> Self:
        """Read every file and make every draw, so that any mistake shows before the long part."""
        column(site)
        stated, draws = drawn(site, {}), draw(site)
        # A draw may give a key that the site leaves out, and so a check or a method of its own.
        sites = [stated, drawn(site, draws.keys(0))] if draws else [stated]
        grounds = (one_state(each, uniform_profile(0.0)) for each in sites)
        footings = [
            Behaviour(replace(ground, options=replace(ground.options, profile=False)), footing.build())
            for each, ground in zip(sites, grounds, strict=True)
            for footing in each.footings
        ]
        return cls(site, stated, cases(site), draws, Quantities.of(footings, criteria(site)))

    @property
    def periods(self) -> Array:
        """The return periods [years], shortest first."""
        return np.sort(self.site.design.return_periods)

    @property
    def method_error(self) -> float:
        """The coefficient of variation of the capacity's own error."""
        return self.site.uncertainty.method_error if self.site.uncertainty else 0.0

    @cached_property
    def scenarios(self) -> dict[str, list[int]]:
        """The indices of each scenario's cases."""
        names = [case.scenario.name for case in self.cases]
        return {name: [index for index, each in enumerate(names) if each == name] for name in names}

    @cached_property
    def doubts(self) -> tuple[Flag, ...]:
        """The flags on the site and its record, some of which bar a pass."""
        return (*site_flags(self.site), *self.cases[0].inputs.flags)

    @property
    def members(self) -> int:
        """How many there are in each case: the site as stated, its draws, and each footing's search for a width."""
        return 1 + len(self.draws) + len(self.site.footings)
