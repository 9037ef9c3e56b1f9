import math
import pickle

import pytest
from numpy.testing import assert_allclose
from scipy import integrate, stats

from basestock import from_shares, power, simulate, solve

from .helpers import model, table


def test_an_order_waits_for_the_reorder_point():
    policy = solve(model(stats.poisson(6), order_cost=200), 4)
    point, level = policy.reorder_points[-1], policy.levels[-1]
    assert policy.order_quantity([point, point + 0.5]).tolist() == [level - point, 0]


def test_never_is_minus_infinity_and_a_word_in_the_table():
    policy = solve(model(stats.poisson(6), shortage_cost=60), 3)
    assert policy.levels[0] == policy.reorder_points[0] == -math.inf
    assert policy.order_quantity(-1e6, periods_left=1) == 0
    caption, _, *lines = policy._repr_markdown_().splitlines()
    assert caption.startswith("*Period 1 is now.")
    assert lines[0] == "| period | periods left | order up to |"
    assert lines[2].startswith("| 1 | 3 |") and lines[4] == "| 3 | 1 | never |"


def test_time_in_stock_under_a_lead_time_matches_quadrature():
    def in_stock(t):  # exponential demand: one whole period, and t of the next
        return integrate.quad(lambda b: math.exp(-b) * -math.expm1((b - 3) / t), 0, 3)[0]

    expected = integrate.quad(lambda t: -math.expm1(-3 / t), 0.25, 1)[0]
    expected += integrate.quad(in_stock, 0, 0.25)[0]
    policy = solve(model(stats.expon(), lead_time=0.25))
    assert_allclose(policy.time_in_stock([-1, 0, 3]), [0, 0, expected], atol=1e-6)
    assert policy.time_in_stock(policy.limit) == pytest.approx(policy.model.theta, abs=1e-6)


def test_time_in_stock_counts_a_stock_of_exactly_zero_as_not_short():
    m = model(table([4], [1.0]), from_shares([0, 1]), lead_time=1)
    assert_allclose(solve(m, 1).time_in_stock([3.9, 4, 6, 8]), [0, 0.5, 0.75, 1], atol=1e-6)


def test_periods_left_picks_that_periods_demand():
    demands = [stats.expon(scale=5), stats.expon(scale=50)]
    policy, last = solve(model(demands, power(0)), 2), solve(model(demands[1], power(0)), 1)
    assert policy.limit is None and policy.average_cost is None
    assert policy.time_in_stock(5) == pytest.approx(1 - math.exp(-1))
    assert policy.time_in_stock(5, periods_left=1) == pytest.approx(1 - math.exp(-0.1))
    assert policy.expected_cost(0, periods_left=1) == pytest.approx(last.expected_cost(0), 1e-6)


def test_an_endless_policy_has_no_periods_left_and_no_undiscounted_total():
    policy = solve(model(discount=1))
    with pytest.raises(ValueError, match="no horizon"):
        policy.order_quantity(0, periods_left=1)
    with pytest.raises(ValueError, match="average_cost"):
        policy.expected_cost(0)


@pytest.mark.parametrize("periods", [2, None])
@pytest.mark.parametrize("lead_time", [0, 0.5])
@pytest.mark.parametrize("pattern", [power(0.5), math.sqrt])
@pytest.mark.parametrize("demand", [stats.poisson(6), stats.expon(scale=20)])
def test_a_used_policy_can_be_pickled(demand, pattern, lead_time, periods):
    def answers(policy):
        return policy.expected_cost(1), policy.time_in_stock(3), policy.limit, policy.average_cost

    policy = solve(model(demand, pattern, lead_time=lead_time), periods)
    before = answers(policy)
    assert answers(pickle.loads(pickle.dumps(policy))) == before


def test_simulation_follows_a_pipeline_to_the_cent():
    # Four a period, evenly. The orders of 10 and 4 come at times 1.5 and 2.5.
    m = model(
        table([4], [1.0]), power(0), discount=0.5, lead_time=1.5, order_cost=7, salvage_value=3
    )
    first = 7 + 100 * 10 + (5 * 2 - 200 * -2) / 2
    second = 7 + 100 * 4 + (5 * 2 - 200 * -2) / 2
    assert simulate(m, [10, 10], runs=2).mean == pytest.approx(first + second / 2)
