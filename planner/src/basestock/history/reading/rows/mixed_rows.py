"""The questions about doubtful columns: which rows are sales, and of which products."""

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

from basestock.tables import amount, brief, counted

from ...questions import Question
from ..options import ReadingOptions
from ..shape.grid import Grid
from ..spelling.harmless import is_a_place
from ..spelling.headings import Role, suggests
from ..where import value_key
from .categories import FEW, Category
from .doubtful_columns import UNDONE, is_doubtful
from .used import UsedRows


def ask_about_mixed_rows(grid: Grid, rows: UsedRows, options: ReadingOptions) -> None:
    """Ask about the columns that differ within a product, unless --all-rows has answered."""
    if options.all_rows or not len(rows.units):
        return
    doubtful = [each for each in rows.columns if is_doubtful(each, grid, rows, options)]
    naming = [each for each in doubtful if _may_name_products(each, grid, rows)]
    has_several_histories = bool(grid.wide and not grid.naming and rows.share_days)
    if naming or (has_several_histories and not grid.where):
        grid.questions.append(_which_products(naming, rows, options))
    if others := [each for each in doubtful if each not in naming]:
        grid.questions.append(_which_rows(others, grid, rows, options))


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
    names = [each for each in columns if not each.is_measure and each.is_empty.mean() < 0.5]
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
    is_shown = differs | column.spelt(UNDONE)
    units = pd.Series(rows.units[is_shown]).groupby(column.codes[is_shown]).sum()
    by_value = [
        f"{column.values[code][:40]!r} {amount(round(total, 4))}{'' if n else ' units'}"
        for n, (code, total) in enumerate(units.items())
        if code < len(column.values)
    ]
    return _listed(by_value)
