"""Run notebooks with papermill, so that the same input gives the same bytes."""

import logging
import os
import sys
from ast import literal_eval
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor, as_completed
from contextlib import contextmanager
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import nbformat
import papermill
from nbclient.exceptions import CellTimeoutError
from nbformat import NotebookNode
from papermill.execute import ERROR_MARKER_TAG
from traitlets.config import Config

from . import evidence
from .notebooks import NotebookError, code_cells, read, tags, with_our_kernel, write_values
from .settings import own_sockets, plain_settings, use_own_matplotlib
from .stopping import TIME_LIMIT, WORKERS, leave_signals, unfinished

Outcomes = Iterator[tuple[str, NotebookNode | NotebookError]]

# Prose with one of these tags holds only while no parameter is changed, but for those listed.
_MAY_CHANGE = {"defaults-only": set(), "paper-model-only": {"periods"}}
_OF_ONE_RUN = ("papermill", "widgets", "execution", "ExecuteTime")  # keys of metadata


def declared_parameters(path: Path) -> dict[str, dict[str, str]]:
    return papermill.inspect_notebook(with_our_kernel(read(path)))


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
    notebook = with_our_kernel(read(path))
    are_written = write_values(notebook, parameters) if parameters else False
    if last_cell:
        notebook.cells.append(nbformat.v4.new_code_cell(last_cell))
    figures.mkdir(parents=True, exist_ok=True)
    with plain_settings() as scratch:
        os.environ["BASESTOCK_FIGURES"] = str(figures.resolve())
        os.environ["BASESTOCK_SVG"] = "1" if svg else ""
        notebook = _run_papermill(path, notebook, parameters, scratch)
    if parameters:
        outdated = outdated_tags(path, parameters)
        if are_written:
            outdated.add("injected-parameters")  # a page should show each value once
        notebook.cells = [cell for cell in notebook.cells if outdated.isdisjoint(tags(cell))]
    return _steady(notebook)


def execute_with_evidence(path: Path, figures: Path, *, svg: bool = False) -> NotebookNode:
    """As `execute`, with the notebook's own values. It also fails if its evidence is lacking."""
    before = code_cells(read(path))
    notebook = execute(path, figures, svg=svg)
    if fault := evidence.fault(path, notebook):
        raise NotebookError(fault, partial=notebook)
    for cell, stored in zip(code_cells(notebook), before, strict=False):
        if "skip-execution" in tags(cell):  # papermill clears what no run will make again
            cell.outputs = stored.outputs
    return notebook


def _run_papermill(
    path: Path, notebook: NotebookNode, parameters: dict[str, Any] | None, scratch: str
) -> NotebookNode:
    logging.getLogger("papermill").setLevel(logging.CRITICAL)
    started = []  # papermill fills in a copy, and does not return it after a failure
    try:
        return papermill.execute_notebook(
            notebook,
            None,
            parameters,
            kernel_name="python3",
            cwd=path.parent,  # as under nbval and JupyterLab
            progress_bar=False,
            config=Config({"KernelManager": own_sockets(scratch)}),
            execution_timeout=TIME_LIMIT,
            shutdown_kernel="immediate",
            on_notebook_start=lambda notebook: started.append(notebook),
        )
    except papermill.PapermillExecutionError:
        cause = evidence.unfinished(started[0])
        if not cause:  # the cell is tagged raises-exception, which papermill does not honour
            return started[0]
    except CellTimeoutError:
        count = max(cell.execution_count or 0 for cell in code_cells(started[0]))
        cause = f"a cell took over {TIME_LIMIT:,} seconds (In [{count}])"
    except RuntimeError as error:  # the kernel died, or never started
        cause = str(error)
    raise NotebookError(f"{path.name}: {cause}", partial=_steady(started[0]) if started else None)


@contextmanager
def in_parallel(
    jobs: Mapping[str, Callable[[], NotebookNode]], *, quiet: bool = False
) -> Iterator[Outcomes]:
    """Start the jobs, two at a time. Gives each one's name and notebook or error as it ends."""

    def outcomes() -> Outcomes:
        for count, job in enumerate(as_completed(names), 1):
            error = job.exception()
            outcome = error if isinstance(error, NotebookError) else job.result()
            if not quiet:
                print(
                    f"[{count}/{len(jobs)}] {names[job]} {'FAILED' if error else 'ran'}", flush=True
                )
            yield names[job], outcome

    use_own_matplotlib()  # once, or each worker would build the cache
    # A forked process saves two seconds of imports, but forking is safe only on Linux.
    context = get_context("fork" if sys.platform == "linux" else "spawn")
    pool = ProcessPoolExecutor(WORKERS, context, initializer=leave_signals)
    names = {pool.submit(job): name for name, job in jobs.items()}
    unfinished[:] = jobs
    for job in names:
        job.add_done_callback(lambda job: unfinished.remove(names[job]))
    try:
        yield outcomes()
    except (Exception, SystemExit):  # a stopped run has killed the workers, and must not wait
        pool.shutdown(cancel_futures=True)
        raise
    pool.shutdown()


def outdated_tags(path: Path, parameters: dict[str, Any]) -> set[str]:
    """The tags of the prose that these parameters may make untrue."""
    declared = declared_parameters(path)
    changed = {name for name, value in parameters.items() if value != default_value(declared[name])}
    return {tag for tag, allowed in _MAY_CHANGE.items() if changed - allowed}


def _steady(notebook: NotebookNode) -> NotebookNode:
    """Without the times, paths, versions and chunking that differ from run to run."""
    notebook.cells = [cell for cell in notebook.cells if ERROR_MARKER_TAG not in tags(cell)]
    for part in (notebook, *notebook.cells):
        for key in _OF_ONE_RUN:
            part.metadata.pop(key, None)
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        if not tags(cell):
            cell.metadata.pop("tags", None)
        if "setup" in tags(cell):
            cell.metadata.setdefault("jupyter", {})["source_hidden"] = True
        outputs = cell.get("outputs", [])
        for n in reversed(range(1, len(outputs))):
            if "name" in outputs[n] and outputs[n].name == outputs[n - 1].get("name"):
                outputs[n - 1].text += outputs.pop(n).text
    return with_our_kernel(notebook)
