"""How far the influence zone's average is from the whole profile, as rain soaks into a dry, layered soil.

`python -m benchmarks.profile.wetting_front` prints the table of docs/evidence/profile.md, and draws its picture.
"""

from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np

import capacity
import hydrology
from capacity._fe.model import Settings, stress_settlement
from capacity._ground.profile import Profile
from capacity._units import WATER
from pipeline._report.plotting import BLACK, GREY, VERMILION, new_figure, save, style

TILL = hydrology.VanGenuchten(theta_r=0.05, theta_s=0.36, alpha=0.3, n=1.35)
CLAY = hydrology.VanGenuchten(theta_r=0.08, theta_s=0.42, alpha=0.1, n=1.3)
COLUMN = hydrology.Column((hydrology.Layer(1.4, TILL, 0.02), hydrology.Layer(6.0, CLAY, 0.005)))
# At the surface, for the elements give the soil above a base its strength, and the other two only its weight.
STRIP = capacity.Footing(shape="strip", width=1.0, depth=0.0, pressure=100.0)
RAIN, DRY, DAYS, SOLVED = 0.012, 200.0, 20, (4, 7, 10, 14, 20)
METHODS = ("mtsa", "mesa")


def layer(bottom: float, curve: hydrology.Retention, plasticity: float, undrained: float, friction: float):
    air_entry, residual = hydrology.suction_limits(curve)
    return capacity.Soil(
        bottom=bottom,
        retention=curve,
        air_entry=air_entry,
        residual_suction=residual,
        unit_weight=19.5,
        plasticity_index=plasticity,
        cohesion=5.0,
        friction_angle=friction,
        undrained_strength=undrained,
        modulus=6000.0,
    )


LAYERS = [layer(1.4, TILL, 12, 25, 27), layer(6.0, CLAY, 15, 40, 25)]


@style()
def draw(depth, head, closed, solved) -> None:
    figure = new_figure(2.9)
    left, *right = figure.subplots(1, 3)
    for day in SOLVED:
        left.plot(np.maximum(-WATER * head[day - 1], 0), depth, label=f"day {day}")
    left.axhspan(STRIP.depth, STRIP.depth + 1.5 * STRIP.width, color=GREY, alpha=0.12, linewidth=0)
    left.axhline(LAYERS[0].bottom, color=BLACK, linewidth=0.6, linestyle="--")
    left.set(ylim=(3.6, 0), xlabel="Suction (kPa)", ylabel="Depth (m)", title="The front, and the 1.5B zone")
    left.legend(loc="lower left", fontsize=7, labelspacing=0.2)
    days = np.arange(1, DAYS + 1)
    for axes, name in zip(right, METHODS, strict=True):
        axes.plot(days, closed[name].capacity[name], color=BLACK, label="1.5B average")
        axes.plot(days, closed[name].profile_capacity, color=VERMILION, label="whole profile")
        axes.plot(SOLVED, solved[name], "o", color=GREY, mfc="none", label="finite elements")
        axes.set(ylim=(0, 1.5 * max(solved[name])), xlabel="Day", ylabel="Capacity (kPa)", title=name.upper())
        axes.set_xticks(range(0, DAYS + 1, 5))
    right[0].legend(fontsize=7, labelspacing=0.2)
    save(figure, Path(__file__).parents[2] / "docs" / "images" / "wetting-front.png")


def main() -> None:
    forcing = hydrology.Forcing(1.0, np.full(DAYS, RAIN), np.zeros(DAYS))
    solution = hydrology.solve_transient(COLUMN, forcing, hydrology.initial_state(COLUMN, forcing, DRY))
    depth, head, options = solution.depth, solution.pressure_head, capacity.Options()
    closed = {name: capacity.assess(LAYERS, STRIP, depth, head, replace(options, methods=(name,))) for name in METHODS}
    solved = {name: [] for name in METHODS}
    print(f"| method | day | mean suction | finite elements | whole profile | 1.5B average |\n{'| --- ' * 6}|")
    for (name, result), day in product(closed.items(), SOLVED):
        profile = Profile(depth, head[[day - 1]])
        exact = stress_settlement(LAYERS, STRIP, profile, options, Settings(), drained=name == "mesa").pressure[-1]
        solved[name].append(exact)
        found = result.profile_capacity[day - 1], result.capacity[name][day - 1]
        cells = " | ".join(f"{q:.0f} ({q / exact - 1:+.1%})".replace("-", "−") for q in found)
        print(f"| `{name}` | {day} | {result.suction[day - 1]:.0f} | {exact:.0f} | {cells} |", flush=True)
    draw(depth, head, closed, solved)


if __name__ == "__main__":
    main()
