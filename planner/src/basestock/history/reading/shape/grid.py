"""A file's cells under its header, and the part that each column plays."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice, tee
from typing import Self

import numpy as np
import pandas as pd

from basestock.checks import Array

from ...questions import Question
from ..account import SetAside
from ..files.sources import Source
from ..files.text import SAMPLE_ROWS
from ..options import Condition, ReadingOptions
from ..spelling.cells import Row, key, tidy
from ..spelling.headings import Role, suggests
from ..spelling.values import map_cells
from ..where import row_test
from .columns import QuantityColumns, choose_quantities
from .date_columns import Kind
from .layout import Layout, find_layout, padded
from .sample import picked_sample, rows_with_later_labels
from .wide import WideFormat, find_wide

MAX_QUANTITIES = 20_000_000


@dataclass(frozen=True)
class Grid:
    """A file's cells, and the part that each column plays. Columns are known by position.

    `cells` is indexed by the rows' numbers in the file. `typed` is the same before --fill-down.
    """

    source: Source
    layout: Layout
    wide: WideFormat | None  # if the periods are headings
    quantities: QuantityColumns
    by: list[int]
    where: list[tuple[int, Condition]]
    stockouts: int | None  # the column of --in-stock or --sold-out
    returns: int | None  # that of --returns-column
    cells: pd.DataFrame
    typed: pd.DataFrame
    questions: list[Question]  # any step adds its own, and goes on so that all are found

    @property
    def naming(self) -> list[int]:
        """The columns that tell one product from another."""
        picking = [i for i, condition in self.where if condition.keeps]
        return list(dict.fromkeys([*self.by, *picking]))

    @property
    def spare(self) -> list[int]:
        """The columns that hold no dates, quantities, product names, stockouts or returns."""
        taken = {*self.naming, *self.quantities.all, self.stockouts, self.returns}
        return [i for i in (*self.layout.labels, *self.layout.numeric) if i not in taken]

    @property
    def of_products(self) -> list[int]:
        """The columns that name a row's product: those of --by, or else any that are headed so."""
        headed = [i for i, name in enumerate(self.layout.names) if suggests(name, Role.PRODUCT)]
        return self.by or sorted({*self.naming, *headed} - {*self.quantities.all})

    @property
    def many(self) -> bool:
        """Whether each product gets a plan of its own."""
        return bool(self.by) or self.quantities.each_is_a_product

    @property
    def has_every_cell(self) -> bool:
        """Whether a product has a cell for each period, even those before its launch."""
        return bool(self.wide or self.quantities.each_is_a_product or self.quantities.others)

    def are_blank(self, columns: list[int]) -> Array:
        """Whether each row is empty in all of these columns."""
        cells = self.cells[columns].to_numpy()
        return np.asarray(is_blank(cells.ravel()).reshape(cells.shape).all(axis=1))

    def filled_rows(self, columns: list[int]) -> Array:
        """The numbers of the rows in which --fill-down filled a cell of these columns."""
        is_filled = np.zeros(len(self.cells), bool)
        for i in columns:
            is_filled |= is_blank(self.typed[i]) & ~is_blank(self.cells[i])
        return self.cells.index[is_filled].to_numpy()

    def only(self, rows: Array | slice) -> Self:
        return replace(self, cells=self.cells[rows], typed=self.typed[rows])


