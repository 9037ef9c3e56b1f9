"""Products that are the sum of others: a total or a group's heading, under whatever name."""

import numpy as np

from ...checks import Array

_FEWEST_PERIODS = 3  # with sales, for a sum to be no chance


def sums_of_neighbours(sold: Array) -> list[int]:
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
