"""A solved study as its typed verdicts, its flags and the variables of `envelope.nc`."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from capacity.internal import Check, Quantity, Reason, Verdict, Weight, Words
from pipeline._envelope.climate_models import all_sources
from pipeline._envelope.fit import SAME
from pipeline._envelope.levels import Levels, Rare, intervals, inverse, least, pooled, rare_verdicts, sensitivity
from pipeline._envelope.members import BY_METHOD, GOVERNING, Outcome
from pipeline._envelope.schedule import REFERENCES, Row, Schedule
from pipeline._envelope.study import Study
from pipeline._messages.wording import listed
from pipeline._model.as_data import check_data, flag_data, reason_text
from pipeline._model.provenance import provenance
from pipeline._report.verdict import is_ratio
from pipeline._site.footings import Footing

# Besides every check's utilisation, the store has these two in their own units.
BEARING, SETTLEMENT = "bearing", "settlement"
CURVE = np.geomspace(1.05, 1000, 61)  # return periods [years] at which the fitted curves are kept
_SHORT = 20  # years
_FAR = 2  # times the record's length
_BELOW = 0.001  # of a capacity: less is the rounding of single precision
_ONE_SIDED = 1.645  # standard errors to a 95% bound

Variables = dict[str, xr.DataArray]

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
    "least_width_status": ("", None, "the same at the least size, with the other footings at theirs"),
    "least_width_check": ("", None, "the check that governs there"),
    "pressure": ("", "kPa", "gross characteristic pressure on the effective area"),
    "saturated_capacity": ("capacity_method", "kPa", "capacity with the water table at the surface"),
    "saturated_governing_capacity": ("", "kPa", "the least of those and of the whole profile's"),
    "saturated_settlement": ("", "mm", "settlement with the water table at the surface; infinite on failure"),
    "governing_scenario": ("return_period", None, "scenario with the lowest capacity"),
    "governing_method": ("return_period", None, "published method with the lowest capacity in that scenario"),
    "least_width": ("return_period", "m", "least width that meets every check in every scenario, if any"),
    "least_depth": ("return_period", "m", "least depth that meets every check in every scenario, if any"),
    "least_platform": ("return_period", "m", "least thickness of the platform that does, if any"),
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
    "trial_depth": ("trial", "m", "depths that were tried"),
    "trial_platform": ("trial", "m", "thicknesses of the platform that were tried"),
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


@dataclass(frozen=True)
class Solved:
    """Outcomes by case, of the site as `stated` and of any `draws`. `weakest` has the flags of the weakest draw."""

    stated: list[Outcome]
    draws: list[Outcome]
    weakest: list[Reason]
    schedule: Schedule


@dataclass(frozen=True)
class Envelope:
    """A study's results: each footing's verdict as `drawn`, the `schedule`, the `flags`, and what `envelope.nc` holds.

    `shown` is as in an `Outcome`. `sources` has the SHA-256 of each file that was read, by its name.
    """

    study: Study
    drawn: dict[str, Rare]
    shown: Mapping[str, str]
    schedule: Schedule
    flags: list[Reason]
    sources: dict[str, str]
    dataset: xr.Dataset


def results_of(study: Study, solved: Solved) -> Envelope:
    """Every result of the study, with its flags and the record of its inputs."""
    drawn, rows = rare_verdicts(study, solved.stated), solved.schedule.least
    stated = Levels.of(study, solved.stated).taking(member=0)
    draws = Levels.of(study, solved.draws) if solved.draws else None
    footings, poor_fits = [], list[tuple[str, Reason]]()
    for name in drawn:
        own = stated.of_footing(name)
        found: dict[str, Any] = (
            _levels(own, draws and draws.of_footing(name)) | _by_case(own) | _sizes(study, rows[name])
        )
        found |= {"status": drawn[name].verdict.status, "least_width_status": rows[name].rare.verdict.status}
        footings.append(_named(found | {"least_width_check": rows[name].check.label}))
        poor_fits += _poor_fits(own, name)
    dataset = xr.concat(footings, "footing", data_vars="all", join="outer").drop_vars(["trial", "year"])

    verdicts = [*(each.verdict for each in drawn.values()), *(row.rare.verdict for row in rows.values())]
    flags = _flags(study, solved, poor_fits)
    inputs = (each for case in study.cases for each in case.inputs.values())
    sources = all_sources([*(each.sources for each in inputs), study.draws.sources])
    dataset = _labelled(study, dataset.assign_coords(footing=list(drawn)), verdicts).assign(_of_cases(study, solved))
    dataset.attrs = provenance(study.site, sources) | {
        "flags": json.dumps([flag_data(flag) for flag in flags]),
        "verdicts": json.dumps({name: _verdict_data(rare, rare.verdict.governing) for name, rare in drawn.items()}),
        "schedule": json.dumps({name: _schedule_data(solved.schedule, name) for name in rows}),
    }
    sources = {**study.site._source, **sources}
    return Envelope(
        study,
        drawn,
        solved.stated[0].shown,
        solved.schedule,
        flags,
        sources,
        dataset.transpose("scenario", "case", "footing", ...),
    )


def _named(variables: dict[str, Any]) -> xr.Dataset:
    """One footing's variables, each with its axes in order and with its meaning."""
    found = {}
    for name, (axes, units, meaning) in _BY_FOOTING.items():
        if name in variables:
            attributes = {"long_name": meaning} | ({"units": units} if units else {})
            found[name] = xr.DataArray(variables[name]).transpose(*axes.split()).assign_attrs(attributes)
    return xr.Dataset(found)


