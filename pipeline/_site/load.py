"""From a site file to a `Site`, or to an error that names the file, the key and the cure."""

import re
from pathlib import Path
from typing import Any

from pydantic import Field, ValidationError
from pydantic_core import ErrorDetails

from capacity.internal import Reason, Weight
from pipeline._messages.errors import InputError
from pipeline._site.document import MAX_BYTES, Document, Key, parse
from pipeline._site.footing_table import Footings, FootingTable, read_footings
from pipeline._site.load_cases import LoadCases
from pipeline._site.section import Mistake, Section, spelled, suggest
from pipeline._site.site import Site
from pipeline._system.files import sha256
from pipeline._tables.text import is_guessed, read_text

_SHAPES = {
    "model_type": "keys and values",
    "model_attributes_type": "keys and values",
    "dict_type": "keys and values",
    "list_type": "a list, with `-` before each item or `[ ]` around them",
    "tuple_type": "a list, with `-` before each item or `[ ]` around them",
}
# By the type of pydantic's error, or else by that type's first word.
_RULES = {
    "too_short": ("this list is too short", "Give at least {min_length}"),
    "too_long": ("this list is too long", "Give at most {max_length}"),
    "string_too_short": ("this is empty", "Give a name"),
    "string_too_long": ("{found} is too long", "Use at most {max_length} letters"),
    "greater_than": ("{found} is too small", "It should be greater than {gt}"),
    "greater_than_equal": ("{found} is too small", "It should be greater than or equal to {ge}"),
    "less_than": ("{found} is too large", "It should be less than {lt}"),
    "less_than_equal": ("{found} is too large", "It should be less than or equal to {le}"),
    "string": ("{found} is not plain text", "Give a word or a name, in quotes if it holds a colon or a bracket"),
    "int": ("{found} is not a whole number", "Write it like `12`"),
    "float": ("{found} is not a number", "Write it like `1.5`"),
    "finite": ("{found} is not a number", "Write it like `1.5`"),
    "bool": ("{found} is neither true nor false", "Write `true` or `false`"),
    "date": ("{found} is not a date", "Write it like `2024-01-31`"),
    "path": ("{found} is not a file's name", "Write it like `weather.csv`"),
}
_OTHERWISE = ("{found} is not valid here", "The reference of the site file says what this key takes")


def load_site(path: str | Path) -> Site:
    """Read and check a site file. Raises `InputError` for any mistake in it."""
    return read_site(Path(path), settlement=True)


def read_site(path: Path, *, settlement: bool) -> Site:
    """As `load_site`. A job that can do without the `settlement` needs no modulus."""
    document = parse(read_text(path, MAX_BYTES), path)
    if not isinstance(document.data, dict):
        raise InputError(path, None, "this is not a site file", "`underfoot init DIR` writes one to start from")
    data, context = document.data, {"folder": path.parent, "settlement": settlement}
    table = _table(document, context)
    if table:
        data = data | {"footings": [table.shared | row.keys for row in table.rows]}
    try:
        site = Site.model_validate(data, context=context)
    except ValidationError as error:
        raise _explain(error, data, document, table) from None
    site._path, site._source = path, {path.name: sha256(path)}
    if table:
        site._table, site._source[table.file.name] = table.file, sha256(table.file)
        site._flags = [Reason("footings_table", f"{table.file.name}: {note}") for note in table.notes]
        if table.unused_cases:
            problem = f"{table.file.name} gives no footing any load in {', '.join(table.unused_cases)}."
            cure = "Add those loads, or take the case out of `load_cases`."
            site._flags.append(Reason("load_case_unused", problem, weight=Weight.GRAVE, cure=cure))
    names = [site.name, *(each.name for each in site.footings), *(each.name for each in site.scenarios)]
    if not (letters := "".join(names)).isascii() and ("\ufffd" in letters or is_guessed(path)):
        message = "The site file is not all Unicode, so some letters of its names may be wrong. Save it as UTF-8."
        site._flags.append(Reason("site_encoding_guessed", message))
    return site


