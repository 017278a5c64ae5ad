"""A monitored site's verdict and its one table, in the same words for the terminal and the pages."""

import json
import math
from collections.abc import Iterator, Sequence
from datetime import timedelta
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from pipeline._messages.console import table_lines
from pipeline._messages.display import Display
from pipeline._messages.wording import listed, number
from pipeline._monitor.alerts import Status
from pipeline._monitor.ledger import LEVELS, Alert, Ledger, watch_key
from pipeline._monitor.levels import Gauge, Margins
from pipeline._monitor.sensors import Comparison
from pipeline._monitor.store import STATUS
from pipeline._report.check_table import Grid, unproven_lines, unproven_text
from pipeline._report.page import DRAWN, render
from pipeline._report.plotting import BLACK, BLUE, ORANGE, PURPLE, VERMILION, embed, legend_above, new_figure, style
from pipeline._site.site import display
from pipeline._store.results import flags_of
from pipeline._weather.record import when


def concerns(ledger: Ledger) -> list[Alert]:
    """Every level that is not ok, the worst first, and a footing's before the rest."""
    raised = [alert for alert in ledger.standing() if alert.rank]
    return sorted(raised, key=lambda alert: (-alert.rank, alert.kind != "footing"))


def headline(ledger: Ledger) -> str:
    """The site's state in a sentence or two."""
    groups: dict[tuple[str, str, bool], list[str]] = {}
    for alert in concerns(ledger):
        name = alert.footing or alert.tensiometer
        groups.setdefault((alert.kind, alert.level, bool(name)), []).append(name or "")
    sentences = [] if any(kind == "footing" for kind, *_ in groups) else ["Every footing is within its limits."]
    for (kind, level, named), names in groups.items():
        who, several = listed(names, most=4), len(names) > 1
        sentences.append(
            {
                "footing": f"{who} {'are at their' if several else 'is at its'} {level} level.",
                "forecast": f"The forecast takes {who} to the {level} level.",
                "leak": f"{'Sensors' if several else 'Sensor'} {who} {'read' if several else 'reads'} too wet.",
                "stale": f"Readings from {who} have stopped." if named else "The weather is out of date.",
            }[kind]
        )
    return " ".join(sentences)


def unproven(status: Status) -> dict[str, str]:
    """Each reason why no pass can be shown, with the sentence that says whose it is."""
    verdicts = json.loads(status.results.attrs["verdicts"])
    return unproven_lines([{"name": name} | verdict for name, verdict in verdicts.items()])


def worst_first(status: Status) -> list[Margins]:
    """By level, and then by the most used check."""

    def gravity(footing: Margins) -> tuple[int, float]:
        return status.ledger.rank(watch_key("footing", footing.name)), max(each.use[-1] for each in footing.present)

    return sorted(status.footings, key=gravity, reverse=True)


def table(status: Status, show: Display) -> Grid:
    """Each footing's checks today, with a row for each way of finding them."""
    kinds = {gauge.check: gauge for footing in status.footings for gauge in footing.model}
    verdicts, rows = json.loads(status.results.attrs["verdicts"]), []
    lately = status.footings[0].times[-1] - timedelta(days=status.site.monitor.leak_after)
    reading = any(each.last_reading >= lately for each in status.sensors)
    for footing in worst_first(status):
        level = LEVELS[status.ledger.rank(watch_key("footing", footing.name))]
        lead = [footing.name, level + ", unproven" * bool(verdicts[footing.name]["unproven"])]
        for source, gauges in _views(footing, reading):
            worst = {each.check: each for each in sorted(gauges, key=lambda each: each.use[-1])}
            rows.append([*lead, source, *(_cell(worst[name], show) if name in worst else "–" for name in kinds)])
            lead = ["", ""]
    heads = ["Footing", "Level", "From", *(_head(gauge, show) for gauge in kinds.values())]
    legend = ["! is beyond the warning's limit."] * any(cell.endswith("!") for row in rows for cell in row[3:])
    legend += ["The worse of the weather and the sensors sets the level."] * any(row[2] == "sensors" for row in rows)
    return Grid(heads, rows, " ".join(legend))


