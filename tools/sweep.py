"""`make sweep`: one notebook under papermill, for each combination of some values."""

import csv
import html
import json
import tempfile
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import quote

from nbformat import NotebookNode

from basestock import plots
from basestock.paper.figures import levels_of_sweep
from basestock.tables import Table, amount

from . import evidence, parameters
from .execute import execute, in_parallel
from .folders import add_notice, staged, titles, write_folder
from .notebooks import BUILD, ROOT, SHIPPED, NotebookError, read

_NOT_EXAMPLES = [SHIPPED[name] for name in ("method", "report", "wider")]
# Run after the notebook's own cells, and left off its page.
_READ_LEVELS = """import json
if not hasattr(globals().get("policy"), "levels"):
    raise ValueError("a sweep needs a line such as `policy = solve(...)`")
print(json.dumps({"levels": policy.levels.tolist(), "limit": float(policy.limit)}))"""

Values = dict[str, Any]


def sweep(path: Path, text: str) -> None:
    if path in _NOT_EXAMPLES:
        raise ValueError(f"a sweep is for the examples and their copies, not {path.name}")
    combinations = parameters.combinations(path, text)
    if taken := {"periods_left", "level", "limit"} & set(combinations[0]):
        raise ValueError(f"levels.csv has its own column {taken.pop()!r}; rename that parameter")
    runs = {f"{path.stem}_run_{n:02}": values for n, values in enumerate(combinations, 1)}
    notebooks = _execute_each(path, runs)
    results = {}
    for name, notebook in notebooks.items():
        results[name] = json.loads(notebook.cells.pop().outputs[-1].text)
        add_notice(notebook, f"**This run has** `{_label(runs[name])}`")
    title = f"A sweep of {titles({path.stem: read(path)})[path.stem]}"
    folder = BUILD / "sweep" / path.stem
    with staged(folder) as staging:
        _write_csv(staging / "levels.csv", runs, results)
        description = _draw(staging, title, runs, results)
        labels = {name: _label(values) for name, values in runs.items()}
        write_folder(staging, notebooks, _index(title, description, runs, results), labels)
    print(f"Read on: open {folder.relative_to(ROOT)}/index.html. The levels are in levels.csv.")


def _label(values: Values) -> str:
    return " ".join(f"{name}={value}" for name, value in values.items())


def _execute_each(path: Path, runs: dict[str, Values]) -> dict[str, NotebookNode]:
    print(f"Running {path.name} for each of {len(runs)} combinations ...", flush=True)
    by_label = {}
    with tempfile.TemporaryDirectory() as scratch:
        jobs = {
            _label(values): partial(
                execute, path, Path(scratch) / name, values, last_cell=_READ_LEVELS
            )
            for name, values in runs.items()
        }
        with in_parallel(jobs) as outcomes:
            for label, outcome in outcomes:
                if isinstance(outcome, NotebookError):
                    raise NotebookError(f"with {label}: {outcome}")
                if cause := evidence.unfinished(outcome):
                    raise NotebookError(f"with {label}: {path.name}: {cause}")
                by_label[label] = outcome
    return {name: by_label[_label(values)] for name, values in runs.items()}


def _write_csv(file: Path, runs: dict[str, Values], results: dict[str, Values]) -> None:
    rows = [
        values | {"periods_left": n, "level": level, "limit": results[name]["limit"]}
        for name, values in runs.items()
        for n, level in enumerate(results[name]["levels"], 1)
    ]
    with file.open("w", encoding="utf-8", newline="") as opened:
        writer = csv.DictWriter(opened, list(rows[0]))
        writer.writeheader()
        writer.writerows({key: _kept_as_text(cell) for key, cell in row.items()} for row in rows)


def _kept_as_text(cell: object) -> object:
    """An apostrophe keeps a spreadsheet from taking a text for a formula."""
    is_formula = isinstance(cell, str) and cell.startswith(("=", "+", "-", "@", "\t", "\r"))
    return f"'{cell}" if is_formula else cell


def _draw(folder: Path, title: str, runs: dict[str, Values], results: dict[str, Values]) -> str:
    """Save the figure, and return what it shows. Its legend gives the values that vary."""
    first = next(iter(runs.values()))
    varying = [key for key in first if any(values[key] != first[key] for values in runs.values())]
    shown = varying or list(first)
    levels = {
        ", ".join(str(values[key]) for key in shown): results[name]["levels"]
        for name, values in runs.items()
    }
    figure = levels_of_sweep(levels, legend_title=", ".join(shown), title=title)
    for kind in ("png", "svg"):
        plots.save(figure, folder / f"levels.{kind}")
    return plots.alt_text(figure)


def _index(
    title: str, description: str, runs: dict[str, Values], results: dict[str, Values]
) -> str:
    rows = []
    for number, (name, values) in enumerate(runs.items(), 1):
        link = f"[Run {number}]({quote(name)}.html)"
        ends = results[name]["levels"][0], results[name]["limit"]
        rows.append([link, *values.values(), *(amount(level, 6) for level in ends)])
    header = ["page", *next(iter(runs.values())), "level 1", "limit"]
    return f"""# {title}

Each line is one combination of values. The other parameters keep the notebook's defaults.

<img src="levels.png" alt="{html.escape(description)}">

{Table(header, rows).markdown()}

Level 1 is for the last period, and the limit for when the end is far away.
[levels.csv](levels.csv) has every level, and [levels.svg](levels.svg) the figure for slides.
"""
