"""Arithmetic on arrays that have a row for each product and a column for each period."""

import numpy as np

from basestock.checks import Array


def ratio(top: Array, bottom: Array) -> Array:
    """Divide, and give 0 where `bottom` is not positive."""
    return np.divide(top, bottom, out=np.zeros(np.broadcast(top, bottom).shape), where=bottom > 0)


def total(values: Array) -> Array:
    """Add up each product's periods, as a column."""
    return values.sum(axis=1, keepdims=True)


def runs_of(holds: Array) -> list[list[int]]:
    """The start and the stop of each run of true values in one row.

    >>> runs_of(np.array([True, False, True, True]))
    [[0, 1], [2, 4]]
    """
    edges = np.flatnonzero(np.diff(holds, prepend=False, append=False))
    return list(edges.reshape(-1, 2).tolist())
