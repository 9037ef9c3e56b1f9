"""The quantile against the recursion on a lattice, which it stands in for."""

from dataclasses import replace

import pytest
from scipy import stats

from basestock import from_shares, power, solve
from basestock.bellman.newsvendor import Newsvendor

from ..helpers import KITCHEN, model, table


@pytest.mark.parametrize("lead_time", [0, 0.4, 1, 2.5])
@pytest.mark.parametrize("pattern", [power(0), power(1), power(0.5), from_shares([2, 0, 5, 1])])
@pytest.mark.parametrize(
    "demand", [stats.poisson(0.02), stats.nbinom(9, 0.01), table([0, 3, 900], [0.5, 0.48, 0.02])]
)
def test_it_agrees_with_one_order_whose_end_costs_nothing(demand, pattern, lead_time):
    shop = model(demand, pattern, **KITCHEN, lead_time=lead_time)
    one_order = solve(replace(shop, salvage_value=8, final_backlog_cost=8), 1)
    assert Newsvendor(shop).level == one_order.levels[0]
