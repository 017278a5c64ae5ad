"""The methods and validation pages say what the code does."""

import re
import runpy

from support import ROOT

import capacity
from capacity._bearing.factors import FACTOR_SETS
from capacity._bearing.methods import METHODS

PAGES = {path.stem: path.read_text(encoding="utf-8") for path in (ROOT / "docs").rglob("*.md")}


def test_every_name_is_documented():
    pages = "".join(PAGES.values())
    names = (*METHODS, *FACTOR_SETS, *capacity.FLAGS, *capacity.__all__)
    assert [name for name in names if f"`{name}`" not in pages] == []


def test_the_snippet_starts_from_the_saturated_capacity(capsys):
    exec(re.findall(r"```python\n(.*?)```", PAGES["python"], re.DOTALL)[-1], {})
    assert capsys.readouterr().out.startswith(f"[{5.14 * 1.2 * 25 + 9.5:.0f}.")


def test_the_validation_page_is_current():
    section = runpy.run_path(str(ROOT / "benchmarks" / "validation" / "model_footings.py"))["closed_forms"]()
    assert section in PAGES["validation"]
