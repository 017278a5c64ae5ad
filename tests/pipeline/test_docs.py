"""The manual and the examples match the code."""

import re
import runpy

import jsonschema
import pytest
import yaml
from support import ROOT

from pipeline import load_site
from pipeline._site.schema import schema

pytestmark = pytest.mark.slow

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def test_the_reference_is_current():
    for path, text in runpy.run_path(ROOT / "docs" / "make_reference.py")["pages"]().items():
        assert path.read_text(encoding="utf-8") == text, "run `make docs`"


@pytest.mark.parametrize("path", sorted((ROOT / "configs").glob("*.yaml")), ids=lambda path: path.name)
def test_an_example_loads_and_meets_the_schema(path):
    assert load_site(path).footings
    text = path.read_text(encoding="utf-8")
    jsonschema.validate(yaml.safe_load(re.sub(r"(\d{4}-\d\d-\d\d)", r"'\1'", text)), schema())
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(yaml.safe_load(text.replace("unit_weight", "weight")), schema())


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", page.read_text(encoding="utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_the_python_examples_run(monkeypatch):
    monkeypatch.chdir(ROOT)
    snippets = re.findall(
        r"```python\n(.*?)```", (ROOT / "docs" / "reference" / "python.md").read_text(encoding="utf-8"), re.DOTALL
    )
    assert snippets
    for snippet in snippets:
        exec(snippet, {})