def _views(footing: Margins, reading: bool) -> Iterator[tuple[str, Sequence[Gauge]]]:
    yield "weather", [each[-1:] for each in footing.model]
    # Sensors that have stopped do not agree with the model: they say nothing.
    if footing.sensed and (
        reading or any(s.use[-1] != m.use[-1] for s, m in zip(footing.sensed, footing.model, strict=True))
    ):
        yield "sensors", [each[-1:] for each in footing.sensed]
    if footing.ahead:
        yield "forecast", [each.worst() for each in footing.ahead]


def _head(gauge: Gauge, show: Display) -> str:
    words = "Factor of\nsafety" if gauge.check == "bearing" else gauge.check.capitalize().replace("_", "\n")
    return f"{words}\n{'max' if gauge.unit else 'min'} {limit(gauge, 0, show)}"


def limit(gauge: Gauge, step: int, show: Display) -> str:
    """The warning's limit, or the alarm's, with its unit."""
    return f"{show.value(gauge.limits[step], gauge.unit):.3g}" + f" {show.unit('mm')}" * (gauge.unit == "mm")


def _cell(gauge: Gauge, show: Display) -> str:
    value, mark = float(gauge.value[0]), " !" * bool(gauge.use[0] > 1)
    if not gauge.counted[0]:
        return "unloaded"
    if gauge.unit != "mm":
        return gauge.figure(value) + mark
    decimals = 1 + show.us
    rounded = np.ceil(show.value(value, "mm") * 10**decimals - 1e-9) / 10**decimals + 0.0
    return (f"{rounded:.{decimals}f}" if math.isfinite(value) else "fails") + mark


# An update in the terminal.

_MOST_SHOWN = 10


def update_lines(status: Status, logged: list[Alert], folder: Path) -> Iterator[str]:
    """The verdict and its table, the reasons, and then what the update did."""
    show, ledger = display(status.site), status.ledger
    grid, raised = table(status, show), concerns(ledger)
    yield f"{ledger.name}, on {when(status.footings[0].times[-1])}"
    yield from (show.words(headline(ledger)), "", *table_lines(grid.heads, grid.rows, text=3))
    yield from (grid.legend, "") if grid.legend else ("",)
    count = len(logged)
    listed = logged if count <= _MOST_SHOWN else []
    yield from (f"{each.level.capitalize()}: {show.words(each.message)}" for each in raised if each not in listed)
    if reasons := unproven(status):
        yield unproven_text(reasons, show)
    yield f"{count or 'No'} new alert{'s' * (count != 1)}{':' if listed else '.'}"
    yield from (f"  {alert.level}: {show.words(alert.message)}" for alert in listed)
    yield from map(show.words, status.remarks.events + status.remarks.notes)
    yield f"Status: {folder / STATUS}"


# The status page of a monitored site.

_LISTED = 20  # alerts
_MEASURES = {"": ", as a factor of safety", "mm": "", "utilisation": ", as load over resistance"}


@style()
def status_page(status: Status) -> str:
    """The page's HTML."""
    show, drawn = display(status.site), worst_first(status)[:DRAWN]
    kinds = {gauge.check: gauge for footing in status.footings for gauge in footing.model}
    return render(
        "status.html",
        **_from_ledger(status.ledger) | {"site": status.site},
        grid=table(status, show),
        unproven=unproven(status),
        limits=[
            [
                f"{name.replace('_', ' ').capitalize()}{_MEASURES[gauge.unit]}",
                *(f"{'over' if gauge.unit else 'under'} {limit(gauge, step, show)}" for step in (0, 1)),
            ]
            for name, gauge in kinds.items()
        ],
        notes=status.remarks.notes + json.loads(status.results.attrs["weather_notes"]),
        problems=[str(problem) for problem in status.remarks.problems],
        forecast_end=status.outlook is not None and when(status.outlook.indexes["time"][-1]),
        footings=[(each.name, embed(margin_figure(status, each, show))) for each in drawn],
        undrawn=len(status.footings) - len(drawn),
        sensors=[_sensor_row(each, show) for each in status.sensors],
        readings=[(each.name, embed(sensor_figure(each, show))) for each in status.sensors[:DRAWN] if len(each.days)],
        flags=flags_of(status.results),
    )


