"""The weather, the water levels and the readings: what each source says today, over what it has said before."""

import tempfile
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import TypeVar

import pandas as pd

from pipeline._messages import credits
from pipeline._messages.errors import InputError, RunError
from pipeline._model.ingest import Inputs, with_groundwater
from pipeline._model.project import Project
from pipeline._monitor.ledger import Remarks
from pipeline._monitor.store import NOTHING, History, Layered
from pipeline._sensors.files import understand
from pipeline._sensors.instruments import Instrument, entries, instruments
from pipeline._site.climate import Climate
from pipeline._site.grounds import OWN, Ground
from pipeline._site.groundwater import WaterTable
from pipeline._site.sensors import Sensor
from pipeline._site.site import Site, mistake
from pipeline._tables.table import MAX_ROWS
from pipeline._tables.text import read_text
from pipeline._weather import Levels, Record, Weather, open_meteo, prepare, read_files, read_levels
from pipeline._weather.record import DAY, count_rows, step_name, when
from pipeline._weather.unknown.headings import is_running_total

_CONFIRMATIONS = (("casing_height", 0), ("unit", "m"))  # of what was assumed without them


def gather(
    project: Project, history: History, now: datetime, remarks: Remarks
) -> tuple[dict[str, Inputs], pd.DataFrame | None]:
    """Each ground's inputs so far, and Open-Meteo's days ahead if it is the source. This extends the `history`."""
    weather, ahead = _weather(project.site, history, now, remarks)
    levels: dict[str, Levels | None] = {}  # by the ground whose `groundwater` it is, which others may share
    for ground in project.grounds.values():
        if _water_owner(ground) not in levels:
            levels[_water_owner(ground)] = _levels(ground, history, remarks)
    return project.by_ground(lambda ground: with_groundwater(ground, weather, levels[_water_owner(ground)])), ahead


def _water_owner(ground: Ground) -> str:
    """The name of the ground under which the site file gives this one's `groundwater`."""
    return ground.written_under.get("groundwater", "").removeprefix("grounds.").removesuffix(".") or OWN


def _weather(site: Site, history: History, now: datetime, remarks: Remarks) -> tuple[Weather, pd.DataFrame | None]:
    if (climate := site.climate) is None:
        raise mistake(site, "climate", "monitoring needs weather", "Add `climate: {file: weather.csv}`")
    origin = climate.model_dump(mode="json", exclude_defaults=True, exclude={"max_gap", "gaps", "end"})
    origin |= {key: getattr(site, key) for key in ("latitude", "longitude", "elevation")}
    if climate.source:  # a history from another model is fetched again, and not continued
        origin["model"] = open_meteo.MODEL
    moved = history.weather.get("origin", origin) != origin
    older, ahead = history.series.get("weather", Layered()), None
    if not (moved or older.table.empty) and _are_held(climate.files, remarks):
        return prepare(_stored_record(history), climate, site.latitude, site.elevation), None
    if climate.source:
        record, new, ahead = _download(site, climate, Layered() if moved else older, now, remarks)
    else:
        record, new = _read_weather(site, climate)
        if site.monitor.forecast == "open-meteo":
            remarks.notes.append(f"The forecast: {credits.OPEN_METEO}.")
    # What the service's period leaves out would never be used.
    used = older.table.loc[str(climate.start) :] if climate.source and climate.start else older.table
    # A first file of one row showed no step, and a gauge can be exported again by the hour.
    finer = record.step.total_seconds() < history.weather.get("step", 0)
    if older.table.empty or ((moved or finer) and _spans(new.table, used)):
        older = Layered()
    else:
        record, new = _on_stored_clock(_in_stored_terms(record, history, moved), new, older, history)
        older = _still_wanted(older, new, climate)
    history.series["weather"] = merged = new.over(older)
    offset = None if record.utc_offset is None else record.utc_offset.total_seconds()
    history.weather = {
        "origin": origin,
        "step": record.step.total_seconds(),
        "offset": record.offset.total_seconds(),
        "utc_offset": offset,
        "columns": record.columns,
        "latitude": record.latitude,
        "elevation": record.elevation,
    }

    notes = kept_note(record.name, merged.table, new.table) if moved or not climate.source else []
    remarks.events += [f"The weather's source or settings have changed. {note}" for note in notes if moved]
    record = open_meteo.as_record(merged.table) if climate.source else _with_table(record, merged.table)
    return prepare(replace(record, notes=record.notes + notes), climate, site.latitude, site.elevation), ahead


