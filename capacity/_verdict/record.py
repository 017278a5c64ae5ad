"""The ground through time, with all that its footings share."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from capacity._bearing.case import Case
from capacity._bearing.foundation import Foundation
from capacity._bearing.limit.mechanisms import Mechanisms, Start
from capacity._bearing.limit.search import Effort
from capacity._bearing.limit.strengths import Strengths
from capacity._ground.layers import layer_name, merged
from capacity._ground.profile import Profile
from capacity._ground.soil import Soil
from capacity._loads.approaches import CHARACTERISTIC
from capacity._loads.combinations import Combination
from capacity._loads.footing import Footing
from capacity._movement.collapse import Wetting
from capacity._movement.depths import net_pressure
from capacity._movement.half_space import Stress
from capacity._movement.settlement import Compression
from capacity._movement.shrink_swell import Dryness
from capacity._movement.total import Movement, season_share
from capacity._options import Options
from capacity._units import TOUCHING, Mask, compact
from capacity._working import BLANK, Sheet

_BLOCK = 8192  # rows at a time, so that the closed forms' scratch arrays do not grow with the record
_SAME_HEAD = 0.02  # m
_KEPT_ROWS = 75_000  # of foundations: five footings' over forty years


class Recent:
    """At most so many lists of foundations. That which has gone the longest unused makes way for a new one."""

    def __init__(self, most: int) -> None:
        self._most, self._kept = most, dict[Hashable, list[Foundation]]()

    def get(self, key: Hashable, make: Callable[[], list[Foundation]]) -> list[Foundation]:
        self._kept[key] = found = self._kept.pop(key, None) or make()
        if len(self._kept) > self._most:
            self._kept.pop(next(iter(self._kept)), None)
        return found


@dataclass(frozen=True)
class Record:
    """`layers` has neighbours of one soil made one, and `places` says where each began in the site's own list.

    `spans` has the top and bottom [m] of each layer of that list.
    The footings are loaded in the `counted` rows. The `natural` rows show the ground as it lies before it is wetted.
    `water` is the depth [m] of the stated water table. Without it, that is the highest at the profile's base.
    `on_table` says that the pressure there is that of a water table which the user gave.
    """

    layers: list[Soil]
    places: list[int]
    profile: Profile
    options: Options
    counted: Mask
    natural: Profile
    spans: Sequence[tuple[float, float]] = ()
    start: Start | None = field(default=None, kw_only=True)
    parent: "Record | None" = field(default=None, kw_only=True, repr=False)  # the one that it starts from
    water: float | None = field(default=None, kw_only=True)
    on_table: bool = field(default=False, kw_only=True)

    @classmethod
    def of(
        cls,
        layers: Sequence[Soil],
        depth: ArrayLike,
        pressure_head: ArrayLike,
        options: Options,
        counted: Mask | None = None,
        natural: Profile | int = 365,
        *,
        water: float | None = None,
        on_table: bool = False,
    ) -> Self:
        """From the `pressure_head` [m] by row and `depth` [m]. A number for `natural` takes so many first rows."""
        nodes, head = np.asarray(depth, float), np.atleast_2d(np.asarray(pressure_head))
        if nodes.ndim != 1 or head.shape[1:] != nodes.shape or not head.size or not (np.diff(nodes) > 0).all():
            raise ValueError(
                "the depths must increase, and the pressure head needs at least one row with a value for each"
            )
        if not np.isfinite(head.sum()):
            raise ValueError("the pressure head must be finite")
        named = [replace(layer, name=layer_name(layers, index)) for index, layer in enumerate(layers)]
        counted = np.ones(len(head), bool) if counted is None else counted
        natural = natural if isinstance(natural, Profile) else Profile(nodes, head[:natural])
        spans = list(pairwise([0.0, *(layer.bottom for layer in layers[:-1]), np.inf]))
        profile = Profile(nodes, head)
        return cls(*merged(named), profile, options, counted, natural, spans, water=water, on_table=on_table)

    def at(self, profile: Profile, counted: Mask | None = None) -> Self:
        """The same ground with other pore water."""
        counted = np.ones(len(profile.head), bool) if counted is None else counted
        return replace(self, profile=profile, counted=counted, start=None, parent=None)

    def starting_from(self, other: "Record | bytes", effort: Effort = "every day") -> Self:
        """The same, whose failure mechanisms are those of another record, or saved ones, and more where it needs them.

        The `effort` is spent on every day, on the worst day if it is unlike all that are solved, or on none.
        """
        if isinstance(other, bytes):
            return replace(self, start=Start(other, effort), parent=None)
        return replace(self, start=Start(other.mechanisms, effort), parent=other)

    @cached_property
    def pore_water(self) -> Profile:
        """The profile that strength and stiffness are read from. No suction counts beneath a given water table.

        Roots can draw a tight clay's table down for good. That shrinks it, but the user has seen the water stand there.
        """
        return self.profile.filled_to_table() if self.on_table else self.profile

    @cached_property
    def mechanisms(self) -> Mechanisms:
        """The failure mechanisms of its own days."""
        return Mechanisms([strengths for _, strengths in self.blocks], self.counted, self.start)

    @cached_property
    def saturated(self) -> Self:
        """With the water table at the surface. It starts from the saturated ground of any `parent`."""
        flooded = Profile.submerged(max(self.layers[-1].bottom, float(self.profile.depth[-1])))
        record = replace(self.at(flooded), options=replace(self.options, saturation="auto", as_entered=False))
        if self.parent is None or self.start is None:
            return record
        return record.starting_from(self.parent.saturated, "none" if self.start.effort == "none" else "worst day")

    @cached_property
    def conventional(self) -> Self:
        """With the strengths and moduli as entered, the stated water table, and no suction."""
        if self.options.as_entered:
            return self
        stated = Profile.conventional(self.highest_water)
        return replace(self.at(stated), options=replace(self.options, as_entered=True))

    @property
    def highest_water(self) -> float:
        """The depth [m] of the stated water table, at its highest."""
        return self.profile.water_table(float(self.profile.depth[-1])).min() if self.water is None else self.water

    def without_suction(self, row: int) -> "Record":
        """The conventional record, but with the pore pressures of one row where those are not the same."""
        if row not in self._without_suction:
            stated, day = self.conventional, self.pore_water.row(row)
            head = np.interp(day.depth, stated.profile.depth, stated.profile.head[0])
            if np.abs(day.head[0].clip(0) - head).max() > _SAME_HEAD:
                wetted = replace(stated.at(day), options=replace(stated.options, max_suction=0.0))
                stated = wetted.starting_from(stated, "worst day")
            self._without_suction[row] = stated
        return self._without_suction[row]

    @cached_property
    def _without_suction(self) -> dict[int, "Record"]:
        return {}

    def sheet(self) -> Sheet:
        """A blank sheet that knows the layers' names."""
        return Sheet([], names=[str(layer.name) for layer in self.layers])

    def foundations(self, footing: Footing) -> list[Foundation]:
        """The footing under the loads that settle it, for each block of rows."""
        reach, nodes = footing.depth + self.options.influence_depth * footing.width, self.profile.depth
        if nodes[0] > TOUCHING or nodes[-1] < reach - TOUCHING:
            raise ValueError(
                f"the profile must run from the surface to the bottom of the influence zone, at {reach:g} m"
            )

        def anew() -> list[Foundation]:
            return [
                Foundation(Case.of(self.layers, footing, block, self.options), self.layers, strengths, self.mechanisms)
                for block, strengths in self.blocks
            ]

        load = Combination.of(footing)
        return [each.under(load, CHARACTERISTIC) for each in self._bases.get((footing.depth, footing.width), anew)]

    def stress(self, footing: Footing) -> Stress:
        """What a footing adds to this ground by itself."""
        return Stress(footing, net_pressure(self.layers, footing))

    def movement(self, stress: Stress, lasting: Stress | None = None, sheet: Sheet = BLANK) -> Movement:
        """Every part of a footing's movement. It consolidates under the part of the `stress` that is `lasting`."""
        footing, (wetting, dryness) = stress.footing, self._moving
        elastic, squeezed, estimated = self.compression.settlement(stress, lasting, sheet)
        collapse, flooded = wetting.collapse(stress, sheet)
        shrunk, heave, tested = dryness.movement(footing, sheet) or (None, np.zeros_like(elastic), None)
        seasons = season_share(self.options.load_duration)
        squeezed, estimated, collapse, heave = map(compact, (squeezed, estimated, collapse, heave))
        return Movement(elastic, squeezed, collapse, flooded, shrunk, heave, self.counted, estimated, seasons, tested)

    @cached_property
    def compression(self) -> Compression:
        return Compression(self.layers, self.pore_water, self.options)

    @cached_property
    def recent(self) -> "Recent":
        """The foundations that were last asked for."""
        return Recent(max(_KEPT_ROWS // len(self.counted), 2))

    @cached_property
    def _bases(self) -> "Recent":
        """By depth and width, which are all that a zone's suctions and strengths depend on."""
        return Recent(max(_KEPT_ROWS // len(self.counted), 2))

    @cached_property
    def blocks(self) -> list[tuple[Profile, Strengths]]:
        """The rows in blocks, each with its strengths."""
        depth, head = self.pore_water.depth, self.pore_water.head
        blocks = (Profile(depth, head[start : start + _BLOCK]) for start in range(0, len(head), _BLOCK))
        return [(block, Strengths(self.layers, block, self.options)) for block in blocks]

    @cached_property
    def _moving(self) -> tuple[Wetting, Dryness]:
        return (
            # The conventional check has no suction, but nothing has been wetted either.
            Wetting(self.layers, self.profile, self.natural, self.counted & (not self.options.as_entered)),
            Dryness(self.layers, self.profile, self.options.max_suction),
        )
