"""Which notebooks there are, and how to read and prepare them."""

import ast
import json
import os
import re
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "build"
FIGURES = ROOT / "figures"
# The project's own notebooks in reading order, by the name that `make run` knows.
_STEMS = "method example_5_1 example_5_2 example_6_1 example_6_2 report wider"
SHIPPED = {
    stem.removeprefix("example_").replace("_", "."): ROOT / "notebooks" / f"{stem}.ipynb"
    for stem in _STEMS.split()
}
ADDED = sorted(set((ROOT / "notebooks").glob("[!.]*.ipynb")) - set(SHIPPED.values()))
NOTEBOOKS = SHIPPED | {path.name: path for path in ADDED}
_KERNEL = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


class NotebookError(Exception):
    """A notebook failed. The message is the cause, and `partial` the notebook as far as it ran."""

    def __init__(self, message: str, partial: NotebookNode | None = None) -> None:
        super().__init__(message)
        self.partial = partial


def find(name: str) -> Path:
    """The notebook with this short name or file name. 7.1 is short for example_7_1.ipynb."""
    stem = name.removeprefix("notebooks/").removesuffix(".ipynb")
    by_stem = {path.stem: path for path in NOTEBOOKS.values()}
    path = by_stem.get(stem) or by_stem.get(f"example_{stem.replace('.', '_')}")
    if not path:
        raise ValueError(f"NOTEBOOK must be one of {', '.join(NOTEBOOKS)}, not {name!r}")
    return path


def chosen() -> list[Path]:
    """The notebook that NOTEBOOK names, or else all."""
    name = os.environ.get("NOTEBOOK")
    return [find(name)] if name else list(NOTEBOOKS.values())


def read(path: Path) -> NotebookNode:
    try:
        text = path.read_text("utf-8")
        _refuse_damage(text)
        notebook = nbformat.reads(text, as_version=4)
    except FileNotFoundError:
        raise NotebookError(f"{path.name}: it is missing; git may restore it") from None
    except (OSError, ValueError, nbformat.ValidationError) as error:
        raise NotebookError(f"{path.name}: cannot be read: {error}") from None
    except (AttributeError, LookupError, TypeError, AssertionError):
        raise NotebookError(f"{path.name}: cannot be read: it is JSON, but no notebook") from None
    return notebook


def _refuse_damage(text: str) -> None:
    """nbformat names no place, and only logs most of what a merge or an editor has left out."""
    for number, line in enumerate(text.split("\n"), 1):
        if re.match("<{7}|={7}|>{7}", line):
            raise ValueError(f"line {number} has a conflict marker from a merge")
    for number, cell in enumerate(json.loads(text).get("cells", []), 1):
        needed = ["cell_type", "metadata", "source"]
        if cell.get("cell_type") == "code":
            needed += ["outputs", "execution_count"]
        missing = [key for key in needed if key not in cell]
        missing += ["output_type" for each in cell.get("outputs", []) if "output_type" not in each]
        if missing:
            start = first_line("".join(cell.get("source", "")))
            raise ValueError(f"cell {number} from the top (`{start}`) has no {missing[0]!r}")


def with_our_kernel(notebook: NotebookNode) -> NotebookNode:
    """An editor names the kernel that it used, or none. Ours has no version, which would differ."""
    notebook.metadata.update(nbformat.from_dict(_KERNEL))
    return notebook


def write_values(notebook: NotebookNode, values: dict[str, Any]) -> bool:
    """Put values in the place of their defaults. Returns whether each of them found its place."""
    cell = next(cell for cell in notebook.cells if "parameters" in tags(cell))
    try:
        statements = ast.parse(cell.source).body
    except SyntaxError:  # it has a magic
        return False
    lines = cell.source.encode().splitlines(keepends=True)  # since ast counts bytes
    written = set()
    for statement in reversed(statements):  # so that the places of the others stay
        match statement:
            case ast.Assign([ast.Name(name)], old) | ast.AnnAssign(ast.Name(name), _, old):
                if old and name in values:
                    first, last = old.lineno - 1, (old.end_lineno or old.lineno) - 1
                    before = lines[first][: old.col_offset]
                    after = lines[last][old.end_col_offset :]
                    lines[first : last + 1] = [before + repr(values[name]).encode() + after]
                    written.add(name)
    cell.source = b"".join(lines).decode()
    return written == values.keys()


def code_cells(notebook: NotebookNode) -> list[NotebookNode]:
    """The cells that a kernel runs. It passes over empty ones."""
    return [cell for cell in notebook.cells if cell.cell_type == "code" and cell.source.strip()]


def first_line(source: str) -> str:
    """The start of a cell's code, by which a message names the cell."""
    return next((line for line in source.splitlines() if line[:1] not in "#"), "")[:50]


def tags(cell: NotebookNode) -> list[str]:
    return cell.metadata.get("tags", [])


def as_text(output: NotebookNode) -> str:
    """An output for a terminal. A picture is empty."""
    if output.output_type == "error":
        return f"{output.ename}: {output.evalue}"
    if output.output_type == "stream":
        return output.text
    text = output.data.get("text/plain", "")
    return output.data.get("text/markdown", "") if text.startswith("<IPython") else text