def _are_held(paths: Sequence[Path], remarks: Remarks) -> bool:
    """Whether a program such as Excel keeps one of the files from being read. That must not silence the sensors."""
    for path in paths:
        try:
            path.open("rb").close()
        except PermissionError:
            problem = "this file cannot be opened, so the update went on with what it had read before"
            remarks.problems.append(InputError(path, None, problem, "Close it, if another program has it open"))
            return True
        except OSError:
            continue  # its reader will say what is wrong
    return False


def _stored_record(history: History) -> Record:
    about, table = history.weather, history.series["weather"].table
    record = Record(
        table,
        pd.Timedelta(seconds=about["step"]),
        "the stored history",
        pd.Timedelta(seconds=about["offset"]),
        about["columns"],
        utc_offset=None if about["utc_offset"] is None else pd.Timedelta(seconds=about["utc_offset"]),
        latitude=about.get("latitude"),
        elevation=about.get("elevation"),
    )
    return _with_table(record, table)


def _levels(ground: Ground, history: History, remarks: Remarks) -> Levels | None:
    """Depths that were stored from another well, or were worked out from another reference, are not joined to these."""
    water = ground.groundwater
    if not isinstance(water, WaterTable) or water.file is None:
        return None
    read: dict[Path, Levels] = {}  # the file, and any copy of it without an unended last line

    def depths(file: Path) -> pd.DataFrame:
        read[file] = read_levels(file, water)
        return read[file].depth.to_frame("value")

    keys = water.model_dump(exclude={"file"}, exclude_none=True)
    how = "".join(f", {key} {value}" for key, value in keys.items() if (key, value) not in _CONFIRMATIONS)
    name = _of_ground(f"water table: {water.file.name}{how}", _water_owner(ground))
    if name in history.series and _are_held([water.file], remarks):
        return Levels(history.series[name].table["value"], "the stored history", [], [])
    depth = keep_table(history, name, water.file, depths, remarks)["value"]
    return replace(read[water.file], depth=depth)


def _of_ground(series: str, ground: str) -> str:
    """A series' name in the history. Two boreholes may each have a file of the same name."""
    return series if ground == OWN else f"{series}, in {ground}"


def _read_weather(site: Site, climate: Climate) -> tuple[Record, Layered]:
    record, new = read_live(
        climate.files, lambda paths: read_files(paths, site.latitude, site.longitude, climate), lambda read: read.table
    )
    named = is_running_total(record.columns.get("precipitation", ""))
    if (named if climate.cumulative is None else climate.cumulative) and "precipitation" in new.firm:
        # The first value of a running total also holds the rain of the rows before it.
        new = Layered(new.firm.drop(new.firm["precipitation"].dropna().index[:1]), new.table)
    return record, new


def _with_table(record: Record, table: pd.DataFrame) -> Record:
    ends = table.index[[0, -1]].union(record.table.index[[0, -1]])
    if (ends[-1] - ends[0]) / record.step > MAX_ROWS:
        raise InputError(record.name, None, "its dates are far from those of the stored history", "Check them")
    return replace(record, table=table.reindex(pd.date_range(ends[0], ends[-1], freq=record.step, name="time")))


def _download(
    site: Site, climate: Climate, older: Layered, now: datetime, remarks: Remarks
) -> tuple[Record, Layered, pd.DataFrame | None]:
    """Only the days that may be new or revised. Either service alone will do, once there is a history."""
    place = open_meteo.Place(site.latitude, site.longitude, site.elevation)
    firm, loose, ahead, failures = NOTHING, NOTHING, None, []
    if older.firm.empty:
        firm = open_meteo.archive(climate, place, now)
    else:
        missing = older.firm["precipitation"].asfreq("D").isna()
        since = min([older.firm.index[-1] - open_meteo.REVISABLE, *missing.index[missing][:1]])
        try:
            firm = open_meteo.archive(climate, place, now, since.date())
        except RunError as error:
            failures.append(error)
    try:
        loose, ahead = open_meteo.recent(place, now, site.monitor.forecast_days)
    except RunError as error:
        if failures:
            raise
        failures.append(error)
    remarks.problems += failures
    new = Layered(firm, loose)
    return open_meteo.as_record(new.table), new, ahead


