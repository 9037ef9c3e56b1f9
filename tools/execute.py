"""Run notebooks with papermill, so that the same input gives the same bytes."""

import logging
import os
import sys
import tempfile
from ast import literal_eval
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor, as_completed
from contextlib import contextmanager
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import nbformat
import papermill
from nbformat import NotebookNode
from papermill.execute import ERROR_MARKER_TAG
from traitlets.config import Config

from .notebooks import NOTEBOOKS as NOTEBOOKS  # for those who run them from here
from .notebooks import NotebookError, read, tags

Outcomes = Iterator[tuple[str, NotebookNode | NotebookError]]

# Prose with one of these tags holds only while no parameter is changed, but for those listed.
_MAY_CHANGE = {"defaults-only": set(), "paper-model-only": {"periods"}}
_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}
_SELF_EXPLAINING = ("ValueError", "InputError", "TypeError", "AssertionError")
# Collecting garbage at the usual rate takes a fifth of the time that a kernel spends importing.
_COLLECT_SELDOM = "import gc; gc.set_threshold(100_000); del gc"
_LONGEST_SOCKET_FOLDER = 60  # the whole path of a Unix socket must fit in about 100 bytes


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
        for name in ("PYTHONSTARTUP", "MPLBACKEND", "BASESTOCK_FIGURES", "BASESTOCK_SVG"):
            os.environ.pop(name, None)
        try:
            yield scratch
        finally:
            os.environ.clear()
            os.environ.update(before)


def declared_parameters(path: Path) -> dict[str, dict[str, str]]:
    # papermill takes a path as a template, with parameters in braces.
    return papermill.inspect_notebook(str(path).replace("{", "{{").replace("}", "}}"))


def default_value(declared: dict[str, str]) -> Any:
    """A declared parameter's default, or None if it is an expression."""
    try:
        return literal_eval(declared["default"])
    except (ValueError, SyntaxError):
        return None


def execute(
    path: Path,
    figures: Path,
    parameters: dict[str, Any] | None = None,
    *,
    svg: bool = False,
    last_cell: str = "",
) -> NotebookNode:
    """The executed notebook, with the code of `last_cell` added if there is any.

    Its figures go to the folder `figures`, as PNG and, if asked, as `svg`.
    """
    notebook = read(path)
    # An editor names the kernel that it used, or none.
    notebook.metadata = nbformat.from_dict(_METADATA)
    if last_cell:
        notebook.cells.append(nbformat.v4.new_code_cell(last_cell))
    figures.mkdir(parents=True, exist_ok=True)
    with plain_settings() as scratch:
        os.environ["BASESTOCK_FIGURES"] = str(figures.resolve())
        os.environ["BASESTOCK_SVG"] = "1" if svg else ""
        notebook = _run_papermill(path, notebook, parameters, scratch)
    if parameters:
        outdated = outdated_tags(path, parameters)
        notebook.cells = [cell for cell in notebook.cells if outdated.isdisjoint(tags(cell))]
    return _steady(notebook)


def _run_papermill(
    path: Path, notebook: NotebookNode, parameters: dict[str, Any] | None, scratch: str
) -> NotebookNode:
    logging.getLogger("papermill").setLevel(logging.ERROR)
    # Kernels that start together race for TCP ports; a socket file of its own cannot.
    config = Config({"KernelManager": {"transport": "ipc", "ip": f"{scratch}/kernel"}})
    config.NotebookClient.extra_arguments = [f"--IPKernelApp.exec_lines={_COLLECT_SELDOM}"]
    started = []  # papermill fills in a copy, and does not return it after a failure
    try:
        return papermill.execute_notebook(
            notebook,
            None,
            parameters,
            kernel_name="python3",
            cwd=path.parent,  # as under nbval and JupyterLab
            progress_bar=False,
            config=config,
            shutdown_kernel="immediate",
            on_notebook_start=lambda notebook: started.append(notebook),
        )
    except papermill.PapermillExecutionError as error:
        plain = error.ename in _SELF_EXPLAINING and error.evalue
        cause = error.evalue if plain else f"{error.ename}: {error.evalue}"
        failure = NotebookError(f"{path.name}: {cause} (In [{error.exec_count}])")
    except RuntimeError as error:  # the kernel died, or never started
        failure = NotebookError(f"{path.name}: {error}")
    if started:
        failure.partial = _steady(started[0])
    raise failure


@contextmanager
def in_parallel(jobs: Mapping[str, Callable[[], NotebookNode]]) -> Iterator[Outcomes]:
    """Start the jobs, two at a time. Gives each one's name and notebook or error as it ends."""

    def outcomes() -> Outcomes:
        for count, job in enumerate(as_completed(names), 1):
            outcome: NotebookNode | NotebookError
            try:
                outcome = job.result()
            except NotebookError as error:
                outcome = error
            verdict = "FAILED" if isinstance(outcome, NotebookError) else "ran"
            print(f"[{count}/{len(jobs)}] {names[job]} {verdict}", flush=True)
            yield names[job], outcome

    # A forked process saves two seconds of imports, but forking is safe only on Linux.
    pool = ProcessPoolExecutor(2, get_context("fork" if sys.platform == "linux" else "spawn"))
    try:
        names = {pool.submit(job): name for name, job in jobs.items()}
        yield outcomes()
    finally:
        pool.shutdown(cancel_futures=True)


def outdated_tags(path: Path, parameters: dict[str, Any]) -> set[str]:
    """The tags of the prose that these parameters may make untrue."""
    declared = declared_parameters(path)
    changed = {name for name, value in parameters.items() if value != default_value(declared[name])}
    return {tag for tag, allowed in _MAY_CHANGE.items() if changed - allowed}


def _steady(notebook: NotebookNode) -> NotebookNode:
    """Without the times, paths, versions and chunking that differ from run to run."""
    notebook.metadata = nbformat.from_dict(_METADATA)
    notebook.cells = [cell for cell in notebook.cells if ERROR_MARKER_TAG not in tags(cell)]
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        cell.metadata = {"tags": tags(cell)} if tags(cell) else {}
        if "setup" in tags(cell):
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
