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
from ...flags import flag
from ...questions import Question
from ..options import ReadingOptions
from ..shape.grid import Grid
from ..spelling.cells import read_number
from ..spelling.harmless import is_a_place
from ..spelling.headings import Role, suggests
from ..spelling.languages import common_month, is_weekday
from .categories import FEW, Category, count_pairs
from .used import UsedRows

_MOST_SHOWN = 6  # of a column's values
_FEWEST_TIMES = 4  # names of weekdays or months, for it to be no chance that they follow the dates
_RETURN = re.compile(r"\b(?:return|refund|credit note|retour|gutschrift|devoluci)", re.IGNORECASE)
_UNDONE = re.compile(
    r"^\W*(?:cancel+ed|refund(?:ed)?|void(?:ed)?|return(?:ed)?|failed|declined|unpaid)\W*$",
    re.IGNORECASE,
)
_NEGATIVE = re.compile(r"^\W?[-(]\W?\d")
_PAID = re.compile("price|amount|total|sales|revenue", re.IGNORECASE)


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
        grid.questions.append(_which_rows(others, grid, rows))


def _is_doubtful(column: Category, grid: Grid, rows: UsedRows, options: ReadingOptions) -> bool:
    """Whether an order may depend on which of a column's values are sales."""
    is_examined = np.ones(len(rows.units), bool)
    if options.returns and (rows.units < 0).any():  # a return may well be marked as one
        is_examined = (rows.units > 0) if options.negative_sales else ~column.spelt(_RETURN)
        is_examined |= rows.units >= 0
        if options.negative_sales and options.returns == "net":
            is_examined |= ~column.spelt(_RETURN)
    if _undoes_sales(column, rows.units > 0):
        return True
    if column.is_harmless and not (rows.are_periods and is_a_place(column.heading)):
        return False
    if grid.wide and column.is_numeric and grid.naming:
        return False
    products = rows.products[is_examined]
    codes = column.codes[is_examined]
    plain = len(pd.unique(products))
    pairs = count_pairs(products, codes)
    if pairs == plain or _follows_the_calendar(column, rows.days):
        return False
    if column.column in grid.quantities.others:
        return bool(grid.by and column.count <= FEW) or _looks_like_returns(column, rows)
    if count_pairs(products, column.is_empty[is_examined]) > plain:
        return True
    if column.is_measure:
        return False
    if suggests(column.heading, Role.PRODUCT) or (grid.wide and rows.share_days):
        return True
    if column.count == len(column.codes):  # like remarks, or the labels of periods
        return rows.are_periods and not (options.period or _are_periods(column))
    is_repeated = 2 * pairs <= len(codes)
    if not grid.by and rows.share_days and not rows.are_periods:
        return is_repeated or not column.is_numeric
    return column.count <= FEW or (is_repeated and not column.is_numeric)


def _undoes_sales(column: Category, is_sale: Array) -> bool:
    """Whether a sale is marked as undone, or was paid back. No heading makes that harmless."""
    if column.is_harmless and _PAID.search(column.heading):
        is_negative = column.spelt(_NEGATIVE)[is_sale]
        return bool(0 < 2 * is_negative.sum() < is_sale.sum())
    return bool(column.spelt(_UNDONE)[is_sale].any())


def _follows_the_calendar(column: Category, days: Array) -> bool:
    """Whether a column has a value for each weekday, or for each month, in whatever language."""
    if not _FEWEST_TIMES <= column.count <= FEW or not days.all():
        return False
    return any(
        column.count == len(pd.unique(times)) == count_pairs(times, column.codes)
        for times in (days % 7, Frequency("month").number(days) % 12)
    )


def _looks_like_returns(column: Category, rows: UsedRows) -> bool:
    """Whether a column that passed for another product is mostly 0, and never above the sales."""
    if column.count > len(column.values) or 2 * column.is_empty.sum() < len(column.codes):
        return False
    numbers = np.nan_to_num([max(read_number(text)) for text in column.values])
    return bool((abs(numbers[column.codes]) <= np.maximum(rows.units, 1)).all())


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
    if column.is_measure:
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


def _which_rows(columns: list[Category], grid: Grid, rows: UsedRows) -> Question:
    lines = ["Which rows are sales? These columns differ among them:"]
    lines += [f"  {each.heading!r}: {_values_of(each, rows.units)}" for each in columns[: 2 * FEW]]
    if rest := columns[2 * FEW :]:
        lines.append(f"  Also {brief(repr(each.heading) for each in rest)}")
    answers = ["Keep rows with --where COL=VALUE, or leave them out with --where COL!=VALUE."]
    if any(each.is_numeric and each.is_empty.any() for each in columns):
        answers.append("If a column counts units that came back, give --returns-column COL.")
    if any(each.count <= 3 for each in columns) and not grid.wide:
        answers.append("If one tells of an empty shelf, give --in-stock COL or --sold-out COL.")
    if any("" in each.values for each in columns):
        answers.append("If an empty cell means the same as the one above, give --fill-down COL.")
    if not grid.by:
        answers.append("If one names the products, give --by COL.")
    answers.append(f"If the rows that are left are all sales, give {flag('all_rows', True)}.")
    return Question("\n".join([*lines, *answers]))


def _values_of(column: Category, units: Array) -> str:
    """Say what a column holds, as in "2 values: 'Paid' 2,663 units, 'Lapsed' 1,031"."""
    if column.is_empty.any() and (column.is_measure or column.count > _MOST_SHOWN):
        others = [text for text in column.values if text and max(read_number(text)) != 0]
        return (
            f"empty or 0 in {counted(int(column.is_empty.sum()), 'row')}; the other "
            f"{np.sum(~column.is_empty):,} have {brief(map(repr, others), 3)}"
        )
    sums = np.bincount(column.codes, units)
    is_undone = [bool(_UNDONE.search(text)) for text in column.values]
    shown = [n for n in range(len(column.values)) if n < FEW or is_undone[n]]
    values = [f"{column.values[n][:40]!r} {amount(round(sums[n], 4))}" for n in shown]
    values[0] += " units"
    more = f" and {column.count - len(shown):,} more" if column.count > len(shown) else ""
    return f"{counted(column.count, 'value')}: {', '.join(values)}{more}"
