"""When rows add up others too well for it to be chance.

A plain label, such as 'Total' or 'North Total', may be 5% off. 'Subtotal' or 'Grand Total' may be
25% off, in a label of at most two words and a number. 'Average' is compared with the mean.
"""

import numpy as np
import pandas as pd

from basestock.checks import Array

from ..spelling.total_words import is_average
from ..spelling.values import map_cells
from .labels import Labels
from .sums import FEWEST_SUMMED, Comparison, Sums

_FEWEST_VALUES = 3  # for rows that all equal another to be no coincidence
_NEARLY_ALL = 0.8


def keep_adding_up(labels: Labels, sums: Sums, totals: Array) -> Array:
    """The rows with a total word whose kind keeps adding up others, always in the same way."""
    suspects = labels.has_total_word & ~totals
    if not suspects.any() or not sums.sizes[suspects].any():
        return np.zeros(len(totals), bool)
    selling = suspects & (sums.sizes > 0)
    rows = _Suspects(labels, sums, selling)
    certain = np.zeros(len(rows.kinds), bool)
    equal_one = np.zeros(len(rows.kinds), bool)
    for comparison in sums.compare(suspects, labels.kinds, totals):
        block = comparison.only(selling[suspects])
        sum_several = rows.sum_several(block)
        if sum_several.any():  # then this is how the report closes its groups, also those of one
            certain |= sum_several | rows.equal_one(block, is_among_totals=True)
        else:
            equal_one |= rows.equal_one(block, is_among_totals=False)
    found = rows.kinds[certain] if certain.any() else rows.plainest(equal_one)
    return suspects & np.isin(labels.kinds, found)


class _Suspects:
    """Some rows with a total word. Each test gives all the rows of a kind the same answer."""

    def __init__(self, labels: Labels, sums: Sums, rows: Array) -> None:
        self.kinds = labels.kinds[rows]
        self._is_plain = labels.is_plain[rows]
        is_short = map_cells(labels.texts[rows], _is_short, bool)
        self._says_subtotal = labels.is_never_a_name[rows] & is_short
        self._is_average = map_cells(labels.texts[rows], is_average, bool)
        self._has_own_product = labels.has_own_product[rows]
        self._kind_varies = varies(self.kinds, sums.units[rows])

    def sum_several(self, block: Comparison) -> Array:
        """Whether at least half of them fit, with enough sales."""
        fits = self._fit(block)
        return (self._share(fits) >= 0.5) & _have_enough_sales(block, fits, self.kinds)

    def equal_one(self, block: Comparison, is_among_totals: bool) -> Array:
        """Rows that each equal just one other say less, so none of them may miss.

        They must have three different quantities. Three sales will do instead if the label is
        plain, or if other totals of the file sum several rows.
        """
        is_repeated = over_kind(block.sales, self.kinds) >= _FEWEST_VALUES
        looks_like_a_total = self._is_plain | is_among_totals
        is_no_chance = self._kind_varies | (looks_like_a_total & is_repeated)
        return (self._share(self._fit(block)) == 1) & is_no_chance

    def plainest(self, is_candidate: Array) -> Array:
        """The last candidate's kind, a plain one if possible. Of two equal rows, one is a sale."""
        if (is_candidate & self._is_plain).any():
            is_candidate = is_candidate & self._is_plain
        return self.kinds[is_candidate][-1:]

    def _fit(self, block: Comparison) -> Array:
        fits = block.is_sum | (block.is_near & self._is_plain)
        fits |= block.is_rough & self._says_subtotal
        fits |= block.is_mean & self._is_average
        # A steady product from a supplier called Suma may well equal a few of its neighbours.
        is_doubtful = self._has_own_product & ~self._kind_varies & (block.rows < FEWEST_SUMMED)
        return fits & ~is_doubtful

    def _share(self, holds: Array) -> Array:
        return over_kind(holds, self.kinds) / over_kind(np.ones(len(holds)), self.kinds)


def _is_short(label: str) -> bool:
    """Whether a label is like 'Subtotal week 2'. '10% off subtotal' may mark a large sale."""
    return sum(not word.isdigit() for word in label.split()) <= 2


def nearly_all_add_up(rows: Array, sums: Sums, totals: Array) -> bool:
    """Whether four in five of these rows, which have no total word, add up others."""
    suspects = rows & (sums.sizes > 0)
    # Totals do not outnumber their sales, and most rows of a filled-down log need no sums.
    if not 0 < suspects.sum() <= np.sum(~rows & ~totals):
        return False
    one_kind = np.zeros(len(rows), int)
    return any(
        block.is_sum.mean() >= _NEARLY_ALL
        and _have_enough_sales(block, block.is_sum, one_kind[suspects]).all()
        for block in sums.compare(suspects, one_kind, totals)
    )


def _have_enough_sales(block: Comparison, fits: Array, kinds: Array) -> Array:
    """Whether each row's kind adds up five sales or more, and half of those in its blocks.

    Blocks of one row do not count. Chance matches come in small blocks, so they hold few sales.
    """
    sales = block.sales * block.has_several
    summed = over_kind(sales * fits, kinds)
    return (summed >= FEWEST_SUMMED) & (2 * summed >= over_kind(sales, kinds))


def over_kind(values: Array, kinds: Array) -> Array:
    """For each row, the sum of the values of its kind."""
    return np.bincount(kinds, values)[kinds]


def varies(kinds: Array, units: Array) -> Array:
    """Whether each row's kind has three or more distinct quantities."""
    by_cell = pd.Series(units.ravel()).groupby(kinds.repeat(units.shape[1]))
    return by_cell.nunique().reindex(kinds).to_numpy() >= _FEWEST_VALUES
