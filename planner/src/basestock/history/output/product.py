"""One product's answer, with what it was made from."""

import math
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from basestock.advice import Advice
from basestock.numerics.patterns import Pattern

from ..demand.table import DemandTable
from ..forecast.outlook import Outlook
from ..orders.catalogue import Item
from ..orders.solving import Order
from ..orders.terms import Terms
from ..reading.entries import name_of
from ..reading.sales import Sales
from ..warnings.warning import PlanWarning

_WEEK = 7
_RECENT_PERIODS = {"day": 7, "week": 4, "month": 3, "row": 4}


class RecentSales(NamedTuple):
    """What is shown of a skipped product, so that it can be ordered by hand."""

    product: dict[str, str]
    mean: float
    last_sold: date | None


def recent_means(table: DemandTable) -> list[float]:
    """Each product's mean in its last 7 days, 4 weeks or 3 months that are fully known, or NaN."""
    totals = table.totals[:, ::-1]
    is_recent = totals >= 0
    is_recent &= is_recent.cumsum(axis=1) <= _RECENT_PERIODS[table.calendar.period]
    count = is_recent.sum(axis=1)
    return (totals.sum(axis=1, where=is_recent) / np.where(count, count, np.nan)).tolist()


@dataclass(frozen=True, eq=False, repr=False)
class Answer(Advice):
    """One product's order with what it was made from. `Plan` adds printing and saving."""

    product: dict[str, str]
    resolution: float
    read: dict[str, Any]
    warnings: list[str]  # for callers: the texts of `plan_warnings`
    plan_warnings: list[PlanWarning]
    history: DemandTable  # of this product alone
    outlook: Outlook
    terms: Terms
    pattern: Pattern
    fill_rate: float | None  # the share of demand met, under lost sales
    recent_sales: float  # see `recent_means`
    last_sold: date | None

    @property
    def name(self) -> str:
        """The product's name, or else the heading of its column."""
        return name_of(self.product) if self.product else self.read["column"]

    @property
    def on_order(self) -> float | None:
        """The units on order under lost sales. Otherwise None, since `stock` includes them."""
        return self.terms.on_order if self.terms.loses_sales else None

    @property
    def mean(self) -> float:
        """The expected demand of the order's period."""
        return float(self.outlook.means(1)[0])

    @cached_property
    def forecast(self) -> dict[str, Any] | None:
        """The forecast as a dict, or None without one.

        `mean` and `standard_deviation` are those of the order's period, and `season` is the share
        that the time of year adds. `means` has each period that the order covers.
        """
        forecast = self.outlook.forecast
        if forecast is None:
            return None
        covered = math.ceil(self.terms.lead_periods) + 1
        shown = max(covered, _WEEK) if self.history.calendar.period == "day" else covered
        return {
            "mean": self.mean,
            "means": self.outlook.means(shown).tolist(),
            "standard_deviation": math.sqrt(forecast.dispersion * self.mean),
            "season": forecast.season,
        }

    @property
    def order_date(self) -> date | None:
        """The first day of the order's period."""
        calendar = self.history.calendar
        return calendar.day_at(calendar.periods_to_order)

    @property
    def delivery_date(self) -> date | None:
        """The day on which the order arrives."""
        return self._delivery(0)

    @property
    def lasts_until(self) -> date | None:
        """The day before the next order could be delivered."""
        following = self._delivery(1)
        return following and following - timedelta(1)

    def _delivery(self, periods_on: int) -> date | None:
        """The day on which an order arrives that is placed so many periods after this one."""
        calendar = self.history.calendar
        if self.terms.lead_days is None:
            return calendar.day_at(calendar.periods_to_order + periods_on + self.terms.lead_periods)
        placed = calendar.day_at(calendar.periods_to_order + periods_on)  # months differ in length
        return placed and placed + timedelta(self.terms.lead_days)


def what_was_read(sales: Sales, item: Item, table: DemandTable, order: Order) -> dict[str, Any]:
    """Describe what was read of one product, for `Plan.read`. `table` has it alone."""
    history = item.history
    totals = order.outlook.totals
    given = item.terms.pattern
    calendar = table.calendar
    days = int(np.diff(calendar.starts).max())
    shares = order.pattern(np.arange(days + 1) / days).tolist()
    first = calendar.first_day(0)
    following = calendar.day_at(0)
    return {
        "file": sales.file,
        "format": sales.format,
        "column": history.product.column,
        "rows": history.rows,
        "period": calendar.period,
        "periods": len(totals),
        "first_day": first and first.isoformat(),
        "last_day": following and (following - timedelta(1)).isoformat(),
        "mean_demand": float(totals.mean()),
        "pattern": _in_words(shares[1:]) if given is None else repr(given),
        "cumulative_shares": shares,
        "closed_days": history.closed_slots,
        "dropped": history.dropped,
    }


def _in_words(shares: list[float]) -> str:
    if len(shares) == 1:
        return "even through the period"
    if len(shares) > _WEEK:
        return f"pooled from the days, with {shares[len(shares) // 2]:.0%} sold by mid-month"
    return f"{', '.join(f'{share:.0%}' for share in shares)} sold by the end of each day"
