"""Set the predictions beside the measured capacities of three series of model footings.

It prints its part of docs/evidence/validation.md, and writes it there with its plot.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import capacity
import hydrology
from capacity._fe.model import Settings, stress_settlement
from capacity._ground.profile import Profile

DOCS = Path(__file__).parents[2] / "docs"
HEADING = "## Model footings under suction"
WATER = 9.81


@dataclass(frozen=True)
class Test:
    """One loading of a square footing on the surface. With no `saturation`, the soil's curve gives it."""

    series: str
    soil: capacity.Soil
    width: float
    suction: float
    saturation: float | None
    measured: float

    @property
    def footing(self) -> capacity.Footing:
        return capacity.Footing(shape="square", width=self.width, depth=0.0, pressure=1.0)

    @property
    def profile(self) -> Profile:
        depth = np.array([0.0, 30 * self.width])
        return Profile(depth, np.array([np.full(2, -self.suction / WATER) if self.suction else depth]))

    @property
    def options(self) -> capacity.Options:
        return capacity.Options(saturation="auto" if self.saturation is None else self.saturation)

    def assess(self, friction_factor: float = 1.0) -> capacity.Assessment:
        options = replace(self.options, friction_factor=friction_factor)
        return capacity.assess([self.soil], self.footing, self.profile.depth, self.profile.head, options)

    def solved(self, **keys: float) -> tuple[float, float]:
        """The finite elements' capacity [kPa] and first subgrade modulus [kN/m³], with `keys` changed."""
        soil = replace(self.soil, **keys)
        curve = stress_settlement([soil], self.footing, self.profile, self.options, Settings(), drained=True)
        if not curve.plateau:
            raise RuntimeError(f"{self.series} at {self.suction} kPa has no plateau")
        return curve.pressure[-1], curve.pressure[1] / curve.settlement[1]

    def predicted(self, friction_factor: float = 1.0) -> float:
        return float(self.assess(friction_factor).governing_capacity[0])


def textured(texture: str, **keys: float) -> capacity.Soil:
    curve = hydrology.TEXTURES[texture].retention
    air_entry, residual = hydrology.suction_limits(curve)
    return capacity.Soil(
        retention=curve, **{"bottom": 1.0, "air_entry": air_entry, "residual_suction": residual} | keys
    )


def sand(saturation: float, **keys: float) -> capacity.Soil:
    """A sand with Unimin's specific gravity of 2.65 and void ratio of 0.63."""
    return textured("sand", unit_weight=WATER * (2.65 + 0.63 * saturation) / 1.63, plasticity_index=0, **keys)


# Suction, saturation, capacity and subgrade modulus: Oh & Vanapalli (2011), Tables 3, 5 and 6.
UNIMIN_TESTS = [(0, 1.0, 121, 17726), (2, 0.86, 570, 75007), (4, 0.76, 715, 112500), (6, 0.58, 840, 91410)]
UNIMIN_KEYS = {"cohesion": 0.6, "friction_angle": 35.3, "air_entry": 3, "residual_suction": 10}
# The modulus with which a rigid square has the measured saturated subgrade modulus.
UNIMIN_MODULUS = UNIMIN_TESTS[0][3] * 0.1 * (1 - 0.3**2) * 0.88
UNIMIN = [
    Test("Unimin sand", sand(s, modulus=UNIMIN_MODULUS, **UNIMIN_KEYS), 0.1, suction, s, measured)
    for suction, s, measured, _ in UNIMIN_TESTS
]
# Suction, undrained strength and capacity: Oh & Vanapalli (2009), Table 1. No capacity here depends on a modulus.
TILL_TESTS = [(0, 11.4, 88), (55, 33.3, 168), (100, 52.7, 290), (160, 56.5, 380), (205, 63.7, 425)]
TILL_KEYS = {"unit_weight": 19, "plasticity_index": 15.5, "undrained_strength": 11.4, "modulus": 3000}
TILL_SOIL = textured("clay loam", **TILL_KEYS)
TILL = [Test("Indian Head till", TILL_SOIL, 0.05, suction, None, measured) for suction, _, measured in TILL_TESTS]
# Suction, saturation for the weight alone, and capacity: Vanapalli & Oh (2021), section 2.1.
GOOMTAPEH = [
    Test("Goomtapeh sand", sand(s, friction_angle=33.6, modulus=UNIMIN_MODULUS), 0.15, suction, None, measured)
    for suction, s, measured in [(0, 1.0, 48), (30, 0.0, 73)]
]
SERIES = (UNIMIN, TILL, GOOMTAPEH)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in (header, ["---"] * len(header), *rows))


