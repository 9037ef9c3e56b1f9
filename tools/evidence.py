"""What a pass rests on. papermill and nbval pass whatever does not fail, which is not enough."""

import re
from pathlib import Path

from nbformat import NotebookNode

from .errors import error_of
from .notebooks import SHIPPED, code_cells, first_line, tags

# The call that a notebook must show, the name of its check, and how many numbers that matches.
_REQUIRED = {
    SHIPPED["method"]: ("check_levels", "levels", 14),
    SHIPPED["5.1"]: ("compare", "section 5.1", 16),
    SHIPPED["5.2"]: ("compare", "section 5.2", 6),
    SHIPPED["6.1"]: ("compare", "section 6.1", 4),
    SHIPPED["6.2"]: ("compare", "section 6.2", 4),
    SHIPPED["report"]: ("prove", "proof", 16),
}
_SWITCH_TAG = re.compile(r"nbval-(?!check).*|pytest-validate-.*|raises-exception|skip-execution")
_SWITCH_COMMENT = re.compile(r"^\s*#+\s*(NBVAL_(?!CHECK)\w+|PYTEST_VALIDATE_\w+)", re.MULTILINE)


def fault(path: Path, notebook: NotebookNode) -> str:
    """Why a notebook, executed or stored, must not pass. It is empty if it may."""
    if path in SHIPPED.values():
        cause = _switched_off(notebook) or unfinished(notebook) or _not_shown(path, notebook)
    else:
        cause = unfinished(notebook)
    return f"{path.name}: {cause}" if cause else ""


def unfinished(notebook: NotebookNode) -> str:
    """Why a notebook did not run to its end, if it did not."""
    for cell in code_cells(notebook):
        if "skip-execution" in tags(cell):
            continue
        if cell.execution_count is None:
            return f"it has cells without stored outputs, from `{first_line(cell.source)}` on"
        error = error_of(cell.outputs, f"In [{cell.execution_count}]")
        if error and "raises-exception" not in tags(cell):
            return error
    return ""


def switches(cell: NotebookNode) -> list[str]:
    """The tags and comments of a cell that switch one of nbval's or nbclient's checks off."""
    return [*filter(_SWITCH_TAG.fullmatch, tags(cell)), *_SWITCH_COMMENT.findall(cell.source)]


def _switched_off(notebook: NotebookNode) -> str:
    for cell in code_cells(notebook):
        if found := switches(cell):
            return f"`{found[0]}` switches off the check of `{first_line(cell.source)}`; remove it"
    return ""


def _not_shown(path: Path, notebook: NotebookNode) -> str:
    cells = code_cells(notebook)
    if not cells:
        return "it has no code"
    if path not in _REQUIRED:
        return ""
    call, check, count = _REQUIRED[path]
    outputs = [output for cell in cells for output in cell.outputs]
    shown = [output.get("metadata", {}).get("basestock") for output in outputs]
    if {"check": check, "matched": count} in shown:
        return ""
    if {"check": check, "matched": 0} in shown:
        return (
            f"its model is not that of {check}, so nothing was compared. Restore the paper's "
            "values, and try others with `make run` or in a copy"
        )
    return f"no cell shows the table of `{call}` with its {count} numbers matched ({check})"
