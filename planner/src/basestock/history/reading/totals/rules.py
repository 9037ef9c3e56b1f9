"""The rules for a row that is a total, in the order of `total_rows`. Any other row is a sale.

A row's shape comes first, since a total lacks something that the sales around it have. Sums come
last: small quantities add up by chance, and real totals often do not add up.
"""

import numpy as np
import pandas as pd

from basestock.checks import Array

from ..shape.grid import Grid, is_blank
from ..spelling.cells import key, may_be_a_number
from ..spelling.headings import Role, suggests
from ..spelling.total_words import without_total_word
from ..spelling.values import map_cells
from .evidence import keep_adding_up, nearly_all_add_up
from .labels import Labels, empty_labels, label_columns, labels_with_total_words
from .sums import ROUGHLY, Sums
from .warnings import warnings_about_remarks, warnings_about_totals


def total_rows(grid: Grid, days: Array) -> tuple[Array, list[str]]:
    """Which rows are totals, and a warning about any that may not be. `days` is 0 if undated."""
    columns = labels_with_total_words(grid, days)
    sums = Sums(grid, days)
    by_shape = np.zeros(len(days), bool)
    for labels in columns:
        by_shape |= labels.is_never_a_name & ~_is_a_remark_on_a_sale(grid, labels, days)
        by_shape |= _lacks_what_its_group_has(grid, labels, sums)
        by_shape |= _lacks_a_date_a_product_or_numbers(grid, labels, days, by_shape)
        by_shape |= _stands_among_periods(grid, labels)
    for labels in columns:
        by_shape |= _is_a_large_last_total(grid, labels, sums, by_shape)

    # A total of totals adds up only once those are left out, so look until no more are found.
    totals = by_shape
    while (found := _add_up_others(grid, columns, sums, totals)).any():
        totals = totals | found
    warnings = warnings_about_totals(grid, columns, sums, totals, by_shape)
    return totals, warnings + warnings_about_remarks(grid, columns, sums, totals)


def _is_a_remark_on_a_sale(grid: Grid, labels: Labels, days: Array) -> Array:
    """Whether the row has a date and a product of its own, like a sale with '10% off subtotal'.

    Such a row is a total only if it adds up. Under --count nothing does, so there a bare 'Subtotal'
    is a total if it ends the table and never stands in two rows running.
    """
    dates = grid.layout.dates.columns if grid.layout.dates else ()
    products = grid.by or grid.naming
    identifying = [*dates, *products] or [0]
    if labels.column in identifying:
        return np.zeros(len(days), bool)
    could_be_a_sale = ~_lacks_a_date_or_a_product(grid, days)
    is_phrase = ~labels.is_plain
    if not products and suggests(grid.layout.names[labels.column], Role.PRODUCT):
        return could_be_a_sale & is_phrase
    if not grid.quantities.chosen and _closes_runs_of_rows(labels.is_bare):  # under --count
        return could_be_a_sale & ~labels.is_bare

    # A plain 'Subtotal' may repeat its group's product, or get it from --fill-down.
    is_typed = ~np.all([is_blank(grid.typed[i]) for i in identifying], axis=0)
    is_its_own = (is_typed & (days > 0)) | (labels.is_bare & labels.has_own_product)
    return could_be_a_sale & (is_phrase | is_its_own)


def _closes_runs_of_rows(rows: Array) -> bool:
    """Whether one of these rows ends the table, and none of them follows another."""
    return bool(rows[-1] and not (rows[1:] & rows[:-1]).any())


def _lacks_what_its_group_has(grid: Grid, labels: Labels, sums: Sums) -> Array:
    """'North Total' in the column of North, if it always lacks a cell that North always has.

    A brand may lack a note. So most sales must have that cell, and such rows must close groups.
    """
    others = set(grid.cells.columns) - {labels.column, *grid.quantities.all}
    if not (others and labels.names_group.any()):
        return np.zeros(len(labels.texts), bool)
    if not (_most_groups_have_a_total(labels) or _most_stand_beside_their_groups(labels, sums)):
        return np.zeros(len(labels.texts), bool)
    # To the left is what a row belongs to, which may be written once for many rows.
    cells = {i: grid.cells[i] if i < labels.column else grid.typed[i] for i in others}
    is_filled = pd.DataFrame({i: ~is_blank(column) for i, column in cells.items()})
    is_filled = is_filled.loc[:, is_filled[~labels.has_total_word].mean() > 0.5]
    always_has = is_filled.groupby(labels.texts).all()
    ever_has = is_filled.groupby(labels.texts).any()
    lacking = [
        text
        for text in set(labels.texts[labels.names_group])
        for group in without_total_word(text)
        if group in always_has.index and (always_has.loc[group] & ~ever_has.loc[text]).any()
    ]
    return pd.Index(labels.texts).isin(lacking)


def _most_groups_have_a_total(labels: Labels) -> bool:
    total_labels = set(labels.texts[labels.names_group])
    groups = set(labels.texts[~labels.has_total_word]) - {""}
    with_a_total = {group for text in total_labels for group in without_total_word(text)}
    return 2 * len(groups & with_a_total) > len(groups)


