"""What a reader sees of a monitored site: its headline and its table, in the terminal and on the status page."""

import csv
import io
import textwrap
from collections.abc import Iterator, Sequence
from datetime import timedelta
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from capacity.internal import Verdict
from pipeline._messages.console import table_lines
from pipeline._messages.display import Display
from pipeline._messages.wording import listed, number, safety_factor
from pipeline._monitor.alerts import Status
from pipeline._monitor.ledger import LEVELS, Alert, Ledger, watch_key
from pipeline._monitor.levels import ALARM, WARNING, Gauge, Margins
from pipeline._monitor.sensors import Comparison
from pipeline._monitor.store import OUTLOOK, STATUS
from pipeline._report.page import DRAWN, render
from pipeline._report.plotting import BLACK, BLUE, ORANGE, PURPLE, VERMILION, embed, legend_above, new_figure, style
from pipeline._report.verdict import Grid, check_table, is_ratio, unproven_lines, unproven_text
from pipeline._site.site import display
from pipeline._system.files import cell
from pipeline._weather.record import when

_PRINTED, _LISTED = 10, 20  # the most alerts in the terminal, and on the page
_SHOWN, _COMPARED = pd.Timedelta(days=120), pd.Timedelta(days=365)  # of a footing's past, and of a sensor's
_NEAR, _PANELS = 0.9, 4  # the utilisation from which any check is drawn, and the most that are


def concerns(ledger: Ledger) -> list[Alert]:
    """Every level that is not ok, the worst first, and a footing's before the rest."""
    raised = [alert for alert in ledger.standing() if alert.rank]
    return sorted(raised, key=lambda alert: (-alert.rank, alert.kind != "footing"))


def headline(ledger: Ledger) -> str:
    """The site's state in a few sentences, which open with the first no-go."""
    groups: dict[tuple[str, str, bool], list[str]] = {}
    for alert in concerns(ledger):
        name = alert.footing or alert.tensiometer
        groups.setdefault((alert.kind, alert.level, bool(name)), []).append(name or "")
    sentences = []
    if ledger.no_go:
        sentences.append(f"No-go on {ledger.no_go.day} for {listed(ledger.no_go.footings, most=4)}.")
    if not any(kind == "footing" for kind, *_ in groups):
        sentences.append(f"Every footing is within its limits{' for now' if ledger.no_go else ''}.")
    for (kind, level, named), names in groups.items():
        who, several = listed(names, most=4), len(names) > 1
        by_kind = {
            "footing": f"{who} {'are at their' if several else 'is at its'} {level} level.",
            "forecast": f"The forecast takes {who} to the {level} level.",
            "leak": f"Sensors {who} read too wet." if several else f"Sensor {who} reads too wet.",
            "stale": f"Readings from {who} have stopped." if named else "The weather is out of date.",
        }
        sentences.append(by_kind[kind])
    return " ".join(sentences)


def _level(status: Status, footing: Margins) -> int:
    return status.ledger.rank(watch_key("footing", footing.name))


def _worst_first(status: Status) -> list[Margins]:
    """By level, and then by the most used check."""

    def gravity(footing: Margins) -> tuple[int, float]:
        return _level(status, footing), max(gauge[-1:].check.greatest for gauge in footing.present)

    return sorted(status.footings, key=gravity, reverse=True)


