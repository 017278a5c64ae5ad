"""What the releases have promised: their names, and their stored results."""

import importlib
import inspect
import json
from dataclasses import is_dataclass
from pathlib import Path

import pytest
import typer
from support import LOAM, assessed, underfoot, write_site

from pipeline import load_site, open_results, simulate
from pipeline._cli.app import app
from pipeline._site.schema import schema
from pipeline._store.summary import summarise

HERE = Path(__file__).parent
STORE = HERE / "format-1"
# What the stored site lacks, and so has no names for: a year on clay, a second ground, load cases and a platform.
FULLER = {
    "latitude": 52,
    "soil": [LOAM | {"shrink_swell_index": "3 %"}],
    "hydrology": {"mode": "hydrostatic"},
    "grounds": {"wet": {"groundwater": {"depth": 1}}},
    "platform": {"thickness": 0.6, "friction_angle": 40, "unit_weight": 20, "modulus": "60 MPa"},
    "load_cases": {"G": "permanent", "Q": "imposed"},
    "footings": [
        {"name": "Pad", "shape": "square", "width": 1, "depth": 0, "thickness": 0.3}
        | {"ground": ["site", "wet"], "loads": {"G": 50, "Q": 20}}
    ],
    "capacity": {"profile": False},
}


def python_names():
    for package in ("capacity", "hydrology", "pipeline", "pipeline.flows"):
        module = importlib.import_module(package)
        for name in module.__all__:
            yield f"python {package}.{name}"
            member = getattr(module, name)
            member = getattr(member, "fn", member)  # a flow's function
            if inspect.isfunction(member) or (inspect.isclass(member) and is_dataclass(member)):
                for place, each in enumerate(inspect.signature(member).parameters.values()):
                    position = "keyword" if each.kind is each.KEYWORD_ONLY else place
                    yield f"python {package}.{name} {position} {each.name}"


def site_keys(form, sections, path):
    if "$ref" in form:
        form = sections[form["$ref"].rpartition("/")[2]]
    for name, key in form.get("properties", {}).items():
        yield f"{path}.{name}"
        yield from site_keys(key, sections, f"{path}.{name}")
    for part in (*form.get("anyOf", ()), *form.get("oneOf", ()), form.get("items"), form.get("additionalProperties")):
        if isinstance(part, dict):
            yield from site_keys(part, sections, path)


def json_keys(value, path):
    for item in value if isinstance(value, list) else [value]:
        for name, inner in item.items() if isinstance(item, dict) else ():
            yield f"{path}.{name}"
            yield from json_keys(inner, f"{path}.{name}")


def surface(folder):
    sites, whole = map(load_site, (STORE / "site.yaml", write_site(folder, **FULLER))), schema()
    commands = typer.main.get_command(app).commands
    return {
        *python_names(),
        *site_keys(whole, whole["$defs"], "site"),
        *json_keys([summarise(assessed(site)) | {"input_hashes": {}} for site in sites], "summary"),
        *(f"command {name} {each.opts[0]}" for name, command in commands.items() for each in command.params),
    }


def test_every_promised_name_is_still_there(tmp_path):
    """Add to promised.txt at a release, and never take from it."""
    assert set((HERE / "promised.txt").read_text(encoding="utf-8").splitlines()) - surface(tmp_path) == set()


def test_results_of_format_1_open_whole():
    stored, fresh = open_results(STORE), simulate(load_site(STORE / "site.yaml"))
    assert stored["precipitation"].values.tolist() == [0, 12.5, 30, 0]
    assert stored["saturated_capacity"].sel(footing="Pad", capacity_method="mtsa") == pytest.approx(5.14 * 30 + 9.75)
    assert "bearing_failure" in [flag["name"] for flag in json.loads(stored.attrs["flags"])]
    assert set(stored.attrs) <= set(fresh.attrs)
    for name, variable in stored.variables.items():
        assert (variable.dims, variable.attrs.get("units")) == (fresh[name].dims, fresh[name].attrs.get("units"))


def test_a_curve_is_drawn_from_results_of_format_1():
    done = underfoot("curve", STORE / "site.yaml", "--worst", "--results", STORE, "--footing", "Pad", "--json")
    lowest = min(json.loads(done.stdout)["results"], key=lambda result: result["capacity_kpa"])
    assert lowest["time"].startswith("2024-03-03")
    assert "results_of_another_site" not in lowest["flags"]
