"""Putting each order together with what was read, and with what should be said about it."""

from pathlib import Path

from ..demand.table import DemandTable
from ..forecast.fitting import Fit
from ..orders.catalogue import Catalogue
from ..orders.solving import Order
from ..reading.sales import Sales
from ..warnings.gather import warnings_about_orders
from .plans import Plan
from .product import RecentSales, recent_means, what_was_read


def present(
    sales: Sales,
    catalogue: Catalogue,
    table: DemandTable,
    fit: Fit | None,
    orders: dict[int, Order],
    inputs: list[Path],
) -> list[Plan]:
    """Make a `Plan` of each order, with its warnings. `fit` is None without a forecast."""
    account = sales.account(answered=orders)
    warnings = warnings_about_orders(sales, catalogue, table, fit, orders)
    recent = recent_means(table)
    plans = []
    for row, order in orders.items():
        item = catalogue.items[row]
        history = table.of(row)
        own = warnings[row]
        plan = Plan(
            **vars(order.advice),
            product=item.history.product.names,
            resolution=order.step,
            read=what_was_read(sales, item, history, order),
            warnings=[warning.text for warning in own],
            plan_warnings=own,
            history=history,
            outlook=order.outlook,
            terms=item.terms,
            pattern=order.pattern,
            fill_rate=order.fill_rate,
            recent_sales=recent[row],
            last_sold=item.history.last_sold,
            account=account,
            inputs=inputs,
        )
        plans.append(plan)
    return plans


def recent_sales_of_skipped(
    sales: Sales, table: DemandTable, orders: dict[int, Order]
) -> list[RecentSales]:
    """Leave out the products whose sales could not be read, since their figures may be wrong."""
    recent = recent_means(table)
    return [
        RecentSales(history.product.names, recent[row], history.last_sold)
        for row, history in enumerate(sales.histories)
        if row not in orders and not history.error
    ]
