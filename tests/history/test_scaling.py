"""An order does not depend on the units that sales, time or money are counted in."""

import numpy as np
import pandas as pd
import pytest

from basestock.history import plan

from .test_forecast import dated

LOST = {"holding_cost": 0.2, "lost_sale_cost": 1}


def test_lost_sales_in_kilograms_give_the_answer_in_tenths_scaled():
    def order(scale):
        products = pd.DataFrame({"name": ["sales"], "stock": 4 * scale, "on order": 7 * scale})
        totals = np.array([3, 9, 21, 9]) * scale
        return plan(totals, **LOST, lead_time=2, products=products).order_quantity

    assert order(0.5) == pytest.approx(order(5) / 10) and order(5) > 0


def test_large_orders_are_counted_in_the_same_steps():
    sales = np.where(np.arange(100) % 12 == 9, 405, 15)
    whole, tenths = (plan(sales / n, service=0.97, forecast=True) for n in (1, 10))
    assert tenths.order_quantity == pytest.approx(whole.order_quantity / 10, abs=0.1)


def test_a_total_goes_to_the_nearest_step():
    levels = [plan([total] * 3, service=0.999, resolution=10).limit for total in (44, 46)]
    assert levels == [40, 50]


def test_a_month_is_a_twelfth_of_a_year():
    sales = pd.Series(1000, pd.period_range("2023-01", periods=12, freq="M").astype(str))
    result = plan(sales.rename_axis("month"), service=0.9999, lead_time="61d")
    assert result.order_quantity == pytest.approx(1000 * (1 + 61 * 12 / 365.25), abs=1)


@pytest.mark.parametrize("order_cost", [30, 300, 3000])
def test_without_a_discount_the_price_of_the_goods_changes_no_order(order_cost):
    sales = dated(np.random.default_rng(0).poisson(np.resize([5, 5, 5, 5, 9, 20, 2], 70)), "D")
    terms = {"holding_cost": 0.1, "shortage_cost": 5, "order_cost": order_cost, "stock": -200}
    free, dear = (
        plan(sales, period="day", forecast=True, purchase_cost=price, **terms) for price in (0, 900)
    )
    assert free.order_quantity == dear.order_quantity > 0
