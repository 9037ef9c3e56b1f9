"""Which rows meet the conditions of --where."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np
import pandas as pd

from basestock.checks import Array

from .options import Condition
from .spelling.cells import folded, product_name
from .spelling.values import map_cells

RowTest = Callable[[Sequence[object]], bool]
_AS_DIGITS = {"true": "1", "false": "0"}


def value_key(cell: object) -> str:
    """A cell or a condition's value, in the form in which the two are compared."""
    return folded(product_name(cell))


def by_column(where: list[tuple[int, Condition]]) -> dict[int, list[Condition]]:
    """Group these conditions, each given with its column."""
    grouped: dict[int, list[Condition]] = {}
    for column, condition in where:
        grouped.setdefault(column, []).append(condition)
    return grouped


def _value_test(conditions: list[Condition]) -> Callable[[str], bool]:
    """A test of a `value_key` against one column's conditions. Values to keep are alternatives."""
    wanted = {value_key(condition.value) for condition in conditions if condition.keeps}
    unwanted = {value_key(condition.value) for condition in conditions if not condition.keeps}
    return lambda value: value not in unwanted and (value in wanted or not wanted)


def as_spelt_in(keys: pd.Series, conditions: list[Condition]) -> list[Condition]:
    """Let TRUE and FALSE match a column of only 1 and 0, which is how an xls file holds them."""
    asks_for_truth = any(value_key(condition.value) in _AS_DIGITS for condition in conditions)
    if not (asks_for_truth and keys.isin(["", *_AS_DIGITS.values()]).all()):
        return conditions
    return [
        condition._replace(value=_AS_DIGITS.get(value_key(condition.value), condition.value))
        for condition in conditions
    ]


def meets_where(keys: pd.Series, conditions: list[Condition]) -> Array:
    """Which of one column's `value_key`s meet its conditions."""
    return map_cells(keys, _value_test(conditions), bool)


def picked_rows(cells: pd.DataFrame, where: list[tuple[int, Condition]]) -> Array:
    """Which rows meet all of these conditions, each given with its column."""
    is_picked = np.ones(len(cells), bool)
    for i, conditions in by_column(where).items():
        keys = pd.Series(map_cells(cells[i], value_key, object))
        is_picked &= meets_where(keys, as_spelt_in(keys, conditions))
    return is_picked


def row_test(where: list[tuple[int, Condition]]) -> RowTest:
    """A test of one row at a time against these conditions, each given with its column."""
    tests = {i: _value_test(conditions) for i, conditions in by_column(where).items()}

    @cache
    def meets(column: int, cell: object) -> bool:
        return tests[column](value_key(cell))

    return lambda row: all(meets(i, row[i] if i < len(row) else "") for i in tests)
