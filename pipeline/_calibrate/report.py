"""What a calibration found, for the terminal and the page alike."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hydrology.internal import Array
from pipeline._calibrate.parameters import name_of
from pipeline._calibrate.result import Calibration
from pipeline._messages.display import Display
from pipeline._messages.wording import number
from pipeline._report.page import render
from pipeline._report.plotting import BLACK, BLUE, ORANGE, embed, new_figure, plain_log, style
from pipeline._site.site import Site, display


def headline(summary: Mapping[str, Any]) -> str:
    """Whether the fit is a gain."""
    outcome = "better" if summary["predicts_better"] else "WORSE"
    return f"The fit predicts {outcome} than the site as it was given, on readings that it had not seen."


def findings(summary: Mapping[str, Any]) -> list[str]:
    """The test, what was fitted, and how much of it the readings decide."""
    unseen, fitted, parameters = summary["held_out"], summary["fitted"], summary["parameters"]
    lines = [
        f"From {unseen['start']} to {unseen['end']}, the typical error in {measures.replace('_', ' ')} was "
        f"{error(measures, before['rmse'])} before the fit and is {error(measures, unseen['after'][measures]['rmse'])} "
        "after it."
        for measures, before in unseen["before"].items()
    ]
    rests = f"the readings from {fitted['start']} to {fitted['end']}"
    lines.append(
        f"After that test the fit was repeated on all {rests}, and that is the fitted site."
        if summary["refitted"]
        else f"The fitted site rests on {rests}."
    )
    decided = sum(each["decided"] for each in parameters)
    lines.append(f"The readings decide {decided} of the {len(parameters)} values that were fitted.")
    return lines


def undecided(site: Site, summary: Mapping[str, Any]) -> list[str]:
    """For each layer, and the plants, the values that the readings leave open."""
    by_owner: dict[str, list[str]] = {}
    for name in (name_of(site, each["key"]) for each in summary["parameters"] if not each["decided"]):
        by_owner.setdefault(name.owner, []).append(name.words.partition(",")[0])
    return [f"Of {owner}: {', '.join(words)}." for owner, words in by_owner.items()]


def error(measures: str, rmse: float) -> str:
    """A score's `rmse` in words."""
    return f"a factor of {10**rmse:.2f}" if measures == "suction" else f"{100 * rmse:.1f}% by volume"


_DRAWN = 24  # sensors: more would not fit in a file that can be mailed


@style()
def calibration_report(result: Calibration) -> str:
    """The page's HTML."""
    summary, show, count = result.summary, display(result.site), len(result.evidence.instruments)
    drawn = range(min(count, _DRAWN))
    return render(
        "calibration.html",
        site=result.site,
        show=show,
        summary=summary,
        headline=headline(summary),
        findings=findings(summary),
        undecided=undecided(result.site, summary),
        figures=[embed(sensors_figure(result, drawn[at : at + PANELS], show)) for at in drawn[::PANELS]],
        undrawn=count - len(drawn),
        scores={period: list(_scores(summary[period], show)) for period in ("held_out", "fitted")},
        parameters=[_parameter(result.site, each, show) for each in summary["parameters"]],
        flags=result.doubts,
    )


def _scores(period: Mapping[str, Any], show: Display) -> Iterator[list[str]]:
    for measures, before in period["before"].items():
        for was, now in zip(before["sensors"], period["after"][measures]["sensors"], strict=True):
            wet = (now["wet_end_measured"], was["wet_end_modelled"], now["wet_end_modelled"])
            errors = (error(measures, each["rmse"]) for each in (was, now))
            yield [
                now["name"],
                str(now["days"]),
                *(each.replace("a factor of ", "×").removesuffix(" by volume") for each in errors),
                *(number(each["r"], 2) for each in (was, now)),
                *(show.quantity(each, "kPa", 1) if measures == "suction" else f"{100 * each:.1f}%" for each in wet),
            ]


def _parameter(site: Site, found: Mapping[str, Any], show: Display) -> list[str]:
    name = name_of(site, found["key"])
    values = (show.value(each, name.unit) for each in (found["start"], found["fitted"], *found["interval"]))
    start, fitted, low, high = (number(float(f"{each:.3g}")) for each in values)
    words = show.head(name.words, name.unit) if name.unit else name.words
    return [name.owner, words, start, fitted, f"{low} to {high}", "yes" if found["decided"] else "no"]


PANELS = 4  # sensors in a figure
_LINEAR = 2.0  # kPa: the suction axis is even below this, so that it can show a pore pressure


def sensors_figure(result: Calibration, columns: range, show: Display) -> Figure:
    """A row for each of these instruments: its readings through time, and the same sorted from the wettest."""
    evidence = result.evidence
    days, split = evidence.days, evidence.split
    figure = new_figure(0.5 + 1.55 * len(columns))
    rows = figure.subplots(len(columns), 2, sharex="col", sharey="row", squeeze=False, width_ratios=(3.2, 1))
    for (history, ranked), column in zip(rows, columns, strict=True):
        instrument = evidence.instruments[column]
        suction = instrument.measures == "suction"
        measured = instrument.days["value"].reindex(days).to_numpy()
        read = ~np.isnan(measured)
        history.axvspan(days[split], days[-1], color="#eeeeee", label="not seen by the fit", zorder=0)
        for values, colour, label in ((result.before, ORANGE, "before"), (result.tested, BLUE, "after")):
            model = _scaled(values[:, column], suction, show)
            history.plot(days, model, color=colour, linewidth=0.8, label=label)
            _ranked(ranked, model[read], suction, colour)
        measured = _scaled(measured, suction, show)
        history.plot(days, measured, ".", color=BLACK, markersize=1.3 if read.sum() > 300 else 3, label="measured")
        _ranked(ranked, measured[read], suction, BLACK)
        history.set_title(instrument.name[:70])
        history.set_ylabel(show.head("Suction", "kPa") if suction else "Water content (%)")
        if suction:
            history.set_yscale("symlog", linthresh=10 ** round(np.log10(show.value(_LINEAR, "kPa"))), linscale=0.5)
            plain_log(history.yaxis)
    rows[-1, 1].set_xlabel("Days that are wetter (%)")
    figure.legend(*rows[0, 0].get_legend_handles_labels(), loc="outside upper left", ncols=4, markerscale=3)
    return figure


def _scaled(values: Array, suction: bool, show: Display) -> Array:
    return np.asarray(show.value(values, "kPa") if suction else 100 * values)


def _ranked(axes: Axes, values: Array, suction: bool, colour: str) -> None:
    ordered = np.sort(values) if suction else np.sort(values)[::-1]
    axes.plot(np.linspace(0, 100, len(ordered)), ordered, color=colour)
