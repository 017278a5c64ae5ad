"""One footing's part of each variable: its levels with their intervals, its chance of failure and its widths."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from capacity.internal import Array
from pipeline._envelope.climate_models import all_sources
from pipeline._envelope.fit import SAME, interval
from pipeline._envelope.job import Solved
from pipeline._envelope.levels import Levels, intervals, inverse, pooled, sensitivity
from pipeline._envelope.members import Extremes
from pipeline._envelope.schedule import Sizing, schedule_rows, verdict
from pipeline._envelope.study import Study
from pipeline._messages.flags import Flag
from pipeline._messages.wording import listed
from pipeline._model.footings import site_flags
from pipeline._model.provenance import provenance

CURVE = np.geomspace(1.05, 1000, 61)  # return periods [years] at which the fitted curves are kept
SHORT = 20  # years
_BELOW = 0.001  # of a capacity: less is the rounding of single precision
FAR = 2  # times the record's length
_LEVEL = "scenario return_period"
_LEVELS = {
    "capacity": ("scenario capacity_method return_period", "kPa", "annual least capacity at the return period"),
    "governing_capacity": (_LEVEL, "kPa", "annual least of the methods and the whole profile at the return period"),
    "settlement": (_LEVEL, "mm", "total settlement at the return period; infinite on failure"),
    "check_utilisation": ("scenario check return_period", "1", "annual greatest utilisation at the return period"),
}
# Each has the dimension `footing` besides these.
_BY_FOOTING = {
    **_LEVELS,
    **{
        f"{name}_{end}": (
            dimensions,
            units,
            f"{end} end of the 90% interval of {name}, for the record, the soil and the methods",
        )
        for name, (dimensions, units, _) in _LEVELS.items()
        for end in ("lower", "upper")
    },
    "simulated_utilisation": ("scenario check", "1", "utilisation on the worst simulated day"),
    "saturated_utilisation": ("check", "1", "utilisation with the water table at the surface"),
    "status": ("", None, "pass, fail or unproven, as drawn, at the longest return period in the worst scenario"),
    "least_width_status": ("", None, "the same at the least width, with the other footings at theirs"),
    "least_width_check": ("", None, "the check that governs there"),
    "pressure": ("", "kPa", "gross characteristic pressure on the effective area"),
    "saturated_capacity": ("capacity_method", "kPa", "capacity with the water table at the surface"),
    "saturated_governing_capacity": ("", "kPa", "the least of those and of the whole profile's"),
    "saturated_settlement": ("", "mm", "settlement with the water table at the surface; infinite on failure"),
    "governing_scenario": ("return_period", None, "scenario with the lowest capacity"),
    "governing_method": ("return_period", None, "published method with the lowest capacity in that scenario"),
    "least_width": ("return_period", "m", "least width that meets every check in every scenario, if any"),
    "least_width_load": ("return_period", "kN", "permanent load at that width; for a strip, on each metre"),
    "conventional_width": ("", "m", "least width that passes with the site's water table and no suction, if any"),
    "saturated_width": ("", "m", "least width that passes on saturated ground, if any"),
    "failure_probability": ("scenario", "1", "chance that a year's least capacity is below the pressure"),
    "failure_probability_error": ("scenario", "1", "standard error of that chance, from the draws and the record"),
    "failure_probability_upper": ("scenario", "1", "95% upper bound of that chance"),
    "shortfall_probability": ("scenario", "1", "chance that a year falls short of the required factor of safety"),
    "case_capacity": ("case return_period", "kPa", "governing_capacity of one climate model or antecedent state"),
    "case_settlement": ("case return_period", "mm", "settlement of one climate model or antecedent state"),
    "annual_capacity": ("case year", "kPa", "each year's least governing capacity"),
    "annual_settlement": ("case year", "mm", "the total settlement that each year stands for; infinite on failure"),
    "curve_capacity": ("scenario statistic curve_period", "kPa", "governing_capacity, with the record's error alone"),
    "curve_settlement": ("scenario statistic curve_period", "mm", "settlement, with the record's error alone"),
    "trial_width": ("trial", "m", "widths that were tried"),
    "trial_utilisation": ("check trial", "1", "at the longest return period, in the worst scenario"),
    "trial_factor_of_safety": ("ground trial", "1", "at the longest return period, in the worst scenario"),
    "trial_settlement": ("ground trial", "mm", "at the longest return period, in the worst scenario"),
    "draw_capacity": ("scenario draw", "kPa", "each draw's governing_capacity at the longest return period"),
    "draw_factor_of_safety": ("scenario draw", "1", "each draw's, in its worst combination of loads"),
    "draw_settlement": ("scenario draw", "mm", "each draw's settlement at the longest return period"),
    "draw_saturated_capacity": ("draw", "kPa", "each draw's lowest saturated capacity"),
    "sensitivity": ("scenario response parameter", "1", "share of the draws' variance that the key explains alone"),
    "rank_correlation": ("scenario response parameter", "1", "Spearman's correlation of the key and the response"),
}


def footing_values(study: Study, solved: Solved, footing: int) -> dict[str, Any]:
    """By the variables' names."""
    extremes, which = [each.extremes.at(0, footing) for each in solved.stated], study.quantities
    stated = Levels(study, extremes, study.periods)
    level, lower, upper = stated.intervals
    values: dict[str, Any] = {}
    if count := len(study.draws):
        doubted, chances, error, estimates = pooled(study, solved.draws, footing)
        values, unseen = _draws(study, solved, footing, estimates), 1 - 0.05 ** (1 / count)
    else:
        doubted, chances = intervals(stated.by_scenario(error=study.method_error)), stated.chances()
        error, unseen = np.zeros(chances.shape[:2]), 0.0
    # Doubt about the soil and the methods can only add to the doubt about the record.
    lower, upper = np.fmin(lower, doubted[1]), np.fmax(upper, doubted[2])
    for suffix, (least, most) in {"": (level, level), "_lower": (lower, upper), "_upper": (upper, lower)}.items():
        values[f"capacity{suffix}"] = least[:, : which.governing]
        values[f"governing_capacity{suffix}"] = least[:, which.governing]
        values[f"settlement{suffix}"] = _settlement(study, most[:, which.settlement])
        values[f"check_utilisation{suffix}"] = inverse(most[:, which.margins])
    chance, saturated = chances.mean(axis=-1), extremes[0].saturated
    above = np.hypot((interval(chances)[2] - chance).clip(0), 1.645 * error)
    worst = level[:, which.governing].argmin(axis=0)
    methods = np.nanargmin(level[worst, : which.governing, np.arange(len(worst))], axis=-1)
    return values | {
        "simulated_utilisation": inverse(stated.lowest[:, which.margins]),
        "pressure": extremes[0].pressure,
        "saturated_capacity": saturated[: which.governing],
        "saturated_governing_capacity": saturated[which.governing],
        "saturated_settlement": _settlement(study, saturated[which.settlement]),
        "saturated_utilisation": inverse(saturated[which.margins]),
        "governing_scenario": np.array(list(study.scenarios))[worst],
        "governing_method": np.array(which.methods)[methods],
        "failure_probability": chance[:, 0],
        "failure_probability_error": np.hypot(chances.std(axis=-1), error)[:, 0],
        "failure_probability_upper": (chance + above).clip(unseen, 1)[:, 0],
        "shortfall_probability": chance[:, 1],
        **_cases(stated),
        **_widths(study, solved.schedule.sizings[footing]),
    }


