"""The import rule, and the public surface that every later release must keep."""

import ast
import importlib
import inspect
import re
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest
from support import ROOT

PACKAGES = ("capacity", "hydrology", "pipeline")


def imported(package):
    """Every module that is imported anywhere in a folder."""
    for path in (ROOT / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module


@pytest.mark.parametrize("package", ["capacity", "hydrology"])
def test_the_physics_imports_neither_other_package(package):
    assert {name.split(".")[0] for name in imported(package)} & {*PACKAGES, "prefect"} == {package}


def test_the_pipeline_uses_only_the_front_doors():
    assert [name for name in imported("pipeline") if name.startswith(("capacity._", "hydrology._"))] == []


def test_no_circle_in_the_site_files_sections():
    folder = ROOT / "pipeline" / "_site"
    uses = {
        path.stem: re.findall(r"from pipeline\._site\.(\w+)", path.read_text("utf-8")) for path in folder.glob("*.py")
    }
    assert set(TopologicalSorter(uses).static_order()) == set(uses)


def test_a_part_imports_only_from_the_rows_above_it():
    page = (ROOT / "docs" / "reference" / "architecture.md").read_text(encoding="utf-8")
    page = page.partition("| part | job |")[2]
    rows = [re.findall(r"`(\w+)`", cell) for cell in re.findall(r"^\| (`_.*?) \|", page, re.MULTILINE)]
    above = set()
    for row in rows:
        for part in row:
            modules = set(imported(f"pipeline/{part}"))
            assert {name.split(".")[1] for name in modules if name.startswith("pipeline.")} <= above | {part}, part
            assert part == "_flows" or not any(name.startswith("prefect") for name in modules)
        above |= set(row)
    assert above == {path.parent.name for path in (ROOT / "pipeline").glob("*/__init__.py")}


@pytest.mark.parametrize("package", PACKAGES)
def test_every_module_is_marked_private(package):
    doors = ["flows.py" if package == "pipeline" else "internal.py"]
    assert [path.name for path in (ROOT / package).iterdir() if not path.name.startswith(("_", *doors))] == []


@pytest.mark.parametrize("package", PACKAGES)
def test_every_public_name_is_documented(package):
    module, page = (
        importlib.import_module(package),
        (ROOT / "docs" / "reference" / "python.md").read_text(encoding="utf-8"),
    )
    for name in module.__all__:
        assert inspect.getdoc(getattr(module, name))
        assert f"`{name}" in page


def test_help_loads_no_heavy_library():
    code = "import sys, pipeline._cli.app; print(*sorted(sys.modules))"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"numpy", "pandas", "pydantic", "prefect", "matplotlib"} & set(loaded)
