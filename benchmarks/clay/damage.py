"""How well each year's greatest shrinkage ranks with the communes that asked for a drought decree, in France.

UNDERFOOT_DATA holds `practice/france-weather.csv` (date, and each region's REGION_precipitation_mm and
REGION_evaporation_mm) and `practice/france-damage.csv` (year, and a count for each region).
"""

import tempfile
from itertools import accumulate
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.clay.sites import movement, project, solved
from benchmarks.flow.cases import data_folder

OAK = [{"species": "English oak", "x": 5, "y": 0}]


def deficit(weather):
    """Evaporation less rain, summed, and never under zero [mm]."""
    net = weather["evaporation_mm"] - weather["precipitation_mm"]
    return list(accumulate(net, lambda so_far, day: max(so_far + day, 0.0), initial=0.0))[1:]


def each_year(weather):
    """Evaporation less rain, summed afresh from each 1 January."""
    return np.concatenate([deficit(year) for _, year in weather.groupby(weather.index.year)])


def shrinkage(weather, **sections):
    with tempfile.TemporaryDirectory() as folder:
        weather.to_csv(Path(folder, "weather.csv"))
        return movement(solved(project(Path(folder, "weather.csv"), **sections))[-1], 0.5)[0]


MEASURES = {
    "shrinkage below 0.5 m, under grass": shrinkage,
    "the same, 5 m from an oak": lambda weather: shrinkage(weather, trees=OAK),
    "a running deficit": deficit,
    "a deficit that starts afresh each year": each_year,
}


def main():
    folder = data_folder() / "practice"
    weather = pd.read_csv(folder / "france-weather.csv", index_col="date", parse_dates=True)
    damage = pd.read_csv(folder / "france-damage.csv", index_col="year")
    print("| Spearman's correlation | " + " | ".join(damage) + " | mean |\n" + "| --- " * 7 + "|")
    for name, measure in MEASURES.items():
        ranks = []
        for region in damage:
            own = weather.filter(like=f"{region}_").rename(columns=lambda key: key.partition("_")[2])
            yearly = pd.Series(measure(own), own.index).groupby(own.index.year).max()
            ranks.append(yearly.corr(damage[region], method="spearman"))
        print(f"| {name} | " + " | ".join(f"{each:.2f}" for each in (*ranks, np.mean(ranks))) + " |")


if __name__ == "__main__":
    main()
