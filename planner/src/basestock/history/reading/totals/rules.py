"""Which labelled rows are totals: those that cannot be sales, and those that the numbers prove.

Any other row is a sale, or is asked about in doubtful.py.
"""

import numpy as np
import pandas as pd

from basestock.checks import Array

from ..shape.grid import Grid, is_blank
from ..spelling.headings import Role, suggests
from .labels import Labels, empty_labels
from .sums import FEWEST_SUMMED, Comparison, Sums

_FEWEST_VALUES = 3  # for rows that add up to be no coincidence
_NEARLY_ALL = 0.8


def total_rows(grid: Grid, columns: list[Labels], sums: Sums, days: Array) -> Array:
    """Which rows are totals. `days` is 0 for a row without a date."""
    totals = np.zeros(len(days), bool)
    for labels in columns:
        totals |= labels.is_never_a_name & _is_no_remark(grid, labels, days)
        totals |= _lacks_a_date_a_product_or_numbers(grid, labels, sums, days, totals)
        totals |= _stands_among_periods(grid, labels)
    # A total of totals adds up only once those are left out, so look until no more are found.
    while grid.quantities.chosen and (found := _add_up_others(grid, columns, sums, totals)).any():
        totals |= found
    return totals


def _is_no_remark(grid: Grid, labels: Labels, days: Array) -> Array:
    """Whether a 'Subtotal' labels its row, and is no remark on a dated sale or on a product."""
    dates = grid.layout.dates.columns if grid.layout.dates else ()
    identifying = [*dates, *(grid.by or grid.naming)] or [0]
    if labels.column in identifying:
        return np.ones(len(days), bool)
    if not grid.naming and suggests(grid.layout.names[labels.column], Role.PRODUCT):
        return labels.is_plain
    is_filled_down = np.all([is_blank(grid.typed[i]) for i in identifying], axis=0)
    has_own_product = labels.is_bare & labels.has_own_product
    could_be_a_sale = (days > 0) & ~is_filled_down if dates else has_own_product
    return labels.is_plain & ~could_be_a_sale


def _lacks_a_date_a_product_or_numbers(
    grid: Grid, labels: Labels, sums: Sums, days: Array, totals: Array
) -> Array:
    """A row with a total word that could not be a sale, like 'Total for tea' without a date.

    A label that a sale has too is a brand.
    """
    lacks = (days == 0) & bool(grid.layout.dates)
    if grid.naming:
        lacks |= grid.are_blank(grid.by or grid.naming)
    if grid.quantities.chosen:
        lacks |= labels.is_plain & (sums.sizes == 0)  # a formula may be saved as 0
    of_sales = labels.texts[labels.has_total_word & ~lacks & ~totals]
    return labels.has_total_word & lacks & ~pd.Index(labels.texts).isin(of_sales)


def _stands_among_periods(grid: Grid, labels: Labels) -> Array:
    """'Total 2024', once and at the start of its row, where undated rows are periods."""
    if grid.layout.dates or grid.naming:
        return np.zeros(len(labels.texts), bool)
    # In the wide format one row may be one product.
    has_total_word = labels.is_bare if grid.wide else labels.has_total_word
    is_single = ~pd.Index(labels.texts).duplicated(keep=False)
    return has_total_word & is_single & grid.are_blank(list(range(labels.column)))


def _add_up_others(grid: Grid, columns: list[Labels], sums: Sums, totals: Array) -> Array:
    """Other labels with a total word, or rows without a date or name, that add up others."""
    found = np.zeros(len(totals), bool)
    for labels in columns:
        found |= _keep_adding_up(labels, sums, totals | found)
    dates = grid.layout.dates.columns[:1] if grid.layout.dates else ()
    is_bare = np.zeros(len(totals), bool)
    for i in (*dates, *grid.by[:1]):
        is_bare |= grid.typed[i].to_numpy() == ""
    is_bare &= ~totals & ~found
    if is_bare.any():
        gaps = empty_labels(grid)
        for count in np.unique(gaps[is_bare]):
            alike = is_bare & (gaps == count)
            if _nearly_all_add_up(alike, sums, totals | found):
                found |= alike
    return found


def _keep_adding_up(labels: Labels, sums: Sums, totals: Array) -> Array:
    """The rows with a total word whose kind keeps adding up others, always in the same way.

    A label like 'Dim Sum' may be a dish, so its rows must also be many, or differ in quantity.
    A row that equals just one other needs a plain label, or other totals that add up several.
    """
    suspects = labels.has_total_word & ~totals
    if not suspects.any() or not sums.sizes[suspects].any():
        return np.zeros(len(totals), bool)
    selling = suspects & (sums.sizes > 0)
    kinds = labels.kinds[selling]
    is_plain = labels.is_plain[selling]
    varies = _varies(kinds, sums.units[selling])
    are_many = _over_kind(np.ones(len(kinds)), kinds) >= FEWEST_SUMMED
    is_no_chance = varies | ((is_plain | are_many) & ~labels.has_own_product[selling])
    is_proved = np.zeros(len(kinds), bool)
    for comparison in sums.compare(suspects, labels.kinds, totals):
        block = comparison.only(selling[suspects])
        share = share_of_kind(block.is_sum, kinds)
        sum_several = (share >= 0.5) & _have_enough_sales(block, kinds) & is_no_chance
        is_repeated = _over_kind(block.sales, kinds) >= _FEWEST_VALUES
        equal_one = (share == 1) & is_repeated & (is_plain | sum_several.any())
        is_proved |= sum_several | (equal_one & (is_no_chance | sum_several.any()))
    return suspects & np.isin(labels.kinds, kinds[is_proved])


def _nearly_all_add_up(rows: Array, sums: Sums, totals: Array) -> bool:
    """Whether four in five of these rows, which have no total word, add up others."""
    suspects = rows & (sums.sizes > 0)
    # Totals do not outnumber their sales, and most rows of a filled-down log need no sums.
    if not 0 < suspects.sum() <= np.sum(~rows & ~totals):
        return False
    one_kind = np.zeros(len(rows), int)
    return any(
        block.is_sum.mean() >= _NEARLY_ALL and _have_enough_sales(block, one_kind[suspects]).all()
        for block in sums.compare(suspects, one_kind, totals)
    )


def _have_enough_sales(block: Comparison, kinds: Array) -> Array:
    """Whether each row's kind adds up five sales or more, and half of those in its blocks.

    Blocks of one row do not count. Chance matches come in small blocks, so they hold few sales.
    """
    sales = block.sales * (block.rows > 1)
    summed = _over_kind(sales * block.is_sum, kinds)
    return (summed >= FEWEST_SUMMED) & (2 * summed >= _over_kind(sales, kinds))


def _over_kind(values: Array, kinds: Array) -> Array:
    """For each row, the sum of the values of its kind."""
    return np.bincount(kinds, values)[kinds]


def share_of_kind(holds: Array, kinds: Array) -> Array:
    """For each row, the share of the rows of its kind for which this holds."""
    return _over_kind(holds, kinds) / _over_kind(np.ones(len(holds)), kinds)


def _varies(kinds: Array, units: Array) -> Array:
    """Whether each row's kind has three or more distinct quantities."""
    by_cell = pd.Series(units.ravel()).groupby(kinds.repeat(units.shape[1]))
    return by_cell.nunique().reindex(kinds).to_numpy() >= _FEWEST_VALUES