def _settlement(study: Study, margin: Array) -> Array:
    return 1000 * study.site.design.allowable_settlement * inverse(margin)


def _draws(study: Study, solved: Solved, footing: int, estimates: Array) -> dict[str, Any]:
    which = study.quantities
    safety = study.site.design.factor_of_safety * estimates[which.bearing]
    responses = np.stack([safety, -estimates[which.settlement]], axis=1)
    shares, correlations = sensitivity(study.draws.values, responses.reshape(-1, len(study.draws)))
    return {
        "draw_capacity": estimates[which.governing],
        "draw_factor_of_safety": safety,
        "draw_settlement": _settlement(study, estimates[which.settlement]),
        "draw_saturated_capacity": solved.draws[0].extremes.saturated[:, footing, which.governing],
        "sensitivity": shares.reshape(*responses.shape[:2], -1),
        "rank_correlation": correlations.reshape(*responses.shape[:2], -1),
    }


def _cases(stated: Levels) -> dict[str, Any]:
    """The stated soil's levels, its curves, and its extremes by case and year, padded to the longest case."""
    study, which = stated.study, stated.study.quantities
    levels = np.concatenate([interval(stated.of_case(index))[0] for index in range(len(study.cases))], axis=1)
    curves = Levels(study, stated.extremes, CURVE).intervals.swapaxes(0, 1)
    years = max(each.minima.shape[-1] for each in stated.extremes)
    minima = np.concatenate([padded(each.minima, years) for each in stated.extremes], axis=1)
    stands = minima[which.governing] > stated.extremes[0].pressure
    return {
        "case_capacity": levels[which.governing],
        "case_settlement": _settlement(study, levels[which.settlement]),
        "curve_capacity": curves[:, :, which.governing],
        "curve_settlement": _settlement(study, curves[:, [0, 2, 1], which.settlement]),
        "annual_capacity": minima[which.governing],
        "annual_settlement": _settlement(study, minima[which.settlement] * stands),
        "poor_fit": [index for index, fits in enumerate(stated.fits) if any(fit.poor for fit in fits.values())],
    }