def _most_stand_beside_their_groups(labels: Labels, sums: Sums) -> bool:
    """Whether most rows like 'Tea Total' adjoin two rows of tea, and are about as large as both."""

    def covers(row: int, start: int) -> bool:
        pair = slice(max(start, 0), max(start + 2, 0))
        groups = without_total_word(labels.texts[row])
        of_its_group = sum(text in groups for text in labels.texts[pair])
        return of_its_group == 2 and sums.sizes[row] > (1 - ROUGHLY) * sums.sizes[pair].sum()

    rows = np.flatnonzero(labels.names_group).tolist()
    return 2 * sum(covers(row, row - 2) or covers(row, row + 1) for row in rows) > len(rows)


def _lacks_a_date_a_product_or_numbers(
    grid: Grid, labels: Labels, days: Array, totals: Array
) -> Array:
    """A row with a total word that could not be a sale, like 'Total for tea' without a date.

    A label that a sale has too is a brand.
    """
    lacks = _lacks_a_date_or_a_product(grid, days)
    if grid.quantities.chosen:
        lacks[labels.is_bare] |= grid.only(labels.is_bare).are_blank(grid.quantities.chosen)
    of_sales = labels.texts[labels.has_total_word & ~lacks & ~totals]
    return labels.has_total_word & lacks & ~pd.Index(labels.texts).isin(of_sales)


def _lacks_a_date_or_a_product(grid: Grid, days: Array) -> Array:
    lacks = np.zeros(len(days), bool)
    if grid.layout.dates:
        lacks |= days == 0
    if grid.naming:
        lacks |= grid.are_blank(grid.by or grid.naming)
    return lacks


def _stands_among_periods(grid: Grid, labels: Labels) -> Array:
    """'Total 2024', once and at the start of its row, where undated rows are periods."""
    if grid.layout.dates or grid.naming:
        return np.zeros(len(labels.texts), bool)
    # In the wide format one row may be one product.
    has_total_word = labels.is_bare if grid.wide else labels.has_total_word
    is_single = ~pd.Index(labels.texts).duplicated(keep=False)
    return has_total_word & is_single & grid.are_blank(list(range(labels.column)))


def _is_a_large_last_total(grid: Grid, labels: Labels, sums: Sums, totals: Array) -> Array:
    """Just 'Total', below the last sale and perhaps below each group, and larger than its rows."""
    found = np.zeros(len(totals), bool)
    is_bare = labels.is_bare & ~totals
    if not is_bare.any():
        return found
    sale_sizes = sums.sizes * ~(totals | is_bare)
    after_sales = max(np.flatnonzero(sale_sizes), default=-1) + 1
    for kind in set(labels.kinds[after_sales:][is_bare[after_sales:]]):
        rows = is_bare & (labels.kinds == kind)
        closed_by = rows.cumsum() - rows
        largest = pd.Series(sale_sizes).groupby(closed_by).max().to_numpy()[: rows.sum()]
        own = sums.sizes[rows]
        is_larger = (largest > 0) & ((own > largest) | (own == 0))  # a formula may be saved as 0
        if np.mean(is_larger & _say_nothing_new(grid, labels.column, rows)) > 0.5:
            found |= rows
    return found


def _say_nothing_new(grid: Grid, column: int, rows: Array) -> Array:
    """Whether each of these rows has no other text. Several may repeat their groups' names."""
    places = np.flatnonzero(rows)
    are_several = len(places) > 1
    is_plain = ~_has_a_date(grid)[places] if are_several else np.ones(1, bool)
    for i in set(label_columns(grid)) - {column}:
        cells = grid.cells[i].to_numpy()
        is_text = ~is_blank(grid.typed[i][rows]) & ~map_cells(cells[places], may_be_a_number, bool)
        is_as_above = map_cells(cells[places], key, object) == map_cells(
            cells[places - 1], key, object
        )
        is_plain &= ~is_text | (is_as_above & are_several)
    return is_plain


def _add_up_others(grid: Grid, columns: list[Labels], sums: Sums, totals: Array) -> Array:
    """Other labels with a total word, or rows without a date, that keep adding up others."""
    found = np.zeros(len(totals), bool)
    if not grid.quantities.chosen:
        return found
    for labels in columns:
        found |= keep_adding_up(labels, sums, totals | found)
    for alike in _undated_rows(grid, totals | found):
        if nearly_all_add_up(alike, sums, totals | found):
            found |= alike
    return found


def _undated_rows(grid: Grid, totals: Array) -> list[Array]:
    """The rows that a dated file has without a date, in sets that lack as many labels."""
    if not grid.layout.dates:
        return []
    is_undated = ~_has_a_date(grid) & ~totals
    if not is_undated.any():
        return []
    gaps = empty_labels(grid)
    return [is_undated & (gaps == count) for count in np.unique(gaps[is_undated])]


def _has_a_date(grid: Grid) -> Array:
    """Whether each row has a date of its own, and not one from --fill-down."""
    if not grid.layout.dates:
        return np.zeros(len(grid.typed), bool)
    return grid.typed[grid.layout.dates.columns[0]].to_numpy() != ""