def _spans(new: pd.DataFrame, older: pd.DataFrame) -> bool:
    return older.empty or bool(len(new) and new.index[0] <= older.index[0] and new.index[-1] >= older.index[-1])


def _in_stored_terms(record: Record, history: History, moved: bool) -> Record:
    """The record speaks for the whole history, so it takes from there what a short file cannot show."""
    step, offset = (pd.Timedelta(seconds=history.weather[key]) for key in ("step", "offset"))
    record = replace(record, columns=history.weather["columns"] | record.columns)  # a heading tells a pan
    if len(record.table) > 1 or record.step == step:
        return record
    # One row shows no step, and was read as a day's.
    rates = [name for name in ("precipitation", "evaporation") if "/" in record.units.get(name, "")]
    if moved or rates or record.units.keys() & {"radiation", "sunshine"}:
        raise InputError(record.name, None, "its one row does not show how long it lasts", "Give at least two rows")
    return replace(record, step=step, offset=offset)


def _on_stored_clock(record: Record, new: Layered, older: Layered, history: History) -> tuple[Record, Layered]:
    """A file of a few summer weeks may keep another time than the history does."""
    step, offset = pd.Timedelta(seconds=history.weather["step"]), history.weather["utc_offset"]
    if step < DAY and offset is not None and record.utc_offset is not None:
        shift = pd.Timedelta(seconds=offset) - record.utc_offset
        firm, loose, table = (each.set_axis(each.index + shift) for each in (new.firm, new.loose, record.table))
        record, new = replace(record, table=table, utc_offset=record.utc_offset + shift), Layered(firm, loose)
    first = older.table.index[0]
    if record.step != step or (record.table.index[0] - first) % step:
        problem = (
            f"its rows, every {step_name(record.step)} from {when(record.table.index[0])}, do not continue the stored "
            f"history's, every {step_name(step)} from {when(first)}"
        )
        raise InputError(record.name, None, problem, "Give the weather at the same times, or use a new state folder")
    return record, new


def _still_wanted(older: Layered, new: Layered, climate: Climate) -> Layered:
    """Without the variables that the site leaves out, and the values withdrawn by a file of the whole period."""
    stored = older.table
    dropped = [name for name, column in climate.columns.items() if column.lower() == "none"]
    if len(climate.files) == 1:
        table = new.table
        whole = [name for name in table if name in stored and _spans(table[[name]].dropna(), stored[[name]].dropna())]
        older = Layered(*(_withdraw(each, table, whole) for each in (older.firm, older.loose)))
    older = older.without(dropped)
    if "total" in older.firm and "precipitation" in new.firm:
        # A total over several days gives way to the days' own values.
        firm = older.firm.copy()
        firm.loc[firm.index.intersection(new.firm["precipitation"].dropna().index), ["total", "total_rows"]] = None
        older = replace(older, firm=firm)
    return older


