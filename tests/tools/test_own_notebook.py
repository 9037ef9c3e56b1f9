"""A notebook of one's own, with the habits that people have, and on their own set-up."""

import json
import shutil

import nbformat
import pytest

from tools import parameters
from tools.execute import execute
from tools.notebooks import SHIPPED, NotebookError, read

from ..checkouts import contents, edit, last_screen, make, write_notebook
from ..helpers import ROOT


@pytest.fixture
def mine(copy):
    return copy / "notebooks/mine.ipynb"


def test_ordinary_cells_pass_the_check_straight_after_a_refresh(copy, mine):
    write_notebook(
        mine,
        "object();",
        "import warnings\nwarnings.warn('careful')",
        "print('never')",
        "1 / 0",
        "print('once')",
        "# NBVAL_IGNORE_OUTPUT\n# NBVAL_CHECK_OUTPUT\n6 * 7",  # of which nbval warns
        tags=[(2, "skip-execution"), (3, "raises-exception"), (4, "nbval-skip")],
    )
    notebook = read(mine)
    notebook.cells[2].outputs = [nbformat.v4.new_output("stream", text="an hour's work")]
    nbformat.write(notebook, mine)
    status, output = make(copy, "refresh", "NOTEBOOK=mine")
    assert status == 0, output
    assert read(mine).cells[2].outputs == notebook.cells[2].outputs
    assert read(mine).cells[1].outputs[0].text == "UserWarning: careful\n"
    shutil.copy(ROOT / "pyproject.toml", copy)
    status, output = make(copy, "check", "NOTEBOOK=mine")
    assert status == 0 and "4 passed, 2 skipped" in output


def test_a_cell_that_no_refresh_can_settle_is_named_with_a_remedy_that_works(copy, mine):
    code = [
        "from IPython.display import clear_output\nprint(1)\nclear_output()\nprint(2)",
        "display(1, display_id=True).update(2)",
        "import os\nos.getpid()",
    ]
    write_notebook(mine, *code)
    make(copy, "refresh", "NOTEBOOK=mine")
    status, output = make(copy, "check", "NOTEBOOK=mine")
    assert status and "mine.ipynb, Cell 0 (In [1])" in last_screen(output)
    assert "3 failed" in output and "tag it `nbval-ignore-output`" in last_screen(output)

    notebook = read(mine)
    for cell in notebook.cells:
        cell.metadata["tags"] = ["nbval-ignore-output"]
    nbformat.write(notebook, mine)
    assert make(copy, "check", "NOTEBOOK=mine")[0] == 0


def test_a_cell_that_needs_a_skipped_one_is_told_so(copy, mine):
    write_notebook(mine, "x = 1", "x", tags=[(0, "nbval-skip")])
    make(copy, "refresh", "NOTEBOOK=mine")
    status, output = make(copy, "check", "NOTEBOOK=mine")
    assert status and "If it needs the skipped Cell 0, tag that `nbval-ignore-output`" in output


def test_a_refresh_of_one_notebook_keeps_its_metadata_and_all_other_files(copy, mine):
    shutil.copy(SHIPPED["5.2"], mine)
    edit(mine, "holding_cost: float = 5", "holding_cost: float = 10")
    notebook = read(mine)
    notebook.metadata["authors"] = [{"name": "a reader"}]
    notebook.cells[1].metadata["slideshow"] = {"slide_type": "slide"}
    notebook.cells[1].metadata["execution"] = {"iopub.status.busy": "2025-01-01T00:00:00Z"}
    notebook.cells.append(nbformat.v4.new_raw_cell("x", metadata={"raw_mimetype": "text/latex"}))
    nbformat.write(notebook, mine)
    before = contents(copy / "figures") | contents(copy / "notebooks")
    status, output = make(copy, "refresh", "NOTEBOOK=mine")
    assert status == 0 and "[1/1] mine ran" in output
    after = contents(copy / "figures") | contents(copy / "notebooks")
    assert [path for path in before if after[path] != before[path]] == [mine]
    assert copy / "figures/mine_levels_5_2.png" in after
    stored = read(mine)
    assert stored.metadata.authors == [{"name": "a reader"}] and "papermill" not in stored.metadata
    assert stored.cells[1].metadata == {
        "tags": ["parameters"],
        "slideshow": {"slide_type": "slide"},
    }
    assert stored.cells[-1].metadata == {"raw_mimetype": "text/latex"}


def test_a_notebook_without_a_kernel_runs_with_a_list(copy, mine):
    write_notebook(mine, "shares", parameters="shares: list[float] = [1, 1]", tags=[(0, "summary")])
    status, output = make(copy, "run", "NOTEBOOK=mine", "PARAMS=shares=2.5")
    assert status == 0 and output.startswith("[2.5]\n")


@pytest.mark.parametrize(
    ("source", "text", "value"),
    [
        ("x: list[float] = [1]", "x=2,0.5", [2, 0.5]),
        ("x: list[int] = None", "x='[2, 3]'", [2, 3]),
        ("x = [1, 2]", "x=3", [3]),
        ("x = ['a']", "x=b,3", ["b", "3"]),
        ("x: Optional[float] = None", "x=3", 3),
        ("x = max(1, 2)", "x=3", 3),
    ],
)
def test_a_value_takes_its_parameters_type(tmp_path, source, text, value):
    write_notebook(path := tmp_path / "mine.ipynb", parameters=source)
    assert parameters.parse(path, text) == {"x": value}


