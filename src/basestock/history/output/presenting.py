"""Putting each order together with what was read, and with what should be said about it."""

from pathlib import Path

from ..demand.table import DemandTable
from ..forecast.cautions import cautions
from ..orders.catalogue import Catalogue
from ..orders.solving import Order
from ..reading.sales import Sales
from .plans import Plan
from .product import what_was_read


def present(
    sales: Sales,
    catalogue: Catalogue,
    table: DemandTable,
    orders: dict[int, Order],
    inputs: list[Path],
) -> list[Plan]:
    account = sales.account(answered=orders)
    plans = []
    for row, order in orders.items():
        item = catalogue.items[row]
        history = table.of(row)
        own = cautions(history, order.outlook, item.history.closed_slots)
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
            account=account,
            inputs=inputs,
        )
        plans.append(plan)
    return plans
