"""One fit on the first half of a history, tried on the second.

`backtest` is the fairer trial. This one serves copies of the first release's sales notebook.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from ..checks import Array
from ..pattern import power
from ..tables import Table
from .fit import Fit, Fitted
from .ledger import Ledger, Outcome

RULES = ("paper", "textbook", "safety stock")
FEWEST_PERIODS = 4


def second_half(fit: Fit) -> tuple[Array, Outcome]:
    """Each rule's level, and what came of it."""
    half = len(fit.history.totals) // 2
    past, terms = fit.history.first(half), replace(fit.terms, periods=None, resolution=fit.step)
    limits = [
        Fit.of(past, replace(terms, pattern=g)).policy().limit for g in (terms.pattern, power(0))
    ]
    safety = past.totals.mean() + ndtri(0.95) * past.totals.std(ddof=1)
    levels, ledger = fit.step * np.array([*limits, np.ceil(safety / fit.step)]), Ledger(fit, half)
    each_order = levels[:, None].repeat(ledger.orders, axis=1)
    return levels, ledger.follow(each_order, each_order)


def comparison(plans: Sequence[Fitted]) -> Table:
    """The level and the discounted cost of each rule, for each plan's column."""
    if plans[0].read["periods"] < FEWEST_PERIODS:
        return Table([], [], f"A replay needs at least {FEWEST_PERIODS} periods.")
    rows, costs = [], []
    for plan in plans:
        levels, outcome = second_half(plan.fit)
        costs.append(outcome.costs @ plan.fit.model.discount ** np.arange(outcome.costs.shape[1]))
        cheapest = np.array(RULES)[costs[-1] <= costs[-1].min() * (1 + 1e-12)]
        shown = " / ".join(f"{level:.10g}" for level in levels)
        rows.append([plan.name, *(f"{c:,.1f}" for c in costs[-1]), ", ".join(cheapest), shown])
    ours, *others = np.transpose(costs)
    if len(plans) > 1:
        rows.append(["all", *(f"{total:,.1f}" for total in np.sum(costs, axis=0)), "", ""])
    verdicts = [
        f"Against the {rule} rule, the paper's level is cheaper for {np.sum(ours < theirs)} of "
        f"{len(plans)} and dearer for {np.sum(ours > theirs)}"
        + (
            f"; its total cost differs by {ours.sum() / theirs.sum() - 1:+.1%}."
            if theirs.sum()
            else "."
        )
        for rule, theirs in zip(RULES[1:], others, strict=True)
    ]
    return Table(["column", *RULES, "cheapest", "their levels"], rows, " ".join(verdicts))
