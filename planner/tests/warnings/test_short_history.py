"""Warnings about a new product, whose history is short."""

import numpy as np
import pytest

from ..helpers import forecast_weekly, marked_products, office_sales, weekly_shop
from .helpers import pump_beside_bread


def test_a_launch_in_a_long_file_is_marked():
    sales = weekly_shop(np.ones(40))
    sales.iloc[:34, 0] = 0
    assert marked_products(forecast_weekly(sales, column="all")) == ["tea"]


@pytest.mark.parametrize("weeks", [8, 15, 40])
@pytest.mark.parametrize("days_ago", [1, 6, 28])
@pytest.mark.parametrize("goes_on", [False, True])
def test_a_recent_first_sale_is_marked_once(weeks, days_ago, goes_on):
    sales = office_sales(weeks).to_frame("bread").assign(tea=0)
    sales.iloc[-days_ago:, 1] = int(goes_on)
    sales.iloc[-days_ago, 1] = 1
    plans = forecast_weekly(sales, column="all")
    bread, tea = plans
    assert marked_products(plans) == ["tea"] and len(set(tea.warnings) - set(bread.warnings)) == 1


def test_a_first_sale_five_periods_ago_is_not_marked():
    assert not marked_products(
        forecast_weekly(pump_beside_bread([0] * 7 + [1, 0, 0, 1, 0]), column="all")
    )


def test_a_closure_does_not_age_a_new_product():
    sales = office_sales().to_frame("bread").assign(milk=3, rolls=5, tea=0)
    sales.iloc[-50, 3] = 1
    sales.iloc[-42:] = 0
    assert marked_products(forecast_weekly(sales, column="all")) == ["tea"]


def test_no_product_is_a_new_product_in_a_file_of_four_periods():
    assert not marked_products(forecast_weekly(pump_beside_bread([0, 1, 0, 1]), column="all"))
