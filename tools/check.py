"""`make check`: the stored notebooks must hold the evidence, and nbval must confirm them."""

import copy
import json
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import partial
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbval.plugin import coalesce_streams

from . import evidence, nbval_plugin
from .errors import error_of, shortened
from .execute import execute_with_evidence, in_parallel
from .notebooks import NOTEBOOKS, SHIPPED, NotebookError, as_text, code_cells, read
from .settings import plain_settings
from .stopping import TIME_LIMIT, reporting
from .verdict import Verdict

_LINES = 8  # of stored output, and as many of new, shared among the failing notebooks
_NOT_COMPARED = ("image/png", "image/jpeg", "application/vnd.jupyter.widget-view+json")  # by nbval
_NO_CURE = "Storing new outputs cannot cure this."


@dataclass(frozen=True)
class Failure:
    path: Path
    number: int  # as nbval counts: the code cells, from 0
    cell: NotebookNode  # as it is stored
    outputs: list[NotebookNode]  # the new ones
    message: str  # nbval's

    @property
    def place(self) -> str:
        """The cell by nbval's number, and by the one that JupyterLab shows."""
        return f"{os.path.relpath(self.path)}, Cell {self.number} ({self._prompt})"

    @property
    def _prompt(self) -> str:
        return f"In [{self.cell.execution_count or ' '}]"

    @property
    def error(self) -> str:
        """What kept the cell from running to its end. It is empty if only its outputs differ."""
        if self.message in ("Cell outputs differ", "Unrun reference cell has outputs"):
            return ""
        if self.message.startswith("Timeout"):
            return self.message
        return shortened(error_of(self.outputs, self._prompt, typed=True) or self.message)


def check(paths: list[Path]) -> int:
    stored = _read_all(paths)
    faults = {path: evidence.fault(path, notebook) for path, notebook in stored.items()}
    faults = {path: fault for path, fault in faults.items() if fault}
    status, failures = _run_nbval(paths)
    if not faults and not failures:
        return status
    verdict = Verdict()
    advice = _advice(stored, list(faults), failures, verdict)
    print("\n=== What broke: the first failing cell of each notebook ===")
    for line in [*_first_cells(failures), *map(shortened, faults.values())]:
        print(line)
    print(f"\n{verdict.account(has_evidence=_NO_CURE not in advice)}\n\n{advice}")
    return 1


def _read_all(paths: list[Path]) -> dict[Path, NotebookNode]:
    stored = {}
    errors = []
    for path in paths:
        try:
            stored[path] = read(path)
        except NotebookError as error:
            errors.append(str(error))
            continue
        if not code_cells(stored[path]) and path not in SHIPPED.values():
            errors.append(f"{path.name} has no code to check; move it out of notebooks/")
    if errors:
        raise NotebookError("\n".join(errors))
    return stored


def _run_nbval(paths: list[Path]) -> tuple[int, list[Failure]]:
    """pytest's exit status, and the failing cells in order."""
    options = ["--nbval", "--nbval-current-env", f"--nbval-cell-timeout={TIME_LIMIT}", "-q", "-rN"]
    options += ["-p", nbval_plugin.__name__, "-o", "addopts="]
    if len(paths) > 1:
        options += ["-n", "2", "--dist", "loadscope"]  # each notebook's cells stay in one process
    command = [sys.executable, "-m", "pytest", *options, *map(_as_argument, paths)]
    with plain_settings() as scratch:
        notes = Path(scratch)
        os.environ[nbval_plugin.FOLDER] = scratch
        with reporting(lambda: sorted(note.stem for note in notes.glob("*.running"))):
            # In a session of its own, pytest does not answer a Ctrl-C with a report.
            status = subprocess.call(command, start_new_session=True)
        noted = [nbformat.from_dict(json.loads(n.read_text())) for n in notes.glob("*.failed")]
    failures = [Failure(Path(n.path), n.number, n.cell, n.outputs, n.message) for n in noted]
    return status, sorted(failures, key=lambda failure: (failure.path, failure.number))


def _as_argument(path: Path) -> str:
    """pytest takes a bracket in a path for a test's parameter, so leave out the checkout's."""
    return os.path.relpath(path)


