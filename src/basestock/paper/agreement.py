"""The checks that a notebook shows its reader. Each raises if it fails."""

import numpy as np
from numpy.typing import ArrayLike

from ..policy import Policy
from ..simulation import Simulation

_STANDARD_ERRORS = 5
_FEWEST_SHORTAGES = 1000  # periods in all runs, for a standard error to be trusted


def require(holds: object, statement: str) -> None:
    """Raise, naming the `statement`, unless it `holds`. Unlike `assert`, it survives -O."""
    if not holds:
        raise AssertionError(f"it is not true that {statement}")


def agree(what: str, ours: ArrayLike, theirs: ArrayLike, within: float) -> None:
    """Raise, naming `what`, unless `ours` and `theirs` are at most `within` apart.

    >>> agree("the root", 1.0, 1.2, within=0.1)
    Traceback (most recent call last):
    AssertionError: the root is 1.0, which is not within 0.1 of 1.2
    """
    if not np.all(abs(np.subtract(ours, theirs)) <= within):
        raise AssertionError(f"{what} is {ours!s}, which is not within {within:g} of {theirs!s}")


def agree_with_simulation(policy: Policy, cost: float, trial: Simulation, runs: int) -> None:
    """Raise unless a policy's `cost` from no stock is within five standard errors of a `trial`.

    The trial is a simulation of so many `runs`. If shortages are too rare for it to draw, the
    margin allows for their cost, and a line is printed when only that lets the two agree.
    """
    model = policy.model
    margin = _STANDARD_ERRORS * trial.standard_error
    time_short = 1 - policy.time_in_stock(policy.levels)
    if runs * time_short.sum() < _FEWEST_SHORTAGES:
        # Shortages this rare and dear may never be drawn, and then neither is their cost.
        weights = model.discount ** np.arange(len(time_short))[::-1]
        margin += _STANDARD_ERRORS * model.shortage_cost * model.B.mean * (weights @ time_short)
    agree("the expected cost", cost, trial.mean, within=margin)
    if abs(cost - trial.mean) > _STANDARD_ERRORS * trial.standard_error:
        print("The simulation cannot confirm this cost: shortages are too rare for it to draw.")
