"""One fit on the first half of a history, tried on the second.

`backtest` is the fairer test. This one serves copies of the first release's sales notebook.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from basestock.checks import Array
from basestock.pattern import power
from basestock.tables import Table

from ..forecast.fitting import fit_sales
from ..forecast.outlook import empirical_outlooks, with_forecasts
from ..orders.solving import Problem
from ..output.product import Answer
from .simulation import BacklogSimulation

RULES = ("paper", "textbook", "safety stock")
FEWEST_PERIODS = 4


def second_half(plan: Answer) -> tuple[Array, BacklogSimulation]:
    """Fit each rule on the first half. Return its levels, and a simulation of the second."""
    half = plan.history.calendar.periods // 2
    past = plan.history.until(half)
    outlooks = empirical_outlooks(past, [0])
    if plan.forecast:
        outlooks = with_forecasts(outlooks, fit_sales(past), {0: plan.terms.lead_periods})
    outlook = outlooks[0]
    step = plan.resolution
    terms = replace(plan.terms, periods=None)
    _, ours = Problem(outlook, terms, step).rule()
    _, textbook = Problem(outlook, replace(terms, pattern=power(0)), step).rule()
    safety = outlook.totals.mean() + ndtri(0.95) * outlook.totals.std(ddof=1)
    levels = np.array([ours, textbook, step * np.ceil(safety / step)])
    simulation = BacklogSimulation(plan.history, plan.terms, half)
    return levels[:, None].repeat(simulation.orders, axis=1), simulation


def comparison(plans: Sequence[Answer]) -> Table:
    """Return a table of each rule's level and discounted cost, for each of these plans."""
    if plans[0].read["periods"] < FEWEST_PERIODS:
        return Table([], [], f"A replay needs at least {FEWEST_PERIODS} periods.")
    rows = []
    all_costs = []
    for plan in plans:
        levels, simulation = second_half(plan)
        discounts = plan.terms.discount ** np.arange(simulation.orders)
        costs = simulation.follow(levels, levels).costs @ discounts
        cheapest = np.array(RULES)[costs <= costs.min() * (1 + 1e-12)]
        shown = " / ".join(f"{level:.10g}" for level in levels[:, 0])
        rows.append([plan.name, *(f"{cost:,.1f}" for cost in costs), ", ".join(cheapest), shown])
        all_costs.append(costs)
    if len(plans) > 1:
        rows.append(["all", *(f"{total:,.1f}" for total in np.sum(all_costs, axis=0)), "", ""])
    ours, *others = np.transpose(all_costs)
    verdicts = [
        _verdict(rule, ours, theirs) for rule, theirs in zip(RULES[1:], others, strict=True)
    ]
    return Table(["column", *RULES, "cheapest", "their levels"], rows, " ".join(verdicts))


def _verdict(rule: str, ours: Array, theirs: Array) -> str:
    verdict = (
        f"Against the {rule} rule, the paper's level is cheaper for {np.sum(ours < theirs)} of "
        f"{len(ours)} and dearer for {np.sum(ours > theirs)}"
    )
    if theirs.sum():
        verdict += f"; its total cost differs by {ours.sum() / theirs.sum() - 1:+.1%}"
    return f"{verdict}."
