"""Tries to break the transient solver: every texture under every record, then seeded random columns.

A random column has one to four layers with n from 1.05 to 8, alpha from 0.05 to 20 per metre and conductivity from
0.1 mm to 30 m a day; any water table from the surface down, or none; any cover; and a year of the wettest record's
rain doubled, one case in five of it by the hour. Last, random layerings of textures compare the two resolutions.
"""

import time
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

import hydrology as h
from benchmarks.flow.cases import error, read_records, zone_suction

Run = tuple[h.Column, h.Forcing]
COVERS = (None, None, h.GRASS, h.TREES)


def daily(record: pd.DataFrame, water_table: float | None, factor: float = 1.0) -> h.Forcing:
    rain, demand = (record[name].to_numpy() / 1000 for name in ("precipitation_mm", "evaporation_mm"))
    table = None if water_table is None else np.full(len(rain), water_table)
    return h.Forcing(1.0, factor * rain, demand, table, day_of_year=np.arange(len(rain)) % 365.25)


def textures(records: list[pd.DataFrame]) -> Iterator[Run]:
    for texture in h.TEXTURES.values():
        for record in records:
            yield h.Column([h.Layer(4, texture.retention, texture.conductivity)]), daily(record[:3653], 4.0)


def random_run(seed: int, record: pd.DataFrame) -> Run:
    rng = np.random.default_rng(seed)

    def spread(low: float, high: float) -> float:
        """Log-uniform, with some of the draws on the ends themselves."""
        return float(np.clip(np.exp(rng.uniform(np.log(low) - 0.3, np.log(high) + 0.3)), low, high))

    depth = spread(1, 30)
    layers = [
        h.Layer(
            bottom, h.VanGenuchten(rng.uniform(0, 0.1), 0.4, spread(0.05, 20), 1 + spread(0.05, 7)), spread(1e-4, 30)
        )
        for bottom in np.append(np.sort(rng.uniform(0.02, 0.98, rng.integers(4))), 1.0) * depth
    ]
    column = h.Column(layers, h.Surface(COVERS[rng.integers(4)], ponding=rng.choice([0, 0, 0.02])))
    table = (None, 0.0, depth, rng.uniform(0, depth), rng.uniform(0, 2 * depth))[rng.integers(5)]
    forcing = daily(record[365 * rng.integers(len(record) // 365) :][:365], table, 2.0)
    if rng.random() < 0.2:
        hours = np.repeat(np.arange(365), 24)
        rain = forcing.precipitation[hours] * 24 * rng.dirichlet(np.full(24, 0.1), 365).ravel()
        levels = None if table is None else np.full(len(hours), table)
        forcing = h.Forcing(1 / 24, rain, forcing.evaporation[hours], levels, day_of_year=hours.astype(float))
    return column, forcing


def cracked_and_drained(seed: int, record: pd.DataFrame) -> Run:
    """A random column whose layers may be cracked, with an outlet, and a held water table that may jump about."""
    (column, forcing), rng = random_run(seed, record), np.random.default_rng([seed, 1])
    layers = [replace(layer, crack_depth=rng.choice([0, 2.5, rng.uniform(0.1, 6)])) for layer in column.layers]
    distance = (None, float(np.exp(rng.uniform(0, 6))))[rng.integers(2)]
    column = replace(column, layers=layers, drain_distance=distance, water_table=rng.choice(["highest", "measured"]))
    if forcing.water_table is not None and column.water_table == "measured":
        readings = np.abs(forcing.water_table[0] + rng.normal(0, 1, 13))
        forcing = replace(forcing, water_table=np.interp(np.linspace(0, 12, len(forcing)), range(13), readings))
    return column, forcing


def solve(column: h.Column, forcing: h.Forcing) -> h.Solution:
    return h.solve_transient(column, forcing, h.initial_state(column, forcing))


def survive(name: str, runs: Iterable[Run]) -> None:
    failed, flagged, balances, costs = 0, 0, [], []
    for column, forcing in runs:
        start = time.perf_counter()
        try:
            s = solve(column, forcing)
        except h.SolverError:
            failed += 1
            continue
        costs.append((time.perf_counter() - start) * 365e3 / (len(forcing) * forcing.step))
        net = np.cumsum(s.infiltration - s.evaporation - s.transpiration - s.drainage)
        balances.append(
            np.abs(s.storage - s.initial_storage - net).max() / (forcing.precipitation.sum() * forcing.step)
        )
        flagged += "solver_fallback" in s.flags
    print(
        f"| {name} | {len(costs) + failed} | {failed} | {flagged} | {100 * max(balances):.0e} "
        f"| {np.median(costs):.1f} | {max(costs):.0f} |"
    )


def resolutions(records: list[pd.DataFrame], count: int) -> None:
    errors: dict[str, list[float]] = {"bare": [], "plants": [], "plants, flagged `abrupt_drying`": []}
    for seed in range(count):
        rng, soils = np.random.default_rng(seed), list(h.TEXTURES.values())
        bottoms = np.append(np.sort(rng.uniform(0.3, 2.2, rng.integers(3))), rng.uniform(3, 8))
        layers = [h.Layer(b, (t := soils[rng.integers(12)]).retention, t.conductivity) for b in bottoms]
        column = h.Column(layers, h.Surface(COVERS[rng.integers(4)]))
        forcing = daily(records[seed % len(records)][:1096], (None, rng.uniform(1.5, bottoms[-1]))[rng.integers(2)])
        standard, fine = solve(column, forcing), solve(replace(column, resolution="fine"), forcing)
        kind = list(errors)[(column.surface.vegetation is not None) + ("abrupt_drying" in standard.flags)]
        errors[kind].append(error(*(zone_suction(s.depth, s.pressure_head) for s in (standard, fine))))
    print("\n| standard against fine | runs | median, % | 9 in 10, % | worst, % |\n" + "| --- " * 5 + "|")
    for kind, values in errors.items():
        print(
            f"| {kind} | {len(values)} | " + " | ".join(f"{x:.2f}" for x in np.percentile(values, [50, 90, 100])) + " |"
        )


def main() -> None:
    records = list(read_records().values())
    wettest = max(records, key=lambda record: record["precipitation_mm"].max())
    solve(*next(textures(records)))
    print("| set | runs | failed | flagged for the fall-back | worst balance, % of rain | median ms a year | worst |")
    print("| --- " * 7 + "|")
    survive("textures, 10 years", textures(records))
    survive("random columns", (random_run(seed, wettest) for seed in range(3000)))
    survive("the same, cracked and drained", (cracked_and_drained(seed, wettest) for seed in range(1000)))
    resolutions(records, 300)


if __name__ == "__main__":
    main()
