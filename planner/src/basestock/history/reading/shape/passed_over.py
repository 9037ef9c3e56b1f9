"""The columns of numbers that are not read."""

import re

import numpy as np

from basestock.checks import Array
from basestock.tables import brief

from ..files.text import SAMPLE_ROWS
from ..options import ReadingOptions
from ..spelling.cells import has_value, may_be_a_number, read_number, tidy
from ..spelling.headings import Role, suggests
from ..spelling.total_words import is_total_word
from ..spelling.values import map_cells
from .grid import Grid

_NO_PERIOD = (Role.MONEY, Role.POSSIBLE_MONEY, Role.IDENTIFIER, Role.POSSIBLE_IDENTIFIER)


def passed_over(grid: Grid, values: Array, options: ReadingOptions) -> tuple[list[str], list[str]]:
    """Their headings, and a warning about any that may be sales. `values` are those read."""
    names = grid.layout.names
    columns = [i for i in sorted([*grid.spare, *grid.quantities.others]) if _has_numbers(grid, i)]
    columns = [
        i for i in columns if i not in dict(grid.where) and not suggests(names[i], Role.ANY_YEAR)
    ]
    headings = [names[i] for i in columns]
    if not grid.wide and options.column != ("all",):  # then the quantities are not in doubt
        return headings, []
    sums = np.nansum(values[:, : len(grid.quantities.chosen)], axis=1)
    doubtful = [names[i] for i in columns if not _is_their_total(grid, i, sums)]
    remedy = "if one is a product, list it with the others in --column"
    if grid.wide:
        doubtful = [name for name in doubtful if not _is_no_period(name)]
        remedy = "if one is a period, write its heading as the others are"
    warning = f"passed over the numbers under {brief(map(repr, doubtful))}; {remedy}"
    return headings, [warning] if doubtful else []


def _is_no_period(heading: str) -> bool:
    return suggests(heading, *_NO_PERIOD) or is_total_word(heading)


def _has_numbers(grid: Grid, column: int) -> bool:
    cells = grid.cells[column].to_numpy()
    cells = cells[cells != ""][:SAMPLE_ROWS]
    return bool(
        2 * map_cells(cells, _is_an_amount, bool).sum() > map_cells(cells, has_value, bool).sum()
    )


def _is_an_amount(cell: object) -> bool:
    """Whether a cell is a number, perhaps with a unit, as in '12 kg'."""
    return may_be_a_number(cell) or bool(re.fullmatch(r"\d[\d.,]* [^\W\d]{1,6}", tidy(cell)))


def _is_their_total(grid: Grid, column: int, sums: Array) -> bool:
    if not is_total_word(grid.layout.names[column]):
        return False
    numbers = np.nan_to_num(map_cells(grid.cells[column], read_number))
    return any(np.allclose(by_mark, sums) for by_mark in numbers.T)
