"""Negative rows, which are either returns or the sales of a stock ledger."""

import numpy as np

from basestock.tables import amount

from ...flags import Flags
from ...questions import Question
from ..options import ReadingOptions
from ..shape.grid import Grid
from .used import UsedRows

_MANY = 0.2  # of the quantities; few shops have so many returns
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
    if not is_against.any() or (options.returns and options.all_rows and is_sale.any()):
        return
    against = -values[is_against].sum()
    sold = values[is_sale].sum()
    are_receipts = options.negative_sales and options.returns == "ignore"
    are_large = against > sold / 2 and not are_receipts
    # A product that is only ever negative, such as deposits paid back, is no sign of a ledger.
    count = np.isin(products[is_against], products[is_sale]).sum()
    most = is_sale.sum() if options.returns else _MANY * (is_sale.sum() + count)
    if not (are_large or count > most or not is_sale.any()):
        return
    signs = ("negative", "positive") if options.negative_sales else ("positive", "negative")
    found = (
        f"Which rows are sales: the {signs[0]} ones ({is_sale.sum():,}, with {amount(sold)} units) "
        f"or the {signs[1]} ones ({is_against.sum():,}, with {amount(against)})?"
    )
    if options.negative_sales:
        answers = (
            "If the positive ones, leave out --negative-sales. If the negative ones, leave the "
            f"others out with --where, or {_AS_RECEIPTS}, and --all-rows."
        )
    else:
        answers = (
            "If the negative ones, as in a stock ledger, give --negative-sales, with --returns "
            f"ignore for the goods received. If the positive ones, {_AS_RETURNS}, and --all-rows."
        )
    flags: Flags = {} if options.returns else {"returns": "ignore"}
    grid.questions.append(Question(f"{found}\n{answers}", flags))
