"""A study before it is solved: its cases and its draws."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from capacity.internal import Array
from pipeline._envelope.baseline import flow_key
from pipeline._envelope.draws import Draws, draw, drawn
from pipeline._envelope.scenarios import Case, cases
from pipeline._envelope.sizes import Ladder, ladders
from pipeline._model.project import Project
from pipeline._site.site import Site


@dataclass(frozen=True)
class Study:
    """`stated` is the site as a member, with only what a worker needs. `ladders` are the sizes that may be chosen."""

    site: Site
    stated: Site
    cases: list[Case]
    draws: Draws
    ladders: list[Ladder]

    @classmethod
    def of(cls, site: Site) -> Self:
        """Read every file and make every draw, so that any mistake shows before the long part."""
        _flows(site)
        stated = drawn(site, {})
        return cls(site, stated, cases(site), draw(site), ladders(stated))

    def member(self, draw: int) -> Site:
        """The site with the values of one draw."""
        return drawn(self.site, self.draws.keys(draw))

    @cached_property
    def hydraulic(self) -> bool:
        """Whether each draw has a flow of its own to solve."""
        return bool(self.draws) and _flows(self.member(0)) != _flows(self.stated)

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


def _flows(site: Site) -> dict[str, object]:
    return Project.of(site).by_ground(flow_key, stood_on=True)
