"""A climate model's files to daily weather for the site, adjusted against its record by quantile delta mapping.

A calendar month at a time, a day at the quantile τ of the model's future takes the record's value at τ, changed by as
much as the model changes at τ between its past and that future: by the ratio for an amount, and by the difference for a
temperature.
"""

import calendar
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import chain, count
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from capacity.internal import Array, Mask, Reason
from pipeline._messages.errors import InputError
from pipeline._site.climate import Climate
from pipeline._site.scenarios import ClimateModel, Scenario
from pipeline._site.site import Site
from pipeline._weather import Record, Weather, read_files
from pipeline._weather.complete.gaps import fill
from pipeline._weather.record import DAY

Series: TypeAlias = "pd.Series[float]"

TRACE = 0.05  # mm; a day with less is dry
GREATEST_RATIO = 3.0
_NEARLY_DRY = 0.2  # of the record's mean for the month
_DECIMALS = 7  # of mm or °C: a model that is the record gives the record, to the last digit
_NOTICED = 0.05  # of a month's total
_NORMAL = 30  # years
_LONGEST_WHOLE = 50  # years; a longer run is a changing climate, not one climate
_FEWEST_TRAINING = 10  # years
_HALF_RANGE = 5.0  # °C, from a day's mean to its maximum
_DAILY = {"precipitation": "sum", "evaporation": "sum", "temperature": "mean", "tmin": "min", "tmax": "max"}


class Amounts(NamedTuple):
    """Adjusted amounts [mm], the months (1 to 12) that are `nearly_dry` in the model, and those that were `capped`."""

    values: Array
    nearly_dry: list[int]
    capped: list[int]


def map_temperature(record: Series, past: Series, future: Series) -> Array:
    """The model's `future` [°C], without the bias that its `past` has against the `record`."""
    mapped = np.empty(len(future))
    for _, rows, samples in _months(record, past, future):
        mapped[rows] = _map(*samples, "+")
    return mapped


def map_amounts(record: Series, past: Series, future: Series) -> Amounts:
    """The same for rain or evaporation [mm a day].

    A ratio to almost nothing has no bound. So a month that is nearly dry in the model's past takes the difference,
    and in any month the ratio is held to `GREATEST_RATIO`, or to the difference if that is more.
    """
    result = Amounts(np.empty(len(future)), [], [])
    for month, rows, samples in _months(record, past, future):
        measured, before, after = map(_with_traces, samples)
        shifted = _map(measured, before, after, "+")
        if before.mean() < _NEARLY_DRY * measured.mean():
            mapped = shifted
            result.nearly_dry.append(month)
        else:
            unbounded = _map(measured, before, after, "*")
            same_rank = _at(measured, _ranks(after))
            mapped = np.minimum(unbounded, np.maximum(GREATEST_RATIO * same_rank, shifted))
            if mapped.sum() < (1 - _NOTICED) * unbounded.sum() and unbounded.max() > 1:
                result.capped.append(month)
        result.values[rows] = np.where(mapped < TRACE, 0.0, mapped)
    return result


def _months(*series: Series) -> Iterator[tuple[int, Mask, tuple[Array, Array, Array]]]:
    """Each month of the last series, its rows there, and its values in all three."""
    months = [pd.DatetimeIndex(each.index).month.to_numpy() for each in series]
    for month in np.unique(months[-1]).tolist():
        record, past, future = (each.to_numpy(float)[of == month] for each, of in zip(series, months, strict=True))
        yield month, months[-1] == month, (record, past, future)


def _with_traces(amounts: Array) -> Array:
    """Dry days take distinct amounts below a trace, so that they have ranks and their number is corrected too."""
    traces = np.random.default_rng(0).uniform(TRACE / 2, TRACE, len(amounts))
    return np.where(amounts < TRACE, traces, amounts)


def _map(record: Array, past: Array, future: Array, kind: Literal["+", "*"]) -> Array:
    """Every day is mapped at its own rank, since a grid of quantiles would cut off the storms that govern a design.

    A day that is rarer than the record or the past can show takes the correction of the rarest that both do.
    """
    rarest = 0.5 / min(len(record), len(past))
    ranks = _ranks(future).clip(rarest, 1 - rarest)
    measured, modelled = _at(record, ranks), _at(past, ranks)
    return (future * measured / modelled if kind == "*" else future + measured - modelled).round(_DECIMALS)


def _ranks(values: Array) -> Array:
    """Hazen's plotting positions. Tied days are parted by lot, so that they spread over the record as others do."""
    order = np.lexsort((np.random.default_rng(0).random(len(values)), values))
    return (order.argsort() + 0.5) / len(values)


