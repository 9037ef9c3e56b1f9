"""Run notebooks with papermill, so that the same input gives the same bytes."""

import logging
import os
import sys
import tempfile
from ast import literal_eval
from collections.abc import Iterator
from contextlib import contextmanager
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
        ("method", "method"),
        ("5.1", "example_5_1"),
        ("5.2", "example_5_2"),
        ("6.1", "example_6_1"),
        ("6.2", "example_6_2"),
        ("report", "report"),
        ("wider", "wider"),
        ("history", "sales_history"),
    ]
}
# Prose with one of these tags holds only while no parameter is changed, but for those listed.
_MAY_CHANGE = {"defaults-only": set(), "paper-model-only": {"periods"}}
_LONGEST_SOCKET_FOLDER = 60  # the whole path of a Unix socket must fit in about 100 bytes


class NotebookError(Exception):
    """A cell failed; the message is its cause."""


def use_own_kernel() -> None:
    """Put this environment's kernel before a user's own "python3"."""
    os.environ["JUPYTER_PATH"] = str(Path(sys.prefix) / "share" / "jupyter")


@contextmanager
def plain_settings() -> Iterator[str]:
    """A scratch folder, while kernels see none of the user's IPython and Jupyter settings."""
    before = os.environ.copy()
    too_long = len(os.fsencode(tempfile.gettempdir())) > _LONGEST_SOCKET_FOLDER
    with tempfile.TemporaryDirectory(dir="/tmp" if too_long else None) as scratch:
        use_own_kernel()
        os.environ.update(IPYTHONDIR=scratch, JUPYTER_CONFIG_DIR=scratch)
        for name in ("PYTHONSTARTUP", "BASESTOCK_FIGURES"):
            os.environ.pop(name, None)
        try:
            yield scratch
        finally:
            os.environ.clear()
            os.environ.update(before)


def read(path: Path) -> NotebookNode:
    return nbformat.read(path, as_version=4)


def _for_papermill(path: Path) -> str:
    """papermill takes a path as a template, with parameters in braces."""
    return str(path).replace("{", "{{").replace("}", "}}")


def declared_parameters(path: Path) -> dict[str, dict[str, str]]:
    return papermill.inspect_notebook(_for_papermill(path))


def execute(path: Path, figures: Path, parameters: dict[str, Any] | None = None) -> NotebookNode:
    """The executed notebook. Its figures go to the folder `figures`."""
    logging.getLogger("papermill").setLevel(logging.ERROR)
    figures.mkdir(parents=True, exist_ok=True)
    with plain_settings() as scratch:
        os.environ["BASESTOCK_FIGURES"] = str(figures.resolve())
        # Kernels that start together race for TCP ports; a socket file of its own cannot.
        config = Config({"KernelManager": {"transport": "ipc", "ip": f"{scratch}/kernel"}})
        try:
            notebook = papermill.execute_notebook(
                read(path),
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
        outdated = outdated_tags(path, parameters)
        notebook.cells = [c for c in notebook.cells if outdated.isdisjoint(c.metadata["tags"])]
    return _steady(notebook)


def outdated_tags(path: Path, parameters: dict[str, Any]) -> set[str]:
    """The tags of the prose that these parameters may make untrue."""
    declared = declared_parameters(path)
    changed = {
        n for n, value in parameters.items() if value != literal_eval(declared[n]["default"])
    }
    return {tag for tag, allowed in _MAY_CHANGE.items() if changed - allowed}


def _steady(notebook: NotebookNode) -> NotebookNode:
    """Without the times, paths, versions and chunking that differ from run to run."""
    notebook.metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python", "pygments_lexer": "ipython3"},
    }
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        cell.metadata = {"tags": cell.metadata["tags"]} if cell.metadata.get("tags") else {}
        if "setup" in cell.metadata.get("tags", []):
            cell.metadata["jupyter"] = {"source_hidden": True}
        outputs: list[NotebookNode] = []
        for output in cell.get("outputs", []):
            if outputs and "name" in output and outputs[-1].get("name") == output.name:
                outputs[-1].text += output.text
            else:
                outputs.append(output)
        if outputs:
            cell.outputs = outputs
    return notebook
