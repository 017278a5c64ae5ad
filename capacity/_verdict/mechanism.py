"""The failure mechanisms of footings: finding them all at once, and drawing the one that governs each row."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from capacity._bearing.limit.mechanisms import Mechanisms, Prices, Rung, find
from capacity._bearing.limit.outline import MOVING
from capacity._loads.approaches import CHARACTERISTIC
from capacity._loads.combinations import combinations
from capacity._loads.footing import Footing
from capacity._verdict.behaviour import Behaviour


class Drawing(NamedTuple):
    """Two polygons of (x from the footing's centre, depth below ground) in metres, each closed along the base's level.

    `moving` holds all the soil that moves, and `wedge` the part of it that sinks as one with the footing.
    """

    moving: list[list[float]]
    wedge: list[list[float]]


def find_mechanisms(behaviours: Iterable[Behaviour], *, saturated: bool = True) -> None:
    """Solve what the footings' checks will need, and their `saturated` twins'. It changes no result.

    All the cores are then kept busy, and the progress that is reported is that of the whole job.
    """
    chosen = [each for each in behaviours if each.record.options.profile]
    twins = [each.saturated for each in chosen if saturated]
    find(rung for behaviour in (*chosen, *twins) for rung in _wanted(behaviour))


def _wanted(behaviour: Behaviour) -> Iterator[tuple[Mechanisms, Rung]]:
    foundation, partials = behaviour.foundations[0], (CHARACTERISTIC, *behaviour.record.options.partials)
    loaded = (foundation.under(load, each) for each in partials for load in combinations(behaviour.footing, each))
    for each in (foundation, *loaded):
        for failure in each.failures:
            yield from failure.wanted()


def mechanism(behaviour: Behaviour) -> tuple[NDArray[np.intp], list[Drawing]]:
    """Each row's index into a list of drawings. With the whole profile turned off, both are empty."""
    known: dict[tuple[Rung, int], int] = {}
    indices, drawings = [np.zeros(0, np.intp)], list[Drawing]()
    for foundation in behaviour.foundations:
        if (collapse := foundation.resistance.collapse) is None:
            break
        indices.append(np.empty(len(collapse.lowest), np.intp))
        for place in np.unique(collapse.lowest):
            failure = collapse.failures[place]
            table, winner = failure.governing()
            for index in np.unique(winner[collapse.lowest == place]).tolist():
                if (table.rung, index) not in known:
                    known[table.rung, index] = len(drawings)
                    drawings.append(_drawn(table, index, failure.footing))
                indices[-1][(collapse.lowest == place) & (winner == index)] = known[table.rung, index]
    return np.concatenate(indices), drawings


def _drawn(table: Prices, index: int, footing: Footing) -> Drawing:
    """The mechanism under the part of the base that is centred on the load."""
    x, z = table.mechanisms[index].outline.T
    x, z = x * (footing.width - 2 * footing.eccentricity_width), footing.depth + table.rung.width * z

    def mirrored(half: slice) -> list[list[float]]:
        across = footing.eccentricity_width + np.append(-x[half][:0:-1], x[half])
        return list(np.column_stack([across, np.append(z[half][:0:-1], z[half])]).round(3).tolist())

    return Drawing(mirrored(slice(MOVING)), mirrored(slice(MOVING, None)))
