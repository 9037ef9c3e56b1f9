import math

import pytest
from numpy.testing import assert_allclose
from scipy import stats

from basestock import power, simulate, solve

from ..helpers import KITCHEN, model, reference, wider_model


@pytest.mark.parametrize("case", reference("endless"), ids=lambda case: case["name"])
def test_published_answers(case):
    policy = solve(wider_model(case))
    assert round(policy.limit, 7) == round(policy.levels[0], 7) == case["level"]
    if case.get("reorder_point"):
        assert policy.reorder_points.tolist() == [case["reorder_point"]]
    if "average_cost" in case:
        assert round(policy.average_cost, 3) == case["average_cost"]


def test_exponential_demand_has_the_economic_order_quantity_between_point_and_level():
    policy = solve(model(pattern=power(0), discount=1, order_cost=60))
    batch = math.sqrt(2 * 60 * 20 / 5)
    point = 20 * math.log(205 / (5 * (1 + batch / 20)))
    assert_allclose([*policy.reorder_points, *policy.levels], [point, point + batch], 1e-5)
    assert policy.average_cost == pytest.approx(5 * (point + batch) + 100 * 20, 1e-6)


@pytest.mark.parametrize("demand", [stats.gamma(4, scale=3), stats.poisson(6)])
@pytest.mark.parametrize("options", [{}, {"lead_time": 1.3}, {"lead_time": 0.5, "order_cost": 20}])
def test_no_horizon_is_the_limit_of_a_long_one(demand, options):
    m = model(demand, **KITCHEN | {"discount": 0.8}, **options)
    endless, long, stocks = solve(m), solve(m, 100), [-3, 15.5, 90]
    assert_allclose([*endless.levels, long.limit], long.levels[-1], 1e-5)
    assert_allclose(endless.reorder_points, long.reorder_points[-1], atol=1e-5 * long.limit)
    assert_allclose(endless.expected_cost(stocks), long.expected_cost(stocks), 1e-6)


@pytest.mark.parametrize("demand", [stats.gamma(4, scale=3), stats.poisson(6)])
def test_the_average_cost_is_undiscounted_though_the_policy_is_not(demand):
    options = KITCHEN | {"lead_time": 0.5, "order_cost": 20}
    policy = solve(model(demand, **options | {"discount": 0.9}))

    def cost(periods):
        levels, points = policy.levels.repeat(periods), policy.reorder_points.repeat(periods)
        plain = model(demand, **options | {"discount": 1})
        return simulate(plain, levels, reorder_points=points, runs=2000).mean

    assert policy.average_cost == pytest.approx((cost(240) - cost(40)) / 200, 3e-3)
