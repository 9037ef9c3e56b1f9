"""Each row's quantities."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from basestock.checks import Array

from ...questions import Question
from ..files.text import SAMPLE_ROWS
from ..options import ReadingOptions
from ..shape.grid import Grid
from ..spelling.cells import RECALCULATE, FormulaResult, has_value
from ..spelling.values import DecimalClues, read_numbers
from .in_stock import sold_out_rows

_ONLY_ZEROS = (
    f"every formula among the quantities holds 0, as if it was never calculated; {RECALCULATE}; "
    "if nothing was sold there, give --trust-formulas"
)


@dataclass(frozen=True)
class QuantityValues:
    """The numbers in the grid's columns of quantities, with NaN where a cell has none."""

    values: Array
    bad_cells: dict[int, str]  # what is wrong with each, by position in the flattened values
    dashes: set[int]  # the positions of those that hold just a dash
    sold_out: Array  # by row

    def error_at(self, position: int) -> Question:
        """The question about one of the `bad_cells`."""
        text = self.bad_cells[position]
        if text.endswith(_ONLY_ZEROS):
            return Question(text, {"trust_formulas": True}, summary=_ONLY_ZEROS)
        if position not in self.dashes:
            return Question(text)
        remedy = "if a dash means that nothing was sold, give --missing-days-closed"
        return Question(f"{text}; {remedy}", {"missing_days_closed": True}, summary=remedy)


def read_quantities(grid: Grid, matters: Array, options: ReadingOptions) -> QuantityValues:
    """Read the numbers. Only a cell that `matters` can stop the run."""
    matters = np.broadcast_to(matters, (len(grid.cells), max(len(grid.quantities.all), 1)))
    if options.count:
        values = np.ones((len(grid.cells), 1))
        bad_cells: dict[int, str] = {}
    else:
        values, bad_cells = _numbers(grid, grid.quantities.all, matters, options)
    dashes = _dashes_among(bad_cells, grid)
    if options.missing_days_closed:
        values.flat[list(dashes)] = 0
        bad_cells = {
            position: text for position, text in bad_cells.items() if position not in dashes
        }
    if not options.trust_formulas:
        bad_cells |= _formulas_of_zero(grid)
    if options.negative_sales:
        values = 0 - values  # unlike −values, this leaves no negative zero
    if grid.returns is not None:
        bad_cells |= _subtract_returns(values, grid, grid.returns, matters, options)
    return QuantityValues(values, bad_cells, dashes, sold_out_rows(grid, matters[:, 0], options))


def _subtract_returns(
    values: Array, grid: Grid, column: int, matters: Array, options: ReadingOptions
) -> dict[int, str]:
    """Take --returns-column off the one column of `values`, and return its bad cells."""
    returned, bad_cells = _numbers(grid, [column], matters, options)
    has_returns = (abs(returned) > 0) & ~(values < 0)  # a negative row has them taken off already
    values[has_returns] = np.nan_to_num(values[has_returns]) - abs(returned[has_returns])
    return {n: text for n, text in bad_cells.items() if has_value(grid.cells[column].iloc[n])}


def _formulas_of_zero(grid: Grid) -> dict[int, str]:
    """Find the formulas, if all of them hold 0. A zero among other results is real."""
    if grid.source.delimiter is not None or grid.source.table is not None:  # only workbooks
        return {}
    cells = grid.cells[grid.quantities.all].to_numpy()
    chosen = len(grid.quantities.chosen)
    is_formula = np.array([isinstance(cell, FormulaResult) for cell in cells.flat], bool)
    is_formula = is_formula.reshape(cells.shape)
    is_formula[:, chosen:] = False
    if any(cells[is_formula]):
        return {}
    rows = grid.cells.index.to_numpy().repeat(cells.shape[1])
    return {n: f"row {rows[n]}: {_ONLY_ZEROS}" for n in np.flatnonzero(is_formula).tolist()}


def _numbers(
    grid: Grid, columns: list[int], matters: Array, options: ReadingOptions
) -> tuple[Array, dict[int, str]]:
    cells = grid.cells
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
            if n < max(len(grid.quantities.chosen), 1):
                raise
            continue  # a column that was not asked for must not stop the run
        bad_cells |= {row * len(columns) + n: text for row, text in found.items()}
    return values, bad_cells


def _dashes_among(positions: Collection[int], grid: Grid) -> set[int]:
    if not positions:
        return set()
    cells = grid.cells[grid.quantities.all].to_numpy()
    return {position for position in positions if not has_value(cells.flat[position])}
