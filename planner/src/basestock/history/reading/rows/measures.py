"""Whether a column that was not named by --column holds units, or rather money or identifiers."""

import re

import numpy as np

from basestock.checks import Array
from basestock.tables import amount

from ...flags import flag
from ...questions import Question
from ..options import ReadingOptions
from ..shape.columns import COUNTING
from ..shape.grid import Grid
from ..spelling.cells import tidy
from ..spelling.headings import Role, suggests, words
from .used import UsedRows

_FEWEST_VALUES = 5  # for a common divisor to be no chance
_STOCK_OR_RUNNING_TOTAL = re.compile(
    r"\b(?:stock|on hand|inventory|balance|bestand|to date|ytd|cumulative|running)\b"
)


def ask_about_measures(grid: Grid, rows: UsedRows, options: ReadingOptions) -> None:
    """Ask unless the quantities are plainly units.

    In a log, only a heading like 'Qty' makes that plain. In a single series, the heading may be
    the product's name, so only one that is known to mean something else is asked about.
    """
    if grid.wide or options.column or grid.source.is_series:
        return
    if options.count:
        _ask_about_counting(grid, rows, options)
        return
    heading = grid.layout.names[grid.quantities.chosen[0]]
    values = rows.quantities[~np.isnan(rows.quantities)]
    is_log = not rows.are_periods and (bool(grid.naming) or rows.share_days)
    is_counted = suggests(heading, Role.POSSIBLE_QUANTITY)
    is_money = suggests(heading, Role.MONEY) or _may_be_money(heading, values, rows, is_log)
    is_a_level = _STOCK_OR_RUNNING_TOTAL.search(words(heading))
    is_a_code = suggests(heading, Role.IDENTIFIER, Role.POSSIBLE_IDENTIFIER) and not is_counted
    if is_money or is_a_code or is_a_level or (is_log and not is_counted):
        examples = " / ".join(amount(value) for value in values[:3])
        text = (
            f"does {heading!r} ({examples}) count units sold, and not money, stock, a running "
            f"total or codes? If it does, give {flag('column', heading)}; {COUNTING}"
        )
        grid.questions.append(Question(text))


def _may_be_money(heading: str, values: Array, rows: UsedRows, is_log: bool) -> bool:
    """Whether a heading like 'Sales' stands over cents, or over multiples of a price."""
    if not suggests(heading, Role.POSSIBLE_MONEY):
        return False
    if np.array_equal(values, values.round(2)) and (values != values.round(1)).any():
        return True
    if suggests(heading, Role.ANY_QUANTITY):
        return False
    if re.search(r"\b(?:net|gross)\b", words(heading)):
        return True
    is_varied = rows.share_days or len(np.unique(values)) >= _FEWEST_VALUES
    if (values % 1).any() or not (is_log and is_varied):
        return False
    divisors = np.zeros(rows.products.max(initial=0) + 1, np.int64)
    np.gcd.at(divisors, rows.products, rows.units.astype(np.int64))
    return bool(2 * np.sum(divisors[rows.products] > 1) > len(rows.products))


def _ask_about_counting(grid: Grid, rows: UsedRows, options: ReadingOptions) -> None:
    for i in grid.spare if not options.all_rows else ():
        heading = grid.layout.names[i]
        if i in grid.layout.numeric and suggests(heading, Role.QUANTITY):
            values = {tidy(cell) for cell in grid.cells[i][rows.numbers].unique()} - {
                "",
                "1",
                "1.0",
            }
            if values:
                text = (
                    f"--count takes each row as one unit, but {heading!r} has {min(values)}; to "
                    "add that column up, leave out --count; if each row is one sale, give "
                    "--all-rows"
                )
                grid.questions.append(Question(text))
