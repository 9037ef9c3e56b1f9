"""Asking about the rows that may be totals. If they are a product, only that one is skipped."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from basestock.checks import Array

from ...flags import flag
from ...questions import Question
from ..account import Disposition
from ..entries import Product
from ..rows.used import UsedRows
from ..shape.grid import Grid
from ..spelling.cells import product_name
from ..spelling.values import distinct
from ..time.placing import Placed
from ..where import value_key
from .doubtful import sums_of_others

_MOST_STORES = 1000  # a column with more values is of customers or orders, which have no total
_ADDS_UP = "In every period it is about the sum of others"
_SAYS_SO = "It is labelled like one, but the numbers do not prove it"


def ask_about_totals(
    grid: Grid,
    labelled: dict[int, pd.Index],
    placed: Placed,
    products: list[Product],
    rows: UsedRows,
) -> dict[int, Question]:
    """Return a question for each product that may be a total, and add any other to the grid's.

    `labelled` is as `sales_rows` gives it.
    """
    entries = placed.entries
    used = entries[(entries["disposition"] == Disposition.USED) & entries["row"].isin(rows.numbers)]
    periods = placed.calendar.starts.searchsorted(used["slot"], side="right")
    units = used["quantity"].fillna(0).to_numpy()
    by_product: dict[int, Question] = {}
    if grid.quantities.each_is_a_product:
        count = len(grid.quantities.chosen)
        for column in sums_of_others(used["product"].to_numpy() % count, periods, units):
            question = _total_or_sale("", products[column].column, _ADDS_UP)
            by_product |= dict.fromkeys(range(column, len(products), count), question)

    picked = {i for i, condition in grid.where if condition.keeps}
    found = [*_sums(grid, used, periods, units, rows, products), *_labels(grid, used, labelled)]
    for column, label, why in found:
        heading = grid.layout.names[column]
        question = _total_or_sale(heading, label, why)
        if column in picked or not label:
            continue
        if column not in grid.by:
            grid.questions.append(question)
            continue
        for n, product in enumerate(products):
            if value_key(product.names[heading]) == value_key(label):
                by_product.setdefault(n, question)
    return by_product


def _sums(
    grid: Grid,
    used: pd.DataFrame,
    periods: Array,
    units: Array,
    rows: UsedRows,
    products: list[Product],
) -> Iterator[tuple[int, str, str]]:
    places = rows.numbers.searchsorted(used["row"])
    columns = {
        each.column: each.codes[places]
        for each in rows.columns
        if each.is_harmless and not each.is_measure and each.count <= _MOST_STORES
    }
    for i in grid.by:
        names = [value_key(product.names[grid.layout.names[i]]) for product in products]
        columns[i] = distinct(names)[0][used["product"]]
    for column, codes in columns.items():
        labels, _ = pd.factorize(codes)
        for label in sums_of_others(labels, periods, units):
            cell = grid.cells[column].loc[used["row"].iloc[np.argmax(labels == label)]]
            yield column, product_name(cell), _ADDS_UP


def _labels(
    grid: Grid, used: pd.DataFrame, labelled: dict[int, pd.Index]
) -> Iterator[tuple[int, str, str]]:
    for column, rows in labelled.items():
        cells = grid.cells[column].loc[rows.intersection(used["row"].unique())]
        for label, count in cells.map(product_name).value_counts(sort=False).items():
            if count < len(grid.cells):  # on every row, it marks none
                yield column, str(label), _SAYS_SO


def _total_or_sale(heading: str, label: str, why: str) -> Question:
    """Ask about the rows with this label, which is itself a heading if `heading` is ''."""
    leave_out = "list only the others in --column"
    if heading:
        leave_out = f"give {flag('where', f'{heading}!={label}')}"
    keep = "if its rows are sales, give --all-rows"
    summary = f"each may be a total, to leave out with --where or --column; {keep}"
    return Question(f"is {label!r} a total? {why}. If so, {leave_out}; {keep}", summary=summary)
