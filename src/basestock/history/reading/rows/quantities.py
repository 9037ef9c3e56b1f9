"""Each row's quantities, and whether the product was in stock."""

from dataclasses import dataclass

import numpy as np

from ....checks import Array
from ....tables import amount, counted
from ...flags import Fault, refusal
from ..files.text import SAMPLE_ROWS
from ..options import ReadingOptions
from ..shape.grid import Grid, is_blank
from ..spelling.cells import has_value, key, tidy
from ..spelling.values import DecimalClues, each, read_numbers

_YES = {"yes", "y", "1", "1.0", "true", "t", "ja", "wahr", "oui", "vrai", "sí", "si", "in stock"}
_NO = {"no", "n", "0", "0.0", "false", "f", "nein", "falsch", "non", "faux", "out of stock"}


@dataclass(frozen=True)
class QuantityValues:
    """The numbers in the grid's columns of quantities, with NaN where a cell has none."""

    values: Array
    faults: dict[int, str]  # by position in the flattened values
    sold_out: Array  # by row
    warnings: list[str]


def read_quantities(grid: Grid, matters: Array, options: ReadingOptions) -> QuantityValues:
    """Read the numbers. Only a cell that `matters` can stop the run."""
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
    warnings = _doubts_about_signs(values[:, chosen], matters[:, chosen], options)
    if grid.in_stock is None:
        return QuantityValues(values, faults, np.zeros(len(values), bool), warnings)
    column = grid.cells[grid.in_stock]
    heading = grid.layout.names[grid.in_stock]
    blank = is_blank(column)
    unclear = ~blank & ~each(column, lambda cell: key(cell) in _YES or key(cell) in _NO, bool)
    unclear &= matters[:, 0]
    blank &= matters[:, 0]
    if unclear.any():
        n = unclear.argmax()
        raise ValueError(
            f"row {column.index[n]}: --in-stock {heading!r} must be yes or no, 1 or 0, or true "
            f"or false, not {tidy(column.iloc[n])[:40]!r}"
        )
    if blank.any():
        rows = counted(int(blank.sum()), "row")
        warnings.append(f"{heading!r} is empty in {rows}, which is taken as in stock")
    return QuantityValues(values, faults, each(column, says_no, bool), warnings)


def says_no(cell: object) -> bool:
    return key(cell) in _NO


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
            if i in grid.quantities.chosen:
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


def _doubts_about_signs(values: Array, matters: Array, options: ReadingOptions) -> list[str]:
    """Raise if most quantities are negative, and warn if returns are over half of sales."""
    sales = values[matters & (values > 0)]
    returns = values[matters & (values < 0)]
    sign = "positive" if options.negative_sales else "negative"
    remedy = "if sales are the negative rows, as in a stock ledger, give --negative-sales"
    if options.negative_sales:
        remedy = "if sales are the positive rows, leave out --negative-sales"
    # One product that was picked may well have more returns than sales.
    is_just_returns = options.returns and len(sales) and np.sum(values < 0) <= np.sum(values > 0)
    if len(returns) > len(sales) and not is_just_returns:
        text = f"{len(returns):,} of {len(sales) + len(returns):,} quantities are {sign}; {remedy}"
        raise ValueError(text) if options.negative_sales else refusal(text, negative_sales=True)
    if not options.returns or -returns.sum() <= sales.sum() / 2:
        return []
    if options.negative_sales and options.returns == "ignore":
        return []
    if options.negative_sales:
        remedy = "if they are goods received, give --returns ignore"
    size = f"{amount(-returns.sum())} units, against sales of {amount(sales.sum())}"
    return [f"the {sign} rows come to {size}; {remedy}"]
