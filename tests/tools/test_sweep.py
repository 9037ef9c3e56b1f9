import csv
import re
import shutil

import numpy as np
import pytest
from bs4 import BeautifulSoup

from basestock import solve
from basestock.paper import figures
from tools import collect, parameters, run, sweep_results
from tools.notebooks import SHIPPED, NotebookError, read

from ..checkouts import broken_links, contents, edit, make, write_notebook
from ..helpers import model


@pytest.fixture
def sweep(monkeypatch, tmp_path):
    """A sweep in this process. It gives the folder of the results."""

    def sweep(path, values, collect=""):
        monkeypatch.setattr(run, "find", lambda name: path)
        monkeypatch.setattr(run, "ROOT", tmp_path)
        monkeypatch.setattr(run, "BUILD", tmp_path)
        monkeypatch.setenv("PARAMS", values)
        monkeypatch.setenv("COLLECT", collect)
        run.sweep()
        return tmp_path / "sweep" / path.stem

    return sweep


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
    assert "runpy" not in code and "28.073" not in last
    index = (folder / "index.html").read_text("utf-8")
    assert index.count("_run_0") == 4 and index.count("<img") == 1
    assert not broken_links(folder)
    assert 'alt="A sweep of Example 5.2' in index
    assert "A sweep of Example 5.2" in (folder / "levels.svg").read_text("utf-8")


def test_a_combination_that_fails_is_named_and_the_last_sweep_is_kept(copy):
    path = shutil.copy(SHIPPED["5.2"], copy / "notebooks/mine.ipynb")
    edit(path, "levels_table(policy.levels)", "assert periods < 3, 'it is long'")
    (copy / "build/sweep/mine").mkdir(parents=True)
    (copy / "build/sweep/mine/levels.csv").write_text("earlier")
    before = contents(copy / "build")
    status, output = make(copy, "sweep", "NOTEBOOK=mine", "PARAMS=periods=2,3")
    assert status and "with periods=3: mine.ipynb: it is long" in output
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
def test_bad_values_are_refused_before_anything_runs(monkeypatch, sweep, name, text, cause):
    monkeypatch.setattr(run, "in_parallel", lambda jobs: pytest.fail("a notebook was started"))
    with pytest.raises(ValueError, match=cause):
        sweep(SHIPPED[name], text)


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("5.1", "discount=2,0.9", "with discount=2: .* discount must be above 0"),
        ("5.1", "holding_cost=-1", "with holding_cost=-1"),
        ("6.1", "purchase_cost=150 shortage_cost=120", "purchase_cost=150 shortage_cost=120"),
        ("6.2", "holding_cost=0 discount=1", "free to keep"),
    ],
)
def test_a_value_that_the_model_refuses_names_its_combination(sweep, name, text, cause):
    with pytest.raises(NotebookError, match=cause):
        sweep(SHIPPED[name], text)


def test_a_sweep_needs_a_policy_or_names(sweep, tmp_path):
    write_notebook(path := tmp_path / "mine.ipynb", "answer = n", parameters="n = 1")
    with pytest.raises(NotebookError, match="needs COLLECT, or a `policy = "):
        sweep(path, "n=1,2")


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


def test_a_notebook_without_a_policy_is_swept_for_its_own_values(sweep, tmp_path):
    code = "cost = 3 * n\nregret = n / 3\njson = float = display = policy = None"
    write_notebook(path := tmp_path / "mine.ipynb", code, parameters="shop = 'a'\nn = 1")
    folder = sweep(path, "shop='[_a_](#b)|$c$' n=2,1", "cost regret")
    assert (folder / "values.csv").read_text().splitlines() == [
        "shop,n,cost,regret",
        f"[_a_](#b)|$c$,2,6,{2 / 3}",
        f"[_a_](#b)|$c$,1,3,{1 / 3}",
    ]
    index = BeautifulSoup((folder / "index.html").read_text("utf-8"), "html.parser")
    first_row = [entry.text for entry in index.select("tbody tr")[0].select("td")]
    assert first_row == ["Run 1", "[_a_](#b)|$c$", "2", "6", "0.666667"]
    assert "regret against n" in index.img["alt"] and not broken_links(folder)
    assert not (folder / "levels.csv").exists()


def test_each_value_is_drawn_against_the_first_swept_parameter():
    runs = [
        sweep_results.Run("", {"h": h, "shop": shop}, {"values": {"a": h + size, "b": -h}})
        for h in (10, 2)
        for shop, size in [("_small", 1), ("$big$", 100)]
    ]
    figure = sweep_results._figure_of_values(runs, ["h", "shop"])
    drawn = [line.get_xydata().tolist() for line in figure.axes[0].lines]
    assert drawn == [[[2, 3], [10, 11]], [[2, 102], [10, 110]]]
    assert [axes.get_ylabel() for axes in figure.axes] == ["a", "b"]
    assert [text.get_text() for text in figure.legends[0].texts] == ["_small", "$big$"]


@pytest.mark.parametrize("value", ["3", None, True, np.True_, [1], np.ones(1), np.nan, 1j])
def test_what_is_no_number_is_not_collected(value):
    with pytest.raises(ValueError, match="COLLECT names 'cost', which is not a number"):
        collect._number({"cost": value}, "cost")


@pytest.mark.parametrize("value", [np.int64(3), np.float32(3), np.array(3.0)])
def test_numpys_numbers_are_collected(value):
    assert collect._number({"cost": value}, "cost") == 3


@pytest.mark.parametrize(
    ("names", "cause"),
    [
        ("cots", "with n=1: mine.ipynb: COLLECT names 'cots', but the notebook has no such"),
        ("policy.limit", "takes names of variables"),
        ("n", "has its column from PARAMS"),
    ],
)
def test_a_name_that_cannot_be_collected_is_explained(sweep, tmp_path, names, cause):
    write_notebook(path := tmp_path / "mine.ipynb", "cost = n", parameters="n = 1")
    with pytest.raises((ValueError, NotebookError), match=cause):
        sweep(path, "n=1", names)


def test_the_figure_tells_all_lines_of_the_largest_sweep_apart():
    levels = {str(n): [n, n + 1] for n in range(parameters.MAX_COMBINATIONS)}
    lines = figures.levels_of_sweep(levels, "holding_cost").axes[0].lines
    assert {line.get_label(): list(line.get_ydata()) for line in lines} == levels
    assert len({(line.get_color(), line.get_marker()) for line in lines}) == len(levels)
