"""`underfoot climate`: how a weather file was understood."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

from pipeline._cli.options import AsJson
from pipeline._messages.errors import InputError

_GAPS_SHOWN = 10


def command(
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE...", help="Weather files, or a site file for its own weather and options."),
    ],
    latitude: Annotated[
        float | None, typer.Option(min=-90, max=90, help="Degrees north, for a grid and for checks.")
    ] = None,
    longitude: Annotated[
        float | None, typer.Option(min=-180, max=360, help="Degrees east, for a gridded file.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Say how a weather file is understood. That is its format, columns, units, period, totals and gaps."""
    from pipeline._weather import read_files
    from pipeline._weather.complete.summary import summarise

    climate = None
    if files[0].suffix.lower() in (".yaml", ".yml"):
        from pipeline._site.load import load_site

        site = load_site(files[0])
        if (climate := site.climate) is None or not climate.files:
            raise InputError(files[0], "climate.file", "the site names no weather file", "Add one, or name it here")
        files = [*climate.files, *files[1:]]
        latitude = site.latitude if latitude is None else latitude
        longitude = site.longitude if longitude is None else longitude
    summary = summarise(read_files(files, latitude, longitude, climate), latitude)
    if as_json:
        print(json.dumps(summary, indent=2))
    else:
        from pipeline._messages.console import say

        say("\n".join(_lines(summary)))


def _lines(summary: dict[str, Any]) -> list[str]:
    lines = [
        f"Format   {summary['format']}",
        f"Period   {summary['start']} to {summary['end']}, every {summary['step']}",
        "",
    ]
    lines += [f"{name:<16} {column}, read as {summary['units'][name]}" for name, column in summary["columns"].items()]
    lines += ["", "Year   Rain (mm)   Evaporation (mm)   Rain missing (rows)"]
    whole = {name.replace("_total", ""): value for name, value in summary.items()} | {"year": "All"}
    for year in [*summary["years"], whole]:
        rain, demand = (
            "-" if year[key] is None else f"{year[key]:,.1f}" for key in ("precipitation_mm", "evaporation_mm")
        )
        lines.append(f"{year['year']:<4} {rain:>11} {demand:>18} {year['missing_precipitation']:>21,}")
    gaps = sorted(summary["gaps"], key=lambda gap: -gap["days"])
    lines += ["", f"Gaps in the rain: {len(gaps) or 'none'}" + (", longest first" if gaps[1:] else "")]
    lines += [f"  {gap['days']:.4g} d from {gap['start']}" for gap in gaps[:_GAPS_SHOWN]]
    if summary["notes"]:
        lines += ["", "Notes:", *(f"  - {note}" for note in summary["notes"])]
    return lines
