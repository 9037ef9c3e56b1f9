"""Fit the model to a history, solve it, and say what was read."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from scipy import stats

from ..advice import Advice
from ..checks import Array, number
from ..model import Model
from ..pattern import from_shares
from ..policy import Policy
from ..solver import solve
from .advice import cautions
from .periods import History, to_periods
from .records import read_records

_MOST_WHOLE_STEPS = 5_000_000
_MOST_FRACTIONAL_STEPS = 100_000


@dataclass(frozen=True, eq=False, repr=False)
class Plan(Advice):
    """The answer, in the file's own units. Print it for the whole story."""

    resolution: float
    warnings: list[str]
    read: dict[str, Any]
    _history: History
    _pattern_given: bool
    _policy: Policy  # counted in steps of the resolution

    def plot(self, file: str | PathLike[str]) -> None:
        """Draw demand, pattern and levels to a .png, .svg or .pdf file."""
        try:
            from ..plots import save
            from .figures import overview
        except ImportError:
            raise ValueError("plotting needs matplotlib, from the 'plan' extra") from None
        save(overview(self), Path(file))

    def text(self) -> str:
        read = self.read
        period = "periods, one a row" if read["period"] == "row" else f"complete {read['period']}s"
        dates = f", {read['first_day']} to {read['last_day']}" if read["first_day"] else ""
        lines = [
            f"Read {read['rows']:,} rows of column {read['column']!r} in {read['file']} "
            f"({read['format']}).",
            f"Used {read['periods']:,} {period}{dates}: mean demand {read['mean_demand']:.6g}, "
            f"at a resolution of {self.resolution:g}.",
            f"Pattern: {read['pattern']}.",
        ]
        if read["closed_days"]:
            lines.append(f"Took {read['closed_days']:,} missing days as closed, with no demand.")
        if read["dropped"]:
            lines.append(f"Dropped: {'; '.join(read['dropped'])}.")
        return "\n".join([*lines, "", super().text()])

    def __repr__(self) -> str:
        return "\n".join([self.text(), *(f"Warning: {text}." for text in self.warnings)])


def plan(
    file: str | PathLike[str],
    *,
    purchase_cost: float,
    holding_cost: float,
    shortage_cost: float,
    discount: float,
    periods: int,
    stock: float = 0,
    column: str | None = None,
    period: str | None = None,
    week_start: str = "monday",
    missing_days_closed: bool = False,
    pattern: Callable[..., Any] | None = None,
    resolution: float | None = None,
    date_column: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
) -> Plan:
    """What to order, given the sales in a CSV, TSV or xlsx file. Arguments mirror the flags."""
    path, stock = Path(file), number("stock", stock)
    if not isinstance(missing_days_closed, bool):
        raise TypeError(f"missing_days_closed must be True or False, not {missing_days_closed!r}")
    records = read_records(
        path,
        column=column,
        date_column=date_column,
        date_order=date_order,
        decimal=decimal,
        sheet=sheet,
        encoding=encoding,
        delimiter=delimiter,
    )
    history = to_periods(records, period, week_start, missing_days_closed)
    step = _resolution(history.totals, resolution)
    model = Model(
        purchase_cost=purchase_cost,
        holding_cost=holding_cost,
        shortage_cost=shortage_cost,
        discount=discount,
        demand=empirical(history, step),
        pattern=pooled_pattern(history) if pattern is None else pattern,
    )
    policy = solve(model, periods)
    steps_on_hand = round(stock / step, 9)
    read = {
        "file": path.name,
        "format": records.format,
        "column": history.column,
        "rows": len(records.rows),
        "period": history.period,
        "periods": len(history.totals),
        "first_day": history.first_day and history.first_day.isoformat(),
        "last_day": history.last_day and history.last_day.isoformat(),
        "mean_demand": float(history.totals.mean()),
        "pattern": _describe(history) if pattern is None else repr(pattern),
        "cumulative_shares": model.g(np.linspace(0, 1, len(history.cumulative_shares))).tolist(),
        "closed_days": history.closed_days,
        "dropped": history.dropped,
    }
    return Plan(
        levels=_in_units(policy.levels, step),
        reorder_points=_in_units(policy.levels, step),
        average_cost=None,
        limit=_in_units(policy.limit, step).item(),
        order_quantity=_in_units(policy.order_quantity(steps_on_hand), step).item(),
        # Costs per unit and per step differ by one factor, which leaves the levels as they are.
        expected_cost=policy.expected_cost(steps_on_hand) * step,
        time_in_stock=policy.time_in_stock(max(policy.levels[-1], steps_on_hand)),
        stock=stock,
        resolution=step,
        warnings=cautions(history),
        read=read,
        _history=history,
        _pattern_given=pattern is not None,
        _policy=policy,
    )


def empirical(history: History, step: float) -> Any:
    """The distribution of the periods' totals, counted in steps."""
    values, counts = np.unique(np.floor(history.totals / step + 0.5 + 1e-9), return_counts=True)
    return stats.rv_discrete(values=(values.astype(np.int64), counts / counts.sum()))


def pooled_pattern(history: History) -> Callable[..., Any]:
    return from_shares(np.diff(history.cumulative_shares).clip(0))


def _describe(history: History) -> str:
    shares = history.cumulative_shares[1:]
    if len(shares) == 1:
        return "even through the period"
    if len(shares) > 7:
        return f"pooled from the days, with {shares[len(shares) // 2]:.0%} sold by mid-month"
    return f"{', '.join(f'{share:.0%}' for share in shares)} sold by the end of each day"


def _in_units(steps: Any, step: float) -> Array:
    if step % 1 == 0:
        return np.asarray(steps) * int(step)
    return np.round(np.asarray(steps) * step, 9 - math.floor(math.log10(step)))


def _resolution(totals: Array, given: float | None) -> float:
    """As given, or else the coarsest power of ten that rounds nothing, within a size limit."""
    largest = totals.max()
    if given is not None:
        step = number("--resolution", given)
        if step <= 0 or largest > _MOST_WHOLE_STEPS * step or 0 < 2 * largest < step:
            raise ValueError(
                f"--resolution must be positive and count the largest period's {largest:g} "
                f"in 1 to {_MOST_WHOLE_STEPS:,} steps, not {given}"
            )
        return step
    if largest > _MOST_WHOLE_STEPS:
        return 10.0 ** math.ceil(math.log10(largest / 1e6))
    decimals = 0
    while not np.allclose(totals, totals.round(decimals), rtol=1e-12, atol=0):
        if largest * 10 ** (decimals + 1) > _MOST_FRACTIONAL_STEPS:
            break
        decimals += 1
    return 10.0**-decimals