def _widths(study: Study, sizing: Sizing) -> dict[str, Any]:
    which, places = study.quantities, sorted(sizing.tried)
    offered = [each and each.build() for each in map(sizing.footing, range(len(study.periods)))]
    trials, widths = [sizing.tried[place] for place in places], sizing.widths.widths[places]
    used = np.array([[each.utilisation[:, -1], inverse(each.saturated)] for each in trials]).T
    failing = np.array([sizing.utilisations(-1)[place] > 1 for place in places])
    return {
        "least_width": [each.width if each else np.nan for each in offered],
        "least_width_load": [each.permanent_load if each else np.nan for each in offered],
        **{f"{name}_width": each.width if each else np.nan for name, each in sizing.references.items()},
        "trial_width": widths,
        "trial_utilisation": used[:, 0],
        "trial_factor_of_safety": study.site.design.factor_of_safety / used[which.bearing - which.margins.start],
        "trial_settlement": 1000
        * study.site.design.allowable_settlement
        * used[which.settlement - which.margins.start],
        "wider_fails": widths[failing & (widths > (offered[-1].width if offered[-1] else np.inf))],
    }


def padded(values: Array, length: int) -> Array:
    """With NaN on the last axis, up to this length."""
    return np.concatenate([values, np.full((*values.shape[:-1], length - values.shape[-1]), np.nan)], axis=-1)


def study_flags(study: Study, solved: Solved, footings: Sequence[dict[str, Any]]) -> list[Flag]:
    """`footings` holds what `footing_values` gave. A flag that `observed` does not raise says which cases do."""
    of_cases = [
        (case.name, [*case.inputs.flags, *each.flags, *_below(study, each.extremes), *_of_years(study, each.extremes)])
        for case, each in zip(study.cases, solved.stated, strict=True)
    ]
    for footing, values in zip(study.site.footings, footings, strict=True):
        message = "The fit cannot account for the worst year, so the rarer levels rest on that one year, and are rough."
        for index in values["poor_fit"]:
            of_cases[index][1].append(Flag("poor_fit", message, footing.name))
    flags = [*site_flags(study.site), *_once(of_cases), *study.draws.flags, *_of_design(study, footings)]
    seen = {(flag.name, flag.footing, flag.method) for flag in flags}
    of_draws = [flag for each in solved.draws for flag in (*each.flags, *_below(study, each.extremes))]
    for flag in (*of_draws, *solved.weakest):
        if (key := (flag.name, flag.footing, flag.method)) not in seen:
            seen.add(key)
            flags.append(replace(flag, message=f"In some draws: {flag.message}", share=None))
    return flags


def _once(of_cases: Iterable[tuple[str, list[Flag]]]) -> Iterator[Flag]:
    """A flag's share is that of the first case to raise it."""
    found: dict[Flag, tuple[Flag, list[str]]] = {}
    record = None
    for name, flags in of_cases:
        record = record or name
        for flag in flags:
            found.setdefault(replace(flag, share=None), (flag, []))[1].append(name)
    for flag, names in found.values():
        where = "" if names[0] == record else f"In {listed(f'“{name}”' for name in dict.fromkeys(names))}: "
        yield replace(flag, message=where + flag.message)


def _below(study: Study, extremes: Extremes) -> Iterator[Flag]:
    methods = study.quantities.methods
    below = (extremes.lowest < extremes.saturated * (1 - _BELOW))[..., : len(methods)]
    message = (
        "On some days the capacity is below the saturated one, which is therefore no safe bound. The levels are held "
        "to the lowest day's capacity instead, and a rarer day may be lower still."
    )
    for footing, method in np.argwhere(below.any(axis=0)):
        yield Flag("below_saturated", message, study.site.footings[footing].name, methods[method])


def _of_years(study: Study, extremes: Extremes) -> Iterator[Flag]:
    years = extremes.minima.shape[-1]
    if years == 1:
        message = "One year says nothing of how years differ, so every level is the saturated value."
        yield Flag("single_year", message)
    if years < SHORT:
        message = f"The levels rest on only {years} year{'s' * (years > 1)}; design values need {SHORT} or more."
        yield Flag("short_record", message)
    if far := [f"{period:g}" for period in sorted(study.site.design.return_periods) if period > FAR * years]:
        message = f"The levels for {listed(far)} years are extrapolated: that is over twice the {years} on record."
        yield Flag("return_period_beyond_record", message)
    on_record, in_years = (each[0, :, study.quantities.governing] for each in (extremes.lowest, extremes.minima))
    for footing in np.flatnonzero(on_record < in_years.min(axis=(1, 2)) * (1 - SAME)):
        lowest = on_record[footing]
        message = f"The lowest capacity, {lowest:.0f} kPa, falls in a part year at an end, which the fit leaves out."
        yield Flag("lowest_in_part_year", message, study.site.footings[footing].name)


