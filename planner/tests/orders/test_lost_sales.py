"""Orders under lost sales, with --lost-sale-cost."""

import numpy as np
import pandas as pd
import pytest

from basestock.history import plan
from basestock.lost_sales import LostSales

from ..helpers import LOST_SALES_COSTS, table

FOUR_TOTALS = [3, 9, 20, 9]


def test_the_plan_is_the_rules_with_the_orders_under_way_spread_evenly():
    products = pd.DataFrame({"name": ["sales"], "stock": [4], "on order": [14]})
    options = LOST_SALES_COSTS | {"lead_time": 3, "products": products, "forecast": False}
    result = plan(FOUR_TOTALS, **options)
    rule = LostSales(demand=table([3, 9, 20], [0.25, 0.5, 0.25]), **LOST_SALES_COSTS, lead_time=3)
    assert (result.stock, result.on_order) == (4, 14)
    assert result.order_quantity == rule.order_quantity(4, [7, 7]) > 0
    assert result.fill_rate == pytest.approx(rule.fill_rate(4, [7, 7]))
    assert "--in-stock" in result.warnings[-1] and "14 on order" in result.text()
    packed = plan(FOUR_TOTALS, **options, pack_size=25)
    assert packed.order_quantity == 25 and packed.fill_rate > result.fill_rate


@pytest.mark.parametrize("lead_time", [0, 0.5, 1])
def test_what_is_on_order_counts_as_on_hand_if_no_delivery_is_due(lead_time):
    def order(stock, on_order):
        products = pd.DataFrame({"name": ["sales"], "stock": [stock], "on order": [on_order]})
        return plan(
            FOUR_TOTALS, **LOST_SALES_COSTS, lead_time=lead_time, products=products
        ).order_quantity

    assert order(4, 14) == order(18, 0) < order(4, 0)


@pytest.mark.parametrize(
    "name", ["order_cost", "periods", "service", "shortage_cost", "salvage_value", "discount"]
)
def test_what_lost_sales_cannot_do_is_refused_by_name(name):
    with pytest.raises(ValueError, match=f"--{name.replace('_', '-')}"):
        plan(FOUR_TOTALS, **LOST_SALES_COSTS, **{name: 4 if name == "periods" else 0.5})


def test_lost_sales_in_kilograms_give_the_answer_in_tenths_scaled():
    def order(scale):
        products = pd.DataFrame({"name": ["sales"], "stock": 4 * scale, "on order": 7 * scale})
        totals = np.array([3, 9, 21, 9]) * scale
        return plan(totals, **LOST_SALES_COSTS, lead_time=2, products=products).order_quantity

    assert order(0.5) == pytest.approx(order(5) / 10) and order(5) > 0
