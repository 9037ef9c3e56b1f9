"""Warnings that stockouts may be censoring the sales, so that demand is higher than they show."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from basestock.checks import Array
from basestock.tables import amount

from ..calendar import Calendar
from ..demand.table import DemandTable
from ..flags import flag
from ..forecast.closures import without_closures
from ..forecast.discontinued import have_stopped, last_sale_of_all
from ..forecast.fitting import Fit, fit_sales
from ..forecast.outlook import empirical_outlooks, with_forecasts
from ..orders.catalogue import Item
from ..orders.lost_sales import order_for
from ..reading.sales import Sales
from .warning import ByProduct, PlanWarning, Scope

_RECENT_PERIODS = 10
_FEWEST_PERIODS = 3
_NEARLY_ALL = 0.8


def warnings_about_stopped_sales(
    table: DemandTable, items: list[Item], fit: Fit | None, many: bool
) -> ByProduct:
    """Warn of products that have stopped selling, and say how to restock each.

    That takes three sales or more, and then a quiet spell with a chance below 1 in 100. Goods whose
    season returns now are left out.

    A forecast follows the zeros down, and under lost sales any plan that is fed its own sales does.
    So a shelf that was never restocked would stay empty. Under lost sales the warning has the order
    too, which takes a second forecast.
    """
    calendar = table.calendar
    at_risk = [item for item in items if fit or item.terms.loses_sales]
    if not at_risk:
        return {}
    closures = fit.closures if fit else []
    table = without_closures(table, closures)
    has_stopped = _have_stopped(table, closures, file_has_warning=bool(fit) and len(items) > 1)
    stopped = [item for item in at_risk if has_stopped[item.row] and not _is_back(fit, item)]
    last_sales = {item.row: int(np.flatnonzero(table.sold[item.row] > 0)[-1]) for item in stopped}
    with_lost_sales = [item for item in stopped if item.terms.loses_sales]
    orders = (
        _restocking_orders(table, with_lost_sales, last_sales, bool(fit)) if with_lost_sales else {}
    )
    found: ByProduct = {}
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
        summary = "sales have stopped, so each is either off sale or was never restocked"
        found[item.row] = [PlanWarning(Scope.PRODUCT, text, summary, text)]
    return found


def _have_stopped(table: DemandTable, closures: list[range], file_has_warning: bool) -> Array:
    """If the whole file ends in zeros and a warning says so, only an earlier stop counts."""
    sold = table.sold
    if file_has_warning and (last := last_sale_of_all(table)) is not None:
        sold = sold[:, : last + 1]
    if closures:
        closed = np.concatenate(closures)
        sold = np.delete(sold, closed[closed < sold.shape[1]], axis=1)
    one_period = table.calendar.slots_of(0).stop
    last_period = sold[:, -one_period:]  # a few quiet days are no news
    quiet = np.flatnonzero(~(last_period > 0).any(axis=1))
    return np.isin(np.arange(len(sold)), quiet[have_stopped(sold[quiet])])


def _is_back(fit: Fit | None, item: Item) -> bool:
    """Whether the product's season returns in a period that the order covers."""
    return bool(
        fit and fit.discontinued.is_back[item.row, : math.ceil(item.terms.lead_periods) + 1].any()
    )


def _restocking_orders(
    table: DemandTable, items: list[Item], last_sales: dict[int, int], is_forecast: bool
) -> dict[int, float]:
    """These products' orders, with the zeros since their last sales taken as unknown."""
    sold = table.sold.copy()
    for item in items:
        sold[item.row, last_sales[item.row] + 1 :] = np.nan
    table = replace(table, sold=sold)
    lead_times = {item.row: item.terms.lead_periods for item in items}
    outlooks = empirical_outlooks(table, lead_times)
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


def warnings_about_selling_out(sales: Sales) -> ByProduct:
    """Warn of products that --in-stock shows as sold out in nearly every recent period."""
    if not sales.tells_stock_outs:
        return {}
    calendar = sales.calendar
    entries = sales.entries[sales.entries["sold_out"] & (sales.entries["slot"] >= 0)]
    period = calendar.period_of(entries["slot"])
    is_recent = (period >= calendar.periods - _RECENT_PERIODS) & (period < calendar.periods)
    counts = entries.assign(period=period)[is_recent].groupby("product")["period"].nunique()
    found: ByProduct = {}
    for row, count in counts[counts.index < len(sales.histories)].items():
        periods = min(calendar.periods - sales.opening[row], _RECENT_PERIODS)
        if count >= max(_NEARLY_ALL * periods, _FEWEST_PERIODS):
            effect = "so its demand is a guess, and may be far higher"
            text = f"it was sold out in {count} of the last {periods} {calendar.unit}s, {effect}"
            found[row] = [
                PlanWarning(
                    Scope.PRODUCT, text, f"sold out in nearly every recent period, {effect}"
                )
            ]
    return found


def warnings_about_lost_sales(sales: Sales, items: list[Item]) -> ByProduct:
    """Warn of what the lost-sales rule needs to know, and was not told."""
    censored = PlanWarning(
        Scope.FILE,
        "without --in-stock, a period that sold out is taken as one of low demand; fed its own "
        "sales in that way, --lost-sale-cost orders less and less",
    )
    nothing_on_order = PlanWarning(
        Scope.PRODUCT, "nothing is taken to be under way; if it is, give on_order in --products"
    )
    with_lost_sales = [item for item in items if item.terms.loses_sales]
    found: ByProduct = {item.row: [] for item in with_lost_sales}
    for item in with_lost_sales:
        if not sales.tells_stock_outs:
            found[item.row].append(censored)
        if item.terms.deliveries_due and not item.terms.on_order:
            found[item.row].append(nothing_on_order)
    return found
