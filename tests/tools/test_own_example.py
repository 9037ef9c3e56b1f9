"""The manual's recipe for an example of one's own."""

import shutil

import nbformat
import pytest
from scipy import stats

from basestock import power, solve
from tools import parameters
from tools.execute import outdated_tags
from tools.notebooks import SHIPPED, read

from ..checkouts import broken_links, contents, copy_checkout, edit, make, make_quick
from ..helpers import model

OWN_MODEL = "demand=stats.gamma(2, scale=mean_demand / 2), pattern=power(2)"
CLOSE_COPY = "example_5_2 (copy #1)"  # which keeps its original's title and figures' names


def limit(**costs):
    return solve(model(stats.gamma(2, scale=10), power(2), **costs), 1).limit


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    """A refreshed checkout with two copies of Example 5.2."""
    checkout = copy_checkout(tmp_path_factory.mktemp("own"))
    make_quick(checkout, but=["example_5_2"])
    for stem in ("example_7_1", CLOSE_COPY):
        path = shutil.copy(SHIPPED["5.2"], checkout / "notebooks" / f"{stem}.ipynb")
        edit(path, "demand=stats.expon(scale=mean_demand), pattern=power(1)", OWN_MODEL)
    path = checkout / "notebooks/example_7_1.ipynb"
    edit(path, "5.2", "7.1")
    edit(path, "_5_2", "_7_1")
    notebook = read(path)
    notebook.cells.append(nbformat.v4.new_code_cell(""))  # as JupyterLab leaves one
    nbformat.write(notebook, path)
    status, output = make(checkout, "refresh")
    assert status == 0, output
    return checkout


def test_a_copy_is_refreshed_checked_run_and_put_on_the_site(own):
    stored = (own / "notebooks/example_7_1.ipynb").read_text("utf-8")
    assert f"R₂ = {limit():.7g}" in stored and "Example 7.1: the levels rise" in stored
    status, output = make(own, "check", f"NOTEBOOK={CLOSE_COPY}")
    assert status == 0, output

    status, output = make(own, "run", "NOTEBOOK=7.1", "PARAMS=holding_cost=9 periods=30")
    assert status == 0 and f"{limit(holding_cost=9):.7g}" in output
    assert not broken_links(own / "build/run/example_7_1")
    status, output = make(own, "run", f"NOTEBOOK={CLOSE_COPY}")
    assert status == 0 and "These are the defaults" in output

    figures = contents(own / "figures")
    status, output = make(own, "replicate")
    site = own / "build/site"
    assert status == 0 and not broken_links(site) and contents(own / "figures") == figures
    index = (site / "index.html").read_text("utf-8")
    assert "Example 7.1" in index and f"no ceiling ({CLOSE_COPY})" in index
    assert "commit" not in index and str(own) not in index

    # Each notebook's figures are its own, in both formats.
    names = ["levels_5_2", "levels_7_1", f"{CLOSE_COPY}_levels_5_2"]
    assert len({figures[own / "figures" / f"{name}.png"] for name in names}) == 3
    assert figures[own / "figures/levels_5_2.png"] == (site / "figures/levels_5_2.png").read_bytes()
    drawn = [path.stem for path in site.glob("figures/*.svg") if b"<svg" in path.read_bytes()]
    assert set(names) < set(drawn) and len(drawn) == 9


def test_parameters_need_no_annotation_and_no_plain_default(tmp_path):
    source = "shape = 1 / 2\nlabel = 'mine'\nruns: int = 3"
    notebook = read(SHIPPED["5.2"])
    notebook.cells = [nbformat.v4.new_code_cell(source, metadata={"tags": ["parameters"]})]
    nbformat.write(notebook, path := tmp_path / "own.ipynb")
    values = parameters.parse(path, "shape=3 label=7")
    assert values == {"shape": 3, "label": "7"}
    assert "defaults-only" in outdated_tags(path, values)
    with pytest.raises(ValueError, match="runs must be a whole number"):
        parameters.parse(path, "runs=2.5")
