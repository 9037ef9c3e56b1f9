"""Putting each order together with what was read, and with what should be said about it."""

from pathlib import Path

from ..caution import Caution
from ..demand.table import DemandTable
from ..forecast.recent import Fit
from ..orders.catalogue import Catalogue
from ..orders.solving import Order
from ..orders.terms import Terms
from ..reading.sales import Sales
from .doubts import about_demand
from .plans import Plan
from .product import what_was_read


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
    warnings = about_demand(sales, catalogue, table, fit, orders)
    plans = []
    for row, order in orders.items():
        item = catalogue.items[row]
        history = table.of(row)
        own = warnings[row]
        if item.terms.loses_sales:
            own += _about_lost_sales(sales, item.terms)
        plan = Plan(
            **vars(order.advice),
            product=item.history.product.names,
            resolution=order.step,
            read=what_was_read(sales, item, history, order),
            warnings=[*item.warnings, *own],
            history=history,
            outlook=order.outlook,
            terms=item.terms,
            pattern=order.pattern,
            fill_rate=order.fill_rate,
            last_sold=item.history.last_sold,
            account=account,
            inputs=inputs,
        )
        plans.append(plan)
    return plans


def _about_lost_sales(sales: Sales, terms: Terms) -> list[str]:
    found = []
    if not sales.tells_stock_outs:
        found.append(
            "without --in-stock, a period that sold out is taken as one of low demand; fed its own "
            "sales in that way, --lost-sale-cost orders less and less"
        )
    if terms.deliveries_due and not terms.on_order:
        found.append(
            Caution("nothing is taken to be under way; if it is, give on_order in --products")
        )
    return found
