"""When each product came on sale: the run of zeros at the start of its history."""

from dataclasses import replace

import numpy as np
from scipy import special

from basestock.checks import Array

from ..demand.table import DemandTable

SIGNIFICANT = 1e-3  # a run of zeros with a smaller chance is not just a quiet spell
_UNITS_TO_A_SALE = 10


def since_launch(table: DemandTable) -> DemandTable:
    """Return the table with the zeros before each product's launch marked as unknown.

    A product that was not on sale says nothing about demand, but intermittent demand keeps its
    zeros. So the run must have a chance below 1 in 1,000. If the slots are whole periods, the
    period of the launch is unknown too. Otherwise a launch takes two days with sales.
    """
    late = np.flatnonzero(~(table.sold[:, 0] > 0))
    if not len(late):
        return table
    is_launch = np.zeros(len(table.sold), bool)
    is_launch[late] = chance_of_first_zeros(table.sold[late]) < SIGNIFICANT
    selling = table.sold > 0
    has_sold_again = selling.sum(axis=1) > 1
    first = selling.argmax(axis=1)
    if table.calendar.slots_are_periods:  # a total does not show how much of its period was on sale
        first += has_sold_again
    else:  # or one intermittent sale would be expected on every day of the period
        is_launch &= has_sold_again
    if not is_launch.any():
        return table
    unknown = is_launch[:, None] & (np.arange(table.calendar.slots) < first[:, None])
    sold = np.where(unknown, np.nan, table.sold)
    return replace(table, sold=sold, sold_out=table.sold_out & ~unknown)


def chance_of_first_zeros(sold: Array, ends_in_a_sale: bool = False) -> Array:
    """Return the probability of each product's opening run of zeros, given its later sales.

    If each history was cut so that it `ends_in_a_sale`, that sale is no evidence.
    """
    selling = sold > 0
    zeros = sold == 0
    first = selling.argmax(axis=1)  # 0 for a product that never sold
    run = (zeros & (np.arange(sold.shape[1]) < first[:, None])).sum(axis=1)
    later = zeros.sum(axis=1) - run
    # Sales that have never paused say more for being large.
    extra = np.where(later, 0, np.nansum(sold, axis=1) / _UNITS_TO_A_SALE)
    # A beta-binomial, with Jeffreys' prior of half a sale and half a zero.
    sales = (selling.sum(axis=1) - ends_in_a_sale).clip(0) + extra + 0.5
    return np.exp(special.betaln(sales, later + run + 0.5) - special.betaln(sales, later + 0.5))
