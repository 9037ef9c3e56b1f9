"""Columns with a few values, such as kinds of movement or units, whose rows are added together."""

import numpy as np
import pandas as pd

from basestock.checks import Array

from ..account import AddedTogether, Disposition
from ..files.text import SAMPLE_ROWS
from ..shape.grid import Grid
from ..spelling.cells import is_number, product_name, read_number
from ..spelling.headings import Role, suggests
from ..spelling.values import distinct, map_cells
from ..where import value_key

_MOST_VALUES = 12
_OF_TIME = (Role.DAY, Role.WEEK, Role.MONTH, Role.ANY_YEAR, Role.QUARTER, Role.WEEKDAY)


def categorical_columns(grid: Grid) -> list[pd.Series]:
    """The unused columns that hold a few words or codes, each named by its heading."""
    columns = []
    for i in grid.spare:
        heading = grid.layout.names[i]
        cells = grid.cells[i]
        if suggests(heading, *_OF_TIME) or cells.iloc[:SAMPLE_ROWS].nunique() > 3 * _MOST_VALUES:
            continue
        codes, values = distinct(cells)
        if len(values) < 2 or (i in grid.layout.numeric and _are_measures(heading, values)):
            continue
        kinds, _ = distinct(map_cells(values, value_key, object))
        if kinds.max() < 3 * _MOST_VALUES:
            _, firsts = np.unique(kinds, return_index=True)
            names = [product_name(value) for value in values[firsts]]
            column = pd.Categorical.from_codes(kinds[codes], names)
            columns.append(pd.Series(column, cells.index, name=heading))
    return columns


def _are_measures(heading: str, values: Array) -> bool:
    """Whether a column's numbers are prices or counts, and not codes such as 261 and 311."""
    has_fractions = any(read_number(value)[0] % 1 != 0 for value in values if is_number(value))
    return has_fractions or suggests(
        heading, Role.MONEY, Role.POSSIBLE_MONEY, Role.POSSIBLE_QUANTITY
    )


def added_together(entries: pd.DataFrame, columns: list[pd.Series]) -> list[AddedTogether]:
    """The units under each value of those columns that differ within a product's used rows.

    The column whose values differ most in the size of a row comes first, as the likeliest fault.
    """
    if not columns:
        return []
    used = entries[entries["disposition"] == Disposition.USED]
    found = []
    for column in columns:
        values = column.loc[used["row"]].set_axis(used.index)
        kinds = values.cat.codes.groupby(used["product"]).nunique()
        quantities = used["quantity"].groupby(values, observed=True)
        if not (kinds > 1).any() or quantities.ngroups > _MOST_VALUES:
            continue
        sizes = quantities.mean().abs()
        contrast = sizes.std(ddof=0) / (sizes.mean() or 1)
        units = quantities.sum().round(9).sort_values(ascending=False, kind="stable")
        by_value = {str(value): float(total) for value, total in units.items()}
        found.append((contrast, AddedTogether(str(column.name), by_value)))
    return [added for _, added in sorted(found, key=lambda pair: -pair[0])]
