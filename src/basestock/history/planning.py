"""`plan`: read the sales, fit the model to each product, and say what was read."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from functools import partial
from typing import Any

import numpy as np

from .catalogue import Catalogue, Item
from .cautions import cautions
from .fit import Fit
from .plans import Plan, Plans


def plan(
    file: Any,
    *,
    service: float | None = None,
    purchase_cost: float | None = None,
    holding_cost: float | None = None,
    shortage_cost: float | None = None,
    discount: float | None = None,
    order_cost: float = 0,
    lead_time: float | str = 0,
    periods: int | None = None,
    salvage_value: float = 0,
    final_backlog_cost: float = 0,
    stock: float = 0,
    pack_size: float | None = None,
    products: Any = None,
    forecast: bool = False,
    pattern: Callable[..., Any] | None = None,
    resolution: float | None = None,
    column: str | int | Sequence[str] | None = None,
    by: str | Sequence[str] | None = None,
    where: str | Sequence[str] | Mapping[str, Any] | None = None,
    count: bool = False,
    returns: str | None = None,
    period: str | None = None,
    week_start: str = "monday",
    start: str | date | None = None,
    end: str | date | None = None,
    missing_days_closed: bool = False,
    date_column: str | int | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
) -> Any:
    """What to order: a `Plan`, or `Plans` under `by` or for several columns.

    `file` is a path, an open file, a DataFrame, a Series or a list of totals. The other arguments
    mirror the command's flags, and docs/history.md explains them.

    >>> plan([4, 9, 5, 7, 3, 8], service=0.97).limit
    8
    """
    catalogue = Catalogue(locals())
    plans, skipped = catalogue.map(partial(_plan, catalogue))
    return Plans(plans, skipped) if catalogue.sales.many else plans[0]


def _plan(catalogue: Catalogue, item: Item) -> Plan:
    history, terms = item.history, item.terms
    fit = Fit.of(history, terms)
    shares = fit.model.g(np.linspace(0, 1, np.diff(history.starts).max() + 1))
    read = {
        "file": catalogue.sales.file,
        "format": catalogue.sales.format,
        "column": item.product.column,
        "rows": history.rows,
        "period": history.period,
        "periods": len(history.totals),
        "first_day": history.first_day and history.first_day.isoformat(),
        "last_day": history.last_day and history.last_day.isoformat(),
        "mean_demand": float(history.totals.mean()),
        "pattern": _in_words(shares[1:]) if terms.pattern is None else repr(terms.pattern),
        "cumulative_shares": shares.tolist(),
        "closed_days": history.closed_days,
        "dropped": history.dropped,
    }
    warnings = [*item.warnings, *cautions(history, terms.forecast)]
    return Plan(
        **vars(fit.advice()),
        fit=fit,
        read=read,
        product=item.product.names,
        warnings=warnings,
        inputs=catalogue.paths,
    )


def _in_words(shares: Any) -> str:
    if len(shares) == 1:
        return "even through the period"
    if len(shares) > 7:
        return f"pooled from the days, with {shares[len(shares) // 2]:.0%} sold by mid-month"
    return f"{', '.join(f'{share:.0%}' for share in shares)} sold by the end of each day"