def _table(status: Status, show: Display) -> Grid:
    """Each footing's checks today against the warning's limits, with a row for each way of finding them."""
    lately = status.footings[0].times[-1] - timedelta(days=status.site.monitor.leak_after)
    reading = {each.ground for each in status.sensors if each.last_reading >= lately}
    leads, views = [], {}
    for footing in _worst_first(status):
        state: list[str] = [LEVELS[_level(status, footing)]]
        if not footing.model[0].check.counted[-1]:
            state.append("unloaded")
        if status.assessed.verdict.footings[footing.name].reasons:
            state.append("unproven")
        lead = [footing.name, ", ".join(state)]
        is_read = not reading.isdisjoint(status.assessed.footings[footing.name].grounds)
        for source, gauges in _views(footing, is_read):
            leads.append([*lead, source])
            views[f"{source} {footing.name}"] = Verdict([gauge.check for gauge in gauges], [])
            lead = ["", ""]
    grid = check_table(views, show)
    legend = grid.legend
    if any(source == "sensors" for *_, source in leads):
        legend += " The worse of the weather and the sensors sets the level."
    rows = [[*lead, *row[2:]] for lead, row in zip(leads, grid.rows, strict=True)]
    return Grid(["Footing", "Level", "From", *grid.heads[2:]], rows, legend.strip())


def _views(footing: Margins, is_read: bool) -> Iterator[tuple[str, Sequence[Gauge]]]:
    model = [gauge[-1:] for gauge in footing.model]
    yield "weather", model
    if footing.sensed:
        sensed = [gauge[-1:] for gauge in footing.sensed]
        # Sensors that have stopped do not agree with the model: they say nothing.
        if is_read or [gauge.check.greatest for gauge in sensed] != [gauge.check.greatest for gauge in model]:
            yield "sensors", sensed
    if footing.ahead:
        yield "forecast", [gauge.worst() for gauge in footing.ahead]


def outlook_text(outlook: pd.DataFrame) -> str:
    """`outlook.csv`."""
    file = io.StringIO()
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(outlook.columns)
    for day, footing, safety, go in outlook.itertuples(index=False):
        writer.writerow(
            [day, cell(footing), safety_factor(safety) if np.isfinite(safety) else "", "yes" if go else "no"]
        )
    text = file.getvalue()
    return text if text.isascii() else f"\ufeff{text}"  # without the mark, Excel misreads a name such as Süd


def _outlook_table(status: Status) -> Grid | None:
    """A row for each coming day, with the factor of safety of the footings that have the least margin."""
    if status.outlook is None:
        return None
    names = [footing.name for footing in _worst_first(status)]
    barred = set(status.outlook["footing"][~status.outlook["go"]])
    shown = sorted(names, key=lambda name: name not in barred)[:_PANELS]
    rows = []
    for day, table in status.outlook.groupby("date"):
        own = table.set_index("footing").loc[shown]
        cells = [
            safety_factor(safety) + ("" if go else " !")
            for safety, go in zip(own["factor_of_safety"], own["go"], strict=True)
        ]
        rows.append([f"{day:%a %Y-%m-%d}", "go" if table["go"].all() else "NO-GO", *cells])
    legend = f"Each footing's least factor of safety. A ! marks a no-go by any check. {OUTLOOK} has every footing."
    if any(verdict.reasons for verdict in status.assessed.verdict.footings.values()):
        legend += " A go does not settle what is unproven."
    return Grid(["Day", "All footings", *shown], rows, legend)


def _unwatched(status: Status) -> Iterator[str]:
    """A note on the sensors that can move no footing's level."""
    stood_on = status.assessed.project.stood_on
    if idle := [sensor.name for sensor in status.sensors if sensor.ground not in stood_on]:
        yield f"No footing stands on the ground of {listed(idle, most=4)}, so no level comes of it. Check `ground`."


def update_lines(status: Status, logged: list[Alert], folder: Path) -> Iterator[str]:
    """For the terminal: the headline and its tables, the reasons, and then what the update did."""
    show, ledger = display(status.site), status.ledger
    yield f"{ledger.name}, on {when(status.footings[0].times[-1])}"
    yield from (headline(ledger), "")
    for grid, text in ((_table(status, show), 3), (_outlook_table(status), 2)):
        if grid:
            yield from table_lines(grid.heads, grid.rows, text=text)
            yield f"{grid.legend}\n" if grid.legend else ""
    printed = logged if len(logged) <= _PRINTED else []
    yield from (f"{alert.level.capitalize()}: {alert.text}" for alert in concerns(ledger) if alert not in printed)
    if reasons := unproven_lines(status.assessed.verdict.footings, show):
        yield unproven_text(reasons)
    yield f"{len(logged) or 'No'} new {'alert' if len(logged) == 1 else 'alerts'}{':' if printed else '.'}"
    yield from (f"  {alert.level}: {alert.text}" for alert in printed)
    yield from (*status.remarks.events, *status.remarks.notes, *_unwatched(status))
    yield f"Status: {folder / STATUS}"


