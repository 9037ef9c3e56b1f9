"""Rows that a cell shows to be cancelled, refunded or returned."""

import numpy as np
import pandas as pd

from basestock.checks import Array
from basestock.tables import brief, counted

from ...flags import quoted
from ..shape.grid import Grid, is_blank
from ..spelling.cancel_words import is_headed_as_cancelled, says_cancelled, says_in_part
from ..spelling.cells import UNSAVED_FORMULA, is_number, tidy
from ..spelling.values import distinct, map_cells
from .in_stock import says_no

_MOST_STATES = 50  # that most rows have, in a column that tells how an order ended


def warnings_about_cancelled_rows(grid: Grid, selling: Array) -> list[str]:
    """Warn of `selling` rows, which count as sales, if a cell says that they were cancelled."""
    warnings = []
    taken = {*grid.naming, *grid.quantities.all}
    labels = set(grid.layout.labels)
    for i, heading in enumerate(grid.layout.names):
        is_flag = is_headed_as_cancelled(heading)
        if i in taken or not (is_flag or i in labels):
            continue
        column = grid.cells[i][selling]
        warnings += _about_a_flag(heading, column) if is_flag else _about_states(heading, column)
    return warnings


def _about_a_flag(heading: str, column: pd.Series) -> list[str]:
    """For a column like 'Void?' or 'Refunded', in which any value but a no marks its row."""
    is_set = ~is_blank(column) & ~map_cells(column, says_no, bool)
    is_set &= (column != UNSAVED_FORMULA).to_numpy()
    if not is_set.any():
        return []
    usual = tidy(column[~is_set].iloc[0]) if not is_set.all() else ""
    where = "--where " + quoted(f"{heading}={usual}")
    remedy = f"to leave those out, give {where}"
    _, marks = distinct(column[is_set])
    amounts = {tidy(cell) for cell in marks if is_number(cell)} - {"1", "-1"}  # which mean yes
    if amounts or any(map(says_in_part, marks)):
        remedy = f"if only a part of each came back, keep them; if all of it did, give {where}"
    return [
        f"{heading!r} is set in {counted(int(is_set.sum()), 'row')}, counted as sales; {remedy}"
    ]


def _about_states(heading: str, column: pd.Series) -> list[str]:
    """For a column of statuses. Most of an order that was refunded in part may still be sold."""

    def found(cells: list[object]) -> str:
        rows = counted(int(column.isin(cells).sum()), "row")
        return f"{heading!r} is {brief(repr(tidy(cell)) for cell in cells)} in {rows}"

    cancelled = [cell for cell in _usual_states(column) if says_cancelled(cell)]
    warnings = []
    if whole := [cell for cell in cancelled if not says_in_part(cell)]:
        flags = " ".join("--where " + quoted(f"{heading}!={tidy(cell)}") for cell in whole)
        warnings.append(f"{found(whole)}, counted as sales; to leave those out, give {flags}")
    if in_part := [cell for cell in cancelled if says_in_part(cell)]:
        warnings.append(f"{found(in_part)}, counted in full, since a part of each order was sold")
    return warnings


def _usual_states(column: pd.Series) -> Array:
    """A column's commonest values, in the file's order, if they fill most of it; else none.

    A marketplace may write a date into one of its states, which then has many spellings.
    """
    codes, values = distinct(column)
    counts = np.bincount(codes)
    commonest = np.sort(np.argsort(-counts, kind="stable")[:_MOST_STATES])
    return values[commonest] if 2 * counts[commonest].sum() > len(codes) else values[:0]