def _at(sample: Array, ranks: Array) -> Array:
    return np.quantile(sample[np.isfinite(sample)], ranks, method="hazen")


def model_weather(site: Site, scenario: Scenario, model: ClimateModel, observed: Weather) -> Weather:
    """The weather of the scenario's period in one model. Its flags and notes are its own, not the record's."""
    run = read_files(model.file, site.latitude, site.longitude)
    history = read_files(model.historical, site.latitude, site.longitude) if model.historical else run
    if observed.step > DAY:
        problem = "a climate model is adjusted against daily weather, and the site's record has longer rows"
        raise InputError(run.name, None, problem, "Give a daily record, or use monthly change factors")
    record, flags = _by_day(observed.table, observed.step), [*run.flags, *(history.flags if model.historical else ())]
    future = _table(run, scenario.period or _period(run, flags), "period", flags)
    years = scenario.historical_period or _shared_years(history, record, bool(model.historical), flags)
    past = _table(history, years, "historical_period", flags)
    if scenario.historical_period is None and years[0] >= _span(record)[0] and years[1] <= _span(record)[1]:
        record = record.loc[str(years[0]) : str(years[1])] if len(past) > 365 * _FEWEST_TRAINING else record
    if unmatched := future.columns.symmetric_difference(past.columns).tolist():
        message = f"Only one of the model's past and future has {' and '.join(unmatched)}, so that is not used."
        flags.append(Reason("model_variable_unmatched", message))
        future, past = (table.drop(columns=unmatched, errors="ignore") for table in (future, past))
    if (shortest := min(len(record), len(past), len(future))) < 365 * _FEWEST_TRAINING:
        message = f"The model's change is estimated from only {shortest / 365:.0f} years, and so is mostly chance."
        flags.append(Reason("short_model_run", message))
    if observed.step < DAY:
        message = "The model's weather is daily, so less of it runs off than of the record's shorter bursts."
        flags.append(Reason("daily_model", message))
    note = "{} to {} of {}, adjusted by setting its {} to {} against the record's {} to {}.".format(
        *_span(future), run.name, *_span(past), *_span(record)
    )
    table = _adjusted(record, past, future, flags).assign(filled=False)
    return Weather(table, DAY, flags, [note], run.format, all_sources([history.sources, run.sources]))


def all_sources(sources: Iterable[Mapping[str, str]]) -> dict[str, str]:
    """Every file's hash by its name. Models' files often share a name, so a later one is numbered."""
    found: dict[str, str] = {}
    for name, digest in (item for each in sources for item in each.items()):
        names = chain([name], (f"{name} ({number})" for number in count(2)))
        found[next(each for each in names if found.get(each, digest) == digest)] = digest
    return found


def seasonal(series: Series, times: "pd.Index[pd.Timestamp]") -> Series:
    """The series' mean for each calendar month, at other times."""
    means = series.groupby(pd.DatetimeIndex(series.index).month).mean()
    return pd.Series(means.reindex(pd.DatetimeIndex(times).month).to_numpy(), times)


def _adjusted(record: pd.DataFrame, past: pd.DataFrame, future: pd.DataFrame, flags: list[Reason]) -> pd.DataFrame:
    rain = map_amounts(record["precipitation"], past["precipitation"], future["precipitation"])
    columns = {"precipitation": rain.values}
    if rain.nearly_dry:
        message = f"The model's past is nearly dry in {_names(rain.nearly_dry)}, and the record is not. There the"
        flags.append(Reason("dry_model_month", f"{message} model's change in rain is added, not multiplied."))
    if rain.capped:
        message = f"In {_names(rain.capped)} the model would multiply some days' rain by more than"
        flags.append(Reason("rain_change_capped", f"{message} {GREATEST_RATIO:g}, and is held to that."))

    before, after = _mean_temperature(past), _mean_temperature(future)
    if "evaporation" in future:
        columns["evaporation"] = map_amounts(record["evaporation"], past["evaporation"], future["evaporation"]).values
    elif after is not None:
        demand = (seasonal(record["evaporation"], table.index) * _warmth(table) for table in (past, future))
        scale = seasonal(_warmth(past), past.index)
        in_mm = (each / seasonal(scale, each.index) for each in demand)
        columns["evaporation"] = map_amounts(record["evaporation"], *in_mm).values
        if not {"tmin", "tmax"} <= set(future.columns):
            message = "The model has no daily range of temperature, so evaporation follows its one temperature alone."
            flags.append(Reason("evaporation_from_one_temperature", message))
    else:
        columns["evaporation"] = seasonal(record["evaporation"], future.index).to_numpy()
        message = "The model has rain alone, so evaporation is the record's mean for each month, with no warming."
        flags.append(Reason("evaporation_from_record", message))

    if "temperature" in record and before is not None and after is not None:
        columns["temperature"] = map_temperature(record["temperature"], before, after)
    elif "temperature" in record:
        columns["temperature"] = seasonal(record["temperature"], future.index).to_numpy()
    return pd.DataFrame(columns, future.index)


