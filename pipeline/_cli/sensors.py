"""`underfoot sensors`: how the loggers' files were understood."""

import json

from pipeline._cli.options import AsJson, SiteFile
from pipeline._messages.errors import InputError


def command(site_file: SiteFile, as_json: AsJson = False) -> None:
    """Say how a site's sensor files are understood. That is each sensor's column, range, and what is left out."""
    from pipeline._messages.console import say, show_table
    from pipeline._sensors.files import understand
    from pipeline._sensors.instruments import entries, instruments
    from pipeline._site.load import load_site

    site = load_site(site_file)
    files = {key: understand(entry, entry.file) for key, entry in entries(site).items()}
    if not files:
        cure = "List them like `sensors: [{file: logger.csv, depth: 1.0}]`"
        raise InputError(site_file, "sensors", "the site names no sensors", cure)
    found = instruments(site, {key: file.readings for key, file in files.items()})
    notes = [note for file in files.values() for note in (*file.read_as, *file.left_out)]
    # Several sensors may share a file, and a column is passed over only if none of them reads it.
    unread: dict[str, list[str]] = {}
    for file in files.values():
        unread[file.name] = [name for name in unread.get(file.name, file.unread) if name in file.unread]
    notes += [f"{name}: these columns are passed over: {', '.join(left)}." for name, left in unread.items() if left]
    notes = list(dict.fromkeys(notes))
    if as_json:
        sensors = [
            {
                "name": each.name,
                "depth_m": each.depth,
                "measures": each.measures,
                "readings": len(each.readings),
                "least": float(each.readings.min()),
                "greatest": float(each.readings.max()),
            }
            for each in found
        ]
        print(json.dumps({"sensors": sensors, "notes": notes}, indent=2))
        return
    rows = [
        (
            each.name,
            "suction (kPa)" if each.measures == "suction" else "water content (m³/m³)",
            f"{each.readings.index[0]:%Y-%m-%d} to {each.readings.index[-1]:%Y-%m-%d}",
            f"{each.depth:g}",
            f"{len(each.readings):,}",
            *(f"{value:,.{1 if each.measures == 'suction' else 3}f}" for value in each.readings.quantile([0, 0.5, 1])),
        )
        for each in found
    ]
    show_table(("Sensor", "Measures", "Period", "Depth (m)", "Readings", "Least", "Median", "Greatest"), rows, text=3)
    say("\n  - ".join(["\nNotes:", *notes]))
