"""The warning about an order-up-to level that the product's own sales cannot explain."""

import numpy as np

from basestock.checks import Array
from basestock.tables import amount

from ..demand.totals import LEAST_SEEN
from ..forecast.arrays import ratio
from ..forecast.fitting import Fit
from ..orders.catalogue import Item
from ..orders.solving import Order
from ..orders.terms import Terms
from .warning import ByProduct, PlanWarning, Scope

_FAR = 2  # times what the second-best period sells in the time covered
_FEW_STEPS = 5


def warnings_about_high_levels(
    fit: Fit, items: list[Item], orders: dict[int, Order], unit: str
) -> ByProduct:
    """Warn of each level that is far above what the product has sold. `unit` names a period.

    The yardstick is the second-best period, since the best one may be the very cause. The level
    must be over twice what that sells in the protection interval, plus five steps. This needs two
    periods that are at least half known.
    """
    is_whole = fit.seen >= LEAST_SEEN
    can_tell = (is_whole.sum(axis=1) >= 2).tolist()
    if not any(can_tell):
        return {}
    scaled_up = np.where(is_whole, ratio(fit.sold, fit.seen), fit.sold)
    second_bests = np.sort(scaled_up, axis=1)[:, -2].tolist()
    found: ByProduct = {}
    for item in items:
        order = orders[item.row]
        level, batch = _level_and_batch(order, item.terms)
        excess = level - batch - _FAR * second_bests[item.row] * (item.terms.lead_periods + 1)
        if not (can_tell[item.row] and excess > 0):
            continue
        if excess > _FEW_STEPS * _step(order, fit.sold[item.row]):
            found[item.row] = [_about_level(level, fit.sold[item.row], item.terms, unit)]
    return found


def _level_and_batch(order: Order, terms: Terms) -> tuple[float, float]:
    """The level, and the part of it that an order cost or a whole pack accounts for.

    Lost sales have no level, so there it is the stock that an order leads to.
    """
    advice = order.advice
    if not terms.loses_sales:
        level = float(advice.levels[-1])
        return level, level - float(advice.reorder_points[-1])
    if not advice.order_quantity:
        return 0, 0
    return terms.stock + terms.on_order + advice.order_quantity, terms.pack_size or 0


def _step(order: Order, sold: Array) -> float:
    """The order's step. For sales in whole units it is at least 1, whatever --resolution says."""
    return order.step if (sold % 1).any() else max(order.step, 1)


def _about_level(level: float, sold: Array, terms: Terms, unit: str) -> PlanWarning:
    second_best, best = map(amount, np.sort(sold)[-2:])
    what = "a stock of" if terms.loses_sales else "a level of"
    detail = (
        f"{what} {amount(level)} is far above its usual sales: one {unit} sold {best}, but no "
        f"other more than {second_best}"
    )
    summary = "the level is far above the usual sales, so check the order"
    return PlanWarning(Scope.PRODUCT, f"{detail}; check the order", summary, detail)
