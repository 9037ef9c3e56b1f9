"""Checks for the pages: wherever one says that two things agree, it raises if they do not."""

import re

import numpy as np
from numpy.typing import ArrayLike

from ..policy import Policy
from ..simulation import Simulation
from .marginals import marginals

_STANDARD_ERRORS = 5
_MOST_ROOTS = 12
_NUMBERS_IN_WORDS = (
    "no one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen "
    "sixteen"
)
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


def as_stated(figure: str, value: float, *more: float) -> None:
    """Raise unless a value rounds to a `figure` that a page's prose gives, such as '7.04' or '23%'.

    `figure` may be a phrase of the prose with its figures in braces, and then each has a value.

    >>> as_stated("{three} levels, each {23%} too high", 3, 0.25)
    Traceback (most recent call last):
    AssertionError: the page says 23%, but it is 25.0%
    """
    figures = re.findall(r"\{([^{}]+)\}", figure) or [figure]
    for stated, number in zip(figures, (value, *more), strict=True):
        digits = stated
        if stated.isalpha():
            digits = str(_NUMBERS_IN_WORDS.split().index(stated.lower()))
        mantissa, _, exponent = digits.removesuffix("%").partition("e")
        decimals = len(mantissa.partition(".")[2])
        kind = "%" if digits.endswith("%") else "e" if exponent else "f"
        rounded = f"{number:.{decimals}{kind}}"
        if float(rounded.removesuffix("%")) != float(digits.removesuffix("%")):
            raise AssertionError(
                f"the page says {stated}, but it is {number:.{decimals + 1}{kind}}"
            )


def require_rising_roots(policy: Policy) -> None:
    """Raise unless the roots of u_0, u_1, ... never fall, and never pass the `policy`'s limit.

    The policy's own levels cannot show that, because `solve` sorts them and stops at the limit.
    So this finds up to twelve roots again, on a range that reaches beyond the limit.
    """
    roots, curves = marginals(policy.model, min(len(policy.levels), _MOST_ROOTS))
    # A search starts at the level before, and would stop there if the root lay lower.
    for n, (root, u) in enumerate(zip(roots, curves, strict=True), 1):
        agree(f"the curve at level {n}", u(root), 0, within=1e-9)
    # Where w is flat, as when stock is free to keep, w at a root has more digits than the root.
    w_minus_kappa = curves[0](np.array([*roots, policy.limit]))
    require(all(np.diff(w_minus_kappa) >= -1e-12), "the levels rise, and never pass the limit")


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
