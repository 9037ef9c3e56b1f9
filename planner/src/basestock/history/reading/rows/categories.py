"""The columns that play no part in the reading, and the values that they take among the sales."""

import re
from functools import cached_property

import numpy as np
import pandas as pd

from basestock.checks import Array

from ..account import AddedTogether, Disposition
from ..shape.grid import Grid
from ..spelling.cells import is_number, product_name, read_number, tidy
from ..spelling.harmless import is_harmless
from ..spelling.headings import OF_TIME, suggests
from ..spelling.values import distinct
from ..where import forms_of, value_key

FEW = 12  # values
_MOST_READ = 1000  # of a column's values; the rarer ones are only told apart
_TIME_OR_MONEY = re.compile(r"\d:\d\d|^-?[$£¥₠-₿] ?\d|\d ?(?:[$£¥₠-₿]|EUR|USD|GBP)$")


class Category:
    """One column in some of the rows. Each row has a code, and 0 is that of the commonest value.

    Spellings that --where cannot tell apart are one value.
    """

    def __init__(self, grid: Grid, column: int, rows: Array, by_form: bool = False) -> None:
        """With `by_form`, INV-204 and INV-205 are one value, INV-#."""
        self.column = column
        self.heading = grid.layout.names[column]
        codes, cells = distinct(grid.cells[column].to_numpy()[rows])
        if by_form:
            form_codes, cells = distinct(forms_of(list(map(str, cells))))
            codes = form_codes[codes]
        by_count = np.argsort(-np.bincount(codes), kind="stable")
        commonest = cells[by_count[:_MOST_READ]]
        merged, _ = distinct([value_key(cell) for cell in commonest])
        _, firsts = np.unique(merged, return_index=True)
        self.values = [product_name(cell) for cell in commonest[firsts]]  # the commonest, as spelt
        self.count = len(self.values) + len(cells) - len(commonest)
        renumbered = np.empty(len(cells), int)
        renumbered[by_count] = np.append(merged, np.arange(len(self.values), self.count))
        self.codes = renumbered[codes]
        self.is_numeric = self._most_are(list(map(is_number, self._filled)))
        dates = [i for each in grid.layout.candidates for i in each.columns]
        is_other = column in (*grid.layout.labels, *grid.layout.numeric)
        self._holds_dates = (column in dates and bool(grid.layout.dates)) or not is_other

    @cached_property
    def _filled(self) -> list[str]:
        return [text for text in self.values[:100] if text]

    @staticmethod
    def _most_are(verdicts: list[bool]) -> bool:
        return 2 * sum(verdicts) > len(verdicts)

    @cached_property
    def is_harmless(self) -> bool:
        has_digits = [any(map(str.isdigit, text)) for text in self._filled]
        return is_harmless(self.heading, self._most_are(has_digits))

    @cached_property
    def is_measure(self) -> bool:
        """Whether it holds times, money or fractions, and not names or codes like 261."""
        if self._holds_dates:
            return True
        if not self.is_numeric:
            return self._most_are([bool(_TIME_OR_MONEY.search(text)) for text in self._filled])
        return any(np.nanmin(read_number(text)) % 1 for text in self._filled if is_number(text))

    @cached_property
    def is_empty(self) -> Array:
        """Whether each row is empty or 0."""
        codes = [n for n, text in enumerate(self.values) if value_key(tidy(text)) in ("", "0")]
        return np.isin(self.codes, codes)

    @cached_property
    def numbers(self) -> Array:
        """Each row's number, or NaN."""
        numbers = np.full(self.count, np.nan)
        numbers[: len(self.values)] = [np.fmin(*read_number(text)) for text in self.values]
        return np.asarray(numbers[self.codes])

    def spelt(self, pattern: re.Pattern[str]) -> Array:
        """Whether each row's value has this pattern in it."""
        codes = [n for n, text in enumerate(self.values) if pattern.search(text)]
        return np.isin(self.codes, codes)


def count_pairs(first: Array, second: Array) -> int:
    """How many distinct pairs these whole numbers make, none of which is negative."""
    return len(pd.unique(first.astype(np.int64) * (second.max(initial=0) + 1) + second))


def differs_within(products: Array, codes: Array) -> bool:
    return count_pairs(products, codes) > len(pd.unique(products))


def added_together(
    entries: pd.DataFrame, columns: list[Category], rows: Array
) -> list[AddedTogether]:
    """The units under each value, for the columns of a few values that differ within a product.

    `rows` are the numbers of the rows that the `columns` were read in.
    """
    few = [each for each in columns if 1 < each.count <= FEW and not each.is_measure]
    few = [each for each in few if not suggests(each.heading, *OF_TIME)]
    if not few:
        return []
    used = entries[(entries["disposition"] == Disposition.USED) & entries["row"].isin(rows)]
    places = rows.searchsorted(used["row"])
    products = used["product"].to_numpy()
    found = []
    for column in few:
        codes = column.codes[places]
        if differs_within(products, codes):
            units = used["quantity"].groupby(codes).sum().round(9)
            units = units.sort_values(ascending=False, kind="stable")
            by_value = {column.values[code]: float(total) for code, total in units.items()}
            found.append(AddedTogether(column.heading, by_value))
    return found
