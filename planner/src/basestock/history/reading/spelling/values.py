"""A column's numbers and days, where one cell alone may not say how to read it."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, DTypeLike

from basestock.checks import Array

from ...questions import Question
from .cells import DECIMAL_MARKS, NEVER_CALCULATED, UNSAVED_FORMULA, read_number, tidy
from .dates import DATE_ORDERS

MAX_QUANTITY = 1e15


def distinct(cells: ArrayLike) -> tuple[Array, Array]:
    """Return each cell's index into the distinct cells, and those cells in order."""
    cells = np.asarray(cells, object)
    codes, values = pd.factorize(cells)
    if codes.min(initial=0) >= 0:
        return codes, values
    return pd.factorize(cells, use_na_sentinel=False)  # slower, but it keeps None and NaN


def map_cells(
    cells: ArrayLike, read: Callable[[Any], object], dtype: DTypeLike | None = None
) -> Array:
    """Apply `read` to every cell, working out each distinct cell only once."""
    codes, values = distinct(cells)
    return np.array([read(cell) for cell in values], dtype)[codes]


def combined_codes(columns: Sequence[ArrayLike]) -> Array:
    """Number the distinct rows that these columns make, from 0."""
    codes, _ = distinct(columns[0])
    for column in columns[1:]:
        more, values = distinct(column)
        codes, _ = pd.factorize(codes * len(values) + more)
    return codes


class DecimalClues(NamedTuple):
    """What tells a decimal point from a decimal comma, beyond the column itself."""

    asked: str | None
    other_cells: Iterable[object]
    commas_split: bool  # whether commas are between the columns


def read_numbers(
    cells: Array, rows: Array, clues: DecimalClues, matters: Array | bool = True
) -> tuple[Array, dict[int, str]]:
    """Each cell's number, NaN if it has none, and a message for each faulty one, by position.

    Raises if the decimal mark is in doubt for a cell that `matters`. Those cells choose it first.
    """
    codes, texts = distinct(cells)
    readings = np.array([read_number(text) for text in texts]).reshape(-1, 2)
    unread = np.isnan(readings).all(axis=1)
    misfits = np.isnan(readings) & ~unread[:, None]
    differ = (readings[:, 0] != readings[:, 1]) & ~unread
    matters = np.broadcast_to(matters, len(codes))
    counts = np.bincount(codes, minlength=len(texts))
    counts_that_matter = np.bincount(codes[matters], minlength=len(texts))
    if clues.asked:
        mark = DECIMAL_MARKS.index(clues.asked)
    elif misfits.any() or not differ.any():
        mark = int(np.lexsort([counts @ misfits, counts_that_matter @ misfits])[0])
    elif (elsewhere := _mark_of(clues.other_cells)) is not None:
        mark = elsewhere
    elif not counts_that_matter[differ].any() or (
        clues.commas_split and differ[~unread].all() and all("." in c for c in texts[~unread])
    ):
        mark = 0
    else:
        n = np.argmax(differ[codes] & matters)
        point, comma = readings[codes[n]]
        raise Question(
            f"row {rows[n]}: {tidy(cells[n])!r} could be {point:g} or {comma:g}; "
            "give --decimal point or --decimal comma",
            {"decimal": "point"},
        )
    values = readings[:, mark]
    why = "--decimal asks for" if clues.asked else "other rows use"
    problems = np.full(len(texts), "", object)
    problems[unread & map_cells(texts, lambda text: bool(tidy(text)), bool)] = "is not a number"
    problems[misfits[:, mark]] = (
        f"is not a number with a decimal {DECIMAL_MARKS[mark]}, which {why}"
    )
    problems[abs(values) > MAX_QUANTITY] = f"is above {MAX_QUANTITY:g}"
    problems[texts == UNSAVED_FORMULA] = f"is not a number, but {NEVER_CALCULATED}"
    faulty = problems != ""
    messages = {
        i: f"row {rows[i]}: {tidy(cells[i])[:40]!r} {problems[codes[i]]}"
        for i in np.flatnonzero(faulty[codes]).tolist()
    }
    return np.where(faulty, np.nan, values)[codes], messages


def _mark_of(cells: Iterable[object]) -> int | None:
    """The one decimal mark that fits all of these numbers, if just one does."""
    fits = np.isfinite([read_number(cell) for cell in cells] or [(0, 0)])
    marks = np.flatnonzero(fits[fits.any(axis=1)].all(axis=0))
    return int(marks[0]) if len(marks) == 1 else None


def read_days(
    readings: Array, cells: Array, rows: Array, date_order: str | None
) -> tuple[Array, Question | None]:
    """Choose the order of day and month that fits all the cells, and raise if none does.

    Returns a column of days for each order that fits, and an error to raise if they differ.
    """
    misfits = (readings == 0).sum(axis=0)
    order = DATE_ORDERS.index(date_order) if date_order else int(misfits.argmin())
    if misfits[order]:
        i = readings[:, order].argmin()
        how = f" in the order {DATE_ORDERS[order]}" if readings[i].any() else ""
        raise ValueError(f"row {rows[i]}: {tidy(cells[i])!r} is not a date{how}")
    fits = [order] if date_order else np.flatnonzero(misfits == 0).tolist()
    if len(fits) > 1 and fits[-1] == DATE_ORDERS.index("ymd"):
        # Taking days for years spreads a file over decades.
        spans = np.ptp(readings, axis=0)
        year_last = spans[fits[:-1]].min()
        if spans[-1] > 3 * year_last:
            fits = fits[:-1]
        elif year_last > 3 * spans[-1]:
            fits = fits[-1:]
    differ = (readings[:, fits] != readings[:, fits[:1]]).any(axis=1)
    if not differ.any():
        return readings[:, fits], None
    i = differ.argmax()
    flags = " or ".join(f"--date-order {DATE_ORDERS[fit]}" for fit in fits)
    ambiguity = (
        f"row {rows[i]}: {tidy(cells[i])!r} is ambiguous, and no other date shows "
        f"whether the day or the month comes first; give {flags}"
    )
    return readings[:, fits], Question(ambiguity, {"date_order": DATE_ORDERS[fits[0]]})
