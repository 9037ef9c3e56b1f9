"""Rows that are not sales: totals, repeated headers and notes."""

import re

import numpy as np
import pandas as pd

from basestock.checks import Array
from basestock.tables import counted

from ...flags import flag
from ...questions import Question
from ..account import SetAside
from ..shape.grid import Grid
from ..spelling.cells import filled, is_number, key, read_number, tidy
from ..spelling.headings import Role, suggests
from ..spelling.languages import common_month
from ..spelling.values import distinct, map_cells
from ..totals.doubtful import look_like_totals
from ..totals.labels import labels_with_total_words
from ..totals.rules import total_rows
from ..totals.sums import Sums, last_is_the_sum, row_sums
from ..where import picked_rows

_TEXT = "text without a date or a quantity"
_NOTES = "closing notes"


def sales_rows(grid: Grid, days: Array, set_aside: SetAside) -> tuple[Array, dict[int, pd.Index]]:
    """Which rows are sales. The rest are `set_aside`. `days` is 0 for a row without a date.

    Also returns the numbers of the rows that may still be totals, by the column of their label.
    """
    columns = labels_with_total_words(grid, days)
    sums = Sums(grid, days)
    totals = total_rows(grid, columns, sums, days)
    doubtful = {
        labels.column: grid.cells.index[look_like_totals(labels, sums, totals)]
        for labels in columns
    }
    if days.all() and not totals.any():  # only a row without a date can be anything else
        return ~totals, doubtful
    kinds = np.where(totals, "totals", "").astype(object)
    undated = np.flatnonzero((days == 0) & (kinds == ""))
    for n, row in zip(undated.tolist(), grid.cells.iloc[undated].to_numpy(), strict=True):
        kinds[n] = _kind(row, grid)
    for n in _closing_notes(grid, days):
        kinds[n] = kinds[n] or _NOTES
    sales = np.flatnonzero(kinds == "")
    if len(sales) and not days[sales[-1]] and _has_an_unlabelled_total(grid, sales):
        kinds[sales[-1]] = "a last row that equals the sum of the others"
    for kind in dict.fromkeys(kinds[kinds != ""]):
        put_aside(grid, kinds == kind, kind, set_aside)
    is_text = (kinds == _TEXT) | (kinds == _NOTES)
    _ask_about_lines(grid.only(is_text & picked_rows(grid.cells, grid.where)))
    return kinds == "", doubtful


def _ask_about_lines(text: Grid) -> None:
    """Ask if rows that were left out as `text` have a product and a number, like invoice lines."""
    layout = text.layout
    if not (layout.dates and text.of_products and len(text.cells)):
        return
    has_product = ~text.are_blank(text.of_products)
    dates = ",".join(layout.names[i] for i in layout.dates.columns)
    columns = [i for i in text.spare if i in layout.numeric and i not in text.of_products]
    columns.sort(key=lambda i: not suggests(layout.names[i], Role.POSSIBLE_QUANTITY))
    for i in columns:
        heading = layout.names[i]
        rows = text.cells.index[has_product & map_cells(text.cells[i], is_number, bool)]
        if not len(rows):
            continue
        first = layout.names[layout.dates.columns[0]]
        question = (
            f"{counted(len(rows), 'row')} from row {rows[0]} have a product and a number under "
            f"{heading!r}, but no date or quantity; if each is a line of the sale above it, give "
            f"{flag('fill_down', dates)}, and the --column with each line's quantity; to leave "
            f"them out, give {flag('where', f'{first}!=')}"
        )
        text.questions.append(Question(question))
        return


def put_aside(grid: Grid, rows: Array, kind: str, set_aside: SetAside) -> None:
    """Record these rows, and the units in them, as being of this kind."""
    cells = grid.cells[rows]
    with_point, with_comma = row_sums(cells, grid.quantities.chosen).T
    units = np.where(with_point == 0, with_comma, with_point).sum()
    set_aside.add(kind, cells.index.tolist(), float(units))


def _kind(row: Array, grid: Grid) -> str:
    """Say what an undated row is, such as a repeated header, or '' if it may be a sale."""
    layout = grid.layout
    quantities = grid.quantities.chosen
    words = [cell for cell in row if isinstance(cell, str) and not cell[:1].isdigit()]
    if not any(map(tidy, words)):
        return ""
    read = quantities or list(layout.dates.columns if layout.dates else ())
    if layout.header_row and read and all(key(row[i]) == key(layout.names[i]) for i in read):
        return "repeated header"
    is_bare = not any(map(tidy, row[quantities])) if quantities else filled(row) == 1 < len(row)
    if is_bare and (layout.dates or key(row[0]).startswith("#")):
        return _TEXT
    return ""


def _closing_notes(grid: Grid, days: Array) -> list[int]:
    """Find the notes under the last sale: rows that have no date and no quantity.

    A row that is labelled like the sales and follows them directly is a period with no sales.
    """
    rows = grid.cells.to_numpy()
    numbers = grid.cells.index
    quantities = grid.quantities.chosen
    last = len(rows) - 1
    while last > 0 and not days[last] and not filled(rows[last][quantities or slice(1, None)]):
        last -= 1
    usual = {_shape(row, quantities) for row in rows[: last + 1][-100:]}
    notes = []
    for n in range(last + 1, len(rows)):
        set_apart = numbers[n] - numbers[last] > n - last
        is_unlike = grid.layout.dates or _shape(rows[n], quantities) not in usual
        if set_apart or (filled(rows[n]) and is_unlike):
            notes.append(n)
    return notes


def _shape(row: Array, quantities: list[int]) -> str:
    """Reduce a row's label to its form, so 'W12' matches 'W7', and 'Jan' matches 'February'."""
    first = next((tidy(cell) for i, cell in enumerate(row) if i not in quantities), "")
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", first))


def _has_an_unlabelled_total(grid: Grid, sales: Array) -> bool:
    """Whether the last of these rows is not labelled as the others are, and adds them up."""
    if grid.wide:
        is_unnamed = not filled(grid.cells.iloc[sales[-1], grid.naming or grid.layout.labels])
        if len(sales) < 3 or not (grid.layout.labels and is_unnamed):
            return False
        sums = row_sums(grid.cells.iloc[sales], grid.quantities.chosen)
        return any(last_is_the_sum(column, certain=True) for column in sums.T if column.any())
    if grid.source.table is not None or (not grid.layout.dates and _is_labelled(grid, sales)):
        return False
    for i in grid.quantities.chosen:
        readings = map_cells(grid.cells[i].iloc[sales], read_number)
        misfits = np.isnan(readings).sum(axis=0)
        fitting = readings[:, misfits == misfits.min()]
        if any(last_is_the_sum(column, bool(grid.layout.dates)) for column in fitting.T):
            return True
    return False


def _is_labelled(grid: Grid, sales: Array) -> bool:
    """Whether the last of these rows is labelled as a sale: by a known product, or as a period."""
    cells = grid.cells.iloc[sales]
    for i in grid.naming or grid.spare:
        earlier = {key(cell) for cell in distinct(cells[i].iloc[:-1])[1]}
        last = key(cells[i].iloc[-1])
        shapes = {re.sub(r"\d+", "9", label) for label in earlier}
        is_period = not grid.naming and (common_month(last) or re.sub(r"\d+", "9", last) in shapes)
        is_measure = i in grid.layout.numeric and not suggests(
            grid.layout.names[i], Role.PERIOD, Role.YEAR
        )
        if last and (last in earlier or is_period) and (grid.naming or not is_measure):
            return True
    return False
