"""From the tidy table to each product's complete periods."""

from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np

from ..checks import Array
from ..tables import amount
from .calendar import Calendar
from .reading.options import Reading
from .reading.sales import Sales


@dataclass(frozen=True, eq=False)
class History:
    """Period i sold sales[starts[i]:starts[i + 1]], a number for each of its days."""

    period: str
    sales: Array
    starts: Array
    first_day: date | None = None
    last_day: date | None = None
    rows: int = 0
    closed_days: int = 0
    dropped: list[str] = field(default_factory=list)

    @property
    def unit(self) -> str:
        """What to call a period."""
        return self.period.replace("row", "period")

    @cached_property
    def totals(self) -> Array:
        sums = np.add.reduceat(self.sales, self.starts[:-1])
        # Returns are shared out over the days, and must add up to whole units again.
        return np.where(abs(sums - sums.round()) < 1e-14 * sums, sums.round(), sums)

    def cumulative_shares(self, weights: Array | None = None, prior: float = 0) -> Array:
        """The share of all sales made by the end of each day. Short months are stretched.

        Periods count by their `weights`, and `prior` is an amount sold evenly, added to them.
        """
        lengths = np.diff(self.starts)
        times = np.linspace(0, 1, lengths.max() + 1)
        pooled, weights = prior * times, np.ones(len(lengths)) if weights is None else weights
        for length in np.unique(lengths):
            days = self.starts[:-1][lengths == length, None] + np.arange(length)
            sold = np.append(0, (weights[lengths == length] @ self.sales[days]).cumsum())
            pooled += np.interp(times, np.linspace(0, 1, length + 1), sold)
        return pooled / pooled[-1] if pooled[-1] else times

    def first(self, periods: int) -> "History":
        """What was known after so many periods."""
        starts = self.starts[: periods + 1]
        return replace(self, sales=self.sales[: starts[-1]], starts=starts, last_day=None)


def history_of(
    rows: dict[str, Any], column: str, sales: Sales, calendar: Calendar, options: Reading
) -> History:
    """One product's history, from its part of each column of the tidy table."""
    days, quantities, numbers = rows["day"], rows["quantity"], rows["row"]
    known = ~np.isnan(quantities) | (rows["fault"] != "")
    launch = days.min()
    if sales.is_grid:  # cells are empty until a product is first sold
        if not known.any():
            raise ValueError("it has no sales")
        launch = days[known].min()
    inside = (days >= max(launch, calendar.first)) & (days <= calendar.last)
    _refuse_faults({name: values[inside] for name, values in rows.items()}, column, options)
    days, quantities, numbers = days[inside], quantities[inside], numbers[inside]
    empty = int(np.isnan(quantities).sum())
    quantities = np.nan_to_num(quantities)
    dropped = [*sales.dropped, *calendar.dropped]
    if returned := -quantities[quantities < 0].sum():
        dropped += [f"returns of {amount(returned)}"] * (options.returns == "ignore")
    net = quantities if options.returns == "net" else quantities.clip(0)
    if calendar.period == "row":
        if not len(net):
            raise ValueError("it has no rows between --start and --end")
        totals = net[np.argsort(days, kind="stable")].clip(0)
        return History(
            "row", totals, np.arange(len(totals) + 1), None, None, len(net), empty, dropped
        )

    opening = calendar.opening(None if options.start and not sales.many else launch)
    slots, starts = (
        calendar.slots(days) - calendar.starts[opening],
        calendar.starts[opening:] - calendar.starts[opening],
    )
    if len(starts) < 2:
        raise ValueError(f"it has no complete {calendar.period} since its first row")
    used = (slots >= 0) & (slots < starts[-1])
    sold = np.bincount(slots[used], quantities[used].clip(0), starts[-1])
    if returned and options.returns == "net":  # each day gives up its share of the period's returns
        kept = np.bincount(slots[used], net[used], starts[-1])
        gross, left = (np.add.reduceat(each, starts[:-1]) for each in (sold, kept))
        sold = sold * np.divide(left.clip(0), gross, out=0.0 * gross, where=gross > 0).repeat(
            np.diff(starts)
        )
    closed = int(np.sum(calendar.missing >= calendar.starts[opening]))
    return History(
        calendar.period, sold, starts, *calendar.span(opening), len(numbers), closed, dropped
    )


def _refuse_faults(rows: dict[str, Any], column: str, options: Reading) -> None:
    quantities = rows["quantity"]
    if (wrong := rows["fault"] != "").any():
        raise ValueError(rows["fault"][wrong][0])
    if (wrong := quantities < 0).any() and not options.returns:
        raise ValueError(
            f"row {rows['row'][wrong][0]}: the quantity {amount(quantities[wrong][0])} is "
            "negative; give --returns net to subtract returns from their period, or --returns "
            "ignore"
        )
    if (wrong := np.isnan(quantities)).any() and not options.missing_days_closed:
        raise ValueError(
            f"row {rows['row'][wrong][0]}: {column!r} is empty; "
            "if nothing was sold then, give --missing-days-closed"
        )
