import csv
import re
import shutil

import pytest

from basestock import solve
from basestock.paper import figures
from tools import parameters, sweep
from tools.notebooks import SHIPPED, NotebookError, read

from ..checkouts import broken_links, contents, edit, make, write_notebook
from ..helpers import model


def test_a_sweep_leaves_a_page_for_each_combination_and_all_their_levels(copy):
    values = "PARAMS=holding_cost=5,10 periods=2,3 discount=0.9"
    status, output = make(copy, "sweep", "NOTEBOOK=5.2", values)
    assert status == 0, output
    folder = copy / "build/sweep/example_5_2"
    with (folder / "levels.csv").open(newline="") as file:
        rows = [{name: float(text) for name, text in row.items()} for row in csv.DictReader(file)]
    assert [row["holding_cost"] for row in rows] == [5] * 5 + [10] * 5
    assert [row["periods_left"] for row in rows] == [1, 2, 1, 2, 3] * 2
    for row in rows:
        solved = model(holding_cost=row["holding_cost"], discount=0.9)
        policy = solve(solved, int(row["periods_left"]))
        assert (row["level"], row["limit"]) == pytest.approx((policy.levels[-1], policy.limit))
    last = (folder / "example_5_2_run_04.html").read_text("utf-8")
    assert "holding_cost=10 periods=3" in last and f"{rows[-1]['level']:.7g}" in last
    code = "\n".join(cell.source for cell in read(folder / "example_5_2_run_04.ipynb").cells)
    assert re.findall(r"^holding_cost.*= (\d+)", code, re.MULTILINE) == ["10"]
    assert 'href="method.html"' in last and "Example 6.1" not in last
    assert "json.dumps" not in code and "28.073" not in last
    index = (folder / "index.html").read_text("utf-8")
    assert index.count("_run_0") == 4 and index.count("<img") == 1
    assert not broken_links(folder)
    assert 'alt="A sweep of Example 5.2' in index
    assert "A sweep of Example 5.2" in (folder / "levels.svg").read_text("utf-8")


def test_a_combination_that_fails_is_named_and_the_last_sweep_is_kept(copy):
    path = shutil.copy(SHIPPED["5.2"], copy / "notebooks/mine.ipynb")
    edit(path, "levels_table(policy.levels)", "require(periods < 3, 'it is short')")
    (copy / "build/sweep/mine").mkdir(parents=True)
    (copy / "build/sweep/mine/levels.csv").write_text("earlier")
    before = contents(copy / "build")
    status, output = make(copy, "sweep", "NOTEBOOK=mine", "PARAMS=periods=2,3")
    assert status and "with periods=3: mine.ipynb: it is not true that it is short" in output
    assert contents(copy / "build") == before


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("5.1", "holding_cost=1,x", "must be a number"),
        ("5.1", "holding_cost=1,,2", "empty value"),
        ("5.1", "holding_cost=2,2.0", "same value twice"),
        ("5.1", "holdingcost=1,2", "no parameter"),
        ("5.1", "periods=1,2,3,4,5,6,7 holding_cost=1,2,3,4,5,6", "42 combinations.* limit is 36"),
        ("5.1", "holding_cost=2, 5", "'5' on its own"),
        ("5.1", "", "give PARAMS"),
        ("wider", "order_cost=1,2", "for the examples and their copies"),
    ],
)
def test_bad_values_are_refused_before_anything_runs(monkeypatch, name, text, cause):
    monkeypatch.setattr(sweep, "in_parallel", lambda jobs: pytest.fail("a notebook was started"))
    with pytest.raises(ValueError, match=cause):
        sweep.sweep(SHIPPED[name], text)


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("5.1", "discount=2,0.9", "with discount=2: .* discount must be above 0"),
        ("5.1", "holding_cost=-1", "with holding_cost=-1"),
        ("6.1", "purchase_cost=150 shortage_cost=120", "purchase_cost=150 shortage_cost=120"),
        ("6.2", "holding_cost=0 discount=1", "unbounded"),
    ],
)
def test_a_value_that_the_model_refuses_names_its_combination(name, text, cause):
    with pytest.raises(NotebookError, match=cause):
        sweep.sweep(SHIPPED[name], text)


def test_a_notebook_without_a_policy_cannot_be_swept(tmp_path):
    write_notebook(path := tmp_path / "mine.ipynb", "answer = n", parameters="n = 1")
    with pytest.raises(NotebookError, match="needs a line such as `policy = "):
        sweep.sweep(path, "n=1,2")


def test_a_sweep_runs_its_code_once_in_a_kernel_and_writes_no_formula(copy):
    write_notebook(
        copy / "notebooks/mine.ipynb",
        "import numpy as np, types\nopen('runs', 'a').write('x')",
        "np.log?",
        "%time policy = types.SimpleNamespace(levels=np.ones(1), limit=2)",
        parameters="label = 'plain'\nshift = 0",
    )
    status, output = make(copy, "sweep", "NOTEBOOK=mine", "PARAMS=label==1+1,b shift=-1")
    assert status == 0, output
    assert (copy / "notebooks/runs").read_text() == "xx"
    rows = (copy / "build/sweep/mine/levels.csv").read_text().splitlines()
    assert rows[1:] == ["'=1+1,-1,1,1.0,2.0", "b,-1,1,1.0,2.0"]


def test_the_figure_tells_all_lines_of_the_largest_sweep_apart():
    levels = {str(n): [n, n + 1] for n in range(parameters.MAX_COMBINATIONS)}
    lines = figures.levels_of_sweep(levels, "holding_cost").axes[0].lines
    assert {line.get_label(): list(line.get_ydata()) for line in lines} == levels
    assert len({(line.get_color(), line.get_marker()) for line in lines}) == len(levels)
