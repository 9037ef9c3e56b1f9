"""Whether a column that plays no part may say which rows are sales, or name the products.

Statuses, kinds of movement, units, returns and stockouts all show in the same way: a column that
differs among the rows of one product. It is doubtful unless its heading or its values explain that.
"""

import re

import numpy as np
import pandas as pd

from basestock.checks import Array

from ...calendar import Frequency
from ..options import ReadingOptions
from ..shape.grid import Grid
from ..spelling.harmless import is_a_place
from ..spelling.headings import Role, suggests
from ..spelling.languages import common_month, is_weekday
from .categories import FEW, Category, count_pairs, differs_within
from .used import UsedRows

_NEARLY_ALL = 0.9  # of the rows; what came back may have been sold earlier
_LEAST_PART = 0.01  # of the units, for an order to depend on it
_FEWEST_TIMES = 4  # names of weekdays or months, for it to be no chance that they follow the dates
_RETURN = re.compile(r"\b(?:return|refund|credit note|retour|gutschrift|devoluci)", re.IGNORECASE)
UNDONE = re.compile(
    r"^\W*(?:(?:cancel|refund|reject|storn|(?:ge)?ann?ul|rechaz|rembours|reembols)\w*|"
    r"void(?:ed)?|return(?:ed)?|failed|declined|unpaid|abandoned|expired)\W*$",
    re.IGNORECASE,
)


def is_doubtful(column: Category, grid: Grid, rows: UsedRows, options: ReadingOptions) -> bool:
    """Whether an order may depend on which of a column's values are sales."""
    if column.spelt(UNDONE)[rows.units > 0].any():  # which no heading makes harmless
        return True
    if column.is_harmless and not (rows.are_periods and is_a_place(column.heading)):
        return False
    is_examined = ~_are_declared_returns(column, rows, options)
    products = rows.products[is_examined]
    if not differs_within(products, column.codes[is_examined]):
        return False
    if _follows_the_calendar(column, rows.days) or _follows_the_quantity(column, rows):
        return False
    if grid.wide:
        return rows.share_days and not (column.is_numeric and grid.naming)
    if _counts_the_rows(column, rows) and not suggests(column.heading, Role.PRODUCT):
        return False
    if column.column in grid.quantities.others:
        is_mostly_empty = 2 * column.is_empty.sum() >= len(column.codes)
        if not (grid.by or (is_mostly_empty and _may_be_a_part(column, rows))):
            return False
    if column.is_measure:  # an amount of money is 0 where nothing was sold
        is_examined &= rows.units != 0
    if differs_within(rows.products[is_examined], column.is_empty[is_examined]):
        return True
    if _may_be_a_part(column, rows):
        return True
    return not column.is_measure and _tells_kinds_apart(column, grid, rows, options)


def _are_declared_returns(column: Category, rows: UsedRows, options: ReadingOptions) -> Array:
    """The rows of the other sign that a flag has settled, and that this column does not dispute."""
    is_settled = (rows.units < 0) & bool(options.returns)
    if options.negative_sales and options.returns == "ignore":  # goods received
        return is_settled
    return is_settled & column.spelt(_RETURN)


def _tells_kinds_apart(
    column: Category, grid: Grid, rows: UsedRows, options: ReadingOptions
) -> bool:
    """Whether its names or codes stand for kinds of rows, and not for single ones."""
    is_unique = column.count == len(column.codes)
    if suggests(column.heading, Role.PRODUCT) and not (is_unique and grid.by):
        return True
    if is_unique:  # like remarks, or the labels of periods
        return rows.are_periods and not (options.period or _are_periods(column))
    is_repeated = 2 * count_pairs(rows.products, column.codes) <= len(column.codes)
    if not grid.by and rows.share_days and not rows.are_periods:  # it may name the products
        return is_repeated or not column.is_numeric
    return column.count <= FEW or (is_repeated and not column.is_numeric)


def _follows_the_calendar(column: Category, days: Array) -> bool:
    """Whether a column has a value for each weekday, or for each month, in whatever language."""
    if not _FEWEST_TIMES <= column.count <= FEW or not days.all():
        return False
    return any(
        column.count == len(pd.unique(times)) == count_pairs(times, column.codes)
        for times in (days % 7, Frequency("month").number(days) % 12)
    )


def _follows_the_quantity(column: Category, rows: UsedRows) -> bool:
    """Whether a column is each product's price times its units, in whatever language."""
    is_sale = rows.units != 0
    if not column.is_numeric or column.count <= 2 or (column.is_empty == is_sale).any():
        return False
    prices, _ = pd.factorize((column.numbers[is_sale] / rows.units[is_sale]).round(6))
    return bool((prices >= 0).all()) and not differs_within(rows.products[is_sale], prices)


def _counts_the_rows(column: Category, rows: UsedRows) -> bool:
    """Whether its numbers run one way through each product's rows, as an index or weeks do."""
    if not column.is_numeric:
        return False
    steps = pd.Series(column.numbers).groupby(rows.products).diff().dropna()
    is_new = column.count == len(column.codes) or not rows.share_days  # unlike products' codes
    one_way = max((steps > 0).mean(), (steps < 0).mean())
    return bool(len(steps) >= 2 and one_way >= _NEARLY_ALL and is_new)


def _may_be_a_part(column: Category, rows: UsedRows) -> bool:
    """Whether a column may count some of each row's units, as returns do."""
    if not column.is_numeric or (column.is_measure and not (rows.units % 1).any()):
        return False
    is_within = column.is_empty | (abs(column.numbers) <= np.maximum(rows.units, 1))
    is_felt = np.nansum(abs(column.numbers)) >= _LEAST_PART * rows.units.sum()
    return bool(is_felt and is_within.mean() >= _NEARLY_ALL)


def _are_periods(column: Category) -> bool:
    """Whether labels are all of one form, like W1 to W12, or all name months or weekdays."""

    def form(label: str) -> str:
        names = re.sub(r"[^\W\d]+", lambda word: "9" if _is_time(word[0]) else word[0], label)
        return re.sub(r"\d+", "9", names.casefold())

    forms = set(map(form, column.values))
    return len(forms) == 1


def _is_time(word: str) -> bool:
    return bool(common_month(word.casefold()) or is_weekday(word.casefold()))
