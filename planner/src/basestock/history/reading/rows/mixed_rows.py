"""Which rows are sales? Any column without a part may say so, or may name the products.

Statuses, kinds of movement, units, returns and stockouts all show in the same way: a column that
differs among the rows of one product. Unless its heading is known to be harmless, the run asks.
"""

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

from basestock.checks import Array
from basestock.tables import amount, brief, counted

from ...calendar import Frequency
from ...questions import Question
from ..options import ReadingOptions
from ..shape.grid import Grid
from ..spelling.harmless import is_a_place
from ..spelling.headings import Role, suggests
from ..spelling.languages import common_month, is_weekday
from ..where import value_key
from .categories import FEW, Category, count_pairs, differs_within
from .used import UsedRows

_NEARLY_ALL = 0.9  # of the rows; what came back may have been sold earlier
_FEWEST_TIMES = 4  # names of weekdays or months, for it to be no chance that they follow the dates
_RETURN = re.compile(r"\b(?:return|refund|credit note|retour|gutschrift|devoluci)", re.IGNORECASE)
_UNDONE = re.compile(
    r"^\W*(?:(?:cancel|refund|storn|ann?ul|rembours|reembols)\w*|void(?:ed)?|return(?:ed)?|failed|"
    r"declined|unpaid)\W*$",
    re.IGNORECASE,
)


def ask_about_mixed_rows(grid: Grid, rows: UsedRows, options: ReadingOptions) -> None:
    """Ask about the columns that differ within a product, unless --all-rows has answered."""
    if options.all_rows or not len(rows.units):
        return
    doubtful = [each for each in rows.columns if _is_doubtful(each, grid, rows, options)]
    naming = [each for each in doubtful if _may_name_products(each, grid, rows)]
    has_several_histories = bool(grid.wide and not grid.naming and rows.share_days)
    if naming or (has_several_histories and not grid.where):
        grid.questions.append(_which_products(naming, rows, options))
    if others := [each for each in doubtful if each not in naming]:
        grid.questions.append(_which_rows(others, grid, rows, options))


def _is_doubtful(column: Category, grid: Grid, rows: UsedRows, options: ReadingOptions) -> bool:
    """Whether an order may depend on which of a column's values are sales."""
    if column.spelt(_UNDONE)[rows.units > 0].any():  # which no heading makes harmless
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


def _may_be_a_part(column: Category, rows: UsedRows) -> bool:
    """Whether a column may count some of each row's units, as returns do."""
    if not column.is_numeric or (column.is_measure and not (rows.units % 1).any()):
        return False
    is_within = column.is_empty | (abs(column.numbers) <= np.maximum(rows.units, 1))
    return bool(is_within.mean() >= _NEARLY_ALL)


def _are_periods(column: Category) -> bool:
    """Whether labels are all of one form, like W1 to W12, or all name months or weekdays."""

    def form(label: str) -> str:
        names = re.sub(r"[^\W\d]+", lambda word: "9" if _is_time(word[0]) else word[0], label)
        return re.sub(r"\d+", "9", names.casefold())

    forms = set(map(form, column.values))
    return len(forms) == 1


def _is_time(word: str) -> bool:
    return bool(common_month(word.casefold()) or is_weekday(word.casefold()))


def _may_name_products(column: Category, grid: Grid, rows: UsedRows) -> bool:
    if column.is_measure or (grid.by and column.count <= 2):
        return False
    if suggests(column.heading, Role.PRODUCT) or (grid.wide and not grid.naming):
        return True
    is_mostly_filled = 2 * column.is_empty.sum() < len(column.codes)
    is_a_count = column.is_numeric and not rows.share_days
    return not grid.by and column.count > FEW and is_mostly_filled and not is_a_count


