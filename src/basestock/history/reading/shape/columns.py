"""Which columns hold the quantities."""

import math
from collections.abc import Collection
from dataclasses import dataclass, field

from ....tables import brief
from ...flags import refusal
from ..options import ReadingOptions
from ..spelling.cells import Row, read_number
from ..spelling.headings import is_money, says
from .layout import Layout

COUNTING = "if each row is one unit sold, give --count"


@dataclass(frozen=True)
class QuantityColumns:
    """The columns that hold quantities. Under --count there are none."""

    chosen: list[int]
    each_is_a_product: bool = False
    others: list[int] = field(default_factory=list)  # products that were not asked for

    @property
    def all(self) -> list[int]:
        return [*self.chosen, *self.others]


def choose_quantities(
    layout: Layout, sample: list[Row], options: ReadingOptions, taken: Collection[int | None]
) -> QuantityColumns:
    """Follow --column, or else guess. `taken` has the columns that play another part."""
    names = layout.names
    free = [i for i in layout.numeric if i not in taken]
    likely = [i for i in free if _may_be_sales(layout, sample, i)]
    if options.count:
        return QuantityColumns([])
    if options.column == ("all",) and "all" not in map(str.casefold, names) and likely:
        products = [i for i in likely if not says(names[i], "total")]
        return QuantityColumns(products or likely, each_is_a_product=True)
    if not options.column:
        return QuantityColumns([_the_one(layout, free, likely)])
    chosen = layout.find_all(options.column, "--column")
    if wrong := [i for i in chosen if layout.dates and i in layout.dates.columns]:
        raise ValueError(f"--column {names[wrong[0]]!r} holds the dates, not quantities")
    return QuantityColumns(chosen, len(chosen) > 1, _other_products(names, chosen, likely))


def _may_be_sales(layout: Layout, sample: list[Row], column: int) -> bool:
    heading = layout.names[column]
    if says(heading, "identifier", "maybe identifier", "in stock"):
        return False
    cells = (row[column] for _, row in sample if column < len(row))
    has_cents = any(min(read_number(cell), key=math.isnan) % 1 > 0 for cell in cells)
    return not is_money(heading, layout.names, has_cents)


def _other_products(names: list[str], chosen: list[int], likely: list[int]) -> list[int]:
    """Find the products among the columns not chosen, which share the calendar and season."""
    if not set(chosen) <= set(likely) or any(says(names[i], "quantity") for i in likely):
        return []
    is_counted = says(names[chosen[0]], "counted")
    others = [i for i in likely if i not in chosen and not says(names[i], "total")]
    return [i for i in others if says(names[i], "counted") == is_counted]


def _the_one(layout: Layout, free: list[int], likely: list[int]) -> int:
    names = layout.names
    if len(free) == 1:
        return free[0]
    counted = [i for i in likely if says(names[i], "counted")]
    if len(counted) == len(likely) == 1:
        return counted[0]
    plain = [i for i in counted if says(names[i], "quantity") or "sold" in names[i].casefold()]
    if len(plain) == 1 and says(names[plain[0]], "quantity"):
        return plain[0]
    if not likely:
        found = f", only {brief(names[i] for i in free)}" if free else ""
        text = f"found no column of plain numbers that are quantities{found}; {COUNTING}"
        raise refusal(text, count=True)
    choices = [names[i] for i in sorted(likely, key=lambda i: i not in counted)]
    question = f"which column? Give --column with one of: {brief(choices)}"
    if layout.dates and not counted and any(says(name, "product") for name in names):
        question += f"; {COUNTING}"
    elif len(likely) > 1:
        question += "; if each is a product, --column all"
    raise refusal(question, column=choices[0])
