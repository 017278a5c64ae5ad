"""The site file's JSON Schema, with which an editor completes and checks it. `make docs` publishes it."""

import json
from typing import Any

from pipeline._site.footing_table import FootingTable
from pipeline._site.site import Site


def schema() -> dict[str, Any]:
    """Pydantic's schema of `Site`, with the short forms that its validators accept."""
    whole: dict[str, Any] = {"$schema": "https://json-schema.org/draft/2020-12/schema"} | Site.model_json_schema()
    whole |= {"title": "Underfoot site file", "description": "A bare number is in m, kPa, kN/m³, days or degrees."}
    sections = whole["$defs"]
    sections["VanGenuchten"]["required"].remove("model")
    surface = sections["Hydrology"]["properties"]["surface"]
    surface["anyOf"] = [{"enum": sections["Surface"]["properties"]["cover"]["enum"]}, {"$ref": surface.pop("$ref")}]
    sections["FootingTable"] = FootingTable.model_json_schema() | {"additionalProperties": True}
    footings = whole["properties"]["footings"]
    listed = {key: footings.pop(key) for key in ("items", "minItems", "type")}
    footings["anyOf"] = [listed, {"$ref": "#/$defs/FootingTable"}]
    short_forms = (
        (whole["properties"]["load_cases"], {"enum": sections["DeclaredCase"]["properties"]["kind"]["enum"]}),
        (sections["Footing"]["properties"]["loads"], {"type": ["number", "string"]}),
    )
    for by_name, short in short_forms:
        by_name["additionalProperties"] = {"anyOf": [short, by_name["additionalProperties"]]}
    for key, text in (("allowable_tilt", "1/150"), ("allowable_distortion", "1/500")):
        sections["Design"]["properties"][key]["default"] = text
    for section in (whole, *sections.values()):
        for key in section["properties"].values():
            key.pop("title", None)
            if isinstance(key.get("default", ""), dict | None):
                del key["default"]
    return whole


def schema_text() -> str:
    """The schema as JSON."""
    return json.dumps(schema(), indent=2, ensure_ascii=False) + "\n"