def _which_products(naming: list[Category], rows: UsedRows, options: ReadingOptions) -> Question:
    """List the candidates for --by, those that are headed like products first."""
    naming = sorted(naming, key=lambda each: (each.is_empty.mean().round(1), -each.count))
    naming.sort(key=lambda each: each.is_numeric or is_a_place(each.heading))
    naming.sort(key=lambda each: not suggests(each.heading, Role.PRODUCT))
    places = [each for each in rows.columns if is_a_place(each.heading) and each.count > 1]
    candidates = list(dict.fromkeys([*naming, *places]))
    found = "Add a column of names, since no column tells the rows apart."
    if candidates:
        found = f"These columns could name them: {_listed(map(_with_count, candidates))}."
    text = (
        f"Which products do the rows belong to? {found}\n"
        "For a plan each, give --by COL. For one product, give --where COL=VALUE. "
        "If the rows may be taken together, give --all-rows."
    )
    return Question(text, {"by": naming[0].heading} if naming and not options.by else {})


def _with_count(column: Category) -> str:
    empty = column.spelt(re.compile("^$")).sum()
    rest = f", empty in {counted(int(empty), 'row')}" if empty else ""
    return f"{column.heading!r} ({counted(column.count - bool(empty), 'value')}{rest})"


def _listed(texts: Iterable[str]) -> str:
    first = list(texts)
    more = f" and {len(first) - FEW:,} more" if len(first) > FEW else ""
    return ", ".join(first[:FEW]) + more


def _which_rows(
    columns: list[Category], grid: Grid, rows: UsedRows, options: ReadingOptions
) -> Question:
    lines = ["Which rows are sales? These columns differ among them:"]
    lines += [f"  {each.heading!r}: {_values_of(each, rows)}" for each in columns[: 2 * FEW]]
    if rest := columns[2 * FEW :]:
        lines.append(f"  Also {brief(repr(each.heading) for each in rest)}")
    answers = ["Keep rows with --where COL=VALUE, or leave them out with --where COL!=VALUE."]
    if any(each.is_numeric for each in columns):
        answers.append("If a column counts units that came back, give --returns-column COL.")
    if any(each.count <= 3 or each.is_numeric for each in columns) and not grid.wide:
        answers.append("If one tells of an empty shelf, give --in-stock COL or --sold-out COL.")
    if any("#" in text for each in columns for text in each.values):
        answers.append("A # stands for any number, in --where too.")
    if any("" in each.values for each in columns):
        answers.append("If an empty cell means the same as the one above, give --fill-down COL.")
    if (rows.units < 0).any() and not options.negative_sales:
        answers.append("If sales are the negative rows of a stock ledger, give --negative-sales.")
    names = [each for each in columns if not (each.is_measure or each.is_empty.any())]
    if names and (not grid.by or any(suggests(each.heading, Role.PRODUCT) for each in names)):
        answers.append(f"If one names the products, give --by: {_listed(map(_with_count, names))}.")
    answers.append("If the rows that are left are all sales, give --all-rows.")
    return Question("\n".join([*lines, *answers]))


def _values_of(column: Category, rows: UsedRows) -> str:
    """Say what a column holds in the products in which it differs, as in "'Paid' 2,663 units"."""
    is_mostly_zero = column.is_numeric and value_key(column.values[0]) in ("", "0")
    has_amounts = column.is_measure or column.count > FEW or is_mostly_zero
    if column.is_empty.any() and column.count > 2 and has_amounts:
        others = [text for text in column.values if value_key(text) not in ("", "0")]
        return (
            f"empty or 0 in {counted(int(column.is_empty.sum()), 'row')}; the other "
            f"{np.sum(~column.is_empty):,} have {brief(map(repr, others), 3)}"
        )
    if column.is_numeric and column.count > FEW:
        return f"{counted(column.count, 'number')}, such as {brief(column.values[:3])}"
    differs = pd.Series(column.codes).groupby(rows.products).transform("nunique").to_numpy() > 1
    is_shown = differs | column.spelt(_UNDONE)
    units = pd.Series(rows.units[is_shown]).groupby(column.codes[is_shown]).sum()
    by_value = [
        f"{column.values[code][:40]!r} {amount(round(total, 4))}{'' if n else ' units'}"
        for n, (code, total) in enumerate(units.items())
        if code < len(column.values)
    ]
    return _listed(by_value)
