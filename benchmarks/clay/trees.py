"""The least founding depth beside a tree, on Heathrow's weather, against NHBC's. It draws the figure.

Our depth is the least at which the swing and the heave on wetting are both within 25 mm, with the estimated index.
As in a schedule, it is never under 0.45 m. The figure has the broad-leaved trees.
"""

from pathlib import Path

import numpy as np
from scipy.optimize import brentq

from benchmarks.clay.sites import movement, project, solved
from pipeline._model.clay import nhbc
from pipeline._report.plotting import BLUE, GREEN, VERMILION, new_figure, save, style

CLAYS = {"High": (45, 70), "Medium": (30, 52), "Low": (15, 33)}  # the plasticity index and the liquid limit
DEMANDS = {"high": VERMILION, "moderate": BLUE, "low": GREEN}
TREES = [*((demand, False) for demand in DEMANDS), ("high", True), ("moderate", True)]
DISTANCES = np.linspace(0, 1.4, 15)  # over the tree's height
HEIGHT, ALLOWED, SHALLOWEST = 20.0, 25.0, 0.45
FIGURE = Path(__file__).parents[2] / "docs" / "images" / "trees.png"


def least_depth(records):
    def excess(depth):
        found = [movement(record, depth) for record in records]
        return max(max(np.ptp(swing), heave) for swing, heave in found) - ALLOWED

    return brentq(excess, SHALLOWEST, 7, xtol=0.01) if excess(SHALLOWEST) > 0 else SHALLOWEST


def depths(clay, demand, conifer, known):
    """Ours and NHBC's at each distance. `known` keeps ours by the grounds, which many distances share."""
    for distance in DISTANCES:
        tree = {"x": distance * HEIGHT, "y": 0, "water_demand": demand, "height": HEIGHT, "conifer": conifer}
        job = project("heathrow", {"plasticity_index": clay[0], "liquid_limit": clay[1]}, trees=[tree])
        grounds = tuple(job.grounds.values())
        if grounds not in known:
            known[grounds] = least_depth(solved(job))
        yield known[grounds], nhbc(job, job.footings[0])


@style()
def main():
    figure, known = new_figure(3.0), {}
    panels = figure.subplots(1, len(CLAYS), sharey=True)
    print("| clay | demand | ours less NHBC's in the tree's reach, m | within −0.3 to 0.8 m | beyond its reach |")
    print("| --- " * 5 + "|")
    for axes, (name, clay) in zip(panels, CLAYS.items(), strict=True):
        for demand, conifer in TREES:
            ours, theirs = np.transpose(list(depths(clay, demand, conifer, known)))
            if not conifer:
                axes.plot(DISTANCES, ours, color=DEMANDS[demand], marker=".", label=f"{demand} demand")
                axes.plot(DISTANCES, theirs, color=DEMANDS[demand], linestyle="--")
            tree = f"{demand}, conifer" if conifer else demand
            near = (ours - theirs)[theirs > theirs[-1] + 1e-6]
            within = f"{np.count_nonzero((near >= -0.3) & (near <= 0.8))} of {len(near)}"
            print(
                f"| {name} | {tree} | {near.min():.2f} to {near.max():.2f} | {within} | {ours[-1] - theirs[-1]:.2f} |"
            )
        axes.set(title=f"{name} potential, Ip = {clay[0]}", xlabel="Distance over height")
    panels[0].set(ylabel="Least depth (m)", ylim=(4.5, 0))
    panels[0].plot([], [], "k--", label="NHBC")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    save(figure, FIGURE)


if __name__ == "__main__":
    main()
