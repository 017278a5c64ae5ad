"""The hand check of a site for one profile, as plain data for the terminal and the reports."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from capacity.internal import (
    FAR,
    WATER,
    Placed,
    Profile,
    Reason,
    Record,
    Step,
    Working,
    explain,
    find_mechanisms,
    steps,
)
from pipeline._model.clay import needs_weather
from pipeline._model.doubts import footing_doubts, of_grounds
from pipeline._model.platform import BR470, by_br470
from pipeline._model.project import Project
from pipeline._model.soils import soils
from pipeline._model.verdict import SiteVerdict, site_verdict
from pipeline._site.grounds import Ground
from pipeline._site.groundwater import WaterTable

_DRY = 10.0  # m below the column, for a water table that is said only to be far down


@dataclass(frozen=True)
class HandCheck:
    """The `verdict` on one state of the ground, with each footing's `workings` on each of its grounds.

    A footing has its `steps` from the conventional check, if its water table is known.
    """

    footings: Sequence[Placed]
    workings: Mapping[str, Mapping[str, Working]]
    verdict: SiteVerdict
    steps: Mapping[str, Sequence[Step]]


def uniform_profile(suction: float) -> Profile:
    """One `suction` [kPa] everywhere. At zero the soil is submerged."""
    depth = np.array([0.0, FAR])
    return Profile(depth, np.full((1, 2), -suction / WATER) if suction else depth[None])


def highest_water(ground: Ground) -> tuple[float, list[Reason]]:
    """The least depth [m] of the ground's water table, and the doubts about it."""
    if ground.groundwater is None:
        cure = "Add `groundwater: {depth: 4}` or `groundwater: free_drainage`, or give --suction"
        raise ground.mistake("groundwater", "the conventional check needs to know where the water table is", cure)
    if not isinstance(ground.groundwater, WaterTable):
        return FAR / 2, []
    if ground.groundwater.file is None:
        return ground.groundwater.depth or 0.0, []
    from pipeline._weather import read_levels

    levels = read_levels(ground.groundwater.file, ground.groundwater)
    return max(float(levels.depth.min()) + ground.raised_by, 0.0), levels.flags


def at_rest(ground: Ground) -> Profile:
    """The ground as it lies, where no weather says otherwise: water at rest on the water table, or far below."""
    table = ground.groundwater.depth if isinstance(ground.groundwater, WaterTable) else None
    depth = np.array([0.0, FAR])
    return Profile(depth, depth[None] - (ground.soil[-1].bottom + _DRY if table is None else table))


def one_state(project: Project, ground: Ground, profile: Profile, saturation: float | None = None) -> Record:
    """A ground with one supposed profile. A `saturation` replaces the curves'."""
    options = project.options if saturation is None else replace(project.options, saturation=saturation)
    record = Record.of(
        soils(ground), profile.depth, profile.head, options, natural=at_rest(ground), water=ground.stated_water
    )
    return replace(record, on_table=ground.has_table)


def hand_check(
    project: Project,
    profile: Callable[[Ground], Profile],
    saturation: float | None = None,
    doubts: Mapping[str, Sequence[Reason]] | None = None,
    *,
    as_entered: bool = False,
) -> HandCheck:
    """Every footing with its grounds in the `profile` that is supposed for each, on which there are these `doubts`.

    The conventional check takes the strengths and moduli `as_entered`.
    """
    project = replace(project, options=replace(project.options, as_entered=as_entered))
    states = project.by_ground(lambda ground: one_state(project, ground, profile(ground), saturation), stood_on=True)
    footings = project.placed(states)
    find_mechanisms(behaviour for footing in footings for behaviour in footing.grounds.values())
    unseen = needs_weather(project, one_state=True)
    verdict = site_verdict(project, footings, [*of_grounds(project, doubts or {}), *unseen])
    workings, raised = {}, list[Reason]()
    for footing in footings:
        workings[footing.name] = own = {ground: explain(behaviour) for ground, behaviour in footing.grounds.items()}
        weakest = footing.weakest_ground
        if practice := by_br470(project, footing):
            own[weakest].others[BR470] = practice.rows
        raised += footing_doubts(footing.name, own[weakest].assessment, project.grounds[weakest])
    known = (each for each in footings if as_entered or all(states[name].water is not None for name in each.grounds))
    stepped = {footing.name: steps(footing.weakest, footing.softest, weather=False) for footing in known}
    return HandCheck(footings, workings, replace(verdict, doubts=[*verdict.doubts, *raised]), stepped)