@style()
def status_page(status: Status) -> str:
    """The page's HTML."""
    show, drawn = display(status.site), _worst_first(status)[:DRAWN]
    limits = [
        (gauge.quantity(), *(f"{gauge.side} {gauge.threshold_text(level, show)}" for level in (WARNING, ALARM)))
        for footing in status.footings
        for gauge in footing.model
    ]
    return render(
        "status.html",
        **_from_ledger(status.ledger) | {"site": status.site},
        grid=_table(status, show),
        outlook=_outlook_table(status),
        unproven=unproven_lines(status.assessed.verdict.footings, show),
        limits=list(dict.fromkeys(limits)),
        notes=[*status.remarks.notes, *_unwatched(status), *status.assessed.weather_notes],
        problems=[str(problem) for problem in status.remarks.problems],
        forecast_end=status.forecast and when(status.forecast.times[-1]),
        footings=[(each.name, embed(_margin_figure(status, each, show))) for each in drawn],
        undrawn=len(status.footings) - len(drawn),
        sensors=[_sensor_row(each, show) for each in status.sensors],
        readings=[(each.name, embed(_sensor_figure(each, show))) for each in status.sensors[:DRAWN] if len(each.days)],
        flags=status.assessed.verdict.doubts,
    )


def failure_page(ledger: Ledger) -> str:
    """The page after an update that failed, so that an old `ok` is not taken for today's."""
    return render("status.html", **_from_ledger(ledger))


def _from_ledger(ledger: Ledger) -> dict[str, Any]:
    latest = sorted(ledger.log, key=lambda alert: alert.time)[::-1][:_LISTED]
    return {
        "site": {"name": ledger.name},
        "ledger": ledger,
        "record_end": when(ledger.record_end),
        "headline": headline(ledger),
        "concerns": concerns(ledger),
        "latest": [(when(alert.time), alert) for alert in latest],
    }


def _sensor_row(sensor: Comparison, show: Display) -> list[str]:
    name, depth = sensor.name, number(show.value(sensor.instrument.depth, "m"))
    if sensor.days.empty:
        return [name, "not counted: no reading is in the weather's period", depth, when(sensor.last_reading), "–", "–"]
    day = sensor.days.iloc[-1]
    if day["doubted"]:
        use = "not counted: it may have failed"
    elif day["believed"] < float("inf"):
        use = "wetter than the model, and counted"
    elif day["believed"] > 0:
        use = "no wetter than the model"
    else:
        use = "not counted: it does not change" if day["frozen"] else "wetter, but not yet confirmed"
    model = "model" if sensor.instrument.measures == "suction" else "modelled"  # beyond the sensor's range too
    values = (sensor.figure(day[key], show) for key in ("measured", model))
    return [name, use, depth, when(sensor.days.index[-1]), *values]


