"""`make run` and `make sweep`: one notebook under papermill, with other values."""

import json
import os
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from . import evidence, parameters
from .execute import declared_parameters, execute, in_parallel
from .folders import add_notice, titles, write_folder
from .notebooks import BUILD, ROOT, SHIPPED, NotebookError, as_text, find, read, tags
from .storing import staged

_COLLECTOR = str(Path(__file__).with_name("collect.py"))


def run() -> int:
    path = find(os.environ.get("NOTEBOOK", ""))
    text = os.environ.get("PARAMS", "").strip()
    values = parameters.parse(path, text) if text else {}
    folder = BUILD / "run" / path.stem
    with staged(folder) as staging:
        job = partial(execute, path, staging / "figures", values, svg=True)
        with in_parallel({path.stem: job}, quiet=True) as outcomes:
            _, notebook = next(outcomes)
        if isinstance(notebook, NotebookError):
            raise notebook
        if values:
            add_notice(notebook, f"**This run has** `{text}`")
        write_folder(staging, {path.stem: notebook}, index=None)
    for cell in notebook.cells:
        if "summary" in tags(cell):
            print(*filter(None, map(as_text, cell.outputs)), sep="\n\n", end="\n\n")
    if not values and (known := declared_parameters(path)):
        print(f'These are the defaults. PARAMS="name=value ..." changes any of: {", ".join(known)}')
    if cause := evidence.unfinished(notebook):
        print(f"warning: {path.name}: {cause}")
    print(f"Read on: open {folder.relative_to(ROOT) / path.stem}.html")
    return 0


def sweep() -> int:
    from .sweep_results import Run, write_results  # `make run` needs no matplotlib here

    path = find(os.environ.get("NOTEBOOK", ""))
    names = os.environ.get("COLLECT", "").replace(",", " ").split()
    if not names and path == SHIPPED["wider"]:
        raise ValueError("without COLLECT, a sweep is for the examples and their copies")
    combinations = parameters.combinations(path, os.environ.get("PARAMS", ""))
    if unfit := [name for name in names if not name.isidentifier()]:
        raise ValueError(f"COLLECT takes names of variables; give {unfit[0]!r} one in the notebook")
    if twice := set(names) & set(combinations[0]):
        raise ValueError(f"{twice.pop()} has its column from PARAMS; take it out of COLLECT")
    runs = [Run(f"{path.stem}_run_{n:02}", values) for n, values in enumerate(combinations, 1)]
    print(f"Running {path.name} for each of {len(runs)} combinations ...", flush=True)
    jobs = {run.label: partial(_collect, path, run.parameters, names) for run in runs}
    notebooks = {}
    with in_parallel(jobs) as outcomes:
        for label, outcome in outcomes:
            if isinstance(outcome, NotebookError):
                raise NotebookError(f"with {label}: {outcome}")
            notebooks[label] = outcome
    for run in runs:
        run.found = notebooks[run.label].pop("found")
        add_notice(notebooks[run.label], f"**This run has** `{run.label}`")
    title = f"A sweep of {titles({path.stem: read(path)})[path.stem]}"
    folder = BUILD / "sweep" / path.stem
    with staged(folder) as staging:
        pages = {run.stem: notebooks[run.label] for run in runs}
        index = write_results(staging, title, runs)
        write_folder(staging, pages, index, {run.stem: run.label for run in runs})
    tables = " and ".join(sorted(file.name for file in folder.glob("*.csv")))
    print(f"Read on: open {folder.relative_to(ROOT)}/index.html. The numbers are in {tables}.")
    return 0


def _collect(path: Path, values: dict[str, Any], names: list[str]) -> NotebookNode:
    """The executed notebook, with the result of collect.py as `found`."""
    code = f"__import__('runpy').run_path({_COLLECTOR!r})['show'](globals(), {names})"
    with tempfile.TemporaryDirectory() as figures:
        notebook = execute(path, Path(figures), values, last_cell=code)
    if cause := evidence.unfinished(notebook):
        raise NotebookError(f"{path.name}: {cause}")
    shown = next(output for output in notebook.cells.pop().outputs if "data" in output)
    notebook["found"] = json.loads(shown.data["text/plain"])
    return notebook