def _labelled(study: Study, dataset: xr.Dataset, verdicts: Iterable[Verdict]) -> xr.Dataset:
    order = dict.fromkeys(check.label for verdict in verdicts for check in verdict.checks)
    checks = dataset["check"].values.tolist()
    methods = dataset["capacity_method"].values.tolist()
    dataset = dataset.sel(
        check=[label for label in order | dict.fromkeys(checks) if label in checks],
        capacity_method=list(study.site.capacity.methods or sorted(methods)),
    )
    labels: dict[str, Any] = {axis: dataset[axis].values.tolist() for axis in ("footing", "check", "capacity_method")}
    labels |= {
        "scenario": list(study.scenarios),
        "case": [state for case in study.cases for state in case.states],
        "statistic": dataset["statistic"].values,
        "ground": ["envelope", "saturated"],
    }
    if draws := study.draws:
        labels |= {"parameter": list(draws.spreads), "response": ["factor_of_safety", "settlement"]}
        units = [spread.unit for spread in draws.spreads.values()]
        dataset["parameter_value"] = _variable("draw parameter", draws.values, None, "the draws, in parameter_unit")
        dataset["parameter_unit"] = _variable("parameter", units, None, "the unit of each key")
    return dataset.assign_coords(
        {axis: _variable(axis, names, None, axis.replace("_", " ")) for axis, names in labels.items()},
    ).assign_coords(
        return_period=_variable("return_period", study.periods, "year", "return period"),
        curve_period=_variable("curve_period", CURVE, "year", "return period"),
    )


def _variable(axes: str, values: Any, units: str | None, meaning: str) -> xr.Variable:
    return xr.Variable(axes.split(), np.array(values), {"long_name": meaning} | ({"units": units} if units else {}))


def _only(values: xr.DataArray, quantity: str) -> xr.DataArray:
    return values.sel(quantity=quantity, drop=True)


def _methods(values: xr.DataArray, levels: Levels) -> xr.DataArray:
    names = [name.removeprefix(BY_METHOD) for name in levels.methods]
    return values.sel(quantity=levels.methods).rename(quantity="capacity_method").assign_coords(capacity_method=names)


def _utilisations(margins: xr.DataArray, levels: Levels) -> xr.DataArray:
    return inverse(margins.sel(quantity=levels.checks)).rename(quantity="check")


def _settlement(margins: xr.DataArray, study: Study) -> xr.DataArray:
    """In mm."""
    return 1000 * study.site.design.allowable_settlement * inverse(_only(margins, SETTLEMENT))