def _mean_temperature(table: pd.DataFrame) -> "Series | None":
    if "temperature" in table:
        return table["temperature"]
    ends = [table[name] + shift for name, shift in (("tmax", -_HALF_RANGE), ("tmin", _HALF_RANGE)) if name in table]
    return (ends[0] + ends[-1]) / 2 if ends else None


def _warmth(table: pd.DataFrame) -> Series:
    """The part of Hargreaves' formula that a climate can change. The rest is the same in the past and the future."""
    mean = _mean_temperature(table)
    assert mean is not None
    spread = (table["tmax"] - table["tmin"]).clip(lower=0.1) if "tmin" in table and "tmax" in table else 1.0
    return (mean + 17.8).clip(lower=1.0) * spread**0.5


def _period(run: Record, flags: list[Reason]) -> tuple[int, int]:
    first, last = _span(run.table)
    if last - first < _LONGEST_WHOLE:
        return first, last
    message = f"The model runs from {first} to {last}, and its last {_NORMAL} years are used."
    flags.append(Reason("period_assumed", message, cure="`period` picks others."))
    return last - _NORMAL + 1, last


def _shared_years(history: Record, record: pd.DataFrame, given: bool, flags: list[Reason]) -> tuple[int, int]:
    (first, last), (start, end) = _span(history.table), _span(record)
    shared = max(first, start), min(last, end)
    if shared[1] - shared[0] + 1 >= min(_FEWEST_TRAINING, last - first + 1):
        return shared
    if not given and not first <= (start + end) // 2 <= last:
        problem = f"it runs from {first} to {last}, so it cannot be set against the record's {start} to {end}"
        raise InputError(history.name, None, problem, "Add the same model's `historical` run to the scenario")
    opening = int(np.clip((start + end - _NORMAL) // 2, first, max(first, last - _NORMAL + 1)))
    nearest = opening, min(last, opening + _NORMAL - 1)
    if shared[0] > shared[1]:
        message = "The model's past, {} to {}, is not the record's {} to {}.".format(*nearest, start, end)
        flags.append(Reason("periods_differ", f"{message} Any change between the two is counted as the scenario's."))
    return nearest


def _table(run: Record, years: tuple[int, int], key: str, flags: list[Reason]) -> pd.DataFrame:
    """The model's days in those years, with short gaps filled."""
    first, last = _span(run.table)
    if "precipitation" not in run.table:
        problem = f"no precipitation was found, only {', '.join(run.table.columns)}"
        raise InputError(run.name, None, problem, "List the model's file of rain beside it")
    if run.step > DAY:
        raise InputError(run.name, None, "its rows are longer than a day", "Give the model's daily output")
    if years[0] < first or years[1] > last:
        problem = f"it runs from {first} to {last}, which does not cover {years[0]} to {years[1]}"
        raise InputError(run.name, None, problem, f"Change the scenario's `{key}`, or list more files")
    table = run.table.loc[str(years[0]) : str(years[1]), run.table.columns.intersection(list(_DAILY))]
    part, columns = replace(run, table=table), {}
    for name in table.columns:
        if name == "precipitation" or table[name].notna().any():
            try:
                columns[name], filled = fill(name, table[name].to_numpy(float), part, Climate(file=[*run.sources]))
            except InputError as error:
                problem = f"the {name} is missing for more than a week"
                raise InputError(run.name, error.place, problem, f"List every file, or change `{key}`") from None
            flags += filled
    days = _by_day(pd.DataFrame(columns, table.index), run.step)
    if len(days) < 360:
        raise InputError(run.name, None, f"only {len(days)} days of it can be used", "Give at least a whole year")
    return days


def _by_day(table: pd.DataFrame, step: pd.Timedelta) -> pd.DataFrame:
    """Whole days only."""
    days = table.groupby(pd.DatetimeIndex(table.index).normalize().rename("time"))
    daily = days.agg({name: how for name, how in _DAILY.items() if name in table})
    return daily[days.size() >= DAY // step]


def _span(table: pd.DataFrame) -> tuple[int, int]:
    return table.index[0].year, table.index[-1].year


def _names(months: list[int]) -> str:
    return ", ".join(calendar.month_name[month] for month in months)
