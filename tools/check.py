"""`make check`: the stored notebooks must hold the evidence, and nbval must confirm them."""

import os
from functools import partial
from pathlib import Path

from nbformat import NotebookNode

from . import evidence
from .errors import error_of, shortened
from .execute import in_parallel
from .notebooks import NotebookError, as_text, chosen, code_cells, first_line, read
from .run_nbval import run_nbval
from .verdict import Verdict

_LINES = 8  # of stored output, and as many of new, shared among the failing notebooks
_NO_CURE = "Storing new outputs cannot cure this."
_REFRESH = """Every cell runs, and only the stored outputs differ.
If src/ has changed, run `make pytest` first: it checks numbers that the paper does not print.
If you meant to change the outputs, run `make refresh` and read the diff. It takes NOTEBOOK= too.
A cell that differs again after that redraws its output, or varies by run. In a notebook of your
own, tag it `nbval-ignore-output`."""


def check() -> int:
    paths = chosen()
    with in_parallel({path.stem: partial(run_nbval, path) for path in paths}, quiet=True) as runs:
        verdict = Verdict()
        outcomes = dict(runs)
    differences = []
    incurable = []
    faults: list[str] = []  # of the stored notebooks
    for path in paths:
        new = outcomes[path.stem]
        if isinstance(new, NotebookError):
            incurable.append(str(new))
            continue
        differences += [(path, cell) for cell in new.cells if "failure" in cell][:1]
        incurable += filter(None, [_raised(path, new) or shortened(evidence.fault(path, new))])
        faults += filter(None, [shortened(evidence.fault(path, read(path)))])
    if not (differences or incurable or faults or verdict.faults):
        return 0
    print("\n=== What broke: the first failing cell of each notebook ===")
    for path, cell in differences:
        _print_difference(path, cell, most=max(_LINES // len(differences), 1))
    print(*(f"{fault}\n" for fault in faults if fault not in incurable), sep="")
    print(f"{verdict.account(has_evidence=not incurable)}\n")
    if verdict.faults:
        print(f"Mend the code or the data. {_NO_CURE}")
    else:
        print("\n  ".join([_NO_CURE, *incurable]) if incurable else _REFRESH)
    return 1


def _place(path: Path, cell: NotebookNode) -> str:
    """A cell by nbval's number, and by the one that JupyterLab shows."""
    return f"{os.path.relpath(path)}, Cell {cell.number} (In [{cell.execution_count}])"


def _error(cell: NotebookNode) -> str:
    """What kept a cell from running to its end. It is empty if only its outputs differ."""
    if cell.get("failure") in (None, "Cell outputs differ", "Unrun reference cell has outputs"):
        return ""
    raised = error_of(cell.outputs, f"In [{cell.execution_count}]", typed=True)
    return shortened(cell.failure if cell.failure.startswith("Timeout") else raised or cell.failure)


def _raised(path: Path, notebook: NotebookNode) -> str:
    """The first error of a new run, with a hint if nbval had skipped a cell before it."""
    hint = ""
    for cell in code_cells(notebook):
        if error := _error(cell):
            return f"{_place(path, cell)} raises\n  {error}{hint}"
        if {"nbval-skip", "NBVAL_SKIP"} & set(evidence.switches(cell)):
            hint = f"\nIf it needs the skipped Cell {cell.number}, tag that `nbval-ignore-output`."
    return ""


def _print_difference(path: Path, cell: NotebookNode, most: int) -> None:
    print(f"{_place(path, cell)}: {first_line(cell.source)}")
    stored = _lines(cell.stored)
    new = [_error(cell)] if _error(cell) else _lines(cell.outputs)
    if stored == new:  # the difference is in a form that a terminal does not show
        stored = _every_form(cell.stored)
        new = _every_form(cell.outputs)
    for label, lines, others in [("stored:", stored, set(new)), ("new:", new, set(stored))]:
        differing = [line for line in lines if line not in others] or ["(no line of its own)"]
        shown = "\n".join(f"  {label:7} {line[:200]}" for line in differing[:most])
        print(f"{shown}  (and {len(differing) - most} more)" if len(differing) > most else shown)


def _lines(outputs: list[NotebookNode]) -> list[str]:
    return [line for output in outputs for line in as_text(output).splitlines()]


def _every_form(outputs: list[NotebookNode]) -> list[str]:
    lines = []
    for output in outputs:
        forms = output.get("data") or {output.get("name", "error"): as_text(output)}
        for form in sorted(forms.keys() - {"image/png", "image/jpeg"}):  # which nbval passes over
            lines += [f"{form} {line!r}" for line in str(forms[form]).splitlines(keepends=True)]
    return lines