def _first_cells(failures: list[Failure]) -> list[str]:
    """The first failing cell of each notebook, with the lines of its output that differ."""
    firsts: dict[Path, Failure] = {}
    for failure in failures:
        firsts.setdefault(failure.path, failure)
    lines = []
    for failure in firsts.values():
        stored, new = _lines(failure.cell.outputs), [failure.error]
        if not failure.error:
            stored, new = _differing(stored, _lines(failure.outputs))
        if stored == new:  # the difference is in a form that a terminal does not show
            stored, new = _differing(_compared(failure.cell.outputs), _compared(failure.outputs))
        code = next((line for line in failure.cell.source.splitlines() if line[:1] not in "#"), "")
        most = max(_LINES // len(firsts), 1)
        lines.append(f"{failure.place}: {code[:50]}")
        lines += _labelled("stored:", stored, most)
        lines += _labelled("new:", new, most)
    return lines


def _lines(outputs: list[NotebookNode]) -> list[str]:
    """The text of the outputs. A kernel may send one line of a stream in several pieces."""
    text = "".join(as_text(output) + ("" if "name" in output else "\n") for output in outputs)
    return text.splitlines()


def _compared(outputs: list[NotebookNode]) -> list[str]:
    """The lines that nbval compares, in every form of the outputs."""
    contents = []
    for output in coalesce_streams(copy.deepcopy(outputs)):
        forms = output.get("data") or {output.get("name", "error"): as_text(output)}
        contents += [(form, str(forms[form])) for form in forms if form not in _NOT_COMPARED]
    contents.sort(key=lambda content: content[0])
    return [f"{form} {line!r}" for form, text in contents for line in text.splitlines(True)]


def _differing(stored: list[str], new: list[str]) -> tuple[list[str], list[str]]:
    only_stored = []
    only_new = []
    for change, a, b, c, d in SequenceMatcher(None, stored, new, autojunk=False).get_opcodes():
        if change != "equal":
            only_stored += stored[a:b]
            only_new += new[c:d]
    return only_stored, only_new


def _labelled(label: str, lines: list[str], most: int) -> list[str]:
    shown = lines[:most] or ["(nothing)"]
    if len(lines) > most:
        shown[-1] += f"  (and {len(lines) - most} more)"
    return [f"  {label:7} {line}" for line in shown]


def _advice(
    stored: dict[Path, NotebookNode], faulty: list[Path], failures: list[Failure], verdict: Verdict
) -> str:
    if verdict.faults:
        return f"Mend the code or the data. {_NO_CURE}"
    for failure in failures:
        if failure.error:
            skip = _after_a_skip(stored[failure.path], failure.number)
            return f"{_NO_CURE} {failure.place} raises\n  {failure.error}{skip}"
    paths = sorted({*faulty, *(failure.path for failure in failures)})
    if obstacles := _try_a_refresh(paths, failures):
        return "\n  ".join([_NO_CURE, *obstacles[:_LINES]])
    if not set(paths) <= set(NOTEBOOKS.values()):
        return "Only the stored outputs differ. Only those in notebooks/ can be stored anew."
    alone = f"\nNOTEBOOK={paths[0].stem} refreshes that notebook alone." if len(paths) == 1 else ""
    return (
        "Every cell runs, and only the stored outputs differ.\n"
        "If src/ has changed, run `make pytest` first: it checks numbers that the paper does not\n"
        "print. If you meant to change the outputs, run `make refresh` and read the diff." + alone
    )


def _after_a_skip(notebook: NotebookNode, number: int) -> str:
    """A hint, if nbval has skipped a cell before the one with this number."""
    for earlier, cell in enumerate(_as_nbval_counts(notebook)[:number]):
        if {"nbval-skip", "NBVAL_SKIP"} & set(evidence.switches(cell)):
            return (
                f"\nIf it needs the skipped Cell {earlier}, tag that `nbval-ignore-output` instead."
            )
    return ""


def _as_nbval_counts(notebook: NotebookNode) -> list[NotebookNode]:
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def _try_a_refresh(paths: list[Path], failures: list[Failure]) -> list[str]:
    """Why a refresh would fail, or leave the check failing. It stores nothing."""
    print("\nSeeing whether new outputs would pass ...", flush=True)
    with tempfile.TemporaryDirectory() as figures:
        jobs = {path.stem: partial(execute_with_evidence, path, Path(figures)) for path in paths}
        with in_parallel(jobs, quiet=True) as outcomes:
            fresh = dict(outcomes)
    obstacles = [shortened(str(each)) for each in fresh.values() if isinstance(each, NotebookError)]
    for failure in failures:
        notebook = fresh[failure.path.stem]
        if isinstance(notebook, NotebookError):
            continue
        if _compared(_as_nbval_counts(notebook)[failure.number].outputs) != _compared(
            failure.outputs
        ):
            remedy = "Tag the cell `nbval-ignore-output`."
            if failure.path in SHIPPED.values():
                remedy = "Make it the same each time."
            obstacles.append(f"{failure.place} redraws its output, or it varies by run. {remedy}")
    return obstacles