def beside(predicted: float, measured: float) -> str:
    """A prediction with its error, in bold where it is on the unsafe side."""
    text = f"{predicted:.0f} ({predicted / measured - 1:+.0%})".replace("-", "−")
    return f"**{text}**" if predicted > measured else text


def predictions(series: Sequence[Test]) -> dict[str, list[float]]:
    """The capacities of one series, by each way of predicting them."""
    found = {"defaults": [test.predicted() for test in series]}
    if series is TILL:
        tested = (replace(TILL[0], soil=replace(TILL_SOIL, undrained_strength=cu)) for _, cu, _ in TILL_TESTS)
        found["from the measured cu"] = [test.predicted() for test in tested]
    else:
        found["friction_factor 1.1"] = [test.predicted(1.1) for test in series]
    return found


def comparison(series: Sequence[Test], found: dict[str, list[float]] | None = None) -> str:
    found = found or predictions(series)
    rows = [
        (test.suction, test.measured, *(beside(values[index], test.measured) for values in found.values()))
        for index, test in enumerate(series)
    ]
    measured = np.array([test.measured for test in series])
    errors = (f"{np.mean(np.abs(values / measured - 1)):.0%}" for values in found.values())
    return table(("suction", "measured", *found), [*rows, ("mean absolute error", "", *errors)])


def stiffness() -> str:
    rows = [
        (test.suction, measured, beside(test.footing.pressure / float(test.assess().settlement[0]), measured))
        for test, (*_, measured) in zip(UNIMIN[1:], UNIMIN_TESTS[1:], strict=True)
    ]
    return table(("suction, kPa", "measured, kN/m³", "predicted, kN/m³"), rows)


def other_textures() -> str:
    last = TILL[-1]
    tests = {name: replace(last, soil=textured(name, **TILL_KEYS)) for name in ("loam", "silty clay loam", "clay")}
    return table(("measured", *tests), [(last.measured, *(beside(t.predicted(), t.measured) for t in tests.values()))])


def plot(path: Path) -> None:
    figure = Figure(figsize=(10, 3.4), layout="constrained")
    styles = ({"color": "#0072B2", "marker": "s"}, {"color": "#D55E00", "marker": "^"})
    for axes, series in zip(figure.subplots(1, len(SERIES)), SERIES, strict=True):
        suction = [test.suction for test in series]
        axes.plot(suction, [test.measured for test in series], "ko", label="measured", zorder=3)
        for (way, values), style in zip(predictions(series).items(), styles, strict=True):
            axes.plot(suction, values, label=way, **{"ls": "none", "mfc": "none"} | style)
        axes.set(title=series[0].series, xlabel="suction [kPa]", ylabel="bearing capacity [kPa]")
        axes.set_ylim(0, 1.45 * max(test.measured for test in series))
        axes.legend(fontsize=8, frameon=False, loc="upper left")
    figure.savefig(path, dpi=100)