class _Tabled(Section):
    """What must be known before a table of footings is read."""

    load_cases: LoadCases = Field(default_factory=dict)
    footings: FootingTable


def _table(document: Document, context: dict[str, Any]) -> Footings | None:
    """The footings of a table, if the site file names one."""
    given = document.data.get("footings")
    if isinstance(given, str):
        given = {"file": given}
    if not isinstance(given, dict) or not set(given) & set(FootingTable.model_fields):
        return None
    own = {key: value for key, value in given.items() if key in FootingTable.model_fields}
    try:
        head = _Tabled.model_validate({"load_cases": document.data.get("load_cases"), "footings": own}, context=context)
    except ValidationError as error:
        raise _explain(error, document.data, document) from None
    shared, units = {key: given[key] for key in given if key not in own}, spelled(document.data.get("units"), ["us"])
    return read_footings(head.footings, shared, head.load_cases, in_us_units=units == "us")


def _explain(errors: ValidationError, data: Any, document: Document, table: Footings | None = None) -> InputError:
    # Of a union's failures, our own or else the deepest is the one from the form that the user meant.
    related = [e for e in errors.errors() if e["loc"][:1] == errors.errors()[0]["loc"][:1]]
    error = max(related, key=lambda e: (e["type"] == "value_error", len(e["loc"])))
    key = _in_file(error["loc"], data)
    cause = error.get("ctx", {}).get("error")
    if isinstance(cause, Mistake):
        key += tuple(int(part) if part.isdecimal() else part for part in cause.key.split(".") if part)
        problem, cure = cause.problem, cause.cure
    elif error["type"] == "missing":
        key += () if key[-1:] == error["loc"][-1:] else error["loc"][-1:]
        problem, cure = "this key is missing", f"Add `{key[-1]}:` with its value"
    else:
        problem, cure = _reason(error)
    if table and len(key) > 1 and key[0] == "footings" and isinstance(key[1], int):
        row, within = table.rows[key[1]], key[2:]
        if not within or within[0] in row.keys:
            return InputError(table.file, ", ".join(map(str, [f"line {row.line}", *within[:2]])), problem, cure)
        key, problem = ("footings", *within), f"for {row.keys['name']}, {problem}"
    return InputError(document.path, document.place(key), problem, cure)


def _in_file(location: Key, data: Any) -> Key:
    """Pydantic's location without the names of union members, which are not in the file."""
    key: list[str | int] = []
    for part in location:
        in_mapping = isinstance(data, dict) and part in data
        if in_mapping or (isinstance(data, list) and isinstance(part, int) and part < len(data)):
            key.append(part)
            data = data[part]
    return tuple(key)


def _reason(error: ErrorDetails) -> tuple[str, str]:
    context, given = error.get("ctx", {}), error["input"]
    found = "this" if isinstance(given, dict | list) else f"`{str(given)[:60]}`"
    if error["type"] in _SHAPES:
        return f"{found} has the wrong form", f"Give {_SHAPES[error['type']]}"
    if error["type"] in ("literal_error", "union_tag_invalid"):
        word = str(context.get("tag", given))[:60]
        choices = re.findall("'(.*?)'", context.get("expected") or context["expected_tags"])
        return f"`{word}` is not one of the choices", suggest(word, choices)
    if error["type"] == "union_tag_not_found":
        return f"the key {context['discriminator']} is missing", "Add it"
    problem, cure = _RULES.get(error["type"], _RULES.get(error["type"].split("_")[0], _OTHERWISE))
    limits = {name: f"{value:,g}" if isinstance(value, int | float) else value for name, value in context.items()}
    if error["type"] == "value_error":
        return f"{found} is not valid here", str(context["error"])
    return problem.format(found=found), cure.format(**limits)
