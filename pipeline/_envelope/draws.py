"""The uncertain keys: drawn within the range that the site file would accept, or read from a table of draws."""

import math
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from pydantic import ValidationError
from scipy import stats
from scipy.stats import qmc

from capacity.internal import Array, Reason, Weight
from pipeline._messages.errors import InputError
from pipeline._model.project import Project
from pipeline._site.section import Mistake
from pipeline._site.site import Site, mistake
from pipeline._site.uncertainty import SAMPLED_SECTIONS, Spread, Uncertainty, key_parts, look_up, spelled_out, spreads
from pipeline._system.files import sha256
from pipeline._tables.table import Table, parse_table, table_texts

FROM_FILE = "from the file"
_HEADING = re.compile(r"\s*((?i:grounds\..+\.)?[^\s(\[]*)\s*[(\[]?(.*?)[)\]]?\s*")  # a key, and perhaps its unit
_COUNTERS, _NOTES = ("", "draw", "index", "sample"), ("note", "remark", "comment")
_KEY = re.compile(rf"(?i)\b({'|'.join(SAMPLED_SECTIONS)})\.\w+")
_NOT_SOLVED = {"climate", "scenarios", "uncertainty", "sensors", "monitor", "title_block"}
_EDGE = 1e-9  # of probability: where an endless tail is cut
_NOTICED = 0.01  # a share of a distribution that is worth a flag when it is cut off
_MOST_DRAWS = 100_000  # as for `samples`
_ATTEMPTS = 200
_FEW = 100


class Given(NamedTuple):
    """`values` by row and key, in the units of the keys' `spreads`. `lines` are the rows' places in the file."""

    spreads: dict[str, Spread]
    values: Array
    lines: NDArray[np.int64]


def read_draws(site: Site, path: Path) -> Given:
    """A bare number is in the unit in which the site holds its key. A heading may name another."""
    table = _table(path)
    if len(table.lines) > _MOST_DRAWS and not (site.uncertainty and "samples" in site.uncertainty.model_fields_set):
        problem = f"the file has {len(table.lines):,} draws, which is past the limit of {_MOST_DRAWS:,}"
        raise InputError(path, None, problem, "Add `samples: 200` under `uncertainty:` to use some of them")
    if table.cut_short:
        raise InputError(path, None, table.cut_short.replace(" and is left out.", ""), "Complete it, or remove it")
    spreads, columns = {}, []
    for column, heading in enumerate(table.headings):
        match = _HEADING.fullmatch(heading)
        key, written = (_as_spelled(site, match[1]), match[2]) if match else (heading, "")
        blank = not (heading or any(table.texts(column)))
        if blank or key.removesuffix("s") in _NOTES or (key in _COUNTERS and not column):
            continue
        try:
            if key in spreads:
                raise Mistake("", "this key has two columns", "Keep one")
            stated, unit = look_up(site, key)
            values = _filled(table, column) * unit.convert(f"1 {written}", converted=True)
        except Mistake as error:
            raise InputError(path, f"column {heading[:80] or column + 1}", error.problem, error.cure) from None
        figures = (values.mean(), values.std(), values.min(), values.max())
        spreads[key] = Spread(FROM_FILE, unit.unit, stated, *map(float, figures))
        columns.append(values)
    if not columns:
        raise InputError(path, None, "no column is a key of the site file", "Head each like `soil.0.conductivity`")
    return Given(spreads, np.column_stack(columns), table.lines)


def _as_spelled(site: Site, heading: str) -> str:
    """In small letters, but for a ground's name."""
    key = heading.lower()
    for name in sorted(site.grounds, key=lambda name: not heading.startswith(f"grounds.{name}.")):
        prefix = f"grounds.{name}."
        if key.startswith(prefix.lower()):
            return prefix + key[len(prefix) :]
    return key


def _table(path: Path) -> Table:
    """The reader takes a lone column for prose, so that is given a counter."""
    text = table_texts(path)[0]
    lines = text.split("\n")
    first = next(at for at, line in enumerate(lines) if line.strip())
    if re.fullmatch(r"\s*\"?[\w.]+\s*([(\[].*[)\]])?\"?\s*", lines[first]):
        text = "\n".join(line.strip() and f"{at if at > first else 'draw'}\t{line}" for at, line in enumerate(lines))
    return parse_table(text, path, _KEY if _KEY.search(text) else None)


def _filled(table: Table, column: int) -> Array:
    values = table.numbers(column)
    if (empty := np.isnan(values)).any():
        raise table.error(int(empty.argmax()), column, "this draw has no value here", "Fill it in, or remove the row")
    return values


@dataclass(frozen=True)
class Draws:
    """`values` by draw and key, in the units of the keys' `spreads`. There are none if nothing is uncertain.

    `sources` has the hash of the file that they came from.
    """

    spreads: dict[str, Spread]
    values: Array
    flags: list[Reason]
    sources: dict[str, str] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.values)

    def keys(self, index: int) -> dict[str, float]:
        """One draw's values by key."""
        return dict(zip(self.spreads, self.values[index].tolist(), strict=True))


