"""The size of a case, for a product that sells in nothing else. Part of one serves nobody."""

import numpy as np

from basestock.checks import Array

from .table import DemandTable

_FEWEST_SALES = 8  # for a common factor to be no chance
_REPEATS = 2  # of each quantity, on average; a rounded estimate or a trend has fewer


def case_sizes(table: DemandTable) -> Array:
    """Return the number of units in each product's case, or 1 if it also sells singly."""
    sold = np.nan_to_num(table.sold)
    sizes = np.gcd.reduce(sold.astype(np.int64), axis=1)
    sizes[(sizes == 0) | (sold != sold.round()).any(axis=1)] = 1
    for product in np.flatnonzero(sizes > 1):
        row = table.sold[product]
        if not _are_cases(row[~np.isnan(row)] / sizes[product], sizes[product]):
            sizes[product] = 1
    return sizes


def _are_cases(multiples: Array, size: int) -> bool:
    """Whether sales that are all `multiples` of `size` really come in cases.

    A steady 10 a day has a common factor too. Cases show either as neighbouring multiples, such as
    24 and 48, or as sales in at most half of the slots. Multiples of 2 or 5 may be rounded figures,
    so they count only if single cases and zeros both occur.
    """
    sales = multiples[multiples > 0]
    kinds = np.unique(sales)
    if len(sales) < max(_FEWEST_SALES, _REPEATS * len(kinds)):
        return False
    may_be_rounded = size == 2 or size % 5 == 0
    if may_be_rounded and (kinds[0] > 1 or multiples.all()):
        return False
    return bool((np.diff(kinds) == 1).any() or 2 * len(sales) <= len(multiples))
