"""Gathering the warnings about each product's order, in the order in which they are shown."""

import numpy as np

from ..demand.table import DemandTable, by_period
from ..forecast.fitting import Fit
from ..orders.catalogue import Catalogue
from ..orders.solving import Order
from ..reading.sales import Sales
from .closures import warnings_about_closures, warnings_about_doubtful_closures
from .outliers import warnings_about_large_orders, warnings_about_outliers
from .season import warnings_about_seasons
from .short_history import warnings_about_short_histories
from .stockouts import (
    warnings_about_lost_sales,
    warnings_about_selling_out,
    warnings_about_stopped_sales,
)
from .trend import warnings_about_rising_sales
from .warning import ByProduct


def warnings_about_orders(
    sales: Sales,
    catalogue: Catalogue,
    table: DemandTable,
    fit: Fit | None,
    orders: dict[int, Order],
) -> ByProduct:
    """Return the warnings of each product in `orders`. `fit` is None without a forecast."""
    calendar = table.calendar
    rows = list(orders)
    items = [catalogue.items[row] for row in rows]
    outlooks = {row: order.outlook for row, order in orders.items()}
    sold = by_period(np.nan_to_num(table.sold), calendar)

    about_file, short_history = warnings_about_short_histories(table, sold, outlooks, fit)
    short_file = dict.fromkeys(rows, about_file)
    outliers = warnings_about_outliers(table, sold, rows, fit)
    stopped = warnings_about_stopped_sales(table, items, fit, many=sales.many)
    sold_out = warnings_about_selling_out(sales)
    lost_sales = warnings_about_lost_sales(sales, items)

    closures: ByProduct = {}
    of_forecast: list[ByProduct] = []
    if fit:
        about_pauses = warnings_about_closures(table, fit.closures)
        about_pauses += warnings_about_doubtful_closures(calendar, fit.doubtful_closures)
        closures = dict.fromkeys(rows, about_pauses)
        picking = {item.row: item.history.product for item in items} if sales.many else {}
        seasons = warnings_about_seasons(fit, calendar, catalogue.lead_times, picking)
        rising = warnings_about_rising_sales(fit, calendar)
        of_forecast = [seasons, rising, warnings_about_large_orders(fit, calendar)]

    kinds = [closures, short_file, short_history, outliers, stopped, sold_out]
    return _joined(rows, [*kinds, *of_forecast, lost_sales])


def _joined(rows: list[int], kinds: list[ByProduct]) -> ByProduct:
    return {row: [warning for kind in kinds for warning in kind.get(row, [])] for row in rows}