def drawn(site: Site, keys: Mapping[str, float]) -> Site:
    """The site with these values, and only what a member needs: no weather, scenarios or monitoring.

    Raises `ValidationError` if the values make no site.
    """
    data = site.model_dump(exclude=_NOT_SOLVED, exclude_unset=True, by_alias=True)
    paths = {tuple(key_parts(site, key)): value for key, value in keys.items()}
    for steps in paths:
        if "retention" in steps[2:]:
            _spell_out(site, data, steps[: steps.index("retention", 2)])
    # The site's own keys come first, so that a ground which shares a section takes their draws with it.
    for (*path, last), value in sorted(paths.items(), key=lambda item: item[0][0] == "grounds"):
        _section(data, path)[last] = value
    member = Site.model_validate(data, context={"converted": True})
    member._path, member._flags = site._path, site._flags
    return member


def _section(data: dict[str, Any], path: Sequence[str]) -> Any:
    """That part of a site's data. A ground is first given its own copy of a section that it shares with the site."""
    if path[0] == "grounds":
        ground, shared = data["grounds"][path[1]], path[2]
        if ground.get(shared) is None:
            ground[shared] = deepcopy(data.get(shared, {}))
    section: Any = data
    for part in path:
        section = section.setdefault(part, {}) if isinstance(section, dict) else section[int(part)]
    return section


def _spell_out(site: Site, data: dict[str, Any], path: Sequence[str]) -> None:
    """Give the layer at `path` the curve that its texture or its index tests stand for, as keys of its own."""
    soil = site.grounds[path[1]].soil if path[0] == "grounds" else None
    _section(data, path).update(spelled_out((soil or site.soil)[int(path[-1])]).model_dump(exclude_unset=True))


def draw(site: Site) -> Draws:
    """The same draws for the same site and seed. A file's rows are used whole, which keeps its keys' correlations."""
    found, wanted = spreads(site), site.uncertainty
    if wanted is None or not (found or wanted.draws):
        return Draws({}, np.empty((0, 0)), [])
    random = np.random.default_rng(wanted.seed)
    given, rows = _from_file(site, wanted, random)
    laws = {key: _Law(site, key, spread) for key, spread in found.items()}
    values, found = np.hstack([_sampled(laws, wanted, len(rows), random), rows]), found | given

    # Keys that are valid one at a time may clash, as theta_r does with theta_s.
    clashes = 0
    for row in values if laws else ():
        attempts = 0
        while not _valid(site, dict(zip(found, row.tolist(), strict=True))):
            if (attempts := attempts + 1) > _ATTEMPTS:
                problem = "these keys can hardly ever be drawn together as a valid site"
                raise mistake(site, "uncertainty.parameters", problem, "Narrow them with `min` and `max`")
            row[: len(laws)] = [law.at(random.random()) for law in laws.values()]
        clashes += attempts > 0
    flags = [flag for law in laws.values() for flag in law.flags()]
    for (key, spread), column in zip(given.items(), rows.T, strict=True):
        flags += _off_centre(key, spread, *np.quantile(column, (0.05, 0.95)))
    if clashes:
        message = f"{clashes} of the {len(values)} draws made no valid site, and were drawn again."
        flags.append(Reason("draws_repeated", message))
    if len(values) < _FEW:
        message = f"{len(values)} draws are too few to settle the ends of a 90% interval."
        flags.append(Reason("few_draws", message, cure=f"Use {_FEW} or more."))
    sources = {wanted.draws.name: sha256(wanted.draws)} if wanted.draws else {}
    return Draws(found, values, [*flags, *_not_felt(site, found, values)], sources)


def _not_felt(site: Site, keys: Iterable[str], values: Array) -> Iterator[Reason]:
    """Keys of a ground that no footing stands on."""
    for key, column in zip(keys, values.T, strict=True):
        ends = [{key: float(end)} for end in (column.min(), column.max())]
        if not site.grounds or not np.ptp(column) or not all(_valid(site, end) for end in ends):
            continue
        low, high = (Project.of(drawn(site, end)) for end in ends)
        differing = [name for name, ground in low.grounds.items() if ground != high.grounds.get(name)]
        if differing and not set(differing) & set(low.stood_on):
            problem = f"No footing stands on the ground of `{key}`, so its draws change nothing."
            cure = "Name the footings' own ground, as in `grounds.BH02.soil.0.friction_angle`."
            yield Reason("draws_not_felt", problem, weight=Weight.GRAVE, cure=cure)


