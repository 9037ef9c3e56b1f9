"""The warning about a product that is the sum of others: a total under an unknown name."""

import numpy as np

from basestock.checks import Array

from .warning import ByProduct, PlanWarning, Scope

_FEWEST_PERIODS = 3  # with sales, for a sum to be no chance


def warnings_about_sums(sold: Array, rows: list[int], are_columns: bool) -> ByProduct:
    """Warn of those of these products that only add up others. `sold` has the sales by period."""
    remedy = "list only the others in --column" if are_columns else "leave it out with --where"
    what = "the sum of the products beside it in every period"
    warning = PlanWarning(Scope.PRODUCT, f"its sales are {what}; if it is a total, {remedy}")
    return {rows[n]: [warning] for n in _sums_of_neighbours(sold[rows])}


def _sums_of_neighbours(sold: Array) -> list[int]:
    """The rows that, in every period, add up two or more rows just above or just below them."""
    # One number stands for each row, with weights that make a chance match unlikely.
    sizes = sold @ np.sqrt(np.arange(2, sold.shape[1] + 2))
    running = np.append(0, sizes.cumsum())
    slack = 1e-12 * running[-1]
    firsts = np.searchsorted(running, running[:-1] - sizes - slack)
    afters = np.searchsorted(running, running[1:] + sizes - slack)
    found = []
    for row in np.flatnonzero(np.count_nonzero(sold, axis=1) >= _FEWEST_PERIODS).tolist():
        for first, after in ((firsts[row], row), (row + 1, min(afters[row], len(sold)))):
            if abs(running[after] - running[first] - sizes[row]) > slack:
                continue
            others = sold[first:after]
            if np.count_nonzero(sizes[first:after]) > 1 and np.allclose(others.sum(0), sold[row]):
                found.append(row)
                break
    return found
