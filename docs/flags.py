"""The page of flags, gathered from each place in the source that raises a `Reason`."""

import ast
import re
from collections.abc import Iterator
from pathlib import Path

import capacity
import hydrology
from capacity.internal import WEIGHTS, Weight

ROOT = Path(__file__).parents[1]
HEADINGS = {
    Weight.WITHHOLDS: "These withhold a pass",
    Weight.ON_SUCTION: "These withhold a pass that rests on suction",
    Weight.GRAVE: "The result may be unsafe, and you can do something about it",
    Weight.PLAIN: "Worth knowing",
    Weight.SLIGHT: "Slight, or on the safe side",
    Weight.REPEATS: "These repeat a check, so only the data files carry them",
}
# Those whose code or words are put together as they are raised.
ASSEMBLED = {
    "heave": (Weight.WITHHOLDS, "Wetting would lift the base by more than is allowed."),
    "settlement": (Weight.WITHHOLDS, "It moves too far, but only by an estimate. So for any other check of movement."),
    "weather_too_dry": (Weight.WITHHOLDS, "The weather has less rain, or more evaporation, than is plausible."),
    "climatological_fill": (Weight.GRAVE, "A long gap is filled with the month's mean, which has no storms."),
    "dry_spell": (Weight.GRAVE, "A long spell has no rain, where the record's seasons would give much."),
    "short_record": (Weight.GRAVE, "The record is under a year, or too short for a study's return levels."),
    "snow_left_out": (Weight.GRAVE, "The column of rain leaves out snow or showers."),
    "filled_gap": (Weight.PLAIN, "A short gap in the weather is filled."),
    "footings_table": (Weight.PLAIN, "Something in the table of footings was passed over or assumed."),
    "negative_amount": (Weight.PLAIN, "A negative amount counts as missing."),
    "periods_differ": (Weight.PLAIN, "A climate model's past is not the record's period."),
    "sentinel": (Weight.PLAIN, "A code such as −999 counts as missing."),
    "evaporation_limited": (Weight.SLIGHT, hydrology.FLAGS["evaporation_limited"]),
    "half_written_line": (Weight.SLIGHT, "A file's last line is cut short, and is left out."),
    "trimmed_record": (Weight.SLIGHT, "Rows with no rain at the record's ends are left out."),
    "bearing_failure": (Weight.REPEATS, capacity.FLAGS["bearing_failure"]),
    "design_resistance_exceeded": (Weight.REPEATS, "A factored bearing check fails."),
    "differential_settlement_exceeded": (Weight.REPEATS, "The differential settlement is over its limit."),
    "settlement_exceeded": (Weight.REPEATS, "The settlement is over its limit."),
}


def words(node: ast.expr, scope: ast.AST) -> str:
    """The text of an expression, with an ellipsis for whatever varies."""
    match node:
        case ast.Constant(value=str() as text):
            return text
        case ast.JoinedStr(values=parts):
            return "".join(words(part, scope) for part in parts)
        case ast.BinOp(op=ast.Add()):
            return words(node.left, scope) + words(node.right, scope)
        case ast.Call(func=ast.Name(id="Words"), args=[template]):
            return re.sub(r"\{\w+[^}]*\}", "…", words(template, scope))
        case ast.Name(id=name):
            earlier = [
                each
                for each in ast.walk(scope)
                if isinstance(each, ast.Assign)
                and each.end_lineno < node.lineno
                and ast.unparse(each.targets[0]) == name
            ]
            if earlier:
                return words(max(earlier, key=lambda each: each.lineno).value, scope)
        case ast.FormattedValue(value=ast.Name(id="message" | "problem") as inner):
            return words(inner, scope)
    return "…"


def raised() -> Iterator[tuple[str, Weight, str]]:
    """The code, the weight and the words of every flag."""
    yield from ((code, weight, capacity.FLAGS[code]) for code, weight in WEIGHTS.items())
    yield from ((code, Weight.PLAIN, text) for code, text in hydrology.FLAGS.items())
    for path in sorted([*(ROOT / "capacity").rglob("*.py"), *(ROOT / "pipeline").rglob("*.py")]):
        module = ast.parse(path.read_text(encoding="utf-8"))
        for call in ast.walk(module):
            match call:
                case ast.Call(func=ast.Name(id="Reason" | "Drying"), args=[ast.Constant(value=code), problem, *_]):
                    given = next((each.value for each in call.keywords if each.arg == "weight"), None)
                    named = re.search(r"Weight\.(\w+)", ast.unparse(given)) if given else None
                    yield code, Weight[named[1]] if named else Weight.PLAIN, words(problem, module)


def first_sentence(text: str) -> str:
    sentence = re.split(r"(?<=[a-z…)`][.]) (?=[A-Z`…])", text)[0].rstrip(".")
    return sentence[0].upper() + sentence[1:] + ("" if sentence.endswith("…") else ".")


def lists() -> str:
    """A list for each weight, with the first sentence of each flag."""
    found = [each for each in raised() if each[0] not in ASSEMBLED]
    found += [(code, weight, text) for code, (weight, text) in ASSEMBLED.items()]
    lines = []
    for weight, heading in HEADINGS.items():
        flags = {code: text for code, own, text in reversed(found) if own == weight}
        lines += [f"\n## {heading}\n", *(f"- `{code}`: {first_sentence(flags[code])}" for code in sorted(flags))]
    return "\n".join(lines) + "\n"
