"""A plan is the solver's policy, in the file's own units."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from basestock import solve
from basestock.history import plan
from basestock.history.orders import distributions

from ..helpers import KITCHEN, STEADY_SALES, dated_series, model


def test_the_wider_flags_reach_the_solver_in_the_files_units():
    wider = {"order_cost": 5, "lead_time": 0.5, "salvage_value": 1, "final_backlog_cost": 2}
    costs = KITCHEN | {"shortage_cost": 5}
    result = plan([0.3, 0.9, 0.3, 2.0], **costs, **wider, periods=4, forecast=False)
    demand = stats.rv_discrete(values=([3, 9, 20], [0.5, 0.25, 0.25]))
    policy = solve(model(demand, **costs, **wider | {"order_cost": 50}), 4)
    assert_allclose(
        [result.levels, result.reorder_points], [policy.levels / 10, policy.reorder_points / 10]
    )
    assert result.levels[0] == -np.inf
    assert result.expected_cost == pytest.approx(policy.expected_cost(0) / 10)


def test_a_steady_forecast_with_an_order_cost_is_the_solvers_policy():
    result = plan(STEADY_SALES[:40], **KITCHEN, order_cost=150, stock=20, forecast=True)
    variance = result.forecast["standard_deviation"] ** 2
    demand = stats.rv_discrete(
        values=distributions.count_distribution(result.mean, variance / result.mean).table
    )
    policy = solve(model(demand, **KITCHEN, order_cost=150))
    assert [*result.reorder_points, *result.levels] == [*policy.reorder_points, *policy.levels]
    assert result.order_quantity == policy.order_quantity(20) > 2 * result.mean


def test_with_an_order_cost_the_order_looks_ahead_to_a_busy_day():
    def level(saturday):
        sales = dated_series(
            np.resize([10, 10, 10, 10, 10, saturday, 10], 73), "D"
        )  # ends on a Wednesday
        terms = {"holding_cost": 1, "shortage_cost": 500, "order_cost": 200}
        result = plan(sales, period="day", forecast=True, **terms)
        assert result.forecast["means"][:3] == pytest.approx([10, 10, saturday])
        return result.order_quantity

    # Steady sales ask for √(2 × 200 × 10) = 63. But to keep Saturday's 40 for two days is dear,
    # so today's order is for Thursday and Friday alone.
    assert (level(10), level(40)) == (60, 20)


@pytest.mark.parametrize("order_cost", [30, 300, 3000])
def test_without_a_discount_the_price_of_the_goods_changes_no_order(order_cost):
    sales = dated_series(
        np.random.default_rng(0).poisson(np.resize([5, 5, 5, 5, 9, 20, 2], 70)), "D"
    )
    terms = {"holding_cost": 0.1, "shortage_cost": 5, "order_cost": order_cost, "stock": -200}
    free, dear = (
        plan(sales, period="day", forecast=True, purchase_cost=price, **terms) for price in (0, 900)
    )
    assert free.order_quantity == dear.order_quantity > 0
