"""The checks on the notebooks can fail, and other parameters are safe to try."""

import re
from itertools import pairwise

import nbformat
import pytest

from tools import parameters
from tools.execute import outdated_tags
from tools.notebooks import NOTEBOOKS, SHIPPED, read

from .checkouts import copy_checkout, edit, make, make_quick
from .helpers import ROOT

EXAMPLE = "notebooks/example_5_1.ipynb"


@pytest.fixture
def copy(tmp_path):
    return copy_checkout(tmp_path)


def test_a_changed_digit_fails_the_check_and_the_replication(copy):
    make_quick(copy, but=["example_5_1"])
    edit(copy / "data/published.csv", "2,,5.418", "2,,5.417")
    status, output = make(copy, "check", f"NOTEBOOK={EXAMPLE}")
    assert status and "level 2 is 5.418, not 5.417" in output
    status, output = make(copy, "replicate")
    assert status and "29 of 30" in output


@pytest.mark.parametrize(("broken", "written"), [("wider", True), ("example_6_2", False)])
def test_only_the_papers_own_pages_can_hold_back_the_site(copy, broken, written):
    make_quick(copy)
    notebook = read(path := copy / f"notebooks/{broken}.ipynb")
    notebook.cells.insert(1, nbformat.v4.new_code_cell("assert False, 'they differ'"))
    nbformat.write(notebook, path)
    status, output = make(copy, "replicate")
    assert status and f"{broken}.ipynb: they differ" in output
    assert ("30 of 30" in output) == written
    assert (copy / "build/site/report.html").exists() == written
    assert not any(f"{broken}.html" in p.read_text("utf-8") for p in copy.glob("build/*/*.html"))


def test_a_perturbed_solver_fails_the_check(copy):
    edit(copy / "src/basestock/algorithm.py", "* integral(z)", "* integral(z) * 1.000001")
    status, output = make(copy, "check", f"NOTEBOOK={EXAMPLE}")
    assert status and "is not reproduced" in output


@pytest.mark.parametrize(
    ("keep_counts", "cause"), [(False, "without stored outputs"), (True, "Unexpected output")]
)
def test_stripped_outputs_fail_the_check(copy, keep_counts, cause):
    notebook = read(copy / EXAMPLE)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.update(outputs=[], execution_count=cell.execution_count if keep_counts else None)
    nbformat.write(notebook, copy / EXAMPLE)
    status, output = make(copy, "check", f"NOTEBOOK={EXAMPLE}")
    assert status and cause in output


def test_other_parameters_write_under_build_and_drop_the_papers_values(copy):
    status, output = make(copy, "run", "NOTEBOOK=5.1", "PARAMS=holding_cost=10 periods=12")
    assert status == 0 and "no published values apply" in output and "to 12" in output
    page = (copy / "build/run/example_5_1/example_5_1.html").read_text(encoding="utf-8")
    assert "5.418" not in page and "7.04" not in page
    assert not re.search(r'(src|href)="https?:', page)
    for name in ("figures/levels_5_1.png", EXAMPLE):
        assert (copy / name).read_bytes() == (ROOT / name).read_bytes()


def test_a_value_out_of_range_is_one_line_and_leaves_nothing(copy):
    status, output = make(copy, "run", "NOTEBOOK=6.2", "PARAMS=discount=2")
    assert status and "discount must be above 0" in output.splitlines()[0]
    assert not list((copy / "build/run").iterdir())


def test_a_misplaced_parameter_is_not_ignored(copy):
    status, output = make(copy, "run", "NOTEBOOK=5.1", "PARAMS=periods=3", "holding_cost=10")
    assert status and "unknown variable holding_cost" in output


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("holdingcost=10", "no parameter 'holdingcost'"),
        ("discount=0,95", "must be a number"),
        ("discount=nan", "must be a number"),
        ("max_demand=0", "must be positive"),
        ("periods=2.5", "whole number"),
        ("periods=2 periods=3", "once"),
        ("", "give PARAMS"),
        ("holding_cost=2, 5", "'5' on its own. Write name=value with no space"),
    ],
)
def test_bad_parameters(text, cause):
    with pytest.raises(ValueError, match=cause):
        parameters.parse(NOTEBOOKS["5.1"], text)


@pytest.mark.parametrize("name", ["5.1", "5.2", "6.1", "6.2"])
def test_each_example_compares_itself_with_the_paper(name):
    assert "published numbers match" in NOTEBOOKS[name].read_text(encoding="utf-8")


def test_the_check_ignores_a_users_ipython_settings(copy):
    (profile := copy / "ipython" / "profile_default").mkdir(parents=True)
    setting = 'c.InteractiveShell.ast_node_interactivity = "last_expr_or_assign"'
    (profile / "ipython_config.py").write_text(setting)
    status, output = make(copy, "check", f"NOTEBOOK={EXAMPLE}", IPYTHONDIR=str(profile.parent))
    assert status == 0, output


@pytest.mark.parametrize(
    ("values", "dropped"),
    [
        ({"holding_cost": 5, "periods": 8}, set()),
        ({"periods": 12}, {"defaults-only"}),
        ({"holding_cost": 6}, {"defaults-only", "paper-model-only"}),
    ],
)
def test_prose_is_dropped_only_when_a_parameter_outdates_it(values, dropped):
    assert outdated_tags(NOTEBOOKS["5.1"], values) == dropped


def test_each_notebook_leads_to_the_next_and_says_what_its_figures_show():
    for path, following in pairwise(SHIPPED.values()):
        cells = read(path).cells
        assert f"]({following.name})" in cells[-1].source
        for cell, after in pairwise(cells):
            if "show(" in cell.source:
                assert after.cell_type == "markdown" and not after.source.startswith("#")


def test_the_method_page_writes_the_algorithm_in_thirty_lines():
    cells = read(NOTEBOOKS["method"]).cells
    code = "\n".join(c.source for c in cells if "algorithm" in c.metadata.get("tags", []))
    assert "basestock" not in code and "def algorithm" in code
    assert len([line for line in code.splitlines() if line]) <= 30


def test_the_readme_links_to_each_shipped_notebook_and_no_other():
    linked = re.findall(r"\]\((notebooks/\w+\.ipynb)\)", (ROOT / "README.md").read_text("utf-8"))
    assert {ROOT / link for link in linked} == set(SHIPPED.values())


def test_every_shipped_notebook_is_free_of_warnings():
    for path in SHIPPED.values():
        outputs = [out for cell in read(path).cells for out in cell.get("outputs", [])]
        assert not any(out.get("name") == "stderr" for out in outputs)
