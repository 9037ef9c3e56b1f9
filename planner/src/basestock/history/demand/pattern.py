"""How a period's sales spread over its days. Short months are stretched to the longest."""

from functools import cache

import numpy as np

from basestock.checks import Array

from .table import DemandTable


@cache
def _stretching(length: int, other: int) -> Array:
    """Return the matrix that spreads a month of `length` days over one of `other` days."""
    edges = np.linspace(0, length, other + 1)
    passed = (edges - np.arange(length)[:, None]).clip(0, 1)
    return np.diff(passed, axis=1)


def daily_shares(
    table: DemandTable, weights: Array | float = 1.0, prior: Array | float = 0
) -> Array:
    """Return each product's share of a period's sales on each day of the period.

    Each past period counts by its entry in `weights`. `prior` is an imagined number of units, sold
    evenly, which keeps a few sales from setting the pattern.
    """
    starts = table.calendar.starts
    lengths = np.diff(starts)
    days = int(lengths.max())
    if days == 1:
        return np.ones((len(table.sold), 1))
    weights = np.broadcast_to(weights, (len(table.sold), len(lengths)))
    sold = np.zeros((len(table.sold), days))
    seen = np.zeros_like(sold)
    for length in np.unique(lengths).tolist():
        alike = lengths == length
        cells = table.sold[:, starts[:-1][alike, None] + np.arange(length)]
        known = ~np.isnan(cells)
        stretching = _stretching(length, days)
        sold += np.einsum("pt,ptd->pd", weights[:, alike], np.where(known, cells, 0)) @ stretching
        seen += np.einsum("pt,ptd->pd", weights[:, alike], known) @ stretching / length
    # A day that was seen less often counts as if it had been seen like the others.
    usual = seen.mean(axis=1, keepdims=True)
    never_seen = sold.mean(axis=1, keepdims=True).repeat(days, axis=1)
    sold = np.divide(sold * usual, seen, out=never_seen, where=seen > 0)
    sold += np.reshape(prior, (-1, 1)) / days
    totals = sold.sum(axis=1, keepdims=True)
    return np.divide(sold, totals, out=np.full_like(sold, 1 / days), where=totals > 0)


def slot_shares(table: DemandTable, shares: Array) -> Array:
    """The share of its period's demand that each cell of the table usually has."""
    calendar = table.calendar
    lengths = np.diff(calendar.starts).tolist()
    if calendar.slots > calendar.starts[-1]:
        lengths.append(calendar.next_length())
    by_length = {n: shares @ _stretching(shares.shape[1], n) for n in set(lengths)}
    return np.hstack([by_length[length] for length in lengths])[:, : calendar.slots]
