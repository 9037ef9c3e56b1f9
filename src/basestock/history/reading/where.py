"""Which rows meet the conditions of --where."""

from collections.abc import Callable, Sequence
from functools import cache

import pandas as pd

from ...checks import Array
from .options import Condition
from .spelling.cells import folded, product_name

RowTest = Callable[[Sequence[object]], bool]


def value_key(cell: object) -> str:
    """A cell or a condition's value, in the form in which the two are compared."""
    return folded(product_name(cell))


def meets_where(keys: pd.Series, conditions: list[Condition]) -> Array:
    """Which of one column's `value_key`s meet its conditions. Values to keep are alternatives."""
    wanted = [value_key(each.value) for each in conditions if each.keeps]
    unwanted = [value_key(each.value) for each in conditions if not each.keeps]
    meets = ~keys.isin(unwanted).to_numpy()
    return meets & keys.isin(wanted).to_numpy() if wanted else meets


def row_test(where: list[tuple[int, Condition]]) -> RowTest:
    """A test of one row at a time against these conditions, each given with its column."""
    columns = list(dict(where))

    @cache
    def meets(column: int, cell: object) -> bool:
        own = [condition for i, condition in where if i == column]
        matches = [each for each in own if value_key(each.value) == value_key(cell)]
        if any(each.keeps for each in own) and not matches:
            return False
        return all(each.keeps for each in matches)

    return lambda row: all(meets(i, row[i] if i < len(row) else "") for i in columns)
