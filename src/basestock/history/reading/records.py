"""Which rows are sales, and their numbers and days. What is dropped is noted."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ...checks import Array
from ...tables import brief
from .cells import DECIMAL_MARKS, Row, filled, key, read_number, tidy
from .dates import DATE_ORDERS
from .layout import Layout

MAX_QUANTITY = 1e15
_TOTAL = re.compile(
    r"(?:grand |sub ?-?)?(?:totals?|totale|totaal|sum|summe|suma|somme|gesamt\w*|average|mean)\b"
    r"|[σ∑]$"
)
_FEWEST_SUMMED = 5  # sales, for a last row that equals their sum to be no coincidence


class Dropped(dict[str, list[int]]):
    """The numbers of the rows that were left out, by the reason."""

    def add(self, kind: str, numbers: Iterable[int]) -> None:
        for number in numbers:
            self.setdefault(kind, []).append(number)

    def notes(self) -> list[str]:
        return [
            f"{kind} (row{'s' * (len(rows) > 1)} {brief(rows, 3)})" for kind, rows in self.items()
        ]


def each(cells: Any, read: Callable[[Any], Any], dtype: Any = None) -> Array:
    """read(cell) for each cell, with each distinct one read once."""
    codes, distinct = pd.factorize(np.asarray(cells, object), use_na_sentinel=False)
    return np.array([read(cell) for cell in distinct], dtype)[codes]


def without_blanks(rows: Iterable[Row], dropped: Dropped) -> Iterator[Row]:
    blanks: list[int] = []
    for number, row in rows:
        if not (row and str(row[0]).strip()) and not any(map(tidy, row)):
            blanks.append(number)
            continue
        if blanks:  # those at the very end are not worth a word
            dropped.add("empty rows", blanks)
            blanks = []
        yield number, row


def collect(rows: Iterable[Row], layout: Layout, quantities: list[int], dropped: Dropped) -> Any:
    """The cells under the header, as a DataFrame whose index is the rows' numbers."""
    numbers = []
    kept = []
    width = len(layout.names)
    for number, row in rows:
        if number < layout.first_row:
            dropped.add("title", [number] * (number != layout.header_row))
            continue
        if len(row) > width and _is_split(row, layout, quantities):
            raise ValueError(
                f"row {number} has more cells than the {width} columns; put quotes around "
                "cells that contain a comma, or give --delimiter"
            )
        numbers.append(number)
        kept.append(tuple(row) if len(row) == width else (*row, *[""] * width)[:width])
    return pd.DataFrame(kept, numbers, dtype=object)


def _is_split(row: Sequence[Any], layout: Layout, quantities: list[int]) -> bool:
    """Whether a row's extra cells may come from a number that was cut at its comma."""
    extra = len(row) > layout.usual_cells or any(map(tidy, row[len(layout.names) :]))
    following = [row[i + 1] for i in quantities]
    return extra and any(isinstance(cell, str) and cell[:1].isdigit() for cell in following)


def sales_rows(
    cells: Any,
    layout: Layout,
    quantities: list[int],
    products: list[int],
    dated: Array,
    dropped: Dropped,
) -> Array:
    """Which rows are sales, and not totals, repeated headers or notes."""
    kinds = np.full(len(cells), "", object)
    for i in {*layout.labels, *products} - set(quantities):
        kinds[each(cells[i], lambda cell: bool(_TOTAL.fullmatch(key(cell).rstrip(":"))))] = "totals"
    rows = cells.to_numpy()
    for n in np.flatnonzero(~dated & (kinds == "")).tolist():
        kinds[n] = _kind(rows[n], layout, quantities, products)
    # Below the last sale, a row with no date or quantity is a note, unless it is labelled alike.
    last = len(rows) - 1
    while last > 0 and not dated[last] and not filled(rows[last][quantities or slice(1, None)]):
        last -= 1
    usual = {_shape(row, quantities) for row in rows[: last + 1][-100:]}
    for n in range(last + 1, len(rows)):
        set_apart = cells.index[n] - cells.index[last] > n - last
        if filled(rows[n]) or set_apart:
            is_note = layout.dates or set_apart or _shape(rows[n], quantities) not in usual
            kinds[n] = kinds[n] or "closing notes" * bool(is_note)
    for kind in dict.fromkeys(kinds[kinds != ""]):
        dropped.add(kind, cells.index[kinds == kind])
    return kinds == ""


def _shape(row: Array, quantities: list[int]) -> str:
    """'W12' and 'W7' are alike, and so are 'Jan' and 'February'."""
    first = next((tidy(cell) for i, cell in enumerate(row) if i not in quantities), "")
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", first))