def read_grid(
    source: Source, options: ReadingOptions, set_aside: SetAside, questions: list[Question]
) -> Grid:
    """Find the header and the columns that the flags name, and gather the cells.

    The dates are not chosen yet, since that takes the whole file.
    """
    rows = source.rows if source.table is not None else without_blanks(source.rows, set_aside)
    sample = list(islice(rows, SAMPLE_ROWS))
    if not sample or (source.table is not None and not len(source.table)):
        raise ValueError(f"{source.name} is empty")
    rows, ahead = tee(rows)
    later = rows_with_later_labels(sample, ahead)
    del ahead  # or it would keep every row in memory
    layout, wide = _find_shape([*sample, *later], source, options)
    to_fill = layout.find_all(options.fill_down, "--fill-down")
    judged = sample
    if to_fill:  # a column may be too sparse to recognise until it is filled
        judged = _filled_sample(sample, layout, to_fill)
        layout, wide = _find_shape([*judged, *later], source, options)
    by = layout.find_all(options.by, "--by")
    where = [(layout.find(each.heading, "--where"), each) for each in options.where]
    if where and not wide and not to_fill:
        rows, ahead = tee(rows)
        picked = picked_sample(layout.first_row, chain(sample, ahead), row_test(where))
        del ahead
        layout = _as_picked_rows_show(layout, [*picked, *later], source, options)
    stockouts = _column_of(layout, wide, "--in-stock", options.in_stock)
    if options.sold_out:
        stockouts = _column_of(layout, wide, "--sold-out", options.sold_out)
    returns = _column_of(layout, wide, "--returns-column", options.returns_column)
    if wide:
        quantities = QuantityColumns(layout.numeric)
    else:
        likely = layout.with_likeliest_dates()
        dates = [
            i for each in layout.candidates if each.kind != Kind.YEARLESS for i in each.columns
        ]
        taken = {*by, *_filters(likely, where), *dates, stockouts, returns}
        quantities = choose_quantities(likely, judged, options, taken)
    if returns is not None:
        if quantities.each_is_a_product or returns in quantities.chosen:
            raise ValueError("--returns-column needs one other column to subtract from")
        quantities = replace(quantities, others=[])
    if wrong := set(to_fill) & set(quantities.chosen):
        raise ValueError(f"--fill-down {layout.names[wrong.pop()]!r} would repeat quantities")
    if source.height * len(quantities.all) > MAX_QUANTITIES:
        quantities = replace(quantities, others=[])
    _refuse_size(source, len(quantities.chosen))
    if source.table is None:
        typed = collect(chain(sample, rows), layout, quantities.chosen, set_aside, where)
    else:
        typed = source.table.iloc[:, : len(layout.names)]
    for column, first, last in source.merged:
        if column in quantities.all:  # one quantity for several rows is sold once
            typed.loc[first + 1 : last, column] = ""
    cells = _filled_down(typed, to_fill, quantities.chosen)
    return Grid(
        source, layout, wide, quantities, by, where, stockouts, returns, cells, typed, questions
    )


def _column_of(layout: Layout, wide: WideFormat | None, flag: str, name: str | None) -> int | None:
    """Find the column of a flag that says something about each sale."""
    if name and wide:
        raise ValueError(f"{flag} needs a row for each product and date, not dates as headings")
    return layout.find(name, flag) if name else None


def _find_shape(
    sample: list[Row], source: Source, options: ReadingOptions
) -> tuple[Layout, WideFormat | None]:
    if wide := find_wide(sample, options.where):
        return wide
    return find_layout(sample, options, source.table is not None), None


def _as_picked_rows_show(
    layout: Layout, picked: list[Row], source: Source, options: ReadingOptions
) -> Layout:
    """Look again for dates and numbers, which the rows that --where leaves out may have hidden."""
    try:
        again = find_layout(picked, options, source.table is not None)
    except ValueError:
        return layout
    asked = {key(name) for name in options.column}
    old = layout.with_likeliest_dates()
    new = again.with_likeliest_dates()
    gained = [again.names[i] for i in set(new.numeric) - set(old.numeric)]
    shows_quantities = any(
        suggests(name, Role.POSSIBLE_QUANTITY) or key(name) in asked for name in gained
    )
    shows_more = shows_quantities or not old.numeric or (new.dates and not old.dates)
    return again if shows_more and again.names == layout.names else layout


