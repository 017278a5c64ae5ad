"""The project: what a site file describes, in the terms that every job works in. It is built once, at the door."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from itertools import chain
from typing import Self, TypeVar

import numpy as np
import pandas as pd

import capacity
from capacity.internal import Array, Behaviour, Criteria, Mask, Nearby, Place, Placed, Record, season_share, together
from pipeline._model.covers import nearby, other_covers
from pipeline._model.soils import options, soils
from pipeline._site.grounds import OWN, Ground, grounds_under
from pipeline._site.site import Site, display, grounds_of

T = TypeVar("T")


@dataclass(frozen=True)
class Planned:
    """A footing as it is drawn: its name, its base and loads, the grounds that it stands on, its place and trees."""

    name: str
    footing: capacity.Footing
    grounds: tuple[str, ...] = (OWN,)
    place: Place | None = None
    trees: tuple[Nearby, ...] = ()


@dataclass(frozen=True)
class Project:
    """Named `grounds`, the site's own first; the `footings` on them; and how they are judged, in which `months`.

    The `site` is kept for what is not the model: the weather's source, each job's own settings, and the reports.
    """

    site: Site
    grounds: Mapping[str, Ground]
    footings: tuple[Planned, ...]
    options: capacity.Options
    criteria: Criteria
    months: tuple[int, ...] | None

    @classmethod
    def of(cls, site: Site) -> Self:
        grounds, footings = _laid_out(site)
        return cls(site, grounds, footings, options(site), _criteria(site), site.design.months)

    @property
    def own(self) -> Ground:
        """The site's own ground."""
        return self.grounds[OWN]

    @property
    def stood_on(self) -> list[str]:
        """The grounds that some footing stands on."""
        return list(dict.fromkeys(name for footing in self.footings for name in footing.grounds))

    def by_ground(self, work: Callable[[Ground], T], *, stood_on: bool = False) -> dict[str, T]:
        """`work` for every ground, or only for those that are `stood_on`. It is done once for equal grounds."""
        names = self.stood_on if stood_on else self.grounds
        done = {ground: work(ground) for ground in dict.fromkeys(self.grounds[name] for name in names)}
        return {name: done[self.grounds[name]] for name in names}

    def counted(self, times: "pd.Index[pd.Timestamp]") -> Mask | None:
        """Which of the `times` are judged. None if every one is."""
        return None if self.months is None else np.isin(pd.DatetimeIndex(times).month, self.months)

    def record(self, ground: Ground, depth: Array, head: Array, times: "pd.Index[pd.Timestamp]") -> Record:
        """A ground with the pressure `head` [m] at each of the `times` and each `depth` [m]."""
        counted, first_year = self.counted(times), int(times.searchsorted(times[0] + pd.Timedelta(days=365)))
        water, on_table = ground.stated_water, ground.has_table
        return Record.of(soils(ground), depth, head, self.options, counted, first_year, water=water, on_table=on_table)

    def placed(self, records: Mapping[str, Record]) -> list[Placed]:
        """Each footing on the `records` of its grounds. Those that are alike on one record are worked out once."""
        known: dict[tuple[int, capacity.Footing], Behaviour] = {}

        def on(record: Record, footing: capacity.Footing) -> Behaviour:
            return known.setdefault((id(record), footing), Behaviour(record, footing))

        alone = [
            Placed(
                each.name,
                {name: on(records[name], each.footing) for name in each.grounds},
                each.place,
                self.rooted(each),
            )
            for each in self.footings
        ]
        return together(alone)

    def rooted(self, footing: Planned) -> frozenset[str]:
        """The grounds that stand for a footing's trees."""
        return frozenset(name for name in footing.grounds if self.grounds[name].derived == "trees")


def _laid_out(site: Site) -> tuple[dict[str, Ground], tuple[Planned, ...]]:
    """The site's grounds, with those that its trees and paving add, and its footings on them."""
    written, show = grounds_of(site), display(site)
    grounds, footings = dict(written), []
    lasting = season_share(site.design.load_duration) > 0
    for footing in site.footings:
        names, trees = grounds_under(footing, site.grounds), nearby(footing, site.trees)
        added = [other_covers(footing, written[name], written[OWN], trees, show, lasting=lasting) for name in names]
        for ground in chain(*added):
            name = ground.name
            while name in written:
                name += "′"
            grounds[name], names = replace(ground, name=name), (*names, name)
        place = None if footing.x is None or footing.y is None else Place(footing.x, footing.y, footing.direction)
        footings.append(Planned(footing.name, footing.build(), names, place, tuple(trees)))
    return grounds, tuple(footings)


def _criteria(site: Site) -> Criteria:
    design = site.design
    return Criteria(
        factor_of_safety=design.factor_of_safety,
        settlement=design.allowable_settlement,
        heave=design.allowable_heave or design.allowable_settlement,
        differential=design.allowable_differential_settlement,
        tilt=design.allowable_tilt,
        distortion=design.allowable_distortion,
    )
