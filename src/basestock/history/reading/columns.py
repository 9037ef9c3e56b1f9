"""Which columns hold quantities or products, and which only look as if they did."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from ...checks import Array
from ...tables import brief
from .cells import read_number, tidy
from .headings import says
from .layout import Layout
from .options import Reading

_FEWEST_SERIALS = 8
_ONE_WAY = 0.8  # of a serial number's steps, net; a log need not be in perfect order
_COUNTING = "if each row is one unit sold, give --count"


def choose_quantities(layout: Layout, options: Reading, taken: list[int]) -> tuple[list[int], bool]:
    """The columns to read, and whether each is a product of its own. There are none to count."""
    names = layout.names
    free = [i for i in layout.numeric if i not in taken]
    likely = [i for i in free if not says(names[i], "identifier", "maybe identifier", "money")]
    if options.count:
        return [], False
    if options.column == ("all",) and "all" not in map(str.casefold, names) and likely:
        return likely, True
    if options.column:
        chosen = layout.find_all(options.column, "--column")
        if wrong := [i for i in chosen if layout.dates and i in layout.dates.columns]:
            raise ValueError(f"--column {names[wrong[0]]!r} holds the dates, not quantities")
        return chosen, len(chosen) > 1
    counted = [i for i in likely if says(names[i], "counted")]
    plain = [i for i in counted if says(names[i], "quantity") or "sold" in names[i].casefold()]
    if len(free) == 1 or len(counted) == len(likely) == 1:
        return counted or free, False
    if len(plain) == 1 and says(names[plain[0]], "quantity"):
        return plain, False
    if not likely:
        found = f", only {brief(names[i] for i in free)}" if free else ""
        raise ValueError(
            f"found no column of plain numbers that are quantities{found}; {_COUNTING}"
        )
    choices = brief(names[i] for i in sorted(likely, key=lambda i: i not in counted))
    is_log = layout.dates and not counted and any(says(name, "product") for name in names)
    other = _COUNTING if is_log else "if each is a product, --column all" * (len(likely) > 1)
    raise ValueError(
        f"which column? Give --column with one of: {choices}" + f"; {other}" * bool(other)
    )


def doubts_about_quantity(
    layout: Layout, i: int, values: Array, is_log: bool, asked: bool
) -> list[str]:
    """Warnings about a column of quantities. One that cannot be right stops the run."""
    name = layout.names[i]
    values = values[~np.isnan(values)]
    better = [
        layout.names[j] for j in layout.numeric if j != i and says(layout.names[j], "quantity")
    ]
    remedy = _COUNTING if is_log else "name a column of units with --column"
    remedy = f"for units, give --column {better[0]!r}" if better else remedy
    unnamed = not says(name, "counted")
    whole = not (values % 1).any()
    signs = says(name, "maybe identifier") + _is_serial(values) if unnamed and whole else 0
    if says(name, "identifier") or signs > (asked or not is_log):
        raise ValueError(f"column {name!r} holds identifiers, not quantities; {remedy}")
    cents = np.array_equal(values, values.round(2)) and not np.array_equal(values, values.round(1))
    if says(name, "money") or (cents and (says(name, "maybe money") or (is_log and unnamed))):
        return [f"column {name!r} looks like money, and then so is the order; {remedy}"]
    large = is_log and (signs or says(name, "maybe money") or (values >= 1000).all())
    if unnamed and (large or says(name, "maybe identifier")):
        return [f"column {name!r} may hold money or identifiers, not quantities; {remedy}"]
    return []


def _is_serial(values: Array) -> bool:
    steps = np.diff(values)
    if len(np.unique(values)) < _FEWEST_SERIALS:
        return False
    return bool(
        np.median(abs(steps)) <= 1 and abs(np.sign(steps).sum()) > _ONE_WAY * np.sum(steps != 0)
    )


def doubts_about_count(layout: Layout) -> list[str]:
    counted = [layout.names[i] for i in layout.numeric if says(layout.names[i], "quantity")]
    return [
        f"--count ignores column {name!r}; to add that up, leave out --count" for name in counted
    ]


def mixed_columns(cells: Any, layout: Layout, product: Array, day: Array | None) -> list[str]:
    """The columns of `cells` that seem to tell apart things which are being taken together."""
    rows = pd.DataFrame({"product": product, "day": 0 if day is None else day})
    shared_days = rows.duplicated().any()
    unexplained = shared_days and day is not None and not product.any()

    def mixes(i: int) -> bool:
        name = layout.names[i]
        named = says(name, "product") or (shared_days and says(name, "maybe product"))
        if not (named or unexplained):
            return False
        codes, values = pd.factorize(cells[i])
        if named:
            kinds = len(rows.assign(day=codes).drop_duplicates())
            return rows["product"].nunique() < kinds and (day is not None or kinds < len(rows))
        pairs = len(rows.assign(product=codes).drop_duplicates())
        if i in layout.numeric:  # a whole number that, with the date, names the row
            whole = all(read_number(value)[0] % 1 == 0 for value in values[:100])
            return whole and 4 * len(values) <= len(rows) == pairs
        is_time = ":" in tidy(values[0])
        return pairs > rows["day"].nunique() and 2 * len(values) <= len(rows) and not is_time

    return _products_first(layout.names[i] for i in cells if mixes(i))


def mixed_rows(cells: Any, layout: Layout, product: Array) -> list[str]:
    """The same, when each row has a whole history: any column that differs within a product."""
    differ = cells.groupby(product).nunique().max() > 1
    return _products_first(layout.names[i] for i in differ.index[differ])


def name_for_rows(layout: Layout) -> str | None:
    """The likeliest --by for a table with one product to a row."""
    return next(iter(_products_first(layout.names[i] for i in layout.labels)), None)


def _products_first(names: Iterable[str]) -> list[str]:
    return sorted(
        names, key=lambda name: (not says(name, "product"), not says(name, "maybe product"))
    )
