"""What a sweep found, as CSV files, figures and an index."""

import csv
import html
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import quote

from matplotlib.figure import Figure

from basestock import plots
from basestock.paper.figures import levels_of_sweep
from basestock.tables import Table, amount


@dataclass
class Run:
    stem: str
    parameters: dict[str, Any]
    found: dict[str, Any] = field(default_factory=dict)  # by collect.py

    @property
    def label(self) -> str:
        return " ".join(f"{name}={value}" for name, value in self.parameters.items())

    def values_of(self, names: list[str]) -> str:
        return ", ".join(str(self.parameters[name]) for name in names)


def write_results(folder: Path, title: str, runs: list[Run]) -> str:
    """Write the numbers and their figures, and return the Markdown of the index."""
    given = list(runs[0].parameters)
    swept = [name for name in given if len({run.parameters[name] for run in runs}) > 1] or given
    shown = [dict(run.found["values"]) for run in runs]  # in the table
    sections = []
    if runs[0].found["values"]:
        _write_csv(folder / "values.csv", [run.parameters | run.found["values"] for run in runs])
        sections.append(_section(folder / "values", _figure_of_values(runs, swept)))
    if all("levels" in run.found for run in runs):
        _write_csv(folder / "levels.csv", [row for run in runs for row in _rows_of_levels(run)])
        levels = {run.values_of(swept): run.found["levels"] for run in runs}
        figure = levels_of_sweep(levels, legend_title=", ".join(swept), title=title)
        sections.append(_section(folder / "levels", figure))
        sections.append("Level 1 is for the last period, and the limit for a far horizon.")
        for run, row in zip(runs, shown, strict=True):
            row.update({"level 1": run.found["levels"][0], "the limit": run.found["limit"]})
    rows = []
    for n, (run, row) in enumerate(zip(runs, shown, strict=True), 1):
        link = f"[Run {n}]({quote(run.stem)}.html)"
        numbers = [amount(number, 6).replace("never", "-inf") for number in row.values()]
        rows.append([link, *map(_as_text, run.parameters.values()), *numbers])
    table = Table(["page", *map(_as_text, [*given, *shown[0]])], rows).markdown()
    about = "Each row is one combination of values. The other parameters keep their defaults."
    return "\n\n".join([f"# {title}", about, table, *sections])


def _rows_of_levels(run: Run) -> list[dict[str, Any]]:
    if taken := {"periods_left", "level", "limit"} & set(run.parameters):
        raise ValueError(f"levels.csv has its own column {taken.pop()!r}; rename that parameter")
    return [
        run.parameters | {"periods_left": n, "level": level, "limit": run.found["limit"]}
        for n, level in enumerate(run.found["levels"], 1)
    ]


def _write_csv(file: Path, rows: list[dict[str, Any]]) -> None:
    with file.open("w", encoding="utf-8", newline="") as opened:
        writer = csv.DictWriter(opened, list(rows[0]))
        writer.writeheader()
        writer.writerows({key: _no_formula(cell) for key, cell in row.items()} for row in rows)


def _no_formula(cell: object) -> object:
    """An apostrophe keeps a spreadsheet from taking a text for a formula."""
    is_formula = isinstance(cell, str) and cell.startswith(("=", "+", "-", "@", "\t", "\r"))
    return f"'{cell}" if is_formula else cell


def _as_text(value: object) -> str:
    """Without the marks that Markdown would act on, and that `Table` does not escape."""
    return re.sub(r"[\[\]`~&\\]|\b_|_\b", lambda mark: f"&#{ord(mark[0])};", str(value))


@plots.styled()
def _figure_of_values(runs: list[Run], swept: list[str]) -> Figure:
    """Each value against the first swept parameter, with a line for each setting of the others."""
    first, *others = swept
    is_number = not isinstance(runs[0].parameters[first], str | bool)
    lines: dict[str, list[Run]] = {}
    for run in sorted(runs, key=lambda run: run.parameters[first]) if is_number else runs:
        lines.setdefault(run.values_of(others), []).append(run)
    names = list(runs[0].found["values"])
    figure = Figure(figsize=(6.4, 1 + 2.2 * len(names) + 0.1 * len(lines)))
    for axes, name in zip(figure.subplots(len(names), squeeze=False).flat, names, strict=True):
        for line, look in zip(lines.values(), plots.line_styles(), strict=False):
            x = [run.parameters[first] if is_number else run.values_of([first]) for run in line]
            axes.plot(x, [run.found["values"][name] for run in line], **look)
        axes.set(xlabel=first, ylabel=name)
    if others:
        title = ", ".join(others)
        figure.legend(axes.lines, lines, loc="outside lower center", ncols=3, title=title)
    return figure


def _section(path: Path, figure: Figure) -> str:
    """Save a figure, and return the Markdown that shows it and links to its numbers."""
    for suffix in (".png", ".svg"):
        plots.save(figure, path.with_suffix(suffix))
    name = path.name
    picture = f'<img src="{name}.png" alt="{html.escape(plots.alt_text(figure))}">'
    files = f"[{name}.csv]({name}.csv) has the numbers, and [{name}.svg]({name}.svg) the figure."
    return f"## The {name}\n\n{picture}\n\n{files}"