def _withdraw(stored: pd.DataFrame, table: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    return stored.assign(
        **{name: stored[name].where(table[name].reindex(stored.index).notna()) for name in names if name in stored}
    )


# The site's sensors, with all that their files have ever held.


def read_instruments(site: Site, history: History, remarks: Remarks) -> list[Instrument]:
    """Each one that has readings. One whose file cannot be read keeps its stored ones, and stops nothing."""
    readings = {}
    names = {key: _sensor_series(entry) for key, entry in entries(site).items()}
    in_use = {_of_ground(names[key], entry.ground) for key, entry in entries(site).items()}
    for key, entry in entries(site).items():
        name = _of_ground(names[key], entry.ground)
        if name not in history.series and names[key] in history.series.keys() - in_use:
            history.series[name] = history.series.pop(names[key])  # it has just been given its ground
        _from_format_1(history, name, entry)
        try:
            read = partial(_read_sensor, site, key, entry, remarks)
            readings[key] = keep_table(history, name, entry.file, read, remarks)
        except (InputError, RunError) as error:
            remarks.problems.append(error)
            readings[key] = history.series.get(name, Layered()).table
    return instruments(site, readings)


def _sensor_series(entry: Sensor) -> str:
    measures = "water_content" if entry.measures == "water_content" else None
    name = "sensor: " + ", ".join(map(str, (entry.name, entry.depth, entry.file.name, entry.column, measures)))
    return f"{name}, {entry.sheet}" if entry.sheet else name


def _read_sensor(site: Site, key: str, entry: Sensor, remarks: Remarks, path: Path) -> pd.DataFrame:
    file = understand(entry, path)
    instruments(site, {key: file.readings})  # which refuses an impossible depth before it joins the history
    if path == entry.file:
        remarks.notes += [note for note in file.left_out if note not in remarks.notes]
    return file.readings


def _from_format_1(history: History, name: str, entry: Sensor) -> None:
    """It kept a tensiometer's readings under another name, in a column `value`."""
    if entry.depth is None or entry.measures == "water_content" or name in history.series:
        return
    if old := history.series.pop(f"tensiometer: {entry.name or f'{entry.depth:g} m'}, {entry.file.name}", None):
        heading = {"value": f"suction {entry.depth}"}
        history.series[name] = Layered(old.firm.rename(columns=heading), old.loose.rename(columns=heading))


# Reading files that a logger or a download may be writing at that moment.

T = TypeVar("T")
_TRIES = 5


def read_live(
    paths: Sequence[Path], read: Callable[[Sequence[Path]], T], table: Callable[[T], pd.DataFrame]
) -> tuple[T, Layered]:
    """What `read` makes of the files, and its `table`, in which all that rests on an unended last line is loose."""
    for _ in range(_TRIES):
        before = _stamps(paths)
        whole = read(paths)
        firm = table(whole)
        with tempfile.TemporaryDirectory(prefix="underfoot-") as scratch:
            ended = [_whole_lines(path, Path(scratch) / str(number)) for number, path in enumerate(paths)]
            if ended != list(paths):
                try:
                    firm = firm.where(firm == table(read(ended)).reindex_like(firm))
                except InputError:
                    firm = NOTHING
        if _stamps(paths) == before:
            return whole, Layered(firm, table(whole)).over(Layered())
        time.sleep(1)
    raise RunError(f"{', '.join(map(str, paths))}: the file keeps changing as it is read. Update when it is complete.")


def keep_table(
    history: History, name: str, path: Path, read: Callable[[Path], pd.DataFrame], remarks: Remarks
) -> pd.DataFrame:
    """A file's readings, with the stored ones from before its first and after its last. They join the history."""
    _, new = read_live([path], lambda paths: read(paths[0]), lambda table: table)
    older = history.series.get(name, Layered())
    if len(new.firm):
        older = older.outside(new.firm.index[0], new.firm.index[-1])
    history.series[name] = new.over(older)
    remarks.notes += kept_note(path.name, history.series[name].table, new.table)
    return history.series[name].table


def kept_note(source: str, whole: pd.DataFrame, given: pd.DataFrame) -> list[str]:
    """A note on the rows that only the history has, if there are any."""
    kept = whole.index[(whole.notna() & given.reindex_like(whole).isna()).any(axis=1)]
    if kept.empty:
        return []
    period = f"{count_rows(len(kept))}, {when(kept[0])} to {when(kept[-1])}"
    return [f"What earlier updates read is kept for {period}, which {source} no longer has."]


def _stamps(paths: Sequence[Path]) -> list[tuple[int, int]]:
    return [(status.st_size, status.st_mtime_ns) for status in (path.stat() for path in paths if path.exists())]


def _whole_lines(path: Path, folder: Path) -> Path:
    """The file itself, or a copy in `folder` without its last line, if that has no end."""
    with suppress(InputError):  # a workbook or a NetCDF file has no lines
        if path.suffix.lower() != ".nc" and not (text := read_text(path)).endswith("\n"):
            folder.mkdir()
            (folder / path.name).write_text(text[: text.rfind("\n") + 1], encoding="utf-8")
            return folder / path.name
    return path
