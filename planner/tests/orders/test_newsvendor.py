"""The quantile's costs and service against a `Policy`'s, which they stand in for."""

import numpy as np
import pytest
from scipy import stats

from basestock import Model, from_shares, power, solve
from basestock.history.orders.newsvendor import PricedNewsvendor

from ..helpers import KITCHEN

LUMPY = stats.rv_discrete(values=([0, 3, 900], [0.5, 0.48, 0.02]))


@pytest.mark.parametrize("lead_time", [0, 0.4, 1, 2.5])
@pytest.mark.parametrize("pattern", [power(0), power(1), power(0.5), from_shares([2, 0, 5, 1])])
@pytest.mark.parametrize("demand", [stats.poisson(0.02), stats.nbinom(9, 0.01), LUMPY])
def test_it_agrees_with_the_endless_policy(demand, pattern, lead_time):
    shop = Model(**KITCHEN, demand=demand, pattern=pattern, lead_time=lead_time)
    newsvendor = PricedNewsvendor(shop)
    endless = solve(shop)
    stocks = newsvendor.level + np.array([0, 2.5])
    times = [newsvendor.time_in_stock(stock) for stock in stocks]
    assert times == pytest.approx(endless.time_in_stock(stocks), abs=1e-6)
    assert newsvendor.average_cost() == pytest.approx(endless.average_cost, 1e-7)
    assert newsvendor.expected_cost(-3) == pytest.approx(endless.expected_cost(-3), 1e-7)