def closed_forms() -> str:
    return f"""\
{HEADING}

`python -m benchmarks.validation.model_footings` makes the rest of this page, from {sum(map(len, SERIES))} load tests
on square model footings at the surface. No input is fitted to them. Capacities and suctions are in kPa, and a
prediction that is too high is in **bold**.

![Measured and predicted capacity against suction, for the three series](../images/validation.png)

This is weak evidence for a real footing. The bases are 50 to 150 mm wide, the suction is steady, and the methods'
authors drew their correlations partly from these soils.

### Unimin sand, 100 mm, `mesa`

From Oh & Vanapalli (2011): c′ = 0.6 kPa, φ′ = 35.3°, each test's saturation, and the unit weight that follows from it.
Assumed: an air entry of 3 kPa, the middle of the paper's three, and a residual suction above the tests' 6 kPa.

{comparison(UNIMIN)}

The raised friction angle fits these small footings, whose sand is stronger at their low stress.

The modulus of subgrade reaction by the published law, from the saturated test's {UNIMIN_TESTS[0][3]} kN/m³:

{stiffness()}

### Indian Head till, 50 mm, `mtsa`

From Oh & Vanapalli (2009): a saturated undrained strength of 11.4 kPa and a plasticity index of 15.5. The paper does
not tabulate the retention curve, so `texture: clay loam` stands in for it. The second prediction needs no curve: it
takes the undrained strength that was measured at each suction.

{comparison(TILL)}

The close fit of the defaults is partly luck. With the neighbouring textures in its place, the last test gives:

{other_textures()}

### Goomtapeh sand, 150 mm, `mesa`

From Vanapalli & Oh (2021), who quote Safarzadeh & Aminfar's tests: c′ = 0 and φ′ = 33.6°. Assumed: the Unimin sand's
saturated and dry unit weights, and the curve of `texture: sand`, on which 30 kPa is past the residual suction.

{comparison(GOOMTAPEH)}
"""


def papers_cohesion(test: Test) -> float:
    """The c′ that brings the total cohesion to c′ + ψ·S, as in Table 5 of Oh & Vanapalli (2011)."""
    return test.soil.cohesion + test.suction * test.saturation * (1 - np.tan(np.radians(test.soil.friction_angle)))


def finite_elements() -> str:
    sand = [test.solved() for test in UNIMIN]
    capacities = {
        "elements": [found for found, _ in sand],
        "elements, dilation 5.3°": [test.solved(dilation_angle=5.3)[0] for test in UNIMIN],
        "elements, the paper's cohesion": [test.solved(cohesion=papers_cohesion(test))[0] for test in UNIMIN],
    }
    # The papers' E = 1.5·B·k; the elastic slope is in proportion to it.
    papers = 1.5 * 0.1 * UNIMIN_TESTS[0][3] / UNIMIN_MODULUS
    slopes = [
        (suction, measured, beside(slope, measured), beside(papers * slope, measured))
        for (_, slope), (suction, *_, measured) in zip(sand, UNIMIN_TESTS, strict=True)
    ]
    till = {
        "elements": [test.solved()[0] for test in TILL],
        "elements, from the measured cu": [TILL[0].solved(undrained_strength=cu)[0] for _, cu, _ in TILL_TESTS],
    }
    return f"""\
## Finite elements

The same tests with [`underfoot curve --solver fe`](../theory/numerical.md): a rough circle of the square's area, with
the test's average suction at every depth and no tank walls.

### Unimin sand, Mohr–Coulomb

The inputs are those above, with the unraised φ′, κ = 1 and ν = 0.3. The paper gives no dilation angle, so the
table has our default, which is φ′, and an assumed φ′ − 30°. The paper's own elements agreed well with the tests. Ours
fall far short under suction, and its higher cohesions, which leave out tan φ′, make up only part of the gap.

{comparison(UNIMIN, capacities)}

The curve's first slope in kN/m³ takes [the modulus that governs](../theory/soil.md#strength-and-stiffness), which
gains less from suction than these small footings did. The saturated E is by elasticity, or by the papers' 1.5·B·k.

{table(("suction, kPa", "measured", f"E = {UNIMIN_MODULUS:.0f} kPa", f"E = {papers * UNIMIN_MODULUS:.0f} kPa"), slopes)}

### Indian Head till, Tresca

{comparison(TILL, till)}
"""


SECTIONS = (closed_forms, finite_elements)

if __name__ == "__main__":
    page = "\n".join(section() for section in SECTIONS)
    kept = (DOCS / "evidence" / "validation.md").read_text(encoding="utf-8").partition(HEADING)[0]
    (DOCS / "evidence" / "validation.md").write_text(kept + page, encoding="utf-8")
    plot(DOCS / "images" / "validation.png")
    print(page)
