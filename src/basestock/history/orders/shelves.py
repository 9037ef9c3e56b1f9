"""Warnings that an empty shelf may be hiding demand, each by the product's row in the table."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...checks import Array
from ...tables import amount
from ..caution import Caution
from ..demand.table import DemandTable
from ..flags import flag
from ..forecast.closures import without_closures
from ..forecast.outlook import whole_past, with_forecasts
from ..forecast.recent import Fit, fit_sales
from ..forecast.stops import have_stopped, last_sale_of_all
from ..reading.sales import Sales
from ..reading.time.calendar import Calendar
from .catalogue import Item
from .leaving import order_for

_RECENT_PERIODS = 10
_FEWEST_PERIODS = 3
_NEARLY_ALL = 0.8


def about_stops(
    table: DemandTable, items: list[Item], fit: Fit | None, many: bool
) -> dict[int, list[str]]:
    """Warn of products that have stopped selling, and say how to restock each.

    A forecast follows the zeros down, and under lost sales any plan that is fed its own sales does.
    So a shelf that was never restocked would stay empty. Under lost sales the warning has the
    order too, which takes a second forecast.
    """
    calendar = table.calendar
    asking = [item for item in items if fit or item.terms.loses_sales]
    if not asking:
        return {}
    closures = fit.closures if fit else []
    table = without_closures(table, closures)
    has_stopped = _have_stopped(table, closures, is_said_of_file=bool(fit) and len(items) > 1)
    stopped = [item for item in asking if has_stopped[item.row] and not _is_back(fit, item)]
    last_sales = {item.row: int(np.flatnonzero(table.sold[item.row] > 0)[-1]) for item in stopped}
    losing = [item for item in stopped if item.terms.loses_sales]
    orders = _restocking_orders(table, losing, last_sales, bool(fit)) if losing else {}
    found: dict[int, list[str]] = {}
    for item in stopped:
        last_sale = last_sales[item.row]
        how = _how_to_restock(calendar, last_sale, item if many else None)
        restock = f"go by its earlier sales: {how}"
        if item.row in orders:
            restock = f"its earlier sales ask for an order of {amount(orders[item.row])}: {how}"
        text = (
            f"no sales since {calendar.name_of(last_sale)}; if it was never restocked, {restock}; "
            "if it is off sale, do not order it"
        )
        gist = "sales have stopped, so each is either off sale or was never restocked"
        found[item.row] = [Caution(text, gist, text)]
    return found


def _have_stopped(table: DemandTable, closures: list[range], is_said_of_file: bool) -> Array:
    """If the whole file ends in zeros and a warning says so, only an earlier stop counts."""
    sold = table.sold
    if is_said_of_file and (last := last_sale_of_all(table)) is not None:
        sold = sold[:, : last + 1]
    if closures:
        closed = np.concatenate(closures)
        sold = np.delete(sold, closed[closed < sold.shape[1]], axis=1)
    last_period = sold[:, -table.calendar.starts[1] :]  # a few quiet days are no news
    quiet = np.flatnonzero(~(last_period > 0).any(axis=1))
    return np.isin(np.arange(len(sold)), quiet[have_stopped(sold[quiet])])


def _is_back(fit: Fit | None, item: Item) -> bool:
    """Whether the product's season returns in a period that the order covers."""
    return bool(fit and fit.stops.is_back[item.row, : math.ceil(item.terms.wait) + 1].any())


def _restocking_orders(
    table: DemandTable, items: list[Item], last_sales: dict[int, int], is_forecast: bool
) -> dict[int, float]:
    """These products' orders, with the zeros since their last sales taken as unknown."""
    sold = table.sold.copy()
    for item in items:
        sold[item.row, last_sales[item.row] + 1 :] = np.nan
    table = replace(table, sold=sold)
    lead_times = {item.row: item.terms.wait for item in items}
    outlooks = whole_past(table, lead_times)
    if is_forecast:
        outlooks = with_forecasts(outlooks, fit_sales(table), lead_times)
    orders = {}
    for item in items:
        with suppress(ValueError):  # it sold for too short a time to be planned on
            orders[item.row] = order_for(outlooks[item.row], item.terms).advice.order_quantity
    return orders


def _how_to_restock(calendar: Calendar, last_sale: int, one_of_many: Item | None) -> str:
    days = calendar.days_of(last_sale + 1, calendar.slots - 1)
    if days is None:
        return "mark the periods since then as out of stock, in a column for --in-stock"
    skip = flag("skip", f"{days[0]}..{days[1]}")
    if one_of_many:  # --skip holds for all the products of a run
        return f"give {one_of_many.history.product.picking_flags()} {skip}"
    return f"give {skip}"


def about_selling_out(sales: Sales) -> dict[int, list[str]]:
    """Warn of products that --in-stock shows as sold out in nearly every recent period."""
    if not sales.tells_stock_outs:
        return {}
    calendar = sales.calendar
    entries = sales.entries[sales.entries["sold_out"] & (sales.entries["slot"] >= 0)]
    period = calendar.period_of(entries["slot"])
    is_recent = (period >= calendar.periods - _RECENT_PERIODS) & (period < calendar.periods)
    counts = entries.assign(period=period)[is_recent].groupby("product")["period"].nunique()
    found: dict[int, list[str]] = {}
    for row, count in counts[counts.index < len(sales.histories)].items():
        periods = min(calendar.periods - sales.opening[row], _RECENT_PERIODS)
        if count >= max(_NEARLY_ALL * periods, _FEWEST_PERIODS):
            effect = "so its demand is a guess, and may be far higher"
            text = f"it was sold out in {count} of the last {periods} {calendar.unit}s, {effect}"
            found[row] = [Caution(text, f"sold out in nearly every recent period, {effect}")]
    return found
