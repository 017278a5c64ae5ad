"""A finished calibration, and the figures of it that `calibration.json` holds."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from capacity.internal import Quantity, Reason, Weight, Words, layer_name
from hydrology.internal import Array
from pipeline._calibrate.evidence import Evidence
from pipeline._calibrate.fit import Modelled, Posterior, Problem
from pipeline._calibrate.parameters import Parameter, name_of, rounded_values, with_values
from pipeline._model.as_data import flag_data
from pipeline._model.project import Project
from pipeline._model.provenance import FORMAT_VERSION, versions
from pipeline._sensors.instruments import Instrument
from pipeline._site.grounds import Ground
from pipeline._site.site import Site

Summary = dict[str, Any]
_DECIDED = 0.5  # of the prior's standard deviation, at most


@dataclass(frozen=True)
class Calibration:
    """The `site` as it was given, and as it is `fitted` with these `values` of its keys. `draws` has a column a key.

    The modelled readings are by day and instrument: `before` the fit, and by the fit that was `tested`.
    """

    site: Site
    fitted: Site
    values: dict[str, float]
    draws: pd.DataFrame
    evidence: Evidence
    before: Array
    tested: Array
    summary: Summary
    doubts: list[Reason]


def compare(
    site: Site, evidence: Evidence, problem: Problem, tested: Array, best: Array, posterior: Posterior
) -> Calibration:
    """Run the site as it was and as it is fitted, just as `underfoot run` would, and score both."""
    free, instruments, days, split = problem.parameters, evidence.instruments, evidence.days, evidence.split
    values = rounded_values(free, best)
    fitted = with_values(problem.start, values)
    modelled = Modelled(site, evidence.inputs, instruments, days)
    before, after = modelled.exactly(site), modelled.exactly(fitted)
    predicted = modelled.exactly(problem.site(tested)) if evidence.refitted else after
    draws = pd.DataFrame([rounded_values(free, shifts) for shifts in posterior.shifts])

    def period(rows: slice, model: Array) -> Summary:
        return {
            "start": f"{days[rows][0]:%F}",
            "end": f"{days[rows][-1]:%F}",
            "before": score(instruments, days[rows], before[rows]),
            "after": score(instruments, days[rows], model[rows]),
        }

    unseen = period(slice(split, None), predicted)
    summary = {
        "format_version": FORMAT_VERSION,
        "site": site.name,
        "predicts_better": all(unseen["after"][kind]["rmse"] <= was["rmse"] for kind, was in unseen["before"].items()),
        "held_out": unseen,
        "fitted": period(slice(len(evidence.fitted)), after),
        "refitted": evidence.refitted,
        "independent_readings": posterior.independent,
        "parameters": _parameters(free, values, draws, posterior.spread),
        "draws": len(draws),
    }
    doubts = [*cautions(site, evidence, summary), *evidence.flags]
    summary |= {"flags": [*map(flag_data, doubts)], "versions": versions(), "input_hashes": evidence.sources}
    return Calibration(site, fitted, values, draws, evidence, before, predicted, summary, doubts)


def _parameters(
    free: Sequence[Parameter], values: dict[str, float], draws: pd.DataFrame, spread: Array
) -> list[Summary]:
    return [
        {
            "key": each.key,
            "start": each.start,
            "fitted": values[each.key],
            "interval": np.percentile(draws[each.key], [5, 95]).tolist(),
            "shift": each.shift(values[each.key]),
            "spread": share,
            "decided": share <= _DECIDED,
        }
        for each, share in zip(free, spread.tolist(), strict=True)
    ]


# How well modelled readings match the measured ones, in figures that a reader can check.

LEAST_SUCTION = 1.0  # kPa; anything wetter counts as this in a logarithm
WET = 5  # per cent of the days are wetter than the wet end


def score(instruments: Sequence[Instrument], days: pd.DatetimeIndex, modelled: Array) -> dict[str, Any]:
    """For each quantity that was read on these days, its pooled `rmse`, its median `r`, and its `sensors`.

    Errors are in log10 of suction, or in water content.
    """
    found: dict[str, Any] = {}
    for measures in ("suction", "water_content"):
        pairs = zip(instruments, modelled.T, strict=True)
        own = [_of_sensor(each, days, model) for each, model in pairs if each.measures == measures]
        if sensors := [each for each in own if each]:
            squares = np.average([each["rmse"] ** 2 for each in sensors], weights=[each["days"] for each in sensors])
            known = [each["r"] for each in sensors if np.isfinite(each["r"])]
            r = float(np.median(known)) if known else np.nan
            found[measures] = {"rmse": float(np.sqrt(squares)), "r": r, "sensors": sensors}
    return found


def _of_sensor(instrument: Instrument, days: pd.DatetimeIndex, modelled: Array) -> dict[str, Any]:
    table = instrument.days.reindex(days)
    if not (read := table["value"].notna().to_numpy()).any():
        return {}
    value, low, high = (table[name].to_numpy()[read] for name in ("value", "low", "high"))
    # The model is shown as the instrument would have read it.
    model = modelled[read].clip(instrument.floor, instrument.limit)
    measured = np.where(np.isinf(low) & (model < value) | np.isinf(high) & (model > value), model, value)
    suction = instrument.measures == "suction"
    ours, theirs = (np.log10(each.clip(LEAST_SUCTION)) if suction else each for each in (model, measured))
    wet = WET if suction else 100 - WET
    return {
        "name": instrument.name,
        "ground": instrument.ground,
        "depth_m": instrument.depth,
        "days": len(value),
        "rmse": float(np.sqrt(np.mean((ours - theirs) ** 2))),
        "bias": float(np.mean(ours - theirs)),
        "r": float(np.corrcoef(ours, theirs)[0, 1]) if np.ptp(ours) and np.ptp(theirs) else np.nan,
        "wet_end_measured": float(np.percentile(value, wet)),
        "wet_end_modelled": float(np.percentile(model, wet)),
    }


# What a reader must know before relying on a fit.

_WET_MARGIN, _WET_RATIO = 1.0, 0.25  # kPa, and of the measured suction: the model may be drier by the greater
_FOLLOWED = 0.3  # the least correlation
_APART = {"suction": 0.2, "water_content": 0.03}  # between the mean errors of two sensors, as they are scored
_USUAL_FLOOR = (5.0, 15.0)  # kPa
_FAR = 3.0  # prior standard deviations


def cautions(site: Site, evidence: Evidence, summary: Mapping[str, Any]) -> Iterator[Reason]:
    """The gravest first."""
    if not summary["predicts_better"]:
        problem = "On readings that it had not seen, the fit did worse than the site as it was given."
        cure = (
            "Do not design on the fitted site until you know why: look for a sensor that has drifted, a leak, or a "
            "change of cover."
        )
        yield Reason("fit_predicts_worse", problem, weight=Weight.GRAVE, cure=cure)
    yield from _sensors(summary)
    yield from _floors(evidence)
    if len(evidence.fitted) < 365:
        problem = f"The fit rests on {len(evidence.fitted)} days, and so may have missed the wettest season."
        yield Reason("readings_under_a_year", problem)
    project = Project.of(site)
    for ground in evidence.inputs:
        scores = _in_ground(summary["fitted"]["after"], ground)
        doubts = (*_uneven_layers(project.grounds[ground], scores), *_reach(project, ground, scores))
        yield from (replace(doubt, ground=ground if site.grounds else None) for doubt in doubts)
    for each in summary["parameters"]:
        if abs(each["shift"]) > _FAR:
            name = name_of(site, each["key"])
            problem = (
                f"The {name.words} of {name.owner} has moved far from the value given. It may stand in for something "
                "that the site file lacks, such as a layer, a water table or water that runs on."
            )
            yield Reason("fitted_far_from_start", problem)
    if site.uncertainty and site.uncertainty.draws:
        problem = (
            "The site had a file of draws already, and the fitted site has the new one in its place. If it was "
            "itself fitted to these readings, the test on unseen ones proves nothing."
        )
        yield Reason("draws_replaced", problem)


def _in_ground(scores: Mapping[str, Any], ground: str) -> dict[str, Any]:
    """The scores with only the sensors of one ground, and only the quantities that those measure."""
    found = {}
    for measures, quantity in scores.items():
        if sensors := [each for each in quantity["sensors"] if each["ground"] == ground]:
            found[measures] = quantity | {"sensors": sensors}
    return found


def _sensors(summary: Mapping[str, Any]) -> Iterator[Reason]:
    for period, days in (("fitted", "fitted"), ("held_out", "unseen")):
        dry = []
        for sensor in summary[period]["after"].get("suction", {}).get("sensors", ()):
            modelled, measured = (Quantity(sensor[f"wet_end_{key}"], "kPa", 1) for key in ("modelled", "measured"))
            if modelled.value - measured.value > max(_WET_MARGIN, _WET_RATIO * measured.value):
                dry.append(Words("“{name}” ({model} for {read})", name=sensor["name"], model=modelled, read=measured))
        if dry:
            problem = Words(
                "On the wettest of the {days} days the model holds more suction than was measured at {sensors}.",
                days=days,
                sensors=Words.joined(dry, ", "),
            )
            cure = "That overstates the strength, so check the saturated capacity too."
            yield Reason("too_dry_when_wet", problem, weight=Weight.GRAVE, cure=cure)
    for quantity in summary["fitted"]["after"].values():
        for sensor in quantity["sensors"]:
            if sensor["r"] < _FOLLOWED:
                words = f"The model does not follow the sensor “{sensor['name']}”."
                yield Reason("sensor_not_followed", words, cure="Check its depth and its readings.")


def _floors(evidence: Evidence) -> Iterator[Reason]:
    least, most = _USUAL_FLOOR
    unbounded = (each for each in evidence.instruments if each.measures == "suction" and each.floor == -math.inf)
    if names := [f"“{each.name}”" for each in unbounded if least < each.readings.min() < most]:
        problem = Words(
            "Nothing under {least} was ever read at {names}. Many sensors cannot read below about {usual}.",
            least=Quantity(least, "kPa"),
            names=", ".join(names),
            usual=Quantity(10, "kPa"),
        )
        cure = "If these cannot, give their `floor`, or the fitted ground never gets as wet as the real one."
        yield Reason("floor_not_given", problem, weight=Weight.GRAVE, cure=cure)


def _uneven_layers(ground: Ground, scores: Mapping[str, Any]) -> Iterator[Reason]:
    """Whether the soil changes there or a sensor is off, only the log or a sample can say."""
    tops = [0.0, *(layer.bottom for layer in ground.soil)]
    for measures, quantity in scores.items():
        for index, layer in enumerate(ground.soil):
            inside = [each for each in quantity["sensors"] if tops[index] < each["depth_m"] < layer.bottom]
            if not inside:
                continue
            low, high = (pick(inside, key=lambda each: each["bias"]) for pick in (min, max))
            apart = high["bias"] - low["bias"] > max(quantity["rmse"], _APART[measures])
            if apart and low["bias"] < 0 < high["bias"] and low["depth_m"] != high["depth_m"]:
                problem = (
                    f"No one soil suits both “{low['name']}” and “{high['name']}” in {layer_name(ground.soil, index)}. "
                    "Either a sensor is off, or the ground changes between them."
                )
                yield Reason(
                    "layer_not_uniform", problem, cure="If it does, split the layer there and calibrate again."
                )


def _reach(project: Project, ground: str, scores: Mapping[str, Any]) -> Iterator[Reason]:
    if not scores:
        return
    if "suction" not in scores:
        problem = "Only water content was measured. Strength rests on suction, which these readings fix only loosely."
        cure = "Design on the draws and not on the fitted values alone, or add a tensiometer."
        yield Reason("suction_not_measured", problem, weight=Weight.GRAVE, cure=cure)
    deepest = max(each["depth_m"] for quantity in scores.values() for each in quantity["sensors"])
    base = max((each.footing.depth for each in project.footings if ground in each.grounds), default=0.0)
    if deepest < base:
        problem = Words(
            "The deepest sensor is at {deepest}, above a footing's base at {base}, so the ground that carries the "
            "load was not measured.",
            deepest=Quantity(deepest, "m"),
            base=Quantity(base, "m"),
        )
        yield Reason("sensors_above_footing", problem)
