"""Fit on the first half of a history, and replay the second half day by day."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import stats

from ..checks import Array
from ..model import Model
from ..pattern import power
from ..solver import solve
from ..tables import Table
from .planning import Plan, empirical, pooled_pattern

RULES = ("paper", "textbook", "safety stock")
SERVICE = 0.95  # the safety-stock rule's chance of lasting a period
FEWEST_PERIODS = 4


@dataclass(frozen=True)
class Replay:
    level: float
    cost: float  # discounted, beyond what the demand itself costs to buy
    stock: Array  # a row of stocks through each period


def replay(model: Model, level: float, periods: list[Array]) -> Replay:
    """Order up to `level` every period. Within a day, sales arrive evenly.

    Stock left at the end is credited, and a backlog bought, at the purchase cost. Then no rule
    gains by ending empty, and all that purchases add is interest on the stock carried.
    """
    width = max(map(len, periods))
    cost, paths = 0.0, []
    for n, sales in enumerate(periods):
        path = level - np.append(0, sales.cumsum())
        morning, evening = path[:-1], path[1:]
        in_stock = np.divide(morning, sales, out=np.ones(len(sales)), where=sales > 0).clip(0, 1)
        held = np.mean(in_stock * (morning.clip(0) + evening.clip(0)) / 2)
        owed = held - np.mean(morning + evening) / 2
        interest = (1 - model.discount) * model.purchase_cost * level
        cost += model.discount**n * (
            model.holding_cost * held + model.shortage_cost * owed + interest
        )
        paths.append(np.interp(np.linspace(0, 1, width + 1), np.linspace(0, 1, len(path)), path))
    return Replay(level, cost, np.array(paths))


def backtest(plan: Plan) -> dict[str, Replay]:
    """Each rule's long-run level, fitted on the first half and replayed on the second."""
    history, model, step = plan._history, plan._policy.model, plan.resolution
    half = len(history.totals) // 2
    past, future = history.first(half), history.by_period()[half:]
    pattern = model.pattern if plan._pattern_given else pooled_pattern(past)
    if len(future[0]) == 1:  # no days to follow, so follow the pattern
        shares = np.diff(np.append(0, model.g(np.linspace(0, 1, 65)[1:])))
        future = [sales * shares for sales in future]
    fitted = replace(model, demand=empirical(past, step), pattern=pattern)
    safety = past.totals.mean() + stats.norm.ppf(SERVICE) * past.totals.std(ddof=1)
    steps = (
        solve(fitted, 1).limit,
        solve(replace(fitted, pattern=power(0)), 1).limit,
        np.ceil(safety / step),
    )
    return {rule: replay(model, n * step, future) for rule, n in zip(RULES, steps, strict=True)}


def comparison(plans: list[Plan]) -> Table:
    """The level and the replayed cost of each rule, for each plan's column."""
    if len(plans[0]._history.totals) < FEWEST_PERIODS:
        return Table([], [], f"A replay needs at least {FEWEST_PERIODS} periods.")
    rows, costs = [], []
    for plan in plans:
        results = backtest(plan)
        costs.append([result.cost for result in results.values()])
        cheapest = [rule for rule in RULES if results[rule].cost <= min(costs[-1]) * (1 + 1e-12)]
        levels = " / ".join(f"{result.level:.10g}" for result in results.values())
        rows.append(
            [plan.read["column"], *(f"{c:,.1f}" for c in costs[-1]), ", ".join(cheapest), levels]
        )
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