def _kind(row: Array, layout: Layout, quantities: list[int], products: list[int]) -> str:
    """What a row without a date is, if it is not a sale."""
    labels = [key(cell) for cell in row if isinstance(cell, str) and not cell[:1].isdigit()]
    if not any(labels):
        return ""
    if (layout.dates or not products) and any(map(_TOTAL.match, labels)):  # else it may be a name
        return "totals"
    read = quantities or list(layout.dates.columns if layout.dates else ())
    if layout.header_row and read and all(key(row[i]) == key(layout.names[i]) for i in read):
        return "repeated header"
    bare = not filled(row[quantities]) if quantities else filled(row) == 1 < len(row)
    return "text without a date or a quantity" * bool(
        bare and (layout.dates or key(row[0])[:1] == "#")
    )


def ends_in_total(quantities: Array, certain: bool) -> bool:
    """Whether the last row is the sum of the others. A missing date makes one `certain`."""
    others = quantities[:-1]
    plausible = certain or np.count_nonzero(others > 0) >= _FEWEST_SUMMED
    return bool(
        plausible and len(others) and np.isclose(quantities[-1], np.nansum(others), 1e-9, 0)
    )


def read_numbers(
    cells: Array, rows: Array, decimal: str | None, others: Sequence[Any], commas_split: bool
) -> tuple[Array, Array]:
    """Each cell's number, NaN if it has none, and its fault in words. What is ambiguous stops."""
    values: Any = each(cells, read_number).reshape(-1, 2)
    unread = np.isnan(values).all(axis=1)
    misfits = np.isnan(values) & ~unread[:, None]
    mark = DECIMAL_MARKS.index(decimal) if decimal else int(misfits.sum(axis=0).argmin())
    differ = (values[:, 0] != values[:, 1]) & ~unread
    if decimal is None and differ.any() and not misfits.any():
        fit = np.isfinite([read_number(cell) for cell in others] or [(0, 0)])
        marks = np.flatnonzero(fit[fit.any(axis=1)].all(axis=0))  # the other columns may tell
        i = differ.argmax()
        if len(marks) == 1:
            mark = marks[0]
        elif not (commas_split and differ[~unread].all() and all("." in c for c in cells[~unread])):
            raise ValueError(
                f"row {rows[i]}: {tidy(cells[i])!r} could be {values[i, 0]:g} or "
                f"{values[i, 1]:g}; give --decimal point or --decimal comma"
            )
    why = "--decimal asks for" if decimal else "other rows use"
    faults = np.full(len(cells), "", object)
    for wrong, fault in [
        (unread, "is not a number"),
        (misfits[:, mark], f"is not a number with a decimal {DECIMAL_MARKS[mark]}, which {why}"),
        (abs(values[:, mark]) > MAX_QUANTITY, f"is above {MAX_QUANTITY:g}"),
    ]:
        for i in np.flatnonzero(wrong):
            faults[i] = tidy(cells[i]) and f"row {rows[i]}: {tidy(cells[i])[:40]!r} {fault}"
    return np.where(faults == "", values[:, mark], np.nan), faults


def read_days(
    readings: Array, cells: Array, rows: Array, date_order: str | None
) -> tuple[Array, str]:
    """The days in each order of day and month that fits, and what to say if those differ."""
    misfits = (readings == 0).sum(axis=0)
    order = DATE_ORDERS.index(date_order) if date_order else int(misfits.argmin())
    if misfits[order]:
        i = readings[:, order].argmin()
        how = f" in the order {DATE_ORDERS[order]}" if readings[i].any() else ""
        fault = f"{tidy(cells[i])!r} is not a date{how}" if tidy(cells[i]) else "the date is empty"
        raise ValueError(f"row {rows[i]}: {fault}")
    fits = np.array([order]) if date_order else np.flatnonzero(misfits == 0)
    if len(fits) > 1 and fits[-1] == 2:  # taking days for years spreads a file over decades
        spans = np.ptp(readings, axis=0)
        rest = spans[fits[:-1]].min()
        fits = fits[:-1] if spans[2] > 3 * rest else fits[-1:] if rest > 3 * spans[2] else fits
    differ = (readings[:, fits] != readings[:, fits[:1]]).any(axis=1)
    i = differ.argmax()
    flags = " or ".join(f"--date-order {DATE_ORDERS[fit]}" for fit in fits)
    doubt = (
        f"row {rows[i]}: {tidy(cells[i])!r} is ambiguous, and no other date shows "
        f"whether the day or the month comes first; give {flags}"
    )
    return readings[:, fits], doubt * bool(differ.any())
