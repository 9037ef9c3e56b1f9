"""Run notebooks with papermill, so that the same input gives the same bytes."""

import logging
import os
import sys
import tempfile
from pathlib import Path
from typing import Any

import nbformat
import papermill
from nbformat import NotebookNode
from traitlets.config import Config

ROOT = Path(__file__).resolve().parents[1]
NOTEBOOKS = {
    name: ROOT / "notebooks" / f"{stem}.ipynb"
    for name, stem in [
        ("5.1", "example_5_1"),
        ("5.2", "example_5_2"),
        ("6.1", "example_6_1"),
        ("6.2", "example_6_2"),
        ("report", "report"),
        ("history", "sales_history"),
    ]
}
DEFAULTS_ONLY = "defaults-only"  # tags prose that quotes results of the default parameters


class NotebookError(Exception):
    """A cell failed; the message is its cause."""


def use_own_kernel() -> None:
    """Put this environment's kernel before a user's own "python3"."""
    os.environ["JUPYTER_PATH"] = str(Path(sys.prefix) / "share" / "jupyter")


def read(path: Path) -> NotebookNode:
    return nbformat.read(path, as_version=4)


def execute(path: Path, figures: Path, parameters: dict[str, Any] | None = None) -> NotebookNode:
    """The executed notebook. Its figures go to the folder `figures`."""
    use_own_kernel()
    logging.getLogger("papermill").setLevel(logging.ERROR)
    figures.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.update(BASESTOCK_FIGURES=str(figures.resolve()), IPYTHONDIR=scratch)
        # Kernels that start together race for TCP ports; a socket file of its own cannot.
        config = Config({"KernelManager": {"transport": "ipc", "ip": f"{scratch}/kernel"}})
        try:
            notebook = papermill.execute_notebook(
                path,
                None,
                parameters,
                kernel_name="python3",
                progress_bar=False,
                config=config,
                shutdown_kernel="immediate",
            )
        except papermill.PapermillExecutionError as error:
            plain = error.ename in ("ValueError", "TypeError", "AssertionError")
            cause = error.evalue if plain else f"{error.ename}: {error.evalue}"
            raise NotebookError(f"{path.name}: {cause}") from None
    if parameters:
        notebook.cells = [c for c in notebook.cells if DEFAULTS_ONLY not in c.metadata["tags"]]
    return _steady(notebook)


def _steady(notebook: NotebookNode) -> NotebookNode:
    """Without the times, paths, versions and chunking that differ from run to run."""
    notebook.metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python", "pygments_lexer": "ipython3"},
    }
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        cell.metadata = {"tags": cell.metadata["tags"]} if cell.metadata.get("tags") else {}
        outputs: list[NotebookNode] = []
        for output in cell.get("outputs", []):
            if outputs and "name" in output and outputs[-1].get("name") == output.name:
                outputs[-1].text += output.text
            else:
                outputs.append(output)
        if outputs:
            cell.outputs = outputs
    return notebook