def _levels(stated: Levels, draws: Levels | None) -> Variables:
    """One footing's levels with their intervals, and its chances of failure."""
    study, observed = stated.study, stated.extremes[0]
    level, lower, upper = (each.drop_vars("statistic") for each in stated.intervals.transpose("statistic", ...))
    margins = (1 / study.site.design.factor_of_safety, 1.0)
    found: Variables = {}
    if draws:
        doubted, chances, error, estimates = pooled(draws, BEARING, margins)
        found, unseen = _of_draws(draws, estimates), 1 - 0.05 ** (1 / len(study.draws))
    else:
        doubted, chances = intervals(stated.by_scenario(error=study.method_error)), stated.chances(BEARING, margins)
        error, unseen = xr.DataArray(0.0), 0.0
    # Doubt about the soil and the methods can only add to the doubt about the record.
    doubted = doubted.reindex(quantity=level["quantity"])
    lower = xr.ufuncs.fmin(lower, doubted.sel(statistic="lower", drop=True))
    upper = xr.ufuncs.fmax(upper, doubted.sel(statistic="upper", drop=True))
    for suffix, (low, high) in {"": (level, level), "_lower": (lower, upper), "_upper": (upper, lower)}.items():
        found[f"capacity{suffix}"] = _methods(low, stated)
        found[f"governing_capacity{suffix}"] = _only(low, GOVERNING)
        found[f"settlement{suffix}"] = _settlement(high, study)
        found[f"check_utilisation{suffix}"] = _utilisations(high, stated)

    chance, saturated = chances.mean("replicate"), least(observed["saturated"], "ground")
    high = intervals(list(chances.transpose("scenario", ...))).sel(statistic="upper", drop=True)
    bound = (chance + xr.ufuncs.hypot((high - chance).clip(0), _ONE_SIDED * error)).clip(unseen, 1)
    worst = found["governing_capacity"].transpose("scenario", "return_period").values.argmin(axis=0)
    in_worst = found["capacity"].isel(scenario=xr.DataArray(worst, dims="return_period"))
    return found | {
        "simulated_utilisation": _utilisations(stated.lowest, stated),
        "pressure": _only(observed["pressure"], GOVERNING).max("ground"),
        "saturated_capacity": _methods(saturated, stated),
        "saturated_governing_capacity": _only(saturated, GOVERNING),
        "saturated_settlement": _settlement(saturated, study),
        "saturated_utilisation": _utilisations(saturated, stated),
        "governing_scenario": xr.DataArray(np.array(list(study.scenarios))[worst], dims="return_period"),
        "governing_method": in_worst.idxmin("capacity_method").astype(str),
        "failure_probability": chance.isel(margin=0),
        "failure_probability_error": xr.ufuncs.hypot(chances.std("replicate"), error).isel(margin=0),
        "failure_probability_upper": bound.isel(margin=0),
        "shortfall_probability": chance.isel(margin=1),
    }


def _of_draws(draws: Levels, estimates: xr.DataArray) -> Variables:
    study, estimates = draws.study, estimates.rename(member="draw").transpose("scenario", "draw", "quantity")
    safety = study.site.design.factor_of_safety * _only(estimates, BEARING)
    responses = np.stack([safety, -_only(estimates, SETTLEMENT)], axis=1)
    figures = sensitivity(study.draws.values, responses.reshape(-1, len(study.draws)))
    axes = ("scenario", "response", "parameter")
    shares, correlations = (xr.DataArray(each.reshape(*responses.shape[:2], -1), dims=axes) for each in figures)
    saturated = least(_only(draws.extremes[0]["saturated"], GOVERNING), "ground")
    return {
        "draw_capacity": _only(estimates, GOVERNING),
        "draw_factor_of_safety": safety,
        "draw_settlement": _settlement(estimates, study),
        "draw_saturated_capacity": saturated.rename(member="draw"),
        "sensitivity": shares,
        "rank_correlation": correlations,
    }


def _by_case(stated: Levels) -> Variables:
    """The stated soil's levels by case, its curves, and its years on the ground whose worst year is worst."""
    study = stated.study
    by_state = [
        intervals([stated.of_case(index)]).sel(statistic="estimate", drop=True) for index in range(len(study.cases))
    ]
    levels = xr.concat(by_state, "state").isel(scenario=0).rename(state="case")
    drawn = [each.sel(quantity=[*stated.methods, GOVERNING, SETTLEMENT]) for each in stated.extremes]
    curves = Levels(study, drawn, CURVE).intervals.rename(return_period="curve_period")
    unsafe_last = curves.isel(statistic=[0, 2, 1]).assign_coords(statistic=curves["statistic"].values)
    minima = xr.concat([each["minima"] for each in drawn], "state", join="outer").rename(state="case")
    capacity = _only(minima, GOVERNING)
    settlement = _settlement(minima, study).where(~(capacity <= _only(drawn[0]["pressure"], GOVERNING)), np.inf)
    return {
        "case_capacity": _only(levels, GOVERNING),
        "case_settlement": _settlement(levels, study),
        "curve_capacity": _only(curves, GOVERNING),
        "curve_settlement": _settlement(unsafe_last, study),
        "annual_capacity": capacity.isel(ground=int(np.nanargmin(capacity.min(("case", "year")))), drop=True),
        "annual_settlement": settlement.isel(ground=int(np.nanargmax(settlement.max(("case", "year")))), drop=True),
    }


