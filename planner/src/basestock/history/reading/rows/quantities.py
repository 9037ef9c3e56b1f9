"""Each row's quantities."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from basestock.checks import Array
from basestock.tables import counted

from ...questions import Question
from ..files.text import SAMPLE_ROWS
from ..options import ReadingOptions
from ..shape.grid import Grid
from ..spelling.cells import RECALCULATE, FormulaResult, has_value
from ..spelling.values import DecimalClues, read_numbers
from .in_stock import sold_out_rows
from .signs import Remedy, warnings_about_signs


@dataclass(frozen=True)
class QuantityValues:
    """The numbers in the grid's columns of quantities, with NaN where a cell has none."""

    values: Array
    bad_cells: dict[int, str]  # what is wrong with each, by position in the flattened values
    dashes: set[int]  # the positions of those that hold just a dash
    sold_out: Array  # by row
    warnings: list[str]
    about_negatives: Remedy | None  # for a product that has a negative row

    def error_at(self, position: int) -> Question:
        """The error for one of the `bad_cells`."""
        if position not in self.dashes:
            return Question(self.bad_cells[position])
        remedy = "if a dash means that nothing was sold, give --missing-days-closed"
        return Question(
            f"{self.bad_cells[position]}; {remedy}", {"missing_days_closed": True}, summary=remedy
        )


def read_quantities(
    grid: Grid, matters: Array, group: Array, options: ReadingOptions
) -> QuantityValues:
    """Read the numbers. Only a cell that `matters` can stop the run. `group` is each row's."""
    matters = np.broadcast_to(matters, (len(grid.cells), max(len(grid.quantities.all), 1)))
    if options.count:
        values = np.ones((len(grid.cells), 1))
        bad_cells: dict[int, str] = {}
    else:
        values, bad_cells = _numbers(grid, matters, options)
    dashes = _dashes_among(bad_cells, grid)
    if options.missing_days_closed:
        values.flat[list(dashes)] = 0
        bad_cells = {
            position: text for position, text in bad_cells.items() if position not in dashes
        }
    if options.negative_sales:
        values = 0 - values  # unlike −values, this leaves no negative zero
    chosen = slice(len(grid.quantities.chosen))
    warnings, about_negatives = warnings_about_signs(
        grid, values[:, chosen], matters[:, chosen], group, options
    )
    sold_out, about_stockouts = sold_out_rows(grid, matters[:, 0])
    warnings += about_stockouts + _warnings_about_formulas(grid, matters[:, chosen])
    return QuantityValues(values, bad_cells, dashes, sold_out, warnings, about_negatives)


def _warnings_about_formulas(grid: Grid, matters: Array) -> list[str]:
    """Warn if every formula among the quantities holds 0. A zero among other results is real."""
    if grid.source.delimiter is not None or grid.source.table is not None:  # only workbooks
        return []
    cells = grid.cells[grid.quantities.chosen].to_numpy()
    is_formula = np.array([isinstance(cell, FormulaResult) for cell in cells.flat], bool)
    is_formula = is_formula.reshape(cells.shape)
    rows = grid.cells.index[(is_formula & matters).any(axis=1)]
    if not len(rows) or any(cells[is_formula]):
        return []
    return [
        f"every formula among the quantities holds 0, in {counted(len(rows), 'row')} from row "
        f"{rows[0]}, as it would if it was never calculated; unless nothing was sold there, "
        f"{RECALCULATE}"
    ]


def _numbers(grid: Grid, matters: Array, options: ReadingOptions) -> tuple[Array, dict[int, str]]:
    cells = grid.cells
    columns = grid.quantities.all
    sample = cells.iloc[:SAMPLE_ROWS, grid.layout.numeric].to_numpy().ravel()
    clues = DecimalClues(options.decimal, sample, grid.source.delimiter == ",")
    rows = cells.index.to_numpy()
    if grid.wide:  # one decimal mark for all periods
        flat, bad_cells = read_numbers(
            cells[columns].to_numpy().ravel(), rows.repeat(len(columns)), clues, matters.ravel()
        )
        return flat.reshape(len(cells), -1), bad_cells
    values = np.full((len(cells), len(columns)), np.nan)
    bad_cells = {}
    for n, i in enumerate(columns):
        try:
            values[:, n], found = read_numbers(cells[i].to_numpy(), rows, clues, matters[:, n])
        except ValueError:
            if n < len(grid.quantities.chosen):
                raise
            continue  # a column that was not asked for must not stop the run
        bad_cells |= {row * len(columns) + n: text for row, text in found.items()}
    return values, bad_cells


def _dashes_among(positions: Collection[int], grid: Grid) -> set[int]:
    if not positions:
        return set()
    cells = grid.cells[grid.quantities.all].to_numpy()
    return {position for position in positions if not has_value(cells.flat[position])}
