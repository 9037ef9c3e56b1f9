"""`backtest`: refit each rule period by period on the past alone, and follow the real sales."""

import math
from dataclasses import replace
from inspect import signature
from typing import Any

import numpy as np

from ..pattern import power
from . import planner
from .backtests import Backtest
from .catalogue import Catalogue, Item, summed_up
from .fit import Fit, name_of
from .half_split import FEWEST_PERIODS, comparison
from .ledger import Ledger
from .planning import plan
from .scores import RULES, Replay

__all__ = ["FEWEST_PERIODS", "backtest", "comparison"]

WARM_UP = 26
_FACTORS = np.arange(-1, 4.01, 0.05)  # of safety, for hindsight to choose from
_ABOUT_TODAY = ("periods", "stock", "salvage_value", "final_backlog_cost")


def backtest(file: Any, **options: Any) -> Backtest:
    """What each rule would have cost on these sales. It takes the arguments of `plan`."""
    signature(plan).bind(file, **options)
    catalogue = Catalogue(options | {"file": file, "forecast": True})
    if unused := [name for name in _ABOUT_TODAY if options.get(name)]:
        flags = ", ".join("--" + name.replace("_", "-") for name in unused)
        catalogue.warnings.append(
            f"the replay starts with no stock and has no end, so it ignores {flags}"
        )
    replays, skipped = catalogue.map(replay)
    warnings = summed_up([(each.name, each.warnings) for each in replays])
    return Backtest(replays, skipped, warnings, catalogue.paths)


def replay(item: Item) -> Replay:
    history = item.history
    terms = replace(item.terms, periods=None, salvage_value=0, final_backlog_cost=0, forecast=False)
    whole = Fit.of(history, terms, quick=True)
    model, ahead = whole.model, math.ceil(whole.model.lead_time)
    start = max(WARM_UP, ahead + 2)
    if len(history.totals) <= start + ahead:
        raise ValueError(
            f"a replay learns from {start} periods first and needs {start + ahead + 1}, "
            f"but there are only {len(history.totals)}"
        )
    ledger = Ledger(whole, start)
    moments = range(start, start + ledger.orders)
    solved = []
    for past in map(history.first, moments):
        ours = Fit.of(past, replace(terms, forecast=True))
        textbook = replace(ours, model=replace(ours.model, pattern=power(0)))
        solved.append([_rule(fit) for fit in (textbook, Fit.of(past, terms, quick=True), ours)])
    points, levels = np.transpose(solved)

    means, errors = planner.smoothed(history.totals, model.lead_time, moments)
    safe = means + np.append(planner.SAFETY_FACTOR, _FACTORS)[:, None] * errors
    # Given a cost for each order, a planner adds the economic order quantity.
    keeping = model.holding_cost + (1 - model.discount) * model.purchase_cost
    batch = np.sqrt(2 * terms.order_cost * means / (model.lead_time + 1) / (keeping or 1))
    best = ledger.follow(safe, safe + batch).costs.sum(axis=1).argmin()
    points, levels = (
        np.vstack([safe[0], points, safe[best]]),
        np.vstack([safe[0] + batch, levels, safe[best] + batch]),
    )
    name = name_of(item.product.names) if item.product.names else item.product.column
    by_rule = dict(zip(RULES, levels, strict=True))
    return Replay(
        name,
        item.product.names,
        history.unit,
        terms.has_money,
        by_rule,
        ledger.follow(points, levels),
        item.warnings,
    )


def _rule(fit: Fit) -> tuple[float, float]:
    policy = fit.policy()
    return policy.reorder_points[-1] * fit.step, policy.levels[-1] * fit.step
