"""How often a 90% interval holds the true return level, on made-up annual minima whose law is known.

python -m benchmarks.envelope.coverage
"""

from collections.abc import Callable

import numpy as np
from scipy import stats

from capacity.internal import Array
from pipeline._envelope.fit import Fit, interval

PERIODS, RECORDS = np.array([10.0, 50.0, 100.0]), 1000
LAWS: dict[str, Callable[[Array], Array]] = {
    "Gumbel": stats.gumbel_l(400, 20).ppf,
    "bounded Weibull": stats.weibull_min(2, 200, 100).ppf,
    "Weibull": stats.weibull_min(5, 100, 200).ppf,
    "normal": stats.norm(300, 30).ppf,
    "lognormal": stats.lognorm(0.3, 0, 300).ppf,
    "gamma": stats.gamma(2, 150, 40).ppf,
    "one year in 20 of another kind": lambda u: np.where(
        u < 0.05, stats.norm(200, 30).ppf(u / 0.05), stats.norm(400, 15).ppf((u - 0.05) / 0.95)
    ),
}


def main() -> None:
    print("| minima | years | 10-year level | 50-year | 100-year |\n" + "| --- " * 5 + "|")
    for name, law in LAWS.items():
        for years in (15, 40):
            truth, records = law(1 / PERIODS), law(np.random.default_rng(years).random((RECORDS, years)))
            _, lower, upper = np.array([interval(Fit.of(each, 0.0).levels(PERIODS)) for each in records]).swapaxes(0, 1)
            held = ((lower <= truth) & (truth <= upper)).mean(axis=0)
            print(f"| {name} | {years} | {' | '.join(f'{each:.0%}' for each in held)} |", flush=True)


if __name__ == "__main__":
    main()
