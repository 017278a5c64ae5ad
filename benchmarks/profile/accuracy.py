"""The profile capacity against exact values, and against a day's own fine solve on ground that nothing was tuned on.

`python -m benchmarks.profile.accuracy` prints the tables of docs/evidence/profile.md, in about three minutes. Name
any of `exact`, `records`, `hard`, `steps` and `friction` to print those alone.
"""

import sys
from dataclasses import replace

import numpy as np

import capacity
from benchmarks.profile.sites import layer, own_solve, site
from capacity._bearing.limit.collapse import collapse_load
from capacity._bearing.limit.strengths import Strengths
from capacity._ground.profile import Profile
from capacity.internal import Behaviour, Record

SITES = {1: 4, 2: 4, 3: 4, 6: 2, 12: 2, 30: 2}  # how many, by their count of layers
WET = Profile.submerged(50.0)
DRY = Profile(np.array([0.0, 200.0]), np.full((1, 2), -1e-4))


def clay(bottom, cu):
    return layer("soft clay", bottom, undrained_strength=cu)


def sand(bottom, phi):
    return layer("sand", bottom, friction_angle=phi)


def front(depth, above, below):
    """Two suctions [kPa], which meet at a depth."""
    return Profile(np.array([0, 0.9 * depth, 1.1 * depth, 50]), -np.array([[above, above, below, below]]) / 9.81)


TILL = [layer("till", 50, cohesion=3, friction_angle=28)]
# Under a circle 1.12 m wide at the surface, which is halfway between two rungs.
HARD = {
    "clay with a soft seam, 0.1 m thick at 0.4 m": ([clay(0.4, 100), clay(0.5, 15), clay(50, 100)], WET),
    "clay with a soft seam, 0.03 m thick at 0.25 m": ([clay(0.25, 100), clay(0.28, 10), clay(50, 100)], WET),
    "0.08 m of soft clay on stiff": ([clay(0.08, 15), clay(50, 150)], WET),
    "a stiff crust, 1.5 m on very soft clay": ([clay(1.5, 150), clay(50, 8)], WET),
    "sand with a clay seam, 0.1 m thick at 0.5 m": ([sand(0.5, 35), clay(0.6, 15), sand(50, 35)], DRY),
    "dense sand, 3 m on very soft clay": ([sand(3, 40), clay(50, 8)], DRY),
    "loose sand, 0.3 m on dense": ([sand(0.3, 29), sand(50, 42)], DRY),
    "submerged sand, 0.8 m on clay": ([sand(0.8, 36), clay(50, 20)], WET),
    "a platform, 0.6 m on soft clay": ([sand(0.6, 42), clay(50, 25)], DRY),
    "sand just thick enough not to be punched": ([sand(1.5, 36), clay(50, 12)], DRY),
    "till, wet for 0.1 m over 1000 kPa": (TILL, front(0.1, 1, 1000)),
    "till, wet for 0.5 m over 1000 kPa": (TILL, front(0.5, 1, 1000)),
    "till, wet for 0.3 m over 100 kPa": (TILL, front(0.3, 1, 100)),
    "till, at 1000 kPa for 0.7 m over wet": (TILL, front(0.7, 1000, 1)),
}


def found(layers, footing, profile, drained=True):
    return collapse_load(Strengths(layers, profile, capacity.Options()), footing, analyses=[drained]).capacity


def footing(shape, **more):
    return capacity.Footing(**{"shape": shape, "width": 1.0, "depth": 0.0, "pressure": 100.0} | more)


def exact():
    """Each case's name, its exact factor and ours. docs/evidence/profile.md has the sources."""
    for shape, base, nc in (
        ("strip", "rough", 5.142),
        ("strip", "smooth", 5.142),
        ("circle", "rough", 6.05),
        ("circle", "smooth", 5.69),
    ):
        yield f"Nc, {base} {shape}", nc, found([clay(50, 1)], footing(shape, base=base), WET)
    for k, nc in enumerate((6.95, 7.63, 8.21, 8.73, 9.23), 1):
        layers = [clay(0.01 * (i + 1), 1 + 0.01 * k * (i + 0.5)) for i in range(150)]
        yield f"Nc, rough circle, k·B/cu0 = {k}", nc, found(layers, footing("circle"), WET)
    for phi, nc in ((20, 14.83), (30, 30.14), (40, 75.31)):
        weightless = layer("sand", 50, friction_angle=phi, cohesion=1, unit_weight=0)
        yield f"Nc, rough strip, {phi}°", nc, found([weightless], footing("strip"), WET)
    for shape, base, factors in (
        ("strip", "rough", {20: 2.839, 25: 6.491, 30: 14.75, 35: 34.48, 40: 85.57, 45: 234.2}),
        ("strip", "smooth", {20: 1.579, 30: 7.653, 40: 43.19}),
        ("circle", "rough", {20: 2.4, 30: 15.5, 40: 123.7}),
    ):
        for phi, factor in factors.items():
            yield f"Nγ, {base} {shape}, {phi}°", factor, found([sand(50, phi)], footing(shape, base=base), DRY) / 9.5


