"""The columns of numbers that are not read, when the quantities come from several columns."""

import re

import numpy as np

from ....checks import Array
from ....tables import brief
from ..options import ReadingOptions
from ..spelling.cells import has_value, is_number, read_number, tidy
from ..spelling.headings import says
from ..spelling.values import each
from .grid import Grid

_NO_PERIOD = ("money", "maybe money", "identifier", "maybe identifier", "total")


def passed_over(grid: Grid, values: Array, options: ReadingOptions) -> tuple[list[str], list[str]]:
    """Their headings, and a warning about any that may be sales. `values` are those read."""
    if not (grid.across or grid.quantities.each_is_a_product):
        return [], []
    names = grid.layout.names
    columns = [i for i in sorted([*grid.spare, *grid.quantities.others]) if _has_numbers(grid, i)]
    columns = [i for i in columns if i not in dict(grid.where) and not says(names[i], "of years")]
    sums = np.nansum(values[:, : len(grid.quantities.chosen)], axis=1)
    doubtful = [names[i] for i in columns if not _is_their_total(grid, i, sums)]
    remedy = "if one is a product, list it with the others in --column"
    if grid.across:
        doubtful = [name for name in doubtful if not says(name, *_NO_PERIOD)]
        remedy = "if one is a period, write its heading as the others are"
    elif options.column != ("all",):  # then the user chose
        doubtful = []
    warning = f"passed over the numbers under {brief(map(repr, doubtful))}; {remedy}"
    return [names[i] for i in columns], [warning] if doubtful else []


def _has_numbers(grid: Grid, column: int) -> bool:
    cells = grid.cells[column]
    return bool(2 * each(cells, _is_an_amount, bool).sum() > each(cells, has_value, bool).sum())


def _is_an_amount(cell: object) -> bool:
    """Whether a cell is a number, perhaps with a unit, as in '12 kg'."""
    return is_number(cell) or bool(re.fullmatch(r"\d[\d.,]* [^\W\d]{1,6}", tidy(cell)))


def _is_their_total(grid: Grid, column: int, sums: Array) -> bool:
    if not says(grid.layout.names[column], "total"):
        return False
    numbers = np.nan_to_num(each(grid.cells[column], read_number))
    return any(np.allclose(by_mark, sums) for by_mark in numbers.T)
