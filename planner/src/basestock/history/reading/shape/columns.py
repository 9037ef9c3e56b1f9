"""Which columns hold the quantities."""

from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from basestock.checks import Array
from basestock.tables import amount, brief

from ...questions import Question
from ..options import ReadingOptions
from ..spelling.cells import Row, read_number
from ..spelling.headings import Role, is_money, suggests, words
from ..spelling.total_words import is_average, is_never_a_name, is_total_word
from .layout import Layout, padded

COUNTING = "if each row is one unit sold, give --count"


@dataclass(frozen=True)
class QuantityColumns:
    """The columns that hold quantities. Under --count there are none."""

    chosen: list[int]
    each_is_a_product: bool = False
    others: list[int] = field(default_factory=list)  # products that were not asked for

    @cached_property
    def all(self) -> list[int]:
        return [*self.chosen, *self.others]


def choose_quantities(
    layout: Layout, sample: list[Row], options: ReadingOptions, taken: Collection[int | None]
) -> QuantityColumns:
    """Follow --column, or else the headings. `taken` has the columns that play another part."""
    if options.count:
        return QuantityColumns([])
    names = layout.names
    body = padded(sample)[sum(number < layout.first_row for number, _ in sample) :]
    free = {i: _numbers(body, i) for i in layout.numeric if i not in taken}
    headings = {words(name) for name in names}
    likely = {i: values for i, values in free.items() if _may_be_sales(names[i], values, headings)}
    if options.all_columns and "all" not in map(str.casefold, names) and likely:
        named = layout.find_all([name for name in options.column if name != "all"], "--column")
        products = {*(_without_totals(names, likely) or likely), *named}
        return QuantityColumns(sorted(products), each_is_a_product=True)
    if not options.column:
        the_one = _the_one(names, [*free], [*likely])
        if the_one is None:  # formulas that were never calculated are no rival for typed numbers
            typed = [i for i, values in free.items() if len(values)]
            the_one = _the_one(names, typed, [i for i in typed if i in likely])
        if the_one is None:
            raise _which_column(names, free, [*likely])
        return QuantityColumns([the_one])
    chosen = layout.find_all(options.column, "--column")
    if wrong := [i for i in chosen if layout.dates and i in layout.dates.columns]:
        raise ValueError(f"--column {names[wrong[0]]!r} holds the dates, not quantities")
    return QuantityColumns(chosen, len(chosen) > 1, _other_products(names, chosen, likely))


def _numbers(body: list[list[object]], column: int) -> Array:
    """A column's numbers, with a decimal point wherever that fits."""
    with_point, with_comma = np.array([read_number(row[column]) for row in body]).reshape(-1, 2).T
    numbers = np.where(np.isnan(with_point), with_comma, with_point)
    return np.asarray(numbers[np.isfinite(numbers)])


def _may_be_sales(heading: str, values: Array, headings: set[str]) -> bool:
    if suggests(heading, Role.IDENTIFIER, Role.POSSIBLE_IDENTIFIER, Role.IN_STOCK):
        return False
    return not is_money(heading, headings, has_cents=bool((values % 1).any()))


def _without_totals(names: list[str], columns: dict[int, Array]) -> list[int]:
    """Leave out a column headed 'Total', say, unless most others are too large to be part of it."""
    sizes = {i: abs(values).sum() for i, values in columns.items()}
    usual = np.median(list(sizes.values()))

    def is_total(i: int) -> bool:
        if is_never_a_name(names[i]) or is_average(names[i]):
            return True
        return is_total_word(names[i]) and not 0 < sizes[i] < usual

    return [i for i in columns if not is_total(i)]


def _other_products(names: list[str], chosen: list[int], likely: dict[int, Array]) -> list[int]:
    """Find the products among the columns not chosen, which share the calendar and season."""
    asked = set(chosen)
    if not asked <= set(likely) or any(suggests(names[i], Role.QUANTITY) for i in likely):
        return []
    is_counted = suggests(names[chosen[0]], Role.POSSIBLE_QUANTITY)
    others = [i for i in _without_totals(names, likely) if i not in asked]
    return [i for i in others if suggests(names[i], Role.POSSIBLE_QUANTITY) == is_counted]


def _the_one(names: list[str], free: list[int], likely: list[int]) -> int | None:
    """The column of quantities, if the headings leave no doubt."""
    if len(free) == 1:
        return free[0]
    counted = [i for i in likely if suggests(names[i], Role.POSSIBLE_QUANTITY)]
    if len(counted) == len(likely) == 1:
        return counted[0]
    plain = [i for i in counted if suggests(names[i], Role.ANY_QUANTITY)]
    if len(plain) == 1 and suggests(names[plain[0]], Role.QUANTITY):
        return plain[0]
    return None


def _which_column(names: list[str], free: dict[int, Array], likely: list[int]) -> Question:
    """List the columns of numbers with their first values, the likeliest first."""
    if not free:
        text = f"found no column of plain numbers; name the quantities with --column; {COUNTING}"
        return Question(text, {"count": True})
    ranked = sorted(
        free, key=lambda i: (i not in likely, not suggests(names[i], Role.POSSIBLE_QUANTITY))
    )
    shown = [f"{names[i][:25]!r} ({' / '.join(map(amount, free[i][:2]))})" for i in ranked]
    text = f"which column has the quantities? Give --column with one of: {brief(shown)}; {COUNTING}"
    if len(likely) > 1:
        text += "; if each column is a product, give --column all"
    return Question(text, {"column": names[ranked[0]]} if likely else {"count": True})
