"""Whether a column that was not named by --column holds units, or rather money or identifiers."""

import re

import numpy as np

from basestock.tables import amount

from ...flags import flag
from ...questions import Question
from ..options import ReadingOptions
from ..shape.columns import COUNTING
from ..shape.grid import Grid
from ..spelling.cells import tidy
from ..spelling.headings import Role, suggests, words
from .used import UsedRows

_STOCK = re.compile(r"\b(?:stock|on hand|inventory|balance|bestand)\b")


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
    has_cents = np.array_equal(values, values.round(2)) and (values != values.round(1)).any()
    is_counted = suggests(heading, Role.POSSIBLE_QUANTITY)
    is_money = suggests(heading, Role.MONEY) or (
        has_cents and suggests(heading, Role.POSSIBLE_MONEY)
    )
    is_a_code = suggests(heading, Role.IDENTIFIER, Role.POSSIBLE_IDENTIFIER) and not is_counted
    if is_money or is_a_code or _STOCK.search(words(heading)) or (is_log and not is_counted):
        examples = " / ".join(amount(value) for value in values[:3])
        text = (
            f"does {heading!r} ({examples}) count units sold, and not money, stock or codes? If it "
            f"does, give {flag('column', heading)}; {COUNTING}"
        )
        grid.questions.append(Question(text))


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