def _from_file(site: Site, wanted: Uncertainty, random: np.random.Generator) -> tuple[dict[str, Spread], Array]:
    """A row for each draw: all of the file's, or `samples` of them, repeated only to meet more draws of other keys."""
    if wanted.draws is None:
        return {}, np.empty((wanted.samples, 0))
    given = read_draws(site, wanted.draws)
    if twice := next((key for key in given.spreads if key in wanted.parameters), None):
        problem = f"`{twice}` is drawn here and in {wanted.draws.name}"
        raise mistake(site, "uncertainty.parameters", problem, "Keep one of the two")
    count = len(given.values)
    taken = wanted.samples if "samples" in wanted.model_fields_set else count
    taken = taken if wanted.parameters else min(taken, count)
    rows = np.sort(np.resize(random.permutation(count), taken))
    for row in np.unique(rows):
        _check_row(site, wanted, given, int(row))
    return given.spreads, given.values[rows]


def _check_row(site: Site, wanted: Uncertainty, given: Given, row: int) -> None:
    try:
        drawn(site, dict(zip(given.spreads, given.values[row].tolist(), strict=True)))
    except ValidationError as error:
        found = max(error.errors(), key=lambda each: each["type"] == "value_error")
        cause, key = found.get("ctx", {}).get("error"), ".".join(map(str, found["loc"]))
        if isinstance(cause, Mistake):
            key = f"{key}.{cause.key}".strip(".")
        why = cause.problem if isinstance(cause, Mistake) else found["msg"].replace("Input", "it")
        problem, cure = f"this draw makes no valid site: for `{key}`, {why}", "Check its units, or remove the row"
        raise InputError(wanted.draws or "", f"line {given.lines[row]}", problem, cure) from None


def _sampled(laws: Mapping[str, "_Law"], wanted: Uncertainty, count: int, random: np.random.Generator) -> Array:
    if not laws:
        return np.empty((count, 0))
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The balance properties")  # Sobol's points are best in powers of two
        sampler = qmc.Sobol if wanted.sampler == "sobol" else qmc.LatinHypercube
        points = sampler(len(laws), seed=random).random(count)
    return np.column_stack([law.at(column) for law, column in zip(laws.values(), points.T, strict=True)])


def _off_centre(key: str, spread: Spread, low: float, high: float) -> list[Reason]:
    if spread.stated is not None and (math.isclose(spread.stated, spread.mean) or low <= spread.stated <= high):
        return []
    problem = (
        f"The draws of `{key}` are not centred on the site's own value. Capacities and sizes are for the soil as "
        "stated; intervals follow the draws."
    )
    return [Reason("draws_off_centre", problem, weight=Weight.GRAVE)]


def _valid(site: Site, keys: Mapping[str, float]) -> bool:
    try:
        drawn(site, keys)
    except ValidationError:
        return False
    return True


class _Law:
    """A key's distribution, cut to the values that make a valid site while the other keys are as stated."""

    def __init__(self, site: Site, key: str, spread: Spread) -> None:
        self.key, self.spread, self.law = key, spread, _distribution(spread)
        if not _valid(site, {key: spread.mean}):
            problem = f"for `{key}`, the centre of the draws, {spread.mean:g}, is not a value that this site can have"
            raise mistake(site, "uncertainty.parameters", problem, "Check `mean`, `min` and `max`, and their units")
        self.asked = self.kept = (0.0, 1.0)
        if self.law is not None:
            low, centre, high = self.law.cdf([spread.low, spread.mean, spread.high]).clip(_EDGE, 1 - _EDGE)
            self.asked, self.kept = (low, high), (self._limit(site, centre, low), self._limit(site, centre, high))

    def _limit(self, site: Site, valid: float, end: float) -> float:
        """The probability nearest to `end` whose value is valid, by bisection."""
        trial = end
        for _ in range(30):
            if _valid(site, {self.key: float(self.law.ppf(trial))}):
                if (valid := trial) == end:
                    break
            else:
                end = trial
            trial = (valid + end) / 2
        return valid

    def at(self, point: Array | float) -> Any:
        """The values at these quantiles."""
        low, high = self.kept
        return self.spread.mean + 0 * point if self.law is None else self.law.ppf(low + point * (high - low))

    def flags(self) -> list[Reason]:
        flags = []
        lost = 1 - (self.kept[1] - self.kept[0]) / (self.asked[1] - self.asked[0])
        if lost > _NOTICED:
            message = f"{lost:.0%} of the distribution of `{self.key}` is outside that key's range, and is left out."
            flags.append(Reason("distribution_truncated", f"{message} That moves its mean."))
        return flags + _off_centre(self.key, self.spread, self.at(0.25), self.at(0.75))


def _distribution(spread: Spread) -> Any:
    """SciPy's frozen distribution, or None for a constant."""
    mean, std, low, high = spread.mean, spread.std, spread.low, spread.high
    if std == 0:
        return None
    if std is not None:
        if spread.distribution == "normal":
            return stats.norm(mean, std)
        if spread.distribution == "lognormal":
            ratio = 1 + (std / mean) ** 2
            return stats.lognorm(math.sqrt(math.log(ratio)), scale=mean / math.sqrt(ratio))
        half = std * math.sqrt(3 if spread.distribution == "uniform" else 6)
        low, high = mean - half, mean + half
    if spread.distribution == "uniform":
        return stats.uniform(low, high - low)
    return stats.triang((mean - low) / (high - low), low, high - low)