def _of_design(study: Study, footings: Sequence[dict[str, Any]]) -> Iterator[Flag]:
    for footing, values in zip(study.site.footings, footings, strict=True):
        if len(failing := values["wider_fails"]):
            message = f"Wider is not always safer here: a width of {failing[0]:g} m does not pass."
            yield Flag("wider_fails", f"{message} Run again with any width that you choose.", footing.name)


def envelope_dataset(study: Study, solved: Solved) -> xr.Dataset:
    """Every result of the study, with its flags and the record of its inputs."""
    names = [footing.name for footing in study.site.footings]
    footings = [footing_values(study, solved, index) for index in range(len(names))]
    as_drawn = [verdict(study, solved.stated, index) for index in range(len(names))]
    schedule = list(schedule_rows(study, solved.schedule))
    flags, longest = study_flags(study, solved, footings), max(len(values["trial_width"]) for values in footings)
    for values, drawn, sized in zip(footings, as_drawn, schedule, strict=True):
        values |= {name: padded(each, longest) for name, each in values.items() if name.startswith("trial_")}
        governs = " ".join(sized["governing"][key] for key in ("name", "approach") if key in sized["governing"])
        values |= {"status": drawn["status"], "least_width_status": sized["status"], "least_width_check": governs}
    variables = {
        name: _variable(f"footing {dimensions}", [values[name] for values in footings], units, meaning)
        for name, (dimensions, units, meaning) in _BY_FOOTING.items()
        if name in footings[0]
    }
    labels = {
        "scenario": list(study.scenarios),
        "footing": names,
        "capacity_method": list(study.quantities.methods),
        "check": [kind.label for kind in study.quantities.checks],
        "case": [state for case in study.cases for state in case.states],
        "statistic": ["estimate", "lower", "upper"],
        "ground": ["envelope", "saturated"],
    }
    if draws := study.draws:
        labels |= {"parameter": list(draws.spreads), "response": ["factor_of_safety", "settlement"]}
        units = [spread.unit for spread in draws.spreads.values()]
        variables["parameter_value"] = _variable("draw parameter", draws.values, None, "the draws, in parameter_unit")
        variables["parameter_unit"] = _variable("parameter", units, None, "the unit of each key")
    coordinates = {name: _variable(name, names, None, name.replace("_", " ")) for name, names in labels.items()} | {
        "return_period": _variable("return_period", study.periods, "year", "return period"),
        "curve_period": _variable("curve_period", CURVE, "year", "return period"),
    }
    sources = all_sources([*(case.inputs.sources for case in study.cases), study.draws.sources])
    attributes = provenance(study.site, sources) | {
        "flags": json.dumps([asdict(flag) for flag in flags]),
        "verdicts": json.dumps(dict(zip(names, as_drawn, strict=True))),
        "schedule": json.dumps(dict(zip(names, schedule, strict=True))),
    }
    dataset = xr.Dataset(variables | _of_cases(study, solved), coordinates, attributes)
    return dataset.transpose("scenario", "case", "footing", ...)


def _of_cases(study: Study, solved: Solved) -> dict[str, xr.Variable]:
    rows = []
    for case, outcome in zip(study.cases, solved.stated, strict=True):
        table = case.inputs.weather.table
        yearly = table[["precipitation", "evaporation"]].mean() * (pd.Timedelta(days=365.25) / case.inputs.weather.step)
        row = (
            case.scenario.name,
            outcome.extremes.minima.shape[-1],
            outcome.start,
            *yearly,
            table["precipitation"].max(),
        )
        rows += [row] * len(case.states)
    columns = {
        "case_scenario": (None, "the scenario that the case belongs to"),
        "years": ("1", "number of annual extremes"),
        "year_start_month": ("1", "month in which the years begin"),
        "annual_precipitation": ("mm", "mean of a year, without any design storm"),
        "annual_evaporation": ("mm", "mean potential evaporation of a year"),
        "greatest_precipitation": ("mm", "in one row of the weather, without any design storm"),
    }
    return {
        name: _variable("case", values, *about)
        for (name, about), values in zip(columns.items(), zip(*rows, strict=True), strict=True)
    }


def _variable(dimensions: str, values: Any, units: str | None, meaning: str) -> xr.Variable:
    attributes = {"long_name": meaning} | ({"units": units} if units else {})
    return xr.Variable(dimensions.split(), np.array(values), attributes)
