import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from basestock.cli import main
from basestock.history import backtest, plan
from basestock.history.replay.shop import Shop
from basestock.lost_sales import LostSales

from ..helpers import BAKERY, table

COSTS = {"holding_cost": 0.2, "lost_sale_cost": 1}
TOTALS = [3, 9, 20, 9]
DAYS = pd.date_range("2021-01-04", periods=7 * 40)
SALES = pd.Series(np.random.default_rng(0).poisson(np.resize([5, 9, 5, 20, 0], len(DAYS))), DAYS)


def test_the_plan_is_the_rules_with_the_orders_under_way_spread_evenly():
    products = pd.DataFrame({"name": ["sales"], "stock": [4], "on order": [14]})
    result = plan(TOTALS, **COSTS, lead_time=3, products=products)
    rule = LostSales(demand=table([3, 9, 20], [0.25, 0.5, 0.25]), **COSTS, lead_time=3)
    assert (result.stock, result.on_order) == (4, 14)
    assert result.order_quantity == rule.order_quantity(4, [7, 7]) > 0
    assert result.fill_rate == pytest.approx(rule.fill_rate(4, [7, 7]))
    assert "--in-stock" in result.warnings[-1] and "14 on order" in result.text()
    packed = plan(TOTALS, **COSTS, lead_time=3, products=products, pack_size=25)
    assert packed.order_quantity == 25 and packed.fill_rate > result.fill_rate


def test_a_products_own_lost_sale_cost_replaces_the_flags_service(capsys, save):
    sales = save("sku,qty\n" + "tea,9\nrice,9\ntea,5\nrice,5\n" * 2)
    products = save("sku,lost sale cost,holding cost\ntea,1,0.2\nrice,,\n", "p.csv")
    command = ["plan", str(sales), "--by=sku", "--service=0.9", f"--products={products}"]
    assert main([*command, "--json"]) == 0
    tea, rice = json.loads(capsys.readouterr().out)["plans"]
    assert tea["levels"] == [None] and tea["order_quantity"] == 9 and tea["fill_rate"] == 1
    assert rice["limit"] == plan([9, 5], service=0.9).limit and rice["fill_rate"] is None


@pytest.mark.parametrize(
    "name", ["order_cost", "periods", "service", "shortage_cost", "salvage_value", "discount"]
)
def test_what_it_cannot_do_is_refused_by_name(name):
    with pytest.raises(ValueError, match=f"--{name.replace('_', '-')}"):
        plan(TOTALS, **COSTS, **{name: 4 if name == "periods" else 0.5})


def test_one_huge_total_does_not_set_the_step():
    assert plan([5, 6, 7] * 20 + [10**9], **COSTS).order_quantity == 7


@pytest.mark.parametrize("lead_time", [0, 1, 0.3, 2.5])
def test_the_shop_agrees_with_one_watched_minute_by_minute(lead_time):
    planned = plan(SALES[:56], period="week", **COSTS, lead_time=lead_time)
    shop = Shop(planned.history, planned.terms, start=2, rules=1)
    orders = [70, 20, 90, 0, 55, 60][: 6 - int(np.ceil(lead_time))]
    seen = []
    for order in orders:
        shop.order(np.array([order]))
        seen += shop.trade()[0][0].tolist()
    due = {round((j + lead_time) * 7000): order for j, order in enumerate(orders)}
    stock = cost = 0
    sold = []
    for tick, asked in enumerate(np.repeat(SALES[14:56].to_numpy() / 1000, 1000)):
        stock += due.get(tick, 0)
        sold.append(min(asked, stock))
        stock -= sold[-1]
        if min(due) <= tick < max(due) + 7000:
            cost += 0.2 * (stock + sold[-1] / 2) / 7000 + asked - sold[-1]
    assert shop.outcome().costs.sum() == pytest.approx(cost, 1e-6)
    assert seen == pytest.approx(np.reshape(sold, (-1, 1000)).sum(axis=1)[: len(seen)])


def test_no_rule_sees_the_demand_that_it_could_not_meet():
    def replay(wanted):
        sales = SALES.copy()
        sales.iloc[7 * 32 + 3] = wanted
        return backtest(sales, period="week", **COSTS, lead_time=2)

    large, larger = replay(1000), replay(5000)
    for rule, levels in large.replays[0].levels.items():
        assert_array_equal(levels, larger.replays[0].levels[rule])
        assert round(larger.total[rule]["cost"] - large.total[rule]["cost"]) == 4000


def test_it_beats_the_rules_that_think_customers_wait():
    options = {"by": "product", "where": "store=2", "period": "week", "lead_time": 2}
    total = backtest(BAKERY, **COSTS, **options).total
    ours = total.pop("lost_sales")["cost"]
    assert ours < min(score["cost"] for score in total.values())


@pytest.mark.parametrize("lead_time", [0, 0.5, 1])
def test_what_is_on_order_counts_as_on_hand_if_no_delivery_is_due(lead_time):
    def order(stock, on_order):
        products = pd.DataFrame({"name": ["sales"], "stock": [stock], "on order": [on_order]})
        return plan(TOTALS, **COSTS, lead_time=lead_time, products=products).order_quantity

    assert order(4, 14) == order(18, 0) < order(4, 0)
