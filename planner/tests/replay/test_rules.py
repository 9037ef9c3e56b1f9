"""The rules that a replay compares."""

import numpy as np
import pytest
from scipy import stats

from basestock.history import backtest, plan
from basestock.history.forecast.outlook import empirical_outlooks
from basestock.history.replay import rules
from basestock.history.replay.safety_stock import fill_rate_stock, smoothed_outlooks
from basestock.history.replay.simulation import BacklogSimulation

from ..helpers import BAKERY, KITCHEN, REPLAY_SALES, RESTAURANT


@pytest.mark.parametrize(
    ("file", "options", "target", "prototypes"),
    [
        (RESTAURANT, {"column": "all"}, 0.93, (0.98, 0.926)),
        (RESTAURANT, {"column": "all", "lead_time": 1}, 0.96, None),
        (BAKERY, {"by": "store,product"}, 0.88, (1.05, 0.886)),
        (BAKERY, {"by": "store,product", "lead_time": 1}, 0.88, None),
    ],
)
def test_the_forecast_against_the_planners_rules(file, options, target, prototypes):
    total = backtest(file, period="week", **KITCHEN, **options).total
    shares = {rule: score["cost"] / total["planner"]["cost"] for rule, score in total.items()}
    assert shares["forecast"] <= target
    assert total["forecast"]["time_in_stock"] == pytest.approx(0.972, abs=0.005)
    assert total["fill_rate"]["time_in_stock"] == pytest.approx(0.972, abs=0.005)
    if prototypes:  # as independent prototypes of the replay found
        assert (round(shares["paper"], 2), round(shares["fill_rate"], 3)) == prototypes


@pytest.mark.parametrize("order_cost", [0, 30])
def test_the_textbooks_level_rises_day_by_day_with_the_lead_time(order_cost):
    def level(days):
        options = KITCHEN | {"period": "week", "lead_time": days / 7, "order_cost": order_cost}
        return backtest(REPLAY_SALES[:210], **options).replays[0].levels["textbook"][0]

    rises = np.diff([level(days) for days in range(7)])
    assert (0.9 * REPLAY_SALES.mean() < rises).all() and (rises < 1.5 * REPLAY_SALES.mean()).all()


def test_the_fill_rate_rule_solves_the_loss_function():
    for error, allowed in [(10, 0.3), (10, 30), (1, 50)]:
        k = fill_rate_stock(error, allowed) / error
        assert error * (stats.norm.pdf(k) - k * stats.norm.sf(k)) == pytest.approx(allowed, 1e-4)


@pytest.mark.parametrize("service", [0.1, 0.6, 0.97])
def test_no_safety_factor_beats_hindsight(service):
    total = backtest(REPLAY_SALES[:280], period="week", service=service).total
    history = plan(REPLAY_SALES[:280], period="week", service=service)
    past = {n: empirical_outlooks(history.history.until(n), [0])[0] for n in range(26, 40)}
    means, errors = np.transpose(list(smoothed_outlooks(past, dict.fromkeys(past, 0)).values()))
    levels = means + np.arange(-30, 10, 0.05)[:, None] * errors
    costs = (
        BacklogSimulation(history.history, history.terms, 26)
        .follow(levels, levels)
        .costs.sum(axis=1)
    )
    assert total["hindsight"]["cost"] == pytest.approx(costs.min(), rel=1e-3)


def test_a_rule_that_is_not_in_the_table_does_not_run_as_ours():
    planned = plan([4, 9, 5], service=0.97)
    known = rules.Knowledge(planned.outlook, None)
    assert rules.decide("paper", known, planned.terms) == (planned.limit, planned.limit)
    with pytest.raises(KeyError, match="croston"):
        rules.decide("croston", known, planned.terms)
