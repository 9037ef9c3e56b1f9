"""Negative rows, which are either returns or the sales of a stock ledger.

A file may be a ledger if a fifth of its quantities are negative, which stops the run, or if a
column's values separate the signs. These are no sign of one:

- negative rows that a column calls returns or refunds;
- a product that is only ever negative, such as deposits paid back, though it draws a warning if
  the negative units are over half of the sales;
- many negative rows in products that have at most half of the file's rows.

If most rows have the wrong sign, the run always stops, and --negative-sales is offered first.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from basestock.checks import Array
from basestock.tables import amount

from ...flags import Flags, as_words
from ...questions import Question
from ..options import ReadingOptions
from ..shape.grid import Grid
from ..spelling.cancel_words import says_cancelled
from .categories import categorical_columns

_MANY = 0.2  # of the quantities; few shops have so many returns
_NEARLY_ALL = 0.9
_AS_RETURNS = "give --returns net to subtract returns from their period, or --returns ignore"


class Remedy(NamedTuple):
    """What to tell a product that has a negative row, and the flags that this suggests first."""

    text: str
    flags: Flags


_JUST_RETURNS = Remedy(_AS_RETURNS, {"returns": "net"})


def warnings_about_signs(
    grid: Grid, values: Array, matters: Array, group: Array, options: ReadingOptions
) -> tuple[list[str], Remedy | None]:
    """Raise if the sales may well be the rows of the other sign. In `values`, they are positive.

    `group` tells the products' rows apart.
    Returns any warnings, and what to tell a product with a negative row, unless --returns does.
    """
    used = np.where(matters, values, np.nan)
    if options.returns and not (values < 0).any():
        sign = "positive" if options.negative_sales else "negative"
        return [f"--returns changes nothing, since no quantity that was read is {sign}"], None
    if not (used < 0).any():
        return [], None
    if options.negative_sales:
        remedy = "give --returns ignore for goods received, or --returns net for returns"
        return _about_receipts(values, used, options), Remedy(remedy, {"returns": "ignore"})
    return _about_returns(grid, values, used, group, options)


def _about_receipts(values: Array, used: Array, options: ReadingOptions) -> list[str]:
    """Under --negative-sales: raise if most rows are positive, or warn if they cancel the sales."""
    if _are_mostly_wrong(values, used, options):
        remedy = "if sales are the positive rows, leave out --negative-sales"
        raise ValueError(f"{_count_of(used, 'positive')}; {remedy}")
    if options.returns == "net" and _are_large(used):
        remedy = "if they are goods received, give --returns ignore"
        return [f"{_size_of(used, 'positive')}; {remedy}"]
    return []


def _about_returns(
    grid: Grid, values: Array, used: Array, group: Array, options: ReadingOptions
) -> tuple[list[str], Remedy]:
    """Without --negative-sales: offer it if the negative rows are many, or a kind of their own."""
    if _are_mostly_wrong(values, used, options):
        flags = _ledger_flags(*_kind_of_negative_rows(grid, used))
        raise Question(f"{_count_of(used, 'negative')}; {_as_ledger(flags)}", flags)

    # A product that is only ever negative, such as deposits paid back, stops no other.
    telling = np.where(_by_product(grid, used > 0, group), used, np.nan)
    are_large = _are_large(used)
    heading, kind = _kind_of_negative_rows(grid, used if are_large else telling)
    flags = _ledger_flags(heading, kind)
    are_many = _are_many(grid, telling, group) and not says_cancelled(kind)
    if options.returns and (are_many or are_large):
        return [f"{_size_of(used, 'negative')}; {_as_ledger(flags)}"], _JUST_RETURNS
    is_doubtful = are_many or "where" in flags or (are_large and not says_cancelled(kind))
    if options.returns or not is_doubtful:
        return [], _JUST_RETURNS

    either = f"if the negative rows are returns, {_AS_RETURNS}; {_as_ledger(flags)}"
    counted = f"{_count_of(used, 'negative')}; {either}"
    # Naming both flags keeps --returns out of the line to paste.
    undecided: Flags = {"returns": "net", "negative_sales": False}
    if are_many:
        raise Question(counted, undecided)
    return [counted], Remedy(either, undecided)


def _ledger_flags(heading: str, kind: str) -> Flags:
    if heading and not says_cancelled(kind):
        return {"negative_sales": True, "where": f"{heading}={kind}"}
    return {"negative_sales": True}


def _as_ledger(flags: Flags) -> str:
    return f"if sales are the negative rows, as in a stock ledger, give {as_words(flags)}"


def _by_product(grid: Grid, holds: Array, group: Array) -> Array:
    """For each quantity, whether this holds for any quantity of its product."""
    if not grid.quantities.each_is_a_product:
        holds = np.any(holds, axis=1)[:, np.newaxis]
    return pd.DataFrame(holds).groupby(group).transform("any").to_numpy()


def _are_many(grid: Grid, used: Array, group: Array) -> bool:
    """Whether a fifth of the quantities are negative, and not just those of a few products."""
    is_signed = abs(used) > 0
    has_both_signs = is_signed & _by_product(grid, used < 0, group)
    is_widespread = 2 * has_both_signs.sum() > is_signed.sum()
    return bool(is_widespread and np.sum(used < 0) >= _MANY * is_signed.sum())


def _kind_of_negative_rows(grid: Grid, used: Array) -> tuple[str, str]:
    """A heading whose values tell negative rows from positive ones, and its main negative value.

    Both are '' if there is none.
    """
    is_negative = (used < 0).any(axis=1)
    has_sign = is_negative | (used > 0).any(axis=1)
    negative = pd.Series(is_negative, grid.cells.index)[has_sign]
    if negative.all():
        return "", ""
    for column in categorical_columns(grid):
        by_value = negative.groupby(column[has_sign], observed=True)
        counts = by_value.sum()[by_value.mean() >= _NEARLY_ALL]
        if 2 * counts.sum() > negative.sum():
            return str(column.name), str(counts.idxmax())
    return "", ""


def _are_mostly_wrong(values: Array, used: Array, options: ReadingOptions) -> bool:
    # One product that was picked may well have more returns than sales.
    is_usual_in_file = (used > 0).any() and np.sum(values < 0) <= np.sum(values > 0)
    return bool(np.sum(used < 0) > np.sum(used > 0) and not (options.returns and is_usual_in_file))


def _are_large(used: Array) -> bool:
    """Whether the returns come to over half of the sales."""
    return bool(-used[used < 0].sum() > used[used > 0].sum() / 2)


def _count_of(used: Array, sign: str) -> str:
    return f"{np.sum(used < 0):,} of {np.sum(abs(used) > 0):,} quantities are {sign}"


def _size_of(used: Array, sign: str) -> str:
    returns = amount(-used[used < 0].sum())
    sales = amount(used[used > 0].sum())
    return f"the {sign} rows come to {returns} units, against sales of {sales}"
