"""The checks that a footing stays where it is put: sliding, overturning, pull-out, floating and eccentricity.

Each is a list of `Trial`s, one for every combination, layer or edge that may govern. The checks and the hand check
both run those, so the two cannot differ.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial as bound

import numpy as np

from capacity._ground.layers import slices
from capacity._ground.soil import Soil
from capacity._loads import stability
from capacity._loads.approaches import CHARACTERISTIC, EQUILIBRIUM, Partial
from capacity._loads.combinations import Combination
from capacity._loads.stability import Balance
from capacity._verdict.behaviour import Behaviour
from capacity._verdict.terms import Check, Criteria
from capacity._working import BLANK, Sheet

STABLE = 1.5  # the factor of safety against sliding, overturning and pull-out, where no design approach is asked for

Trial = Callable[[Sheet], Balance]


def approaches(behaviour: Behaviour) -> list[Partial]:
    """The design approaches, or with none the characteristic loads."""
    return list(behaviour.record.options.partials) or [CHARACTERISTIC]


def _equilibrium(behaviour: Behaviour) -> Partial:
    return EQUILIBRIUM if behaviour.record.options.approaches else CHARACTERISTIC


def sliding_trials(behaviour: Behaviour, partial: Partial) -> list[Trial]:
    """On each layer within a tenth of a width of the base."""
    footing, record, water = behaviour.footing, behaviour.record, behaviour.pore_pressure
    soils = [record.layers[at] for at, _, _ in slices(record.layers, footing.depth, footing.depth + footing.width / 10)]

    def trial(load: Combination, soil: Soil, sheet: Sheet) -> Balance:
        lines = sheet.under(str(soil.name)) if len(soils) > 1 else sheet
        return stability.sliding(load, soil, water, partial, record.options, lines)

    loads = stability.pushing(footing, water, partial)
    return [bound(trial, load, soil) for load in loads for soil in soils if soil.has_strength]


def overturning_trials(behaviour: Behaviour) -> list[Trial]:
    footing, water, partial = behaviour.footing, behaviour.pore_pressure, _equilibrium(behaviour)
    return [
        bound(stability.overturning, footing, edge, water, partial) for edge in stability.edges(footing, water, partial)
    ]


def pull_out_trials(behaviour: Behaviour) -> list[Trial]:
    """With the factors for equilibrium, and with those of any approach that are harsher."""
    footing, usual = behaviour.footing, _equilibrium(behaviour)
    harsher = [
        each
        for each in behaviour.record.options.partials
        if each.variable / each.permanent_favourable > usual.variable / usual.permanent_favourable
    ]
    if not stability.is_pulled(footing):
        return []
    return [bound(stability.pull_out, footing, behaviour.pore_pressure, each) for each in (usual, *harsher)]


def eccentricity_trials(behaviour: Behaviour) -> list[Trial]:
    """Under the loads of every approach, and the characteristic ones."""
    footing, water = behaviour.footing, behaviour.pore_pressure
    partials = dict.fromkeys([CHARACTERISTIC, *behaviour.record.options.partials])
    loads = (load for partial in partials for load in stability.off_centre(footing, water, partial))
    return [bound(stability.eccentricity, footing, load, water) for load in loads]


def uplift_trials(behaviour: Behaviour) -> list[Trial]:
    footing = behaviour.footing
    return [bound(stability.floating, footing, behaviour.pore_pressure)] if stability.may_float(footing) else []


def _balanced(
    name: str, behaviour: Behaviour, trials: list[Trial], unit: str, approach: str | None = None, title: str = ""
) -> Iterator[Check]:
    """Design values against each other, or with no approach a factor of safety."""
    counted = behaviour.record.counted
    for acts, resists, combination in (trial(BLANK) for trial in trials):
        if behaviour.record.options.approaches:
            check = Check(name, acts, resists, unit + behaviour.footing.per, counted, approach)
        else:
            check = Check(name, resists / acts, STABLE, "", counted, at_least=True, gives_way=STABLE)
        yield behaviour.under(replace(check, title=title, head=title.capitalize()), combination)


def sliding(behaviour: Behaviour, criteria: Criteria) -> Iterator[Check]:
    """The horizontal load against the base's grip."""
    for partial in approaches(behaviour):
        yield from _balanced("sliding", behaviour, sliding_trials(behaviour, partial), "kN", partial.name or None)


def overturning(behaviour: Behaviour, criteria: Criteria) -> Iterator[Check]:
    """The moments about the base's edge."""
    return _balanced("overturning", behaviour, overturning_trials(behaviour), "kN·m")


def pull_out(behaviour: Behaviour, criteria: Criteria) -> Iterator[Check]:
    """The upward load against the buoyant weight."""
    return _balanced("pull_out", behaviour, pull_out_trials(behaviour), "kN", title="pull-out")


def eccentricity(behaviour: Behaviour, criteria: Criteria) -> Iterator[Check]:
    """How far off centre the resultant lies."""
    for offset, limit, combination in (trial(BLANK) for trial in eccentricity_trials(behaviour)):
        at_the_edge = behaviour.footing.width / 2 / float(limit[0])
        check = Check("eccentricity", offset, float(limit[0]), "m", behaviour.record.counted, gives_way=at_the_edge)
        yield behaviour.under(check, combination)


def uplift(behaviour: Behaviour, criteria: Criteria) -> Iterator[Check]:
    """The water's pressure under a base that is light enough to float, against what always holds it down."""
    for water, holds, combination in (trial(BLANK) for trial in uplift_trials(behaviour)):
        afloat = 1 / EQUILIBRIUM.permanent_favourable
        check = Check("uplift", water, holds, "kPa", behaviour.record.counted, gives_way=afloat)
        yield behaviour.under(check, combination)


def write_worst(trials: list[Trial], sheet: Sheet) -> None:
    """Note the trial that is used the most, on a record of one row, and its result."""

    def used(trial: Trial) -> float:
        acts, resists, _ = trial(BLANK)
        return float(acts[0] / resists[0]) if resists[0] else np.inf

    if trials:
        worst = max(trials, key=used)
        worst(sheet)
        sheet.note("Share used", "what acts over what resists or is allowed", used(worst))
