"""The labels that have a total word, and what else each of them says."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from basestock.checks import Array

from ..shape.grid import Grid, is_blank
from ..spelling.cells import key
from ..spelling.total_words import is_never_a_name, is_total_word, without_total_word
from ..spelling.values import distinct, map_cells


@dataclass(frozen=True)
class Labels:
    """One column in which some rows have such a word. Each array has a value for every row."""

    column: int
    texts: Array  # the cells, in lower case
    has_total_word: Array
    is_bare: Array  # a total word alone, like 'Total'
    is_never_a_name: Array  # like 'Subtotal' or 'Grand Total'
    names_group: Array  # like 'North Total', where North is a label of other rows
    kinds: Array  # a number that 'Week 1 total' and 'Week 2 total' share, as groups' totals do
    has_own_product: Array  # another column names a product that only such rows have

    @property
    def is_plain(self) -> Array:
        """Whether the label reads as a total, and not as a name."""
        return self.is_bare | self.names_group


def label_columns(grid: Grid) -> list[int]:
    """The columns that describe a row: those of text, and those that name its product."""
    return sorted({*grid.layout.labels, *grid.naming} - set(grid.quantities.all))


def labels_with_total_words(grid: Grid, days: Array) -> list[Labels]:
    """Find the columns with a total word. An undated row may have it in any column."""
    describing = label_columns(grid)
    is_undated = days == 0
    columns = describing if grid.wide or not is_undated.any() else list(grid.cells.columns)
    found = []
    for i in columns:
        rows = slice(None) if i in describing else is_undated
        has_total_word = np.zeros(len(days), bool)
        has_total_word[rows] = map_cells(grid.cells[i].to_numpy()[rows], _has_total_word, bool)
        if has_total_word.any():
            found.append(_labels(grid, i, has_total_word))
    return found


def _has_total_word(cell: object) -> bool:
    return bool(without_total_word(cell))


def _labels(grid: Grid, column: int, has_total_word: Array) -> Labels:
    texts = map_cells(grid.cells[column], key, object)
    groups = {key(cell): i for i in label_columns(grid) for cell in distinct(grid.cells[i])[1]}

    def group_column(text: str) -> int | None:
        columns = (groups[rest] for rest in without_total_word(text) if rest and rest in groups)
        return next(columns, None)

    def kind(text: str) -> str | int:
        i = group_column(text)
        return re.sub(r"\d+", "9", text) if i is None else i

    total_labels = np.where(has_total_word, texts, "")
    forms, _ = distinct(map_cells(total_labels, kind, object))
    gaps = empty_labels(grid)  # a grand total has more than a subtotal with the same label
    has_own_product = np.zeros(len(texts), bool)
    for i in set(grid.by) - {column}:
        names = pd.Index(map_cells(grid.cells[i], key, object))
        has_own_product |= ~names.isin(["", *names[~has_total_word].unique()])
    return Labels(
        column=column,
        texts=texts,
        has_total_word=has_total_word,
        is_bare=map_cells(total_labels, is_total_word, bool),
        is_never_a_name=map_cells(total_labels, is_never_a_name, bool),
        names_group=map_cells(total_labels, lambda text: group_column(text) is not None, bool),
        kinds=forms * (gaps.max() + 1) + gaps,
        has_own_product=has_own_product,
    )


def empty_labels(grid: Grid) -> Array:
    """How many of each row's labels are empty, before --fill-down."""
    gaps = np.zeros(len(grid.typed), int)
    for i in label_columns(grid):
        gaps += is_blank(grid.typed[i])
    return gaps