def unseen(count, seed):
    """The error on a site's worst day, and on that day, its strongest, its most changed and one at random."""
    chance, drained = np.random.default_rng([count, seed]), bool(seed % 2)
    layers, pad, profile = site(chance, count)
    loads = found(layers, pad, profile, drained)
    days = [loads.argmin(), loads.argmax(), np.diff(np.log(loads)).argmin() + 1, chance.integers(len(loads))]
    own = np.array([own_solve(layers, pad, profile.depth, profile.head[day], drained) for day in days])
    return loads.min() / own.min() - 1, loads[days] / own - 1


def span(errors):
    return f"{np.min(errors):+.1%} to {np.max(errors):+.1%}"


def print_exact():
    print("| case | exact | found |\n| --- | --- | --- |")
    for name, value, (ours,) in exact():
        print(f"| {name} | {value:g} | {ours:.4g} ({ours / value - 1:+.1%}) |")


def print_records():
    print("| layers | sites | the worst day | any day |\n| --- | --- | --- | --- |")
    for count, sites in SITES.items():
        worst, days = zip(*(unseen(count, seed) for seed in range(sites)), strict=True)
        print(f"| {count} | {sites} | {span(worst)} | {span(days)} |", flush=True)


def print_hard():
    print("| ground | error |\n| --- | --- |")
    for name, (layers, profile) in HARD.items():
        pad = footing("circle", width=1.12)
        own = own_solve(layers, pad, profile.depth, profile.head[0], True)
        print(f"| {name} | {found(layers, pad, profile)[0] / own - 1:+.1%} |", flush=True)


def print_steps():
    """A step is how far the change between two neighbouring values is from the median of it and those beside it."""
    layers, pad = [sand(0.7, 33), clay(1.1, 40), sand(1.6, 36), clay(50, 25)], footing("circle")
    sweeps = {
        "width, 1 to 2 m": lambda part: (layers, replace(pad, width=1 + part)),
        "depth, 0.2 to 0.5 m": lambda part: (layers, replace(pad, depth=0.2 + 0.3 * part)),
        "the clay's thickness, 0.1 to 0.5 m": lambda part: ([layers[0], clay(0.8 + 0.4 * part, 40), *layers[2:]], pad),
    }
    print("| on four layers | the greatest step |\n| --- | --- |")
    for name, sweep in sweeps.items():
        change = np.diff(np.log([found(*sweep(part), WET)[0] for part in np.linspace(0, 1, 31)]))
        steps = change[1:-1] - np.median([change[:-2], change[1:-1], change[2:]], axis=0)
        print(f"| {name} | {np.abs(steps).max():.1%} |", flush=True)


def print_friction():
    """A draw's weakest day by the stated soil's mechanisms, against its own."""
    errors = []
    for seed in range(6):
        layers, pad, profile = site(np.random.default_rng([99, seed]), 1 + seed % 3, days=60)
        stated = Record.of(layers, profile.depth, profile.head, capacity.Options())
        for change in (-3, 3):
            drawn = [
                replace(each, friction_angle=each.friction_angle and each.friction_angle + change) for each in layers
            ]
            own = Record.of(drawn, profile.depth, profile.head, capacity.Options())
            ours, theirs = (
                Behaviour(record, pad).capacities(lambda each: each.collapse.capacity).min()
                for record in (own.starting_from(stated, "none"), own)
            )
            errors.append(ours / theirs - 1)
    print(f"Friction drawn 3° either way, by the derivative: {span(errors)}")


TABLES = {"exact": print_exact, "records": print_records, "hard": print_hard}
TABLES |= {"steps": print_steps, "friction": print_friction}

if __name__ == "__main__":
    for table in sys.argv[1:] or TABLES:
        TABLES[table]()
        print()
