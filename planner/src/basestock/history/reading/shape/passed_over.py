"""The columns of numbers that are not read, and whether one of them may hold sales."""

import re
from itertools import islice

import numpy as np

from basestock.checks import Array
from basestock.tables import brief

from ...questions import Question
from ..files.text import SAMPLE_ROWS
from ..options import ReadingOptions
from ..spelling.cells import has_value, is_number, may_be_a_number, read_number, tidy
from ..spelling.harmless import is_harmless
from ..spelling.headings import OF_TIME, Role, is_money, suggests, words
from ..spelling.total_words import is_average, is_never_a_name, is_total_word
from ..spelling.values import map_cells
from .grid import Grid

_BESIDE_PERIODS = re.compile(r"\b(?:min|max|avg|stock|on hand|pack|lead|ytd)\b")
UNREAD_PRODUCT = "it may be money, a code, a total or text; if it is a product, add --column NAME"


def passed_over(grid: Grid) -> list[int]:
    """The columns of numbers that play no part."""
    columns = sorted({*grid.spare, *grid.quantities.others} - dict(grid.where).keys())
    columns = [i for i in columns if not suggests(grid.layout.names[i], Role.ANY_YEAR)]
    return [i for i in columns if _has_numbers(grid, i)]


def unread_products(grid: Grid, columns: list[int], values: Array) -> list[str]:
    """Which of the `columns` that --column all passed over may be products, like 'Phone'."""
    names = grid.layout.names
    headings = {words(name) for name in names}
    sums = np.nansum(values, axis=1)

    def is_no_product(i: int) -> bool:
        name = names[i]
        if is_never_a_name(name) or is_average(name) or suggests(name, *OF_TIME):
            return True
        if is_total_word(name):
            numbers = np.nan_to_num(map_cells(grid.cells[i], read_number))
            return any(np.allclose(by_mark, sums) for by_mark in numbers.T)
        is_a_code = " " in words(name) and is_harmless(name, has_digits=True)
        return is_a_code or is_money(name, headings, _has_cents(grid, i))

    return [names[i] for i in columns if not is_no_product(i)]


def ask_about_periods(grid: Grid, columns: list[int], options: ReadingOptions) -> None:
    """Ask about numbers among or next to a table's periods, whose heading may be a mistyped one."""
    periods = grid.quantities.chosen
    doubtful = [
        name
        for i in columns
        if min(periods) - 1 <= i <= max(periods) + 1
        and not _is_no_period(name := grid.layout.names[i])
    ]
    if doubtful and not options.all_rows:
        text = (
            f"are the numbers under {brief(map(repr, doubtful))} a period's sales? If so, write "
            "that heading as the others are; if not, give --all-rows"
        )
        grid.questions.append(Question(text))


def _is_no_period(heading: str) -> bool:
    roles = Role.MONEY, Role.POSSIBLE_MONEY, Role.IDENTIFIER, Role.POSSIBLE_IDENTIFIER
    is_known = suggests(heading, *roles) or is_total_word(heading)
    return is_known or bool(_BESIDE_PERIODS.search(words(heading)))


def _first_cells(grid: Grid, column: int) -> Array:
    cells = grid.cells[column].to_numpy()
    filled = (cell for cell in cells if cell != "")
    return np.fromiter(islice(filled, SAMPLE_ROWS), object)


def _has_numbers(grid: Grid, column: int) -> bool:
    cells = _first_cells(grid, column)
    return bool(
        2 * map_cells(cells, _is_an_amount, bool).sum() > map_cells(cells, has_value, bool).sum()
    )


def _has_cents(grid: Grid, column: int) -> bool:
    numbers = [read_number(cell) for cell in set(_first_cells(grid, column)) if is_number(cell)]
    return any(np.nanmin(readings) % 1 for readings in numbers)


def _is_an_amount(cell: object) -> bool:
    """Whether a cell is a number, perhaps with a unit, as in '12 kg'."""
    return may_be_a_number(cell) or bool(re.fullmatch(r"\d[\d.,]* [^\W\d]{1,6}", tidy(cell)))
