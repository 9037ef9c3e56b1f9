"""When sums are too good to be chance, and what to say of a total that they do not prove."""

import numpy as np
import pandas as pd

from ....checks import Array
from ....tables import brief
from ...flags import quoted
from ..shape.grid import Grid
from ..spelling.cells import tidy
from ..spelling.total_words import is_average, is_just_the_word
from ..spelling.values import distinct, each
from .adding_up import FEWEST_SUMMED, Comparison, Sums
from .labels import Labels
from .names import Naming

_FEWEST_VALUES = 3  # distinct ones, for rows that all equal another to be no coincidence
_NEARLY_ALL = 0.8


def keep_adding_up(labels: Labels, sums: Sums, totals: Array) -> Array:
    """The rows with the word whose kind keeps adding up others, always in the same way."""
    suspects = labels.has_word & ~totals
    if not suspects.any() or not sums.sizes[suspects].any():
        return np.zeros(len(totals), bool)
    selling = suspects & (sums.sizes > 0)
    kinds = labels.kinds[selling]
    is_plain = labels.is_plain[selling]
    may_be_mean = each(labels.texts[selling], is_average, bool)
    varies = _varies(kinds, sums.units[selling])
    row_varies = _varies(np.arange(len(kinds)), sums.units[selling])
    sums_several = np.zeros(len(kinds), bool)
    equals_one = np.zeros(len(kinds), bool)
    for whole_block in sums.compare(suspects, labels.kinds, totals):
        block = whole_block.only(selling[suspects])
        fits = block.is_sum | (block.is_near & is_plain) | (block.is_mean & may_be_mean)
        # A steady product from a supplier called Suma may well equal a few of its neighbours.
        fits &= ~labels.has_own_product[selling] | varies | (block.rows >= FEWEST_SUMMED)
        share = _over_kind(fits, kinds) / _over_kind(np.ones(len(kinds)), kinds)
        sums_several |= (share > 0.5) & _sum_several(block, fits, kinds)
        # In a table of many periods, one row is evidence in itself.
        is_proof = block.is_sum & block.has_several & row_varies & (block.sales >= FEWEST_SUMMED)
        sums_several |= (share >= 0.5) & (_over_kind(is_proof, kinds) > 0)
        # Rows that each equal just one other say less, so none of them may miss.
        is_repeated = _over_kind(block.sales, kinds) >= _FEWEST_VALUES
        equals_one |= (share == 1) & (varies | (is_plain & is_repeated))
    found = kinds[sums_several] if sums_several.any() else _plainest(kinds, equals_one, is_plain)
    return suspects & np.isin(labels.kinds, found)


def _plainest(kinds: Array, is_candidate: Array, is_plain: Array) -> Array:
    """The kind of the last candidate, a plain one if possible. Of two equal rows, one is a sale."""
    if (is_candidate & is_plain).any():
        is_candidate = is_candidate & is_plain
    return kinds[is_candidate][-1:]


def nearly_all_add_up(rows: Array, sums: Sums, totals: Array) -> bool:
    """Whether these rows, which have no word to show it, are totals all the same."""
    suspects = rows & (sums.sizes > 0)
    if not 0 < suspects.sum() <= np.sum(~rows & ~totals):  # totals cannot outnumber their sales
        return False
    one_kind = np.zeros(len(rows), int)
    return any(
        block.is_sum.mean() >= _NEARLY_ALL
        and _sum_several(block, block.is_sum, one_kind[suspects]).all()
        for block in sums.compare(suspects, one_kind, totals)
    )


def _sum_several(block: Comparison, fits: Array, kinds: Array) -> Array:
    """Whether each row's kind adds up five sales or more, and most in its blocks of several rows.

    Chance matches come in small blocks, so they hold few of the sales.
    """
    sales = block.sales * block.has_several
    summed = _over_kind(sales * fits, kinds)
    return (summed >= FEWEST_SUMMED) & (2 * summed > _over_kind(sales, kinds))


def _over_kind(values: Array, kinds: Array) -> Array:
    """For each row, the sum of the values of its kind."""
    return np.bincount(kinds, values)[kinds]


def _varies(kinds: Array, units: Array) -> Array:
    """Whether each row's kind has three or more distinct quantities."""
    by_cell = pd.Series(units.ravel()).groupby(kinds.repeat(units.shape[1]))
    return by_cell.nunique().reindex(kinds).to_numpy() >= _FEWEST_VALUES


def doubts_about_totals(
    grid: Grid, columns: list[Labels], sums: Sums, totals: Array, by_shape: Array
) -> list[str]:
    """Name the rows that were left out though they do not add up, or may do so by chance."""
    unproved = totals.copy()
    has_word = np.zeros(len(totals), bool)
    for labels in columns:
        rows = labels.has_word & totals
        has_word |= rows
        if rows.any():
            unproved[rows] &= ~_are_proved(labels, rows, sums, totals, by_shape)
    unproved &= has_word
    unproved[unproved] = ~grid.only(unproved).are_blank(grid.quantities.chosen)
    if not unproved.any():
        return []
    names = [
        tidy(cell) for own in columns for cell in grid.cells[own.column][own.has_word & unproved]
    ]
    return [
        f"left out {brief(map(repr, dict.fromkeys(names)), 3)} as a total, from row "
        f"{grid.cells.index[unproved.argmax()]}, though the numbers do not prove it; if those are "
        "sales, change that label"
    ]


def _are_proved(labels: Labels, rows: Array, sums: Sums, totals: Array, by_shape: Array) -> Array:
    """Whether each of these totals is an exact sum, and had more than chance to show it."""
    kinds = labels.kinds[rows]
    blocks = sums.compare(rows, labels.kinds, totals)
    is_sum = np.any([block.is_sum for block in blocks], axis=0)
    is_sum_of_several = np.any([block.is_sum & block.has_several for block in blocks], axis=0)
    is_no_chance = _over_kind(is_sum_of_several, kinds) > 0
    is_no_chance &= labels.is_plain[rows] | _varies(kinds, sums.units[rows])
    return is_sum & (by_shape[rows] | is_no_chance)


def doubts_about_kept_words(grid: Grid, naming: Naming) -> list[str]:
    """Warn of rows labelled just 'Total', say, that are taken as sales."""
    if grid.by:
        parts = {part for name in naming.names for part in name.by_heading.values()}
        return [
            f"{part!r} is planned as a product, since its rows are not sums of others; if it is a "
            "total, leave it out with --where"
            for part in sorted(filter(is_just_the_word, parts))
        ]
    return [
        f"rows with {tidy(label)!r} count as sales, since they are not sums of others; if they "
        "are totals, give --where " + quoted(f"{grid.layout.names[i]}!={tidy(label)}")
        for i in grid.layout.labels
        if i not in dict(grid.where)
        for label in distinct(grid.cells[i])[1]
        if is_just_the_word(label)
    ]
