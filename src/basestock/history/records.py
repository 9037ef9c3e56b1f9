"""From rows to dated quantities. What is ambiguous stops here, and what is dropped is noted."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, islice
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..checks import Array
from .cells import DATE_ORDERS, DECIMAL_MARKS, NOT_A_DATE, read_date, read_number, tidy
from .layout import Layout, find_layout, key
from .rows import SAMPLE_ROWS, Row, read_rows

MAX_QUANTITY = 1e15
_TOTAL = re.compile(
    r"(?:grand |sub ?-?)?(?:totals?|totale|totaal|sum|summe|suma|somme|gesamt\w*|average|mean)\b"
    r"|[σ∑]$"
)


@dataclass(frozen=True)
class Records:
    column: str
    format: str
    rows: list[int]
    days: NDArray[np.int64] | None  # ordinals
    quantities: Array  # NaN for an empty cell
    dropped: list[str]


def read_records(
    path: Path,
    *,
    column: str | None = None,
    date_column: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
) -> Records:
    decimal = {".": "point", ",": "comma"}.get(decimal or "", decimal)
    for flag, value, allowed in [
        ("date-order", date_order, DATE_ORDERS),
        ("decimal", decimal, DECIMAL_MARKS),
    ]:
        if value not in (None, *allowed):
            raise ValueError(f"--{flag} must be one of {', '.join(allowed)}, not {value!r}")
    rows, format, delimiter = read_rows(path, column, sheet, encoding, delimiter)
    dropped: dict[str, list[int]] = {}
    rows = _without_blanks(rows, dropped)
    sample = list(islice(rows, SAMPLE_ROWS))
    if not sample:
        raise ValueError(f"{path.name} is empty")
    layout = find_layout(sample, column, date_column)
    numbers, cells, date_cells, readings = _collect(chain(sample, rows), layout, dropped)
    if not numbers:
        raise ValueError(f"{path.name} has no rows of sales")

    others = [
        row[i] for n, row in sample if n >= layout.first_row for i in layout.numeric if i < len(row)
    ]
    quantities = _quantities(cells, numbers, decimal, others, delimiter == ",")
    undated_end = layout.date is None or readings[-1] == NOT_A_DATE
    if undated_end and _ends_in_total(quantities, certain=layout.date is not None):
        dropped["a last row that equals the sum of the others"] = [numbers.pop()]
        quantities, readings = quantities[:-1], readings[:-1]
    days = (
        None if layout.date is None else _days(np.array(readings), date_cells, numbers, date_order)
    )
    notes = [f"{kind} ({_row_list(lines)})" for kind, lines in dropped.items()]
    return Records(layout.names[layout.quantity], format, numbers, days, quantities, notes)


def _row_list(lines: list[int]) -> str:
    more = f" and {len(lines) - 3:,} more" if len(lines) > 3 else ""
    return f"row{'s' * (len(lines) > 1)} {', '.join(map(str, lines[:3]))}{more}"


def _without_blanks(rows: Iterable[Row], dropped: dict[str, list[int]]) -> Iterator[Row]:
    blanks: list[int] = []
    for number, row in rows:
        if not (row and str(row[0]).strip()) and not any(map(tidy, row)):
            blanks.append(number)
            continue
        if blanks:  # those at the very end are not worth a word
            dropped.setdefault("empty rows", []).extend(blanks)
            blanks = []
        yield number, row


def _collect(
    rows: Iterable[Row], layout: Layout, dropped: dict[str, list[int]]
) -> tuple[list[int], list[Any], list[Any], list[tuple[int, int, int]]]:
    """Row numbers, quantity cells, date cells and their readings, for the rows that are sales."""
    numbers, cells, date_cells, readings = [], [], [], []
    width = len(layout.names)
    for number, row in rows:
        if number < layout.first_row:
            if number != layout.header_row:
                dropped.setdefault("title", []).append(number)
            continue
        if len(row) < width:
            row = [*row, *[""] * (width - len(row))]
        date_cell = "" if layout.date is None else row[layout.date]
        reading = read_date(date_cell, serials=True) if date_cell else NOT_A_DATE
        if kind := _not_sales(row, layout, dated=reading != NOT_A_DATE):
            dropped.setdefault(kind, []).append(number)
            continue
        if len(row) > width and _is_split(row, layout):
            raise ValueError(
                f"row {number} has more cells than the {width} columns; put quotes around "
                "numbers that contain a comma, or give --delimiter"
            )
        numbers.append(number)
        cells.append(row[layout.quantity])
        date_cells.append(date_cell)
        readings.append(reading)
    return numbers, cells, date_cells, readings


def _is_split(row: Sequence[Any], layout: Layout) -> bool:
    """Whether a row's extra cells may come from a number that was cut at its comma."""
    extra = len(row) > layout.usual_cells or any(map(tidy, row[len(layout.names) :]))
    following = row[layout.quantity + 1]
    return extra and isinstance(following, str) and following[:1].isdigit()


