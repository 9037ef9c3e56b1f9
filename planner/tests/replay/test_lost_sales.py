"""The replay under lost sales."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from basestock.history import backtest, plan
from basestock.history.replay.lost_sales_simulation import LostSalesSimulation

from ..helpers import BAKERY, LOST_SALES_COSTS

FORTY_WEEKS = pd.date_range("2021-01-04", periods=7 * 40)
FIVE_DAY_CYCLE_SALES = pd.Series(
    np.random.default_rng(0).poisson(np.resize([5, 9, 5, 20, 0], len(FORTY_WEEKS))), FORTY_WEEKS
)


@pytest.mark.parametrize("lead_time", [0, 1, 0.3, 2.5])
def test_the_shop_agrees_with_one_watched_minute_by_minute(lead_time):
    planned = plan(
        FIVE_DAY_CYCLE_SALES[:56], period="week", **LOST_SALES_COSTS, lead_time=lead_time
    )
    shop = LostSalesSimulation(planned.history, planned.terms, start=2, rules=1)
    orders = [70, 20, 90, 0, 55, 60][: 6 - int(np.ceil(lead_time))]
    seen = []
    for order in orders:
        shop.order(np.array([order]))
        seen += shop.trade()[0][0].tolist()
    due = {round((j + lead_time) * 7000): order for j, order in enumerate(orders)}
    stock = cost = 0
    sold = []
    for tick, asked in enumerate(np.repeat(FIVE_DAY_CYCLE_SALES[14:56].to_numpy() / 1000, 1000)):
        stock += due.get(tick, 0)
        sold.append(min(asked, stock))
        stock -= sold[-1]
        if min(due) <= tick < max(due) + 7000:
            cost += 0.2 * (stock + sold[-1] / 2) / 7000 + asked - sold[-1]
    assert shop.outcome().costs.sum() == pytest.approx(cost, 1e-6)
    assert seen == pytest.approx(np.reshape(sold, (-1, 1000)).sum(axis=1)[: len(seen)])


def test_no_rule_sees_the_demand_that_it_could_not_meet():
    def replay(wanted):
        sales = FIVE_DAY_CYCLE_SALES.copy()
        sales.iloc[7 * 32 + 3] = wanted
        return backtest(sales, period="week", **LOST_SALES_COSTS, lead_time=2)

    large, larger = replay(1000), replay(5000)
    for rule, levels in large.replays[0].levels.items():
        assert_array_equal(levels, larger.replays[0].levels[rule])
        assert round(larger.total[rule]["cost"] - large.total[rule]["cost"]) == 4000


def test_the_lost_sales_rule_beats_the_rules_that_assume_a_backlog():
    options = {"by": "product", "where": "store=2", "period": "week", "lead_time": 2}
    total = backtest(BAKERY, **LOST_SALES_COSTS, **options).total
    ours = total.pop("lost_sales")["cost"]
    assert ours < min(score["cost"] for score in total.values())
