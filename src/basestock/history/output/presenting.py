"""Putting each order together with what was read, and with what should be said about it."""

from pathlib import Path

from ..caution import Caution
from ..demand.table import DemandTable
from ..forecast.cautions import cautions
from ..forecast.explanations import about_large_orders, about_rises
from ..forecast.last_year import about_endings, about_seasons
from ..forecast.recent import Fit
from ..orders.catalogue import Catalogue
from ..orders.shelves import about_selling_out, about_stops
from ..orders.solving import Order
from ..orders.terms import Terms
from ..reading.sales import Sales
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
    outlooks = {row: order.outlook for row, order in orders.items()}
    items = [catalogue.items[row] for row in orders]
    found = [
        cautions(table, outlooks, fit),
        about_stops(table, items, fit, many=sales.many),
        about_selling_out(sales),
    ]
    if fit:
        picking = {item.row: item.history.product for item in items} if sales.many else {}
        found += [
            about_seasons(fit, table.calendar, catalogue.lead_times, picking),
            about_endings(fit, table.calendar, catalogue.lead_times),
            about_rises(fit, table.calendar),
            about_large_orders(fit, table.calendar),
        ]
    plans = []
    for row, order in orders.items():
        item = catalogue.items[row]
        history = table.of(row)
        own = [warning for by_product in found for warning in by_product.get(row, [])]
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
