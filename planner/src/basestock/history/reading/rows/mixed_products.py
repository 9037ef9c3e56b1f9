"""Columns that seem to tell apart things which are being taken together."""

from collections.abc import Iterable

import pandas as pd

from basestock.checks import Array

from ..files.text import SAMPLE_ROWS
from ..shape.grid import Grid
from ..spelling.cells import has_value, is_number, read_number, tidy
from ..spelling.currencies import is_an_amount_of_money
from ..spelling.headings import Role, suggests
from ..spelling.values import distinct, map_cells

_NEVER_A_PRODUCT = (
    Role.DOCUMENT,
    Role.MONEY,
    Role.POSSIBLE_MONEY,
    Role.STATUS,
    Role.IN_STOCK,
    Role.POSSIBLE_QUANTITY,
)


def mixed_columns(grid: Grid, used: Array, group: Array, days: Array | None) -> list[str]:
    """Find the columns that seem to name products which are being added together.

    Returns their headings, the likeliest first. `days` is None for a file without dates.
    """
    names = grid.layout.names
    filtered = dict(grid.where)
    spare = [
        i
        for i in without_money(grid, grid.spare)
        if suggests(names[i], Role.PRODUCT)
        or not (i in filtered or suggests(names[i], *_NEVER_A_PRODUCT))
    ]
    if not spare or not used.any():
        return []
    cells = grid.cells.loc[used, spare]
    if grid.wide:  # each row is a whole history
        differ = cells.groupby(group[used]).nunique().max() > 1
        return products_first(names[i] for i in differ.index[differ])
    rows = pd.DataFrame({"product": group[used], "day": 0 if days is None else days[used]})
    shares_days = bool(rows.duplicated().any())
    is_unexplained = shares_days and days is not None and not rows["product"].any()
    mixed = []
    for i in spare:
        if suggests(names[i], Role.PRODUCT) or (
            shares_days and suggests(names[i], Role.POSSIBLE_PRODUCT)
        ):
            if _differs_within_a_product(cells[i], rows, names[i], days is not None):
                mixed.append(names[i])
        elif is_unexplained and _splits_the_days(cells[i], rows, i in grid.layout.numeric):
            mixed.append(names[i])
    return products_first(mixed)


def without_money(grid: Grid, columns: list[int]) -> list[int]:
    """Leave out columns like 'Item subtotal', or with cells like '$4.50'. They name no product."""

    def holds_money(i: int) -> bool:
        if suggests(grid.layout.names[i], Role.IDENTIFIER, Role.POSSIBLE_IDENTIFIER):
            return False
        cells = grid.cells[i].iloc[:SAMPLE_ROWS]
        if 2 * map_cells(cells, is_an_amount_of_money, bool).sum() > len(cells):
            return True
        if not suggests(grid.layout.names[i], Role.MONEY, Role.CHARGE):
            return False
        return bool(
            2 * map_cells(cells, is_number, bool).sum() > map_cells(cells, has_value, bool).sum()
        )

    return [i for i in columns if not holds_money(i)]


def _differs_within_a_product(
    column: pd.Series, rows: pd.DataFrame, name: str, dated: bool
) -> bool:
    codes, _ = distinct(column)
    kinds = len(rows.assign(day=codes).drop_duplicates())
    # With no dates, a name that never repeats may be a period's, unless its heading says otherwise.
    is_a_product = dated or kinds < len(rows) or suggests(name, Role.PRODUCT)
    return bool(rows["product"].nunique() < kinds and is_a_product)


def _splits_the_days(column: pd.Series, rows: pd.DataFrame, is_numeric: bool) -> bool:
    codes, values = distinct(column)
    pairs = len(rows.assign(product=codes).drop_duplicates())
    if is_numeric:  # a whole number that, with the date, names the row
        whole = all(read_number(value)[0] % 1 == 0 for value in values[:100])
        return whole and 4 * len(values) <= len(rows) == pairs
    is_time = ":" in tidy(values[0])
    return bool(pairs > rows["day"].nunique() and 2 * len(values) <= len(rows) and not is_time)


def products_first(names: Iterable[str]) -> list[str]:
    return sorted(
        names,
        key=lambda name: (
            not suggests(name, Role.PRODUCT),
            not suggests(name, Role.POSSIBLE_PRODUCT),
        ),
    )
