"""Whether every hole of real files gives a site that loads, and the best tested of each file one that runs.

UNDERFOOT_GROUND=folder/of/files python -m benchmarks.ground.every_hole
"""

import os
import tempfile
from collections import Counter
from pathlib import Path

from pipeline import load_site, simulate
from pipeline._envelope.draws import draw
from pipeline._ground.formats import read_ground
from pipeline._ground.job import site_from_hole, try_weather
from pipeline._ground.site_file import draft, site_text
from pipeline._messages.errors import InputError
from pipeline._store.summary import summarise

WEATHER = Path(__file__).parents[2] / "data" / "de-bilt.csv"
DAYS = 400


def main() -> None:
    if not (folder := os.environ.get("UNDERFOOT_GROUND")):
        print("Set UNDERFOOT_GROUND to a folder of AGS, GEF and BRO-XML files.")
        return
    with tempfile.TemporaryDirectory() as scratch:
        path, weather = Path(scratch, "site.yaml"), Path(scratch, "weather.csv")
        weather.write_text("\n".join(WEATHER.read_text(encoding="utf-8").splitlines()[:DAYS]), encoding="utf-8")
        own, layers = try_weather(weather, None), Counter()
        for file in sorted(each for each in Path(folder).iterdir() if each.suffix in (".ags", ".gef", ".xml")):
            found, usable = read_ground(file), []
            for hole in found.holes.values():
                try:
                    text = site_text(draft(found, hole), weather.name, True, None)
                except InputError:
                    layers[0] += 1
                    continue
                path.write_text(text, encoding="utf-8")
                layers[len(load_site(path).soil)] += 1
                usable.append(hole)
            richest = max(usable, key=lambda hole: len(hole.spt) + sum(map(len, hole.tests.values())))
            path.write_text(site_from_hole(found, richest, weather.name, own, WEATHER, None), encoding="utf-8")
            site = load_site(path)
            footing = summarise(site, simulate(site))["footings"][0]
            drawn = draw(site)
            print(file.name, richest.id, footing["status"], f"{len(drawn.spreads)} keys drawn", flush=True)
        print("Holes by their number of layers (0: nothing is logged):", dict(sorted(layers.items())))


if __name__ == "__main__":
    main()