def _sizes(study: Study, row: Row) -> Variables:
    """A schedule of depths, or of a platform, has each footing at its drawn width."""
    search, design = row.search, study.site.design
    ladder, places = search.ladder, sorted(search.tried)
    offers = [search.offer(period) for period in range(len(study.periods))]
    footings = [None if at is None else ladder.footings[at] if ladder.footings else row.footing for at in offers]
    tried = [
        xr.concat([search.tried[at].used.isel(return_period=-1), search.tried[at].saturated], "ground") for at in places
    ]
    used = xr.concat(tried, "trial", join="outer").assign_coords(trial=range(len(places)))

    def by_period(values: Iterable[float | None]) -> xr.DataArray:
        return xr.DataArray(np.array(list(values), float), dims="return_period")

    def trials(values: Any) -> xr.DataArray:
        return xr.DataArray(np.broadcast_to(values, len(places)), {"trial": used["trial"]})

    return {
        "least_width": by_period(each.width if each else None for each in footings),
        "least_width_load": by_period(each.build().permanent_load if each else None for each in footings),
        f"least_{design.size}": by_period(None if at is None else ladder.sizes[at] for at in offers),
        **{f"{name}_width": xr.DataArray(row.width_on(name) or np.nan) for name in REFERENCES},
        "trial_width": trials(row.footing.width),
        f"trial_{design.size}": trials(ladder.sizes[places]),
        "trial_utilisation": used.isel(ground=0).rename(quantity="check"),
        "trial_factor_of_safety": design.factor_of_safety / _only(used, BEARING),
        "trial_settlement": 1000 * design.allowable_settlement * _only(used, SETTLEMENT),
    }


