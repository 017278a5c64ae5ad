"""The whole chain, from a site to its verdict and its results."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import pandas as pd
import xarray as xr

from capacity.internal import Placed, Reason, Record, assessment, find_mechanisms
from pipeline._model.as_data import flag_data, verdict_data
from pipeline._model.doubts import footing_doubts
from pipeline._model.ingest import Inputs, ingest
from pipeline._model.mechanisms import finding_mechanisms
from pipeline._model.project import Project
from pipeline._model.provenance import provenance
from pipeline._model.solve import Flow, solve_grounds
from pipeline._model.trust import sensor_doubts
from pipeline._model.variables import FootingVariables
from pipeline._model.verdict import SiteVerdict, records, site_verdict, weather_doubts
from pipeline._sensors.instruments import Instrument
from pipeline._site.grounds import OWN
from pipeline._site.site import Site


@dataclass(frozen=True)
class Assessed:
    """A project through its weather. `inputs` and `flows` are by ground; `dataset` is what `results.nc` opens with."""

    project: Project
    inputs: Mapping[str, Inputs]
    flows: Mapping[str, Flow]
    footings: Mapping[str, Placed]
    verdict: SiteVerdict
    dataset: xr.Dataset

    @property
    def records(self) -> dict[str, Record]:
        """Each ground that a footing stands on."""
        return {name: on.record for footing in self.footings.values() for name, on in footing.grounds.items()}

    @property
    def sources(self) -> dict[str, str]:
        """The SHA-256 of each file that was read, by its name."""
        return {**self.project.site._source, **_sources(self.inputs)}

    @property
    def weather_notes(self) -> list[str]:
        return _notes(self.inputs)


def judge(site: Site) -> SiteVerdict:
    """The verdict of `underfoot run`, with no file written.

    Its `footings` are by name. Each has a `status`, its `checks`, each with a `name` and its `greatest` utilisation,
    and the `reasons` that withhold a pass, each with a `code` and a `message`. It raises what `simulate` does.
    """
    return _assessed(site).verdict


def simulate(site: Site) -> xr.Dataset:
    """Suction, bearing capacity and settlement on every row of the site's weather: what `results.nc` holds.

    Raises `InputError` for a mistake in the inputs, and `RunError` if the solver cannot go on.
    """
    return _assessed(site).dataset


def _assessed(site: Site) -> Assessed:
    project = Project.of(site)
    inputs = ingest(project)
    with finding_mechanisms():
        return assess(project, inputs, solve_grounds(project, inputs))


def assess(
    project: Project,
    inputs: Mapping[str, Inputs],
    flows: Mapping[str, Flow],
    more: Sequence[Reason] = (),
    *,
    instruments: Sequence[Instrument] | None = None,
    mechanisms: Mapping[str, bytes] | None = None,
) -> Assessed:
    """Judge the footings on the solved grounds, with `more` doubts, and join the results to the site's own ground.

    A monitor has its `instruments` in hand already, and each ground's `mechanisms` from its last update.
    """
    own, step = flows[OWN].dataset, inputs[OWN].step_days
    footings = project.placed(records(project, flows, mechanisms))
    find_mechanisms(behaviour for footing in footings for behaviour in footing.grounds.values())
    sensed = sensor_doubts(project.site, {name: flow.profile for name, flow in flows.items()}, instruments)
    doubts = [*weather_doubts(project, inputs, flows), *sensed, *more]
    verdict = site_verdict(project, footings, doubts, pd.DatetimeIndex(own.indexes["time"]), step)

    variables, raised = FootingVariables(footings, verdict.footings, own["time"]), list[Reason]()
    for place, footing in enumerate(footings):
        weakest = assessment(footing.weakest)
        variables.add(place, weakest, weakest if footing.softest is footing.weakest else assessment(footing.softest))
        raised += footing_doubts(footing.name, weakest, project.grounds[footing.weakest_ground])
    verdict = replace(verdict, doubts=[*verdict.doubts, *raised])

    dataset = own.assign(variables.dataset.variables)
    dataset.attrs = provenance(project.site, _sources(inputs)) | {
        "verdicts": json.dumps({name: verdict_data(verdict, name) for name in verdict.footings}),
        "step_days": step,
        "weather_format": inputs[OWN].weather.format,
        "weather_notes": json.dumps(_notes(inputs)),
        "flags": json.dumps([flag_data(doubt) for doubt in verdict.doubts]),
    }
    return Assessed(project, inputs, flows, {footing.name: footing for footing in footings}, verdict, dataset)


def _sources(inputs: Mapping[str, Inputs]) -> dict[str, str]:
    return {name: digest for each in inputs.values() for name, digest in each.sources.items()}


def _notes(inputs: Mapping[str, Inputs]) -> list[str]:
    return list(dict.fromkeys(note for each in inputs.values() for note in each.weather.notes))
