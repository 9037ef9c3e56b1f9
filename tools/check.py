"""`make check`: nbval judges the notebooks, and a short account follows if it fails any.

pytest loads this module as a plugin, which notes what each failing cell gave.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Generator
from dataclasses import asdict, dataclass
from difflib import SequenceMatcher
from pathlib import Path
from typing import Any

import pytest
from nbformat import NotebookNode

from .notebooks import as_text, code_cells, read
from .verdict import Verdict, shortened

_FAILURES = "BASESTOCK_FAILURES"  # names the folder in which the plugin leaves a file for each
_LINES = 8  # of stored output, and as many of new, shared among the failing notebooks


@dataclass(frozen=True)
class Failure:
    notebook: str
    cell: int  # as nbval counts: the code cells, from 0
    count: int | None
    source: str
    stored: list[str]  # the lines that differ
    new: list[str]
    raised: bool

    @property
    def place(self) -> str:
        """The cell by nbval's number, and by the one that JupyterLab shows."""
        return f"{self.notebook}, Cell {self.cell} (In [{self.count}])"


def check(*paths: str) -> int:
    from .execute import plain_settings

    for path in paths:
        _refuse_unrun(path)
    # A kernel that had to build the font cache would say so in its output.
    import matplotlib.font_manager  # noqa: F401

    options = ["--nbval", "--nbval-current-env", "-p", __name__, "-q", "-rN"]
    if len(paths) > 1:
        options += ["-n", "2", "--dist", "loadscope"]  # each notebook's cells stay in one process
    with plain_settings(), tempfile.TemporaryDirectory() as folder:
        os.environ[_FAILURES] = folder
        status = subprocess.call([sys.executable, "-m", "pytest", *options, *paths])
        failures = [Failure(**json.loads(file.read_text())) for file in Path(folder).iterdir()]
    if failures:
        print(_account(failures, Verdict()))
    return status


def _refuse_unrun(path: str) -> None:
    """nbval passes over a cell that was never run."""
    cells = code_cells(read(Path(path)))
    if not cells:
        raise ValueError(f"{path} has no code to check; move it out of notebooks/")
    if any(cell.execution_count is None for cell in cells):
        raise ValueError(f"{path} has cells without stored outputs; run `make refresh`")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item: Any, call: Any) -> Generator[None, Any, Any]:
    report = yield
    if report.failed and call.excinfo:
        failure = _failure(item, call.excinfo.value)
        file = Path(os.environ[_FAILURES]) / f"{item.path.name} {item.cell_num} {call.when}"
        file.write_text(json.dumps(asdict(failure)))
    return report


def _failure(item: Any, error: BaseException) -> Failure:
    outputs = item.test_outputs or []
    raised = str(error) != "Cell outputs differ"  # nbval's words when the cell ran to its end
    if raised:
        errors = [as_text(output) for output in outputs if output.output_type == "error"]
        stored = _lines(item.cell.outputs)
        new = [shortened(errors[-1] if errors else str(error))]
    else:
        stored, new = _differing(_lines(item.cell.outputs), _lines(outputs))
        if stored == new:  # the difference is in a form that a terminal does not show
            stored, new = _differing(_in_every_form(item.cell.outputs), _in_every_form(outputs))
    place = os.path.relpath(item.path), item.cell_num, item.cell.execution_count
    return Failure(*place, item.cell.source, stored, new, raised)


def _lines(outputs: list[NotebookNode]) -> list[str]:
    """The text of the outputs. A kernel may send one line of a stream in several pieces."""
    text = "".join(as_text(output) + ("" if "name" in output else "\n") for output in outputs)
    return text.splitlines()


def _in_every_form(outputs: list[NotebookNode]) -> list[str]:
    lines = []
    for output in outputs:
        forms = output.get("data") or {output.get("name", "error"): as_text(output)}
        for form, content in sorted(forms.items()):
            if form not in ("image/png", "image/jpeg"):  # which nbval does not compare
                lines += [f"{form} {line!r}" for line in str(content).splitlines(keepends=True)]
    return lines


def _differing(stored: list[str], new: list[str]) -> tuple[list[str], list[str]]:
    only_stored = []
    only_new = []
    for change, a, b, c, d in SequenceMatcher(None, stored, new, autojunk=False).get_opcodes():
        if change != "equal":
            only_stored += stored[a:b]
            only_new += new[c:d]
    return only_stored, only_new


def _account(failures: list[Failure], verdict: Verdict) -> str:
    firsts: dict[str, Failure] = {}
    for failure in sorted(failures, key=lambda each: (each.notebook, each.cell)):
        firsts.setdefault(failure.notebook, failure)
    most = max(_LINES // len(firsts), 1)
    lines = ["", "=== What broke: the first failing cell of each notebook ==="]
    for failure in firsts.values():
        code = next((line for line in failure.source.splitlines() if line[:1] not in "#"), "")
        lines.append(f"{failure.place}: {code[:50]}")
        lines += _labelled("stored:", failure.stored, most)
        lines += _labelled("new:", failure.new, most)
    lines += ["", verdict.account(), "", _advice(failures, verdict)]
    return "\n".join(lines)


def _labelled(label: str, lines: list[str], most: int) -> list[str]:
    shown = lines[:most] or ["(nothing)"]
    if len(lines) > most:
        shown[-1] += f"  (and {len(lines) - most} more)"
    return [f"  {label:7} {line}" for line in shown]


def _advice(failures: list[Failure], verdict: Verdict) -> str:
    if verdict.faults:
        return "Mend the code or the data. Storing new outputs cannot cure this."
    raising = [failure for failure in failures if failure.raised]
    if raising:
        first = min(raising, key=lambda each: (each.notebook, each.cell))
        return f"Storing new outputs cannot cure this. {first.place} raises\n  {first.new[0]}"
    return (
        "Every cell ran, and only the stored outputs differ.\n"
        "If you meant to change them, run `make refresh` and read the diff."
    )
