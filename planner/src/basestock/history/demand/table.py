"""What each product sold in each slot of the calendar."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from basestock.checks import Array

from ..calendar import Calendar
from ..reading.account import Disposition
from ..reading.sales import Sales

MAX_CELLS = 100_000_000


@dataclass(frozen=True, eq=False)
class DemandTable:
    """Sales, with a row for each product and a column for each slot of the calendar."""

    calendar: Calendar
    sold: Array  # NaN if unknown: before the launch, on a skipped day, or with nothing to sell
    sold_out: Array  # where that is censored: demand was at least as much
    opening: Array  # each product's first period
    unlisted: Array  # where `sold` is NaN only because a log has no row for the product yet

    def until(self, periods: int) -> "DemandTable":
        """Return the table as it stood after so many periods."""
        calendar = self.calendar.until(periods)
        cells = slice(None), slice(calendar.slots)
        return self._part(calendar, cells, self.opening)

    def of(self, product: int) -> "DemandTable":
        """Return a table of one product, from its first period on."""
        opening = self.opening[product]
        cells = slice(product, product + 1), slice(self.calendar.starts[opening], None)
        calendar = self.calendar.since(opening)
        return self._part(calendar, cells, np.zeros(1, int))

    def _part(
        self, calendar: Calendar, cells: tuple[slice, slice], opening: Array
    ) -> "DemandTable":
        sold = self.sold[cells]
        return DemandTable(calendar, sold, self.sold_out[cells], opening, self.unlisted[cells])

    def with_first_zeros(self) -> "DemandTable":
        """Return the table with the zeros that a log leaves out before each product's first row."""
        if not self.unlisted.any():
            return self
        return replace(self, sold=np.where(self.unlisted, 0, self.sold))

    @cached_property
    def totals(self) -> Array:
        """The sales of each complete period, and NaN for one with an unknown slot."""
        return as_whole(by_period(self.sold, self.calendar)[:, : self.calendar.periods])


def by_period(values: Array, calendar: Calendar) -> Array:
    """Add up the slots of each period. An unfinished last period gets a column too."""
    return np.add.reduceat(values, calendar.starts[calendar.starts < calendar.slots], axis=1)


def as_whole(sums: Array) -> Array:
    """Round sums that miss a whole number by floating-point error, as shared-out returns do."""
    whole = sums.round()
    return np.where(abs(sums - whole) < 1e-14 * sums, whole, sums)


def tabulate(sales: Sales) -> DemandTable:
    """Add up the entries by product and slot, and mark the cells whose demand is unknown."""
    calendar = sales.calendar
    shape = len(sales.opening), calendar.slots
    if shape[0] * shape[1] > MAX_CELLS:
        raise ValueError(
            f"{shape[0]:,} products over {shape[1]:,} days or periods are past the limit of "
            f"{MAX_CELLS:,} in all; give a later --start, or split the file by product"
        )
    entries = sales.entries[(sales.entries["slot"] >= 0) & (sales.entries["product"] < shape[0])]
    cells = np.ravel_multi_index((entries["product"], entries["slot"]), shape)

    def added_up(values: Array) -> Array:
        sums = np.bincount(cells, values, shape[0] * shape[1])
        return sums.astype(float, copy=False).reshape(shape)  # the sums of nothing are integers

    quantities = np.nan_to_num(entries["quantity"].to_numpy())
    is_skipped = (entries["disposition"] == Disposition.SKIPPED).to_numpy() | sales.unknown[
        entries["slot"]
    ]
    quantities = np.where(is_skipped, 0, quantities)  # or a return on such a day would count
    sold = added_up(quantities.clip(0))
    if sales.nets_returns:
        sold = _less_returns(sold, added_up(quantities), calendar)
    sold_out = np.zeros(shape, bool)
    sold_out.flat[cells[entries["sold_out"]]] = True
    is_early = np.arange(shape[1]) < calendar.starts[sales.opening, None]
    unknown = sales.unknown | is_early
    unknown |= sold_out & (sold == 0)
    unknown.flat[cells[entries["disposition"] == Disposition.SKIPPED]] = True
    sold[unknown] = np.nan
    unlisted = is_early & ~sales.unknown & _lack_zeros(sales, sold)[:, None]
    return DemandTable(calendar, sold, sold_out & ~unknown, sales.opening, unlisted)


def _lack_zeros(sales: Sales, sold: Array) -> Array:
    """Whether each product has rows for its sales alone, as in a log.

    If it has empty cells, or most of its zeros are written down, it was not on sale before that.
    """
    if sales.calendar.period == "row":
        return np.zeros(len(sold), bool)
    entries = sales.entries

    def count(which: Array) -> Array:
        products = entries["product"].to_numpy()[which]
        return np.bincount(products[products >= 0], minlength=len(sold))[: len(sold)]

    quantity = entries["quantity"].to_numpy()
    is_placed = entries["slot"].to_numpy() >= 0
    has_empty_start = count(np.isnan(quantity) & ~is_placed) > 0
    return ~has_empty_start & (2 * count((quantity == 0) & is_placed) <= (sold == 0).sum(axis=1))


def _less_returns(sold: Array, net: Array, calendar: Calendar) -> Array:
    """Subtract each period's returns from its days, in proportion to their sales."""
    gross = by_period(sold, calendar)
    left = by_period(net, calendar).clip(0)
    kept = np.divide(left, gross, out=np.zeros_like(gross), where=gross > 0)
    return sold * kept[:, calendar.period_of(np.arange(calendar.slots))]
