"""Water that perches in permeable ground because a column has no sides, and the verdicts that it decides."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from capacity.internal import Behaviour, Criteria, Placed, Profile, Reason, Verdict, Weight, checks_of, layer_name
from pipeline._model.project import Project
from pipeline._site.grounds import Ground

_PERMEABLE = 1e-6 * 86_400  # m/day; tighter ground would hardly drain sideways
_STANDING = 0.05  # m of head
_TRACE = 1e-6  # m of suction, so that drained soil is not buoyant


def perched_doubts(project: Project, footings: Sequence[Placed], verdicts: Mapping[str, Verdict]) -> Iterator[Reason]:
    """For each footing that fails, but would not on the same days if the perched water had drained."""
    known: dict[int, int | None] = {}
    for footing in footings:
        rows = sorted({check.row for check in verdicts[footing.name].failing})
        for name, behaviour in footing.grounds.items() if rows else ():
            ground = project.grounds[name]
            if ground.hydrology.mode != "transient" or ground.hydrology.drain_distance:
                continue
            if id(behaviour) not in known:
                known[id(behaviour)] = _deciding_layer(ground, behaviour, rows, project.criteria)
            if (layer := known[id(behaviour)]) is not None:
                problem = (
                    f"It fails only because water perches in {layer_name(ground.soil, layer)}, which is taken to have "
                    "no outlet."
                )
                key = ground.key("hydrology.drain_distance")
                cure = f"If it can drain sideways to a ditch or a slope, give how far that is as `{key}`."
                yield Reason("perched_water", problem, footing.name, weight=Weight.GRAVE, cure=cure)
                break


def _deciding_layer(ground: Ground, behaviour: Behaviour, rows: list[int], criteria: Criteria) -> int | None:
    """The permeable layer whose perched water fails the footing in these rows, if that is so."""
    record = behaviour.record
    wet = Profile(record.profile.depth, record.profile.head[rows])
    at_rest = np.maximum(wet.depth - wet.water_table(ground.soil[-1].bottom)[:, None], -_TRACE)
    layers = np.searchsorted([layer.bottom for layer in ground.soil[:-1]], wet.depth)
    permeable = np.array([(layer.saturated_conductivity or 0) >= _PERMEABLE for layer in ground.soil])[layers]
    perched = permeable & (wet.head > at_rest + _STANDING).any(axis=0)
    if not perched.any():
        return None

    def holds(profile: Profile) -> bool:
        checks = checks_of(replace(behaviour, record=record.at(profile).starting_from(record, "worst day")), criteria)
        return all(check.passes or check.potential for check in checks)

    drained = Profile(wet.depth, np.minimum(wet.head, at_rest))
    return int(layers[perched.argmax()]) if holds(drained) and not holds(wet) else None
