"""Each row's quantities."""

from dataclasses import dataclass

import numpy as np

from ....checks import Array
from ...flags import Fault
from ..files.text import SAMPLE_ROWS
from ..options import ReadingOptions
from ..shape.grid import Grid
from ..spelling.cells import has_value
from ..spelling.values import DecimalClues, read_numbers
from .in_stock import sold_out_rows
from .signs import doubts_about_signs


@dataclass(frozen=True)
class QuantityValues:
    """The numbers in the grid's columns of quantities, with NaN where a cell has none."""

    values: Array
    faults: dict[int, str]  # by position in the flattened values
    sold_out: Array  # by row
    warnings: list[str]
    about_negatives: Fault | None  # the remedy for a product that has a negative row


def read_quantities(
    grid: Grid, matters: Array, group: Array, options: ReadingOptions
) -> QuantityValues:
    """Read the numbers. Only a cell that `matters` can stop the run. `group` is each row's."""
    matters = np.broadcast_to(matters, (len(grid.cells), max(len(grid.quantities.all), 1)))
    if options.count:
        values = np.ones((len(grid.cells), 1))
        faults: dict[int, str] = {}
    else:
        values, faults = _numbers(grid, matters, options)
        _read_dashes(grid, values, faults, options)
    if options.negative_sales:
        values = 0 - values  # unlike −values, this leaves no negative zero
    chosen = slice(len(grid.quantities.chosen))
    warnings, about_negatives = doubts_about_signs(
        grid, values[:, chosen], matters[:, chosen], group, options
    )
    sold_out, about_shelves = sold_out_rows(grid, matters[:, 0])
    return QuantityValues(values, faults, sold_out, warnings + about_shelves, about_negatives)


def _numbers(grid: Grid, matters: Array, options: ReadingOptions) -> tuple[Array, dict[int, str]]:
    cells = grid.cells
    columns = grid.quantities.all
    sample = cells.iloc[:SAMPLE_ROWS, grid.layout.numeric].to_numpy().ravel()
    clues = DecimalClues(options.decimal, sample, grid.source.delimiter == ",")
    rows = cells.index.to_numpy()
    if grid.across:  # one decimal mark for all periods
        flat, faults = read_numbers(
            cells[columns].to_numpy().ravel(), rows.repeat(len(columns)), clues, matters.ravel()
        )
        return flat.reshape(len(cells), -1), faults
    values = np.full((len(cells), len(columns)), np.nan)
    faults = {}
    for n, i in enumerate(columns):
        try:
            values[:, n], found = read_numbers(cells[i].to_numpy(), rows, clues, matters[:, n])
        except ValueError:
            if n < len(grid.quantities.chosen):
                raise
            continue  # a column that was not asked for must not stop the run
        faults |= {row * len(columns) + n: fault for row, fault in found.items()}
    return values, faults


def _read_dashes(
    grid: Grid, values: Array, faults: dict[int, str], options: ReadingOptions
) -> None:
    """Take a dash as 0 under --missing-days-closed, or else suggest that. Changes its arguments."""
    if not faults:
        return
    cells = grid.cells[grid.quantities.all].to_numpy()
    remedy = "if a dash means that nothing was sold, give --missing-days-closed"
    for n in [n for n in faults if not has_value(cells.flat[n])]:
        if options.missing_days_closed:
            values.flat[n] = 0
            del faults[n]
        else:
            faults[n] = Fault(f"{faults[n]}; {remedy}", remedy, missing_days_closed=True)
