"""Rows that a cell shows to be cancelled, refunded or returned."""

import numpy as np
import pandas as pd

from ....checks import Array
from ....tables import brief, counted
from ...flags import quoted
from ..shape.grid import Grid, is_blank
from ..spelling.cancel_words import is_headed_as_cancelled, says_cancelled
from ..spelling.cells import UNSAVED_FORMULA, tidy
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
        if is_flag:
            cancelled = ~is_blank(column) & ~map_cells(column, says_no, bool)
            cancelled &= (column != UNSAVED_FORMULA).to_numpy()
            usual = tidy(column[~cancelled].iloc[0]) if not cancelled.all() else ""
            flags = "--where " + quoted(f"{heading}={usual}")
            what = "is set"
        elif cells := [cell for cell in _usual_states(column) if says_cancelled(cell)]:
            states = list(map(tidy, cells))
            cancelled = column.isin(cells).to_numpy()
            flags = " ".join("--where " + quoted(f"{heading}!={state}") for state in states)
            what = f"is {brief(map(repr, states))}"
        else:
            continue
        if cancelled.any():
            warnings.append(
                f"{heading!r} {what} in {counted(int(cancelled.sum()), 'row')}, counted as sales; "
                f"to leave those out, give {flags}"
            )
    return warnings


def _usual_states(column: pd.Series) -> Array:
    """A column's commonest values, in the file's order, if they fill most of it; else none.

    A marketplace may write a date into one of its states, which then has many spellings.
    """
    codes, values = distinct(column)
    counts = np.bincount(codes)
    commonest = np.sort(np.argsort(-counts, kind="stable")[:_MOST_STATES])
    return values[commonest] if 2 * counts[commonest].sum() > len(codes) else values[:0]
