"""Negative rows, which are either returns or the sales of a stock ledger."""

import numpy as np

from basestock.tables import amount

from ...questions import Question
from ..options import ReadingOptions
from ..shape.grid import Grid
from .used import UsedRows

_MOST_RETURNS = 0.25  # for each sale; few shops have more
_MOST_DECLARED = 0.5  # under --returns, in rows or in units; a ledger has about one for one
_AS_RETURNS = "give --returns net to subtract returns from their period, or --returns ignore"
_AS_RECEIPTS = "give --returns ignore for goods received, or --returns net for returns"


def remedy_for_signs(options: ReadingOptions) -> str:
    """What to tell a product that has a row of the other sign than its sales."""
    if options.negative_sales:
        return _AS_RECEIPTS
    return f"{_AS_RETURNS}; if sales are the negative rows of a stock ledger, give --negative-sales"


def ask_about_signs(grid: Grid, rows: UsedRows, options: ReadingOptions) -> None:
    """Ask if the rows of the other sign are too many to be returns.

    Otherwise, and without --returns, only the products that have such rows are skipped.
    """
    values = rows.quantities
    columns = np.arange(values.shape[1]) * grid.quantities.each_is_a_product
    products = rows.products[:, None] * values.shape[1] + columns
    is_against = values < 0
    is_sale = values > 0
    is_a_ledger = options.negative_sales and options.returns == "ignore"
    is_answered = is_a_ledger or (options.returns and options.all_rows)
    if not is_against.any() or (is_answered and is_sale.any()):
        return
    against = -values[is_against].sum()
    sold = values[is_sale].sum()
    # A product that is only ever negative, such as deposits paid back, is no sign of a ledger.
    count = np.isin(products[is_against], products[is_sale]).sum()
    most = _MOST_DECLARED if options.returns else _MOST_RETURNS
    if against <= _MOST_DECLARED * sold and count <= most * is_sale.sum():
        return
    signs = ("negative", "positive") if options.negative_sales else ("positive", "negative")
    found = (
        f"Which rows are sales: the {signs[0]} ones ({is_sale.sum():,}, with {amount(sold)} units) "
        f"or the {signs[1]} ones ({is_against.sum():,}, with {amount(against)})?"
    )
    if options.negative_sales:
        answers = (
            "If the positive ones, leave out --negative-sales. If the negative ones, leave the "
            f"others out with --where, or {_AS_RECEIPTS} with --all-rows."
        )
    else:
        answers = (
            "If the negative ones, as in a stock ledger, give --negative-sales, with --returns "
            f"ignore for the goods received. If the positive ones, {_AS_RETURNS}, "
            "and also --all-rows."
        )
    grid.questions.append(Question(f"{found}\n{answers}", {"returns": options.returns or "ignore"}))
