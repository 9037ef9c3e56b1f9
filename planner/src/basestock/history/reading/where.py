"""Which rows meet the conditions of --where."""

import re
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np
import pandas as pd

from basestock.checks import Array

from .options import Condition
from .spelling.cells import folded, product_name
from .spelling.values import map_cells

RowTest = Callable[[Sequence[object]], bool]
_AS_DIGITS = {"true": "1", "false": "0"}  # which is how an xls file holds them
# A code like 007 stays text. So does 1,000, whose mark may be either kind.
_DECIMAL = re.compile(r"(-?(?:0|[1-9]\d*(?![.,]\d{3}$)))[.,](\d*?)0*")
_NUMBER = re.compile(r"\d+(?:[.,]\d+)*")


def value_key(cell: object) -> str:
    """A cell or a condition's value, in the form in which the two are compared.

    >>> [value_key(cell) for cell in (" Tea", "0.00", "2,50", "007", "1,000", "TRUE")]
    ['tea', '0', '2.5', '007', '1,000', '1']
    """
    text = folded(product_name(cell))
    if number := _DECIMAL.fullmatch(text):
        return f"{number[1]}.{number[2]}".removesuffix(".")
    return _AS_DIGITS.get(text, text)


def forms_of(texts: Sequence[str]) -> list[str]:
    """Write # for each number in these texts. A value of --where may be such a form.

    >>> forms_of(["INV-204", "-18.50", "Tea"])
    ['INV-#', '-#', 'Tea']
    """
    return _NUMBER.sub("#", "\0".join(texts)).split("\0")  # at once, which is far quicker


def by_column(where: list[tuple[int, Condition]]) -> dict[int, list[Condition]]:
    """Group these conditions, each given with its column."""
    grouped: dict[int, list[Condition]] = {}
    for column, condition in where:
        grouped.setdefault(column, []).append(condition)
    return grouped


def _cell_test(conditions: list[Condition]) -> Callable[[object], bool]:
    """A test of a cell against one column's conditions. Values to keep are alternatives."""
    wanted = {value_key(condition.value) for condition in conditions if condition.keeps}
    unwanted = {value_key(condition.value) for condition in conditions if not condition.keeps}
    has_forms = any("#" in value for value in wanted | unwanted)

    @cache
    def meets(cell: object) -> bool:
        values = [value_key(cell)]
        if has_forms:
            values += forms_of(values)
        return unwanted.isdisjoint(values) and not (wanted and wanted.isdisjoint(values))

    return meets


def picked_rows(cells: pd.DataFrame, where: list[tuple[int, Condition]]) -> Array:
    """Which rows meet all of these conditions, each given with its column."""
    is_picked = np.ones(len(cells), bool)
    for i, conditions in by_column(where).items():
        is_picked &= map_cells(cells[i], _cell_test(conditions), bool)
    return is_picked


def row_test(where: list[tuple[int, Condition]]) -> RowTest:
    """A test of one row at a time against these conditions, each given with its column."""
    tests = {i: _cell_test(conditions) for i, conditions in by_column(where).items()}
    return lambda row: all(meets(row[i] if i < len(row) else "") for i, meets in tests.items())