@lru_cache(maxsize=1024)
def _says_total(cell: Any) -> bool:
    return bool(_TOTAL.fullmatch(key(cell).rstrip(":")))


def _not_sales(row: Sequence[Any], layout: Layout, dated: bool) -> str | None:
    """What a row is, if it is not a sale."""
    if dated:
        return (
            "totals" if layout.labels and any(_says_total(row[i]) for i in layout.labels) else None
        )
    labels = [key(cell) for cell in row if isinstance(cell, str) and not cell[:1].isdigit()]
    if not labels:
        return None
    if any(map(_TOTAL.match, labels)):
        return "totals"
    quantity = key(row[layout.quantity])
    if layout.header_row and quantity == key(layout.names[layout.quantity]):
        return "repeated header"
    if not quantity and (layout.date is not None or key(row[0]).startswith("#")):
        return "text without a date or a quantity"
    return None


def _ends_in_total(quantities: Array, certain: bool) -> bool:
    """Without a missing date to go by, it takes five sales for the sum to be no coincidence."""
    others = quantities[:-1]
    plausible = certain or np.count_nonzero(others > 0) >= 5
    return bool(
        plausible and len(others) and np.isclose(quantities[-1], np.nansum(others), 1e-9, 0)
    )


def _quantities(
    cells: list[Any], numbers: list[int], decimal: str | None, others: list[Any], commas_split: bool
) -> Array:
    values = np.fromiter(map(read_number, cells), (float, 2), len(cells))
    empty = np.isnan(values).all(axis=1)
    for i in np.flatnonzero(empty):
        if tidy(cells[i]):
            raise ValueError(f"row {numbers[i]}: {tidy(cells[i])!r} is not a number")
    misfits = np.isnan(values) & ~empty[:, None]
    mark = DECIMAL_MARKS.index(decimal) if decimal else int(misfits.sum(axis=0).argmin())
    if misfits[:, mark].any():
        i = misfits[:, mark].argmax()
        raise ValueError(
            f"row {numbers[i]}: {tidy(cells[i])!r} is not a number with a decimal "
            f"{DECIMAL_MARKS[mark]}, which {'--decimal asks for' if decimal else 'other rows use'}"
        )
    differ = (values[:, 0] != values[:, 1]) & ~empty
    if decimal is None and differ.any() and not misfits.any():
        fit = np.isfinite([read_number(cell) for cell in others] or [(0, 0)])
        marks = np.flatnonzero(fit[fit.any(axis=1)].all(axis=0))  # the other columns may tell
        i = differ.argmax()
        if len(marks) == 1:
            mark = marks[0]
        elif not (
            commas_split and differ[~empty].all() and all("." in cell for cell in cells if cell)
        ):
            raise ValueError(
                f"row {numbers[i]}: {tidy(cells[i])!r} could be {values[i, 0]:g} or "
                f"{values[i, 1]:g}; give --decimal point or --decimal comma"
            )
    quantities = values[:, mark]
    for wrong, fault in [
        (quantities < 0, "is negative"),
        (quantities > MAX_QUANTITY, f"is above {MAX_QUANTITY:g}"),
    ]:
        if wrong.any():
            i = wrong.argmax()
            raise ValueError(f"row {numbers[i]}: the quantity {tidy(cells[i])!r} {fault}")
    return quantities


def _days(
    readings: NDArray[np.int64], cells: list[Any], numbers: list[int], date_order: str | None
) -> NDArray[np.int64]:
    misfits = (readings == 0).sum(axis=0)
    order = DATE_ORDERS.index(date_order) if date_order else int(misfits.argmin())
    if misfits[order]:
        i = readings[:, order].argmin()
        how = f" in the order {DATE_ORDERS[order]}" if readings[i].any() else ""
        fault = f"{tidy(cells[i])!r} is not a date{how}" if tidy(cells[i]) else "the date is empty"
        raise ValueError(f"row {numbers[i]}: {fault}")
    if date_order is None:
        fits, spans = np.flatnonzero(misfits == 0), np.ptp(readings, axis=0)
        if len(fits) > 1 and fits[-1] == 2:  # taking days for years spreads a file over decades
            rest = spans[fits[:-1]].min()
            fits = fits[:-1] if spans[2] > 3 * rest else fits[-1:] if rest > 3 * spans[2] else fits
        order = fits[0]
        differ = (readings[:, fits] != readings[:, [order]]).any(axis=1)
        if differ.any():
            i = differ.argmax()
            flags = " or ".join(f"--date-order {DATE_ORDERS[fit]}" for fit in fits)
            raise ValueError(
                f"row {numbers[i]}: {tidy(cells[i])!r} is ambiguous, and no other date shows "
                f"whether the day or the month comes first; give {flags}"
            )
    return readings[:, order]
