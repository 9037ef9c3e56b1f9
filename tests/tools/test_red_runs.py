"""A failed run says what broke on its last screen, and leaves something to look at."""

import pytest

from tools.notebooks import code_cells, read

from ..checkouts import broken_links, contents, edit, last_screen, make, make_quick, write_notebook

EXAMPLE = "notebooks/example_5_1.ipynb"


def account(output):
    _, heading, text = last_screen(output).partition("=== What broke")
    assert heading, output
    return text


def drop_the_discount(checkout):
    edit(checkout / "src/basestock/algorithm.py", "model.discount * integral", "integral")


def test_a_fault_in_this_checkout_is_found_and_named(copy):
    drop_the_discount(copy)
    status, output = make(copy, "check", "NOTEBOOK=5.1")
    text = account(output)
    assert status and "9 of 30" in text and "make refresh" not in text
    assert "Section 6.2: level 2 is 23.703, not 23.986; level 3 is 33.605, not 34.045" in text
    assert 'example_5_1.ipynb, Cell 5 (In [6]): compare("5.1", model)' in text
    assert "stored: level 1  " in text
    assert "new:    AssertionError: section 5.1 is not reproduced: level 2 is 5.377" in text
    assert text.count(".ipynb") == 1


def test_a_changed_output_is_shown_whole_and_refresh_is_advised(copy):
    edit(copy / EXAMPLE, 'print(f\\"w(limit)   = ', 'print(f\\"w(the limit) = ')
    status, output = make(copy, "check", f"NOTEBOOK={EXAMPLE}")
    text = account(output)
    assert status and "30 of 30" in text and "run `make refresh`" in text
    assert "If src/ has changed, run `make pytest` first" in text
    assert "stored: w(limit)   = 0.95122, θ = 0.95122\n" in text
    assert "new:    w(the limit) = 0.95122, θ = 0.95122\n" in text
    assert "w(level 1)" not in text


def test_refresh_is_not_advised_if_a_later_cell_raises(copy):
    edit(copy / "src/basestock/tables.py", 'f"*{self.caption}*', 'f"+{self.caption}+')
    edit(copy / EXAMPLE, "levels_table(policy.levels)", "levels_table(policy.level)")
    status, output = make(copy, "check", f"NOTEBOOK={EXAMPLE}")
    text = account(output)
    assert "stored: text/markdown '*16 of 16" in text and "new:    text/markdown '+16 of" in text
    assert status and "AttributeError" in text and "make refresh" not in text


@pytest.fixture
def after_a_green_run(copy):
    (copy / "build/site").mkdir(parents=True)
    (copy / "build/site/index.html").write_text("30 of 30")
    (copy / "build/scorecard.md").write_text("## The replication passed")
    return copy


def test_a_failed_replication_leaves_each_notebook_as_far_as_it_ran(after_a_green_run):
    copy = after_a_green_run
    make_quick(copy, but=["example_5_1"])
    drop_the_discount(copy)
    committed = contents(copy / "figures") | contents(copy / "notebooks")
    status, output = make(copy, "replicate")
    assert status and "level 2 is 5.377, not 5.418" in account(output)
    assert output.count("/7] ") == 7 and "example_5_1 FAILED" in output
    assert contents(copy / "figures") | contents(copy / "notebooks") == committed
    assert not (copy / "build/site").exists()

    failed = copy / "build/failed"
    assert len(list(failed.glob("*.ipynb"))) == 7 and not broken_links(failed)
    cells = code_cells(read(failed / "example_5_1.ipynb"))
    assert "0.487805" in cells[3].outputs[0].text
    assert cells[5].outputs[0].ename == "AssertionError"
    assert not any(cell.outputs for cell in cells[6:])
    assert "This run failed" in (failed / "example_5_1.html").read_text("utf-8")
    _, summary = make(copy, "summary")
    assert summary == (failed / "scorecard.md").read_text("utf-8")
    assert summary.startswith("## The replication failed") and summary.count("| MISSED |") == 21


def test_a_package_that_cannot_be_imported_and_a_dead_kernel_are_reported(after_a_green_run):
    copy = after_a_green_run
    make_quick(copy)
    edit(copy / "src/basestock/algorithm.py", "def algorithm_3_2(", "def algorithm_3_2((")
    write_notebook(copy / "notebooks/crash.ipynb", "print('so far')", "import os; os._exit(1)")
    (copy / "notebooks/torn.ipynb").write_text('{"cells": [')
    status, output = make(copy, "replicate")
    text = account(output)
    assert status and "could not be scored" in text and "SyntaxError" in text
    assert "crash.ipynb: Kernel died" in text and "torn.ipynb: cannot be read" in text
    assert code_cells(read(copy / "build/failed/crash.ipynb"))[0].outputs[0].text == "so far\n"
    assert not (copy / "build/site").exists()


def test_a_run_that_cannot_start_leaves_no_earlier_verdict(after_a_green_run):
    status, _ = make(after_a_green_run, "replicate", "PYTHON=false")
    assert status and not list((after_a_green_run / "build").iterdir())
    assert make(after_a_green_run, "summary") == (
        0,
        "## The replication stopped before it had a verdict\n",
    )


def test_a_reversed_sign_lists_the_numbers_that_are_missed_or_cannot_be_computed(copy):
    make_quick(copy)
    edit(copy / "src/basestock/algorithm.py", "+ model.discount * ", "- model.discount * ")
    status, output = make(copy, "replicate")
    text = account(output)
    assert status and "level 3 (34.045) cannot be computed" in text and "not 5.418" in text
    assert "IndexError" not in output and "could not be scored" not in output


@pytest.mark.parametrize(
    ("file", "old", "new", "kind"),
    [
        ("algorithm.py", "model.discount * ", "model.discont * ", "AttributeError"),
        ("algorithm.py", "numerics.root(u, level)", "numerics.root(u)", "TypeError"),
        ("tables.py", "def _runs(", "def _runs((", "SyntaxError"),
    ],
)
def test_a_typo_is_reported_with_its_file_and_line(copy, file, old, new, kind):
    make_quick(copy, but=["example_6_2"])
    path = copy / "src/basestock" / file
    line = path.read_text("utf-8").split(old)[0].count("\n") + 1
    edit(path, old, new)
    status, output = make(copy, "replicate")
    notebook, _, scorecard = account(output).partition("\n\n")
    for text in (notebook, scorecard):
        assert status and kind in text and f"src/basestock/{file}, line {line})" in text
