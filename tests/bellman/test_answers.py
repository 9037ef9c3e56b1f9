import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from basestock import from_shares, power, simulate, solve

from ..helpers import model, reference, reference_model


@pytest.mark.parametrize("case", reference("costs"), ids=lambda case: case["name"])
def test_reference_costs(case):
    policy = solve(reference_model(case), case["periods"])
    assert_allclose(policy.expected_cost(case["stocks"]), case["expected_costs"], 1e-6)
    if "levels" in case:
        assert policy.levels.tolist() == case["levels"]


@pytest.mark.parametrize("demand", [stats.expon(scale=20), stats.poisson(20)])
@pytest.mark.parametrize(("periods", "discount"), [(1, 0.95), (12, 0.95), (10_000, 1)])
def test_a_huge_stock_only_pays_for_holding(demand, periods, discount):
    policy, n = solve(model(demand, discount=discount), periods), np.arange(periods)
    expected = discount**n @ (5 * (1e9 - 20 * (n + 0.5)))
    small, huge = policy.expected_cost([50, 1e9])
    assert huge == pytest.approx(expected, 1e-9)
    assert small == pytest.approx(policy.expected_cost(50), 1e-12)


def test_a_backlog_is_bought_at_once():
    policy = solve(model(), 3)
    assert policy.expected_cost(-1e4) == pytest.approx(policy.expected_cost(0) + 1e6)


def test_periods_left_is_a_shorter_horizon():
    assert solve(model(), 9).expected_cost(40, periods_left=2) == pytest.approx(
        solve(model(), 2).expected_cost(40), 1e-9
    )


def test_mass_below_zero_is_no_demand():
    m = model(stats.norm(100, 42), power(0))
    policy = solve(m, 1)
    z = policy.levels[0]
    held = m.demand.expect(lambda b: z - b, lb=0, ub=z) + z * m.demand.cdf(0)
    owed = m.demand.expect(lambda b: b - z, lb=z)
    assert policy.expected_cost(0) == pytest.approx(100 * z + 5 * held + 200 * owed, 1e-7)


def test_shapes_are_kept():
    policy = solve(model(), 2)
    assert policy.expected_cost(np.zeros((2, 3))).shape == (2, 3)
    assert policy.expected_cost([]).shape == (0,)


@pytest.mark.parametrize(
    ("demand", "pattern", "periods", "stock"),
    [
        (stats.gamma(0.4, scale=50), power(2), 40, 300),
        (stats.Normal(mu=100, sigma=40), from_shares([0, 0, 0, 1]), 5, 0),
        (stats.nbinom(2, 0.1), lambda t: t**0.3, 6, -5),
    ],
)
def test_simulation_agrees(demand, pattern, periods, stock):
    m = model(demand, pattern)
    policy = solve(m, periods)
    mean, error = simulate(m, policy.levels, stock=stock, runs=40_000)
    assert abs(mean - policy.expected_cost(stock)) < 4 * error < 0.02 * mean


def test_simulation_is_seeded_and_its_error_is_honest():
    assert simulate(model(), [5, 19], seed=3) == simulate(model(), [5, 19], seed=3)
    means, errors = np.transpose([simulate(model(), [5, 19], runs=500, seed=s) for s in range(200)])
    assert means.std() == pytest.approx(errors.mean(), rel=0.15)