def _sensor_row(sensor: Comparison, show: Display) -> list[str]:
    name, depth = show.words(sensor.name), number(show.value(sensor.instrument.depth, "m"))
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
    values = (show.words(sensor.figure(day[key])) for key in ("measured", model))
    return [name, use, depth, when(sensor.days.index[-1]), *values]


def failure_page(ledger: Ledger) -> str:
    """The page after an update that failed, so that an old `ok` is not taken for today's."""
    return render("status.html", **_from_ledger(ledger), show=ledger.display)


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


# Figures of a monitored site's last months, and of the days ahead.

_SHOWN = pd.Timedelta(days=120)
_COMPARED = pd.Timedelta(days=365)


def margin_figure(status: Status, footing: Margins, show: Display) -> Figure:
    """Rain, the bearing, the settlement and any other check that has been near its limit, with the forecast."""
    rows, outlook = footing.times >= footing.times[-1] - _SHOWN, status.outlook
    places = [
        place
        for place, gauge in enumerate(footing.present)
        if gauge.check in ("bearing", "settlement") or gauge.use[rows].max() > 0.9
    ][:4]
    figure = new_figure(1.0 + 1.2 * len(places))
    rain_axes, *panels = figure.subplots(1 + len(places), sharex=True, height_ratios=(1, 2.4, *[1.5] * len(places[1:])))
    for part, colour in ((status.results.sel(time=slice(footing.times[rows][0], None)), BLUE), (outlook, PURPLE)):
        if part is not None:
            rain = part["precipitation"].to_series().resample("D").sum()
            rain_axes.bar(rain.index, show.value(rain, "mm"), color=colour, width=0.8)
    rain_axes.set(ylabel=f"Rain\n({show.unit('mm/day')})", ylim=(0, None))

    views = [
        (footing.sensed, footing.times, rows, BLACK, "sensors"),
        (footing.model, footing.times, rows, BLUE, "weather"),
    ]
    if outlook is not None:
        views.append((footing.ahead, outlook.indexes["time"], np.ones(outlook.sizes["time"], bool), PURPLE, "forecast"))
        for axes in (rain_axes, *panels):
            axes.axvspan(*outlook.indexes["time"][[0, -1]], color=PURPLE, alpha=0.1, linewidth=0)
    for axes, place in zip(panels, places, strict=True):
        own = footing.model[place]
        for gauges, times, shown, colour, label in views:
            if gauges:
                gauge = gauges[place][shown]
                values = show.value(np.where(gauge.counted & np.isfinite(gauge.value), gauge.value, np.nan), own.unit)
                axes.plot(times[shown], values, color=colour, label=label, marker="o" if shown.sum() < 3 else None)
        axes.axhline(show.value(own.limits[0], own.unit), color=ORANGE, linestyle="-.", label="warning")
        axes.axhline(show.value(own.limits[1], own.unit), color=VERMILION, linestyle=":", label="alarm")
        name = (
            "Factor of\nsafety"
            if own.check == "bearing"
            else (own.name[0].upper() + own.name[1:]).replace(" ", "\n", 1)
        )
        top = 1.05 * axes.get_ylim()[1]
        axes.set(ylabel=name + f"\n({show.unit('mm')})" * (own.unit == "mm"), ylim=(top, 0) if own.unit else (0, top))
    legend_above(panels[0], columns=5)
    figure.align_ylabels()
    return figure


def sensor_figure(sensor: Comparison, show: Display) -> Figure:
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