@pytest.mark.parametrize(
    "source", ["x = (1, 2)", "x = {1: 2}", "x: tuple[float] = None", "x = np.array([1, 2])"]
)
def test_no_other_collection_is_made_a_number(tmp_path, source):
    write_notebook(path := tmp_path / "mine.ipynb", parameters=source)
    with pytest.raises(ValueError, match="PARAMS cannot set x"):
        parameters.parse(path, "x=3")


def test_the_pieces_of_a_stream_are_joined_in_order(tmp_path):
    code = "for n in 'abc': print(n, flush=True)\ndisplay(1)\nprint('d')"
    write_notebook(path := tmp_path / "mine.ipynb", code)
    outputs = execute(path, tmp_path).cells[0].outputs
    assert [output.get("text") for output in outputs] == ["a\nb\nc\n", None, "d\n"]


def test_a_mistyped_magic_is_reported_in_ipythons_words(tmp_path):
    write_notebook(path := tmp_path / "mine.ipynb", "1", "%tiem 1")
    with pytest.raises(NotebookError, match=r"magic function `%tiem` not found\. \(In \[2\]\)"):
        execute(path, tmp_path)


@pytest.mark.parametrize("content", ["[]", "null", "3", '{"nbformat": 4, "cells": 1}'])
def test_json_that_is_no_notebook_gets_a_plain_message(tmp_path, content):
    (path := tmp_path / "mine.ipynb").write_text(content)
    with pytest.raises(NotebookError, match=r"mine\.ipynb: cannot be read"):
        read(path)


@pytest.mark.parametrize("key", ["outputs", "execution_count", "metadata", "output_type"])
def test_a_cell_that_lacks_a_part_is_named(tmp_path, key):
    write_notebook(path := tmp_path / "mine.ipynb", "a = 1", "b = 2")
    content = json.loads(path.read_text())
    cell = content["cells"][1]
    cell["outputs"] = [nbformat.v4.new_output("stream")]
    del (cell if key in cell else cell["outputs"][0])[key]
    path.write_text(json.dumps(content))
    with pytest.raises(NotebookError, match=rf"cell 2 from the top \(`b = 2`\) has no '{key}'"):
        read(path)


@pytest.mark.parametrize(
    ("line", "cause"), [("<<<<<<< HEAD", "line 3 has a conflict marker"), (",", "line 3 column 1")]
)
def test_damaged_json_gets_its_line(tmp_path, line, cause):
    write_notebook(path := tmp_path / "mine.ipynb", "a = 1")
    edit(path, '"cells": [', f'"cells": [\n{line}')
    with pytest.raises(NotebookError, match=cause):
        read(path)


def test_the_check_uses_no_port_and_does_not_wait_for_a_dead_kernel(copy):
    transport = "import ipykernel, os\nassert 'ipc' in ipykernel.get_connection_info()"
    write_notebook(copy / "notebooks/mine [1].ipynb", transport, "os._exit(1)", "1")
    status, output = make(copy, "check", "NOTEBOOK=mine [1]")
    assert status and "Cell 1 (In [2]) raises\n  Kernel died" in output


@pytest.mark.parametrize("setting", ["matplotlibrc", "home"])
def test_the_users_set_up_does_not_reach_a_page(copy, mine, setting):
    if setting == "matplotlibrc":
        (copy / "home/.config/matplotlib").mkdir(parents=True)
        (copy / "home/.config/matplotlib/matplotlibrc").write_text("old.key: 1\nlines.linewidth: 9")
    else:
        (copy / "home").write_text("not even root can write below a file")
    write_notebook(mine, "import matplotlib.pyplot as plt\nplt.rcParams['lines.linewidth']")
    variables = {"HOME": str(copy / "home"), "XDG_CONFIG_HOME": "", "XDG_CACHE_HOME": ""}
    status, output = make(copy, "refresh", "NOTEBOOK=mine", **variables)
    assert status == 0 and len(output.splitlines()) == 2, output
    assert [shown.data["text/plain"] for shown in read(mine).cells[0].outputs] == ["1.5"]
    assert make(copy, "check", "NOTEBOOK=mine", **variables)[0] == 0


def test_an_emptied_cell_with_old_outputs_fails_the_check(copy, mine):
    shown = [nbformat.v4.new_output("stream", text="stale")]
    cells = [nbformat.v4.new_code_cell(code, execution_count=1) for code in ("pass", "")]
    cells[1].outputs = shown
    nbformat.write(nbformat.v4.new_notebook(cells=cells), mine)
    status, output = make(copy, "check", "NOTEBOOK=mine")
    assert status and "stored: stale" in output


def test_the_users_options_for_pytest_cannot_make_the_check_lax(copy, mine):
    write_notebook(mine, "1 + 1")
    make(copy, "refresh", "NOTEBOOK=mine")
    edit(mine, "1 + 1", "1 + 2")
    assert make(copy, "check", "NOTEBOOK=mine", PYTEST_ADDOPTS="--nbval-lax")[0]
