"""Write site.schema.json and the tables of keys from the site file's models, and the page of flags from the source."""

import runpy
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pipeline._site.schema import schema, schema_text

DOCS = Path(__file__).parent
MARK = "<!-- `make docs` writes all that follows. -->\n"


def nested(form: Any) -> Iterator[dict[str, Any]]:
    """A key's schema, and each of its alternatives and items."""
    if isinstance(form, dict):
        yield form
        for part in (
            *form.get("anyOf", ()),
            *form.get("oneOf", ()),
            form.get("items"),
            form.get("additionalProperties"),
        ):
            yield from nested(part)


def row(name: str, key: dict[str, Any], required: bool) -> str:
    choices = [word for form in nested(key) for word in form.get("enum", [form["const"]] if "const" in form else [])]
    default = key.get("default", "")
    if isinstance(default, list):
        default = ", ".join(f"{item:g}" for item in default)
    elif not isinstance(default, str):
        default = str(default).lower() if isinstance(default, bool) else f"{default:g}"
    unsaid = any(f"`{word}`" not in key["description"] for word in choices)
    listed = " Choices: " + ", ".join(f"`{word}`" for word in dict.fromkeys(choices)) + "." if unsaid else ""
    return f"| `{name}` | {'required' if required else default} | {key['description']}{listed} |"


def tables(section: dict[str, Any], path: str, sections: dict[str, Any]) -> Iterator[str]:
    """A section's table, then those of the sections inside it. Each is listed where it first appears."""
    keys = section["properties"]
    model = f" ({keys['model']['const']})" if "const" in keys.get("model", {}) else ""
    yield f"\n### `{path}`{model}\n" if path else "\n### Top level\n"
    yield f"{section['description']}\n\n| key | default | meaning |\n| --- | --- | --- |"
    yield from (row(name, key, name in section.get("required", ())) for name, key in keys.items())
    for name, key in keys.items():
        for form in nested(key):
            if inner := sections.pop(form.get("$ref", "").rpartition("/")[2], None):
                yield from tables(inner, f"{path}.{name}".lstrip("."), sections)


def pages() -> dict[Path, str]:
    """What each file should hold."""
    whole, page = schema(), DOCS / "reference" / "site-file.md"
    prose = page.read_text(encoding="utf-8").partition(MARK)[0]
    flags = DOCS / "reference" / "flags.md"
    gathered = runpy.run_path(str(DOCS / "flags.py"))["lists"]()
    return {
        flags: flags.read_text(encoding="utf-8").partition(MARK)[0] + MARK + gathered,
        page: prose + MARK + "\n".join(tables(whole, "", whole["$defs"])) + "\n",
        DOCS / "site.schema.json": schema_text(),
    }


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8")