def _margin_figure(status: Status, footing: Margins, show: Display) -> Figure:
    """Rain, the checks that are always told and any other that has been near its limit, with the forecast."""
    forecast, first = status.forecast, int(footing.times.searchsorted(footing.times[-1] - _SHOWN))
    places = [
        place
        for place, gauge in enumerate(footing.present)
        if gauge.always_told or gauge[first:].check.greatest > _NEAR
    ][:_PANELS]
    figure = new_figure(1.0 + 1.2 * len(places))
    heights = (1, 2.4, *(1.5 for _ in places[1:]))
    rain_axes, *panels = figure.subplots(1 + len(places), sharex=True, height_ratios=heights)
    rains = {BLUE: status.assessed.dataset["precipitation"].to_series()[footing.times[first] :]}
    if forecast:
        rains[PURPLE] = forecast.rain
        for axes in (rain_axes, *panels):
            axes.axvspan(forecast.times[0], forecast.times[-1], color=PURPLE, alpha=0.1, linewidth=0)
    for colour, rain in rains.items():
        daily = rain.resample("D").sum()
        rain_axes.bar(daily.index, show.value(daily, "mm"), color=colour, width=0.8)
    rain_axes.set(ylabel=f"Rain\n({show.unit('mm/day')})", ylim=(0, None))

    for axes, place in zip(panels, places, strict=True):
        if footing.sensed:
            _draw_gauge(axes, footing.times[first:], footing.sensed[place][first:], BLACK, "sensors", show)
        _draw_gauge(axes, footing.times[first:], footing.model[place][first:], BLUE, "weather", show)
        if forecast and footing.ahead:
            _draw_gauge(axes, forecast.times, footing.ahead[place], PURPLE, "forecast", show)
        _draw_thresholds(axes, footing.model[place], show)
    legend_above(panels[0], columns=5)
    figure.align_ylabels()
    return figure


def _plotted_unit(gauge: Gauge) -> str:
    return "" if is_ratio(gauge.check) else gauge.check.unit


def _draw_gauge(axes: Axes, times: pd.DatetimeIndex, gauge: Gauge, colour: str, label: str, show: Display) -> None:
    values = np.where(gauge.check.counted & np.isfinite(gauge.plotted), gauge.plotted, np.nan)
    marker = "o" if len(times) < 3 else None
    axes.plot(times, show.value(values, _plotted_unit(gauge)), color=colour, label=label, marker=marker)


def _draw_thresholds(axes: Axes, gauge: Gauge, show: Display) -> None:
    """With the axis, on which down is worse."""
    unit = _plotted_unit(gauge)
    for level, colour, dashes in ((WARNING, ORANGE, "-."), (ALARM, VERMILION, ":")):
        axes.axhline(show.value(gauge.threshold(level), unit), color=colour, linestyle=dashes, label=LEVELS[level])
    quantity = gauge.quantity()
    words = textwrap.wrap(quantity[0].upper() + quantity[1:], 14, break_long_words=False)
    top = 1.05 * axes.get_ylim()[1]
    axes.set_ylabel("\n".join([*words, f"({show.unit(unit)})"] if unit else words))
    axes.set_ylim((0, top) if gauge.side == "under" else (top, 0))


def _sensor_figure(sensor: Comparison, show: Display) -> Figure:
    """Readings over the model, for the last year that has any."""
    figure = new_figure(1.9)
    axes, days = figure.subplots(), sensor.days[sensor.days.index >= sensor.days.index[-1] - _COMPARED]
    is_suction = sensor.instrument.measures == "suction"
    scale, counted = show.value(1.0, "kPa") if is_suction else 100, np.isfinite(days["believed"])
    axes.plot(days.index, scale * days["modelled"], color=BLUE, label="model")
    for rows, colour, label in ((~counted, BLACK, "measured"), (counted, VERMILION, "wetter, and counted")):
        if rows.any():
            axes.plot(days.index[rows], scale * days["measured"][rows], ".", color=colour, markersize=3, label=label)
    if (raised := days["leak"] | days["doubted"]).any():
        across = axes.get_xaxis_transform()
        axes.fill_between(days.index, 0, 1, raised, transform=across, color=ORANGE, alpha=0.2, lw=0, label="warning")
    axes.set(ylabel=show.head("Suction", "kPa") if is_suction else "Water content (%)")
    legend_above(axes)
    return figure
