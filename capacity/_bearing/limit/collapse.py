"""The collapse load of the whole profile, for every row of a record. docs/theory/profile.md has the method."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from capacity._bearing.limit.analysis import Analysis, Setting, shapes
from capacity._bearing.limit.ladder import Priced, price, rungs
from capacity._bearing.limit.mechanisms import Mechanisms, Prices, Rung, find
from capacity._bearing.limit.strengths import Strengths
from capacity._bearing.limit.terms import write
from capacity._ground.layers import layer_under
from capacity._loads.approaches import CHARACTERISTIC, Partial
from capacity._loads.footing import Footing
from capacity._units import Array
from capacity._working import Sheet

_WEAKER = 0.97  # a lower layer is to blame once it takes more off the capacity than the method's own error


@dataclass(frozen=True)
class Failure:
    """One analysis of one footing under a vertical load, on one of the blocks that `mechanisms` were found for."""

    mechanisms: Mechanisms
    strengths: Strengths
    footing: Footing
    setting: Setting

    def wanted(self) -> Iterator[tuple[Mechanisms, Rung]]:
        """The rungs that the capacity needs."""
        for shape in shapes(self.footing):
            yield from ((self.mechanisms, rung) for _, rung in rungs(self.setting, shape, self.footing.base == "rough"))

    def priced(self) -> list[Priced]:
        """Each shape, the larger share first."""
        find(self.wanted())
        rough = self.footing.base == "rough"
        return [price(self.mechanisms, self.strengths, self.setting, shape, rough) for shape in shapes(self.footing)]

    @cached_property
    def capacity(self) -> Array:
        """The gross collapse pressure [kPa]."""
        net = sum(each.shape.share * each.net for each in self.priced())
        return np.asarray(Analysis(self.strengths, self.setting).base + net)

    def governing(self) -> tuple[Prices, NDArray[np.intp]]:
        """The rung that counts for most, and by row the index of the mechanism that governs on it."""
        _, rung = rungs(self.setting, shapes(self.footing)[0], self.footing.base == "rough")[0]
        table = self.mechanisms.table(rung, self.strengths)
        return table, table.loads.argmin(axis=0)

    @cached_property
    def layer(self) -> NDArray[np.int16]:
        """The founding layer, unless the mechanism shears most in a lower one that makes the ground weaker."""
        ground, base = self.strengths, self.footing.depth
        founding, standing = layer_under(ground.soils, base), layer_under(ground.layers, base)
        lower = ground.first[founding + 1 :]
        if not lower:
            return np.full(len(self.capacity), standing, np.int16)
        table, winner = self.governing()
        owner = ground.owner[Analysis(ground, self.setting).nodes]
        sheared = np.array([np.bincount(owner, each, len(ground.soils))[founding + 1 :] for each in table.kernels])
        layer = np.where(sheared.any(axis=1), np.take(lower, sheared.argmax(axis=1)), standing)[winner].astype(np.int16)
        if (layer != standing).any():
            alone = self.mechanisms.table(table.rung._replace(setting=self.setting._replace(alone=True)), ground)
            layer[self._at_width(table) >= _WEAKER * self._at_width(alone)] = standing
        return layer

    def _at_width(self, table: Prices) -> Array:
        """The gross pressure [kPa] of the larger shape, from one rung."""
        ratio = shapes(self.footing)[0].width / table.rung.width
        factors = np.array([ratio**each.widening for each in table.mechanisms], np.float32)
        return np.asarray(
            Analysis(self.strengths, table.rung.setting).base + (table.loads * factors[:, None]).min(axis=0)
        )

    def write(self, sheet: Sheet) -> None:
        """Note the working of the first row."""
        table, winner = self.governing()
        deepest = self.footing.depth + float(table.mechanisms[winner[0]].edges[-1])
        write(Analysis(self.strengths, self.setting), self.priced(), deepest, sheet)


@dataclass(frozen=True)
class Collapse:
    """The lowest of some `failures`, each with its gross capacity [kPa] on the effective area by row."""

    failures: Sequence[Failure]
    capacities: Sequence[Array]

    @cached_property
    def capacity(self) -> Array:
        return np.asarray(np.min(self.capacities, axis=0))

    @cached_property
    def lowest(self) -> NDArray[np.intp]:
        """By row, the index of the failure that governs."""
        return np.asarray(np.argmin(self.capacities, axis=0))

    @cached_property
    def layer(self) -> NDArray[np.int16]:
        """The layer that the ground fails through."""
        found = np.empty(len(self.lowest), np.int16)
        for index in np.unique(self.lowest):
            np.copyto(found, self.failures[index].layer, where=self.lowest == index)
        return found


def collapse_load(
    strengths: Strengths,
    footing: Footing,
    partial: Partial = CHARACTERISTIC,
    analyses: Sequence[bool] = (True, False),
) -> Collapse:
    """The lowest of the `analyses`, each drained or not, on a record of one block, under a vertical load."""
    mechanisms, chosen = Mechanisms([strengths]), sorted(set(analyses), reverse=True)
    if strengths.kinds(True) == strengths.kinds(False):  # they then differ by the water's pressure on the base alone
        chosen = chosen[:1] if any(strengths.kinds(True)) else chosen[-1:]
    settings = [Setting.of(footing, partial, drained, strengths.options) for drained in chosen]
    failures = [Failure(mechanisms, strengths, footing, setting) for setting in settings]
    return Collapse(failures, [each.capacity for each in failures])
