"""Nothing passes, and nothing is stored, unless the notebooks show that they were checked."""

import nbformat
import pytest

from tools.evidence import fault
from tools.notebooks import SHIPPED, code_cells, read

from ..checkouts import contents, edit, last_screen, make, make_quick

CALLS = {
    "method": "check_levels(",
    "report": "prove()",
    **dict.fromkeys(["5.1", "5.2", "6.1", "6.2"], 'compare("'),
}


def cell_with(notebook, code):
    return [cell for cell in code_cells(notebook) if code in cell.source][-1]


def committed(checkout):
    return contents(checkout / "figures") | contents(checkout / "notebooks")


@pytest.mark.parametrize("name", SHIPPED)
def test_the_stored_notebooks_hold_their_evidence(name):
    assert fault(SHIPPED[name], read(SHIPPED[name])) == ""


@pytest.mark.parametrize("name", CALLS)
@pytest.mark.parametrize("change", [{"source": "pass", "outputs": []}, {"source": ""}])
def test_an_emptied_check_is_a_fault(name, change):
    notebook = read(SHIPPED[name])
    cell_with(notebook, CALLS[name]).update(change)
    assert f"{SHIPPED[name].name}: no cell shows the table of" in fault(SHIPPED[name], notebook)


def test_another_sections_comparison_is_no_evidence():
    assert "(section 6.2)" in fault(SHIPPED["6.2"], read(SHIPPED["6.1"]))


@pytest.mark.parametrize(
    "switch",
    [
        "nbval-skip",
        "nbval-ignore-output",
        "nbval-raises-exception",
        "raises-exception",
        "skip-execution",
        "pytest-validate-ignore-output",
        "# NBVAL_SKIP",
        "  ##NBVAL_IGNORE_OUTPUT",
        "# PYTEST_VALIDATE_IGNORE_OUTPUT",
    ],
)
def test_only_a_readers_own_notebook_may_switch_a_check_off(switch):
    notebook = read(SHIPPED["wider"])
    cell = code_cells(notebook)[-1]
    if "#" in switch:
        cell.source += f"\n{switch}"
    else:
        cell.metadata["tags"] = [switch]
    assert f"`{switch.strip('# ')}` switches off" in fault(SHIPPED["wider"], notebook)
    assert fault(SHIPPED["wider"].with_name("mine.ipynb"), notebook) == ""


def test_a_shipped_notebook_needs_code():
    assert "it has no code" in fault(SHIPPED["wider"], nbformat.v4.new_notebook())


@pytest.mark.parametrize("target", ["replicate", "refresh", "check"])
def test_an_edited_default_fails_and_changes_nothing(copy, target):
    make_quick(copy, but=["example_5_2"])
    path = copy / "notebooks/example_5_2.ipynb"
    edit(path, "holding_cost: float = 5", "holding_cost: float = 10")
    before = committed(copy)
    status, output = make(copy, target, *(["NOTEBOOK=5.2"] if target == "check" else []))
    assert status and "example_5_2.ipynb: its model is not that of" in last_screen(output)
    assert "make refresh" not in output and "30 of 30" not in output
    assert committed(copy) == before and not (copy / "build/site").exists()
    assert "30 of 30" not in make(copy, "summary")[1]


def test_an_early_exit_is_no_pass(copy):
    make_quick(copy)
    notebook = read(path := copy / "notebooks/report.ipynb")
    notebook.cells.insert(-1, nbformat.v4.new_code_cell("import sys; sys.exit()"))
    nbformat.write(notebook, path)
    status, output = make(copy, "replicate")
    assert status and "report.ipynb: sys.exit() stopped it early (In [2])" in last_screen(output)
    assert not (copy / "build/site").exists()


@pytest.mark.parametrize("target", ["replicate", "sweep"])
def test_an_exit_in_the_package_is_no_pass(copy, target):
    make_quick(copy)
    edit(copy / "src/basestock/algorithm.py", "class Numerics", "exit()\nclass Numerics")
    status, output = make(copy, target, "NOTEBOOK=5.1", "PARAMS=periods=2")
    assert status and "stopped it early (src/basestock/algorithm.py, line" in last_screen(output)
    assert target == "sweep" or "The replication failed" in output


def test_a_skipped_cell_fails_the_check_although_nbval_passes(copy):
    notebook = read(path := copy / "notebooks/example_6_1.ipynb")
    cell_with(notebook, 'compare("').metadata.tags.append("nbval-skip")
    nbformat.write(notebook, path)
    status, output = make(copy, "check", "NOTEBOOK=6.1")
    assert status and "1 skipped" in output and "make refresh" not in output
    assert "example_6_1.ipynb: `nbval-skip` switches off" in last_screen(output)


def test_the_check_needs_evidence_from_its_own_run(copy):
    make_quick(copy)
    assert make(copy, "refresh", "NOTEBOOK=6.1")[0] == 0
    notebook = read(path := copy / "notebooks/example_6_1.ipynb")
    cell_with(notebook, "display(0").source = "display(0)"
    nbformat.write(notebook, path)
    status, output = make(copy, "check", "NOTEBOOK=6.1")
    assert status and "no cell shows the table" in output and "make refresh" not in output


def test_the_check_misses_each_deleted_notebook(copy):
    for path in (copy / "notebooks").glob("*.ipynb"):
        path.unlink()
    status, output = make(copy, "check")
    assert status and "method.ipynb: it is missing" in output
    assert "example_6_2.ipynb: it is missing" in output
