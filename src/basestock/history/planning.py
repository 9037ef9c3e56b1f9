"""`plan`: from a file of sales to an order for each product."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from .demand.table import tabulate
from .forecast.outlook import whole_past, with_forecasts
from .forecast.recent import fit_sales
from .orders.catalogue import Catalogue, list_items
from .orders.leaving import order_for
from .orders.terms import Terms
from .output.plans import Plan, Plans
from .output.presenting import present
from .output.targets import paths_of
from .reading.files.sources import Given
from .reading.options import ReadingOptions
from .reading.remedies import read_or_advise
from .reading.sales import Sales

Day = str | date


def plan(
    file: Given,
    *,
    service: float | None = None,
    purchase_cost: float | None = None,
    holding_cost: float | None = None,
    shortage_cost: float | None = None,
    lost_sale_cost: float | None = None,
    discount: float | None = None,
    order_cost: float = 0,
    lead_time: float | str = 0,
    periods: int | None = None,
    salvage_value: float = 0,
    final_backlog_cost: float = 0,
    stock: float = 0,
    pack_size: float | None = None,
    products: Given | None = None,
    forecast: bool = False,
    pattern: Callable[..., Any] | None = None,
    resolution: float | None = None,
    column: str | int | Sequence[str] | None = None,
    by: str | Sequence[str] | None = None,
    where: str | Sequence[str] | Mapping[str, object] | None = None,
    fill_down: str | Sequence[str] | None = None,
    in_stock: str | None = None,
    count: bool = False,
    negative_sales: bool = False,
    returns: str | None = None,
    period: str | None = None,
    week_start: str = "monday",
    start: Day | None = None,
    end: Day | None = None,
    order_date: Day | None = None,
    skip: Day | Sequence[Day | tuple[Day, Day]] | None = None,
    missing_days_closed: bool = False,
    date_column: str | int | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
) -> Plan | Plans:
    """What to order: a `Plan`, or `Plans` under `by` or for several columns.

    `file` is a path, an open file, a DataFrame, a Series or a list of totals. The other arguments
    mirror the command's flags, and docs/history.md explains them.

    >>> plan([4, 9, 5, 7, 3, 8], service=0.97).limit
    8
    """
    reading = ReadingOptions.given(
        column=column,
        by=by,
        where=where,
        fill_down=fill_down,
        in_stock=in_stock,
        count=count,
        negative_sales=negative_sales,
        returns=returns,
        period=period,
        week_start=week_start,
        start=start,
        end=end,
        order_date=order_date,
        skip=skip,
        missing_days_closed=missing_days_closed,
        date_column=date_column,
        date_order=date_order,
        decimal=decimal,
        sheet=sheet,
        encoding=encoding,
        delimiter=delimiter,
        forecast=forecast,
    )
    terms = Terms.given(
        service=service,
        purchase_cost=purchase_cost,
        holding_cost=holding_cost,
        shortage_cost=shortage_cost,
        lost_sale_cost=lost_sale_cost,
        discount=discount,
        order_cost=order_cost,
        lead_time=lead_time,
        periods=periods,
        salvage_value=salvage_value,
        final_backlog_cost=final_backlog_cost,
        stock=stock,
        pack_size=pack_size,
        pattern=pattern,
        resolution=resolution,
    )
    sales, catalogue = read_files(file, products, reading, terms)
    table = tabulate(sales)
    outlooks = whole_past(table, catalogue.lead_times)
    fit = fit_sales(table) if reading.forecast else None
    if fit:
        outlooks = with_forecasts(outlooks, fit, catalogue.lead_times)
    orders, skipped = catalogue.each(lambda item: order_for(outlooks[item.row], item.terms))
    plans = present(sales, catalogue, table, fit, orders, paths_of([file, products]))
    return Plans(plans, skipped) if sales.many else plans[0]


def read_files(
    file: Given, products: Given | None, reading: ReadingOptions, terms: Terms
) -> tuple[Sales, Catalogue]:
    """The sales, and each product's terms."""
    if products is None:
        terms.costs()  # fail before a long read
    reading = replace(
        reading, has_pattern=terms.pattern is not None, has_products=products is not None
    )
    sales = read_or_advise(file, reading)
    return sales, list_items(sales, terms, products, reading)
