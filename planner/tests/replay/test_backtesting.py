"""A replay orders from the past alone, and charges what a shop with a backlog would pay."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from basestock.history import backtest, plan
from basestock.history.replay.simulation import BacklogSimulation

from ..helpers import KITCHEN, REPLAY_DAYS, REPLAY_SALES


def test_the_replay_orders_what_plan_would_have():
    options = KITCHEN | {"period": "week", "lead_time": "3d"}
    levels = backtest(REPLAY_SALES, **options).replays[0].levels
    assert levels["forecast"][30] == plan(REPLAY_SALES[: 7 * 56], **options).limit
    assert levels["paper"][30] == plan(REPLAY_SALES[: 7 * 56], **options, forecast=False).limit


@pytest.mark.parametrize(
    "options", [{"period": "week", "lead_time": 1.5}, {"period": "day", "end": REPLAY_DAYS[49]}]
)
def test_changing_the_future_never_changes_an_earlier_order(options):
    known = 57 if options["period"] == "week" else 40
    changed = REPLAY_SALES.astype(float)
    changed.iloc[known * (7 if options["period"] == "week" else 1) :] *= 3000.5
    before, after = (
        backtest(s, **KITCHEN, **options).replays[0].levels for s in (REPLAY_SALES, changed)
    )
    for rule in ("planner", "fill_rate", "textbook", "paper", "forecast"):
        assert_array_equal(before[rule][: known - 25], after[rule][: known - 25])
        assert before[rule][-1] != after[rule][-1]


def test_another_products_future_never_changes_an_earlier_order():
    months = pd.period_range("2020-01", periods=44, freq="M").astype(str)
    rates = 50 + 40 * (np.arange(44) % 12 == 2)
    sales = pd.DataFrame(np.random.default_rng(0).poisson(rates, (6, 44)).T, months, [*"abcdef"])

    def levels(frame):
        replays = backtest(frame.rename_axis("month"), column="all", service=0.97).replays
        return replays[0].levels["forecast"]

    future = sales.copy()
    future.iloc[36:, 1:] *= 9
    past = sales.copy()
    past.iloc[:26, 1:] = past.iloc[:26, 1:].to_numpy()[::-1] * 3 + 7 * np.arange(26)[:, None]
    assert_array_equal(levels(sales)[:11], levels(future)[:11])
    assert (levels(sales) != levels(past)).any()  # so the others do count


@pytest.mark.parametrize("lead_time", [0, 1, 0.3, 1.5])
def test_the_ledger_agrees_with_a_shop_watched_minute_by_minute(lead_time):
    terms = KITCHEN | {"order_cost": 7, "lead_time": lead_time, "pack_size": 5}
    planned = plan(REPLAY_SALES[:56], period="week", **terms)
    ledger = BacklogSimulation(planned.history, planned.terms, start=2)
    levels = np.array([[120, 60, 150, 20, 90, 100.0]])[:, : ledger.orders]
    outcome, ticks = ledger.follow(levels - 30, levels), 7000
    sold = np.repeat(REPLAY_SALES[14:56].to_numpy() / 1000, 1000)
    arrivals, cost, in_stock = np.zeros(len(sold) + 1), 0, []
    for j, level in enumerate(levels[0]):
        position = round(arrivals.sum() - sold[: j * ticks].sum(), 6)
        order = 5 * np.ceil((level - position) / 5) * (position <= level - 30)
        due = round((j + lead_time) * ticks)
        arrivals[due] += order
        stock = (arrivals[:-1] - sold).cumsum()[due : due + ticks] + sold[due : due + ticks] / 2
        cost += np.where(stock > 0, 0.3 * stock, -12 * stock).mean() + 7 * (order > 0)
        cost += 0.005 * 8 * stock[0]
        in_stock.append(np.mean(stock > -1e-6))
    assert outcome.costs.sum() == pytest.approx(cost, 1e-4)
    assert_allclose(outcome.time_in_stock[0], in_stock, atol=1e-3)


def test_days_that_are_skipped_are_not_charged():
    wrong = REPLAY_SALES[:280].copy()
    wrong.iloc[220] = 10_000
    options = {"period": "week", "service": 0.97, "skip": REPLAY_DAYS[220]}
    assert backtest(wrong, **options).total == backtest(REPLAY_SALES[:280], **options).total


@pytest.mark.parametrize(
    ("costs", "cause"),
    [
        (KITCHEN | {"shortage_cost": 0.01}, "never pays"),
        (KITCHEN | {"shortage_cost": 0.01, "order_cost": 5, "periods": 3}, "never pays"),
        ({"holding_cost": 0, "shortage_cost": 0}, "never pays"),
        ({"holding_cost": 1, "lost_sale_cost": 0}, "never pays, as a lost sale"),
        ({"holding_cost": 0, "shortage_cost": 1}, "--holding-cost above 0"),
    ],
)
def test_costs_that_leave_no_level_are_named(costs, cause):
    with pytest.raises(ValueError, match=cause):
        backtest(REPLAY_SALES[:210], period="week", **costs)