def _filters(layout: Layout, where: list[tuple[int, Condition]]) -> list[int]:
    """The columns of --where, but for the quantities in a condition such as qty!=unknown."""
    return [
        i
        for i, condition in where
        if condition.keeps
        or not (layout.numeric == [i] or suggests(layout.names[i], Role.POSSIBLE_QUANTITY))
    ]


def _refuse_size(source: Source, columns: int) -> None:
    if source.height * columns > MAX_QUANTITIES:
        raise ValueError(
            f"{source.name} has {source.height:,} lines of {columns:,} quantities, past the limit "
            f"of {MAX_QUANTITIES:,} in all; split it by product, or leave out the oldest periods"
        )


def without_blanks(rows: Iterable[Row], set_aside: SetAside) -> Iterator[Row]:
    blanks: list[int] = []
    for number, row in rows:
        if not (row and str(row[0]).strip()) and not any(map(tidy, row)):
            blanks.append(number)
            continue
        if blanks:  # those at the very end are not worth a word
            set_aside.add("empty rows", blanks)
            blanks = []
        yield number, row


def collect(
    rows: Iterable[Row],
    layout: Layout,
    quantities: list[int],
    set_aside: SetAside,
    where: Sequence[tuple[int, Condition]] = (),
) -> pd.DataFrame:
    """Gather the cells under the header. A row that `where` leaves out may have too many."""
    # A number that was cut at its comma shifts the cells after it, so only earlier ones can tell.
    is_picked = row_test([(i, each) for i, each in where if i < min(quantities, default=0)])
    numbers = []
    kept: list[object] = []  # flat, since a million lists keep the garbage collector busy
    width = len(layout.names)
    first_row = layout.first_row
    for number, row in rows:
        if number < first_row:
            if number != layout.header_row:
                set_aside.add("title", [number])
            continue
        numbers.append(number)
        if len(row) == width:
            kept.extend(row)
            continue
        if len(row) > width and _is_split(row, layout, quantities) and is_picked(row):
            raise ValueError(
                f"row {number} has more cells than the {width} columns; put quotes around "
                "cells that contain a comma, or give --delimiter"
            )
        kept.extend((*row, *[""] * width)[:width])
    cells = np.fromiter(kept, object, len(kept)).reshape(-1, width)
    return pd.DataFrame(cells, np.array(numbers), dtype=object, copy=False)


def _is_split(row: Sequence[object], layout: Layout, quantities: list[int]) -> bool:
    """Whether a row's extra cells may come from a number that was cut at its comma."""
    extra = len(row) > layout.usual_cells or any(map(tidy, row[len(layout.names) :]))
    following = [row[i + 1] for i in quantities]
    return extra and any(isinstance(cell, str) and cell[:1].isdigit() for cell in following)


def is_blank(column: pd.Series | Array) -> Array:
    return map_cells(column, lambda cell: not tidy(cell), bool)


def _filled_sample(sample: list[Row], layout: Layout, columns: list[int]) -> list[Row]:
    numbers = [number for number, _ in sample]
    rows = pd.DataFrame(padded(sample), numbers, dtype=object)
    body = rows.index >= layout.first_row
    filled = pd.concat([rows[~body], _filled_down(rows[body], columns, [])])
    return list(zip(numbers, filled.to_numpy().tolist(), strict=True))


def _filled_down(typed: pd.DataFrame, columns: list[int], quantities: list[int]) -> pd.DataFrame:
    """Fill the empty cells of these columns from above.

    A row with no quantity, such as a group's heading, passes its cells down but is not filled.
    """
    if not columns:
        return typed
    is_heading = np.zeros(len(typed), bool)
    if quantities:
        is_heading = np.all([is_blank(typed[i]) for i in quantities], axis=0)
    cells = typed.copy()
    positions = np.arange(len(typed))
    for i in columns:
        above = np.maximum.accumulate(np.where(is_blank(typed[i]), 0, positions))
        values = typed[i].to_numpy()[np.where(is_heading, positions, above)]
        cells[i] = pd.Series(values, typed.index, dtype=object)
    return cells
