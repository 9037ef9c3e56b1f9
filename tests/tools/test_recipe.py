"""The manual's recipe for an example of one's own, followed step by step."""

import re
import shutil
import subprocess
import sys

import nbformat
import pytest
from bs4 import BeautifulSoup
from scipy import stats

from basestock import power, solve
from tools.notebooks import SHIPPED, read

from ..checkouts import copy_checkout, make
from ..helpers import ROOT, model

PAPERS = "demand=stats.expon(scale=mean_demand), pattern=power(1)"
OWN = {
    "gamma": ("stats.gamma(2, scale=mean_demand / 2)", stats.gamma(2, scale=10)),
    "poisson": ("stats.poisson(mean_demand)", stats.poisson(20)),
}


def first_cell_about_the_paper(notebook):
    return [cell.source for cell in notebook.cells].index("## Beside the paper")


def own_copy(demand):
    """Steps 1 and 2, and the replacements of step 3."""
    notebook = read(SHIPPED["5.2"])
    (cell,) = [cell for cell in notebook.cells if PAPERS in cell.source]
    cell.source = cell.source.replace(PAPERS, f"demand={demand}, pattern=power(2)")
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.source = cell.source.replace("5.2", "7.1").replace("5_2", "7_1")
    return notebook


def lint(folder):
    """What ruff finds in the folder's notebooks, under the project's settings."""
    shutil.copy(ROOT / "pyproject.toml", folder)
    found = ""
    for step in (["check"], ["format", "--check"]):
        command = [sys.executable, "-m", "ruff", *step, "notebooks"]
        result = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        if result.returncode:
            found += result.stdout + result.stderr
    return found


@pytest.mark.parametrize("family", OWN)
def test_a_copy_passes_ruff_runs_and_says_only_what_holds(tmp_path, family):
    code, demand = OWN[family]
    notebook = own_copy(code)
    notebook.cells[0].source = "# Example 7.1: my shop"
    del notebook.cells[first_cell_about_the_paper(notebook) :]
    checkout = copy_checkout(tmp_path)
    nbformat.write(notebook, checkout / "notebooks/example_7_1.ipynb")
    assert not lint(checkout)

    status, output = make(checkout, "run", "NOTEBOOK=7.1")
    assert status == 0, output
    html = (checkout / "build/run/example_7_1/example_7_1.html").read_text("utf-8")
    page = BeautifulSoup(html, "html.parser")
    assert f"R₂ = {solve(model(demand, power(2)), 1).limit:.7g}" in page.text
    prose = " ".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    assert not re.findall(r"paper|exponential|lambda|root|= \\theta", prose)
    descriptions = [image["alt"] for image in page.select("img")]
    assert len(descriptions) == 3
    for equation in ("w = κ", "w = θ", "is zero at"):
        assert (equation in " ".join(descriptions)) == (family == "gamma")


def test_any_of_the_cells_about_the_paper_may_stay(tmp_path):
    whole = own_copy(OWN["gamma"][0])
    start = first_cell_about_the_paper(whole)
    own, about_paper = whole.cells[:start], whole.cells[start:]
    checkout = copy_checkout(tmp_path)
    for n, cell in enumerate(about_paper):
        others = [other for other in about_paper if other is not cell]
        for name, kept in {"only": [cell], "without": others}.items():
            notebook = nbformat.v4.new_notebook(cells=[*own, *kept], metadata=whole.metadata)
            nbformat.write(notebook, checkout / "notebooks" / f"{name}_{n}.ipynb")
    assert not lint(checkout)
