"""From one history to a model, its policy and its advice."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..checks import count, number
from ..model import Model
from ..ordering.advice import Advice, advise
from ..pattern import from_shares
from ..policy import Policy
from ..solver import MAX_PERIODS, solve
from . import counts
from .forecast import Forecast, forecast
from .periods import History
from .terms import Terms

_DAYS_AHEAD, _MOST_DAYS_AHEAD = 14, 366  # a business that goes on, when its days differ
_ORDERS_AHEAD = 3


@dataclass(frozen=True, eq=False)
class Fit:
    """The model counts in steps of the resolution, and so in money per step."""

    history: History
    terms: Terms
    step: float
    forecast: Forecast | None
    model: Model
    periods: int | None

    @classmethod
    def of(cls, history: History, terms: Terms, quick: bool = False) -> "Fit":
        costs: dict[str, Any] = terms.costs()
        lead_time = terms.lead_periods(history.period)
        periods = None if terms.periods is None else count("periods", terms.periods, MAX_PERIODS)
        quick = quick or bool(terms.forecast or lead_time or terms.order_cost)
        step = counts.resolution(history.totals, terms.resolution, quick)
        expected = forecast(history, lead_time) if terms.forecast else None
        if expected is None:
            demand: Any = counts.observed(history.totals, step)
        elif len(expected.means) == 1:
            demand = counts.spread(expected.means[0] / step, expected.dispersion / step)
        else:
            if periods is None:  # look far enough ahead, and let that end cost nothing
                periods = _days_ahead(costs, expected.means.mean())
                costs["salvage_value"] = costs["final_backlog_cost"] = costs["purchase_cost"]
            week = [
                counts.spread(mean / step, expected.dispersion / step) for mean in expected.means
            ]
            demand = [week[day % 7] for day in range(periods + math.ceil(lead_time))]
        pattern = terms.pattern
        if pattern is None:
            shares = expected.shares if expected else history.cumulative_shares()
            pattern = from_shares(np.diff(shares).clip(0))
        costs["order_cost"] /= step
        model = Model(**costs, demand=demand, pattern=pattern, lead_time=lead_time)
        return cls(history, terms, step, expected, model, periods)

    def policy(self) -> Policy:
        return solve(self.model, self.periods)

    def advice(self) -> Advice:
        """In the file's own units."""
        terms, step, stock = self.terms, self.step, number("stock", self.terms.stock)
        policy, steps = self.policy(), round(stock / step, 9)
        order = in_packs(
            counts.in_units(policy.order_quantity(steps), step).item(), terms.pack_size
        )
        looks_ahead = terms.periods is None and self.periods is not None
        advice = advise(policy, steps, order / step, with_costs=terms.has_money and not looks_ahead)
        if looks_ahead:
            now = {name: getattr(advice, name)[-1:] for name in ("levels", "reorder_points")}
            advice = replace(advice, **now, limit=advice.levels[-1], periods=None)
        return replace(
            advice,
            levels=counts.in_units(advice.levels, step),
            reorder_points=counts.in_units(advice.reorder_points, step),
            limit=advice.limit and counts.in_units(advice.limit, step).item(),
            stock=stock,
            order_quantity=order,
            expected_cost=advice.expected_cost and advice.expected_cost * step,
            average_cost=advice.average_cost and advice.average_cost * step,
        )


def in_packs(order: Any, pack_size: float | None) -> Any:
    """An order, or several, rounded up to whole packs."""
    if pack_size is None:
        return order
    if number("pack_size", pack_size) <= 0:
        raise ValueError(f"the pack size must be above 0, not {pack_size:g}")
    return np.round(np.ceil(order / pack_size - 1e-9) * pack_size + 0, 12)


def _days_ahead(costs: dict[str, float], mean: float) -> int:
    keeping = costs["holding_cost"] + (1 - costs["discount"]) * costs["purchase_cost"]
    between_orders = (
        math.sqrt(2 * costs["order_cost"] / (keeping * mean)) if keeping * mean > 0 else 0
    )
    return min(_DAYS_AHEAD + math.ceil(_ORDERS_AHEAD * between_orders), _MOST_DAYS_AHEAD)


@dataclass(frozen=True, eq=False, repr=False)
class Fitted(Advice):
    """Advice, with what it was made from."""

    fit: Fit
    read: dict[str, Any]
    product: dict[str, str]
    warnings: list[str]

    @property
    def resolution(self) -> float:
        return self.fit.step

    @property
    def forecast(self) -> dict[str, Any] | None:
        return self.fit.forecast.fields() if self.fit.forecast else None

    @property
    def name(self) -> str:
        return name_of(self.product) if self.product else self.read["column"]


def name_of(product: dict[str, str]) -> str:
    return " / ".join(name or "(blank)" for name in product.values())
