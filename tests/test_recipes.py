"""The code in docs/interface.md runs by itself, and prints what its comments say."""

import re

import pytest

from .helpers import ROOT

PAGE = (ROOT / "docs" / "interface.md").read_text("utf-8")


@pytest.mark.parametrize("title", ["What the textbook's levels cost", "Demand from a sample"])
def test_a_recipe_prints_what_it_says(capsys, title):
    code = PAGE.split(f"### {title}\n")[1].split("```python\n")[1].split("```")[0]
    stated = re.findall(r"^print\(.*  # (.*)$", code, re.MULTILINE)
    exec(code, {})
    assert stated and capsys.readouterr().out.splitlines() == stated