def _of_cases(study: Study, solved: Solved) -> dict[str, xr.Variable]:
    rows = []
    for case, outcome in zip(study.cases, solved.stated, strict=True):
        table = case.weather.table
        yearly = table[["precipitation", "evaporation"]].mean() * (pd.Timedelta(days=365.25) / case.weather.step)
        row = (
            case.scenario.name,
            outcome.extremes.sizes["year"],
            outcome.year_start,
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


def _verdict_data(rare: Rare, governing: Check) -> dict[str, Any]:
    def entry(check: Check) -> dict[str, Any]:
        when = rare.when[check.label]
        # A resistance changes from day to day, so a rare year has only its ratio to the load.
        ratio = {"value": check.greatest, "limit": 1.0, "unit": "1"} if is_ratio(check) else {}
        return check_data(check) | ratio | {"scenario": when.scenario, "simulated": when.simulated}

    return {
        "status": rare.verdict.status,
        "unproven": list(dict.fromkeys(map(reason_text, rare.verdict.reasons))),
        "governing": entry(governing),
        "checks": [entry(check) for check in rare.verdict.checks],
    }


def _schedule_data(schedule: Schedule, footing: str) -> dict[str, Any]:
    """The least size that fails no check, and what the schedule has `offered` if that is another."""
    least, offered = schedule.least[footing], schedule.rows[footing]
    return _row_data(least) | ({"offered": _row_data(offered)} if schedule.is_raised(footing) else {})


def _row_data(row: Row) -> dict[str, Any]:
    def size(footing: Footing | None) -> dict[str, float | None] | None:
        if footing is None:
            return None
        built = footing.build()
        sides = {"width": built.width, "length": built.length, "area": built.area, "depth": built.depth}
        return sides | {"permanent_load": built.permanent_load, "platform": row.platform}

    found = {"size": size(row.footing)} if row.sized else {"size": None, "widest": row.footing.width}
    return _verdict_data(row.rare, row.check) | found | {name: size(row.references.get(name)) for name in REFERENCES}


def _flags(study: Study, solved: Solved, poor_fits: Sequence[tuple[str, Reason]]) -> list[Reason]:
    """Those of the inputs and the members, each once, and those of the statistics."""
    by_case = [
        (case.name, flag)
        for case, outcome in zip(study.cases, solved.stated, strict=True)
        for flag in (*outcome.flags, *_below_saturated(outcome), *_of_years(study, outcome))
    ]
    flags = [*_once([*by_case, *poor_fits], study.cases[0].name), *study.draws.flags]
    flags += [flag for name, row in solved.schedule.rows.items() for flag in _wider_fails(name, row)]
    seen = {(flag.code, flag.footing, flag.method) for flag in flags}
    of_draws = [flag for each in solved.draws for flag in (*each.flags, *_below_saturated(each))]
    for flag in (*of_draws, *solved.weakest):
        if (flag.code, flag.footing, flag.method) not in seen:
            seen.add((flag.code, flag.footing, flag.method))
            flags.append(replace(flag, problem="In some draws: " + flag.problem, share=None))
    return flags


def _once(by_case: Iterable[tuple[str, Reason]], observed: str) -> Iterator[Reason]:
    """A flag that the record does not raise says which cases do. Its share is that of the first case to raise it."""
    found: dict[Reason, tuple[Reason, list[str]]] = {}
    for case, flag in by_case:
        found.setdefault(replace(flag, share=None), (flag, []))[1].append(case)
    for flag, cases in found.values():
        named = listed(f"“{case}”" for case in dict.fromkeys(cases))
        yield flag if observed in cases else replace(flag, problem=f"In {named}: " + flag.problem)


def _poor_fits(stated: Levels, footing: str) -> Iterator[tuple[str, Reason]]:
    problem = "The fit cannot account for the worst year, so the rarer levels rest on that one year, and are rough."
    for case, fits in zip(stated.study.cases, stated.fits, strict=True):
        if any(fit and fit.poor for fit in fits.values.ravel()):
            yield case.name, Reason("poor_fit", problem, footing, weight=Weight.GRAVE)


def _below_saturated(outcome: Outcome) -> Iterator[Reason]:
    below = (outcome.extremes["lowest"] < outcome.extremes["saturated"] * (1 - _BELOW)).any(("member", "ground"))
    problem = (
        "On some days the capacity is below the saturated one, which is therefore no safe bound. The levels are held "
        "to the lowest day's capacity instead, and a rarer day may be lower still."
    )
    for (footing, quantity), is_below in below.to_series().items():
        if is_below and quantity.startswith(BY_METHOD):
            yield Reason("below_saturated", problem, footing, quantity.removeprefix(BY_METHOD), weight=Weight.GRAVE)


def _of_years(study: Study, outcome: Outcome) -> Iterator[Reason]:
    years = outcome.extremes.sizes["year"]
    if years == 1:
        problem = "One year says nothing of how years differ, so every level is the saturated value."
        yield Reason("single_year", problem, weight=Weight.GRAVE)
    if years < _SHORT:
        problem = (
            f"The levels rest on only {years} {'years' if years > 1 else 'year'}; design values need {_SHORT} or more."
        )
        yield Reason("short_record", problem, weight=Weight.GRAVE)
    if far := [f"{period:g}" for period in study.periods if period > _FAR * years]:
        problem = f"The levels for {listed(far)} years are extrapolated: that is over twice the {years} on record."
        yield Reason("return_period_beyond_record", problem)
    capacity = outcome.extremes.sel(quantity=GOVERNING).isel(member=0)
    lowest, in_years = capacity["lowest"].min("ground"), capacity["minima"].min(("ground", "state", "year"))
    for footing, value in lowest[lowest < in_years * (1 - SAME)].to_series().items():
        words = "The lowest capacity, {lowest}, falls in a part year at an end, which the fit leaves out."
        yield Reason("lowest_in_part_year", Words(words, lowest=Quantity(value, "kPa", 0)), str(footing))


def _wider_fails(name: str, row: Row) -> Iterator[Reason]:
    offer = row.search.offer()
    failing = [at for at, used in row.search.utilisations().items() if offer is not None and at > offer and used > 1]
    if failing:
        size = Quantity(float(row.search.ladder.sizes[min(failing)]), "m")
        problem = Words("More is not always safer here: a size of {size} does not pass.", size=size)
        cure = "Run again with any size that you choose."
        yield Reason("wider_fails", problem, name, weight=Weight.GRAVE, cure=cure)
